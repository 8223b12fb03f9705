"""What drawing on the plan and on a sheet share: prompts, grips and the points to snap to."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from model.design.drafting import Form

X = TypeVar("X", int, float)

GRIP_PX = 4
REACH_PX = 7
# What each click gives. A polyline's last prompt repeats until it is ended.
PROMPTS: dict[Form, tuple[str, ...]] = {
    "line": ("Click its start.", "Click its end. Shift keeps it level or upright."),
    "polyline": (
        "Click its start.",
        "Click the next point. Enter or the right button ends it, and Backspace steps back.",
    ),
    "arc": ("Click its start.", "Click a point on it.", "Click its end."),
    "circle": ("Click its center.", "Click a point on it."),
    "rectangle": ("Click one corner.", "Click the opposite corner."),
    "leader": ("Click what the arrow points at.", "Click where the text goes."),
    "text": ("Click where the text goes.",),
    "cell": ("Click where the cell goes.",),
}
TIPS: dict[Form, str] = {
    "line": "Draw a straight line.",
    "polyline": "Draw a line through several points.",
    "arc": "Draw an arc through three points.",
    "circle": "Draw a circle about a center.",
    "rectangle": "Draw a rectangle.",
    "leader": "Write a note with an arrow.",
    "text": "Write text of any size, exactly where you put it.",
    "cell": "Place a cell from your firm's library.",
}
KEYS: dict[Form, str] = {
    "line": "Ctrl+L",
    "polyline": "Ctrl+Shift+L",
    "arc": "Ctrl+Shift+A",
    "circle": "Ctrl+Shift+O",
    "rectangle": "Ctrl+R",
    "leader": "Ctrl+Shift+T",
    "text": "Ctrl+T",
    "cell": "Ctrl+B",
}


class Grip(NamedTuple):
    """A handle of a shape, given by the indexes of the points that it takes its x and y from."""

    x_of: int
    y_of: int

    def at(self, points: Sequence[tuple[X, float]]) -> tuple[X, float]:
        """Return where the handle is, given its shape's points."""
        return points[self.x_of][0], points[self.y_of][1]

    def moved(
        self, form: Form, points: Sequence[tuple[X, float]], to: tuple[X, float]
    ) -> list[tuple[X, float]]:
        """Return the points with this grip there. A closed polyline stays closed."""
        if form == "circle" and self.x_of == 0:
            (x, y), (edge_x, edge_y) = points
            return [to, (edge_x + to[0] - x, edge_y + to[1] - y)]
        moved = [
            (to[0] if n == self.x_of else x, to[1] if n == self.y_of else y)
            for n, (x, y) in enumerate(points)
        ]
        if self.x_of == 0 and len(points) > 3 and points[0] == points[-1]:
            moved[-1] = to
        return moved


def grips_of(form: Form, count: int) -> list[Grip]:
    """Return a grip for each point, and for a rectangle's other two corners."""
    return [Grip(n, n) for n in range(count)] + [Grip(0, 1), Grip(1, 0)] * (form == "rectangle")


def snap_points(
    form: Form, points: Sequence[tuple[X, float]]
) -> Iterator[tuple[tuple[float, float], str]]:
    """Yield each point of a shape that the mouse snaps to, with its name."""
    ends = [grip.at(points) for grip in grips_of(form, len(points))]
    yield from ((point, f"{form} point") for point in ends)
    if form == "rectangle":
        ends = [ends[n] for n in (0, 2, 1, 3, 0)]
    if form not in ("arc", "circle"):
        yield from ((((a + c) / 2, (b + d) / 2), "midpoint") for (a, b), (c, d) in pairwise(ends))


def paint_grip(painter: QPainter, x: float, y: float) -> None:
    """Paint a square in the painter's pen and brush."""
    painter.drawRect(QRectF(x - GRIP_PX, y - GRIP_PX, 2 * GRIP_PX, 2 * GRIP_PX))
