"""The headway of every signal for every service."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field

from model.analysis.analysis import Analysis
from model.checkpoints import checkpoint
from model.design import Design, Id, Service, Train
from model.headways.course import Course, find_course
from model.headways.headway import ServiceHeadways
from model.headways.performance import Stalled
from model.headways.timing import (
    SignalTiming,
    course_signals,
    restricted_spans,
    time_course,
)
from model.headways.trip import Trip, make_trip
from model.headways.wanted_aspect import has_running_aspect, standard_of
from model.units import Position, from_feet, line_of, to_feet


class _CannotRun(Exception):
    def __init__(self, why: str, position: Position | None = None) -> None:
        super().__init__(why)
        self.position = position


@dataclass(frozen=True, slots=True)
class Study:
    """The headways of all services, and what is needed to reuse them. Each is by service id."""

    services: dict[Id, ServiceHeadways]
    timings: dict[Id, list[SignalTiming]] = field(compare=False, repr=False)
    restricted: dict[Id, list[tuple[int, int]]] = field(compare=False, repr=False)


def headways_of(
    analysis: Analysis, known: Study | None = None, renewed: Container[Id] = ()
) -> Study:
    """Return the headways of every service. Call it through `analysis.derived`.

    `known` is a study of the same runs, which still holds except at the `renewed` signals.
    """
    study = Study({}, {}, {})
    for service in analysis.design.services:
        checkpoint()
        try:
            trip = known.services[service.id].trip if known else None
            kept = known.timings.get(service.id, []) if known else []
            train = _train(analysis.design, service)
            course = trip.course if trip else _course(analysis, service)
            reusable = {
                (r.block.distance, r.block.signal.id): r
                for r in kept
                if r.block.signal.id not in renewed
            }
            blocks = course_signals(analysis, course, reusable)
            restricted = study.restricted[service.id] = restricted_spans(analysis, blocks)
            if trip is None or known is None or restricted != known.restricted[service.id]:
                trip, reusable = _run(analysis, service, train, course, restricted), {}
        except _CannotRun as fault:
            faults = ((fault.position, str(fault)),)
            study.services[service.id] = ServiceHeadways(service, faults=faults)
            continue
        timings = study.timings[service.id] = time_course(analysis, trip, blocks, reusable)
        rows = tuple(timing.headway for timing in timings if timing.headway is not None)
        study.services[service.id] = ServiceHeadways(
            service,
            trip,
            rows,
            (*_unreached_track_faults(analysis, trip), *_signal_faults(analysis, trip, timings)),
        )
    return study


def _train(design: Design, service: Service) -> Train:
    """Return the service's train, or raise _CannotRun."""
    train = design.find(Train, service.train)
    if train is None:
        raise _CannotRun("its train does not exist. Give it one")
    return train


def _course(analysis: Analysis, service: Service) -> Course:
    """Return the service's course, or raise _CannotRun."""
    design = analysis.design
    if service.line not in design.lines_by_number:
        raise _CannotRun("its line does not exist. Give it one")
    if not has_running_aspect(design, service):
        standard = standard_of(design, service)
        raise _CannotRun(
            f"{standard.name} has no aspect {service.aspect!r} for a train to run on. "
            f"Choose one that it has, such as {standard.aspects[0].name}"
        )
    course = find_course(analysis.network.graph, service.line, service.track, service.direction)
    if course is None:
        on = f" of {design.line_title(service.line)}" if design.lines else ""
        raise _CannotRun(f"there is no track {service.track!r}{on} to run on. Name one that exists")
    return course


def _run(
    analysis: Analysis,
    service: Service,
    train: Train,
    course: Course,
    restricted: Sequence[tuple[int, int]],
) -> Trip:
    """Return the service's trip. Raise _CannotRun if the train is too long or stalls."""
    is_bounded = course.from_bumper or course.is_closed
    if is_bounded and train.length_ft >= to_feet(course.lap[1] - course.lap[0]):
        why = f"{train.name} is longer than its track. Shorten the train"
        raise _CannotRun(why, course.position(0))
    try:
        return make_trip(analysis, service, train, course, restricted)
    except Stalled as stall:
        position = course.position(from_feet(stall.feet))
        raise _CannotRun(
            f"{train.name} stalls at {analysis.design.stationing.mp_text(position)}. "
            "Give it more tractive effort or power, or less weight",
            position,
        ) from None


def _unreached_track_faults(analysis: Analysis, trip: Trip) -> Iterator[tuple[Position, str]]:
    """Yield a fault for each part of the service's track that its course misses."""
    used, mp = {leg.path for leg in trip.course.legs}, analysis.design.stationing.mp_text
    for track in analysis.network.tracks.values():
        is_named = (line_of(track.start), track.name) == (trip.service.line, trip.service.track)
        if is_named and track.id not in used:
            yield (
                track.start,
                f"it cannot reach the part of {track.name} from {mp(track.start)} to "
                f"{mp(track.end)}. Connect that part, or give it a name and a service of its own",
            )


def _signal_faults(
    analysis: Analysis, trip: Trip, timings: Sequence[SignalTiming]
) -> Iterator[tuple[Position, str]]:
    """Yield a fault if no signal faces the trip, and for each that never clears for it."""
    if not timings:
        yield trip.course.position(0), "no signal faces it. Check its direction and its track"
    for signal in (timing.block.signal for timing in timings if timing.headway is None):
        yield (
            signal.position,
            f"{analysis.design.label(signal)} never clears for the way that it takes. "
            "Enable that route, or run the service on another track",
        )
