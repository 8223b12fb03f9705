"""Paints the design's underlay below the plan."""

import threading
from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtGui import QImage, QPainter

from model.design.underlay import Affine, Underlay
from model.errors import InputError
from model.units import UNITS_PER_FOOT, line_of
from widgets import theme
from widgets.canvas.viewport import Viewport
from widgets.session import Session
from widgets.underlay.files import locate, open_drawing

if TYPE_CHECKING:
    from model.importers.underlay.linework import Linework

_OPACITY = 0.6


class UnderlayPainter(QObject):
    """Reads the underlay in a worker thread, emits `changed` when it has, and paints it."""

    changed = Signal()
    _finished = Signal(object, object, str)

    def __init__(self, session: Session, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self._wanted: tuple[str, str] | None = None
        self._linework: Linework | None = None
        self._picture: tuple[object, QImage] | None = None
        self._finished.connect(self._take)
        session.design_changed.connect(self._follow)
        session.replaced.connect(self.reload)
        self._follow()

    def reload(self) -> None:
        """Read the underlay's file again."""
        self._wanted = None
        self._follow()

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        underlay = self._session.design.underlay
        if underlay is None or self._linework is None or not underlay.is_placed:
            return
        if line_of(underlay.first.position) != viewport.line:
            return
        from widgets.underlay.rendering import render

        ratio, color = painter.device().devicePixelRatioF(), theme.color("ghost")
        key = (underlay, viewport, ratio, color.rgb())
        if self._picture is None or self._picture[0] != key:
            size = QSize(viewport.width, viewport.height)
            to_px = _to_pixels(underlay, viewport)
            self._picture = key, render(self._linework, to_px, size, ratio, color)
        painter.setOpacity(_OPACITY)
        painter.drawImage(0, 0, self._picture[1])

    def _follow(self) -> None:
        """Start reading the design's underlay, if it is not the one already read."""
        underlay = self._session.design.underlay
        wanted = (underlay.path, underlay.layout) if underlay else None
        if wanted == self._wanted:
            return
        self._wanted, self._linework, self._picture = wanted, None, None
        if wanted is not None:
            threading.Thread(target=self._read, args=(wanted,), daemon=True).start()

    def _read(self, wanted: tuple[str, str]) -> None:
        path, layout = locate(wanted[0], self._session.path), wanted[1]
        try:
            linework = open_drawing(path).layouts.get(layout)
            problem = "" if linework else f"{path} has nothing in a layout named {layout}."
        except InputError as error:
            linework, problem = None, str(error)
        with suppress(RuntimeError):  # the window was closed meanwhile
            self._finished.emit(wanted, linework, problem)

    def _take(self, wanted: tuple[str, str], linework: "Linework | None", problem: str) -> None:
        """Keep a drawing that has been read, if the design still wants it."""
        if tuple(wanted) == self._wanted:
            self._linework, self._picture = linework, None
            if problem:
                self._session.message.emit(f"The underlay is not shown. {problem}")
            self.changed.emit()


def _to_pixels(underlay: Underlay, viewport: Viewport) -> Affine:
    """Return the transform from the underlay's drawing to the canvas's pixels."""
    (a, b, feet), (d, e, offset_ft) = underlay.placement
    along, across = viewport.px_per_ft, viewport.across_px_per_ft
    return (
        (a * along, b * along, viewport.x(feet * UNITS_PER_FOOT)),
        (d * across, e * across, viewport.y(offset_ft)),
    )
