"""The colors of a marked-up set."""

from typing import NamedTuple

from export.drawing.primitives import Color, Layer
from model.design.sheet_set import Palette

# This yellow is dark enough to read on white paper, and to leave a mark on a copier.
_COLORS: dict[str, Color] = {"red": (215, 0, 0), "yellow": (205, 160, 0)}

COMMENT = Layer("MARKUP-COMMENT", 0.3, (0, 80, 200))


class Colors(NamedTuple):
    """The layers of one palette, with the names of its two colors."""

    new_name: str
    removed_name: str
    new: Layer
    removed: Layer
    cloud: Layer
    gap: Layer  # where rows of a table were taken out


def _colors(new: str, removed: str) -> Colors:
    return Colors(
        new,
        removed,
        Layer("MARKUP-NEW", 0.35, _COLORS[new]),
        Layer("MARKUP-REMOVED", 0.35, _COLORS[removed]),
        Layer("MARKUP-CLOUD", 0.3, _COLORS[new]),
        Layer("MARKUP-REMOVED-ROWS", 0.9, _COLORS[removed]),
    )


PALETTES: dict[Palette, Colors] = {
    "red-new": _colors("red", "yellow"),
    "yellow-new": _colors("yellow", "red"),
}
