"""The limits that the checks hold a design to.

A section that safety rests on has a default. Any other that is left out turns its rule off.
"""

from typing import Annotated, Literal, TypeAlias

import msgspec

from model.record import Record

# The upper bounds keep a mistyped figure from stalling the geometry.
Amount: TypeAlias = Annotated[float, msgspec.Meta(ge=0, le=100_000)]
Positive: TypeAlias = Annotated[float, msgspec.Meta(gt=0, le=100_000)]
Count: TypeAlias = Annotated[int, msgspec.Meta(ge=1)]


class Rule(Record, frozen=True, kw_only=True):
    """The base of each limit: the clause that it comes from."""

    clause: str = ""
    unconfirmed: str = ""  # what the clause does not settle

    @property
    def citation(self) -> str:
        """The clause with any unconfirmed note, so that no figure passes for the railroad's."""
        if not self.unconfirmed:
            return self.clause
        return f"{self.clause} (unconfirmed: {self.unconfirmed.rstrip('.')})".strip()


class HandSwitch(Rule, frozen=True, kw_only=True):
    """Which hand switches need an electric lock, and whether a comeout signal will do instead."""

    comeout: Literal["preferred", "allowed", "not-enough"] = "allowed"
    comeout_ft: Amount = 500  # how near a crossover a signal must be, if no route of its takes it
    up_to_mph: Amount = 0  # none is needed at this speed or less
    siding_up_to_mph: Amount | None = None  # above it, a signaled siding counts as main track
    unless_no_clearing: bool = False  # none is needed where trains may not clear the main
    by_sight: bool = True  # the rule holds even under a standard with no warning aspect


class ApproachSignal(Rule, frozen=True, kw_only=True):
    """The speeds at which a signal needs no working approach signal."""

    slow_mph: Amount = 20  # none is due after a bumper at this speed or less
    inoperative_up_to_mph: Amount = 0  # a fixed signal will do before routes this slow


class Federal(Rule, frozen=True, kw_only=True):
    """The figures of 49 CFR 236. It does not apply to unconnected rapid transit, or abroad."""

    applies: bool = True
    block_passenger_mph: Positive = 60  # 236.0: block signals from these speeds
    block_freight_mph: Positive = 50
    train_control_mph: Positive = 80
    route_locking_ft: Amount = 13  # 236.302
    unlocked_up_to_mph: Amount = 20  # 236.314: a hand switch or derail in an interlocking

    def section(self, number: str) -> Rule:
        """Return the rule for a finding to cite."""
        changed = "" if self == Federal() else "the standard gives figures of its own"
        return Rule(clause=f"49 CFR {number}", unconfirmed=self.unconfirmed or changed)


class Outline(Rule, frozen=True, kw_only=True):
    """The room that trains need, from the center of each track."""

    side_ft: Amount
    curve_extra_ft: Amount = 0
    mast_width_ft: Amount = 2
    usual_offset_ft: Amount = 10  # for a signal whose offset is blank


class Dwarf(Rule, frozen=True, kw_only=True):
    """The clearance and size of dwarf signals."""

    side_ft: Amount
    height_in: Positive
    width_ft: Amount = 1


class DwarfUse(Rule, frozen=True, kw_only=True):
    """Where a dwarf may stand in place of a high signal."""

    up_to_mph: Amount = 0
    where_no_mast_fits: bool = False
    at_platforms: bool = False
    against_traffic: bool = False


class Mast(Rule, frozen=True, kw_only=True):
    """The height of signal masts."""

    height_ft: Positive
    tolerance_ft: Amount = 0

    @property
    def lowest_ft(self) -> float:
        """The least height that the tolerance allows."""
        return self.height_ft - self.tolerance_ft


class Overhead(Rule, frozen=True, kw_only=True):
    """The height of signal bridges and cantilevers, and where they are needed."""

    height_ft: Positive
    above_tracks: Count | None = None  # needed where more tracks than this are signaled


class SignalSide(Rule, frozen=True, kw_only=True):
    """The side on which signals stand. The other is allowed where this one has no room."""

    side: Literal["left", "right"] = "right"
    back_to_back: bool = False  # a pair on one mast may stand on either side


class Sighting(Rule, frozen=True, kw_only=True):
    """The clear view that signals need, and the sizes by which it is worked out.

    Heights are above top of rail. With no `view_ft`, the rest still serves running by sight.
    """

    view_ft: Positive | None = None
    eye_height_ft: Amount = 12
    car_height_ft: Amount = 16
    car_width_ft: Positive = 10.5
    top_head_ft: Amount = 20
    head_spacing_ft: Amount = 5
    spread_deg: Positive = 30  # how far off the track's line a signal can be read


class SpreadLens(Rule, frozen=True, kw_only=True):
    beam_deg: Amount = 1  # what a plain lens covers


class StationSighting(Rule, frozen=True, kw_only=True):
    """The speed below which a train that leaves a platform must see its next signal."""

    before_mph: Positive
    range_ft: Positive  # how far a signal can be read when nothing is in the way
    acceleration_mphps: Positive = 1  # for a design that lists no train


class Distance(Rule, frozen=True, kw_only=True):
    """A limit that is one distance."""

    feet: Amount


class BlockLength(Rule, frozen=True, kw_only=True):
    """The nominal, shortest and longest length of a block."""

    nominal_ft: Positive
    shortest_ft: Amount
    longest_ft: Positive


class Sections(Rule, frozen=True, kw_only=True):
    """Which power switches need a joint between them.

    Those of parallel routes always do. With `every_switch`, so do any two that have room for one.
    """

    every_switch: bool = False


class Numbering(Rule, frozen=True, kw_only=True):
    tolerance_miles: Amount


class CodeLine(Rule, frozen=True, kw_only=True):
    control_points: Count


class HelperRods(Rule, frozen=True, kw_only=True):
    from_size: Count


class PlatformSignal(Rule, frozen=True, kw_only=True):
    """Where a platform's signal belongs. Any within `reach_ft` of the leaving end counts."""

    feet: Amount
    tolerance_ft: Amount
    reach_ft: Amount


class Loops(Rule, frozen=True, kw_only=True):
    """Train-to-wayside loops, each within `reach_ft` of the place that needs it."""

    reach_ft: Positive
    length_ft: Amount = 15
    crossing_ft: Amount = 0  # a station this near a crossing needs loops
    all_stations: bool = False
    power_switches: bool = False


class Locking(Rule, frozen=True, kw_only=True):
    """The figures for approach locking, loss of shunt, tumble-down and release."""

    approach_ft: Amount  # before the first signal that turns restrictive
    running_mph: Positive = 30  # for the running time shown beside the time-locking interval
    loss_of_shunt_s: Amount | None = None
    fast_loss_of_shunt_s: Amount | None = None
    fast_above_mph: Amount = 0
    tumble_down_s_per_block: Amount | None = None
    release_circuits: Count | None = None  # occupied in turn to release the locking
    one_circuit_up_to_mph: Amount = 0


class CrossingWarning(Rule, frozen=True, kw_only=True):
    """Crossing warning times. The last three are defaults for a crossing's blanks."""

    minimum_s: Positive
    clearance_ft: Amount = 35
    feet_per_added_s: Positive | None = None
    buffer_s: Amount = 0
    response_s: Amount = 0
    preemption_s: Amount = 0


class CrossingSigns(Rule, frozen=True, kw_only=True):
    above_mph: Amount
    legend: str


_DEFAULT = "Wayside's default, as the standard gives none"


class Limits(Record, frozen=True, kw_only=True):
    """A standard's limits, in a section for each rule."""

    traffic_side: Literal["left", "right"] = "right"  # the usual one of two or more main tracks
    federal: Federal = Federal()
    power_switch: Rule = Rule(clause=f"{_DEFAULT}: 49 CFR 236.301")
    hand_switch: HandSwitch = HandSwitch(
        up_to_mph=20,
        siding_up_to_mph=30,
        unless_no_clearing=True,
        by_sight=False,
        clause=f"{_DEFAULT}: 49 CFR 236.410",
    )
    point_indicator: Distance | None = None  # at a facing hand switch
    approach_signal: ApproachSignal = ApproachSignal(
        inoperative_up_to_mph=20, clause=f"{_DEFAULT}: 49 CFR 236.310"
    )
    heads: Rule | None = None
    outline: Outline = Outline(
        side_ft=8.5,
        curve_extra_ft=1,
        clause=_DEFAULT,
        unconfirmed="the outline is general practice",
    )
    dwarf: Dwarf | None = None
    dwarf_use: DwarfUse | None = None
    mast: Mast | None = None
    overhead: Overhead | None = None
    signal_side: SignalSide | None = None
    sighting: Sighting = Sighting(
        unconfirmed="the sizes of cabs, cars and heads, and the spread of a lens"
    )
    clear_of_houses: Rule | None = None  # none hides a signal within braking distance of it
    spread_lens: SpreadLens | None = None
    station_sighting: StationSighting | None = None
    approach_lighting: Distance | None = None
    switch_points: Distance | None = None
    track_centers: Distance | None = None
    fouling: Distance = Distance(  # the track centers at a fouling point
        feet=13, clause=_DEFAULT, unconfirmed="the track centers at the fouling point"
    )
    sections: Sections | None = None
    block_length: BlockLength | None = None
    numbering: Numbering | None = None
    code_line: CodeLine | None = None
    helper_rods: HelperRods | None = None
    platform_signal: PlatformSignal | None = None
    loops: Loops | None = None
    houses_only: Rule | None = None
    locking: Locking = Locking(
        approach_ft=1500,
        loss_of_shunt_s=5,
        clause=f"{_DEFAULT}: 49 CFR 236.305, 236.309",
        unconfirmed="the 1,500 ft is Caltrain's, and the speed for the running time is assumed",
    )
    crossing: CrossingWarning = CrossingWarning(
        minimum_s=20,
        feet_per_added_s=10,
        clause=f"{_DEFAULT}: 49 CFR 234.225",
        unconfirmed="the clearance time is general practice",
    )
    crossing_signs: CrossingSigns | None = None
