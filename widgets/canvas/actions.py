"""The canvas's Edit and View commands, and its context menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from model import edits
from model.design import Design, Device, Id, Link, Signal, Turnout
from model.design.kinds import positions_of
from widgets.canvas.canvas import Canvas
from widgets.canvas.input_handler import Pointer
from widgets.icons import icon
from widgets.menu_keys import capture_letter_keys
from widgets.tools import selection_edits
from widgets.tools.snapping import snap

_ZOOM_STEP = 1.5


def new_action(owner: QWidget, text: str, keys: str, icon_name: str, tip: str) -> QAction:
    """Return an action whose keys work only while `owner` has the focus."""
    action = QAction(icon(icon_name), text, owner)
    action.setShortcuts([QKeySequence(key) for key in keys.split()])
    action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    action.setStatusTip(tip)
    name = text.replace("&", "")
    action.setToolTip(f"{name} ({keys.split()[0]})" if keys else name)
    owner.addAction(action)
    return action


class CanvasActions(QObject):
    """Builds the canvas's Edit and View actions, and enables them to suit the selection."""

    def __init__(self, owner: QWidget, canvas: Canvas, begin_paste: Callable[[], None]) -> None:
        super().__init__(owner)
        self._owner, self._canvas = owner, canvas
        self._need_selection: list[QAction] = []
        add, edit = self._add, self._add_edit
        self.cut = edit(
            "Cu&t", "Ctrl+X", "cut", "Move the selection to the clipboard.", selection_edits.cut
        )
        self.copy = edit("&Copy", "Ctrl+C", "copy", "Copy the selection.", selection_edits.copy)
        self.paste = add("&Paste", "Ctrl+V", "paste", "Place the copy with a click.", begin_paste)
        self.delete = edit(
            "&Delete", "Del", "delete", "Delete the selection.", selection_edits.delete
        )
        everything = partial(selection_edits.select_all, canvas)
        self.select_all = add(
            "Select &All",
            "Ctrl+A",
            "",
            "Select everything on the layers that are shown.",
            everything,
        )
        self.rename = edit("Re&name", "F2", "", "Type a new name.", selection_edits.rename_in_place)
        self.turn = edit(
            "Turn &Signal Around",
            "R",
            "",
            "Make the selected signals face the other way.",
            selection_edits.turn_around,
        )
        self.mirror = edit(
            "&Mirror End for End",
            "I",
            "mirror",
            "Mirror the selection along the line, about its middle.",
            selection_edits.mirror,
        )
        self.mirror_across = edit(
            "M&irror Side for Side",
            "Shift+I",
            "",
            "Mirror the selection across the tracks.",
            selection_edits.mirror_across,
        )
        self.renumber = edit(
            "Renum&ber Selection",
            "",
            "renumber",
            "Name the selection as the standard proposes.",
            selection_edits.renumber,
        )
        self.reset_labels = edit(
            "Reset &Labels",
            "",
            "",
            "Put the selection's labels back in their usual places.",
            selection_edits.reset_labels,
        )
        self.edit_actions: list[QAction | None] = [
            *(self.cut, self.copy, self.paste, self.delete, self.select_all, None),
            *(self.rename, self.turn, self.mirror, self.mirror_across),
            *(self.renumber, self.reset_labels),
        ]
        self.view_actions = self._view_actions()
        canvas.session.selection_changed.connect(self._enable)
        canvas.menu_requested.connect(self._pop_up)
        self._enable()

    def _view_actions(self) -> list[QAction | None]:
        canvas, add = self._canvas, self._add

        def spread(factor: float) -> None:
            canvas.set_viewport(canvas.viewport.spread(factor, canvas.height() / 2))

        closer, farther = (partial(canvas.zoom, f) for f in (_ZOOM_STEP, 1 / _ZOOM_STEP))
        self.fit = add(
            "&Whole Line", "Home Ctrl+0", "zoom-fit", "Show the whole line.", canvas.zoom_to_fit
        )
        self.zoom_to_selection = add(
            "Zoom to Se&lection",
            "W",
            "zoom-selection",
            "Show the selection close up.",
            canvas.zoom_to_selection,
        )
        self._need_selection.append(self.zoom_to_selection)
        self.follow_link = add(
            "Follow Lin&k", "", "", "Go to the other end of the selected link.", self._follow_link
        )
        self.snap = new_action(
            self._owner,
            "S&nap",
            "F9",
            "snap",
            "Snap to objects and round stations, unless Ctrl is held.",
        )
        self.snap.setCheckable(True)
        self.snap.setChecked(canvas.options.snap)
        self.snap.toggled.connect(lambda on: canvas.options.set("snap", on))
        return [
            add("Zoom &In", "Ctrl++ Ctrl+= + =", "zoom-in", "The mouse wheel also zooms.", closer),
            add("Zoom &Out", "Ctrl+- -", "zoom-out", "The mouse wheel also zooms.", farther),
            self.fit,
            self.zoom_to_selection,
            None,
            add(
                "Ne&xt Line", "Ctrl+PgDown", "", "Show the next line.", partial(canvas.step_line, 1)
            ),
            add(
                "Pre&vious Line",
                "Ctrl+PgUp",
                "",
                "Show the line before.",
                partial(canvas.step_line, -1),
            ),
            self.follow_link,
            None,
            add(
                "Tracks &Farther Apart",
                "PgUp",
                "",
                "Ctrl and the mouse wheel also space the tracks.",
                lambda: spread(1.25),
            ),
            add(
                "Tracks &Closer Together",
                "PgDown",
                "",
                "Ctrl and the mouse wheel also space the tracks.",
                lambda: spread(0.8),
            ),
            self.snap,
        ]

    def _follow_link(self) -> None:
        canvas, session = self._canvas, self._canvas.session
        if link := session.design.find(Link, min(session.selection, default=None)):
            middle = canvas.viewport.position(canvas.width() / 2)
            canvas.go_to(max(positions_of(link), key=lambda end: abs(end - middle)))

    def _add(
        self, text: str, keys: str, picture: str, tip: str, do: Callable[[], object]
    ) -> QAction:
        action = new_action(self._owner, text, keys, picture, tip)
        action.triggered.connect(lambda: do())
        return action

    def _add_edit(
        self, text: str, keys: str, picture: str, tip: str, do: Callable[[Canvas], object]
    ) -> QAction:
        """Return an action that is enabled only while something is selected."""
        action = self._add(text, keys, picture, tip, partial(do, self._canvas))
        self._need_selection.append(action)
        return action

    def _enable(self) -> None:
        session = self._canvas.session
        kinds = {type(session.design.by_id.get(item_id)) for item_id in session.selection}
        for action in self._need_selection:
            action.setEnabled(bool(kinds))
        self.rename.setEnabled(len(session.selection) == 1)
        self.follow_link.setEnabled(kinds == {Link})
        self.turn.setEnabled(bool(kinds & {Signal, Device}))
        self.renumber.setEnabled(bool(kinds & {Signal, Turnout}))

    def context_menu(self, pointer: Pointer | None) -> QMenu:
        """Return the menu for the selection, as opened at `pointer`."""
        canvas, session = self._canvas, self._canvas.session
        menu = QMenu(canvas)
        capture_letter_keys(menu)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if not session.selection:
            menu.addActions([self.paste, self.select_all, self.fit])
            return menu
        menu.addAction(icon("inspector"), "Pr&operties", canvas.properties_requested.emit)
        menu.addAction(self.zoom_to_selection)
        if self.follow_link.isEnabled():
            menu.addAction(self.follow_link)
        self._add_track_edits(menu, pointer)
        menu.addSeparator()
        is_nudged = any(n.subject in session.selection for n in session.design.label_nudges)
        unwanted = [self.select_all] + ([] if is_nudged else [self.reset_labels])
        for action in self.edit_actions:
            if action is None:
                menu.addSeparator()
            elif action.isEnabled() and action not in unwanted:
                menu.addAction(action)
        return menu

    def _add_track_edits(self, menu: QMenu, pointer: Pointer | None) -> None:
        canvas, session = self._canvas, self._canvas.session
        tracks = [track for track in session.design.tracks if track.id in session.selection]
        if len(tracks) != len(session.selection):
            return

        def offer(text: str, verb: str, edit: Callable[[Design, frozenset[Id]], Design]) -> None:
            menu.addAction(
                icon(verb.lower()), text, lambda: selection_edits.edit_selection(canvas, verb, edit)
            )

        if len(tracks) == 1 and pointer is not None:
            at = snap(canvas, pointer).position
            offer("Split &Here", "Split", lambda d, _: edits.split_track(d, tracks[0].id, at))
        elif len(tracks) == 2:
            offer("&Join", "Join", lambda d, _: edits.join_tracks(d, tracks[0].id, tracks[1].id))

    def _pop_up(self, pointer: Pointer | None) -> None:
        at = QPoint(round(pointer.x), round(pointer.y)) if pointer else self._canvas.rect().center()
        self.context_menu(pointer).popup(self._canvas.mapToGlobal(at))
