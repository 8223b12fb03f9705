"""The physical state: where the cars are, how the points lie, and what the lamps show."""

import math
from collections.abc import Callable

from model.design import Device, Id, Signal, Switch
from model.referee.clearance import Extent, overlap
from model.referee.path import TrainPath
from model.referee.rails import Points, RailBlock, Rails
from model.standards.aspects import Aspect
from model.units import Direction


class Body:
    """Cars that stand on the rail."""

    def __init__(self, name: str, extents: list[Extent]) -> None:
        self.name = name
        self._swept: list[Extent] | None = extents

    @property
    def swept(self) -> list[Extent]:
        """All the rail that it covers before its acceleration next changes."""
        return self._swept or []

    def extents_at(self, time_s: float) -> list[Extent]:
        """Return the rail under it."""
        return self.swept

    def speed_at(self, time_s: float) -> float:
        return 0.0


class MovingBody(Body):
    """A train. From `since_s` it keeps one acceleration, until its head reaches `until_x`."""

    def __init__(self, name: str, path: TrainPath, x: float, now_s: float) -> None:
        super().__init__(name, [])
        self.path = path
        self.length_ft = path.consist.length_ft
        self.put_s = self.since_s = now_s
        self.x = self.until_x = x  # of its head, at `since_s`
        self.speed = self.acceleration = 0.0
        self.stood_at = -math.inf  # where its head last came to a stand
        self.passed: list[tuple[float, float, float]] = []  # time, place and speed at each signal

    @property
    def swept(self) -> list[Extent]:
        if self._swept is None:
            self._swept = self.path.extents(self.x - self.length_ft, self.until_x)
        return self._swept

    def invalidate_swept(self) -> None:
        """Clear the cached `swept`. Call this whenever the train's motion changes."""
        self._swept = None

    def x_at(self, time_s: float) -> float:
        """Return its head's distance along its path at a time, in feet."""
        seconds = time_s - self.since_s
        return min(self.x + (self.speed + self.acceleration * seconds / 2) * seconds, self.until_x)

    def speed_at(self, time_s: float) -> float:
        return max(self.speed + self.acceleration * (time_s - self.since_s), 0.0)

    def time_at(self, x: float) -> float:
        """Return when its head reaches a place up to `until_x`; infinite if it stands."""
        arriving = math.sqrt(max(self.speed**2 + 2 * self.acceleration * (x - self.x), 0))
        both = self.speed + arriving
        return self.since_s + 2 * (x - self.x) / both if both else math.inf

    def extents_at(self, time_s: float) -> list[Extent]:
        head = self.x_at(time_s)
        return self.path.extents(head - self.length_ft, head)

    def points_ahead(self, switch: Switch, time_s: float) -> float | None:
        """Return where its head will meet a switch's points or a bridge, if that is in view."""
        marks = self.path.marks[self.path.first_mark(self.x_at(time_s)) :]
        met = (
            x for x, mark in marks if (mark.switch if isinstance(mark, Points) else mark) is switch
        )
        return next(met, None)


class World:
    """The trains, cars, points and time. `aspect_of` gives the aspect that a crew reads."""

    def __init__(self, rails: Rails, aspect_of: Callable[[Id], Aspect]) -> None:
        self.rails = rails
        self.aspect_of = aspect_of
        self.now_s = 0.0
        self.reversed: set[Id] = set()
        self.open: set[Id] = set()  # points that lie neither way, open bridges, tripped detectors
        self.stopped_ends: set[tuple[Id, Direction]] = set()  # with a Stop beyond the drawing
        self.bodies: list[Body] = []

    def aspect_ending(self, block: RailBlock) -> Aspect:
        """Return what the signal at the end of a block shows, or what the track end stands for."""
        if isinstance(block.end, Signal):
            return self.aspect_of(block.end.id)
        last = block.legs[-1]
        standard = self.rails.design.standard_at(last.end)
        if block.end == "bumper" or (last.path, last.direction) in self.stopped_ends:
            return standard.stop_aspect(plate=False)
        return standard.aspects[0]

    def blocks_the_way(self, feature: object) -> bool:
        """Whether these are points that are not lined for the train, or an open device."""
        if isinstance(feature, Points):
            key = feature.switch.id
            return key in self.open or (key in self.reversed) != feature.reversed
        return isinstance(feature, Device) and feature.id in self.open

    def body_on(self, extents: list[Extent]) -> Body | None:
        """Return a train or a car that stands on this rail."""
        return next((b for b in self.bodies if overlap(b.extents_at(self.now_s), extents)), None)
