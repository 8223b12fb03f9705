"""Primitives as PDF operators, in inches.

reportlab's own drawing calls spend most of their time formatting numbers, so these are written
directly and reportlab keeps the document, the font and the forms.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

from export.drawing import font
from export.drawing.geometry import ALIGN_SHARE, sweep_of, with_plain_attributes
from export.drawing.primitives import (
    BY_BLOCK,
    INK,
    Arc,
    Block,
    Circle,
    Color,
    Insert,
    Layer,
    Polyline,
    Primitive,
    Text,
)

_MM_PER_INCH = 25.4

# Gives the name of the font subset and the PDF string for each run of a text.
Encoder = Callable[[str], list[tuple[str, str]]]


def _rgb(color: Color) -> str:
    return "{:.3g} {:.3g} {:.3g}".format(*(part / 255 for part in color))


@lru_cache(maxsize=256)
def _style(layer: Layer, scale: float = 1) -> str:
    """Return the operators that set a layer's color, weight and dashes."""
    color = _rgb(layer.color)
    dashes = " ".join(f"{length / scale:.4f}" for length in layer.dashes)
    width = layer.weight_mm / _MM_PER_INCH / scale
    return f"{color} RG {color} rg {width:.4f} w [{dashes}] 0 d {0 if dashes else 1} J"


@lru_cache(maxsize=256)
def _restyled(layer: Layer) -> str:
    """Return the operators that switch to a layer. BY_BLOCK restores the caller's style."""
    return "Q q" if layer == BY_BLOCK else _style(layer)


# Rows and columns repeat their coordinates, and looking one up is quicker than formatting it.
_figure = lru_cache(maxsize=8192)(lambda inches: f"{inches + 0.0:.4f}")  # -0 is 0


def _matrix(x: float, y: float, rotation: float, scale: float = 1) -> str:
    if not rotation and scale == 1:
        return f"1 0 0 1 {_figure(x)} {_figure(y)}"
    cos, sin = scale * math.cos(math.radians(rotation)), scale * math.sin(math.radians(rotation))
    return f"{cos:.5f} {sin:.5f} {-sin:.5f} {cos:.5f} {x:.4f} {y:.4f}"


def _arc_path(item: Arc | Circle) -> str:
    start, sweep = sweep_of(item)
    (x, y), radius = item.center, item.radius
    count = math.ceil(sweep / 90)
    step, angle = math.radians(sweep) / count, math.radians(start)
    reach = 4 / 3 * math.tan(step / 4)
    dx, dy = radius * math.cos(angle), radius * math.sin(angle)
    path = [f"{x + dx:.4f} {y + dy:.4f} m"]
    for _ in range(count):
        first = f"{x + dx - reach * dy:.4f} {y + dy + reach * dx:.4f}"
        angle += step
        dx, dy = radius * math.cos(angle), radius * math.sin(angle)
        second = f"{x + dx + reach * dy:.4f} {y + dy - reach * dx:.4f}"
        path.append(f"{first} {second} {x + dx:.4f} {y + dy:.4f} c")
    return " ".join(path)


def _painted(path: str, closed: bool, fill: Color | None) -> str:
    """Return a path with the operators that stroke it, and fill it if need be."""
    if fill is None:
        return f"{path} {'s' if closed else 'S'}"
    return f"{path} b" if fill == INK else f"q {_rgb(fill)} rg {path} b Q"


def _polyline(item: Polyline) -> str:
    if len(item.points) == 2:
        (x1, y1), (x2, y2) = item.points
        return f"{_figure(x1)} {_figure(y1)} m {_figure(x2)} {_figure(y2)} l S"
    if len(item.points) < 2:
        return ""
    first, *rest = [f"{_figure(x)} {_figure(y)}" for x, y in item.points]
    return _painted(f"{first} m {' l '.join(rest)} l", item.closed, item.fill)


class Content:
    """Writes the streams of one document. `blocks` collects those that need a form, by its name."""

    def __init__(self, encode: Encoder) -> None:
        self._encode = encode
        self._runs: dict[tuple[str, float, str], tuple[float, str]] = {}
        self._forms: dict[str, str] = {}
        self.blocks: dict[str, Block] = {}

    def stream(self, items: Iterable[Primitive]) -> tuple[str, list[str]]:
        """Return the operators that draw the items, and the names of the forms that they use."""
        code = ["q"]
        used: dict[str, None] = {}
        current = BY_BLOCK
        for item in with_plain_attributes(items):
            if item.layer is not current:
                current = item.layer
                code.append(_restyled(current))
            if isinstance(item, Text):
                code.append(self._text(item))
            elif isinstance(item, Polyline):
                code.append(_polyline(item))
            elif isinstance(item, Insert):
                form = self._form(item.block)
                used[form] = None
                keep_weight = item.scale != 1 and current != BY_BLOCK
                style = _style(current, abs(item.scale) or 1) if keep_weight else ""
                matrix = _matrix(*item.at, item.rotation, item.scale)
                code.append(f"q {style} {matrix} cm /FormXob.{form} Do Q")
            else:
                whole = isinstance(item, Circle)
                code.append(_painted(_arc_path(item), whole, getattr(item, "fill", None)))
        code.append("Q")
        return "\n".join(code), list(used)

    def _form(self, block: Block) -> str:
        """Return the name of the PDF form for a block."""
        if block.name not in self._forms:
            self._forms[block.name] = f"B{len(self._forms)}"
            self.blocks[self._forms[block.name]] = block
        return self._forms[block.name]

    def _text(self, text: Text) -> str:
        key = (text.text, text.height, text.align)
        if (known := self._runs.get(key)) is None:
            size = text.height / font.CAP_PER_EM
            parts = self._encode(font.printable(text.text))
            known = self._runs[key] = (
                ALIGN_SHARE[text.align] * font.text_width(text.text, text.height),
                " ".join([f"{subset} {size:.5f} Tf {string} Tj" for subset, string in parts]),
            )
        (back, runs), (x, y) = known, text.at
        if not text.rotation:
            return f"BT {_figure(x - back)} {_figure(y)} Td {runs} ET"
        return f"BT {_matrix(x, y, text.rotation)} Tm {-back:.4f} 0 Td {runs} ET"
