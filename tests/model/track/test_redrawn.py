"""The same railroad, drawn in other pieces, has the same chart, braking and locking."""

import random

import pytest

from model.analyze import chart_and_verify
from model.locking import locking_of
from tests.random_railroads import random_railroad
from tests.rewrites import cut_line, free_places, shift_tracks, split_track


def results(design, *, names=True):
    """Circuits go by their names, or else by the routes that run over them."""
    analysis = chart_and_verify(design)
    users = {}
    for route in analysis.routes:
        for circuit in analysis.circuits.along(route.legs):
            users.setdefault(circuit, []).append((route.signal.id, route.name))

    def known(circuits):
        return [c.name if names else sorted(users.get(c, [])) for c in circuits]

    chart = [
        (
            x.signal.id,
            x.route.name,
            x.route.switches_text,
            x.route.length_ft,
            x.lamps,
            x.code,
            x.next_aspect.name,
            x.route.end.label,
            x.repeated,
        )
        for x in analysis.chart
        if x.route
    ]
    braking = [
        (c.signal.id, c.target.label, c.train, c.from_mph, c.available_ft, c.required_ft)
        for c in analysis.braking
    ]
    locking = {
        r.label: (
            known(r.circuits),
            sorted(other.label for other in r.conflicts),
            sorted((known([f.circuit]), [lie.text for lie in f.when]) for f in r.fouling),
            sorted(lie.text for lie in r.also_locked),
            r.approach and (r.approach.length_ft, known(r.approach.circuits)),
            r.tumble_down_s,
        )
        for r in analysis.derived(locking_of).by_route.values()
    }
    errors = sorted((f.rule, f.subject) for f in analysis.findings if f.severity == "error")
    return sorted(chart), sorted(braking), locking, errors


def case(seed):
    standard = ["caltrain", "union-pacific", "rtd", "nec-cab-7"][seed % 4]
    return random_railroad(seed, standard).design, random.Random(seed)


@pytest.mark.parametrize("seed", range(12))
def test_splitting_tracks(seed):
    whole, dice = case(seed)
    design = whole
    # Some splits are right at a signal, and some among the switches.
    places = [dice.choice(whole.signals).position, *free_places(whole, dice, 2)]
    places += [turnout.from_position + dice.randrange(-9_000, 9_000) for turnout in whole.turnouts]
    for at in places:
        track = dice.choice([t for t in design.tracks if t.start < at < t.end] or [None])
        design = split_track(design, track.id, at) if track else design
    assert len(design.tracks) > len(whole.tracks)
    assert results(design) == results(whole)


@pytest.mark.parametrize("seed", range(8))
def test_shifting_tracks(seed):
    whole, dice = case(seed)
    start, end = sorted(free_places(whole, dice, 2))
    design = shift_tracks(whole, start, end, dice.choice([-40, 25]))
    assert design.shifts
    assert results(design) == results(whole)


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("seed", range(16))
def test_cutting_the_line_and_linking_the_halves(seed, flipped):
    whole, dice = case(seed)
    (at,) = free_places(whole, dice)
    if seed % 2 and whole.turnouts:  # inside a control point, just past its home signals
        at = whole.limits_of(dice.choice(whole.control_points))[0] + 2_000
    design = cut_line(whole, at, flipped=flipped)
    assert results(design, names=False) == results(whole, names=False)
