"""Headway sheets: the graphs of each service, and then the figures."""

import math
from collections.abc import Iterator, Sequence

from export.drawing import font, layers
from export.drawing.primitives import Text
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.sheets.headways.bars import along_the_line, bar_graph, ranked
from export.sheets.headways.following import following_graph, nearby_rows
from export.sheets.headways.plot import left_to_right
from export.sheets.headways.speed import speed_graph
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.design import Design
from model.grouping import grouped
from model.headways.course import Course
from model.headways.headway import Headway, ServiceHeadways
from model.headways.headway_text import ENDINGS, describe, minutes_over, summary
from model.headways.study import headways_of
from model.headways.trip import Trip
from model.standards.headway import HeadwayRules
from model.units import Position, Span, line_of

_SIGNALS_PER_INCH = 4.2
_HEADING_HEIGHT = 0.6
_GAP = 0.12
_COLUMNS = (
    TableColumn("SIGNAL", max_width=1.4),
    TableColumn("MP", "right", max_width=1.2),
    TableColumn("ASPECT", max_width=1.4),
    TableColumn("UNTIL", "right", max_width=1.2),
    TableColumn("BASE", "right"),
    TableColumn("CIRCUITS", "right"),
    TableColumn("DELAY", "right"),
    TableColumn("THEORETICAL", "right"),
    TableColumn("PRACTICAL", "right"),
)
_MARKS = {"reset": "R", "open": "E", "bumper": "B", "unsignaled": "U"}


def headway_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the graph sheets of each service, and then the headway tables."""
    design = analysis.design
    sheets: list[Sheet] = []
    tables = []
    rules: dict[HeadwayRules, None] = {}
    for result in analysis.derived(headways_of).services.values():
        rows = [row for row in result.rows if scope.contains(row.signal.position)]
        if rows or result.faults:
            tables.append(_table(design, result, rows))
        if rows and result.trip is not None:
            rules |= dict.fromkeys(row.rules for row in rows)
            sheets += _graph_sheets(design, result.trip, rows, scope)
    notes = [note for rule in rules for note in _notes(rule)]
    title, key = "HEADWAY TABLES", "headway-tables"
    return sheets + table_sheets(
        tables,
        kind="headways",
        title=title,
        key=key,
        notes=notes,
        area=scope.area,
        issued_keys=scope.issued_keys,
    )


def _graph_sheets(design: Design, trip: Trip, rows: list[Headway], scope: Scope) -> Iterator[Sheet]:
    count = math.ceil(len(rows) / (scope.area.width * _SIGNALS_PER_INCH))
    ordered = along_the_line(trip.service, rows)
    parts = [ordered[len(rows) * n // count : len(rows) * (n + 1) // count] for n in range(count)]
    left, right = left_to_right(trip, *_span_in(scope, trip.course, rows))
    edges = [left, *(part[0].distance for part in parts[1:]), right]
    for number, part in enumerate(parts):
        near, far = sorted(edges[number : number + 2])
        sheet = Sheet(
            kind="headways",
            key=f"headways/{trip.service.id}" + (f"/{number + 1}" if number else ""),
            title=f"HEADWAYS: {trip.service.name}",
            limits=_limits(trip, near, far),
            notes=[note for rule in dict.fromkeys(r.rules for r in part) for note in _notes(rule)],
        )
        _draw(sheet, design, trip, rows, part, (near, far), scope.area)
        yield sheet


def _span_in(scope: Scope, course: Course, rows: Sequence[Headway]) -> tuple[int, int]:
    """Return the first and last distance at which the course is in the scope."""
    distances = [row.distance for row in rows]
    for section in course.sections_between(*course.lap):
        low, high = section.span
        edges = (at for at in (low, high, scope.start, scope.end) if at is not None)
        inside = (at for at in edges if low <= at <= high and scope.contains(at))
        distances += map(section.distance_to, inside)
    return min(distances), max(distances)


def _limits(trip: Trip, near: int, far: int) -> Span | None:
    """Return a sheet's limits on the service's own line, or else on the first that it shows."""
    by_line = grouped(trip.course.sections_between(near, far), lambda s: line_of(s.start))
    sections = by_line.get(trip.service.line) or next(iter(by_line.values()), [])
    ends = [end for section in sections for end in section.span]
    return (min(ends), max(ends)) if ends else None


def _draw(
    sheet: Sheet,
    design: Design,
    trip: Trip,
    rows: list[Headway],
    part: list[Headway],
    span: tuple[int, int],
    area: Box,
) -> None:
    service, worst = trip.service, ranked(part)[0]
    y = area.top
    for layer, text, height in (
        (layers.HEADING, service.name, 0.13),
        (layers.TEXT, describe(design, trip), 0.08),
        (layers.TEXT, summary(design, service, part), 0.08),
    ):
        y -= height + 0.075
        sheet.items.append(Text(layer, font.clip(text, area.width, height), (area.left, y), height))
    top = area.top - _HEADING_HEIGHT
    upper, lower = (top - (top - area.bottom) * share for share in (0.3, 0.62))
    middle = area.left + area.width * 0.58
    speed = Box(area.left, upper + _GAP, area.right, top)
    along = Box(area.left, lower + _GAP, area.right, upper)
    by_rank = Box(area.left, area.bottom, middle - _GAP, lower)
    pair = Box(middle + _GAP, area.bottom, area.right, lower)
    benchmark_min = service.benchmark_min
    bars = bar_graph(design, part, benchmark_min, along, "PRACTICAL HEADWAYS ALONG THE LINE")
    for graph in (
        speed_graph(design, trip, part, span, speed, "SPEED"),
        bars,
        bar_graph(design, ranked(part), benchmark_min, by_rank, "LONGEST FIRST"),
        following_graph(
            design, trip, nearby_rows(rows, worst), worst.practical_min, pair, "TWO TRAINS"
        ),
    ):
        sheet.items += graph.items
    sheet.regions += [SheetRegion(box, row.signal.id) for box, row in bars.marks]


def _table(design: Design, result: ServiceHeadways, rows: Sequence[Headway]) -> RuledTable:
    def mp(position: Position) -> str:
        return f"{design.line_at(position).name} {design.stationing.mp_at(position):.2f}".lstrip()

    service = result.service
    limited = any(row.permissive_s is not None for row in rows)
    lines = []
    for row in rows:
        practical = minutes_over(row.practical_min, service.benchmark_min or 0)
        cells: list[Cell | str] = [
            design.label(row.signal),
            mp(row.signal.position),
            row.aspect.name,
            f"{_MARKS.get(row.ending, '')} {mp(row.clear_of)}".strip(),
            f"{row.base_s / 60:.2f}",
            str(row.circuits),
            f"{row.delay_s / 60:.2f}",
            f"{row.theoretical_min:.2f}",
            Cell(practical, boxed=row.exceeds(service.benchmark_min)),
        ]
        if limited:
            seconds = "-" if row.permissive_s is None else f"{row.permissive_s:.1f}"
            cells.append(Cell(seconds, boxed=row.exceeds_permissive_limit))
        lines.append(
            TableRow(cells, (row.signal.id,), row.signal.position, design.label(row.signal))
        )
    endings = dict.fromkeys(row.ending for row in rows if row.ending in _MARKS)
    footnotes = [f"{_MARKS[ending]}: {ENDINGS[ending]}." for ending in endings]
    footnotes += [f"Not worked out: {why}." for _, why in result.faults]
    caption = (
        f"{summary(design, service, rows)} Times are minutes, and a box marks one that is over. "
        "UNTIL is the milepost that the rear must pass."
    )
    return RuledTable(
        service.name,
        (*_COLUMNS, TableColumn("PERMISSIVE, s", "right")) if limited else _COLUMNS,
        lines or [TableRow(["NO HEADWAYS"], heading=True)],
        caption=caption if rows else "",
        footnotes=footnotes,
    )


def _notes(rules: HeadwayRules) -> list[str]:
    basis = f" {rules.clause}." if rules.clause else ""
    basis += f" Unconfirmed: {rules.unconfirmed}" if rules.unconfirmed else ""
    return [
        f"Delay: {rules.circuit_delay_s:g} s a coded track circuit, {rules.route_reset_s:g} s to "
        f"reset a route. Allowance: {rules.nonstop_allowance_min:g} min non-stop, "
        f"{rules.stopping_allowance_min:g} min stopping. Capacity: {rules.capacity_factor:g} x 60 "
        f"/ the worst practical headway.{basis}",
        "Running times are calculated, and are not for safe braking.",
    ]
