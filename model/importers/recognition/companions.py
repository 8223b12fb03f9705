"""Columns that complete the one beside them: `0.5 | Desc`, `30 | LT` and `10 | 2640` feet."""

import re
from collections.abc import Sequence

from model.errors import InputError
from model.importers.cells.columns import (
    InputColumn,
    Number,
    Offset,
    PositionColumn,
    alphanumeric_key,
)
from model.importers.cells.number_text import FEET, means_blank, normalized, quoted
from model.importers.tables import TABLES

_GRADE_SIGNS = {
    **dict.fromkeys(["+", "a", "asc", "ascending", "u", "up", "upgrade", "rise", "rising"], ""),
    **dict.fromkeys(["-", "d", "des", "desc", "descending", "dn", "down", "downgrade"], "-"),
    **dict.fromkeys(["fall", "falling"], "-"),
    **dict.fromkeys(["l", "level"], ""),
}
_SIDES = {
    **dict.fromkeys(["l", "lt", "lh", "left"], "-"),
    **dict.fromkeys(["r", "rt", "rh", "right"], ""),
}
_SIGN_HEADINGS = ("", "side", "dir", "direction", "sign", "lr", "ltrt", "ascdesc", "updown", "ad")
_PLUS_HEADING = re.compile(r"(?:\+|plus)(?: ?\(?(?:ft|feet)\)?)?")
_LONGEST_MILE_FT = 10_000


def companion_columns(table: str) -> dict[str, InputColumn]:
    """Return the columns that can complete one of the table's own, by name."""
    found: list[InputColumn] = []
    for column in TABLES[table].columns:
        if isinstance(column, PositionColumn):
            found.append(Number(f"{column.name}_plus_ft", unit=FEET))
        elif isinstance(column, Offset):
            found.append(InputColumn("offset_side"))
    found += [InputColumn("grade_sign"), Number("mp_plus_ft", unit=FEET)] * (table == "grades")
    return {column.name: column for column in found}


def companion_of(table: str, left: str | None, heading: str, cells: Sequence[str]) -> str | None:
    """Return what a column with these filled cells is, if it completes another or gives a side.

    `left` is what the column before it is read as.
    """
    known = {**TABLES[table].by_name, **companion_columns(table)}
    words = {normalized(cell).rstrip(".") for cell in cells}
    if words and alphanumeric_key(heading) in _SIGN_HEADINGS:
        if "grade_sign" in known and words <= _GRADE_SIGNS.keys():
            return "grade_sign"
        if words <= _SIDES.keys():
            return next((name for name in ("offset_side", "hand", "side") if name in known), None)
    if f"{left}_plus_ft" in known and _PLUS_HEADING.fullmatch(normalized(heading)):
        feet = [re.fullmatch(r"\+? ?(\d{1,9}(?:\.\d*)?)", word.replace(",", "")) for word in words]
        if feet and all(each and float(each[1]) < _LONGEST_MILE_FT for each in feet):
            return f"{left}_plus_ft"
    return None


def join_companions(cells: dict[str, str], names: Sequence[str]) -> None:
    """Move the cells of those companion columns into the cells that they complete."""
    for name in names:
        text = cells.pop(name)
        if not text or (means_blank(text) and name != "grade_sign"):
            continue
        if name.endswith("_plus_ft"):
            owner, feet = name.removesuffix("_plus_ft"), text.lstrip("+ ").removesuffix(" ft")
            post = re.sub(r"\.0*$", "", cells.get(owner, ""))
            cells[owner] = f"{post}+{re.sub(r',(?=[0-9]{3})', '', feet)} ft"
            continue
        owner, signs = (
            ("grade_pct", _GRADE_SIGNS) if name == "grade_sign" else ("offset_ft", _SIDES)
        )
        sign, value = signs.get(normalized(text).rstrip(".")), normalized(cells.get(owner, ""))
        if sign is None:
            raise InputError(f"{name}: {quoted(text)} is not known here. Give {owner} a sign.")
        if value.startswith("+" if sign else "-"):
            raise InputError(
                f"{owner}: {quoted(value)} disagrees with {quoted(text)}. Correct one."
            )
        if re.match(r"[\d.,]", value):
            cells[owner] = sign + value
