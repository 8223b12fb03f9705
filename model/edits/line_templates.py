"""Adds whole plants that bring a new line: a branch, a wye, a crossing and a balloon loop."""

import math

from msgspec.structs import replace

from model.design import Design, Id, Track, Turnout
from model.design.lines import Compass
from model.design.offsets import centerline, offset_at
from model.edits.add import add_signal
from model.edits.bounded import put_checked
from model.edits.interlocking import BEFORE_POINTS, homes_around, interlock
from model.edits.plant_templates import before_diamond, homes_of_turnout
from model.edits.queries import (
    End,
    connection_length,
    end_of,
    end_reached,
    require_track,
    toward,
    tracks_across,
)
from model.edits.reference_lines import add_line_beside, unused_line_name
from model.edits.special_work import Frogs, add_diamond, add_link
from model.edits.tracks import add_track
from model.edits.turnouts import add_crossover
from model.errors import InputError
from model.units import Direction, Position, from_feet

_CLOCKWISE: tuple[Compass, ...] = ("north", "east", "south", "west")
_LEG = from_feet(200)  # the short track from a turnout to its link
_APPROACH = from_feet(7000)  # from a home signal back to its approach signal
_BRANCH_FT = 10_560  # and as much again on the far side of a crossing
_WYE_LEG = from_feet(800)  # on the branch, from the links to the turnout that joins the legs
_WYE_CENTERS_FT = 15
_BETWEEN_LEGS = from_feet(800)
_LOOP_FT = 5280
_LOOP_MPH = (15, 10)


def add_branch(
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int = 20,
    name: str | None = None,
) -> Design:
    """Add a junction to a new line with its own mileposts, which leaves toward that offset."""
    design, turnout = _add_leg(
        design, track, position, to_offset_ft, direction, size, "Branch Lead"
    )
    design, branch = _add_branch_line(design, turnout, name)
    design = add_link(design, turnout.to_track, end_reached(direction), branch.id, "start")
    homes = homes_of_turnout(turnout)
    return _with_approach(interlock(design, [turnout], homes, name), branch, branch.start)


def add_wye(
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int = 10,
    name: str | None = None,
) -> Design:
    """Add a wye to a new line, as one control point. It runs from `position` toward `direction`."""
    compass, back = design.line_at(position).compass, direction.opposite
    near_name, far_name = (f"{compass(way).capitalize()} Leg" for way in (back, direction))
    design, near = _add_leg(design, track, position, to_offset_ft, direction, size, near_name)
    middle = near.to_position + direction.sign * (_LEG + _BETWEEN_LEGS // 2)
    design, far = _add_leg(design, track, 2 * middle - position, to_offset_ft, back, size, far_name)
    design, branch = _add_branch_line(design, near, name)
    side_ft = -_WYE_CENTERS_FT * _hand(design, near)
    design = add_track(design, branch.start, branch.start + _WYE_LEG, side_ft, name=far_name)
    leg = design.tracks[-1]
    design = add_link(design, near.to_track, end_reached(direction), branch.id, "start")
    design = add_link(design, far.to_track, end_reached(back), leg.id, "start")
    tail = leg.end + connection_length(size, side_ft)
    design = add_crossover(design, branch.id, tail, leg.id, Direction.DECREASING, size)
    turnouts = design.turnouts[-3:]
    homes = [homes_of_turnout(turnout)[0] for turnout in turnouts]
    joints = [(track, middle)]
    joints += ((leg.path, leg.position) for leg in (homes_of_turnout(t)[2] for t in (near, far)))
    leaves_right = to_offset_ft > offset_at(design, design.get(Track, track), position)
    design = interlock(design, turnouts, homes, name, joints, house_on_left=leaves_right)
    return _with_approach(design, branch, tail + BEFORE_POINTS)


def add_railroad_crossing(
    design: Design,
    position: Position,
    name: str | None = None,
    *,
    angle_deg: float = 90,
    frogs: Frogs = "rigid",
) -> Design:
    """Add another railroad's line across every track there, with a diamond for each."""
    crossed = tracks_across(design, position)
    if not crossed:
        raise InputError("There is no track there to cross.")
    if not 1 <= abs(angle_deg) <= 179:
        raise InputError("The angle of a diamond must be from 1 to 179 degrees.")
    heading = _turned(design.line_at(position).increasing_direction, 1 if angle_deg > 0 else -1)
    line_name = unused_line_name(design, f"{name or 'Foreign'} Line")
    design = add_line_beside(
        design, position, line_name, heading, 2 * _BRANCH_FT, railroad="Other railroad"
    )
    foreign, angle = design.tracks[-1], math.radians(angle_deg)
    middle_ft = (crossed[0][0] + crossed[-1][0]) / 2
    for offset_ft, track in crossed:
        along_ft = (offset_ft - middle_ft) / math.sin(angle)
        here = position + from_feet(along_ft * math.cos(angle))
        there = foreign.start + from_feet(_BRANCH_FT + along_ft)
        design = add_diamond(
            design, track.id, here, foreign.id, there, angle_deg=angle_deg, frogs=frogs
        )
    diamonds, reach = design.diamonds[-len(crossed) :], before_diamond(angle_deg)
    ours, theirs = [d.position for d in diamonds], [d.other_position for d in diamonds]
    low, high = min(theirs) - reach, max(theirs) + reach
    homes = homes_around((track.id for _, track in crossed), min(ours) - reach, max(ours) + reach)
    design = interlock(design, diamonds, [*homes, *homes_around([foreign.id], low, high)], name)
    for place in homes_around([foreign.id], low - _APPROACH, high + _APPROACH):
        design = add_signal(design, place.path, place.position, place.direction)
    return design


def add_balloon_loop(
    design: Design,
    track: Id,
    which: End,
    to_offset_ft: float,
    size: int = 10,
    name: str | None = None,
) -> Design:
    """Add a loop that leaves that end of a track, and comes back beside it to a new turnout."""
    main, outward = require_track(design, track), toward(which)
    end = end_of(main, which)
    length = connection_length(size, to_offset_ft - offset_at(design, main, end))
    position = end - outward.sign * (length + _LEG)
    design, turnout = _add_leg(design, track, position, to_offset_ft, outward, size, "Loop Lead")
    line_name = unused_line_name(design, f"{name or 'Balloon'} Loop")
    heading = design.line_at(end).compass(outward)
    design = add_line_beside(design, position, line_name, heading, _LOOP_FT, _LOOP_MPH)
    loop = design.tracks[-1]
    design = put_checked(design, replace(loop, name="Loop"))
    design = add_link(design, track, which, loop.id, "start")
    design = add_link(design, turnout.to_track, which, loop.id, "end")
    return interlock(design, [turnout], homes_of_turnout(turnout), name)


def _add_leg(
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int,
    name: str,
) -> tuple[Design, Turnout]:
    """Add a turnout to a short new track, whose far end is to be linked."""
    own_ft = offset_at(design, require_track(design, track, position), position)
    start = position + direction.sign * connection_length(size, to_offset_ft - own_ft)
    design = add_track(design, start, start + direction.sign * _LEG, to_offset_ft, name=name)
    design = add_crossover(design, track, position, design.tracks[-1].id, direction, size)
    return design, design.turnouts[-1]


def _add_branch_line(design: Design, turnout: Turnout, name: str | None) -> tuple[Design, Track]:
    at = turnout.from_position
    heading = design.line_at(at).compass(Direction.of_travel(at, turnout.to_position))
    line_name = unused_line_name(design, f"{name or ''} Branch".lstrip())
    design = add_line_beside(
        design, at, line_name, _turned(heading, _hand(design, turnout)), _BRANCH_FT
    )
    return design, design.tracks[-1]


def _with_approach(design: Design, branch: Track, home: Position) -> Design:
    """Add an approach signal on the branch, for trains that run toward its junction."""
    return add_signal(design, branch.id, home + _APPROACH, Direction.DECREASING)


def _hand(design: Design, turnout: Turnout) -> int:
    """Return 1 for a right-hand turnout, and -1 for a left-hand one."""
    (_, low_ft), (_, high_ft) = centerline(design, turnout)
    return 1 if high_ft > low_ft else -1


def _turned(heading: Compass, quarters: int) -> Compass:
    """Return the compass point that many right angles clockwise."""
    return _CLOCKWISE[(_CLOCKWISE.index(heading) + quarters) % 4]
