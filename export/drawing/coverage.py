"""Which parts of a sheet are drawn on already."""

import math
from functools import reduce
from operator import or_

from export.drawing.primitives import Point
from export.drawing.sheet import PAPER, Box

_CELLS_PER_INCH = 80
_ROWS_PER_INCH = 50
_ROWS = int(PAPER.height * _ROWS_PER_INCH) + 1


class Coverage:
    """A bitmap of the used parts of a sheet.

    Each row is one integer, so testing a label's place takes a few ANDs.
    """

    def __init__(self) -> None:
        self._rows = [0] * _ROWS

    def mark(self, box: Box) -> None:
        """Mark a box as used."""
        self._mark(*box)

    def _mark(self, left: float, bottom: float, right: float, top: float) -> None:
        rows, mask = self._rows, column_mask(left, right)
        for row in _rows_of(bottom, top):
            rows[row] |= mask

    def mark_line(self, start: Point, end: Point) -> None:
        """Mark the cells along a straight line as used."""
        (x1, y1), (x2, y2) = (start, end) if start[1] <= end[1] else (end, start)
        if x1 == x2 or y2 - y1 < 1 / _ROWS_PER_INCH:
            left, right = (x1, x2) if x1 < x2 else (x2, x1)
            self._mark(left, y1, right, y2)
            return
        slope = (x2 - x1) / (y2 - y1)
        for row in _rows_of(y1, y2):
            low, high = row / _ROWS_PER_INCH, (row + 1) / _ROWS_PER_INCH
            enter = x1 + slope * (low - y1) if low > y1 else x1
            leave = x1 + slope * (high - y1) if high < y2 else x2
            self._rows[row] |= column_mask(enter, leave) if slope > 0 else column_mask(leave, enter)

    def is_free(self, left: float, bottom: float, right: float, top: float) -> bool:
        """Return whether nothing is drawn in this rectangle."""
        mask = column_mask(left, right)
        first = int(bottom * _ROWS_PER_INCH)
        for row in self._rows[max(first, 0) : max(int(top * _ROWS_PER_INCH) + 1, 0)]:
            if row & mask:
                return False
        return True

    def is_marked(self, x: float, y: float) -> bool:
        """Whether something is drawn at one point."""
        row = int(y * _ROWS_PER_INCH)
        return 0 <= row < _ROWS and x >= 0 and bool(self._rows[row] >> int(x * _CELLS_PER_INCH) & 1)

    def used_columns(self, bottom: float, top: float) -> int:
        """Return the bits of every column that has something drawn between two heights."""
        first, last = int(bottom * _ROWS_PER_INCH), int(top * _ROWS_PER_INCH)
        return reduce(or_, self._rows[max(first, 0) : max(last + 1, 0)], 0)


def _rows_of(bottom: float, top: float) -> range:
    first = int(bottom * _ROWS_PER_INCH) if bottom > 0 else 0
    return range(first, math.floor(top * _ROWS_PER_INCH) + 1 if top < PAPER.top else _ROWS)


def column_mask(left: float, right: float) -> int:
    """Return the bits of the columns from one x to another."""
    first = int(left * _CELLS_PER_INCH) if left > 0 else 0
    last = int((right if right < PAPER.right else PAPER.right) * _CELLS_PER_INCH)
    return (2 << last) - (1 << first) if last >= first else 0
