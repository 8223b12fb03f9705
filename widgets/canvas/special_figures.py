"""Links, diamonds and devices."""

import math
from itertools import pairwise

from export.drawing.primitives import BY_BLOCK, Polyline
from export.drawing.symbols import special_work_symbols
from model.design import Design, Device, Diamond, Item, Link
from model.design.kinds import track_attachments
from model.design.titles import noun_of
from model.units import line_of
from widgets.canvas.figure import (
    PX_PER_INCH,
    Figure,
    FigureLabel,
    Stroke,
    Style,
    anchors_around,
    clipped,
    strokes_through,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, one_line
from widgets.canvas.insets import connector, curve, screen_point
from widgets.canvas.junctions import End, ends_of
from widgets.canvas.viewport import Detail, Viewport

_CONNECTOR = Style("muted", 2)
_RETURN = Style("muted", 1, dashed=True)
_BALLOON_PX = 110
_RETURN_PX = 62  # above the top track, for the line that closes a loop


def link_figure(context: FigureContext, link: Link) -> Figure | None:
    """Return a tag at each end on this line, and the curve that joins the two ends."""
    if link.id not in context.graph.links:
        return _faulty(context, link, "does not join two free track ends")
    view, ends = context.viewport, ends_of(context.graph, link)
    here = [end for end in ends if line_of(end.position) == view.line]
    if not here:
        return None
    points, style = link_points(context, link), _CONNECTOR
    if len(here) == 2 and here[0].way != here[1].way:
        style = _RETURN
    strokes = tuple(clipped(strokes_through(style, points), -50, view.width + 50))
    figure = Figure(link.id, strokes, color="accent")
    for end in here:
        at = screen_point(view, end)
        turn = 0 if end.way > 0 else 180
        for inset in context.insets if not points else ():
            if contact := inset.contact(link.id):
                turn = (inset.rotation + (180 if contact.far.way > 0 else 0)) % 360
        figure.symbols += ((special_work_symbols.LINK_TAG, at.real, at.imag, turn),)
    figure.handles = tuple(symbol_box(*symbol) for symbol in figure.symbols)
    if len(here) == 1:
        figure.box = figure.handles[0]
    if context.detail >= Detail.SYMBOLS:
        near = min(here, key=lambda end: abs(view.x(end.position) - view.width / 2))
        far = ends[1] if near is ends[0] else ends[0]
        words = one_line(f"To {context.design.stationing.mp_text(far.position)}")
        figure.label = FigureLabel(
            (words,), anchors_around(figure.handles[here.index(near)], below=True), 5, "muted"
        )
    return figure


def link_points(context: FigureContext, link: Link) -> list[complex]:
    """Return the corners of the curve that is drawn between a link's ends, if one is."""
    view = context.viewport
    for inset in context.insets:
        if contact := inset.contact(link.id):
            return connector(view, inset, contact)
    low, high = sorted(ends_of(context.graph, link), key=lambda end: end.position)
    if not line_of(low.position) == line_of(high.position) == view.line:
        return []
    one, other = screen_point(view, low), screen_point(view, high)
    if low.way == high.way:
        return _balloon(view, low, high)
    if low.way > 0:  # the two ends face each other across a gap
        pull = (other - one).real / 2
        return curve(one, one + pull, other - pull, other)
    y = context.envelope(low.position, high.position)[0] - _RETURN_PX
    left, right = complex(one.real, y), complex(other.real, y)
    return [*curve(one, one - 55, left - 55, left), *curve(right, right + 55, other + 55, other)]


def _balloon(view: Viewport, *ends: End) -> list[complex]:
    """Return the points of a loop that joins two track ends that face the same way."""
    way = ends[0].way
    top, bottom = sorted((screen_point(view, end) for end in ends), key=lambda at: at.imag)
    x = max(top.real * way, bottom.real * way) * way
    one, other = complex(x, top.imag), complex(x, bottom.imag)
    reach, flare = way * _BALLOON_PX, 1j * max(30 + 0.3 * (other - one).imag, 45)
    tip = (one + other) / 2 + reach
    upper = curve(one, one + reach / 2, tip - 2 * flare, tip)
    return [top, *upper, *curve(tip, tip + 2 * flare, other + reach / 2, other), bottom]


def diamond_figure(context: FigureContext, diamond: Diamond) -> Figure | None:
    """Return a rhombus where the other track is drawn across."""
    if diamond.id not in context.graph.diamonds:
        return _faulty(context, diamond, "is not on two tracks")
    view, ends = context.viewport, ends_of(context.graph, diamond)
    places = [screen_point(view, end) for end in ends if line_of(end.position) == view.line]
    if not places:
        return None
    angle = _angle_between(context.design, view, ends)
    for inset in context.insets:
        if contact := inset.contact(diamond.id):
            places, angle = [inset.crossing(contact, places[0].imag)], inset.rotation
    block = special_work_symbols.diamond(diamond.frogs, angle % 180)
    figure = Figure(diamond.id, symbols=tuple((block, at.real, at.imag, 0) for at in places))
    figure.handles = tuple(symbol_box(*symbol) for symbol in figure.symbols)
    figure.box = figure.handles[0]
    if context.detail >= Detail.SYMBOLS:
        left, top, right, bottom = figure.box
        corners = (
            (right + 8, bottom, 0, 0),
            (left - 8, top, 1, 1),
            (right + 8, top, 0, 1),
            (left - 8, bottom, 1, 0),
        )
        figure.label = FigureLabel((one_line(diamond.name),), corners, 4)
    return figure


def _angle_between(design: Design, view: Viewport, ends: list[End]) -> int:
    """Return the screen angle of a track of the diamond that a shift slants, or else 60."""
    for end in ends:
        offset_ft = end.track.offset_ft
        for shift in design.shifts_by_track.get(end.track.id, ()):
            if shift.start < end.position < shift.end and shift.offset_ft != offset_ft:
                rise = view.y(offset_ft) - view.y(shift.offset_ft)
                return round(
                    math.degrees(math.atan2(rise, view.x(shift.end) - view.x(shift.start)))
                )
            offset_ft = shift.offset_ft
    return 60


def device_figure(context: FigureContext, device: Device) -> Figure:
    """Return a device's symbol, or a bridge or a fence drawn to length."""
    view, end = context.viewport, device.position if device.end is None else device.end
    middle = (device.position + end) // 2
    y, problem = context.track_y(device.track, middle)
    problem = problem or next(
        filter(None, (context.track_y(device.track, at)[1] for at in (device.position, end))), ""
    )
    strokes = _device_stretch(view, device.kind, view.x(device.position), view.x(end), y)
    if strokes:
        figure = Figure(device.id, strokes)
        left, top, right, bottom = figure.bounds()
        box = (max(left, 0), top, min(right, view.width), bottom)
    else:
        turn = 180 if device.direction and device.direction.sign < 0 else 0
        symbol = (special_work_symbols.device(device.kind), view.x(middle), y, turn)
        box = symbol_box(*symbol)
        figure = Figure(device.id, symbols=(symbol,), box=box)
        if end != device.position:
            left, right = view.clamped_x(device.position), view.clamped_x(end)
            figure.guides = ((Style("muted", 7), left, y, right, y),)
    name, anchors = (
        one_line(device.name) or noun_of(device),
        anchors_around(box, below=box[1] >= y - 4),
    )
    if problem:
        figure.color, figure.label = (
            "error",
            FigureLabel((f"? {name} {problem}",), anchors, 0, "error"),
        )
    elif context.detail >= Detail.BLOCKS:
        said = context.detail < Detail.PLANT or noun_of(device) in name.lower()
        figure.label = FigureLabel((name,) if said else (name, noun_of(device)), anchors, 4)
    return figure


def _device_stretch(
    view: Viewport, kind: str, left: float, right: float, y: float
) -> tuple[Stroke, ...]:
    left, right = max(left, -200), min(right, view.width + 200)
    inches = left / PX_PER_INCH, right / PX_PER_INCH
    return tuple(
        (Style(), x1 * PX_PER_INCH, y - y1 * PX_PER_INCH, x2 * PX_PER_INCH, y - y2 * PX_PER_INCH)
        for item in special_work_symbols.device_stretch(BY_BLOCK, kind, *inches, 0)
        if isinstance(item, Polyline)
        for (x1, y1), (x2, y2) in pairwise(item.points)
    )


def _faulty(context: FigureContext, item: Item, problem: str) -> Figure | None:
    """Return a figure that names the problem, at the object's first place on this line."""
    view = context.viewport
    for track_id, position in track_attachments(item):
        if line_of(position) == view.line:
            block = (
                special_work_symbols.LINK_TAG
                if isinstance(item, Link)
                else special_work_symbols.diamond()
            )
            symbol = (block, view.x(position), context.track_y(track_id, position)[0], 0)
            box = symbol_box(*symbol)
            name = one_line(getattr(item, "name", "")) or noun_of(item).capitalize()
            label = FigureLabel(
                (f"? {name} {problem}",), anchors_around(box, below=False), 0, "error"
            )
            return Figure(item.id, symbols=(symbol,), box=box, label=label, color="error")
    return None
