"""Describes a simulation's hazards, coverage and limits in words."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Design, Id
from model.field import Consist, Field
from model.field.wiring import Wiring
from model.simulation.simulate import Incident, Simulation
from model.simulation.trial import Action
from model.track.paths import Leg, Place, place_of
from model.units import FPS_PER_MPH, Direction
from model.wording import a_train, clock_text, counted, ft, listed

HAZARD_TITLES = {
    "collision": "Collision",
    "stop-passed": "Stop passed",
    "turnout-speed": "Turnout taken too fast",
    "points": "Points not safe",
    "false-proceed": "Proceed toward danger",
}
_MOST_NAMED = 6


def heading_of(design: Design, incident: Incident) -> str:
    """Return the kind of a hazard, its signal or switch, and its milepost."""
    hazard = incident.hazard
    place = design.stationing.mp_text(hazard.position)
    return f"{HAZARD_TITLES[hazard.kind]}: {hazard.label}, {place}"


def steps_of(analysis: Analysis, incident: Incident) -> list[str]:
    """Return a timed sentence for each action that leads to a hazard, and one for the hazard."""
    field, steps = Field(analysis), []
    for action in incident.actions:
        field.advance_to(action.time_s)
        words = _words_for(field, action)
        action.apply(field)
        if action.verb == "put_train" and field.trains:
            train = field.trains[-1]
            words += f" as {train.name}, {ft(train.length_ft)} long,"
            words += f" at {train.speed / FPS_PER_MPH:.0f} mph"
        steps.append(f"{clock_text(action.time_s)}  {words}.")
    return [*steps, f"{clock_text(incident.hazard.time_s)}  {incident.hazard.message}"]


def coverage_of(simulation: Simulation) -> list[str]:
    """Return what was tried, a sentence for each kind of test."""
    analysis, covered, runs = simulation.analysis, simulation.covered, simulation.runs
    wiring = analysis.derived(Wiring)
    lines = list(analysis.chart)
    missed = set(_lines_missed(simulation))
    routes = {line.route for line in lines if line.route and line not in missed}
    kinds = sorted({c.train for s in wiring.signals.values() for c in s.standard.braking})
    pieces = sum(len(circuit.legs) for circuit in wiring.circuits.values())
    return [
        f"{len(routes)} of {counted(len(wiring.by_route), 'route')} and "
        f"{len(lines) - len(missed)} of {counted(len(lines), 'chart line')}, with each kind of "
        f"train ({', '.join(kinds) or 'none'}), in {counted(runs['chart'], 'run')}.",
        f"{counted(len(covered['bumpers']), 'first signal')} met by a train from a bumper.",
        f"{counted(len(covered['conflicts']), 'request')} against a cleared route.",
        f"{counted(len(covered['take-away']), 'route')} taken away in the face of a train, and "
        f"{len(covered['run-through'])} tried before and under one, in "
        f"{counted(runs['take-away'] + runs['run-through'], 'run')}.",
        f"A car on {len(covered['cars'])} of {counted(pieces, 'piece')} of rail.",
        f"{counted(len(covered['lamps']), 'lamp')} and "
        f"{counted(len(covered['apparatus']), 'switch or device', 'switches and devices')} failed.",
        f"{counted(len(covered['traffic']), 'train')} of random traffic, with seed "
        f"{simulation.seed}.",
    ]


def cautions_of(simulation: Simulation) -> Iterator[str]:
    """Yield a sentence for each assumption of the simulation, and each thing that it left out."""
    analysis = simulation.analysis
    design, wiring = analysis.design, analysis.derived(Wiring)
    if missed := list(dict.fromkeys(design.label(x.signal) for x in _lines_missed(simulation))):
        yield f"Some lines could not be shown to a train, at {_some_of(missed)}."
    plants = wiring.locking.interlockings
    if blank := [plant.name for plant in plants if plant.routes and plant.time_locking_s is None]:
        yield (
            f"No time-locking interval is entered for {_some_of(blank)}. The running time over "
            "each approach was taken in its place."
        )
    if simulation.weak_brakes:
        yield (
            "Trains had the weakest brakes that the standard allows for, so a hazard may be no "
            "more than a loss of braking margin."
        )
    if any(control.standard.signaling.by_sight for control in wiring.signals.values()):
        yield "Where trains run by sight, each signal was taken to be in view in time."
    if errors := sum(finding.severity == "error" for finding in analysis.findings):
        yield f"The design has {counted(errors, 'error')}. What an error leaves out was not tried."
    yield "This is a test and not a proof: a hazard that these runs do not reach is not found."


def _lines_missed(simulation: Simulation) -> Iterator[ChartLine]:
    profile, seen = simulation.analysis.derived(Wiring).rails.profile, simulation.covered["chart"]
    for line in simulation.analysis.chart:
        if any((line, c.train) not in seen for c in profile.trains_at(line.signal.position)):
            yield line


def _some_of(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return listed([*names[:_MOST_NAMED], f"{more} more"] if more > 1 else names)


def _words_for(field: Field, action: Action) -> str:
    design, signals = field.analysis.design, field.analysis.network.signals

    def label(key: Id) -> str:
        return design.label(signals.get(key) or design.by_id[key])

    match action.verb, action.arguments:
        case "request_route", (signal, route):
            return f"Request {label(signal)} to {route}"
        case "cancel", (signal,):
            return f"Cancel {label(signal)}"
        case "throw", (bridge,) if bridge in field.wiring.bridges:
            return f"Open {label(bridge)}"
        case "throw", (switch,):
            return f"Throw {label(switch)} {'normal' if switch in field.reversed else 'reverse'}"
        case "hold_beyond", (track, Direction() as way):
            compass = design.line_at(field.analysis.network.tracks[track].start).compass(way)
            return f"Hold the signal beyond the {compass} end of {label(track)} at Stop"
        case "lose_shunt", (circuit, seconds):
            return f"Lose the shunt in {circuit} for {seconds:g} s"
        case "fail_lamp", (signal, unit, color):
            return f"Fail lamp {color} in head {unit} of {label(signal)}"
        case "fail", (key, *restores):
            return f"{'Restore' if restores else 'Fail'} {label(key)}"
        case "put_car", (Leg() as rail,):
            where = "turnout" if rail.path in field.wiring.switches else "track"
            place = design.stationing.mp_text(sum(rail.span) // 2, 3)
            return f"Leave a car on {where} {label(rail.path)} at {place}"
        case "put_train", (Place() as head, Consist() as consist, _):
            signal = next(each for each in signals.values() if place_of(each) == head)
            return f"Bring {a_train(consist.curve.train)} up to {design.label(signal)}"
        case "depart", (Place() as head, Consist() as consist):
            return f"Start {a_train(consist.curve.train)} from the bumper of {label(head.path)}"
    return "Leave every switch normal and clear no signal"
