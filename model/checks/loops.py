"""Train-to-wayside (TWC) loops, by which operators call routes, switches and crossings."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.report import finding
from model.checks.stations import platform_tracks
from model.design import (
    ControlPoint,
    Crossing,
    Design,
    IdSource,
    Item,
    Loop,
    Track,
    put,
)
from model.findings import Finding, Mend
from model.ground.indexes import PointIndex
from model.grouping import grouped
from model.standards.limits import Loops
from model.units import Direction, Position, from_feet
from model.wording import agreeing, ft, listed


class _Need(NamedTuple):
    owner: Item
    why: str
    track: Track
    start: Position
    end: Position
    best: Position
    lead: str  # the words before a list of each `where`
    where: str
    rule: Loops


def check_loops(analysis: Analysis) -> Iterator[Finding]:
    design = analysis.design
    for loop in design.loops:
        track = analysis.network.tracks.get(loop.track)
        if track is None or not track.start <= loop.position <= track.end:
            text = "This loop is not on its track, so it serves nothing. Move it onto a track."
            name = loop.name or "Loop"
            yield finding(design, "twc-loop", "warning", [loop], loop.position, text, subject=name)
    if not any(standard.limits.loops for standard in design.standards):
        return
    unmet = (*_at_signals(analysis), *_at_switches(analysis), *_at_stations(analysis))
    for needs in grouped(unmet, lambda need: need.owner.id).values():
        first = needs[0]
        yield finding(
            design,
            "twc-loop",
            "warning",
            [first.owner],
            first.best,
            f"{design.label(first.owner)} {first.why}, but has no TWC loop within "
            f"{ft(first.rule.reach_ft)} {first.lead} {listed(need.where for need in needs)}. Add "
            f"{agreeing(needs, 'one', 'one at each')}.",
            limit=first.rule,
            mend=_adding(needs),
            missing=len(needs),
        )


def _before(
    owner: Item, why: str, track: Track, at: Position, way: Direction, what: str, rule: Loops
) -> _Need:
    far = at - way.sign * from_feet(rule.reach_ft)
    best = at - way.sign * from_feet(min(rule.length_ft, rule.reach_ft))
    return _Need(owner, why, track, far, at, best, "before", what, rule)


def _loops(analysis: Analysis) -> PointIndex[Loop]:
    return PointIndex(analysis.design.loops)


def _crossings(analysis: Analysis) -> PointIndex[Crossing]:
    return PointIndex(analysis.design.crossings)


def _if_unmet(analysis: Analysis, need: _Need) -> Iterator[_Need]:
    near = analysis.derived(_loops).between(need.start, need.end)
    if all(loop.track != need.track.id for loop in near):
        yield need


def _at_signals(analysis: Analysis) -> Iterator[_Need]:
    for signal in analysis.network.signals.values():
        rule = analysis.design.standard_at(signal.position).limits.loops
        if rule is None or signal.kind != "absolute":
            continue
        owner = analysis.design.find(ControlPoint, signal.control_point)
        uses = (use for route in analysis.routes.of(signal.id) for use in route.switches)
        if owner is not None or any(use.switch.operation == "power" for use in uses):
            why = "is an interlocking" if owner else "governs a power switch"
            place = analysis.network.tracks[signal.track], signal.position, signal.direction
            need = _before(owner or signal, why, *place, signal.name, rule)
            yield from _if_unmet(analysis, need)


def _at_switches(analysis: Analysis) -> Iterator[_Need]:
    for turnout in analysis.network.turnouts.values():
        rule = analysis.design.standard_at(turnout.from_position).limits.loops
        if rule is None or not rule.power_switches or turnout.operation != "power":
            continue
        for point in analysis.network.switch_points[turnout.id]:
            if not point.is_track_end:
                track = analysis.network.tracks[point.track]
                place = track, point.position, point.leaving
                need = _before(
                    turnout, "is a power switch", *place, f"its points on {track.name}", rule
                )
                yield from _if_unmet(analysis, need)


def _at_stations(analysis: Analysis) -> Iterator[_Need]:
    for station in analysis.design.stations:
        rule = analysis.design.standard_at(station.start).limits.loops
        if rule is None:
            continue
        near, within = from_feet(rule.crossing_ft), from_feet(rule.reach_ft)
        adjacent = analysis.derived(_crossings).between(station.start - near, station.end + near)
        if adjacent or rule.all_stations:
            why = f"is next to {adjacent[0].name}" if adjacent else "is a station"
            span = station.start - within, station.end + within, (station.start + station.end) // 2
            for track in platform_tracks(analysis, station):
                need = _Need(station, why, track, *span, "of its platform on", track.name, rule)
                yield from _if_unmet(analysis, need)


def _adding(needs: list[_Need]) -> Mend:
    def apply(design: Design) -> Design:
        new_id = IdSource(design)
        places = dict.fromkeys(
            (need.track.id, min(max(need.best, need.track.start), need.track.end)) for need in needs
        )
        return put(design, *(Loop(id=new_id(Loop), track=t, position=at) for t, at in places))

    return Mend(agreeing(needs, "Add the loop", "Add the loops"), apply)
