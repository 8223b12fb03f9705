"""Signals: a mark from afar, and the sheets' own symbol from nearer."""

from math import inf

from export.drawing import symbols
from export.drawing.primitives import BY_BLOCK, INK, Block, Polyline
from export.drawing.symbols.apparatus import FOOTING
from model.design import Signal, Track, Turnout
from model.design.offsets import offset_at
from model.design.plant import Mount, Side
from widgets.canvas.figure import (
    Anchor,
    Figure,
    FigureLabel,
    Rect,
    Stroke,
    Style,
    anchors_around,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, one_line
from widgets.canvas.viewport import Detail

_POINTER = ((0, -0.03), (0, 0.03), (0.055, 0))
_ABSOLUTE_MARK = Block("MARK_ABSOLUTE", (Polyline(BY_BLOCK, _POINTER, True, INK),))
_AUTOMATIC_MARK = Block("MARK_AUTOMATIC", (Polyline(BY_BLOCK, _POINTER, True),))
_STEM = Style("muted", 1)
_ROW_PX = 16
_OVER_A_MACHINE_PX = 26
LONGEST_PX = 80  # of a signal's symbol
MOST_SET_BACK_PX = 64
_STRUCTURE = Style("muted", 3)
_ROOM_FOR_MAST_FT = 20


def signal_figure(context: FigureContext, signal: Signal) -> Figure:
    """Return a signal's figure, set clear of turnouts and of opposing signals."""
    x = context.viewport.x(signal.position)
    track_y, problem = context.track_y(signal.track, signal.position)
    sign = signal.direction.sign
    rotation = 0 if sign > 0 else 180
    lamps = context.lamps.get(signal.id)
    crowded = False
    if not (context.has_room_for_symbols or (lamps and context.detail >= Detail.BLOCKS)):
        y, below = track_y + sign * context.mark_gap_px, sign > 0
        mark = _ABSOLUTE_MARK if signal.kind == "absolute" else _AUTOMATIC_MARK
        box = (x, y - 4, x + 7, y + 4) if below else (x - 7, y - 4, x, y + 4)
        figure = Figure(signal.id, (), ((mark, x, y, rotation),), (), box)
        if context.detail is Detail.LINE and not problem:
            return figure
    else:
        look = _look(context, signal)
        below = (look.side == "right") == (sign > 0)
        block = symbols.signal(look, lamps)
        gap = min(max(6 * context.viewport.across_px_per_ft, 10), 24)
        crowded = _meets_another(context, signal, look, block)
        turnouts = _turnouts_beside(context, symbol_box(block, x, track_y, rotation))
        if any(_has_machine_under(context, each, signal, block, below) for each in turnouts):
            gap = _OVER_A_MACHINE_PX
        if crowded and sign < 0:
            gap += _ROW_PX
        y = track_y + (gap if below else -gap)
        base_x = x - sign * _set_back(context, symbol_box(block, x, y, rotation), sign)
        box = symbol_box(block, base_x, y, rotation)
        parts = ((block, base_x, y, rotation), (symbols.JOINT, x, track_y, 0))
        figure = Figure(signal.id, (), parts, (), box, guides=((_STEM, x, track_y, base_x, y),))
        if look.mount in ("cantilever", "bridge"):
            _add_structure(context, signal, figure, y, below, look.mount)
    if problem:
        figure.color = "error"
    anchors = _anchors(context, figure, below=below, increasing=sign > 0, crowded=crowded)
    figure.label = _label(context, signal, anchors, problem)
    return figure


def _set_back(context: FigureContext, box: Rect, sign: int) -> int:
    """Return how many pixels a symbol must stand back from its joint to cover no turnout's leg."""
    left, top, right, bottom = box
    near = _turnouts_beside(
        context, (left - MOST_SET_BACK_PX, top, right + MOST_SET_BACK_PX, bottom)
    )
    for back in range(0, MOST_SET_BACK_PX + 1, 4):
        moved = (left - sign * back - 2, top, right - sign * back + 2, bottom)
        if not any(_runs_through(context, turnout, moved) for turnout in near):
            return back
    return 0


def _turnouts_beside(context: FigureContext, box: Rect) -> list[Turnout]:
    view = context.viewport
    return list(context.index.within(Turnout, view.position(box[0] - 8), view.position(box[2] + 8)))


def _has_machine_under(
    context: FigureContext, turnout: Turnout, signal: Signal, block: Block, below: bool
) -> bool:
    """Return whether the turnout's switch machine lies under the signal, with room to step out."""
    view, track = context.viewport, context.tracks.get(signal.track)
    if context.detail is not Detail.PLANT or track is None:
        return False
    for own, position, other in (
        (turnout.from_track, turnout.from_position, turnout.to_track),
        (turnout.to_track, turnout.to_position, turnout.from_track),
    ):
        ahead = (view.x(position) - view.x(signal.position)) * signal.direction.sign
        if own == track.id and -8 < ahead < symbol_box(block, 0, 0)[2] + 8:
            toward = context.track_y(other, position)[0] - context.track_y(own, position)[0]
            if (toward < 0) == below:
                return _room_px(context, signal, track, below) > _OVER_A_MACHINE_PX + 10
    return False


def _room_px(context: FigureContext, signal: Signal, track: Track, below: bool) -> float:
    """Return the distance from the signal's track to the next on that side."""
    gaps = (gap * (1 if below else -1) for gap in _gaps_ft(context, signal, track))
    return min((gap for gap in gaps if gap > 0), default=inf) * context.viewport.across_px_per_ft


def _gaps_ft(context: FigureContext, signal: Signal, track: Track) -> list[float]:
    """Return how far each track lies to the right of the signal's, toward increasing mileposts."""
    own_ft = offset_at(context.design, track, signal.position)
    return [offset_ft - own_ft for offset_ft in context.offsets_at(signal.position)]


def _runs_through(context: FigureContext, turnout: Turnout, box: Rect) -> bool:
    x1, x2 = map(context.viewport.x, (turnout.from_position, turnout.to_position))
    y1, _ = context.track_y(turnout.from_track, turnout.from_position)
    y2, _ = context.track_y(turnout.to_track, turnout.to_position)
    if y1 == y2 or max(y1, y2) < box[1] or box[3] < min(y1, y2):
        return False
    xs = [x1 + (x2 - x1) * (y - y1) / (y2 - y1) for y in (box[1], box[3])]
    return min(xs) < box[2] and box[0] < max(xs)


def _meets_another(
    context: FigureContext, signal: Signal, look: symbols.SignalLook, block: Block
) -> bool:
    """Return whether the signal's heads would overlap those of an opposing signal."""
    view = context.viewport
    reach = symbol_box(block, 0, 0)[2]
    ahead = signal.position + signal.direction.sign * view.length(reach + LONGEST_PX)
    for other in context.index.within(Signal, *sorted((signal.position, ahead))):
        opposes = other.track == signal.track and other.direction is not signal.direction
        if opposes and other.position != signal.position:
            its = _look(context, other)
            room = abs(view.x(signal.position) - view.x(other.position)) - reach
            if its.side != look.side and symbol_box(symbols.signal(its), 0, 0)[2] + 3 > room:
                return True
    return False


def _anchors(
    context: FigureContext, figure: Figure, *, below: bool, increasing: bool, crowded: bool
) -> tuple[Anchor, ...]:
    """Return the places to try for a signal's name, best first."""
    box = figure.box or figure.bounds()
    (x, y, share, up), right, left, _ = anchors_around(box, below=below)
    if context.detail >= Detail.SYMBOLS:  # from its base on, clear of a signal at its back
        x, share = (box[0] + 5, 0) if increasing else (box[2] - 5, 1)
    outside, (behind, beyond) = (x, y, share, up), (left, right) if increasing else (right, left)
    if context.detail < Detail.SYMBOLS:  # at a plant, the only free ground is in the rear
        return outside, (box[0] - 2, y, 1, up) if increasing else (box[2] + 2, y, 0, up), beyond
    # Behind its base, a name cannot be taken for that of the signal that faces it.
    return (behind, outside) if crowded else (outside, behind, beyond)


def _label(
    context: FigureContext, signal: Signal, anchors: tuple[Anchor, ...], problem: str
) -> FigureLabel:
    name = one_line(signal.name) + ("*" if signal.id in context.overridden else "")
    if problem:
        return FigureLabel((f"? {name} {problem}",), anchors, 0, "error")
    if lamps := context.lamps.get(signal.id):
        return FigureLabel((f"{name}  {lamps}",), anchors, 1)
    if context.detail is Detail.PLANT:
        return FigureLabel(
            (name, f"MP {context.design.stationing.mp_at(signal.position):.2f}"), anchors, 2
        )
    return FigureLabel((name,), anchors, 2)


def _look(context: FigureContext, signal: Signal) -> symbols.SignalLook:
    """Return how a signal is drawn, with blanks filled from the analysis or the standard."""
    standard = context.design.standard_at(signal.position)
    rule = standard.signaling
    heads = rule.absolute_heads if signal.kind == "absolute" else rule.other_heads
    side: Side | None = None
    mount: Mount = "mast"
    if chosen := context.defaults_for(signal):
        side, mount, heads = chosen.side, chosen.mount, chosen.heads or heads
    return symbols.SignalLook(
        heads=signal.heads or heads,
        style=symbols.drawn_style(signal.style or rule.style, standard),
        mount=signal.mount or mount,
        kind=signal.kind,
        side=signal.side or side or _likely_side(context, signal),
        staggered=signal.staggered,
        dark_lower_heads=signal.dark_lower_heads,
        doll_arms=signal.doll_arms,
    )


def _likely_side(context: FigureContext, signal: Signal) -> Side:
    """Return the side to draw on until the analysis chooses: right, unless only left is clear."""
    track = context.tracks.get(signal.track)
    if track is None:
        return "right"
    gaps = [gap * signal.direction.sign for gap in _gaps_ft(context, signal, track)]
    right, left = (any(0 < way * gap < _ROOM_FOR_MAST_FT for gap in gaps) for way in (1, -1))
    return "left" if right and not left else "right"


def _add_structure(
    context: FigureContext, signal: Signal, figure: Figure, y: float, below: bool, mount: str
) -> None:
    """Add a cantilever's or a bridge's beam and footings to a signal's figure."""
    x = figure.symbols[0][1]
    top, bottom = context.envelope(signal.position, signal.position)
    top, bottom = top - 54, bottom + 54
    footings = (top, bottom) if mount == "bridge" else (bottom if below else top,)
    beams: tuple[Stroke, ...] = tuple((_STRUCTURE, x, y, x, footing) for footing in footings)
    figure.guides += beams
    figure.symbols += tuple((FOOTING, x, footing, 0) for footing in footings)
