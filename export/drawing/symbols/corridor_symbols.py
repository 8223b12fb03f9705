"""Crossings with their warning devices, and structures, for the sheets and the canvas alike."""

import math
from collections.abc import Iterator, Sequence

from export.drawing import layers
from export.drawing.geometry import line
from export.drawing.primitives import BY_BLOCK, INK, Block, Circle, Insert, Point, Polyline
from export.drawing.sheet import Box
from export.drawing.symbols.apparatus import CROSSING
from model.design import Crossing
from model.design.corridor import StructureKind

_ROAD_REACH, _REACH_WITH_CANTILEVERS = 0.42, 0.6  # beyond the outer tracks
_STEEPEST_DEG = 55  # a sharper skew is drawn at this
_VERGE = 0.075  # from the road's edge to a mast
_MAST_Y, _CANTILEVER_Y = 0.15, 0.48
_LONGEST_ARM = 0.6
_WING = 0.06


def _lamps(x: float, y: float) -> list[Polyline | Circle]:
    bar = line(BY_BLOCK, x - 0.032, y, x + 0.032, y)
    return [bar, *(Circle(BY_BLOCK, (x + dx, y), 0.017, INK) for dx in (-0.032, 0.032))]


# A mast that lies flat toward the traffic, with a pair of lamps under its crossbuck.
FLASHER = Block(
    "CROSSING_FLASHER",
    (
        line(BY_BLOCK, -0.02, 0, 0.02, 0),
        line(BY_BLOCK, 0, 0, 0, 0.18),
        *_lamps(0, 0.085),
        *(line(BY_BLOCK, -0.04, 0.18 - dy, 0.04, 0.18 + dy) for dy in (-0.04, 0.04)),
    ),
)


def gate(hundredths: int, *, pedestrian: bool = False) -> Block:
    """Return a mechanism on the origin with its arm to the right. A pedestrian gate is hollow."""
    tip = hundredths / 100
    if pedestrian:
        arm = line(BY_BLOCK, 0.02, 0, tip, 0)
        return Block(f"PEDESTRIAN_GATE_{hundredths}", (Circle(BY_BLOCK, (0, 0), 0.02), arm))
    arm = Polyline(BY_BLOCK, ((0, 0.013), (tip, 0), (0, -0.013)), True, INK)
    return Block(f"CROSSING_GATE_{hundredths}", (Circle(BY_BLOCK, (0, 0), 0.02, INK), arm))


def cantilever(hundredths: int) -> Block:
    """Return a footing on the origin, with an arm to the right and a pair of lamps at its tip."""
    tip = hundredths / 100
    footing = ((-0.022, -0.022), (0.022, -0.022), (0.022, 0.022), (-0.022, 0.022))
    arm = Polyline(BY_BLOCK, ((0, 0.022), (tip, 0), (0, -0.022)))
    items = (Polyline(BY_BLOCK, footing, True, INK), arm, line(BY_BLOCK, tip, 0, tip, 0.04))
    return Block(f"CROSSING_CANTILEVER_{hundredths}", (*items, *_lamps(tip, 0.04)))


def is_plain(crossing: Crossing) -> bool:
    """Return whether this is a highway crossing with no size, skew or devices entered."""
    known = (crossing.width_ft, crossing.skew_deg, crossing.island_ft, *crossing.counts)
    return crossing.kind == "highway" and all(value is None for value in known)


def crossing_figures(
    crossing: Crossing, centers: Sequence[Point], inches_per_ft: float, *, detailed: bool = True
) -> list[Polyline | Insert]:
    """Return the road's two edges, then its islands and devices.

    `centers` are where the road meets each track, from the top down. Between them it is to scale
    along the line, and beyond them it leaves at its skew.
    """
    on_foot = crossing.kind == "pedestrian"
    skew = max(-_STEEPEST_DEG, min(round(crossing.skew_deg or 0), _STEEPEST_DEG))
    secant, slope = 1 / math.cos(math.radians(skew)), math.tan(math.radians(skew))
    least = (0.035 if on_foot else 0.09) * secant if detailed else 0.02
    half = max((crossing.road_ft or (8 if on_foot else 40)) / 2 * inches_per_ft, least)
    reach = (_REACH_WITH_CANTILEVERS if crossing.cantilevers else _ROAD_REACH) if detailed else 0.2
    (top_x, top_y), (bottom_x, bottom_y) = centers[0], centers[-1]
    ends = (top_x - slope * reach, top_y + reach), (bottom_x + slope * reach, bottom_y - reach)
    path = list(dict.fromkeys([ends[0], centers[0], centers[-1], ends[1]]))
    layer = layers.FOOTPATH if on_foot else layers.CROSSING
    figures: list[Polyline | Insert] = [
        Polyline(layer, tuple((x + side, y) for x, y in path)) for side in (-half, half)
    ]
    if not detailed:
        return figures
    if crossing.island_ft:
        # One that covers the road must look so, however much the road is widened to be seen.
        covers = crossing.island_ft >= crossing.road_ft
        length = max(crossing.island_ft / 2 * inches_per_ft, half + 0.04 if covers else 0.01)
        figures += (island(x - length, x + length, y) for x, y in centers)
    for side, (x, y) in enumerate((centers[0], centers[-1])):
        way = 1 - 2 * side
        for block, across, up, turn in _devices(crossing, side, half / secant, skew):
            at = x + way * (across * secant - slope * up), y + way * up
            figures.append(Insert(layers.WARNING, block, at, (skew + turn + 180 * side) % 360))
    return figures


def island(left: float, right: float, y: float) -> Polyline:
    """Return the outline that marks an island circuit on a track."""
    corners = (left, y - 0.04), (right, y - 0.04), (right, y + 0.04), (left, y + 0.04)
    return Polyline(layers.ISLAND, (*corners, corners[0]))


def _devices(
    crossing: Crossing, side: int, half: float, skew: int
) -> Iterator[tuple[Block, float, float, int]]:
    """Yield each device on one side of the tracks: how far across the road and out, and its turn.

    Of each kind, the first two stand on the right of approaching traffic and the next two on its
    left. Any more are only counted.
    """
    on_foot = crossing.kind == "pedestrian"
    gates, flashers, cantilevers, walk_gates = (count or 0 for count in crossing.counts)
    if on_foot:
        gates, walk_gates = gates + walk_gates, 0
    # A footpath's gate closes all of it, and a road's its own half.
    arm = round(100 * min(_VERGE + half * (1 + on_foot) - 0.012, _LONGEST_ARM))
    lean = math.sin(math.radians(skew))
    for order, hand, turn in ((side, -1, 0), (side + 2, 1, 180)):
        across = hand * (half + _VERGE)
        # An arm that swings toward the track on a skew must still clear it.
        up = _MAST_Y + max(0, hand * lean) * arm / 100
        if order < max(flashers, 2):
            yield FLASHER if order < flashers else CROSSING, across, up, 0
        if order < gates:
            yield gate(arm, pedestrian=on_foot), across, up, turn
        if order < cantilevers:
            yield cantilever(arm - 3), across, up + _CANTILEVER_Y - _MAST_Y, turn
        if order < walk_gates:
            walk_up = _MAST_Y + max(0, -hand * lean) * 0.1
            yield gate(10, pedestrian=True), across + hand * 0.09, walk_up, 180 - turn


def structure_figures(
    kind: StructureKind, box: Box, ends: tuple[bool, bool] = (True, True)
) -> list[Polyline]:
    """Return a structure round the tracks in the box. `ends` says which of its ends are shown."""
    left, bottom, right, top = box
    shown = [
        (x, out) for x, out, on in zip((left, right), (-_WING, _WING), ends, strict=True) if on
    ]
    sides = (bottom, -_WING), (top, _WING)
    layer = layers.CIVIL_STRUCTURE
    if kind == "bridge":
        wings = [line(layer, x, y, x + dx, y + dy) for x, dx in shown for y, dy in sides]
        return [*(line(layer, left, y, right, y) for y, _ in sides), *wings]
    across = [
        Polyline(layer, ((x + dx, bottom - _WING), (x, bottom), (x, top), (x + dx, top + _WING)))
        for x, dx in shown
    ]
    if kind == "overpass":
        return across or [line(layer, left, y, right, y) for y, _ in sides]
    return [*across, *(line(layers.TUNNEL, left, y, right, y) for y, _ in sides)]
