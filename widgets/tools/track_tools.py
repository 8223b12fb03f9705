"""Laying, splitting, joining and extending track."""

from typing import ClassVar

from PySide6.QtGui import QPainter

from model import edits
from model.design import Design, Item
from model.design.offsets import offset_at
from model.edits.queries import end_of, toward
from model.errors import InputError
from widgets.canvas.figure_painting import paint_halos
from widgets.canvas.input_handler import Pointer
from widgets.tools.applying import strands
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.snapping import Snap


class TrackTool(PlacingTool):
    name, key, icon = "Track", "T", "track"
    tip = "Lay a track between two points."
    settings = ("track_kind", "centers_ft")
    clicks = (
        Click("centers", "Click one end, or type its milepost."),
        Click("centers", "Click the other end, or type its milepost or @length."),
    )

    def locate(self, pointer: Pointer) -> ClickSpot:
        spot = super().locate(pointer)
        return spot._replace(offset_ft=self.spots[0].offset_ft) if self.spots else spot

    def guess(self, spot: ClickSpot) -> ClickSpot:
        return spot._replace(snap=Snap(spot.position + self.canvas.viewport.length(60)))

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, last = spots
        kind = self.options.track_kind
        return edits.add_track(design, first.position, last.position, first.offset_ft, kind=kind)


class SplitTool(PlacingTool):
    name, key, icon = "Split track", "K", "split"
    tip = "Cut a track in two."
    clicks = (Click("track", "Click the place to cut, or type its milepost."),)

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.split_track(design, spots[0].track_id, spots[0].position)

    def step_name(self, design: Design, made: list[Item]) -> str:
        return self.name


class _TrackPickingTool(PlacingTool):
    """A tool whose first click chooses a track, which lights up under the mouse."""

    shows_length = False

    def step_name(self, design: Design, made: list[Item]) -> str:
        return self.name

    def paint(self, painter: QPainter) -> None:
        spot = self.spots[0] if self.spots else self.spot
        if spot and spot.track and (figure := self.canvas.scene.figures.get(spot.track.id)):
            paint_halos(painter, [figure], "hover")
        super().paint(painter)


class JoinTool(_TrackPickingTool):
    name, key, icon = "Join tracks", "Shift+J", "join"
    tip = "Make one track of two that are in line."
    clicks = (
        Click("track", "Click the track whose name is to stay."),
        Click("track", "Click the track to join to it."),
    )

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.join_tracks(design, spots[0].track_id, spots[1].track_id)


class TrackEndTool(PlacingTool):
    """A tool whose first `end_clicks` clicks each choose the nearer end of a track."""

    end_clicks: ClassVar[int] = 1
    shows_length = False

    def spot_at(self, snapped: Snap, pointer: Pointer) -> ClickSpot:
        spot = super().spot_at(snapped, pointer)
        if len(self.spots) >= self.end_clicks or spot.track is None:
            return spot
        end = end_of(spot.track, spot.track_end[1])
        offset_ft = offset_at(self.session.committed, spot.track, end)
        return ClickSpot(Snap(end, "track end", offset_ft), offset_ft, spot.track)


class ExtendTool(TrackEndTool, _TrackPickingTool):
    name, key, icon = "Extend track", "E", "extend"
    tip = "Lengthen or shorten a track, or run its end into the track beside it."
    settings = ("size",)
    shows_length = True
    clicks = (
        Click("track", "Click a track near the end that is to move."),
        Click("free", "Click or type its new end. On the next track, a click adds a turnout."),
    )

    def locate(self, pointer: Pointer) -> ClickSpot:
        spot = super().locate(pointer)
        if not self.spots:
            return spot
        own, other = self.spots[0], spot.track
        if other is not None and other != own.track:
            other_ft = offset_at(self.session.committed, other, spot.position)
            if abs(self.canvas.viewport.y(other_ft) - pointer.y) < 8:
                return spot._replace(offset_ft=other_ft)
        return spot._replace(offset_ft=own.offset_ft)

    def prompt(self) -> str:
        return (self.ghost and strands(self.session.committed, self.ghost)) or super().prompt()

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        first, last = spots
        (track, which), size = first.track_end, self.options.size
        if last.offset_ft == first.offset_ft:
            return edits.move_end(design, track, which, last.position)
        if last.track is None or offset_at(design, last.track, last.position) != last.offset_ft:
            raise InputError("There is no track there to connect to.")
        length = edits.connection_length(size, last.offset_ft - first.offset_ft)
        design = edits.move_end(design, track, which, last.position - toward(which).sign * length)
        design = edits.connect_track_end(design, track, which, last.track.id, size, operation=None)
        return edits.protect_switches(design, design.turnouts[-1].from_position)
