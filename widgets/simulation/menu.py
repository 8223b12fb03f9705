"""What the right button offers in try-out mode, and the actions that a click stands for."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import methodcaller
from typing import TypeAlias

from model.analysis.results import TrackCircuit
from model.design import Device, Diamond, Id, Signal, Turnout
from model.field import Consist, Field, RunningTrain
from model.standards.braking import BrakingCurve
from model.standards.lamps import units_of
from model.track.paths import Place
from model.units import Direction, Position
from model.wording import a_train

Target: TypeAlias = Signal | Turnout | Device | Diamond | TrackCircuit | RunningTrain
Command: TypeAlias = Callable[[Field], object]

# Only for the look of it: neither figure has any part in safety.
_ACCELERATION_MPHPS = {"passenger": 1.5, "freight": 0.4}
_LEAST_TRAIN_FT = 300


def toggle_lamp(signal: Id, unit: int, field: Field) -> None:
    """Repair a unit if a lamp of it is out, or else fail the one that is lit."""
    is_out = any(lamp[:2] == (signal, unit) for lamp in field.failed_lamps)
    (field.repair_lamps if is_out else field.fail_lamp)(signal, unit)


def put_train(head: Place, curve: BrakingCurve | None, field: Field) -> None:
    """Put a train of that kind at rest, or else of the first kind that runs there."""
    curve = curve or field.wiring.rails.profile.trains_at(head.position)[0]
    length_ft = max(curve.approach_ft / 2, _LEAST_TRAIN_FT)
    field.put_train(head, Consist(curve, length_ft, _ACCELERATION_MPHPS[curve.timetable]))


def click(target: Target, field: Field) -> None:
    """Do what a plain click on something does."""
    if isinstance(target, Signal):
        (field.cancel if target.id in field.cleared else field.clear)(target.id)
    elif isinstance(target, TrackCircuit):
        field.shunt(target.name, target.name not in field.shunted)
    elif isinstance(target, RunningTrain):
        return
    elif isinstance(target, Turnout) or target.id in field.wiring.detectors:
        field.throw(target.id)
    else:
        field.fail(target.id, target.id not in field.failed)


def commands_for(
    field: Field, target: Target | None, track: Id | None, position: Position
) -> Iterator[tuple[str, Command]]:
    """Yield the words and the command of each item of the menu."""
    design = field.analysis.design
    if isinstance(target, Signal) and target.id in field.wiring.signals:
        lamps = field.shown(target.id).lamps
        failed = {unit for owner, unit, _ in field.failed_lamps if owner == target.id}
        for unit in range(1, len(units_of(lamps)) + 1 if lamps else 1):
            words = f"{'Repair' if unit in failed else 'Fail'} the lamp in head {unit}"
            yield words, partial(toggle_lamp, target.id, unit)
        for route in field.analysis.routes.of(target.id) if target.kind == "absolute" else ():
            words = f"Line to {route.end.label} ({route.name})"
            yield words, methodcaller("request_route", target.id, route.name)
    elif isinstance(target, RunningTrain):
        yield f"Take {target.name} away", methodcaller("remove_train", target.name)
    elif isinstance(target, Turnout | Device | Diamond):
        is_failed = target.id in field.failed
        words = f"{'Restore' if is_failed else 'Fail'} {design.label(target)}"
        yield words, methodcaller("fail", target.id, not is_failed)
    elif target is not None and track is not None:
        for curve in field.wiring.rails.profile.trains_at(position):
            for way in Direction:
                words = (
                    f"Put {a_train(curve.train)} here, {design.line_at(position).compass(way)}bound"
                )
                yield words, partial(put_train, Place(track, position, way), curve)
    if field.in_time:
        yield "Let the time run", Field.run_time
