"""The design's cells: reading them from a library, and drawing them for built-in symbols."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from export.drawing import layers
from export.drawing.geometry import block_bounds, grown
from export.drawing.primitives import Block, Circle, Insert, Layer, Primitive
from export.drawing.symbols.cell_symbols import library_of
from export.sheets.library.reader import read_cells
from model.design import Design, LibraryCell
from model.edits import cell_library
from model.errors import InputError
from widgets.forms.editors import TextEditor, add_field
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import plain_label, push_button
from widgets.long_work import run_reading
from widgets.painting import paint_sheet
from widgets.review.common import choose_file
from widgets.session import Session

_PICTURE = QSize(64, 36)
_BASE_POINT = Layer("BASE", 0.1, layers.ALERT)


class CellsDialog(FormDialog):
    """Reads cells from a library, and maps them to the built-in `symbols`, given by name."""

    def __init__(self, session: Session, parent: QWidget, symbols: Mapping[str, Block]) -> None:
        super().__init__(parent, "Cells")
        self._session, self._design = session, session.committed
        self._refused = False
        self.resize(1040, 640)
        self.blocks = QLineEdit(placeholderText="All blocks, or names such as SIG*")
        self.blocks.setAccessibleName("Blocks to read")
        self.cells, self.symbols = (
            Listing(["Cell", "Size", "From"]),
            Listing(["Built-in", "Drawn as"]),
        )
        self.numbers = {"cell_scale": TextEditor(), "rotation_deg": TextEditor()}
        self.choices: dict[str, QComboBox] = {}
        for name, block in symbols.items():
            row = QTreeWidgetItem(self.symbols, [name])
            row.setIcon(0, _picture(block))
            box = self.choices[name] = QComboBox(iconSize=_PICTURE * 0.75)
            box.setAccessibleName(f"Cell for {name}")
            box.activated.connect(partial(self._map, name))
            self.symbols.setItemWidget(row, 1, box)
        for listing in (self.cells, self.symbols):
            listing.setIconSize(_PICTURE)
        self.symbols.resizeColumnToContents(0)
        self._remove = push_button("Re&move", self._remove_cell)
        self._lay_out()
        self.cells.currentItemChanged.connect(self._show_current)
        self._show()

    def _lay_out(self) -> None:
        reading, numbers = QHBoxLayout(), QFormLayout()
        reading.addWidget(self.blocks, 1)
        reading.addWidget(push_button("&Read DXF Library…", self._choose))
        reading.addWidget(self._remove)
        for key, editor in self.numbers.items():
            add_field(numbers, "LibraryCell", key, editor)
            editor.committed.connect(partial(self._set_number, key))
        left, right, both = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        left.addLayout(reading)
        left.addWidget(self.cells)
        left.addLayout(numbers)
        right.addWidget(
            plain_label("A cell's red dot goes where the built-in symbol's red dot would.")
        )
        right.addWidget(self.symbols)
        both.addLayout(left, 4)
        both.addLayout(right, 5)
        self.body.addLayout(both)

    def read(self, path: Path) -> None:
        """Add the cells of a DXF library to the list."""
        names = self.blocks.text().replace(",", " ").split()
        if read := run_reading(self, "Reading the library", lambda: read_cells(path, names)):
            self._edit(lambda design: cell_library.add_cells(design, read.cells))
            self.notice.say(read.warnings, "warning")

    def commit(self) -> bool:
        if self.notice.text and self._refused:
            self._refused = False  # a second OK leaves out what was refused
            return False
        self._session.apply("Change the cells", self._design)
        return True

    def _choose(self) -> None:
        if path := choose_file(self._session, self, "Read Cells", "DXF (*.dxf *.dxf.gz)"):
            self.read(path)

    def _current(self) -> LibraryCell | None:
        row = self.cells.currentIndex().row()
        return self._design.cells[row] if 0 <= row < len(self._design.cells) else None

    def _map(self, symbol: str, row: int) -> None:
        name = self.choices[symbol].itemData(row)
        self._edit(lambda design: cell_library.map_symbols(design, [symbol], name))

    def _set_number(self, key: str) -> None:
        if cell := self._current():
            text = self.numbers[key].value()
            self._edit(lambda design: cell_library.set_number(design, cell.name, key, text))

    def _remove_cell(self) -> None:
        if cell := self._current():
            self._edit(lambda design: cell_library.remove_cell(design, cell.name))

    def _edit(self, edit: Callable[[Design], Design]) -> None:
        try:
            self._design = edit(self._design)
        except InputError as error:
            self.notice.say(error.problems)
            self._refused = True
        else:
            self.notice.say()
            self._show()

    def _show(self) -> None:
        self._refused, cells = False, self._design.cells
        found, row = library_of(cells), self.cells.currentIndex().row()
        pictures = {name: _picture(cell.block) for name, cell in found.cells.items()}
        self.cells.clear()
        for cell in cells:
            item = QTreeWidgetItem(self.cells, [cell.name, found.size_text(cell.name), cell.source])
            item.setIcon(0, pictures.get(cell.name, QIcon()))
        for column in (0, 1):
            self.cells.resizeColumnToContents(column)
        if current := self.cells.topLevelItem(min(max(row, 0), len(cells) - 1)):
            self.cells.setCurrentItem(current)
        drawn = {symbol: cell.name for cell in cells for symbol in cell.replaces}
        for symbol, box in self.choices.items():
            box.clear()
            box.addItem("Built-in", "")
            for name, picture in pictures.items():
                box.addItem(picture, name, name)
            box.setCurrentIndex(max(0, box.findData(drawn.get(symbol, ""))))
        self._show_current()

    def _show_current(self) -> None:
        cell = self._current()
        self._remove.setEnabled(cell is not None)
        for key, editor in self.numbers.items():
            editor.setEnabled(cell is not None)
            editor.show_value(f"{getattr(cell, key):g}" if cell else "")


def _picture(block: Block) -> QIcon:
    """Return the block on white paper, with a dot at its base point."""
    box, picture = block_bounds(block), QPixmap(_PICTURE * 2)
    box = box._replace(left=min(box.left, 0), right=max(box.right, 0))
    box = box._replace(bottom=min(box.bottom, 0), top=max(box.top, 0))
    size = max(box.width / 1.8, box.height, 0.15)
    dot = Circle(_BASE_POINT, (0, 0), size / 20, layers.ALERT)
    items: list[Primitive] = [Insert(layers.SIGNAL, block, (0, 0)), dot]
    picture.fill(Qt.GlobalColor.white)
    with QPainter(picture) as painter:
        paint_sheet(painter, items, QRectF(picture.rect()), grown(box, size / 6))
    return QIcon(picture)
