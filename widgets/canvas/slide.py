"""The plan in a sideways pan: each screenful is painted once, and then slides past."""

from collections.abc import Callable
from typing import NamedTuple

from widgets.cached_picture import CachedPicture
from widgets.canvas.figure import Rect
from widgets.canvas.scene import PlanScene
from widgets.canvas.viewport import Viewport


class Screenful(NamedTuple):
    """One screen's width of the plan, and its cached picture."""

    scene: PlanScene
    picture: CachedPicture

    def boxes_at(self, x: int) -> list[Rect]:
        """Return the box around each symbol and label, with the screenful's left edge at `x`."""
        return [(left + x, top, right + x, bottom) for left, top, right, bottom in self.scene.boxes]


class Slide:
    """The screenfuls of one sideways pan, valid until the design, analysis or scale changes."""

    def __init__(self, first: Screenful, make: Callable[[Viewport], Screenful]) -> None:
        self.context = first.scene.context
        self._make = make
        self._screenfuls = {0: first}

    def in_sight(self, viewport: Viewport) -> list[tuple[int, Screenful]]:
        """Return the one or two screenfuls in sight, each after the x of its left edge."""
        origin = self.context.viewport
        number, gone = divmod(round(origin.x(viewport.left)), origin.width)
        self._screenfuls = {n: each for n, each in self._screenfuls.items() if abs(n - number) < 3}
        found = []
        for n in range(number, number + 1 + bool(gone)):
            if n not in self._screenfuls:
                self._screenfuls[n] = self._make(origin.panned(-n * origin.width))
            found.append(((n - number) * origin.width - gone, self._screenfuls[n]))
        return found
