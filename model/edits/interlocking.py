"""Makes a control point of new track work: its home signals, joints and house."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from model.design import ControlPoint, Design, Diamond, Id, IdSource, Item, Joint, Signal, drop
from model.design.kinds import positions_of
from model.edits.add import add_house, new_control_point, require_no_control_point
from model.edits.bounded import put_checked
from model.edits.names import apply_standard_names
from model.edits.queries import offset_of, require_track, tracks_across
from model.errors import InputError
from model.grouping import grouped
from model.track.paths import Place
from model.units import Direction, Position, from_feet, line_of

BEFORE_POINTS = from_feet(50)  # from a home signal to the point of switch
BEYOND_TURNOUT = from_feet(150)  # from the far end of a turnout to the signals that face it
_HOUSE_FROM_TRACK_FT = 30


def homes_around(tracks: Iterable[Id], low: Position, high: Position) -> list[Place]:
    """Return the places of the signals that face into a stretch from both ends of these tracks."""
    tracks = list(tracks)
    ends = (low, Direction.INCREASING), (high, Direction.DECREASING)
    return [Place(track, at, facing) for at, facing in ends for track in tracks]


def home_signals(homes: Iterable[Place], owner: ControlPoint, new_id: IdSource) -> list[Signal]:
    """Return a new absolute signal, with no name yet, for each of these places."""
    return [
        Signal(
            id=new_id(Signal),
            name="",
            track=home.path,
            position=home.position,
            direction=home.direction,
            kind="absolute",
            control_point=owner.id,
        )
        for home in homes
    ]


def interlock(
    design: Design,
    work: Sequence[Item],
    homes: Sequence[Place],
    name: str | None,
    joints: Iterable[tuple[Id, Position]] = (),
    into: ControlPoint | None = None,
    *,
    house_on_left: bool = False,
) -> Design:
    """Put track work and new home signals in a new control point with a house, or in `into`."""
    _require_clear(design, work, homes, into)
    first = positions_of(work[0])[0]
    control_point = into or new_control_point(design, first, name)
    design = put_checked(design, control_point)
    new_id = IdSource(design)
    plant: list[Item] = [*home_signals(homes, control_point, new_id)]
    plant += (replace(item, control_point=control_point.id) for item in work)
    cuts = [Joint(id=new_id(Joint), track=track, position=position) for track, position in joints]
    design = apply_standard_names(put_checked(design, *plant, *cuts), (item.id for item in plant))
    if into is not None:
        return design
    low, high = design.limits_by_line(control_point)[line_of(first)]
    # Beside a diamond, the middle is where the other line passes.
    at = low + BEFORE_POINTS if isinstance(work[0], Diamond) else (low + high) // 2
    offsets = [offset_ft for offset_ft, _ in tracks_across(design, at)]
    offsets += (offset_of(design, item) for item in plant if low <= positions_of(item)[0] <= high)
    if house_on_left:
        return add_house(design, at, min(offsets) - _HOUSE_FROM_TRACK_FT)
    return add_house(design, at, max(offsets) + _HOUSE_FROM_TRACK_FT)


def _require_clear(
    design: Design, work: Sequence[Item], homes: Sequence[Place], into: ControlPoint | None
) -> None:
    """Raise InputError if another control point or a signal is in the way of the plant."""
    tracks = {require_track(design, home.path, home.position).id for home in homes}
    others = drop(design, [into.id]) if into else design
    places = [home.position for home in homes] + [at for i in work for at in positions_of(i)]
    for on_line in grouped(places, line_of).values():
        start, end = min(on_line), max(on_line)
        require_no_control_point(others, start, end)
        for other in design.signals:
            is_own = into is not None and other.control_point == into.id
            if other.track in tracks and start <= other.position <= end and not is_own:
                raise InputError(
                    f"Signal {design.label(other)} is in the way. Move or delete it first."
                )
