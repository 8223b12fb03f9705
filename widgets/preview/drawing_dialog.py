"""The sheet preview of an open design, with the tools to draw and write on its sheets."""

import dataclasses
from collections.abc import Callable, Sequence
from functools import partial
from typing import get_args

from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolBar, QVBoxLayout, QWidget

from export.drawing.page import Page
from export.sets.drafted import (
    current_sheet_key,
    drafting_warnings,
    orphaned_items,
    shapes_on,
    sheet_primitives,
)
from model.design import Design, put
from model.design.drafting import Form
from model.edits import describe
from model.edits.queries import items_by_id
from widgets.drafting.look_bar import LookBar
from widgets.drafting.notes_dialog import NotesDialog
from widgets.drafting.points import KEYS, TIPS
from widgets.drafting.shape_form import ShapeForm, with_entry
from widgets.forms.notice import NoticeLine
from widgets.icons import icon
from widgets.modal import run_dialog
from widgets.preview.drawing_view import DrawingView
from widgets.preview.preview_dialog import PreviewDialog
from widgets.session import Session

Redraw = Callable[[QWidget], Sequence[Page] | None]


class DrawingDialog(PreviewDialog):
    """The sheet preview with drawing tools.

    `redraw` makes the set again from the session's design, or returns None if it could not.
    """

    view: DrawingView

    def __init__(
        self, session: Session, pages: Sequence[Page], redraw: Redraw, parent: QWidget | None = None
    ) -> None:
        view = DrawingView(session)
        view.pages = pages
        super().__init__(pages, parent, view)
        self._session, self._redraw = session, redraw
        self._opened_on = self._drawn_from = session.committed
        self._edited = False
        self.tools: dict[Form | None, QAction] = {}
        self.look_bar = LookBar(view.look, on_sheet=True)
        self.form = ShapeForm()
        self.notice = NoticeLine()
        self._prompt = QLabel(textFormat=Qt.TextFormat.PlainText, margin=6)
        self._prompt.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._lay_out()
        view.said.connect(self._prompt.setText)
        view.selected.connect(self._show_selection)
        view.tool_dismissed.connect(self.tools[None].trigger)
        self.look_bar.finished.connect(view.setFocus)
        self.form.entered.connect(self._enter)
        session.history_changed.connect(self._follow_edit)
        self.tools[None].trigger()
        self._follow_edit()

    def pages_to_print(self) -> Sequence[Page] | None:
        """Return the set made anew if it was drawn on, since that may have ended an approval."""
        return self.pages if self._session.committed is self._drawn_from or self._renew() else None

    def done(self, result: int) -> None:
        self.form.finish_typing(enter=True)
        self._session.history_changed.disconnect(self._follow_edit)
        super().done(result)

    def _lay_out(self) -> None:
        bar, group = QToolBar(iconSize=QSize(20, 20)), QActionGroup(self)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

        def add(picture: str, text: str, keys: str, tip: str, do: Callable[[], object]) -> QAction:
            action = bar.addAction(icon(picture), text, do)
            action.setShortcut(keys)
            action.setToolTip(f"{tip} ({keys})" if keys else tip)
            return action

        self.tools[None] = add("select", "Select", "V", "Select shapes.", partial(self._use, None))
        for form in get_args(Form):
            use = partial(self._use, form)
            self.tools[form] = add(form, form.capitalize(), KEYS[form], TIPS[form], use)
        for action in self.tools.values():
            group.addAction(action).setCheckable(True)
        bar.addSeparator()
        add("note", "Notes…", "N", "Write this sheet's notes.", self._edit_notes)
        self._undo = add("undo", "Undo", "Ctrl+Z", "Undo.", self._session.undo)
        self._redo = add("redo", "Redo", "Ctrl+Y", "Redo.", self._session.redo)
        tip = "Put on this sheet what was drawn or noted on sheets that are gone."
        self.bring = add("mend", "Bring Here", "", tip, self._bring_strays)
        settings = QWidget()
        settings.setFixedHeight(self.look_bar.sizeHint().height() + 6)
        settings.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        row = QVBoxLayout(settings)
        row.setContentsMargins(0, 2, 0, 2)
        row.addWidget(self.look_bar, 0, Qt.AlignmentFlag.AlignLeft)
        self.form.setContentsMargins(6, 6, 6, 6)
        self.column.insertWidget(1, bar)
        self.column.insertWidget(2, settings)
        self.column.addWidget(self.notice)
        self.column.addWidget(self._prompt)
        self.beside.addWidget(self.form)

    def _use(self, form: Form | None) -> None:
        self.view.use(form)
        self.look_bar.setVisible(form is not None)
        if form is not None:
            self.look_bar.show_form(form, self._session.committed)
        self.view.setFocus()

    def _show_selection(self) -> None:
        design = self._session.committed
        self.form.finish_typing(enter=False)
        shapes = items_by_id(design, self.view.selection)
        self.form.setVisible(bool(shapes))
        if shapes:
            self.form.show_items(design, shapes, None)

    def _enter(self, key: str, text: str) -> None:
        ids = self.view.selection
        name = f"Change {describe(self._session.committed, ids)}"
        self.view.edit(name, lambda design: with_entry(design, ids, key, text))

    def _edit_notes(self) -> None:
        page = self.pages[self.index]
        run_dialog(NotesDialog(self._session, self, page.key, page.number))

    def _bring_strays(self) -> None:
        """Move to this sheet the stray shapes and notes that it shows, or that no sheet shows."""
        here, keys = self.pages[self.index].key, {page.key for page in self.pages}

        def brought(design: Design) -> Design:
            found = orphaned_items(self.pages, design)
            found = [
                item
                for item in found
                if current_sheet_key(self.pages, item.sheet) not in keys - {here}
            ]
            return put(design, *(replace(item, sheet=here) for item in found))

        self.view.edit("Move to this sheet", brought)

    def _follow_edit(self) -> None:
        """Draw the shapes again after an edit, or the whole set if the notes have changed."""
        design, session = self._session.committed, self._session
        if design.general_notes != self._drawn_from.general_notes:
            self._renew()
        elif design is not self._drawn_from or self._edited:
            self._edited = True
            self.view.pages = self.pages = [_with_shapes(p, self.pages, design) for p in self.pages]
            self.view.show_page(self.pages[self.index])
        self._undo.setEnabled(design is not self._opened_on)
        self._redo.setEnabled(self._edited and session.redo_name is not None)
        self.bring.setVisible(bool(orphaned_items(self.pages, design)))
        warnings = drafting_warnings(self.pages, design)
        self.notice.say([each[0].upper() + each[1:] for each in warnings], "warning")

    def _renew(self) -> bool:
        """Draw the whole set again, and return whether that succeeded."""
        if not (pages := self._redraw(self)):
            return False
        self._drawn_from, self._edited, self.view.pages = self._session.committed, True, pages
        self.show_pages(pages)
        return True


def _with_shapes(page: Page, pages: Sequence[Page], design: Design) -> Page:
    drawn = sheet_primitives(design, shapes_on(page, pages, design))
    items = [*page.items[: len(page.items) - page.drawn_count], *drawn]
    return dataclasses.replace(page, items=items, drawn_count=len(drawn))
