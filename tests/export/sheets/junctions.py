"""Railroads of several lines, loops and special work, for the tests of the sheets."""

from typing import get_args

from model.design import Crossing
from model.design.special_work import DeviceKind
from tests.railroad import EAST, WEST, Railroad, on_line


def closed_loop(signals=5):
    """One track of 20,000 ft whose two ends are linked, with a road 500 ft past the link."""
    railroad = Railroad().track("Loop", 0, 20_000).link("Loop", 20_000, "Loop", 0)
    for n in range(signals):
        railroad.signal(f"{n + 1}0", "Loop", 1_000 + 20_000 * n / signals)
    return railroad.point(Crossing, 500, name="Elm St").speed(0, 20_000, 60, 40).design


def balloon():
    r"""
    Stem ---12---2E--1-----------------\
                      \-- Return ------/  the two east ends are linked
    """
    railroad = Railroad().track("Stem", 0, 16_000).track("Return", 10_400, 16_000, 15)
    railroad.turnout("1", 15, "Stem", 10_200, "Return", 10_400, cp="Neck")
    railroad.link("Stem", 16_000, "Return", 16_000).speed(0, 16_000, 40, 30)
    railroad.signal("12", "Stem", 4_000).signal("13", "Stem", 4_000, WEST)
    railroad.signal("2E", "Stem", 10_100, cp="Neck").signal("2W", "Stem", 10_600, WEST, cp="Neck")
    return railroad.signal("4W", "Return", 10_600, WEST, cp="Neck").design


def branch(tracks=1, flipped=False):
    r"""
    MT1 ---12---2E--1-----2W------
                     \-Lead-> Spur Line, from its station 0 (or to its station 120+00)
    """
    railroad = Railroad().track("MT1", 0, 24_000).speed(0, 24_000, 60, 40).line("Hill", 1)
    railroad.speed(on_line(1, 0), on_line(1, 12_000), 30, 25)
    railroad.signal("12", "MT1", 4_000).signal("2E", "MT1", 10_000, cp="Fork")
    railroad.signal("2W", "MT1", 11_200, WEST, cp="Fork")

    def far(feet):
        return on_line(1, 12_000 - feet if flipped else feet)

    onward = WEST if flipped else EAST
    for n in range(tracks):
        feet = 10_700 - 500 * n
        railroad.track(f"Lead{n}", feet + 200, 11_000, 15 + 15 * n)
        railroad.turnout(str(2 * n + 1), 15, "MT1", feet, f"Lead{n}", feet + 200, cp="Fork")
        railroad.track(f"H{n}", on_line(1, 0), on_line(1, 12_000), 15 * n * onward.sign)
        railroad.link(f"Lead{n}", 11_000, f"H{n}", far(0))
        railroad.signal(f"{2 * n + 4}W", f"H{n}", far(400), onward.opposite, cp="Fork")
        railroad.signal(f"H{n}2", f"H{n}", far(7_000), onward)
    return railroad.design


def wye_of_lines():
    """A wye whose two legs are each a line of their own."""
    railroad = (
        Railroad()
        .track("MT1", 0, 20_000)
        .line("Stem", 1)
        .track("S", on_line(1, 0), on_line(1, 9_000))
    )
    railroad.track("S2", on_line(1, 0), on_line(1, 150), -15)
    railroad.turnout("5", 10, "S", on_line(1, 300), "S2", on_line(1, 150), cp="Wye")
    for n, (name, point, way, stem) in enumerate(
        (("West", 9_300, 1, "S"), ("East", 11_300, -1, "S2")), 2
    ):
        railroad.line(f"{name} Leg", n).track(name, on_line(n, 0), on_line(n, 400))
        railroad.track(f"{name} lead", *sorted((point + 150 * way, point + 250 * way)), 15)
        railroad.turnout(
            str(2 * n - 3), 10, "MT1", point, f"{name} lead", point + 150 * way, cp="Wye"
        )
        railroad.link(f"{name} lead", point + 250 * way, name, on_line(n, 0))
        railroad.link(name, on_line(n, 400), stem, on_line(1, 0))
    railroad.signal("2E", "MT1", 9_200, cp="Wye").signal("2W", "MT1", 11_400, WEST, cp="Wye")
    return railroad.signal("4N", "S", on_line(1, 360), WEST, cp="Wye").design


def crowded():
    """A scissors, a double slip, four diamonds, a shift and every device in one control point."""
    railroad = Railroad().line("Belt", 1, railroad="Belt Railway", increasing_direction="north")
    for n in range(3):
        railroad.track(f"T{n + 1}", 0, 14_000, 15 * n, signaled=None if n < 2 else False)
        railroad.signal(f"{2 * n + 2}E", f"T{n + 1}", 6_000, cp="Knot")
        railroad.signal(f"{2 * n + 2}W", f"T{n + 1}", 7_900, WEST, cp="Knot")
    railroad.turnout("1", 10, "T1", 6_100, "T2", 6_300, cp="Knot", lever="1")
    railroad.turnout("3", 10, "T2", 6_100, "T1", 6_300, cp="Knot", lever="1")
    railroad.turnout("5", 10, "T1", 6_600, "T2", 6_800, cp="Knot")
    railroad.turnout("7", 10, "T2", 6_800, "T3", 7_000, cp="Knot")
    for n in range(2):
        railroad.track(f"B{n + 1}", on_line(1, 0), on_line(1, 6_000), 15 * n)
        railroad.signal(f"{2 * n + 8}N", f"B{n + 1}", on_line(1, 2_700), cp="Knot")
        railroad.signal(f"{2 * n + 8}S", f"B{n + 1}", on_line(1, 3_300), WEST, cp="Knot")
        for m in range(3):
            places = 7_450 + 17 * n - 9 * m, f"B{n + 1}", on_line(1, 3_020 - 17 * m + 9 * n)
            frogs = "movable" if m == n == 0 else "rigid"
            railroad.diamond(
                f"{n + 1}{m + 1}", f"T{m + 1}", *places, cp="Knot", angle_deg=-60, frogs=frogs
            )
    for n, kind in enumerate(get_args(DeviceKind)):
        end = 8_900 + 100 * n if kind in ("movable-bridge", "slide-fence") else None
        way = (EAST, WEST, None)[n % 3]
        railroad.device(
            f"D{n}", kind, f"T{n % 3 + 1}", 8_050 + 100 * n, end, cp="Knot", direction=way
        )
    return railroad.shift("T3", 4_000, 5_000, 45).speed(0, 14_000, 40, 30).design


ALL = {
    "closed loop": closed_loop,
    "loop with one signal": lambda: closed_loop(1),
    "balloon": balloon,
    "branch": branch,
    "double-track branch, mileposts reversed": lambda: branch(2, flipped=True),
    "wye of lines": wye_of_lines,
    "crowded": crowded,
}
