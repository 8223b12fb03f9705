"""The letter that goes with an issue: the new date, what to destroy, and the files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from export.drawing import layers
from export.drawing.font import printable
from export.drawing.geometry import line as rule
from export.drawing.page import Page
from export.drawing.primitives import Text
from export.drawing.sheet import Box
from export.sets.title_block import stage_text
from export.sheets.submittal.enlarged import enlarged_sheets
from export.sheets.tabular import RuledTable, TableColumn
from export.writers.pdf import pdf_bytes
from model.design import Line
from model.design.review import Issue, IssuedSheet
from model.wording import counted

_AREA = Box(1.0, 0.9, 7.5, 9.6)
_TITLE = "LETTER OF TRANSMITTAL"


@dataclass(frozen=True, slots=True)
class Transmittal:
    """A letter of transmittal, with the sheets that are new, modified and deleted."""

    facts: tuple[tuple[str, str], ...]
    paragraphs: tuple[str, ...]
    new: tuple[IssuedSheet, ...]
    modified: tuple[IssuedSheet, ...]
    deleted: tuple[IssuedSheet, ...]

    @property
    def lists(self) -> dict[str, tuple[IssuedSheet, ...]]:
        """The three lists of sheets, by heading."""
        return {
            "NEW FILES": self.new,
            "MODIFIED FILES": self.modified,
            "DELETED FILES": self.deleted,
        }

    @property
    def counts(self) -> str:
        """A sentence that counts the files in each list."""
        new, modified, deleted = map(len, self.lists.values())
        return f"Files: {new} new, {modified} modified, {deleted} deleted."

    def text(self) -> str:
        """Return the letter as plain text."""
        lines = [_TITLE, "", *(f"{name}: {printable(value)}" for name, value in self.facts)]
        for paragraph in self.paragraphs:
            lines += ["", printable(paragraph)]
        for heading, sheets in self.lists.items():
            listed = [f"  {sheet.file}  {printable(sheet.title)}" for sheet in sheets]
            lines += ["", heading, *(listed or ["  None"])]
        return "\n".join(lines) + "\n"

    def file_bytes(self, path: Path) -> bytes:
        """Return the letter as a PDF if the path ends in .pdf, and otherwise as text."""
        if path.suffix.lower() == ".pdf":
            return pdf_bytes(letter_pages(self), _TITLE.capitalize())
        return self.text().encode()


def transmittal_of(line: Line, issue: Issue, earlier: Sequence[Issue]) -> Transmittal:
    """Return the letter for an issue, whose sheets are compared with the last one's."""
    was = {sheet.file: sheet for sheet in earlier[-1].sheets} if earlier else {}
    now = {sheet.file: sheet for sheet in issue.sheets}
    facts = {
        "Railroad": line.railroad,
        "Subdivision": line.subdivision,
        "Job no.": issue.job_no,
        "Description": issue.description,
        "Drawing date": issue.date,
        "Stage": stage_text(issue.stage),
        "Phase": issue.phase,
        "Revision": ", ".join(part for part in (issue.revision, issue.note) if part),
        "Designer": issue.designer,
        "Checker": issue.checker,
    }
    return Transmittal(
        facts=tuple((name, value) for name, value in facts.items() if value),
        paragraphs=_paragraphs(issue, earlier),
        new=tuple(sheet for file, sheet in now.items() if file not in was),
        modified=tuple(
            s for file, s in now.items() if file in was and was[file].digest != s.digest
        ),
        deleted=tuple(sheet for file, sheet in was.items() if file not in now),
    )


def _paragraphs(issue: Issue, earlier: Sequence[Issue]) -> tuple[str, ...]:
    count = counted(len(issue.sheets), "sheet")
    paragraphs = [f"Enclosed is the signal drawing set{_dated(issue)}, {count} in all."]
    if earlier:
        last = earlier[-1]
        # Every preliminary set since the last checked one may still be in the field.
        checked = max((n for n, each in enumerate(earlier) if not each.preliminary), default=-1)
        out = earlier[checked + 1 :] or [last]
        which = "preliminary" if last.preliminary else "earlier"
        dates = " and ".join(each.date for each in out if each.date)
        paragraphs += [
            f"To construction forces: destroy the {which} set{'s' * (len(out) > 1)}"
            f"{' dated ' * bool(dates)}{dates}, and work only from this set{_dated(issue)}.",
            "A sheet that is not listed below keeps its drawing number, and has changed only in "
            "its title block.",
        ]
    if issue.checker:
        paragraphs.append(f"The final check is recorded under the initials {issue.checker}.")
    else:
        paragraphs.append(
            "This set is PRELIMINARY. A final check must be completed before any of this work "
            "is placed in operation."
        )
    return tuple(paragraphs)


def _dated(issue: Issue) -> str:
    return f" dated {issue.date}" if issue.date else ""


def letter_pages(letter: Transmittal) -> list[Page]:
    """Return the letter laid out on letter-size pages."""
    whole = _AREA.width
    columns = (
        TableColumn("FILE"),
        TableColumn("DRAWING NO."),
        TableColumn("SHEET", max_width=whole),
    )
    tables = [
        RuledTable("", (TableColumn(""), TableColumn("", max_width=whole)), letter.facts),
        RuledTable("", (), (), caption="\n\n".join(letter.paragraphs)),
        *(
            RuledTable(heading, columns, [(s.file, s.number, s.title) for s in sheets])
            if sheets
            else RuledTable(heading, (), (), caption="None.")
            for heading, sheets in letter.lists.items()
        ),
    ]
    sheets = enlarged_sheets(tables, "letter", _TITLE, _AREA, zoom=1.25)
    return [
        Page(
            key=sheet.key,
            kind=sheet.kind,
            number="",
            title=f"{_TITLE.capitalize()}, page {n}",
            paper="letter",
            items=[
                Text(layers.HEADING, _TITLE, (_AREA.left, 9.95), 0.18),
                Text(layers.TEXT, f"Page {n} of {len(sheets)}", (_AREA.right, 9.95), 0.09, "right"),
                rule(layers.BORDER, _AREA.left, 9.82, _AREA.right, 9.82),
                *sheet.items,
            ],
        )
        for n, sheet in enumerate(sheets, 1)
    ]
