"""Seeded traffic around each control point, with a dispatcher who acts at random."""

import random
from collections.abc import Iterator
from functools import partial

from model.design import Id
from model.design.special_work import operation_of
from model.simulation.dispatcher import LOSS_OF_SHUNT_S
from model.simulation.planner import Planner, Scenario, request
from model.simulation.trial import Trial
from model.track.paths import place_of

_RUNS = 2  # at each place
_MOVES = 80  # in a run
_MEAN_WAIT_S = 12
_MOST_TRAINS = 4
_SIGNALS_AROUND = 3


def seeded_traffic(planner: Planner, seed: int) -> Iterator[Scenario]:
    """Yield scenarios of random trains and requests around each control point.

    Away from control points, the traffic runs around automatic signals.
    """
    plants = planner.wiring.locking.interlockings
    centers = [[locked.signal.id for locked in plant.routes] for plant in plants]
    centers += [[key] for key in planner.wiring.signals]
    reached: set[Id] = set()
    for number, center in enumerate(centers):
        if not center or (number >= len(plants) and center[0] in reached):
            continue
        signals = _around(planner, center)
        reached.update(signals)
        for run in range(_RUNS):
            play = partial(_play_traffic, planner, signals, f"{seed} {center[0]} {run}")
            yield Scenario("traffic", tuple(center), play)


def _around(planner: Planner, center: list[Id]) -> list[Id]:
    routes, found = planner.analysis.routes, dict.fromkeys(center)
    for beyond in (routes.signals_ahead, routes.signals_behind):
        edge = center
        for _ in range(_SIGNALS_AROUND):
            edge = list(dict.fromkeys(other for key in edge for other in beyond(key)))
            found.update(dict.fromkeys(edge))
    return list(found)


def _play_traffic(planner: Planner, signals: list[Id], seed: str, trial: Trial) -> list[object]:
    rng, field, wiring = random.Random(seed), trial.field, planner.wiring
    controls = [control for key in signals for control in wiring.signals[key].routes]
    routes = [control for control in controls if control.locked]
    # Nothing stops a person from throwing a hand switch that has no lock, so that is not tried.
    used = dict.fromkeys(key for control in controls for key, _ in control.switch_positions)
    switches = [key for key in used if operation_of(wiring.switches[key]) != "hand"]
    trains: list[object] = []
    for _ in range(_MOVES):
        field.advance(rng.expovariate(1 / _MEAN_WAIT_S))
        if field.hazards:
            break
        ahead = [signal.id for train in field.trains if (signal := train.signal_ahead())]
        wanted = [control for control in routes if control.route.signal.id in ahead]
        move = rng.random()
        if move < 0.15 and len(field.trains) < _MOST_TRAINS:
            signal = wiring.signals[rng.choice(signals)].signal
            consist = rng.choice(planner.consists(signal, long=rng.random() < 0.7))
            consist = consist._replace(acceleration_mphps=rng.choice([0.3, 1, 5]))
            trains += filter(None, [trial.put_train(place_of(signal), consist)])
        elif move < 0.6 and routes:
            request(trial, rng.choice(wanted if wanted and move < 0.35 else routes))
        elif move < 0.75 and field.cleared:
            faced = field.cleared.intersection(ahead) if move < 0.67 else None
            trial.do("cancel", rng.choice(sorted(faced or field.cleared)))
        elif move < 0.9 and switches:
            trial.do("throw", rng.choice(switches))
        elif all(timer.kind != "shunt" for timer in field.timers()):
            for name in sorted(field.occupied & wiring.loss_of_shunt_s.keys()):
                trial.do("lose_shunt", name, LOSS_OF_SHUNT_S)
    return [(seed, number) for number, _ in enumerate(trains)]
