"""A box for typing in place: a position, a name or a band's value."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from model.errors import InputError


@dataclass(frozen=True, slots=True)
class Question:
    """What a typing box asks for, and the functions that take the answer.

    `accept` and `preview` raise InputError to refuse the text, and the box stays open.
    """

    hint: str
    accept: Callable[[str], None]
    preview: Callable[[str], None] = lambda text: None
    cancel: Callable[[], None] = lambda: None
    accept_on_leaving: bool = False
    caption: str = ""  # shown in the box, before the text


class TypingBox(QLineEdit):
    """A one-line box that opens over a drawing to ask a Question."""

    said = Signal(str)  # the hint or the problem; blank once the box has closed
    abandoned = Signal(str)  # why what was typed could not be taken on leaving

    def __init__(self, parent: QWidget, focus_after: QWidget) -> None:
        super().__init__(parent)
        self._focus_after = focus_after
        self._question: Question | None = None
        self._closed_by_click = False
        self.textEdited.connect(self._preview)
        self.hide()

    @property
    def is_open(self) -> bool:
        return self._question is not None

    def ask(self, question: Question, text: str, x: float, y: float, *, select: bool) -> None:
        """Open the box near that point, with `text` in it."""
        self._question = question
        self.setAccessibleName(question.hint)
        self.setText(text)
        width_of = self.fontMetrics().horizontalAdvance
        indent = width_of(question.caption) + 8 * bool(question.caption)
        self.setTextMargins(indent, 0, 0, 0)
        self.resize(indent + max(130, width_of(text) + 30), self.sizeHint().height())
        if (parent := self.parentWidget()) is not None:
            left = max(min(x, parent.width() - self.width()), 0)
            self.move(round(left), round(max(min(y, parent.height() - self.height()), 0)))
        self.show()
        self.setFocus()
        if select:
            self.selectAll()
        self._preview(text)

    def dismiss(self) -> None:
        """Close the box and cancel its question."""
        if (question := self._close()) is not None:
            question.cancel()

    def leave(self) -> None:
        """Close the box as the user goes elsewhere, accepting the text if the question allows."""
        question = self._question
        if question is None or not question.accept_on_leaving:
            self.dismiss()
            return
        self._close()
        try:
            question.accept(self.text())
        except InputError as error:
            question.cancel()
            self.abandoned.emit(str(error))

    def takes_click(self) -> bool:
        """Close the box for a click beside it, and return whether that click is used up."""
        took, self._closed_by_click = self.is_open or self._closed_by_click, False
        self.leave()
        return took

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._question is not None:
            with QPainter(self) as painter:
                painter.setPen(self.palette().placeholderText().color())
                inside = self.rect().adjusted(5, 0, 0, 0)
                painter.drawText(inside, Qt.AlignmentFlag.AlignVCenter, self._question.caption)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            event.accept()  # before any shortcut has it
            if event.type() == QEvent.Type.KeyPress:
                self.dismiss()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._accept()
        else:
            super().keyPressEvent(event)
        event.accept()  # the plan beneath is not to act on it too

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if event.reason() not in passing and self.is_open:
            # The focus moves before the click that moves it arrives.
            by_mouse = event.reason() == Qt.FocusReason.MouseFocusReason
            self._closed_by_click = by_mouse and QApplication.focusWidget() is self.parentWidget()
            self.leave()

    def _preview(self, text: str) -> None:
        if self._question is not None:
            self.said.emit(self._question.hint)
            try:
                self._question.preview(text)
            except InputError as error:
                self.said.emit(str(error))

    def _accept(self) -> None:
        text, had_selection = self.text(), self.hasSelectedText()
        # It closes first, since the answer may lead to another question.
        if (question := self._close()) is not None:
            try:
                question.accept(text)
            except InputError as error:
                self.ask(question, text, self.x(), self.y(), select=had_selection)
                self.said.emit(str(error))

    def _close(self) -> Question | None:
        """Hide the box, and return the question that was open, if any."""
        question, self._question = self._question, None
        if question is not None:
            if self.hasFocus():
                self._focus_after.setFocus()
            self.hide()
            self.said.emit("")
        return question
