"""The plan as a picture: its viewport, its layers, and when it must be painted again."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Design, Id, Stationing
from model.design.kinds import positions_of
from model.units import FEET_PER_MILE, Position, Span, from_feet, line_of, line_origin
from widgets import theme
from widgets.cached_picture import CachedPicture
from widgets.canvas.braking_checks import braking_behind, checks_at, shortfalls
from widgets.canvas.design_index import DesignIndex, span_of_all, span_on
from widgets.canvas.figure_context import FigureContext, offsets_between
from widgets.canvas.figure_kinds import FIGURE_LAYERS, OVERHANG_PX, figures_of
from widgets.canvas.figure_painting import paint_figures, paint_labels
from widgets.canvas.frame import paint_marks, paint_plan
from widgets.canvas.insets import insets_of
from widgets.canvas.label_placement import place_labels
from widgets.canvas.plan_layers import Overlay
from widgets.canvas.scene import PlanScene
from widgets.canvas.slide import Screenful, Slide
from widgets.canvas.text import canvas_font
from widgets.canvas.viewport import Detail, Viewport
from widgets.session import Session

_MILE = from_feet(FEET_PER_MILE)
_HALO_PX = 8
_EMPTY_LINE = 5 * _MILE


class Plan(QWidget):
    """Paints one line of the design, with other lines only where they meet it."""

    viewport_changed = Signal()
    line_changed = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session = session
        self.viewport = Viewport()
        self.hidden_layers: set[str] = set()
        self.overlays: list[Overlay] = []
        self._lamps: Mapping[Id, str] = {}
        self._index = self._committed_index = DesignIndex(session.committed)
        self._scene: PlanScene | None = None
        self._picture = CachedPicture(self)
        self._slide: Slide | None = None
        self._framed: tuple[Position, Position] | None = None  # kept in sight through resizes
        self._left_at: dict[int, Viewport] = {}  # how each other line was last seen
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumHeight(140)
        theme.notifier.changed.connect(self.refresh)
        session.preparations.append(self._prepare)
        session.design_changed.connect(self._follow_edit)
        session.analysis_changed.connect(self._follow_analysis)
        session.selection_changed.connect(self.refresh)
        session.highlight_changed.connect(self.refresh)
        session.reveal_requested.connect(self.reveal)
        session.zoom_requested.connect(self.zoom_to)
        session.line_requested.connect(self.show_line)
        session.replaced.connect(self._reset_view)
        self.zoom_to_fit()

    def sizeHint(self) -> QSize:
        return QSize(1000, 420)

    @property
    def line(self) -> int:
        """The number of the line in view."""
        return self.viewport.line

    @property
    def stationing(self) -> Stationing:
        """The mileposts of the line in view."""
        return self.session.design.stationing.on(self.line)

    @property
    def committed_index(self) -> DesignIndex:
        """The index of the committed design, which stays the same through a drag."""
        if self._committed_index.design is not self.session.committed:
            self._committed_index = DesignIndex(self.session.committed, self._committed_index)
        return self._committed_index

    @property
    def index(self) -> DesignIndex:
        """The index of the design that is shown: during a drag, the preview."""
        if self.session.design is self.session.committed:
            self._index = self.committed_index
        elif self._index.design is not self.session.design:
            self._index = DesignIndex(self.session.design, self._index)
        return self._index

    @property
    def scene(self) -> PlanScene:
        """The figures and labels in sight, brought up to date with the design and the analysis."""
        scene = self._scene
        if scene is None or not self._is_current(scene.context):
            context = self._setting(self.viewport)
            self._scene = scene = PlanScene(
                context, self.hidden_layers, self.session.selection, scene
            )
            left, right = (round(min(max(x, 0), self.width())) for x in scene.changed)
            self._picture.invalidate(QRect(left, 0, max(right - left, 0), self.height()))
        return scene

    def _setting(self, viewport: Viewport) -> FigureContext:
        return FigureContext(self.index, viewport, self.session.analysis, self._lamps)

    def _is_current(self, context: FigureContext) -> bool:
        if self._lamps and context.lamps is not self._lamps:
            return False
        return context.design is self.session.design and context.analysis is self.session.analysis

    def refresh(self) -> None:
        """Paint the plan anew. `update` repaints only the marks and the tool over it."""
        self._scene = self._slide = None
        self.update()

    def _reset_view(self) -> None:
        self._fit(0)
        self._left_at = {}

    def _follow_edit(self) -> None:
        if self.line not in self.session.design.lines_by_number:
            self.show_line(0)
        if self.session.design is self.session.committed:
            self.refresh()
        self.update()

    def _follow_analysis(self) -> None:
        if isinstance(self.session.highlight, ChartLine):  # its route lies under the plan
            self.refresh()
        self.update()

    def _prepare(self, analysis: Analysis) -> None:
        """Look up, in the analysis thread, the braking checks that the next frame will mark."""
        selection, highlight = self.session.selection, self.session.highlight
        analysis.derived(shortfalls)
        if len(selection) == 1:
            checks_at(analysis, min(selection))
        if isinstance(highlight, ChartLine):
            braking_behind(analysis, highlight)

    def show_lamps(self, lamps: Mapping[Id, str]) -> None:
        """Light the signals. While lamps are shown, only those that change are painted again."""
        if not (lamps and self._lamps):
            self.refresh()
        self._lamps = lamps
        self.update()

    def set_viewport(self, viewport: Viewport) -> None:
        self._framed = None
        if viewport != self.viewport:
            before, self.viewport = self.viewport, viewport
            self.refresh()
            if viewport.line != before.line:
                self._left_at[before.line] = before
                self.line_changed.emit()
            self.viewport_changed.emit()
            self.session.set_visible_span(viewport.start, viewport.end)

    def slide(self, dx: float) -> None:
        """Pan sideways without painting the plan anew. Its labels settle at the next `refresh`."""
        slide = self._sliding() or Slide(Screenful(self.scene, self._picture), self._screenful)
        self._picture = CachedPicture(self)
        self.set_viewport(self.viewport.panned(dx))
        self._slide = slide if slide.context.tracks else None

    def _sliding(self) -> Slide | None:
        return self._slide if self._slide and self._is_current(self._slide.context) else None

    def _screenful(self, viewport: Viewport) -> Screenful:
        scene = PlanScene(self._setting(viewport), self.hidden_layers, self.session.selection)
        return Screenful(scene, CachedPicture(self))

    def show_line(self, line: int) -> None:
        """Go to a line: as it was last seen, or else the whole of it."""
        if line == self.line:
            return
        if (last := self._left_at.get(line)) is None:
            self._fit(line)
        else:
            self.set_viewport(replace(last, width=self.width(), height=self.height()))

    def step_line(self, by: int) -> None:
        """Go to the next line, or with -1 to the one before."""
        lines = list(self.session.design.lines_by_number)
        self.show_line(lines[(lines.index(self.line) + by) % len(lines)])

    def go_to(self, position: Position) -> None:
        """Put a place on any line in the middle, at the present zoom."""
        self.set_viewport(self._facing(position).centered(position))

    def show_span(self, start: Position, end: Position) -> None:
        """Zoom so that a stretch fills the width, keeping the spacing of the tracks."""
        start, end = _on_one_line(start, end)
        view = self._facing(start).showing(start, end)
        if insets_of(self.session.design, view):  # they need room over and under the tracks
            view = self._with_tracks_fitted((start, end)).showing(start, end)
        self.set_viewport(view)
        self._framed = start, end

    def zoom_to_fit(self) -> None:
        self._fit(self.line)

    def zoom_to(self, start: Position, end: Position) -> None:
        """Zoom so that a stretch fills the width, and fit the tracks to the height."""
        self._frame(*_at_least(*_on_one_line(start, end), _MILE // 5))

    def zoom_to_selection(self) -> None:
        if span := span_of_all(self.session.design, self.session.selection, self.line):
            self.show_span(*_at_least(*span, _MILE // 3))

    def reveal(self, start: Position, end: Position) -> None:
        """Bring a stretch of any line into sight, and zoom in if it could not be made out."""
        start, end = _on_one_line(start, end)
        span = _at_least(start, end, _MILE)
        nearer = min(Detail.SYMBOLS, Detail.at(self.viewport.showing(*span).px_per_ft))
        if Detail.at(self.viewport.px_per_ft) < nearer:
            self.show_span(*span)
        else:
            self.bring_into_sight(start, end)

    def bring_into_sight(self, start: Position, end: Position) -> None:
        """Pan to a stretch that is out of sight, and zoom out only if it does not fit."""
        view, (start, end) = self.viewport, _on_one_line(start, end)
        if end - start > view.length(view.width - 40):
            self.show_span(start, end)
        elif view.x(start) < 20 or view.x(end) > view.width - 20:
            self.go_to((start + end) // 2)

    def bring_offsets_into_sight(self, offsets_ft: Iterable[float]) -> None:
        """Fit the tracks and houses to the height again, if one of these offsets is off it."""
        view, framed = self.viewport, self._framed
        if not all(_HALO_PX <= view.y(each) <= view.height - _HALO_PX for each in offsets_ft):
            self.set_viewport(self._with_tracks_fitted((view.start, view.end)))
            self._framed = framed

    def _fit(self, line: int) -> None:
        """Show the whole of a line."""
        design, origin = self.session.design, line_origin(line)
        for ids in ([track.id for track in design.tracks], design.by_id):
            if (span := span_of_all(design, ids, line)) and line_of(span[0]) == line:
                # What a link at an end of the line leads to is drawn beyond that end.
                linked = {position for link in design.links for position in positions_of(link)}
                start, end = span
                room = (end - start) // 8
                self.zoom_to(start - room * (start in linked), end + room * (end in linked))
                return
        self.zoom_to(origin, origin + _EMPTY_LINE)

    def _frame(self, start: Position, end: Position) -> None:
        """Fit a stretch and its tracks to the widget, now and after each resize."""
        self.set_viewport(self._with_tracks_fitted((start, end)).showing(start, end))
        self._framed = start, end

    def _facing(self, position: Position) -> Viewport:
        """Return the viewport, with its tracks fitted anew if the position is on another line."""
        if line_of(position) == self.line:
            return self._sized()
        half = self.viewport.length(self.width() / 2)
        return self._with_tracks_fitted((position - half, position + half))

    def _with_tracks_fitted(self, span: Span) -> Viewport:
        """Return the viewport, fitted across to a line and to the insets on this span of it."""
        design, line = self.session.design, line_of(span[0])
        start, end = design.extents.get(line, (0, 0))
        offsets = offsets_between(self.index, start, end) or [0, 15]
        room_to_draw = [min(offsets) - 30, max(offsets) + 30]
        beside = [house.offset_ft for house in design.houses if line_of(house.position) == line]
        beside = beside or room_to_draw
        view = self._sized().showing_offsets(offsets, beside)
        insets = insets_of(design, view.showing(*span))
        tips = [inset.point(x, 0).imag for inset in insets for x in (0, inset.view.width)]
        if not tips:
            return view
        margins = view.y(min(offsets)) - min(tips) + 40, max(tips) - view.y(max(offsets)) + 15
        return view.showing_offsets(offsets, offsets, margins)

    def _sized(self) -> Viewport:
        return replace(self.viewport, width=self.width(), height=self.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._framed is None:
            self.set_viewport(self._sized())
        else:
            self._frame(*self._framed)

    def paintEvent(self, event: QPaintEvent) -> None:
        slide = self._sliding()
        if slide is None:
            scene = self.scene
            screenfuls = [(0, Screenful(scene, self._picture))]
        else:
            scene = PlanScene(self._setting(self.viewport), FIGURE_LAYERS)
            screenfuls = slide.in_sight(self.viewport)
            scene.boxes = [box for x, screenful in screenfuls for box in screenful.boxes_at(x)]
        with QPainter(self) as painter:
            for x, screenful in screenfuls:
                screenful.picture.draw(painter, partial(self._paint_plan, screenful.scene), x)
            painter.setFont(canvas_font())
            painter.save()
            layers = self.hidden_layers, self.overlays
            paint_marks(painter, scene, self.session, *layers, self.guide_y())
            painter.restore()
            self.paint_over(painter, sliding=slide is not None)

    def _paint_plan(self, scene: PlanScene, painter: QPainter, area: QRect) -> None:
        painter.fillRect(self.rect(), theme.color("canvas"))
        painter.setFont(canvas_font())
        within = area.left() - _HALO_PX, area.right() + _HALO_PX
        paint_plan(painter, scene, self.session, self.hidden_layers, self.overlays, within)

    def guide_y(self) -> float | None:
        """Return the y at which `paint_over` will draw dimensions, or None if it draws none."""
        return None

    def paint_over(self, painter: QPainter, *, sliding: bool) -> None:
        """Paint what changes with every move of the mouse. A subclass overrides this."""

    def paint_ghost(
        self,
        painter: QPainter,
        design: Design,
        ids: Iterable[Id],
        color: str | QColor | None = None,
        analysis: Analysis | None = None,
        *,
        beside: bool = False,
    ) -> None:
        """Paint objects of another design in one color: a QColor, or a name from the theme.

        With that design's analysis, its signals have the heads and places that it gave them.
        With `beside`, their names keep clear of those on the plan.
        """
        view = self.viewport
        context = FigureContext(DesignIndex(design, self.index), view, analysis)
        start, end = view.position(-OVERHANG_PX), view.position(view.width + OVERHANG_PX)
        items = [design.by_id[item_id] for item_id in ids if item_id in design.by_id]
        spans = ((item, span_on(design, item, view.line)) for item in items)
        shown = (item for item, span in spans if span and span[0] <= end and start <= span[1])
        figures = figures_of(context, shown)
        ink = color.name() if isinstance(color, QColor) else color or "ghost"
        painter.setFont(canvas_font())
        paint_figures(painter, figures, ink)
        if beside:
            labels = self.scene.labels_for(figures)
        else:
            labels = place_labels(figures, {}, frozenset(), view.width, keep_off=figures)
        paint_labels(painter, labels, ink)


def _on_one_line(start: Position, end: Position) -> Span:
    """Return the two in order, or only `start` if they are on different lines."""
    return (min(start, end), max(start, end)) if line_of(start) == line_of(end) else (start, start)


def _at_least(start: Position, end: Position, length: Position) -> tuple[Position, Position]:
    """Return the stretch, widened about its middle to at least that length."""
    spare = max(length - (end - start), 0) // 2
    return start - spare, end + spare
