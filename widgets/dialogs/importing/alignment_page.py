"""A LandXML file: which alignment, and which of its profiles."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QWidget

from model.importers.landxml.alignments import (
    AlignmentChoice,
    distinct_names,
    every_alignment,
    profiles_of,
)
from model.importers.landxml.reading import LandXml

_WHAT_IT_GIVES = (
    "The alignment gives curves, grades and station equations, and a track if its line has "
    "none. The Result tab shows them. To take every alignment, check All lines."
)


class AlignmentPage(QWidget):
    changed = Signal()
    tables = ("curves", "grades", "tracks", "mileposts", "lines")

    def __init__(self, file: LandXml) -> None:
        super().__init__()
        self.file = file
        self.source = self.title = file.source
        self.alignment = QComboBox(placeholderText="Choose one")
        self.profile = QComboBox(placeholderText="Choose one")
        _offer(self.alignment, distinct_names(file.alignments))
        self._offer_profiles()
        self.alignment.currentIndexChanged.connect(self._offer_profiles)
        for choice in (self.alignment, self.profile):
            choice.currentIndexChanged.connect(lambda: self.changed.emit())
        layout = QFormLayout(self)
        layout.addRow("A&lignment", self.alignment)
        layout.addRow("Design pr&ofile", self.profile)
        layout.addRow(QLabel(_WHAT_IT_GIVES, wordWrap=True))

    def choices(self, *, every: bool) -> list[AlignmentChoice]:
        """Return the chosen alignment, or every one."""
        alignment, profile = (box.currentText() or None for box in (self.alignment, self.profile))
        if every:
            return every_alignment(self.file, profile)
        return [AlignmentChoice(self.file, alignment, profile)]

    def _offer_profiles(self) -> None:
        index = self.alignment.currentIndex()
        profiles = profiles_of(self.file.alignments[index]) if index >= 0 else []
        _offer(self.profile, distinct_names(profiles))
        self.profile.setPlaceholderText("Choose one" if profiles else "None")


def _offer(choice: QComboBox, names: list[str]) -> None:
    """Fill a list with the names. It is preselected only if there is just one."""
    with QSignalBlocker(choice):
        choice.clear()
        choice.addItems(names)
        choice.setCurrentIndex(0 if len(names) == 1 else -1)
    choice.setEnabled(bool(names))
