"""Adding turnouts and crossovers, sized by frog number and track centers."""

from msgspec.structs import replace

from model.design import Design, Id, IdSource, Track, Turnout
from model.design.offsets import offset_at
from model.design.plant import Operation, TrackKind
from model.edits.bounded import put_checked
from model.edits.descriptions import side_effects
from model.edits.names import propose_name
from model.edits.queries import (
    End,
    connection_length,
    control_point_at,
    covers,
    end_of,
    end_reached,
    is_free_end,
    require_no_track_overlap,
    require_track,
    toward,
    tracks_across,
    tracks_on,
)
from model.edits.tracks import follow_ends, new_track, with_end
from model.errors import InputError
from model.track.joins import end_position
from model.units import FEET_PER_MILE, Direction, Position, from_feet, line_of

_SAME_TRACK_FT = 3  # an offset this close to a track's means that track
_PULLED_END = from_feet(500)  # a track end this close to a new turnout's is brought to it
_LONGEST_SIDING = from_feet(4 * FEET_PER_MILE)
_SPUR_FT = 500


def add_crossover(
    design: Design,
    from_track: Id,
    position: Position,
    to_track: Id,
    direction: Direction,
    size: int = 20,
    *,
    operation: Operation | None = "power",
) -> Design:
    """Add a crossover with its first point of switch at `position`, toward `direction`.

    With no `operation` it is power-worked within a control point. Elsewhere it has an electric
    lock, unless it touches no signaled track.
    """
    source, target = require_track(design, from_track, position), require_track(design, to_track)
    far = _far_end(design, source, position, target, direction, size)
    require_track(design, to_track, far)
    low, high = sorted((offset_at(design, source, position), offset_at(design, target, far)))
    for offset_ft, other in tracks_across(design, (position + far) // 2):
        if low + _SAME_TRACK_FT < offset_ft < high - _SAME_TRACK_FT and other not in (
            source,
            target,
        ):
            raise InputError(f"{other.name} lies between. Connect tracks that are side by side.")
    owner = control_point_at(design, position)
    if operation is None:
        is_signaled = source.is_signaled or target.is_signaled
        operation = "hand" if not is_signaled else "power" if owner else "locked"
    turnout = Turnout(
        id=IdSource(design)(Turnout),
        name="",
        size=size,
        from_track=from_track,
        from_position=position,
        to_track=to_track,
        to_position=far,
        control_point=owner.id if owner and operation == "power" else None,
        operation=operation,
    )
    return put_checked(design, replace(turnout, name=propose_name(design, turnout)))


def add_turnout(
    design: Design,
    track: Id,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int = 10,
    *,
    operation: Operation | None = "power",
    lays: TrackKind = "spur",
    lays_ft: float = _SPUR_FT,
    lays_to: Position | None = None,
) -> Design:
    """Add a turnout to the track at that offset, or to a new track if there is none.

    A new track is `lays_ft` long, or reaches `lays_to` if that is farther. A free track end nearby
    is brought to the turnout. With no `operation`, a turnout to an unsignaled track is never
    power-worked, as that track has no home signal.
    """
    source = require_track(design, track, position)
    target = _track_reached(design, source, position, to_offset_ft, direction, size, lays)
    if target is None:
        far = _far_end(design, source, position, to_offset_ft, direction, size)
        asked = 0 if lays_to is None else (lays_to - far) * direction.sign
        end = far + direction.sign * max(from_feet(lays_ft), asked)
        target = new_track(design, far, end, to_offset_ft, lays)
        if lays == "spur":
            target = replace(target, **{f"{end_reached(direction)}_kind": "bumper"})
    require_no_track_overlap(design, [target])
    design = follow_ends(design, put_checked(design, target))
    if operation is None and source.is_signaled and not target.is_signaled:
        operation = "locked"
    return add_crossover(design, track, position, target.id, direction, size, operation=operation)


def _track_reached(
    design: Design,
    source: Track,
    position: Position,
    to_offset_ft: float,
    direction: Direction,
    size: int,
    lays: TrackKind,
) -> Track | None:
    """Return the track that a new turnout leads to, with its end brought there if that is free."""
    near = end_reached(direction.opposite)
    beside = [
        track
        for track in tracks_on(design, line_of(position))
        if abs(offset_at(design, track, position) - to_offset_ft) <= _SAME_TRACK_FT
    ]
    for target in sorted(
        beside, key=lambda track: max(track.start - position, position - track.end)
    ):
        far = _far_end(design, source, position, target, direction, size)
        # A siding that has only one end so far may be of any length.
        is_unfinished = (
            lays == target.kind == "siding" and getattr(target, f"{near}_kind") == "open"
        )
        reach = _LONGEST_SIDING if is_unfinished else _PULLED_END
        is_ahead = (end_position(target, direction) - far) * direction.sign > 0
        if (
            is_ahead
            and abs(end_of(target, near) - far) <= reach
            and is_free_end(design, target, near)
        ):
            pulled = with_end(target, near, far)
            if not side_effects(design, put_checked(design, pulled)):
                return pulled
        if covers(target, far):
            return target
    return None


def connect_track_end(
    design: Design,
    track: Id,
    which: End,
    from_track: Id,
    size: int = 20,
    *,
    operation: Operation | None = "power",
) -> Design:
    """Add a turnout in `from_track`, placed so that it reaches that end of `track`."""
    target, source = require_track(design, track), require_track(design, from_track)
    end, direction = end_of(target, which), toward(which)
    position = _far_end(design, target, end, source, direction, size)
    onto = direction.opposite
    design = add_crossover(design, from_track, position, track, onto, size, operation=operation)
    return put_checked(design, replace(design.turnouts[-1], to_position=end))


def _far_end(
    design: Design,
    source: Track,
    position: Position,
    target: Track | float,
    direction: Direction,
    size: int,
) -> Position:
    """Return where a turnout from that place reaches a track, or an offset."""
    if size < 1:
        raise InputError("The frog number must be 1 or more.")
    far = position
    for _ in range(2):  # where the target shifts, its offset depends on where it is reached
        to_ft = offset_at(design, target, far) if isinstance(target, Track) else target
        across_ft = to_ft - offset_at(design, source, position)
        if abs(across_ft) <= _SAME_TRACK_FT:
            raise InputError(
                f"A turnout must lead away from {source.name}. Point to one side of it."
            )
        far = position + direction.sign * connection_length(size, across_ft)
    return far
