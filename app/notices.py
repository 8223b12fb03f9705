"""The banners about the open design's file."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.document import Document
from app.file_commands import FileCommands
from app.recovery import Autosave
from widgets.banner import Banner


class Notices(QWidget):
    """Shows a banner while the file is changed, gone, open elsewhere or has no recovery copy."""

    def __init__(self, document: Document, autosave: Autosave, files: FileCommands) -> None:
        super().__init__()
        self._document = document
        self._autosave = autosave
        self.changed = Banner({"Reload": files.reload, "Save As…": files.save_as})
        self.gone = Banner({"Save": files.save, "Save As…": files.save_as})
        self.elsewhere = Banner({"Save As…": files.save_as, "It Is Closed Now": document.take_over})
        self.unprotected = Banner({"Save": files.save})
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        for banner in (self.changed, self.gone, self.elsewhere, self.unprotected):
            layout.addWidget(banner)
        document.changed.connect(self._refresh)
        autosave.problem_changed.connect(self._refresh)

    def _refresh(self) -> None:
        document, problem = self._document, self._autosave.problem
        name = document.path.name if document.path else document.name
        self.changed.say(
            f"{name} has changed on disk. Reloading it can be undone."
            if document.changed_on_disk and not document.file_is_gone
            else ""
        )
        self.gone.say(
            f"{name} has been moved or deleted, or its drive cannot be reached."
            if document.file_is_gone
            else ""
        )
        self.elsewhere.say(
            f"{name} is open in another Wayside window, here or on another computer."
            if document.open_elsewhere
            else ""
        )
        self.unprotected.say(
            f"No recovery copy can be kept, so save often. {problem}"
            if problem and document.is_modified
            else ""
        )
