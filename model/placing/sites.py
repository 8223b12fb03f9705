"""Lists the sites that a search chooses from: where signals stand, and where they could."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from model.analysis.analysis import Analysis
from model.design import Id, Signal, Track
from model.design.offsets import crossing_span
from model.edits.fill import CLEARANCE, blocked_stretches
from model.ground.ground import LOCATION
from model.headways.course import Course
from model.placing.chainage import Chainage, Ways
from model.placing.existing import SignalSite, existing_locations, has_code_changes
from model.placing.request import LEAST_STEP_FT, Request
from model.sighting.sight import Sights
from model.units import Direction, Position, along_line, from_feet, line_of

_FAR = 10**15
_CLOSER_STEPS = 4
_LONGEST_MOVE = from_feet(10_000)  # of a location that leaves out a track or a direction


class SiteFinder:
    """Lists existing sites, and new ones at crossings, at houses and at even steps.

    A new location has signals on every track in each direction. An existing one with fewer keeps
    that number when it moves. New ones with fewer are offered only where at least half of the
    existing locations are like that.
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
        self._standing: list[SignalSite] = []
        self._unrelated: list[
            SignalSite
        ] = []  # they govern none of the services, and are left alone
        self._refined: list[tuple[int, int]] = []
        self._new: dict[tuple[Position, Ways], SignalSite | None] = {}
        automatic = list(self._add_existing(analysis, courses))
        self._partial = [site for site in automatic if site.ways != ways]
        self._is_staggered = 2 * len(self._partial) >= len(automatic)
        for site in self._partial:
            self._offer_missing_ways(site)
        for crossing in design.crossings:
            low, high = crossing_span(design, crossing)
            for position in (low - CLEARANCE, high + CLEARANCE):
                self._consider(position, crossing.name or "a crossing")
        for house in design.houses:
            self._consider(house.position, f"{house.kind} {house.name}")
        self._step_through(*chainage.stretch, request.step_ft)

    def sites(self) -> list[SignalSite]:
        """Return the sites in order, between two empty fixed ones for the line's ends."""
        sites = sorted(
            [*self._standing, *filter(None, self._new.values())], key=lambda s: s.chainage
        )
        first, last = (SignalSite(far, far, "fixed", self._ways) for far in (-_FAR, _FAR))
        return [first, *sites, last]

    def refine(self, chainage: int, reach: int) -> bool:
        """Add sites at finer steps about a chainage. Return False if that brings nothing new."""
        step_ft = max(self._request.step_ft / _CLOSER_STEPS, LEAST_STEP_FT)
        if any(start <= chainage <= end for start, end in self._refined):
            return False
        self._refined.append((chainage - reach // 2, chainage + reach // 2))
        count = len(self.sites())
        self._step_through(chainage - reach * 5 // 4, chainage + reach // 4, step_ft)
        return len(self.sites()) > count

    def _add_existing(self, analysis: Analysis, courses: Sequence[Course]) -> Iterator[SignalSite]:
        """Add the existing sites, and yield those that have only automatic signals."""
        chainage = self._chainage
        for signals, is_free in existing_locations(
            analysis, chainage, self._ways, courses, self._request
        ):
            site = SignalSite(
                signals[0].position,
                chainage.of(signals[0].position),
                "existing" if is_free else "fixed",
                self._ways_of(signals),
                signals,
            )
            if is_free:
                (self._standing if site.ways & self._served else self._unrelated).append(site)
            else:
                for position in sorted({signal.position for signal in signals}):
                    here = tuple(signal for signal in signals if signal.position == position)
                    ways = self._ways_of(here)
                    self._standing.append(
                        SignalSite(position, chainage.of(position), "fixed", ways, here)
                    )
            if all(signal.kind == "automatic" for signal in signals):
                yield site

    def _ways_of(self, signals: Sequence[Signal]) -> Ways:
        """Return the signals' ways, or all the ways if no track there is left out."""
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
        """Consider a site at each step between two chainages."""
        ends = (end for t, _ in self._lanes for end in (t.start, t.end))
        reached = [self._chainage.of(end) for end in ends if self._is_on_stretch_line(end)] or [0]
        start, step = max(start, min(reached)), from_feet(step_ft)
        for chainage in range(start + -along_line(start) % step, min(end, max(reached)) + 1, step):
            for position in self._chainage.positions(chainage):
                self._consider(position)

    def _is_on_stretch_line(self, position: Position) -> bool:
        return any(line_of(low) == line_of(position) for low, _ in self._request.spans)

    def _offer_missing_ways(self, site: SignalSite) -> None:
        """Offer the signals that a location lacks, which can share its joints and house."""
        lanes = self._lanes_at(site.position, self._ways - site.ways)
        lacking = frozenset(self._chainage.way(track, direction) for track, direction in lanes)
        self._offer(site.position, lacking, f"signal {site.signals[0].name}")

    def _consider(self, position: Position, beside: str = "") -> None:
        """Offer sites at the position, unless signals stand there already."""
        at = self._chainage.of(position)
        if any(abs(s.chainage - at) <= LOCATION for s in (*self._standing, *self._unrelated)):
            return
        self._offer(position, self._ways, beside)
        for site in self._partial:
            can_come = site.kind == "existing" and abs(site.chainage - at) <= _LONGEST_MOVE
            if self._is_staggered or can_come:
                self._offer(position, site.ways, beside, only_by_move=not self._is_staggered)

    def _offer(
        self, position: Position, ways: Ways, beside: str, *, only_by_move: bool = False
    ) -> None:
        """Add a new site for those ways, if its signals may stand there and can be seen."""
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
        is_usable = (
            any(self._chainage.way_of(signal) in self._served for signal in signals)
            and self._ways_of(signals) == ways
            and self._is_unobstructed(position)
            and not any(s.ways & ways and abs(s.chainage - at) < shortest for s in self._unrelated)
            and (
                in_cab
                or all(self._sights.can_be_seen(s.track, position, s.direction) for s in signals)
            )
        )
        site = SignalSite(position, at, "new", ways, signals, beside, only_by_move)
        self._new[position, ways] = site if is_usable else None

    def _is_unobstructed(self, position: Position) -> bool:
        index = bisect_right(self._blocked, position, key=lambda span: span[0])
        spans = (*self._blocked[max(0, index - 1) : index], *self._shifts, *self._request.ruled_out)
        return not any(start < position < end for start, end in spans)
