"""Signals beside their tracks, and the cantilevers and bridges that carry them."""

from functools import cache

from msgspec.structs import replace

from export.drawing import layers, symbols
from export.drawing.geometry import bounds, on_layer, union
from export.drawing.primitives import Align, Insert
from export.drawing.sheet_labels import LabelLine, Spot, name_lines
from export.drawing.symbols.looks import look_of
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.plan.plan_view import PlanView
from model.design import Signal
from model.units import Direction

_SIZES = {"overview": 0.7, "plan": 1.0, "enlarged": 1.3}
_OVERHEAD = ("cantilever", "bridge")
_KINDS = {"code-change": "CODE CHANGE", "train-order": "TRAIN ORDER"}


def draw_signals(strip: PlanStrip) -> None:
    """Draw and label each signal, with one structure for the overhead signals of a place."""
    placements = strip.work.analysis.placements
    overhead = []
    levels_at = cache(lambda at: strip.work.levels(strip.view, at, at))
    for signal in strip.work.of(Signal):
        y = _draw_signal(strip, signal, levels_at(signal.position))
        placed = placements.get(signal.id)
        if placed and placed.mount in _OVERHEAD and signal.kind not in _KINDS:
            overhead.append((signal, y, placed))
    bridged = {signal.position for signal, _, placed in overhead if placed.mount == "bridge"}
    carried: dict[tuple[int, float], list[tuple[Signal, float]]] = {}
    for signal, y, placed in overhead if strip.detail != "overview" else ():
        footing = 0 if signal.position in bridged else strip.view.y(placed.across_ft)
        carried.setdefault((signal.position, footing), []).append((signal, y))
    for (position, footing), hung in carried.items():
        _draw_structure(strip, position, position in bridged, footing, hung)


def _draw_signal(strip: PlanStrip, signal: Signal, beside: list[float]) -> float:
    """Draw a signal among tracks at these levels. Return how far up the sheet it lies."""
    view, look = strip.view, look_of(strip.work.analysis, signal)
    if strip.detail == "overview" and look.mount in _OVERHEAD:
        look = replace(look, mount="mast")
    ahead = signal.direction.sign
    up = ahead * (1 if look.side == "left" else -1)
    block, turn = symbols.signal(look), 0 if signal.direction is Direction.INCREASING else 180
    x, track_y = strip.point(signal.track, signal.position)
    gaps = [gap for level in beside if (gap := (level - track_y) * up) > 0.01]
    block = strip.library.block_for(block)
    usual = Insert(layers.SIGNAL, block, (x, track_y), turn, _SIZES[strip.detail])
    tries = _beside_track(view, usual, up, min([1.4, *gaps]) / 2)
    symbol = next((each for each in tries if _is_clear(strip, each)), tries[0])
    box = bounds(symbol)
    strip.drafter.mask_lines(box)
    index = len(strip.drafter.sheet.items)
    strip.draw(signal, [symbol])
    # Words between a signal and its track would be taken for its own.
    strip.drafter.reserve(union([box, box._replace(bottom=track_y, top=track_y)]))
    if symbol.at[0] != x or abs(symbol.at[1] - track_y) > 0.36:
        strip.drafter.thin_line(layers.LEADER, (x, track_y), symbol.at)
    _label(strip, signal, symbol, up, index)
    return symbol.at[1]


def _beside_track(view: PlanView, on_track: Insert, up: int, reach: float) -> list[Insert]:
    """Return the places to try for a symbol, best first: farther out, and then smaller."""
    (x, y), tries = on_track.at, []
    for scale in (on_track.scale, on_track.scale * 0.8):
        shape = bounds(replace(on_track, scale=scale))
        near = y - shape.bottom if up > 0 else shape.top - y
        least = max(0.03, min(0.155 * on_track.scale, reach - shape.height - 0.01))
        slide = max(view.field.left - shape.left, 0) + min(view.field.right - shape.right, 0)
        for n in range(max(1, int((reach - least - shape.height) / 0.05) + 1)):
            dy = up * (least + near + 0.05 * n)
            dy = max(view.field.bottom - shape.bottom, min(dy, view.field.top - shape.top))
            tries.append(replace(on_track, at=(x + slide, y + dy), scale=scale))
    return tries


def _is_clear(strip: PlanStrip, symbol: Insert) -> bool:
    """Return whether a symbol covers nothing. Its base may touch a signal's at its back."""
    box, base = bounds(symbol), 0.06
    if symbol.rotation:
        return strip.drafter.is_free(box._replace(right=box.right - base))
    return strip.drafter.is_free(box._replace(left=box.left + base))


def _label(strip: PlanStrip, signal: Signal, symbol: Insert, up: int, index: int) -> None:
    """Label a signal. The name is boxed if the signal has a number plate."""
    plated = signal.kind == "automatic" and strip.detail != "overview"
    lines = name_lines(signal.name, strip.name_height(), 1.3, boxed=plated, tag="NAME")
    lines += strip.place_lines(signal.position)
    if signal.kind in _KINDS and strip.detail != "overview":
        lines.append(LabelLine(_KINDS[signal.kind]))
    if signal.id not in strip.work.analysis.placements:
        lines.append(LabelLine("NOT ON A TRACK"))
    box, ahead = bounds(symbol), signal.direction.sign
    x, y = symbol.at
    tip = box.right if ahead > 0 else box.left
    onward: Align = "left" if ahead > 0 else "right"
    backward: Align = "right" if ahead > 0 else "left"
    outer, inner = (box.top, box.bottom) if up > 0 else (box.bottom, box.top)
    hang = 0 if up > 0 else 1
    spots = [
        Spot(x + 0.085 * ahead, outer + 0.045 * up, onward, hang),
        Spot(x - 0.1 * ahead, inner - 0.07 * up, backward, hang),
        Spot(tip + 0.06 * ahead, inner - 0.07 * up, onward, hang),
        Spot(x - 0.1 * ahead, y, backward, 0.5),
        Spot(tip + 0.06 * ahead, y, onward, 0.5),
        Spot(tip, outer + 0.045 * up, backward, hang),
    ]
    if signal.kind == "absolute" and signal.control_point:  # keep out of the interlocking
        spots.insert(0, spots.pop(1))
    strip.label(signal, layers.SIGNAL_TEXT, lines, spots, ((x + tip) / 2, outer), symbol=index)


def _draw_structure(
    strip: PlanStrip, position: int, bridge: bool, footing: float, hung: list[tuple[Signal, float]]
) -> None:
    """Draw the bridge or cantilever that carries these signals."""
    view = strip.view
    levels = [y for _, y in hung]
    if bridge:
        spanned = levels + strip.work.levels(view, position, position)
        footing, end = max(spanned) + 0.16, min(spanned) - 0.16
    elif footing > sum(levels) / len(levels):
        footing, end = max(footing, max(levels) + 0.16), min(levels) - 0.06
    else:
        footing, end = min(footing, min(levels) - 0.16), max(levels) + 0.06
    footing, end = (
        max(view.field.bottom + 0.04, min(y, view.field.top - 0.04)) for y in (footing, end)
    )
    lanes = [view.y(lane) for lane in view.lanes]
    shapes = symbols.truss(
        layers.STRUCTURE, view.x(position), footing, end, bridge=bridge, tracks=lanes
    )
    mark = strip.work.mark(hung[0][0])
    strip.drafter.add(on_layer(shape, mark[0]) if mark else shape for shape in shapes)
