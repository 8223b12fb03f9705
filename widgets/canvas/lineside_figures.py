"""The figures of what does not stand on one track: control points, houses, zones and notes."""

from export.drawing import symbols
from export.drawing.font import wrap
from model.design import (
    ControlPoint,
    Dimension,
    Exclusion,
    House,
    Item,
    Note,
    Obstruction,
    SpanItem,
    Territory,
)
from model.design.titles import title_of
from model.units import to_feet
from widgets.canvas.design_index import span_on
from widgets.canvas.figure import (
    Anchor,
    Figure,
    FigureLabel,
    Fill,
    Stroke,
    Style,
    anchors_around,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, one_line
from widgets.canvas.text import feet_text
from widgets.canvas.viewport import Detail

_CONTROL_POINT_Y = 22
_TERRITORY_Y = 44
_LONG_PX = 100
_LINE = Style("muted", 1)
_BRACKET = Style("muted", 2)
_LIMIT = Style("border", 1, dashed=True)
_SHADE = Fill("muted", 110)
_SOLID_HATCH = Fill("muted", 200, hatched=True)
_ZONE_HATCH = Fill("warning", 110, hatched=True)


def ends_px(context: FigureContext, item: SpanItem) -> tuple[float, float]:
    """Return the x of a stretch's two ends, at least two pixels apart."""
    left, right = sorted(map(context.viewport.clamped_x, (item.start, item.end)))
    return left, max(right, left + 2)


def anchors_over(
    context: FigureContext, left: float, right: float, *ys: float
) -> tuple[Anchor, ...]:
    """Return an anchor above each y, midway along a stretch or along its part in sight."""
    if right - left > _LONG_PX:
        left, right = max(left, 0), min(right, context.viewport.width)
    middle = (left + right) / 2
    return tuple((middle, y, 0.5, 1) for y in ys)


def _bracket(style: Style, left: float, right: float, y: float) -> tuple[Stroke, ...]:
    return (
        (style, left, y, right, y),
        (style, left, y, left, y + 6),
        (style, right, y, right, y + 6),
    )


def control_point_figure(context: FigureContext, control_point: ControlPoint) -> Figure | None:
    view, y = context.viewport, _CONTROL_POINT_Y
    span = span_on(context.design, control_point, view.line)
    if span is None:
        return None
    left, right = view.clamped_x(span[0]), view.clamped_x(span[1])
    name = one_line(control_point.name)
    if context.detail >= Detail.BLOCKS and not name.upper().startswith("CP "):
        name = f"CP {name}"
    label = FigureLabel((name,), anchors_over(context, left, right, y - 3, y + 22), 1)
    if right - left < 5:
        return Figure(control_point.id, ((_BRACKET, left, y, left, y + 6),), label=label)
    figure = Figure(control_point.id, _bracket(_BRACKET, left, right, y), label=label)
    if context.detail >= Detail.SYMBOLS:
        figure.guides = tuple((_LIMIT, x, y + 6, x, view.height) for x in (left, right))
    return figure


def territory_figure(context: FigureContext, territory: Territory) -> Figure:
    left, right = ends_px(context, territory)
    standard = context.design.standards_by_key.get(territory.standard)
    name = one_line(standard.name if standard else f"? no standard {territory.standard}")
    anchors = anchors_over(context, left, right, _TERRITORY_Y - 3, _TERRITORY_Y + 18)
    strokes = _bracket(Style("override", 1, dashed=True), left, right, _TERRITORY_Y)
    return Figure(territory.id, strokes, label=FigureLabel((name,), anchors, 2, "override"))


def house_figure(context: FigureContext, house: House) -> Figure:
    x, y = context.viewport.x(house.position), context.viewport.y(house.offset_ft)
    if context.detail < Detail.SYMBOLS:
        half = 2 if house.kind == "case" else 3
        box = (x - half, y - half, x + half, y + half)
        return Figure(house.id, areas=((_SHADE, box),), box=box)
    block = symbols.house(house.kind)
    box = symbol_box(block, x, y)
    label = FigureLabel(
        (one_line(house.name),), anchors_around(box, below=house.offset_ft > 0), 6, "muted"
    )
    return Figure(house.id, symbols=((block, x, y, 0),), box=box, label=label)


def obstruction_figure(context: FigureContext, obstruction: Obstruction) -> Figure:
    left, right = ends_px(context, obstruction)
    y = context.viewport.y(obstruction.offset_ft)
    half = max(obstruction.width_ft * context.viewport.across_px_per_ft / 2, 3)
    box = (left, y - half, right, y + half)
    figure = Figure(obstruction.id, areas=((_SOLID_HATCH, box),), box=box)
    if context.detail >= Detail.SYMBOLS:
        anchors = anchors_around(box, below=obstruction.offset_ft > 0)
        figure.label = FigureLabel((one_line(obstruction.name),), anchors, 7, "muted")
    return figure


def exclusion_figure(context: FigureContext, zone: Exclusion) -> Figure:
    left, right = ends_px(context, zone)
    top, bottom = context.envelope(zone.start, zone.end)
    figure = Figure(zone.id, areas=((_ZONE_HATCH, (left, top - 26, right, bottom + 26)),))
    if context.detail >= Detail.BLOCKS:
        words = one_line(f"No signals: {zone.reason}" if zone.reason else "No signals")
        anchors = anchors_over(context, left, right, top - 29, top - 45, top - 61, bottom + 44)
        figure.label = FigureLabel((words,), anchors, 6, "warning")
    return figure


def plain_figure(context: FigureContext, item: Item) -> Figure | None:
    """Return a named bracket, for a kind of object that has no figure of its own."""
    view = context.viewport
    if (span := span_on(context.design, item, view.line)) is None:
        return None
    left, right, y = view.clamped_x(span[0]), view.clamped_x(span[1]), view.height - 12
    name = one_line(title_of(context.design, item))
    label = FigureLabel((name,), anchors_over(context, left, right, y - 3, y - 18), 7, "muted")
    return Figure(item.id, _bracket(_LINE, left, right, y), label=label)


def note_figure(context: FigureContext, note: Note) -> Figure:
    x, y = context.viewport.x(note.position), context.viewport.y(note.offset_ft)
    box = (x - 3, y - 3, x + 3, y + 3)
    figure = Figure(note.id, symbols=((symbols.DOT, x, y, 0),), box=box)
    if context.detail >= Detail.BLOCKS:
        lines = tuple(wrap(note.text, 2.2, max_lines=6)) or ("",)
        over, right, left, under = anchors_around(box, below=False)
        figure.label = FigureLabel(lines, (right, left, over, under), 2)
    return figure


def dimension_figure(context: FigureContext, dimension: Dimension) -> Figure:
    left, right = ends_px(context, dimension)
    y, style = context.viewport.y(dimension.offset_ft), Style()
    strokes = [(style, left, y, right, y), *((style, x, y - 6, x, y + 6) for x in (left, right))]
    figure = Figure(dimension.id, tuple(strokes))
    if right - left > 26:
        figure.symbols = ((symbols.ARROW, left, y, 180), (symbols.ARROW, right, y, 0))
    if right - left > 8:
        length = feet_text(to_feet(abs(dimension.end - dimension.start)))
        words = one_line(f"{length} {dimension.text}".strip())
        figure.label = FigureLabel(
            (words,), anchors_over(context, left, right, y - 3, y + 18, y - 9), 2
        )
    return figure
