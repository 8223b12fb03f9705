"""The menu commands that open the settings dialogs."""

from importlib import import_module

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from widgets.icons import icon
from widgets.modal import run_dialog
from widgets.session import Session

# Its text, its icon, its dialog as `module:class`, and its status tip. None is a line.
_COMMANDS = (
    (
        "Design &Settings…",
        "settings",
        "design:DesignSettingsDialog",
        "Title block, direction, signaling and naming.",
    ),
    (
        "L&ine Settings…",
        "",
        "line:line_settings",
        "The name, direction, railroad and standard of the line in view.",
    ),
    (
        "Add Empty Li&ne…",
        "add",
        "line:LineDialog",
        "A branch or a railroad with mileposts of its own.",
    ),
    (
        "&Braking…",
        "braking",
        "braking_page:BrakingDialog",
        "Braking formulas, or the railroad's own tables.",
    ),
    (
        "&Mileposts and Equations…",
        "mileposts",
        "mileposts:MilepostsDialog",
        "Long miles, short miles and equations of the line in view.",
    ),
    (
        "&Renumber…",
        "renumber",
        "renumber:RenumberDialog",
        "Name signals and turnouts as the standard proposes.",
    ),
    None,
    (
        "&Change Standard…",
        "",
        "change_standard:ChangeStandardDialog",
        "Use another standard, or update the design's copy.",
    ),
    (
        "&Edit Standard…",
        "",
        "standard_editor:StandardEditor",
        "Aspects, speeds, codes, lamp-out rows and braking tables.",
    ),
)


def actions(session: Session, parent: QWidget) -> list[QAction | None]:
    return [None if each is None else _action(session, parent, *each) for each in _COMMANDS]


def _action(
    session: Session, parent: QWidget, text: str, icon_name: str, dialog: str, tip: str
) -> QAction:
    action = QAction(text, parent, statusTip=tip)
    action.setMenuRole(QAction.MenuRole.NoRole)  # macOS would take "Settings" for the program's
    if icon_name:
        action.setIcon(icon(icon_name))
    action.triggered.connect(lambda: _open(session, parent, dialog))
    return action


def _open(session: Session, parent: QWidget, dialog: str) -> None:
    module, _, name = dialog.partition(":")
    run_dialog(getattr(import_module(f"{__package__}.{module}"), name)(session, parent))
