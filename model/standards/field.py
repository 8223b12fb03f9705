"""How a standard's apparatus behaves in the field. Only try-out mode and the simulation use it."""

from typing import Literal

from model.record import Record
from model.standards.limits import Amount


class FieldRules(Record, frozen=True, kw_only=True):
    """The timings and non-vital codes of field apparatus. A blank code is not sent.

    The timers of the locking are in `limits.locking`.
    """

    switch_s: Amount = 6  # for a power switch to move and be proved
    electric_lock_s: Amount = 0  # before a lock releases or a comeout signal clears
    tumble_down_code: str = ""
    occupancy_code: str = ""  # non-vital: a train, or a hand switch off normal
    maintenance_code: str = ""  # non-vital: a lamp out
    approach_lighting: bool = False
    # What a signal does when the one beside it, on the next track, is dark.
    beside_dark_signal: Literal["nothing", "restricting", "stop"] = "nothing"
    beside_ft: Amount = 200  # along the line, between signals that count as side by side
    clause: str = ""
    unconfirmed: str = ""
