import pytest

from export.drawing.subjects import lamp_out_subject
from export.sheets.lamp_out_sheets import lamp_out_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import LampOutOverride
from model.standards.library import built_in_keys
from tests.export.sheets.awkward import (
    SMALL_AREA,
    all_text,
    assert_readable,
    crossover,
    texts_in,
    with_long_names,
)
from tests.random_railroads import random_railroad


def assert_complete(analysis, sheets):
    rows = {lamp_out_subject(row): row for rows in analysis.lamp_out.values() for row in rows}
    has_codes = any(row.code for row in rows.values())
    for sheet in sheets:
        assert ("CODE" in " ".join([*all_text([sheet]), *sheet.notes])) == has_codes
        printed = {box: texts_in(sheet, box) for box in {region.box for region in sheet.regions}}
        for region in sheet.regions:
            row = rows.pop(region.subject)
            shows, reads_as = printed[region.box][-3 - has_codes :][:2]
            assert (shows.split()[0], reads_as) == (row.shows, row.reads_as.short)
            assert shows.endswith("*") == (not row.published)
    assert not rows


def row(sheets, subject):
    return next(texts_in(s, r.box) for s in sheets for r in s.regions if r.subject == subject)


def test_the_peninsula(peninsula_analysis):
    sheets = lamp_out_sheets(peninsula_analysis, Scope())
    assert_readable(sheets)
    assert_complete(peninsula_analysis, sheets)
    signals = [{region.subject.split("|")[1] for region in sheet.regions} for sheet in sheets]
    assert sum(map(len, signals)) == len(set().union(*signals))  # none runs over two sheets


def test_identical_signals_share_a_table_until_one_is_overridden():
    railroad = crossover().signal("D1", "MT1", 34_000)
    sheets = lamp_out_sheets(analyze(railroad.design), Scope())
    assert "MP 6.44: D1, D2" in all_text(sheets)
    # Yellow falls to Restricting, so the signal in the rear gets code 2 and shows Approach.
    assert row(sheets, "lamp-out|D1|Y|1") == ["Y", "A", "1 (Y)", "FR", "R", "2", "A"]
    railroad.add(LampOutOverride, signal="D1", lamps="G", unit=1, shows="Y", note="No flasher")
    sheets = lamp_out_sheets(analyze(railroad.design), Scope())
    assert_readable(sheets)
    assert {"MP 6.44: D2", "MP 6.44: D1"} <= set(all_text(sheets))
    assert row(sheets, "lamp-out|D1|G|1") == ["G", "C", "1 (G)", "Y OVR", "A", "4", "AA"]
    assert any(text.endswith("UNIT 1. No flasher") for text in all_text(sheets))


@pytest.mark.parametrize("standard", built_in_keys())
def test_each_standard_with_long_names_in_a_small_border(standard):
    analysis = analyze(with_long_names(random_railroad(2, standard).design))
    sheets = lamp_out_sheets(analysis, Scope(area=SMALL_AREA))
    assert_readable(sheets, SMALL_AREA)
    assert_complete(analysis, sheets)
