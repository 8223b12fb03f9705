"""Sorts a plan's steps into locations and numbers them, for the table and the sheets alike."""

from typing import NamedTuple

from export.sheets.locations import signal_locations
from export.sheets.sheet_text import control_point_title
from model.design import ControlPoint, Signal
from model.field_tests.plan import FieldPlan
from model.field_tests.steps import STEP_KINDS, FieldStep
from model.grouping import grouped

DRAFT = "A draft for the engineer in charge of testing."


class LocationTests(NamedTuple):
    """The test steps of one location, numbered from 1 whatever changes elsewhere."""

    key: str
    name: str
    signals: list[Signal]
    steps: dict[int, FieldStep]


def tests_by_location(plan: FieldPlan) -> list[LocationTests]:
    """Return each location that has a step, along the line, with like steps together."""
    design = plan.analysis.design
    by_signal = grouped(plan.steps, lambda step: step.signal)
    places = signal_locations(design, plan.analysis.network.signals.values())
    found = []
    for place, signals in places.items():
        steps = [step for signal in signals for step in by_signal.get(signal, ())]
        steps.sort(key=lambda step: STEP_KINDS.index(step.kind))
        name = design.stationing.mp_text(signals[0].position)
        if isinstance(place, ControlPoint):
            key, name = place.id, f"{control_point_title(place)}, {name}"
        else:
            key = min(signal.id for signal in signals)
        if steps:
            found.append(LocationTests(key, name, signals, dict(enumerate(steps, 1))))
    return found
