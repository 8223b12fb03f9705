"""Watches a World, and records each hazard."""

import math
from dataclasses import dataclass
from itertools import combinations

from model.design import Device, Id, Item, Signal, Switch
from model.design.kinds import positions_of
from model.referee.clearance import Extent, overlap
from model.referee.hazards import Hazard, HazardKind
from model.referee.proceeds import conflicting_move, danger_beyond, name_obstacle
from model.referee.rails import Diagonal, Points, RailBlock
from model.referee.world import Body, MovingBody, World
from model.standards.aspects import Aspect
from model.units import FPS_PER_MPH, Position
from model.wording import ft

_ROUNDING = 0.1 * FPS_PER_MPH
_CREEPING = 5 * FPS_PER_MPH  # past a Restricting that stands right at an open end
_AT_SIGNAL_FT = 100  # a train that stands this near a signal has stopped for it
_SAMPLE_FT = 20  # how far two trains close between looks, once their paths touch


@dataclass(slots=True)
class _Withdrawal:
    """A signal that was taken away. A train too near to stop may pass it, if its rail is safe."""

    time_s: float
    block: RailBlock
    is_kept_safe: bool


class Referee:
    """Records hazards. Tell it of each change as it happens, and then call `judge`."""

    def __init__(self, world: World) -> None:
        self.hazards: list[Hazard] = []
        self._world, self._rails = world, world.rails
        self._withdrawn: dict[Id, _Withdrawal] = {}
        self._dirty_signals: dict[Id, None] = {}  # signals beyond which something has changed
        self._cleared: dict[Id, None] = {}
        self._moved: list[Extent] = []  # points that have started in this instant

    def signal_changed(self, key: Id, before: Aspect | None) -> None:
        """Note a new aspect. With no aspect `before`, the signal is judged as it stands."""
        world = self._world
        after = world.aspect_of(key)
        if after.proceeds:
            self._withdrawn.pop(key, None)
            if before is None or not before.proceeds:
                self._dirty_signals[key] = self._cleared[key] = None
        elif before and before.is_stop and after.is_restricting:
            self._withdrawn.pop(key, None)
        elif before and world.bodies and (before.proceeds or before.is_restricting):
            block = self._rails.block_of(self._rails.signals[key], world.reversed)
            is_safe = not overlap(block.extents, self._moved)
            self._withdrawn.setdefault(key, _Withdrawal(world.now_s, block, is_safe))

    def rail_changed(self, extents: list[Extent]) -> None:
        """Note that cars have come onto this rail, or that its points or devices have changed."""
        self._dirty_signals.update(self._rails.signals_over(extents))

    def points_start(self, switch: Switch) -> None:
        """Judge points, or a bridge, that are about to move."""
        world, extents = self._world, self._rails.extents_of(switch)
        self.rail_changed(extents)
        self._spoil_withdrawals(extents)
        self._moved += extents
        is_bridge = isinstance(switch, Device) and switch.is_proved
        label = f"{'Bridge' if is_bridge else 'Switch'} {self._rails.design.label(switch)}"
        if (under := world.body_on(extents)) and not _waits_at(under, switch, world.now_s):
            self._report("points", switch, f"{label} moves under {under.name}.")
        for body in world.bodies:
            if not isinstance(body, MovingBody):
                continue
            if (points := body.points_ahead(switch, world.now_s)) is not None:
                x, speed = body.x_at(world.now_s), body.speed_at(world.now_s)
                if speed and not _stops_by(body, x, speed, points):
                    message = (
                        f"{label} moves {ft(points - x)} ahead of {body.name}, which "
                        f"cannot stop there from {_mph(speed)}."
                    )
                    self._report("points", switch, message)

    def train_meets(
        self, train: MovingBody, x: float, mark: Points | Diagonal | Device | int
    ) -> None:
        """Judge a train whose head has come to a mark of its path."""
        if isinstance(mark, int):
            self._leaves_block(train, x, train.path.blocks[mark])
        elif isinstance(mark, Diagonal):
            most = self._rails.turnout_speed(mark.turnout, train.path.consist.curve)
            if train.speed > most + _ROUNDING:
                message = (
                    f"Turnout {self._rails.design.label(mark.turnout)} is good for {_mph(most)}, "
                    f"and {train.name} takes it at {_mph(train.speed)}."
                )
                self._report("turnout-speed", mark.turnout, message)
        elif self._world.blocks_the_way(mark):
            message = f"At {_mph(train.speed)}, {train.name} runs into "
            subject = mark.switch if isinstance(mark, Points) else mark
            self._report("points", subject, f"{message}{name_obstacle(self._world, mark)}.")

    def time_passes(self, until_s: float) -> None:
        """Look for a collision from now to `until_s`, while no train changes acceleration."""
        for one, other in combinations(self._world.bodies, 2):
            if overlap(self._rails.clearance.fouled_by(one.swept), other.swept):
                self._find_collision(one, other, until_s)

    def judge(self) -> None:
        """Judge each proceed aspect that is new, or beyond which something has changed."""
        world, signals = self._world, self._rails.signals
        for key in self._dirty_signals:
            aspect = world.aspect_of(key)
            if not aspect.proceeds:
                continue
            danger = danger_beyond(world, signals[key])
            if key in self._cleared:
                danger = danger or conflicting_move(world, signals[key])
                if self._withdrawn and signals[key].kind == "absolute":
                    self._spoil_withdrawals(
                        self._rails.block_of(signals[key], world.reversed).fouled
                    )
            if danger:
                label = self._rails.design.label(signals[key])
                self._report(
                    "false-proceed", signals[key], f"{label} shows {aspect.name} {danger}."
                )
        self._dirty_signals, self._cleared, self._moved = {}, {}, []

    def _spoil_withdrawals(self, extents: list[Extent]) -> None:
        """Record that the routes of withdrawn signals over this rail are no longer safe."""
        for withdrawal in self._withdrawn.values():
            if overlap(withdrawal.block.extents, extents):
                withdrawal.is_kept_safe = False

    def _leaves_block(self, train: MovingBody, x: float, block: RailBlock) -> None:
        """Judge a train that passes the signal or the track end at the end of a block."""
        aspect, design = self._world.aspect_ending(block), self._rails.design
        signal = block.end if isinstance(block.end, Signal) else None
        speed = _mph(train.speed)
        is_creeping = train.speed <= _CREEPING and block.end == "open" and not block.length_ft
        if signal is None and aspect.is_stop and not is_creeping:
            track = self._rails.graph.tracks[block.legs[-1].path]
            at_bumper = block.end == "bumper"
            what = "strikes the bumper" if at_bumper else "passes a Stop at the open end"
            message = f"At {speed}, {train.name} {what} of track {track.name}."
            kind: HazardKind = "collision" if at_bumper else "stop-passed"
            self._report(kind, track, message, block.legs[-1].end)
        elif signal is not None and not aspect.proceeds and not self._may_pass(train, x, signal):
            withdrawal = self._withdrawn.get(signal.id)
            message = f"At {speed}, {train.name} passes {design.label(signal)}, which shows "
            if withdrawal is None or not _came_too_late(train, x, withdrawal.time_s):
                self._report("stop-passed", signal, f"{message}{aspect.name}.")
            elif not withdrawal.is_kept_safe:
                why = "It was taken away too late to stop for, and its route has been given up."
                self._report("stop-passed", signal, f"{message}{aspect.name}. {why}")
        train.passed.append((self._world.now_s, x, train.speed))

    def _may_pass(self, train: MovingBody, x: float, signal: Signal) -> bool:
        """Whether the train keeps the rule of a Restricting, or of a Stop and Proceed."""
        aspect, standard = self._world.aspect_of(signal.id), self._rails.standards[signal.id]
        if train.speed > standard.headway.running.restricted_mph * FPS_PER_MPH + _ROUNDING:
            return False
        return aspect.is_restricting or (bool(aspect.plate) and x - train.stood_at < _AT_SIGNAL_FT)

    def _find_collision(self, one: Body, other: Body, until_s: float) -> None:
        start_s = self._world.now_s
        closing = sum(max(body.speed_at(start_s), body.speed_at(until_s)) for body in (one, other))
        looks = math.ceil(closing * (until_s - start_s) / _SAMPLE_FT) or 1
        for look in range(1, looks + 1):
            time_s = start_s + (until_s - start_s) * look / looks
            fouled = self._rails.clearance.fouled_by(one.extents_at(time_s))
            if met := overlap(other.extents_at(time_s), fouled):
                mover, struck = sorted((one, other), key=lambda body: -body.speed_at(time_s))
                subject = self._last_signal(mover) or self._rails.design.by_id[met[0]]
                message = (
                    f"At {_mph(mover.speed_at(time_s))}, {mover.name} strikes {struck.name} "
                    f"{'beyond' if isinstance(subject, Signal) else 'on'} "
                    f"{self._rails.design.label(subject)}."
                )
                self._report("collision", subject, message, round(met[1]), time_s)
                return

    def _last_signal(self, body: Body) -> Signal | None:
        if not isinstance(body, MovingBody):
            return None
        passed = zip(body.path.blocks, body.path.starts[1:], strict=True)
        ends = [block.end for block, x in passed if x <= body.x and isinstance(block.end, Signal)]
        return ends[-1] if ends else None

    def _report(
        self,
        kind: HazardKind,
        subject: Item,
        message: str,
        position: Position | None = None,
        time_s: float | None = None,
    ) -> None:
        if all(hazard.key != (kind, subject.id) for hazard in self.hazards):
            place = next(iter(positions_of(subject))) if position is None else position
            label = self._rails.design.label(subject)
            time_s = self._world.now_s if time_s is None else time_s
            self.hazards.append(Hazard(kind, subject.id, label, place, time_s, message))


def _waits_at(body: Body, switch: Switch, now_s: float) -> bool:
    """Whether a train stands with its head just short of the points, as at a signal there."""
    if not isinstance(body, MovingBody) or body.speed_at(now_s):
        return False
    points = body.points_ahead(switch, now_s)
    return points is not None and points - body.x_at(now_s) < 1


def _stops_by(train: MovingBody, x: float, speed: float, target: float) -> bool:
    """Whether full braking from there, with no margin, stops the train short of the target."""
    return speed**2 <= train.path.braking(target) - train.path.braking(x) + _ROUNDING


def _came_too_late(train: MovingBody, signal_x: float, withdrawn_s: float) -> bool:
    """Whether no signal could warn the train in time, once this one had been taken away."""
    if withdrawn_s < train.put_s:
        return False
    for time_s, x, speed in train.passed:
        if time_s > withdrawn_s:
            braking_from = x + speed * train.path.consist.curve.reaction_s
            return not _stops_by(train, braking_from, speed, signal_x)
    return True


def _mph(speed: float) -> str:
    return f"{speed / FPS_PER_MPH:.0f} mph"
