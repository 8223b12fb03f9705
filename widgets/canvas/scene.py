"""The figures in sight: what is painted, and what a click finds."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from math import inf
from operator import itemgetter

from PySide6.QtCore import QRectF

from model.design import Id, Item
from model.design.spans import spans_of
from model.units import line_of
from widgets.canvas import plan_layers
from widgets.canvas.design_index import span_on
from widgets.canvas.dirty_range import dirty_x_range
from widgets.canvas.figure import (
    Figure,
    FigureLabel,
    Rect,
    XRange,
    distance_to_rect,
    distance_to_stroke,
    enclosing_range,
    overlap,
    ranges_overlap,
)
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.figure_kinds import OVERHANG_PX, figure_of, figures_of, in_sight, kinds_shown
from widgets.canvas.inset_figures import InsetFigure, inset_figures
from widgets.canvas.label_placement import PlacedLabel, label_box, place_labels
from widgets.canvas.text import LINE_PX
from widgets.canvas.viewport import Detail

_REACH_PX = 5
_FEW = 100
_HANDLE_COST = -1  # after a symbol that is hit, and before a line
_LABEL_COST = 0.5
_LABEL_GAP_PX = 6
_LABEL_ROOM_PX = 120  # from its figure, for all but a long note


class PlanScene:
    """The figures and labels in sight for one frame.

    `earlier` is the frame before in a drag, with the same viewport, layers and selection. Its
    figures and labels are reused wherever the drag has changed nothing.
    """

    def __init__(
        self,
        context: FigureContext,
        hidden: Collection[str],
        selection: frozenset[Id] = frozenset(),
        earlier: "PlanScene | None" = None,
    ) -> None:
        self.context = context
        self._selection = selection
        self._shown = kinds_shown(hidden)
        self.figures: dict[Id, Figure] = {}
        self.labels: list[PlacedLabel] = []
        # What is drawn of other lines. It has no part in `figures`, `labels` or `pick`.
        self.inset_figures: list[InsetFigure] = []
        self.inset_labels: list[PlacedLabel] = []
        if plan_layers.OTHER_LINES not in hidden:
            self.inset_figures += inset_figures(context, self._shown)
        self.changed: XRange = (-inf, inf)  # outside it, the scene looks as the earlier one did
        x_range = dirty_x_range(earlier.context, context, earlier.figures) if earlier else None
        if earlier is None or x_range is None:
            self._make_figures({})
            if plan_layers.LABELS not in hidden:
                self._place_labels(list(self.figures.values()), self.changed)
                self._place_inset_labels()
            return
        was, left, right = earlier.figures, *x_range
        self._make_figures(
            {i: f for i, f in was.items() if f.x_range[1] < left or right < f.x_range[0]}
        )
        now = self.figures
        altered = [f for i, f in was.items() if now.get(i) is not f and now.get(i) != f]
        altered += [f for i, f in now.items() if was.get(i) is not f and was.get(i) != f]
        if plan_layers.LABELS not in hidden:
            self._renew_labels(earlier.labels, altered)
        moved = set(earlier.labels).symmetric_difference(self.labels)
        self.changed = enclosing_range(
            [*(f.x_range for f in altered), *(at.x_range for at in moved)], 8
        )

    def _is_on_line(self, item: Item) -> bool:
        return span_on(self.context.design, item, self.context.viewport.line) is not None

    def _make_figures(self, kept: dict[Id, Figure]) -> None:
        context = self.context
        items = {item.id: item for item in in_sight(context, self._shown)}
        if context.detail is Detail.LINE and len(self._selection) < _FEW:
            thinned_out = map(context.design.by_id.get, self._selection - items.keys())
            shown = (item for item in thinned_out if item and type(item) in self._shown)
            items |= {item.id: item for item in shown if self._is_on_line(item)}
        for item_id, item in items.items():
            if figure := kept.get(item_id) or figure_of(context, item):
                self.figures[item_id] = figure

    def _renew_labels(self, labels: list[PlacedLabel], altered: list[Figure]) -> None:
        """Place again the labels of altered figures, those in their way, and any left out near."""
        x_range = enclosing_range((figure.x_range for figure in altered), _LABEL_GAP_PX)
        renewed = {figure.id for figure in altered}
        for label in labels:
            if label.id in renewed or ranges_overlap(label.x_range, x_range):
                renewed.add(label.id)
            else:
                self.labels.append(label)
        left, right = enclosing_range([x_range], _LABEL_ROOM_PX / 2)
        placed = {label.id for label in self.labels}
        figures = [
            figure
            for key, figure in self.figures.items()
            if figure.label and key not in placed
            if key in renewed or left <= figure.label.anchors[0][0] <= right
        ]
        boxes = (label_box(f.label.lines, at) for f in figures if f.label for at in f.label.anchors)
        self._place_labels(figures, enclosing_range((box[::2] for box in boxes), _LABEL_GAP_PX))

    def _place_labels(self, figures: list[Figure], within: XRange) -> None:
        context, keep_off = self.context, self.figures_within(within)
        nudges = {nudge.subject: nudge for nudge in context.design.label_nudges}
        if context.detail is Detail.LINE:
            # Nothing is labeled near enough to the marks for them to matter.
            keep_off, nudges = [figure for figure in keep_off if figure.box is None], {}
        keep_off += [each.figure for each in self.inset_figures]
        width, beside = context.viewport.width, self.labels_within(within)
        self.labels += place_labels(
            figures, nudges, self._selection, width, keep_off=keep_off, beside=beside
        )

    def _place_inset_labels(self) -> None:
        if figures := [each.figure for each in self.inset_figures]:
            width, keep_off = self.context.viewport.width, [*self.figures.values(), *figures]
            self.inset_labels = place_labels(
                figures, {}, frozenset(), width, keep_off=keep_off, beside=self.labels
            )

    def labels_for(self, others: list[Figure]) -> list[PlacedLabel]:
        """Return labels for figures to be laid over the scene, clear of all that it has.

        A figure that the scene has already keeps its label. The rest may stand a few rows off.
        """
        same = {figure.id for figure in others if self.figures.get(figure.id) == figure}
        rest = [
            replace(figure, label=_with_further_rows(figure.label))
            for figure in others
            if figure.label and figure.id not in same
        ]
        keep_off, width = [*self.figures.values(), *others], self.context.viewport.width
        placed = place_labels(rest, {}, frozenset(), width, keep_off=keep_off, beside=self.labels)
        return placed + [label for label in self.labels if label.id in same]

    def figures_within(self, x_range: XRange) -> list[Figure]:
        if x_range[0] <= 0 and self.context.viewport.width <= x_range[1]:
            return list(self.figures.values())
        left, right = x_range
        return [f for f in self.figures.values() if f.x_range[0] <= right and left <= f.x_range[1]]

    def labels_within(self, x_range: XRange) -> list[PlacedLabel]:
        return [label for label in self.labels if ranges_overlap(label.x_range, x_range)]

    @cached_property
    def boxes(self) -> list[Rect]:
        """The box around each symbol and label."""
        figures = (*self.figures.values(), *(each.figure for each in self.inset_figures))
        symbols = [figure.box for figure in figures if figure.box]
        return symbols + [label.box for label in (*self.labels, *self.inset_labels)]

    def pick(self, x: float, y: float, among: tuple[type[Item], ...] = (Item,)) -> Id | None:
        """Return the id of the object there: a symbol or line, else a label, else an area."""
        costs = [(_cost(figure, x, y), figure.id) for figure in reversed(self.figures.values())]
        if (labeled := self.pick_label(x, y)) is not None:
            costs.append((_LABEL_COST, labeled))
        by_id = self.context.design.by_id
        found = (pair for pair in costs if pair[0] < inf and isinstance(by_id[pair[1]], among))
        return min(found, key=itemgetter(0), default=(0, None))[1]

    def pick_inset(self, x: float, y: float) -> InsetFigure | None:
        """Return what is drawn there of another line, unless something of this line is nearer."""
        named = {at.id for at in self.inset_labels if distance_to_rect(at.box, x, y) == 0}
        costs = [
            (
                _LABEL_COST
                if each.figure.label and each.figure.id in named
                else _cost(each.figure, x, y),
                each,
            )
            for each in reversed(self.inset_figures)
        ]
        cost, found = min(costs, key=itemgetter(0), default=(inf, None))
        if cost == inf or self.pick_label(x, y) is not None:
            return None
        return (
            found if all(cost < _cost(figure, x, y) for figure in self.figures.values()) else None
        )

    def pick_label(self, x: float, y: float) -> Id | None:
        """Return the id of the object whose label is under a pixel, or None."""
        return next((at.id for at in self.labels if distance_to_rect(at.box, x, y) == 0), None)

    def is_on_label(self, x: float, y: float) -> bool:
        """Return whether the point is on a label, and not on a symbol or a line."""
        if self.pick_label(x, y) is None:
            return False
        return all(_cost(figure, x, y) > _LABEL_COST for figure in self.figures.values())

    def label_of(self, item_id: Id) -> PlacedLabel | None:
        return next((label for label in self.labels if label.id == item_id), None)

    def label_shift(self, item_id: Id) -> tuple[float, float]:
        """Return how many pixels right and down a label stands from its usual place."""
        placed, figure = self.label_of(item_id), self.figures.get(item_id)
        if placed is None or figure is None or figure.label is None:
            return 0, 0
        usual = label_box(figure.label.lines, figure.label.anchors[0])
        return placed.box[0] - usual[0], placed.box[1] - usual[1]

    def boxed(self, box: Rect, *, touching: bool) -> set[Id]:
        """Return the ids of what lies inside the box, or touches it, even if it was thinned out."""
        context, view = self.context, self.context.viewport
        start, end = view.position(box[0] - OVERHANG_PX), view.position(box[2] + OVERHANG_PX)
        items = [item for kind in self._shown for item in context.index.within(kind, start, end)]
        found = set()
        for figure in figures_of(context, items):
            bounds = figure.bounds()
            item = context.design.by_id[figure.id]
            span = span_on(context.design, item, view.line) or (start, end)
            inside = box[0] <= view.x(span[0]) and view.x(span[1]) <= box[2]
            middle = (bounds[1] + bounds[3]) / 2
            level = (
                box[1] <= bounds[1] + 8 and bounds[3] - 8 <= box[3] and box[1] <= middle <= box[3]
            )
            if overlap(box, bounds) if touching else inside and level:
                found.add(figure.id)
        return found

    def everything(self) -> set[Id]:
        """Return all that lies wholly on the line in view, on the layers that are shown."""
        design, line = self.context.design, self.context.viewport.line
        items = (item for kind in self._shown for item in self.context.index.all(kind))
        return {i.id for i in items if all(line_of(at) == line for at, _ in spans_of(design, i))}

    def bounds(self, item_id: Id) -> QRectF | None:
        """Return the box around an object's figure, or None if it has none on this line."""
        item = self.context.design.by_id.get(item_id)
        for figure in figures_of(self.context, [item] if item and self._is_on_line(item) else []):
            left, top, right, bottom = figure.bounds()
            return QRectF(left, top, right - left, bottom - top)
        return None


def _with_further_rows(label: FigureLabel) -> FigureLabel:
    x, y, left_share, top_share = label.anchors[0]
    outward = -LINE_PX if top_share else LINE_PX
    rows = ((x, y + row * outward, left_share, top_share) for row in range(1, 5))
    return label._replace(anchors=(*label.anchors, *rows))


def _cost(figure: Figure, x: float, y: float) -> float:
    """Return how poorly a click there hits the figure: the lowest wins, and inf is a miss."""
    if figure.box and (away := distance_to_rect(figure.box, x, y)) <= _REACH_PX - 1:
        return away - 3
    if figure.handles and any(distance_to_rect(box, x, y) <= 1 for box in figure.handles):
        return _HANDLE_COST
    away = min((distance_to_stroke(stroke, x, y) for stroke in figure.strokes), default=inf)
    if away <= _REACH_PX:
        return round(away, 2)  # so that a shift ties with the track under it, and wins
    if any(distance_to_rect(box, x, y) <= 1 for _, box in figure.areas):
        return _REACH_PX + 2
    return inf
