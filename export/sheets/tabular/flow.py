"""Flows tables down the columns of a sheet, and on over further sheets."""

from collections import Counter
from collections.abc import Collection, Sequence

from export.drawing.sheet import CONTENT, Box, Sheet
from export.sheets.tabular.measuring import MeasuredRow, natural_widths
from export.sheets.tabular.parts import RuledTable
from export.sheets.tabular.ruling import MeasuredTable, table_height

_GAP = 0.25
_NARROWEST = 3.0
_EVEN_WITHIN = 0.8  # the columns of a table that has one sheet to itself
_SHORT_SHARE = 0.4  # a table under this share of the sheet's height is never split
_WHOLE_SHARE = 1.0  # nor, in columns, is one under this share carried over to the next sheet


def table_sheets(
    tables: Sequence[RuledTable],
    *,
    kind: str,
    title: str,
    key: str = "",
    notes: Sequence[str] = (),
    area: Box = CONTENT,
    issued_keys: Collection[str] = (),
) -> list[Sheet]:
    """Return sheets that hold the tables, in as many columns as the widest allows.

    Headings repeat where a table is split. A sheet's key names its first row. A row that began one
    of the `issued_keys` begins a sheet again, so that rows added or removed do not shift those of
    every later sheet.
    """
    if not tables:
        return []
    sized = [(table, natural_widths(table)) for table in tables]
    widest = max(_NARROWEST, *(sum(widths) for _, widths in sized))
    count = max(1, int((area.width + _GAP) / (widest + _GAP)))
    pattern = Sheet(kind=kind, key=key or kind, title=title, notes=list(notes))
    flow = _Flow(pattern, area, count, sized, issued_keys)
    if len(tables) == len(flow.sheets) == 1 and flow.columns > 1:
        even = table_height(tables[0], flow.width) / flow.columns + _EVEN_WITHIN
        shorter = area._replace(bottom=max(area.bottom, area.top - even))
        if len(evened := _Flow(pattern, shorter, count, sized).sheets) == 1:
            return evened
    return flow.sheets


class _Flow:
    """Lays out tables in `count` columns a sheet, and holds the resulting `sheets`."""

    def __init__(
        self,
        pattern: Sheet,
        area: Box,
        count: int,
        tables: Sequence[tuple[RuledTable, list[float]]],  # with their natural widths
        issued_keys: Collection[str] = (),
    ) -> None:
        self._pattern = pattern
        self._area = area
        self._count = count
        self.width = (area.width - _GAP * (count - 1)) / count
        self.sheets: list[Sheet] = []
        self._issued_keys = issued_keys
        self._row_key = ""
        self._rows_with_key: Counter[str] = Counter()
        self._column = 0  # counted through all the sheets
        self._top = area.top
        for table, natural in tables:
            self._add(MeasuredTable(table, self.width, natural))

    @property
    def columns(self) -> int:
        return self._column + 1

    def _add(self, table: MeasuredTable) -> None:
        height = self._area.height
        table.spill_caption(height / 4)
        table.spill_footnotes(height / 4)
        rows = [piece for row in table.rows for piece in row.pieces(height / 4)]
        keys = [self._key_from(row) for row in rows]
        starts = [n for n, key in enumerate(keys) if key in self._issued_keys and _may_cut(rows, n)]
        if 0 in starts:
            self._next_sheet()
        is_last_column = self.columns % self._count == 0
        share = _WHOLE_SHARE if is_last_column and self._count > 1 else _SHORT_SHARE
        if self._room < table.height <= height * share:
            self._next_column()
        first = 0
        while True:
            room = self._room - table.head_height(continued=first > 0)
            end = _fitting(rows, first, room, table.foot_height)
            if self._top < self._area.top and (room < 0 or end < min(first + 2, len(rows))):
                self._next_column()
                continue
            end = max(end, min(first + 1, len(rows)))
            end = min([end, *(n for n in starts if n > first)])
            if self._column >= len(self.sheets) * self._count:
                self._start_sheet(keys[first] if keys and self.sheets else "")
            self._draw(table, rows[first:end], continued=first > 0, last=end == len(rows))
            if end == len(rows):
                return
            first = end
            self._next_column()
            if first in starts:
                self._next_sheet()

    def _key_from(self, row: MeasuredRow) -> str:
        """Return the key of a sheet that would start at this row. Call it for each row in turn."""
        self._row_key = key = row.row.key or self._row_key
        earlier = self._rows_with_key[key]
        self._rows_with_key[key] += 1
        return key and f"{self._pattern.key}/{key}" + f"+{earlier}" * (earlier > 0)

    @property
    def _room(self) -> float:
        return self._top - self._area.bottom

    def _next_column(self) -> None:
        self._column += 1
        self._top = self._area.top

    def _next_sheet(self) -> None:
        """Move to the top of a new sheet, unless this one is still empty."""
        self._column = len(self.sheets) * self._count
        self._top = self._area.top

    def _draw(
        self, table: MeasuredTable, rows: list[MeasuredRow], *, continued: bool, last: bool
    ) -> None:
        column = self._column % self._count
        left = self._area.left + column * (self.width + _GAP)
        bottom = table.draw(self.sheets[-1], rows, left, self._top, continued=continued, last=last)
        self._top = bottom - _GAP

    def _start_sheet(self, key: str) -> None:
        pattern = self._pattern
        key = key or f"{pattern.key}-{len(self.sheets) + 1}"
        self.sheets.append(
            Sheet(kind=pattern.kind, key=key, title=pattern.title, notes=list(pattern.notes))
        )


def _fitting(rows: list[MeasuredRow], first: int, room: float, foot_height: float) -> int:
    """Return the index after the last row that fits, keeping joined rows together."""
    end = first
    while end < len(rows):
        room -= rows[end].height
        if room < (foot_height if end == len(rows) - 1 else 0):
            break
        end += 1
    for cut in range(end, max(first, end - 8), -1):
        if cut == len(rows) or _may_cut(rows, cut):
            return cut
    return end


def _may_cut(rows: list[MeasuredRow], before: int) -> bool:
    """Return whether a table may be split just before this row."""
    return not (rows[before].row.joined or (before > 0 and rows[before - 1].row.heading))
