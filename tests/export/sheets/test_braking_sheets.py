import pytest
from msgspec.structs import replace

from export.sheets.braking.braking_sheets import braking_sheets
from export.sheets.scope import Scope
from model.analyze import analyze
from model.design import AspectOverride, with_standard
from model.examples import load_example
from model.standards.braking import BrakingTable
from model.standards.library import built_in_keys
from tests.export.sheets.awkward import (
    SMALL_AREA,
    all_text,
    assert_readable,
    crossover,
    plain_line,
    texts_in,
    with_long_names,
)
from tests.random_railroads import random_railroad

CALCULATOR = str.maketrans({"\N{MULTIPLICATION SIGN}": "*", "\N{MINUS SIGN}": "-", "²": "**2"})


def rows_of(sheet):
    """The train, V, Vt, G, available, equivalent, required and margin of each row, as printed."""
    for region in sheet.regions:
        train, *figures = texts_in(sheet, region.box)[-8:]
        yield train, *(float(f.translate(CALCULATOR).replace(",", "")) for f in figures)


def formulas_of(sheet):
    found, train = {}, None
    for text in all_text([sheet]):
        if text.endswith(" TRAIN"):
            train = text.split()[0].lower()
        elif train and text[1:4] == " = " and text[0] in "EFAR" and " + " in text:
            found.setdefault(train, []).append(text.translate(CALCULATOR))
    return found


@pytest.mark.parametrize("example", ["peninsula", "light-rail"])
def test_every_row_can_be_redone_from_what_its_sheet_prints(example):
    analysis = analyze(load_example(example))
    sheets = braking_sheets(analysis, Scope())
    assert_readable(sheets)
    count = 0
    for sheet in sheets:
        formulas = formulas_of(sheet)
        for train, v, vt, grade, available, equivalent, required, margin in rows_of(sheet):
            values = {"V": v, "Vt": vt, "G": grade}
            exec("\n".join(formulas[train]), values)
            assert (values["R"] if v > vt else 0) == pytest.approx(required, abs=1)
            assert available * values.get("F", 1) == pytest.approx(equivalent, abs=1.5)
            assert margin == available - required
            count += 1
    assert count == len(analysis.braking) > 0


def test_the_worked_values_and_the_doubts_are_printed():
    (sheet,) = braking_sheets(analyze(plain_line(8_000, 8_000).design), Scope())
    assert {(row[0], row[1], row[6]) for row in rows_of(sheet)} == {
        ("passenger", 79, 6_128),
        ("freight", 50, 6_468),
    }
    assert {"UNCONFIRMED", "ILLUSTRATIVE"} <= set(all_text([sheet]))
    assert "FREIGHT BRAKING CURVE IS ILLUSTRATIVE" in sheet.notes[0]


def test_a_row_gives_its_stations_and_says_when_the_target_is_the_switch():
    (sheet,) = braking_sheets(analyze(crossover().design), Scope())
    starts = [texts_in(sheet, region.box)[:5] for region in sheet.regions]
    assert ["A2", "100+00", "A", "2E Palm", "180+00"] in starts
    assert ["A2", "100+00", "AL", "2E Palm", "PS 181+00"] in starts


def test_a_shortfall_is_flagged_by_shape():
    railroad = plain_line(4_500, 4_500, 4_500)
    railroad.add(AspectOverride, signal="2", next_aspect="Approach", aspect="Clear")
    analysis = analyze(railroad.design)
    (sheet,) = braking_sheets(analysis, Scope())
    flags = [i for i in sheet.items if hasattr(i, "block") and i.block.name == "SHORTFALL"]
    assert sorted(row[-1] for row in rows_of(sheet) if row[-1] < 0) == [-1_968, -1_628]
    assert len(flags) == 2
    assert_readable([sheet])


@pytest.mark.parametrize(("speeds", "grades", "own_sheet"), [(5, 3, False), (40, 21, True)])
def test_a_railroads_own_table_is_printed_whole(speeds, grades, own_sheet):
    design = plain_line(8_000, 8_000).design
    table = BrakingTable(
        speeds_mph=tuple(10 * n for n in range(1, speeds + 1)),
        grades_pct=tuple(range(-(grades // 2), grades // 2 + 1)),
        feet=tuple(tuple(1_001 * n - g for g in range(grades)) for n in range(1, speeds + 1)),
    )
    passenger, freight = design.standard.braking
    curves = (passenger, replace(freight, table=table, illustrative=False))
    sheets = braking_sheets(
        analyze(with_standard(design, replace(design.standard, braking=curves))), Scope()
    )
    assert_readable(sheets)
    assert set(all_text(sheets)) >= {f"{feet:,}" for row in table.feet for feet in row}
    assert (sheets[0].title == "BRAKING CURVES") == own_sheet
    assert not any("ILLUSTRATIVE" in note for sheet in sheets for note in sheet.notes)


def test_what_cannot_be_computed_says_so():
    railroad = plain_line(8_000, 8_000).grade(0, 36_000, -3)
    assert "UNKNOWN" in all_text(braking_sheets(analyze(railroad.design), Scope()))


@pytest.mark.parametrize("standard", built_in_keys())
def test_each_standard_with_long_names_in_a_small_border(standard):
    analysis = analyze(with_long_names(random_railroad(2, standard).design))
    sheets = braking_sheets(analysis, Scope(area=SMALL_AREA))
    assert_readable(sheets, SMALL_AREA)
    assert sum(len(sheet.regions) for sheet in sheets) == len(analysis.braking)
