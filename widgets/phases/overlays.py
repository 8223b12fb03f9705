"""The work of the phase in view, and faintly that of the others, over the plan."""

from PySide6.QtGui import QPainter

from export.markup.palette import PALETTES
from model.design import Design
from model.phases.history import PhaseWork, work_around
from widgets import theme
from widgets.canvas.plan import Plan
from widgets.canvas.viewport import Viewport
from widgets.painting import screen_color

_FAINT = 0.45


class PhaseOverlays:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._known: tuple[Design, PhaseWork] | None = None

    def paint_own(self, painter: QPainter, view: Viewport) -> None:
        """Paint what the phase builds or changes in the color of new work."""
        session = self._plan.session
        ids = self._work().own - session.selection
        if ids and not self._plan.scene.context.lamps:  # it would hide lamps that are lit
            color = screen_color(
                PALETTES[session.design.sheet_set.palette].new.color, dark=theme.is_dark()
            )
            self._plan.paint_ghost(
                painter, session.design, ids, color, session.analysis, beside=True
            )

    def paint_others(self, painter: QPainter, view: Viewport) -> None:
        """Paint faintly what the other phases build or remove."""
        painter.setOpacity(_FAINT)
        for design, ids in self._work().others:
            self._plan.paint_ghost(painter, design, ids, "muted", beside=True)

    def _work(self) -> PhaseWork:
        """Return what the phase in view and the other phases build, cached for each design."""
        design = self._plan.session.committed
        if self._known is None or self._known[0] is not design:
            self._known = design, work_around(design)
        return self._known[1]
