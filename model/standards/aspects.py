"""Speeds and aspects. The engine knows an aspect only by what it demands."""

from typing import Literal

from model.record import Record

# The speeds that every standard has without listing them.
NORMAL = "Normal"
RESTRICTED = "Restricted"
STOP = "Stop"
DIVERGING = "Diverging"  # route signaling: whatever the slowest turnout behind the signal allows
ANY_ROUTE = "Any"  # says nothing of the route, as in manual block


class SpeedClass(Record, frozen=True, kw_only=True):
    """A named speed, such as Medium, and the smallest turnout that allows it."""

    name: str
    mph: dict[str, float]  # by train
    turnout: int | None = None
    unconfirmed: str = ""


class Aspect(Record, frozen=True, kw_only=True):
    """One aspect of a rulebook: its lamps, and what its rule demands of a crew.

    `through`, `next` and `second` are the speeds in the turnouts and at the next two signals.
    """

    name: str
    short: str
    lamps: tuple[str, ...]  # each way to show it, top down
    dwarf_lamps: tuple[str, ...] = ()  # each for exactly that number of heads
    through: str = NORMAL
    next: str = NORMAL
    next_diverging: bool = False  # beside `next`, be ready for the next signal's turnouts
    second: str = NORMAL
    entry: str = NORMAL  # on straight track too, a train must be down to this before it passes
    holds: bool = False  # the train keeps to `through` as far as the next signal
    resumes: str = ""  # with `holds`: the speed allowed past the turnouts, if that is higher
    # Crews also slow to this by the next signal. Braking takes no credit for it.
    running_next: str = NORMAL
    # When it may slow a train for a Stop beyond the next signal, in place of a repeated warning.
    steps_down: Literal["never", "short-block", "always"] = "never"
    advance: bool = False  # it is the advance warning, though it demands only `next`
    plate: bool | None = None  # shown only with, or only without, a number plate
    to_yard: bool = False  # shown for routes into a spur or a stub siding, and no others
    code: str = ""
    rule: str = ""
    indication: str = ""
    unconfirmed: str = ""

    @property
    def announces_turnout(self) -> bool:
        """Whether it tells a crew to be ready for whatever turnout the next signal leads over."""
        return self.next == DIVERGING or self.next_diverging

    @property
    def is_stop(self) -> bool:
        return self.through == STOP

    @property
    def is_restricting(self) -> bool:
        return self.through == RESTRICTED

    @property
    def proceeds(self) -> bool:
        """Whether it is neither Stop nor Restricting. Braking treats both of those as a stop."""
        return self.through not in (STOP, RESTRICTED)


class Indicator(Record, frozen=True, kw_only=True):
    """What a point indicator shows. It tells how a switch lies, and takes no part in the chart."""

    name: str
    lamps: str
    switch: Literal["normal", "reversed", "neither"]
    indication: str = ""
