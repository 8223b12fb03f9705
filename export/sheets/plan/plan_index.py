"""Finds what lies on a stretch of the line, without going through the whole design each time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from typing import TypeVar

from model.analysis.analysis import Analysis
from model.design import Id, Item, Joint, Signal
from model.design.design import COLLECTIONS, ItemT
from model.design.spans import spans_of
from model.ground.indexes import SpanIndex
from model.units import Position, Span

T = TypeVar("T")


def sorted_index(items: Iterable[T], span: Callable[[T], Span | None]) -> SpanIndex[T]:
    """Return an index that gives items in order along the line, less those with no span."""
    spans = ((min(ends), max(ends), item) for item in items if (ends := span(item)) is not None)
    return SpanIndex(sorted(spans, key=lambda each: each[:2]))


class PlanIndex:
    """Finds the objects on a stretch of line. Get it with `analysis.derived(PlanIndex)`."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._by_kind: dict[type[Item], SpanIndex[tuple[Span, Item]]] = {}
        design = analysis.design
        self.nudges = {nudge.subject: (nudge.dx_in, nudge.dy_in) for nudge in design.label_nudges}
        self._joints: dict[Id, list[Position]] = {}

    def of(self, kind: type[ItemT], start: Position, end: Position) -> list[ItemT]:
        """Return the objects of a kind that touch a stretch of one line, in order along it."""
        if kind not in self._by_kind:
            design = self._analysis.design
            items: Iterable[Item] = getattr(design, COLLECTIONS[kind])
            if kind is Signal:  # with the code change points that joints imply
                implied = self._analysis.network.signals.values()
                items = [*items, *(signal for signal in implied if signal.id not in design.by_id)]
            # Names settle ties, so that the order of the design's own tables does not show.
            by_name = sorted(items, key=lambda item: getattr(item, "name", ""))
            places = ((span, item) for item in by_name for span in spans_of(design, item))
            self._by_kind[kind] = sorted_index(places, lambda place: place[0])
        touching = self._by_kind[kind].between(start, end)
        return [item for _, item in touching if isinstance(item, kind)]

    def implied_joints(self, path: Id, start: Position, end: Position) -> list[Position]:
        """Return the joints on part of a track or turnout that the designer did not place."""
        if path not in self._joints:
            self._joints[path] = sorted(self._analysis.circuits.joints.get(path, ()))
        joints = self._joints[path]
        given = {joint.position for joint in self.of(Joint, start, end) if joint.track == path}
        found = joints[bisect_left(joints, start) : bisect_right(joints, end)]
        return [position for position in found if position not in given]
