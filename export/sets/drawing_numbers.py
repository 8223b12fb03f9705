"""Drawing numbers. Once issued, a number stays with its sheet and goes to no other."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, product
from string import ascii_uppercase

from export.drawing.font import text_width
from export.drawing.sheet import Sheet
from export.drawing.sheet_labels import LONGEST_NUMBER
from export.sets.sheet_kinds import SheetKind
from model.design.review import Issue, IssuedSheet
from model.design.sheet_set import SheetSet
from model.errors import InputError
from model.units import Position

_Span = tuple[Position, Position] | None
_WIDEST = text_width(LONGEST_NUMBER)


def numbers_for(
    kind: SheetKind, sheets: Sequence[Sheet], choices: SheetSet, issues: Sequence[Issue]
) -> dict[str, str]:
    """Return the drawing number of each sheet of one kind, by key.

    Issued sheets keep their numbers, so a sheet that is added after SL-012 is SL-012A.
    """
    prefix = choices.number_prefix
    issued = [
        [
            (sheet, prefix + sheet.number.removeprefix(issue.number_prefix))
            for sheet in issue.sheets
            if sheet.kind == kind.name
        ]
        for issue in issues
    ]
    own = _own_numbers(sheets, choices.numbers, issued)
    series = f"{prefix}{kind.series}-"
    # A number that the user gave lasts only while the user keeps it.
    issued = [[each for each in issue if each[1].startswith(series)] for issue in issued]
    kept = _kept_numbers(sheets, issued)
    taken = {number for issue in issued for _, number in issue}
    current = {number for _, number in _latest(issued)}
    last_kept = max((n for n, sheet in enumerate(sheets) if sheet.key in kept), default=-1)
    numbers, before = {}, f"{series}000"
    for n, sheet in enumerate(sheets):
        between = n < last_kept or (last_kept >= 0 and next(_following(series, before)) in current)
        free = _inserted_after(before) if between else _following(series, before)
        before = kept.get(sheet.key) or next(each for each in free if each not in taken)
        taken.add(before)
        numbers[sheet.key] = own.get(sheet.key, before)
    return numbers


def _own_numbers(
    sheets: Sequence[Sheet], chosen: Mapping[str, str], issued: list[list[tuple[IssuedSheet, str]]]
) -> dict[str, str]:
    """Return the numbers that the user gave, by key.

    Once issued, such a number passes to a new sheet that shows the same stretch.
    """
    keys = {sheet.key for sheet in sheets}
    own = {key: number for key, number in chosen.items() if key in keys}
    for issue in reversed(issued):
        were_there = {old.key for old, _ in issue}
        for old, _ in issue:
            if old.key in chosen and chosen[old.key] not in own.values():
                new = (
                    each for each in sheets if each.key not in were_there and each.key not in own
                )
                if heir := next((s for s in new if _same_stretch(old.span, s.limits)), None):
                    own[heir.key] = chosen[old.key]
    return own


def chosen_sheets(choices: SheetSet) -> dict[str, str]:
    """Return a name for each sheet that the user numbered or omitted, by its key."""
    return {key: key for key in choices.omitted} | choices.numbers


def lost_choices(choices: SheetSet, numbers: Mapping[str, str]) -> list[str]:
    """Return the sheets that the user numbered or omitted, but that the set no longer has.

    Sheets of a kind that the set leaves out altogether do not count.
    """
    kinds = {key.partition("-")[0] for key in numbers}
    return [
        name
        for key, name in chosen_sheets(choices).items()
        if key.partition("-")[0] in kinds and key not in numbers and name not in numbers.values()
    ]


def check_numbers(numbers: Mapping[str, str]) -> None:
    """Raise InputError if a drawing number cannot be printed, or is used twice.

    Numbers become file names, so two that differ only in case are the same.
    """
    seen: set[str] = set()
    for number in numbers.values():
        if not number.strip() or not number.isprintable() or text_width(number) > _WIDEST:
            raise InputError(
                f"{number!r} cannot be a drawing number. "
                "Give one line of up to about 16 characters, with its prefix."
            )
        if number.casefold() in seen:
            raise InputError(f"Two sheets have the drawing number {number}. Renumber one of them.")
        seen.add(number.casefold())


def _latest(issued: list[list[tuple[IssuedSheet, str]]]) -> list[tuple[IssuedSheet, str]]:
    """Return the sheets of the last issue that had any of this kind."""
    return next((issue for issue in reversed(issued) if issue), [])


def _kept_numbers(
    sheets: Sequence[Sheet], issued: list[list[tuple[IssuedSheet, str]]]
) -> dict[str, str]:
    """Return the issued number that each sheet keeps, by key.

    A new sheet takes the number of one that is gone, if the two show much the same stretch.
    """
    limits = {sheet.key: sheet.limits for sheet in sheets}
    kept: dict[str, str] = {}
    used: set[str] = set()
    for issue in reversed(issued):
        for old, number in issue:
            there = old.key in limits and not _far_apart(old.span, limits[old.key])
            if there and old.key not in kept and number not in used:
                kept[old.key] = number
                used.add(number)
    gone = [(old, number) for old, number in _latest(issued) if number not in used]
    for sheet in sheets:
        heirs = [each for each in gone if _same_stretch(each[0].span, sheet.limits)]
        if sheet.key not in kept and heirs:
            gone.remove(heirs[0])
            kept[sheet.key] = heirs[0][1]
    return kept


def _far_apart(one: _Span, other: _Span) -> bool:
    """Return whether two sheets' limits are disjoint, as when an import has reused an id."""
    return (
        one is not None and other is not None and (max(one) < min(other) or max(other) < min(one))
    )


def _same_stretch(one: _Span, other: _Span) -> bool:
    """Return whether two sheets' limits share at least half of the shorter."""
    if one is None or other is None:
        return one is other
    shared = min(max(one), max(other)) - max(min(one), min(other))
    return 2 * shared >= min(max(one) - min(one), max(other) - min(other))


def _following(series: str, number: str) -> Iterator[str]:
    """Yield the whole numbers of a series that come after this one."""
    digits = re.match(r"\d{1,6}", number.removeprefix(series))
    return (f"{series}{n:03}" for n in count(int(digits.group()) + 1 if digits else 1))


def _inserted_after(number: str) -> Iterator[str]:
    """Yield the numbers for sheets inserted after this one: SL-012A, SL-012B and so on."""
    stem = number.rstrip(ascii_uppercase)
    for length in count(1):
        yield from (stem + "".join(each) for each in product(ascii_uppercase, repeat=length))
