"""Adding links, track shifts, diamonds and devices."""

from typing import Literal

from msgspec.structs import replace

from model.design import Design, Device, Diamond, Id, IdSource, Link, Shift, Track
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.design.special_work import DeviceKind
from model.design.titles import noun_of
from model.edits.bounded import put_checked
from model.edits.moving import refit_turnouts
from model.edits.names import propose_name
from model.edits.queries import (
    SAME_OFFSET_FT,
    End,
    control_point_at,
    end_of,
    gaps_between,
    is_free_end,
    ordered_ends,
    overlap,
    require_track,
)
from model.errors import InputError
from model.track.fouling import fouling_ft
from model.track.graph import graph_of
from model.units import Direction, Position

Frogs = Literal["rigid", "movable"]


def add_link(design: Design, track: Id, which: End, other_track: Id, other_which: End) -> Design:
    """Link two free track ends, on any lines, so that trains run from one onto the other."""
    if (track, which) == (other_track, other_which):
        raise InputError("A link needs two different track ends.")
    places = []
    for key, end in ((track, which), (other_track, other_which)):
        found = require_track(design, key)
        places.append(end_of(found, end))
        if not is_free_end(design, found, end):
            at = design.stationing.mp_text(places[-1])
            raise InputError(
                f"The end of {found.name} at {at} is connected already. Use a free end."
            )
    link = Link(
        id=IdSource(design)(Link),
        from_track=track,
        from_position=places[0],
        to_track=other_track,
        to_position=places[1],
    )
    return put_checked(design, link)


def add_shift(
    design: Design, track: Id, start: Position, end: Position, offset_ft: float
) -> Design:
    """Take a track to a new offset between two places. It keeps that up to its next shift."""
    result = put_checked(design, new_shift(design, track, start, end, offset_ft))
    return with_shifted_track(design, result, track)


def new_shift(design: Design, track: Id, start: Position, end: Position, offset_ft: float) -> Shift:
    """Return a shift that is not in the design yet, and overlaps no other."""
    start, end = ordered_ends(start, end)
    shifted = require_track(design, track, start, end)
    shift = Shift(
        id=IdSource(design)(Shift), track=track, start=start, end=end, offset_ft=offset_ft
    )
    if any(overlap(shift, other) for other in design.shifts_by_track.get(track, ())):
        raise InputError(f"That would overlap another shift of {shifted.name}. Keep clear of it.")
    if abs(offset_at(design, shifted, start) - offset_ft) <= SAME_OFFSET_FT:
        raise InputError(f"{shifted.name} lies at that offset already. Point to one side of it.")
    return shift


def with_shifted_track(before: Design, after: Design, track: Id) -> Design:
    """Return `after` with its turnouts refitted. Raise InputError if the track fouls another."""
    shifted = after.get(Track, track)
    least_ft = fouling_ft(after.standard_at(shifted.start))

    def clearance_ft(design: Design, other: Track) -> float:
        gaps = gaps_between(design, shifted, other, (shifted.start, shifted.end))
        return max(min(gaps), -max(gaps)) if gaps else least_ft

    for other in after.tracks:
        if clearance_ft(after, other) < min(least_ft, clearance_ft(before, other)):
            raise InputError(f"{shifted.name} would foul {other.name}. Shift it the other way.")
    return refit_turnouts(before, after)


def add_diamond(
    design: Design,
    track: Id,
    position: Position,
    other_track: Id,
    other_position: Position,
    *,
    angle_deg: float | None = None,
    frogs: Frogs = "rigid",
) -> Design:
    """Add a diamond where two tracks cross. Within a control point's limits it belongs to that."""
    one = require_track(design, track, position)
    other = require_track(design, other_track, other_position)
    if one is other:
        raise InputError(f"A diamond needs a second track. Choose the one that crosses {one.name}.")
    if angle_deg is not None and not 1 <= abs(angle_deg) <= 179:
        raise InputError("The angle of a diamond must be from 1 to 179 degrees.")
    if overlap(one, other) and position != other_position:
        raise InputError(
            f"{one.name} and {other.name} lie side by side. Choose a track of another line."
        )
    places = {(track, position), (other_track, other_position)}
    if any(places & {*track_attachments(diamond)} for diamond in design.diamonds):
        raise InputError("There is a diamond there already.")
    owner = control_point_at(design, position) or control_point_at(design, other_position)
    diamond = Diamond(
        id=IdSource(design)(Diamond),
        name="",
        track=track,
        position=position,
        other_track=other_track,
        other_position=other_position,
        control_point=owner.id if owner else None,
        angle_deg=angle_deg,
        frogs=frogs,
    )
    return put_checked(design, replace(diamond, name=propose_name(design, diamond)))


def add_device(
    design: Design,
    kind: DeviceKind,
    track: Id,
    position: Position,
    end: Position | None = None,
    *,
    direction: Direction | None = None,
    name: str | None = None,
) -> Design:
    """Add a device at one place, or from there to `end`.

    A derail or a movable bridge within a control point's limits belongs to it. A derail with no
    `direction` acts on cars that roll toward the nearest switch of its track.
    """
    if end is not None:
        position, end = ordered_ends(position, end)
    on = require_track(design, track, position, position if end is None else end)
    device = Device(
        id=IdSource(design)(Device),
        name="",
        kind=kind,
        track=track,
        position=position,
        end=end,
        direction=direction,
    )
    if any((d.kind, d.track, d.position) == (kind, track, position) for d in design.devices):
        raise InputError(f"There is a {noun_of(device)} there already.")
    owner = control_point_at(design, position)
    if owner and (kind == "movable-bridge" or (kind == "derail" and on.is_signaled)):
        device = replace(device, control_point=owner.id)
    elif kind == "derail" and on.is_signaled:
        device = replace(device, operation="locked")
    if kind == "derail" and direction is None:
        points = [point.position for point in graph_of(design).points_on.get(track, ())]
        if points:
            nearest = min(points, key=lambda at: abs(at - position))
            device = replace(device, direction=Direction.of_travel(position, nearest))
    return put_checked(design, replace(device, name=name or propose_name(design, device)))
