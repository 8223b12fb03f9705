"""Everything beside the track that is not a signal. The track runs along x through the origin."""

from collections.abc import Iterable

from export.drawing.geometry import line, rectangle
from export.drawing.primitives import (
    BY_BLOCK,
    INK,
    Block,
    Circle,
    Insert,
    Layer,
    Point,
    Polyline,
    Primitive,
)
from export.drawing.sheet import Box


def _centered(half_width: float, half_height: float) -> Box:
    return Box(-half_width, -half_height, half_width, half_height)


def _solid(*points: Point) -> Polyline:
    return Polyline(BY_BLOCK, points, True, INK)


JOINT = Block("JOINT", (line(BY_BLOCK, 0, -0.055, 0, 0.055),))
# At the right end of a track; turn it by 180 degrees for the left end.
BUMPER = Block(
    "BUMPER", (Polyline(BY_BLOCK, ((0.05, 0.075), (0, 0.075), (0, -0.075), (0.05, -0.075))),)
)
OPEN_END = Block(
    "OPEN_END",
    (
        Polyline(
            BY_BLOCK,
            ((0, 0.08), (0, 0.035), (0.03, 0.015), (-0.03, -0.015), (0, -0.035), (0, -0.08)),
        ),
    ),
)
POINT_OF_SWITCH = Block("POINT_OF_SWITCH", (Circle(BY_BLOCK, (0, 0), 0.024, INK),))
HOUSE = Block(
    "HOUSE",
    (
        rectangle(BY_BLOCK, _centered(0.13, 0.08)),
        line(BY_BLOCK, -0.13, -0.08, 0.13, 0.08),
        line(BY_BLOCK, -0.13, 0.08, 0.13, -0.08),
    ),
)
CASE = Block(
    "CASE", (rectangle(BY_BLOCK, _centered(0.08, 0.04)), line(BY_BLOCK, -0.08, -0.04, 0.08, 0.04))
)
LOOP = Block(
    "TWC_LOOP",
    (Polyline(BY_BLOCK, ((-0.09, -0.045), (-0.09, 0.045), (0.09, -0.045), (0.09, 0.045)), True),),
)
# A crossbuck on its post, which stands on the origin.
CROSSING = Block(
    "CROSSING_WARNING",
    (
        line(BY_BLOCK, -0.035, 0, 0.035, 0),
        line(BY_BLOCK, 0, 0, 0, 0.11),
        line(BY_BLOCK, -0.045, 0.065, 0.045, 0.155),
        line(BY_BLOCK, -0.045, 0.155, 0.045, 0.065),
    ),
)
FOOTING = Block("FOOTING", (rectangle(BY_BLOCK, _centered(0.052, 0.025), INK),))
# Points to the right, with its tip on the origin.
ARROW = Block("ARROW", (_solid((0, 0), (-0.085, 0.02), (-0.085, -0.02)),))
DOT = Block("DOT", (Circle(BY_BLOCK, (0, 0), 0.016, INK),))
TICK = Block("TICK", (line(BY_BLOCK, -0.025, -0.025, 0.025, 0.025),))
MILEPOST = Block("MILEPOST", (_solid((0, 0), (-0.04, 0.08), (0.04, 0.08)),))
EQUATION = Block(
    "EQUATION", (Polyline(BY_BLOCK, ((0, 0), (-0.045, 0.06), (0, 0.12), (0.045, 0.06)), True),)
)
FLAG = Block("SHORTFALL", (_solid((-0.06, -0.045), (0.06, -0.045), (0, 0.06)),))


def house(kind: str) -> Block:
    """Return the symbol of a signal house or a case."""
    return CASE if kind == "case" else HOUSE


def switch_machine(operation: str, lean: int = 0) -> Block:
    """Return a switch machine's symbol, above a point of switch at the origin.

    Turn it by 180 degrees to put it below. A power machine is a solid box, a hand stand is a
    target, and an electric lock is a boxed target. It leans to the right (1) or the left (-1) to
    clear a reverse route on its own side.
    """
    x, side = 0.045 * lean, ("", "_RIGHT", "_LEFT")[lean]
    rod = line(BY_BLOCK, 0, 0, x, 0.07)
    body = Box(x - 0.055, 0.07, x + 0.055, 0.125)
    if operation == "power":
        return Block(f"SWITCH_POWER{side}", (rod, rectangle(BY_BLOCK, body, INK)))
    if operation == "hand":
        return Block(f"SWITCH_HAND{side}", (rod, Circle(BY_BLOCK, (x, 0.1), 0.03)))
    lock = rectangle(BY_BLOCK, body._replace(top=0.135))
    return Block(f"SWITCH_LOCKED{side}", (rod, lock, Circle(BY_BLOCK, (x, 0.1025), 0.018, INK)))


def truss(
    layer: Layer,
    x: float,
    footing_y: float,
    end_y: float,
    *,
    bridge: bool,
    tracks: Iterable[float] = (),
) -> list[Primitive]:
    """Return a signal bridge across the tracks at `x`, or a cantilever, which has one footing.

    Its lacing stops short of `tracks`, so that the joints under it show.
    """
    half, clear = 0.032, 0.085
    low, high = sorted((footing_y, end_y))
    edges = [low, *(y + d for y in sorted(tracks) if low < y < high for d in (-clear, clear)), high]
    items: list[Primitive] = [rectangle(layer, Box(x - half, low, x + half, high))]
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        if (bays := round((stop - start) / 0.07)) > 0:
            lacing = [
                (x + half * (-1) ** n, start + (stop - start) * n / bays) for n in range(bays + 1)
            ]
            items.append(Polyline(layer, tuple(lacing)))
    feet = (footing_y, end_y) if bridge else (footing_y,)
    return [*items, *(Insert(layer, FOOTING, (x, y)) for y in feet)]


def hatched(layer: Layer, box: Box, pitch: float = 0.06) -> list[Primitive]:
    """Return a rectangle hatched at 45 degrees."""
    items: list[Primitive] = [rectangle(layer, box)]
    count = max(2, round((box.width + box.height) / pitch))
    for step in range(1, count):
        x = box.left - box.height + (box.width + box.height) * step / count
        enter, leave = max(x, box.left), min(x + box.height, box.right)
        items.append(line(layer, enter, box.bottom + enter - x, leave, box.bottom + leave - x))
    return items
