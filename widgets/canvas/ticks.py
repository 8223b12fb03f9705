"""Round mileposts and stations, as close together as the zoom allows."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, floor, log10

from export.drawing.round_steps import round_step
from model.design import Stationing
from model.units import FEET_PER_MILE, Position, from_feet
from widgets.canvas.viewport import Viewport

_APART_PX = 90


def milepost_step(viewport: Viewport) -> float:
    """Return the round number of miles between the ruler's mileposts at this zoom."""
    return max(round_step(_APART_PX / viewport.px_per_ft / FEET_PER_MILE), 0.001)


def milepost_ticks(
    stationing: Stationing, start: Position, end: Position, step: float
) -> Iterator[tuple[Position, float]]:
    """Yield the position and milepost of each multiple of `step`, through equations too."""
    posts = [(post.position, post.mp) for post in stationing.posts if start < post.position < end]
    marks = [(start, stationing.mp_at(start)), *posts, (end, stationing.mp_at(end, back=True))]
    last = None
    for (low, low_mp), (high, high_mp) in pairwise(marks):
        if low < high and low_mp < high_mp:
            for count in range(ceil(low_mp / step - 1e-9), floor(high_mp / step + 1e-9) + 1):
                share = (count * step - low_mp) / (high_mp - low_mp)
                position = low + round(share * (high - low))
                if position != last:
                    yield position, count * step
                last = position


def milepost_label(mp: float, step: float) -> str:
    return f"MP {mp:.{max(0, -floor(log10(step) + 1e-9))}f}"


def station_ticks(viewport: Viewport) -> range:
    """Return the positions of the round stations that the ruler labels."""
    step = from_feet(max(round_step(_APART_PX / viewport.px_per_ft), 1))
    return range(viewport.start // step * step, viewport.end + step, step)
