"""The general notes of the set, and those of single sheets that are too long for them."""

from export.drawing.sheet import Sheet
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, table_sheets
from model.analysis.analysis import Analysis
from model.design import Design, GeneralNote
from model.grouping import grouped

_COLUMNS = (TableColumn("NO.", "right"), TableColumn("NOTE", max_width=7))
# What a sheet's notes cell holds beside our own notes.
_MOST_NOTES, _MOST_CHARACTERS = 4, 320


def general_note_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the general notes sheets, or none if there are no such notes."""
    rows: list[TableRow] = []
    for key, notes in sorted(notes_by_sheet(analysis.design).items()):
        if key and fit_on_their_sheet(notes):
            continue
        if key:
            rows.append(TableRow(["", Cell("FOR SHEET {}:", key, boxed=True)], key=key))
        rows += (TableRow([f"{n}.", note.text], [note.id]) for n, note in enumerate(notes, 1))
    if not rows:
        return []
    table = RuledTable("GENERAL NOTES", _COLUMNS, rows)
    return table_sheets([table], kind="notes", title="General notes", area=scope.area)


def notes_by_sheet(design: Design) -> dict[str, list[GeneralNote]]:
    """Return the notes by the key of their sheet, which is blank for those of the set."""
    return grouped(design.general_notes, lambda note: note.sheet)


def fit_on_their_sheet(notes: list[GeneralNote]) -> bool:
    """Return whether one sheet's notes are few and short enough for its notes cell."""
    return len(notes) <= _MOST_NOTES and sum(len(note.text) for note in notes) <= _MOST_CHARACTERS
