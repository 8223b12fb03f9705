"""The control-line sheets. In cab signal territory they give the code in each track circuit."""

import math
from dataclasses import dataclass

from export.drawing import layers, symbols
from export.drawing.font import clip, text_width, wrap
from export.drawing.geometry import block_bounds, line, rectangle
from export.drawing.primitives import INK, Insert, Layer, Text
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.drawing.subjects import chart_line_subject
from export.drawing.symbols.looks import look_of
from export.sheets.aspect_key import area_above_key, aspect_key
from export.sheets.aspects import style
from export.sheets.aspects.axis import Axis
from export.sheets.aspects.chart_rows import OVERRIDE_MARK
from export.sheets.aspects.chart_text import standard_notes
from export.sheets.aspects.control_cases import (
    CodeCase,
    code_cases,
    has_cab_signals,
    straight_route,
)
from export.sheets.aspects.control_diagram import KIND, diagram_sheets, limits_of
from export.sheets.aspects.signal_bands import Band, bands_of
from export.sheets.aspects.style import GAP, SMALL_PITCH, SMALL_TEXT, TITLE_TEXT
from export.sheets.scope import Scope
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Signal
from model.design.sheet_set import SheetSet

_CASE_WIDTH = 2.3
_NARROWEST_BLOCK = 0.72
_WIDEST_BLOCK = 1.5
_TRACK_DEPTH = 0.38
_HEAD_HEIGHT = 1.5
_PITCH = 0.19
_WIDEST_PITCH = 0.3
_GAP = 0.25
_NOTE = "OVER EACH BLOCK: THE CODE IN ITS TRACK CIRCUITS, AND (THE ASPECT). A SOLID BAR IS A TRAIN."
_ARROW_NOTE = "A ROW WITH AN ARROW GOES ON IN ANOTHER PANEL."


@dataclass(frozen=True, slots=True)
class _Panel:
    """Some blocks of one band, with the cases that are shown over them."""

    band: Band
    blocks: range  # each by the index of the signal that governs it
    cases: list[CodeCase]

    @property
    def height(self) -> float:
        return _HEAD_HEIGHT + len(self.cases) * _PITCH

    @property
    def signals(self) -> tuple[Signal, ...]:
        return self.band.signals[self.blocks.start : self.blocks.stop]


def control_line_sheets(
    analysis: Analysis, scope: Scope, choices: SheetSet | None = None
) -> list[Sheet]:
    """Return the control-line sheets of cab signal territory.

    If the user chose the kinds of sheet, diagrams of all other signals follow.
    """
    sheets = _code_sheets(analysis, scope)
    if choices is not None and choices.kinds is not None:
        sheets += diagram_sheets(analysis, scope, lambda s: not has_cab_signals(analysis, s))
    return sheets


def _code_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the sheets that give the code in each block of cab signal territory."""
    design, area = analysis.design, area_above_key(scope.area)
    if not any(standard.signaling.cab_signals for standard in design.standards):
        return []
    pages: list[list[_Panel]] = []
    for band in bands_of(analysis):
        for panel in _panels(analysis, band, scope, area):
            if not pages or sum(p.height + _GAP for p in pages[-1]) + panel.height > area.height:
                pages.append([])
            pages[-1].append(panel)
    sheets: list[Sheet] = []
    for panels in pages:
        first = panels[0].cases[0].lines[-1]
        signals = [signal for panel in panels for signal in panel.signals]
        key = f"{KIND}-{signals[0].id}-{first.signal.id}"
        sheet = Sheet(
            kind=KIND,
            key=key + (f"-{len(sheets)}" if any(s.key == key for s in sheets[-9:]) else ""),
            title="CAB SIGNAL CONTROL LINES",
            limits=limits_of(signals),
            notes=[_NOTE, *standard_notes([design.standard_at(s.position) for s in signals])],
        )
        if any(c.first not in p.blocks or c.last not in p.blocks for p in panels for c in p.cases):
            sheet.notes.insert(1, _ARROW_NOTE)
        top, spare = area.top, area.height + _GAP - sum(p.height + _GAP for p in panels)
        pitch = min(_WIDEST_PITCH, _PITCH + spare / sum(len(p.cases) for p in panels))
        for panel in panels:
            _PanelPainter(analysis, sheet, panel, area._replace(top=top), pitch).draw()
            top -= _HEAD_HEIGHT + len(panel.cases) * pitch + _GAP
        shown = [x.reads for panel in panels for case in panel.cases for x in case.lines]
        sheet.items += aspect_key(shown, scope.area)
        sheets.append(sheet)
    return sheets


def _panels(analysis: Analysis, band: Band, scope: Scope, area: Box) -> list[_Panel]:
    cases = [c for c in code_cases(analysis, band) if scope.contains(c.lines[-1].signal.position)]
    if not cases:
        return []
    first, end = min(case.first for case in cases), cases[-1].last + 1
    most = int((area.width - _CASE_WIDTH) / _NARROWEST_BLOCK)
    across = math.ceil((end - first) / math.ceil((end - first) / most))
    down = int((area.height - _HEAD_HEIGHT) / _PITCH)
    by_window: dict[int, list[CodeCase]] = {}
    for case in cases:
        for window in range((case.first - first) // across, (case.last - first) // across + 1):
            by_window.setdefault(first + window * across, []).append(case)
    return [
        _Panel(band, range(start, min(start + across, end)), found[row : row + down])
        for start, found in sorted(by_window.items())
        for row in range(0, len(found), down)
    ]


def _lines(name: str, width: float) -> list[str]:
    """Return a name wrapped to a block's width, broken at a hyphen if it has one."""
    return wrap(name.replace("-", "- ") if text_width(name) > width else name, width, max_lines=2)


class _PanelPainter:
    """Draws one panel of a cab signal control-line sheet."""

    def __init__(self, analysis: Analysis, sheet: Sheet, panel: _Panel, area: Box, pitch: float):
        self._analysis = analysis
        self._sheet = sheet
        self._panel = panel
        self._left, self._top = area.left, area.top
        self._pitch = pitch
        self._block = min(_WIDEST_BLOCK, (area.width - _CASE_WIDTH - 0.1) / len(panel.blocks))
        self._length = self._block * len(panel.blocks)
        sign = panel.band.direction.sign
        origin = area.left + _CASE_WIDTH + (self._length if sign < 0 else 0)
        self._axis = Axis(origin, sign, sheet.items)

    def draw(self) -> None:
        panel, axis, top = self._panel, self._axis, self._top
        title = clip(panel.band.title, 8, TITLE_TEXT)
        axis.items.append(Text(layers.HEADING, title, (self._left, top - 0.16), TITLE_TEXT))
        axis.line(layers.TRACK, (0, top - _TRACK_DEPTH), (self._length, top - _TRACK_DEPTH))
        for index, signal in enumerate(panel.signals):
            self._head(signal, index * self._block)
        worded = []
        for index, case in enumerate(panel.cases, 1):
            y = top - _HEAD_HEIGHT - index * self._pitch + 0.04
            self._case(case, y)
            worded.append((y, *self._beyond(case, y)))
        for index in range(len(panel.blocks) + 1):
            run, upper = index * self._block, top - 0.8
            for y in (y for y, start, end in worded if start < run < end):
                axis.line(layers.GRID, (run, upper), (run, y + _PITCH - 0.04))
                upper = y
            axis.line(layers.GRID, (run, upper), (run, worded[-1][0] - 0.04))

    def _beyond(self, case: CodeCase, y: float) -> tuple[float, float]:
        """Write where a diverging route leads, and return the runs that the words lie between."""
        route, blocks = case.lines[-1].route, self._panel.blocks
        if route is None or case.last + 1 not in blocks:
            return 0, 0
        run = (case.last + 1 - blocks.start) * self._block + GAP
        text = f"TO {clip(route.end.label, 1.5)} AT {', '.join(case.causes)}"
        text = clip(text, self._length - run - GAP)
        self._axis.text(style.TEXT, text, run, y + 0.035)
        return run, run + text_width(text) + GAP / 2

    def _head(self, signal: Signal, run: float) -> None:
        """Draw a signal, with its name and its block's length and circuits."""
        analysis, axis, y = self._analysis, self._axis, self._top - _TRACK_DEPTH
        block = symbols.signal(look_of(analysis, signal))
        box = block_bounds(block)
        scale = min(1.0, 0.26 / box.height, 0.9 * self._block / box.width)
        at = (axis.x(run), y - 0.08 - scale * (box.top if axis.sign > 0 else -box.bottom))
        axis.items += [
            Insert(layers.JOINT, symbols.JOINT, (axis.x(run), y)),
            Insert(layers.SIGNAL, block, at, 0 if axis.sign > 0 else 180, scale),
        ]
        width = self._block - GAP
        texts = _lines(analysis.design.label(signal), width)
        texts.append(analysis.design.stationing.mp_text(signal.position))
        if route := straight_route(analysis, signal):
            circuits = ", ".join(c.short_name for c in analysis.circuits.along(route.legs))
            texts += [f"{route.length_ft:,.0f} FT", *_lines(circuits, width)]
        for index, text in enumerate(texts):
            baseline = y - 0.47 - index * SMALL_PITCH
            axis.text(style.TEXT, clip(text, width), run + GAP / 2, baseline)
        head = axis.box(run, self._top - _HEAD_HEIGHT, run + self._block, y)
        self._sheet.regions.append(SheetRegion(head, signal.id))

    def _case(self, case: CodeCase, y: float) -> None:
        """Draw one row: its description, and the code in each block."""
        axis, blocks = self._axis, self._panel.blocks
        label = clip(self._describe(case.lines[-1]), _CASE_WIDTH - 0.15)
        axis.items.append(Text(style.TEXT, label, (self._left, y + 0.028)))
        ends = sorted((axis.x(0), axis.x(self._length)))
        axis.items.append(line(layers.GRID, self._left, y, ends[1], y))
        for index, chart_line in enumerate(case.lines, case.first):
            if index in blocks:
                self._cell(chart_line, (index - blocks.start) * self._block, y)
        for goes_on, run in (
            (case.first < blocks.start, 0),
            (case.last >= blocks.stop, self._length),
        ):
            if goes_on:
                x, turn = (ends[0], 180) if axis.x(run) == ends[0] else (ends[1], 0)
                tip = x + (-0.085 if turn else 0.085)
                axis.items.append(Insert(style.LINE, symbols.ARROW, (tip, y), turn))

    def _cell(self, chart_line: ChartLine, run: float, y: float) -> None:
        """Draw one block of a row: the train, or else the code and the aspect."""
        axis, end = self._axis, run + self._block
        box = axis.box(run, y - 0.04, end, y + _PITCH - 0.04)
        self._sheet.regions.append(SheetRegion(box, chart_line_subject(chart_line)))
        if chart_line.route is None:
            train = axis.box(run + 0.1, y - 0.02, end - 0.1, y + 0.08)
            axis.items.append(rectangle(layers.TRACK, train, INK))
            return
        layer: Layer = style.OVERRIDE if chart_line.override else layers.SIDE_TRACK
        axis.line(layer, (run, y + 0.05), (run, y), (end, y))
        mark = f" {OVERRIDE_MARK}" if chart_line.override else ""
        text = f"{chart_line.code or 'NONE'} ({chart_line.aspect.short}){mark}"
        if text_width(text) > self._block - GAP / 2:
            text = clip(f"{chart_line.code or 'NONE'}{mark}", self._block - GAP)
        at = (axis.x((run + end) / 2), y + 0.035)
        axis.items.append(Text(style.TEXT, text, at, SMALL_TEXT, "center"))

    def _describe(self, last: ChartLine) -> str:
        """Return a row's description, such as `TRAIN BEYOND 12`."""
        label = clip(self._analysis.design.label(last.signal), 1.1)
        if last.route is None:
            return f"TRAIN BEYOND {label}"
        uses = last.route.turnouts_taken
        switches = " ".join(f"{turnout.name}R" for turnout in uses)
        size = min(turnout.size for turnout in uses)
        return f"{label} AT {last.aspect.short}: NO. {size}, SW {switches}"
