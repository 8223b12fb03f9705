"""Edits the selected object, or many of one kind at once."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QScrollArea, QVBoxLayout, QWidget

from model.design import Id, Item, Shape
from model.edits import describe
from model.edits.queries import items_by_id
from model.edits.row_edits import RowEdit
from model.errors import InputError
from widgets.drafting.shape_form import ShapeForm, with_entry
from widgets.forms.notice import NoticeLine
from widgets.forms.small_widgets import plain_label
from widgets.forms.table_edits import OBJECT_TABLES, apply_rows
from widgets.panels.inspector.facts import facts_of
from widgets.panels.inspector.object_form import ObjectForm
from widgets.session import Session
from widgets.throttle import DragDelay

_HINT = (
    "Select something on the plan or in a table to edit it here. Select several to edit them all."
)
_FOLLOWS_DRAGS_UP_TO = 20  # objects
_MOST_FACTS = 5


class InspectorPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._forms: dict[type, ObjectForm | ShapeForm] = {}
        self._groups: dict[type, list[Id]] = {}
        self._shown_for = session.committed
        self._refused = ""  # the column whose entry stays on show, to be corrected
        self.form: ObjectForm | ShapeForm | None = None
        self.heading = plain_label()
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.kinds = QComboBox()
        self.kinds.setToolTip("Which of the selected objects to edit")
        self.notice = NoticeLine()
        self._hint = plain_label(_HINT)
        self._rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        self._facts = QFormLayout()
        self._fact_rows = [(plain_label(), plain_label()) for _ in range(_MOST_FACTS)]
        for name, value in self._fact_rows:
            name.setWordWrap(False)
            self._facts.addRow(name, value)

        content = QWidget()
        self._column = QVBoxLayout(content)
        self._column.setContentsMargins(8, 0, 8, 8)
        self._column.addWidget(self._hint)
        self._column.addWidget(self._rule)
        self._column.addLayout(self._facts)
        self._column.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(content)
        top = QVBoxLayout()
        top.setContentsMargins(8, 6, 8, 0)
        for widget in (self.heading, self.kinds, self.notice):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(scroller, 1)
        self.setMinimumWidth(270)

        follower = DragDelay(self, session, self._catch_up)
        self.kinds.activated.connect(self._show_kind)
        session.selection_changed.connect(self._show_selection)
        session.history_changed.connect(self._reset_form)
        session.design_changed.connect(follower.request)
        session.analysis_changed.connect(follower.request)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_selection()

    def _show_selection(self) -> None:
        if not self.isVisible():
            return
        if self.form is not None:
            # What is being typed is for the objects on show, if their design is still the one open.
            self.form.finish_typing(enter=self._shown_for is self._session.committed)
        design = self._session.design
        groups: dict[type, list[Id]] = {kind: [] for kind in OBJECT_TABLES}
        groups[Shape] = []
        for item in items_by_id(design, self._session.selection):
            groups.get(type(item), []).append(item.id)
        self._groups = {kind: ids for kind, ids in groups.items() if ids}
        kinds = list(self._groups)
        self.kinds.clear()
        self.kinds.addItems([_capitalized(describe(design, ids)) for ids in self._groups.values()])
        if self.form is not None and self.form.kind in kinds:
            self.kinds.setCurrentIndex(kinds.index(self.form.kind))
        elif kinds:
            self.kinds.setCurrentIndex(kinds.index(max(kinds, key=lambda k: len(self._groups[k]))))
        self.kinds.setVisible(len(kinds) > 1)
        self._show_kind()

    def _show_kind(self) -> None:
        kind = list(self._groups)[self.kinds.currentIndex()] if self._groups else None
        if kind is not None and kind not in self._forms:
            form = self._forms[kind] = (
                ShapeForm() if kind is Shape else ObjectForm(OBJECT_TABLES[kind])
            )
            form.entered.connect(self._enter)
            self._column.insertWidget(0, form)
        self.form = None if kind is None else self._forms[kind]
        for form in self._forms.values():
            form.setVisible(form is self.form)
        self._hint.setVisible(self.form is None)
        self._reset_form()

    def _reset_form(self) -> None:
        """Clear any refused entry, and show the selection's values again."""
        self._refused = ""
        self.notice.say()
        self._show_values()

    def _catch_up(self) -> None:
        """Show the selection's latest values, but leave a field that is being typed in."""
        if self.form is not None and len(self._session.selection) <= _FOLLOWS_DRAGS_UP_TO:
            self._show_values(keep=self.form.pending() or self._refused)

    def _items(self) -> list[Item]:
        ids = self._groups.get(self.form.kind, []) if self.form else []
        return items_by_id(self._session.design, ids)

    def _show_values(self, keep: str = "") -> None:
        if not self.isVisible():
            return
        self._shown_for = self._session.committed
        design, analysis, items = self._session.design, self._session.analysis, self._items()
        selected = describe(design, self._session.selection) if items else "nothing selected"
        self.heading.setText(_capitalized(selected))
        if self.form is not None and items:
            self.form.show_items(design, items, analysis, keep)
        facts = facts_of(design, items[0], analysis) if len(items) == 1 else []
        self._rule.setVisible(bool(facts))
        for row, labels in enumerate(self._fact_rows):
            self._facts.setRowVisible(row, row < len(facts))
            for label, text in zip(
                labels, facts[row] if row < len(facts) else ("", ""), strict=True
            ):
                label.setText(text)

    def _enter(self, column: str, text: str) -> None:
        """Apply a field's text to the selected objects, or say why it is refused."""
        ids = [item.id for item in self._items()]
        if self.form is None or not ids:
            return
        name = f"Change {describe(self._session.committed, ids)}"
        rows = [RowEdit(item_id, {column: text}) for item_id in ids]
        try:
            if isinstance(self.form, ShapeForm):
                self._session.apply(name, with_entry(self._session.committed, ids, column, text))
            else:
                apply_rows(self._session, name, self.form.spec, rows)
        except InputError as error:
            self._refused = column if self.form.editors[column].hasFocus() else ""
            self._show_values(keep=self._refused)
            self.notice.say(error.problems)
        else:
            self._reset_form()


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
