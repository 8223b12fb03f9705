from decimal import Decimal
from typing import get_args

import pytest

from model.analyze import analyze
from model.design import House
from model.design.special_work import DeviceKind
from model.errors import InputError
from model.materials import materials_of, parse_price, priced_total, with_prices
from model.units import from_feet, line_of
from tests.railroad import WEST, Railroad, on_line
from tests.rewrites import cut_line


@pytest.fixture(scope="module")
def design():
    r"""
    MT1 --2E--\------------2W---------------
    MT2 --4E---\-----------4W----12----\----
                                        \--| spur, electrically locked
    """
    railroad = Railroad().track("MT1", 0, 20_000).track("MT2", 0, 20_000, 15)
    railroad.track("Spur", 15_200, 16_000, 30, kind="spur", end_kind="bumper")
    railroad.turnout("1", 20, "MT1", 5_100, "MT2", 5_500, cp="Oak")
    railroad.turnout("9", 10, "MT2", 15_000, "Spur", 15_200, operation="locked")
    for name, track in (("2", "MT1"), ("4", "MT2")):
        railroad.signal(f"{name}E", track, 5_000, cp="Oak", mount="bridge", heads=3)
        railroad.signal(f"{name}W", track, 5_600, WEST, cp="Oak", mount="dwarf", heads=2)
    railroad.signal("12", "MT2", 12_000, mount="mast", heads=1)
    return railroad.point(House, 5_300, name="Oak", offset_ft=40, length_ft=12).design


def quantities(materials):
    return {each.item: each.quantity for each in materials}


def test_quantities_agree_with_a_count_from_the_sketch(design):
    assert quantities(materials_of(analyze(design))) == {
        "Signal on bridge, color-light, 3 heads": 2,
        "Signal bridge": 1,
        "Dwarf signal, color-light, 2 heads": 2,
        "Mast signal, color-light, 1 head": 1,
        "Number plate": 1,
        "Power switch machine": 2,
        "Switch layout, No. 20, power": 2,
        "Helper rod assembly": 2,
        "Electric switch lock": 1,
        "Switch circuit controller": 1,
        "Insulated joints": 7,  # five signals, the crossover's middle and the spur
        "Track circuit, in a control point": 2,
        "Track circuit, between control points": 5,  # the spur has none
        "Signal house, 8 x 12 ft, wired": 1,
    }


def test_rtd_has_a_number_plate_on_every_signal():
    """RTD criteria 8.13.7."""
    railroad = Railroad("rtd").track("MT1", 0, 20_000)
    railroad.signal("2E", "MT1", 5_000, cp="Oak").signal("12", "MT1", 12_000)
    assert quantities(materials_of(analyze(railroad.design)))["Number plate"] == 2


def test_limits_leave_out_what_lies_beyond(design):
    found = quantities(materials_of(analyze(design), lambda at: at > from_feet(10_000)))
    assert "Power switch machine" not in found
    assert found["Electric switch lock"] == 1


def test_the_estimate_has_the_users_prices_and_no_others(design):
    assert {each.unit_price for each in materials_of(analyze(design))} == {None}
    priced = with_prices(design, {"Power switch machine": 41_000.10, "Insulated joints": 0.1})
    assert priced_total(materials_of(analyze(priced))) == Decimal("82000.90")
    assert with_prices(priced, dict.fromkeys(priced.sheet_set.unit_prices)) == design


def test_prices_are_read_as_people_write_them():
    assert [parse_price(text) for text in ("$12,500.25", "7", " ")] == [12_500.25, 7, None]


@pytest.mark.parametrize("text", ["-1", "nan", "inf", "1e99", "12,5", "ten", "$"])
def test_what_is_not_a_price_is_refused(text):
    with pytest.raises(InputError):
        parse_price(text)


def test_special_work_and_devices():
    railroad = Railroad().track("MT1", 0, 9_000).line("Other", 1)
    railroad.track("O", on_line(1, 0), on_line(1, 9_000), signaled=False)
    railroad.diamond("X1", "MT1", 1_000, "O", on_line(1, 1_000))
    railroad.diamond("X2", "MT1", 2_000, "O", on_line(1, 2_000), frogs="movable")
    railroad.device("1", "derail", "MT1", 3_000, cp="A").device("2", "derail", "MT1", 3_200)
    railroad.device("3", "derail", "MT1", 3_400, operation="locked")
    for number, kind in enumerate(set(get_args(DeviceKind)) - {"derail"}):
        railroad.device(kind, kind, "MT1", 4_000 + 500 * number)
    assert quantities(materials_of(analyze(railroad.design))) == {
        "Diamond, rigid frogs": 1,
        "Diamond, movable frogs": 1,
        "Derail, power": 1,
        "Derail, hand": 2,
        "Power switch machine": 3,
        "Switch circuit controller": 2,
        "Electric switch lock": 1,
        "Track circuit, between control points": 1,
        "Movable bridge locking and detection": 1,
        "Slide fence": 1,
        "High-water detector": 1,
        "Defect detector": 1,
        "Train stop": 1,
        "Sign": 1,
    }


@pytest.mark.parametrize("flipped", [False, True])
def test_a_link_adds_nothing_to_buy(design, flipped):
    halves = cut_line(design, from_feet(9_000), flipped=flipped)
    assert materials_of(analyze(halves), lambda at: at < from_feet(30_000) or line_of(at) == 1) == (
        materials_of(analyze(design))
    )
