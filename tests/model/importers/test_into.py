from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from msgspec.structs import fields, replace

from export.tables.table_data import Table
from export.writers.tables import write_table
from model.design import AspectOverride, LabelNudge, put
from model.design.review import Anchor, Comment, Review, Waiver
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.standards.library import built_in
from model.storage.file import load
from tests.imports import CLEAN

EVERY_KIND = Path(__file__).parents[2] / "formats" / "version-1.wayside"


def written_out(design, folder, suffix):
    for name in TABLES:
        write_table(Table(name, *input_table(design, name)), folder / f"{name}{suffix}")
    return folder


def overridden(design):
    signal = design.signals[1]
    return put(
        design,
        replace(signal, heads=2, staggered=True),
        AspectOverride(id="override", signal=signal.id, next_aspect="Stop", aspect="Restricting"),
        LabelNudge(id="nudge", subject=signal.id, dx_in=1, dy_in=0),
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_importing_the_tables_again_changes_nothing(importer, peninsula, suffix):
    for design in (load(EVERY_KIND), *[peninsula] * (suffix == ".csv")):
        assert importer.files(written_out(design, importer.folder, suffix), into=design) == design


def test_sorting_the_rows_changes_nothing(importer, peninsula):
    for name in TABLES:
        columns, rows = input_table(peninsula, name)
        write_table(Table(name, columns, list(rows)[::-1]), importer.folder / f"{name}.csv")
    assert importer.files(importer.folder, into=peninsula) == peninsula


def test_the_tables_alone_give_the_same_tables(importer):
    design = load(EVERY_KIND)
    design = replace(design, territories=())  # its standard is the design's own
    again = importer.files(written_out(design, importer.folder, ".csv"))
    assert all(input_table(again, name) == input_table(design, name) for name in TABLES)


@pytest.mark.parametrize("spec", TABLES.values(), ids=TABLES)
def test_every_field_has_a_column(spec):
    written = {name for column in spec.columns for name in column.fields}
    assert {field.name for field in fields(spec.kind)} - {"id", "number"} == written


@pytest.mark.parametrize("spec", TABLES.values(), ids=TABLES)
def test_every_value_of_a_choice_can_be_typed(spec):
    for field in fields(spec.kind):
        literals = [t for t in (field.type, *get_args(field.type)) if get_origin(t) is Literal]
        for literal in literals:
            (column,) = (column for column in spec.columns if field.name in column.fields)
            assert set(column.words) == set(get_args(literal))


def test_a_moved_signal_keeps_its_id_its_overrides_and_its_other_fields(importer, clean):
    before = overridden(clean)
    headings, *rows = CLEAN["signals"].replace("25.1,", "25,").splitlines()
    after = importer.tables(into=before, signals="\n".join([headings, *reversed(rows)]))
    assert after.signals[1] == replace(before.signals[1], position=25 * 528_000)
    assert replace(after, signals=before.signals) == before


def test_cp_before_a_name_is_the_same_control_point(importer, clean):
    signal = clean.signals[1].id
    comment = Comment(number=1, author="A", date="", text="Why?", anchor=Anchor(subject=signal))
    texts = dict.fromkeys(("rule", "subject", "severity", "message", "reason", "date"), "x")
    waiver = Waiver(objects=(signal,), initials="A", **texts)
    before = replace(overridden(clean), review=Review(comments=(comment,), waivers=(waiver,)))
    signals = CLEAN["signals"].replace("Palm", "CP Palm").replace(",,", ",-,")
    assert importer.tables(into=before, signals=signals) == before


def test_a_blank_cell_clears_its_field(importer, clean):
    signals = "name,control_point,track,mp,direction,kind,heads\n4S,Palm,MT2,25.1,south,absolute,\n"
    (signal,) = importer.tables(into=overridden(clean), signals=signals).signals
    assert (signal.heads, signal.staggered) == (None, True)


def test_a_renamed_signal_is_another_signal(importer, clean):
    after = importer.tables(into=overridden(clean), signals=CLEAN["signals"].replace("4S", "6S"))
    assert [signal.name for signal in after.signals if signal.id not in clean.by_id] == ["6S"]
    assert after.aspect_overrides == after.label_nudges == ()
    assert "4S Palm is no longer" in importer.warnings[0]


def test_objects_follow_a_track_that_is_split(importer, clean):
    tracks = "name,from_mp,to_mp,offset_ft\nMT2,20,24,7.5\nMT1,20,30,-7.5\nMT2,24.5,30,7.5\n"
    after = importer.tables(into=clean, tracks=tracks)
    one, low, high = (track.id for track in sorted(after.tracks, key=lambda t: (t.name, t.start)))
    assert [signal.track for signal in after.signals] == [low, high, one]
    assert (one, after.turnouts[0].to_track) == (clean.tracks[0].id, high)


def test_removing_a_track_loses_nothing_else(importer, clean):
    after = importer.tables(into=clean, tracks="name,from_mp,to_mp,offset_ft\nMT1,20,30,-7.5\n")
    assert after.signals == clean.signals
    assert "MT2 is no longer in its table, but 3 other" in importer.warnings[0]


def test_grades_for_part_of_the_line_replace_them_all_with_a_warning(importer, clean):
    after = importer.tables(into=clean, grades="from_mp,to_mp,grade_pct\n20,21,1\n")
    assert len(after.grades) == 1
    assert "Those beyond it are removed too" in importer.warnings[0]


def test_a_control_point_goes_with_its_last_member(importer, clean):
    renamed = {name: CLEAN[name].replace("Palm", "Oak") for name in ("signals", "turnouts")}
    one = importer.tables(into=clean, signals=renamed["signals"])
    assert [point.name for point in one.control_points] == ["Palm", "Oak"]
    assert [point.name for point in importer.tables(into=clean, **renamed).control_points] == [
        "Oak"
    ]


def test_the_designs_own_copy_of_a_standard_is_kept(importer, clean):
    edited = replace(clean, standards=(replace(clean.standard, name="Our Caltrain"),))
    line = importer.write("line.csv", "key,value\nstandard,Caltrain\n")
    assert importer.files(line, into=edited) == edited
    assert importer.files(line, into=edited, standard=built_in()) == clean


def test_a_standard_given_takes_the_place_of_the_line_tables(importer, clean):
    line = importer.write("line.csv", "key,value\nstandard,nonesuch\n")
    ours = replace(built_in(), key="ours")
    design = importer.files(line, into=clean, standard=ours)
    assert (design.line.standard, design.standards) == ("ours", (ours,))
