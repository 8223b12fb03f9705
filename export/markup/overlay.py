"""Draws mark-up over a finished sheet without hiding any of its text."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from export.drawing import geometry
from export.drawing.primitives import Layer, Point, Polyline, Primitive, Text
from export.drawing.segments import nearest_point
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.markup.clouds import RISE, SCALLOP, cloud_points
from model.units import Position

_CLEAR = 0.012
_STEP = 0.08
_BATCH = 300


class SheetOverlay:
    """Adds clouds, lines and text to a finished sheet, and finds blank space on it."""

    def __init__(self, sheet: Sheet, area: Box) -> None:
        self._items, self._area = sheet.items, area
        parts = list(geometry.exploded(sheet.items))
        self._texts = [_outline(part) for part in parts if isinstance(part, Text)]
        self._lines = [part for part in parts if not isinstance(part, Text)]
        self._ink: list[BaseGeometry] = []  # of those lines, made when first needed
        self._text_tree = shapely.STRtree(self._texts)

    def inside(self, box: Box) -> Box:
        """Return the box cut to the drawing area, less room for a cloud's scallops."""
        return _within(box, geometry.grown(self._area, -SCALLOP * RISE))

    def add_cloud(self, layer: Layer, box: Box) -> Box:
        """Draw a cloud around a box, within the drawing area, and return the box used."""
        box = self.inside(box)
        points = cloud_points(box)
        self.add_line(layer, [*points, points[0]])
        return box

    def add_line(self, layer: Layer, points: Sequence[Point]) -> None:
        """Draw a line that breaks wherever it would cross text."""
        whole: BaseGeometry = shapely.LineString(points)
        crossed = self._text_tree.query(whole, predicate="intersects")
        if len(crossed):
            whole = whole.difference(shapely.union_all([self._texts[n] for n in crossed]))
        for piece in shapely.get_parts(whole):
            if piece.length > _CLEAR:
                drawn = Polyline(layer, tuple((x, y) for x, y in piece.coords))
                self._items.append(drawn)
                self._lines.append(drawn)

    def add_texts(self, texts: Iterable[Text]) -> None:
        """Draw text that later lines must break for."""
        for text in texts:
            self._items.append(text)
            self._texts.append(_outline(text))
        self._text_tree = shapely.STRtree(self._texts)

    def free_box(self, near: Box, width: float, height: float, reach: float) -> Box | None:
        """Return the nearest blank box of that size within `reach` of another, or None."""
        around = _within(geometry.grown(near, reach), self._area)
        xs = np.arange(max(self._area.left, around.left - width), around.right, _STEP)
        ys = np.arange(max(self._area.bottom, around.bottom - height), around.top, _STEP)
        xs, ys = xs[xs + width <= self._area.right], ys[ys + height <= self._area.top]
        x, y = (grid.ravel() for grid in np.meshgrid(xs, ys))
        across = np.abs(x + (width - near.left - near.right) / 2)
        up = np.abs(y + (height - near.bottom - near.top) / 2)
        gaps = np.hypot(
            np.maximum(0, across - (width + near.width) / 2),
            np.maximum(0, up - (height + near.height) / 2),
        )
        # A cloud round most of the sheet has room only inside itself.
        cost = gaps + 0.05 * np.hypot(across, up) + 100 * (gaps < _STEP)
        self._ink += map(_ink, self._lines[len(self._ink) :])
        tree = shapely.STRtree([*self._texts, *self._ink])
        order, clear = np.argsort(cost, kind="stable"), 2 * _CLEAR
        for first in range(0, len(order), _BATCH):
            left, bottom = (each[order[first : first + _BATCH]] for each in (x, y))
            boxes = shapely.box(
                left - clear, bottom - clear, left + width + clear, bottom + height + clear
            )
            taken = tree.query(boxes, predicate="intersects")[0]
            for n in np.setdiff1d(np.arange(len(left)), taken)[:1]:
                low, high = float(bottom[n]), float(bottom[n]) + height
                return Box(float(left[n]), low, float(left[n]) + width, high)
        return None


def x_of(scaled: SheetRegion, position: Position) -> float:
    """Return the x of a position in a region that is to scale, or of the region's nearer end."""
    start, end = scaled.span or (0, 0)
    share = (position - start) / (end - start or 1)
    return scaled.box.left + scaled.box.width * min(max(share, 0), 1)


def merged_boxes(boxes: Iterable[Box], gap: float) -> list[Box]:
    """Return the boxes, with each vertical run that has gaps of at most `gap` made one box."""
    runs: list[Box] = []
    for box in sorted(set(boxes), key=lambda box: (-box.top, box)):
        for n, run in enumerate(runs):
            shared = min(run.right, box.right) - max(run.left, box.left)
            if shared > min(run.width, box.width) / 2 and run.bottom - box.top <= gap:
                runs[n] = geometry.union((run, box))
                break
        else:
            runs.append(box)
    return runs


def _outline(text: Text) -> BaseGeometry:
    """Return the area that a text takes, with a little clearance."""
    if text.rotation:
        return shapely.Polygon(geometry.text_corners(text)).buffer(_CLEAR, join_style="mitre")
    return shapely.box(*geometry.grown(geometry.bounds(text), _CLEAR))


def _ink(part: Primitive) -> BaseGeometry:
    """Return the line or area that a primitive covers."""
    if isinstance(part, Polyline) and part.fill is None and len(part.points) > 1:
        return shapely.LineString(part.points + part.points[:1] * part.closed)
    return shapely.box(*geometry.bounds(part))


def _within(box: Box, area: Box) -> Box:
    """Return the box cut to the area."""
    return Box(*nearest_point(area, box[:2]), *nearest_point(area, box[2:]))
