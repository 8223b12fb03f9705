"""Trains and the services that they run. These give running times, never safe braking."""

from typing import Literal

from model.design.item import Item, LineNumber, OwnerId, TrackName
from model.units import Direction


class Train(Item, frozen=True, kw_only=True):
    """A train's size and performance, for running times."""

    name: str
    length_ft: float
    weight_tons: float
    power_hp: float
    tractive_effort_lbf: float
    service_brake_mphps: float


class Service(Item, frozen=True, kw_only=True):
    """A train's run along one track in one direction, for which headways are worked out."""

    name: str
    train: OwnerId
    direction: Direction
    track: TrackName
    stops: Literal["none", "all"]
    aspect: str  # what the following train is to see
    max_mph: float | None = None
    benchmark_min: float | None = None
    line: LineNumber = 0  # the number of the line that `track` and `direction` are on
