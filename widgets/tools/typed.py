"""Places as they are typed: `22.95`, `1211+76` or `@4500`, each with an offset if wanted."""

import re
from typing import NamedTuple

from model.design import Stationing
from model.errors import InputError
from model.storage.limits import MAX_POSITION
from model.units import Position, from_feet

_NUMBER = r"(?:\d{1,9}(?:\.\d*)?|\.\d+)"
_OFFSET = re.compile(r"\s+(\d{1,3}(?:\.\d*)?)\s*(?:ft\s*)?([LR])T?$", re.I)
_DISTANCE = re.compile(rf"@\s*([+-]?)({_NUMBER})\s*(?:ft|')?", re.I)
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")

HINT = "Type a milepost (22.95), a station (1211+76) or feet (@4500)."


class Typed(NamedTuple):
    """A typed place: a position, or if `relative` a length, which is `signed` if it had + or -."""

    value: Position
    relative: bool = False
    signed: bool = False
    offset_ft: float | None = None


def parse_typed(text: str, stationing: Stationing) -> Typed:
    """Return the place that the text gives, or raise InputError."""
    text, offset_ft = text.strip(), None
    if match := _OFFSET.search(text):
        offset_ft = float(match[1]) * (1 if match[2].upper() == "R" else -1)
        text = text[: match.start()]
    if not text.startswith("@"):
        from model.importers.cells.positions import parse_position  # late, for a quick start

        if not re.search(r"\d", text) or re.search(r"\+\d?$", text):  # it is not finished
            raise InputError(HINT)
        return Typed(parse_position(text, stationing), offset_ft=offset_ft)
    match = _DISTANCE.fullmatch(_THOUSANDS.sub("", text))
    if match is None:
        raise InputError(HINT)
    length = from_feet(float(match[1] + match[2]))
    if abs(length) > MAX_POSITION:
        raise InputError(f"That is too far. {HINT}")
    return Typed(length, True, bool(match[1]), offset_ft)
