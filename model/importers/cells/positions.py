"""Parses and formats positions: `22.95`, `MP 22.95`, `22+5016`, `1211+76.00` or `121176 ft`."""

import re

from model.design import Stationing, station_text
from model.errors import InputError
from model.importers.cells.number_text import (
    FEET,
    SIMPLE_NUMBER,
    DecimalMark,
    int_if_whole,
    normalized,
    parse_number,
    quoted,
)
from model.storage.limits import MAX_MILES, MAX_POSITION
from model.units import Position, from_feet, line_of, line_origin

MILEPOST_UNIT = r"mile ?post|m\.? ?p\.?:?|miles?|mi\.?"
_IN_FEET = re.compile(r"\d ?(ft|feet|m)$")
# Three digits after the plus sign could be meters, and two are a station's.
_POST_PLUS_FEET = re.compile(
    rf"(?:{MILEPOST_UNIT})? ?(\d{{1,4}}) ?\+ ?"
    rf"(?:(\d{{4}}(?:\.\d*)?)|(\d{{1,4}}(?:\.\d*)?) ?(?:{FEET}))",
    re.ASCII,
)
_SIDE_OF_EQUATION = re.compile(r"(.*\d) ?\(?(?:(bk|back)|ah|ahd|ahead)\.?\)?")
_DOUBTFUL_SIGN = re.compile(r"\D*[a-z.]-[\d.,]+|.*\d-|\(.*\)")
_STATION = re.compile(r"(?:station|sta\.?)? ?(-?)(\d{1,9}) ?\+ ?(\d\d(?:[.,]\d*)?)", re.ASCII)


def parse_position(text: str, stationing: Stationing, mark: DecimalMark | None = None) -> Position:
    """Return the position that a milepost or station names on the stationing's line.

    A milepost that an equation skips or repeats is refused; a station names any place.
    """
    origin = line_origin(stationing.line)
    if SIMPLE_NUMBER.fullmatch(text) and mark != "," and abs(float(text)) < MAX_MILES:
        position = stationing.position_of(float(text))
        if abs(position - origin) <= MAX_POSITION:
            return position
    feet = parse_station(text)
    if feet is None and _IN_FEET.search(normalized(text)) and not re.search(r"\d ?\+", text):
        feet = parse_number(text, unit=FEET, mark=mark)
    if feet is not None:
        position = origin + from_feet(feet)
    elif post := _POST_PLUS_FEET.fullmatch(normalized(text)):
        position = stationing.position_of(int(post[1])) + from_feet(float(post[2] or post[3]))
    elif re.search(r"\d", text) and not re.search(r"\d ?\+", text):
        position = _milepost(text, stationing, mark)
    else:
        raise InputError(
            f"{quoted(text)} is not a place. Enter a milepost such as 22.95, "
            "or a station such as 1211+76.00."
        )
    if abs(position - origin) > MAX_POSITION:
        raise InputError(f"{quoted(text)} is more than {MAX_MILES:,} miles out. Correct it.")
    return position


def _milepost(text: str, stationing: Stationing, mark: DecimalMark | None) -> Position:
    """Return the position of a milepost. At an equation, `BK` or `AH` says which side."""
    if _DOUBTFUL_SIGN.fullmatch(normalized(text)):
        raise InputError(
            f"{quoted(text)} could be a milepost above zero or below it. "
            "Write it as MP 1.5, or as MP -1.5."
        )
    side = _SIDE_OF_EQUATION.fullmatch(normalized(text))
    mark = None if mark == "." else mark  # MP 1,234 is as likely a slip as a thousand miles
    bounds = (-MAX_MILES, MAX_MILES)
    mp = parse_number(side[1] if side else text, unit=MILEPOST_UNIT, mark=mark, bounds=bounds)
    if side and len(both := stationing.positions_of(mp)) == 2:
        return both[0 if side[2] else 1]
    return stationing.position_of(mp)


def parse_station(text: str) -> float | None:
    """Return the feet that a station stands for, or None if the text is not a station."""
    found = _STATION.fullmatch(normalized(text))
    if found is None:
        return None
    feet = int(found[2]) * 100 + float(found[3].replace(",", "."))
    return -feet if found[1] else feet


def position_cell(position: Position, stationing: Stationing) -> int | float | str:
    """Return the shortest milepost that names exactly this place, or else its station."""
    stationing = stationing.on(line_of(position))
    mp = stationing.mp_at(position)
    for decimals in (3, 4, 5, 6, 7):
        if abs(mp) <= MAX_MILES and stationing.positions_of(round(mp, decimals)) == [position]:
            return int_if_whole(round(mp, decimals))
    return station_text(position, decimals=2)
