"""What a field test is made of, and how it is run against the field model."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias, get_args

from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.checkpoints import checkpoint
from model.design import Signal
from model.field import Field, Refused

StepKind: TypeAlias = Literal[
    "aspect",
    "shunt",
    "switch",
    "device",
    "conflict",
    "lamp-out",
    "approach-locking",
    "time-locking",
    "route-locking",
    "indication-locking",
    "traffic-locking",
]
STEP_KINDS: tuple[StepKind, ...] = get_args(StepKind)


class Instruction(NamedTuple):
    """One thing that a tester does or sees, in words and as the field model does it.

    `run` returns what the model gives in place of an expected result, and otherwise nothing.
    """

    text: str
    run: Callable[[Field], str | None]
    about: Hashable = None  # the apparatus, which a cutover may move without changing the words
    is_attempt: bool = False  # it is to be refused, and so to change nothing


Instructions: TypeAlias = tuple[Instruction, ...]


@dataclass(frozen=True, slots=True)
class FieldStep:
    """It starts from a railroad at rest, unless it `follows` on from the step before."""

    kind: StepKind
    signal: Signal
    route: Route | None
    brief: str  # what tells it from the like steps of its route, in a grid
    set_up: Instructions
    action: Instructions
    expected: Instructions
    follows: bool = False
    base: Instructions = ()  # the set-up that the like steps of its route share
    against: Route | None = None  # the conflicting route that it requests
    fault: str = ""  # why the field model does not confirm it


def sentences(instructions: Iterable[Instruction]) -> str:
    """Return the instructions as they are printed."""
    return " ".join(f"{each.text}." for each in instructions)


def run_steps(analysis: Analysis, steps: Sequence[FieldStep]) -> list[FieldStep]:
    """Return the steps, with a `fault` on each that the field model does not confirm."""
    done: list[FieldStep] = []
    field = Field(analysis)
    untouched: Instructions | None = ()  # the set-up that the field is in, if nothing else was done
    for step in steps:
        checkpoint()
        set_up: Instructions = ()
        if not step.follows and step.set_up != untouched:
            field, set_up = Field(analysis), step.set_up
        fault = _fault_in(field, (*set_up, *step.action, *step.expected))
        if step.follows and done[-1].fault:
            fault = "It follows a step that is not confirmed."
        is_untouched = not (fault or step.follows) and all(each.is_attempt for each in step.action)
        untouched = step.set_up if is_untouched else None
        done.append(replace(step, fault=fault) if fault else step)
    return done


def _fault_in(field: Field, instructions: Instructions) -> str:
    try:
        for instruction in instructions:
            if seen := instruction.run(field):
                return f"In the model, {seen}."
    except Refused as refusal:
        return f"In the model, {refusal}"
    return ""
