"""Tools for houses, control points, obstructions, zones, notes and measurements."""

from typing import ClassVar

from PySide6.QtGui import QPainter

from model import edits
from model.design import ControlPoint, Design, Item, Note
from model.units import FEET_PER_MILE, Direction, to_feet
from widgets.canvas.dimensions import draw_dimension
from widgets.canvas.text import feet_text
from widgets.tools.naming import NamingTool
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.snapping import Snap

POINT = (Click("free", "Click its place, or type a milepost."),)
_STRETCH = (
    Click("free", "Click one end, or type its milepost."),
    Click("free", "Click the other end, or type its milepost or @length."),
)


class StretchTool(PlacingTool):
    """A tool whose two clicks are the ends of a stretch."""

    clicks: ClassVar[tuple[Click, ...]] = _STRETCH

    def guess(self, spot: ClickSpot) -> ClickSpot | None:
        return spot._replace(snap=Snap(spot.position + self.canvas.viewport.length(50)))


class HouseTool(PlacingTool):
    name, key, icon = "House", "H", "house"
    tip = "Add a signal house or a case."
    settings = ("house_kind",)
    clicks = (Click("free", "Click its place, or type a milepost and an offset: 22.95 30R."),)

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        kind = self.options.house_kind
        return edits.add_house(design, spots[0].position, spots[0].offset_ft, kind=kind)

    def step_name(self, design: Design, made: list[Item]) -> str:
        return f"Add {self.options.house_kind}"


class ControlPointTool(StretchTool, NamingTool):
    name, key, icon = "Control point", "C", "control-point"
    tip = "Mark a control point's limits. The signals, turnouts and houses inside join it."
    named = ControlPoint

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        return edits.add_control_point(design, spots[0].position, spots[1].position, name)


class ObstructionTool(StretchTool):
    name, key, icon = "Obstruction", "O", "obstruction"
    tip = "Add a wall, a pier or trees that block the view of signals."

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, last = spots
        return edits.add_obstruction(design, first.position, last.position, first.offset_ft)


class NoSignalZoneTool(StretchTool):
    name, key, icon = "No-signal zone", "Z", "no-signal-zone"
    tip = "Mark a stretch where signals are not to be placed."

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_exclusion(design, spots[0].position, spots[1].position)


class NoteTool(NamingTool):
    name, key, icon = "Note", "N", "note"
    tip = "Write a note on the plan."
    asks = "Type the note and press Enter."
    named, clicks = Note, POINT

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return self.build_named(design, spots, "Note")

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        if name is None:
            return design
        return edits.add_note(design, spots[0].position, spots[0].offset_ft, name)


class DimensionTool(StretchTool):
    name, key, icon = "Dimension", "D", "dimension"
    tip = "Add a dimension that prints on the plan."
    shows_length = False
    clicks = (_STRETCH[0], Click("free", "Click the other end, at the height it is to be drawn."))

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, last = spots
        return edits.add_dimension(design, first.position, last.position, last.offset_ft)


class MeasureTool(PlacingTool):
    name, key, icon = "Measure", "M", "measure"
    tip = "Measure along the line, with the average grade."
    clicks = (Click("free", "Click the first point."), Click("free", "Click the second point."))
    _measured: list[ClickSpot] | None = None

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return design

    def finish(self, spots: list[ClickSpot]) -> None:
        self.spots, self._measured = [], spots

    def cancel(self) -> bool:
        had, self._measured = self._measured is not None, None
        return super().cancel() or had

    def _points(self) -> list[ClickSpot] | None:
        return [*self.spots, self.spot] if self.spots and self.spot else self._measured

    def prompt(self) -> str:
        points = self._points()
        return f"Measure: {self._reading(*points)}" if points else super().prompt()

    def _reading(self, first: ClickSpot, last: ClickSpot) -> str:
        """Return the distance and the average grade between two points, as a sentence."""
        from model.analysis.grades import GradeProfile  # late, so that the window need not wait

        if first.line != last.line:
            return "The two points are on different lines."
        feet = to_feet(abs(last.position - first.position))
        direction = Direction.of_travel(first.position, last.position)
        grades = GradeProfile(self.session.design)
        grade_pct = grades.average_pct(first.position, last.position, direction)
        return (
            f"{feet_text(feet)} ({feet / FEET_PER_MILE:.3f} mi) along the line, "
            f"{abs(last.offset_ft - first.offset_ft):g} ft across, average grade {grade_pct:+.2f}%."
        )

    def paint(self, painter: QPainter) -> None:
        if self._measured and not self.spots and len({s.line for s in self._measured}) == 1:
            view, (first, last) = self.canvas.viewport, self._measured
            length = feet_text(to_feet(abs(last.position - first.position)))
            ends = view.x(first.position), view.x(last.position)
            draw_dimension(painter, *ends, view.y(last.offset_ft), length, "accent", width=2)
        super().paint(painter)
