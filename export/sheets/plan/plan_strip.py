"""One strip of plan as it is being drawn, and the parts of the design that go on it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import itemgetter
from typing import Any, Literal, TypeAlias

from export.drawing.drafter import Drafter
from export.drawing.geometry import on_layer
from export.drawing.primitives import Layer, Point, Primitive
from export.drawing.sheet_labels import Label, LabelLine, Spot
from export.drawing.symbols.cell_symbols import Library, library_of
from export.drawing.turned import TurnedDrafter
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_index import PlanIndex
from export.sheets.plan.plan_view import PlanView
from export.sheets.sheet_text import milepost_text
from model.analysis.analysis import Analysis
from model.design import (
    ControlPoint,
    Device,
    Id,
    Item,
    ReferenceLine,
    Signal,
    Structure,
    Track,
    Turnout,
    station_text,
)
from model.design.design import ItemT
from model.design.kinds import fields_with, track_attachments
from model.design.offsets import centerline, offset_at
from model.track.joins import SAME_PLACE_FT
from model.units import Position

Detail: TypeAlias = Literal["overview", "plan", "enlarged"]


@dataclass(frozen=True, slots=True)
class Work:
    """The objects to draw on one stretch: those that stand, or removed or future work."""

    analysis: Analysis
    start: Position
    end: Position
    marks: Marks | None
    removed: bool = False
    offsets_ft: tuple[float, float] | None = None  # of the tracks that it is kept to
    _has_track: dict[Id, bool] = field(init=False, default_factory=dict, compare=False)
    _found: dict[type[Item], Any] = field(init=False, default_factory=dict, compare=False)

    def of(self, kind: type[ItemT]) -> list[ItemT]:
        """Return the objects of a kind that are to be drawn, in order along the line."""
        if kind not in self._found:
            self._found[kind] = self._find(kind)
        return list(self._found[kind])

    def _find(self, kind: type[ItemT]) -> list[ItemT]:
        found = self.analysis.derived(PlanIndex).of(kind, self.start, self.end)
        if self.offsets_ft:
            found = [item for item in found if self._includes(item, *self.offsets_ft)]
        if self.removed and self.marks:
            return [item for item in found if item.id in self.marks.removed]
        return found

    def has_track(self, track_id: Id) -> bool:
        """Whether a track is drawn here, and not on another sheet of the same stretch."""
        if self.offsets_ft is None:
            return True
        if track_id not in self._has_track:
            design, (low, high) = self.analysis.design, self.offsets_ft
            track = design.find(Track, track_id)
            offset = offset_at(design, track, max(track.start, self.start)) if track else -math.inf
            self._has_track[track_id] = low <= offset < high
        return self._has_track[track_id]

    def _includes(self, item: Item, low_ft: float, high_ft: float) -> bool:
        """Return whether an object belongs with the tracks between two offsets."""
        if isinstance(item, Track):
            return self.has_track(item.id)
        if fields := fields_with(type(item), "track"):
            return any(self.has_track(getattr(item, name)) for name in fields)
        offset_ft = None if isinstance(item, Structure) else getattr(item, "offset_ft", None)
        return offset_ft is None or low_ft <= offset_ft < high_ft

    def mark(self, item: Item) -> tuple[Layer, str] | None:
        """Return the layer and letter that mark an object as new or removed, or None."""
        marks = self.marks
        if marks and self.removed:
            return marks.removed_layer, marks.removed_mark
        return (marks.new_layer, marks.new_mark) if marks and item.id in marks.new else None

    @property
    def line(self) -> ReferenceLine:
        """The reference line that the strip shows."""
        return self.analysis.design.line_at(self.start)

    def level(self, view: PlanView, track_id: Id, position: Position) -> float | None:
        """Return how far up the sheet a track is at a position, or None if there is no track."""
        corners = self.corners(track_id, position, position)
        if not corners:
            return None
        (start, before), (end, after) = corners[0], corners[-1]
        share = max(0, min((position - start) / (end - start), 1)) if end > start else 0
        return view.y(before) + share * (view.y(after) - view.y(before))

    def levels(self, view: PlanView, start: Position, end: Position) -> list[float]:
        """Return how far up the sheet every track is, at both ends of a stretch."""
        tracks = self.analysis.derived(PlanIndex).of(Track, start, end)
        shown = (track.id for track in tracks if self.has_track(track.id))
        found = (self.level(view, track, at) for track in shown for at in {start, end})
        return [level for level in found if level is not None]

    def corners(self, track_id: Id, start: Position, end: Position) -> list[tuple[Position, float]]:
        """Return a track's corners in a stretch, and the nearest beyond each end of it."""
        design = self.analysis.design
        track = design.find(Track, track_id)
        if track is None or track_id not in design.shifts_by_track:
            return [(start, track.offset_ft)] if track else []
        corners = centerline(design, track)
        first = max(bisect_right(corners, start, key=itemgetter(0)) - 1, 0)
        return corners[first : max(first, bisect_left(corners, end, key=itemgetter(0))) + 1]


def work_between(
    analysis: Analysis, start: Position, end: Position, marks: Marks | None
) -> list[Work]:
    """Return the work to draw on a stretch: future, then removed, then what stands."""
    absent = [each for each in (marks and marks.future, marks) if each]
    others = (Work(each.old, start, end, each, removed=True) for each in absent)
    return [*others, Work(analysis, start, end, marks)]


def _library(analysis: Analysis) -> Library:
    return library_of(analysis.design.cells)


def lanes_of(parts: Iterable[Work]) -> list[float]:
    """Return the offsets that get a lane. Tracks that meet end to end share one."""
    offsets: set[float] = set()
    for work in parts:
        places = [(track.id, work.start, work.end) for track in work.of(Track)]
        for item in chain(work.of(Signal), work.of(Turnout), work.of(Device)):
            places += (
                (track, at, at) for track, at in track_attachments(item) if work.has_track(track)
            )
        offsets |= {offset for place in places for _, offset in work.corners(*place)}
    lanes: list[float] = []
    for offset in sorted(offsets):
        if not lanes or round(offset - lanes[-1], 6) > SAME_PLACE_FT:
            lanes.append(offset)
    return lanes or [0.0]


@dataclass(frozen=True, slots=True)
class PlanStrip:
    """One line's plan while it is drawn: its drafter, view, work and level of detail."""

    drafter: Drafter | TurnedDrafter
    view: PlanView
    work: Work
    detail: Detail
    joined: frozenset[Id] = frozenset()  # links and diamonds whose other line is on the sheet too

    @property
    def library(self) -> Library:
        """The firm's cells, which may replace our symbols."""
        return self.work.analysis.derived(_library)

    def point(self, track_id: Id, position: Position) -> Point:
        """Return where a place on a track is drawn. One on a missing track is above the others."""
        view = self.view
        level = self.work.level(view, track_id, max(view.start, min(position, view.end)))
        return view.x(position), view.top_lane + 0.4 if level is None else level

    def outer_tracks(self, start: Position, end: Position) -> tuple[float, float]:
        """Return how far up the sheet the lowest and the highest track are there."""
        view = self.view
        levels = self.work.levels(view, max(start, view.start), min(end, view.end))
        return min(levels, default=view.bottom_lane), max(levels, default=view.top_lane)

    def draw(self, item: Item, shapes: Iterable[Primitive], *, breakable: bool = False) -> None:
        """Draw an object's primitives, in mark-up color if it is new or removed."""
        if mark := self.work.mark(item):
            shapes = [self.library.marked(on_layer(shape, mark[0])) for shape in shapes]
        self.drafter.add(
            map(self.library.substituted, shapes), self.subject(item), breakable=breakable
        )

    def subject(self, item: Item) -> str:
        """Return an object's region name, or blank for removed work, whose id may be reused."""
        return "" if self.work.removed else item.id

    def label(
        self,
        item: Item,
        layer: Layer,
        lines: Sequence[LabelLine],
        spots: Sequence[Spot],
        anchor: Point | None,
        *,
        main: bool = True,
        symbol: int | None = None,
    ) -> None:
        """Add a label for an object, marked if the object is new or removed.

        The `main` label is the one that a nudge moves and the object's region includes. Its tagged
        lines become attributes of `symbol`, which is an index among the sheet's items.
        """
        if mark := self.work.mark(item):
            # Pale markup colors cannot be read as lettering, so the words keep their own.
            layer = mark[0] if sum(mark[0].color) < 400 else layer
            first = lines[0] if lines else LabelLine("")
            lines = [
                first._replace(text=f"({mark[1]}) {first.text}", value=first.value or first.text),
                *lines[1:],
            ]
        nudge = self.work.analysis.derived(PlanIndex).nudges.get(item.id) if main else None
        subject = self.subject(item) if main else ""
        has_priority = isinstance(item, ControlPoint | Signal)
        self.drafter.label(
            Label(
                layer, lines, spots, self.view.field, anchor, subject, nudge, has_priority, symbol
            )
        )

    def implied_joints(self, path: Id) -> list[Position]:
        """Return the joints in view on a track or turnout that the designer did not place."""
        index = self.work.analysis.derived(PlanIndex)
        return index.implied_joints(path, self.view.start, self.view.end)

    def place_lines(self, position: Position) -> list[LabelLine]:
        """Return the label lines for a position: none, its milepost, or its station too."""
        if self.detail == "overview":
            return []
        milepost = LabelLine(milepost_text(self.work.analysis.design, position), tag="MILEPOST")
        return (
            [milepost] if self.detail == "plan" else [milepost, LabelLine(station_text(position))]
        )

    def span_lines(self, start: Position, end: Position) -> list[LabelLine]:
        """Return the label line for a stretch's mileposts, or none on an overview."""
        if self.detail == "overview":
            return []
        design = self.work.analysis.design
        onward = f" TO {design.stationing.mp_at(end, back=True):.2f}" * (start != end)
        return [LabelLine(milepost_text(design, start) + onward, tag="MILEPOST")]

    def name_height(self, usual: float = 0.09) -> float:
        """Return the text height for a name at this level of detail."""
        return {"overview": max(0.07, usual - 0.025), "plan": usual, "enlarged": usual + 0.02}[
            self.detail
        ]
