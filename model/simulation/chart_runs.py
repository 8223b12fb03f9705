"""Runs each kind of train past every line of the chart, and on to the Stop beyond it."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from model.analysis.results import ChartLine
from model.design import Signal
from model.field import Consist
from model.referee.rails import RailBlock
from model.simulation.planner import Planner, Scenario
from model.simulation.trial import Trial
from model.track.joins import end_position
from model.track.paths import Path, Place, place_of
from model.units import FPS_PER_MPH, Direction, from_feet


def chart_runs(planner: Planner) -> Iterator[Scenario]:
    """Yield scenarios that between them run each kind of train past every chart line.

    One run covers several lines. On a steep downgrade a long train runs as well as a short one.
    """
    done: set[ChartLine] = set()
    for first in sorted(planner.analysis.chart, key=lambda line: -planner.depth.get(line, 0)):
        if first in done:
            continue
        lines = planner.lines_from(first, done)
        stop = next((n for n, line in enumerate(lines) if line.aspect.is_stop), len(lines))
        done.update(lines[: stop + 1])
        consists = planner.consists(first.signal, long=False)
        longer = planner.consists(first.signal, long=True)
        consists += [consist for consist in longer if _has_steep_downgrade(planner, lines, consist)]
        for consist in consists:
            play = partial(run_past, planner, lines, consist)
            yield Scenario("chart", tuple(line.signal.id for line in lines), play)


def run_past(
    planner: Planner, lines: Sequence[ChartLine], consist: Consist, trial: Trial
) -> list[object]:
    """Run a train until it stops. Return each line that it was shown, with the train's kind."""
    planner.set_up(trial, lines)
    train = trial.put_train(place_of(lines[0].signal), consist)
    if train is None:
        return []
    trial.run_until_stopped(train)
    seen = list(train.lines)
    if not train.is_gone and (signal := train.signal_ahead()) is not None:
        seen.append(trial.field.shown(signal.id).line)
    return [(line, consist.curve.train) for line in seen]


def departures(planner: Planner) -> Iterator[Scenario]:
    """Yield scenarios in which a train leaves a bumper, and meets each aspect of its first signal.

    A train that is slow enough to need no warning is not tried.
    """
    rails = planner.rails
    for track, way in product(rails.graph.tracks.values(), Direction):
        if rails.graph.end_kind(track, way.opposite) != "bumper":
            continue
        block = rails.block_from(Place(track.id, end_position(track, way.opposite), way), ())
        signal = block.end
        if track.kind == "spur" or not track.is_signaled or not isinstance(signal, Signal):
            continue
        slow = rails.standards[signal.id].limits.approach_signal.slow_mph * FPS_PER_MPH
        by_aspect = {line.aspect.name: line for line in planner.analysis.chart.of(signal.id)}
        for consist in planner.consists(signal, long=False):
            if any(speed > slow for *_, speed in rails.limits_of(block, consist.curve)[-1:]):
                for line in by_aspect.values():
                    play = partial(_depart, planner, block, planner.lines_from(line), consist)
                    yield Scenario("bumpers", (signal.id,), play)


def _depart(
    planner: Planner, block: RailBlock, lines: list[ChartLine], consist: Consist, trial: Trial
) -> list[object]:
    planner.set_up(trial, lines)
    first = block.legs[0]
    head = Path(block.legs).place_at(min(from_feet(consist.length_ft), first.length // 2))
    if not trial.do("depart", head, consist):
        return []
    trial.field.advance(1)
    trial.run_until_stopped(trial.field.trains[-1])
    return [lines[0].signal.id]


def _has_steep_downgrade(planner: Planner, lines: Sequence[ChartLine], consist: Consist) -> bool:
    """Whether a grade on the way takes a fifth of the brakes, so that a train's length matters."""
    curve = consist.curve
    legs = (leg for line in lines if line.route for leg in line.route.legs)
    worst = min(
        (grade for leg in legs for _, grade in planner.rails.profile.grades(leg)), default=0
    )
    rates = [curve.bare_rate_mphps(curve.max_mph, grade) for grade in (worst, 0)]
    return rates[0] < 0.8 * rates[1]
