"""The current tool's name and settings, and the position readout."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QWidget,
)

from model.design import station_text
from model.units import Direction
from widgets.canvas.canvas import Canvas
from widgets.drafting.look_bar import LookBar
from widgets.tools.options import CROSSING_WARNINGS, DIAMOND_ANGLES, FROG_NUMBERS, PATH_WARNINGS
from widgets.tools.shape_tools import ShapeTool

Choices = Sequence[tuple[str, object]]


class Readout(QWidget):
    """A row of figures that changes without laying the window out again, as a QLabel would."""

    _figures: Sequence[str] = ()

    def show_figures(self, figures: Sequence[str]) -> None:
        self._figures = figures
        self.update()

    @property
    def text(self) -> str:
        """The first figures, as many as fit whole. One cut short would read as another number."""
        rows = ("     ".join(self._figures[:count]) for count in range(len(self._figures), 0, -1))
        width_of = self.fontMetrics().horizontalAdvance
        return next((row for row in rows if width_of(row) <= self.width()), "")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect(), right, self.text)


class OptionsBar(QWidget):
    """The bar above the plan, with the current tool's settings."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._title = QLabel(textFormat=Qt.TextFormat.PlainText)
        bold = self._title.font()
        bold.setBold(True)
        self._title.setFont(bold)
        self.readout = Readout()
        self.fields: dict[str, QComboBox | QDoubleSpinBox] = {}
        self._captions: dict[str, QLabel] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(8, 2, 8, 2)
        self._row.addWidget(self._title)
        self._add_choice("track_kind", "Kind")
        self._add_choice("size", "Frog")
        self._add_choice("operation", "Switch")
        self._add_choice("frogs", "Frogs")
        self._add_choice("angle_deg", "Angle")
        self._add_feet("centers_ft", "Track centers", 5, 200, 1)
        self._add_choice("direction", "For trains running")
        self._add_choice("house_kind", "Kind")
        self._add_choice("crossing_warning", "Warning")
        self._add_choice("path_warning", "Warning")
        self._add_choice("structure_kind", "Kind")
        self._add_feet("spacing_ft", "Blocks of at least", 100, 100_000, 0)
        self._add_choice("fill_direction", "For trains running")
        self.look = LookBar(canvas.options.look)
        self.look.finished.connect(canvas.setFocus)
        self._row.addWidget(self.look)
        self._row.addWidget(self.readout, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fields["size"].sizeHint().height() + 6)
        canvas.options.changed.connect(self.show_tool)
        canvas.session.history_changed.connect(self.show_tool)
        canvas.line_changed.connect(self.show_tool)
        canvas.pointed.connect(self._read_out)

    def add_controls(self, controls: QWidget) -> None:
        """Take in a tool's own buttons. The tool shows and hides them."""
        self._row.insertWidget(1, controls)

    def show_tool(self) -> None:
        """Show the current tool's name, and only the settings that it uses."""
        tool, options = self._canvas.tool, self._canvas.options
        self._title.setText(tool.name)
        self.look.setVisible(isinstance(tool, ShapeTool))
        if isinstance(tool, ShapeTool):
            self.look.show_form(tool.form, self._canvas.session.committed)
        for name, field in self.fields.items():
            field.blockSignals(True)
            if isinstance(field, QDoubleSpinBox):
                field.setValue(getattr(options, name))
            elif name in tool.settings:
                words, values = zip(*self._choices(name), strict=True)
                field.clear()
                field.addItems(words)
                field.setCurrentIndex(values.index(getattr(options, name)))
            field.blockSignals(False)
            for widget in (self._captions[name], field):
                widget.setVisible(name in tool.settings)

    def _choices(self, name: str) -> Choices:
        design = self._canvas.session.design
        compass = design.line_at(self._canvas.viewport.start).compass
        ways: Choices = [
            (f"{compass(Direction.INCREASING)} \N{RIGHTWARDS ARROW}", Direction.INCREASING),
            (f"{compass(Direction.DECREASING)} \N{LEFTWARDS ARROW}", Direction.DECREASING),
        ]
        speed = design.standard_at(self._canvas.viewport.start).turnout_speed
        every: dict[str, Choices] = {
            "track_kind": [("Main", "main"), ("Siding", "siding"), ("Spur", "spur")],
            "size": [(f"No. {size} ({speed(size)})", size) for size in FROG_NUMBERS],
            "frogs": [("Rigid", "rigid"), ("Movable", "movable")],
            "angle_deg": [(f"{angle}°", angle) for angle in DIAMOND_ANGLES],
            "operation": [
                ("To suit", None),
                ("Power", "power"),
                ("Hand", "hand"),
                ("Electric lock", "locked"),
            ],
            "direction": ways,
            "house_kind": [("House", "house"), ("Case", "case")],
            "crossing_warning": [(choice, choice) for choice in CROSSING_WARNINGS],
            "path_warning": [(choice, choice) for choice in PATH_WARNINGS],
            "structure_kind": [
                (kind.capitalize(), kind) for kind in ("overpass", "bridge", "tunnel")
            ],
            "fill_direction": [("both ways", None), *ways],
        }
        return every[name]

    def _add_choice(self, name: str, caption: str) -> None:
        box = QComboBox()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the plan
        box.currentIndexChanged.connect(
            lambda index: self._canvas.options.set(name, self._choices(name)[index][1])
        )
        self._add(name, caption, box)

    def _add_feet(self, name: str, caption: str, least: float, most: float, decimals: int) -> None:
        box = QDoubleSpinBox(suffix=" ft", decimals=decimals, minimum=least, maximum=most)
        box.setSingleStep(max(least // 10 * 10, 0.5))
        box.setKeyboardTracking(False)
        box.valueChanged.connect(lambda feet: self._canvas.options.set(name, feet))
        box.editingFinished.connect(lambda: box.hasFocus() and self._canvas.setFocus())
        self._add(name, caption, box)

    def _add(self, name: str, caption: str, field: QComboBox | QDoubleSpinBox) -> None:
        field.setAccessibleName(caption)
        self._captions[name], self.fields[name] = QLabel(caption, indent=10), field
        self._row.addWidget(self._captions[name])
        self._row.addWidget(field)

    def _read_out(self) -> None:
        figures = []
        if place := self._canvas.place:
            position, offset_ft = place
            mp = self._canvas.session.design.stationing.mp_text(position, 3)
            side = "" if round(offset_ft, 1) == 0 else " right" if offset_ft > 0 else " left"
            figures = [mp, station_text(position), f"{abs(offset_ft):.1f} ft{side}"]
        self.readout.show_figures(figures)
