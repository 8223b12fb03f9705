"""A tool for each kind of device."""

from typing import ClassVar

from model import edits
from model.design import ControlPoint, Design, Device
from model.design.special_work import DeviceKind
from widgets.tools.lineside_tools import StretchTool
from widgets.tools.naming import NamingTool
from widgets.tools.placing import Click, ClickSpot, PlacingTool
from widgets.tools.signal_tools import ON_TRACK


class _DeviceTool(PlacingTool):
    kind: ClassVar[DeviceKind]
    clicks: ClassVar[tuple[Click, ...]] = ON_TRACK

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        direction = self.options.direction if "direction" in self.settings else None
        end = spots[1].position if spots[1:] else None
        where = spots[0].track_id, spots[0].position, end
        return edits.add_device(design, self.kind, *where, direction=direction)


class DerailTool(_DeviceTool):
    name, key, icon, kind = "Derail", "Q", "derail", "derail"
    tip = "Add a derail, against cars that roll toward the nearest switch."


class SlideFenceTool(_DeviceTool, StretchTool):
    name, key, icon, kind = "Slide fence", "Shift+F", "slide-fence", "slide-fence"
    tip = "Add a slide fence. When tripped, it puts the signals that lead past it to Stop."
    clicks = (Click("track", "Click the track at one end of the fence."), StretchTool.clicks[1])


class HighWaterTool(_DeviceTool):
    name, key, icon, kind = "High-water detector", "Shift+H", "high-water", "high-water"
    tip = "Add a high-water detector. When tripped, it puts the signals that lead over it to Stop."


class DefectDetectorTool(_DeviceTool):
    name, key, icon, kind = "Defect detector", "Shift+E", "defect-detector", "defect-detector"
    tip = "Add a hot bearing or dragging equipment detector."


class TrainStopTool(_DeviceTool):
    name, key, icon, kind = "Train stop", "Shift+Q", "train-stop", "train-stop"
    tip = "Add a trip stop for trains that run one way."
    settings = ("direction",)


class SignTool(NamingTool):
    name, key, icon = "Sign", "Shift+G", "sign"
    tip = "Add a sign for trains that run one way."
    asks = "Type what it says and press Enter."
    settings = ("direction",)
    named, clicks = Device, ON_TRACK

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        where = spots[0].track_id, spots[0].position
        return edits.add_device(design, "sign", *where, direction=self.options.direction, name=name)


class MovableBridgeTool(StretchTool, NamingTool):
    name, key, icon = "Movable bridge", "Shift+B", "movable-bridge"
    tip = "Add a movable bridge under every track, with its control point and home signals."
    named = ControlPoint

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        return edits.add_movable_bridge(design, spots[0].position, spots[1].position, name)
