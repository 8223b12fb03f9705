"""The buttons of try-out mode's clock."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QToolButton, QWidget

from widgets.icons import icon
from widgets.simulation.player import SPEEDS, Player


class ClockControls(QWidget):
    """The Play, Step and speed controls. A click on them leaves the keyboard with the plan."""

    def __init__(self, player: Player) -> None:
        super().__init__()
        self._player = player
        self.play, self.step = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed of the clock")
        self.speed.setToolTip("Shift+F6 speeds up")
        self.speed.addItems([f"{speed}\N{MULTIPLICATION SIGN}" for speed in SPEEDS])
        self.lighting = QCheckBox("Approach lighting")
        self.lighting.setToolTip("Leave a signal dark until a train or a request lights it.")
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 0, 0, 0)
        for widget in (self.play, self.step, self.speed, self.lighting):
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(widget)
        for button in (self.play, self.step):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.play.setToolTip("Run or stop the clock (F6)")
        self.step.setToolTip("Go on to the next change (F7)")
        self.step.setText("Step")
        self.play.clicked.connect(self._play_or_pause)
        self.step.clicked.connect(player.step)
        # The keys work only while the buttons show.
        for key, slot in (
            ("F6", self._play_or_pause),
            ("Shift+F6", self._faster),
            ("F7", player.step),
        ):
            action = QAction(self)
            action.setShortcut(key)
            action.triggered.connect(slot)
            self.addAction(action)
        self.speed.activated.connect(lambda index: player.set_speed(SPEEDS[index]))
        player.mode_changed.connect(self._show_mode)
        self.hide()

    def _play_or_pause(self) -> None:
        self._player.set_playing(not self._player.is_playing)

    def _faster(self) -> None:
        self._player.set_speed(SPEEDS[(SPEEDS.index(self._player.speed) + 1) % len(SPEEDS)])

    def _show_mode(self) -> None:
        playing = self._player.is_playing
        self.play.setText("Pause" if playing else "Play")
        self.play.setIcon(icon("pause" if playing else "try-out"))
        self.step.setIcon(icon("step"))
        self.speed.setCurrentIndex(SPEEDS.index(self._player.speed))
