"""Tools for signals, joints and loops."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from model import edits
from model.design import Design, Item, Track
from model.design.offsets import offset_at
from model.units import Direction, line_of
from widgets.canvas.input_handler import Pointer
from widgets.tools.placing import Click, ClickSpot, PlacingTool

ON_TRACK = (Click("track", "Click a track, or type a milepost."),)
_AIM_PX = 14


class _DescribedTool(PlacingTool):
    def step_name(self, design: Design, made: list[Item]) -> str:
        return f"Add {edits.describe(design, [item.id for item in made])}"


class SignalTool(_DescribedTool):
    name, key, icon = "Signal", "S", "signal"
    tip = "Add a signal. Within a control point's limits it is absolute."
    settings = ("direction",)
    uses_tab = True
    clicks = (
        Click("track", "Click a track, or type a milepost or @block length. Tab turns it round."),
    )

    def facing(self) -> Direction:
        return self.options.direction

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_signal(design, spots[0].track_id, spots[0].position, self.facing())

    def key_press(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Tab:
            self.options.set("direction", self.facing().opposite)
        return event.key() == Qt.Key.Key_Tab

    def locate(self, pointer: Pointer) -> ClickSpot:
        return super().locate(self.pressed or pointer)

    def move(self, pointer: Pointer) -> None:
        """Follow the mouse, or with the button down turn the signal the way of the drag."""
        if self.pressed is not None and abs(pointer.x - self.pressed.x) > _AIM_PX:
            self.options.set(
                "direction", Direction.of_travel(self.pressed.position, pointer.position)
            )
        super().move(pointer)

    def release(self, pointer: Pointer) -> None:
        super().release(self.pressed or pointer)


class SignalPairTool(_DescribedTool):
    name, key, icon = "Back-to-back signals", "B", "signal-pair"
    tip = "Add a signal for each direction at one joint."
    clicks = (Click("track", "Click a track, or type a milepost or @block length."),)

    def facing(self) -> Direction:
        return Direction.INCREASING

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_signal_pair(design, spots[0].track_id, spots[0].position)


class FillTool(_DescribedTool):
    name, key, icon = "Fill with signals", "F", "fill"
    tip = "Divide a stretch into even blocks, between the signals that are there."
    settings = ("spacing_ft", "fill_direction")
    clicks = (
        Click("track", "Click a track where the stretch begins."),
        Click("track", "Click where it ends: on another track, to fill all those between."),
    )

    def locate(self, pointer: Pointer) -> ClickSpot:
        """Return the spot under the mouse, held within the ends of the line."""
        start, end = self.session.committed.extents[line_of(pointer.position)]
        return super().locate(pointer._replace(position=min(max(pointer.position, start), end)))

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        start, end = sorted(spot.position for spot in spots)
        low, high = sorted(spot.offset_ft for spot in spots)
        there = self.canvas.committed_index.within(Track, start, end)
        tracks = [
            track.id
            for track in there
            if any(low <= offset_at(design, track, at) <= high for at in (start, end))
            and (track.is_signaled or any(spot.track == track for spot in spots))
        ]
        one_way = self.options.fill_direction
        directions = tuple(Direction) if one_way is None else (one_way,)
        return edits.fill_signals(design, tracks, start, end, self.options.spacing_ft, directions)


class JointTool(PlacingTool):
    name, key, icon = "Joint", "J", "joint"
    tip = "Add an insulated joint. Signals and crossovers have their own already."
    clicks = ON_TRACK

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_joint(design, spots[0].track_id, spots[0].position)


class LoopTool(PlacingTool):
    name, key, icon = "Loop", "L", "loop"
    tip = "Add a train-to-wayside communication loop."
    clicks = ON_TRACK

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.add_loop(design, spots[0].track_id, spots[0].position)
