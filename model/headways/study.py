"""The headway of every signal for every service."""

from dataclasses import dataclass, field

from model.analysis.analysis import Analysis
from model.design import Id, Service, Train
from model.giving_way import give_way
from model.headways.control_lines import Reading, read_course
from model.headways.course import Course, course_of
from model.headways.performance import Stalled
from model.headways.results import ServiceHeadways
from model.headways.trip import Trip, make_trip
from model.headways.wanted import has_running_aspect
from model.units import Position, to_feet


class _CannotRun(Exception):
    def __init__(self, why: str, position: Position | None = None) -> None:
        super().__init__(why)
        self.position = position


@dataclass(frozen=True, slots=True)
class Study:
    services: dict[Id, ServiceHeadways]
    readings: dict[Id, dict[Id, Reading]] = field(compare=False, repr=False)  # by service, signal


def headways_of(analysis: Analysis) -> Study:
    """Return the headways of every service. Call it through `analysis.derived`."""
    study = Study({}, {})
    for service in analysis.design.services:
        give_way()
        try:
            trip = _trip(analysis, service)
        except _CannotRun as fault:
            faults = ((fault.position, str(fault)),)
            study.services[service.id] = ServiceHeadways(service, faults=faults)
            continue
        readings = read_course(analysis, trip)
        rows = tuple([r.headway for r in reversed(readings.values()) if r.headway is not None])
        gaps = _gaps(analysis, trip, readings) if len(rows) < max(1, len(readings)) else ()
        study.readings[service.id] = readings
        study.services[service.id] = ServiceHeadways(
            service, trip, rows, (*_unreached(analysis, trip), *gaps)
        )
    return study


def _trip(analysis: Analysis, service: Service) -> Trip:
    design = analysis.design
    train = design.find(Train, service.train)
    if train is None:
        raise _CannotRun("its train does not exist. Give it one")
    if not has_running_aspect(design, service):
        raise _CannotRun(
            f"{design.standard.name} has no aspect {service.aspect!r} for a train to run on. "
            f"Choose one that it has, such as {design.standard.aspects[0].name}"
        )
    course = course_of(analysis.network, service.track, service.direction)
    if course is None:
        raise _CannotRun(f"there is no track {service.track!r} to run on. Name one that exists")
    return _run(analysis, service, train, course)


def _run(analysis: Analysis, service: Service, train: Train, course: Course) -> Trip:
    if course.from_bumper and train.length_ft >= to_feet(abs(course.end - course.start)):
        raise _CannotRun(f"{train.name} is longer than its track. Shorten the train", course.start)
    try:
        return make_trip(analysis, service, train, course)
    except Stalled as stall:
        position = course.position(stall.feet)
        raise _CannotRun(
            f"{train.name} stalls at {analysis.design.stationing.mp_text(position)}. "
            "Give it more tractive effort or power, or less weight",
            position,
        ) from None


def _unreached(analysis: Analysis, trip: Trip) -> list[tuple[Position, str]]:
    used, mp = {leg.path for leg in trip.course.legs}, analysis.design.stationing.mp_text
    return [
        (
            track.start,
            f"it cannot reach the part of {track.name} from {mp(track.start)} to {mp(track.end)}. "
            "Connect that part, or give it a name and a service of its own",
        )
        for track in analysis.network.tracks.values()
        if track.name == trip.service.track and track.id not in used
    ]


def _gaps(
    analysis: Analysis, trip: Trip, readings: dict[Id, Reading]
) -> tuple[tuple[Position, str], ...]:
    if not readings:
        return ((trip.course.start, "no signal faces it. Check its direction and its track"),)
    signals = (analysis.network.signals[key] for key, r in readings.items() if r.headway is None)
    return tuple(
        (
            signal.position,
            f"{analysis.design.label(signal)} never clears for the way that it takes. "
            "Enable that route, or run the service on another track",
        )
        for signal in signals
    )
