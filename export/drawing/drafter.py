"""Draws on a sheet so that nothing runs through text.

Symbols and heavy lines are drawn first. Labels are then placed among them. Thin lines come last,
and break wherever they would cross text.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice, pairwise

from msgspec.structs import replace

from export.drawing import layers
from export.drawing.coverage import Coverage, column_mask
from export.drawing.geometry import bounds, encloses, grown, meets, shifted, union
from export.drawing.primitives import (
    Align,
    Attribute,
    Insert,
    Layer,
    Point,
    Polyline,
    Primitive,
    Text,
)
from export.drawing.segments import along, nearest_point, visible_pieces
from export.drawing.shape_primitives import outline_points
from export.drawing.sheet import Box, Sheet, SheetReference, SheetRegion
from export.drawing.sheet_labels import Label

_CLEAR_X, _CLEAR_Y = 0.035, 0.016  # kept round each label
_GAP = 0.022  # between text and the end of a line that breaks for it
_STUB = 0.12  # the end of a leader that nothing may hide, or it would seem to be another label's
_PLACES_WEIGHED = 15
# Whether a label keeps off thin lines, and how far up it moves.
_TRIES = ((True, 0.0), (False, 0.0), (False, 0.03), (False, -0.03), (False, 0.06), (False, -0.06))


@cache
def _steps() -> list[Point]:
    """Return the offsets at which to try a label, nearest first and coarser farther out."""
    near = {(i * 0.07, j * 0.05) for i in range(-14, 15) for j in range(-20, 21)}
    far = {(i * 0.25, j * 0.11) for i in range(-28, 29) for j in range(-45, 46)}
    return sorted(near | far, key=lambda step: (math.hypot(step[0] * 1.2, step[1]), step))


class Drafter:
    """Collects a sheet's symbols, lines and labels. `finish` places the labels."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.left_out: list[Label] = []  # those that found no room at all
        self._solid = Coverage()
        self._thin = Coverage()
        self._thin_lines: list[tuple[Layer, Point, Point]] = []
        self._extensions: dict[tuple[Layer, float, float], float] = {}
        self._breakable: list[tuple[Layer, Point, Point]] = []
        self._masks: list[Box] = []
        self._labels: list[Label] = []
        self._kept_clear: list[Box] = []
        self._boxes: dict[str, list[Box]] = {}

    def add(
        self, items: Iterable[Primitive], subject: str = "", *, breakable: bool = False
    ) -> None:
        """Draw items that labels must avoid. A `breakable` line breaks where a mask covers it."""
        for item in items:
            if isinstance(item, Polyline) and not item.closed:
                for start, end in pairwise(item.points):
                    self._solid.mark_line(start, end)
                    if breakable:
                        self._breakable.append((item.layer, start, end))
                if not breakable:
                    self.sheet.items.append(item)
                if subject:
                    self.add_to_region(subject, bounds(item))
                continue
            self.sheet.items.append(item)
            box = bounds(item)
            self._solid.mark(box)
            if isinstance(item, Text | Insert):
                self._kept_clear.append(box)
            if subject:
                self.add_to_region(subject, box)

    def add_outlines(self, items: Iterable[Primitive], subject: str = "") -> None:
        """Draw items as `add` does, but let labels stand inside closed lines and curves."""
        for item in items:
            if isinstance(item, Text | Insert):
                self.add([item], subject)
                continue
            self.sheet.items.append(item)
            for start, end in pairwise(outline_points(item)):
                self._solid.mark_line(start, end)
            if subject:
                self.add_to_region(subject, bounds(item))

    def mask_lines(self, box: Box) -> None:
        """Hide the part of every `breakable` line that lies in this box."""
        self._masks.append(box)

    def is_masked(self, box: Box) -> bool:
        """Return whether the box touches one that was given to `mask_lines`."""
        return any(meets(box, other) for other in self._masks)

    def reserve(self, box: Box) -> None:
        """Keep labels out of a box. Thin lines may still cross it."""
        self._solid.mark(box)

    def keep_clear(self, box: Box) -> None:
        """Keep labels and thin lines out of a box, for text that is filled in later."""
        self._solid.mark(box)
        self._kept_clear.append(box)

    def add_to_region(self, subject: str, box: Box) -> None:
        """Add a box to the region of the sheet that shows the subject."""
        self._boxes.setdefault(subject, []).append(box)

    def symbol_box(self, subject: str) -> Box | None:
        """Return the box around the first thing that was drawn for the subject."""
        return next(iter(self._boxes.get(subject, ())), None)

    def is_free(self, box: Box) -> bool:
        """Return whether no symbol, heavy line or placed label lies in the box."""
        return self._solid.is_free(*box)

    def thin_line(self, layer: Layer, start: Point, end: Point) -> None:
        """Draw a line that breaks for text and symbols. Labels avoid it if they can."""
        self._thin.mark_line(start, end)
        self._thin_lines.append((layer, start, end))

    def extension_line(self, layer: Layer, x: float, from_y: float, to_y: float) -> None:
        """Draw a thin vertical line. Of several from one point, only the longest is drawn."""
        longest = self._extensions.get((layer, x, from_y), from_y)
        self._extensions[layer, x, from_y] = max(longest, to_y, key=lambda y: abs(y - from_y))

    def label(self, label: Label) -> None:
        """Queue a label for `finish` to place. Earlier labels have first choice."""
        if label.lines:
            self._labels.append(label)

    def finish(self) -> None:
        """Place the labels, draw the lines that break for them, and record the regions."""
        for (layer, x, from_y), to_y in self._extensions.items():
            self.thin_line(layer, (x, from_y), (x, to_y))
        needed = [label for label in self._labels if label.anchor is not None]
        needed.sort(key=lambda label: not label.has_priority)
        for label in needed:
            if label.nudge:
                self._place_nearby(label)
        for label in [label for label in needed if not label.nudge and not self._place(label)]:
            self._place_nearby(label)
        for label in self._labels:
            if label.anchor is None:
                self._place(label)
        clear = [grown(box, _GAP) for box in self._kept_clear]
        for lines, boxes in ((self._breakable, self._masks), (self._thin_lines, clear)):
            for layer, start, end in dict.fromkeys(lines):
                pieces = visible_pieces(start, end, boxes)
                self.sheet.items += (Polyline(layer, piece) for piece in pieces)
        self.sheet.regions += (
            SheetRegion(grown(union(boxes), 0.03), subject)
            for subject, boxes in self._boxes.items()
        )

    def _fits(self, label: Label, x: float, y: float, *, strict: bool) -> bool:
        """Return whether the label has room there. With `strict`, it must avoid thin lines too."""
        right, top = x + label.width, y + label.height
        edge = label.within
        if x < edge.left or y < edge.bottom or right > edge.right or top > edge.top:
            return False
        if not self._solid.is_free(x - _CLEAR_X, y - _CLEAR_Y, right + _CLEAR_X, top + _CLEAR_Y):
            return False
        return not strict or self._thin.is_free(x - 0.01, y, right + 0.01, top)

    def _place(self, label: Label) -> bool:
        """Try to place a label at or just above or below one of its spots. Return success."""
        for strict, lift in _TRIES[label.has_priority :]:
            for spot in label.spots:
                x, y = label.corner(spot)
                if self._fits(label, x, y + lift, strict=strict):
                    self._put(label, x, y + lift, spot.align)
                    return True
        return False

    def _place_nearby(self, label: Label) -> None:
        """Place a label in the nearest free space, on a leader. Shorten it if there is none."""
        spot, edge = label.spots[0], label.within
        x, y = label.corner(spot)
        if label.nudge:
            x, y = x + label.nudge[0], y + label.nudge[1]
        x = max(edge.left, min(x, edge.right - label.width))
        y = max(edge.bottom, min(y, edge.top - label.height))
        free = self._free_steps(label, x, y)
        nearest = next(free, None)
        if nearest is None:
            if shortened := label.shortened():
                self._place_nearby(shortened)
            else:
                self.left_out.append(label)
            return
        if not label.nudge:
            moves = chain([nearest], islice(free, 40 * _PLACES_WEIGHED))
            seen = (step for step in moves if self._shows_leader(label, x + step[0], y + step[1]))
            least = math.inf
            for step in islice(seen, _PLACES_WEIGHED):
                if (cost := self._cost(label, x + step[0], y + step[1], least)) < least:
                    nearest, least = step, cost
        box = self._put(label, x + nearest[0], y + nearest[1], spot.align)
        if label.anchor is not None:
            end = nearest_point(grown(box, _GAP), label.anchor)
            if math.dist(end, label.anchor) > (0.2 if label.nudge else 0.06):
                self.thin_line(layers.LEADER, label.anchor, end)
                share = min(1, _STUB / math.dist(end, label.anchor))
                self._solid.mark_line(end, along(end, label.anchor, share))

    def _free_steps(self, label: Label, x: float, y: float) -> Iterator[Point]:
        """Yield each offset that brings the label to free space, nearest first.

        Offsets share their columns and rows, so each of those is looked up once.
        """
        edge, rows, columns = label.within, dict[float, int](), dict[float, int]()
        for dx, dy in _steps():
            left, bottom = x + dx, y + dy
            right, top = left + label.width, bottom + label.height
            if left < edge.left or bottom < edge.bottom or right > edge.right or top > edge.top:
                continue
            if dx not in columns:
                columns[dx] = column_mask(left - _CLEAR_X, right + _CLEAR_X)
            if dy not in rows:
                rows[dy] = self._solid.used_columns(bottom - _CLEAR_Y, top + _CLEAR_Y)
            if not rows[dy] & columns[dx]:
                yield dx, dy

    def _shows_leader(self, label: Label, x: float, y: float) -> bool:
        """Return whether the label's end of its leader would be visible from this place."""
        anchor = label.anchor or (x, y)
        end = nearest_point(grown(Box(x, y, x + label.width, y + label.height), _GAP), anchor)
        length = math.dist(end, anchor)
        if length < _STUB:
            return True
        px, py = along(end, anchor, _STUB * 0.7 / length)
        return self._solid.is_free(
            min(px, end[0]), min(py, end[1]), max(px, end[0]), max(py, end[1])
        )

    def _cost(self, label: Label, x: float, y: float, most: float) -> float:
        """Return a place's cost, from its leader's length and what that crosses, up to `most`."""
        anchor = label.anchor or (x, y)
        end = nearest_point(Box(x, y, x + label.width, y + label.height), anchor)
        length = math.dist(end, anchor)
        crossed = 0
        for n in range(3, int(length / 0.04)):
            if length + 0.15 * crossed >= most:
                return most
            crossed += self._solid.is_marked(*along(anchor, end, n * 0.04 / length))
        return length + 0.15 * crossed + 0.2 * (not self._fits(label, x, y, strict=True))

    def _put(self, label: Label, x: float, y: float, align: Align) -> Box:
        """Draw the label with its lower left corner at a point, and return its box."""
        box = Box(x, y, x + label.width, y + label.height)
        items = self.sheet.items
        for line, text, frame in label.drawn(box, align):
            at = label.symbol
            if line.tag and at is not None and isinstance(symbol := items[at], Insert):
                whole = line.value if line.value != line.text else ""
                attributes = (*symbol.attributes, Attribute(line.tag, text, whole))
                items[at] = replace(symbol, attributes=attributes)
            else:
                if line.place is not None:
                    self.sheet.references.append(SheetReference(len(items), "", line.place))
                items.append(text)
            items += [frame] if frame else []
        self._solid.mark(box)
        self._kept_clear.append(box)
        if label.subject:
            self.add_to_region(label.subject, box)
        return box

    def first_free(self, box: Box, moves: Iterable[Point], within: Box) -> Point | None:
        """Return the first move that puts the box in free space inside `within`, or None."""
        for dx, dy in moves:
            there = shifted(box, dx, dy)
            if encloses(within, there) and self.is_free(grown(there, 0.012)):
                return dx, dy
        return None
