"""The frame, scales and labels that the headway graphs share. Lengths are inches."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from export.drawing import font, layers
from export.drawing.geometry import line, rectangle
from export.drawing.primitives import MIN_TEXT_HEIGHT, Color, Layer, Primitive, Text
from export.drawing.round_steps import round_step
from export.drawing.sheet import Box
from export.sheets.plan.ruler import round_mileposts
from model.design import Design
from model.headways.course import Section
from model.headways.headway import Headway
from model.headways.trip import Trip
from model.units import line_of, to_feet

LEADING = Layer("HEADWAY-TRAIN", 0.4, (0, 70, 160))
FOLLOWING = Layer("HEADWAY-FOLLOWER", 0.4, (0, 110, 60), dashes=layers.DASHED)
LIMIT = Layer("HEADWAY-SPEED-LIMIT", 0.18, layers.GRAY)
LINK = Layer("HEADWAY-LINK", 0.18, layers.GRAY, dashes=layers.DASHED)
BAR = Layer("HEADWAY-BAR", 0.13)
HELD = Layer("HEADWAY-SIGNAL-HELD", 0.6)
OVER = Layer("HEADWAY-OVER", 0.5, layers.ALERT)
BENCHMARK = Layer("HEADWAY-BENCHMARK", 0.3, layers.ALERT, dashes=layers.DASHED)
PERMISSIVE = Layer("HEADWAY-PERMISSIVE-LIMIT", 0.3, (0, 70, 160), dashes=layers.CENTER)

TEXT_PITCH = 0.115
LEFT_MARGIN, RIGHT_MARGIN = 0.5, 0.15
KEY_HEIGHT = 0.2
_AXIS_HEIGHT = 0.22
_LEAST_TICK_GAP = 0.22


@dataclass(slots=True)
class Graph:
    """A graph's primitives, with the box in which each signal's headway is drawn."""

    items: list[Primitive] = field(default_factory=list)
    marks: list[tuple[Box, Headway]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Plot:
    """The scales of a graph.

    Distances run across `box` from `start` to `end`, which may be the lower. Values run up to
    `top`.
    """

    box: Box
    top: float
    start: int = 0
    end: int = 1

    def x(self, distance: int) -> float:
        """Return the x on the paper of a distance. One off the graph is put at its edge."""
        share = (distance - self.start) / (self.end - self.start or 1)
        return self.box.left + self.box.width * min(max(share, 0), 1)

    def y(self, value: float) -> float:
        """Return the y on the paper of a value."""
        return self.box.bottom + self.box.height * value / self.top

    def frame(self, unit: str) -> list[Primitive]:
        """Return the frame, with its grid lines and vertical scale."""
        box, step = self.box, round_step(self.top * _LEAST_TICK_GAP / self.box.height)
        items: list[Primitive] = [rectangle(layers.TABLE, box)]
        for count in range(math.floor(self.top / step + 1e-9) + 1):
            y = self.y(count * step)
            at = (box.left - 0.05, y - MIN_TEXT_HEIGHT / 2)
            items.append(Text(layers.TEXT, f"{count * step:.4g}", at, align="right"))
            if box.bottom < y < box.top - 0.01:
                items.append(line(layers.GRID, box.left, y, box.right, y))
        at = (box.left - LEFT_MARGIN + 0.1, (box.bottom + box.top) / 2)
        return [*items, Text(layers.TEXT, unit, at, align="center", rotation=90)]

    def mileposts(self, design: Design, sections: Sequence[Section]) -> list[Primitive]:
        """Return the scale below the frame. A dashed line marks each link."""
        box, items, free = self.box, list[Primitive](), self.box.left - 0.3
        feet_per_inch = to_feet(abs(self.end - self.start) or 1) / box.width
        posts = []
        for section in sections:
            number = line_of(section.start)
            stationing, name = design.stationing.on(number), design.lines_by_number[number].name
            for position, mp in round_mileposts(stationing, *section.span, feet_per_inch):
                text = f"{font.clip(name, 0.7)} MP {mp:g}".lstrip()
                posts.append((self.x(section.distance_to(position)), text))
        for x in (self.x(section.distance) for section in sections[1:]):
            items.append(line(LINK, x, box.bottom, x, box.top))
        for x, text in sorted(posts):
            half = font.text_width(text) / 2
            items.append(line(layers.STATIONING, x, box.bottom, x, box.bottom - 0.05))
            if free <= x - half and x + half <= box.right + RIGHT_MARGIN:
                items.append(Text(layers.TEXT, text, (x, box.bottom - 0.16), align="center"))
                free = x + half + 0.08
        return items


def left_to_right(trip: Trip, near: int, far: int) -> tuple[int, int]:
    """Return two distances in the order in which mileposts rise on the service's own line."""
    return (near, far) if trip.service.direction.sign > 0 else (far, near)


def frame_in(box: Box, room: float) -> Box:
    """Return the box left for plotting, inside the scales, the key and `room` for labels."""
    return Box(
        box.left + LEFT_MARGIN,
        box.bottom + _AXIS_HEIGHT,
        box.right - RIGHT_MARGIN,
        box.top - KEY_HEIGHT - room,
    )


def round_top(highest: float) -> float:
    """Return a round top for a scale. Its steps are coarse, to keep still during a drag."""
    highest = max(highest, 0.1)
    step = round_step(highest / 10)
    return step * math.ceil(highest * 1.02 / step)


def label_room(texts: Iterable[str], most: float) -> float:
    """Return the height that these texts need as vertical labels, up to `most`."""
    return min(most, max((font.text_width(text) for text in texts), default=0)) + 0.08


def upright_labels(
    labels: Iterable[tuple[float, str, Layer]], y: float, room: float, *, hanging: bool
) -> list[Primitive]:
    """Return vertical labels below or above `y`, less any that touch an earlier one."""
    taken: list[float] = []
    items: list[Primitive] = []
    for x, text, layer in labels:
        if all(abs(x - other) >= TEXT_PITCH for other in taken):
            taken.append(x)
            at = (x + MIN_TEXT_HEIGHT / 2, y + (-0.05 if hanging else 0.05))
            text = font.clip(text, room - 0.07)
            items.append(Text(layer, text, at, align="right" if hanging else "left", rotation=90))
    return items


def key(
    box: Box, title: str, entries: Sequence[tuple[str, Layer, Color | None]]
) -> list[Primitive]:
    """Return a graph's title and key, as one line along the top of `box`."""
    y = box.top - 0.12
    title = font.clip(title, box.width, 0.09)
    items: list[Primitive] = [Text(layers.HEADING, title, (box.left, y), 0.09)] if title else []
    x = box.left + (font.text_width(title, 0.09) + 0.25 if title else LEFT_MARGIN)
    for text, layer, fill in entries:
        swatch = 0.3 if fill is None else 0.12
        end = x + swatch + 0.06 + font.text_width(text)
        if end > box.right:
            break
        if fill is None:
            items.append(line(layer, x, y + 0.035, x + swatch, y + 0.035))
        else:
            items.append(rectangle(layer, Box(x, y - 0.01, x + swatch, y + 0.08), fill))
        items.append(Text(layers.TEXT, text, (x + swatch + 0.06, y)))
        x = end + 0.16
    return items
