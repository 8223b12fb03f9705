"""Finds the objects of any kind along a stretch of a line, without looking at the others."""

from collections.abc import Iterable
from typing import Any, TypeVar, cast

from model.design import COLLECTIONS, ControlPoint, Design, Id, Item, PointItem, Shape
from model.design.kinds import fields_with
from model.design.spans import spans_of
from model.ground.indexes import SpanIndex, index_of_points
from model.units import Position, Span, line_of
from widgets.canvas.shape_index import ShapeIndex

ItemT = TypeVar("ItemT", bound=Item)


def span_on(design: Design, item: Item, line: int) -> Span | None:
    """Return where the object lies on that line, or None if it does not reach it."""
    return next((span for span in spans_of(design, item) if line_of(span[0]) == line), None)


def span_of_all(design: Design, ids: Iterable[Id], line: int) -> Span | None:
    """Return the stretch that holds these objects on `line`, or else on the first line with any."""
    items = (design.by_id[item_id] for item_id in ids if item_id in design.by_id)
    spans = sorted(span for item in items for span in spans_of(design, item))
    if spans and all(line_of(start) != line for start, _ in spans):
        line = line_of(spans[0][0])
    spans = [span for span in spans if line_of(span[0]) == line]
    return (spans[0][0], max(end for _, end in spans)) if spans else None


class DesignIndex:
    """Finds a design's objects by kind and stretch.

    Each kind is indexed on first use. The indexes of `previous` are reused for kinds that are
    unchanged.
    """

    def __init__(self, design: Design, previous: "DesignIndex | None" = None) -> None:
        self.design = design
        self._indexes: dict[type[Item], SpanIndex[Any]] = {}
        self._shapes: ShapeIndex | None = previous._shapes if previous else None
        self._shapes_are_own = False
        if previous is not None:
            for kind, index in previous._indexes.items():
                same = previous.all(kind) is self.all(kind)
                if same and (kind is not ControlPoint or design.has_limits_of(previous.design)):
                    self._indexes[kind] = index

    @property
    def shapes(self) -> ShapeIndex:
        if self._shapes is None or not self._shapes_are_own:
            self._shapes, self._shapes_are_own = ShapeIndex(self.design, self._shapes), True
        return self._shapes

    def all(self, kind: type[ItemT]) -> tuple[ItemT, ...]:
        """Return every object of that kind, on every line."""
        items: tuple[ItemT, ...] = getattr(self.design, COLLECTIONS[kind])
        return items

    def within(self, kind: type[ItemT], start: Position, end: Position) -> list[ItemT]:
        """Return the objects that touch the stretch. Those at one position come in order."""
        if kind is Shape:
            return cast(list[ItemT], self.shapes.between(start, end))
        if kind not in self._indexes:
            self._indexes[kind] = self._index(kind)
        return self._indexes[kind].between(start, end)

    def _index(self, kind: type[Item]) -> SpanIndex[Any]:
        items: tuple[Any, ...] = self.all(kind)
        if issubclass(kind, PointItem) and len(fields_with(kind, "position")) == 1:
            return index_of_points(items)
        return SpanIndex((*span, item) for item in items for span in spans_of(self.design, item))
