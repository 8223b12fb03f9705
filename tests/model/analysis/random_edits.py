"""Random railroads with all that the checks read, and random edits of every kind of object."""

import random

from msgspec.structs import replace

from model.design import (
    COLLECTIONS,
    AspectOverride,
    ControlPoint,
    Crossing,
    Curve,
    Exclusion,
    Grade,
    House,
    IdSource,
    Joint,
    LampOutOverride,
    Loop,
    Milepost,
    Obstruction,
    RouteSetting,
    Service,
    Signal,
    SpeedLimit,
    Station,
    Territory,
    Track,
    Train,
    Turnout,
    drop,
    put,
    with_standard,
)
from model.examples import load_example
from model.standards.library import built_in
from model.units import Direction, from_feet
from tests.random_railroads import random_railroad

_PLACES = ("position", "start", "end", "from_position", "to_position")
_LINESIDE = (Curve, House, Obstruction, Station, Crossing, Exclusion, Joint, Loop)
_SHIFTS_FT = (-9_000, -3_000, -400, -30, 30, 400, 3_000, 9_000)

# What each field may be set to.
_VALUES = {
    Signal: {
        "name": ["2E", "14-1", "16-1", "18-1", "45-2"],
        "kind": ["absolute", "automatic", "code-change", "train-order"],
        "direction": list(Direction),
        "heads": [None, 0, 1, 2, 3],
        "mount": [None, "mast", "dwarf", "bridge"],
        "side": [None, "left", "right"],
        "offset_ft": [None, 5.0, 25.0],
        "height_in": [None, 60.0],
        "spread_lens": [True, False],
    },
    Turnout: {"name": ["1", "3"], "size": [8, 10, 20], "operation": ["power", "hand", "locked"]},
    Track: {
        "name": ["MT1", "Lead"],
        "offset_ft": [0.0, 11.0, -15.0, 45.0],
        "kind": ["main", "siding", "spur"],
        "start_kind": ["open", "bumper"],
        "end_kind": ["open", "bumper"],
    },
    ControlPoint: {
        "name": ["Ash", "Elm"],
        "code_line": ["", "A"],
        "time_locking_s": [None, 30.0, 120.0],
    },
    SpeedLimit: {
        "passenger_mph": [0, 15, 25, 55, 79],
        "track": ["", "MT1", "Lead"],
        "direction": [None, *Direction],
    },
    Grade: {"grade_pct": [-2, -1, 0, 1]},
    Curve: {"degree": [0, 1, 5], "hand": [None, "left", "right"]},
    House: {"name": ["A", "B"], "offset_ft": [-12, 9, 40], "kind": ["house", "case"]},
    Obstruction: {"offset_ft": [-8, 7, 24], "width_ft": [2, 12]},
    Station: {"name": ["Oak", "Fir"], "offset_ft": [None, -12, 7, 27]},
    Crossing: {
        "name": ["Main St"],
        "clearance_ft": [None, 48.0],
        "buffer_s": [None, -1.0, 60.0],
        "island_ft": [None, 120.0],
        "skew_deg": [None, 40.0],
    },
    Exclusion: {"reason": ["", "bridge"]},
    Joint: {"name": ["", "J1"]},
    Loop: {"name": ["", "L1"]},
    Train: {"power_hp": [300, 9_000]},
    Service: {
        "direction": list(Direction),
        "track": ["MT1", "MT1", "MT2"],
        "stops": ["none", "all"],
        "benchmark_min": [None, 2.5],
    },
    Territory: {},
}
_OFTEN = (
    *[Signal] * 7,
    *[Turnout] * 3,
    Track,
    ControlPoint,
    *(k for k in _VALUES if k is not Territory),
)


def furnished_railroad(seed, standard):
    dice = random.Random(seed)
    design = random_railroad(seed, standard).design
    design = replace(design, trains=load_example("peninsula").trains)
    for kind in _LINESIDE * 4 + (Service, Service):
        design = put(design, _new(dice, design, kind))
    timed = (replace(point, time_locking_s=30.0) for point in design.control_points[::2])
    return put(design, *timed)


def random_edit(dice, analysis):
    """Each leaves a design that can be saved, though seldom a sound one."""
    design, chance = analysis.design, dice.random()
    lines = [line for line in analysis.chart if line.route]
    if chance < 0.1 and lines:
        return _with_override(dice, design, dice.choice(lines))
    if 0.1 <= chance < 0.13:
        return _of_the_whole_line(dice, design)
    return _of_one_object(dice, design, dice.choice(_OFTEN))


def _of_one_object(dice, design, kind):
    items, chance = getattr(design, COLLECTIONS[kind]), dice.random()
    if not items or chance < 0.15:
        return put(design, _new(dice, design, kind))
    item = dice.choice(items)
    if chance < 0.25 and (kind is not Track or len(items) > 3):
        return drop(design, [item.id])
    places = [field for field in _PLACES if getattr(item, field, None) is not None]
    if places and chance < 0.65:
        by = from_feet(dice.choice(_SHIFTS_FT)) // (10 if kind is Turnout else 1)
        moved = dice.sample(places, dice.randint(1, len(places)))
        return put(design, replace(item, **{f: getattr(item, f) + by for f in moved}))
    values = dict(_VALUES[kind])
    if kind in (Signal, Turnout):
        values["control_point"] = [None, *(point.id for point in design.control_points)]
    if kind in (Signal, Joint, Loop):
        values["track"] = [track.id for track in design.tracks]
    field = dice.choice(list(values))
    return put(design, replace(item, **{field: dice.choice(values[field])}))


def _new(dice, design, kind):
    """Most often near a signal, where it matters."""
    track = dice.choice(design.tracks)
    near = dice.choice([signal.position for signal in design.signals] or [0])
    at = near + from_feet(dice.choice([0, 150, -150, dice.randrange(-4_000, 4_000)]))
    end = at + from_feet(dice.choice([300, 800, 2_500]))
    if kind is Train:
        return replace(load_example("peninsula").trains[0], id=IdSource(design)(kind))
    fields = {"position": at, "start": at, "end": end, "track": track.id}
    if kind is Turnout:
        fields |= {"from_track": track.id, "to_track": dice.choice(design.tracks).id}
        fields |= {"from_position": at, "to_position": at + from_feet(dice.choice([-250, 250]))}
    if kind is Track and dice.random() < 0.5:
        fields |= {"start": track.end, "end": track.end + end - at, "offset_ft": track.offset_ft}
    if kind is ControlPoint:
        fields |= {"start": None, "end": None}
    if kind is Service:
        train = design.trains[0].id if design.trains else "gone"
        fields |= {"train": train, "aspect": design.standard.aspects[0].name}
    if kind in (SpeedLimit, Service):
        del fields["track"]
    chosen = {field: dice.choice(values) for field, values in _VALUES[kind].items()}
    if kind is Signal:
        chosen = {"name": chosen["name"], "direction": chosen["direction"]}
    given = {"name": "new", "standard": design.standards[-1].key, **chosen, **fields}
    known = {field: value for field, value in given.items() if field in kind.__struct_fields__}
    return kind(id=IdSource(design)(kind), **known)


def _with_override(dice, design, line):
    made = (*design.aspect_overrides, *design.route_settings, *design.lamp_out_overrides)
    if made and dice.random() < 0.3:
        return drop(design, [dice.choice(made).id])
    own = {"id": IdSource(design)(RouteSetting), "signal": line.signal.id}
    route = own | {"reversed_turnouts": line.route.reversed_turnouts}
    aspect = dice.choice(design.standard.aspects).name
    overrides = [
        AspectOverride(next_aspect=line.next_aspect.name, aspect=aspect, **route),
        RouteSetting(use=dice.choice(["disabled", "disabled", "restricting"]), **route),
        LampOutOverride(lamps=line.lamps, unit=1, shows="R", **own),
    ]
    return put(design, dice.choice(overrides))


def _of_the_whole_line(dice, design):
    chance = dice.random()
    if chance < 0.4:
        return replace(design, mileposts=(Milepost(mp=dice.choice([0, 0.3, 12]), position=0),))
    if chance < 0.7:
        field = dice.choice(["signals", "turnouts", "tracks", "control_points", "speeds"])
        return replace(design, **{field: getattr(design, field)[::-1]})
    design = with_standard(design, built_in(dice.choice(["rtd", "caltrain"])))
    return put(design, _new(dice, design, Territory))
