"""Braking settings: each train's formula, or the railroad's own table."""

import math
from contextlib import suppress
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QRadioButton,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from model.edits.braking_table import CORNER, read_table, table_cells
from model.edits.names import unused_name
from model.errors import InputError
from model.standards.braking import BrakingCurve
from model.standards.standard import Standard
from widgets.dialogs.settings.pages import StandardPage
from widgets.dialogs.settings.standard_dialog import StandardDialog
from widgets.forms.cell_clipboard import pasted_cells
from widgets.forms.cell_model import ColumnHeading, Index, TextModel
from widgets.forms.notice import NoticeLine
from widgets.forms.record_fields import fields_of
from widgets.forms.record_form import RecordForm
from widgets.forms.small_widgets import plain_label, push_button
from widgets.forms.spreadsheet import Spreadsheet
from widgets.messages import literal
from widgets.session import Session

_CREDIT = ("source", "illustrative", "unconfirmed")
_WITH_TABLE = (
    "train",
    "max_mph",
    "timetable",
    "reaction_s",
    "margin_pct",
    "margin_on",
    "approach_ft",
)
_LEVEL = "table_is_level"
_UNUSED_BY_METHOD = {
    "rate": ("rising_divisor", "falling_divisor"),
    "equivalent-distance": ("rate_per_grade_mphps",),
}
_TABLE_HELP = (
    "Stopping distances in feet: grades (%) across the top, falling ones negative, and speeds "
    "(mph) down the side. They are interpolated, never extrapolated, and get no further margin."
)
_LEAST_COLUMNS = 12
_SPARE_COLUMNS = 3
_SHOWN_SPEEDS = 8


class _AxesModel(TextModel):
    """A table whose first row and first column are bold, as its axes."""

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.FontRole and 0 in (index.row(), index.column()):
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)


class BrakingPage(StandardPage):
    def __init__(self, *, edits_trains: bool = False) -> None:
        super().__init__("Braking")
        self._curves: list[BrakingCurve] = []
        self._shown = 0
        self.trains = QTabBar(expanding=False, drawBase=False)
        self.by_formula = QRadioButton("Formula")
        self.by_table = QRadioButton("The railroad's table")
        methods = QButtonGroup(self)
        methods.addButton(self.by_formula)
        methods.addButton(self.by_table)
        skipped = _CREDIT if edits_trains else (*_CREDIT, "train")
        keys = [key for key in fields_of(BrakingCurve) if key not in skipped]
        self.figures = RecordForm(BrakingCurve, self.title, keys)
        self.figures.setFixedWidth(self.fontMetrics().averageCharWidth() * 50)
        self.credit = RecordForm(BrakingCurve, self.title, _CREDIT)
        self.table = _AxesModel([])
        self.grid = Spreadsheet(self.table)
        self.grid.horizontalHeader().hide()
        self.grid.verticalHeader().hide()
        self.caption = plain_label()
        self.notice = NoticeLine()

        top = QHBoxLayout()
        top.addWidget(self.trains)
        if edits_trains:
            top.addWidget(push_button("Add Train", self._add_train))
            top.addWidget(push_button("Delete Train", self._delete_train))
        top.addStretch()
        top.addWidget(self.by_formula)
        top.addWidget(self.by_table)
        top.addWidget(push_button("Paste Table", self.paste_table))
        right = QVBoxLayout()
        right.addWidget(self.caption)
        right.addWidget(self.grid, 1)
        right.addWidget(self.notice)
        middle = QHBoxLayout()
        middle.addWidget(self.figures)
        middle.addSpacing(12)
        middle.addLayout(right, 1)
        self.column.addLayout(top)
        self.column.addLayout(middle, 1)
        self.column.addWidget(self.credit)

        self.trains.currentChanged.connect(self._switch_to)
        methods.buttonClicked.connect(self._method_chosen)
        self.figures.changed.connect(self._show_method)
        self.table.refused.connect(self.notice.say)
        self.table.edited.connect(self.notice.say)

    def show_standard(self, standard: Standard) -> None:
        self._curves = list(standard.braking)
        self._show_curve(0)

    def read(self, standard: Standard) -> Standard:
        curves = list(self._curves)
        curves[self._shown] = self._curve()
        return replace(standard, braking=tuple(curves))

    def paste_table(self) -> None:
        try:
            table = read_table(pasted_cells())
        except InputError as error:
            self.notice.say(error.problems)
            return
        self.by_table.setChecked(True)
        if len(table.grades_pct) > 1:
            self.figures.set_value(_LEVEL, False)
        self._show_cells(table_cells(table), editable=True)
        self._show_method()
        self._ask_for_source(illustrative=False)

    def _curve(self) -> BrakingCurve:
        """Return the shown train's braking as it was edited, or raise InputError."""
        values = self.figures.values() | self.credit.values()
        curve = replace(self._curves[self._shown], **values)
        try:
            table = read_table(self.table.rows) if self.by_table.isChecked() else None
        except InputError as error:
            raise InputError(*(f"braking ({curve.train}): {p}" for p in error.problems)) from error
        curve = replace(curve, table=table)
        if table is not None and not curve.source:
            raise InputError(f"braking ({curve.train}): source: say where the table comes from.")
        return curve

    def _show_curve(self, index: int) -> None:
        self._shown = index
        curve = self._curves[index]
        self.trains.blockSignals(True)
        while self.trains.count():
            self.trains.removeTab(0)
        for each in self._curves:
            self.trains.addTab(literal(each.train))
        self.trains.setCurrentIndex(index)
        self.trains.blockSignals(False)
        self.figures.show_record(curve)
        self.credit.show_record(curve)
        (self.by_formula if curve.table is None else self.by_table).setChecked(True)
        self._method_chosen()

    def _switch_to(self, index: int) -> None:
        """Show another train, unless the figures of this one are invalid."""
        if index != self._shown and self._keep_curve():
            self._show_curve(index)
        self.trains.setCurrentIndex(self._shown)

    def _keep_curve(self) -> bool:
        """Store the shown train's figures, and return whether they were valid."""
        try:
            self._curves[self._shown] = self._curve()
        except InputError as error:
            self.notice.say(error.problems)
            return False
        return True

    def _add_train(self) -> None:
        if self._keep_curve():
            name = unused_name("train ", {curve.train for curve in self._curves})
            self._curves.append(replace(self._curves[self._shown], train=name, illustrative=True))
            self._show_curve(len(self._curves) - 1)

    def _delete_train(self) -> None:
        if len(self._curves) == 1:
            self.notice.say(["A standard needs one train at least."])
            return
        del self._curves[self._shown]
        self._show_curve(0)

    def _method_chosen(self) -> None:
        curve = self._curves[self._shown]
        self.notice.say()
        if self.by_table.isChecked():
            self._show_cells(table_cells(curve.table) if curve.table else [[CORNER]], editable=True)
        self._show_method()
        if self.by_table.isChecked() == (curve.table is not None):
            self.credit.show_record(curve)
        else:
            # Figures left in a formula behind a table are nobody's until someone vouches for them.
            self._ask_for_source(illustrative=self.by_formula.isChecked())

    def _ask_for_source(self, *, illustrative: bool) -> None:
        for key, value in zip(_CREDIT, ("", illustrative, ""), strict=True):
            self.credit.set_value(key, value)
        self.credit.editors["source"].setFocus()
        self.notice.say(["Under Source, say where these figures come from."], "info")

    def _show_method(self) -> None:
        """Show the fields that apply. Beside a formula stand the distances that it gives."""
        with_table = self.by_table.isChecked()
        editors = self.figures.editors
        if with_table and editors[_LEVEL].value() == "no":
            shown = set(_WITH_TABLE)
        else:
            unused = _UNUSED_BY_METHOD.get(editors["grade_method"].value(), ())
            shown = editors.keys() - {*unused, _LEVEL}
        for key, editor in editors.items():
            self.figures.rows.setRowVisible(editor, key in shown or (with_table and key == _LEVEL))
        self.caption.setText(
            _TABLE_HELP if with_table else "The formula's stopping distances, in feet"
        )
        if not with_table:
            cells = []
            with suppress(InputError):  # it is reported on OK
                curve = replace(self._curves[self._shown], **self.figures.values(), table=None)
                cells = _worked_values(curve)
            self._show_cells(cells, editable=False)

    def _show_cells(self, cells: list[list[str]], *, editable: bool) -> None:
        width = max(map(len, cells), default=1)
        width = max(width + _SPARE_COLUMNS, _LEAST_COLUMNS) if editable else width
        self.table.set_rows(cells, [ColumnHeading("", "", numeric=True, editable=editable)] * width)
        self.grid.setRowHidden(len(cells), not editable)
        self.grid.fit_columns()


def _worked_values(curve: BrakingCurve) -> list[list[str]]:
    """Return the formula's stopping distances as rows of text, by speed and grade."""
    if min(curve.rising_divisor, curve.falling_divisor, curve.max_mph) <= 0:
        return []
    grades = (-2, -1, -0.5, 0, 0.5, 1)
    step = 10 * math.ceil(curve.max_mph / 10 / _SHOWN_SPEEDS)
    speeds = [*range(step, math.ceil(curve.max_mph), step), curve.max_mph]
    rows = [[CORNER, *(f"{grade:g}" for grade in grades)]]
    for mph in speeds:
        stops = (curve.required_ft(mph, 0, grade) for grade in grades)
        rows.append([f"{mph:g}", *("no stop" if math.isinf(ft) else f"{ft:,.0f}" for ft in stops)])
    return rows


class BrakingDialog(StandardDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        self.page = BrakingPage()
        super().__init__(session, parent, "Braking", [self.page])
        self.resize(940, 640)
