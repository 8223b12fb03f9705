"""Links, lines, track shifts and diamonds."""

from model import edits
from model.design import ControlPoint, Design, Id, Item, ReferenceLine
from model.errors import InputError
from widgets.canvas.input_handler import Pointer
from widgets.tools.naming import NamingTool
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.snapping import Snap
from widgets.tools.track_tools import TrackEndTool

_BACK_IN_LINE_FT = 2  # a shift that ends this near the track's first offset goes back to it


class LinkTool(TrackEndTool):
    name, key, icon = "Link", "Shift+L", "link"
    tip = "Make one place of two track ends, on one line or on two."
    end_clicks = 2
    clicks = (
        Click("track", "Click a track near its end."),
        Click("track", "Click the other track near its end. You can go to another line first."),
    )

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_link(design, *spots[0].track_end, *spots[1].track_end)


class _LineTool(NamingTool):
    named = ReferenceLine
    asks = "Type the name of the new line and press Enter."

    def step_name(self, design: Design, made: list[Item]) -> str:
        return self.name

    def to_select(self, items: list[Item]) -> list[Id]:
        return []


class NewLineTool(TrackEndTool, _LineTool):
    name, key, icon = "New line", "Shift+M", "new-line"
    tip = "Continue a track from its end on a new line, with mileposts of its own."
    clicks = (Click("track", "Click a track near the end where the new line begins."),)

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        return edits.add_line_from(design, *spots[0].track_end, name)


class CutLineTool(_LineTool):
    name, key, icon = "Cut line", "Shift+K", "cut-line"
    tip = "Make a new line of all that lies to the right of a place, and link the tracks."
    clicks = (Click("free", "Click the place to cut, or type its milepost."),)

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        return edits.cut_line(design, spots[0].position, name)

    def show_spot(self, spot: ClickSpot | None) -> None:
        """Show the spot with no ghost, as the result would lie on a line that is out of sight."""
        self.spot, self.problem = spot, ""


class ShiftTool(PlacingTool):
    name, key, icon = "Track shift", "Shift+T", "shift"
    tip = "Move a track sideways between two places. It keeps its new offset to the right of them."
    clicks = (
        Click("track", "Click the track where it begins to shift."),
        Click("free", "Click to the right, at its new offset, or type both: @800 22.5R."),
    )

    def guess(self, spot: ClickSpot) -> ClickSpot:
        end = Snap(spot.position + self.canvas.viewport.length(50))
        return ClickSpot(end, spot.offset_ft + (5 if spot.offset_ft > 0 else -5), spot.track)

    def locate(self, pointer: Pointer) -> ClickSpot:
        """Return a spot a whole number of feet across, or back at the track's first offset."""
        spot = super().locate(pointer)
        if not self.spots or (track := self.spots[0].track) is None:
            return spot
        if abs(pointer.offset_ft - track.offset_ft) <= _BACK_IN_LINE_FT:
            return spot._replace(offset_ft=track.offset_ft)
        own_ft = self.spots[0].offset_ft
        return spot._replace(offset_ft=own_ft + round(pointer.offset_ft - own_ft))

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, last = spots
        if last.line == first.line and last.position < first.position:
            raise InputError("Draw a shift from left to right.")
        return edits.add_shift(
            design, first.track_id, first.position, last.position, last.offset_ft
        )


class DiamondTool(NamingTool):
    name, key, icon = "Diamond", "A", "diamond"
    tip = "Cross two tracks that are drawn already, and add the home signals that they lack."
    settings = ("frogs", "angle_deg")
    named = ControlPoint
    shows_length = False
    clicks = (
        Click("track", "Click the place on one track, or type its milepost."),
        Click("track", "Go to the other line, and click the same place on its track."),
    )

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        first, last = spots
        places = first.track_id, first.position, last.track_id, last.position
        angle_deg, frogs = self.options.angle_deg, self.options.frogs
        return edits.add_interlocked_diamond(
            design, *places, name, angle_deg=angle_deg, frogs=frogs
        )
