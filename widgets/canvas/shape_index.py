"""Finds the shapes along a stretch. In a drag, only those that have moved are indexed again."""

from model.design import Design, Shape
from model.design.shape_anchors import anchor_of
from model.design.spans import spans_of
from model.units import Position


class ShapeIndex:
    """The stretch of each shape. Those of `previous` are reused for shapes that have not moved."""

    def __init__(self, design: Design, previous: "ShapeIndex | None" = None) -> None:
        subjects = {shape.subject for shape in design.shapes if shape.subject}
        self._anchors = {key: anchor_of(design, design.by_id.get(key)) for key in subjects}
        self._spans: list[tuple[Position, Position, Shape]]
        if previous is None or len(previous._spans) != len(design.shapes):
            self._spans = [(*spans_of(design, shape)[0], shape) for shape in design.shapes]
            return
        moved = {key for key, at in self._anchors.items() if previous._anchors.get(key) != at}
        self._spans = [
            old if old[2] is new and new.subject not in moved else (*spans_of(design, new)[0], new)
            for old, new in zip(previous._spans, design.shapes, strict=True)
        ]

    def spans_between(
        self, start: Position, end: Position
    ) -> list[tuple[Position, Position, Shape]]:
        """Return the low end, the high end and the shape, for each that touches the stretch."""
        return [span for span in self._spans if span[0] <= end and start <= span[1]]

    def between(self, one: Position, other: Position) -> list[Shape]:
        """Return the shapes that lie at least partly between two positions, in either order."""
        return [span[2] for span in self.spans_between(min(one, other), max(one, other))]
