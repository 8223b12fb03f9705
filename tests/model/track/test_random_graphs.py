"""Random plants, with every piece on a line of its own, against a walk that knows no Wayside."""

import random
from itertools import combinations

import pytest

from model.analyze import chart_and_verify
from model.locking import locking_of
from tests.railroad import EAST, WEST, Railroad, on_line

LENGTH = 3_000


def random_plant(seed):
    """Pieces have ends `a` and `b`; a turnout's toe is `a`, and it has a reverse leg `r` too.

    Signals stand in pairs at the middle of a piece, and a `joint` piece has a joint there.
    """
    dice = random.Random(seed)
    kinds = ["signals"] * 5 + [dice.choice(["turnout"] * 3 + ["joint", "plain"]) for _ in range(8)]
    railroad, places = Railroad(), {}
    for n, kind in enumerate(kinds, 1):
        way = dice.choice([1, -1])  # which way the mileposts run from `a` to `b`
        a, b, middle = (on_line(n, way * feet) for feet in (0, LENGTH, LENGTH / 2))
        railroad.line(f"L{n}", n).track(f"T{n}", *sorted((a, b)))
        places |= {(n, "a"): (f"T{n}", a), (n, "b"): (f"T{n}", b)}
        if kind == "signals":
            forward, back = (EAST, WEST)[::way]
            railroad.signal(f"{n}b", f"T{n}", middle, forward, kind="absolute")
            railroad.signal(f"{n}a", f"T{n}", middle, back, kind="absolute")
        elif kind == "joint":
            railroad.joint(f"T{n}", middle)
        elif kind == "turnout":
            frog = middle + way * 300
            railroad.track(f"R{n}", *sorted((frog, b)), 15)
            railroad.turnout(str(n), 14, f"T{n}", middle, f"R{n}", frog)
            places[n, "r"] = f"R{n}", b
    ends = dice.sample(sorted(places), len(places))[dice.choice([0, 0, 2, 4]) :]
    pairs = list(zip(ends[::2], ends[1::2], strict=False))
    for one, other in pairs:
        railroad.link(*places[one], *places[other])
    return railroad.design, dict(enumerate(kinds, 1)), dict(pairs) | {b: a for a, b in pairs}


def walk(kinds, links, leaving, lies=(), ends=()):
    """Yield each way on from the end of a piece: its signal, how its switches lie, its ends."""
    ends = (*ends, leaving)
    if leaving not in links:
        yield leaving, lies, ends
        return
    n, entry = links[leaving]
    ends, other = (*ends, (n, entry)), "a" if entry != "a" else "b"
    if kinds[n] == "signals":
        yield f"{n}{other}", lies, ends
    elif kinds[n] != "turnout":
        yield from walk(kinds, links, (n, other), lies, ends)
    else:
        for out in "br" if entry == "a" else "a":
            reverse = "r" in (entry, out)
            if (n, not reverse) not in lies:
                yield from walk(kinds, links, (n, out), (*lies, (n, reverse)), ends)


def circuits_of(kinds, links):
    """The ends that no joint parts, by flooding."""
    circuit = {}
    for first in ((n, end) for n in kinds for end in "abr"):
        stack = [first]
        while stack:
            if (end := stack.pop()) not in circuit:
                circuit[end] = first
                stack += [links[end]] if end in links else []
                if kinds[end[0]] in ("plain", "turnout"):
                    stack += [(end[0], other) for other in "abr"]
    return circuit


@pytest.mark.parametrize("seed", range(40))
def test_routes_and_conflicts(seed):
    design, kinds, links = random_plant(seed)
    analysis = chart_and_verify(design)
    assert [f.message for f in analysis.findings if f.rule in ("link", "check-failed")] == []
    circuit, used = circuits_of(kinds, links), {}
    for signal in design.signals:
        ways = list(walk(kinds, links, (int(signal.id[:-1]), signal.id[-1])))
        routes = [route for route in analysis.routes.of(signal.id) if route.end.kind != "switch"]
        assert len(routes) == len({end for end, _, _ in ways})
        for route in routes:
            lies = [(int(use.switch.name), use.reversed) for use in route.switches]
            ((end, _, ends),) = [way for way in ways if list(dict.fromkeys(way[1])) == lies]
            assert route.end.id == end or (route.end.kind, type(end)) == ("open", tuple)
            turns = [sum(lie for _, lie in way[1]) for way in ways if way[0] == end]
            assert len(route.reversed_turnouts) == min(turns)
            pieces = len(ends) // 2 + (0 if route.end.kind == "signal" else 0.5)
            assert route.length_ft == pieces * LENGTH
            used[route] = {circuit[each] for each in ends}
    locked = analysis.derived(locking_of).by_route
    for one, other in combinations(used, 2):
        conflict = bool(used[one] & used[other])
        assert (locked[other] in locked[one].conflicts) == conflict
        assert (locked[one] in locked[other].conflicts) == conflict
