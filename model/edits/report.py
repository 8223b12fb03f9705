"""What an edit did, in words."""

from collections.abc import Iterable

from model.design import Design, Id, Item, Service, SpeedLimit, Track
from model.design.kinds import positions_of, track_attachments
from model.design.titles import noun_of
from model.edits.layout import covers, existing
from model.wording import counted


def describe(design: Design, ids: Iterable[Id]) -> str:
    """`signal 222-2`, `3 signals` or `5 objects`."""
    items = existing(design, ids)
    if len(items) == 1:
        return f"{noun_of(items[0])} {design.label(items[0])}".strip()
    kinds = {type(item) for item in items}
    return counted(len(items), noun_of(items[0]) if len(kinds) == 1 else "object")


def added(before: Design, after: Design) -> frozenset[Id]:
    return frozenset(after.by_id.keys() - before.by_id.keys())


def stranded(before: Design, after: Design, meant: Iterable[Id] = ()) -> list[str]:
    """What the edit removes along with a track, or leaves off its track, but for the `meant`."""
    skipped = set(meant)
    lost = {track.id: track.name for track in before.tracks if track.id not in after.by_id}
    sentences = []
    for old in before.items():
        new = after.by_id.get(old.id)
        if old.id in skipped or (new is old and after.tracks is before.tracks):
            continue
        if new is None:
            if (track := _lost_track(old, lost)) is not None:
                sentences.append(f"{_subject(before, old)} is deleted with {track}.")
        elif (track := _track_missed(after, new)) and not _track_missed(before, old):
            sentences.append(f"{_subject(after, new)} is left off {track}.")
    return sentences


def _lost_track(item: Item, lost: dict[Id, str]) -> str | None:
    if isinstance(item, SpeedLimit | Service):
        return item.track if item.track in lost.values() else None
    return next(
        (lost[track_id] for track_id, _ in track_attachments(item) if track_id in lost), None
    )


def _track_missed(design: Design, item: Item) -> str | None:
    for track_id, position in track_attachments(item):
        track = design.find(Track, track_id)
        if track is None or not covers(track, position):
            return track.name if track is not None and track.name else "its track"
    return None


def _subject(design: Design, item: Item) -> str:
    words = describe(design, [item.id])
    places = "".join(f" at {design.stationing.mp_text(at)}" for at in positions_of(item)[:1])
    return f"{words[0].upper()}{words[1:]}{places}"
