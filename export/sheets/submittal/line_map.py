"""The cover's key map for a design of several lines: how they join, not to scale."""

from typing import NamedTuple

from export.drawing import layers, symbols
from export.drawing.drafter import Drafter
from export.drawing.geometry import box_around
from export.drawing.primitives import Insert, Layer, Point, Polyline, Text
from export.drawing.sheet import Box, Sheet
from export.drawing.sheet_labels import Label, LabelLine, name_lines, spots_around
from export.drawing.turned import unit_vector
from export.sheets.links import leaving_angle, lines_outward, link_ends
from export.sheets.plan.special_work_drawing import sides_of
from export.sheets.scope import Scope
from export.sheets.sheet_text import control_point_title, line_heading, milepost_text
from model.design import Design
from model.grouping import grouped
from model.track.graph import graph_of
from model.units import Position, line_of

_TURN = 30  # degrees at which a branch leaves
_LINK_SHARE, _ROW_SHARE = 0.04, 0.1  # of the longest line: the gap at a link, and between rows
_IN_SET = Layer("ANNO-KEY-MAP-IN-SET", 2.0, (205, 205, 205))


class _Axis(NamedTuple):
    """Where a line lies on the map. Points are complex numbers."""

    position: Position
    point: complex  # of that position
    way: complex  # of increasing mileposts

    def at(self, position: Position) -> complex:
        return self.point + self.way * (position - self.position)


def _axes(design: Design) -> dict[int, _Axis]:
    """Return where each line lies on the map. One that joins no other gets a row of its own."""
    lengths = {n: high - low for n, (low, high) in sorted(design.extents.items()) if low < high}
    waiting, longest = lines_outward(design, list(lengths)), max(lengths.values())
    links = [ends[::n] for k in design.links if (ends := [*link_ends(design, k)]) for n in (1, -1)]
    arriving = grouped(links, lambda ends: line_of(ends[1].position))
    sides = [side for each in graph_of(design).diamonds.values() for side in sides_of(each)]
    crossing = grouped(sides, lambda side: line_of(side.other_position))
    axes: dict[int, _Axis] = {}

    def joined(line: int) -> _Axis | None:
        for side in crossing.get(line, ()):
            if axis := axes.get(line_of(side.position)):
                way = axis.way * unit_vector(side.angle)
                return _Axis(side.other_position, axis.at(side.position), way)
        found = [ends for ends in arriving.get(line, ()) if line_of(ends[0].position) in axes]
        if not found:
            return None
        far = found[0][1]
        nears = [
            (axes[line_of(n.position)], n)
            for n, f in found
            if abs(f.position - far.position) < longest * _LINK_SHARE
            and f.direction is far.direction
        ]
        ways = [axis.way * unit_vector(leaving_angle(design, near, _TURN)) for axis, near in nears]
        way = sum(ways) / abs(sum(ways)) if abs(sum(ways)) > 0.01 else ways[0]
        middle = sum(axis.at(near.position) for axis, near in nears) / len(nears)
        shorter = min(lengths[line], lengths[line_of(nears[0][1].position)])
        gap = min(longest * _LINK_SHARE, shorter / 3)
        return _Axis(far.position, middle + way * gap, -way * far.direction.sign)

    while waiting:
        line, axis = next(((n, a) for n in waiting if (a := joined(n))), (waiting[0], None))
        lowest = min(
            (a.at(end).imag for n, a in axes.items() for end in design.extents[n]), default=0
        )
        axes[line] = axis or _Axis(design.extents[line][0], (lowest - longest * _ROW_SHARE) * 1j, 1)
        waiting.remove(line)
    return axes


def draw_line_map(sheet: Sheet, design: Design, scope: Scope, box: Box) -> None:
    """Draw every line, with the part that the set covers shaded and the control points named."""
    axes, drafter = _axes(design), Drafter(sheet)
    ends = (axis.at(end) for line, axis in axes.items() for end in design.extents[line])
    whole = box_around((end.real, end.imag) for end in ends)
    room = Box(box.left + 0.9, box.bottom + 0.5, box.right - 0.9, box.top - 0.25)
    across = room.width / (whole.width or 1)
    up = min(across, room.height / (whole.height or 1))

    def point(position: Position) -> Point:
        at = axes[line_of(position)].at(position) - complex(*whole.center)
        return room.center[0] + at.real * across, room.center[1] + at.imag * up

    def name(layer: Layer, lines: list[LabelLine], at: Point, *, needed: bool) -> None:
        spots = [spot for gap in (0.08, 0.16) for spot in spots_around(Box(*at, *at), gap)]
        drafter.label(Label(layer, lines, spots, box, at if needed else None))

    caption = "KEY MAP, NOT TO SCALE. THE SHADED TRACK IS IN THIS SET"
    drafter.add([Text(layers.HEADING, caption, (box.center[0], box.bottom + 0.05), 0.1, "center")])
    drafter.add(Polyline(_IN_SET, tuple(map(point, span))) for span in scope.spans(design).values())
    for link in graph_of(design).links.values():
        drafter.add(
            [Polyline(layers.SIDE_TRACK, (point(link.from_position), point(link.to_position)))]
        )
    for line in axes:
        low, high = design.extents[line]
        drafter.add([Polyline(layers.TRACK, (point(low), point(high)))])
        linked = {at for k in design.links for at in (k.from_position, k.to_position)}
        free, other = (high, low) if low in linked else (low, high)
        title = name_lines(line_heading(design, low), 0.09, 3, 2)
        name(
            layers.HEADING,
            [*title, LabelLine(milepost_text(design, free))],
            point(free),
            needed=True,
        )
        name(
            layers.STATIONING, [LabelLine(milepost_text(design, other))], point(other), needed=False
        )
    for control_point in design.control_points:
        span = design.limits_of(control_point)
        if span and line_of(span[0]) in axes:
            low, high = design.extents[line_of(span[0])]
            at = point(max(low, min(sum(span) // 2, high)))
            drafter.add([Insert(layers.SWITCH, symbols.POINT_OF_SWITCH, at, 0, 1.5)])
            name(
                layers.TEXT, name_lines(control_point_title(control_point), 0.075), at, needed=False
            )
    drafter.finish()
