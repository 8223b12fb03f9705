"""A drawing reduced to what can be traced over: straight lines and text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from model.design.underlay import Affine

# One row for each line: x1, y1, x2, y2.
Segments: TypeAlias = NDArray[np.float64]

_FARTHEST = 1e12


class Caption(NamedTuple):
    """A piece of text. Its anchor is these fractions across its width and down its height."""

    text: str
    across: float = 0
    down: float = 1


@dataclass(frozen=True, slots=True, eq=False)
class Linework:
    """Straight lines and captions.

    A caption's baseline runs from its anchor in the direction of reading, and its length is the
    text's height.
    """

    lines: Segments
    baselines: Segments
    captions: Sequence[Caption]

    def __len__(self) -> int:
        return len(self.lines) + len(self.captions)

    def moved(self, by: Affine) -> "Linework":
        """Return a copy under the affine transform."""
        return Linework(_moved(self.lines, by), _moved(self.baselines, by), self.captions)

    def finite(self) -> "Linework":
        """Return a copy without anything that has a NaN, infinite or absurd coordinate."""
        lines, captions = ((abs(a) < _FARTHEST).all(axis=1) for a in (self.lines, self.baselines))
        kept = [self.captions[index] for index in np.flatnonzero(captions).tolist()]
        return Linework(self.lines[lines], self.baselines[captions], kept)

    @property
    def points(self) -> NDArray[np.float64]:
        """Both ends of every line and baseline, as rows of x and y."""
        return np.concatenate([self.lines, self.baselines]).reshape(-1, 2)


def segments(rows: Sequence[Sequence[float]]) -> Segments:
    """Return the rows of x1, y1, x2, y2 as an array."""
    return np.array(rows, dtype=np.float64).reshape(-1, 4)


def joined(parts: Sequence[Linework]) -> Linework:
    """Return all the parts as one linework."""
    return Linework(
        np.concatenate([part.lines for part in parts]),
        np.concatenate([part.baselines for part in parts]),
        [caption for part in parts for caption in part.captions],
    )


def _moved(rows: Segments, by: Affine) -> Segments:
    (a, b, c), (d, e, f) = by
    moved = np.empty_like(rows)
    with np.errstate(all="ignore"):
        moved[:, 0::2] = a * rows[:, 0::2] + b * rows[:, 1::2] + c
        moved[:, 1::2] = d * rows[:, 0::2] + e * rows[:, 1::2] + f
    return moved
