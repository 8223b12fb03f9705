"""An existing drawing that lies under the canvas."""

import math
from typing import TypeAlias

from model.record import Record
from model.units import Position, to_feet

# Takes (x, y) to (a*x + b*y + c, d*x + e*y + f), as ((a, b, c), (d, e, f)).
Affine: TypeAlias = tuple[tuple[float, float, float], tuple[float, float, float]]


class Tie(Record, frozen=True, kw_only=True):
    """A point of the drawing, in its own units, and its known place on the line."""

    x: float
    y: float
    position: Position


class Underlay(Record, frozen=True, kw_only=True):
    """A drawing shown under the canvas, and on no sheet. The design holds only its path."""

    path: str
    layout: str = "Model"
    first: Tie
    second: Tie
    offset_ft: float = 0  # of the track that both ties are on
    exaggeration: float = 1  # how many times larger the drawing's scale is across than along

    @property
    def is_placed(self) -> bool:
        """Whether the two ties are distinct, and so fix the drawing's scale and angle."""
        return self._apart > 1e-9 and self.first.position != self.second.position

    @property
    def feet_per_unit(self) -> float:
        """The drawing's scale, from its two tie points."""
        return abs(to_feet(self.second.position - self.first.position)) / self._apart

    @property
    def placement(self) -> Affine:
        """The transform from the drawing to feet along and right of the line. It never mirrors."""
        first, second = self.first, self.second
        scale = to_feet(second.position - first.position) / self._apart**2
        along_x, along_y = (second.x - first.x) * scale, (second.y - first.y) * scale
        right_x, right_y = along_y / self.exaggeration, -along_x / self.exaggeration
        return (
            (along_x, along_y, to_feet(first.position) - along_x * first.x - along_y * first.y),
            (right_x, right_y, self.offset_ft - right_x * first.x - right_y * first.y),
        )

    @property
    def _apart(self) -> float:
        return math.hypot(self.second.x - self.first.x, self.second.y - self.first.y)
