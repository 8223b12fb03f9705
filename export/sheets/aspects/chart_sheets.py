"""The aspect chart sheets."""

from dataclasses import replace

from export.drawing import layers
from export.drawing.font import text_width
from export.drawing.geometry import line
from export.drawing.primitives import Align, Text
from export.drawing.sheet import Sheet, SheetReference, SheetRegion
from export.drawing.sheet_labels import LONGEST_NUMBER
from export.drawing.subjects import chart_line_subject
from export.sheets.aspect_key import area_above_key, aspect_key
from export.sheets.aspects import chart_text
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.chart_rows import OVERRIDE_MARK, REPEAT_MARK
from export.sheets.aspects.chart_strip import HEIGHT_BESIDE_ROWS, TITLE_HEIGHT, ChartStrip
from export.sheets.aspects.columns import widest_pitch
from export.sheets.aspects.cutting import cut_bands
from export.sheets.aspects.packing import PackedSheet, pack
from export.sheets.aspects.style import GAP
from export.sheets.scope import Scope
from export.sheets.sheet_text import on_line_title
from export.sheets.tabular import RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.design import Id, Signal
from model.grouping import grouped
from model.standards.aspects import Aspect

_KIND = "aspects"
_MATCH_ELSEWHERE = "MATCH LINE, SEE {}"
_MATCH_WIDTH = text_width(_MATCH_ELSEWHERE.format(LONGEST_NUMBER)) + GAP


def aspect_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the aspect chart sheets, and a list of overrides if they need one."""
    whole, scope = scope, replace(scope, area=area_above_key(scope.area))
    most_rows = (scope.area.height - HEIGHT_BESIDE_ROWS) / widest_pitch(analysis)
    layout = ChartLayout(analysis, most_rows)
    runs = grouped(cut_bands(layout, scope), lambda group: group[0].band.line).values()
    strips = [strip for groups in runs for group in groups for strip in group]
    neighbors = {strip: _neighbors(layout, strip) for strip in strips}
    for strip in strips:
        strip.leave_beside_title(*(_MATCH_WIDTH if end else 0 for end in neighbors[strip]))
    packed = [contents for groups in runs for contents in pack(groups, scope.area)]
    sheets = [_blank_sheet(layout, contents) for contents in packed]
    keys = {
        column.signal.id: sheet.key
        for sheet, contents in zip(sheets, packed, strict=True)
        for strip in contents.strips
        for column in strip.charted
        if column is layout.columns(column.signal)[0]
    }
    for sheet, contents in zip(sheets, packed, strict=True):
        for strip, left, top in contents.spread(scope.area):
            _draw_strip(sheet, strip, left, top)
            _draw_match_lines(sheet, strip, left, top, neighbors[strip], keys)
        sheet.items += aspect_key(_aspects(layout, contents.strips), whole.area)
    if any(strip.has_more_notes for strip in strips):
        sheets += _override_sheets(layout, whole)
    return sheets


def _neighbors(layout: ChartLayout, strip: ChartStrip) -> tuple[Signal | None, Signal | None]:
    """Return the signals charted just before and just after the strip."""
    first = strip.charted[0]
    if first is not layout.columns(first.signal)[0]:
        return first.signal, None
    before = layout.signal_before(first.signal)
    return before, strip.columns[-1].signal if strip.matched else None


def _blank_sheet(layout: ChartLayout, contents: PackedSheet) -> Sheet:
    design, strips = layout.analysis.design, contents.strips
    first = strips[0].charted[0]
    part = layout.columns(first.signal).index(first)
    title = on_line_title("ASPECT CHART", design, first.signal.position)
    ways = dict.fromkeys(
        design.line_at(first.signal.position).compass(strip.band.direction) for strip in strips
    )
    return Sheet(
        kind=_KIND,
        key=f"{_KIND}-{first.signal.id}" + (f"-{part + 1}" if part else ""),
        title=f"{title}, {' AND '.join(f'{way.upper()}WARD' for way in ways)}",
        limits=(min(s.limits[0] for s in strips), max(s.limits[1] for s in strips)),
        notes=_notes(layout, strips),
    )


def _notes(layout: ChartLayout, strips: list[ChartStrip]) -> list[str]:
    columns = [column for strip in strips for column in strip.columns]
    rows = [entry.row for column in columns for entry in column.entries]
    marks = ["AN ASPECT IS SHOWN WHEN THE NEXT SIGNAL SHOWS ANY JOINED TO IT."]
    lines = [line for row in rows for line in row.lines]
    if any(line.code_sent for line in lines):
        marks.append("THE CODE IN BRACKETS IS SENT TO THE REAR.")
    if any(line.code_departs for line in lines):
        marks.append(f"{chart_text.DEPARTURE}: CODE DEPARTS FROM THE STANDARD'S TABLE.")
    if any(row.first.repeated for row in rows):
        marks.append(f"{REPEAT_MARK}: REPEATED FOR BRAKING DISTANCE.")
    if any(strip.notes for strip in strips) or any(row.first.override for row in rows):
        marks.append(f"{OVERRIDE_MARK}: DESIGNER'S OVERRIDE.")
    if any(row.label.endswith(")") for row in rows):
        marks.append("(a), (b): ONE ASPECT, ANSWERED DIFFERENTLY IN THE REAR.")
    standards = [layout.analysis.design.standard_at(column.signal.position) for column in columns]
    return [" ".join(marks), *chart_text.standard_notes(standards)]


def _aspects(layout: ChartLayout, strips: list[ChartStrip]) -> list[Aspect]:
    """Return the aspects that these strips name, in their columns and their tags."""
    rows = [entry.row for strip in strips for column in strip.columns for entry in column.entries]
    lines = [line for row in rows for line in row.lines]
    ahead = [far for line in lines for far in layout.analysis.chart.ahead(line)]
    ends = [line.next_aspect for line in lines if line.next_aspect and not line.ahead_indexes]
    return [*(line.reads for line in (*lines, *ahead)), *ends]


def _draw_strip(sheet: Sheet, strip: ChartStrip, left: float, top: float) -> None:
    drawn = strip.draw(left, top)
    sheet.items += drawn.items
    signals = {column.signal.id for column in strip.charted}
    sheet.regions += [
        SheetRegion(box, signal.id) for box, signal in drawn.heads if signal.id in signals
    ]
    sheet.regions += [
        SheetRegion(box, chart_line_subject(row.first))
        for box, row in drawn.rows
        if row.first.signal.id in signals
    ]


def _draw_match_lines(
    sheet: Sheet,
    strip: ChartStrip,
    left: float,
    top: float,
    neighbors: tuple[Signal | None, Signal | None],
    keys: dict[Id, str],
) -> None:
    ends: list[tuple[float, Align]] = [(left + strip.margin, "left"), (left + strip.width, "right")]
    for signal, (x, align) in zip(neighbors, ends[:: strip.band.direction.sign], strict=True):
        if signal is None:
            continue
        key = keys.get(signal.id)
        text = "MATCH LINE, THIS SHEET" if key else "MATCH LINE, NOT IN THIS SET"
        if key not in (None, sheet.key):
            text = _MATCH_ELSEWHERE
            sheet.references.append(SheetReference(len(sheet.items), keys[signal.id]))
        at = (x + (GAP if align == "left" else -GAP), top - TITLE_HEIGHT + 0.06)
        sheet.items.append(Text(layers.TEXT, text, at, align=align))
        sheet.items.append(line(layers.MATCH_LINE, x, top - 0.04, x, top - strip.height))


def _override_sheets(layout: ChartLayout, scope: Scope) -> list[Sheet]:
    design = layout.analysis.design
    rows = [
        TableRow(
            [design.label(signal), chart_text.override_text(design, override), override.note],
            subjects=[override.id],
            position=signal.position,
        )
        for signal in layout.analysis.network.signals.values()
        if scope.contains(signal.position)
        for override in layout.overrides.get(signal.id, ())
    ]
    columns = [
        TableColumn("SIGNAL"),
        TableColumn("OVERRIDE", max_width=5),
        TableColumn("NOTE", max_width=8),
    ]
    table = RuledTable("OVERRIDES", columns, rows)
    title = "ASPECT CHART OVERRIDES"
    return table_sheets([table], kind=_KIND, key="overrides", title=title, area=scope.area)
