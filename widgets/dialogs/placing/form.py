"""The form that asks for a stretch, a headway and services to place signals for."""

from PySide6.QtCore import Qt
from PySide6.QtCore import Signal as QtSignal
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from model.design import Design
from model.errors import InputError
from model.importers.cells.positions import parse_position, position_cell
from model.placing.request import LEAST_STEP_FT, USUAL_STEP_FT, Request
from model.units import Position, line_of
from widgets.forms.small_widgets import set_blank_text

_USUAL_HEADWAY_MIN = 5.0
_ID = Qt.ItemDataRole.UserRole


class RequestForm(QWidget):
    """The fields of a placement request, preset to the shortest benchmark and its services."""

    edited = QtSignal()

    def __init__(self, design: Design, span: tuple[Position, Position]) -> None:
        super().__init__()
        self._design = design
        self.start, self.end = (QLineEdit(self._mp_text(position)) for position in span)
        self.start_line, self.end_line = QComboBox(), QComboBox()
        for box in (self.start_line, self.end_line):
            for number in design.lines_by_number:
                box.addItem(design.line_title(number), number)
            box.setCurrentIndex(box.findData(line_of(span[0])))
        self.start_line.currentIndexChanged.connect(self.end_line.setCurrentIndex)
        here = [s for s in design.services if s.line == line_of(span[0])] or design.services
        shortest = min((s.benchmark_min for s in here if s.benchmark_min), default=None)
        self.headway = QDoubleSpinBox(minimum=0.1, maximum=1440, singleStep=0.1, suffix=" min")
        self.headway.setValue(shortest or _USUAL_HEADWAY_MIN)
        self.services = QListWidget()
        for service in design.services:
            item = QListWidgetItem(service.name, self.services)
            item.setData(_ID, service.id)
            wanted = service in here and shortest in (None, service.benchmark_min)
            item.setCheckState(Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)
        self.fewest = QComboBox()
        self.fewest.addItem("Changes", "changes")
        self.fewest.addItem("Signals", "signals")
        self.step = QSpinBox(minimum=LEAST_STEP_FT, maximum=5000, singleStep=100, suffix=" ft")
        self.step.setValue(USUAL_STEP_FT)
        self.step.setToolTip(
            "The distance between the places that are tried. A finer step takes much longer."
        )
        self.shortest = QSpinBox(maximum=100_000, singleStep=250, suffix=" ft")
        set_blank_text(self.shortest, "The standard's")
        self.shortest.setToolTip("The shortest block allowed beside a new or moved signal.")
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow("From &line:", self.start_line)
        layout.addRow("&From MP:", self.start)
        layout.addRow("To l&ine:", self.end_line)
        layout.addRow("&To MP:", self.end)
        for box in (self.start_line, self.end_line):
            layout.setRowVisible(box, bool(design.lines))
        layout.addRow("Practical &headway:", self.headway)
        layout.addRow("Se&rvices:", self.services)
        layout.addRow("With the fe&west:", self.fewest)
        layout.addRow("Try &every:", self.step)
        layout.addRow("Shortest &block:", self.shortest)
        for changed in (
            self.start_line.currentIndexChanged,
            self.end_line.currentIndexChanged,
            self.start.textChanged,
            self.end.textChanged,
            self.headway.valueChanged,
            self.services.itemChanged,
            self.fewest.currentIndexChanged,
            self.step.valueChanged,
            self.shortest.valueChanged,
        ):
            changed.connect(self.edited)

    def request(self) -> Request:
        """Return what the form asks for. Raises InputError."""
        ends = ("From", self.start, self.start_line), ("To", self.end, self.end_line)
        start, end = sorted(self._position(*each) for each in ends)
        items = (self.services.item(row) for row in range(self.services.count()))
        request = Request(
            start=start,
            end=end,
            headway_min=self.headway.value(),
            services=tuple(i.data(_ID) for i in items if i.checkState() == Qt.CheckState.Checked),
            fewest=self.fewest.currentData(),
            step_ft=self.step.value(),
            shortest_block_ft=self.shortest.value() or None,
        )
        request.check()
        return request

    def _mp_text(self, position: Position) -> str:
        return str(position_cell(position, self._design.stationing.on(line_of(position))))

    def _position(self, which: str, box: QLineEdit, line: QComboBox) -> Position:
        try:
            return parse_position(box.text(), self._design.stationing.on(line.currentData()))
        except InputError as error:
            raise InputError(f"{which} MP: {error}") from None
