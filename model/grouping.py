"""Groups, merges and compares collections of values."""

from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import compress
from operator import is_not
from typing import TypeVar

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
Number = TypeVar("Number", int, float)


def grouped(values: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """Return the values in a list for each key, keeping their order."""
    groups: dict[K, list[T]] = {}
    for value in values:
        groups.setdefault(key(value), []).append(value)
    return groups


def merged_spans(
    spans: Iterable[tuple[Number, Number]], gap: float = 0
) -> list[tuple[Number, Number]]:
    """Return the spans in order, with those that overlap or are at most `gap` apart joined."""
    merged: list[tuple[Number, Number]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + gap:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def differing_by_identity(old: Collection[T], new: Collection[T]) -> tuple[list[T], list[T]]:
    """Return the values that differ by identity, place for place, in two collections.

    The collections must be equally long.
    """
    other = list(map(is_not, old, new))
    return list(compress(old, other)), list(compress(new, other))
