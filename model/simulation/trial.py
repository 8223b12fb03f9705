"""One scenario on a Field of its own, recorded so that it can be shortened and replayed."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias

from model.analysis.analysis import Analysis
from model.field import Field, Refused, RunningTrain
from model.referee.hazards import Hazard

# The methods of Field that a scenario may call.
Verb: TypeAlias = Literal[
    "request_route",
    "cancel",
    "throw",
    "hold_beyond",
    "lose_shunt",
    "fail_lamp",
    "fail",
    "put_train",
    "depart",
    "put_car",
    "judge_every_signal",
]

_LONGEST_S = 4 * 3600  # of any one run
_SLACK_S = 300  # by which a hazard may come later once steps are left out


class Action(NamedTuple):
    """A recorded call of a Field method, with the time at which it was made."""

    time_s: float
    verb: Verb
    arguments: tuple[Any, ...]

    def apply(self, field: Field) -> None:
        """Run the field's clock up to the action's time, and make the call. Ignore a refusal."""
        field.advance_to(self.time_s)
        with suppress(Refused):
            getattr(field, self.verb)(*self.arguments)


class Trial:
    """A new Field, with a record of the actions that it has allowed."""

    def __init__(self, analysis: Analysis) -> None:
        self.field = Field(analysis)
        self.actions: list[Action] = []

    def do(self, verb: Verb, *arguments: object) -> bool:
        """Try an action, and return whether the field allowed it."""
        try:
            getattr(self.field, verb)(*arguments)
        except Refused:
            return False
        self.actions.append(Action(self.field.now_s, verb, arguments))
        return True

    def put_train(self, *arguments: object) -> RunningTrain | None:
        """Put a train on the track at speed, and return it unless that was refused."""
        return self.field.trains[-1] if self.do("put_train", *arguments, True) else None

    def events(self, is_over: Callable[[], bool]) -> Iterator[None]:
        """Run the clock and yield after each event, until `is_over`, a hazard or the last one."""
        field = self.field
        while not (field.hazards or is_over()) and (due_s := field.next_event_s) < _LONGEST_S:
            field.advance_to(due_s)
            yield

    def run_until_stopped(self, train: RunningTrain) -> None:
        for _ in self.events(lambda: train.is_gone or train.is_standing):
            pass

    def run_to(self, train: RunningTrain, x: float) -> None:
        """Run the clock until a train's head is at `x` along its path, or the train stops."""

        def is_next() -> bool:
            return x <= train.until_x and train.time_at(max(x, train.x)) <= self.field.next_event_s

        for _ in self.events(lambda: train.is_gone or train.is_standing or is_next()):
            pass
        if is_next() and (time_s := train.time_at(max(x, train.x))) < math.inf:
            self.field.advance_to(time_s)


def replayed(analysis: Analysis, actions: Sequence[Action], until_s: float) -> Field:
    """Return a new Field on which these actions have been taken, with its clock run until then."""
    field = Field(analysis)
    for action in actions:
        action.apply(field)
    field.advance_to(until_s)
    return field


def shortened(
    analysis: Analysis, actions: Sequence[Action], hazard: Hazard
) -> tuple[tuple[Action, ...], Hazard]:
    """Drop every action that a hazard does not need. Return the rest, and the hazard they cause."""
    kept = [action for action in actions if action.time_s <= hazard.time_s]
    size = max(len(kept) // 2, 1)
    while size:
        before = len(kept)
        for start in reversed(range(0, len(kept), size)):
            fewer = kept[:start] + kept[start + size :]
            found = replayed(analysis, fewer, hazard.time_s + _SLACK_S).hazards
            same = [each for each in found if each.key == hazard.key]
            if same and same[0].time_s <= found[0].time_s:
                kept, hazard = [a for a in fewer if a.time_s <= same[0].time_s], same[0]
        if size > 1 or len(kept) == before:
            size //= 2
    return tuple(kept), hazard
