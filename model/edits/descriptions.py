"""Describes objects and the side effects of an edit, in words."""

from collections.abc import Iterable, Iterator

from model.design import Design, Id, Item, Track
from model.design.kinds import lines_of, positions_of, track_attachments
from model.design.titles import noun_of
from model.edits.queries import covers, items_by_id, next_in_line, tracks_of
from model.track.graph import graph_of
from model.units import Direction, line_origin
from model.wording import counted


def describe(design: Design, ids: Iterable[Id]) -> str:
    """Return words for the objects, such as `signal 222-2`, `3 signals` or `5 objects`."""
    items = items_by_id(design, ids)
    if len(items) == 1:
        return f"{noun_of(items[0])} {design.label(items[0])}".strip()
    kinds = {(type(item), getattr(item, "form", "")) for item in items}
    return counted(len(items), noun_of(items[0]) if len(kinds) == 1 else "object")


def added_ids(before: Design, after: Design) -> frozenset[Id]:
    """Return the ids of the objects that an edit added."""
    return frozenset(after.by_id.keys() - before.by_id.keys())


def side_effects(before: Design, after: Design, meant: Iterable[Id] = ()) -> list[str]:
    """Return a sentence for each side effect of an edit on an object that is not in `meant`.

    The object is deleted with its track or line, left off its track, or parted from the next track.
    """
    skipped = set(meant)
    sentences = []
    for old in before.items():
        new = after.by_id.get(old.id)
        if old.id in skipped or (new is old and after.tracks is before.tracks):
            continue
        if new is None:
            if lost := _lost_with(before, after, old):
                sentences.append(f"{_subject(before, old)} is deleted with {lost}.")
        elif (track := _track_missed(after, new)) and not _track_missed(before, old):
            sentences.append(f"{_subject(after, new)} is left off {track}.")
    return [*sentences, *_parted_tracks(before, after)]


def _lost_with(before: Design, after: Design, item: Item) -> str | None:
    """Return the name of the deleted line or track that the object was on."""
    if lines := lines_of(item) - after.lines_by_number.keys():
        return before.line_at(line_origin(min(lines))).name
    lost = (t for t in tracks_of(before, item) if t.id not in after.by_id)
    return next((track.name for track in lost), None)


def _parted_tracks(before: Design, after: Design) -> Iterator[str]:
    """Yield a sentence for each two tracks that met end to end and no longer do."""
    if before.tracks is after.tracks and before.shifts is after.shifts:
        return
    old, new, way = graph_of(before), graph_of(after), Direction.INCREASING
    for track in old.tracks.values():
        beyond = next_in_line(old, track, way)
        if beyond and {track.id, beyond.id} <= new.tracks.keys() and not new.onward(track.id, way):
            place = before.stationing.mp_text(track.end)
            yield f"{track.name} no longer meets {beyond.name} at {place}."


def _track_missed(design: Design, item: Item) -> str | None:
    """Return the name of the track that the object should be on but is not, or None."""
    for track_id, position in track_attachments(item):
        track = design.find(Track, track_id)
        if track is None or not covers(track, position):
            return track.name if track is not None and track.name else "its track"
    return None


def _subject(design: Design, item: Item) -> str:
    """Return the object's name and milepost, capitalized to begin a sentence."""
    words = describe(design, [item.id])
    places = "".join(f" at {design.stationing.mp_text(at)}" for at in positions_of(item)[:1])
    return f"{words[0].upper()}{words[1:]}{places}"
