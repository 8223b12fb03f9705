"""The short names of aspects, spelled out along the foot of a sheet."""

from collections.abc import Iterable

from export.drawing import layers
from export.drawing.font import LINE_PITCH, clip, text_width
from export.drawing.primitives import MIN_TEXT_HEIGHT, Text
from export.drawing.sheet import Box
from model.standards.aspects import Aspect

_PITCH = MIN_TEXT_HEIGHT * LINE_PITCH
_SPACE = 0.2
_LINES = 2
_DOUBT = "**"


def area_above_key(area: Box) -> Box:
    """Return the part of a sheet's area that the aspect key leaves free."""
    return area._replace(bottom=area.bottom + _LINES * _PITCH + 0.05)


def aspect_key(aspects: Iterable[Aspect], area: Box) -> list[Text]:
    """Return the text that spells out these aspects' short names, at the foot of the area.

    Those that do not fit are left to the legend.
    """
    doubted = {(a.short, a.name): bool(a.unconfirmed) for a in aspects}
    entries = sorted(f"{s} = {name.upper()}{_DOUBT * doubted[s, name]}" for s, name in doubted)
    if any(doubted.values()):
        entries.insert(0, f"{_DOUBT} PARTLY UNCONFIRMED")
    more = "FOR THE REST, SEE THE LEGEND"
    texts: list[Text] = []
    x, line = area.left, 1
    for entry in (clip(entry, area.width / 3) for entry in entries):
        last = line == _LINES
        if x + text_width(entry) + (_SPACE + text_width(more) if last else 0) > area.right:
            if last:
                return [*texts, Text(layers.NOTE, more, (x, texts[-1].at[1]))]
            x, line = area.left, line + 1
        texts.append(Text(layers.NOTE, entry, (x, area.bottom + 0.025 + (_LINES - line) * _PITCH)))
        x += text_width(entry) + _SPACE
    return texts
