"""What all objects of a design share.

The types of an object's fields say what it is. `kinds.py` reads them, so that moving, deleting,
copying and comparing need no list of kinds.
"""

from typing import Annotated, TypeAlias

from model.record import Record
from model.units import Position

# Unique in a design and stable through edits, while names and positions change.
Id: TypeAlias = str

# The track that an object stands on. `from_track` goes with `from_position`, and so on.
TrackId: TypeAlias = Annotated[Id, "track"]
# Every track of this name on the object's line.
TrackName: TypeAlias = Annotated[str, "track name"]
# The object without which this one means nothing, and with which it is deleted.
OwnerId: TypeAlias = Annotated[Id, "owner"]
# The control point that an object belongs to. Deleting that only clears the field.
ControlPointId: TypeAlias = Annotated[Id, "control point"]
# Any other object. If that is deleted the reference stays, and is a finding.
OtherId: TypeAlias = Annotated[Id, "reference"]
# Feet to the right of the reference line, looking toward increasing mileposts.
LineOffset: TypeAlias = Annotated[float, "offset"]
# The number of the line that an object with no position is about.
LineNumber: TypeAlias = Annotated[int, "line"]


class Item(Record, frozen=True, kw_only=True):
    id: Id


class PointItem(Item, frozen=True, kw_only=True):
    position: Position


class SpanItem(Item, frozen=True, kw_only=True):
    """An object that covers a stretch of one line, with `start` below `end`."""

    start: Position
    end: Position
