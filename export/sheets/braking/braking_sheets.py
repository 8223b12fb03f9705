"""The braking sheets: each first warning, target and train, under the formulas that give it."""

import math
from collections.abc import Iterator
from itertools import groupby, islice

from export.drawing import layers, symbols
from export.drawing.primitives import Insert
from export.drawing.sheet import Box, PrintedRow, Sheet
from export.drawing.subjects import row_subject
from export.sheets.aspect_key import area_above_key, aspect_key
from export.sheets.braking.formulas import curve_table, distance_tables, terms_table
from export.sheets.braking.notes import illustrative_notes
from export.sheets.links import braking_legs
from export.sheets.scope import Scope
from export.sheets.sheet_text import printed_margin_ft, signed, station_cell
from export.sheets.tabular import (
    Cell,
    RuledTable,
    TableColumn,
    TableRow,
    draw_table,
    picture_of,
    table_height,
    table_sheets,
)
from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck
from model.design import Design, Signal
from model.standards.standard import Standard
from model.track.paths import length_of

_KIND = "braking"
_GAP = 0.2
_PANELS_ACROSS = 4
_MOST_OF_THE_SHEET = 0.45  # that the formulas may take before they get a sheet of their own
_FLAG = picture_of(Insert(layers.SHORTFALL, symbols.FLAG, (0, 0), scale=0.75))
_SHORTFALL_NOTE = "A BOXED MARGIN WITH A TRIANGLE IS A SHORTFALL, OR COULD NOT BE COMPUTED."
_LINKS_NOTE = (
    "A STATION THAT NAMES NO LINE IS ON {}. DISTANCES ARE ALONG THE TRACK, THROUGH LINKS, SO THEY "
    "MAY NOT BE THE DIFFERENCE OF TWO STATIONS."
)
_COLUMNS = [
    TableColumn("WARNING SIGNAL", max_width=1.0),
    TableColumn("STA.", "right", 0.9),
    TableColumn("SHOWS", max_width=0.5),
    TableColumn("TARGET", max_width=1.0),
    TableColumn("STA.", "right", 0.9),
    TableColumn("TRAIN", max_width=0.7),
    *(TableColumn(heading, "right") for heading in ("V MPH", "Vt MPH", "G %")),
    *(TableColumn(f"{heading} FT", "right") for heading in ("AVAIL.", "EQUIV.", "REQ'D", "MARGIN")),
]
_VALUE_NAMES = (
    *("signal", "station", "shows", "target station", "mph", "grade"),
    *("available", "equivalent", "required", "margin"),
)
_SUMMARY = ("available", "required", "margin")


def braking_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the braking calculation sheets of each standard in the scope."""
    design = analysis.design
    by_standard: dict[str, list[BrakingCheck]] = {}
    for check in _in_order(analysis):
        if scope.overlaps(check.signal.position, check.target.position):
            by_standard.setdefault(design.standard_at(check.signal.position).key, []).append(check)
    return [
        sheet
        for key, checks in by_standard.items()
        for sheet in _sheets(design, design.standards_by_key[key], checks, scope)
    ]


def _sheets(
    design: Design, standard: Standard, checks: list[BrakingCheck], scope: Scope
) -> list[Sheet]:
    area = scope.area
    formulas = [terms_table(standard), *map(curve_table, standard.braking)]
    distances = [table for curve in standard.braking for table in distance_tables(curve)]
    most = area.height * _MOST_OF_THE_SHEET
    above = next((p for p in (formulas + distances, formulas) if _height(p, area) <= most), [])
    apart = (formulas + distances)[len(above) :]
    notes = illustrative_notes([standard])
    key = f"{_KIND}-{standard.key}"
    first = table_sheets(
        apart, kind=_KIND, key=f"{key}-curves", title="BRAKING CURVES", notes=notes, area=area
    )
    if design.links:
        notes.append(_LINKS_NOTE.format(design.line_title(0).upper()))
    if apart:
        notes.append("SEE ALSO THE SHEET OF BRAKING CURVES, BEFORE THESE.")
    sheets = table_sheets(
        [RuledTable("", _COLUMNS, list(_rows(design, checks)))],
        kind=_KIND,
        key=key,
        title="BRAKING CALCULATIONS",
        notes=notes,
        area=area_above_key(area)._replace(top=area.top - _height(above, area)),
        issued_keys=scope.issued_keys,
    )
    head = Sheet(kind=_KIND, key="", title="")
    for table, left, top, width in _panels(above, area):
        draw_table(head, table, left, top, width)
    shown = iter(checks)
    for sheet in sheets:  # it has a region for each row
        aspects = {check.aspect.name: check.aspect for check in islice(shown, len(sheet.regions))}
        sheet.items += [*head.items, *aspect_key(aspects.values(), area)]
    return first + sheets


def _panels(
    tables: list[RuledTable], area: Box
) -> Iterator[tuple[RuledTable, float, float, float]]:
    """Yield each table with its left, top and width, side by side at the top of the sheet."""
    top = area.top
    for first in range(0, len(tables), _PANELS_ACROSS):
        shelf = tables[first : first + _PANELS_ACROSS]
        width = (area.width + _GAP) / max(len(shelf), 3) - _GAP
        for index, table in enumerate(shelf):
            yield table, area.left + index * (width + _GAP), top, width
        top -= max(table_height(table, width) for table in shelf) + _GAP


def _height(tables: list[RuledTable], area: Box) -> float:
    bottoms = (top - table_height(t, width) - _GAP for t, _, top, width in _panels(tables, area))
    return area.top - min(bottoms, default=area.top)


def _rows(design: Design, checks: list[BrakingCheck]) -> Iterator[TableRow]:
    for _, trains in groupby(checks, key=lambda c: (c.signal.id, c.aspect.name, c.target)):
        for index, check in enumerate(trains):
            warning, figures = _warning_and_target(design, check), _figures(check)
            short, printed = check.margin_ft < 0, _printed_row(check, warning, figures)
            margin = Cell(margin_text(check), boxed=short, picture=_FLAG if short else None)
            yield TableRow(
                [*([""] * len(warning) if index else warning), *figures, margin],
                subjects=[row_subject(_KIND, printed)],
                position=check.signal.position,
                key=design.label(check.signal),
                printed=printed,
                sheet_notes=[_SHORTFALL_NOTE] if short else [],
                joined=index > 0,
            )


def _figures(check: BrakingCheck) -> list[str]:
    return [
        check.train,
        f"{check.from_mph:g}",
        f"{check.to_mph:g}",
        # Enough figures to redo the row to the foot.
        signed(f"{check.grade_pct:+.4f}") if round(check.grade_pct, 4) else "0",
        feet_text(check.available_ft),
        feet_text(check.equivalent_ft),
        feet_text(check.required_ft),
    ]


def printed_braking_rows(analysis: Analysis) -> list[PrintedRow]:
    """Return the printed values of every braking row, for comparing designs."""
    return [
        _printed_row(check, _warning_and_target(analysis.design, check), _figures(check))
        for check in _in_order(analysis)
    ]


def _printed_row(check: BrakingCheck, warning: list[str], figures: list[str]) -> PrintedRow:
    label, station, shows, target, target_station = warning
    train, from_mph, to_mph, *rest = figures
    texts = (label, station, shows, target_station, from_mph, *rest, margin_text(check))
    name = f"{train} to {f'{to_mph} mph' if check.to_mph else 'stop'} at {target}"
    values = tuple(zip(_VALUE_NAMES, texts, strict=True))
    signal = check.signal
    return PrintedRow(signal.id, f"signal {label}", signal.position, name, values, _SUMMARY)


def _in_order(analysis: Analysis) -> list[BrakingCheck]:
    """Return the braking checks in printed order, which ignores the design's own order."""
    label = analysis.design.label

    def order(check: BrakingCheck) -> tuple[object, ...]:
        signal, target = check.signal, check.target
        away = length_of(braking_legs(analysis, check))
        return signal.position, label(signal), away, target.label, str(target.speed)

    return sorted(analysis.braking, key=order)


def _warning_and_target(design: Design, check: BrakingCheck) -> list[str]:
    """Return a row's first cells: signal, station, aspect, target and station.

    A target at a point of switch beyond its signal is marked PS.
    """
    signal, target = design.find(Signal, check.target.id), check.target
    at_switch = signal is not None and signal.position != target.position
    return [
        design.label(check.signal),
        station_cell(design, check.signal.position),
        check.aspect.short,
        target.label,
        "PS " * at_switch + station_cell(design, target.position),
    ]


def feet_text(feet: float) -> str:
    """Return whole feet with separators, or UNKNOWN if they could not be computed."""
    return f"{feet:,.0f}" if math.isfinite(feet) else "UNKNOWN"


def margin_text(check: BrakingCheck) -> str:
    """Return a braking check's margin as the sheets print it."""
    if math.isinf(check.required_ft):
        return feet_text(check.required_ft)
    return signed(feet_text(printed_margin_ft(check)))
