"""Turnouts: their reverse routes, and at each point of switch its machine and label."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from export.drawing import layers, symbols
from export.drawing.geometry import bounds
from export.drawing.primitives import Align, Insert, Point, Polyline
from export.drawing.segments import along
from export.drawing.sheet import Box
from export.drawing.sheet_labels import LabelLine, Spot, name_lines, spots_around
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.sheet_text import switch_name, track_title
from model.design import Id, Switch, Track, Turnout
from model.design.kinds import track_attachments
from model.grouping import grouped
from model.units import Position

OPERATIONS = {"power": "POWER", "hand": "HAND", "locked": "ELEC. LOCK"}
POINT_GAP = 0.055  # how far the reverse route stands off the normal one
_ROOMY_PITCH = 0.55  # between tracks, for a label of three lines above a machine
_SHARED_LABEL, _FACING = 0.4, 0.9  # along the track and across it
_SLIP = 0.24  # from the middle of a double slip to each pair of points
_MACHINE_ROOM = 0.09  # to each side of the point of switch


class _End(NamedTuple):
    """One end of a turnout's diagonal, as it is drawn."""

    track: Id
    position: Position
    here: Point
    there: Point  # the other end
    has_switch: bool

    @property
    def outward(self) -> int:
        """1 or -1, as the side away from the reverse route is up or down the sheet."""
        return 1 if self.there[1] < self.here[1] else -1

    @property
    def back(self) -> int:
        """1 or -1, as the side behind the points is to the right or the left."""
        return -1 if self.there[0] > self.here[0] else 1


class _Diagonal:
    """Where a turnout's reverse route lies on the strip."""

    def __init__(self, strip: PlanStrip, turnout: Turnout) -> None:
        self._view = view = strip.view
        self._turnout = turnout
        levels = [strip.work.level(view, *place) for place in track_attachments(turnout)]
        known = next((level for level in levels if level is not None), view.top_lane)
        self._near_y, self._far_y = (known if level is None else level for level in levels)
        if self._near_y == self._far_y:  # it leads nowhere, and is drawn as a stub
            self._far_y += 0.2
        start, end = turnout.from_position, turnout.to_position
        near = self.point(start)
        far = self.point(end) if start != end else (near[0], self._far_y)
        points = strip.work.analysis.network.switch_points.get(turnout.id)
        first, second = [not each.is_track_end for each in points] if points else [True, False]
        first &= strip.work.has_track(turnout.from_track)
        second &= strip.work.has_track(turnout.to_track)
        self.ends = (
            _End(turnout.from_track, start, near, far, first and view.shows(start)),
            _End(turnout.to_track, end, far, near, second and view.shows(end)),
        )

    def point(self, position: Position) -> Point:
        view, turnout = self._view, self._turnout
        inside = max(view.start, min(position, view.end))
        run = turnout.to_position - turnout.from_position
        share = (inside - turnout.from_position) / run if run else 0
        return view.x(inside), self._near_y + (self._far_y - self._near_y) * share


def diagonal_points(strip: PlanStrip, turnout: Turnout) -> tuple[Point, Point]:
    """Return the two ends of a turnout's reverse route, as far as the strip shows it."""
    near, far = _Diagonal(strip, turnout).ends
    return near.here, far.here


def lever_lines(switch: Switch) -> list[LabelLine]:
    """Return the line of a label that names the switch's lever, if it is given one."""
    return name_lines(f"LEVER {switch.lever}", 0.07, most=1) if switch.lever else []


def draw_routes(strip: PlanStrip) -> None:
    """Draw each turnout's reverse route, joints and points of switch."""
    for turnout in strip.work.of(Turnout):
        diagonal = _Diagonal(strip, turnout)
        gap = 0 if strip.detail == "overview" else POINT_GAP
        route = tuple(_stood_off(end, gap * end.has_switch) for end in diagonal.ends)
        strip.draw(turnout, [Polyline(layers.TURNOUT, route)], breakable=True)
        if strip.detail != "overview":
            near, far = (end.here for end in diagonal.ends)
            angle = round(math.degrees(math.atan2(far[1] - near[1], far[0] - near[0])))
            joints = map(diagonal.point, strip.implied_joints(turnout.id))
            strip.draw(turnout, [Insert(layers.JOINT, symbols.JOINT, at, angle) for at in joints])
        for end in (end for end in diagonal.ends if not strip.work.has_track(end.track)):
            _name_far_track(strip, turnout, end)
        points = [end.here for end in diagonal.ends if end.has_switch]
        strip.draw(turnout, [Insert(layers.SWITCH, symbols.POINT_OF_SWITCH, at) for at in points])


def _name_far_track(strip: PlanStrip, turnout: Turnout, end: _End) -> None:
    """Say where a reverse route leads, if that track is on the sheet before or after."""
    if track := strip.work.analysis.design.find(Track, end.track):
        lines = name_lines(f"SW {turnout.name} TO {track_title(track)}", 0.07)
        lines.append(LabelLine("PREVIOUS SHEET" if end.outward > 0 else "NEXT SHEET"))
        spots = spots_around(Box(*end.here, *end.here), above_first=end.outward > 0)
        strip.label(turnout, layers.TRACK_TEXT, lines, spots, end.here, main=False)


def _stood_off(end: _End, gap: float) -> Point:
    """Return the end of a reverse route, drawn back to leave a gap at the normal route."""
    (x, y), (far_x, far_y) = end.here, end.there
    share = min(gap / (abs(far_y - y) or 1), 0.25)
    return x + (far_x - x) * share, y + (far_y - y) * share


def draw_switches(strip: PlanStrip) -> None:
    """Draw and label the switch machines. Call it after the signals, which they avoid."""
    switches = [
        (turnout, [end for end in _Diagonal(strip, turnout).ends if end.has_switch])
        for turnout in strip.work.of(Turnout)
    ]
    every = [end for _, ends in switches for end in ends]
    at_place = grouped(every, lambda end: (end.track, end.position))
    for turnout, ends in switches:
        # The end with more room takes the size and the operation.
        sides = sorted(((end, _free_side(end, every)) for end in ends), key=lambda e: abs(e[1]))
        for count, (end, side) in enumerate(sides[:1] if strip.detail == "overview" else sides):
            slip = next((e for e in at_place[end.track, end.position] if _is_slip(end, e)), None)
            if slip is not None and strip.detail != "overview":
                strip.draw(turnout, [_slip_rail(end, slip)])
            _draw_switch(strip, turnout, end, side, second=count > 0, slip=slip is not None)


def _is_slip(end: _End, other: _End) -> bool:
    """Whether two switches at one place lead off both ways and to both sides: a double slip."""
    return end.back != other.back and end.outward != other.outward


def _slip_rail(end: _End, other: _End) -> Polyline:
    """Return the rail from a diagonal of a double slip to the track beyond the crossing."""
    reach = min(_SLIP, *(0.4 * math.dist(each.here, each.there) for each in (end, other)))
    on_diagonal = along(end.here, end.there, reach / (math.dist(end.here, end.there) or 1))
    return Polyline(layers.SWITCH, (on_diagonal, (end.here[0] + reach * end.back, end.here[1])))


def _free_side(end: _End, others: list[_End]) -> int:
    """Return the side for a label that leads away from a nearby machine: 1, -1 or 0 if none."""
    x, y = end.here
    for other in others:
        across, beyond = x - other.here[0], (other.here[1] - y) * end.outward
        alongside = not beyond and other.outward == end.outward
        facing = 0 < beyond < _FACING and other.outward != end.outward
        if other is not end and (alongside or facing) and abs(across) < _SHARED_LABEL:
            return 1 if (across or end.outward) > 0 else -1
    return 0


def _draw_switch(
    strip: PlanStrip, turnout: Turnout, end: _End, side: int, *, second: bool, slip: bool
) -> None:
    up, tight = end.outward, strip.view.pitch < _ROOMY_PITCH
    symbol = Insert(layers.SWITCH, symbols.POINT_OF_SWITCH, end.here)
    name = (
        turnout.name
        if strip.detail == "overview"
        else f"SW {switch_name(strip.work.analysis.network.graph, turnout, end.track)}"
    )
    lines = name_lines(name, strip.name_height(0.08), 1.2, 2)
    if strip.detail != "overview":
        if not slip and _under_signal(strip, end, up) and not _under_signal(strip, end, -up):
            up = -up
        lean = 0 if up == end.outward else end.back * up
        at = end.here
        if slip:  # the machine stands beyond the rails of the slip, clear of the other diagonal
            at, side = (at[0] - _SLIP * end.back, at[1]), -end.back
        machine = symbols.switch_machine(turnout.operation, lean)
        symbol = Insert(layers.SWITCH, machine, at, 0 if up > 0 else 180)
        strip.draw(turnout, [symbol])
        size, operation = f"NO. {turnout.size}", OPERATIONS[turnout.operation]
        if strip.detail == "enlarged":
            *_, station = strip.place_lines(end.position)
            lines += [LabelLine(f"{size} {operation}")] * (not (second and tight))
            lines.append(LabelLine(f"PS {station.text}"))
        elif not second:
            lines += (
                [LabelLine(f"{size} {operation}")]
                if tight or side
                else [LabelLine(size), LabelLine(operation)]
            )
        lines += [LabelLine("DOUBLE SLIP")] * (slip and up > 0) + lever_lines(turnout) * (
            not second
        )
    box = bounds(symbol)
    beside_first = tight or (strip.detail == "plan" and (second or side != 0))
    spots = list(_spots(end, box, up, side, beside_first=beside_first))
    anchor = ((box.left + box.right) / 2, box.top if up > 0 else box.bottom)
    needed = not (second and (tight or side)) or slip or strip.detail == "enlarged"
    strip.label(
        turnout, layers.TRACK_TEXT, lines, spots, anchor if needed else None, main=not second
    )


def _under_signal(strip: PlanStrip, end: _End, up: int) -> bool:
    (x, y), reach = end.here, 0.26 if strip.detail == "enlarged" else 0.16
    low, high = sorted((y + 0.06 * up, y + reach * up))
    return strip.drafter.is_masked(Box(x - _MACHINE_ROOM, low, x + _MACHINE_ROOM, high))


def _spots(end: _End, box: Box, up: int, side: int, *, beside_first: bool) -> Iterator[Spot]:
    """Yield the spots for a switch's label: over the machine, beside it, then across the track."""
    (x, y), hang = end.here, 0 if up > 0 else 1
    beside = [
        Spot(box.right + 0.05, y + 0.07 * up, "left", hang),
        Spot(box.left - 0.05, y + 0.07 * up, "right", hang),
    ][:: -end.back]
    over = spots_around(box, above_first=up > 0)[:3]
    if up != end.outward:  # the reverse route is ahead of it
        yield beside[1]
        yield from over
        return
    if side:
        align_away = "left" if side > 0 else "right"
        beside, over = ([s for s in spots if s.align == align_away] for spots in (beside, over))
        over = [] if beside_first else over
    yield from (*beside, *over) if beside_first else (*over, *beside)
    align: Align = "right" if end.back < 0 else "left"
    yield Spot(x + 0.04 * end.back, y - 0.075 * up, align, 1 - hang)
