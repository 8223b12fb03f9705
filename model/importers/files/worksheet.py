"""A worksheet of any format: its cells, and the formatting that changes what they mean."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from model.importers.cells.number_text import quoted
from model.importers.files.grid import Grid, check_limits

_ORDINAL_ENDINGS = ("st", "nd", "rd", "th", "e", "er", "re")


class FontRun(NamedTuple):
    """A part of a cell's text, in one font."""

    text: str
    raised: bool = False  # or lowered
    struck: bool = False


@dataclass(slots=True)
class Worksheet:
    """A sheet's cell texts and formatting. Rows and columns count from 0."""

    title: str = ""
    is_hidden: bool = False
    rows: list[list[str]] = field(default_factory=list)
    runs: dict[tuple[int, int], list[FontRun]] = field(default_factory=dict)  # of formatted text
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, rows, cols
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    comments: list[tuple[int, str]] = field(default_factory=list)  # row and text

    def as_grid(self, path: Path, *, is_only: bool) -> Grid:
        """Return the cells as a person reads them. A file's only sheet also goes by its name."""
        source = f"{path}, sheet {self.title}"
        width = max(map(len, self.rows))
        check_limits(source, len(self.rows), width, len(self.rows) * width)
        rows = [row + [""] * (width - len(row)) for row in self.rows]
        remarks: dict[int, list[str]] = {}
        for (row, column), runs in self.runs.items():
            rows[row][column], warnings = _read_runs(runs)
            remarks[row] = list(dict.fromkeys([*remarks.get(row, ()), *warnings]))
        for row in self.hidden_rows:
            remarks.setdefault(row, []).append(
                "it is hidden, but goes in all the same. Delete it if it is void."
            )
        for row, text in self.comments:
            remarks.setdefault(row, []).append(f"the comment {quoted(text)} is left out.")
        return Grid(
            source,
            (self.title, path.stem) if is_only else (self.title,),
            rows,
            folder=path.parent,
            sheet=self.title,
            is_hidden=self.is_hidden,
            hidden_columns=frozenset(self.hidden_columns),
            remarks=remarks,
            merged_across=self._spread_merged(rows, source),
        )

    def _spread_merged(self, rows: list[list[str]], source: str) -> dict[tuple[int, int], str]:
        """Copy each merged cell down into its rows, and return the cells that it covers across."""
        across, filled = {}, 0
        for top, left, height, width in self.merged:
            if not (0 <= top < len(rows) and 0 <= left < len(rows[0])):
                continue
            for row in range(top, min(top + height, len(rows))):
                rows[row][left] = rows[top][left]
                for column in range(left + 1, min(left + width, len(rows[0]))):
                    across[row, column] = rows[top][left]
                filled += min(width, len(rows[0]))
            check_limits(source, 0, 0, filled)
        return across


def _read_runs(runs: Iterable[FontRun]) -> tuple[str, list[str]]:
    """Return the text without corrections and footnote marks, and a warning for each of those."""
    runs = list(runs)
    warnings = []
    is_void = all(run.struck for run in runs if run.text.strip())
    if is_void:
        warnings.append("it is struck through, but goes in all the same. Delete it if it is void.")
    is_all_raised = all(run.raised for run in runs if run.text.strip())
    text = ""
    for run in runs:
        bare = run.text.strip()
        if run.struck and bare and not is_void:
            warnings.append(f"{quoted(bare)} is struck through, and is left out of its cell.")
        elif not run.raised or is_all_raised or bare.lower() in ("", "°", *_ORDINAL_ENDINGS):
            text += run.text
        elif bare == "o" and text[-1:].isdigit():
            text += "°"
        else:
            warnings.append(
                f"the raised {quoted(bare)} is read as a footnote mark, and is left out."
            )
    return text, warnings
