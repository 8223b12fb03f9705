"""The part of the railroad around an edit."""

from collections.abc import Iterable, Iterator

from model.analysis.network import Network
from model.design import Id
from model.design.kinds import positions_of
from model.grouping import merged_spans
from model.track.graph import TrackGraph
from model.track.paths import Place, SwitchUse
from model.track.walks import Reached, explore
from model.units import Direction, Position, Span


class Region:
    """A set of spans, on any lines, merged and in order. A span includes its ends."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self.spans = merged_spans(spans)

    def touches(self, low: Position, high: Position) -> bool:
        """Whether the region shares any position with that span."""
        return any(start <= high and low <= end for start, end in self.spans)

    def widened(self, graph: TrackGraph, length: int) -> "Region":
        """Return the region grown by `length`, across links and diamonds too."""
        joins = [positions_of(item) for item in (*graph.links.values(), *graph.diamonds.values())]
        joins += [pair[::-1] for pair in joins]
        queue = [(low, high, length) for low, high in self.spans]
        best: dict[Position, int] = {}
        for low, high, reach in queue:
            for near, far in joins:
                left = reach - max(low - near, near - high, 0)
                if left > best.get(far, -1):
                    best[far] = left
                    queue.append((far, far, left))
        return Region((low - reach, high + reach) for low, high, reach in queue)


def signals_around(network: Network, region: Region) -> set[Id]:
    """Return the signals in a region, and the first that face each way on every way out of it."""
    found: set[Id] = set()
    paths = [*network.tracks.values(), *network.turnouts.values()]
    for path in paths:
        start, end = sorted(positions_of(path))
        for low, high in region.spans:
            if start <= high and low <= end:
                for way, edge in zip(Direction, (min(high, end), max(low, start)), strict=True):
                    found.update(s.id for s in network.signals_between(path.id, way, low, high))
                    for toward in (False, True):
                        found.update(_first_signals(network, Place(path.id, edge, way), toward))
    return found


def _first_signals(network: Network, start: Place, toward: bool) -> Iterator[Id]:
    """Yield the first signal on each way on from a place that faces away, or `toward` it."""
    ends: set[int] = set()

    def goes_on(step: Reached, _: SwitchUse | None) -> bool:
        return id(step) not in ends

    steps = []  # held, so that no two have one id
    for step in explore(network.graph, start, None, goes_on):
        steps.append(step)
        way = step.leg.direction.opposite if toward else step.leg.direction
        for signal in network.signals_in(step.piece, step.leg, way):
            yield signal.id
            if step.before is not None or signal.position != start.position:
                ends.add(id(step))
                break
