"""What the inspector and the grids share in editing a design's tables."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from model.design import Design, Id, Item, station_text
from model.edits import side_effects
from model.edits.row_edits import RowEdit, write_rows
from model.errors import InputError
from model.importers.cells.columns import DirectionColumn, InputColumn, PositionColumn
from model.importers.cells.context import Context
from model.importers.cells.line_columns import LineName
from model.importers.cells.references import TrackAt, TrackName
from model.importers.tables import TABLES, TableSpec
from model.units import Direction, line_of
from widgets.forms.field_labels import in_form_words
from widgets.forms.stranding import confirm_stranding
from widgets.session import Session
from widgets.tools.typed import parse_typed

OBJECT_TABLES = {spec.kind: spec for spec in TABLES.values() if issubclass(spec.kind, Item)}


def line_column_of(spec: TableSpec, column: InputColumn) -> LineName | None:
    """Return the column that says which line this column's value is on, if there is one."""
    found = spec.by_name.get(spec.line_column_of.get(column.name, ""))
    return found if isinstance(found, LineName) else None


def choices_of(
    spec: TableSpec, column: InputColumn, context: Context, line_number: int | None
) -> Sequence[str]:
    """Return what a column's drop-down list offers on that line, or with None on any line."""
    design, standards = context.design, context.design.standards
    if line_number is not None and (line := design.lines_by_number.get(line_number)):
        if isinstance(column, DirectionColumn):
            return [line.compass(direction) for direction in Direction]
        if isinstance(column, TrackAt | TrackName):
            return list({t.name: t for t in design.tracks if line_of(t.start) == line_number})
    match spec.name, column.name:
        case "signals", "heads":
            return ("1", "2", "3")
        case "turnouts", "size":
            sizes = {speed.turnout for each in standards for speed in each.speeds if speed.turnout}
            return [str(size) for size in sorted(sizes)]
        case "services", "aspect":
            return list({a.name: a for each in standards for a in each.aspects if a.proceeds})
    return column.choices(context)


def rounded(column: InputColumn, text: str) -> str:
    """Return a cell's text for display, with a milepost rounded to a thousandth."""
    return (
        f"{float(text):.3f}"
        if isinstance(column, PositionColumn) and text and "+" not in text
        else text
    )


def apply_rows(session: Session, name: str, spec: TableSpec, rows: Sequence[RowEdit]) -> None:
    """Apply the rows as one step, or raise InputError. A place may be typed as `@+100` feet."""
    try:
        rows = [_with_places_moved(session.committed, spec, row) for row in rows]
        design = write_rows(session.committed, spec, rows)
    except InputError as error:
        raise InputError(*map(in_form_words, error.problems)) from error
    apply_table_edit(session, name, design)


def _with_places_moved(design: Design, spec: TableSpec, row: RowEdit) -> RowEdit:
    """Return the row with each distance such as `@+100` replaced by the station that it reaches."""
    cells = dict(row.cells)
    for name, text in row.cells.items():
        column = spec.by_name.get(name)
        if not (isinstance(column, PositionColumn) and text.lstrip().startswith("@")):
            continue
        position = getattr(design.by_id.get(row.item or ""), column.fields[0], None)
        try:
            typed = parse_typed(text, design.stationing)
            if position is None or typed.offset_ft is not None:
                raise InputError("@ moves a place that is there already, along the line only.")
        except InputError as error:
            raise InputError(f"{row.where}{name}: {error}") from error
        cells[name] = station_text(position + typed.value, decimals=2)
    return row._replace(cells=cells)


def apply_table_edit(session: Session, name: str, design: Design, meant: Iterable[Id] = ()) -> None:
    """Apply an edit, first asking if it strands something or changes any signal's standard."""
    before = session.committed
    sentences = side_effects(before, design, meant)
    rules_moved = (design.territories, design.lines) != (before.territories, before.lines)
    changes_rules = rules_moved and any(
        before.standard_at(signal.position) is not design.standard_at(signal.position)
        for signal in before.signals
        if signal.id in design.by_id
    )
    if not sentences and not changes_rules:
        session.apply(name, design)
        return

    def confirm() -> None:
        from widgets.dialogs.settings.consequences import apply_if_accepted

        window = QApplication.activeWindow()
        if session.committed is not before or not confirm_stranding(window, name, sentences):
            return
        if changes_rules:
            apply_if_accepted(session, window, name, design)
        else:
            session.apply(name, design)

    # The cell's editor must have closed before a dialog takes the focus from it.
    QTimer.singleShot(0, session, confirm)
