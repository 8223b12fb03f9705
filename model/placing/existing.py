"""Where signals stand now, and which of them placement may change."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.design import Signal
from model.ground.ground import LOCATION
from model.headways.course import Course
from model.placing.chainage import Chainage, Ways
from model.placing.request import Request
from model.units import Position


@dataclass(frozen=True, slots=True, eq=False)
class SignalSite:
    """Signals that stand abreast and back to back, and so come and go together."""

    position: Position
    chainage: int
    kind: Literal["fixed", "existing", "new"]
    ways: Ways  # those that it signals, or all if it leaves out no track there
    signals: tuple[Signal, ...] = ()
    beside: str = ""  # the house, crossing or signal that makes a new site a good one
    only_by_move: bool = False  # it may take the signals of a location like it, but no new ones


def ways_placed_together(network: Network, chainage: Chainage, course: Course) -> Ways:
    """Return the course's own ways, and all those whose automatic signals stand with theirs."""
    ways = chainage.ways_of(course)
    automatic = [signal for signal in network.signals.values() if signal.kind != "absolute"]
    groups = [{chainage.way_of(s) for s in location} for location in locations(automatic)]
    if not any(ways & group for group in groups):
        # With nothing to go by, every signaled main track gets its signals together.
        on_main = (s for s in network.signals.values() if network.tracks[s.track].kind == "main")
        return ways | {chainage.way_of(signal) for signal in on_main}
    while joined := [group for group in groups if ways & group and not group <= ways]:
        ways = ways.union(*joined)
    return ways


def locations(signals: Iterable[Signal]) -> list[list[Signal]]:
    """Return the signals in groups that stand at one location, in order along the line."""
    found: list[list[Signal]] = []
    for signal in sorted(signals, key=lambda signal: signal.position):
        if not found or signal.position - found[-1][-1].position > LOCATION:
            found.append([])
        found[-1].append(signal)
    return found


def has_code_changes(network: Network, chainage: Chainage, ways: Ways) -> bool:
    """Return whether any of those ways has a code change point."""
    signals = network.signals.values()
    return any(s.kind == "code-change" and chainage.way_of(s) in ways for s in signals)


def existing_locations(
    analysis: Analysis, chainage: Chainage, ways: Ways, courses: Sequence[Course], request: Request
) -> Iterator[tuple[tuple[Signal, ...], bool]]:
    """Yield each location's signals of these ways, and whether it is free to change.

    An automatic signal that stands with one that cannot move stays with it.
    """
    network, design = analysis.network, analysis.design
    plants = [span for cp in design.control_points for span in design.limits_by_line(cp).values()]
    outermost = {signal.id for course in courses for signal in _outermost(network, course)}
    coded = has_code_changes(network, chainage, ways)

    def is_free(signal: Signal) -> bool:
        in_cab = coded and design.standard_at(signal.position).signaling.cab_signals
        return (
            signal.kind == ("code-change" if in_cab else "automatic")
            and signal.id in design.by_id
            and signal.id not in outermost
            and not signal.pinned
            and signal.control_point is None
            and request.covers(signal.position)
            and not any(start <= signal.position <= end for start, end in plants)
        )

    lanes = {lane for lane, _ in ways}
    passed = (signal for signal in network.signals.values() if chainage.is_passed(signal.position))
    on_tracks = (signal for signal in passed if chainage.way_of(signal)[0] in lanes)
    for location in locations(on_tracks):
        if ours := tuple(signal for signal in location if chainage.way_of(signal) in ways):
            yield ours, all(map(is_free, location))


def _outermost(network: Network, course: Course) -> Iterator[Signal]:
    """Yield the first and last signal each way. Placement must keep them."""
    for backward in (False, True):
        signals = [signal for _, signal in course.signals(network, backward=backward)]
        yield from (*signals[:1], *signals[-1:])


def is_ruled_out(analysis: Analysis, request: Request, signals: Iterable[Signal]) -> bool:
    """Return whether any of the signals stands in an exclusion or a ruled-out span."""
    spans = (*((zone.start, zone.end) for zone in analysis.design.exclusions), *request.ruled_out)
    return any(start < signal.position < end for signal in signals for start, end in spans)
