"""Adding signals, and the objects along the line."""

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Design,
    Device,
    Dimension,
    Exclusion,
    House,
    Id,
    IdSource,
    Item,
    Joint,
    Loop,
    Note,
    Obstruction,
    Signal,
    Turnout,
)
from model.design.kinds import positions_of, values_with
from model.design.plant import SignalKind
from model.edits.bounded import put_checked
from model.edits.house_names import house_name_for, location_name
from model.edits.names import apply_standard_names, propose_name, unused_name
from model.edits.queries import (
    control_point_at,
    items_with,
    ordered_ends,
    require_track,
)
from model.errors import InputError
from model.units import Direction, Position

_HOUSE_SIZES_FT = {"house": (8, 8), "case": (4, 6)}


def add_signal(
    design: Design,
    track: Id,
    position: Position,
    direction: Direction,
    *,
    kind: SignalKind | None = None,
    name: str | None = None,
) -> Design:
    """Add a signal. Within a control point's limits it is absolute, and belongs to that."""
    require_track(design, track, position)
    for other in design.signals:
        same_place = (other.position, other.track, other.direction) == (position, track, direction)
        if same_place and "train-order" not in (kind, other.kind):
            raise InputError(f"Signal {design.label(other)} already stands there.")
    owner = control_point_at(design, position) if kind in (None, "absolute") else None
    signal = Signal(
        id=IdSource(design)(Signal),
        name="",
        track=track,
        position=position,
        direction=direction,
        kind=kind or ("absolute" if owner else "automatic"),
        control_point=owner.id if owner else None,
    )
    return put_checked(design, replace(signal, name=name or propose_name(design, signal)))


def add_signal_pair(design: Design, track: Id, position: Position) -> Design:
    """Add two signals back to back."""
    for direction in Direction:
        design = add_signal(design, track, position, direction)
    return design


def add_joint(design: Design, track: Id, position: Position) -> Design:
    """Add an insulated joint."""
    require_track(design, track, position)
    if any((joint.track, joint.position) == (track, position) for joint in design.joints):
        raise InputError("There is a joint there already.")
    return put_checked(design, Joint(id=IdSource(design)(Joint), track=track, position=position))


def add_loop(design: Design, track: Id, position: Position) -> Design:
    """Add a train-to-wayside loop."""
    require_track(design, track, position)
    return put_checked(design, Loop(id=IdSource(design)(Loop), track=track, position=position))


def add_house(
    design: Design,
    position: Position,
    offset_ft: float,
    *,
    kind: str = "house",
    name: str | None = None,
) -> Design:
    """Add a house or a case, named for the control point or the signals there."""
    owner = control_point_at(design, position)
    width_ft, length_ft = _HOUSE_SIZES_FT[kind]
    house = House(
        id=IdSource(design)(House),
        name=name or _house_name(design, position, owner),
        position=position,
        offset_ft=offset_ft,
        control_point=owner.id if owner else None,
        kind="case" if kind == "case" else "house",
        width_ft=width_ft,
        length_ft=length_ft,
    )
    return put_checked(design, house)


def _house_name(design: Design, position: Position, owner: ControlPoint | None) -> str:
    taken = {house.name for house in design.houses}
    name = house_name_for(owner.name) if owner else location_name(design, position)
    if not name:
        return unused_name("House ", taken)
    return unused_name(f"{name} ", taken, first=2) if name in taken else name


def add_note(design: Design, position: Position, offset_ft: float, text: str) -> Design:
    note = Note(id=IdSource(design)(Note), position=position, offset_ft=offset_ft, text=text)
    return put_checked(design, note)


def add_dimension(design: Design, start: Position, end: Position, offset_ft: float) -> Design:
    start, end = ordered_ends(start, end)
    new_id = IdSource(design)(Dimension)
    return put_checked(design, Dimension(id=new_id, start=start, end=end, offset_ft=offset_ft))


def add_obstruction(
    design: Design, start: Position, end: Position, offset_ft: float, name: str | None = None
) -> Design:
    """Add something beside the track that can hide a signal."""
    start, end = ordered_ends(start, end)
    name = name or unused_name("Obstruction ", {other.name for other in design.obstructions})
    new_id = IdSource(design)(Obstruction)
    return put_checked(
        design, Obstruction(id=new_id, name=name, start=start, end=end, offset_ft=offset_ft)
    )


def add_exclusion(design: Design, start: Position, end: Position, reason: str = "") -> Design:
    """Add a stretch in which no signal may be placed."""
    start, end = ordered_ends(start, end)
    new_id = IdSource(design)(Exclusion)
    return put_checked(design, Exclusion(id=new_id, start=start, end=end, reason=reason))


def new_control_point(design: Design, position: Position, name: str | None) -> ControlPoint:
    """Return a control point that is not in the design yet, by default named for its milepost."""
    taken = {control_point.name for control_point in design.control_points}
    if name in taken:
        raise InputError(f"There is a control point named {name} already. Use another name.")
    if not name:
        name = f"MP {design.stationing.mp_at(position):.1f}"
        name = unused_name(f"{name}-", taken, first=2) if name in taken else name
    return ControlPoint(id=IdSource(design)(ControlPoint), name=name)


def require_no_control_point(design: Design, start: Position, end: Position) -> None:
    """Raise InputError if the stretch touches any control point's limits."""
    for other in design.control_points:
        if any(low <= end and start <= high for low, high in design.limits_by_line(other).values()):
            raise InputError(f"That would overlap control point {other.name}. Keep clear of it.")


def with_members_assigned(design: Design, control_point: ControlPoint) -> Design:
    """Give the control point the apparatus and houses within its limits that have none."""
    limits = design.limits_of(control_point)
    if limits is None:
        return design
    adopted = [
        replace(item, control_point=control_point.id)
        for item in items_with(design, "control point")
        if not any(owner in design.by_id for owner in values_with(item, "control point"))
        and any(limits[0] <= at <= limits[1] for at in positions_of(item))
        and is_interlocked(item)
    ]
    adopted = [replace(i, kind="absolute") if isinstance(i, Signal) else i for i in adopted]
    return apply_standard_names(put_checked(design, *adopted), (item.id for item in adopted))


def is_interlocked(item: Item) -> bool:
    """Return whether an object within a control point's limits should belong to it."""
    match item:
        case Signal():
            return item.kind in ("automatic", "absolute")
        case Turnout() | Device(kind="derail"):
            return item.operation == "power"
        case Device():
            return item.kind == "movable-bridge"
    return True
