"""Comparing every kind of object, further lines, and locking."""

from types import SimpleNamespace

import pytest
from msgspec.structs import replace

from export.tables.changes_table import change_table
from model.design import COLLECTIONS, FlankLock, LabelNudge, drop, put
from model.design.kinds import ID_ROLES, values_with, with_mapped
from model.review.layout_changes import object_changes
from model.review.matching import Matching
from tests.model.edits.test_every_kind import with_sample
from tests.model.review.lines import changed, compared, layout, line, moved
from tests.railroad import WEST, Railroad, on_line


def with_other_ids(design):
    def renamed(item):
        return with_mapped(replace(item, id=f"x{item.id}"), "x{}".format, *ID_ROLES)

    fields = COLLECTIONS.values()
    return replace(design, **{f: tuple(map(renamed, getattr(design, f))) for f in fields})


@pytest.mark.parametrize("kind", [kind for kind in COLLECTIONS if kind is not LabelNudge])
def test_every_kind_is_matched_and_its_coming_going_and_moving_are_listed(kind):
    old, _ = with_sample(kind)
    new = with_other_ids(old)
    item = getattr(new, COLLECTIONS[kind])[-1]

    def changes(one, other):
        sides = [SimpleNamespace(design=d, chart=SimpleNamespace(heads={})) for d in (one, other)]
        found = object_changes(*sides, Matching(one, other))
        return [change.kind for change in found if isinstance(change.old or change.new, kind)]

    assert changes(old, new) == []
    assert changes(old, drop(new, [item.id])) == ["removed"]
    assert changes(drop(new, [item.id]), old) == ["new"]
    if values_with(item, "position"):
        assert changes(new, put(new, with_mapped(item, lambda at: at + 500, "position"))) == [
            "moved"
        ]


def branches(**numbers):
    railroad = Railroad()
    railroad.design = line()
    for name, number in numbers.items():
        ends = on_line(number, 0), on_line(number, 9_000 + len(name))
        railroad.line(name, number, increasing_direction="north").track(name, *ends).speed(*ends)
        railroad.signal(f"{name}1", name, on_line(number, 5_280))
    return railroad.design


def test_lines_are_known_by_name_whatever_their_numbers():
    assert not compared(branches(Bay=1, Hill=2), branches(Hill=1, Bay=5))
    (change,) = compared(branches(Bay=1), moved(branches(Bay=2), "Bay1", 528)).layout
    assert change.detail == "528 ft north from Bay MP 1.000, now Bay MP 1.100"


def test_a_line_that_is_gone_is_not_taken_for_the_one_that_has_its_number():
    comparison = compared(branches(Bay=1), branches(Hill=1))
    assert {("removed", "line Bay"), ("new", "line Hill")} <= set(layout(comparison))
    rows = {row[2]: (row[1], row[3], row[5]) for row in change_table(comparison).rows}
    assert (rows["signal Bay1"], rows["signal Hill1"]) == (
        ("removed", 1, "Bay"),
        ("new", 1, "Hill"),
    )


def test_a_renamed_line_is_one_change():
    renamed = changed(branches(Bay=3), "line-Bay", name="Cove")
    assert [c.detail for c in compared(branches(Bay=1), renamed).changes] == ["name Bay, now Cove"]


def test_either_line_may_be_the_first():
    def with_first(first, other):
        railroad = Railroad().line(other, 1)
        for name, number in ((first, 0), (other, 1)):
            railroad.track(name, on_line(number, 0), on_line(number, 9_000))
            railroad.signal(f"{name}1", name, on_line(number, 1_000 * len(name)))
        return replace(railroad.design, line=replace(railroad.design.line, subdivision=first))

    assert not compared(with_first("Bay", "Hill"), with_first("Hill", "Bay"))


def plant():
    railroad = Railroad().track("MT1", 0, 30_000).track("MT2", 0, 30_000, 15).speed(0, 30_000)
    railroad.track("MT3", 0, 30_000, 30).turnout("1", 20, "MT1", 20_100, "MT2", 20_500, cp="A")
    railroad.turnout("3", 20, "MT2", 20_600, "MT3", 20_900, cp="A")
    for track in ("MT1", "MT2", "MT3"):
        railroad.signal(f"E{track}", track, 20_000, cp="A")
        railroad.signal(f"W{track}", track, 21_000, WEST, cp="A")
    return railroad.signal("S", "MT1", 12_000)


def locking(old, new):
    return {(c.label, c.detail) for c in compared(old.design, new.design).locking}


def test_changed_locking_is_listed_by_route():
    flanked = plant().add(FlankLock, signal="EMT1", switch="sw3")
    details = dict(locking(plant(), flanked))
    assert details["signal EMT1 A"].startswith("route MT1: also locked none, now 3N; conflicts")
    assert details["signal EMT2 A"] == "route MT3 via 3: conflicts now also EMT1 A to MT1"
    fenced = plant().device("F", "slide-fence", "MT1", 14_000, 14_500)
    assert ("signal S", "route MT1: devices none, now F") in locking(plant(), fenced)
    cut = plant().joint("MT1", 16_000, name="C")
    assert ("signal S", "route MT1: circuits now also CT") in locking(plant(), cut)
    farther = plant().signal("S", "MT1", 11_000)
    expected = ("signal EMT1 A", "route MT1: approach 9,500 ft, now 10,500 ft")
    assert expected in locking(plant(), farther)


def test_new_names_alone_change_no_locking():
    design = plant().design
    renamed = changed(changed(design, "sw1", name="11"), "S", name="T")
    assert compared(design, renamed).locking == ()


def test_a_changed_code_is_listed():
    old = line()
    closer = compared(old, moved(moved(old, "C", 1_600), "E", -1_600))
    assert any("code sent" in change.detail for change in closer.chart)
