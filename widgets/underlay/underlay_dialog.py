"""Lays a DXF drawing under the canvas, by two points whose mileposts are known."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from model.design import Stationing
from model.design.underlay import Tie, Underlay
from model.errors import InputError
from model.importers.cells.number_text import FEET, parse_number
from model.importers.cells.positions import parse_position, position_cell
from model.importers.underlay.dxf import Drawing
from model.importers.underlay.placing import NOT_PLACED
from model.storage.bounds import bounds_of
from model.units import line_of
from widgets.forms.form_dialog import keep_on_screen
from widgets.forms.small_widgets import buddy_label
from widgets.long_work import run_reading
from widgets.session import Session
from widgets.underlay.files import locate, open_drawing
from widgets.underlay.picker import PointPicker

_HOW = (
    "Click two points on one track, far apart, and give their mileposts. "
    "The wheel zooms, and a drag pans."
)


class TieFields:
    """The X, Y and milepost fields of one known point."""

    def __init__(self, number: int, grid: QGridLayout) -> None:
        self.name = f"Point {number}"
        self.chosen = QRadioButton(f"Point &{number}")
        self.chosen.setChecked(number == 1)
        self.x, self.y, self.mp = self.edits = QLineEdit(), QLineEdit(), QLineEdit()
        self.mp.setPlaceholderText("22.95 or 1211+76")
        grid.addWidget(self.chosen, number, 0)
        for column, (title, edit) in enumerate(
            zip(("X", "Y", "Milepost"), self.edits, strict=True)
        ):
            edit.setAccessibleName(f"{self.name} {title}")
            grid.addWidget(QLabel(title), number, 2 * column + 1, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(edit, number, 2 * column + 2)

    def set_point(self, x: float, y: float) -> None:
        self.x.setText(f"{x:.12g}")
        self.y.setText(f"{y:.12g}")

    def point(self) -> QPointF | None:
        """The X and Y as typed, or None unless both are numbers."""
        try:
            return QPointF(parse_number(self.x.text()), parse_number(self.y.text()))
        except InputError:
            return None


class UnderlayDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Underlay")
        self.resize(960, 640)
        keep_on_screen(self)
        self._session = session
        self._drawing: Drawing | None = None
        self.file = QLineEdit(readOnly=True, placeholderText="No drawing is chosen")
        self.layouts = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.picker = PointPicker()
        self.offset, self.exaggeration = QLineEdit("0"), QLineEdit("1")
        self.status = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        grid = QGridLayout()
        self.ties = TieFields(1, grid), TieFields(2, grid)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.place_button = buttons.button(kinds.Ok)
        self.place_button.setText("Place")
        self._arrange(grid, buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.layouts.currentTextChanged.connect(self._show_layout)
        self.picker.picked.connect(self._take_point)
        for edit in (*self.ties[0].edits, *self.ties[1].edits, self.offset, self.exaggeration):
            edit.textChanged.connect(self._refresh)
        if session.design.underlay is not None:
            self._fill(session.design.underlay)
        self._refresh()

    def choose_file(self) -> None:
        start = self.file.text() or str(self._session.path.parent if self._session.path else "")
        name, _ = QFileDialog.getOpenFileName(self, "Underlay", start, "DXF (*.dxf *.dxf.gz)")
        if name:
            self.open_file(Path(name))

    def open_file(self, path: Path) -> None:
        drawing = run_reading(self, "Reading the drawing", lambda: open_drawing(path))
        if drawing is not None:
            self._drawing = drawing
            self.file.setText(str(path.resolve()))
            self.layouts.clear()
            self.layouts.addItems(list(drawing.layouts))
            self._refresh()

    def accept(self) -> None:
        if self.place_button.isEnabled():
            underlay = self._underlay()
            self._session.apply("Place underlay", replace(self._session.design, underlay=underlay))
            self._session.zoom_to(*sorted((underlay.first.position, underlay.second.position)))
            super().accept()

    def _arrange(self, grid: QGridLayout, buttons: QDialogButtonBox) -> None:
        choose = QPushButton("&Choose…", autoDefault=False)
        choose.clicked.connect(self.choose_file)
        fit = QPushButton("&Fit", autoDefault=False)
        fit.clicked.connect(self.picker.fit)
        top = QHBoxLayout()
        for widget in (self.file, choose, buddy_label("&Layout", self.layouts), self.layouts, fit):
            top.addWidget(widget)
        self.exaggeration.setToolTip(
            "For a plan drawn at 1 in = 400 ft along the track and 1 in = 40 ft across, enter 10."
        )
        extras = (
            ("&Offset of that track (ft)", self.offset),
            ("&Exaggeration across", self.exaggeration),
        )
        for row, (title, edit) in enumerate(extras, 1):
            grid.addWidget(buddy_label(title, edit), row, 7, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(edit, row, 8)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(QLabel(_HOW, wordWrap=True))
        layout.addWidget(self.picker, 1)
        layout.addLayout(grid)
        layout.addWidget(self.status)
        layout.addWidget(buttons)

    def _fill(self, underlay: Underlay) -> None:
        for fields, tie in zip(self.ties, (underlay.first, underlay.second), strict=True):
            fields.set_point(tie.x, tie.y)
            fields.mp.setText(str(position_cell(tie.position, self._session.design.stationing)))
        self.offset.setText(f"{underlay.offset_ft:.12g}")
        self.exaggeration.setText(f"{underlay.exaggeration:.12g}")
        self.open_file(locate(underlay.path, self._session.path))
        self.layouts.setCurrentText(underlay.layout)

    def _show_layout(self, name: str) -> None:
        if self._drawing is not None and name in self._drawing.layouts:
            self.picker.show_linework(self._drawing.layouts[name])

    def _take_point(self, x: float, y: float) -> None:
        fields, other = self.ties if self.ties[0].chosen.isChecked() else self.ties[::-1]
        fields.set_point(x, y)
        fields.mp.setFocus()
        if other.point() is None:
            other.chosen.setChecked(True)

    def _underlay(self) -> Underlay:
        """Return the underlay that the fields describe, or raise InputError."""
        if self._drawing is None:
            raise InputError("Choose a DXF drawing.")
        first, second = map(self._tie, self.ties)
        underlay = Underlay(
            path=self.file.text(),
            layout=self.layouts.currentText(),
            first=first,
            second=second,
            offset_ft=parse_number(self.offset.text(), unit=FEET, bounds=bounds_of("offset_ft")),
            exaggeration=parse_number(self.exaggeration.text(), bounds=bounds_of("exaggeration")),
        )
        if not underlay.is_placed:
            raise InputError(NOT_PLACED)
        return underlay

    @property
    def _stationing(self) -> Stationing:
        """The mileposts of the underlay's line, or with no underlay of the line in view."""
        design = self._session.design
        line = line_of(design.underlay.first.position) if design.underlay else self._session.line
        return design.stationing.on(line)

    def _tie(self, fields: TieFields) -> Tie:
        """Return the known point that these fields describe, or raise InputError."""
        point = fields.point()
        if point is None:
            raise InputError(f"Click {fields.name.lower()} in the drawing, or type its X and Y.")
        if not fields.mp.text().strip():
            raise InputError(f"Give the milepost of {fields.name.lower()}.")
        position = parse_position(fields.mp.text(), self._stationing)
        return Tie(x=point.x(), y=point.y(), position=position)

    def _refresh(self) -> None:
        points = {str(number): fields.point() for number, fields in enumerate(self.ties, 1)}
        self.picker.show_marks({name: at for name, at in points.items() if at is not None})
        try:
            status = f"One unit of the drawing is {self._underlay().feet_per_unit:,.6g} ft."
            self.place_button.setEnabled(True)
        except InputError as error:
            status = str(error)
            self.place_button.setEnabled(False)
        if self._drawing is not None and self._drawing.left_out:
            kinds = (f"{kind} ({count})" for kind, count in self._drawing.left_out.items())
            status += f" Not shown: {', '.join(kinds):.200}."
        self.status.setText(status)
