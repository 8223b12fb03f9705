"""One control point's locking table, with its time-locking interval to enter."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from model.analysis.analysis import Analysis
from model.design import ControlPoint, Design, FlankLock, Id, drop, put
from model.design.titles import title_of
from model.edits.overrides import flank_locks_of, lock_off_route, lockable_switches
from model.locking import Interlocking, LockedRoute, locking_of
from model.locking.table_text import EXPLANATIONS, HEADINGS, route_texts, running_text
from model.units import line_of
from widgets.forms.small_widgets import set_blank_text
from widgets.messages import literal, tooltip
from widgets.panels.chart.override_dialog import OverrideDialog
from widgets.session import Session

_CONFLICT_MARK = "  \N{MULTIPLICATION SIGN}"


class LockingPanel(QWidget):
    """Shows a locking table. Choosing a route lights it on the plan and marks its conflicts."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._analysis: Analysis | None = None
        self.places = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.places.setAccessibleName("Control point")
        self.time_locking = QDoubleSpinBox(decimals=0, maximum=3600, singleStep=10, suffix=" s")
        set_blank_text(self.time_locking, "Not entered")
        self.time_locking.setKeyboardTracking(False)
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.table = QTableWidget(0, len(HEADINGS))
        self.lock_button = QPushButton("Lock Off Route…")
        self.lock_button.setToolTip("Make the chosen route also lock a switch or a derail")
        self.unlock_button = QPushButton("Remove Lock")
        self.unlock_button.setToolTip("Take back a lock that was added to the chosen route")
        self.unlock_menu = QMenu(self)
        self.unlock_button.setMenu(self.unlock_menu)
        self._lay_out()

        self.places.currentIndexChanged.connect(self._show_interlocking)
        self.places.activated.connect(self._reveal)
        self.time_locking.valueChanged.connect(self._enter_time_locking)
        self.table.itemSelectionChanged.connect(self._choose_route)
        self.lock_button.clicked.connect(self._ask_for_lock)
        session.design_changed.connect(self._offer_locks)
        session.analysis_changed.connect(self._refresh)
        session.selection_changed.connect(self._follow_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._follow_selection()

    def _lay_out(self) -> None:
        self.table.setHorizontalHeaderLabels(HEADINGS)
        for column, heading in enumerate(HEADINGS):
            if heading in EXPLANATIONS and (item := self.table.horizontalHeaderItem(column)):
                item.setToolTip(tooltip(EXPLANATIONS[heading]))
        self.table.setAccessibleName("Locking table")
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.table.setWordWrap(False)
        label = QLabel("Time locking:")
        label.setBuddy(self.time_locking)
        top = QHBoxLayout()
        for widget in (self.places, label, self.time_locking):
            top.addWidget(widget)
        top.addStretch()
        top.addWidget(self.lock_button)
        top.addWidget(self.unlock_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(top)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.summary)

    @property
    def _interlockings(self) -> tuple[Interlocking, ...]:
        return self._analysis.derived(locking_of).interlockings if self._analysis else ()

    @property
    def _interlocking(self) -> Interlocking | None:
        index = self.places.currentIndex()
        return self._interlockings[index] if index >= 0 else None

    @property
    def _route(self) -> LockedRoute | None:
        interlocking, rows = self._interlocking, self.table.selectionModel().selectedRows()
        return interlocking.routes[rows[0].row()] if interlocking and rows else None

    def _refresh(self) -> None:
        analysis = self._session.analysis
        # The table waits for the end of a drag, which it would only slow.
        if not self.isVisible() or (analysis and analysis.design is not self._session.committed):
            return
        route = self._route
        chosen, self._analysis = self.places.currentData(), analysis
        self.places.blockSignals(True)
        self.places.clear()
        for interlocking in self._interlockings:
            self.places.addItem(interlocking.name, interlocking.id)
        self.places.setCurrentIndex(max(self.places.findData(chosen), 0))
        self.places.blockSignals(False)
        self._show_interlocking()
        self._choose_again(route)

    def _choose_again(self, before: LockedRoute | None) -> None:
        """Keep a route chosen through an edit, without lighting it anew."""
        routes = self._interlocking.routes if self._interlocking else ()
        for row, locked in enumerate(routes):
            if before and (locked.signal.id, locked.route.name) == (
                before.signal.id,
                before.route.name,
            ):
                with QSignalBlocker(self.table):
                    self.table.selectRow(row)
        self._mark_conflicts()

    def _follow_selection(self) -> None:
        if not self.isVisible():
            return
        for item_id in sorted(self._session.selection):
            owner: Id | None = getattr(
                self._session.design.by_id.get(item_id), "control_point", None
            )
            if (index := self.places.findData(owner or item_id)) >= 0:
                self.places.setCurrentIndex(index)
                return

    def _show_interlocking(self) -> None:
        interlocking, analysis = self._interlocking, self._analysis
        self.time_locking.blockSignals(True)
        self.time_locking.setValue((interlocking and interlocking.time_locking_s) or 0)
        self.time_locking.blockSignals(False)
        self.time_locking.setEnabled(bool(interlocking and interlocking.control_point))
        self.summary.setText(_summary(interlocking) if analysis else "Not analyzed yet.")
        self.table.blockSignals(True)
        self.table.setRowCount(0)
        if interlocking is not None and analysis is not None:
            self.table.setRowCount(len(interlocking.routes))
            for row, locked in enumerate(interlocking.routes):
                texts = route_texts(analysis.design, analysis.derived(locking_of), locked)
                for column, text in enumerate(texts):
                    self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.blockSignals(False)
        self.table.resizeColumnsToContents()
        room = self.fontMetrics().horizontalAdvance(_CONFLICT_MARK)
        self.table.setColumnWidth(0, self.table.columnWidth(0) + room)
        self._offer_locks()

    def _mark_conflicts(self) -> None:
        chosen, interlocking = self._route, self._interlocking
        for row, locked in enumerate(interlocking.routes if interlocking else ()):
            conflicts = chosen is not None and locked in chosen.conflicts
            if item := self.table.item(row, 0):
                item.setText(f"{row + 1}{_CONFLICT_MARK if conflicts else ''}")
                item.setToolTip("Conflicts with the chosen route" if conflicts else "")
        self._offer_locks()

    def _choose_route(self) -> None:
        self._mark_conflicts()
        if (chosen := self._route) is not None and self._analysis is not None:
            lines = self._analysis.chart.of(chosen.signal.id)
            self._session.set_highlight(next(line for line in lines if line.route is chosen.route))

    def _reveal(self) -> None:
        if (interlocking := self._interlocking) is not None:
            places = [locked.signal.position for locked in interlocking.routes]
            own = [at for at in places if line_of(at) == line_of(interlocking.position)]
            self._session.reveal(interlocking.position, max(own, default=None))

    def _offer_locks(self) -> None:
        """Enable the lock buttons for the chosen route, unless the table is out of date."""
        design = self._session.design
        is_current = self._analysis is not None and self._analysis.design is design
        locked = self._route if is_current else None
        self.lock_button.setEnabled(bool(locked and lockable_switches(design, locked.route)))
        self.unlock_menu.clear()
        for lock in flank_locks_of(design, locked.route) if locked else ():
            words = _lie_text(design, lock.switch, lock.reversed)
            self.unlock_menu.addAction(
                literal(f"{words}: {lock.note}"), partial(self._unlock, lock)
            )
        self.unlock_button.setEnabled(not self.unlock_menu.isEmpty())

    def _ask_for_lock(self) -> None:
        if (locked := self._route) is None:
            return
        design, route = self._session.committed, locked.route
        lies = [(s.id, way) for s in lockable_switches(design, route) for way in (False, True)]
        OverrideDialog(
            self._session,
            self,
            "Lock off route",
            f"{locked.label} will clear only with this switch lying so, and will lock it.",
            lambda design, row, note: lock_off_route(design, route, *lies[int(row)], note),
            {str(row): _lie_text(design, *lie) for row, lie in enumerate(lies)},
            caption="&Lock:",
        ).open()

    def _unlock(self, lock: FlankLock) -> None:
        self._session.apply("Remove lock off route", drop(self._session.committed, [lock.id]))

    def _enter_time_locking(self, seconds: float) -> None:
        design = self._session.committed
        if (control_point := design.find(ControlPoint, self.places.currentData())) is not None:
            changed = replace(control_point, time_locking_s=seconds or None)
            self._session.apply(f"Set time locking at {control_point.name}", put(design, changed))


def _lie_text(design: Design, switch_id: Id, is_reversed: bool) -> str:
    switch = design.by_id.get(switch_id)
    name = title_of(design, switch) if switch else "a deleted switch"
    return f"{name[0].upper()}{name[1:]}, {'reversed' if is_reversed else 'normal'}"


def _summary(interlocking: Interlocking | None) -> str:
    if interlocking is None:
        return "The design has no absolute signals, so there is nothing to lock."
    parts = []
    if approaches := [locked.approach for locked in interlocking.routes if locked.approach]:
        longest = max(approaches, key=lambda approach: approach.running_s)
        parts.append(f"Longest approach: {running_text(longest)}.")
    if interlocking.loss_of_shunt_s is not None:
        parts.append(f"Loss of shunt: {interlocking.loss_of_shunt_s:g} s.")
    return " ".join(parts)
