"""Ways to draw the same railroad differently. None of them may change a result."""

from msgspec.structs import replace

from model.design import (
    Curve,
    Grade,
    Link,
    ReferenceLine,
    Shift,
    SpanItem,
    Station,
    Track,
    put,
)
from model.design.kinds import attachment_fields, positions_of, with_mapped
from model.units import Direction, line_origin


def free_places(design, dice, count=1):
    """Positions on the first line that lie in no turnout, platform, shift or device."""
    solid = (*design.turnouts, *design.stations, *design.shifts, *design.devices)
    spans = [(min(positions_of(item)), max(positions_of(item))) for item in solid]
    found = []
    while len(found) < count:
        at = dice.randrange(design.extent[0] + 100, design.extent[1] - 100)
        if not any(low <= at <= high for low, high in spans):
            found.append(at)
    return found


def split_track(design, track_id, at):
    """The track as two of one name that meet end to end. The second's id ends in `+`."""
    track = design.by_id[track_id]
    beyond = replace(track, id=f"{track.id}+", start=at, start_kind="open")
    while beyond.id in design.by_id:
        beyond = replace(beyond, id=f"{beyond.id}+")
    moved = []
    for item in design.items():
        fields = {
            on: beyond.id
            for on, position in attachment_fields(type(item))
            if getattr(item, on) == track_id and (getattr(item, position) or at) > at
        }
        moved += [replace(item, **fields)] * bool(fields)
    return put(design, replace(track, end=at, end_kind="open"), beyond, *moved)


def shift_tracks(design, start, end, by_ft):
    """Every track moved sideways alike between two positions, and all that lies beyond."""
    changed = []
    for item in design.items():
        if getattr(item, "offset_ft", None) is None or hasattr(item, "track"):
            continue
        low, high = min(positions_of(item)), max(positions_of(item))
        if low >= end:
            changed.append(replace(item, offset_ft=item.offset_ft + by_ft))
        elif isinstance(item, Track) and high > start:
            first, last = max(low, start), min(high, end)
            before, after = (by_ft * (at - start) / (end - start) for at in (first, last))
            fields = {"id": f"shift-{item.id}", "track": item.id, "start": first, "end": last}
            changed.append(replace(item, offset_ft=item.offset_ft + before))
            changed.append(Shift(offset_ft=item.offset_ft + after, **fields))
    return put(design, *changed)


def cut_line(design, at, *, flipped=False):
    """All beyond a position on a line of its own, linked to the rest.

    Flipped, the new line's mileposts run the other way. The design must then have no shifts.
    """
    number, sign = len(design.lines) + 1, -1 if flipped else 1
    cut = [track for track in design.tracks if track.start < at < track.end]
    links = []
    for track in cut:
        design = split_track(design, track.id, at)
        ends = {"from_position": at, "to_position": line_origin(number) + sign * at}
        beyond = design.tracks[-1].id
        links.append(Link(id=f"link-{beyond}", from_track=track.id, to_track=beyond, **ends))
    for item in list(design.items()):
        if isinstance(item, SpanItem) and item.start < at < item.end:
            assert not isinstance(item, Station | Shift)
            design = put(design, replace(item, end=at), replace(item, id=f"{item.id}+", start=at))
    beyond = [item for item in design.items() if max(positions_of(item), default=at) > at]
    moved = [with_mapped(i, lambda p: line_origin(number) + sign * p, "position") for i in beyond]
    way = design.line.compass(Direction.DECREASING if flipped else Direction.INCREASING)
    line = ReferenceLine(id=f"line-{number}", name="Cut", number=number, increasing_direction=way)
    posts = [replace(p, position=line_origin(number) + p.position) for p in design.mileposts]
    design = replace(design, mileposts=(*design.mileposts, *([] if flipped else posts)))
    return put(design, line, *links, *(map(_flipped, moved) if flipped else moved))


def _flipped(item):
    changes = {}
    if getattr(item, "start", None) is not None:
        changes |= {"start": item.end, "end": item.start}
    if isinstance(item, Track):
        changes |= {"start_kind": item.end_kind, "end_kind": item.start_kind}
    if hasattr(item, "offset_ft") and not hasattr(item, "track"):
        changes["offset_ft"] = item.offset_ft and -item.offset_ft
    if getattr(item, "direction", None) is not None:
        changes["direction"] = item.direction.opposite
    if isinstance(item, Grade):
        changes["grade_pct"] = -item.grade_pct
    if isinstance(item, Curve) and item.hand:
        changes["hand"] = "left" if item.hand == "right" else "right"
    return replace(item, **changes)
