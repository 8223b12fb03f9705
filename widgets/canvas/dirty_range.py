"""Where the plan can differ from one frame of a drag to the next."""

from collections.abc import Iterable
from itertools import product

from export.drawing.symbols.corridor_symbols import is_plain
from model.design import COLLECTIONS, ControlPoint, Crossing, Design, Id, Item, Signal
from model.grouping import differing_by_identity
from widgets.canvas.design_index import span_on
from widgets.canvas.figure import XRange, enclosing_range
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.figure_kinds import LOCAL_KINDS
from widgets.canvas.signal_figures import LONGEST_PX, MOST_SET_BACK_PX
from widgets.canvas.viewport import Detail

_LOCAL = frozenset(COLLECTIONS[kind] for kind in LOCAL_KINDS)
_NEAR_PX = LONGEST_PX + MOST_SET_BACK_PX + 10  # an opposing signal keeps clear of a signal's symbol
_FROM_AFAR_PX = 12  # where signals are only marks, and keep clear of nothing


def dirty_x_range(old: FigureContext, new: FigureContext, drawn: Iterable[Id]) -> XRange | None:
    """Return the range of x whose figures must be made again, or None for all."""
    if old.insets or new.insets:
        return None
    items: list[tuple[Design, Item]] = []
    for field in Design.__struct_fields__:
        before, after = getattr(old.design, field), getattr(new.design, field)
        if before is not after:
            if field not in _LOCAL or len(before) != len(after):
                return None
            for design, forms in zip(
                (old.design, new.design), differing_by_identity(before, after), strict=True
            ):
                items += [(design, item) for item in forms]
    # A control point's limits follow its signals and turnouts.
    owners = {getattr(item, "control_point", None) for _, item in items}
    for design, key in product((old.design, new.design), owners):
        if owner := design.find(ControlPoint, key):
            items.append((design, owner))
    moved = {item.id for _, item in items}
    for design in (old.design, new.design):
        items += [(design, shape) for shape in design.shapes if shape.subject in moved]
    if old.analysis is not new.analysis:
        signals = filter(None, map(new.design.all_of(Signal).get, _reanalyzed(old, new, drawn)))
        items += [(new.design, s) for s in signals if old.defaults_for(s) != new.defaults_for(s)]
    if old.lamps is not new.lamps:
        relit = (key for key in drawn if old.lamps.get(key) != new.lamps.get(key))
        items += [(new.design, s) for s in map(new.design.all_of(Signal).get, relit) if s]
    spans = filter(None, (span_on(design, item, new.viewport.line) for design, item in items))
    crossings = (*old.design.crossings, *new.design.crossings)
    if any(isinstance(item, Crossing) for _, item in items) and not all(map(is_plain, crossings)):
        return None  # roads and islands reach beyond their places, and make room for each other
    near_px = _NEAR_PX if new.detail >= Detail.SYMBOLS or new.lamps else _FROM_AFAR_PX
    return enclosing_range(((new.viewport.x(a), new.viewport.x(b)) for a, b in spans), near_px)


def _reanalyzed(old: FigureContext, new: FigureContext, drawn: Iterable[Id]) -> Iterable[Id]:
    """Return the drawn ids whose placement or chart column the new analysis did not reuse."""
    if old.analysis is None or new.analysis is None:
        return drawn
    was_placed, placed = old.analysis.placements, new.analysis.placements
    had, has = old.analysis.chart.columns, new.analysis.chart.columns
    return [
        key
        for key in drawn
        if was_placed.get(key) is not placed.get(key) or had.get(key) is not has.get(key)
    ]
