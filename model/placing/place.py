"""Signal placement from end to end: on target if it can be, and else as near as it can."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from model.analysis.analysis import Analysis
from model.design import Id
from model.errors import InputError
from model.headways.results import Headway, worst_of
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.placing.chainage import Chainage, Ways
from model.placing.editing import Change
from model.placing.placer import Outcome, Placer, Progress
from model.placing.request import Request
from model.placing.sequences import Sequences
from model.placing.sites import Survey
from model.placing.standing import ways_with
from model.units import Span
from model.wording import listed

_MOST_SURVEYS = 5
_MOST_HALVINGS = 3
_NEAR_ENOUGH_S = 6


@dataclass(frozen=True)
class Proposal:
    request: Request
    chainage: Chainage
    before: Analysis
    after: Analysis
    changes: tuple[Change, ...]
    is_best: bool  # the search dropped no layout that might meet the target, or do so with less

    def rows(self, service: Id, analysis: Analysis | None = None) -> list[Headway]:
        """The headways in the stretch, after the changes unless another analysis is given."""
        return _rows_in(analysis or self.after, self.request, service)

    @property
    def is_met(self) -> bool:
        results = self.after.derived(headways_of).services
        return all(
            (rows := self.rows(service))
            and not any(row.exceeds(self.request.headway_min) for row in rows)
            and not any(at is None or self.request.covers(at) for at, _ in results[service].faults)
            for service in self.request.services
        )


def place_signals(
    analysis: Analysis, request: Request, progress: Progress = lambda *_: None
) -> Proposal:
    """Return the layout that best meets a request. Raises InputError if it makes no sense."""
    request.check()
    if not request.is_on_one_line:
        request = replace(request, linked_spans=_spans_through_links(analysis, request))
    courses = {key: _trip_in(analysis, request, key).course for key in request.services}
    chainage = Chainage(analysis.network, request, list(courses.values()))
    groups: dict[Ways, list[Id]] = {}
    for service, course in courses.items():
        groups.setdefault(ways_with(analysis.network, chainage, course), []).append(service)
    signals = (row.signal for key in request.services for row in _rows_in(analysis, request, key))
    entering = frozenset(signal.id for signal in signals if not request.covers(signal.position))
    request = replace(request, entering=entering)
    # Groups are placed in turn, and on one track the joints of each delay the others.
    lanes = [lane for ways in groups for lane in {way[0] for way in ways}]
    after, changes, is_best = analysis, [], len(set(lanes)) == len(lanes)
    for ways, services in groups.items():
        (after, made), exhaustive = _place(after, request, chainage, ways, services, progress)
        changes += made
        is_best = is_best and exhaustive
    changes.sort(key=lambda change: chainage.of(change.position))
    return Proposal(request, chainage, analysis, after, tuple(changes), is_best)


def _trip(analysis: Analysis, service: Id) -> Trip:
    result = analysis.derived(headways_of).services.get(service)
    if result is None:
        raise InputError("A chosen service is no longer in the design. Choose again.")
    if result.trip is None or not result.rows:
        raise InputError(f"Service {result.service.name} has no headways: {result.faults[-1][1]}.")
    return result.trip


def _trip_in(analysis: Analysis, request: Request, service: Id) -> Trip:
    trip = _trip(analysis, service)
    if not any(request.overlaps(*section.span) for section in trip.course.sections):
        raise _outside(analysis, trip, "the stretch")
    return trip


def _outside(analysis: Analysis, trip: Trip, what: str) -> InputError:
    mp, sections = (
        analysis.design.stationing.mp_text,
        trip.course.sections_between(*trip.course.lap),
    )
    spans = dict.fromkeys(section.span for section in sections)
    runs = listed([f"from {mp(low)} to {mp(high)}" for low, high in spans])
    return InputError(
        f"Service {trip.service.name} runs {runs}, which is outside {what}. "
        "Give mileposts that it passes."
    )


def _spans_through_links(analysis: Analysis, request: Request) -> tuple[Span, ...]:
    """Return the shortest part of the first service's way from one end to the other."""
    trip = _trip(analysis, request.services[0])
    starts, ends = (
        [s.distance_to(at) for s in trip.course.sections if s.span[0] <= at <= s.span[1]]
        for at in (request.start, request.end)
    )
    if not (starts and ends):
        raise _outside(analysis, trip, "one end of the stretch")
    near, far = sorted(min(product(starts, ends), key=lambda pair: abs(pair[0] - pair[1])))
    if near == far:
        raise InputError("The stretch has no length: a link joins its two ends. Move one.")
    return tuple(section.span for section in trip.course.sections_between(near, far))


def _rows_in(analysis: Analysis, request: Request, service: Id) -> list[Headway]:
    """A stretch with no signal in it has the headway of the block that it lies in."""
    result = analysis.derived(headways_of).services[service]
    if (rows := [row for row in result.rows if request.judges(row.signal)]) or not result.trip:
        return rows
    block = result.trip.course.between
    return [
        row
        for row in result.rows
        if any(request.overlaps(*leg.span) for leg in block(row.distance, row.block_end))
    ]


def _place(
    analysis: Analysis,
    request: Request,
    chainage: Chainage,
    ways: Ways,
    services: Sequence[Id],
    progress: Progress,
) -> tuple[Outcome, bool]:
    """The outcome, and whether the search for the target went through every layout."""

    def shortfall(outcome: Outcome) -> tuple[float, float]:
        rows = (row for key in services for row in _rows_in(outcome.analysis, request, key))
        overs_min = [r.practical_min - target_min for r in rows if r.exceeds(target_min)]
        return 60 * max(overs_min, default=0), sum(over_min**4 for over_min in overs_min)

    target_min, unchanged = request.headway_min, Outcome(analysis, [])
    over_s = shortfall(unchanged)[0]
    sequences = [Sequences(analysis, _trip(analysis, key)) for key in services]
    survey = Survey(analysis, chainage, ways, [each.trip.course for each in sequences], request)
    for _ in range(_MOST_SURVEYS):
        progress(0, 0, "Finding where signals could stand")
        placer = Placer(analysis, request, chainage, survey.sites(), sequences, progress)
        if not over_s and request.fewest == "changes" and not placer.must_change:
            return unchanged, True
        if found := placer.within(0):
            return found, placer.is_exhaustive
        # A way through may lie between two of the usual places.
        reach = _longest_control_line(analysis, chainage, services, placer.stuck_at)
        if not survey.look_closer(placer.stuck_at, reach):
            break
    is_sure = placer.is_exhaustive
    best = _nearest(placer, unchanged, shortfall)
    rows = (row for key in services for row in _rows_in(best.analysis, request, key))
    if (worst := worst_of(rows)) and best is not unchanged:
        low, high = chainage.reach(worst)
        if survey.look_closer(high, high - low):
            placer = Placer(analysis, request, chainage, survey.sites(), sequences, progress)
            best = min(best, placer.within(shortfall(best)[0] + 1) or best, key=shortfall)
    return best, is_sure


def _nearest(
    placer: Placer, unchanged: Outcome, shortfall: Callable[[Outcome], tuple[float, float]]
) -> Outcome:
    """Halves the range in which the least possible excess lies. A tight search drops few layouts,
    so it is both quicker and better than a loose one.
    """
    over_s, failed_s = shortfall(unchanged)[0], 0.0
    found = placer.within(over_s / 2) if over_s > _NEAR_ENOUGH_S else None
    if found is None:
        failed_s = over_s / 2
        found = placer.within(math.inf if placer.must_change else over_s + 1)
    if found is None:
        return unchanged
    best = found if placer.must_change else min(unchanged, found, key=shortfall)
    for _ in range(_MOST_HALVINGS):
        if (over_s := shortfall(best)[0]) - failed_s < _NEAR_ENOUGH_S:
            break
        found = placer.within(tolerance_s := (failed_s + over_s) / 2)
        if found is None:
            failed_s = tolerance_s
        else:
            best = min(best, found, key=shortfall)
    return best


def _longest_control_line(
    analysis: Analysis, chainage: Chainage, services: Sequence[Id], near: int
) -> int:
    def away(row: Headway) -> int:
        return abs(chainage.of(row.signal.position) - near)

    results = analysis.derived(headways_of).services
    rows = (min(results[key].rows, key=away) for key in services)
    return max(row.end - row.distance for row in rows)
