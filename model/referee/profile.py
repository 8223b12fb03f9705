"""The grades and the timetable, read straight from the design's rows."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Generic, TypeVar

from model.design import Design, Grade, Id, SpanItem, SpeedLimit
from model.standards.braking import BrakingCurve
from model.track.graph import TrackGraph
from model.track.paths import Leg
from model.units import FEET_PER_MILE, Position, from_feet, line_of, to_feet

_RowT = TypeVar("_RowT", bound=SpanItem)
_MILE = from_feet(FEET_PER_MILE)


class _Rows(Generic[_RowT]):
    """Rows by the mile, so that a look-up does not depend on the length of the railroad."""

    def __init__(self, rows: list[_RowT], design: Design) -> None:
        self._by_mile: dict[int, list[_RowT]] = {}
        for row in rows:
            start, end = design.extents.get(line_of(row.start), (0, 0))
            for mile in range(max(row.start, start) // _MILE, min(row.end, end) // _MILE + 1):
                self._by_mile.setdefault(mile, []).append(row)

    def over(self, leg: Leg) -> Iterator[tuple[float, Position, list[_RowT]]]:
        """Yield the length, the middle and the rows of each even part of a leg, as it is run."""
        low, high = leg.span
        miles = range(low // _MILE, high // _MILE + 1)
        rows = {row.id: row for mile in miles for row in self._by_mile.get(mile, ())}.values()
        cuts = {low, high, *(at for r in rows for at in (r.start, r.end) if low < at < high)}
        for start, end in [*pairwise(sorted(cuts))][:: leg.direction.sign]:
            covering = [row for row in rows if row.start <= start and end <= row.end]
            yield to_feet(end - start), (start + end) // 2, covering


class LineProfile:
    """Looks up the grades, timetable speeds and kinds of train along the track."""

    def __init__(self, design: Design, graph: TrackGraph) -> None:
        self._design, self._graph = design, graph
        self._grades: _Rows[Grade] = _Rows(list(design.grades), design)
        speeds = [row for row in design.speeds if row.start < row.end and _is_a_limit(row)]
        self._speeds: _Rows[SpeedLimit] = _Rows(speeds, design)
        with_passengers = {line_of(row.start) for row in speeds if row.passenger_mph}
        self._freight_only = {line_of(row.start) for row in speeds} - with_passengers
        self._fastest_mph = max(
            (mph or 0 for row in speeds for mph in (row.passenger_mph, row.freight_mph)), default=0
        )

    def trains_at(self, position: Position) -> list[BrakingCurve]:
        """Return the kinds of train that run at a place."""
        curves = self._design.standard_at(position).braking
        freight = [curve for curve in curves if curve.timetable == "freight"]
        return freight if freight and line_of(position) in self._freight_only else list(curves)

    def fastest_mph(self, curve: BrakingCurve) -> float:
        """Return an upper bound on the train's speed anywhere on the railroad."""
        return max(self._fastest_mph, curve.max_mph)

    def grades(self, leg: Leg) -> Iterator[tuple[float, float]]:
        """Yield the length and the grade of each part of a leg. Of two rows the worse holds."""
        for feet, _, rows in self._grades.over(leg):
            yield feet, min((row.grade_pct * leg.direction.sign for row in rows), default=0.0)

    def limits(self, leg: Leg, curve: BrakingCurve) -> Iterator[tuple[float, float]]:
        """Yield the length and the mph of each part of a leg. A diagonal has its faster track's."""
        turnout = self._graph.turnouts.get(leg.path)
        tracks = (turnout.from_track, turnout.to_track) if turnout else (leg.path,)
        for feet, middle, rows in self._speeds.over(leg):
            own = [row for row in rows if row.direction in (None, leg.direction)]
            yield feet, max(self._mph(own, track, middle, curve) for track in tracks)

    def _mph(self, rows: list[SpeedLimit], track: Id, at: Position, curve: BrakingCurve) -> float:
        rows = [row for row in rows if row.track in ("", self._graph.tracks[track].name)]
        passenger = [row.passenger_mph for row in rows if row.passenger_mph]
        freight = [row.freight_mph for row in rows if row.freight_mph]
        curves = self._design.standard_at(at).braking
        alike = [other for other in curves if other.timetable == curve.timetable] or curves
        unlisted = min(curve.max_mph, max(other.max_mph for other in alike))
        if curve.timetable == "freight" or line_of(at) in self._freight_only:
            return min(freight or [unlisted, *passenger])
        return min(passenger, default=unlisted)


def _is_a_limit(row: SpeedLimit) -> bool:
    given = [mph for mph in (row.passenger_mph, row.freight_mph) if mph is not None]
    return min(given, default=0) > 0
