"""Finds chart lines: under the pointer, beside one another, and again after an edit."""

import math
from itertools import pairwise

from export.drawing.primitives import Point, Polyline
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.column_painter import ChartDrawing
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Signal

_REACH = 0.06


def pick(drawn: ChartDrawing, point: Point) -> ChartLine | Signal | None:
    """Return the signal or the chart line that is drawn at a point, if any."""
    for box, signal in drawn.heads:
        if box.contains(point):
            return signal
    for join in drawn.joins:
        if join.tag and join.tag.contains(point):
            return join.lines[0]
    near = [(_distance(join.path, point), join.lines[0]) for join in drawn.joins]
    distance, line = min(near, key=lambda pair: pair[0], default=(math.inf, None))
    if distance <= _REACH:
        return line
    return next((row.first for box, row in drawn.rows if box.contains(point)), None)


def line_below(layout: ChartLayout, line: ChartLine, step: int) -> ChartLine:
    """Return the next line down its column, or with a step of -1 up."""
    entries = layout.columns(line.signal)[0].entries
    lines = [each for entry in entries for each in entry.row.lines]
    return lines[max(0, min(lines.index(line) + step, len(lines) - 1))]


def line_along(analysis: Analysis, line: ChartLine, step: int) -> ChartLine:
    """Return the line that this one is joined to on the right, or with -1 on the left."""
    if step == line.signal.direction.sign:
        return next(iter(analysis.chart.ahead(line)), line)
    routes = sorted(analysis.routes.into(line.signal.id), key=lambda r: len(r.reversed_turnouts))
    behind = (
        rear
        for route in routes
        for rear in analysis.chart.of(route.signal.id)
        if rear.route is route and line in analysis.chart.ahead(rear)
    )
    return next(behind, line)


def same_line(analysis: Analysis, old: ChartLine) -> ChartLine | None:
    """Return a new analysis's line for the same route and aspect ahead, whatever it shows now."""

    def case(line: ChartLine) -> object:
        route = line.route and (line.route.reversed_turnouts, line.route.restricting)
        return route, line.next_aspect and line.next_aspect.name

    def likeness(line: ChartLine) -> tuple[bool, bool, bool]:
        causes = [each.cause and each.cause.id for each in (line, old)]
        return line is old, causes[0] == causes[1], line.aspect.name == old.aspect.name

    lines = [line for line in analysis.chart.of(old.signal.id) if case(line) == case(old)]
    return max(lines, key=likeness, default=None)


def _distance(path: Polyline, point: Point) -> float:
    def to_segment(start: complex, end: complex) -> float:
        at, along = complex(*point) - start, end - start
        share = min(1.0, max(0.0, (at / along).real)) if along else 0.0
        return abs(at - share * along)

    return min(to_segment(*pair) for pair in pairwise(complex(*each) for each in path.points))
