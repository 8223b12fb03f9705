"""The layer, weight, line type and size that the next shape will have."""

from collections.abc import Sequence
from functools import partial
from typing import Any, get_args

from msgspec.structs import replace
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QHBoxLayout, QLabel, QWidget

from export.drawing import layers
from export.drawing.primitives import Layer
from model.design import Design
from model.design.drafting import DRAFTING_LAYER, Drawn, Form, LineType
from model.storage.bounds import bounds_of

WEIGHTS_MM = (0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1.0, 1.4)
_LINES = ("layer", "weight_mm", "line_type")
_FIELDS: dict[Form, tuple[str, ...]] = {
    "leader": (*_LINES, "text_height_in"),
    "text": ("layer", "text_height_in", "rotation_deg", "align"),
    "cell": ("cell", "layer", "weight_mm", "cell_scale", "rotation_deg"),
}
_TIES = {"Milepost": False, "Object": True}
_SHEETS = {"This sheet": False, "Every sheet": True}


def fields_for(form: Form) -> tuple[str, ...]:
    """Return the names of the fields that bear on how a shape of that form looks."""
    return _FIELDS.get(form, _LINES)


def layer_names(design: Design) -> list[str]:
    """Return the layers that shapes are on, and then those of the sheets."""
    drawn = {shape.layer for shape in (*design.shapes, *design.sheet_shapes)}
    ours = (each.name for each in vars(layers).values() if isinstance(each, Layer))
    return list(dict.fromkeys([DRAFTING_LAYER, *sorted(drawn), *sorted(ours)]))


class ActiveLook(QObject):
    """The layer, weight, line type and size that the next shape will have."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._look = Drawn(id="", form="line")
        # The forms that are tied to the object clicked or, on paper, to every sheet.
        self.tied: set[Form] = set()

    def value(self, field: str) -> Any:
        return getattr(self._look, field)

    def set(self, field: str, value: object) -> None:
        self._look = replace(self._look, **{field: value})
        self.changed.emit()

    def of(self, form: Form, text: str = "") -> Drawn:
        """Return a shape of that form, with only the settings that bear on it."""
        settings = {field: self.value(field) for field in fields_for(form)}
        return Drawn(id="", form=form, text=text, **settings)


class LookBar(QWidget):
    """The fields that edit an ActiveLook."""

    finished = Signal()  # the keyboard can go back to the drawing

    def __init__(self, look: ActiveLook, *, on_sheet: bool = False) -> None:
        super().__init__()
        self._look = look
        self._form: Form = "line"
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self.fields: dict[str, QComboBox | QDoubleSpinBox] = {}
        self._captions: dict[str, QLabel] = {}
        self._add_choice("cell", "Cell", ())
        self._layer = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._layer.setMinimumContentsLength(16)
        self._layer.currentTextChanged.connect(partial(look.set, "layer"))
        self._layer.activated.connect(self.finished)
        if typed := self._layer.lineEdit():
            typed.returnPressed.connect(self.finished)
        self._add("layer", "Layer", self._layer)
        self._add_choice("weight_mm", "Weight", [(f"{mm:.2f} mm", mm) for mm in WEIGHTS_MM])
        self._add_choice("line_type", "Type", [(t.capitalize(), t) for t in get_args(LineType)])
        self._add_number("text_height_in", "Height", " in", 3, 0.01)
        self._add_number("cell_scale", "Scale", "", 2, 0.25)
        self._add_number("rotation_deg", "Angle", "°", 1, 15)
        self._add_choice("align", "Align", [(a.title(), a) for a in ("left", "center", "right")])
        self._add_choice("tie", "Tie to", list((_SHEETS if on_sheet else _TIES).items()))

    def show_form(self, form: Form, design: Design) -> None:
        """Show the settings for that form, with the design's layers and cells."""
        self._form, look = form, self._look
        cells = [cell.name for cell in design.cells]
        if form == "cell" and look.value("cell") not in cells:
            look.set("cell", cells[0] if cells else "")
        for name, field in self.fields.items():
            field.blockSignals(True)
            value = form in look.tied if name == "tie" else look.value(name)
            if isinstance(field, QDoubleSpinBox):
                field.setValue(value)
            elif name in ("cell", "layer"):
                field.clear()
                for each in cells if name == "cell" else layer_names(design):
                    field.addItem(each, each)
                field.setCurrentText(str(value))
                if typed := field.lineEdit():
                    typed.setCursorPosition(0)  # so that a narrow box shows how the name begins
            else:
                field.setCurrentIndex(field.findData(value))
            field.blockSignals(False)
            for widget in (self._captions[name], field):
                widget.setVisible(name in (*fields_for(form), "tie"))

    def _choose(self, name: str, value: object) -> None:
        if name != "tie":
            self._look.set(name, value)
        elif value:
            self._look.tied.add(self._form)
        else:
            self._look.tied.discard(self._form)

    def _add_choice(self, name: str, caption: str, choices: Sequence[tuple[str, object]]) -> None:
        box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the drawing
        for words, value in choices:
            box.addItem(words, value)
        box.currentIndexChanged.connect(lambda: self._choose(name, box.currentData()))
        self._add(name, caption, box)

    def _add_number(self, name: str, caption: str, unit: str, decimals: int, step: float) -> None:
        box = QDoubleSpinBox(suffix=unit, decimals=decimals, singleStep=step)
        box.setRange(*(0.01, 100) if name == "cell_scale" else bounds_of(name))
        box.setKeyboardTracking(False)
        box.valueChanged.connect(partial(self._look.set, name))
        box.editingFinished.connect(lambda: self.finished.emit() if box.hasFocus() else None)
        self._add(name, caption, box)

    def _add(self, name: str, caption: str, field: QComboBox | QDoubleSpinBox) -> None:
        field.setAccessibleName(caption)
        self._captions[name], self.fields[name] = QLabel(caption, indent=2), field
        self._row.addWidget(self._captions[name])
        self._row.addWidget(field)
