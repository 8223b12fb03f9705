"""Predicts the aspects that proposed signals would show behind a Stop, by the chart's own rule."""

from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.chart import Demand
from model.analysis.generator.braking_room import BrakingCalculator
from model.analysis.generator.demands import demand_of, stop_demand
from model.analysis.generator.reasons import Basis
from model.analysis.generator.selection import AspectSelector
from model.analysis.grades import stretch_of
from model.analysis.results import Cause, Route, RouteEnd
from model.design import Signal
from model.design.territories import turnout_speed_under
from model.headways.trip import Trip
from model.headways.wanted_aspect import wanted_aspect, warns_alike
from model.standards.aspects import NORMAL, STOP, Aspect
from model.standards.standard import Standard
from model.track.paths import place_of

_ANY_STOP = Cause("", "", STOP, 0)  # with no place, so that like demands stay alike


class PredictedIndication(NamedTuple):
    """What a signal would show, as far as the search needs to know.

    `demand` is the number of what it asks of the signal behind. `held` is true if it shows worse
    than the wanted aspect.
    """

    demand: int
    held: bool
    reaches_back: bool  # it may hold the signal behind too
    diverging: bool  # a turnout lies between it and the Stop


class _PredictedBlock(NamedTuple):
    standard: Standard
    wanted: Aspect
    route: Route
    selector: AspectSelector


class AspectPredictor:
    """Predicts aspects along one course, for signals known by number. It ignores overrides."""

    def __init__(self, analysis: Analysis, trip: Trip) -> None:
        self._analysis = analysis
        self.trip = trip
        self._signals: list[Signal] = []
        self._distances: list[int] = []
        self._signal_numbers: dict[Signal, int] = {}
        self._braking = BrakingCalculator(analysis.design, analysis.grades)
        self._numbers: dict[Demand, int] = {}
        self._demands: list[Demand] = []
        self._blocks: dict[tuple[int, int], _PredictedBlock] = {}
        self._steps: dict[tuple[int, int, int, bool], PredictedIndication] = {}
        self._chains: dict[tuple[int, ...], PredictedIndication] = {}

    def number_of(self, signal: Signal, distance: int) -> int:
        """Return the number by which to know a signal that stands so far along the course."""
        if signal not in self._signal_numbers:
            self._signal_numbers[signal] = len(self._signals)
            self._signals.append(signal)
            self._distances.append(distance)
        return self._signal_numbers[signal]

    def indication(self, chain: tuple[int, ...]) -> PredictedIndication:
        """Return what the first of these successive signals shows with the last at Stop."""
        found = self._chains.get(chain)
        if found is None:
            if len(chain) == 1:
                found = self._at_stop(self._signals[chain[0]])
            else:
                ahead = self.indication(chain[1:])
                key = (chain[0], chain[1], ahead.demand, ahead.diverging)
                found = self._steps.get(key) or self._steps.setdefault(key, self._behind(*key))
            self._chains[chain] = found
        return found

    def _at_stop(self, signal: Signal) -> PredictedIndication:
        """Return the indication of a signal at Stop."""
        standard = self._analysis.design.standard_at(signal.position)
        cause = Cause(signal.id, "", STOP, signal.position)
        stop = standard.stop_aspect(plate=signal.kind != "absolute")
        demand = stop_demand(standard, stop, cause, standard.signaling.overlap)
        return PredictedIndication(self._number(demand), True, True, False)

    def _behind(
        self, here: int, following: int, number: int, diverging: bool
    ) -> PredictedIndication:
        """Return what signal `here` shows when the following one makes the demand `number`."""
        if (here, following) not in self._blocks:
            self._blocks[here, following] = self._block(here, following)
        standard, wanted, route, selector = self._blocks[here, following]
        ahead = self._demands[number]
        overlaps = bool(ahead.overlap and standard.signaling.overlap)
        choice = selector.stop() if overlaps else selector.best(ahead, route.speed)
        choice = choice or selector.last_resort()
        aspect, routes = choice.aspect, self._analysis.routes
        causes = (n.restriction.leads_to or n.restriction.cause for n in choice.warnings)
        warns = any(cause.speed == STOP for cause in causes)
        basis: Basis = "overlap" if overlaps else "rule"
        demand = demand_of(
            standard, routes, route, "", choice, ahead, basis, _ANY_STOP if warns else None
        )
        held = standard.rank[aspect.name] > standard.rank[wanted.name]
        diverging = diverging or route.speed != NORMAL
        if held and diverging and aspect.proceeds:
            # Near a turnout the wanted aspect may never come, and only the Stop is waited out.
            held = warns and not warns_alike(aspect, wanted)
        return PredictedIndication(
            self._number(demand), held, held and bool(demand.restrictions), diverging
        )

    def _block(self, here: int, ahead: int) -> _PredictedBlock:
        """Return the route between two signals, and what is needed to choose its aspect."""
        signal, following = self._signals[here], self._signals[ahead]
        analysis, course = self._analysis, self.trip.course
        standard = analysis.design.standard_at(signal.position)
        legs = course.between(self._distances[here], self._distances[ahead])
        diagonals = [leg for leg in legs if leg.path in course.turnouts]
        turnouts = (course.turnouts[leg.path] for leg in diagonals)
        speeds = (turnout_speed_under(analysis.design, standard, each) for each in turnouts)
        at_turnout = diagonals and standard.signaling.turnout_target == "turnout"
        lead = legs[: legs.index(diagonals[0])] if at_turnout else []
        route = Route(
            signal=signal,
            name="",
            end=RouteEnd("signal", following.id, "", following.track, following.position),
            speed=max(speeds, key=standard.slowness, default=NORMAL),
            legs=tuple(legs),
            switches=(),
            reversed_turnouts=tuple(leg.path for leg in diagonals),
            devices=(),
            stretch=stretch_of(legs, analysis.speeds, analysis.grades),
            speed_target=lead[-1].place(lead[-1].end) if lead else place_of(signal),
            lead=stretch_of(lead, analysis.speeds, analysis.grades),
        )
        heads = None if signal.kind == "code-change" else signal.heads
        wanted = wanted_aspect(analysis.design, self.trip.service, standard)
        return _PredictedBlock(
            standard, wanted, route, AspectSelector(self._braking, standard, route, heads)
        )

    def _number(self, demand: Demand) -> int:
        """Return the number that stands for the demand, giving it one if it is new."""
        number = self._numbers.setdefault(demand, len(self._demands))
        if number == len(self._demands):
            self._demands.append(demand)
        return number
