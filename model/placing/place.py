"""Places signals to meet a headway, or to come as near to it as possible."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from model.analysis.analysis import Analysis
from model.design import Id
from model.errors import InputError
from model.headways.headway import Headway, worst_of
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.placing.aspect_prediction import AspectPredictor
from model.placing.chainage import Chainage, Ways
from model.placing.editing import LocationChange
from model.placing.existing import ways_placed_together
from model.placing.placer import PlacedLayout, Placer, Progress
from model.placing.request import Request
from model.placing.sites import SiteFinder
from model.units import Span
from model.wording import listed

_MOST_REFINEMENTS = 5
_MOST_HALVINGS = 3
_NEAR_ENOUGH_S = 6


@dataclass(frozen=True)
class Proposal:
    """The result of signal placement: the changes, and the analyses before and after them."""

    request: Request
    chainage: Chainage
    before: Analysis
    after: Analysis
    changes: tuple[LocationChange, ...]
    is_best: bool  # the search dropped no layout that might have been better

    def rows(self, service: Id, analysis: Analysis | None = None) -> list[Headway]:
        """Return a service's headways in the stretch, by default after the changes."""
        return _rows_in(analysis or self.after, self.request, service)

    @property
    def is_met(self) -> bool:
        """Whether every service meets the target throughout the stretch."""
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
    """Return the proposal that best meets the request. Raise InputError if it is invalid."""
    request.check()
    if not request.is_on_one_line:
        request = replace(request, linked_spans=_spans_through_links(analysis, request))
    courses = {key: _trip_in(analysis, request, key).course for key in request.services}
    chainage = Chainage(analysis.network, request, list(courses.values()))
    groups: dict[Ways, list[Id]] = {}
    for service, course in courses.items():
        groups.setdefault(ways_placed_together(analysis.network, chainage, course), []).append(
            service
        )
    signals = (row.signal for key in request.services for row in _rows_in(analysis, request, key))
    entering = frozenset(signal.id for signal in signals if not request.covers(signal.position))
    request = replace(request, entering=entering)
    # Groups are placed in turn, and on one track the joints of each delay the others.
    lanes = [lane for ways in groups for lane in {way[0] for way in ways}]
    after, changes, is_best = analysis, [], len(set(lanes)) == len(lanes)
    for ways, services in groups.items():
        (after, made), exhaustive = _place_group(after, request, chainage, ways, services, progress)
        changes += made
        is_best = is_best and exhaustive
    changes.sort(key=lambda change: chainage.of(change.position))
    return Proposal(request, chainage, analysis, after, tuple(changes), is_best)


def _trip(analysis: Analysis, service: Id) -> Trip:
    """Return the service's trip. Raise InputError if it has no headways."""
    result = analysis.derived(headways_of).services.get(service)
    if result is None:
        raise InputError("A chosen service is no longer in the design. Choose again.")
    if result.trip is None or not result.rows:
        raise InputError(f"Service {result.service.name} has no headways: {result.faults[-1][1]}.")
    return result.trip


def _trip_in(analysis: Analysis, request: Request, service: Id) -> Trip:
    """Return the service's trip. Raise InputError if it does not pass through the stretch."""
    trip = _trip(analysis, service)
    if not any(request.overlaps(*section.span) for section in trip.course.sections):
        raise _outside_error(analysis, trip, "the stretch")
    return trip


def _outside_error(analysis: Analysis, trip: Trip, what: str) -> InputError:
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
        raise _outside_error(analysis, trip, "one end of the stretch")
    near, far = sorted(min(product(starts, ends), key=lambda pair: abs(pair[0] - pair[1])))
    if near == far:
        raise InputError("The stretch has no length: a link joins its two ends. Move one.")
    return tuple(section.span for section in trip.course.sections_between(near, far))


def _rows_in(analysis: Analysis, request: Request, service: Id) -> list[Headway]:
    """Return the service's headways in the stretch, or else of the block that it lies in."""
    result = analysis.derived(headways_of).services[service]
    if (rows := [row for row in result.rows if request.applies_to(row.signal)]) or not result.trip:
        return rows
    block = result.trip.course.between
    return [
        row
        for row in result.rows
        if any(request.overlaps(*leg.span) for leg in block(row.distance, row.block_end))
    ]


def _place_group(
    analysis: Analysis,
    request: Request,
    chainage: Chainage,
    ways: Ways,
    services: Sequence[Id],
    progress: Progress,
) -> tuple[PlacedLayout, bool]:
    """Place the signals of services that share locations.

    Return the outcome, and whether the search for the target was exhaustive.
    """

    def shortfall(outcome: PlacedLayout) -> tuple[float, float]:
        rows = (row for key in services for row in _rows_in(outcome.analysis, request, key))
        overs_min = [r.practical_min - target_min for r in rows if r.exceeds(target_min)]
        return 60 * max(overs_min, default=0), sum(over_min**4 for over_min in overs_min)

    target_min, unchanged = request.headway_min, PlacedLayout(analysis, [])
    over_s = shortfall(unchanged)[0]
    predictors = [AspectPredictor(analysis, _trip(analysis, key)) for key in services]
    finder = SiteFinder(
        analysis, chainage, ways, [each.trip.course for each in predictors], request
    )
    for _ in range(_MOST_REFINEMENTS):
        progress(0, 0, "Finding where signals could stand")
        placer = Placer(analysis, request, chainage, finder.sites(), predictors, progress)
        if not over_s and request.fewest == "changes" and not placer.must_change:
            return unchanged, True
        if found := placer.best_within(0):
            return found, placer.is_exhaustive
        # A way through may lie between two of the usual places.
        reach = _longest_control_line(analysis, chainage, services, placer.stuck_at)
        if not finder.refine(placer.stuck_at, reach):
            break
    is_sure = placer.is_exhaustive
    best = _nearest_to_target(placer, unchanged, shortfall)
    rows = (row for key in services for row in _rows_in(best.analysis, request, key))
    if (worst := worst_of(rows)) and best is not unchanged:
        low, high = chainage.control_line_span(worst)
        if finder.refine(high, high - low):
            placer = Placer(analysis, request, chainage, finder.sites(), predictors, progress)
            best = min(best, placer.best_within(shortfall(best)[0] + 1) or best, key=shortfall)
    return best, is_sure


def _nearest_to_target(
    placer: Placer,
    unchanged: PlacedLayout,
    shortfall: Callable[[PlacedLayout], tuple[float, float]],
) -> PlacedLayout:
    """Return the outcome with the least excess, found by bisecting the tolerance.

    A tight search drops few layouts, so it is both quicker and better than a loose one.
    """
    over_s, failed_s = shortfall(unchanged)[0], 0.0
    found = placer.best_within(over_s / 2) if over_s > _NEAR_ENOUGH_S else None
    if found is None:
        failed_s = over_s / 2
        found = placer.best_within(math.inf if placer.must_change else over_s + 1)
    if found is None:
        return unchanged
    best = found if placer.must_change else min(unchanged, found, key=shortfall)
    for _ in range(_MOST_HALVINGS):
        if (over_s := shortfall(best)[0]) - failed_s < _NEAR_ENOUGH_S:
            break
        found = placer.best_within(tolerance_s := (failed_s + over_s) / 2)
        if found is None:
            failed_s = tolerance_s
        else:
            best = min(best, found, key=shortfall)
    return best


def _longest_control_line(
    analysis: Analysis, chainage: Chainage, services: Sequence[Id], near: int
) -> int:
    """Return the longest of the services' control lines at the signals nearest a chainage."""

    def away(row: Headway) -> int:
        return abs(chainage.of(row.signal.position) - near)

    results = analysis.derived(headways_of).services
    rows = (min(results[key].rows, key=away) for key in services)
    return max(row.end - row.distance for row in rows)
