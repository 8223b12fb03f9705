"""A firm's own border, and which of our fields fills each of its attributes."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from export.sets.choices import with_fields
from export.sheets.border.fields import FIELDS, attribute_tags
from export.sheets.border.reader import border_blocks, border_warnings, read_border
from model.design.sheet_set import Border, SheetSet
from widgets.forms.cell_model import ColumnHeading
from widgets.forms.small_widgets import plain_label, push_button
from widgets.long_work import run_reading
from widgets.review.common import choose_file
from widgets.review.fixed_rows import FixedRows, fixed_grid
from widgets.session import Session

_HEADINGS = (
    ColumnHeading("tag", "Attribute", editable=False),
    ColumnHeading("field", "Filled with"),
)


class BorderPage(QWidget):
    """The export dialog's page for the border."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._border: Border | None = None
        self._path: Path | None = None
        self.source = plain_label()
        self.blocks = QComboBox()
        self.blocks.setAccessibleName("Block")
        self.blocks.textActivated.connect(self._read_block)
        self.cells = FixedRows(_HEADINGS, {"field": ("", *FIELDS)})
        self._built_in = push_button("Use the &Built-in", lambda: self._show(None))
        top = QHBoxLayout()
        top.addWidget(self.source, 1)
        for widget in (self.blocks, push_button("&Choose DXF…", self._choose), self._built_in):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(fixed_grid(self.cells))
        self._show(session.committed.sheet_set.border)

    def applied_to(self, choices: SheetSet) -> SheetSet:
        """Return the choices with this page's settings."""
        fields = [(tag, field) for tag, field in self.cells.rows]
        return replace(choices, border=self._border and with_fields(self._border, fields))

    def read(self, path: Path, block: str | None = None) -> None:
        """Read a border from a DXF file, or from one of its blocks, and show it."""

        def work() -> tuple[Border, list[str]]:
            return read_border(path, block), border_blocks(path)

        if found := run_reading(self, "Reading the border", work):
            self._path = path
            self._show(*found)

    def _choose(self) -> None:
        if path := choose_file(self._session, self, "Choose Border", "DXF (*.dxf *.dxf.gz)"):
            self.read(path)

    def _read_block(self, name: str) -> None:
        if self._path:
            self.read(self._path, name)

    def _show(self, border: Border | None, blocks: list[str] | None = None) -> None:
        self._border = border
        self._built_in.setEnabled(border is not None)
        self.blocks.clear()
        self.blocks.addItems(blocks or [])
        self.blocks.setVisible(self.blocks.count() > 1)
        if border is None:
            self.source.setText("The built-in border. Your own comes from a DXF file.")
            self.cells.set_rows([])
        else:
            self.blocks.setCurrentText(border.block)
            warnings = "".join(f"\nWarning: {each}" for each in border_warnings(border))
            self.source.setText(f"{border.block}, from {border.source}{warnings}")
            self.cells.set_rows([(t, border.fields.get(t, "")) for t in attribute_tags(border)])
