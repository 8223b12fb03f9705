"""The list of what has changed since the design that the open one is compared with."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from export.markup.palette import PALETTES
from model.review.changes import Change, ChartChange, LockingChange, ObjectChange
from model.units import line_of
from widgets.forms.form_dialog import Listing
from widgets.forms.small_widgets import plain_label, push_button
from widgets.review.baseline import baseline_of
from widgets.review.review_commands import choose_baseline
from widgets.session import Session

_MOST_LISTED = 2_000


class ChangesPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._baseline = session, baseline_of(session)
        self._shown: tuple[Change, ...] = ()
        self.summary = plain_label()
        self.listing = Listing(("MP", "Part", "Change", "Of", "Detail"))
        self.stop_button = push_button("Stop", self._baseline.clear)
        top = QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(push_button("Compare With…", lambda: choose_baseline(session, self)))
        top.addWidget(self.stop_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(top)
        layout.addWidget(self.listing, 1)
        self.listing.currentItemChanged.connect(self._go_to_current)
        self._baseline.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        path, comparison = self._baseline.path, self._baseline.comparison
        design = self._session.committed
        self.stop_button.setEnabled(path is not None)
        self._shown = ()
        self.listing.clear()
        if path is None or comparison is None:
            self.summary.setText("Comparing…" if path else "Choose an earlier design.")
            return
        colors = PALETTES[design.sheet_set.palette]
        cut = f" The first {_MOST_LISTED:,} are listed." * (len(comparison.changes) > _MOST_LISTED)
        self.summary.setText(
            f"Since {path.name}. {comparison.summary}{cut} X is new ({colors.new_name}), "
            f"O is removed ({colors.removed_name}), and a clouded signal's aspects have changed."
        )
        self._shown = comparison.changes[:_MOST_LISTED]
        self.listing.show_rows(
            (comparison.place_of(c), c.part, c.kind, c.label, c.detail) for c in self._shown
        )

    def _go_to_current(self) -> None:
        row = self.listing.currentIndex().row()
        if not 0 <= row < len(self._shown):
            return
        session, change = self._session, self._shown[row]
        if isinstance(change, ObjectChange) and change.new:
            session.select(session.design.by_id.keys() & {change.new.id})
        elif isinstance(change, ChartChange) and change.new:
            session.select(session.design.by_id.keys() & {change.new[0].signal.id})
            session.set_highlight(change.new[0])
        elif isinstance(change, LockingChange) and change.new:
            session.select(session.design.by_id.keys() & {change.new.signal.id})
        lines = session.design.lines_by_number
        if change.position is not None and line_of(change.position) in lines:
            session.reveal(change.position)
