"""Pasting: the copy follows the mouse until a click puts it down."""

from PySide6.QtGui import QGuiApplication

from model import edits
from model.design import Design, Item
from model.design.kinds import values_with
from model.design.offsets import offset_at
from model.errors import InputError
from model.units import line_of
from widgets.tools.placing import Click, ClickSpot, PlacingTool


def clip_on_clipboard() -> edits.Clip:
    """Return the objects that were copied from a plan, or raise InputError."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(edits.CLIP_MIME_TYPE):
        raise InputError("There is nothing to paste. Select objects on the plan and copy them.")
    return edits.clip_from_bytes(bytes(data.data(edits.CLIP_MIME_TYPE).data()))


class PasteTool(PlacingTool):
    """Places the objects of `clip` with one click."""

    name = "Paste"
    clicks = (Click("free", "Click where the left end of the copy goes, or type its milepost."),)
    clip: edits.Clip

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return edits.paste(design, self.clip, spots[0].position, self._across_ft(spots[0]))

    def _across_ft(self, spot: ClickSpot) -> float:
        """Return how far to move the copy sideways. What stood on several tracks is not moved."""
        clip, line = self.clip, line_of(self.clip.start)
        own, under = (
            [track.offset_ft for track in tracks if line_of(track.start) == line]
            for tracks in (clip.objects.tracks, clip.tracks)
        )
        if own and not under:
            centers_ft = self.options.centers_ft
            gap_ft = spot.offset_ft - (min(own) + max(own)) / 2
            return round(gap_ft / centers_ft) * centers_ft
        if len(under) == 1 and spot.track is not None:
            return offset_at(self.session.committed, spot.track, spot.position) - under[0]
        beside = [feet for item in clip.objects.items() for feet in values_with(item, "offset")]
        return spot.offset_ft - beside[0] if beside and not under else 0

    def step_name(self, design: Design, made: list[Item]) -> str:
        return f"Paste {edits.describe(design, [item.id for item in made])}"

    def commit(self, design: Design) -> None:
        super().commit(design)
        self.canvas.tool_dismissed.emit()
