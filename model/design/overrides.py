"""The designer's own decisions about the chart.

A route is known by its signal and the turnouts that it reverses, so an override survives moves
and new names.
"""

from typing import Literal

from model.design.item import Item, OtherId, OwnerId


class AspectOverride(Item, frozen=True, kw_only=True):
    """Show `aspect` on this route whenever the next signal shows `next_aspect`.

    With `code` it changes no aspect: the lines that already read so receive that track code.
    """

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    next_aspect: str
    aspect: str
    note: str = ""
    code: str = ""


class RouteSetting(Item, frozen=True, kw_only=True):
    """Take a route away, add one that is not the fastest, or add one that shows Restricting."""

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    use: Literal["disabled", "enabled", "restricting"]
    note: str = ""


class FlankLock(Item, frozen=True, kw_only=True):
    """This route also locks a turnout or derail that is off its path."""

    signal: OwnerId
    reversed_turnouts: tuple[OtherId, ...] = ()
    switch: OtherId
    reversed: bool = False
    note: str = ""


class LampOutOverride(Item, frozen=True, kw_only=True):
    """Show `shows` when this unit (1 is the top) of `lamps` is out."""

    signal: OwnerId
    lamps: str
    unit: int
    shows: str
    note: str = ""
