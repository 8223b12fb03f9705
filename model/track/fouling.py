"""Finds where cars on two different tracks would touch, from the geometry alone."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from model.design import Design, Diamond, Id, Territory, Track, Turnout
from model.design.kinds import positions_of
from model.design.offsets import centerline
from model.grouping import merged_spans
from model.standards.standard import Standard
from model.track.graph import TrackGraph, graph_of
from model.track.paths import Leg
from model.units import Direction, Position, Span, from_feet, line_of, line_origin, to_feet

# Rails this little nearer than the limit are taken to meet it.
SLACK_FT = 0.005
# Up to this slope, that of a No. 5 turnout, clearance is measured square to the line.
_SHALLOW = 0.2
# Rails that come this near without passing each other only join.
_TOUCHING_FT = 0.5


class Foul(NamedTuple):
    """A stretch of one track or diagonal that is too near a stretch of another."""

    path: Id
    span: Span
    other: Id
    other_span: Span
    crosses_at: Position | None  # on `path`, where the two center lines cross
    diamond: Diamond | None = None  # if the designer entered it

    @property
    def mirrored(self) -> "Foul":
        """The same foul, with `path` and `other` exchanged."""
        at = self.crosses_at
        if self.diamond is not None:
            at = sum(self.other_span) // 2
        return Foul(self.other, self.other_span, self.path, self.span, at, self.diamond)

    def beside(self, leg: Leg) -> Leg | None:
        """Return the part of the other rail that fouls this leg of `path`, if any does."""
        start, end = leg.span
        low, high = max(self.span[0], start), min(self.span[1], end)
        if low >= high:
            return None
        span = (low, high) if self.diamond is None else self.other_span
        return Leg(self.other, *span, Direction.INCREASING)


def fouling_ft(standard: Standard) -> float:
    """Return the least distance between centers at which cars pass each other."""
    limits = standard.limits
    return limits.fouling.feet if limits.fouling else limits.sighting.car_width_ft


def fouls_of(design: Design) -> dict[Id, list[Foul]]:
    """Return, for each track and diagonal, every stretch of it that fouls other rail.

    The legs of every turnout are among them. So are diamonds, entered or made by a crossover that
    passes a track or another crossover.
    """
    return _fouls_of(graph_of(design), design.territories, *_fouling_distances(design))


def _fouling_distances(design: Design) -> tuple[tuple[tuple[int, float], ...], tuple[float, ...]]:
    by_key = {key: fouling_ft(standard) for key, standard in design.standards_by_key.items()}
    lines = tuple((n, by_key[line.standard]) for n, line in design.lines_by_number.items())
    return lines, tuple(by_key[territory.standard] for territory in design.territories)


@lru_cache(maxsize=8)
def _fouls_of(
    graph: TrackGraph,
    territories: tuple[Territory, ...],
    by_line: tuple[tuple[int, float], ...],
    by_territory: tuple[float, ...],
) -> dict[Id, list[Foul]]:
    on_line, areas = dict(by_line), list(zip(territories, by_territory, strict=True))

    def feet_at(position: Position) -> float:
        within = (feet for area, feet in areas if area.start <= position <= area.end)
        return next(within, on_line[line_of(position)])

    found = [
        foul
        for feet in sorted({*on_line.values(), *by_territory})
        for foul in _side_by_side(graph, feet)
        if feet_at(foul.span[0]) == feet
    ]
    for diamond in graph.diamonds.values():
        found += _at_diamond(graph, diamond, max(map(feet_at, positions_of(diamond))))
    by_path: dict[Id, list[Foul]] = {}
    for foul in found:
        by_path.setdefault(foul.path, []).append(foul)
        by_path.setdefault(foul.other, []).append(foul.mirrored)
    return by_path


def _at_diamond(graph: TrackGraph, diamond: Diamond, feet: float) -> Iterator[Foul]:
    """Yield the foul at a diamond, and at each diagonal beside it. A blank angle is square."""
    sine = abs(math.sin(math.radians(diamond.angle_deg or 90)))
    own = diamond.track, diamond.position, diamond.other_track, diamond.other_position, 0.0
    for path, at, other, other_at, gap_ft in (own, *graph.crossed_diagonals(diamond)):
        reach, other_reach = from_feet(feet / sine), from_feet((feet + gap_ft) / sine)
        other_span = other_at - other_reach, other_at + other_reach
        yield Foul(path, (at - reach, at + reach), other, other_span, at, diamond)


def _side_by_side(graph: TrackGraph, feet: float) -> list[Foul]:
    """Return the fouls between tracks and diagonals of one line that are nearer than `feet`."""
    rails: dict[int, dict[Id, list[tuple[float, float]]]] = {}
    paths: list[Track | Turnout] = [*graph.tracks.values(), *graph.turnouts.values()]
    for path in paths:
        corners = centerline(graph.design, path)
        line = line_of(corners[0][0])
        points = [(to_feet(at - line_origin(line)), offset_ft) for at, offset_ft in corners]
        rails.setdefault(line, {})[path.id] = points
    return [
        foul
        for line, on_line in rails.items()
        if len(on_line) > 1
        for foul in _on_one_line(on_line, line_origin(line), feet - SLACK_FT)
    ]


def _on_one_line(
    rails: dict[Id, list[tuple[float, float]]], origin: Position, feet: float
) -> Iterator[Foul]:
    """Yield the fouls between the center lines of one reference line."""
    import shapely  # late, so that the plan can be drawn without waiting for it

    ids = list(rails)
    lines = [shapely.LineString(points) for points in rails.values()]
    bands = [shapely.Polygon(_band(points, feet)) for points in rails.values()]
    hits = shapely.STRtree(lines).query(bands, predicate="intersects")
    pairs = sorted({(min(pair), max(pair)) for pair in hits.T.tolist() if pair[0] != pair[1]})
    for one, other in pairs:
        near = [bands[one].intersection(lines[other]), bands[other].intersection(lines[one])]
        boxes = [part.bounds for part in shapely.get_parts(near) if part.length]
        for low, high in merged_spans((box[0], box[2]) for box in boxes):
            span = origin + from_feet(low), origin + from_feet(high)
            crossing = _crossing(rails[ids[one]], rails[ids[other]], low, high)
            at = None if crossing is None else origin + from_feet(crossing)
            if span[0] < span[1]:
                yield Foul(ids[one], span, ids[other], span, at)


def _band(points: list[tuple[float, float]], feet: float) -> list[tuple[float, float]]:
    """Return the outline of the ground within that distance to either side of a center line."""
    left, right = [], []
    for (x0, y0), (x1, y1) in pairwise(points):
        slope = abs(y1 - y0) / (x1 - x0)
        half = feet * (math.hypot(1, slope) if slope > _SHALLOW else 1)
        left += [(x0, y0 - half), (x1, y1 - half)]
        right += [(x0, y0 + half), (x1, y1 + half)]
    return [*left, *reversed(right)]


def _crossing(
    one: list[tuple[float, float]], other: list[tuple[float, float]], low: float, high: float
) -> float | None:
    """Return where one center line passes from one side of the other to the other side."""
    import numpy as np

    xs = sorted({low, high, *(x for x, _ in (*one, *other) if low < x < high)})
    gaps = np.subtract(*(np.interp(xs, [x for x, _ in r], [y for _, y in r]) for r in (one, other)))
    apart = [(x, float(gap)) for x, gap in zip(xs, gaps, strict=True) if abs(gap) > _TOUCHING_FT]
    for (x0, before), (x1, after) in pairwise(apart):
        if before * after < 0:
            return x0 + (x1 - x0) * before / (before - after)
    return None
