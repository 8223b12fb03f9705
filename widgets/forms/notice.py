"""A line in a form that says what is wrong, without interrupting."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from widgets.forms.small_widgets import plain_label
from widgets.icons import icon
from widgets.messages import tooltip

_SHOWN = 3
_IN_TOOLTIP = 30


class NoticeLine(QWidget):
    """An icon and a few sentences in a form, hidden while there is nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self._icon = QLabel()
        self._label = plain_label()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 2, 4, 2)
        layout.addWidget(self._icon, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self._label, 1)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    def say(self, sentences: Sequence[str] = (), kind: str = "error") -> None:
        """Show the sentences beside the icon named `kind`, or with none hide the notice."""
        shown = list(sentences[:_SHOWN])
        if more := len(sentences) - len(shown):
            shown.append(f"And {more:,} more.")
        self._label.setText("\n".join(shown))
        self._label.setToolTip(tooltip("\n".join(sentences[:_IN_TOOLTIP])) if more else "")
        self._icon.setPixmap(icon(kind).pixmap(16))
        self.setVisible(bool(sentences))
