"""Turns the aspects ahead of a train into the speeds that it must keep to.

A restriction is held as an energy: see `TrainPath`. An `index` is that of a block of the train's
path, and `depth` is how many blocks that lies beyond the train's head.
"""

import math
from dataclasses import dataclass

from model.design import Signal
from model.referee.rails import Diagonal
from model.referee.world import MovingBody, World
from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, Aspect
from model.standards.standard import Standard
from model.units import FPS_PER_MPH

CRAWL_SPEED = 3 * FPS_PER_MPH  # past a Restricting, and away from a Stop and Proceed
_SHORT_FT = 5  # of a Stop
_SIGNALS_IN_VIEW = 6  # where trains run by sight


@dataclass(slots=True)
class SpeedCap:
    """A speed limit that applies while the train's head is from `start` to `end`."""

    start: float
    end: float
    speed: float
    energy: float


class AspectRules:
    """Works out what each aspect demands of one train."""

    def __init__(self, train: MovingBody, world: World) -> None:
        self._train, self._world, self._rails = train, world, world.rails

    def energy_to_obey(self, index: int, depth: int = 0) -> float:
        """Return the energy at which the train can obey the signal at the end of that block."""
        path = self._train.path
        aspect, end = self._world.aspect_ending(path.blocks[index]), path.starts[index + 1]
        if aspect.is_stop or depth > _SIGNALS_IN_VIEW:
            return self.energy_to_stop(end)
        if aspect.is_restricting:
            return CRAWL_SPEED**2 + path.braking(end)
        if not path.has_block(index + 1):
            return math.inf
        zones, energy = self.demands(index + 1, aspect, depth + 1)
        return min([energy, *(zone.energy for zone in zones)])

    def demands(self, index: int, aspect: Aspect, depth: int = 0) -> tuple[list[SpeedCap], float]:
        """Return the speed zones that an aspect sets in a block, and the energy allowed after."""
        path, standard = self._train.path, self.standard_of(index)
        block, start, end = path.blocks[index], path.starts[index], path.starts[index + 1]
        restricted = standard.headway.running.restricted_mph * FPS_PER_MPH
        if not aspect.proceeds:
            return [
                self.zone(start, end, restricted),
                *self.turnout_zones(index),
            ], self.energy_to_stop(end)
        zones = []
        if aspect.through != NORMAL:
            zones = self.turnout_zones(index, aspect.through)
        if aspect.holds and zones:
            resumed = self._speed(standard, aspect.resumes) if aspect.resumes else 0
            zones.append(self.zone(zones[0].start, end, max(zones[0].speed, resumed)))
        if aspect.entry != NORMAL:
            zones.append(self.zone(start, start + 1, self._speed(standard, aspect.entry)))
        if standard.signaling.by_sight:
            if block.dark_ft is not None:
                zones.append(self.zone(start + block.dark_ft, end, restricted))
            return zones, self.energy_to_obey(index, depth)
        energy = self._announced_energy(standard, aspect.next, index)
        if aspect.next_diverging:
            energy = min(energy, self._announced_energy(standard, DIVERGING, index))
        if aspect.second != NORMAL and path.has_block(index + 1):
            energy = min(energy, self._announced_energy(standard, aspect.second, index + 1))
        return zones, energy

    def _announced_energy(self, standard: Standard, speed: str, index: int) -> float:
        """Return the energy for a speed that is announced for the end of that block."""
        path = self._train.path
        if speed == NORMAL:
            return math.inf
        if speed == DIVERGING:
            zones = self.turnout_zones(index + 1) if path.has_block(index + 1) else []
            return zones[0].energy if zones else math.inf
        end, most = path.starts[index + 1], self._speed(standard, speed)
        return most**2 + path.braking(end) if most else self.energy_to_stop(end)

    def turnout_zones(self, index: int, named: str = DIVERGING) -> list[SpeedCap]:
        """Return the speed through a block's turnouts: the one named, or else their own."""
        path, standard = self._train.path, self.standard_of(index)
        first = last = path.starts[index]
        features = path.blocks[index].features
        met = [(first + feet, each) for feet, each in features if isinstance(each, Diagonal)]
        if named not in (DIVERGING, ANY_ROUTE):
            speed = self._speed(standard, named)
        elif met:
            speed = min(self._rails.turnout_speed(d.turnout, path.consist.curve) for _, d in met)
        else:
            return []
        if met:
            last = met[-1][0] + met[-1][1].length_ft
            first = met[0][0] if standard.signaling.turnout_target == "turnout" else first
        return [self.zone(first, last + self._train.length_ft, speed)]

    def standard_of(self, index: int) -> Standard:
        """Return the standard of the signal that leads into that block."""
        block = self._train.path.blocks[max(index - 1, 0)]
        if isinstance(block.end, Signal):
            return self._rails.standards[block.end.id]
        return self._rails.design.standard_at(block.legs[-1].end)

    def _speed(self, standard: Standard, name: str) -> float:
        return standard.mph(name, self._train.path.consist.curve) * FPS_PER_MPH

    def zone(self, start: float, end: float, speed: float) -> SpeedCap:
        """Return a speed zone, with the energy at which the train can just slow for it."""
        return SpeedCap(start, end, speed, speed**2 + self._train.path.braking(start))

    def energy_to_stop(self, x: float) -> float:
        """Return the energy at which the train can just stop short of a place."""
        return self._train.path.braking(x - _SHORT_FT)
