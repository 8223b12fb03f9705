"""Where signals stand now, and which of them placement may change."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.design import Signal
from model.ground.ground import LOCATION
from model.headways.course import Course, signals_on
from model.placing.request import Request
from model.units import Direction, Position

# One direction on one line of track. Tracks that run on into each other share an offset.
Way: TypeAlias = tuple[float, Direction]
Ways: TypeAlias = frozenset[Way]


@dataclass(frozen=True, slots=True, eq=False)
class Site:
    """Signals that stand abreast and back to back, and so come and go together."""

    position: Position
    kind: Literal["fixed", "existing", "new"]
    ways: Ways  # those that it signals; all that are being placed, if it leaves out no track there
    signals: tuple[Signal, ...] = ()
    beside: str = ""  # the house, crossing or signal that makes a new site a good one
    only_by_move: bool = False  # it may take the signals of a location like it, but no new ones


def way_of(network: Network, signal: Signal) -> Way:
    return network.tracks[signal.track].offset_ft, signal.direction


def ways_of(network: Network, course: Course) -> Ways:
    tracks = (network.tracks.get(leg.path) for leg in course.legs)
    return frozenset((track.offset_ft, course.direction) for track in tracks if track)


def ways_with(network: Network, course: Course) -> Ways:
    """The course's own, and all those whose automatic signals stand with theirs."""
    ways = ways_of(network, course)
    automatic = [signal for signal in network.signals.values() if signal.kind != "absolute"]
    groups = [{way_of(network, s) for s in location} for location in locations(automatic)]
    if not any(ways & group for group in groups):
        # With nothing to go by, every signaled main track gets its signals together.
        on_main = (s for s in network.signals.values() if network.tracks[s.track].kind == "main")
        return ways | {way_of(network, signal) for signal in on_main}
    while joined := [group for group in groups if ways & group and not group <= ways]:
        ways = ways.union(*joined)
    return ways


def locations(signals: Iterable[Signal]) -> list[list[Signal]]:
    found: list[list[Signal]] = []
    for signal in sorted(signals, key=lambda signal: signal.position):
        if not found or signal.position - found[-1][-1].position > LOCATION:
            found.append([])
        found[-1].append(signal)
    return found


def has_code_changes(network: Network, ways: Ways) -> bool:
    signals = network.signals.values()
    return any(s.kind == "code-change" and way_of(network, s) in ways for s in signals)


def standing(
    analysis: Analysis, ways: Ways, courses: Sequence[Course], request: Request
) -> Iterator[tuple[tuple[Signal, ...], bool]]:
    """Each location's signals of these ways, and whether it is free to change.

    An automatic signal that stands with one that cannot move stays with it.
    """
    network, design = analysis.network, analysis.design
    plants = [limits for point in design.control_points if (limits := design.limits_of(point))]
    outermost = {signal.id for course in courses for signal in _outermost(network, course)}
    coded = has_code_changes(network, ways)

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

    offsets = {offset_ft for offset_ft, _ in ways}
    on_tracks = (s for s in network.signals.values() if way_of(network, s)[0] in offsets)
    for location in locations(on_tracks):
        if ours := tuple(signal for signal in location if way_of(network, signal) in ways):
            yield ours, all(map(is_free, location))


def _outermost(network: Network, course: Course) -> Iterator[Signal]:
    """Were these to go, slow track would drop out of the figures, and out of signaled territory."""
    for facing in Direction:
        signals = [signal for leg in course.legs for signal in signals_on(network, leg, facing)]
        signals.sort(key=lambda signal: signal.position)
        yield from (*signals[:1], *signals[-1:])


def ruled_out(analysis: Analysis, request: Request, signals: Iterable[Signal]) -> bool:
    spans = (*((zone.start, zone.end) for zone in analysis.design.exclusions), *request.ruled_out)
    return any(start < signal.position < end for signal in signals for start, end in spans)
