"""The places that a search chooses from: where signals stand, and where else they could."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from model.analysis.analysis import Analysis
from model.design import Id, Signal, Track
from model.design.offsets import crossing_span
from model.edits.fill import CLEARANCE, blocked_stretches
from model.ground.ground import LOCATION
from model.headways.course import Course
from model.placing.chainage import Chainage, Ways
from model.placing.request import LEAST_STEP_FT, Request
from model.placing.standing import Site, has_code_changes, standing
from model.sighting.sight import Sights
from model.units import Direction, Position, along_line, from_feet, line_of

_FAR = 10**15
_CLOSER_STEPS = 4
_LONGEST_MOVE = from_feet(10_000)  # of a location that leaves out a track or a direction


class Survey:
    """New sites are tried beside crossings, at houses, and at every step along the stretch.

    A new location signals every way. One that signals fewer stays so when it moves, and more like
    it are added only where they are the line's habit.
    """

    def __init__(
        self,
        analysis: Analysis,
        chainage: Chainage,
        ways: Ways,
        courses: Sequence[Course],
        request: Request,
    ) -> None:
        network, design = analysis.network, analysis.design
        self._design, self._chainage = design, chainage
        self._request = request
        self._ways = ways
        self._served = frozenset().union(*(chainage.ways_of(course) for course in courses))
        self._coded = has_code_changes(network, chainage, ways)
        self._sights = Sights(design)
        signaled = {
            (s.track, s.direction) for s in network.signals.values() if s.kind != "absolute"
        }
        self._lanes = [
            (track, direction)
            for track in network.tracks.values()
            for direction in Direction
            if chainage.way(track, direction) in ways
            and ((track.kind == "main" and track.is_signaled) or (track.id, direction) in signaled)
        ]
        tracks: set[Id] = {track.id for track, _ in self._lanes}
        self._blocked = blocked_stretches(design, tracks)
        self._shifts = [(s.start, s.end) for s in design.shifts if s.track in tracks]
        self._standing: list[Site] = []
        self._aside: list[Site] = []  # they govern none of the services, and are left alone
        self._closer: list[tuple[int, int]] = []
        self._new: dict[tuple[Position, Ways], Site | None] = {}
        automatic = list(self._take_stock(analysis, courses))
        self._partial = [site for site in automatic if site.ways != ways]
        self._is_staggered = 2 * len(self._partial) >= len(automatic)
        for site in self._partial:
            self._complete(site)
        for crossing in design.crossings:
            low, high = crossing_span(design, crossing)
            for position in (low - CLEARANCE, high + CLEARANCE):
                self._consider(position, crossing.name or "a crossing")
        for house in design.houses:
            self._consider(house.position, f"{house.kind} {house.name}")
        self._step_through(*chainage.stretch, request.step_ft)

    def sites(self) -> list[Site]:
        """Along the line, between two empty fixed sites that stand for its ends."""
        sites = sorted(
            [*self._standing, *filter(None, self._new.values())], key=lambda s: s.chainage
        )
        first, last = (Site(far, far, "fixed", self._ways) for far in (-_FAR, _FAR))
        return [first, *sites, last]

    def look_closer(self, chainage: int, reach: int) -> bool:
        """Add sites at finer steps about a chainage. Return False if that brings nothing new."""
        step_ft = max(self._request.step_ft / _CLOSER_STEPS, LEAST_STEP_FT)
        if any(start <= chainage <= end for start, end in self._closer):
            return False
        self._closer.append((chainage - reach // 2, chainage + reach // 2))
        count = len(self.sites())
        self._step_through(chainage - reach * 5 // 4, chainage + reach // 4, step_ft)
        return len(self.sites()) > count

    def _take_stock(self, analysis: Analysis, courses: Sequence[Course]) -> Iterator[Site]:
        """Lists what stands, and gives each location of automatic signals as a whole."""
        chainage = self._chainage
        for signals, is_free in standing(analysis, chainage, self._ways, courses, self._request):
            site = Site(
                signals[0].position,
                chainage.of(signals[0].position),
                "existing" if is_free else "fixed",
                self._ways_of(signals),
                signals,
            )
            if is_free:
                (self._standing if site.ways & self._served else self._aside).append(site)
            else:
                for position in sorted({signal.position for signal in signals}):
                    here = tuple(signal for signal in signals if signal.position == position)
                    ways = self._ways_of(here)
                    self._standing.append(
                        Site(position, chainage.of(position), "fixed", ways, here)
                    )
            if all(signal.kind == "automatic" for signal in signals):
                yield site

    def _ways_of(self, signals: Sequence[Signal]) -> Ways:
        own = frozenset(self._chainage.way_of(signal) for signal in signals)
        lanes = self._lanes_at(signals[0].position, self._ways - own)
        return own if lanes else self._ways

    def _lanes_at(self, position: Position, ways: Ways) -> list[tuple[Track, Direction]]:
        return [
            (track, direction)
            for track, direction in self._lanes
            if track.start < position < track.end and self._chainage.way(track, direction) in ways
        ]

    def _step_through(self, start: int, end: int, step_ft: float) -> None:
        ends = (end for t, _ in self._lanes for end in (t.start, t.end))
        reached = [self._chainage.of(end) for end in ends if self._is_on_stretch_line(end)] or [0]
        start, step = max(start, min(reached)), from_feet(step_ft)
        for chainage in range(start + -along_line(start) % step, min(end, max(reached)) + 1, step):
            for position in self._chainage.positions(chainage):
                self._consider(position)

    def _is_on_stretch_line(self, position: Position) -> bool:
        return any(line_of(low) == line_of(position) for low, _ in self._request.spans)

    def _complete(self, site: Site) -> None:
        """The signals that a location lacks can share its joints and its house."""
        lanes = self._lanes_at(site.position, self._ways - site.ways)
        lacking = frozenset(self._chainage.way(track, direction) for track, direction in lanes)
        self._offer(site.position, lacking, f"signal {site.signals[0].name}")

    def _consider(self, position: Position, beside: str = "") -> None:
        at = self._chainage.of(position)
        if any(abs(s.chainage - at) <= LOCATION for s in (*self._standing, *self._aside)):
            return
        self._offer(position, self._ways, beside)
        for site in self._partial:
            can_come = site.kind == "existing" and abs(site.chainage - at) <= _LONGEST_MOVE
            if self._is_staggered or can_come:
                self._offer(position, site.ways, beside, only_by_move=not self._is_staggered)

    def _offer(
        self, position: Position, ways: Ways, beside: str, *, only_by_move: bool = False
    ) -> None:
        if (position, ways) in self._new or not self._request.covers(position):
            return
        in_cab = self._coded and self._design.standard_at(position).signaling.cab_signals
        signals = tuple(
            Signal(
                id="",
                name="",
                track=track.id,
                position=position,
                direction=direction,
                kind="code-change" if in_cab else "automatic",
            )
            for track, direction in self._lanes_at(position, ways)
        )
        at = self._chainage.of(position)
        shortest = from_feet(self._request.shortest_ft(self._design, position))
        will_do = (
            any(self._chainage.way_of(signal) in self._served for signal in signals)
            and self._ways_of(signals) == ways
            and self._is_free(position)
            and not any(s.ways & ways and abs(s.chainage - at) < shortest for s in self._aside)
            and (
                in_cab
                or all(self._sights.can_be_seen(s.track, position, s.direction) for s in signals)
            )
        )
        site = Site(position, at, "new", ways, signals, beside, only_by_move)
        self._new[position, ways] = site if will_do else None

    def _is_free(self, position: Position) -> bool:
        index = bisect_right(self._blocked, position, key=lambda span: span[0])
        spans = (*self._blocked[max(0, index - 1) : index], *self._shifts, *self._request.ruled_out)
        return not any(start < position < end for start, end in spans)
