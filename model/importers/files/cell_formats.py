"""Applies Excel's number formats to cell values, without their rounding."""

import datetime
import re
from functools import lru_cache

from model.design import station_text
from model.units import from_feet

_SECTION = re.compile(r'((?:"[^"]*"|\\.|[^;])*)(?:;|$)')
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|.', re.IGNORECASE)
_DIGITS = frozenset("0#?")


def formatted_value(value: object, number_format: str | None) -> str:
    """Return the value as Excel shows it in that format, but with all its digits.

    The format matters, as it can hold a unit, a name's letters or a station's plus sign.
    """
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if number_format in (None, "General"):
        return f"{value:.15g}"
    (before, body, after), negative = _sections(number_format or "")
    words = [side.strip("-() ") for side in (before, after, negative[0], negative[2])]
    if value < 0 and words[:2] != words[2:]:
        before = after = ""  # the words stand for the sign, as in 32 L and 32 R
    if "%" in body:
        return f"{value * 100:.14g}%"
    if re.search(r"E[+-]", "".join(body), re.IGNORECASE):
        return next(text for n in range(2, 18) if float(text := f"{value:.{n}E}") == value)
    return f"{before}{_fill_digits(value, body)}{after}"


@lru_cache(maxsize=256)
def _sections(number_format: str) -> tuple[tuple[str, tuple[str, ...], str], ...]:
    """Return (prefix, digit pattern, suffix) for positive numbers, then for negative ones."""
    positive, negative, *_ = *_SECTION.findall(number_format), ""
    parts = []
    for section in (positive, negative or positive):
        tokens = ["#" if t.lower() == "general" else t for t in _TOKEN.findall(section)]
        places = [at for at, token in enumerate(tokens) if token in _DIGITS or token == "%"]
        first, last = (places[0], places[-1] + 1) if places else (0, 0)
        before, after = (
            "".join(map(_literal, side)) if places else ""
            for side in (tokens[:first], tokens[last:])
        )
        body = tuple(t if len(t) == 1 else f"\\{_literal(t)}" for t in tokens[first:last])
        parts.append((before.lstrip("+ "), body, after.rstrip()))
    return tuple(parts)


def _literal(token: str) -> str:
    """Return the text that a token of a format prints."""
    if token[0] in "[_*" or token in (".", ","):  # a color, padding, or part of the number
        return ""
    return token[1:-1] if token[0] == '"' else token[-1]


def _fill_digits(value: float, body: tuple[str, ...]) -> str:
    """Return the value written into the format's digit pattern."""
    pattern = "".join(token.removeprefix("\\") for token in body)
    if re.search(r"[0#]\+00(?!0)", pattern):
        return station_text(from_feet(value), decimals=2)
    found = re.fullmatch(r"(-?)(\d+)\.?(\d*)", f"{value:.15g}")
    if found is None or "/" in body:
        return f"{value:.15g}"
    point = body.index(".") if "." in body else len(body)
    # Digits fill the pattern from the right: 230 under 0°00 is 2°30.
    digits, filled = list(found[2]), ""
    for token in reversed(body[:point]):
        if token in _DIGITS:
            filled = (digits.pop() if digits else token.strip("#?")) + filled
        elif token != ",":
            filled = token.removeprefix("\\") + filled
    decimals = found[3].ljust(body[point:].count("0"), "0")  # signal 12.10 is not signal 12.1
    return f"{found[1]}{''.join(digits)}{filled}.{decimals}".removesuffix(".")
