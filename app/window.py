"""The editor's main window."""

from pathlib import Path

from app.document_window import DocumentWindow
from app.menus import Menus
from app.preferences import Preferences
from app.windows import open_file, open_windows
from model.storage.file import SUFFIX
from widgets.dropping import FileDropTarget


class MainWindow(DocumentWindow):
    """A document window with its menus. It takes dropped files, and is among `open_windows`."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.menus = Menus(self)
        self.start_page.file_chosen.connect(lambda path: open_file(self, Path(path)))
        FileDropTarget(self, self._take_files)
        open_windows.append(self)

    def shut_down(self) -> None:
        super().shut_down()
        if self in open_windows:
            open_windows.remove(self)

    def _take_files(self, paths: list[Path]) -> None:
        from widgets.dialogs.importing.import_commands import import_files

        if designs := [path for path in paths if path.suffix.lower() == SUFFIX]:
            for path in designs:
                open_file(self, path)
        elif self.document.is_open:
            import_files(self.session, self, paths)
        else:
            self.files.import_tables(paths)
