"""Each sheet's drawing number, and whether it goes in the set."""

from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from model.design import Design
from model.design.sheet_set import SheetSet
from model.design.titles import span_text
from widgets.forms.cell_model import ColumnHeading
from widgets.forms.small_widgets import push_button
from widgets.review.fixed_rows import FixedRows, fixed_grid

if TYPE_CHECKING:
    from export.sets.build import DrawingSet

_HEADINGS = (
    ColumnHeading("number", "Drawing no.", editable=False),
    ColumnHeading("own", "Your number"),
    ColumnHeading("include", "In the set"),
    ColumnHeading("sheet", "Sheet", editable=False),
)
OWN, INCLUDE = 1, 2


class NumbersPage(QWidget):
    """The export dialog's page for numbering and omitting sheets."""

    listing_wanted = Signal()

    def __init__(self, design: Design) -> None:
        super().__init__()
        self._design = design
        self._numbers, self._omitted = design.sheet_set.numbers, design.sheet_set.omitted
        self._keys: list[str] = []
        self.prefix = QLineEdit(design.sheet_set.number_prefix, placeholderText="Such as 2417-")
        self.cells = FixedRows(_HEADINGS, {"include": ("yes", "no")})
        label = QLabel("P&refix")
        label.setBuddy(self.prefix)
        top = QHBoxLayout()
        for widget in (
            label,
            self.prefix,
            push_button("&List the Sheets", self.listing_wanted.emit),
        ):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(fixed_grid(self.cells))

    def show_set(self, drawing_set: "DrawingSet", choices: SheetSet) -> None:
        """List the sheets of a set that was drawn whole, with its usual numbers."""
        self._numbers, self._omitted = choices.numbers, choices.omitted
        self._keys = [sheet.key for sheet in drawing_set.sheets]
        self.cells.set_rows(
            [
                (
                    drawing_set.numbers[sheet.key],
                    choices.numbers.get(sheet.key, ""),
                    "no" if sheet.key in choices.omitted else "yes",
                    f"{sheet.title.upper()}  {span_text(self._design, sheet.limits)}",
                )
                for sheet in drawing_set.sheets
            ]
        )

    def applied_to(self, choices: SheetSet) -> SheetSet:
        """Return the choices with this page's settings, keeping those for sheets not listed."""
        rows = dict(zip(self._keys, self.cells.rows, strict=True))
        numbers = self._numbers | {key: row[OWN] for key, row in rows.items()}
        omitted = [key for key in self._omitted if key not in rows]
        omitted += [key for key, row in rows.items() if row[INCLUDE].lower() in ("n", "no")]
        return replace(
            choices,
            number_prefix=self.prefix.text().strip(),
            numbers={key: number for key, number in numbers.items() if number},
            omitted=tuple(omitted),
        )
