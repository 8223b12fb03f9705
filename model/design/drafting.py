"""What a designer adds to the plan by hand."""

from typing import Literal, TypeAlias

from model.design.item import Item, LineOffset, OwnerId, PointItem, SpanItem
from model.units import Position

Form: TypeAlias = Literal[
    "line", "polyline", "arc", "circle", "rectangle", "leader", "text", "cell"
]
LineType: TypeAlias = Literal["solid", "dashed", "dotted", "center", "phantom"]

DRAFTING_LAYER = "ANNO-DRAFTING"
# The fewest and the most points that each form has.
POINT_COUNTS: dict[Form, tuple[int, int]] = {
    "line": (2, 2),
    "polyline": (2, 1_000),
    "arc": (3, 3),
    "circle": (2, 2),
    "rectangle": (2, 2),
    "leader": (2, 1_000),
    "text": (1, 1),
    "cell": (1, 1),
}


class Note(PointItem, frozen=True, kw_only=True):
    """A line of text on the plan."""

    text: str
    offset_ft: LineOffset = 0


class Dimension(SpanItem, frozen=True, kw_only=True):
    """A dimension line between two positions."""

    offset_ft: LineOffset = 0
    text: str = ""  # follows the measured length


class LabelNudge(Item, frozen=True, kw_only=True):
    """How far the label of `subject` is moved from its usual place, in inches on an 11 x 17 sheet.

    Positive is toward increasing mileposts, and up the sheet.
    """

    subject: OwnerId
    dx_in: float
    dy_in: float


class Drawn(Item, frozen=True, kw_only=True):
    """What all shapes share. Sizes are those on an 11 x 17 sheet, whatever its scale.

    An arc runs through its three points. A circle has its center and a point on it, and a
    rectangle two opposite corners. A leader has its arrow at the first point and `text` at the
    last. The lines of a cell's `text` fill its attributes.
    """

    form: Form
    layer: str = DRAFTING_LAYER
    weight_mm: float = 0.25
    line_type: LineType = "solid"
    text: str = ""
    text_height_in: float = 0.1
    align: Literal["left", "center", "right"] = "left"
    rotation_deg: float = 0  # of text or a cell, counterclockwise
    cell: str = ""  # the name of a LibraryCell
    cell_scale: float = 1


class Shape(Drawn, frozen=True, kw_only=True):
    """A shape on the plan, with a position and an offset for each point.

    With a `subject`, it is drawn as far from these points as that object now is from
    `subject_at_ft`: its station and offset when they were stored. See `shape_anchors.py`.
    """

    positions: tuple[Position, ...]
    offsets_ft: tuple[LineOffset, ...]
    subject: OwnerId | None = None
    subject_at_ft: tuple[float, float] | None = None


class SheetShape(Drawn, frozen=True, kw_only=True):
    """A shape on paper. Its points are inches from the lower left corner of the page."""

    sheet: str = ""  # the sheet's key; blank for every sheet
    points_in: tuple[tuple[float, float], ...]


class GeneralNote(Item, frozen=True, kw_only=True):
    """A numbered note."""

    text: str
    sheet: str = ""  # the key of the sheet that it is about; blank for the whole set


class LibraryCell(Item, frozen=True, kw_only=True):
    """A block from a firm's DXF library. The design carries it, so it needs no other file."""

    name: str
    source: str  # the name of the file that it came from
    drawing: str  # its shapes about its base point, packed as a border's are
    cell_scale: float = 1  # inches on the sheet for each unit of the drawing
    rotation_deg: float = 0
    replaces: tuple[str, ...] = ()  # the names of the built-in symbols that it is drawn for
