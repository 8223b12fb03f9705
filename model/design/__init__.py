"""The design and its objects."""

from model.design.corridor import (
    Crossing,
    Curve,
    Exclusion,
    Grade,
    Obstruction,
    SpeedLimit,
    Station,
    Structure,
    Territory,
)
from model.design.design import COLLECTIONS, Design
from model.design.drafting import (
    Dimension,
    GeneralNote,
    LabelNudge,
    LibraryCell,
    Note,
    Shape,
    SheetShape,
)
from model.design.item import Id, Item, PointItem, SpanItem
from model.design.lines import Line, ReferenceLine
from model.design.operations import Service, Train
from model.design.overrides import AspectOverride, FlankLock, LampOutOverride, RouteSetting
from model.design.plant import ControlPoint, House, Joint, Loop, Signal, Track, Turnout
from model.design.special_work import Device, Diamond, Link, Shift, Switch
from model.design.stationing import Milepost, Stationing, station_text
from model.design.updates import IdSource, drop, empty_design, put, with_standard

__all__ = [
    "COLLECTIONS",
    "AspectOverride",
    "ControlPoint",
    "Crossing",
    "Curve",
    "Design",
    "Device",
    "Diamond",
    "Dimension",
    "Exclusion",
    "FlankLock",
    "GeneralNote",
    "Grade",
    "House",
    "Id",
    "IdSource",
    "Item",
    "Joint",
    "LabelNudge",
    "LampOutOverride",
    "LibraryCell",
    "Line",
    "Link",
    "Loop",
    "Milepost",
    "Note",
    "Obstruction",
    "PointItem",
    "ReferenceLine",
    "RouteSetting",
    "Service",
    "Shape",
    "SheetShape",
    "Shift",
    "Signal",
    "SpanItem",
    "SpeedLimit",
    "Station",
    "Stationing",
    "Structure",
    "Switch",
    "Territory",
    "Track",
    "Train",
    "Turnout",
    "drop",
    "empty_design",
    "put",
    "station_text",
    "with_standard",
]
