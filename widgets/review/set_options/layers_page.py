"""The client's name for each DXF layer."""

from collections.abc import Iterable

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from export.sets.choices import read_layer_map, with_layers
from model.design.sheet_set import SheetSet
from model.errors import InputError
from widgets.forms.cell_model import ColumnHeading
from widgets.forms.small_widgets import push_button
from widgets.messages import show_problem
from widgets.review.common import choose_file
from widgets.review.fixed_rows import FixedRows, fixed_grid
from widgets.session import Session

_HEADINGS = (
    ColumnHeading("ours", "Layer", editable=False),
    ColumnHeading("theirs", "The client's name"),
)


class LayersPage(QWidget):
    """The export dialog's page for the names of DXF layers."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, choices = session, session.committed.sheet_set
        self.cells = FixedRows(_HEADINGS)
        self.plain = QCheckBox("Write attributes as plain &text, for LibreCAD")
        self.plain.setChecked(choices.plain_attributes)
        top = QHBoxLayout()
        top.addWidget(self.plain, 1)
        top.addWidget(push_button("&Load Names…", self._load))
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(fixed_grid(self.cells))
        self._merge(choices.layer_names)

    def offer(self, names: Iterable[str]) -> None:
        """Add a row for each of these layers that has none."""
        self._merge(dict.fromkeys(names, "") | self._names())

    def applied_to(self, choices: SheetSet) -> SheetSet:
        """Return the choices with this page's settings."""
        names = with_layers({}, self._names().items())
        return replace(choices, layer_names=names, plain_attributes=self.plain.isChecked())

    def _names(self) -> dict[str, str]:
        return {row[0]: row[1] for row in self.cells.rows}

    def _merge(self, names: dict[str, str]) -> None:
        self.cells.set_rows(sorted((self._names() | names).items()))

    def _load(self) -> None:
        if path := choose_file(self._session, self, "Load Layer Names", "Tables (*.csv *.xlsx)"):
            try:
                self._merge(with_layers({}, read_layer_map(path)))
            except InputError as error:
                show_problem(self, "The layer names could not be read.", error)
