"""Finds which track ends are joined, by a link or by meeting on one line."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from model.design import Design, Id, Link, Track
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.findings import Finding
from model.track.paths import Place
from model.track.validity import left_out
from model.units import Direction, Position, from_feet, to_feet

# A track, and the way that a train runs to reach that end of it.
TrackEnd: TypeAlias = tuple[Id, Direction]

SAME_PLACE_FT = 0.1
# Open ends this near each other were most likely meant to meet. Across, it is half of the usual
# track centers.
_NEAR_ALONG_FT = 100
_NEAR_ACROSS_FT = 7.5


def end_position(track: Track, direction: Direction) -> Position:
    """Return the end of the track that a train running that way reaches."""
    return track.end if direction is Direction.INCREASING else track.start


def stored_end_kind(track: Track, direction: Direction) -> str:
    """Return `open` or `bumper`, as entered for the end that a train running that way reaches."""
    return track.end_kind if direction is Direction.INCREASING else track.start_kind


def join_ends(
    design: Design, tracks: Mapping[Id, Track]
) -> tuple[dict[TrackEnd, Place], dict[Id, Link], list[Finding]]:
    """Return where a train goes on from each joined end, the links in use, and any errors."""
    onward: dict[TrackEnd, Place] = {}
    links: dict[Id, Link] = {}
    findings = []

    def join(one: TrackEnd, other: TrackEnd) -> None:
        for near, (track, way) in ((one, other), (other, one)):
            onward[near] = Place(track, end_position(tracks[track], way), way.opposite)

    for link in design.links:
        ends = [_end_at(tracks.get(track), at) for track, at in track_attachments(link)]
        if fault := _link_fault(design, link, ends, onward):
            findings.append(left_out(design, link, link.from_position, "link", fault))
        else:
            join(*filter(None, ends))
            links[link.id] = link
    open_ends = [
        (t.id, way)
        for t in tracks.values()
        for way in Direction
        if stored_end_kind(t, way) == "open"
    ]
    for low, high in facing_ends(design, tracks, open_ends, SAME_PLACE_FT, SAME_PLACE_FT):
        one, other = (low.id, Direction.INCREASING), (high.id, Direction.DECREASING)
        if one not in onward and other not in onward:
            join(one, other)
    return onward, links, findings


def near_misses(
    design: Design, tracks: Mapping[Id, Track], open_ends: Iterable[TrackEnd]
) -> Iterator[Finding]:
    """Yield an error for each two open ends that face each other and nearly meet."""
    for low, high in facing_ends(design, tracks, open_ends, _NEAR_ALONG_FT, _NEAR_ACROSS_FT):
        across_ft = abs(offset_at(design, low, low.end) - offset_at(design, high, high.start))
        along_ft = abs(to_feet(high.start - low.end))
        yield Finding(
            rule="track-gap",
            severity="error",
            subject=low.name,
            position=low.end,
            objects=(low.id, high.id),
            figures=(("along_ft", along_ft), ("across_ft", round(across_ft, 2))),
            message=f"At {design.stationing.mp_text(low.end, 3)}, the open ends of {low.name} and "
            f"{high.name} miss each other by {along_ft:.1f} ft along the line and {across_ft:.1f} "
            "ft across it, so no route runs from one to the other. Make them meet, with a track "
            "shift if the offset changes, or end them at bumpers.",
        )


def facing_ends(
    design: Design,
    tracks: Mapping[Id, Track],
    ends: Iterable[TrackEnd],
    along_ft: float,
    across_ft: float,
) -> Iterator[tuple[Track, Track]]:
    """Yield each pair of tracks of which the first ends this near the start of the second."""
    ends = list(ends)
    highs = [tracks[track] for track, way in ends if way is Direction.DECREASING]
    highs.sort(key=lambda track: track.start)
    reach = from_feet(along_ft)
    for low in (tracks[track] for track, way in ends if way is Direction.INCREASING):
        first = bisect_left(highs, low.end - reach, key=lambda track: track.start)
        last = bisect_left(highs, low.end + reach + 1, key=lambda track: track.start)
        for high in highs[first:last]:
            gap_ft = offset_at(design, low, low.end) - offset_at(design, high, high.start)
            if low.start < high.start and round(abs(gap_ft), 6) <= across_ft:
                yield low, high


def _end_at(track: Track | None, position: Position) -> TrackEnd | None:
    for way in Direction if track else ():
        if track and abs(end_position(track, way) - position) <= from_feet(SAME_PLACE_FT):
            return track.id, way
    return None


def _link_fault(
    design: Design, link: Link, ends: list[TrackEnd | None], taken: Mapping[TrackEnd, Place]
) -> str | None:
    for end, (track_id, position) in zip(ends, track_attachments(link), strict=True):
        at, track = design.stationing.mp_text(position, 3), design.find(Track, track_id)
        if track is None:
            return f"at {at} refers to a track that does not exist. Give it one, or delete it."
        if end is None:
            start, stop = (design.stationing.mp_text(p, 3) for p in (track.start, track.end))
            return (
                f"at {at} is not at an end of track {track.name}, which runs from {start} to "
                f"{stop}. Move it to one."
            )
        if end in taken or ends[0] == ends[1]:
            return f"at {at} reaches an end of {track.name} that is linked already. Delete one."
    return None
