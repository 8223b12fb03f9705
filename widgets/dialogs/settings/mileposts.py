"""Mileposts at their true distances, and equations."""

from contextlib import suppress

from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QRadioButton, QWidget

from model.design import Milepost, Stationing
from model.edits.mileposts import mile_length, set_mileposts, with_equation
from model.errors import InputError
from model.importers.cells.context import Context
from model.importers.tables import TABLES
from model.importers.text_rows import read_item
from model.units import FEET_PER_MILE, to_feet
from widgets.forms.cell_model import ColumnHeading, TextModel
from widgets.forms.field_labels import in_form_words
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label, push_button
from widgets.forms.text_grid import TextGrid
from widgets.session import Session

_SPEC = TABLES["mileposts"]
_HEADINGS = (
    ColumnHeading("mp", "Milepost", numeric=True),
    ColumnHeading("feet", "Feet", "The true distance along the line, or a station.", numeric=True),
    ColumnHeading("since", "Since the post before", editable=False),
)
_EXPLANATION = (
    "Give each post's true distance along the line. Two rows at one distance are an equation, "
    "back then ahead. Before the first post and after the last, a mile is 5,280 ft."
)


class MilepostsDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        design, self._line = session.committed, session.line
        of_line = f" of {design.line_title(self._line)}" if design.lines else ""
        super().__init__(parent, f"Mileposts and Equations{of_line}")
        self._session = session
        self._context = Context(design, default_line=self._line)
        self.cells = TextModel(_HEADINGS)
        self.grid = TextGrid(self.cells)
        self.grid.view.horizontalHeader().setStretchLastSection(True)
        self.back, self.ahead = QLineEdit(), QLineEdit()
        equation = QHBoxLayout()
        for words, box in (("MP back", self.back), ("equals MP ahead", self.ahead)):
            box.setAccessibleName(words)
            equation.addWidget(QLabel(words))
            equation.addWidget(box)
        equation.addWidget(push_button("Add Equation", self.add_equation))
        self.keep_distances = QRadioButton("Objects keep their distances, and read new mileposts")
        self.keep_mileposts = QRadioButton("Objects keep their mileposts, and move")
        self.keep_distances.setChecked(True)
        self.body.addWidget(plain_label(_EXPLANATION))
        self.body.addWidget(self.grid, 1)
        self.body.addLayout(equation)
        self.body.addWidget(self.keep_distances)
        self.body.addWidget(self.keep_mileposts)
        self.cells.edited.connect(self._explain)
        self._show(list(design.stationing.on(self._line).posts))
        self.grid.view.go_to(0, 0)
        self.resize(540, 540)

    def add_equation(self) -> None:
        try:
            if not (self.back.text().strip() and self.ahead.text().strip()):
                raise InputError("Give the equation's milepost back and its milepost ahead.")
            back, ahead = (
                _SPEC.by_name["mp"].parse(box.text(), self._context)
                for box in (self.back, self.ahead)
            )
            self._show(with_equation(self._posts().values(), back, ahead, self._line))
        except InputError as error:
            self.notice.say(error.problems)
        else:
            self.back.clear()
            self.ahead.clear()

    def commit(self) -> bool:
        keep = self.keep_mileposts.isChecked()
        design = set_mileposts(
            self._session.committed, self._posts().values(), keep_mileposts=keep, line=self._line
        )
        self._session.apply("Change mileposts", design)
        return True

    def _show(self, posts: list[Milepost]) -> None:
        self.cells.set_rows(
            [
                [_SPEC.by_name[key].text(post, self._context) for key in ("mp", "feet")]
                for post in posts
            ]
        )
        self._explain()

    def _posts(self) -> dict[int, Milepost]:
        """Return the mileposts by the number of their row, or raise InputError."""
        posts = {}
        for number, cells in self.cells.records():
            if cells["mp"] or cells["feet"]:
                try:
                    post = read_item(_SPEC, cells, self._context)
                except InputError as error:
                    problems = (f"Row {number}, {in_form_words(p)}" for p in error.problems)
                    raise InputError(*problems) from error
                assert isinstance(post, Milepost)
                posts[number] = post
        return posts

    def _explain(self) -> None:
        """Write beside each post the length of its mile, or that it is an equation."""
        self.notice.say()
        remarks = {}
        with suppress(InputError):  # a row that is half typed is reported on OK
            posts = self._posts()
            in_order = Stationing(tuple(posts.values()), line=self._line).posts
            before = dict(zip(in_order[1:], in_order, strict=False))
            remarks = {
                n: _remark(before[post], post) for n, post in posts.items() if post in before
            }
        for number, row in enumerate(self.cells.rows, 1):
            row[-1] = remarks.get(number, "")
        self.cells.repaint()


def _remark(back: Milepost, ahead: Milepost) -> str:
    """Return what lies between two posts: an equation, or a mile of some length."""
    if back.position == ahead.position:
        return f"equation: {back.mp:g} back = {ahead.mp:g} ahead"
    length = mile_length(back, ahead)
    if length is None:
        return "out of order: the milepost must rise"
    extra_ft = round(to_feet(length) - FEET_PER_MILE)
    word = "" if not extra_ft else " (long)" if extra_ft > 0 else " (short)"
    return f"{to_feet(length):,.0f} ft a mile{word}"
