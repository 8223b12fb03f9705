"""Warns of gaps, overlaps and likely typos in a table's rows, which are still imported as typed."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise
from typing import Any

from model.design import Curve, Grade, Milepost, SpeedLimit, Stationing, Territory
from model.grouping import grouped
from model.importers.cells.columns import PositionColumn
from model.importers.cells.context import Context
from model.importers.recognition.forms import SIGN_OF_GRADES
from model.importers.text_rows import TextRow
from model.record import Record
from model.units import FEET_PER_MILE, Position, line_of, to_feet

_FROM = PositionColumn("from_mp")
_STEEPEST_USUAL_PCT = 10
_FLATTEST_USUAL_PCT = 0.05  # for the steepest grade of a whole table
_FASTEST_USUAL_MPH = 220


@dataclass(slots=True)
class _RowRange:
    row: TextRow
    first: Position  # from_mp and to_mp, in the order typed
    last: Position

    @property
    def low(self) -> Position:
        return min(self.first, self.last)

    @property
    def high(self) -> Position:
        return max(self.first, self.last)


def continuity_warnings(
    read: list[tuple[TextRow, Record]], context: Context
) -> list[tuple[TextRow, str]]:
    """Return the warnings about a table's rows, in the order of the rows."""
    if not read or not isinstance(read[0][1], Milepost | Grade | Curve | SpeedLimit | Territory):
        return []
    found = [(row, warning) for row, item in read if (warning := _unusual_value_warning(item))]
    found += _fractional_grade_warnings(
        [(row, item) for row, item in read if isinstance(item, Grade)]
    )
    for number, own in grouped(read, lambda pair: _line_of(pair[1])).items():
        context.line = number
        found += _milepost_warnings(
            [(row, item) for row, item in own if isinstance(item, Milepost)]
        )
        found += _range_warnings(own, context)
    return sorted(found, key=lambda warning: warning[0].number)


def _line_of(item: Any) -> int:
    return line_of(item.position if isinstance(item, Milepost) else item.start)


def _range_warnings(
    read: list[tuple[TextRow, Record]], context: Context
) -> list[tuple[TextRow, str]]:
    """Return the typos, overlaps and gaps among the rows of one line."""
    found: list[tuple[TextRow, str]] = []
    stationing = context.stationing
    groups: dict[object, list[_RowRange]] = {}
    for row, item in read:
        if isinstance(item, Grade | Curve | SpeedLimit | Territory):
            first = _FROM.parse(_FROM.checked(row.cells["from_mp"]), context)
            stretch = _RowRange(row, first, item.start if first == item.end else item.end)
            scope = (item.track, item.direction) if isinstance(item, SpeedLimit) else None
            groups.setdefault(scope, []).append(stretch)
    for stretches in groups.values():
        found += _typos(stretches)
        found += _overlaps(stretches, stationing)
    everything = [stretch for stretches in groups.values() for stretch in stretches]
    items = [item for _, item in read]
    # A table of curves is meant to be continuous only if it lists the tangents too.
    if any(isinstance(i, Grade | SpeedLimit) or getattr(i, "degree", 1) == 0 for i in items):
        found += _gaps(everything, stationing)
    backward = next((each for each in everything if each.first > each.last), None)
    if backward is not None and isinstance(items[0], Grade):
        found.append((backward.row, SIGN_OF_GRADES))
    return found


def _unusual_value_warning(item: Record) -> str:
    if isinstance(item, Grade) and abs(item.grade_pct) > _STEEPEST_USUAL_PCT:
        return f"a grade of {item.grade_pct:g}% is steeper than trains climb. Check it for a typo."
    if isinstance(item, SpeedLimit) and (item.passenger_mph or 0) > _FASTEST_USUAL_MPH:
        return f"{item.passenger_mph:g} mph is faster than trains run. Check it for a typo."
    if isinstance(item, SpeedLimit) and 0 < (item.passenger_mph or 0) < (item.freight_mph or 0):
        return "the freight speed is above the passenger speed. Check them for a typo."
    return ""


def _fractional_grade_warnings(
    grades: list[tuple[TextRow, Grade]],
) -> Iterator[tuple[TextRow, str]]:
    """Yield a warning if the grades seem to be fractions, such as 0.005 for 0.5%."""
    sloped = [(row, grade.grade_pct) for row, grade in grades if grade.grade_pct]
    if sloped and all(
        abs(pct) < _FLATTEST_USUAL_PCT and row.cells["grade_pct"][-1].isdigit()
        for row, pct in sloped
    ):
        row, pct = sloped[0]
        yield (
            row,
            (
                f"no grade reaches {_FLATTEST_USUAL_PCT}%. If {pct:g} means {100 * pct:g}%, "
                "multiply the column by 100."
            ),
        )


def _milepost_warnings(posts: list[tuple[TextRow, Milepost]]) -> Iterator[tuple[TextRow, str]]:
    """Yield warnings about equations that may be reversed, and very long or short miles."""
    for (_, back), (row, ahead) in pairwise(posts):
        if back.position == ahead.position and posts[0][1].position > posts[-1][1].position:
            yield (
                row,
                (
                    f"the rows run from high to low, but MP {back.mp:g} is still read as the "
                    "equation's back milepost. If it is the one ahead, swap the two rows."
                ),
            )
    for (_, back), (row, ahead) in pairwise(sorted(posts, key=lambda post: post[1].position)):
        if back.position < ahead.position and back.mp < ahead.mp:
            mile_ft = to_feet(ahead.position - back.position) / (ahead.mp - back.mp)
            if not FEET_PER_MILE / 2 <= mile_ft <= FEET_PER_MILE * 2:
                yield row, f"it makes a mile {mile_ft:,.0f} ft long. Check it for a typo."


def _typos(stretches: list[_RowRange]) -> list[tuple[TextRow, str]]:
    """Return a warning for each end that is out of order and one typo from its neighbor's.

    The stretch is corrected here, so that the typo is not reported again as an overlap.
    """
    pairs = list(pairwise(stretches))
    if sum(a.first == b.last for a, b in pairs) > sum(a.last == b.first for a, b in pairs):
        pairs = list(pairwise(reversed(stretches)))
    sign = 1 if 2 * sum(each.first < each.last for each in stretches) >= len(stretches) else -1
    found = []
    for a, b in pairs:
        if a.last == b.first:
            continue
        ends, begins = a.row.cells["to_mp"], b.row.cells["from_mp"]
        ends_fits, begins_fits = (
            sign * a.first < sign * place < sign * b.last for place in (a.last, b.first)
        )
        if ends_fits == begins_fits or not _one_typo_apart(ends, begins):
            continue
        if ends_fits:
            b.first = a.last
            typo = f"from_mp {begins} is likely a typo for {ends}, where row {a.row.number} ends."
        else:
            a.last = b.first
            typo = f"to_mp {ends} is likely a typo for {begins}, where row {b.row.number} begins."
        found.append(((b if ends_fits else a).row, f"{typo} It goes in as typed: correct it."))
    return found


def _one_typo_apart(one: str, other: str) -> bool:
    """Return whether the texts differ by one character, or by two that are swapped."""
    same = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return min(len(one), len(other)) > 2 and max(len(one), len(other)) - same <= 1


def _with_farthest_before(stretches: list[_RowRange]) -> Iterator[tuple[_RowRange, _RowRange]]:
    """Yield (the earlier range that reaches farthest, range) for each, from low to high."""
    ordered = sorted(stretches, key=lambda each: each.low)
    farthest = ordered[0]
    for stretch in ordered[1:]:
        yield farthest, stretch
        farthest = max(farthest, stretch, key=lambda each: each.high)


def _overlaps(stretches: list[_RowRange], stationing: Stationing) -> Iterator[tuple[TextRow, str]]:
    """Yield a warning for each row that overlaps an earlier one."""
    for before, stretch in _with_farthest_before(stretches):
        if stretch.low < before.high:
            shared = _span_text(stretch.low, min(before.high, stretch.high), stationing)
            is_speed = {"passenger_mph", "freight_mph"} & stretch.row.cells.keys()
            remedy = "The lower speed holds there." if is_speed else "Correct one of them."
            yield stretch.row, f"it overlaps row {before.row.number} {shared}. {remedy}"


def _gaps(stretches: list[_RowRange], stationing: Stationing) -> Iterator[tuple[TextRow, str]]:
    """Yield a warning for each row that a gap comes before."""
    for before, stretch in _with_farthest_before(stretches):
        if stretch.low > before.high:
            gap = _span_text(before.high, stretch.low, stationing)
            yield stretch.row, f"there is a gap after row {before.row.number}, {gap}. Fill it."


def _span_text(start: Position, end: Position, stationing: Stationing) -> str:
    low, high = round(stationing.mp_at(start), 4), round(stationing.mp_at(end, back=True), 4)
    return f"from MP {low:.10g} to MP {high:.10g} ({to_feet(end - start):,.0f} ft)"
