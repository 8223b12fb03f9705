"""How far from the reference line a track or a turnout's diagonal lies, and what is beside it."""

from model.design.corridor import Crossing, Station
from model.design.design import Design
from model.design.plant import Track, Turnout
from model.units import Position, Span, from_feet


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


def track_offsets(design: Design, track: Track, start: Position, end: Position) -> list[float]:
    """Return a track's offsets at the ends of a stretch and at each bend, if it reaches there."""
    corners = centerline(design, track) if track.start <= end and start <= track.end else []
    return [offset_at(design, track, min(max(at, start), end)) for at, _ in corners]


def offsets_over(design: Design, start: Position, end: Position) -> list[float]:
    """Return the `track_offsets` of every track."""
    return [feet for track in design.tracks for feet in track_offsets(design, track, start, end)]


def tracks_served(design: Design, station: Station) -> list[Track]:
    """Return the tracks at a platform's faces, or all those abreast of it if it faces none."""
    middle = (station.start + station.end) // 2
    abreast = {
        track: offset_at(design, track, middle)
        for track in design.tracks
        if track.start <= station.end and station.start <= track.end
    }
    faces = station.faces(abreast.values())
    return [track for track, offset_ft in abreast.items() if offset_ft in faces or not faces]


def crossing_span(design: Design, crossing: Crossing) -> Span:
    """Return the stretch of line that a crossing's road and islands cover, on all its tracks."""
    at, edge = crossing.position, from_feet(crossing.edge_ft)
    offsets = offsets_over(design, at, at) if crossing.skew_deg else []
    centers = [crossing.center_at(offset_ft) for offset_ft in offsets] or [at]
    return min(centers) - edge, max(centers) + edge
