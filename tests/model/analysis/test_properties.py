"""What holds for any railroad, on every standard."""

import math
import random
from functools import cache

import networkx
import pytest

from model.analysis.verifier.verify import verify
from model.design import Territory, with_standard
from model.standards.library import built_in, built_in_keys
from model.units import to_feet
from tests.charts import analysis_of, errors_of, straight_line
from tests.random_railroads import mirrored, random_railroad

WARNING_STANDARDS = [key for key in built_in_keys() if not built_in(key).signaling.by_sight]


def errors_after_tampering(analysis):
    """Verify a chart whose aspects were changed. Its lamps were not, so they do not count."""
    found = verify(
        analysis.network, analysis.routes, analysis.chart, analysis.speeds, analysis.grades
    )
    return [f.message for f in found.findings if f.severity == "error" and f.rule != "lamps"]


def verifier_errors(analysis):
    return [f.message for f in analysis.verification.findings if f.severity == "error"]


def seeds(standard):
    """Each standard has railroads of its own, so that together they cover many."""
    first = 10 * built_in_keys().index(standard)
    return range(first, first + (10 if standard == "caltrain" else 3))


@cache
def charted(seed, standard, limited_heads):
    return analysis_of(random_railroad(seed, standard, limited_heads=limited_heads))


@pytest.mark.parametrize("limited_heads", [False, True])
@pytest.mark.parametrize("standard", built_in_keys())
def test_random_railroads_pass_the_verifier(standard, limited_heads):
    for seed in seeds(standard):
        analysis = charted(seed, standard, limited_heads)
        assert verifier_errors(analysis) == [], seed
        assert all(check.margin_ft >= 0 for check in analysis.braking), seed


@pytest.mark.parametrize("standard", WARNING_STANDARDS)
def test_a_territory_of_any_other_standard_passes_the_verifier(standard):
    for seed, other in enumerate(key for key in WARNING_STANDARDS if key != standard):
        railroad = random_railroad(seed, standard, limited_heads=seed % 3 == 0)
        start, end = map(to_feet, railroad.design.extent)
        third = (end - start) / 3
        railroad.design = with_standard(railroad.design, built_in(other))
        railroad.span(Territory, start + third, end - third, standard=other)
        analysis = analysis_of(railroad)
        used = {railroad.design.standard_at(line.signal.position).key for line in analysis.chart}
        assert used == {standard, other}
        assert verifier_errors(analysis) == [], other


@pytest.mark.parametrize("standard", built_in_keys())
def test_a_mirrored_railroad_gives_the_mirrored_chart(standard):
    def lines(analysis):
        return sorted(
            (x.signal.id, x.route.name, x.lamps, x.next_aspect.name, x.code, x.repeated)
            for x in analysis.chart
            if x.route
        )

    def rows(analysis):
        return sorted(
            (c.signal.id, c.target.id, c.train, c.available_ft, round(c.required_ft, 6))
            for c in analysis.braking
        )

    for seed in seeds(standard):
        one = charted(seed, standard, False)
        other = analysis_of(mirrored(one.design))
        assert lines(one) == lines(other), seed
        assert rows(one) == rows(other), seed


@pytest.mark.parametrize("standard", WARNING_STANDARDS)
def test_clear_up_to_a_restriction_never_passes(standard):
    tried = 0
    for seed in range(6):
        analysis = analysis_of(random_railroad(seed, standard))
        warnings = [
            line
            for line in analysis.chart
            if line.aspect.proceeds and line.next_aspect.through != "Normal"
        ]
        for line in random.Random(seed).sample(warnings, 3):
            kept, line.aspect = line.aspect, built_in(standard).aspects[0]
            assert errors_after_tampering(analysis), (seed, line.reason)
            line.aspect = kept
            tried += 1
    assert tried == 18


@pytest.mark.parametrize("seed", range(12))
def test_the_verifier_agrees_with_arithmetic_on_any_weakened_straight_line(seed):
    """Clear in place of a warning is safe only if the signals after it still give 6,468 ft."""
    dice = random.Random(seed)
    blocks = [dice.randrange(2_500, 8_000) for _ in range(6)]
    analysis = analysis_of(straight_line(blocks))
    assert errors_of(analysis) == []
    weakened = [line for line in analysis.chart if line.cause and line.ahead_indexes]
    assert len(weakened) >= 11
    for line in weakened:
        if line.cause.id == "MT1":
            continue
        left_ft = sum(blocks[int(line.signal.id[1]) + 1 : int(line.cause.id[1])])
        kept, line.aspect = line.aspect, built_in().aspects[0]
        assert bool(errors_after_tampering(analysis)) == (left_ft < 6_468), line.reason
        line.aspect = kept


def slowest_turnouts_by_networkx(design, signal):
    """For each signal that can come next, the smallest turnout on the best of all paths to it."""
    sign = signal.direction.sign
    facing = {
        (s.track, s.position): s.id for s in design.signals if s.direction is signal.direction
    }
    diagonals = [
        (
            sorted(
                [(t.from_track, t.from_position), (t.to_track, t.to_position)],
                key=lambda end: end[1] * sign,
            ),
            t.size,
        )
        for t in design.turnouts
    ]
    graph = networkx.DiGraph()
    places = {*facing, *(end for ends, _ in diagonals for end in ends)}
    for track in design.tracks:
        on_track = sorted((p for p in places if p[0] == track.id), key=lambda p: p[1] * sign)
        networkx.add_path(graph, on_track, size=math.inf)
    graph.add_edges_from((*ends, {"size": size}) for ends, size in diagonals)
    start = (signal.track, signal.position)
    graph.remove_edges_from(list(graph.out_edges(facing.keys() - {start})))
    return {
        facing[end]: max(
            min(graph.edges[edge]["size"] for edge in path)
            for path in networkx.all_simple_edge_paths(graph, start, end)
        )
        for end in facing.keys() & networkx.descendants(graph, start)
    }


@pytest.mark.parametrize("seed", range(12))
def test_routes_are_the_fastest_of_all_paths(seed):
    def speed(size):
        limits = ((math.inf, "Normal"), (20, "Limited"), (14, "Medium"), (10, "Slow"))
        return next(name for least, name in limits if size >= least)

    design = random_railroad(seed).design
    routes = analysis_of(design).routes
    for signal in design.signals:
        found = {r.end.id: r.speed for r in routes.of(signal.id) if r.end.kind == "signal"}
        expected = slowest_turnouts_by_networkx(design, signal)
        assert found == {end: speed(size) for end, size in expected.items()}
