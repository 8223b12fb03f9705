"""Where stretches of rail are on the screen, on the line in view and in its insets."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from PySide6.QtCore import QLineF

from model.design import Design, Track, Turnout
from model.design.kinds import track_attachments
from model.design.offsets import centerline
from model.track.paths import Leg
from model.units import line_of
from widgets.canvas.design_index import DesignIndex
from widgets.canvas.figure import Stroke, Style, clipped, strokes_through
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.special_figures import link_points
from widgets.canvas.viewport import Viewport

_ANY = Style()


def leg_lines(design: Design, view: Viewport, legs: Iterable[Leg]) -> list[QLineF]:
    """Return lines that cover the legs, and each link that they pass through."""
    legs, context = list(legs), FigureContext(DesignIndex(design), view)
    strokes = [stroke for leg in legs for stroke in _strokes(design, view, leg)]
    for inset in context.insets:
        level = (stroke for leg in legs for stroke in _strokes(design, inset.view, leg))
        for _, x1, y1, x2, y2 in clipped(level, 0, inset.view.width):
            strokes += strokes_through(_ANY, [inset.point(x1, y1), inset.point(x2, y2)])
    ends = {(leg.path, position) for leg in legs for position in leg.span}
    for link in design.links:
        if ends.issuperset(track_attachments(link)) and link.id in context.graph.links:
            strokes += strokes_through(_ANY, link_points(context, link))
    return [QLineF(*stroke[1:]) for stroke in clipped(strokes, -50, view.width + 50)]


def _strokes(design: Design, view: Viewport, leg: Leg) -> Iterator[Stroke]:
    low, high = leg.span
    if line_of(low) != view.line or high < view.start or low > view.end:
        return
    path = design.by_id.get(leg.path)
    if isinstance(path, Track | Turnout):
        corners = ((view.x(at), view.y(offset_ft)) for at, offset_ft in centerline(design, path))
        whole = ((_ANY, *one, *other) for one, other in pairwise(corners))
        yield from clipped(whole, view.x(low), view.x(high))
