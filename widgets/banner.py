"""A strip above the canvas for something that needs attention but must not interrupt."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QWidget

from widgets import theme


class Banner(QWidget):
    """A strip with a message and a button for each command."""

    def __init__(self, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.buttons = {text: QPushButton(text) for text in commands}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 6, 4)
        layout.addWidget(self.label, 1)
        for text, button in self.buttons.items():
            button.clicked.connect(lambda _=False, run=commands[text]: run())
            layout.addWidget(button)
        self.hide()

    def say(self, text: str) -> None:
        """Show the banner with this text, or hide it if the text is blank."""
        self.label.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.color("banner"))
