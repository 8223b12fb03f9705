"""Draws along a band the way its trains run: to the right, or to the left."""

from dataclasses import dataclass, field

from export.drawing.primitives import Layer, Polyline, Primitive, Text
from export.drawing.sheet import Box
from export.sheets.aspects.style import SMALL_TEXT


@dataclass(slots=True)
class Axis:
    """Draws at distances along a band, in the direction that its trains run.

    A run is inches from `origin` in that direction. Text always reads to the right.
    """

    origin: float
    sign: int
    items: list[Primitive] = field(default_factory=list)

    def x(self, run: float) -> float:
        """Return the x on the sheet of a run."""
        return self.origin + self.sign * run

    def box(self, start: float, bottom: float, end: float, top: float) -> Box:
        """Return the box between two runs and two heights."""
        left, right = sorted((self.x(start), self.x(end)))
        return Box(left, bottom, right, top)

    def line(self, layer: Layer, *points: tuple[float, float]) -> Polyline:
        """Draw and return a line through points that are each a run and a height."""
        drawn = Polyline(layer, tuple([(self.x(run), y) for run, y in points]))
        self.items.append(drawn)
        return drawn

    def text(
        self, layer: Layer, text: str, run: float, baseline: float, height: float = SMALL_TEXT
    ) -> None:
        """Draw text that extends from `run` in the direction of travel."""
        if text:
            at = (self.x(run), baseline)
            self.items.append(Text(layer, text, at, height, "left" if self.sign > 0 else "right"))
