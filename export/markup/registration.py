"""Finding one of our sheets on a PDF page that may have been turned, shrunk or cropped."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

from export.drawing.primitives import Point

_TOLERANCE_IN = 0.03
_FEWEST = 3


class PageTransform(NamedTuple):
    """The transform from a PDF page to our sheet.

    Points are complex numbers, so one product both turns and scales them.
    """

    turn: complex
    shift: complex = 0
    share: float = 0  # of the landmarks that agree

    def on_sheet(self, point: complex) -> complex:
        """Return where a point of the PDF page lies on our sheet."""
        return point * self.turn + self.shift


def text_starts(page: Any) -> dict[str, list[complex]]:
    """Return where each run of text starts, in the space that the page's annotations use."""
    starts: dict[str, list[complex]] = {}

    def visit(text: str, cm: list[float], tm: list[float], *_: object) -> None:
        x, y = tm[4], tm[5]
        at = complex(x * cm[0] + y * cm[2] + cm[4], x * cm[1] + y * cm[3] + cm[5])
        starts.setdefault(without_spaces(text), []).append(at)

    page.extract_text(visitor_text=visit)
    return starts


def without_spaces(text: str) -> str:
    return "".join(text.split())


def best_fit(
    landmarks: Mapping[str, Point], starts: Mapping[str, list[complex]]
) -> PageTransform | None:
    """Return the transform on which most landmarks agree, or None if too few do."""
    sightings = [
        (
            [at for run, places in starts.items() if run.startswith(text) for at in places],
            complex(*on_sheet),
        )
        for text, on_sheet in ((without_spaces(text), at) for text, at in landmarks.items())
    ]
    sure = [(found[0], at) for found, at in sightings if len(found) == 1]
    best, most = None, (_FEWEST - 1, float("inf"))
    for (page_a, sheet_a), (page_b, sheet_b) in combinations(sure, 2):
        if page_a == page_b:
            continue
        turn = (sheet_b - sheet_a) / (page_b - page_a)
        fit = PageTransform(turn, sheet_a - page_a * turn)
        agree = sum(
            any(abs(fit.on_sheet(each) - at) < _TOLERANCE_IN for each in found)
            for found, at in sightings
        )
        if (agree, abs(sheet_b - sheet_a)) > most:
            best, most = fit._replace(share=agree / len(landmarks)), (agree, abs(sheet_b - sheet_a))
    return best
