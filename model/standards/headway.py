"""How a standard defines headway, and what its train runs assume."""

from typing import Annotated, TypeAlias

from msgspec import Meta

from model.record import Record

_Positive: TypeAlias = Annotated[float, Meta(gt=0)]


class Running(Record, frozen=True, kw_only=True):
    """The figures for train runs: Davis resistance, with cars of `car_length_ft`, and dwells."""

    journal_lb_per_ton: float = 1.3
    journal_lb_per_axle: float = 29
    flange_lb_per_ton_mph: float = 0.03
    lead_air_lb_per_mph2: float = 0.288  # 0.0024 on 120 square feet
    car_air_lb_per_mph2: float = 0.0408  # 0.00034 on 120 square feet, for each car behind
    car_length_ft: _Positive = 85
    axles_per_car: float = 4
    curve_lb_per_ton_degree: float = 0.8
    rotating_mass_pct: float = 6
    power_at_rail_pct: _Positive = 82
    dwell_s: float = 30  # at a station that gives none
    restricted_mph: _Positive = 15  # through a turnout too small for any listed speed


class HeadwayRules(Record, frozen=True, kw_only=True):
    """The delays, allowances and limits with which headways are worked out."""

    circuit_delay_s: float = 4  # for each coded track circuit in an upgrade
    nonstop_allowance_min: float = 1.5
    stopping_allowance_min: float = 1.0
    route_reset_s: float = 23
    capacity_factor: float = 0.9
    # The longest that any signal may take to show a permissive aspect again behind a train.
    permissive_limit_s: float | None = None
    running: Running = Running()
    clause: str = ""
    unconfirmed: str = ""
