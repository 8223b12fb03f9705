"""The comment log, with each comment's replies and status."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from export.drawing.subjects import chart_line_subject
from model.design.review import Comment
from model.review import comments
from widgets.forms.form_dialog import Listing
from widgets.forms.small_widgets import push_button
from widgets.modal import run_dialog
from widgets.review.comment_dialog import ReplyDialog, RewordDialog
from widgets.review.review_commands import comment_on_selection
from widgets.session import Session

_HINT = (
    "No comments. Press Shift+N on the plan and click or drag, or select an object or a chart "
    "line and press Add."
)


class CommentsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: tuple[Comment, ...] = ()
        self.listing = Listing(("No.", "Status", "By", "Comment"))
        self.detail = QPlainTextEdit(readOnly=True)
        self.detail.setAccessibleName("The comment and its replies")
        self.add_button = push_button("Add…", lambda: comment_on_selection(session, self))
        self.reply_button = self._button(
            "Reply…", lambda c: run_dialog(ReplyDialog(session, c, self))
        )
        self.close_button = self._button("Close", self._close_or_reopen)
        self.edit_button = self._button(
            "Edit…", lambda c: run_dialog(RewordDialog(session, c, self))
        )
        self.delete_button = self._button("Delete", self._delete)
        self._for_one = (self.reply_button, self.close_button, self.edit_button, self.delete_button)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.listing)
        splitter.addWidget(self.detail)
        self.detail.setMinimumHeight(2 * self.fontMetrics().height())
        buttons = QHBoxLayout()
        for button in (self.add_button, *self._for_one):
            button.setMinimumWidth(48)
            buttons.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(splitter, 1)
        layout.addLayout(buttons)
        self.listing.currentItemChanged.connect(self._go_to_current)
        self.listing.itemClicked.connect(self._go_to_current)
        session.history_changed.connect(self._refresh)

    @property
    def current(self) -> Comment | None:
        row = self.listing.currentIndex().row()
        return self._shown[row] if 0 <= row < len(self._shown) else None

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _button(self, text: str, act: Callable[[Comment], object]) -> QPushButton:
        return push_button(text, lambda: self.current and act(self.current))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        before, listed = self.current, self._session.committed.review.comments
        if listed != self._shown:
            self._shown = listed
            with QSignalBlocker(self.listing):
                self.listing.show_rows(
                    (f"C{c.number}", c.status, c.author, " ".join(c.text.split())) for c in listed
                )
                for row, comment in enumerate(listed):
                    if before and comment.number == before.number:
                        self.listing.setCurrentIndex(self.listing.model().index(row, 0))
        self._explain()

    def _explain(self) -> None:
        comment = self.current
        for button in self._for_one:
            button.setEnabled(comment is not None)
        if comment is None:
            self.detail.setPlainText("" if self._shown else _HINT)
            return
        self.close_button.setText("Reopen" if comment.status == "closed" else "Close")
        parts = (
            comments.anchor_text(self._session.committed, comment.anchor),
            f"{comment.author}, {comment.date}: {comment.text}",
            comments.replies_text(comment),
        )
        self.detail.setPlainText("\n".join(filter(None, parts)))

    def _go_to_current(self) -> None:
        self._explain()
        design, comment = self._session.committed, self.current
        if comment is None:
            return
        if item := comments.anchored_object(design, comment.anchor):
            self._session.select([item.id])
            analysis = self._session.analysis
            lines = analysis.chart.of(item.id) if analysis else ()
            meant = (line for line in lines if chart_line_subject(line) == comment.anchor.subject)
            self._session.set_highlight(next(meant, None))
        if span := comments.anchor_span(design, comment.anchor):
            self._session.reveal(*span)

    def _close_or_reopen(self, comment: Comment) -> None:
        verb, status = ("Reopen", "open") if comment.status == "closed" else ("Close", "closed")
        design = comments.change_comment(self._session.committed, comment.number, status=status)
        self._session.apply(f"{verb} comment", design)

    def _delete(self, comment: Comment) -> None:
        design = comments.delete_comment(self._session.committed, comment.number)
        self._session.apply("Delete comment", design)
