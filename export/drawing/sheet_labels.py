"""Labels: lines of text that move as one, with the places to try for them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from export.drawing import font
from export.drawing.geometry import ALIGN_SHARE, bounds, grown, rectangle
from export.drawing.primitives import MIN_TEXT_HEIGHT, Align, Layer, Point, Primitive, Text
from export.drawing.sheet import Box
from model.units import Position

_LINE_GAP = 0.042
_FRAME = 0.028
_ONE_LINE_IN, _BRIEFEST_IN = 2.5, 0.7
LONGEST_NUMBER = "M" * 12  # sheets leave this much room for a drawing number


class LabelLine(NamedTuple):
    """One line of a label."""

    text: str
    height: float = MIN_TEXT_HEIGHT
    boxed: bool = False
    tag: str = ""  # it is this attribute of the label's symbol
    value: str = ""  # of that attribute, where the text is not just that
    place: Position | None = None  # `{}` in the text stands for the plan sheet that shows it


class Spot(NamedTuple):
    """A place to try for a label. `hang` is 1, 0.5 or 0 to put its top, middle or bottom at `y`."""

    x: float
    y: float
    align: Align = "left"
    hang: float = 0


@dataclass(slots=True)
class Label:
    """Lines of text to be placed at the first free one of `spots`.

    If none is free, it goes in the nearest free space, with a leader to `anchor`. A label with no
    anchor is left out instead.
    """

    layer: Layer
    lines: Sequence[LabelLine]
    spots: Sequence[Spot]
    within: Box
    anchor: Point | None = None
    subject: str = ""
    nudge: Point | None = None
    has_priority: bool = (
        False  # it is placed first, and keeps its spot even if a thin line must break
    )
    symbol: int | None = None  # the index among the sheet's items of the Insert that it names
    width: float = field(init=False)
    height: float = field(init=False)
    _drops: list[float] = field(init=False)  # from the top to each baseline

    def __post_init__(self) -> None:
        self.lines = [line for line in self.lines if line.text.strip()]
        self.width, self.height, self._drops = 0, 0, []
        for line in self.lines:
            text = line.text if line.place is None else line.text.format(LONGEST_NUMBER)
            ink = bounds(Text(self.layer, text, (0, 0), line.height))
            frame = _FRAME * line.boxed
            self._drops.append(self.height + frame + ink.top)
            self.height += ink.height + 2 * frame + _LINE_GAP
            self.width = max(self.width, ink.width + 2 * frame)
        self.height -= _LINE_GAP

    def shortened(self) -> "Label | None":
        """Return the label on one small line, or if it is so already, cut short. Then None."""
        if len(self.lines) > 1:
            texts = (line.text for line in self.lines if line.place is None)
            words = font.clip(" ".join(texts), _ONE_LINE_IN)
        else:
            words = font.clip(self.lines[0].text, _BRIEFEST_IN)
        first = self.lines[0]
        brief = [LabelLine(words, tag=first.tag, value=first.value or first.text)]
        is_brief = len(self.lines) == 1 and first[:3] == brief[0][:3]
        return None if is_brief else replace(self, lines=brief)

    def corner(self, spot: Spot) -> Point:
        """Return where the label's lower left corner is when it stands at a spot."""
        return spot.x - self.width * ALIGN_SHARE[spot.align], spot.y - self.height * spot.hang

    def drawn(self, box: Box, align: Align) -> Iterator[tuple[LabelLine, Text, Primitive | None]]:
        """Yield each line with its text and its frame, if it has one."""
        share = ALIGN_SHARE[align]
        for line, drop in zip(self.lines, self._drops, strict=True):
            x = box.left + box.width * share + _FRAME * line.boxed * (1 - 2 * share)
            text = Text(self.layer, line.text, (x, box.top - drop), line.height, align)
            frame = rectangle(self.layer, grown(bounds(text), _FRAME)) if line.boxed else None
            yield line, text, frame


def name_lines(
    name: str,
    height: float,
    width: float = 1.6,
    most: int = 3,
    *,
    boxed: bool = False,
    tag: str = "",
) -> list[LabelLine]:
    """Return a name of any length as lines. The first is the attribute `tag`, if one is given."""
    if font.text_width(name, height) <= width:
        return [LabelLine(font.printable(name), height, boxed, tag)]
    texts = font.wrap(name, width, MIN_TEXT_HEIGHT, most)
    return [
        LabelLine(text) if n else LabelLine(text, tag=tag, value=name)
        for n, text in enumerate(texts)
    ]


def sheet_line(place: Position) -> LabelLine:
    """Return the line that names the plan sheet on which a place is."""
    return LabelLine("SEE SHEET {}", place=place)


def spots_around(box: Box, gap: float = 0.05, *, above_first: bool = True) -> list[Spot]:
    """Return the usual spots for a symbol's label: three above, two beside and three below."""
    middle, level = box.center
    rows = [(box.top + gap, 0.0), (box.bottom - gap, 1.0)][:: 1 if above_first else -1]
    columns: list[tuple[float, Align]] = [
        (middle, "center"),
        (box.left, "left"),
        (box.right, "right"),
    ]
    stacked = [[Spot(x, y, align, hang) for x, align in columns] for y, hang in rows]
    beside = [Spot(box.right + gap, level, "left", 0.5), Spot(box.left - gap, level, "right", 0.5)]
    return [*stacked[0], *beside, *stacked[1]]
