"""Symbols for diamonds, devices and links. The track runs along x through the origin."""

import math

from export.drawing.geometry import line, moved_all, rectangle
from export.drawing.primitives import BY_BLOCK, INK, Block, Circle, Layer, Polyline, Primitive
from export.drawing.sheet import Box

_DIAMOND_SIDE = 0.12
_BRIDGE_HALF = 0.06  # from the track to each girder
_FENCE_Y, _POST_PITCH = -0.1, 0.08

# At the right end of a track that goes on as another; turn it by 180 degrees for the left end.
LINK_TAG = Block(
    "LINK_TAG",
    (Polyline(BY_BLOCK, ((0, -0.05), (0.07, -0.05), (0.13, 0), (0.07, 0.05), (0, 0.05)), True),),
)


def diamond(frogs: str = "rigid", angle_deg: int = 60) -> Block:
    """Return a rhombus with its sides along both tracks. That of movable frogs is solid.

    The other track runs at `angle_deg`, counterclockwise. A flat crossing is opened to 30 degrees.
    """
    angle = max(30, min(angle_deg % 180, 150))
    half = _DIAMOND_SIDE / 2 / math.sin(math.radians(angle))
    x, y = half * math.cos(math.radians(angle)), _DIAMOND_SIDE / 2
    points = ((half + x, y), (x - half, y), (-half - x, -y), (half - x, -y))
    outline = Polyline(BY_BLOCK, points, True, INK if frogs == "movable" else None)
    return Block(f"DIAMOND_{frogs.upper()}_{angle}", (outline,))


def _girders(layer: Layer, left: float, right: float) -> list[Primitive]:
    """Return a bridge's two girders with their wing walls, and the cross of a movable span."""
    wing, half = 0.035, _BRIDGE_HALF
    middle = (left + right) / 2
    items: list[Primitive] = []
    for y in (half, -half):
        out = y + math.copysign(wing, y)
        items.append(
            Polyline(layer, ((left - wing, out), (left, y), (right, y), (right + wing, out)))
        )
        items.append(line(layer, middle - 0.06, y, middle + 0.06, -y))
    return items


def _fence(layer: Layer, left: float, right: float) -> list[Primitive]:
    """Return a wire beside the track, with a cross at each post."""
    bays, arm = max(1, round((right - left) / _POST_PITCH)), 0.018
    items: list[Primitive] = [line(layer, left, _FENCE_Y, right, _FENCE_Y)]
    for x in (left + (right - left) * n / bays for n in range(bays + 1)):
        items += [line(layer, x - arm, _FENCE_Y - d, x + arm, _FENCE_Y + d) for d in (arm, -arm)]
    return items


def _wave(y: float) -> Polyline:
    return Polyline(BY_BLOCK, tuple((0.02 * n - 0.06, y + 0.008 * (-1) ** n) for n in range(7)))


_POST = line(BY_BLOCK, 0, 0, 0, -0.07)
_DEVICES: dict[str, list[Primitive]] = {
    # A split point that leads off the track and ends in the ballast.
    "derail": [
        Circle(BY_BLOCK, (0, 0), 0.02, INK),
        line(BY_BLOCK, 0, 0, 0.1, -0.065),
        Polyline(BY_BLOCK, ((0.14, -0.091), (0.08, -0.078), (0.104, -0.041)), True, INK),
    ],
    "movable-bridge": _girders(BY_BLOCK, -0.1, 0.1),
    "slide-fence": _fence(BY_BLOCK, -0.08, 0.08),
    "high-water": [
        _POST,
        Polyline(BY_BLOCK, ((-0.04, -0.07), (0.04, -0.07), (0, -0.125)), True),
        _wave(-0.137),
        _wave(-0.165),
    ],
    # A scanner on each side of the track.
    "defect-detector": [
        Polyline(BY_BLOCK, ((0, 0.025 * s), (-0.04, 0.095 * s), (0.04, 0.095 * s)), True, INK)
        for s in (1, -1)
    ],
    # The trip arm, raised.
    "train-stop": [
        line(BY_BLOCK, 0, 0, 0, -0.085),
        rectangle(BY_BLOCK, Box(-0.04, -0.105, 0.04, -0.085), INK),
    ],
    # A board that lies flat on its post, as a signal does.
    "sign": [
        line(BY_BLOCK, 0, -0.07, 0, -0.15),
        line(BY_BLOCK, 0, -0.11, 0.07, -0.11),
        rectangle(BY_BLOCK, Box(0.07, -0.155, 0.13, -0.065)),
    ],
}


def device(kind: str) -> Block:
    """Return a device at one place, for a train that runs to the right, on that train's right.

    Insert it turned by 180 degrees for a train that runs to the left.
    """
    return Block(kind.upper().replace("-", "_"), tuple(_DEVICES[kind]))


def device_stretch(layer: Layer, kind: str, left: float, right: float, y: float) -> list[Primitive]:
    """Return a bridge or a fence drawn to length along the track at `y`.

    Return nothing for another kind, or for a stretch no longer than the symbol: use `device` then.
    """
    draw = {"movable-bridge": _girders, "slide-fence": _fence}.get(kind)
    return moved_all(draw(layer, left, right), 0, y) if draw and right - left > 0.2 else []
