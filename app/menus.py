"""The menus and tool bars, and the commands in them."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from app import windows
from app.document_window import DocumentWindow
from app.file_commands import FileCommands
from app.wiring import COMMANDS, MenuName
from model.standards.library import built_in, built_in_keys
from widgets import theme
from widgets.about import show_about
from widgets.find_box import FindBox
from widgets.icons import icon
from widgets.menu_keys import capture_letter_keys
from widgets.messages import ask, literal, tooltip
from widgets.start_page import list_examples
from widgets.tools.palette import fill_tool_bar, group_menus

if TYPE_CHECKING:
    from widgets.manual import ManualWindow

_THEME_TITLES = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}


def fill(target: QWidget, entries: Iterable[QAction | QMenu | None]) -> None:
    """Add to a menu or a tool bar. None is a dividing line."""
    for entry in entries:
        if entry is None:
            entry = QAction(target)
            entry.setSeparator(True)
        target.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)


class Menus(QObject):
    """Builds a window's menus and tool bars, and enables their commands."""

    def __init__(self, window: DocumentWindow) -> None:
        super().__init__(window)
        self._window = window
        self._manual: ManualWindow | None = None
        self._need_design: list[QAction] = []
        self.commands: dict[str, QAction] = {}  # by their text, without `&` and `…`
        self.find_box = FindBox(window.session)
        self.find_box.finished.connect(window.workspace.view.canvas.setFocus)
        view = window.workspace.view
        self._add_menu("&File", self._file(), always=True)
        self._add_menu("&Edit", self._edit())
        self._add_menu("&View", self._view(), always=True)
        self._tool_menus = group_menus(window, view.tool_actions)
        self._add_menu("&Draw", [*self._tool_menus, None, *self._wired("draw")])
        self._add_menu("De&sign", [*self._wired("design"), view.try_out_action])
        self._add_menu("&Review", self._review())
        self._add_menu("&Help", self._help(), always=True)
        self._fill_tool_bars()
        for menu in window.findChildren(QMenu):
            capture_letter_keys(menu)
        window.document.changed.connect(self._refresh)
        self._refresh()

    def show_manual(self, page: str = "index.md") -> None:
        from widgets.manual import ManualWindow

        if self._manual is None:
            # With a parent it would always lie over the editor that it explains.
            self._manual = ManualWindow()
            self.destroyed.connect(self._manual.deleteLater)
        self._manual.show_page(page)

    def _file(self) -> list[QAction | QMenu | None]:
        files, add = self._window.files, self._command
        new = add("&New", self._in_own_window(FileCommands.new), "new", "Ctrl+N", always=True)
        open_ = add("&Open…", self._choose_and_open, "open", "Ctrl+O", always=True)
        from_tables = add(
            "New &from Tables…",
            self._in_own_window(FileCommands.import_tables),
            "import",
            always=True,
        )
        for action in (new, open_, from_tables):
            self._window.start_page.add_command(action)
        return [
            new,
            self._live_menu("New on S&tandard", self._standards),
            from_tables,
            open_,
            self._live_menu("Open &Recent", self._recent),
            self._live_menu("Open E&xample", self._examples),
            add("Recover &Unsaved Work…", self._recover, always=True),
            None,
            add("&Save", files.save, "save", "Ctrl+S"),
            add("Save &As…", files.save_as, "", "Ctrl+Shift+S"),
            add("&Close", files.close, "", "Ctrl+W"),
            None,
            *self._wired("file"),
            add("Sheet Pre&view…", partial(self._sheets, "preview"), "preview", "Ctrl+Shift+P"),
            add("&Print…", partial(self._sheets, "print"), "print", "Ctrl+P"),
            None,
            add("&Quit", windows.close_all, "", "Ctrl+Q", always=True),
        ]

    def _edit(self) -> list[QAction | None]:
        add = self._command
        return [
            add("&Undo", self._undo, "undo", "Ctrl+Z"),
            add("&Redo", self._redo, "redo", "Ctrl+Y; Ctrl+Shift+Z"),
            None,
            *self._window.workspace.view.edit_actions,
            None,
            *self._wired("edit"),
            add("&Find…", self._find, "find", "Ctrl+F"),
        ]

    def _view(self) -> list[QAction | QMenu | None]:
        workspace = self._window.workspace
        panels = [
            self._command(dock.windowTitle(), dock.bring_up, key, f"Ctrl+{number}" * (number < 10))
            for number, (key, dock) in enumerate(workspace.docks.items(), 1)
        ]
        of_canvas = [*workspace.view.view_actions, workspace.view.layers_menu.menuAction()]
        self._of_canvas = list(filter(None, of_canvas))
        return [
            *of_canvas,
            None,
            *self._wired("view"),
            *panels,
            self._command("Hide or Show &Panels", workspace.toggle_panels, "", "F11"),
            self._command("&Reset Layout", workspace.reset_layout),
            None,
            self._themes(),
        ]

    def _review(self) -> list[QAction | None]:
        return [
            self._command("&Next Finding", partial(self._step_finding, 1), "forward", "F8"),
            self._command("&Previous Finding", partial(self._step_finding, -1), "back", "Shift+F8"),
            None,
            *self._wired("review"),
        ]

    def _help(self) -> list[QAction | None]:
        add = partial(self._command, always=True)
        tutorial = add("&Tutorial", partial(self.show_manual, "tutorial.md"), "try-out")
        manual = add("&Manual", self.show_manual, "help", "F1")
        for action in (tutorial, manual):
            self._window.start_page.add_command(action)
        return [
            add("&Search Commands…", self._search_commands, "find", "Ctrl+K"),
            None,
            tutorial,
            manual,
            add("&Keys", partial(self.show_manual, "editor.md#keys")),
            None,
            add("&About Wayside", partial(show_about, self._window)),
        ]

    def _fill_tool_bars(self) -> None:
        workspace = self._window.workspace
        names = "New,Open,Save,,Import,Export Drawings,Sheet Preview,,Undo,Redo,"
        fill(workspace.command_bar, (self.commands.get(name) for name in names.split(",")))
        view, canvas = workspace.view, workspace.view.commands
        fill(workspace.command_bar, [canvas.fit, canvas.zoom_to_selection, canvas.snap])
        fill(workspace.command_bar, [None, view.try_out_action])
        workspace.find_bar.addWidget(self.find_box)
        fill_tool_bar(workspace.tool_bar, self._tool_menus)

    def _command(
        self,
        text: str,
        run: Callable[[], object],
        icon_name: str = "",
        keys: str = "",
        *,
        always: bool = False,
    ) -> QAction:
        """Return a new action. Unless `always` is set, it is enabled only with a design open."""
        action = QAction(icon(icon_name), text, self._window)
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
            action.setToolTip(f"{action.toolTip()} ({action.shortcut().toString()})")
        action.triggered.connect(lambda: run())
        self._register(action, always=always)
        return action

    def _register(self, action: QAction, *, always: bool) -> None:
        self.commands[action.text().replace("&", "").rstrip("….")] = action
        if not always:
            self._need_design.append(action)

    def _wired(self, menu: MenuName) -> list[QAction | None]:
        """Return the actions that `wiring.COMMANDS` lists for this menu."""
        window = self._window
        entries: list[QAction | None] = []
        for commands in COMMANDS:
            if commands.menu == menu:
                parent = window.workspace.view if commands.on_canvas else window
                entries += [*resolve_name(commands.actions)(window.session, parent), None]
        for action in filter(None, entries):
            self._register(action, always=menu not in ("file", "view"))
        return entries

    def _add_menu(
        self, title: str, entries: Iterable[QAction | QMenu | None], *, always: bool = False
    ) -> None:
        menu = self._window.menuBar().addMenu(title)
        fill(menu, entries)
        if not always:
            self._need_design.append(menu.menuAction())

    def _live_menu(
        self, title: str, choices: Callable[[], dict[str, Callable[[], object]]]
    ) -> QMenu:
        """Return a menu that is filled from `choices` each time that it opens."""
        menu = QMenu(title, self._window)

        def refill() -> None:
            menu.clear()
            for text, run in choices().items():
                menu.addAction(literal(text)).triggered.connect(lambda _=False, run=run: run())
            if menu.isEmpty():
                menu.addAction("None").setEnabled(False)

        menu.aboutToShow.connect(refill)
        return menu

    def _in_own_window(self, command: Callable[..., bool], *given: str) -> Callable[[], bool]:
        return lambda: windows.in_own_window(self._window, lambda files: command(files, *given))

    def _choose_and_open(self) -> None:
        if path := self._window.files.choose_design():
            windows.open_file(self._window, path)

    def _search_commands(self) -> None:
        from widgets.command_search import CommandSearch, menu_commands

        dialog = CommandSearch(self._window, list(menu_commands(self._window.menuBar())))
        dialog.exec()
        dialog.deleteLater()
        if dialog.chosen is not None:
            dialog.chosen.trigger()

    def _standards(self) -> dict[str, Callable[[], object]]:
        new = partial(self._in_own_window, FileCommands.new)
        return {built_in(key).name: new(key) for key in built_in_keys()}

    def _recent(self) -> dict[str, Callable[[], object]]:
        paths: list[Path] = self._window.preferences.recent
        return {str(path): partial(windows.open_file, self._window, path) for path in paths}

    def _examples(self) -> dict[str, Callable[[], object]]:
        open_example = partial(self._in_own_window, FileCommands.open_example)
        return {title: open_example(name) for name, title, _ in list_examples()}

    def _themes(self) -> QMenu:
        menu = QMenu("&Theme", self._window)
        group = QActionGroup(menu)
        for choice in theme.CHOICES:
            choose = partial(self._window.choose_theme, choice)
            action = self._command(_THEME_TITLES[choice], choose, always=True)
            action.setCheckable(True)
            action.setChecked(choice == self._window.preferences.theme_choice)
            menu.addAction(group.addAction(action))
        return menu

    def _refresh(self) -> None:
        session, is_open = self._window.session, self._window.document.is_open
        for action in self._need_design:
            action.setEnabled(is_open)
        for action in self._of_canvas:
            action.setVisible(is_open)  # the canvas itself decides which are enabled
        for verb, step in (("Undo", session.undo_name), ("Redo", session.redo_name)):
            action = self.commands[verb]
            action.setEnabled(is_open and step is not None)
            action.setText(f"&{verb} {literal(step or '')}".strip())
            action.setToolTip(tooltip(f"{verb} {step or ''} ({action.shortcut().toString()})"))

    def _undo(self) -> None:
        session = self._window.session
        session.message.emit(f"Undid: {session.undo_name}")
        session.undo()

    def _redo(self) -> None:
        session = self._window.session
        session.message.emit(f"Redid: {session.redo_name}")
        session.redo()

    def _find(self) -> None:
        self._window.workspace.find_bar.show()
        self.find_box.begin()

    def _recover(self) -> None:
        if not self._window.files.offer_recovery():
            ask(self._window, "There is no unsaved work to recover.", ["OK"])

    def _step_finding(self, by: int) -> None:
        from widgets.panels.findings.findings_panel import FindingsPanel

        dock = self._window.workspace.docks["findings"]
        dock.bring_up()
        if isinstance(dock.panel, FindingsPanel):
            dock.panel.step(by)

    def _sheets(self, purpose: str) -> None:
        from widgets.preview.preview_commands import preview_sheets, print_sheets

        show = preview_sheets if purpose == "preview" else print_sheets
        show(self._window.session, self._window)
