"""The unit that a heading such as `Offset (m)` names, and how a column is read in it."""

import re

from model.importers.cells.columns import (
    DistanceColumn,
    Footprint,
    InputColumn,
    Number,
    PositionColumn,
    Slope,
    alphanumeric_key,
)
from model.importers.cells.number_text import FEET, normalized
from model.importers.cells.positions import MILEPOST_UNIT
from model.importers.recognition.vocabulary import STATION_WORDS

LONGEST_HEADING = 80

_UNITS = (
    r"ft|feet|foot|m|meters?|metres?|mm|cm|km|kilomet(?:er|re)s?|mi|miles?|in|inches|yd|yards"
    r"|chains|mph|km/h|m/s|ft/s|%|pct|percent|\u2030|ft/ft|ft/mi|°|deg|degrees|rad|radians|gon"
    r"|s|secs?|seconds|mins?|minutes|tons|tonnes|kg|hp|kw|lbf|lbs?|kn|mphps|mph/s|m/s[2\u00b2]"
)
_PER = r" ?(?:/|per) ?"
_SPELLINGS = {
    "km/h": rf"k\.? ?m?\.? ?p\.? ?h\.?|kmh|(?:kms?|kilomet(?:er|re)s?){_PER}h(?:r|our)?",
    "mph": rf"m\.p\.h\.?|mi(?:les?)?{_PER}h(?:r|our)?",
    "ft/mi": rf"(?:ft\.?|feet){_PER}mi(?:le)?",
    "ft/ft": rf"(?:ft\.?|feet){_PER}(?:ft|foot)|m/m|v/h|fraction|decimal fraction",
    "\u2030": rf"per ?mill?e?|pro ?mille|[o0]/(?:oo|00)|mm/m|m{_PER}km",
    "%": rf"per cent|(?:ft\.?|feet){_PER}100 ?(?:ft|feet)",
}
_SPELLED = [(re.compile(rf"(?<![a-z])(?:{p})(?![a-z/])"), unit) for unit, p in _SPELLINGS.items()]
_DATUM = re.compile(r"[ ,]*\b(?:a?msl|asl|above (?:mean )?sea level|(?:navd|ngvd) ?\d*)\b")
_WITH_UNIT = re.compile(rf"(.*?)(?:[\s_,]|[\s_]*[(\[]|(?=[%°\u2030]))(?:in )?({_UNITS})\.?[)\]]?")
_ONLY_UNIT = re.compile(rf"[(\[]?(?:in )?(?:{_UNITS})\.?[)\]]?")
_NO_UNIT = re.compile(r"[(\[]?(?:mp|-+|units?|text|n/a|optional|required|)\.?[)\]]?")
_BRACKETED = re.compile(r"[(\[](?:\D*|[^\d]*[a-z].*)[)\]]")


def is_unit(text: str) -> bool:
    """Return whether the cell is the name of a known unit."""
    return _ONLY_UNIT.fullmatch(_usual_spelling(text)) is not None


def says_no_unit(text: str) -> bool:
    """Return whether a cell in a row of units only fills its place."""
    return _NO_UNIT.fullmatch(normalized(text)) is not None


def fits_unit_row(text: str) -> bool:
    """Return whether the cell could stand in a row of units, understood or not."""
    return is_unit(text) or says_no_unit(text) or _BRACKETED.fullmatch(normalized(text)) is not None


def split_unit(heading: str) -> tuple[str, str]:
    """Return the heading's words, and its unit or ""."""
    text = _usual_spelling(heading)
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def unit_suffix(heading: str, column: InputColumn) -> str | None:
    """Return what to put after the column's numbers so that they are read in the heading's unit.

    None if they cannot be read in it.
    """
    words, unit = split_unit(heading)
    is_feet, is_meters = re.fullmatch(FEET, unit), re.fullmatch("m|met(er|re)s?", unit)
    if isinstance(column, PositionColumn) and not is_meters:
        stations = map(
            alphanumeric_key, filter(None, STATION_WORDS.get(column.name, "").split(","))
        )
        if is_feet or (not unit and alphanumeric_key(words) in stations):
            return " ft"
        return "" if not unit or re.fullmatch(MILEPOST_UNIT, unit) else None
    if isinstance(column, PositionColumn | DistanceColumn) or getattr(column, "unit", "") == FEET:
        return " m" if is_meters else "" if is_feet or not unit else None
    if column.name == "limits":
        return "" if not unit or re.fullmatch(MILEPOST_UNIT, unit) else None
    if isinstance(column, Footprint):
        return "" if is_feet or not unit else None
    if isinstance(column, Slope) and unit in Slope.PERCENT_PER_UNIT:
        return f" {unit}"
    if isinstance(column, Number) and unit and not re.fullmatch(column.unit, unit):
        return None
    return ""


def _usual_spelling(text: str) -> str:
    """Return the text normalized, with each unit spelled one way and no datum."""
    text = _DATUM.sub("", normalized(text[:LONGEST_HEADING]))
    for pattern, unit in _SPELLED:
        text = pattern.sub(unit, text)
    return text
