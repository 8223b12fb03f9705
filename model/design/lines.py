"""Reference lines: the first, which also holds the title block's facts, and any further ones."""

from typing import Literal, TypeAlias

from model.design.item import Item
from model.record import Record
from model.units import Direction

Compass: TypeAlias = Literal["north", "south", "east", "west"]

_OPPOSITE: dict[Compass, Compass] = {
    "north": "south",
    "south": "north",
    "east": "west",
    "west": "east",
}


class _Directed:
    """Names the directions of a line from the timetable direction of its increasing mileposts."""

    __slots__ = ()
    increasing_direction: Compass

    def compass(self, direction: Direction) -> Compass:
        """Return the timetable direction of a train that runs that way."""
        increasing = self.increasing_direction
        return increasing if direction is Direction.INCREASING else _OPPOSITE[increasing]

    def initial(self, direction: Direction) -> str:
        """Return N, S, E or W for a train that runs that way."""
        return self.compass(direction)[0].upper()


class Line(Record, _Directed, frozen=True, kw_only=True):
    """The title block's facts, and the key of the standard that holds outside any territory."""

    railroad: str = ""
    subdivision: str = ""
    standard: str = "caltrain"
    increasing_direction: Compass = "east"
    job_no: str = ""
    description: str = ""
    date: str = ""
    designer: str = ""


class ReferenceLine(Item, _Directed, frozen=True, kw_only=True):
    """A further line, with mileposts of its own. A blank railroad or standard is the design's.

    `number` picks its range of positions (see `model.units.line_of`), and never changes.
    """

    name: str
    number: int
    increasing_direction: Compass = "east"
    railroad: str = ""
    standard: str = ""
