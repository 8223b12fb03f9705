"""The apostrophe that stops a spreadsheet from running text in a CSV file as a formula."""

import re

_FORMULA = re.compile(r"'*(?:\s*[=+@-]|[\t\r])")
_NUMBER = re.compile(r"[+-]?\d*\.?\d+")


def escape_formula(text: str) -> str:
    """Return the text with an apostrophe before it, if a spreadsheet would run it."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unescape_formula(text: str) -> str:
    """Return the text without the apostrophe that `escape_formula` adds."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
