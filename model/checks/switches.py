"""The geometry of switches: their fouling points, and each with its neighbor along the rail."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Turnout
from model.ground.polylines import gaps
from model.ground.site import SLACK_FT
from model.ground.unrolled import unrolled
from model.standards.limits import Distance, Limits
from model.track.joins import SAME_PLACE_FT
from model.track.paths import Path, Place, SwitchPoint
from model.track.walks import explore, follow
from model.units import Direction, to_feet


class Divergence(NamedTuple):
    """How far a turnout's diagonal diverges from the straight track, and its fouling point."""

    right_ft: float  # between the two at the far end; negative if it leaves to the left
    fouled: Path  # the straight leg, from the point of switch to the fouling point
    fouling_length: int  # more than that of `fouled` if the track ends first


class Neighbors(NamedTuple):
    """Two switches with no other between them."""

    first: SwitchPoint
    second: SwitchPoint
    path: Path  # from the first to the second

    @property
    def heels(self) -> tuple[bool, bool]:
        """For each switch, whether its diagonal leaves toward the other."""
        start, end = self.path.start, self.path.end
        return self.first.leaving is start.direction, self.second.leaving is not end.direction


def toe_of(point: SwitchPoint) -> Place:
    """Return where a train stands that is about to take the switch facing."""
    return Place(point.track, point.position, point.leaving)


def length_ft(turnout: Turnout) -> float:
    """Return the length of a turnout's diagonal, along the line."""
    return to_feet(abs(turnout.to_position - turnout.from_position))


def turnouts_along_the_line(analysis: Analysis) -> list[Turnout]:
    """Return the valid turnouts in the order of their points of switch."""
    return sorted(analysis.network.turnouts.values(), key=lambda turnout: turnout.from_position)


def divergences(analysis: Analysis) -> dict[SwitchPoint, Divergence]:
    """Return the divergence at each end of each turnout. Call it through `analysis.derived`."""
    ends = (point for points in analysis.network.switch_points.values() for point in points)
    return {point: _divergence(analysis, point) for point in ends}


def _divergence(analysis: Analysis, point: SwitchPoint) -> Divergence:
    graph, ground, turnout = analysis.network.graph, analysis.ground, point.turnout
    length = abs(point.far_position - point.position)
    (piece,) = graph.pieces_of(turnout.id, point.leaving)
    diagonal = unrolled(ground, Path((piece,))).center
    straight = follow(graph, toe_of(point), 0 if point.is_track_end else length)
    apart = gaps(unrolled(ground, straight).center, diagonal, 0, length)
    feet = analysis.design.standard_at(turnout.from_position).limits.fouling.feet
    for (near, near_ft), (far, far_ft) in pairwise((at, abs(gap_ft)) for at, gap_ft in apart):
        if near_ft < feet <= far_ft:
            length = math.ceil(
                round(near + (far - near) * (feet - near_ft) / (far_ft - near_ft), 6)
            )
            break
    return Divergence(
        apart[-1][1], follow(graph, toe_of(point), min(length, straight.length)), length
    )


def neighbors(analysis: Analysis) -> list[Neighbors]:
    """Return each two switches that follow each other, once. Call it through `analysis.derived`."""
    found: dict[frozenset[object], Neighbors] = {}
    network, turnouts = analysis.network, set(analysis.network.turnouts)
    points = (
        p
        for t in network.tracks
        for p in network.graph.switches_along(t)
        if p.turnout.id in turnouts
    )
    for point in sorted(points, key=lambda point: point.position):
        for way in Direction:
            for pair in _next_switch(analysis, point, way):
                if pair.second.turnout.id in turnouts:
                    found.setdefault(frozenset(zip(pair[:2], pair.heels, strict=True)), pair)
    return list(found.values())


def _next_switch(analysis: Analysis, point: SwitchPoint, way: Direction) -> Iterator[Neighbors]:
    start = Place(point.track, point.position, way)
    for step in explore(analysis.network.graph, start, None, lambda _, u: not (u and u.reversed)):
        if step.use is not None and step.before is not None:
            ends = analysis.network.switch_points[step.use.switch.id]
            other = next(end for end in ends if end.track == step.leg.path)
            if other != point:
                yield Neighbors(point, other, step.before.path)
                return


def is_double_slip(pair: Neighbors) -> bool:
    """Whether two turnouts meet at one place, and lead opposite ways from it."""
    return pair.path.length_ft <= SAME_PLACE_FT and pair.heels[0] == pair.heels[1]


def are_parallel(analysis: Analysis, pair: Neighbors) -> bool:
    """Whether one train can leave the track while another comes onto it from the other side."""
    one, other = (analysis.derived(divergences)[point].right_ft for point in pair[:2])
    return all(pair.heels) and one * other > 0 and not is_double_slip(pair)


def passing_ft(analysis: Analysis, pair: Neighbors) -> float:
    """Return how near each other the parallel routes over two switches come."""
    known = analysis.derived(divergences)
    slope = min(abs(known[point].right_ft) / length_ft(point.turnout) for point in pair[:2])
    return pair.path.length_ft * slope


def passing_limit(limits: Limits) -> Distance:
    """Return the least distance between two routes that are used together."""
    return limits.track_centers or limits.fouling


def too_close(analysis: Analysis, pair: Neighbors) -> bool:
    """Whether these are parallel routes that may not be used together."""
    limit = passing_limit(analysis.design.standard_at(pair.first.position).limits)
    return are_parallel(analysis, pair) and passing_ft(analysis, pair) < limit.feet - SLACK_FT


def room_between(analysis: Analysis, pair: Neighbors) -> tuple[int, int]:
    """Return the first and last distances along the path that are clear of both switches.

    If none is clear, the first is the greater.
    """
    first, second = (
        analysis.derived(divergences)[point].fouling_length if heel else 0
        for point, heel in zip(pair[:2], pair.heels, strict=True)
    )
    return first, pair.path.length - second
