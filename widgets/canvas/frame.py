"""Paints everything on the canvas but the tool's own marks: the plan, then what is over it."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from model.analysis.results import ChartLine
from model.design import Id
from model.findings import Finding
from widgets import theme
from widgets.canvas import plan_layers
from widgets.canvas.analysis_marks import AnalysisMarks, paint_finding
from widgets.canvas.figure import Style, XRange
from widgets.canvas.figure_painting import paint_figures, paint_halos, paint_labels, paint_strokes
from widgets.canvas.plan_layers import Overlay
from widgets.canvas.scene import PlanScene
from widgets.canvas.ticks import milepost_step, milepost_ticks
from widgets.canvas.viewport import Detail
from widgets.session import Session

_FIRST_STEPS = (
    "Press T and click twice to lay a track, or type its mileposts: 0, Enter, 5, Enter.\n"
    "Lay a second beside it. Then Shift+X places a whole control point between them,\n"
    "S places a signal, and F fills a stretch with signals."
)


def paint_plan(
    painter: QPainter,
    scene: PlanScene,
    session: Session,
    hidden: Collection[str],
    overlays: Sequence[Overlay],
    within: XRange,
) -> None:
    """Paint what is cached between frames: grid, underlay, lit route, figures and labels."""
    if plan_layers.GRID not in hidden:
        _paint_grid(painter, scene)
    _paint_overlays(painter, scene, [o for o in overlays if o.under and o.name not in hidden])
    if session.analysis and isinstance(session.highlight, ChartLine):
        AnalysisMarks(painter, scene, session.analysis).route(session.highlight)
    _paint_figures(painter, scene, session, within)


def paint_marks(
    painter: QPainter,
    scene: PlanScene,
    session: Session,
    hidden: Collection[str],
    overlays: Sequence[Overlay],
    guide_y: float | None,
) -> None:
    """Paint what is drawn anew in each frame: the analysis's marks and the overlays."""
    view, analysis, highlight = scene.context.viewport, session.analysis, session.highlight
    marks = AnalysisMarks(painter, scene, analysis, guide_y) if analysis else None
    if isinstance(highlight, Finding):
        paint_finding(painter, scene, highlight)
    if marks and isinstance(highlight, ChartLine):
        marks.braking(highlight)
    if marks and plan_layers.BRAKING not in hidden:
        marks.shortfalls()
        if len(session.selection) == 1 and scene.context.detail > Detail.LINE:
            marks.braking_at(min(session.selection))
    if marks and plan_layers.SIGHTING not in hidden:
        for signal_id in _sighted(scene, session):
            marks.sight_line(signal_id)
    _paint_overlays(painter, scene, [o for o in overlays if not o.under and o.name not in hidden])
    start, end = scene.context.design.extents.get(view.line, (0, 0))
    if start == end and not scene.figures:
        painter.setPen(theme.color("muted"))
        lower_half = QRectF(0, view.height / 2, view.width, view.height / 2)
        painter.drawText(lower_half, Qt.AlignmentFlag.AlignCenter, _FIRST_STEPS)


def _paint_figures(painter: QPainter, scene: PlanScene, session: Session, within: XRange) -> None:
    figures = [*(each.figure for each in scene.inset_figures), *scene.figures_within(within)]
    labels = [*scene.inset_labels, *scene.labels_within(within)]
    selection, highlight = session.selection, session.highlight
    if isinstance(highlight, Finding):
        paint_halos(painter, (f for f in figures if f.id in highlight.objects), highlight.severity)
    elif isinstance(highlight, ChartLine):
        paint_halos(painter, (f for f in figures if f.id == highlight.signal.id), "route")
    selected = [figure for figure in figures if figure.id in selection]
    paint_halos(painter, selected, "selection")
    paint_figures(painter, (figure for figure in figures if figure.id not in selection))
    paint_figures(painter, selected, "selection")
    paint_labels(painter, (label for label in labels if label.id not in selection))
    paint_labels(painter, (label for label in labels if label.id in selection), "selection")


def _sighted(scene: PlanScene, session: Session) -> list[Id]:
    """Return the signals whose sight lines are shown. There are none during a drag."""
    analysis, highlight = session.analysis, session.highlight
    settled = session.analysis_is_current and session.design is session.committed
    if analysis is None or not settled or scene.context.detail < Detail.SYMBOLS:
        return []
    ids = set(session.selection) if len(session.selection) == 1 else set()
    if isinstance(highlight, Finding) and highlight.rule == "sighting":
        ids.update(highlight.objects)
    return [item_id for item_id in ids if item_id in analysis.network.signals]


def _paint_grid(painter: QPainter, scene: PlanScene) -> None:
    view, style = scene.context.viewport, Style("grid")
    stationing = scene.context.design.stationing.on(view.line)
    ticks = milepost_ticks(stationing, view.start, view.end, milepost_step(view))
    xs = (view.x(position) for position, _ in ticks)
    paint_strokes(painter, [(style, x, 0, x, view.height) for x in xs])


def _paint_overlays(painter: QPainter, scene: PlanScene, overlays: list[Overlay]) -> None:
    for overlay in overlays:
        painter.save()
        try:
            overlay.paint(painter, scene.context.viewport)
        finally:
            painter.restore()
