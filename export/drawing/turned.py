"""Draws a strip of plan at an angle on the sheet, while its labels stay level."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from export.drawing.drafter import Drafter
from export.drawing.geometry import ALIGN_SHARE, box_around, corners, moved_all, shifted
from export.drawing.primitives import Align, Layer, Point, Primitive
from export.drawing.sheet import Box
from export.drawing.sheet_labels import Label, Spot

_LEANING = 0.3  # a label that leans less than this to one side of its spot is centered on it


def unit_vector(degrees: float) -> complex:
    """Return the complex number of length 1 that points at this angle."""
    return cmath.rect(1, math.radians(degrees))


class Transform(NamedTuple):
    """A turn about the origin by `angle` degrees, counterclockwise, and then a move."""

    x: float = 0
    y: float = 0
    angle: float = 0

    @staticmethod
    def taking(point: Point, to: Point, angle: float) -> "Transform":
        """Return the transform with that turn that takes one point to another."""
        x, y = Transform(0, 0, angle).point(point)
        return Transform(to[0] - x, to[1] - y, angle)

    def point(self, point: Point) -> Point:
        """Return a point turned and then moved by this transform."""
        turned = complex(*point) * unit_vector(self.angle)
        return self.x + turned.real, self.y + turned.imag

    def box(self, box: Box) -> Box:
        """Return the upright box around this one, once it is turned."""
        return box_around(map(self.point, corners(box)))


class TurnedDrafter:
    """A Drafter for a strip that is drawn at an angle.

    Its methods take the strip's own coordinates, and keep labels inside `within` on the sheet.
    """

    def __init__(self, drafter: Drafter, transform: Transform, within: Box) -> None:
        self.sheet, self.angle = drafter.sheet, transform.angle
        self._drafter, self._to_sheet, self._within = drafter, transform, within

    def add(
        self, items: Iterable[Primitive], subject: str = "", *, breakable: bool = False
    ) -> None:
        self._drafter.add(moved_all(items, *self._to_sheet), subject, breakable=breakable)

    def add_outlines(self, items: Iterable[Primitive], subject: str = "") -> None:
        self._drafter.add_outlines(moved_all(items, *self._to_sheet), subject)

    def mask_lines(self, box: Box) -> None:
        self._drafter.mask_lines(self._to_sheet.box(box))

    def is_masked(self, box: Box) -> bool:
        return self._drafter.is_masked(self._to_sheet.box(box))

    def reserve(self, box: Box) -> None:
        self._drafter.reserve(self._to_sheet.box(box))

    def add_to_region(self, subject: str, box: Box) -> None:
        """Add a box to the region of the sheet that shows the subject."""
        self._drafter.add_to_region(subject, self._to_sheet.box(box))

    def symbol_box(self, subject: str) -> Box | None:
        box, (x, y, angle) = self._drafter.symbol_box(subject), self._to_sheet
        return box and Transform.taking((x, y), (0, 0), -angle).box(box)

    def is_free(self, box: Box) -> bool:
        return self._drafter.is_free(self._to_sheet.box(box))

    def thin_line(self, layer: Layer, start: Point, end: Point) -> None:
        self._drafter.thin_line(layer, self._to_sheet.point(start), self._to_sheet.point(end))

    def first_free(self, box: Box, moves: Iterable[Point], within: Box) -> Point | None:
        for move in moves:
            there = self._to_sheet.box(shifted(box, *move))
            if self._drafter.first_free(there, [(0, 0)], self._within):
                return move
        return None

    def label(self, label: Label) -> None:
        anchor = label.anchor and self._to_sheet.point(label.anchor)
        spots = [self._spot(spot) for spot in label.spots]
        self._drafter.label(replace(label, spots=spots, within=self._within, anchor=anchor))

    def _spot(self, spot: Spot) -> Spot:
        """Return the spot with its label on the same side of it, as seen along the strip."""
        lean = 1 - 2 * ALIGN_SHARE[spot.align], 1 - 2 * spot.hang
        right, up = Transform(0, 0, self._to_sheet.angle).point(lean)
        align: Align = "left" if right > _LEANING else "right" if right < -_LEANING else "center"
        hang = 0 if up > _LEANING else 1 if up < -_LEANING else 0.5
        return Spot(*self._to_sheet.point((spot.x, spot.y)), align, hang)
