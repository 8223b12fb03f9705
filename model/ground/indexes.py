"""An index of the objects along the line, by position."""

from collections.abc import Iterable
from itertools import chain
from operator import itemgetter
from typing import Generic, TypeVar

from model.design import PointItem
from model.track.paths import Leg
from model.units import FEET_PER_MILE, Position, from_feet

T = TypeVar("T")
PointT = TypeVar("PointT", bound=PointItem)

_BUCKET = from_feet(FEET_PER_MILE)
_MOST_BUCKETS = 2000


class SpanIndex(Generic[T]):
    """Finds the values whose spans touch a position or a stretch, using one bucket a mile."""

    def __init__(self, spans: Iterable[tuple[Position, Position, T]]) -> None:
        self._buckets: dict[int, list[tuple[Position, Position, T]]] = {}
        self._overlong: list[tuple[Position, Position, T]] = []
        for span in spans:
            if span[1] - span[0] > _MOST_BUCKETS * _BUCKET:
                self._overlong.append(span)
                continue
            for bucket in range(span[0] // _BUCKET, span[1] // _BUCKET + 1):
                self._buckets.setdefault(bucket, []).append(span)

    def at(self, position: Position) -> list[T]:
        """Return the values whose spans include a position."""
        spans = (*self._buckets.get(position // _BUCKET, ()), *self._overlong)
        return [value for start, end, value in spans if start <= position <= end]

    def between(self, one: Position, other: Position) -> list[T]:
        """Return what touches the stretch between two positions of one line."""
        low, high = (one, other) if one <= other else (other, one)
        first, last = low // _BUCKET, high // _BUCKET
        buckets: Iterable[int] = range(first, last + 1)
        if last - first > _MOST_BUCKETS:
            buckets = sorted(bucket for bucket in self._buckets if first <= bucket <= last)
        return [
            value
            for bucket in buckets
            for start, end, value in self._buckets.get(bucket, ())
            if start <= high and end >= low and (bucket == first or start // _BUCKET == bucket)
        ] + [value for start, end, value in self._overlong if start <= high and end >= low]

    def along(self, legs: Iterable[Leg]) -> list[T]:
        """Return what these legs pass, each once."""
        passed = (self.between(*leg.span)[:: leg.direction.sign] for leg in legs)
        return list(dict.fromkeys(chain.from_iterable(passed)))


def index_of_points(points: Iterable[PointT]) -> SpanIndex[PointT]:
    """Return an index of objects that each have one position. It gives them in that order."""
    return SpanIndex(sorted(((p.position, p.position, p) for p in points), key=itemgetter(0)))
