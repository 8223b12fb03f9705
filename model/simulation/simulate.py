"""Runs every scenario against a design."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Id
from model.referee.hazards import Hazard, HazardKind
from model.simulation.chart_runs import chart_runs, departures
from model.simulation.dispatcher import locking_scenarios
from model.simulation.failures import failed_apparatus, failed_lamps, standing_cars
from model.simulation.planner import Planner, Scenario
from model.simulation.traffic import seeded_traffic
from model.simulation.trial import Action, Trial, shortened

_PROGRESS_TEXTS = {
    "rest": "Looking over the railroad at rest",
    "chart": "Running each line of the chart",
    "bumpers": "Starting trains from bumpers",
    "conflicts": "Trying the locking",
    "run-through": "Trying the locking",
    "take-away": "Trying the locking",
    "cars": "Leaving cars on the rail",
    "apparatus": "Failing switches and devices",
    "lamps": "Failing lamps",
    "traffic": "Running traffic",
}


class Incident(NamedTuple):
    """A hazard, and actions that cause it on a new Field. None of them can be left out."""

    hazard: Hazard
    actions: tuple[Action, ...]


@dataclass
class Simulation:
    """The result of a simulation. `covered` holds what the scenarios of each topic reached."""

    analysis: Analysis
    seed: int
    weak_brakes: bool
    incidents: list[Incident] = field(default_factory=list)
    covered: dict[str, set[object]] = field(
        default_factory=lambda: {key: set() for key in _PROGRESS_TEXTS}
    )
    runs: Counter[str] = field(default_factory=Counter)


def scenarios_of(
    analysis: Analysis, seed: int = 0, *, weak_brakes: bool = False
) -> Iterator[Scenario]:
    """Yield every scenario. Only the traffic depends on the seed."""
    planner = Planner(analysis, weak_brakes=weak_brakes)
    yield Scenario("rest", tuple(planner.wiring.signals), _judge_at_rest)
    yield from chart_runs(planner)
    yield from departures(planner)
    yield from locking_scenarios(planner)
    yield from standing_cars(planner)
    yield from failed_apparatus(planner)
    yield from failed_lamps(planner)
    yield from seeded_traffic(planner, seed)


def simulate(
    analysis: Analysis,
    seed: int = 0,
    progress: Callable[[int, int, str], None] | None = None,
    *,
    weak_brakes: bool = False,
) -> Simulation:
    """Run every scenario, and return each hazard with the shortest sequence found for it.

    With `weak_brakes`, each train needs all of the standard's braking distance, margin included.
    """
    result = Simulation(analysis, seed, weak_brakes)
    scenarios = list(scenarios_of(analysis, seed, weak_brakes=weak_brakes))
    found: dict[tuple[HazardKind, Id], tuple[Hazard, list[Action]]] = {}
    for number, scenario in enumerate(scenarios):
        if progress is not None:
            progress(number, len(scenarios), _PROGRESS_TEXTS[scenario.topic])
        trial = Trial(analysis)
        result.covered[scenario.topic].update(scenario.play(trial) or ())
        result.runs[scenario.topic] += 1
        # What follows the first hazard of a run may be no more than its consequence.
        hazards = trial.field.hazards
        for hazard in (each for each in hazards if each.time_s <= hazards[0].time_s):
            actions = [action for action in trial.actions if action.time_s <= hazard.time_s]
            if hazard.key not in found or len(actions) < len(found[hazard.key][1]):
                found[hazard.key] = hazard, actions
    for number, (hazard, actions) in enumerate(found.values()):
        if progress is not None:
            progress(number, len(found), "Shortening the sequence of each hazard")
        fewest, hazard = shortened(analysis, actions, hazard)
        result.incidents.append(Incident(hazard, fewest))
    result.incidents.sort(key=lambda incident: (incident.hazard.position, incident.hazard.kind))
    return result


def _judge_at_rest(trial: Trial) -> None:
    trial.do("judge_every_signal")
