"""The input tables and their columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from model import design as d
from model.design.corridor import DEVICE_FIELDS
from model.importers.cells.columns import (
    COMPASS_WORDS,
    ChoiceColumn,
    Degree,
    DirectionColumn,
    DistanceColumn,
    Footprint,
    InputColumn,
    Lever,
    Name,
    Number,
    Offset,
    Paragraph,
    PositionColumn,
    SignalKind,
    Slope,
    YesNo,
    YesNoOrBlank,
)
from model.importers.cells.line_columns import LineName, OwnLineName
from model.importers.cells.number_text import FEET
from model.importers.cells.positions import MILEPOST_UNIT
from model.importers.cells.references import (
    AspectName,
    ControlPointName,
    FurtherStandardKey,
    ReferenceColumn,
    StandardKey,
    TrackAt,
    TrackName,
)
from model.phases.work import PHASED
from model.record import Record

# In a job with phases, any table of objects on the ground may have these too.
PHASE_COLUMNS = {c.name: c for c in (Lever("built"), Lever("removed"), InputColumn("was"))}


class PhaseRow(Record, frozen=True, kw_only=True):
    """What the `phases` table says of a phase."""

    name: str
    date: str = ""
    description: str = ""


@dataclass(frozen=True)
class TableSpec:
    """The columns of one input table. `name` is also the design's field for its objects."""

    name: str
    kind: type[Record]
    columns: tuple[InputColumn, ...]
    one_of: tuple[str, ...] = ()  # columns of which a row needs at least one
    # Columns that came after the table did. Older files may use their headings for other things.
    later: frozenset[str] = frozenset()

    @cached_property
    def by_name(self) -> dict[str, InputColumn]:
        return {column.name: column for column in self.columns}

    @cached_property
    def reading_order(self) -> list[InputColumn]:
        """The columns in the order of reading. Tracks are last, as positions choose them."""
        others = (column for column in self.columns if not isinstance(column, LineName))
        return sorted(others, key=lambda column: isinstance(column, TrackAt))

    @cached_property
    def line_columns(self) -> list[LineName]:
        """The columns that name a line, the row's own first."""
        found = (column for column in self.columns if isinstance(column, LineName))
        return sorted(found, key=lambda column: bool(column.governs))

    @cached_property
    def line_column_of(self) -> dict[str, str]:
        """For each column whose meaning depends on a line, the column that names that line."""
        placed = (PositionColumn, DistanceColumn, DirectionColumn, TrackAt, TrackName)
        names = [column.name for column in self.columns if isinstance(column, placed)]
        return {name: each.name for each in self.line_columns for name in each.governs or names}

    @property
    def is_phased(self) -> bool:
        """Whether a phase can build and remove the table's objects."""
        return self.kind in PHASED

    @cached_property
    def phase_columns(self) -> dict[str, InputColumn]:
        """`built` and `removed`, and for an object that can be renamed, `was`."""
        names = ("built", "removed", *["was"] * ("name" in self.by_name))
        return {name: PHASE_COLUMNS[name] for name in names if self.is_phased}

    @property
    def required(self) -> list[str]:
        """The names of the columns that a new row must fill."""
        return [column.name for column in self.columns if column.required] + [*self.one_of[:1]]

    def missing(self, cells: Mapping[str, str]) -> list[str]:
        """Return the columns that a new row with these cells still needs."""
        has_one = any(cells.get(name, "").strip() for name in self.one_of)
        blank = (name for name in self.required if not cells.get(name, "").strip())
        return [name for name in blank if not (has_one and name in self.one_of)]


_MPH = r"mph|mi/h"
_SECONDS = r"seconds?|secs?\.?|s"
_DEGREES = r"°|degrees?|deg\.?|d"
_SIDES = {"left": "l, lh, lt, left hand", "right": "r, rh, rt, right hand"}
_ENDS = {"open": "continues", "bumper": "stub, bumping post, bumper post, end of track, eot"}
_TRACK_KINDS = {
    "main": "mainline, main track, mt",
    "siding": "sdg, passing siding, controlled siding",
    "spur": "industry, industrial, industry track, stub",
}
_OPERATIONS = {
    "power": "powered, power operated, dual control, motor",
    "hand": "hand throw, hand thrown, hand operated, ht, manual",
    "locked": "electric lock, electrically locked, el, lock",
}
_SIGNAL_KINDS = {
    "absolute": "abs, home, controlled, interlocking, control point, cp",
    "automatic": "auto, intermediate, int, permissive, block, automatic block, distant",
    "code-change": "code change point, ccp",
    "train-order": "train order signal",
}
_STYLES = {
    "color-light": "cl, colour light, vertical",
    "searchlight": "sl",
    "triangular": "tri-light, type g",
    "position-light": "pl",
    "color-position": "cpl, color position light",
    "upper-semaphore": "upper quadrant, upper quadrant semaphore, uq",
    "lower-semaphore": "lower quadrant, lower quadrant semaphore, lq",
    "three-phase-semaphore": "",
    "bar": "bar signal",
    "point-indicator": "switch point indicator, switch indicator",
}
_MOUNTS = {
    "mast": "ground, ground mast, high, high mast",
    "dwarf": "pot, low",
    "cantilever": "cant",
    "bridge": "signal bridge, gantry",
    "bracket": "bracket post, bracket mast",
}
_DEVICE_KINDS = {
    "derail": "split point derail, sliding derail, hinged derail",
    "movable-bridge": "moveable bridge, drawbridge, lift bridge, swing bridge, bascule bridge",
    "slide-fence": "slide detector, slide detector fence, rock slide fence",
    "high-water": "high water detector, flood detector, hwd",
    "defect-detector": "hot box detector, hot bearing detector, hbd, dragging equipment detector",
    "train-stop": "trip, trip stop, tripper, automatic train stop",
    "sign": "",
}
_FROGS = {"rigid": "fixed", "movable": "moveable, movable point, movable point frogs, mpf"}
_CROSSING_KINDS = {
    "highway": "hwy, road, roadway, street, vehicle, vehicular, public, private, farm",
    "pedestrian": "ped, peds, pedestrian only, path, pathway, footpath, trail, station",
}
# An underpass is left out: railroads and highway departments mean opposite things by it.
_STRUCTURE_KINDS = {
    "overpass": "overhead, overhead bridge, oh, oh bridge, ohb, overcrossing, footbridge",
    "bridge": "undergrade, undergrade bridge, ug, ug bridge, railroad bridge, trestle, viaduct",
    "tunnel": "subway, snowshed, rock shed",
}
_HOUSE_KINDS = {"house": "bungalow, signal house, instrument house", "case": "cabinet, relay case"}

_NAME = Name("name", required=True)
_MP = PositionColumn("mp", stored_as="position", required=True)
_SPAN = (
    PositionColumn("from_mp", stored_as="start", required=True),
    PositionColumn("to_mp", stored_as="end", required=True),
)
_OFFSET = Offset("offset_ft", unit=FEET, required=True)
_WIDTH = Number("width_ft", unit=FEET)
_CONTROL_POINT = ControlPointName("control_point")
_TRACK = TrackAt("track", required=True)


_LEVER = Lever("lever")


def _table(
    name: str,
    kind: type[Record],
    *columns: InputColumn,
    one_of: tuple[str, ...] = (),
    later: tuple[InputColumn, ...] = (),
) -> tuple[str, TableSpec]:
    """Return a table's name and spec, with a `line` column last if its positions need one."""
    governed = {each for c in columns if isinstance(c, LineName) for each in c.governs}
    places = [
        c
        for c in columns
        if isinstance(c, PositionColumn | DistanceColumn) and c.name not in governed
    ]
    columns = (*columns, *later)
    if places:
        columns = (*columns, LineName("line", stored_as=places[0].fields[0]))
    return name, TableSpec(name, kind, columns, one_of, frozenset(c.name for c in later))


def _track_end(end: str) -> tuple[InputColumn, ...]:
    """Return the line, track and milepost columns for one side of a link or a diamond."""
    position = f"{end}_position"
    return (
        LineName(f"{end}_line", stored_as=position, governs=(f"{end}_track", f"{end}_mp")),
        TrackAt(f"{end}_track", at=position, required=True, may_be_missing=True),
        PositionColumn(f"{end}_mp", stored_as=position, required=True),
    )


# In the order of reading: a table refers only to those before it. The columns of `line` are its
# keys: that table is written with one to a row.
TABLES: dict[str, TableSpec] = dict(
    [
        _table(
            "line",
            d.Line,
            InputColumn("railroad"),
            InputColumn("subdivision"),
            StandardKey("standard"),
            ChoiceColumn("increasing_direction", words=COMPASS_WORDS),
            InputColumn("job_no"),
            InputColumn("description"),
            InputColumn("date"),
            InputColumn("designer"),
        ),
        _table(
            "lines",
            d.ReferenceLine,
            OwnLineName("name", required=True),
            ChoiceColumn("increasing_direction", words=COMPASS_WORDS, required=True),
            InputColumn("railroad"),
            FurtherStandardKey("standard"),
        ),
        _table(
            "phases",
            PhaseRow,
            Lever("name", required=True),
            InputColumn("date"),
            InputColumn("description"),
        ),
        _table(
            "mileposts",
            d.Milepost,
            Number("mp", unit=MILEPOST_UNIT, required=True),
            DistanceColumn("feet", stored_as="position", required=True),
        ),
        _table("territories", d.Territory, *_SPAN, FurtherStandardKey("standard", required=True)),
        _table(
            "tracks",
            d.Track,
            _NAME,
            *_SPAN,
            _OFFSET,
            ChoiceColumn("kind", words=_TRACK_KINDS),
            ChoiceColumn("from_end", stored_as="start_kind", words=_ENDS),
            ChoiceColumn("to_end", stored_as="end_kind", words=_ENDS),
            YesNoOrBlank("signaled"),
        ),
        _table("shifts", d.Shift, TrackAt("track", at="start", required=True), *_SPAN, _OFFSET),
        _table("links", d.Link, *_track_end("from"), *_track_end("to")),
        _table(
            "control_points",
            d.ControlPoint,
            _NAME,
            PositionColumn("from_mp", stored_as="start"),
            PositionColumn("to_mp", stored_as="end"),
            InputColumn("code_line"),
            Number("time_locking_s", unit=_SECONDS),
        ),
        _table(
            "turnouts",
            d.Turnout,
            _NAME,
            _CONTROL_POINT,
            Number("size", unit=r"#|number|no\.?|n°|1 ?:|1 in|[lr]h", whole=True, required=True),
            TrackAt("from_track", at="from_position", required=True),
            PositionColumn("from_mp", stored_as="from_position", required=True),
            TrackAt("to_track", at="to_position", required=True),
            PositionColumn("to_mp", stored_as="to_position", required=True),
            ChoiceColumn("operation", words=_OPERATIONS),
            _LEVER,
            YesNo("no_clearing"),
        ),
        _table(
            "diamonds",
            d.Diamond,
            _NAME,
            _CONTROL_POINT,
            TrackAt("track", required=True, may_be_missing=True),
            _MP,
            *_track_end("other"),
            Degree("angle_deg", unit=_DEGREES),
            ChoiceColumn("frogs", words=_FROGS),
            _LEVER,
        ),
        _table(
            "devices",
            d.Device,
            _NAME,
            ChoiceColumn("kind", words=_DEVICE_KINDS, required=True),
            _TRACK,
            _MP,
            PositionColumn("to_mp", stored_as="end"),
            _CONTROL_POINT,
            ChoiceColumn("operation", words=_OPERATIONS),
            DirectionColumn("direction"),
            _LEVER,
        ),
        _table(
            "signals",
            d.Signal,
            _NAME,
            _CONTROL_POINT,
            _TRACK,
            _MP,
            DirectionColumn("direction", required=True),
            SignalKind("kind", words=_SIGNAL_KINDS, required=True),
            Number("heads", unit="heads?|units?", whole=True),
            ChoiceColumn("style", words=_STYLES),
            ChoiceColumn("mount", words=_MOUNTS),
            ChoiceColumn("side", words=_SIDES),
            Number("offset_ft", unit=FEET),
            Number("height_in", unit=r'inches|in\.?|"'),
            YesNo("staggered"),
            YesNo("dark_lower_heads"),
            Number("doll_arms", whole=True),
            YesNo("spread_lens"),
            YesNo("pinned"),
        ),
        _table("joints", d.Joint, _TRACK, _MP, Name("name")),
        _table("loops", d.Loop, _TRACK, _MP, Name("name")),
        _table(
            "houses",
            d.House,
            _NAME,
            _MP,
            _OFFSET,
            _CONTROL_POINT,
            ChoiceColumn("kind", words=_HOUSE_KINDS),
            Footprint("size_ft"),
        ),
        _table(
            "speeds",
            d.SpeedLimit,
            *_SPAN,
            Number("passenger_mph", unit=_MPH),
            Number("freight_mph", unit=_MPH),
            TrackName("track"),
            DirectionColumn("direction"),
            InputColumn("reason"),
            one_of=("passenger_mph", "freight_mph"),
        ),
        _table(
            "grades",
            d.Grade,
            *_SPAN,
            Slope("grade_pct", unit="%|percent|pct", zero=("level",), required=True),
        ),
        _table(
            "curves",
            d.Curve,
            *_SPAN,
            Degree("degree", unit=_DEGREES, zero=("tangent", "tan"), required=True),
            ChoiceColumn("hand", words=_SIDES),
        ),
        _table(
            "stations",
            d.Station,
            _NAME,
            *_SPAN,
            Number("dwell_s", unit=_SECONDS),
            YesNo("local_stop"),
            later=(Offset("offset_ft", unit=FEET), _WIDTH),
        ),
        _table(
            "crossings",
            d.Crossing,
            _NAME,
            _MP,
            Number("clearance_ft", unit=FEET),
            InputColumn("dot_number"),
            Number("buffer_s", unit=_SECONDS),
            Number("response_s", unit=_SECONDS),
            Number("preemption_s", unit=_SECONDS),
            later=(
                ChoiceColumn("kind", words=_CROSSING_KINDS),
                _WIDTH,
                Number("skew_deg", unit=_DEGREES, zero=("square",)),
                Number("island_ft", unit=FEET),
                *(Number(name, whole=True, zero=("no",)) for name in DEVICE_FIELDS),
            ),
        ),
        _table(
            "structures",
            d.Structure,
            _NAME,
            ChoiceColumn("kind", words=_STRUCTURE_KINDS, required=True),
            *_SPAN,
            Number("height_ft", unit=FEET),
            _WIDTH,
            Offset("offset_ft", unit=FEET),
        ),
        _table("obstructions", d.Obstruction, _NAME, *_SPAN, _OFFSET, _WIDTH),
        _table("exclusions", d.Exclusion, *_SPAN, InputColumn("reason")),
        _table(
            "trains",
            d.Train,
            _NAME,
            Number("length_ft", unit=FEET, lowest=10, required=True),
            Number("weight_tons", unit="tons?|t", required=True),
            Number("power_hp", unit="hp", required=True),
            Number("tractive_effort_lbf", unit="lbf|lbs?", required=True),
            Number("service_brake_mphps", unit="mphps|mph/s", required=True),
        ),
        _table(
            "services",
            d.Service,
            _NAME,
            ReferenceColumn("train", collection="trains", required=True),
            DirectionColumn("direction", required=True),
            TrackName("track", required=True),
            ChoiceColumn(
                "stops", words={"none": "express, nonstop", "all": "local"}, required=True
            ),
            AspectName("aspect", required=True),
            Number("max_mph", unit=_MPH),
            Number("benchmark_min", unit=r"minutes?|mins?\.?"),
            LineName("line"),
        ),
        _table(
            "notes", d.Note, _MP, Paragraph("text", required=True), Number("offset_ft", unit=FEET)
        ),
        _table(
            "dimensions", d.Dimension, *_SPAN, Number("offset_ft", unit=FEET), InputColumn("text")
        ),
    ]
)
