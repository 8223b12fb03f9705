import csv
from pathlib import Path

import pytest
from msgspec.structs import replace

from model.standards.library import built_in, built_in_keys
from model.standards.reading import read_lamps, with_lamp_out

REFERENCE = Path(__file__).parents[2] / "reference" / "lamp-out.csv"
PUBLISHED = list(csv.DictReader(REFERENCE.read_text().splitlines()))


def test_all_82_published_rows():
    assert len(PUBLISHED) == 82
    PUBLISHED[-1]["shows"] = "R/R/D"  # printed as R/D/R, which lights the failed lamp
    for row in PUBLISHED:
        for kind in [row["kind"]] if row["kind"] else ["absolute", "automatic"]:
            shown = with_lamp_out(
                built_in(), row["lamps"], int(row["unit"]), plate=kind != "absolute"
            )
            assert shown == (row["shows"], True), row


def test_the_principle_alone_gives_the_published_rows_but_for_the_yellows_that_they_keep():
    standard = built_in()
    bare = replace(standard, lamp_out=replace(standard.lamp_out, rows=()))
    for row in PUBLISHED[:-1]:
        derived, _ = with_lamp_out(
            bare, row["lamps"], int(row["unit"]), plate=row["kind"] != "absolute"
        )
        keeps_a_yellow = "Y" in row["shows"].split("/") and row["shows"][-1] != "D"
        if row["shows"] == "D/Y" or (keeps_a_yellow and "D" not in row["shows"]):
            assert "FR" in derived, row
        else:
            assert derived == row["shows"], row


@pytest.mark.parametrize(
    ("key", "lamps", "unit", "shows"),
    [
        ("caltrain", "R/R/G", 1, "D/FR/R"),
        ("caltrain", "R/FG", 2, "R/FR"),
        ("caltrain", "R/R/FR", 3, "FR/R/D"),
        ("caltrain", "FR", 1, "D"),
        ("caltrain", "G/R/R/R", 4, "G/R/R/D"),
        ("norac", "G/R/R", 1, "FY/R/R"),
        ("norac", "Y/G/R", 1, "R/R/Y"),
        ("norac", "Y/G", 1, "R/Y"),
        ("norac", "Y", 1, "R"),  # one head cannot show Restricting
        ("norac", "R/R/Y", 3, "R/R/R"),
        ("baltimore-ohio", "G/WT", 1, "Y/WT"),
        ("baltimore-ohio", "G/YTR", 2, "L/D"),
        ("rtd", "G", 1, "Y"),
        ("rtd", "FG", 1, "FY"),
        ("rtd", "Y", 1, "R"),
        ("rtd", "R/Y", 1, "D/R"),  # a yellow alone would be taken for Approach
        ("rtd-street", "G", 1, "R"),
    ],
)
def test_derived_rows(key, lamps, unit, shows):
    assert with_lamp_out(built_in(key), lamps, unit, plate=False) == (shows, False)


@pytest.mark.parametrize(
    ("key", "lamps", "plate", "aspect"),
    [
        ("caltrain", "D/Y", True, "Approach"),
        ("caltrain", "D/Y", False, "Medium Approach"),
        ("caltrain", "D/D/D", False, "Stop"),
        ("caltrain", "D", True, "Stop and Proceed"),
        ("caltrain", "G/G", False, "Stop"),
        ("caltrain", "R/R/Y", False, "Slow Approach"),
        ("norac", "R/R/Y", False, "Restricting"),
    ],
)
def test_lamps_are_read_by_the_standards_own_table(key, lamps, plate, aspect):
    assert read_lamps(built_in(key), lamps, plate=plate).name == aspect


def allowed_mph(standard, aspect):
    """What a crew may do here, at the next signal and at the second."""
    if not aspect.proceeds:
        return (0 if aspect.is_stop else 1, 0, 0)
    mph = {"Normal": 999, "Any": 999, "Restricted": 1, "Stop": 0, "Diverging": 2}
    mph |= {speed.name: max(speed.mph.values()) for speed in standard.speeds}
    return mph[aspect.through], mph[aspect.next], min(mph[aspect.next], mph[aspect.second])


@pytest.mark.parametrize("key", built_in_keys())
def test_no_single_failure_reads_as_more_favorable(key):
    standard = built_in(key)
    cases = [
        (standard.on_units(form, heads + standard.signaling.marker), plate)
        for aspect in standard.aspects
        for form in aspect.lamps
        for heads in range(standard.heads_for(form), 2 if standard.signaling.marker else 6)
        for plate in (True, False)
    ]
    assert len(cases) >= 2 * len(standard.aspects)
    for lamps, plate in cases:
        meant = allowed_mph(standard, read_lamps(standard, lamps, plate=plate))
        for unit, lamp in enumerate(lamps.split("/"), 1):
            if lamp == "D":
                continue
            shows, _ = with_lamp_out(standard, lamps, unit, plate=plate)
            assert shows.split("/")[unit - 1].lstrip("F") != lamp.lstrip("F"), (lamps, unit)
            read = allowed_mph(standard, read_lamps(standard, shows, plate=plate))
            assert all(a <= b for a, b in zip(read, meant, strict=True)), (lamps, unit, shows)
