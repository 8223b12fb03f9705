"""Crossings, platforms and structures on the plan."""

from collections.abc import Iterable
from itertools import pairwise

from export.drawing import symbols
from export.drawing.primitives import Insert, Polyline
from export.drawing.sheet import Box
from export.drawing.symbols.corridor_symbols import crossing_figures, is_plain, structure_figures
from model.design import Crossing, Station, Structure
from widgets.canvas.figure import (
    PX_PER_INCH,
    Figure,
    FigureLabel,
    Fill,
    Stroke,
    Style,
    clipped,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, offsets_between, one_line
from widgets.canvas.lineside_figures import anchors_over, ends_px
from widgets.canvas.viewport import Detail

_LINE = Style("muted", 1)
_SHADE = Fill("muted", 110)
_ROAD = Fill("muted", 55)
_CROSSING_PX = 110  # the room that its devices take
_USUAL_PLATFORM_FT = 10  # drawn where no width is given


def _strokes(
    context: FigureContext, shapes: Iterable[Polyline | Insert], width: float
) -> list[Stroke]:
    """Return the lines among shapes that are in inches from the canvas's top left corner."""
    strokes = (
        (Style("muted", width, bool(shape.layer.dashes)), *_pixels(*one), *_pixels(*other))
        for shape in shapes
        if isinstance(shape, Polyline)
        for one, other in pairwise(shape.points)
    )
    return list(clipped(strokes, -500, context.viewport.width + 500))


def _pixels(x: float, y: float) -> tuple[float, float]:
    return x * PX_PER_INCH, -y * PX_PER_INCH


def platform_figure(context: FigureContext, station: Station) -> Figure:
    """Return a platform to scale, or with no offset as a band on each side of the tracks."""
    view, (left, right) = context.viewport, ends_px(context, station)
    top, bottom = context.envelope(station.start, station.end)
    edges = [(left, top - 11, right, top - 5), (left, bottom + 5, right, bottom + 11)]
    ys = [top - 14, top - 30, top - 46, top - 62, bottom + 44]
    if station.offset_ft is not None:
        y = view.y(station.offset_ft)
        half = max((station.width_ft or _USUAL_PLATFORM_FT) * view.across_px_per_ft / 2, 1.5)
        edges = [(left, y - half, right, y + half)]
        beyond = [y + half + 18, y + half + 34] if y > bottom else [min(y - half, top - 11) - 3]
        ys = [*beyond, *ys]
    label = FigureLabel(
        (one_line(station.name),), anchors_over(context, left, right, *ys), 5, "muted"
    )
    return Figure(station.id, areas=tuple((_SHADE, edge) for edge in edges), label=label)


def crossing_figure(context: FigureContext, crossing: Crossing) -> Figure:
    """Return a grade crossing: a line from afar, and from nearer its road and devices."""
    x = context.viewport.x(crossing.position)
    top, bottom = context.envelope(crossing.position, crossing.position)
    if context.detail is Detail.LINE:
        return Figure(crossing.id, ((_LINE, x, top - 16, x, bottom + 16),))
    if is_plain(crossing):
        figure, top, bottom = (
            _plain_road(context, crossing, top - 38, bottom + 38),
            top - 60,
            bottom + 38,
        )
    else:
        figure = _road(context, crossing)
        _, top, _, bottom = figure.bounds()
    anchors = ((x, bottom + 3, 0.5, 0), (x, bottom + 18, 0.5, 0), (x, top - 3, 0.5, 1))
    figure.label = FigureLabel((one_line(crossing.name),), anchors, 7, "muted")
    return figure


def _plain_road(context: FigureContext, crossing: Crossing, top: float, bottom: float) -> Figure:
    x = context.viewport.x(crossing.position)
    half = min(max(20 * context.viewport.px_per_ft, 2), 400)
    figure = Figure(crossing.id, areas=((_ROAD, (x - half, top, x + half, bottom)),), color="muted")
    figure.strokes = tuple((_LINE, edge, top, edge, bottom) for edge in (x - half, x + half))
    if context.detail >= Detail.SYMBOLS:
        figure.symbols = ((symbols.CROSSING, x, top - 2, 0),)
        figure.box = symbol_box(symbols.CROSSING, x, top - 2)
    return figure


def _road(context: FigureContext, crossing: Crossing) -> Figure:
    """Return a crossing's road to scale, with its island and warning devices."""
    view = context.viewport
    offsets = sorted(context.offsets_at(crossing.position)) or [0]
    centers = [(view.x(crossing.center_at(feet)), view.y(feet)) for feet in offsets]
    room = view.length(_CROSSING_PX)
    near = context.index.within(Crossing, crossing.position - room, crossing.position + room)
    shapes = crossing_figures(
        crossing,
        [(x / PX_PER_INCH, -y / PX_PER_INCH) for x, y in centers],
        view.px_per_ft / PX_PER_INCH,
        detailed=context.detail >= (Detail.PLANT if near[1:] else Detail.SYMBOLS),
    )
    figure = Figure(crossing.id, tuple(_strokes(context, shapes, 1)))
    figure.symbols = tuple(
        (shape.block, *_pixels(*shape.at), round(shape.rotation))
        for shape in shapes
        if isinstance(shape, Insert)
    )
    figure.handles = tuple(symbol_box(*symbol) for symbol in figure.symbols)
    left, right = (_pixels(*edge.points[1])[0] for edge in shapes[:2] if isinstance(edge, Polyline))
    if not crossing.skew_deg:
        _, top, _, bottom = figure.bounds() if figure.strokes else (0, 0, 0, 0)
        figure.areas = ((_ROAD, (left, top, right, bottom)),)
    return figure


def structure_figure(context: FigureContext, structure: Structure) -> Figure:
    """Return a structure's sides to scale, or with no width just beyond the outer tracks."""
    view, (left, right) = context.viewport, ends_px(context, structure)
    top, bottom = context.envelope(structure.start, structure.end)
    margin = 34 if structure.kind == "overpass" and context.detail > Detail.LINE else 10
    top, bottom = top - margin, bottom + margin
    if sides := structure.sides(offsets_between(context.index, structure.start, structure.end)):
        top, bottom = map(view.y, sides)
    box = Box(*(px / PX_PER_INCH for px in (left, -bottom, max(right, left + 4), -top)))
    shapes = structure_figures(structure.kind, box, (left > -20, right < view.width + 20))
    figure = Figure(structure.id, tuple(_strokes(context, shapes, 1.6)))
    if structure.kind == "overpass":
        figure.areas = ((_ROAD, (left, top, max(right, left + 4), bottom)),)
    if context.detail >= Detail.BLOCKS:
        ys = top - 10, top - 26, bottom + 26, bottom + 42
        anchors = anchors_over(context, left, right, *sorted(ys, key=lambda y: y < 16))
        figure.label = FigureLabel((one_line(structure.name),), anchors, 7, "muted")
    return figure
