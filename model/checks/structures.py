"""Clearances at platforms, bridges, overpasses and tunnels, for trains and for signals."""

import math
from collections.abc import Iterable, Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.design import Item, Signal, Station, Structure
from model.findings import Finding, Severity
from model.ground.ground import Lane
from model.ground.site import SLACK_FT, Site
from model.sighting.sight import top_head_ft
from model.standards.limits import Rule
from model.wording import agreeing, ft, listed

_Fault = tuple[str, Severity, str, Rule | None, list[Signal]]


def check_platforms(analysis: Analysis) -> Iterator[Finding]:
    """Find platforms that a car would strike, or that are beside no track."""
    for station in analysis.design.stations:
        if station.offset_ft is not None:
            faults = _platform_faults(analysis, station, station.offset_ft)
            yield from _findings(analysis, "platform", station, faults)


def check_structures(analysis: Analysis) -> Iterator[Finding]:
    """Find structures with too little room for trains or signals, or whose room is not known."""
    for structure in analysis.design.structures:
        faults = [*_train_faults(analysis, structure), *_signal_faults(analysis, structure)]
        yield from _findings(analysis, "structure", structure, faults)


def _findings(
    analysis: Analysis, rule: str, item: Station | Structure, faults: Iterable[_Fault]
) -> Iterator[Finding]:
    for topic, severity, text, limit, signals in faults:
        items: list[Item] = [*signals, item]
        at = signals[0].position if signals else item.start
        yield finding(analysis.design, rule, severity, items, at, text, limit=limit, topic=topic)


def _gap_ft(lane: Lane, item: Station | Structure, left_ft: float, right_ft: float) -> float:
    """Return how near a lane's center comes to a strip of ground as long as the object."""
    offsets = [offset_ft for _, offset_ft in lane.between(item.start, item.end)]
    return max(0, min(offsets) - right_ft, left_ft - max(offsets))


def _platform_faults(analysis: Analysis, station: Station, offset_ft: float) -> Iterator[_Fault]:
    ground, half_ft = analysis.ground, (station.width_ft or 0) / 2
    rule = analysis.design.standard_at(station.start).limits.sighting
    gaps = [
        (_gap_ft(lane, station, offset_ft - half_ft, offset_ft + half_ft), lane.label)
        for lane in ground.lanes.between(station.start, station.end)
    ]
    gap_ft, label = min(gaps, default=(rule.car_width_ft, ""))
    if gap_ft < rule.car_width_ft / 2 - SLACK_FT:
        where = f"is {ft(gap_ft)} from the center of" if gap_ft else "lies across"
        text = (
            f"The platform of {station.name} {where} {label}, and a car is taken as "
            f"{ft(rule.car_width_ft)} wide. Move it, or make it narrower."
        )
        yield "outline", "warning" if gap_ft else "error", text, rule, []
    elif not station.faces(ground.track_offsets(station.start, station.end)):
        text = f"The platform of {station.name} is beside no track, so it counts for all. Move it."
        yield "track", "warning", text, None, []


def _train_faults(analysis: Analysis, structure: Structure) -> Iterator[_Fault]:
    ground, title = analysis.ground, f"{structure.kind.capitalize()} {structure.name}"
    title = structure.name if structure.kind in structure.name.lower() else title
    limits, span = (
        analysis.design.standard_at(structure.start).limits,
        (structure.start, structure.end),
    )
    lanes = ground.lanes_within(structure)
    if not lanes:
        yield "track", "warning", f"{title} takes in no track. Move it.", None, []
        return
    car_ft = limits.sighting.car_height_ft
    if structure.height_ft is not None and structure.height_ft < car_ft:
        text = (
            f"{title} clears {ft(structure.height_ft)} above top of rail, and a car is taken as "
            f"{ft(car_ft)} high. Correct it, or restrict the equipment."
        )
        yield "height", "warning", text, limits.sighting, []
    sides, outline = structure.sides(ground.track_offsets(*span)), limits.outline
    # A deck with no height has nothing beside the track for a train to strike.
    if sides is not None and structure.has_roof:
        limit_ft = outline.side_ft + (outline.curve_extra_ft if ground.curves.between(*span) else 0)
        gap_ft, label = min(
            (_gap_ft(lane, structure, side, side), lane.label)
            for lane in ground.lanes.between(*span)
            for side in sides
        )
        if gap_ft < limit_ft - SLACK_FT:
            text = (
                f"{title} has a side {ft(gap_ft)} from the center of {label}, where the standard "
                f"keeps {ft(limit_ft)} clear. Correct its width or offset, or waive this."
            )
            yield "outline", "warning" if gap_ft else "error", text, outline, []
    blanks = ["height"] * (structure.height_ft is None) + ["width"] * (sides is None)
    if blanks and structure.has_roof:
        text = (
            f"{title} has no {' or '.join(blanks)}, so its clearance is not fully checked and "
            f"sight lines past it are estimates. Enter {agreeing(blanks, 'it', 'them')}."
        )
        yield "size", "note", text, None, []


def _signal_faults(analysis: Analysis, structure: Structure) -> Iterator[_Fault]:
    design, ground, span = analysis.design, analysis.ground, (structure.start, structure.end)
    tracks = {lane.id for lane in ground.lanes_within(structure)}
    signals = [
        signal
        for signal in ground.signals.between(*span)
        if signal.track in tracks and signal.kind != "code-change"
        if structure.start < signal.position < structure.end and signal.id in analysis.placements
    ]
    if not signals:
        return
    where = {"overpass": "under", "bridge": "on", "tunnel": "in"}[structure.kind]
    misfits = {s: why for s in signals if (why := _misfit(analysis, structure, s))}
    if misfits:
        each = listed(f"{design.label(signal)} {why}" for signal, why in misfits.items())
        text = f"There is no room {where} {structure.name}: {each}. Move it, or change its mount."
        yield "room", "error" if structure.has_roof else "warning", text, None, list(misfits)
    if others := [signal for signal in signals if signal not in misfits]:
        text = (
            f"{named(design, others)} {agreeing(others, 'stands', 'stand')} {where} "
            f"{structure.name}. Confirm the mounting and the access on the site."
        )
        yield "signal", "note", text, None, others


def _misfit(analysis: Analysis, structure: Structure, signal: Signal) -> str:
    """Return why the signal does not fit the sizes that are given, or nothing if it does."""
    ground, placement = analysis.ground, analysis.placements[signal.id]
    site = Site(ground, signal, analysis.network.tracks[signal.track])
    heads = analysis.chart.heads_built(signal)
    top_ft = top_head_ft(site.standard.limits, signal, placement, heads)
    if structure.height_ft is not None and top_ft > structure.height_ft:
        return f"has a head {ft(top_ft)} up, and the roof is at {ft(structure.height_ft)}"
    sides = structure.sides(ground.track_offsets(structure.start, structure.end))
    outward = math.copysign(site.width_ft(placement.mount), placement.across_ft - site.track_ft)
    if sides and not sides[0] - SLACK_FT <= placement.across_ft + outward <= sides[1] + SLACK_FT:
        return f"stands {ft(placement.offset_ft)} from its track, and reaches past the side"
    return ""
