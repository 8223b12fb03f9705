"""The line table, whose keys run down the first column or across the first row."""

from model.importers.cells.numbers import quoted
from model.importers.files.grid import Grid
from model.importers.recognition.headings import column_for
from model.importers.report import Report
from model.importers.rows import Row
from model.importers.tables import TABLES


def keys_across(grid: Grid) -> list[Row] | None:
    """A key and a value for each column, if the keys are headings over one row of values."""
    filled = list(grid.filled_rows())
    if len(filled) < 2 or sum(bool(_key(cell)) for cell in filled[-2][1]) < 2:
        return None
    (_, keys), (number, values) = filled[-2:]
    if any(map(_key, values[:1])):
        return None
    pairs = zip(keys, values, strict=False)
    return [Row(number, {"key": key, "value": value.strip()}) for key, value in pairs if key]


def one_row_a_key(rows: list[Row], source: str, report: Report) -> list[Row]:
    """From rows of `key` and `value` to rows whose one column is the key."""
    by_key: dict[str, Row] = {}
    for row in rows:
        key, value = _key(row.cells["key"]), row.cells["value"]
        at = f"{source}, row {row.number}"
        if key is None:
            report.warnings.append(f"{at}: the unknown key {quoted(row.cells['key'])} is left out.")
        elif key in by_key and by_key[key].cells[key] != value:
            report.problems.append(f"{at}: {key} is in row {by_key[key].number} too. Remove one.")
        else:
            by_key[key] = Row(row.number, {key: value})
    return list(by_key.values())


def _key(text: str) -> str | None:
    return column_for(TABLES["line"], text)
