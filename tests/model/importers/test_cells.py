import pytest
from hypothesis import given
from hypothesis import strategies as st

from model.design import Milepost, Stationing
from model.errors import InputError
from model.importers.cells.number_text import FEET, parse_number
from model.importers.cells.positions import parse_position, position_cell
from model.importers.files.cell_formats import formatted_value

# A long mile, then an equation that repeats MP 1.5 to 2, then one that skips MP 3 to 5.
POSTS = [(0, 0), (1, 5400), (2, 10680), (1.5, 10680), (3, 18600), (5, 18600)]
BROKEN = Stationing(tuple(Milepost(mp=mp, position=feet * 100) for mp, feet in POSTS))


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("22,95", None, 22.95),
        ("0,166", None, 0.166),
        ("1,234.5", None, 1234.5),
        ("1.234,5", None, 1234.5),
        ("1\u00a0234,5", None, 1234.5),
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("1.234", None, 1.234),
        ("\u22120.5", None, -0.5),
        ("(0.5)", None, -0.5),
        ("+ .5", None, 0.5),
        ("2.5E+01", None, 25),
        ("\uff11\uff12", None, 12),
        ("15'", None, 15),
        ("3.048 m", None, 10),
    ],
)
def test_numbers(text, mark, value):
    assert parse_number(text, unit=FEET, mark=mark) == pytest.approx(value)


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "1.2.3", "12 34", "", "--1"])
def test_what_is_not_a_number(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_comma_that_could_be_either_is_refused_unless_the_bounds_settle_it():
    with pytest.raises(InputError, match=r"could be 1\.234 or 1234"):
        parse_number("1,234")
    assert parse_number("1,234", bounds=(-30, 30)) == 1.234


@pytest.mark.parametrize(
    "text",
    ["22.95", "MP 22.95", "m.p.22,95", "Mile 22.95", "1211+76.00", "Sta. 1211+76", "121176 ft"],
)
def test_places(text):
    assert parse_position(text, Stationing()) == 12_117_600


def test_an_equation_makes_a_milepost_ambiguous_or_absent():
    with pytest.raises(InputError, match=r"equation.*93\+60.00 or 120\+00.00"):
        parse_position("1.75", BROKEN)
    with pytest.raises(InputError, match="skips"):
        parse_position("4", BROKEN)
    assert position_cell(936_000, BROKEN) == "93+60.00"
    assert position_cell(270_000, BROKEN) == 0.5


@given(st.integers(-1_000_000, 3_000_000))
def test_every_place_is_written_exactly(position):
    assert parse_position(str(position_cell(position, BROKEN)), BROKEN) == position


@pytest.mark.parametrize("text", ["22+5016", "MP 22+5016.0", "MP 22 + 5016 ft"])
def test_a_milepost_plus_feet(text):
    assert parse_position(text, Stationing()) == 12_117_600


def test_feet_past_a_post_are_true_feet_in_a_long_mile():
    assert parse_position("0+5350", BROKEN) == 535_000


@pytest.mark.parametrize("text", ["MP-22.95", "(22.95)", "22.95-", "1+211.76", "MP 22+50"])
def test_a_place_that_could_be_read_two_ways_is_refused(text):
    with pytest.raises(InputError):
        parse_position(text, Stationing())


def test_back_and_ahead_choose_between_repeated_mileposts():
    assert [parse_position(t, BROKEN) for t in ("1.75 Bk", "MP 1.75 AH")] == [936_000, 1_200_000]
    assert parse_position("MP -0.5", BROKEN) == -264_000


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (12.1, "0.00", "12.10"),
        (22.954, "0.0", "22.954"),
        (12, "000", "012"),
        (12, '0"L"', "12L"),
        (122, "0\\-0", "12-2"),
        (230, "0°00\\'", "2°30'"),
        (1200, '#,##0" ft"', "1200 ft"),
        (-1200, '0" ft"', "-1200 ft"),
        (35.5, 'General" km"', "35.5 km"),
        (22.95, '"MP "0.00', "MP 22.95"),
        (1211.76, "0+000.00", "1+211.76"),
        (50, '#"+"00', "0+50.00"),
        (32, '0" R";0" L"', "32 R"),
        (-32, '0" R";0" L"', "-32"),
        (-0.005, "+0.00%;[Red]-0.00%", "-0.5%"),
        (-1.5, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "-1.50"),
        (0.25, "#.00", "0.25"),
        (0.25, "@", "0.25"),
    ],
)
def test_a_cell_as_excel_shows_it(value, number_format, text):
    assert formatted_value(value, number_format) == text
