"""Turnouts and crossovers."""

from PySide6.QtGui import QPainter

from model import edits
from model.design import Design, Track
from model.edits.queries import SAME_OFFSET_FT, tracks_across
from model.errors import InputError
from model.units import Direction
from widgets.canvas.input_handler import Pointer
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.snapping import Snap

POINT_OF_SWITCH = Click("track", "Click the point of switch, or type its milepost.")


def direction_of(spots: list[ClickSpot]) -> Direction:
    """Return the way from the first click to the second."""
    return Direction.of_travel(spots[0].position, spots[1].position)


def track_beside(design: Design, spot: ClickSpot, toward_ft: float) -> Track:
    """Return the track next to the spot's: on the side of that offset, if it has one there."""
    gaps = [
        (offset_ft - spot.offset_ft, track)
        for offset_ft, track in tracks_across(design, spot.position)
        if abs(offset_ft - spot.offset_ft) > SAME_OFFSET_FT
    ]
    if not gaps:
        raise InputError("A crossover needs two tracks side by side. Press T to lay another.")
    side = toward_ft - spot.offset_ft
    return min(gaps, key=lambda pair: (pair[0] * side < 0, abs(pair[0])))[1]


class DivergingTool(PlacingTool):
    """A tool whose second click only says which way a turnout leads. Its size sets its length."""

    shows_length = False

    def guess(self, spot: ClickSpot) -> ClickSpot | None:
        pointer = self.canvas.pointer
        side = -1 if pointer and pointer.offset_ft < spot.offset_ft else 1
        offset_ft = spot.offset_ft + side * self.options.centers_ft
        return ClickSpot(Snap(spot.position + 1), offset_ft, None)

    def locate(self, pointer: Pointer) -> ClickSpot:
        spot = super().locate(pointer)
        if not self.spots:
            return spot
        first = self.spots[0]
        if abs(spot.offset_ft - first.offset_ft) < 1:  # over its own track, so the side decides
            side = 1 if pointer.offset_ft >= first.offset_ft else -1
            spot = spot._replace(offset_ft=first.offset_ft + side * self.options.centers_ft)
        return spot if self.shows_length else spot._replace(snap=Snap(pointer.position))

    def paint_guides(self, painter: QPainter, spot: ClickSpot) -> None:
        super().paint_guides(
            painter, self.spots[0] if self.spots and not self.shows_length else spot
        )


class _SwitchTool(DivergingTool):
    def suited(self, design: Design) -> Design:
        """Protect a new switch in a control point, unless the user chose to work it by hand."""
        if self.options.operation not in (None, "power"):
            return design
        return edits.protect_switches(design, design.turnouts[-1].from_position)


class TurnoutTool(_SwitchTool):
    name, key, icon = "Turnout", "U", "turnout"
    tip = "Add a turnout, to the end of a track or to a new spur."
    settings = ("size", "operation", "centers_ft")
    usual_size = 10
    clicks = (
        POINT_OF_SWITCH,
        Click(
            "centers", "Click where it leads, or where a new spur ends. [ and ] change its size."
        ),
    )

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, options = spots[0], self.options
        where = first.track_id, first.position, spots[1].offset_ft, direction_of(spots)
        operation, end = options.operation, spots[1].position
        return self.suited(
            edits.add_turnout(design, *where, options.size, operation=operation, lays_to=end)
        )


class CrossoverTool(_SwitchTool):
    name, key, icon = "Crossover", "X", "crossover"
    tip = "Connect two tracks. The frog number and the track centers set its length."
    settings = ("size", "operation")
    clicks = (
        POINT_OF_SWITCH,
        Click("centers", "Click the other track, to the left or right. [ and ] change its size."),
    )

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, options = spots[0], self.options
        where = first.track_id, first.position, track_beside(design, first, spots[1].offset_ft).id
        way, operation = direction_of(spots), options.operation
        return self.suited(
            edits.add_crossover(design, *where, way, options.size, operation=operation)
        )
