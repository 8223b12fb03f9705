"""Time against distance for two following trains, with the blocks that they occupy."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from export.drawing import font, layers
from export.drawing.geometry import line, rectangle
from export.drawing.primitives import Color, Point, Polyline, Text
from export.drawing.sheet import Box
from export.sheets.headways import plot as parts
from export.sheets.headways.plot import Graph, Plot
from export.sheets.headways.speed import samples
from model.design import Design
from model.headways.headway import Headway
from model.headways.trip import Trip
from model.units import from_feet

_BLOCKS_BEHIND = 3
_BLOCKS_BEYOND = 1
_OCCUPIED: Color = (205, 205, 205)


def nearby_rows(rows: Sequence[Headway], row: Headway) -> Sequence[Headway]:
    """Return the rows of a few signals before this one, and of those in its control line."""
    index = rows.index(row)
    return rows[max(0, index - _BLOCKS_BEHIND) : index + row.blocks + _BLOCKS_BEYOND]


def following_graph(
    design: Design, trip: Trip, rows: Sequence[Headway], gap_min: float, box: Box, title: str = ""
) -> Graph:
    """Return the time-distance graph of two like trains, `gap_min` apart.

    `rows` are those of successive signals.
    """
    first, last = rows[0].distance, rows[-1].block_end
    begun_s = trip.head_s(first)

    def minutes(seconds: float) -> float:
        return (seconds - begun_s) / 60

    labels = [design.label(row.signal) for row in rows]
    inches_per_unit = (box.width - 1.4) / max(abs(last - first), 1)
    widths = [font.text_width(label) for label in labels]
    gaps = (abs(b.distance - a.distance) * inches_per_unit for a, b in pairwise(rows))
    level = max(widths) < 2 * parts.LEFT_MARGIN and all(
        sum(pair) / 2 + 0.05 < gap for pair, gap in zip(pairwise(widths), gaps, strict=True)
    )
    room = 0.15 if level else parts.label_room(labels, box.height * 0.25)
    frame = parts.frame_in(box, room)
    held_min = [minutes(trip.head_s(row.distance)) + row.theoretical_min for row in rows]
    top = parts.round_top(max(minutes(trip.rear_s(last)) + gap_min, *held_min))
    margin = round((0.35 if level else 0.08) / inches_per_unit)
    plot = Plot(frame, top, *parts.left_to_right(trip, first - margin, last + margin))
    entries = [
        ("Leader", parts.LEADING, None),
        (f"{gap_min:.2f} min later", parts.FOLLOWING, None),
        ("Occupied", parts.BAR, _OCCUPIED),
        ("Signal held", parts.HELD, None),
    ]
    graph = Graph([*parts.key(box, title, entries), *plot.frame("MINUTES")])
    graph.items += plot.mileposts(
        design, trip.course.sections_between(first - margin, last + margin)
    )
    for row in rows:
        left, right = sorted((plot.x(row.distance), plot.x(row.block_end)))
        times = minutes(trip.head_s(row.distance)), minutes(trip.rear_s(row.block_end))
        for later in (0, gap_min):
            block = Box(left, plot.y(times[0] + later), right, plot.y(times[1] + later))
            graph.items.append(rectangle(parts.BAR, block, _OCCUPIED))
    for row, until_min in zip(rows, held_min, strict=True):
        x, y = plot.x(row.distance), plot.y(until_min)
        layer = parts.OVER if row.exceeds(trip.service.benchmark_min) else parts.HELD
        graph.items += [
            line(layers.GRID, x, frame.bottom, x, frame.top),
            line(layer, x, plot.y(until_min - row.theoretical_min), x, y),
            line(layer, x - 0.04, y, x + 0.04, y),
        ]
        graph.marks.append((Box(x - 0.07, frame.bottom, x + 0.07, frame.top + room), row))
    for layer, later in ((parts.LEADING, 0), (parts.FOLLOWING, gap_min)):
        points = tuple((x, plot.y(minutes(s) + later)) for x, s in _path(trip, plot, first, last))
        graph.items += [Polyline(layer, points)] if len(points) > 1 else []
    names = (
        (plot.x(row.distance), label, layers.TEXT) for row, label in zip(rows, labels, strict=True)
    )
    if level:
        y = frame.top + 0.05
        graph.items += [Text(layer, text, (x, y), align="center") for x, text, layer in names]
    else:
        graph.items += parts.upright_labels(names, frame.top, room, hanging=False)
    return graph


def _path(trip: Trip, plot: Plot, first: int, last: int) -> Iterator[Point]:
    """Yield the x of the train's head, with its time in seconds, along the graph."""
    dwells = {stop.feet: stop.dwell_s for stop in trip.stops if stop.feet < trip.run.feet[-1]}
    for number, feet in enumerate(samples(trip, plot, first, last)):
        x, leaving_s = plot.x(from_feet(feet)), trip.run.leaving_s(feet)
        if number and feet in dwells:
            yield x, leaving_s - dwells[feet]
        yield x, leaving_s
