"""Where two trains would touch though they share no rail, so that no track circuit parts them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.design import Id, Turnout
from model.ground.ground import SAME_PATH_FT, Lane
from model.ground.site import SLACK_FT
from model.standards.limits import Distance, Limits
from model.track.paths import Leg, SwitchPoint
from model.units import Direction, Position, from_feet, to_feet

Pair: TypeAlias = tuple[SwitchPoint, SwitchPoint]


class Spot(NamedTuple):
    path: Id  # a track's or a turnout's
    position: Position

    def lies_on(self, leg: Leg) -> bool:
        low, high = sorted((leg.start, leg.end))
        return leg.path == self.path and low <= self.position <= high


class Diamond(NamedTuple):
    """A turnout's diagonal crosses a track, or another diagonal, at grade."""

    turnout: Turnout
    crossed: Lane
    position: Position


def successive_switches(analysis: Analysis) -> Iterator[Pair]:
    """Each switch with the next one up its track."""
    network = analysis.network
    for track in network.tracks:
        events = network.events(track, Direction.INCREASING)
        yield from pairwise(e for e in events if isinstance(e, SwitchPoint) and not e.is_track_end)


def are_parallel(network: Network, low: SwitchPoint, high: SwitchPoint) -> bool:
    """Whether one train can leave the track while another comes onto it from the other side."""
    offset_ft = network.tracks[low.track].offset_ft
    sides = {network.tracks[point.far_track].offset_ft > offset_ft for point in (low, high)}
    return len(sides) == 2 and (low.leaving.sign, high.leaving.sign) == (1, -1)


def centers_ft(network: Network, turnout: Turnout) -> float:
    one, other = network.tracks[turnout.from_track], network.tracks[turnout.to_track]
    return abs(one.offset_ft - other.offset_ft)


def length_ft(turnout: Turnout) -> float:
    return to_feet(abs(turnout.to_position - turnout.from_position))


def fouling_point(analysis: Analysis, point: SwitchPoint) -> Position:
    """Where the two legs of the switch are far enough apart for cars to pass."""
    turnout = point.turnout
    limits = analysis.design.standard_at(turnout.from_position).limits
    feet = limits.fouling.feet
    share = min(1.0, feet / max(centers_ft(analysis.network, turnout), SLACK_FT))
    reach = math.ceil(round(from_feet(length_ft(turnout)) * share, 6))
    return point.position + point.leaving.sign * reach


def passing_ft(network: Network, low: SwitchPoint, high: SwitchPoint) -> float:
    """How near each other the parallel routes over two switches come."""
    turnouts = low.turnout, high.turnout
    slope = min(centers_ft(network, turnout) / length_ft(turnout) for turnout in turnouts)
    return to_feet(high.position - low.position) * slope


def passing_limit(limits: Limits) -> Distance:
    return limits.track_centers or limits.fouling


def too_close(analysis: Analysis, low: SwitchPoint, high: SwitchPoint) -> bool:
    """Whether these are parallel routes that may not be used together."""
    limit = passing_limit(analysis.design.standard_at(low.position).limits)
    network = analysis.network
    return are_parallel(network, low, high) and (
        passing_ft(network, low, high) < limit.feet - SLACK_FT
    )


def diamonds(analysis: Analysis) -> Iterator[Diamond]:
    network = analysis.network
    for turnout in network.turnouts.values():
        lanes = analysis.ground.lanes.between(turnout.from_position, turnout.to_position)
        own = next(lane for lane in lanes if lane.id == turnout.id)
        for lane in lanes:
            if lane.id not in network.tracks and lane.id not in network.turnouts:
                continue
            start, end = max(own.start, lane.start), min(own.end, lane.end)
            before, after = (own.offset_at(at) - lane.offset_at(at) for at in (start, end))
            if before * after < 0 and min(abs(before), abs(after)) > SAME_PATH_FT:
                share = before / (before - after)
                yield Diamond(turnout, lane, start + round((end - start) * share))


def clashing_spots(analysis: Analysis) -> dict[Id, list[tuple[Spot, Spot]]]:
    """By track or turnout: each spot on it, with one that no other train may be using."""
    pairs = [
        (Spot(turnout.id, position), Spot(lane.id, position))
        for turnout, lane, position in diamonds(analysis)
    ]
    pairs += [
        (Spot(low.turnout.id, low.position), Spot(high.turnout.id, high.position))
        for low, high in successive_switches(analysis)
        if too_close(analysis, low, high)
    ]
    found: dict[Id, list[tuple[Spot, Spot]]] = {}
    for one, other in pairs:
        found.setdefault(one.path, []).append((one, other))
        found.setdefault(other.path, []).append((other, one))
    return found
