"""Converts other forms of a table, such as grades by elevation or curves by radius."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from model.design import station_text
from model.errors import InputError
from model.grouping import grouped
from model.importers.cells.columns import InputColumn, Number, PositionColumn
from model.importers.cells.context import Context, name_key
from model.importers.cells.number_text import FEET, normalized, quoted
from model.importers.curvature import degree_of_curve
from model.importers.import_report import ImportReport
from model.importers.tables import TABLES
from model.importers.text_rows import TextRow, TextTable, lines_of_row
from model.units import Position, line_of, to_feet

_MP = PositionColumn("mp")
_ELEVATION = Number("elevation_ft", unit=FEET)
_FROM_ELEVATION = Number("from_elevation_ft", unit=FEET)
_TO_ELEVATION = Number("to_elevation_ft", unit=FEET)
_RADIUS = Number("radius_ft", unit=FEET, lowest=0)
_LIMITS = InputColumn("limits")  # both ends in one cell
_ENDS = ("from_mp", "to_mp")
_RANGE = re.compile(r"(?:from |between )?(.*?\d) ?(?:-|to|and) ?(\D*\d.*)")
_NEGATIVE = re.compile(r"^[-\u2212\u2013] ?(?=[\d.,])")
_LIST = re.compile(r" *[,&] *| +and +")

OTHER_COLUMNS: dict[str, tuple[InputColumn, ...]] = {
    "grades": (_MP, _ELEVATION, _FROM_ELEVATION, _TO_ELEVATION, _LIMITS),
    "speeds": (_LIMITS,),
    "curves": (_LIMITS, _RADIUS, InputColumn("minutes"), InputColumn("seconds")),
}
_OTHER_FORMS = {
    "grades": [
        ["from_mp", "to_mp", "from_elevation_ft", "to_elevation_ft"],
        ["mp", "grade_pct"],
        ["mp", "elevation_ft"],
    ],
    "curves": [["from_mp", "to_mp", "radius_ft"]],
    "speeds": [["from_mp", "to_mp", "freight_mph"]],
    "line": [["key", "value"]],
}


def nearest_form(table: str, present: Collection[str]) -> list[str]:
    """Return the required columns of the table's form that best fits the columns present."""
    if "limits" in present and not {*_ENDS, "mp"} & set(present):
        form = nearest_form(table, [*present, *_ENDS])
        return ["limits", *(name for name in form if name not in _ENDS)]
    if table == "curves" and {"degree", "minutes"} <= set(present):
        return [*TABLES[table].required, *(n for n in ("minutes", "seconds") if n in present)]
    forms = [form for form in (TABLES[table].required, *_OTHER_FORMS.get(table, [])) if form]
    complete = [form for form in forms if all(name in present for name in form)]
    return complete[0] if complete else max(forms, key=lambda f: len(set(f) & set(present)))


def in_usual_form(table: TextTable, context: Context, report: ImportReport) -> TextTable:
    """Return the table in the columns that it is stored by. Each line's rows are read apart."""
    if table.name not in OTHER_COLUMNS:
        return table
    rows = []
    for own in grouped(table.rows, lambda row: name_key(row.cells.get("line", ""))).values():
        line = {"line": own[0].cells["line"]} if "line" in own[0].cells else {}
        try:
            context.line = lines_of_row(TABLES[table.name], line, context)["line"]
        except InputError as error:
            report.problems += [f"{table.where(own[0])}, {each}" for each in error.problems]
            continue
        usual = _in_usual_form(replace(table, rows=own), context, report).rows
        rows += [TextRow(row.number, {**line, **row.cells}) for row in usual] if line else usual
    return replace(
        table, rows=sorted(rows, key=lambda row: row.number) if table.has_line_column else rows
    )


def _in_usual_form(table: TextTable, context: Context, report: ImportReport) -> TextTable:
    """Return the rows of one line in the table's usual columns."""
    if not table.rows:
        return table
    form = nearest_form(table.name, table.rows[0].cells)
    reader = _FormConverter(table, context, report)
    if "limits" in form:
        return _in_usual_form(replace(table, rows=reader.by_limits()), context, report)
    if table.name == "curves" and (unsigned := reader.without_signs(form[2])):
        return _in_usual_form(replace(table, rows=unsigned), context, report)
    if table.name == "speeds":
        return replace(table, rows=reader.by_listed_tracks())
    if "radius_ft" in form:
        return replace(table, rows=reader.by_radius())
    if "minutes" in form:
        return replace(table, rows=[_with_one_angle(row) for row in table.rows])
    if "from_elevation_ft" in form:
        return replace(table, rows=reader.by_end_elevations())
    if "elevation_ft" in form:
        return replace(table, rows=reader.by_elevations())
    return replace(table, rows=reader.by_change_points()) if "mp" in form else table


def number_text(value: float) -> str:
    """Return the number with six decimals, which no decimal mark makes ambiguous."""
    return f"{value:.6f}"


def span_cells(start: Position, end: Position) -> dict[str, str]:
    """Return the from_mp and to_mp cells for a stretch, as stations."""
    return {"from_mp": station_text(start, 2), "to_mp": station_text(end, 2)}


class _FormConverter:
    """Rewrites a table's rows from one of its other forms into the usual columns."""

    def __init__(self, table: TextTable, context: Context, report: ImportReport) -> None:
        self._table, self._context, self._report = table, context, report

    def by_limits(self) -> list[TextRow]:
        """Return the rows with a cell such as `1.5 to 2` split into from_mp and to_mp."""
        rows = []
        for row in self._table.rows:
            cells = dict(row.cells)
            text = cells.pop("limits")
            if found := _RANGE.fullmatch(normalized(text[:100])):
                rows.append(
                    TextRow(row.number, cells | dict(zip(_ENDS, found.groups(), strict=True)))
                )
            else:
                self._refuse(row, f"{quoted(text)} is not a range. Enter one such as 1.5 to 2.")
        return rows

    def without_signs(self, name: str) -> list[TextRow]:
        """Return the curves with no minus sign in that column, or [] if none has one."""
        signed = [row for row in self._table.rows if _NEGATIVE.match(row.cells[name])]
        if not signed:
            return []
        self._warn(
            signed[0],
            f"the sign of {signed[0].cells[name]} is read as the curve's hand. Railroads differ on "
            "which hand is negative, so the signs are left out. Move them to a hand column.",
        )
        return [
            TextRow(row.number, {**row.cells, name: _NEGATIVE.sub("", row.cells[name])})
            for row in self._table.rows
        ]

    def by_listed_tracks(self) -> list[TextRow]:
        """Return a row for each track of a cell such as `1 & 2`."""
        rows = []
        for row in self._table.rows:
            text = row.cells.get("track", "")
            names = _LIST.split(text[:100]) if text else []
            if len(names) > 1 and all(names) and not self._context.tracks_named(text):
                rows += [TextRow(row.number, {**row.cells, "track": name}) for name in names]
            else:
                rows.append(row)
        return rows

    def by_radius(self) -> list[TextRow]:
        """Return the curves with a degree worked out from each radius."""
        rows = []
        for row in self._table.rows:
            radius_ft = self._value(row, _RADIUS) if row.cells["radius_ft"] else 0
            if radius_ft is not None:
                degree = number_text(degree_of_curve(radius_ft) if radius_ft else 0)
                rows.append(TextRow(row.number, {**row.cells, "degree": degree}))
        return rows

    def by_end_elevations(self) -> list[TextRow]:
        """Return the grades of rows that give the elevation at each end."""
        rows = []
        for row in self._table.rows:
            columns = (
                PositionColumn("from_mp"),
                PositionColumn("to_mp"),
                _FROM_ELEVATION,
                _TO_ELEVATION,
            )
            match [self._value(row, column) for column in columns]:
                case [float(start), float(end), float(start_ft), float(end_ft)]:
                    rows.append(_grade_row(row, (int(start), start_ft), (int(end), end_ft)))
        return rows

    def by_elevations(self) -> list[TextRow]:
        """Return the grades between rows that each give one elevation."""
        found = [(row, at, self._value(row, _ELEVATION)) for at, row in self._points()]
        points = [(row, (at, feet)) for row, at, feet in found if feet is not None]
        if len(self._table.rows) == 1:
            self._refuse(self._table.rows[0], "one elevation gives no grade. Add another.")
        return [_grade_row(row, here, there) for (row, here), (_, there) in pairwise(points)]

    def by_change_points(self) -> list[TextRow]:
        """Return grades that each hold to the next point, and the last to the track's end."""
        points = self._points()
        if not points:
            return []
        grades = [row.cells["grade_pct"] for _, row in points]
        owners = [row for _, row in points]
        if points[0][1].number > points[-1][1].number and grades[-1]:
            if grades[0]:
                self._refuse(
                    points[-1][1],
                    "the change points run from high to low, so each grade could hold on either "
                    "side of its milepost. Sort them from low to high, or give from_mp and to_mp.",
                )
                return []
            owners = owners[1:]  # each grade leads to the next row, which is the lower milepost
            self._warn(owners[-1], SIGN_OF_GRADES)
        places = [at for at, _ in points]
        if grades[-1] and len(owners) == len(points):
            design, line = self._context.design, self._context.line
            start, end = design.extents[line]
            if is_bare := start == end:  # a track will be laid under the speeds
                end = max((s.end for s in design.speeds if line_of(s.start) == line), default=end)
            if end > max(places[-1], start):
                places.append(end)
            elif is_bare:
                warning = "no track or further point ends this last grade, so it is left out."
                self._warn(owners[-1], warning)
        return [
            TextRow(row.number, {**span_cells(*span), "grade_pct": row.cells["grade_pct"]})
            for row, span in zip(owners, pairwise(places), strict=False)
        ]

    def _points(self) -> list[tuple[Position, TextRow]]:
        """Return each row with its position, in order, and warn of those out of order."""
        found = [(self._value(row, _MP), row) for row in self._table.rows]
        points = [(int(at), row) for at, row in found if at is not None]
        for (before, _), (at, row), (after, _) in zip(points, points[1:], points[2:], strict=False):
            if (before < after) == (points[0][0] < points[-1][0]) and not (
                min(before, after) <= at <= max(before, after)
            ):
                warning = f"mp {row.cells['mp']} is out of order. Check it for a typo."
                self._warn(row, warning)
        points.sort(key=lambda point: point[0])
        for (at, first), (again, row) in pairwise(points):
            if at == again:
                self._refuse(row, f"it is at the same place as row {first.number}. Remove one.")
        return list(dict(points).items())

    def _value(self, row: TextRow, column: InputColumn) -> float | None:
        """Return the cell's number, or report the problem and return None."""
        try:
            text = column.checked(row.cells[column.name])
            if not text:
                raise InputError("the cell is empty. Fill it in.")
            return float(column.parse(text, self._context))
        except InputError as error:
            self._refuse(row, f"{column.name}: {error}")
            return None

    def _refuse(self, row: TextRow, problem: str) -> None:
        self._report.problems.append(f"{self._table.where(row)}: {problem}")

    def _warn(self, row: TextRow, warning: str) -> None:
        self._report.warnings.append(f"{self._table.where(row)}: {warning}")


SIGN_OF_GRADES = (
    "the mileposts run from high to low. A grade is still read as positive where it rises toward "
    "increasing mileposts; if the table means the other way, change its signs."
)


def _with_one_angle(row: TextRow) -> TextRow:
    """Return the row with its minutes and seconds joined to its degree."""
    cells = dict(row.cells)
    minutes, seconds = (cells.pop(name, "").rstrip("'\"") for name in ("minutes", "seconds"))
    if minutes or seconds:
        degrees = cells["degree"].rstrip("°")
        cells["degree"] = f"{degrees or 0}°{minutes or 0}'{seconds or 0}\""
    return TextRow(row.number, cells)


def _grade_row(
    row: TextRow, here: tuple[Position, float], there: tuple[Position, float]
) -> TextRow:
    """Return the row for the grade between two (position, elevation in feet) points."""
    (start, start_ft), (end, end_ft) = sorted((here, there))
    grade_pct = 100 * (end_ft - start_ft) / to_feet(end - start) if end > start else 0
    return TextRow(row.number, {**span_cells(start, end), "grade_pct": number_text(grade_pct)})
