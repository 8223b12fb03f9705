"""The chart as it was last painted. An edit alters little of it, and only that is painted again."""

from PySide6.QtCore import QPointF, QRect, QRectF
from PySide6.QtGui import QPainter, QTransform
from PySide6.QtWidgets import QWidget

from export.drawing.geometry import meets, union
from export.drawing.sheet import Box
from widgets import theme
from widgets.cached_picture import CachedPicture
from widgets.painting import paint_primitives, paper_color, rect_of
from widgets.panels.chart.excerpt import PlacedBand

_PEN_PX = 4


class ChartPicture:
    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._picture = CachedPicture(widget)
        self._bands: list[PlacedBand] = []
        self._transform = QTransform()
        self._frame: tuple[object, ...] = ()

    def draw(self, painter: QPainter, bands: list[PlacedBand], transform: QTransform) -> None:
        """Draw the bands, painting again only where they differ from the last time."""
        frame = (transform, theme.is_dark(), [placed.bottom for placed in bands])
        if frame != self._frame:
            self._picture.invalidate()
        else:
            for old, new in zip(self._bands, bands, strict=True):
                if old is not new:
                    self._invalidate_differences(old, new)
        self._bands, self._transform, self._frame = bands, transform, frame
        self._picture.draw(painter, self._paint)

    def _invalidate_differences(self, old: PlacedBand, new: PlacedBand) -> None:
        sight = self._box(self._widget.rect())
        boxes = (old.boxes.get(i) or new.boxes[i] for i in old.boxes.keys() ^ new.boxes.keys())
        if seen := [box for box in boxes if meets(box, sight)]:
            area = self._transform.mapRect(rect_of(union(seen))).toAlignedRect()
            self._picture.invalidate(area.adjusted(-_PEN_PX, -_PEN_PX, _PEN_PX, _PEN_PX))

    def _box(self, area: QRect) -> Box:
        """Return an area of the widget as a box on the paper, with room for the width of a pen."""
        wider = QRectF(area.adjusted(-_PEN_PX, -_PEN_PX, _PEN_PX, _PEN_PX))
        rect = self._transform.inverted()[0].mapRect(wider)
        return Box(rect.left(), rect.top(), rect.right(), rect.bottom())

    def _paint(self, painter: QPainter, area: QRect) -> None:
        dark, wanted = theme.is_dark(), self._box(area)
        painter.fillRect(self._widget.rect(), paper_color(dark=dark))
        for placed in self._bands:
            items = [item for item, box in placed.boxes.items() if meets(box, wanted)]
            paint_primitives(painter, items, self._transform, dark=dark)
            painter.setPen(theme.color("border"))
            y = round(self._transform.map(QPointF(0, placed.bottom + 0.05)).y())
            painter.drawLine(0, y, self._widget.width(), y)
