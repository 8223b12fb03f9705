"""Sorts values into groups, keeping their order, and tells which of them were replaced."""

from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import compress
from operator import is_not
from typing import TypeVar

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


def grouped(values: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for value in values:
        groups.setdefault(key(value), []).append(value)
    return groups


def unshared(old: Collection[T], new: Collection[T]) -> tuple[list[T], list[T]]:
    """Return the values of two equally long collections that are not the same object in both."""
    other = list(map(is_not, old, new))
    return list(compress(old, other)), list(compress(new, other))
