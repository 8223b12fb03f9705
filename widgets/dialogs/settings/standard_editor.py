"""The dialog that edits every part of a standard."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from model.errors import InputError
from model.standards.idle_settings import idle_settings
from model.standards.library import built_in, built_in_keys
from model.standards.standard import Standard
from widgets.dialogs.settings.braking_page import BrakingPage
from widgets.dialogs.settings.pages import IdentityPage, SectionPage, naming_page
from widgets.dialogs.settings.standard_dialog import StandardDialog
from widgets.dialogs.settings.standard_files import open_standard, save_standard
from widgets.dialogs.settings.table_pages import (
    AspectsPage,
    IndicatorsPage,
    LampOutPage,
    SpeedsPage,
)
from widgets.forms.small_widgets import push_button
from widgets.messages import literal
from widgets.session import Session


class StandardEditor(StandardDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        self.identity, self.aspects, self.speeds = IdentityPage(), AspectsPage(), SpeedsPage()
        self.lamp_out, self.braking = LampOutPage(), BrakingPage(edits_trains=True)
        pages = [
            self.identity,
            self.aspects,
            self.speeds,
            self.lamp_out,
            self.braking,
            SectionPage("signaling"),
            IndicatorsPage(),
            naming_page(),
            SectionPage("limits", "The rules that the checks apply. Those with no box always run."),
            SectionPage("headway"),
        ]
        super().__init__(session, parent, "Standard", pages)
        self.start_from = QMenu(self)
        for standard in map(built_in, built_in_keys()):
            self.start_from.addAction(literal(standard.name), partial(self.start_over, standard))
        start = QPushButton("Start From", autoDefault=False)
        start.setMenu(self.start_from)
        self.top.addWidget(start)
        self.top.addWidget(push_button("Load TOML…", self.load_file))
        self.top.addWidget(push_button("Save as TOML…", self.save_file))
        self.ok_button.setText("Use in This Design")
        self.tabs.setCurrentWidget(self.aspects)
        self.resize(1040, 700)

    def load_file(self) -> None:
        try:
            if standard := open_standard(self):
                self.start_over(standard)
                self.notice.say(_idle(standard), "warning")
        except InputError as error:
            self.notice.say(error.problems)

    def save_file(self) -> None:
        try:
            standard = self.standard()
            if path := save_standard(self, standard):
                idle = _idle(standard)
                self.notice.say([f"Saved as {path}.", *idle], "warning" if idle else "ok")
        except InputError as error:
            self.notice.say(error.problems)


def _idle(standard: Standard) -> list[str]:
    return [f"This has no effect. {text}" for text in idle_settings(standard)]
