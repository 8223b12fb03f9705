"""Checks the user's choices of limits and scale, and makes the scope of a set from them."""

from collections.abc import Sequence
from itertools import chain, groupby, takewhile

from export.sheets.frame.framing import content_area
from export.sheets.scope import Scope
from model.design import Design
from model.design.review import Issue
from model.design.sheet_set import SheetSet
from model.design.spans import spans_of
from model.design.titles import span_text
from model.errors import InputError
from model.review.issues import has_plan_choices
from model.units import Position, from_feet, line_of

FEET_PER_INCH = (10, 10_000)
_MOST_PLAN_SHEETS = 2_000
# An earlier break is dropped if any apparatus now stands this near it.
_BREAK_CLEARANCE = from_feet(100)


class NothingToDraw(InputError):
    """The choices leave no track or no sheet in the set."""


def scope_of(design: Design, choices: SheetSet, issues: Sequence[Issue] = ()) -> Scope:
    """Return the scope for these choices, or raise InputError. Plans break as last issued."""
    scope = Scope(
        line=choices.line,
        braking=choices.braking,
        start=choices.start,
        end=choices.end,
        feet_per_inch=choices.feet_per_inch,
        breaks=tuple(sorted({*choices.breaks, *_issued_breaks(design, choices, issues)})),
        issued_keys=_issued_keys(choices, issues),
        area=content_area(choices.border),
    )
    _check(design, scope)
    return scope


def _check(design: Design, scope: Scope) -> None:
    """Raise InputError if the scope's line, limits or scale cannot be drawn."""
    lines = {line_of(at) for at in (scope.start, scope.end) if at is not None}
    lines |= set() if scope.line is None else {scope.line}
    if not lines <= design.lines_by_number.keys():
        raise InputError("The set is kept to a line that the design no longer has. Choose another.")
    if len(lines) > 1:
        raise InputError("The limits are not on the line that is chosen. Give both on that line.")
    line = scope.only_line or 0
    start, end = scope.limits(design)
    if lines and design.tracks and len({*design.extents[line]}) == 1:
        raise NothingToDraw(f"{design.line_title(line)} has no track. Choose another line.")
    if start == end and (scope.start, scope.end) != (None, None) and design.tracks:
        mp = design.stationing.mp_text
        limits = (("from", scope.start), ("to", scope.end))
        given = " ".join(f"{word} {mp(at)}" for word, at in limits if at is not None)
        within = span_text(design, design.extents[line])
        raise NothingToDraw(f"There is no track {given}. Give limits within {within}.")
    if scope.feet_per_inch is None:
        return
    low, high = FEET_PER_INCH
    if not low <= scope.feet_per_inch <= high:
        raise InputError(
            f"A scale of {scope.feet_per_inch:g} ft to the inch cannot be drawn. "
            f"Give one from {low} to {high:,}."
        )
    length = sum(end - start for start, end in scope.spans(design).values())
    count = length / from_feet(scope.feet_per_inch * scope.area.width)
    if count > _MOST_PLAN_SHEETS:
        raise InputError(
            f"At {scope.feet_per_inch:g} ft to the inch the plans would take {count:,.0f} sheets. "
            "Give more feet to the inch, or closer limits."
        )


def _issued_keys(choices: SheetSet, issues: Sequence[Issue]) -> frozenset[str]:
    """Return the keys of each kind's sheets as last issued with this border and scale."""
    keys: dict[str, list[str]] = {}
    for issue in takewhile(lambda issue: has_plan_choices(issue, choices), reversed(issues)):
        for kind, sheets in groupby(issue.sheets, lambda sheet: sheet.kind):
            keys.setdefault(kind, [sheet.key for sheet in sheets])
    return frozenset(chain(*keys.values()))


def _issued_breaks(design: Design, choices: SheetSet, issues: Sequence[Issue]) -> list[Position]:
    """Return where the issued plans broke, except where apparatus now stands near.

    Without these, one moved signal could shift every sheet beyond it.
    """
    for issue in reversed(issues):
        spans = [sheet.span for sheet in issue.sheets if sheet.kind == "plan" and sheet.span]
        if not spans:
            continue
        if not has_plan_choices(issue, choices):
            return []
        breaks = {span[0] for span in spans} & {span[1] for span in spans}
        busy = [span for cp in design.control_points for span in design.limits_by_line(cp).values()]
        for item in (*design.apparatus(), *design.houses):
            busy += spans_of(design, item)
        return [
            at
            for at in breaks
            if not any(
                min(span) - _BREAK_CLEARANCE < at < max(span) + _BREAK_CLEARANCE for span in busy
            )
        ]
    return []
