"""Compares the rows of the braking, locking and crossing tables with an earlier design's."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from export.drawing.sheet import PrintedRow
from export.sheets.braking.braking_sheets import printed_braking_rows
from export.sheets.crossing_sheets import printed_crossing_rows
from export.sheets.locking_sheets import printed_locking_rows
from model.analysis.analysis import Analysis
from model.design import Id
from model.grouping import grouped
from model.review.changes import Change, ChangeKind
from model.review.compare import Comparison

_PRINTED_ROWS: dict[str, Callable[[Analysis], Iterable[PrintedRow]]] = {
    "braking": printed_braking_rows,
    "locking": printed_locking_rows,
    "crossings": printed_crossing_rows,
}


@dataclass(frozen=True, slots=True)
class TableChanges:
    """How one table differs from the earlier design's."""

    listed: list[Change]
    changed: set[PrintedRow]  # new ones too
    # The rows under which, and over which, others were taken out.
    gap_under: set[PrintedRow]
    gap_over: set[PrintedRow]


def table_changes(comparison: Comparison, kinds: Iterable[str]) -> dict[str, TableChanges]:
    """Return the changes in each table, by kind of sheet.

    The whole railroad is compared, so a row that only leaves the set's limits is not removed.
    """
    return {
        kind: _changes(list(read(comparison.old)), list(read(comparison.new)), comparison)
        for kind in kinds
        if (read := _PRINTED_ROWS.get(kind))
    }


def _changes(
    olds: list[PrintedRow], news: list[PrintedRow], comparison: Comparison
) -> TableChanges:
    """Return how the new rows of one table differ from the old."""
    pairs = list(_pairs(olds, news, comparison.matching.new_id))
    differing = [(old, new) for old, new in pairs if not (old and new and _same(old, new))]
    listed = [_change(old, new) for old, new in differing]
    found = TableChanges(
        sorted(listed, key=lambda change: (change.position, change.label)),
        {new for _, new in differing if new},
        set(),
        set(),
    )
    now = {old: new for old, new in pairs if old and new}
    overs, unders = _last_kept(olds, now), _last_kept(olds[::-1], now)[::-1]
    for old, over, under in zip(olds, overs, unders, strict=True):
        if old in now:
            continue
        # The nearer along the line, which keeps the mark in the table that lost the row.
        if over and not (under and _apart(old, under) < _apart(old, over)):
            found.gap_under.add(now[over])
        elif under:
            found.gap_over.add(now[under])
    return found


def _pairs(
    olds: list[PrintedRow], news: list[PrintedRow], new_id: Callable[[Id], Id]
) -> Iterator[tuple[PrintedRow | None, PrintedRow | None]]:
    """Yield each old row with its new one, and None for either that is missing.

    Where rows share a name, those with equal values are paired first.
    """
    was = grouped(olds, lambda row: (new_id(row.subject), row.name))
    now = grouped(news, lambda row: (row.subject, row.name))
    for key in now | was:
        left, others = list(was.get(key, ())), []
        for new in now.get(key, ()):
            if old := next((old for old in left if _same(old, new)), None):
                left.remove(old)
                yield old, new
            else:
                others.append(new)
        yield from zip_longest(left, others)


def _same(old: PrintedRow, new: PrintedRow) -> bool:
    return old.values == new.values


def _apart(one: PrintedRow, other: PrintedRow) -> tuple[bool, int]:
    """Return a key that sorts rows by nearness, with those of the same object first."""
    return one.subject != other.subject, abs(one.position - other.position)


def _last_kept(
    rows: Sequence[PrintedRow], kept: dict[PrintedRow, PrintedRow]
) -> list[PrintedRow | None]:
    """Return, for each row, the last row up to it that the new table still has."""
    found, last = [], None
    for row in rows:
        last = row if row in kept else last
        found.append(last)
    return found


def _change(old: PrintedRow | None, new: PrintedRow | None) -> Change:
    """Return the entry for the list of changes that describes one pair of rows."""
    row = new or old
    assert row is not None
    kind: ChangeKind = "changed" if old and new else "new" if new else "removed"
    if old and new:
        said = [
            f"{heading} {was or 'none'}, now {now or 'none'}"
            for (heading, was), (_, now) in zip(old.values, new.values, strict=True)
            if was != now
        ]
    else:
        said = [f"{heading} {value}" for heading, value in row.values if heading in row.summary]
    detail = ": ".join(filter(None, (row.name, "; ".join(said))))
    return Change(part="table", kind=kind, label=row.label, detail=detail, position=row.position)
