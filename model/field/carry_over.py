"""Carries a Field's state over an edit of its design."""

from contextlib import suppress

from model.analysis.analysis import Analysis
from model.field.field import Field
from model.field.refused import Refused


def carry_state(old: Field, analysis: Analysis) -> Field:
    """Return a Field for an edited design, with as much of the old state as still fits.

    Switches, shunts, failures and routes are kept. Each train starts again from rest.
    """
    if analysis is old.analysis:
        return old
    new = Field(analysis)
    for key in sorted(old.reversed):
        with suppress(Refused):
            if key not in new.reversed:
                new.throw(key)
                new.settle()
    for key in sorted(old.failed):
        with suppress(Refused):
            new.fail(key)
    for lamp in sorted(old.failed_lamps):
        with suppress(Refused):
            new.fail_lamp(*lamp)
    for name in sorted(old.shunted):
        with suppress(Refused):
            new.shunt(name)
    for lock in old.route_locks:
        with suppress(Refused):
            if lock.control and lock.stage in ("lining", "cleared"):
                new.clear(lock.control.route.signal.id)
    new.settle()
    for train in old.trains:
        with suppress(Refused):
            for head in train.legs_at(old.now_s)[-1:]:
                new.put_train(head.place(head.end), train.path.consist)
    return new
