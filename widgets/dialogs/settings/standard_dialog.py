"""A dialog whose pages edit the design's copies of its standards."""

from collections.abc import Sequence
from contextlib import suppress

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QTabWidget, QWidget

from model.design import Design
from model.edits.standards import (
    as_edited,
    replace_standard,
    require_valid_standard,
    standards_in_use,
)
from model.errors import InputError
from model.standards.naming import Naming
from model.standards.standard import Standard
from widgets.dialogs.settings.consequences import apply_if_accepted
from widgets.dialogs.settings.pages import StandardPage
from widgets.forms.form_dialog import FormDialog
from widgets.messages import ask
from widgets.session import Session


class StandardDialog(FormDialog):
    def __init__(
        self, session: Session, parent: QWidget | None, title: str, pages: Sequence[StandardPage]
    ) -> None:
        super().__init__(parent, title)
        self.session = session
        self.pages = pages
        self._originals = standards_in_use(session.committed)
        self._drafts = list(self._originals)
        self._shown = 0
        self.chooser = QComboBox()
        self.chooser.addItems([standard.name for standard in self._originals])
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setToolTip("Only this design's own copy of the standard is changed.")
        self.chooser.setEnabled(len(self._originals) > 1)  # or it passes for Change Standard
        self.chooser.currentIndexChanged.connect(self._switch_to)
        self.top = QHBoxLayout()
        self.top.addWidget(QLabel("Standard"))
        self.top.addWidget(self.chooser)
        self.top.addStretch()
        self.tabs = QTabWidget(tabBarAutoHide=True)
        for page in pages:
            self.tabs.addTab(page, page.title)
        self.tabs.currentChanged.connect(self._update_page)
        self.body.addLayout(self.top)
        self.body.addWidget(self.tabs, 1)
        self.load(self._drafts[0])

    def load(self, standard: Standard) -> None:
        """Put this standard on the pages, in place of the one there."""
        self._drafts[self._shown] = standard
        self.chooser.setItemText(self._shown, standard.name)
        self.notice.say()
        for page in self.pages:
            page.show_standard(standard)

    def start_over(self, standard: Standard) -> None:
        """Load this standard, first asking if edits on the pages would be lost."""
        untouched = False
        with suppress(InputError):
            untouched = self.standard() == self._drafts[self._shown]
        if untouched or self._confirm_discard():
            self.load(standard)

    def standard(self) -> Standard:
        """Return the standard as the pages have it. Raises InputError if it is invalid."""
        loaded = standard = self._drafts[self._shown]
        for page in self.pages:
            try:
                standard = page.read(standard)
            except InputError:
                self.tabs.setCurrentWidget(page)
                raise
        standard = as_edited(loaded, standard)
        require_valid_standard(standard)
        return standard

    def design(self) -> Design:
        """Return the design with every edited standard in it."""
        design = self.session.committed
        drafts = [*self._drafts[: self._shown], self.standard(), *self._drafts[self._shown + 1 :]]
        for original, draft in zip(self._originals, drafts, strict=True):
            if draft != original:
                design = replace_standard(design, original.key, draft)
        return design

    def commit(self) -> bool:
        design, name = self.design(), f"Change {self.windowTitle().lower()}"
        self.notice.say()
        if _rules(design) != _rules(self.session.committed):
            return apply_if_accepted(self.session, self, name, design)
        self.session.apply(name, design)
        return True

    def reject(self) -> None:
        """Close, first asking if edits would be lost. One Esc too many is easily pressed."""
        with suppress(InputError):
            if self.design() == self.session.committed:
                super().reject()
                return
        if self._confirm_discard():
            super().reject()

    def _confirm_discard(self) -> bool:
        return ask(self, "Discard your changes?", ["Discard", "Keep Editing"]) == "Discard"

    def _switch_to(self, index: int) -> None:
        if index == self._shown:
            return
        try:
            self._drafts[self._shown] = self.standard()
        except InputError as error:
            self.chooser.setCurrentIndex(self._shown)
            self.notice.say(error.problems)
        else:
            self._shown = index
            self.load(self._drafts[index])

    def _update_page(self) -> None:
        """Give the page in front the standard as the other pages now have it."""
        current = self.tabs.currentWidget()
        if isinstance(current, StandardPage):
            standard = self._drafts[self._shown]
            for page in self.pages:
                with suppress(InputError):  # it is reported on OK
                    standard = page.read(standard)
            current.follow(standard)


def _rules(design: Design) -> list[Standard]:
    """Return the standards in use without their naming, which has no bearing on the chart."""
    return [replace(standard, naming=Naming()) for standard in standards_in_use(design)]
