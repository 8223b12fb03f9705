"""Which objects are drawn, on what layer, and how thickly from afar."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from model import design as kinds
from model.design import COLLECTIONS, Item
from model.design.kinds import fields_with
from model.units import FEET_PER_MILE, Position, from_feet
from widgets.canvas import (
    corridor_figures,
    lineside_figures,
    plan_layers,
    signal_figures,
    special_figures,
    track_figures,
)
from widgets.canvas.band_kinds import BAND_KINDS
from widgets.canvas.design_index import span_on
from widgets.canvas.figure import Figure
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.shape_figures import shape_figure, shapes_in_sight, with_cells
from widgets.canvas.viewport import Detail

OVERHANG_PX = 120  # of a symbol or label whose object is out of sight
# With more than this in sight, only tracks and interlockings are drawn, and more sparsely.
_REGION = from_feet(70 * FEET_PER_MILE)
# With more than this, a whole plant is a pixel wide, and its signals would only hide its tracks.
_SYSTEM = from_feet(250 * FEET_PER_MILE)


class _FigureKind(NamedTuple):
    """How one kind of object is drawn: its layer, and the function that makes its figure.

    From afar, only one object is drawn in each `gap_px` of a `lane`. A change to an object that is
    `local` alters only the figures near it.
    """

    layer: str
    figure: Callable[[FigureContext, Any], Figure | None]
    gap_px: float = 0
    lane: Callable[[Any], Hashable] | None = None
    local: bool = True


_MAJOR_KINDS = (kinds.Signal, kinds.Turnout, kinds.ControlPoint)
_TRACK = attrgetter("track")
_SIGNAL_LANE = attrgetter("track", "direction", "kind")
# From the bottom of the drawing to the top.
_OWN_FIGURES: dict[type[Item], _FigureKind] = {
    kinds.Territory: _FigureKind(
        plan_layers.CONTROL_POINTS, lineside_figures.territory_figure, local=False
    ),
    kinds.Exclusion: _FigureKind(plan_layers.SIGHTING, lineside_figures.exclusion_figure),
    kinds.Obstruction: _FigureKind(plan_layers.SIGHTING, lineside_figures.obstruction_figure, 8),
    kinds.Structure: _FigureKind(plan_layers.CORRIDOR, corridor_figures.structure_figure, 20),
    kinds.Crossing: _FigureKind(plan_layers.CORRIDOR, corridor_figures.crossing_figure, 20),
    kinds.Station: _FigureKind(
        plan_layers.CORRIDOR, corridor_figures.platform_figure, 20, attrgetter("offset_ft")
    ),
    kinds.ControlPoint: _FigureKind(
        plan_layers.CONTROL_POINTS, lineside_figures.control_point_figure, 16
    ),
    kinds.Track: _FigureKind(plan_layers.TRACK, track_figures.track_figure, local=False),
    kinds.Shift: _FigureKind(plan_layers.TRACK, track_figures.shift_figure, local=False),
    kinds.Link: _FigureKind(plan_layers.TRACK, special_figures.link_figure, local=False),
    kinds.Turnout: _FigureKind(
        plan_layers.TRACK, track_figures.turnout_figure, 12, attrgetter("to_track")
    ),
    kinds.Diamond: _FigureKind(plan_layers.TRACK, special_figures.diamond_figure, local=False),
    kinds.Device: _FigureKind(plan_layers.DEVICES, special_figures.device_figure, 24, _TRACK),
    kinds.Joint: _FigureKind(plan_layers.JOINTS, track_figures.joint_figure, 12, _TRACK),
    kinds.Loop: _FigureKind(plan_layers.JOINTS, track_figures.loop_figure, 30, _TRACK),
    kinds.House: _FigureKind(plan_layers.HOUSES, lineside_figures.house_figure, 20),
    kinds.Signal: _FigureKind(plan_layers.SIGNALS, signal_figures.signal_figure, 10, _SIGNAL_LANE),
    kinds.Dimension: _FigureKind(plan_layers.NOTES, lineside_figures.dimension_figure),
    kinds.Note: _FigureKind(plan_layers.NOTES, lineside_figures.note_figure),
    kinds.Shape: _FigureKind(plan_layers.SHAPES, shape_figure),
}
_IN_BANDS = {band.kind for band in BAND_KINDS}
# Every kind that stores a position is on the plan or in a band, with a plain figure if need be.
_DRAWN = _OWN_FIGURES | {
    kind: _FigureKind(plan_layers.NOTES, lineside_figures.plain_figure, local=False)
    for kind in COLLECTIONS
    if fields_with(kind, "position") and kind not in _OWN_FIGURES and kind not in _IN_BANDS
}
LOCAL_KINDS = _IN_BANDS | {kind for kind, drawn in _DRAWN.items() if drawn.local}
FIGURE_LAYERS = frozenset(drawn.layer for drawn in _DRAWN.values())


def figure_of(context: FigureContext, item: Item) -> Figure | None:
    """Return the object's figure, or None if nothing of it is drawn."""
    drawn = _DRAWN.get(type(item))
    figure = drawn.figure(context, item) if drawn else None
    is_blank = figure and not (figure.strokes or figure.symbols or figure.areas or figure.box)
    if figure and figure.symbols and context.library.replaces_any:
        return with_cells(context, figure)
    return None if is_blank else figure


def figures_of(context: FigureContext, items: Iterable[Item]) -> list[Figure]:
    return [figure for item in items if (figure := figure_of(context, item))]


def kinds_shown(hidden_layers: Collection[str]) -> list[type[Item]]:
    return [kind for kind, drawn in _DRAWN.items() if drawn.layer not in hidden_layers]


def in_sight(context: FigureContext, shown: Iterable[type[Item]]) -> Iterator[Item]:
    """Yield the objects to draw, thinned out from afar."""
    view = context.viewport
    start, end = view.position(-OVERHANG_PX), view.position(view.width + OVERHANG_PX)
    for kind in shown:
        if kind is kinds.Signal and view.end - view.start > _SYSTEM:
            continue
        drawn = _DRAWN[kind]
        if kind is kinds.Shape:
            yield from shapes_in_sight(context)
        elif kind is kinds.Link:  # its curve may reach far beyond its ends
            yield from context.index.within(
                kind, view.position(-1000), view.position(view.width + 1000)
            )
        elif not drawn.gap_px or context.detail > Detail.LINE:
            yield from context.index.within(kind, start, end)
        else:
            is_region = view.end - view.start > _REGION
            gap = max(view.length(drawn.gap_px) * (3 if is_region else 1), 1)
            if not is_region or kind in _MAJOR_KINDS:
                items = context.index.within(kind, start // gap * gap, end)
                if is_region and kind is kinds.Signal:
                    items = [s for s in items if getattr(s, "kind", "") == "absolute"]
                yield from thinned(context, items, gap, drawn.lane)


def thinned(
    context: FigureContext, items: list[Any], gap: Position, lane: Callable[[Any], Hashable] | None
) -> Iterable[Item]:
    """Return the first object in each `gap` of each lane. Panning does not change the choice."""
    kept: dict[Hashable, Item] = {}
    for item in items:
        start = getattr(item, "position", None) or getattr(item, "from_position", None)
        if start is None:
            start = (span_on(context.design, item, context.viewport.line) or (0, 0))[0]
        kept.setdefault((start // gap, lane and lane(item)), item)
    return kept.values()
