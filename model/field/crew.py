"""A crew that obeys what it sees, and runs as fast as that allows.

It knows the timetable, the grades and where the signals stand. It brakes as late as it can. It
takes no credit for sighting a restrictive signal: it acts on one as it passes, after its reaction
time. From afar it notices only a signal that lifts a restriction, or one that has changed. So the
warnings that the chart gives are all that keeps it safe.

A restriction is held as an energy: see `TrainPath`.
"""

import math
from collections.abc import Callable
from itertools import pairwise

from model.design import Id, Signal
from model.field.aspect_rules import CRAWL_SPEED, AspectRules, SpeedCap
from model.referee.clearance import leg_extents, overlap
from model.referee.rails import Diagonal
from model.referee.world import MovingBody, World
from model.standards.aspects import Aspect
from model.units import FPS_PER_MPH, to_feet

_AT_SIGNAL_FT = 50  # a stop this near a Stop and Proceed counts
_SIGHT_FT = 1000  # of a signal, where the standard asks for none
_PAUSE_S = 10  # at a Stop and Proceed, and between looks while something is in the way
_VISION_FT, _LOOK_EVERY_FT, _CLEAR_OF_CARS_FT = 1000, 200, 50  # at restricted speed
_ROUNDING = 1e-3


class Crew:
    """Chooses one train's acceleration from the signals, the timetable and what is in view."""

    def __init__(self, train: MovingBody, world: World, is_lit: Callable[[Id], bool]) -> None:
        self._train, self._world, self._is_lit = train, world, is_lit
        self._rails, self._rules = world.rails, AspectRules(train, world)
        self.block = 0  # the index of the block that the head is in
        self.looks_again_s = math.inf
        self._last_aspect: Aspect | None = None  # with none, it is ready to stop at the next signal
        self._is_restricted = False
        # The energy allowed at the next signal: by the last aspect, and by what it has seen since.
        self._energy = self._allowed = 0.0
        self._expected: Aspect | None = None  # what that signal showed when it became the next
        self._reacts_s = -math.inf
        # When it reacts to a drop of the signal ahead, and the energy that it keeps to until then.
        self._surprise: tuple[float, float] | None = None
        self._stood_s = math.inf
        self._zones: list[SpeedCap] = []  # given by signals
        self._timetable: list[SpeedCap] = []
        self._limits_read = 0
        self._keeps_old_timetable = False

    def start_path(self, *, is_surprised: bool = False) -> None:
        """Start on the train's path, or on a new one after points have moved."""
        # A crew that has had no warning goes on expecting the speeds of the track that it had.
        self._keeps_old_timetable = (
            self._last_aspect is not None and self._energy == math.inf and not is_surprised
        )
        if not self._keeps_old_timetable:
            self._timetable, self._limits_read = [], 0
        self._is_restricted = self._is_restricted or is_surprised
        self._zones = [zone for zone in self._zones if zone.start <= self._train.x]
        # Points that move beyond the next signal take nothing from what the crew has seen of it.
        seen = self._allowed if self._allowed > self._energy and not is_surprised else -math.inf
        self._obey_last_aspect()
        self._allowed = max(self._allowed, seen)
        if self._expected is None:
            self._expected = self._world.aspect_ending(self._train.path.blocks[self.block])
            end = self._train.path.starts[self.block + 1]
            self._is_restricted = self._obstacle(self._train.x, end) is not None

    def run_unwarned(self) -> None:
        """Run at timetable speed until the next signal is in view, as nothing has warned of it."""
        self._energy = self._allowed = math.inf
        self._expected = None

    def top_speed(self) -> float:
        """Return the highest speed at which the train could be here and obey the signal ahead."""
        self._energy = self._allowed = self._rules.energy_to_obey(self.block)
        x = self._train.x
        cap, energy, _ = self._restrictions(x, obeys_signals=True)
        return min(cap, math.sqrt(max(energy - self._train.path.braking(x), 0)))

    def pass_signal(self, now_s: float) -> None:
        """Read the signal at the end of the block, and go on into the next."""
        path = self._train.path
        aspect = self._world.aspect_ending(path.blocks[self.block])
        if not path.has_block(self.block + 1):
            self._energy = self._allowed = math.inf  # off the drawing
            self._is_restricted, self.block = False, self.block + 1
            return
        if self._keeps_old_timetable:
            self._timetable, self._limits_read, self._keeps_old_timetable = [], 0, False
        was_warned = self._allowed < math.inf
        self.block, self._surprise = self.block + 1, None
        self._last_aspect, self._is_restricted = aspect, not aspect.proceeds
        self._expected = self._world.aspect_ending(path.blocks[self.block])
        if self._obey_last_aspect() and not was_warned:
            self._reacts_s = now_s + path.consist.curve.reaction_s

    def drive(self, now_s: float) -> tuple[float, float]:
        """Return the acceleration to take now, and how far along the path it will serve."""
        train, path = self._train, self._train.path
        x, speed = train.x, train.speed
        self.looks_again_s = math.inf
        looks_at, obstacle = self._look(now_s)
        is_reacting = now_s < self._reacts_s
        cap, energy, until = self._restrictions(x, obeys_signals=not is_reacting)
        if is_reacting:
            cap, self.looks_again_s = min(cap, speed), self._reacts_s
        rate, rate_until = path.rate_at(x)
        until = min(until, looks_at, rate_until)
        spare = min(energy, obstacle) - path.braking(x) - speed**2
        if not speed and (spare < 1 or not cap):
            return 0.0, x
        if (
            spare <= _ROUNDING
            or speed > cap + _ROUNDING
            or (rate <= 0 and speed >= cap - _ROUNDING)
        ):
            floor = cap if spare > _ROUNDING else 0.0
            return -rate, min(until, x + (speed**2 - floor**2) / (2 * rate)) if rate > 0 else until
        if speed >= cap - _ROUNDING:
            return 0.0, min(until, x + spare / (2 * rate))
        gain = max(path.consist.acceleration_mphps * FPS_PER_MPH, -2 * rate)
        return gain, min(until, x + min((cap**2 - speed**2) / gain, spare / (gain + rate)) / 2)

    def _restrictions(self, x: float, *, obeys_signals: bool) -> tuple[float, float, float]:
        """Return the speed allowed here, the energy allowed, and where either next changes."""
        zones = [zone for zone in self._timetable if zone.end > x]
        self._timetable = zones
        energy, cap, until = math.inf, math.inf, math.inf
        if obeys_signals:
            self._zones = [zone for zone in self._zones if zone.end > x]
            zones, energy = zones + self._zones, self._allowed
        for zone in zones:
            if zone.start <= x and zone.speed < cap:
                cap, until = zone.speed, zone.end
        if cap == math.inf:  # off the drawing
            cap = self._train.speed or CRAWL_SPEED
        for zone in zones:
            if zone.start > x and zone.speed < cap:
                energy, until = min(energy, zone.energy), min(until, zone.start)
        return cap, energy, until

    def _obey_last_aspect(self) -> bool:
        """Apply the restrictions of the signal just passed, and return whether it has any."""
        path, index = self._train.path, self.block
        if index >= len(path.blocks):
            return False
        end = path.starts[index + 1]
        path.look_ahead(end, self._rails.profile.fastest_mph(path.consist.curve) * FPS_PER_MPH)
        if self._last_aspect is None:
            zones, self._energy = self._rules.turnout_zones(index), self._rules.energy_to_stop(end)
        elif self._last_aspect.is_stop and not self._last_aspect.plate:
            zones, self._energy = [], -math.inf  # it has overrun, and goes no farther
        else:
            zones, self._energy = self._rules.demands(index, self._last_aspect)
        self._zones += zones
        self._allowed = self._energy
        if not self._keeps_old_timetable:
            self._read_timetable()
        return bool(zones) or self._energy < math.inf

    def _read_timetable(self) -> None:
        """Add the timetable speeds of the blocks that the path has gained."""
        path = self._train.path
        for start, end, speed in path.limits[self._limits_read :]:
            if self._timetable and self._timetable[-1].speed == speed:
                self._timetable[-1].end = end + self._train.length_ft
            else:
                self._timetable.append(self._rules.zone(start, end + self._train.length_ft, speed))
        self._limits_read = len(path.limits)

    def _look(self, now_s: float) -> tuple[float, float]:
        """Look ahead. Return where to look again, and the energy that what is in the way allows."""
        train, path = self._train, self._train.path
        if self.block >= len(path.blocks) or self._energy == -math.inf:
            return math.inf, math.inf
        block, end, x = path.blocks[self.block], path.starts[self.block + 1], train.x
        aspect, standard = self._world.aspect_ending(block), self._rules.standard_of(self.block + 1)
        by_sight = (
            standard.signaling.by_sight or self._rules.standard_of(self.block).signaling.by_sight
        )
        has_changed = aspect is not self._expected
        looks_at = math.inf
        horizon = end if self._is_restricted or block.dark_ft is not None else None
        if by_sight or has_changed or self._energy < math.inf:
            sights_at = end - (standard.limits.sighting.view_ft or _SIGHT_FT)
            if x < sights_at and not by_sight:
                looks_at = sights_at
            elif not isinstance(block.end, Signal) or self._is_lit(block.end.id):
                seen = self._rules.energy_to_obey(self.block)
                if aspect.is_stop and aspect.plate and self._has_paused(end, now_s):
                    seen, horizon = CRAWL_SPEED**2 + path.braking(end), end + _VISION_FT
                if by_sight or has_changed:
                    if seen < math.inf == self._allowed and train.speed:
                        self._reacts_s = now_s + path.consist.curve.reaction_s * has_changed
                    elif has_changed:
                        seen = self._energy_acted_on(seen, now_s)
                    self._allowed = seen
                else:
                    self._allowed = max(self._energy, seen)
        if horizon is None:
            return looks_at, math.inf
        obstacle = self._obstacle(x, min(x + _VISION_FT, horizon))
        room = _VISION_FT if obstacle is None else obstacle - x - _CLEAR_OF_CARS_FT
        if obstacle is not None:
            self.looks_again_s = now_s + _PAUSE_S
        stop = path.braking(x + room / 2) if room > _CLEAR_OF_CARS_FT else -math.inf
        return min(looks_at, x + _LOOK_EVERY_FT), stop

    def _energy_acted_on(self, seen: float, now_s: float) -> float:
        """Return the energy kept to. A drop with the brakes off takes the reaction time to obey."""
        train = self._train
        is_rolling = train.speed > 0 and train.acceleration >= 0
        if self._surprise is None and seen < self._allowed and is_rolling:
            self._surprise = now_s + train.path.consist.curve.reaction_s, self._allowed
        if self._surprise is None or now_s >= self._surprise[0]:
            return seen
        self.looks_again_s, energy = self._surprise
        return energy

    def _has_paused(self, signal_x: float, now_s: float) -> bool:
        """Whether the train has made its stop at a Stop and Proceed."""
        if signal_x - self._train.stood_at > _AT_SIGNAL_FT:
            self._stood_s = math.inf
            return False
        self._stood_s = min(self._stood_s, now_s)
        if now_s < self._stood_s + _PAUSE_S:
            self.looks_again_s = self._stood_s + _PAUSE_S
        return now_s >= self._stood_s + _PAUSE_S

    def _obstacle(self, near: float, far: float) -> float | None:
        """Return where the first car, open device or misaligned switch lies, or None."""
        train, world, path = self._train, self._world, self._train.path
        marks = path.marks[path.first_mark(near) :]
        found = [x for x, mark in marks if x <= far and world.blocks_the_way(mark)][:1]
        # On a turnout that is lined against it, a train would stand foul of the other track.
        found += (
            x
            for (x, mark), (_, after) in pairwise(marks)
            if x <= far and isinstance(mark, Diagonal) and world.blocks_the_way(after)
        )
        others = (e for b in world.bodies if b is not train for e in b.extents_at(world.now_s))
        fouled, x = self._rails.clearance.fouled_by(list(others)), near
        for leg in path.legs(near, far) if fouled else ():
            for met in filter(None, (overlap([e], leg_extents([leg])) for e in fouled)):
                found.append(x + to_feet(round(min(abs(edge - leg.start) for edge in met[1:]))))
            x += to_feet(leg.length)
        return min(found, default=None)
