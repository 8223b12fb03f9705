"""Finds each label a place where it covers nothing. One that has no such place is left out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from model.design import Id, LabelNudge
from widgets.canvas.figure import PX_PER_INCH, Anchor, Figure, FigureLabel, Rect, XRange, symbol_box
from widgets.canvas.text import LINE_PX, text_width

_COLUMN_PX = 64
_STEP_PX = 10  # a diagonal counts as a staircase of boxes this high


class PlacedLabel(NamedTuple):
    id: Id
    box: Rect
    lines: tuple[str, ...]
    color: str
    share: float  # of each line's spare width that lies to its left
    leader_to: tuple[float, float] | None = None

    @property
    def x_range(self) -> XRange:
        """The leftmost and the rightmost pixel of the label and its leader."""
        left, _, right, _ = self.box
        x = left if self.leader_to is None else self.leader_to[0]
        return min(left, x), max(right, x)


class _OccupiedBoxes:
    """The boxes that labels must avoid, indexed by columns of the screen."""

    def __init__(self, width: int) -> None:
        self._last = width // _COLUMN_PX
        self._columns: defaultdict[int, list[Rect]] = defaultdict(list)

    def _touched(self, box: Rect) -> range:
        first, last = int(box[0] // _COLUMN_PX), int(box[2] // _COLUMN_PX)
        return range(first if first > 0 else 0, (last if last < self._last else self._last) + 1)

    def add(self, box: Rect) -> None:
        for column in self._touched(box):
            self._columns[column].append(box)

    def add_label(self, label: PlacedLabel) -> None:
        left, top, right, bottom = label.box
        self.add((left - 5, top, right + 5, bottom))

    def is_free(self, box: Rect) -> bool:
        left, top, right, bottom = box
        for column in self._touched(box):
            for other in self._columns[column]:
                if top < other[3] and other[1] < bottom and left < other[2] and other[0] < right:
                    return False
        return True


def place_labels(
    figures: list[Figure],
    nudges: Mapping[Id, LabelNudge],
    first: frozenset[Id],
    width: int,
    *,
    keep_off: Iterable[Figure],
    beside: Iterable[PlacedLabel] = (),
) -> list[PlacedLabel]:
    """Return a place for each figure's label that covers nothing of `keep_off` or `beside`.

    Nudged labels go where they were put, and those of the objects in `first` choose before the
    rest.
    """
    taken = _OccupiedBoxes(width)
    for figure in keep_off:
        for box in _obstacles(figure):
            taken.add(box)
    for other in beside:
        taken.add_label(other)
    wanted = [(figure.id, figure.label) for figure in figures if figure.label is not None]
    wanted.sort(key=lambda pair: (pair[0] not in nudges, pair[0] not in first, pair[1].rank))
    placed = []
    for item_id, label in wanted:
        nudge = nudges.get(item_id)
        found = _nudged(item_id, label, nudge) if nudge else _free_place(item_id, label, taken)
        if found is not None:
            taken.add_label(found)
            placed.append(found)
    return placed


def label_box(lines: tuple[str, ...], anchor: Anchor) -> Rect:
    """Return the pixels that a label with these lines covers at an anchor."""
    x, y, left_share, top_share = anchor
    width, height = max(map(text_width, lines)), LINE_PX * len(lines)
    left, top = x - width * left_share, y - height * top_share
    return left, top, left + width, top + height


def _free_place(item_id: Id, label: FigureLabel, taken: _OccupiedBoxes) -> PlacedLabel | None:
    for lines in (label.lines, label.lines[:1])[: len(label.lines)]:
        for anchor in label.anchors:
            box = label_box(lines, anchor)
            if taken.is_free(box):
                return PlacedLabel(item_id, box, lines, label.color, anchor[2])
    return None


def _nudged(item_id: Id, label: FigureLabel, nudge: LabelNudge) -> PlacedLabel:
    """Return a label where the user put it, with a leader if that is far from its object."""
    x, y, left_share, top_share = label.anchors[0]
    dx, dy = nudge.dx_in * PX_PER_INCH, -nudge.dy_in * PX_PER_INCH
    box = label_box(label.lines, (x + dx, y + dy, left_share, top_share))
    is_far = abs(dx) > (box[2] - box[0]) / 2 + 12 or abs(dy) > 20
    return PlacedLabel(
        item_id, box, label.lines, label.color, left_share, (x, y) if is_far else None
    )


def _obstacles(figure: Figure) -> Iterator[Rect]:
    """Yield the boxes of a figure that no label may cover."""
    if figure.box is not None:
        yield figure.box
    for symbol in figure.symbols[figure.box is not None :]:
        yield symbol_box(*symbol)
    for fill, box in figure.areas:
        if not fill.hatched:
            yield box
    if not figure.lines_block_labels:
        return
    beams = [guide for guide in figure.guides if guide[0].width > 1] if figure.guides else []
    for _, x1, y1, x2, y2 in (*figure.strokes, *beams):
        steps = 1 if abs(x2 - x1) < _STEP_PX else min(int(abs(y2 - y1) // _STEP_PX) + 1, 30)
        dx, dy = (x2 - x1) / steps, (y2 - y1) / steps
        for step in range(steps):
            x, y = x1 + step * dx + min(dx, 0), y1 + step * dy + min(dy, 0)
            yield x - 1, y - 2, x + abs(dx) + 1, y + abs(dy) + 2
