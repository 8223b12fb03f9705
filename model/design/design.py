"""The design: all that a person decided, and nothing that can be derived."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar, get_args, get_type_hints

from msgspec.structs import replace

from model.design.corridor import (
    Crossing,
    Curve,
    Exclusion,
    Grade,
    Obstruction,
    SpeedLimit,
    Station,
    Structure,
    Territory,
)
from model.design.drafting import (
    Dimension,
    GeneralNote,
    LabelNudge,
    LibraryCell,
    Note,
    Shape,
    SheetShape,
)
from model.design.item import Id, Item
from model.design.kinds import positions_of
from model.design.lines import Line, ReferenceLine
from model.design.operations import Service, Train
from model.design.overrides import AspectOverride, FlankLock, LampOutOverride, RouteSetting
from model.design.phases import Staging
from model.design.plant import ControlPoint, House, Joint, Loop, Signal, Track, Turnout
from model.design.review import Review
from model.design.sheet_set import SheetSet
from model.design.special_work import Device, Diamond, Link, Shift
from model.design.stationing import Milepost, Stationing
from model.design.underlay import Underlay
from model.grouping import grouped
from model.record import Record
from model.standards.standard import Standard
from model.units import Position, Span, line_of, line_origin

ItemT = TypeVar("ItemT", bound=Item)
# What makes up a control point, and is known by a name that is unique only there.
Apparatus = Signal | Turnout | Diamond | Device


class Design(Record, frozen=True, kw_only=True, dict=True):
    """A railroad as drawn. A field that holds a tuple of objects declares that kind of object.

    It carries a copy of each standard that it uses, so no upgrade changes an issued chart.
    """

    line: Line = Line()
    standards: tuple[Standard, ...]
    lines: tuple[ReferenceLine, ...] = ()
    mileposts: tuple[Milepost, ...] = ()
    territories: tuple[Territory, ...] = ()
    tracks: tuple[Track, ...] = ()
    shifts: tuple[Shift, ...] = ()
    links: tuple[Link, ...] = ()
    control_points: tuple[ControlPoint, ...] = ()
    turnouts: tuple[Turnout, ...] = ()
    diamonds: tuple[Diamond, ...] = ()
    devices: tuple[Device, ...] = ()
    signals: tuple[Signal, ...] = ()
    joints: tuple[Joint, ...] = ()
    loops: tuple[Loop, ...] = ()
    houses: tuple[House, ...] = ()
    speeds: tuple[SpeedLimit, ...] = ()
    grades: tuple[Grade, ...] = ()
    curves: tuple[Curve, ...] = ()
    stations: tuple[Station, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    structures: tuple[Structure, ...] = ()
    obstructions: tuple[Obstruction, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    trains: tuple[Train, ...] = ()
    services: tuple[Service, ...] = ()
    aspect_overrides: tuple[AspectOverride, ...] = ()
    route_settings: tuple[RouteSetting, ...] = ()
    flank_locks: tuple[FlankLock, ...] = ()
    lamp_out_overrides: tuple[LampOutOverride, ...] = ()
    notes: tuple[Note, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    label_nudges: tuple[LabelNudge, ...] = ()
    cells: tuple[LibraryCell, ...] = ()
    shapes: tuple[Shape, ...] = ()
    sheet_shapes: tuple[SheetShape, ...] = ()
    general_notes: tuple[GeneralNote, ...] = ()
    underlay: Underlay | None = None
    sheet_set: SheetSet = SheetSet()
    review: Review = Review()
    staging: Staging | None = None  # the rest of a job in phases: see `model.phases`

    def items(self) -> Iterator[Item]:
        """Yield every object of every kind."""
        for field in COLLECTIONS.values():
            yield from getattr(self, field)

    @cached_property
    def by_id(self) -> dict[Id, Item]:
        return {item.id: item for item in self.items()}

    def all_of(self, kind: type[ItemT]) -> Mapping[Id, ItemT]:
        """Return the objects of one kind, by id. Each kind is indexed on first use."""
        if (index := self._indexes.get(kind)) is None:
            items = getattr(self, COLLECTIONS[kind])
            index = self._indexes[kind] = {item.id: item for item in items}
        return index

    @cached_property
    def _indexes(self) -> dict[type[Item], Mapping[Id, Any]]:
        return {}

    def find(self, kind: type[ItemT], item_id: Id | None) -> ItemT | None:
        """Return the object of that kind with that id, or None."""
        return None if item_id is None else self.all_of(kind).get(item_id)

    def get(self, kind: type[ItemT], item_id: Id) -> ItemT:
        """Return the object of that kind with that id, or raise KeyError."""
        item = self.find(kind, item_id)
        if item is None:
            raise KeyError(f"no {kind.__name__} has the id {item_id!r}")
        return item

    @cached_property
    def stationing(self) -> Stationing:
        """The converter between positions and mileposts, for every line."""
        return Stationing(self.mileposts, {line.number: line.name for line in self.lines})

    @cached_property
    def lines_by_number(self) -> dict[int, ReferenceLine]:
        """Every line, with its railroad and standard filled in. The first has a blank name."""
        title = self.line
        way = title.increasing_direction
        first = ReferenceLine(id="", name="", number=0, increasing_direction=way)
        return {
            line.number: replace(
                line,
                railroad=line.railroad or title.railroad,
                standard=line.standard or title.standard,
            )
            for line in (first, *self.lines)
        }

    @property
    def last_line_number(self) -> int:
        """The highest line number in use in any phase."""
        lines = (*self.lines, *(self.staging.lines if self.staging else ()))
        return max((line.number for line in lines), default=0)

    def line_at(self, position: Position) -> ReferenceLine:
        """Return the line that a position is on."""
        return self.lines_by_number.get(line_of(position)) or self.lines_by_number[0]

    def line_title(self, number: int) -> str:
        """Return what to call a line in print. The first goes by its subdivision."""
        return self.lines_by_number[number].name or self.line.subdivision or "Main line"

    @cached_property
    def extents(self) -> dict[int, Span]:
        """Each line's span from its lowest track end to its highest, or 0+00 with no track."""
        found = {number: (line_origin(number),) * 2 for number in self.lines_by_number}
        for number, tracks in grouped(self.tracks, lambda track: line_of(track.start)).items():
            found[number] = min(t.start for t in tracks), max(t.end for t in tracks)
        return found

    @property
    def extent(self) -> Span:
        """The extent of the first line."""
        return self.extents[0]

    @cached_property
    def standards_by_key(self) -> dict[str, Standard]:
        return {standard.key: standard for standard in self.standards}

    @cached_property
    def standard(self) -> Standard:
        """The first line's standard."""
        return self.standards_by_key[self.line.standard]

    def standard_at(self, position: Position) -> Standard:
        """Return the standard at a position: that of its territory, or else of its line."""
        for territory in self.territories:
            if territory.start <= position <= territory.end:
                return self.standards_by_key[territory.standard]
        return self.standards_by_key[self.line_at(position).standard]

    def label(self, item: Item) -> str:
        """Return an object's name, followed for apparatus by its control point's name."""
        name = str(getattr(item, "name", ""))
        if isinstance(item, Apparatus):
            control_point = self.find(ControlPoint, item.control_point)
            if control_point is not None:
                return f"{name} {control_point.name}"
        return name

    @cached_property
    def shifts_by_track(self) -> dict[Id, list[Shift]]:
        """The shifts of each track that has any, toward increasing positions."""
        return grouped(sorted(self.shifts, key=lambda s: s.start), lambda shift: shift.track)

    def apparatus(self) -> Iterator[Apparatus]:
        """Yield every signal, turnout, diamond and device."""
        for items in (self.signals, self.turnouts, self.diamonds, self.devices):
            yield from items

    def limits_by_line(self, control_point: ControlPoint) -> dict[int, Span]:
        """Return its limits on each line that it reaches: as given, or else around its apparatus.

        Its own line comes first. That is where its limits are given, or else the lowest-numbered.
        """
        around = self._plant_limits.get(control_point.id, {})
        if control_point.start is None or control_point.end is None:
            return around
        given = {line_of(control_point.start): (control_point.start, control_point.end)}
        return given | around | given

    def limits_of(self, control_point: ControlPoint) -> Span | None:
        """Return its limits on its own line, or None if it has no limits and no apparatus."""
        return next(iter(self.limits_by_line(control_point).values()), None)

    def has_limits_of(self, other: "Design") -> bool:
        """Whether each control point's apparatus spans the same limits in both designs."""
        return self._plant_limits == other._plant_limits

    @cached_property
    def _plant_limits(self) -> dict[Id, dict[int, Span]]:
        return _limits_around(self.apparatus())

    def inherit_lookups(self, earlier: "Design", items: Sequence[Item]) -> None:
        """Copy the cached indexes of `earlier`, so that a drag need not rebuild them.

        The two must differ only in these objects, each of which has replaced one in place.
        """
        known, own = vars(earlier).copy(), vars(self)
        if "stationing" in known and self.lines is earlier.lines:
            own["stationing"] = known["stationing"]
        if "by_id" in known:
            own["by_id"] = known["by_id"] | {item.id: item for item in items}
        for kind, index in known.get("_indexes", {}).copy().items():
            edited = {item.id: item for item in items if type(item) is kind}
            self._indexes[kind] = index | edited if edited else index
        if (limits := known.get("_plant_limits")) is not None:
            members = [item for item in items if isinstance(item, Apparatus)]
            members += [earlier.get(type(item), item.id) for item in members]
            if plants := {item.control_point for item in members} - {None}:
                limits = {key: ends for key, ends in limits.items() if key not in plants}
                limits |= _limits_around(a for a in self.apparatus() if a.control_point in plants)
            own["_plant_limits"] = limits

    def listing_only(self, **collections: tuple[Item, ...]) -> "Design":
        """Return a copy whose fields hold only these objects, but whose lookups find all."""
        view = replace(self, **collections)
        kinds = (kind for kind, field in COLLECTIONS.items() if field in collections)
        indexes = {kind: self.all_of(kind) for kind in kinds}
        vars(view).update(by_id=self.by_id, _plant_limits=self._plant_limits, _indexes=indexes)
        return view

    def forget_lookups(self) -> None:
        """Free the cached indexes, which take ten times the memory of the design itself."""
        vars(self).clear()


# The field of Design that holds each kind of object.
COLLECTIONS: dict[type[Item], str] = {
    kind: field
    for field, hint in get_type_hints(Design).items()
    for kind in get_args(hint)[:1]
    if isinstance(kind, type) and issubclass(kind, Item)
}


def _limits_around(apparatus: Iterable[Apparatus]) -> dict[Id, dict[int, Span]]:
    places: dict[Id, list[Position]] = {}
    for item in apparatus:
        if item.control_point is not None:
            places.setdefault(item.control_point, []).extend(positions_of(item))
    return {
        key: {line: (on[0], on[-1]) for line, on in grouped(sorted(found), line_of).items()}
        for key, found in places.items()
    }
