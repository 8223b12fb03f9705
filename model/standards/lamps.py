"""Lamps as text: `Y/FG/R` reads top down, one entry a head. F is flashing, D dark, L lunar."""

import re
from functools import lru_cache
from typing import Literal

import msgspec

from model.record import Record

RED = "R"
DARK = "D"
MAX_HEADS = 6
# A color position marker: white or yellow, top or bottom, and left, right or in the center.
MARKER = re.compile(r"F?([WY])([TB])([LR]?)")


class LampOutRow(Record, frozen=True, kw_only=True):
    """A published row: what `lamps` become when `unit` (1 is the top) is out."""

    lamps: str
    unit: int
    shows: str
    kind: Literal["absolute", "automatic"] | None = None


class Reading(Record, frozen=True, kw_only=True):
    """An exception to the rule that a dark head reads as red."""

    lamps: str
    aspect: str
    plate: bool | None = None


class LampOutRules(Record, frozen=True, kw_only=True):
    """What signals show with a lamp out.

    A case with no row is derived: the aspect's entry in `fallbacks` first, then Restricting.
    """

    source: str = ""
    rows: tuple[LampOutRow, ...] = ()
    readings: tuple[Reading, ...] = ()
    # Aspect to aspect, when its one proceed lamp is out.
    fallbacks: dict[str, str] = msgspec.field(default_factory=dict)


def units_of(lamps: str) -> list[str]:
    """Return the entry for each head, top down: `Y/R` gives `["Y", "R"]`."""
    return lamps.split("/")


@lru_cache(maxsize=1024)
def heads_needed(lamps: str) -> int:
    """Return the fewest heads that can show these lamps. Trailing reds may be dropped."""
    units = units_of(lamps)
    while len(units) > 1 and units[-1] == RED:
        units.pop()
    return len(units)


@lru_cache(maxsize=1024)
def on_heads(lamps: str, heads: int) -> str:
    """Return the lamps cut, or padded with reds, to that many heads."""
    units = units_of(lamps)
    return "/".join((units + [RED] * heads)[:heads])


def color_of(unit: str) -> str:
    """Return the color of a unit, without any F for flashing."""
    return unit.removeprefix("F")
