"""Changes objects' fields, and updates the objects that depend on them."""

from collections.abc import Iterable
from typing import Any

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Design,
    Id,
    Item,
    ReferenceLine,
    Shift,
    Signal,
    SpeedLimit,
    Track,
    Turnout,
)
from model.edits.add import with_members_assigned
from model.edits.bounded import put_checked
from model.edits.descriptions import describe
from model.edits.house_names import house_name_for, renamed_houses
from model.edits.moving import joints_of, put_turnouts, refit_turnouts, resized_turnout, shifted
from model.edits.queries import End, end_fields, items_by_id, require_no_track_overlap
from model.edits.reference_lines import require_line_name
from model.edits.tracks import follow_ends, follow_new_name
from model.errors import InputError
from model.track.graph import graph_of
from model.track.joins import end_position
from model.units import Position

# The fields that other objects depend on. A change to any other affects nothing else.
_DEPENDED_ON: dict[type[Item], set[str]] = {
    Signal: {"position", "track"},
    Turnout: {"size", "from_track", "from_position", "to_track", "to_position"},
    Track: {"name", "start", "end", "offset_ft"},
    Shift: {"track", "start", "end", "offset_ft"},
    ControlPoint: {"name", "start", "end"},
}
_BOTH_SPEEDS = {"passenger_mph", "freight_mph"}


def change(design: Design, ids: Iterable[Id], /, **fields: Any) -> Design:
    """Set these fields on each of the objects that has them."""
    return change_each(design, {item.id: fields for item in items_by_id(design, ids)})


def change_each(design: Design, changes: dict[Id, dict[str, Any]]) -> Design:
    """Set fields that differ from object to object."""
    plain: list[Item] = []
    with_dependents: list[tuple[Id, dict[str, Any]]] = []
    signals: list[tuple[Signal, Signal]] = []
    names: dict[Id, str] = {}
    for old in items_by_id(design, changes):
        fields = {k: v for k, v in changes[old.id].items() if k in old.__struct_fields__}
        if isinstance(old, SpeedLimit) and old.is_assumed and fields.keys() >= _BOTH_SPEEDS:
            fields = {"reason": ""} | fields  # entering the speeds confirms them
        new = replace(old, **fields)
        _require_order(design, old, new)
        if isinstance(new, ReferenceLine):
            require_line_name(design, new)
        if isinstance(old, Signal) and fields.get("name", old.name) != old.name:
            names[old.id] = fields["name"]
        if all(getattr(old, key) == getattr(new, key) for key in _DEPENDED_ON.get(type(old), ())):
            plain.append(new)
        elif isinstance(old, Signal) and isinstance(new, Signal):
            signals.append((old, new))
        else:
            with_dependents.append((old.id, fields))
    plain += (house for house in renamed_houses(design, names) if house.id not in changes)
    design = put_checked(
        design, *_joints_following(design, signals), *plain, *(n for _, n in signals)
    )
    for item_id, fields in with_dependents:
        item = design.by_id[item_id]
        if isinstance(item, Turnout):
            design = _change_turnout(design, item, fields)
        elif isinstance(item, Track):
            design = _change_track(design, item, replace(item, **fields))
        elif isinstance(item, Shift):
            design = refit_turnouts(design, put_checked(design, replace(item, **fields)))
        elif isinstance(item, ControlPoint):
            design = _change_control_point(design, item, replace(item, **fields))
    return design


def move_end(design: Design, item_id: Id, which: End, position: Position) -> Design:
    """Extend or shorten a track, a control point's limits or any other stretch."""
    fields = end_fields(design.by_id[item_id]) if item_id in design.by_id else ()
    if not fields:
        raise InputError("Choose a track or another stretch, which has ends to move.")
    changed = change(design, [item_id], **{fields[which == "end"]: position})
    track = changed.find(Track, item_id)
    require_no_track_overlap(changed, [] if track is None else [track])
    return changed


def _require_order(design: Design, old: Item, new: Item) -> None:
    """Raise InputError if the change puts the object's start at or past its end."""
    ends, was = ([getattr(item, field) for field in end_fields(new)] for item in (new, old))
    if ends != was and None not in ends and ends[0] >= ends[1]:
        text = design.stationing.mp_text
        raise InputError(
            f"The start of {describe(design, [old.id])} must come before its end, "
            f"but it would run from {text(ends[0])} to {text(ends[1])}."
        )


def _joints_following(design: Design, signals: list[tuple[Signal, Signal]]) -> list[Item]:
    """Return the joints at the (old, new) signals, moved as far as their signals."""
    following: list[Item] = []
    for joint in joints_of(design, [old for old, _ in signals]):
        on_track = (pair for pair in signals if pair[0].track == joint.track)
        old, new = min(on_track, key=lambda pair: abs(pair[0].position - joint.position))
        following.append(
            replace(joint, position=joint.position + new.position - old.position, track=new.track)
        )
    return following


def _change_turnout(design: Design, old: Turnout, fields: dict[str, Any]) -> Design:
    """Change a turnout. Its far end follows its points and frog number, unless given."""
    new = replace(old, **fields)
    if "to_position" not in fields:
        new = replace(new, to_position=old.to_position + new.from_position - old.from_position)
        if (new.size, new.from_track, new.to_track) != (old.size, old.from_track, old.to_track):
            new = resized_turnout(design, new)
    return put_turnouts(design, [new])


def _change_track(design: Design, old: Track, new: Track) -> Design:
    """Replace a track. Its turnouts, links and speed limits follow its ends and name."""
    turnouts = [
        shifted(point.turnout, end_position(new, point.leaving) - point.position)
        for point in graph_of(design).points_on.get(old.id, ())
        if point.is_track_end
    ]
    changed = put_checked(design, new, *turnouts, *follow_new_name(design, old, new.name))
    return refit_turnouts(design, follow_ends(design, changed))


def _change_control_point(design: Design, old: ControlPoint, new: ControlPoint) -> Design:
    """Replace a control point. Its house follows its name, and new limits take in members."""
    houses = [
        replace(house, name=house_name_for(new.name))
        for house in design.houses
        if house.control_point == old.id and house.name == house_name_for(old.name)
    ]
    if (new.start, new.end) == (old.start, old.end):
        return put_checked(design, new, *houses)
    # The limits are given as a pair or not at all.
    if (new.start is None, new.end is None) in ((True, False), (False, True)):
        limits = design.limits_of(old)
        if old.start is not None and old.end is not None:
            new = replace(new, start=None, end=None)
        elif limits is not None:
            start = limits[0] if new.start is None else new.start
            new = replace(new, start=start, end=limits[1] if new.end is None else new.end)
            _require_order(design, old, new)
    return with_members_assigned(put_checked(design, new, *houses), new)
