"""The line table, whose keys run down the first column or across the first row."""

from model.importers.cells.number_text import quoted
from model.importers.files.grid import Grid
from model.importers.import_report import ImportReport
from model.importers.recognition.headings import column_for
from model.importers.tables import TABLES
from model.importers.text_rows import TextRow


def keys_across(grid: Grid) -> list[TextRow] | None:
    """Return a row of key and value for each column, or None if the keys do not run across."""
    filled = list(grid.filled_rows())
    if len(filled) < 2 or sum(bool(_key(cell)) for cell in filled[-2][1]) < 2:
        return None
    (_, keys), (number, values) = filled[-2:]
    if any(map(_key, values[:1])):
        return None
    pairs = zip(keys, values, strict=False)
    return [TextRow(number, {"key": key, "value": value.strip()}) for key, value in pairs if key]


def rows_by_key(rows: list[TextRow], source: str, report: ImportReport) -> list[TextRow]:
    """Return each row of `key` and `value` as a row whose one column is that key."""
    by_key: dict[str, TextRow] = {}
    for row in rows:
        key, value = _key(row.cells["key"]), row.cells["value"]
        at = f"{source}, row {row.number}"
        if key is None:
            report.warnings.append(f"{at}: the unknown key {quoted(row.cells['key'])} is left out.")
        elif key in by_key and by_key[key].cells[key] != value:
            report.problems.append(f"{at}: {key} is in row {by_key[key].number} too. Remove one.")
        else:
            by_key[key] = TextRow(row.number, {key: value})
    return list(by_key.values())


def _key(text: str) -> str | None:
    return column_for(TABLES["line"], text)
