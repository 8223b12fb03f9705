"""Finds the objects along a stretch of the line, without looking at the others."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from operator import attrgetter, itemgetter
from typing import Any, Generic, TypeVar

from model.design import COLLECTIONS, ControlPoint, Design, Item, PointItem
from model.design.spans import span_of
from model.grouping import unshared
from model.units import Position, Span

T = TypeVar("T")
ItemT = TypeVar("ItemT", bound=Item)


def span_of_all(design: Design, ids: Iterable[str]) -> Span | None:
    items = (design.by_id[item_id] for item_id in ids if item_id in design.by_id)
    spans = [span for item in items if (span := span_of(design, item))]
    return (min(s[0] for s in spans), max(s[1] for s in spans)) if spans else None


class Intervals(Generic[T]):
    """The line has one dimension, so two bisections do the work of a tree."""

    def __init__(self, items: Sequence[T], starts: list[Position], ends: list[Position]) -> None:
        """All three are in the order of `starts`."""
        self.items, self.starts, self.ends = items, starts, ends
        self._thinned: tuple[object, list[T]] = None, []  # the last, which a drag asks for again
        self._reach = ends if ends is starts else list(accumulate(ends, max))

    @staticmethod
    def of(entries: Iterable[tuple[Position, Position, T]]) -> "Intervals[T]":
        ordered = sorted(entries, key=itemgetter(0))
        starts, ends = [entry[0] for entry in ordered], [entry[1] for entry in ordered]
        return Intervals([entry[2] for entry in ordered], starts, ends)

    def within(self, start: Position, end: Position) -> list[T]:
        found = range(bisect_left(self._reach, start), bisect_right(self.starts, end))
        return [self.items[i] for i in found if self.ends[i] >= start]

    def thinned(self, start: Position, end: Position, gap: Position) -> list[T]:
        """The first of those that begin in each `gap`. Panning does not change the choice."""
        if self._thinned[0] != (start, end, gap):
            self._thinned = (start, end, gap), self._thin(start, end, max(gap, 1))
        return self._thinned[1]

    def _thin(self, start: Position, end: Position, gap: Position) -> list[T]:
        starts, kept = self.starts, []
        i, stop = bisect_left(self._reach, start), bisect_right(starts, end)
        while i < stop:
            if self.ends[i] < start:
                i += 1
                continue
            kept.append(self.items[i])
            i = bisect_left(starts, (starts[i] // gap + 1) * gap, i + 1)
        return kept


class Collection(Generic[ItemT]):
    """The index of one kind of object, whole or split into lanes."""

    def __init__(self, design: Design, kind: type[ItemT]) -> None:
        self.source: tuple[ItemT, ...] = getattr(design, COLLECTIONS[kind])
        self._design, self._kind = design, kind
        self._lanes: dict[Callable[[Any], Hashable], dict[Hashable, Intervals[ItemT]]] = {}

    @cached_property
    def whole(self) -> Intervals[ItemT]:
        return self._intervals(self.source)

    def lanes(self, key: Callable[[Any], Hashable]) -> dict[Hashable, Intervals[ItemT]]:
        if key not in self._lanes:
            groups: dict[Hashable, list[ItemT]] = {}
            for item in self.source:
                groups.setdefault(key(item), []).append(item)
            self._lanes[key] = {lane: self._intervals(items) for lane, items in groups.items()}
        return self._lanes[key]

    def follow(self, earlier: "Collection[ItemT]") -> None:
        """Keeps its lanes, as in a drag, unless an object has come, gone or changed lanes."""
        if len(earlier.source) != len(self.source):
            return
        gone, come = unshared(earlier.source, self.source)
        edited = {old.id: new for old, new in zip(gone, come, strict=True)}
        for key, lanes in earlier._lanes.items():
            if list(map(key, gone)) == list(map(key, come)):
                self._lanes[key] = lanes | {
                    lane: self._intervals([edited.get(i.id, i) for i in lanes[lane].items])
                    for lane in set(map(key, come))
                }

    def _intervals(self, items: Sequence[ItemT]) -> Intervals[ItemT]:
        if issubclass(self._kind, PointItem):
            ordered = sorted(items, key=_POSITION)
            positions = list(map(_POSITION, ordered))
            return Intervals(ordered, positions, positions)
        spans = ((span_of(self._design, item), item) for item in items)
        return Intervals.of((*span, item) for span, item in spans if span)


_POSITION = attrgetter("position")
BY_TRACK_AND_DIRECTION = attrgetter("track", "direction")


class DesignIndex:
    """Each kind is indexed when it is first asked for, and kept while edits leave it alone."""

    def __init__(self, design: Design, previous: "DesignIndex | None" = None) -> None:
        self.design = design
        self._collections: dict[type[Item], Collection[Any]] = {}
        if previous is not None:
            for kind, collection in previous._collections.items():
                if collection.source is not getattr(design, COLLECTIONS[kind]):
                    self.of(kind).follow(collection)
                elif kind is not ControlPoint or design.has_limits_of(previous.design):
                    self._collections[kind] = collection

    def of(self, kind: type[ItemT]) -> Collection[ItemT]:
        if kind not in self._collections:
            self._collections[kind] = Collection(self.design, kind)
        return self._collections[kind]

    def within(self, kind: type[ItemT], start: Position, end: Position) -> list[ItemT]:
        return self.of(kind).whole.within(start, end)
