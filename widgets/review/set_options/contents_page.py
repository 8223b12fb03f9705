"""The stage, the kinds of sheet, and how the plans are laid out."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from export.sets.scoping import FEET_PER_INCH
from export.sets.sheet_kinds import CHANGES, COMMENTS, KINDS, kinds_of
from export.sets.title_block import stage_text
from export.sheets.scope import Scope
from model.design import Design
from model.design.sheet_set import BRAKING_DIMENSIONS, PALETTES, PAPERS, STAGES, SheetSet, Stage
from model.errors import InputError
from model.importers.cells.number_text import parse_number
from model.importers.cells.positions import parse_position, position_cell
from model.units import Position, line_of

_CHOSEN = [kind for kind in KINDS if kind not in (CHANGES, COMMENTS)]
_ON, _OFF = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class ContentsPage(QWidget):
    """The export dialog's page for the stage, the limits and the kinds of sheet."""

    def __init__(self, design: Design) -> None:
        super().__init__()
        self._stationing, choices = design.stationing, design.sheet_set
        self._has_cab_signals = any(each.signaling.cab_signals for each in design.standards)
        self.stage = _combo([stage_text(each) for each in STAGES], STAGES.index(choices.stage))
        self.paper = _combo(["11 x 17 in", "22 x 34 in"], PAPERS.index(choices.paper))
        colors = ["New red, removed yellow", "New yellow, removed red (FRA)"]
        self.palette_choice = _combo(colors, PALETTES.index(choices.palette))
        self._lines = [None, *design.lines_by_number]
        line = Scope(line=choices.line, start=choices.start, end=choices.end).only_line
        shown = self._lines.index(line) if design.lines and line in self._lines else 0
        self.line = _combo(["All lines", *map(design.line_title, design.lines_by_number)], shown)
        braking = ["Least margin at each location", "All", "None"]
        self.braking = _combo(braking, BRAKING_DIMENSIONS.index(choices.braking))
        self.start = QLineEdit(self._text(choices.start), placeholderText="Start of the line")
        self.end = QLineEdit(self._text(choices.end), placeholderText="End of the line")
        scale = f"{choices.feet_per_inch:g}" if choices.feet_per_inch else ""
        self.scale = QLineEdit(scale, placeholderText="To suit the line")
        self._stored_breaks = choices.breaks
        self.breaks = QLineEdit(placeholderText="Mileposts, such as 4.5 7.25")
        self._show_breaks()
        self.line.currentIndexChanged.connect(self._change_line)
        self.comments = QCheckBox("Print &comments and their log")
        self.comments.setChecked(choices.comments)
        self.kinds = QListWidget()
        self.kinds.setAccessibleName("Kinds of sheet")
        for kind in _CHOSEN:
            QListWidgetItem(kind.title, self.kinds)
        self._tick(choices)
        self.stage.currentIndexChanged.connect(self._tick_for_stage)
        form = QFormLayout()
        form.addRow("&Stage", self.stage)
        form.addRow("L&ine", self.line)
        form.setRowVisible(self.line, bool(design.lines))
        form.addRow("&From milepost", self.start)
        form.addRow("&To milepost", self.end)
        form.addRow("Feet to the inc&h", self.scale)
        form.addRow("Sheet &breaks", self.breaks)
        form.addRow("Brakin&g dimensions", self.braking)
        form.addRow("P&aper", self.paper)
        form.addRow("Mark-&up", self.palette_choice)
        form.addRow(self.comments)
        layout = QHBoxLayout(self)
        layout.addLayout(form, 3)
        layout.addWidget(self.kinds, 2)

    def applied_to(self, choices: SheetSet) -> SheetSet:
        """Return the choices with this page's settings, or raise InputError."""
        stage = STAGES[self.stage.currentIndex()]
        ticked = [k for n, k in enumerate(_CHOSEN) if self.kinds.item(n).checkState() == _ON]
        usual = [kind for kind in _CHOSEN if kind.name in self._usual(stage)]
        start, end = self._place("From", self.start.text()), self._place("To", self.end.text())
        if start is not None and end is not None and start > end:
            start, end = end, start
        breaks = {
            self._place("Sheet breaks", w) for w in self.breaks.text().replace(",", " ").split()
        }
        breaks |= {at for at in self._stored_breaks if line_of(at) != self._line_number}
        scale = self.scale.text().strip()
        return replace(
            choices,
            stage=stage,
            kinds=None if ticked == usual else tuple(kind.name for kind in ticked),
            line=self._lines[self.line.currentIndex()],
            braking=BRAKING_DIMENSIONS[self.braking.currentIndex()],
            start=start,
            end=end,
            feet_per_inch=parse_number(scale, bounds=FEET_PER_INCH) if scale else None,
            breaks=tuple(sorted(at for at in breaks if at is not None)),
            paper=PAPERS[self.paper.currentIndex()],
            palette=PALETTES[self.palette_choice.currentIndex()],
            comments=self.comments.isChecked(),
        )

    @property
    def _line_number(self) -> int:
        """The line whose mileposts the fields hold."""
        return self._lines[self.line.currentIndex()] or 0

    def _change_line(self) -> None:
        self.start.clear()
        self.end.clear()
        self._show_breaks()

    def _show_breaks(self) -> None:
        own = (at for at in self._stored_breaks if line_of(at) == self._line_number)
        self.breaks.setText(" ".join(map(self._text, own)))

    def _usual(self, stage: Stage) -> list[str]:
        """Return a stage's usual kinds of sheet. Control lines are usual only with cab signals."""
        names = (kind.name for kind in kinds_of(SheetSet(stage=stage)))
        return [name for name in names if name != "control-lines" or self._has_cab_signals]

    def _tick_for_stage(self) -> None:
        self._tick(SheetSet(stage=STAGES[self.stage.currentIndex()]))

    def _tick(self, choices: SheetSet) -> None:
        names = self._usual(choices.stage) if choices.kinds is None else choices.kinds
        for n, kind in enumerate(_CHOSEN):
            self.kinds.item(n).setCheckState(_ON if kind.name in names else _OFF)

    def _text(self, position: Position | None) -> str:
        return "" if position is None else str(position_cell(position, self._stationing))

    def _place(self, field: str, text: str) -> Position | None:
        try:
            stationing = self._stationing.on(self._line_number)
            return parse_position(text, stationing) if text.strip() else None
        except InputError as error:
            raise InputError(f"{field}: {error}") from error


def _combo(texts: list[str], current: int) -> QComboBox:
    box = QComboBox()
    box.addItems(texts)
    box.setCurrentIndex(current)
    return box
