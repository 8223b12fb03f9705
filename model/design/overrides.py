"""The designer's own decisions about the chart.

A route is known by its signal and the turnouts that it reverses, so an override survives moves
and new names.
"""

from typing import Literal

from model.design.item import Item, OtherId, OwnerId


class AspectOverride(Item, frozen=True, kw_only=True):
    """The designer's choice of `aspect` on a route, when the next signal shows `next_aspect`.

    With `code` it changes no aspect: the lines that already read so receive that track code.
    """

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    next_aspect: str
    aspect: str
    note: str = ""
    code: str = ""


class RouteSetting(Item, frozen=True, kw_only=True):
    """The designer's choice to disable a route, enable an alternate, or add a Restricting one."""

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    use: Literal["disabled", "enabled", "restricting"]
    note: str = ""


class FlankLock(Item, frozen=True, kw_only=True):
    """A turnout or derail off a route's path that the designer has the route lock."""

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    switch: OtherId
    reversed: bool = False
    note: str = ""


class LampOutOverride(Item, frozen=True, kw_only=True):
    """The designer's choice of what `lamps` become when that unit (1 is the top) is out."""

    signal: OwnerId
    lamps: str
    unit: int
    shows: str
    note: str = ""
