"""Entries that are valid as they stand, but most likely not what the designer meant."""

from collections.abc import Iterator
from itertools import pairwise

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_setting
from model.design import Device
from model.findings import Finding
from model.grouping import grouped
from model.locking.protection import all_fouls
from model.track.joins import end_position
from model.track.paths import Leg, Place
from model.track.walks import follow
from model.units import Direction, from_feet, line_of

_DERAIL_REACH = from_feet(1000)
# An open end this near the end of its line's track is at the edge of the drawing.
_EDGE = from_feet(500)


def check_open_ends(analysis: Analysis) -> Iterator[Finding]:
    """Find signaled sidings that end in the open, well inside the drawing."""
    design, graph = analysis.design, analysis.network.graph
    for track in graph.tracks.values():
        for way in Direction if track.kind == "siding" and track.is_signaled else ():
            at, edge = end_position(track, way), design.extents[line_of(track.start)][way.sign > 0]
            if graph.end_kind(track, way) == "open" and abs(edge - at) > _EDGE:
                field = "end_kind" if way.sign > 0 else "start_kind"
                yield finding(
                    design,
                    "open-end",
                    "warning",
                    [track],
                    at,
                    f"{track.name} has an open end at {design.stationing.mp_text(at, 3)}, inside "
                    "the drawing, so signals take the track to run on and may show Clear toward "
                    "it. End it at its turnout or at a bumper, or waive this if it does run on.",
                    topic=way.value,
                    mend=mend_by_setting("End it at a bumper", {track.id: {field: "bumper"}}),
                )


def check_broken_tracks(analysis: Analysis) -> Iterator[Finding]:
    """Find two parts of one named track whose open ends face each other and do not join."""
    design, graph = analysis.design, analysis.network.graph
    reported = {fault.objects for fault in graph.findings}
    along = sorted(graph.tracks.values(), key=lambda track: track.start)
    for parts in grouped(along, lambda track: (line_of(track.start), track.name)).values():
        for low, high in pairwise(parts):
            ends = (
                graph.end_kind(low, Direction.INCREASING),
                graph.end_kind(high, Direction.DECREASING),
            )
            if ends == ("open", "open") and (low.id, high.id) not in reported:
                yield finding(
                    design,
                    "track-gap",
                    "warning",
                    [low, high],
                    low.end,
                    f"{low.name} ends in the open at {design.stationing.mp_text(low.end, 3)} and "
                    "begins again without joining, so no signal or locking reaches from one part "
                    "to the other. Make the two meet, or give them names of their own.",
                )


def check_unused_speeds(analysis: Analysis) -> Iterator[Finding]:
    """Find speed limits for one track that lower ones cancel over their whole length."""
    design = analysis.design
    for row in (row for row in design.speeds if row.track):
        legs = [
            Leg(track.id, max(row.start, track.start), min(row.end, track.end), way)
            for track in analysis.network.tracks.values()
            if track.name == row.track and max(row.start, track.start) < min(row.end, track.end)
            for way in ([row.direction] if row.direction else Direction)
        ]
        top = analysis.speeds.top(legs)
        if legs and (
            (row.passenger_mph or 0) > top.passenger or (row.freight_mph or 0) > top.freight
        ):
            yield finding(
                design,
                "speed-row",
                "warning",
                [row],
                row.start,
                f"The {row.mph_text} mph limit for {row.track} is nowhere in force, because the "
                f"lowest limit holds and another gives {top.passenger:g}/{top.freight:g}. Braking "
                "allows only for that. Limit the other to the tracks that it is for.",
                subject=f"{row.mph_text} mph",
                topic="cancelled",
            )


def check_derail_directions(analysis: Analysis) -> Iterator[Finding]:
    """Find derails that act only on cars that run away from what is near enough to guard."""
    design = analysis.design
    for derail in analysis.network.graph.devices.values():
        way = derail.direction if derail.kind == "derail" else None
        if (
            way
            and _leads_to_danger(analysis, derail, way.opposite)
            and not _leads_to_danger(analysis, derail, way)
        ):
            compass = design.line_at(derail.position).compass(way)
            yield finding(
                design,
                "derail",
                "warning",
                [derail],
                derail.position,
                f"Derail {design.label(derail)} acts on {compass}ward cars, which run away from "
                "the turnout, diamond or bridge beside it, so no route counts on it. Turn it.",
                topic="direction",
                mend=mend_by_setting("Turn it", {derail.id: {"direction": way.opposite}}),
            )


def _leads_to_danger(analysis: Analysis, derail: Device, way: Direction) -> bool:
    """Whether a car that passes the derail that way soon fouls other rail or reaches a bridge."""
    graph, fouls = analysis.network.graph, analysis.derived(all_fouls)
    return any(
        any(foul.beside(leg) for foul in fouls.get(leg.path, ()))
        or any(device.kind == "movable-bridge" for _, device in graph.devices_to_prove(leg))
        for leg in follow(graph, Place(derail.track, derail.position, way), _DERAIL_REACH).legs
    )
