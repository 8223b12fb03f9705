"""Adds whole plants on existing lines, complete with signals, joints and house."""

import math
from functools import partial

from msgspec.structs import replace

from model.design import ControlPoint, Design, Id, Track, Turnout
from model.design.offsets import offset_at
from model.design.plant import TrackKind
from model.edits.bounded import put_checked
from model.edits.corridor import add_platform, platform_beside
from model.edits.interlocking import BEFORE_POINTS, BEYOND_TURNOUT, homes_around, interlock
from model.edits.queries import (
    connection_length,
    covers,
    ordered_ends,
    require_track,
    tracks_across,
)
from model.edits.reference_lines import with_assumed_speed
from model.edits.special_work import Frogs, add_device, add_diamond, new_shift, with_shifted_track
from model.edits.tracks import add_track
from model.edits.turnouts import add_crossover, add_turnout
from model.errors import InputError
from model.track.graph import graph_of
from model.track.joins import end_position
from model.track.paths import Place
from model.units import Direction, Position, from_feet, to_feet

_BETWEEN_POINTS = from_feet(100)  # lets parallel moves pass without fouling
_LAID_FT = 6000
_SHORTEST_SIDING = from_feet(500)
_BEFORE_BRIDGE = from_feet(300)
_BEFORE_DIAMOND_FT = 200  # where the tracks cross square
_ISLAND_CENTERS_FT = 32
_ISLAND_TANGENT = from_feet(100)  # between the end of a platform and its shift
_SHIFT_RATIO = 50  # feet along the line for each foot across it


def add_universal_crossover(
    design: Design,
    track: Id,
    other_track: Id,
    position: Position,
    size: int = 20,
    name: str | None = None,
) -> Design:
    """Add two crossovers of opposite hand, with joints between them for sectional release."""
    onward = Direction.INCREASING
    laid = add_crossover(design, track, position, other_track, onward, size)
    between = laid.turnouts[-1].to_position
    laid = add_crossover(laid, other_track, between + _BETWEEN_POINTS, track, onward, size)
    limits = position - BEFORE_POINTS, laid.turnouts[-1].to_position + BEFORE_POINTS
    joints = [(on, between + _BETWEEN_POINTS // 2) for on in (track, other_track)]
    homes = homes_around((track, other_track), *limits)
    return interlock(laid, laid.turnouts[-2:], homes, name, joints)


def add_scissors(
    design: Design,
    track: Id,
    other_track: Id,
    position: Position,
    size: int = 10,
    name: str | None = None,
) -> Design:
    """Add two crossovers that cross each other."""
    for one, other in ((track, other_track), (other_track, track)):
        design = add_crossover(design, one, position, other, Direction.INCREASING, size)
    end = max(turnout.to_position for turnout in design.turnouts[-2:])
    homes = homes_around((track, other_track), position - BEFORE_POINTS, end + BEFORE_POINTS)
    return interlock(design, design.turnouts[-2:], homes, name)


def add_double_slip(
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int = 10,
    name: str | None = None,
) -> Design:
    """Add two turnouts that meet at `position`: one to that offset, one back to the other side.

    A side with no track gets a new one.
    """
    middle = require_track(design, track, position)
    middle_ft = offset_at(design, middle, position)
    for side_ft, way in (
        (to_offset_ft, direction),
        (2 * middle_ft - to_offset_ft, direction.opposite),
    ):
        design = _lead_off(design, middle, position, side_ft, way, size, "main")
    turnouts = design.turnouts[-2:]
    low, high = sorted(turnout.to_position for turnout in turnouts)
    tracks = [track, *(turnout.to_track for turnout in turnouts)]
    homes = homes_around(tracks, low - BEYOND_TURNOUT, high + BEYOND_TURNOUT)
    homes = [home for home in homes if covers(design.get(Track, home.path), home.position)]
    return interlock(design, turnouts, homes, name)


def _lead_off(
    design: Design,
    track: Track,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int,
    kind: TrackKind,
) -> Design:
    """Add a turnout. A track that it lays runs no farther than the one that it leaves."""
    length = connection_length(size, to_offset_ft - offset_at(design, track, position))
    room_ft = to_feet(abs(end_position(track, direction) - position) - length)
    lays_ft = min(max(room_ft, to_feet(_SHORTEST_SIDING)), _LAID_FT)
    return add_turnout(
        design, track.id, position, to_offset_ft, direction, size, lays=kind, lays_ft=lays_ft
    )


def _add_signaled_turnout(
    kind: TrackKind,
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int = 20,
    name: str | None = None,
) -> Design:
    """Add an interlocked turnout to the end of the track at that offset, or to a new track."""
    source = require_track(design, track, position)
    laid = _lead_off(design, source, position, to_offset_ft, direction, size, kind)
    turnout = laid.turnouts[-1]
    side_track = laid.get(Track, turnout.to_track)
    if graph_of(laid).is_crossover(turnout):
        raise InputError(
            f"{side_track.name} does not end there. Go to its end, or to a side with room for a "
            f"new {kind} track."
        )
    if kind == "siding" and side_track.id not in design.by_id:
        laid = _with_siding_speed(laid, side_track, size)
    return interlock(laid, [turnout], homes_of_turnout(turnout), name)


add_end_of_siding = partial(_add_signaled_turnout, "siding")
add_junction = partial(_add_signaled_turnout, "main")


def homes_of_turnout(turnout: Turnout) -> list[Place]:
    """Return the places of a single turnout's signals: one that faces it, then two that trail."""
    way = Direction.of_travel(turnout.from_position, turnout.to_position)
    leaving = turnout.to_position + way.sign * BEYOND_TURNOUT
    return [
        Place(turnout.from_track, turnout.from_position - way.sign * BEFORE_POINTS, way),
        Place(turnout.from_track, leaving, way.opposite),
        Place(turnout.to_track, leaving, way.opposite),
    ]


def _with_siding_speed(design: Design, siding: Track, size: int) -> Design:
    """Limit a siding to the speed of its turnouts, or to 10 mph if that is restricted speed."""
    standard = design.standard_at(siding.start)
    speed = standard.turnout_speed(size)
    mph = {curve.timetable: standard.mph(speed, curve) or 10 for curve in standard.braking}
    slowest = min(mph.values(), default=10)
    most = mph.get("passenger", slowest), mph.get("freight", slowest)
    return with_assumed_speed(design, siding.start, (siding.start, siding.end), most, siding.name)


def add_passing_siding(
    design: Design,
    track: Id,
    start: Position,
    end: Position,
    offset_ft: float,
    size: int = 20,
    name: str | None = None,
) -> Design:
    """Add a siding between two points of switch, with its own speed and a control point at each.

    The control points take the name after a compass point: `West Mesa` and `East Mesa`.
    """
    start, end = ordered_ends(start, end)
    main = require_track(design, track, start, end)
    inset = [
        connection_length(size, offset_ft - offset_at(design, main, at)) for at in (start, end)
    ]
    if end - start < sum(inset) + _SHORTEST_SIDING:
        least_ft = to_feet(sum(inset) + _SHORTEST_SIDING)
        raise InputError(f"Put the points of switch at least {least_ft:,.0f} ft apart.")
    design = add_track(design, start + inset[0], end - inset[1], offset_ft, kind="siding")
    siding = design.tracks[-1]
    design = _with_siding_speed(design, siding, size)
    for at, way in ((start, Direction.INCREASING), (end, Direction.DECREASING)):
        design = add_crossover(design, track, at, siding.id, way, size)
        turnout, side = design.turnouts[-1], design.line_at(at).compass(way.opposite).capitalize()
        design = interlock(design, [turnout], homes_of_turnout(turnout), name and f"{side} {name}")
    return design


def before_diamond(angle_deg: float | None) -> Position:
    """Return how far from a diamond its home signals stand. A flat one fouls for longer."""
    return from_feet(
        round(_BEFORE_DIAMOND_FT - 20 + 20 / abs(math.sin(math.radians(angle_deg or 90))))
    )


def add_interlocked_diamond(
    design: Design,
    track: Id,
    position: Position,
    other_track: Id,
    other_position: Position,
    name: str | None = None,
    *,
    angle_deg: float | None = None,
    frogs: Frogs = "rigid",
) -> Design:
    """Add a diamond with a home signal on each approach. A control point there keeps its own."""
    places = (track, position), (other_track, other_position)
    laid = add_diamond(design, *places[0], *places[1], angle_deg=angle_deg, frogs=frogs)
    diamond, reach = laid.diamonds[-1], before_diamond(angle_deg)
    into = design.find(ControlPoint, diamond.control_point)
    guarded = {
        (s.track, s.direction) for s in design.signals if into and s.control_point == into.id
    }
    homes = [home for on, at in places for home in homes_around([on], at - reach, at + reach)]
    homes = [home for home in homes if (home.path, home.direction) not in guarded]
    return interlock(laid, [diamond], homes, name, into=into)


def add_movable_bridge(
    design: Design, start: Position, end: Position, name: str | None = None
) -> Design:
    """Add a bridge under every track there. Outside a control point, it gets one of its own."""
    start, end = ordered_ends(start, end)
    tracks = [track.id for _, track in tracks_across(design, start) if covers(track, end)]
    if not tracks:
        raise InputError("No track runs the whole way from one end of the bridge to the other.")
    for track in tracks:
        design = add_device(design, "movable-bridge", track, start, end)
    spans = design.devices[-len(tracks) :]
    if spans[0].control_point is not None:
        return design
    spans = tuple(replace(span, name=f"Bridge {n}") for n, span in enumerate(spans, 1))
    homes = homes_around(tracks, start - _BEFORE_BRIDGE, end + _BEFORE_BRIDGE)
    return interlock(design, spans, homes, name)


def add_island_platform(
    design: Design, track: Id, start: Position, end: Position, name: str | None = None
) -> Design:
    """Add a platform between a track and its nearest neighbor, and shift the track round it."""
    start, end = ordered_ends(start, end)
    shifted = require_track(design, track, start, end)
    own_ft = offset_at(design, shifted, start)
    gaps = [own_ft - feet for feet, other in tracks_across(design, start) if other.id != track]
    if not gaps:
        raise InputError("An island platform needs two tracks side by side. Lay another.")
    gap_ft = min(gaps, key=abs)
    aside_ft = math.copysign(max(_ISLAND_CENTERS_FT - abs(gap_ft), 0), gap_ft)
    result = design
    if aside_ft:
        taper = from_feet(round(_SHIFT_RATIO * abs(aside_ft)))
        low, high = start - _ISLAND_TANGENT, end + _ISLAND_TANGENT
        to_ft = round(own_ft + aside_ft, 3)
        result = put_checked(result, new_shift(result, track, low - taper, low, to_ft))
        result = put_checked(result, new_shift(result, track, high, high + taper, own_ft))
        result = with_shifted_track(design, result, track)
    between_ft = own_ft + (aside_ft - gap_ft) / 2
    offset_ft, width_ft = platform_beside(result, start, end, between_ft)
    return add_platform(result, start, end, name, offset_ft=offset_ft, width_ft=width_ft)
