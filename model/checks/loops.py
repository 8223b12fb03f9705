"""Train-to-wayside (TWC) loops, by which operators call routes, switches and crossings."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.checks.stations import platform_middles
from model.checks.switches import toe_of
from model.design import (
    ControlPoint,
    Design,
    IdSource,
    Item,
    Loop,
    put,
)
from model.design.special_work import operation_of
from model.findings import Finding, Mend
from model.ground.indexes import index_of_points
from model.grouping import grouped
from model.standards.limits import Loops
from model.track.paths import Path, Place, place_of
from model.track.walks import approach_to, either_way
from model.units import from_feet
from model.wording import agreeing, ft, listed


class _Need(NamedTuple):
    """A place that needs a loop, and the words for its finding."""

    owner: Item
    why: str
    path: Path  # on which a loop would do
    best: Place
    lead: str  # the words before a list of each `where`
    where: str
    rule: Loops


def check_loops(analysis: Analysis) -> Iterator[Finding]:
    """Find loops off their track, and places that lack one."""
    design = analysis.design
    for loop in design.loops:
        track = analysis.network.tracks.get(loop.track)
        if track is None or not track.start <= loop.position <= track.end:
            text = "This loop is not on its track, so it serves nothing. Move it onto a track."
            name = loop.name or "Loop"
            yield finding(design, "twc-loop", "warning", [loop], loop.position, text, subject=name)
    if not any(standard.limits.loops for standard in design.standards):
        return
    loops = index_of_points(design.loops)
    wanted = (*_at_signals(analysis), *_at_switches(analysis), *_at_stations(analysis))
    unmet = (
        need
        for need in wanted
        if all(
            each.track != leg.path for leg in need.path.legs for each in loops.between(*leg.span)
        )
    )
    for needs in grouped(unmet, lambda need: need.owner.id).values():
        first = needs[0]
        yield finding(
            design,
            "twc-loop",
            "warning",
            [first.owner],
            first.best.position,
            f"{design.label(first.owner)} {first.why}, but has no TWC loop within "
            f"{ft(first.rule.reach_ft)} {first.lead} {listed(need.where for need in needs)}. Add "
            f"{agreeing(needs, 'one', 'one at each')}.",
            limit=first.rule,
            mend=_loop_mend(needs),
            missing=len(needs),
        )


def _before(analysis: Analysis, owner: Item, why: str, end: Place, what: str, rule: Loops) -> _Need:
    """Return the need for a loop on the approach to a place."""
    graph = analysis.network.graph
    best = approach_to(graph, end, from_feet(min(rule.length_ft, rule.reach_ft))).start
    path = approach_to(graph, end, from_feet(rule.reach_ft))
    return _Need(owner, why, path, best if best.path in graph.tracks else end, "before", what, rule)


def _at_signals(analysis: Analysis) -> Iterator[_Need]:
    for signal in analysis.network.signals.values():
        rule = analysis.design.standard_at(signal.position).limits.loops
        if rule is None or signal.kind != "absolute":
            continue
        owner = analysis.design.find(ControlPoint, signal.control_point)
        uses = (use for route in analysis.routes.of(signal.id) for use in route.switches)
        if owner is not None or any(operation_of(use.switch) == "power" for use in uses):
            why = "is an interlocking" if owner else "governs a power switch"
            yield _before(analysis, owner or signal, why, place_of(signal), signal.name, rule)


def _at_switches(analysis: Analysis) -> Iterator[_Need]:
    for turnout in analysis.network.turnouts.values():
        rule = analysis.design.standard_at(turnout.from_position).limits.loops
        if rule is None or not rule.power_switches or turnout.operation != "power":
            continue
        for point in analysis.network.switch_points[turnout.id]:
            if not point.is_track_end:
                what = f"its points on {analysis.network.tracks[point.track].name}"
                yield _before(analysis, turnout, "is a power switch", toe_of(point), what, rule)


def _at_stations(analysis: Analysis) -> Iterator[_Need]:
    graph, crossings = analysis.network.graph, index_of_points(analysis.design.crossings)
    for station in analysis.design.stations:
        rule = analysis.design.standard_at(station.start).limits.loops
        if rule is None:
            continue
        for middle in platform_middles(analysis, station):
            half = abs(station.end - middle.position)
            near = either_way(graph, middle, half + from_feet(rule.crossing_ft))
            if (adjacent := crossings.along(near.legs)) or rule.all_stations:
                why = f"is next to {adjacent[0].name}" if adjacent else "is a station"
                path = either_way(graph, middle, half + from_feet(rule.reach_ft))
                track = graph.tracks[middle.path].name
                yield _Need(station, why, path, middle, "of its platform on", track, rule)


def _loop_mend(needs: list[_Need]) -> Mend:
    def apply(design: Design) -> Design:
        new_id = IdSource(design)
        places = dict.fromkeys((need.best.path, need.best.position) for need in needs)
        return put(design, *(Loop(id=new_id(Loop), track=t, position=at) for t, at in places))

    return Mend(agreeing(needs, "Add the loop", "Add the loops"), apply)
