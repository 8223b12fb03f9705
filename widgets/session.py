"""What every view of one open design shares: the design, its history, analysis and selection."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Design, Id
from model.findings import Finding
from model.phases import at_phase, shown_phase
from model.units import Position, line_of


@dataclass(frozen=True, slots=True)
class Step:
    """A snapshot, and the name of the edit that led to it."""

    name: str
    design: Design


class Session(QObject):
    """One open design with its history, analysis and selection.

    Views read from it and edit through it, and never talk to each other.
    """

    design_changed = Signal()  # by an edit, an undo or a preview
    replaced = Signal()  # by another design altogether
    history_changed = Signal()
    analysis_changed = Signal()
    selection_changed = Signal()
    highlight_changed = Signal()
    active_lines_changed = Signal()
    reveal_requested = Signal(object, object)  # the positions that views should bring into sight
    zoom_requested = Signal(object, object)  # those that should fill the plan
    line_requested = Signal(int)  # the number of the line that the plan should show
    visible_span_changed = Signal()
    frame_begun = Signal()  # by a move of the mouse, which the analysis should not hold up
    message = Signal(str)  # for the status bar

    def __init__(self, design: Design, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._steps = [Step("", design)]
        self._index = 0
        self._preview: Design | None = None
        self.path: Path | None = None  # None until the design has a file
        self.fingerprint = ""  # of that file, as it was last read or written here
        self.analysis: Analysis | None = None
        self.selection: frozenset[Id] = frozenset()
        self.highlight: ChartLine | Finding | None = None
        self.active_lines: frozenset[ChartLine] = frozenset()
        self.visible_span: tuple[Position, Position] | None = None  # on the canvas
        # Run on each new analysis in its own thread, to work out ahead what a view will ask of it.
        self.preparations: list[Callable[[Analysis], object]] = []

    @property
    def design(self) -> Design:
        """What the views show: during a drag, the preview."""
        return self.committed if self._preview is None else self._preview

    @property
    def committed(self) -> Design:
        """The design at the current step of the history, without any preview."""
        return self._steps[self._index].design

    @property
    def line(self) -> int:
        """The number of the line that the plan shows."""
        line = line_of(self.visible_span[0]) if self.visible_span else 0
        return line if line in self.design.lines_by_number else 0

    @property
    def analysis_is_current(self) -> bool:
        """Whether the analysis is that of the design as it is now shown."""
        return self.analysis is not None and self.analysis.design is self.design

    @property
    def undo_name(self) -> str | None:
        """The name of the step that Undo would take back, or None."""
        return self._steps[self._index].name if self._index else None

    @property
    def redo_name(self) -> str | None:
        """The name of the step that Redo would make again, or None."""
        following = self._steps[self._index + 1 : self._index + 2]
        return following[0].name if following else None

    def apply(self, name: str, design: Design) -> None:
        """Make an edit, as one step that can be undone."""
        if design == self.committed:
            self.cancel_preview()
            return
        self._steps[self._index + 1 :] = [Step(name, design)]
        self._go_to(self._index + 1)

    def show_phase(self, name: str) -> None:
        """Go to the railroad after that phase, where edits then happen. It is no step to undo."""
        self.cancel_preview()
        if name != shown_phase(self.committed):
            step = self._steps[self._index]
            self._steps[self._index] = Step(step.name, at_phase(step.design, name))
            self.set_highlight(None)
            self._go_to(self._index)

    def preview(self, design: Design) -> None:
        """Show and analyze a design without making it a step."""
        self._preview = design
        self.design_changed.emit()

    def cancel_preview(self) -> None:
        if self._preview is not None:
            self._preview = None
            self.design_changed.emit()

    def undo(self) -> None:
        if self.undo_name is not None:
            self._go_to(self._index - 1)

    def redo(self) -> None:
        if self.redo_name is not None:
            self._go_to(self._index + 1)

    def reset(self, design: Design) -> None:
        """Start again with another design and no history."""
        self._steps = [Step("", design)]
        self._index = 0
        self._preview = None
        self.analysis = None
        self.select(())
        self.set_highlight(None)
        self._go_to(0)
        self.analysis_changed.emit()
        self.replaced.emit()

    def set_analysis(self, analysis: Analysis | None) -> None:
        self.analysis = analysis
        self.analysis_changed.emit()

    def select(self, ids: Iterable[Id]) -> None:
        selection = frozenset(ids)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def set_highlight(self, subject: ChartLine | Finding | None) -> None:
        """Light a chart line's route and braking distance, or a finding's place, on the plan."""
        self.highlight = subject
        self.highlight_changed.emit()

    def set_active_lines(self, lines: frozenset[ChartLine]) -> None:
        """Light the lines of the chart that the signals are showing in try-out mode."""
        if lines != self.active_lines:
            self.active_lines = lines
            self.active_lines_changed.emit()

    def reveal(self, start: Position, end: Position | None = None) -> None:
        """Ask the views to bring a place or a stretch into sight."""
        self.reveal_requested.emit(start, start if end is None else end)

    def zoom_to(self, start: Position, end: Position) -> None:
        """Ask the plan to fill its width with a stretch."""
        self.zoom_requested.emit(start, end)

    def set_visible_span(self, start: Position, end: Position) -> None:
        if (start, end) != self.visible_span:
            self.visible_span = (start, end)
            self.visible_span_changed.emit()

    def _go_to(self, index: int) -> None:
        self._index = index
        self._preview = None
        for step in (*self._steps[max(index - 1, 0) : index], *self._steps[index + 1 : index + 2]):
            step.design.forget_lookups()  # the history has no end, so it must be light
        self.select(self.selection & self.design.by_id.keys())
        self.design_changed.emit()
        self.history_changed.emit()
