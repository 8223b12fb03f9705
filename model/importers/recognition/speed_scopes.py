"""Speed tables with a column for each track or direction, such as `Speed` over `MT1` and `MT2`."""

import re
from itertools import zip_longest
from typing import NamedTuple

from model.importers.cells.columns import COMPASS_WORDS, alphanumeric_key
from model.importers.cells.number_text import strip_invisible
from model.importers.recognition.headings import read_heading

SPEED_COLUMNS = ("passenger_mph", "freight_mph")

_DIRECTIONS = [word for words in COMPASS_WORDS.values() for word in words.split(", ")[1:]]
DIRECTION = rf"\b(?:{'|'.join(_DIRECTIONS)})\b"
TRACK = r"\b(?:mt|main(?: track)?|track|trk\.?)(?: no\.)?[ #-]*\d+[a-z]?\b"
_SCOPE = re.compile(
    rf"(?P<direction>{DIRECTION})|(?P<track>{TRACK}|\b(?:main|siding)\b)", re.IGNORECASE
)


class SpeedScope(NamedTuple):
    """The track and direction that a column of speeds is for; "" is all."""

    track: str = ""
    direction: str = ""


def scoped_speeds(rows: list[list[str]]) -> dict[int, tuple[str, SpeedScope]]:
    """Return the heading and scope of each speed column, if these heading rows give any a scope."""
    found = {}
    groups = [""] * len(rows)
    for place, cells in enumerate(zip_longest(*rows, fillvalue="")):
        cells = tuple(" ".join(strip_invisible(cell).split()) for cell in cells)
        if not any(cells):
            groups = [""] * len(rows)
            continue
        # A heading reaches right over the ones below it, until a higher row starts another.
        first = next(level for level, cell in enumerate(cells) if cell)
        groups[first:] = cells[first:]
        text = " ".join(dict.fromkeys(filter(None, groups)))
        scope = {name: it[name] for it in _SCOPE.finditer(text) if (name := it.lastgroup)}
        rest = " ".join(_SCOPE.sub(" ", text).split())
        if scope and not alphanumeric_key(rest):
            rest = "Speed"
        if (heading := read_heading("speeds", rest)) and heading.column in SPEED_COLUMNS:
            found[place] = rest, SpeedScope(**scope)
    return found if any(any(scope) for _, scope in found.values()) else {}
