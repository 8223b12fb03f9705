from msgspec.structs import replace

from model import edits
from model.standards.naming import Naming
from model.units import from_feet as ft
from tests.model.edits.layouts import double_track, labeled
from tests.railroad import EAST, WEST, Railroad


def test_every_number_on_the_peninsula_fits(peninsula):
    assert [s.name for s in peninsula.signals if not edits.name_fits(peninsula, s)] == []


def test_the_peninsula_s_own_names_are_proposed(peninsula):
    labels = [
        "222-2",
        "229-1",
        "63-4",
        "4S Palm",
        "2N Palm",
        "2Na Tunnel",
        "4Nd Tunnel",
        "2Sd Bowers",
        "3 Palm",
        "96",
    ]
    assert [edits.propose_name(peninsula, labeled(peninsula, label)) for label in labels] == [
        label.split()[0] for label in labels
    ]


def test_a_wrong_number_parity_or_track_does_not_fit(peninsula):
    signal = labeled(peninsula, "222-2")
    for name in ("226-2", "223-2", "222-1", "Fred"):
        assert not edits.name_fits(peninsula, replace(signal, name=name))


def test_rtd_s_example():
    """Criteria 8.13.7: 3.79 miles out on the Central Corridor."""
    design = Railroad("rtd").track("1", 0, 30_000).design
    design = replace(design, line=replace(design.line, subdivision="Central Corridor"))
    design = edits.add_signal(design, "1", ft(3.79 * 5280), EAST)
    design = edits.add_signal(design, "1", ft(3.79 * 5280), WEST)
    assert [signal.name for signal in design.signals] == ["S379CC", "S380CC"]


def test_renumbering_gives_distinct_names_and_is_then_done():
    railroad = double_track()
    for number in range(5):
        railroad.signal(f"x{number}", "MT1", 5280 + 100 * number)
    design = edits.rename(railroad.design, edits.renumbering(railroad.design))
    assert len({signal.name for signal in design.signals}) == 5
    assert design.signals[0].name == "10-1"
    assert edits.renumbering(design) == {}


def test_a_bad_pattern_is_named():
    assert Naming().problems() == []
    (problem,) = Naming(automatic="{mile}").problems()
    assert problem.startswith("naming.automatic: {mile} is not known")


def test_a_house_follows_the_numbers_of_its_signals():
    design = double_track().design
    for track in ("MT1", "MT2"):
        design = edits.add_signal_pair(design, track, ft(1.02 * 5280))
    design = edits.add_house(design, ft(1.02 * 5280), 40)
    design = edits.add_house(design, ft(1.02 * 5280), -30, name="Relay room")
    assert [house.name for house in design.houses] == ["Signal 10/11", "Relay room"]

    one = edits.change(design, [labeled(design, "10-1").id], name="12-1")
    assert one.houses == design.houses  # 10-2 still stands there
    both = edits.change(one, [labeled(one, "10-2").id], name="12-2")
    assert both.houses[0].name == "Signal 12/11"

    ids = [item.id for item in (*design.signals, *design.houses)]
    moved = edits.apply_standard_names(edits.move(design, ids, ft(5280)), ids)
    assert [house.name for house in moved.houses] == ["Signal 20/21", "Relay room"]
