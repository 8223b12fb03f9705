"""Breaks a strip of control lines into panels, and places all that a panel shows.

Lengths are inches from the left of the panel. It is not to scale: each name gets room.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from export.drawing.font import clip, text_width
from export.drawing.sheet import Box
from export.sheets.aspects.control_strips import ControlFigure, ControlStrip
from model.design import Design, Signal
from model.grouping import grouped

ROW_PITCH = 0.14
TRACK_BAND = 0.92  # from the track to the first control line on either side
TITLE_HEIGHT = 0.3
CIRCLE = 0.028
SPACE = 0.05  # between a label and what it names
_LONGEST_LABEL = 2.4
_LONGEST_NAME = 0.95
_LEAST_STEP = 0.14
_LEAST_BLOCK = 0.5
_MOST_STRETCH = 2.5


def most_rows(area: Box) -> int:
    """Return how many rows of control lines a panel can have."""
    return max(1, int((area.height - TITLE_HEIGHT - 2 * TRACK_BAND) / ROW_PITCH))


def short_label(text: str) -> str:
    return clip(text, _LONGEST_LABEL)


def signal_names(design: Design, signal: Signal) -> list[str]:
    """Return the two lines that are written at a signal."""
    names = design.label(signal), design.stationing.mp_text(signal.position)
    return [clip(name, _LONGEST_NAME * 1.4) for name in names]


class ControlPanel:
    """Some of a strip's figures, with the track as far as they reach."""

    def __init__(
        self, design: Design, strip: ControlStrip, figures: Sequence[ControlFigure], width: float
    ) -> None:
        self.strip, self.figures = strip, figures
        ends = [end for figure in figures for end in (figure.distance, figure.far)]
        self.start, self.end = min(ends), max(ends)
        self.signals = [each for each in strip.signals if self.shows(each[0])]
        self.landmarks = [mark for mark in strip.landmarks if self.shows(mark.distance)]
        self.joints = [joint for joint in strip.joints if self.shows(joint)]
        self.circuits = [
            (max(near, self.start), min(far, self.end), name)
            for near, far, name in strip.circuits
            if near < self.end and far > self.start
        ]
        at_distance = grouped(self.landmarks, lambda mark: mark.distance)
        self.landmark_names = {
            at: ", ".join(mark.name for mark in marks) for at, marks in at_distance.items()
        }
        below = (at for at, sign, _ in self.signals if sign > 0)
        self._name_ends = sorted({*below, *at_distance})
        needs = [*self._needs(design)]
        self.stops = sorted({*ends, *self.joints, *(at for need in needs for at in need[:2])})
        left, right = (self._margin(sign) for sign in (-1, 1))
        natural = _spread(self.stops, needs)
        room = width - left - right
        self.is_squeezed = natural[-1] > room
        scale = min(_MOST_STRETCH, room / (natural[-1] or 1))
        self._xs = [left + x * scale for x in natural]
        self.rows, self.depths = self._pack()

    @property
    def height(self) -> float:
        return TITLE_HEIGHT + 2 * TRACK_BAND + sum(self.depths.values()) * ROW_PITCH

    def shows(self, distance: int) -> bool:
        """Return whether a distance along the strip is on this panel."""
        return self.start <= distance <= self.end

    def x(self, distance: int) -> float:
        """Return the inches from the panel's left at which a distance is drawn."""
        after = bisect_right(self.stops, distance)
        if after in (0, len(self.stops)):
            return self._xs[-1 if after else 0]
        near, far = self.stops[after - 1 : after + 1]
        left, right = self._xs[after - 1 : after + 1]
        return left + (right - left) * (distance - near) / (far - near)

    def _needs(self, design: Design) -> Iterator[tuple[int, int, float]]:
        """Yield pairs of distances, each with the inches that its names need between them."""
        for near, far, name in self.circuits:
            yield near, far, min(text_width(name), _LONGEST_NAME) + 2 * SPACE
        for sign, signals in grouped(self.signals, lambda each: each[1]).items():
            yield signals[0][0], signals[0][0], 0
            for (near, _, one), (far, _, other) in pairwise(signals):
                names = signal_names(design, one if sign > 0 else other)
                yield near, far, max(_LEAST_BLOCK, *map(text_width, names)) + 2 * SPACE
        for at, text in self.landmark_names.items():
            yield at, self.next_mark(at) or at, min(text_width(text), _LONGEST_NAME) + 2 * SPACE

    def next_mark(self, distance: int) -> int | None:
        """Return where the room for a landmark's name ends: at the next, or at a signal below."""
        after = bisect_right(self._name_ends, distance)
        return self._name_ends[after] if after < len(self._name_ends) else None

    def _margin(self, sign: int) -> float:
        labels = (p.label for f in self.figures if f.sign == sign for p in f.branches)
        widths = (text_width(short_label(label)) for label in labels)
        return max([_LONGEST_NAME * 1.4, *widths]) + 2 * SPACE

    def _pack(self) -> tuple[dict[int, int], dict[int, int]]:
        """Return the first row of each figure, by its index, and the rows in use on each side."""
        rows: dict[int, int] = {}
        taken: dict[int, list[float]] = {1: [], -1: []}  # how far each row is in use, as trains run
        order = sorted(
            enumerate(self.figures), key=lambda e: (e[1].distance * e[1].sign, e[1].far * e[1].sign)
        )
        for index, figure in order:
            used, sign, count = taken[figure.sign], figure.sign, len(figure.branches)
            start = sign * self.x(figure.distance) - text_width(figure.aspect.short) - 4 * SPACE
            free = (n for n in range(len(used) + 1) if all(u < start for u in used[n : n + count]))
            rows[index] = first = next(free)
            used[first : first + count] = [
                sign * self.x(figure.distance + sign * branch.length)
                + text_width(short_label(branch.label))
                + SPACE
                for branch in figure.branches
            ]
        return rows, {sign: len(used) for sign, used in taken.items()}


def panels_of(design: Design, strip: ControlStrip, area: Box) -> list[ControlPanel]:
    """Return the panels of a strip. A signal is parted only if no sheet could hold it."""
    panels: list[ControlPanel] = []
    for figures in _signal_figures(strip, most_rows(area)):
        if panels:
            joined = ControlPanel(design, strip, [*panels[-1].figures, *figures], area.width)
            if not joined.is_squeezed and joined.height <= area.height:
                panels[-1] = joined
                continue
        panels.append(ControlPanel(design, strip, figures, area.width))
    return panels


def _signal_figures(strip: ControlStrip, rows: int) -> Iterator[list[ControlFigure]]:
    """Yield the figures of each signal, split where they have more than `rows` branches."""
    for figures in grouped(strip.figures, lambda figure: figure.signal.id).values():
        unit: list[ControlFigure] = []
        for figure in figures:
            if unit and sum(len(each.branches) for each in (*unit, figure)) > rows:
                yield unit
                unit = []
            unit.append(figure)
        yield unit


def _spread(stops: list[int], needs: Sequence[tuple[int, int, float]]) -> list[float]:
    """Return the least x of each stop that leaves every pair in `needs` its inches."""
    ending = grouped((need for need in needs if need[0] < need[1]), lambda need: need[1])
    xs = {stops[0]: 0.0}
    for last, stop in pairwise(stops):
        wanted = (xs[near] + room for near, _, room in ending.get(stop, ()))
        xs[stop] = max([xs[last] + _LEAST_STEP, *wanted])
    return list(xs.values())
