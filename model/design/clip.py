"""Copied objects, as the clipboard and templates hold them."""

from model.design.design import Design
from model.design.plant import Track
from model.record import Record
from model.units import Position


class Clip(Record, frozen=True, kw_only=True):
    """Copied objects, with the tracks that they stood on.

    `start` and `end` are on the line that they were copied from. `objects` holds any other line
    that they reach, and pasting makes a new line of each.
    """

    objects: Design
    tracks: tuple[Track, ...]
    start: Position
    end: Position
