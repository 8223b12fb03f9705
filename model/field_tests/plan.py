"""The field tests of a railroad, or of each cutover of a job, confirmed by the field model."""

from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Signal
from model.field_tests.locking_steps import locking_steps
from model.field_tests.set_ups import SetUps
from model.field_tests.signal_steps import aspect_steps, lamp_out_steps, route_steps
from model.field_tests.steps import FieldStep, run_steps
from model.phase_analyses import baseline_analysis, work_analyses
from model.units import Position


class FieldPlan(NamedTuple):
    """With `is_cutover`, the steps are only those that the analysis's phase changes."""

    analysis: Analysis
    steps: list[FieldStep]
    is_cutover: bool


def plans_of(
    analysis: Analysis, within: Callable[[Position], bool] = lambda position: True
) -> list[FieldPlan]:
    """Return a plan for each cutover that the design shows, or else one for all of the railroad.

    A cutover's plan is never cut to the limits, as a change can reach far beyond the work.
    """
    if cutovers := work_analyses(analysis):
        return [FieldPlan(each, run_steps(each, _changed_steps(each)), True) for each in cutovers]
    steps = [step for step in analysis.derived(steps_of) if within(step.signal.position)]
    return [FieldPlan(analysis, run_steps(analysis, steps), False)]


def steps_of(analysis: Analysis) -> list[FieldStep]:
    """Return every step that the chart and the locking table call for. None has been run."""
    set_ups = SetUps(analysis)
    return [step for each in analysis.network.signals.values() for step in _steps(set_ups, each)]


def _steps(set_ups: SetUps, signal: Signal) -> Iterator[FieldStep]:
    yield from aspect_steps(set_ups, signal)
    routes = set_ups.analysis.routes.of(signal.id)
    lines = [line for line in map(set_ups.simplest, routes) if line is not None]
    for line in lines:
        yield from route_steps(set_ups, line)
    yield from lamp_out_steps(set_ups, signal)
    yield from locking_steps(set_ups, lines)


def _changed_steps(analysis: Analysis) -> list[FieldStep]:
    """Return the steps that the railroad before the cutover did not have, with those they need."""
    before = baseline_analysis(analysis)
    assert before is not None
    known = {_identity(before, step) for step in before.derived(steps_of)}
    series: list[list[FieldStep]] = []
    for step in analysis.derived(steps_of):
        series += [] if step.follows else [[]]
        series[-1].append(step)
    changed = (each for each in series if any(_identity(analysis, s) not in known for s in each))
    return [step for each in changed for step in each]


def _identity(analysis: Analysis, step: FieldStep) -> Hashable:
    """Return all that the step tests. A route is tested anew if any of its apparatus changes.

    How a lamp comes to be lit is no part of a lamp-out test.
    """
    lamp_out = step.kind == "lamp-out"
    instructions = (*step.set_up[-1 if lamp_out else 0 :], *step.action, *step.expected)
    route, plant = step.route, None
    if route is not None and not lamp_out:
        circuits = tuple(circuit.legs for circuit in analysis.circuits.along(route.legs))
        plant = route.name, route.legs, route.switches, route.devices, circuits
    tested = tuple((each.text, each.about) for each in instructions)
    return step.kind, step.signal, plant, tested
