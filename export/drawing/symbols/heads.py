"""One signal head of each style, upright as the crew sees it, about its center.

A unit is one entry of a signal's lamps (`G`, `FY`, `D`), or None for a head with nothing shown.
"""

import math
from collections.abc import Callable

from export.drawing.geometry import line, moved_all, rectangle
from export.drawing.primitives import BY_BLOCK, INK, WHITE, Circle, Color, Point, Polyline
from export.drawing.primitives import Primitive as Item
from export.drawing.sheet import Box
from model.standards.lamps import DARK, MARKER, RED, color_of

HEAD_RADIUS = 0.05
LAMP_COLORS: dict[str, Color] = {
    "R": (226, 44, 44),
    "Y": (255, 214, 36),
    "G": (46, 184, 92),
    "L": (214, 230, 255),
    "W": WHITE,
}
TARGET: Color = (48, 48, 48)  # a dark head, and the background of pale lamps
_PALE_TARGET: Color = (222, 222, 222)  # red and green would be lost on a dark one in a gray copy
_BLADE = 0.135

# The one color position head with markers above and below it. The second unit names the marker.
MARKER_STYLE = "marker-color-position"

# The angle above the horizontal of a row of lamps, or of a light rail bar.
_ROWS = {"R": 0, "Y": 45, "G": 90, "L": 135}
BARS = {"H": 0, "S": 45, "V": 90}
_ARMS = {
    "upper-semaphore": {"Y": 45, "G": 90},
    "lower-semaphore": {"Y": -35, "G": -65},
    "three-phase-semaphore": {"Y": 60, "G": -60},
}


def _polar(radius: float, degrees: float) -> Point:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _rays(radius: float, x: float = 0, y: float = 0) -> list[Item]:
    """Return the four rays that mark a flashing lamp."""
    ray = [line(BY_BLOCK, radius + 0.008, 0, radius * 1.3 + 0.018, 0)]
    return [part for angle in (45, 135, 225, 315) for part in moved_all(ray, x, y, angle)]


def _disc(radius: float, fill: Color | None = None, at: Point = (0, 0)) -> Circle:
    return Circle(BY_BLOCK, at, radius, fill)


def _lens(radius: float, color: str) -> list[Item]:
    """Return a lit lens. A stroke at a semaphore arm's angle gives its color in a gray copy."""
    if color not in _ROWS:
        return [_disc(radius, LAMP_COLORS.get(color, TARGET if color == DARK else None))]
    ends = (_polar(radius, _ROWS[color]), _polar(-radius, _ROWS[color]))
    return [_disc(radius, LAMP_COLORS[color]), Polyline(BY_BLOCK, ends)]


def _color_light(color: str | None) -> list[Item]:
    return [_disc(HEAD_RADIUS)] if color is None else _lens(HEAD_RADIUS, color)


def _searchlight(color: str | None) -> list[Item]:
    if color is None:
        return [_disc(0.06), _disc(0.024)]
    return [_disc(0.06, TARGET if color == DARK else _PALE_TARGET), *_lens(0.04, color)]


def _triangular(color: str | None) -> list[Item]:
    lenses = {"Y": _polar(0.034, 150), "G": _polar(0.034, 30), RED: _polar(0.034, 270)}
    if color is None:
        return [_disc(0.068), *(_disc(0.017, None, at) for at in lenses.values())]
    if color not in LAMP_COLORS:
        return [_disc(0.068, TARGET)]
    return [_disc(0.068, _PALE_TARGET), _disc(0.03, LAMP_COLORS[color], lenses.get(color, (0, 0)))]


def _position_light(color: str | None) -> list[Item]:
    if color is None:
        spots = [(0.0, 0.0)] + [_polar(0.043, angle) for angle in (0, 45, 90, 180, 225, 270)]
        return [_disc(0.068), *(_disc(0.005, INK, at) for at in spots)]
    row = [_polar(along, _ROWS[color]) for along in (-0.043, 0, 0.043)] if color in _ROWS else []
    return [_disc(0.068, TARGET), *(_disc(0.021, LAMP_COLORS["Y"], at) for at in row)]


def _color_position(color: str | None) -> list[Item]:
    if color is None:
        return [_disc(0.068), *(_disc(0.005, INK, _polar(0.045, 45 * n)) for n in range(8))]
    row = [_polar(along, _ROWS[color]) for along in (-0.037, 0.037)] if color in _ROWS else []
    return [
        _disc(0.068, _PALE_TARGET if row and color != "L" else TARGET),
        *(_disc(0.027, LAMP_COLORS[color or ""], at) for at in row),
    ]


def _bar(color: str | None) -> list[Item]:
    case = Box(-0.055, -0.055, 0.055, 0.055)
    if color is None:
        return [rectangle(BY_BLOCK, case), line(BY_BLOCK, -0.035, 0, 0.035, 0)]
    angle = (_ROWS | BARS).get(color)
    bar = [rectangle(BY_BLOCK, Box(-0.045, -0.015, 0.045, 0.015), WHITE)]
    return [
        rectangle(BY_BLOCK, case, TARGET),
        *([] if angle is None else moved_all(bar, 0, 0, angle)),
    ]


def _point_indicator(color: str | None) -> list[Item]:
    case = Polyline(BY_BLOCK, tuple(_polar(0.068, 90 * n) for n in range(4)), True)
    return [case, *([_disc(0.022)] if color is None else _lens(0.038, color))]


def _semaphore(style: str, color: str | None, pointed: bool) -> list[Item]:
    """Return a semaphore arm, right of its pivot. With no aspect, strokes mark its positions."""
    half = 0.019
    tip = [(_BLADE - 0.02, -half), (_BLADE, 0), (_BLADE - 0.02, half)]
    end = tip if pointed else [(_BLADE, -half), (_BLADE, half)]
    fill = None if color is None else LAMP_COLORS.get(color, TARGET)
    arm = [Polyline(BY_BLOCK, ((0.022, -half * 0.7), *end, (0.022, half * 0.7)), True, fill)]
    angles = _ARMS[style]
    items = moved_all(arm, 0, 0, angles.get(color or "", 0))
    if color is None:
        reach = [angles["G"]] if style == "lower-semaphore" else [angles["Y"], angles["G"]]
        items += [Polyline(BY_BLOCK, (_polar(0.026, a), _polar(0.1, a))) for a in reach]
    return [*items, _disc(0.026, fill)]


_ROUND: dict[str, tuple[float, Callable[[str | None], list[Item]]]] = {
    "color-light": (HEAD_RADIUS, _color_light),
    "searchlight": (0.06, _searchlight),
    "triangular": (0.068, _triangular),
    "position-light": (0.068, _position_light),
    "color-position": (0.068, _color_position),
    MARKER_STYLE: (0.068, _color_position),
    "bar": (0.055, _bar),
    "point-indicator": (0.068, _point_indicator),
}
STYLES = (*_ROUND, *_ARMS)


def is_semaphore(style: str) -> bool:
    return style in _ARMS


def head_radius(style: str) -> float:
    """Return half the height that a head takes on its mast."""
    return 0.075 if style in _ARMS else _ROUND.get(style, _ROUND["color-light"])[0]


def head(style: str, unit: str | None, *, pointed: bool = False) -> list[Item]:
    """Return one head of a style, showing a unit. `pointed` gives a semaphore a pointed blade."""
    color = None if unit is None else color_of(unit)
    if color in BARS:
        style = "bar"
    if style in _ARMS:
        radius, items = 0.026, _semaphore(style, color, pointed)
    else:
        radius, draw = _ROUND.get(style, _ROUND["color-light"])
        items = draw(color)
    return items + _rays(radius * (1.35 if style == "bar" else 1)) if unit != color else items


def markers(unit: str | None) -> list[Item]:
    """Return the lit marker of a color position head, or all six unlit if `unit` is None."""
    rise, reach = 0.106, 0.07
    if unit is None:
        return [_disc(0.018, None, (x, y)) for y in (rise, -rise) for x in (-reach, 0, reach)]
    match = MARKER.fullmatch(unit)
    if match is None:
        return []
    x, y = {"L": -reach, "": 0, "R": reach}[match[3]], rise if match[2] == "T" else -rise
    stem = [line(BY_BLOCK, 0, y, x - math.copysign(0.026, x), y)] if x else []
    stem.append(line(BY_BLOCK, 0, math.copysign(0.068, y), 0, y))
    flashing = _rays(0.026, x, y) if unit.startswith("F") else []
    return [*stem, _disc(0.026, LAMP_COLORS[match[1]], (x, y)), *flashing]
