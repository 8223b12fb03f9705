"""Drawn shapes and a firm's cells on the canvas, from the primitives that the sheets print."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from export.drawing.geometry import bounds_of
from export.drawing.primitives import Insert, Layer, Polyline, Text
from export.drawing.segments import nearest_point
from export.drawing.shape_primitives import outline_points, shape_primitives
from export.drawing.sheet import Box
from model.design import Shape, Signal
from model.design.shape_anchors import pointed_at, points_of
from widgets.canvas.figure import PX_PER_INCH, Figure, Fill, Style, symbol_box
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.lineside_figures import house_figure
from widgets.canvas.signal_figures import signal_figure
from widgets.canvas.viewport import Detail

_LETTERING_PX = 1000  # how far text or a cell may reach from its point
_LINES_PX = 150  # and how far anything else may
_FEW = 150  # in sight, all of which are drawn at any zoom
_SMALL_PX = 40
_PICKING_IN = 0.02  # how far the strokes that take clicks may be from a curve
_MARK = Fill("muted", 150)
_PX_PER_MM = PX_PER_INCH / 25.4


def shapes_in_sight(context: FigureContext) -> Iterable[Shape]:
    """Return the shapes to draw. From afar, small ones that crowd together are thinned out."""
    view, spans_between = context.viewport, context.index.shapes.spans_between
    start, end = view.position(-_LINES_PX), view.position(view.width + _LINES_PX)
    spans = spans_between(start, end)
    if len(spans) <= _FEW or context.detail >= Detail.PLANT:
        far = view.length(_LETTERING_PX)
        around = spans_between(start - far, end + far)
        return [s for low, high, s in around if (low <= end and start <= high) or _reaches_far(s)]
    small = max(view.length(_SMALL_PX), 1)
    return {low // small if high - low < small else s.id: s for low, high, s in spans}.values()


def _reaches_far(shape: Shape) -> bool:
    is_long = len(shape.text) * shape.text_height_in * PX_PER_INCH > _LINES_PX
    return is_long or shape.form in ("circle", "cell")


def shape_figure(context: FigureContext, shape: Shape) -> Figure:
    view, scale = context.viewport, PX_PER_INCH
    points = [
        (view.x(at) / scale, -view.y(feet) / scale) for at, feet in points_of(context.design, shape)
    ]
    figure = Figure(shape.id, lines_block_labels=False)
    if shape.subject and (subject := pointed_at(context.design, shape)):
        drawn = (
            signal_figure(context, subject)
            if isinstance(subject, Signal)
            else house_figure(context, subject)
        )
        left, top, right, bottom = (side / scale for side in with_cells(context, drawn).bounds())
        points[0] = nearest_point(Box(left, -bottom, right, -top), points[1])
    if context.detail is Detail.LINE and len(points) == 1:
        x, y = points[0][0] * scale, -points[0][1] * scale
        figure.box = (x - 3, y - 2, x + 3, y + 2)
        figure.areas = ((_MARK, figure.box),)
        return figure
    # Qt works out every dash of a line, even far out of sight.
    edge = _LETTERING_PX / scale
    room = Box(-edge, -float("inf"), view.width / scale + edge, float("inf"))
    items = shape_primitives(shape, points, context.library.cells, room)
    lettering = [item for item in items if isinstance(item, Text | Insert)]
    if context.detail is Detail.LINE:
        items, lettering = [item for item in items if item not in lettering], []
    for item in items:
        if not isinstance(item, Text | Insert):
            style, path = _style(item.layer), outline_points(item, _PICKING_IN)
            figure.strokes += tuple(
                (style, x1 * scale, -y1 * scale, x2 * scale, -y2 * scale)
                for (x1, y1), (x2, y2) in pairwise(path)
            )
    if words := lettering[shape.form == "leader" :]:
        left, bottom, right, top = bounds_of(words)
        figure.box = left * scale, -top * scale, right * scale, -bottom * scale
    if shape.line_type != "solid" or not all(isinstance(item, Polyline) for item in items):
        figure.primitives = tuple(items)
    return figure


@lru_cache(maxsize=256)
def _style(layer: Layer) -> Style:
    return Style(width=max(1, round(layer.weight_mm * _PX_PER_MM, 1)))


def with_cells(context: FigureContext, figure: Figure) -> Figure:
    """Return the figure with the firm's cells in place of the symbols that they stand for."""
    ours, block_for = figure.symbols, context.library.block_for
    figure.symbols = tuple((block_for(block), x, y, turn) for block, x, y, turn in ours)
    if figure.box and ours and figure.symbols[0][0] is not ours[0][0]:
        figure.box = symbol_box(*figure.symbols[0])
    return figure
