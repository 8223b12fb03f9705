"""The same railroad, drawn another way, has the same findings and crossing approaches."""

import random
from collections import Counter

import pytest
from msgspec.structs import replace

from model.analyze import analyze
from model.crossings import crossing_approaches
from model.design import (
    Crossing,
    Curve,
    Joint,
    Loop,
    Obstruction,
    Station,
    drop,
    put,
)
from model.design.kinds import positions_of
from model.sighting.sight import sight_line
from model.units import from_feet
from tests.random_railroads import random_railroad
from tests.rewrites import cut_line, free_places, split_track

# These follow the mileposts, or are given for each track or service as it is drawn.
AS_DRAWN = {"numbering", "speed-missing"}


def faulty_railroad(seed, standard):
    """With things beside the track, some signals gone and some switches worked by hand."""
    dice, railroad = random.Random(seed), random_railroad(seed, standard)
    design = railroad.design
    for number, signal in enumerate(dice.sample(design.signals, 4)):
        at = signal.position / 100
        railroad.point(Crossing, at + dice.randrange(-900, 900), name=f"X{number}")
        railroad.span(Station, at - 900, at - 400, name=f"P{number}")
        railroad.span(Obstruction, at + 300, at + 700, name=f"wall {number}", offset_ft=-9)
        railroad.point(Loop, at - 300, track=signal.track)
        railroad.point(Joint, at + dice.randrange(20, 300), track=signal.track)
    for start in range(1000, design.extent[1] // 100, 6000):
        hand = dice.choice(["left", "right"])
        railroad.span(Curve, start, start + 3000, degree=dice.choice([1, 3]), hand=hand)
    design = railroad.design
    on_track = (
        i for i in (*design.loops, *design.joints) if i.position < design.by_id[i.track].start
    )
    design = drop(design, [item.id for item in (*on_track, *dice.sample(design.signals, 2))])
    return put(design, *(replace(t, operation="hand") for t in design.turnouts[::4]))


def results(design):
    analysis = analyze(design)

    def names(finding):
        """A track or a curve that is cut in two is still one."""
        return frozenset(key.rstrip("+") for key in finding.objects if not key.startswith("MT"))

    def approach(found):
        lengths = found.mph, found.length_ft, found.cut_short_by, len(found.joints)
        met = [item.name for item in (*found.stations, *found.branches)]
        return found.crossing.name, found.track.name, *lengths, *met

    findings = Counter(
        (f.rule, f.severity, names(f), tuple(round(value, 2) for _, value in f.figures))
        for f in analysis.findings
        if f.rule not in AS_DRAWN and f.topic != "spread-lens"
    )
    lenses = {key for f in analysis.findings if f.topic == "spread-lens" for key in f.objects}
    views = {key: sight_line(analysis, key) for key in analysis.network.signals}
    return {
        "findings": findings,
        "lenses": lenses,
        "views": {key: line and (line.view_ft, line.blocked_by) for key, line in views.items()},
        "approaches": Counter(map(approach, crossing_approaches(analysis))),
    }


def places_near_signals(design, dice):
    """Where most is going on."""
    places = free_places(design, dice, 40)
    return min(places, key=lambda at: min(abs(at - s.position) for s in design.signals))


CASES = [(1, "caltrain"), (2, "rtd"), (3, "norac"), (4, "manual-block"), (5, "caltrain")]


@pytest.mark.parametrize(("seed", "standard"), CASES)
def test_a_line_cut_and_linked_either_way_round(seed, standard):
    design = faulty_railroad(seed, standard)
    at, wanted = places_near_signals(design, random.Random(seed)), results(design)
    assert len(wanted["findings"]) > 5 and wanted["approaches"]
    for flipped in (False, True):
        assert results(cut_line(design, at, flipped=flipped)) == wanted


@pytest.mark.parametrize(("seed", "standard"), CASES)
def test_tracks_split_anywhere(seed, standard):
    """Beside turnouts too, and at a crossing."""
    dice, design = random.Random(seed), faulty_railroad(seed, standard)
    wanted = results(design)
    places = [min(positions_of(t)) + from_feet(dice.randrange(-90, 200)) for t in design.turnouts]
    for at in (design.crossings[0].position, *places, *free_places(design, dice, 3)):
        for track in [track for track in design.tracks if track.start < at < track.end]:
            design = split_track(design, track.id, at)
    assert results(design) == wanted
