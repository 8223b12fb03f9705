"""Speed against milepost."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from export.drawing import layers
from export.drawing.geometry import line
from export.drawing.primitives import Point, Polyline
from export.drawing.sheet import Box
from export.sheets.headways import plot as parts
from export.sheets.headways.plot import Graph, Plot
from model.design import Design
from model.headways.headway import Headway
from model.headways.trip import Trip
from model.units import from_feet, to_feet

_SAMPLE = 0.03  # inches between points, where the speed changes


def speed_graph(
    design: Design,
    trip: Trip,
    rows: Sequence[Headway],
    span: tuple[int, int],
    box: Box,
    title: str = "",
) -> Graph:
    """Return the speeds between two distances along the course.

    Stations are named above the graph, and each signal is a tick along its foot.
    """
    sections = trip.course.sections_between(*span)
    stations = [
        (section.distance_to(middle), station)
        for section in sections
        for station in design.stations
        if section.span[0] <= (middle := (station.start + station.end) // 2) <= section.span[1]
    ]
    stopping = {stop.station.id for stop in trip.stops}
    stations.sort(key=lambda pair: pair[1].id not in stopping)
    room = parts.label_room(
        (station.name for _, station in stations), max(box.height * 0.25, box.height - 1.35)
    )
    frame = parts.frame_in(box, room)
    top = parts.round_top(max(limit.mph for limit in trip.limits))
    plot = Plot(frame, top, *parts.left_to_right(trip, *span))
    toward: str = design.lines_by_number[trip.service.line].compass(trip.service.direction)
    if len(sections) > 1:
        toward = "to the right" if plot.start < plot.end else "to the left"
    entries = [(f"Train, running {toward}", parts.LEADING, None), ("Limit", parts.LIMIT, None)]
    entries += [("Link", parts.LINK, None)] if len(sections) > 1 else []
    graph = Graph([*parts.key(box, title, entries), *plot.frame("MPH")])
    graph.items += plot.mileposts(design, sections)
    names = [(plot.x(distance), station.name, layers.TEXT) for distance, station in stations]
    graph.items += parts.upright_labels(names, frame.top, room, hanging=False)
    graph.items += [line(layers.GRID, x, frame.bottom, x, frame.top) for x, _, _ in names]
    for row in rows:
        x = plot.x(row.distance)
        graph.items.append(line(layers.SIGNAL, x, frame.bottom, x, frame.bottom + 0.07))
        graph.marks.append((Box(x - 0.03, frame.bottom, x + 0.03, frame.top), row))
    for layer, points in ((parts.LIMIT, _limits(trip, plot)), (parts.LEADING, _speeds(trip, plot))):
        if len(drawn := tuple(points)) > 1:
            graph.items.append(Polyline(layer, drawn))
    return graph


def _limits(trip: Trip, plot: Plot) -> Iterator[Point]:
    near, far = sorted(map(to_feet, (plot.start, plot.end)))
    for limit in sorted(trip.limits):
        if limit.start_ft < far and limit.end_ft > near:
            for feet in (limit.start_ft, limit.end_ft):
                yield plot.x(from_feet(feet)), plot.y(limit.mph)


def _speeds(trip: Trip, plot: Plot) -> Iterator[Point]:
    for feet in samples(trip, plot, plot.start, plot.end):
        yield plot.x(from_feet(feet)), plot.y(trip.run.mph_at(feet))


def samples(trip: Trip, plot: Plot, start: int, end: int) -> list[float]:
    """Return enough places along the run for a smooth curve, every stop among them."""
    run = trip.run
    near, far = sorted(map(to_feet, (start, end)))
    near, far = max(near, run.feet[0]), min(far, run.feet[-1])
    if near >= far:
        return []
    step_ft = to_feet(abs(plot.end - plot.start)) * _SAMPLE / plot.box.width
    known = run.feet[bisect_right(run.feet, near) : bisect_left(run.feet, far)]
    places = [near]
    for low, high in pairwise(dict.fromkeys((near, *known, far))):
        count = 1 if run.mph_at(low) == run.mph_at(high) else 1 + int((high - low) / step_ft)
        places += [low + (high - low) * index / count for index in range(1, count)]
        if high == far or run.mph_at(high) == 0 or high - places[-1] >= step_ft / 4:
            places.append(high)
    return places
