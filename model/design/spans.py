"""Where an object lies along the line, whatever its kind."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from msgspec.structs import replace

from model.design.design import Design
from model.design.drafting import Shape
from model.design.item import Item, SpanItem
from model.design.kinds import positions_of, values_with
from model.design.operations import Service
from model.design.plant import ControlPoint, Track
from model.design.shape_anchors import points_of
from model.grouping import grouped
from model.units import Position, Span, line_of

SpanT = TypeVar("SpanT", bound=SpanItem)


def owner_of(design: Design, item: Item) -> Item | None:
    """Return the object that an override or a label's nudge is about."""
    owners = [] if isinstance(item, Service) else values_with(item, "owner")
    return design.by_id.get(owners[0]) if owners else None


def spans_of(design: Design, item: Item) -> list[Span]:
    """Return where the object lies, low end first: one span for each line that it is on.

    An override is where its signal is.
    """
    if isinstance(item, Shape):
        along = [at for at, _ in points_of(design, item)] if item.subject else item.positions
        return [(min(along), max(along))]
    if isinstance(item, ControlPoint):
        return [(min(ends), max(ends)) for ends in design.limits_by_line(item).values()]
    if positions := positions_of(item):
        return [(min(on_line), max(on_line)) for on_line in grouped(positions, line_of).values()]
    owner = owner_of(design, item)
    return spans_of(design, owner) if owner and not owner_of(design, owner) else []


def span_of(design: Design, item: Item) -> Span | None:
    """Return where the object lies on its own line, or None if it has no place."""
    return next(iter(spans_of(design, item)), None)


def track_beyond(track: Track, kept: tuple[Position, Position]) -> list[Track]:
    """Return the parts of a track that lie outside the stretch `kept`."""
    ends = ((track.start, kept[0]), (kept[1], track.end))
    return [replace(track, start=start, end=end) for start, end in ends if start < end]


def split_by_rows(
    rows: Sequence[SpanT], start: Position, end: Position, cuts: Iterable[Position] = ()
) -> Iterator[tuple[Position, Position, list[SpanT]]]:
    """Yield the pieces of a span between row ends and `cuts`, each with the rows that cover it."""
    edges = {edge for row in rows for edge in (row.start, row.end)}.union(cuts)
    waiting = sorted(rows, key=lambda row: -row.start)
    active: list[SpanT] = []
    for low, high in pairwise(sorted({start, end} | {e for e in edges if start < e < end})):
        while waiting and waiting[-1].start <= low:
            active.append(waiting.pop())
        active = [row for row in active if row.end > low]
        yield low, high, active
