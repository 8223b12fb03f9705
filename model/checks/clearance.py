"""Signals and houses that stand too near a track, or are badly mounted."""

import dataclasses
import math
from collections.abc import Iterator

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_setting
from model.checks.mounting import mounting_faults
from model.design import House, Signal
from model.findings import Finding, Mend, Severity
from model.ground.ground import Lane
from model.ground.site import OVERHEAD, SLACK_FT, Site
from model.standards.limits import Rule
from model.units import Position, from_feet
from model.wording import ft

# The fields that a fix may blank, so that the standard fills them in. The fewest come first.
_BLANKS = (
    {"offset_ft": None},
    {"side": None},
    {"offset_ft": None, "side": None},
    {"offset_ft": None, "side": None, "mount": None},
)


def check_signal_clearance(analysis: Analysis) -> Iterator[Finding]:
    """Find signals that stand too near, too high, too low or on the wrong side."""
    design = analysis.design
    for signal in analysis.design.signals:
        if signal.id not in analysis.placements or signal.kind == "code-change":
            continue
        if signal.height_in is not None:
            yield from _height(analysis, signal, signal.height_in)
        # What is wholly blank was placed where the standard allows.
        if (signal.mount, signal.side, signal.offset_ft) == (None, None, None):
            continue
        for fault in mounting_faults(analysis, signal):
            found = finding(
                design,
                "clearance",
                fault.severity,
                [signal],
                signal.position,
                f"{design.label(signal)} {fault.text}",
                limit=fault.limit,
                topic=fault.topic,
                mend=_placement_mend(analysis, signal, fault.topic),
            )
            yield dataclasses.replace(found, figures=fault.figures)


def _placement_mend(analysis: Analysis, signal: Signal, topic: str) -> Mend | None:
    """Return a fix that blanks just enough fields for the signal to stand well, if any does."""
    was = analysis.placements[signal.id]
    for blanks in _BLANKS:
        mended = replace(signal, **blanks)
        at = Site(analysis.ground, mended, analysis.network.tracks[signal.track]).placement()
        if topic == "side" and (at.side == was.side or at.mount != was.mount):
            continue
        if next(mounting_faults(analysis, mended), None) is None:
            label = f"Make it a {at.mount}, {ft(at.offset_ft)} to the {at.side}"
            # A height is that of one kind of mount.
            height = {} if at.mount == was.mount else {"height_in": None}
            return mend_by_setting(label, {signal.id: blanks | height})
    return None


def _height(analysis: Analysis, signal: Signal, height_in: float) -> Iterator[Finding]:
    """Yield a finding if the signal is too high or too low for its mount."""
    design = analysis.design
    limits, mount = design.standard_at(signal.position).limits, analysis.placements[signal.id].mount
    label = design.label(signal)
    severity: Severity = "error"
    if mount == "dwarf" and limits.dwarf and height_in > limits.dwarf.height_in:
        rule: Rule = limits.dwarf
        limit_in, remedy = limits.dwarf.height_in, f"Lower it to {limits.dwarf.height_in:g} in"
        text = f"Dwarf {label} is {height_in:g} in above top of rail, and may be {limit_in:g} in."
    elif mount in OVERHEAD and limits.overhead and height_in < 12 * limits.overhead.height_ft:
        rule = limits.overhead
        limit_in, remedy = 12 * rule.height_ft, f"Raise it to {ft(rule.height_ft)}"
        text = (
            f"The {mount} of {label} is {ft(height_in / 12)} above top of rail, and must clear "
            f"it by {ft(rule.height_ft)}."
        )
    elif mount in OVERHEAD and height_in < 12 * limits.sighting.car_height_ft:
        rule, car_ft = limits.sighting, limits.sighting.car_height_ft
        limit_in, remedy = 12 * car_ft, f"Raise it to {ft(car_ft)} at the least"
        text = (
            f"The {mount} of {label} is {ft(height_in / 12)} above top of rail, lower than a car."
        )
    elif mount == "mast" and (mast := limits.mast) and height_in < 12 * mast.lowest_ft:
        rule, severity = mast, "warning"
        limit_in, remedy = 12 * mast.height_ft, f"Raise it to {ft(mast.height_ft)}"
        text = (
            f"The mast of {label} is {ft(height_in / 12)} high, and the standard makes it about "
            f"{ft(mast.height_ft)}."
        )
    else:
        return
    yield finding(
        design,
        "clearance",
        severity,
        [signal],
        signal.position,
        f"{text} {remedy}.",
        limit=rule,
        topic="height",
        mend=mend_by_setting(remedy, {signal.id: {"height_in": limit_in}}),
        height_in=height_in,
        limit_in=limit_in,
    )


def check_house_clearance(analysis: Analysis) -> Iterator[Finding]:
    """Find houses inside the outline of a track or a turnout."""
    design, ground = analysis.design, analysis.ground
    for house in analysis.design.houses:
        rule = design.standard_at(house.position).limits.outline
        half = from_feet(house.length_ft / 2)
        start, end = house.position - half, house.position + half
        lanes = ground.lanes.between(start, end)
        if not lanes:
            continue
        limit_ft = rule.side_ft + (rule.curve_extra_ft if ground.curves.between(start, end) else 0)
        bands = [(_band(lane, start, end), lane) for lane in lanes]
        clear_ft, nearest = min(
            ((_gap_ft(house, low, high), lane) for (low, high), lane in bands),
            key=lambda pair: pair[0],
        )
        if clear_ft >= limit_ft - SLACK_FT:
            continue
        # Beyond the line of the masts too, where it hides none of them.
        offset_ft = _outside(house, bands, max(limit_ft, rule.usual_offset_ft + rule.mast_width_ft))
        yield finding(
            design,
            "clearance",
            "error",
            [house],
            house.position,
            f"The wall of {house.kind} {house.name} is {ft(clear_ft)} from the center of "
            f"{nearest.label}, and must keep {ft(limit_ft)} clear. Move it out to an offset of "
            f"{ft(offset_ft)}.",
            limit=rule,
            topic="outline",
            mend=mend_by_setting(
                f"Move it out to {ft(offset_ft)}", {house.id: {"offset_ft": offset_ft}}
            ),
            clear_ft=clear_ft,
            limit_ft=limit_ft,
        )


def _band(lane: Lane, start: Position, end: Position) -> list[float]:
    """Return the least and the greatest offset of a lane beside a house."""
    offsets = [offset_ft for _, offset_ft in lane.between(start, end)]
    return [min(offsets), max(offsets)]


def _gap_ft(house: House, low_ft: float, high_ft: float) -> float:
    gap_ft = max(low_ft - house.offset_ft, house.offset_ft - high_ft)
    return max(0.0, gap_ft - abs(house.width_ft) / 2)


def _outside(house: House, bands: list[tuple[list[float], Lane]], limit_ft: float) -> float:
    """Return the nearest offset, in whole feet, at which the house clears all the tracks."""
    room_ft = limit_ft + abs(house.width_ft) / 2
    left = math.floor(min(band[0] for band, _ in bands) - room_ft)
    right = math.ceil(max(band[1] for band, _ in bands) + room_ft)
    return float(min(right, left, key=lambda offset_ft: abs(offset_ft - house.offset_ft)))
