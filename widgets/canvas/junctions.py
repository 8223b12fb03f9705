"""Where one line meets others: its links and diamonds, gathered into junctions."""

from dataclasses import dataclass

from model.design import Diamond, Link, Track
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.grouping import grouped
from model.track.graph import TrackGraph
from model.units import Position, from_feet, line_of

# Links and diamonds to one line are one junction if they are this near: a wye, or a balloon loop.
_NEAR_HERE, _NEAR_THERE = from_feet(4000), from_feet(12_000)
_BESIDE = from_feet(500)


@dataclass(frozen=True, slots=True)
class End:
    """One side of a link or a diamond. `way` is the sign of the run to a link; 0 at a diamond."""

    track: Track
    position: Position
    offset_ft: float
    way: int


@dataclass(frozen=True, slots=True)
class Contact:
    """A link or a diamond, as it is seen from the line of `near`."""

    item: Link | Diamond
    near: End
    far: End


@dataclass(frozen=True, slots=True)
class Junction:
    """The contacts with one other line at one place.

    `near_side` and `far_side` are the signs of the offsets, from the joined tracks, of the other
    tracks beside them on each line; 0 where there are none.
    """

    contacts: tuple[Contact, ...]
    near_side: int
    far_side: int


def ends_of(graph: TrackGraph, item: Link | Diamond) -> list[End]:
    """Return the two sides of a link or a diamond that the graph holds."""
    ends = []
    for track_id, position in track_attachments(item):
        track = graph.tracks[track_id]
        way = 1 if track.end - position < position - track.start else -1
        offset_ft = offset_at(graph.design, track, position)
        ends.append(End(track, position, offset_ft, way if isinstance(item, Link) else 0))
    return ends


def junctions_on(graph: TrackGraph, line: int) -> list[Junction]:
    """Return each place where that line meets another."""
    contacts = []
    items: list[Link | Diamond] = [*graph.links.values(), *graph.diamonds.values()]
    for item in items:
        one, other = ends_of(graph, item)
        for near, far in ((one, other), (other, one)):
            if line_of(near.position) == line != line_of(far.position):
                contacts.append(Contact(item, near, far))
    contacts.sort(key=lambda contact: contact.near.position)
    groups: list[list[Contact]] = []
    for with_line in grouped(contacts, lambda contact: line_of(contact.far.position)).values():
        groups.append(with_line[:1])
        for contact in with_line[1:]:
            last = groups[-1][-1]
            here = contact.near.position - last.near.position
            there = abs(contact.far.position - last.far.position)
            face_apart = last.near.way < 0 < contact.near.way  # as a line's two ends do
            if face_apart or here > _NEAR_HERE or there > _NEAR_THERE:
                groups.append([])
            groups[-1].append(contact)
    return [
        Junction(
            tuple(group),
            _side(graph, [contact.near for contact in group]),
            _side(graph, [contact.far for contact in group]),
        )
        for group in groups
    ]


def _side(graph: TrackGraph, ends: list[End]) -> int:
    """Return the sign of the offset at which other tracks lie beside these ends, or 0 for none."""
    joined = {end.track.id for end in ends}
    gaps = [
        offset_at(graph.design, track, end.position) - end.offset_ft
        for end in ends
        for track in graph.tracks.values()
        if track.id not in joined and track.start - _BESIDE <= end.position <= track.end + _BESIDE
    ]
    return 0 if not gaps else 1 if sum(gaps) >= 0 else -1
