"""Moves each train from one event to the next: a mark, a joint, or a change in how it is driven."""

import math
from bisect import bisect_right
from collections.abc import Callable
from functools import partial

from model.analysis.results import ChartLine
from model.design import Id, Signal
from model.field.crew import Crew
from model.field.locking import LockingLogic
from model.field.refused import Refused
from model.field.signals import SignalLogic
from model.field.state import FieldState
from model.field.wiring import Heading
from model.referee.clearance import overlap
from model.referee.path import Consist, TrainPath
from model.referee.rails import Points, RailBlock
from model.referee.referee import Referee
from model.referee.world import MovingBody, World
from model.track.paths import Leg, Path, Place
from model.units import from_feet, to_feet

_PAST_FT = 0.05  # a train has passed something once it is this far beyond it
_SHORTEST_FT = 50  # one car


class RunningTrain(MovingBody):
    """A train with its crew. `lines` are the chart lines of the signals that it has passed."""

    def __init__(
        self, name: str, path: TrainPath, x: float, world: World, is_lit: Callable[[Id], bool]
    ) -> None:
        super().__init__(name, path, x, world.now_s)
        self.crew = Crew(self, world, is_lit)
        self.lines: list[ChartLine] = []
        self.is_gone = False  # off the drawing, or taken away
        self.arrives_s = math.inf  # at `until_x`
        self.next_mark = path.first_mark(x - _PAST_FT / 2)
        self.circuits: list[str] = []  # that it shunts
        self.joints: list[float] = []  # where its head enters each of `headings`
        self.headings: list[Heading] = []
        self.blocks_with_joints = 0

    @property
    def is_standing(self) -> bool:
        return not (self.speed or self.acceleration)

    def legs_at(self, time_s: float) -> list[Leg]:
        """Return the rail under it, from its tail to its head."""
        head = self.x_at(time_s)
        return self.path.legs(head - self.length_ft, head)

    def signal_ahead(self) -> Signal | None:
        """Return the next signal that it will meet."""
        ends = [block.end for block in self.path.blocks[self.crew.block : self.crew.block + 1]]
        return ends[0] if ends and isinstance(ends[0], Signal) else None


class TrainLogic:
    """Places, moves and removes the trains of one Field."""

    def __init__(
        self, state: FieldState, locking: LockingLogic, signals: SignalLogic, referee: Referee
    ) -> None:
        self._state, self._locking, self._signals, self._referee = state, locking, signals, referee
        self._world, self._rails = state.world, state.wiring.rails
        self.trains: list[RunningTrain] = []

    def put(self, name: str, head: Place, consist: Consist, *, at_speed: bool) -> RunningTrain:
        """Put a train on the track, or raise Refused."""
        world, state = self._world, self._state
        tail, room_ft = self._room_behind(head, consist.length_ft)
        consist = consist._replace(length_ft=max(room_ft, min(consist.length_ft, _SHORTEST_FT)))
        path = TrainPath(
            self._rails, world.reversed, consist, [self._rails.block_from(tail, world.reversed)]
        )
        path.look_ahead(room_ft, 1)
        train = RunningTrain(name, path, room_ft, world, self._signals.is_lit)
        while path.starts[train.crew.block + 1] < room_ft - _PAST_FT / 2:
            train.crew.block += 1
            path.has_block(train.crew.block)
        train.next_mark = path.first_mark(room_ft - _PAST_FT / 2)
        lock = self._locking.lock_for_train(*self._way_to_absolute(path, train.crew.block))
        opposing = {(circuit, rail, -sign) for circuit, rail, sign in lock.headings}
        self._add_joints(train)
        under = set(self._circuits_under(train)) or set(lock.reach[:1])
        if other := world.body_on(self._rails.clearance.fouled_by(train.extents_at(world.now_s))):
            raise Refused(f"No train can be put there: {other.name} is in the way.")
        for running in self.trains if at_speed else ():
            block = running.path.blocks[running.crew.block :][:1]
            if block and overlap(block[0].extents, train.extents_at(world.now_s)):
                raise Refused(f"No train can be put there: {running.name} has the block.")
        for other_lock in state.route_locks:
            held = other_lock.ahead if at_speed else other_lock.reach[: other_lock.inside]
            if not (opposing.isdisjoint(other_lock.headings) and under.isdisjoint(held)):
                raise Refused(f"No train can be put there: {other_lock.why}.")
        train.crew.start_path()
        train.speed = train.crew.top_speed() if at_speed else 0.0
        self.trains.append(train)
        world.bodies.append(train)
        self._shunt(train)  # which lights the signal ahead
        self.run(train)
        self._locking.add_for_train(lock)
        return train

    def remove(self, train: RunningTrain) -> None:
        self.trains.remove(train)
        self._world.bodies.remove(train)
        self._state.clock.stop("train", train.name)
        self._locking.wheels_leave(train.circuits)
        train.is_gone, train.circuits = True, []

    def signals_changed(self, keys: dict[Id, object]) -> None:
        """Have each crew look again that has one of these signals ahead."""
        for train in self.trains:
            for block in train.path.blocks[train.crew.block :]:
                if isinstance(block.end, Signal) and block.end.id in keys:
                    self.schedule_update(train)
                    break

    def schedule_update(self, train: RunningTrain) -> None:
        """Have `run` called for a train as soon as the clock next runs."""
        self._state.after(0, "train", train.name, partial(self.run, train))

    def points_moved(self, key: Id) -> None:
        """Rebuild the path of each train that has this switch ahead of it."""
        for train in self.trains:
            path, x = train.path, train.x_at(self._world.now_s)
            for index in range(train.crew.block, len(path.blocks)):
                if any(
                    isinstance(each, Points) and each.switch.id == key
                    for feet, each in path.blocks[index].features
                    if path.starts[index] + feet + _PAST_FT > x
                ):
                    self._rebuild_path(train, index)
                    break

    def run(self, train: RunningTrain) -> None:
        """Bring a train up to the present, choose its acceleration and time its next event."""
        now_s, crew, path = self._world.now_s, train.crew, train.path
        self._catch_up(train)
        while train.next_mark < len(path.marks):
            x, mark = path.marks[train.next_mark]
            if x + _PAST_FT > train.x:
                break
            train.next_mark += 1
            self._referee.train_meets(train, x, mark)
            if isinstance(mark, int):
                end = path.blocks[mark].end
                if isinstance(end, Signal):
                    train.lines.append(self._signals.shown(end.id).line)
                if end == "bumper":
                    train.speed = 0.0
                else:
                    crew.pass_signal(now_s)
        if not train.speed:
            train.stood_at = train.x
        if train.x - train.length_ft >= path.starts[-1]:
            self.remove(train)
            return
        train.acceleration, until = crew.drive(now_s)
        if train.is_standing:
            until = train.x
        elif train.next_mark < len(path.marks):
            until = min(until, path.marks[train.next_mark][0] + _PAST_FT)
        until = min(until, self._shunt(train))
        train.until_x = until = max(until, train.x)
        train.arrives_s = train.time_at(until)
        train.invalidate_swept()
        due_s = min(train.arrives_s, crew.looks_again_s)
        if due_s < math.inf:
            self._state.clock.start("train", train.name, due_s, partial(self.run, train))
        else:
            self._state.clock.stop("train", train.name)

    def _catch_up(self, train: RunningTrain) -> None:
        now_s = self._world.now_s
        x = train.until_x if now_s >= train.arrives_s else train.x_at(now_s)
        squared = train.speed**2 + 2 * train.acceleration * (x - train.x)
        if train.acceleration:
            train.speed = math.sqrt(squared) if squared > 1e-6 else 0.0
        train.x, train.since_s, train.arrives_s = x, now_s, math.inf

    def _shunt(self, train: RunningTrain) -> float:
        """Shunt the circuits under a train, and return where its head is when they next change."""
        self._add_joints(train)
        circuits = self._circuits_under(train)
        entered = [name for name in circuits if name not in train.circuits]
        if entered or train.is_standing:
            self._referee.rail_changed(train.path.extents(train.x - train.length_ft, train.x))
        if circuits != train.circuits:
            self._locking.wheels_enter(entered)
            self._locking.wheels_leave([name for name in train.circuits if name not in circuits])
            train.circuits = circuits
        changes = [train.path.starts[-1] + train.length_ft + _PAST_FT]
        for behind in (0, train.length_ft):
            index = bisect_right(train.joints, train.x - behind - _PAST_FT + 1e-6)
            changes += [x + behind + _PAST_FT for x in train.joints[index : index + 1]]
        return min(changes)

    def _circuits_under(self, train: RunningTrain) -> list[str]:
        head = train.x - _PAST_FT + 1e-6
        first = max(bisect_right(train.joints, head - train.length_ft) - 1, 0)
        under = train.headings[first : bisect_right(train.joints, head)]
        return list(dict.fromkeys([name for name, _, _ in under]))

    def _add_joints(self, train: RunningTrain) -> None:
        """Add the joints of the blocks that the path has gained, up to that of the head."""
        path = train.path
        while train.blocks_with_joints <= min(train.crew.block, len(path.blocks) - 1):
            start, block = (
                path.starts[train.blocks_with_joints],
                path.blocks[train.blocks_with_joints],
            )
            for feet, heading in self._state.wiring.sections_of(block):
                if not train.headings or train.headings[-1][0] != heading[0]:
                    train.joints.append(start + feet)
                    train.headings.append(heading)
            train.blocks_with_joints += 1

    def _rebuild_path(self, train: RunningTrain, index: int) -> None:
        self._catch_up(train)
        old, world = train.path, self._world
        blocks = old.blocks[:index]
        if index == train.crew.block:
            # The points that it has passed stay as it found them.
            thrown = set(world.reversed)
            for feet, each in old.blocks[index].features:
                if isinstance(each, Points) and old.starts[index] + feet + _PAST_FT <= train.x:
                    (thrown.add if each.reversed else thrown.discard)(each.switch.id)
            passed = blocks[-1].end if blocks and isinstance(blocks[-1].end, Signal) else None
            start = Path(old.blocks[index].legs).start
            blocks.append(self._rails.block_from(start, thrown, passed))
        train.path = TrainPath(self._rails, world.reversed, old.consist, blocks)
        train.joints, train.headings, train.blocks_with_joints = [], [], 0
        train.until_x = train.x
        train.crew.start_path(is_surprised=index == train.crew.block)
        self.schedule_update(train)

    def _room_behind(self, head: Place, length_ft: float) -> tuple[Place, float]:
        """Return a train's tail and its length, cut short so that it stands on no switch."""
        legs: list[Leg] = []
        room_ft = 0.0
        block: RailBlock | None = self._rails.block_from(head.opposite, self._world.reversed)
        while block is not None and room_ft < length_ft:
            legs += block.legs
            points = [feet for feet, each in block.features if isinstance(each, Points)]
            if points or any(leg.path in self._rails.graph.turnouts for leg in block.legs):
                on_track = to_feet(block.legs[0].length)
                room_ft += max(min([on_track, *points]) - 2, 0)
                break
            room_ft += block.length_ft
            block = self._rails.block_after(block, ())
        length = from_feet(min(room_ft, length_ft))
        return Path(tuple(legs)).place_at(length).opposite, to_feet(length)

    def _way_to_absolute(self, path: TrainPath, head: int) -> tuple[list[Heading], list[Heading]]:
        """Return a train's way from its tail to the next signal, and on to an absolute one."""
        blocks = path.blocks[: head + 1]
        while not (isinstance(end := blocks[-1].end, Signal) and end.kind == "absolute"):
            block = self._rails.block_after(blocks[-1], self._world.reversed)
            if block is None or block in blocks or end == "loop":
                break
            blocks.append(block)
        own, beyond = (
            [each for block in part for _, each in self._state.wiring.sections_of(block)]
            for part in (blocks[: head + 1], blocks[head + 1 :])
        )
        return own, beyond
