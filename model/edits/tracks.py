"""Laying, splitting, joining and renaming track."""

from collections.abc import Iterator
from functools import partial

from msgspec.structs import replace

from model.design import Design, Id, IdSource, Item, Link, Shift, SpanItem, Track, drop
from model.design.kinds import (
    attachment_fields,
    references_of,
    track_attachments,
    values_with,
    with_mapped,
    with_tracks,
)
from model.design.offsets import offset_at
from model.design.plant import TrackKind
from model.design.titles import title_of
from model.edits.bounded import put_checked
from model.edits.names import propose_track_name
from model.edits.queries import (
    ENDS,
    SAME_OFFSET_FT,
    SHORTEST,
    End,
    end_of,
    items_on_tracks,
    items_with,
    nearer_end,
    ordered_ends,
    require_no_track_overlap,
    require_track,
    tracks_of,
    within,
)
from model.errors import InputError
from model.track.graph import graph_of
from model.units import Direction, Position, line_of


def new_track(
    design: Design,
    start: Position,
    end: Position,
    offset_ft: float,
    kind: TrackKind = "main",
    name: str | None = None,
) -> Track:
    """Return a track that is not in the design yet, and has room there."""
    start, end = ordered_ends(start, end)
    track = Track(
        id=IdSource(design)(Track),
        name=name or propose_track_name(design, kind, line_of(start)),
        start=start,
        end=end,
        offset_ft=offset_ft,
        kind=kind,
    )
    require_no_track_overlap(design, [track])
    return track


def add_track(
    design: Design,
    start: Position,
    end: Position,
    offset_ft: float,
    *,
    kind: TrackKind = "main",
    name: str | None = None,
) -> Design:
    """Add a track between two positions. It is the last of `design.tracks`."""
    return put_checked(design, new_track(design, start, end, offset_ft, kind, name))


def with_end(track: Track, which: End, position: Position) -> Track:
    """Return the track with one end moved. Raise InputError if nothing would be left of it."""
    changed = replace(track, **{which: position})
    if changed.end - changed.start < SHORTEST:
        raise InputError(f"That would leave nothing of {track.name}.")
    return changed


def follow_ends(before: Design, after: Design) -> Design:
    """Return `after` with the links and the track's own speed limits at each moved track end.

    One that the edit has itself changed is left as it is.
    """
    moved = {
        old.id: (old, new)
        for new in after.tracks
        if (old := before.find(Track, new.id)) and (old.start, old.end) != (new.start, new.end)
    }
    following: list[Item] = []
    for link in graph_of(before).links.values() if moved else ():
        fields = {}
        for track_field, field in attachment_fields(Link):
            if (pair := moved.get(getattr(link, track_field))) is not None:
                fields[field] = end_of(pair[1], nearer_end(pair[0], getattr(link, field)))
        if fields and after.find(Link, link.id) == link:
            following.append(replace(link, **fields))
    for old, new in moved.values():
        for row in after.speeds:
            if row.track == new.name and within(row, (old.start, old.end)):
                ends = {e: end_of(new, e) for e in ENDS if end_of(row, e) == end_of(old, e)}
                if (changed := replace(row, **ends)).start < changed.end:
                    following.append(changed)
    return put_checked(after, *following)


def split_track(design: Design, track: Id, position: Position) -> Design:
    """Make two tracks that meet end to end, both with the old name. The second is the last."""
    whole = require_track(design, track, position)
    new_id, offset_ft = IdSource(design), round(offset_at(design, whole, position), 3)
    first = replace(with_end(whole, "end", position), end_kind="open")
    second = with_end(whole, "start", position)
    second = replace(second, id=new_id(Track), start_kind="open", offset_ft=offset_ft)
    items = items_on_tracks(design, {track})
    for index, item in enumerate(list(items)):
        if isinstance(item, Shift) and item.start < position < item.end:
            items[index] = replace(item, end=position, offset_ft=offset_ft)
            items.append(replace(item, id=new_id(Shift), start=position))

    def track_for(item: Item, on: Id, places: list[Position]) -> Id:
        if on != track:
            return on
        if min(places) < position < max(places):
            raise InputError(f"That would cut through {title_of(design, item)}. Cut beside it.")
        # A signal at the cut stays on the track from which trains see it.
        faces_back = Direction.DECREASING in values_with(item, "direction")
        beyond = max(places) > position or (min(places) == position and faces_back)
        return second.id if beyond else first.id

    return put_checked(
        design, first, second, *(with_tracks(i, partial(track_for, i)) for i in items)
    )


def join_tracks(design: Design, track: Id, other: Id) -> Design:
    """Make one track of two that are in line, filling any gap. It keeps the name of `track`."""
    kept, gone = require_track(design, track), require_track(design, other)
    if kept is gone:
        raise InputError("Choose two different tracks to join.")
    if line_of(kept.start) != line_of(gone.start):
        raise InputError(f"{kept.name} and {gone.name} are on different lines. Link their ends.")
    first, second = sorted((kept, gone), key=lambda part: part.start)
    offsets = offset_at(design, first, first.end), second.offset_ft
    if abs(offsets[0] - offsets[1]) > SAME_OFFSET_FT:
        raise InputError(
            f"{first.name} and {second.name} are not in line: their offsets are {offsets[0]:g} "
            f"and {offsets[1]:g} ft. Connect them with a turnout or a track shift."
        )
    last = max(kept, gone, key=lambda part: part.end)
    joined = replace(first, id=track, end=last.end, end_kind=last.end_kind)
    joined = replace(joined, name=kept.name, kind=kept.kind, signaled=kept.signaled)
    dropped = [other, *(i.id for i in items_with(design, "owner") if other in references_of(i))]
    for link in graph_of(design).links.values():
        ends = track_attachments(link)
        inner = [on in (track, other) and joined.start < at < joined.end for on, at in ends]
        if all(inner):
            dropped.append(link.id)
        elif any(inner):
            raise InputError("One of those ends is linked to another track. Delete the link first.")
    moved = [
        with_tracks(item, lambda on, _: track if on == other else on)
        for item in items_on_tracks(design, {other})
    ]
    design = drop(
        put_checked(design, joined, *moved, *follow_new_name(design, gone, kept.name)), dropped
    )
    require_no_track_overlap(design, [joined])
    return design


def follow_new_name(design: Design, track: Track, name: str) -> Iterator[Item]:
    """Yield the objects that know the track by name, as they must be once it is renamed.

    A stretch that also covers another track of the old name is copied, so that neither loses it.
    """
    if name == track.name:
        return
    new_id = IdSource(design)
    for item in items_with(design, "track name"):
        named = tracks_of(design, item)
        if not any(each.id == track.id for each in named):
            continue
        renamed = with_mapped(item, lambda old: name if old == track.name else old, "track name")
        if len(named) == 1:
            yield renamed
        elif isinstance(item, SpanItem):
            yield replace(renamed, id=new_id(type(item)))
