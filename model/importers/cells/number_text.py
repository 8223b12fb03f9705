"""Parses numbers as people type them and as spreadsheets save them."""

import re
import unicodedata
from typing import Literal, TypeAlias

from model.errors import InputError

DecimalMark: TypeAlias = Literal[".", ","]

FEET = r"feet|foot|ft\.?|'|\u2019|\u2032"
METERS_PER_FOOT = 0.3048
# Superscripts, subscripts and ringed digits, for a character class. They mark footnotes.
SUPERSCRIPTS = "\u00b2\u00b3\u00b9\u1d43-\u1d5b\u2070-\u209c\u2460-\u24ff\u2776-\u2793"

_NONE = frozenset(["-", "--", "---", "\u2013", "\u2014", "n/a", "n.a.", "none", "(none)"])
_NOT_SUPERSCRIPT = re.compile(f"[^{SUPERSCRIPTS}]+")
_LONGEST_NUMBER = 100
_METERS = re.compile(r"(.*\d) ?(?:m|meters?|metres?)")
_TO_HYPHENS = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_INVISIBLE = re.compile(
    "\x1b\\[[\\d;]*m|[\0-\x08\x0b-\x1f\x7f-\x9f\u200b\u200e\u200f\ufeff\ufffe\uffff]"
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
SIMPLE_NUMBER = re.compile(r"-?\d{1,12}(\.\d{1,20})?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '\u2019])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_MARKED = re.compile(r"([.,])\d*\D*$")


def normalized(text: str) -> str:
    """Return the text in lower case, with plain digits, dashes and spaces. Superscripts stay."""
    if not text.isascii():
        text = text.replace("\u00ba", "\u00b0")
        text = _NOT_SUPERSCRIPT.sub(lambda part: unicodedata.normalize("NFKC", part[0]), text)
        text = text.translate(_TO_HYPHENS)
    return " ".join(text.lower().split())


def means_blank(text: str) -> bool:
    """Return whether the cell says that it has no value, as a dash or N/A does."""
    return text.lower() in _NONE


def strip_invisible(text: str) -> str:
    """Return the text without control characters or outer spaces, and with accents composed."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return text.strip()


def parse_number(
    text: str,
    *,
    unit: str = "",
    mark: DecimalMark | None = None,
    bounds: tuple[float, float] = (-1e12, 1e12),
) -> float:
    """Return the number in the text. Raise InputError if it is ambiguous or out of bounds.

    `unit` is a pattern for what may stand beside the digits. `mark` is the decimal mark that the
    rest of the table uses, which settles `1,234` where the bounds do not.
    """
    if SIMPLE_NUMBER.fullmatch(text) and mark != "," and bounds[0] <= float(text) <= bounds[1]:
        return float(text) + 0.0
    digits = normalized(text) if len(text) <= _LONGEST_NUMBER else ""
    meters = _METERS.fullmatch(digits) if unit == FEET else None
    if meters:
        digits = meters[1]
    elif unit:
        digits = re.sub(rf"^(?:{unit}) ?| ?(?:{unit})$", "", digits)
    if digits.startswith("(") and digits.endswith(")"):
        digits = "-" + digits[1:-1]
    elif digits.endswith("-"):
        digits = "-" + digits[:-1]
    digits = re.sub(r"^([+-]) ", r"\1", digits)
    low, high = bounds
    readings = [
        value / (METERS_PER_FOOT if meters else 1) for value in _possible_values(digits, mark)
    ]
    if not readings:
        raise InputError(f"{quoted(text)} is not a number. Enter one such as 12 or 0.5.")
    fitting = [value for value in readings if low <= value <= high]
    if not fitting:
        raise InputError(f"{quoted(text)} is out of range. It must be from {low:,} to {high:,}.")
    if len(fitting) > 1:
        raise InputError(
            f"{quoted(text)} could be {fitting[0]:g} or {fitting[1]:g}. "
            "Write it with a decimal point and no thousands separator."
        )
    return fitting[0] + 0.0  # never minus zero


def _possible_values(digits: str, mark: DecimalMark | None) -> list[float]:
    """Return each number that the digits could mean: two for `1,234` with no known mark."""
    if either := _AMBIGUOUS.fullmatch(digits):
        fraction, whole = float(digits.replace(",", ".")), float(re.sub("[.,]", "", digits))
        if either[1] == mark or (either[1] == "." and mark is None):
            return [fraction]
        return [whole] if mark == "." else [fraction, whole]
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    digits = digits.replace(",", ".")
    return [float(digits)] if _PLAIN.fullmatch(digits) else []


def decimal_mark_of(text: str) -> DecimalMark | None:
    """Return the decimal mark that this number must be using, or None if it does not show."""
    if SIMPLE_NUMBER.fullmatch(text):
        return "." if "." in text and not _AMBIGUOUS.fullmatch(text) else None
    digits = re.sub(r"^[^\d]*[a-z][. ]*|[^\d]+$", "", normalized(text[:_LONGEST_NUMBER]))
    found = _MARKED.search(digits)
    if found is None or _AMBIGUOUS.fullmatch(digits):
        return None
    is_point = found[1] == "."
    if digits.count(found[1]) > 1:  # then it is a thousands separator
        is_point = not is_point
    return "." if is_point else ","


def int_if_whole(value: float) -> int | float:
    """Return 20 for 20.0, so that it prints as people write it."""
    return int(value) if value == int(value) else value


def quoted(text: str) -> str:
    """Return the text in quotation marks for a message, cut to 40 characters."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
