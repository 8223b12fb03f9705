"""Divides the tracks of a wide plant among several sheets of the same stretch."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from export.sheets.plan.plan_strip import Work, lanes_of

_MOST_LANES = 15  # more leave no room for a signal or a name between two tracks


class TrackGroup(NamedTuple):
    """The tracks of a wide plant that share one sheet. Groups count from 1, from the top down."""

    parts: list[Work]
    number: int
    total: int

    @property
    def key(self) -> str:
        """What it adds to its sheet's key."""
        return f"-tracks-{self.number}" * (self.number > 1)

    @property
    def title(self) -> str:
        """What it adds to its sheet's title."""
        return f", track group {self.number} of {self.total}" * (self.total > 1)

    @property
    def notes(self) -> list[str]:
        """The note for its sheet, if the tracks take more than one sheet."""
        note = f"THE TRACKS HERE ARE DRAWN ON {self.total} SHEETS IN A ROW, FROM THE TOP DOWN."
        return [note] * (self.total > 1)


def track_groups(parts: list[Work]) -> list[TrackGroup]:
    """Return a stretch's tracks as one group, or as equal groups if one sheet is too small."""
    lanes = lanes_of(parts)
    total = math.ceil(len(lanes) / _MOST_LANES)
    if total == 1:
        return [TrackGroup(parts, 1, 1)]
    cuts = (len(lanes) * n // total for n in range(1, total))
    edges = [-math.inf, *((lanes[cut - 1] + lanes[cut]) / 2 for cut in cuts), math.inf]
    return [
        TrackGroup([replace(work, offsets_ft=offsets) for work in parts], number, total)
        for number, offsets in enumerate(pairwise(edges), 1)
    ]
