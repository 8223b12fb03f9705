"""Crossings whose warning cannot be worked out as drawn, or needs more than the usual."""

import math
from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.crossings import Approach, crossing_approaches, crossings_in_order, tracks_crossed
from model.design import Crossing, Id, Track
from model.design.kinds import track_attachments
from model.findings import Finding, Severity
from model.grouping import grouped
from model.track.paths import Place
from model.track.walks import either_way
from model.units import Direction, from_feet
from model.wording import ft, listed

_FEDERAL_MINIMUM_S = 20
_NEAR_LINK = from_feet(200)
_GAUGE_FT = 4.71
_Fault = tuple[str, Severity, str]


def _by_crossing(analysis: Analysis) -> dict[Id, list[Approach]]:
    return grouped(analysis.derived(crossing_approaches), lambda found: found.crossing.id)


def check_crossings(analysis: Analysis) -> Iterator[Finding]:
    """Find crossings whose warning cannot be worked out as drawn."""
    for crossing in crossings_in_order(analysis):
        design, place = analysis.design, crossing.position
        approaches = analysis.derived(_by_crossing).get(crossing.id, [])
        rule = design.standard_at(place).limits.crossing
        for topic, severity, text in _faults(analysis, crossing, approaches):
            message = f"{crossing.name} {text}"
            yield finding(
                design, "crossing", severity, [crossing], place, message, limit=rule, topic=topic
            )


def _faults(analysis: Analysis, crossing: Crossing, approaches: list[Approach]) -> Iterator[_Fault]:
    rule = analysis.design.standard_at(crossing.position).limits.crossing
    crossed = {each.track.id for each in tracks_crossed(analysis.ground, crossing)}
    if not crossed:
        yield "track", "warning", "crosses no track, so it has no approaches. Move it."
        return
    if crossing.is_passive:
        yield "passive", "note", "has signs only, so it has no approaches. Confirm that."
        return
    yield from _size_faults(analysis, crossing)
    for track in _crossed_beyond_link(analysis, crossing, crossed):
        text = (
            f"crosses {track.name} just beyond its link to another line, so that track has no "
            "approaches. Move the link clear of the road."
        )
        yield f"link {track.id}", "error", text
    is_federal = analysis.design.standard_at(crossing.position).limits.federal.applies
    if is_federal and rule.minimum_s < _FEDERAL_MINIMUM_S:
        text = (
            f"may get only {rule.minimum_s:g} s of warning, and 49 CFR 234.225 requires "
            f"{_FEDERAL_MINIMUM_S}. Raise the standard's minimum_s."
        )
        yield "minimum", "error", text
    if crossing.clearance_ft is None and rule.feet_per_added_s is not None:
        text = (
            f"has no clearance distance, so its {rule.minimum_s:g} s of warning hold only if that "
            f"is {ft(rule.clearance_ft)} or less. Enter it."
        )
        yield "clearance", "note", text
    if rule.feet_per_added_s is None and (crossing.clearance_ft or math.inf) > rule.clearance_ft:
        text = (
            f"gets no clearance time, as the standard gives no feet_per_added_s. Its "
            f"{rule.minimum_s:g} s are too short if it is over {ft(rule.clearance_ft)} across."
        )
        yield "clearance", "warning", text
    given = (crossing.clearance_ft, crossing.buffer_s, crossing.response_s, crossing.preemption_s)
    if any(value is not None and value < 0 for value in given):
        yield "negative", "warning", "has a negative time or distance, taken as 0. Correct it."
    if beyond := [found for found in approaches if found.cut_short_by == "open"]:
        text = (
            f"has approaches of up to {ft(max(found.length_ft for found in beyond))} that begin "
            f"beyond the drawing, on {listed(found.track.name for found in beyond)}, where the "
            "speed may be higher. Extend the track."
        )
        yield "beyond", "note", text


def _crossed_beyond_link(
    analysis: Analysis, crossing: Crossing, crossed: set[Id]
) -> Iterator[Track]:
    """Yield each track that ends at a link beside the road, before the road has reached it."""
    for link in analysis.network.graph.links.values():
        ends = track_attachments(link)
        for key, at in ends if crossed.isdisjoint(key for key, _ in ends) else ():
            if abs(crossing.center_at(analysis.ground.offset_ft(key, at)) - at) <= _NEAR_LINK:
                yield analysis.network.tracks[key]


def _size_faults(analysis: Analysis, crossing: Crossing) -> Iterator[_Fault]:
    if crossing.island_ft is not None and crossing.island_ft < crossing.road_ft:
        text = (
            f"has an island of {ft(crossing.island_ft)}, but the road covers "
            f"{ft(crossing.road_ft)} of track, so a car could stand on it undetected. Lengthen it."
        )
        yield "island", "error", text
    if any(crossing.counts) and not crossing.edge_ft:
        text = (
            "has no island or width, so its approaches are measured to the center of the road, "
            "and a train reaches the edge sooner. Enter them."
        )
        yield "edge", "note", text
    if crossing.gates and crossing.flashers == 0 and not crossing.cantilevers:
        yield "flashers", "warning", "has gates but no flashing lights. Count them."
    if (crossing.width_ft, crossing.skew_deg) == (None, None):
        return
    ground, rule = analysis.ground, analysis.design.standard_at(crossing.position).limits.crossing
    offsets = [ground.offset_ft(c.rail, c.position) for c in tracks_crossed(ground, crossing)]
    square_ft = max(offsets) - min(offsets) + _GAUGE_FT
    rails_ft = square_ft / math.cos(math.radians(crossing.skew_deg or 0))
    counted_ft = rule.clearance_ft if crossing.clearance_ft is None else crossing.clearance_ft
    if rails_ft > counted_ft:
        text = (
            f"is {ft(round(rails_ft))} from outer rail to outer rail along the road, but its "
            f"warning allows for a clearance distance of {ft(counted_ft)}. Enter the true one."
        )
        yield "across", "warning", text


def check_crossing_ground(analysis: Analysis) -> Iterator[Finding]:
    """Find objects in a crossing's road, joints in its island, and crossings in structures."""
    design = analysis.design
    for crossing in crossings_in_order(analysis):
        for topic, text in _ground_faults(analysis, crossing):
            at, message = crossing.position, f"{crossing.name} {text}"
            yield finding(design, "crossing", "warning", [crossing], at, message, topic=topic)


def _ground_faults(analysis: Analysis, crossing: Crossing) -> Iterator[tuple[str, str]]:
    design, ground = analysis.design, analysis.ground
    if shut := [s for s in ground.structures.at(crossing.position) if s.kind != "overpass"]:
        yield "structure", f"lies within {named(design, shut)}. Correct the place of one of them."
    if not crossing.edge_ft:
        return
    half = from_feet(crossing.road_ft / 2)
    in_road, joints = [], []
    for track, rail, center in tracks_crossed(ground, crossing):
        place = Place(rail, center, Direction.INCREASING)
        for signal in ground.signals.between(center - half, center + half) if half else ():
            if signal.track == rail and signal.kind != "code-change":
                in_road.append(f"signal {design.label(signal)}")
        in_road += (
            f"the points of switch {design.label(point.turnout)}"
            for point in ground.graph.points_on.get(rail, ())
            if abs(point.position - center) < half and not point.is_track_end
        )
        island = either_way(ground.graph, place, from_feet((crossing.island_ft or 0) / 2))
        if any(0 < at < island.length for at in analysis.circuits.joints_along(island)):
            joints.append(track.name)
    in_road += (
        f"{house.kind} {house.name}"
        for house in (design.houses if half else ())
        if abs(house.position - crossing.center_at(house.offset_ft))
        < half + from_feet(house.length_ft / 2)
    )
    if in_road:
        yield "road", f"has {listed(in_road)} in its road. Move one or the other."
    if joints:
        yield (
            "joint",
            f"has insulated joints within its island, on {listed(joints)}. Move them out.",
        )


def check_crossing_equipment(analysis: Analysis) -> Iterator[Finding]:
    """Find crossings whose approach allows nothing for the equipment, because it is left blank."""
    design = analysis.design
    blank = [
        (crossing, rule)
        for crossing in crossings_in_order(analysis)
        if crossing.response_s is None
        and not crossing.is_passive
        and not (rule := design.standard_at(crossing.position).limits.crossing).response_s
    ]
    if blank:
        crossings = [crossing for crossing, _ in blank]
        yield finding(
            design,
            "crossing",
            "note",
            crossings,
            crossings[0].position,
            f"No equipment response time is entered for {named(design, crossings)}, so the "
            "approaches allow none and may be too short. Enter it, with any buffer and preemption.",
            limit=blank[0][1],
            topic="response",
        )


def check_crossing_stations(analysis: Analysis) -> Iterator[Finding]:
    """Find platforms within a crossing's approach."""
    design = analysis.design
    stopping = [found for found in analysis.derived(crossing_approaches) if found.stations]
    if stopping:
        crossings = grouped(stopping, lambda found: found.crossing)
        each = "; ".join(
            f"{named(design, (s for found in approaches for s in found.stations))} station at "
            f"the {crossing.name} crossing"
            for crossing, approaches in crossings.items()
        )
        first = stopping[0].crossing.position
        yield finding(
            design,
            "crossing",
            "note",
            list(crossings),
            first,
            f"A platform lies within a crossing's approach: {each}. A train that stops there holds "
            "the gates down, so allow for the stop and the restart in the crossing's controls.",
            limit=design.standard_at(first).limits.crossing,
            topic="station",
        )


def check_crossing_signs(analysis: Analysis) -> Iterator[Finding]:
    """Find crossings where trains are fast enough to need signs."""
    design = analysis.design
    fast = [
        (found, rule)
        for found in analysis.derived(crossing_approaches)
        if (rule := design.standard_at(found.crossing.position).limits.crossing_signs)
        and found.mph > rule.above_mph
    ]
    for rule, rows in grouped(fast, lambda row: row[1]).items():
        crossings = grouped((found for found, _ in rows), lambda found: found.crossing)
        each = listed(
            f"{crossing.name} ({max(found.mph for found in approaches):g} mph)"
            for crossing, approaches in crossings.items()
        )
        yield finding(
            design,
            "crossing",
            "note",
            list(crossings),
            rows[0][0].crossing.position,
            f"Trains run above {rule.above_mph:g} mph at {each}. Specify signs that read "
            f'"{rule.legend}".',
            limit=rule,
            topic="signs",
        )
