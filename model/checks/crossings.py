"""Crossings whose warning cannot be worked out as drawn, or needs more than the usual."""

import math
from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.report import finding, named
from model.crossings import Approach, along_the_line, crossing_approaches, tracks_at
from model.design import Crossing, Id
from model.findings import Finding, Severity
from model.grouping import grouped
from model.wording import ft, listed

_Fault = tuple[str, Severity, str]


def _by_crossing(analysis: Analysis) -> dict[Id, list[Approach]]:
    return grouped(analysis.derived(crossing_approaches), lambda found: found.crossing.id)


def check_crossings(analysis: Analysis) -> Iterator[Finding]:
    """Find crossings whose warning cannot be worked out as drawn."""
    for crossing in along_the_line(analysis):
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
    if not tracks_at(analysis, crossing):
        yield "track", "warning", "crosses no track, so it has no approaches. Move it."
        return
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


def check_crossing_equipment(analysis: Analysis) -> Iterator[Finding]:
    """Find crossings whose approach allows nothing for the equipment, because it is left blank."""
    design = analysis.design
    blank = [
        (crossing, rule)
        for crossing in along_the_line(analysis)
        if crossing.response_s is None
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
