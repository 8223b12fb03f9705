"""How far from the reference line a track or a turnout's diagonal lies."""

from model.design.design import Design
from model.design.plant import Track, Turnout
from model.units import Position


def offset_at(design: Design, track: Track, position: Position) -> float:
    """Return the track's offset in feet at a position, after the shifts up to there."""
    offset_ft = track.offset_ft
    for shift in design.shifts_by_track.get(track.id, ()):
        if position >= shift.end:
            offset_ft = shift.offset_ft
        elif position > shift.start:
            share = (position - shift.start) / (shift.end - shift.start)
            return offset_ft + share * (shift.offset_ft - offset_ft)
    return offset_ft


def centerline(design: Design, path: Track | Turnout) -> list[tuple[Position, float]]:
    """Return the corners of a track or a diagonal as (position, offset), low end first.

    A diagonal is taken as straight, and has no corners if one of its tracks is missing.
    """
    if isinstance(path, Turnout):
        one, other = design.find(Track, path.from_track), design.find(Track, path.to_track)
        if one is None or other is None:
            return []
        ends = (one, path.from_position), (other, path.to_position)
        return sorted((at, offset_at(design, track, at)) for track, at in ends)
    shifts = design.shifts_by_track.get(path.id, ())
    bends = {at for s in shifts for at in (s.start, s.end) if path.start < at < path.end}
    return [(at, offset_at(design, path, at)) for at in (path.start, *sorted(bends), path.end)]
