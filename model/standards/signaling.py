"""How a standard's aspects follow one another, and what its signals are like."""

from typing import Literal, TypeAlias

from model.record import Record

HeadStyle: TypeAlias = Literal[
    "color-light",
    "searchlight",
    "triangular",
    "position-light",
    "color-position",
    "upper-semaphore",
    "lower-semaphore",
    "three-phase-semaphore",
    "bar",
    "point-indicator",
]


class Signaling(Record, frozen=True, kw_only=True):
    """How a standard's aspects follow one another, and how many heads its signals have."""

    four_aspect: bool = True  # a Stop is announced at the second signal too
    short_block_ft: float = 0  # no advance warning behind a warning this close to its Stop
    turnout_target: Literal["turnout", "signal"] = "turnout"
    overlap: int = 0  # further signals held at Stop behind an occupied block: 1 is double red
    by_sight: bool = False  # there is no warning aspect, so each signal must be seen in time
    cab_signals: bool = False  # joints between control points are code change points
    absolute_heads: int = 1
    approach_heads: int = 1  # on the signal before an absolute signal
    other_heads: int = 1
    exact_heads: bool = False  # lamps are only for the number of heads that they list
    # An unsafe rule that copies in older designs chart by. A standard read from a file has it off.
    repeats_diverging: bool = True
    marker: bool = False  # lamps have one more entry than the signal has heads: its marker
    style: str = "color-light"
    braking_clause: str = ""
