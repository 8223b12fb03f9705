"""Detects the dates, numbers and errors that a spreadsheet puts in place of what was typed."""

import re

from model.errors import InputError
from model.importers.cells.number_text import quoted

UNCALCULATED = "#UNCALCULATED!"

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"\d\d?-{_MONTH}(-\d\d(\d\d)?)?|{_MONTH}-\d\d(\d\d)?"
    r"|([0-3]?\d/[0-3]?\d/\d\d(\d\d)?|\d\d\.\d\d\.\d{4}|\d{4}-\d\d-\d\d)([ t]\d\d?:\d\d(:\d\d)?)?",
    re.IGNORECASE,
)
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?E[+-]\d\d+", re.IGNORECASE)
_TIME = re.compile(r"\d\d?:\d\d:\d\d( [ap]m)?", re.IGNORECASE)
_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|N/A|SPILL!|CALC!|###+)")
_RETYPE = "Format the column as Text, and type it again."


def refuse_error(text: str) -> None:
    """Raise InputError if the cell is a spreadsheet error or an uncalculated formula."""
    if text == UNCALCULATED:
        raise InputError(
            "the cell is a formula with no saved result. Open the workbook in Excel and save it."
        )
    if _ERROR.fullmatch(text):
        raise InputError(f"the cell holds the spreadsheet error {text}. Correct its formula.")


def refuse_date(text: str) -> None:
    """Raise InputError if the cell is a date."""
    if _DATE.fullmatch(text):
        raise InputError(
            f"{quoted(text)} is a date: Excel turns entries such as 12-2 or 10/10 into dates. "
            + _RETYPE
        )


def refuse_mangled_name(text: str) -> None:
    """Raise InputError if Excel has turned a name into a date, a time or a number."""
    refuse_date(text)
    if _TIME.fullmatch(text):
        raise InputError(
            f"{quoted(text)} is a time: Excel turns names such as 2:1 or 4 P into times. {_RETYPE}"
        )
    if _SCIENTIFIC.fullmatch(text):
        raise InputError(
            f"{quoted(text)} is a number in scientific notation: Excel turns names such as 4E1 "
            f"into numbers. {_RETYPE}"
        )
