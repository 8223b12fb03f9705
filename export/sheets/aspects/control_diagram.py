"""Control-line diagrams: from each signal, a line for each aspect over the track that it needs."""

from collections.abc import Callable
from itertools import pairwise

from export.drawing import layers, symbols
from export.drawing.font import clip, text_width
from export.drawing.geometry import block_bounds, bounds, grown, line, union
from export.drawing.primitives import WHITE, Align, Circle, Insert, Layer, Polyline, Text
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.drawing.subjects import chart_line_subject
from export.drawing.symbols.looks import look_of
from export.sheets.aspect_key import area_above_key, aspect_key
from export.sheets.aspects import style
from export.sheets.aspects.chart_text import standard_notes
from export.sheets.aspects.control_layout import (
    CIRCLE,
    ROW_PITCH,
    SPACE,
    TITLE_HEIGHT,
    TRACK_BAND,
    ControlPanel,
    most_rows,
    panels_of,
    short_label,
    signal_names,
)
from export.sheets.aspects.control_strips import ControlFigure, Landmark, control_strips
from export.sheets.scope import Scope
from model.analysis.analysis import Analysis
from model.design import Diamond, Signal
from model.units import Span, line_of

KIND = "control-lines"
_LINE = Layer("CONTROL-LINE", 0.3)
_OFF_TRACK = Layer("CONTROL-LINE-OTHER-TRACK", 0.3, dashes=(0.05, 0.03))
_GAP = 0.2  # between panels
_STUB = 0.1
_SYMBOL_Y, _NAMES_Y = 0.4, 0.66  # from the track to the middle of each
_HALF_TEXT = style.SMALL_TEXT / 2
_NOTES = (
    "A LINE COVERS THE TRACK THAT MUST BE CLEAR FOR ITS ASPECT. AT A FORK, THE SWITCHES CHOOSE ONE "
    "BRANCH. DASHED: OFF THE TRACK DRAWN. +: ALSO TRACK BEYOND THE LIMITS.",
    "A SIGNAL WITH NO LINES IS DRAWN FOR REFERENCE. FOULING CIRCUITS AND DEVICES ARE IN THE "
    "CONTROL-LINES TABLE.",
)


def diagram_sheets(
    analysis: Analysis, scope: Scope, is_wanted: Callable[[Signal], bool]
) -> list[Sheet]:
    """Return the control-line diagram sheets for the signals in scope that `is_wanted` accepts."""
    design, area = analysis.design, area_above_key(scope.area)
    pages: list[list[ControlPanel]] = []
    for strip in control_strips(
        analysis,
        lambda signal: is_wanted(signal) and scope.contains(signal.position),
        most_rows(area),
    ):
        for panel in panels_of(design, strip, area):
            if not pages or sum(p.height + _GAP for p in pages[-1]) + panel.height > area.height:
                pages.append([])
            pages[-1].append(panel)
    sheets: list[Sheet] = []
    for panels in pages:
        figures = [figure for panel in panels for figure in panel.figures]
        signals = [figure.signal for figure in figures]
        key = f"{KIND}-{signals[0].id}"
        sheet = Sheet(
            kind=KIND,
            key=key + (f"-{len(sheets)}" if any(s.key == key for s in sheets) else ""),
            title="CONTROL LINES",
            limits=limits_of(signals),
            notes=[*_NOTES, *standard_notes([design.standard_at(s.position) for s in signals])],
        )
        top = area.top
        for panel in panels:
            _DiagramPainter(analysis, sheet, panel, area._replace(top=top)).draw()
            top -= panel.height + _GAP
        sheet.items += aspect_key((figure.aspect for figure in figures), scope.area)
        sheets.append(sheet)
    return sheets


def limits_of(signals: list[Signal]) -> Span:
    """Return the limits of a sheet of these signals, on the line of the first."""
    places = [s.position for s in signals if line_of(s.position) == line_of(signals[0].position)]
    return min(places), max(places)


class _DiagramPainter:
    """Draws one panel of a control-line diagram.

    Signals for trains that run to the right are below the track, and the others above it.
    """

    def __init__(self, analysis: Analysis, sheet: Sheet, panel: ControlPanel, area: Box) -> None:
        self._analysis, self._sheet, self._panel, self._area = analysis, sheet, panel, area
        self._y = area.top - TITLE_HEIGHT - panel.depths[-1] * ROW_PITCH - TRACK_BAND
        self._kept_clear: list[Box] = []  # of the lines that rise and fall from signals

    def draw(self) -> None:
        panel, area = self._panel, self._area
        title = clip(panel.strip.title, area.width, style.TITLE_TEXT)
        at = (area.left, area.top - 0.16)
        self._sheet.items.append(Text(layers.HEADING, title, at, style.TITLE_TEXT))
        self._track()
        for distance, marks in panel.landmark_names.items():
            following = panel.next_mark(distance)
            right = area.right if following is None else self._x(following)
            x = self._x(distance) + SPACE / 2
            self._text(marks, x, self._y - 0.2, "left", right - x - SPACE / 2)
        for mark in panel.landmarks:
            self._landmark(mark)
        for index, figure in enumerate(panel.figures):
            self._figure(figure, panel.rows[index])
        for sign in (1, -1):
            signals = [(self._x(at), signal) for at, way, signal in panel.signals if way == sign]
            edge = area.right if sign > 0 else area.left
            xs = [*(x for x, _ in signals[::sign]), edge]
            for (x, next_x), (_, signal) in zip(pairwise(xs), signals[::sign], strict=True):
                self._signal(signal, x, sign, abs(next_x - x) - 1.5 * SPACE)
            for x, _ in signals:
                self._upright(x, sign)

    def _x(self, distance: int) -> float:
        return self._area.left + self._panel.x(distance)

    def _row_y(self, sign: int, row: int) -> float:
        return self._y - sign * (TRACK_BAND + row * ROW_PITCH)

    def _text(self, text: str, x: float, y: float, align: Align, room: float = 99) -> None:
        """Write text about the level `y`, cut to its room, or left out if that is too little."""
        if text and room > text_width("W…"):
            item = Text(style.TEXT, clip(text, room), (x, y - _HALF_TEXT), align=align)
            self._sheet.items.append(item)
            self._kept_clear.append(grown(bounds(item), 0.02))

    def _track(self) -> None:
        """Draw the track, with its joints and the names of its circuits."""
        items, y = self._sheet.items, self._y
        for near, far, name in self._panel.circuits:
            left, right = self._x(near), self._x(far)
            items.append(line(layers.TRACK if name else layers.SIDE_TRACK, left, y, right, y))
            self._text(name, (left + right) / 2, y + 0.18, "center", right - left - SPACE)
        items += [
            Insert(layers.JOINT, symbols.JOINT, (self._x(at), y)) for at in self._panel.joints
        ]

    def _landmark(self, mark: Landmark) -> None:
        """Draw the symbol of a switch, diamond, device or link on the track."""
        items, x, y = self._sheet.items, self._x(mark.distance), self._y
        if isinstance(mark.item, Diamond):
            items.append(line(layers.TURNOUT, x - _STUB / 2, y - _STUB, x + _STUB / 2, y + _STUB))
        elif mark.stub != (0, 0):
            across, up = mark.stub
            items.append(line(layers.TURNOUT, x, y, x + across * _STUB, y + up * _STUB))
        else:
            items.append(Circle(layers.SWITCH, (x, y), 0.035, WHITE))

    def _signal(self, signal: Signal, x: float, sign: int, room: float) -> None:
        """Draw a signal's symbol and name, within `room` inches."""
        block = symbols.signal(look_of(self._analysis, signal))
        box, y = block_bounds(block), self._y
        scale = min(1.0, 0.22 / box.height, max(room, 0.02) / box.width)
        at = (x, y - sign * (_SYMBOL_Y + scale * box.center[1]))
        symbol = Insert(layers.SIGNAL, block, at, 0 if sign > 0 else 180, scale)
        self._sheet.items.append(symbol)
        self._kept_clear.append(grown(bounds(symbol), 0.01))
        middle, align = y - sign * _NAMES_Y, _onward(sign)
        names = signal_names(self._analysis.design, signal)
        for name, rise in zip(names, (0.06, -0.06), strict=True):
            self._text(name, x + sign * SPACE, middle + rise, align, room)
        named = Box(x, middle - 0.12, x, middle + 0.12)
        self._sheet.regions.append(
            SheetRegion(union([named, *self._kept_clear[-1:], bounds(symbol)]), signal.id)
        )

    def _upright(self, x: float, sign: int) -> None:
        """Draw a light line from a signal's joint across its side, with gaps for the words."""
        last = self._row_y(sign, self._panel.depths[sign] - 1) - sign * ROW_PITCH / 2
        y, top = sorted((self._y, last))
        crossed = (box for box in self._kept_clear if box.left < x < box.right)
        for low, high in [*sorted((box.bottom, box.top) for box in crossed), (top, top)]:
            if min(low, top) > y + 0.02:
                self._sheet.items.append(line(layers.GRID, x, y, x, min(low, top)))
            y = max(y, high)

    def _figure(self, figure: ControlFigure, first_row: int) -> None:
        """Draw the control lines of one signal and aspect, from this row outward."""
        items, sign = self._sheet.items, figure.sign
        ys = [self._row_y(sign, first_row + n) for n in range(len(figure.branches))]

        def x_at(along: int) -> float:
            return self._x(figure.distance + sign * along)

        for y, branch in zip(ys, figure.branches, strict=True):
            fork, tip = x_at(branch.fork), x_at(branch.length)
            leaves = x_at(max(branch.leaves, branch.fork))
            if ys[branch.parent] != y:
                items.append(line(_LINE, fork, ys[branch.parent], fork, y))
                items.append(Insert(_LINE, symbols.DOT, (fork, ys[branch.parent])))
            for layer, start, end in ((_LINE, fork, leaves), (_OFF_TRACK, leaves, tip)):
                items += [Polyline(layer, ((start, y), (end, y)))] if start != end else []
            if branch.length:
                items.append(Insert(_LINE, symbols.ARROW, (tip, y), 0 if sign > 0 else 180))
            self._text(short_label(branch.label), tip + sign * SPACE, y, _onward(sign))
        items.append(Circle(_LINE, (x_at(0), ys[0]), CIRCLE, WHITE))
        behind = x_at(0) - sign * (CIRCLE + SPACE / 2)
        self._text(figure.aspect.short, behind, ys[0], _onward(-sign), 1.0)
        (left, right), (bottom, top) = (
            sorted((behind, self._x(figure.far))),
            sorted((ys[0], ys[-1])),
        )
        box = Box(left, bottom - ROW_PITCH / 2, right, top + ROW_PITCH / 2)
        subjects = dict.fromkeys(map(chart_line_subject, figure.lines))
        self._sheet.regions += [SheetRegion(box, subject) for subject in subjects]
        self._kept_clear.append(grown(Box(x_at(0), ys[0], x_at(0), ys[0]), CIRCLE))


def _onward(sign: int) -> Align:
    """Return the alignment that makes text extend the way a train runs."""
    return "left" if sign > 0 else "right"
