"""The rail from one signal to the next, over the points as they lie."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from model.design import Design, Device, Diamond, Id, Signal, Switch, Turnout
from model.design.kinds import track_attachments
from model.grouping import grouped
from model.referee.clearance import Clearance, Extent, leg_extents
from model.referee.profile import LineProfile
from model.standards.braking import BrakingCurve
from model.track.graph import graph_of
from model.track.paths import Leg, Place, SwitchUse, extended, place_of
from model.track.walks import Reached, explore
from model.units import FPS_PER_MPH, from_feet, to_feet

_CELL = from_feet(2000)  # of the index of signals by the rail that they govern


class Points(NamedTuple):
    """Points, a derail or movable frogs, and how they must lie for a train to pass."""

    switch: Switch
    reversed: bool


class Diagonal(NamedTuple):
    """The diverging part of a turnout."""

    turnout: Turnout
    length_ft: float


@dataclass(eq=False)
class RailBlock:
    """The rail from a place to the next signal that faces the same way, or to a track end."""

    legs: tuple[Leg, ...]
    length_ft: float
    features: list[tuple[float, Points | Diagonal | Device]]  # by feet from the start, in order
    chosen: list[tuple[Id, bool]]  # the facing turnouts, and whether each lay reversed
    end: Signal | Literal["bumper", "open", "loop"]
    dark_ft: float | None  # where it passes from signaled onto unsignaled track
    extents: list[Extent]
    fouled: list[Extent]  # with `extents`, all rail on which a car would be struck
    grades: list[tuple[float, float]]  # the length and grade of each part
    limits: dict[tuple[str, float], list[tuple[float, float, float]]] = field(default_factory=dict)

    @property
    def end_place(self) -> Place:
        return self.legs[-1].place(self.legs[-1].end)


class Rails:
    """The track of one design, with the signals that stand on it."""

    def __init__(self, design: Design, signals: Iterable[Signal]) -> None:
        self.design = design
        self.graph = graph_of(design)
        self.signals = {signal.id: signal for signal in signals}
        self.standards = {key: design.standard_at(s.position) for key, s in self.signals.items()}
        self.clearance = Clearance(design, self.graph)
        self.profile = LineProfile(design, self.graph)
        along = sorted(self.signals.values(), key=lambda signal: signal.position)
        self._facing = grouped(along, lambda signal: (signal.track, signal.direction))
        self._blocks: dict[Id, list[RailBlock]] = {key: [] for key in self.signals}
        self._governing: dict[tuple[Id, int], dict[Id, None]] = {}
        for signal in along:
            for path, low, high in self.clearance.fouled_by(self._within_reach(signal)):
                for cell in range(int(low // _CELL), int(high // _CELL) + 1):
                    self._governing.setdefault((path, cell), {})[signal.id] = None

    def block_of(self, signal: Signal, reversed_switches: Container[Id]) -> RailBlock:
        """Return the block that a signal governs, with these switches reversed."""
        known = self._blocks[signal.id]
        for block in known:
            for key, was_reversed in block.chosen:
                if (key in reversed_switches) != was_reversed:
                    break
            else:
                return block
        known.append(self.block_from(place_of(signal), reversed_switches, signal))
        return known[-1]

    def block_from(
        self, start: Place, reversed_switches: Container[Id], passed: Signal | None = None
    ) -> RailBlock:
        """Return the block ahead of a place. A signal right there ends it, unless `passed`."""
        graph = self.graph
        legs: tuple[Leg, ...] = ()
        features: list[tuple[float, Points | Diagonal | Device]] = []
        chosen: list[tuple[Id, bool]] = []

        def is_lined(step: Reached, use: SwitchUse | None) -> bool:
            if use is None or len(graph.moves_from(step.piece)) == 1:
                return True
            return use.reversed == (use.switch.id in reversed_switches)

        end: Signal | Literal["bumper", "open", "loop"] = "loop"
        dark_ft, was_signaled = None, False
        for step in explore(graph, start, None, is_lined):
            leg, feet = step.leg, to_feet(step.distance)
            if step.use is not None and step.use.facing:
                chosen.append((step.use.switch.id, step.use.reversed))
            if (track := graph.tracks.get(leg.path)) is not None:
                if was_signaled and not track.is_signaled and dark_ft is None:
                    dark_ft = feet
                was_signaled = was_signaled or track.is_signaled
            if (signal := self._first_signal(step, passed)) is not None:
                leg, end = leg.between(leg.start, signal.position), signal
            legs = extended(legs, leg)
            features += [(feet + at, each) for at, each in self._features(step, leg, signal)]
            if signal is not None:
                break
            if track is not None and not graph.moves_from(step.piece):
                end = "bumper" if graph.end_kind(track, leg.direction) == "bumper" else "open"
        extents = leg_extents(legs)
        return RailBlock(
            legs=legs,
            length_ft=to_feet(sum(leg.length for leg in legs)),
            features=features,
            chosen=chosen,
            end=end,
            dark_ft=dark_ft,
            extents=extents,
            fouled=self.clearance.fouled_by(extents),
            grades=[part for leg in legs for part in self.profile.grades(leg)],
        )

    def block_after(self, block: RailBlock, reversed_switches: Container[Id]) -> RailBlock | None:
        """Return the next block, or None at a track end."""
        if isinstance(block.end, Signal):
            return self.block_of(block.end, reversed_switches)
        return self.block_from(block.end_place, reversed_switches) if block.end == "loop" else None

    def limits_of(self, block: RailBlock, curve: BrakingCurve) -> list[tuple[float, float, float]]:
        """Return where each timetable speed of a block begins and ends, and what it is."""
        key = curve.timetable, curve.max_mph
        if (found := block.limits.get(key)) is None:
            found, start = [], 0.0
            for feet, mph in (p for leg in block.legs for p in self.profile.limits(leg, curve)):
                goes_on = found and found[-1][2] == mph * FPS_PER_MPH
                found.append(
                    (found.pop()[0] if goes_on else start, start + feet, mph * FPS_PER_MPH)
                )
                start += feet
            block.limits[key] = found
        return found

    def turnout_speed(self, turnout: Turnout, curve: BrakingCurve) -> float:
        """Return the fastest that a train may take a turnout's diverging side."""
        standard = self.design.standard_at(turnout.from_position)
        mph = standard.mph(standard.turnout_speed(turnout.size), curve)
        return (mph or standard.headway.running.restricted_mph) * FPS_PER_MPH

    def extents_of(self, item: Switch) -> list[Extent]:
        """Return the rail of a switch's points, or that which a device lies on."""
        places = list(track_attachments(item))
        if isinstance(item, Turnout):
            ends = self.graph.switch_points[item.id]
            places = [(end.track, end.position) for end in ends if not end.is_track_end]
            places += [(item.id, position) for _, position in places]
        elif isinstance(item, Device) and item.end is not None:
            return [(item.track, min(item.position, item.end), max(item.position, item.end))]
        return [(path, position - 100, position + 100) for path, position in places]

    def signals_over(self, extents: Iterable[Extent]) -> dict[Id, None]:
        """Return every signal that could lead over or foul of this rail, and a few more."""
        found: dict[Id, None] = {}
        for path, low, high in extents:
            for cell in range(int(low // _CELL), int(high // _CELL) + 1):
                found.update(self._governing.get((path, cell), ()))
        return found

    def _within_reach(self, signal: Signal) -> list[Extent]:
        """Return the rail of its blocks, however the points lie, and of its overlap."""
        found: list[Extent] = []
        starts = [signal]
        for _ in range(1 + self.standards[signal.id].signaling.overlap):
            ends = []
            for start in starts:

                def goes_on(step: Reached, _: SwitchUse | None, start: Signal = start) -> bool:
                    return self._first_signal(step, start) is None

                for step in explore(self.graph, place_of(start), None, goes_on):
                    end = self._first_signal(step, start)
                    leg = step.leg.between(step.leg.start, end.position) if end else step.leg
                    found.append((leg.path, *leg.span))
                    ends += [end] if end else []
            starts = ends
        return found

    def _first_signal(self, step: Reached, passed: Signal | None) -> Signal | None:
        leg, (low, high) = step.leg, step.leg.span
        along = self._facing.get((leg.path, leg.direction), [])
        first = bisect_left(along, low, key=lambda signal: signal.position)
        last = bisect_right(along, high, key=lambda signal: signal.position)
        for index in range(first, last)[:: leg.direction.sign]:
            signal = along[index]
            is_behind = signal is passed and step.before is None
            if not is_behind and self.graph.piece_at(place_of(signal)) == step.piece:
                return signal
        return None

    def _features(
        self, step: Reached, leg: Leg, signal: Signal | None
    ) -> Iterator[tuple[float, Points | Diagonal | Device]]:
        if (turnout := self.graph.turnouts.get(leg.path)) is not None:
            ends = [
                end.position for end in self.graph.switch_points[leg.path] if not end.is_track_end
            ]
            if leg.start in ends:
                yield 0.0, Points(turnout, True)
            yield from ((0.0, device) for _, device in self.graph.devices_to_prove(leg))
            yield 0.0, Diagonal(turnout, to_feet(leg.length))
            if leg.end in ends:
                yield to_feet(leg.length), Points(turnout, True)
            return
        if step.use is not None:
            yield 0.0, Points(step.use.switch, False)
        for position, item in self.graph.apparatus_on(leg):
            feet = to_feet(abs(position - leg.start))
            if signal is not None and position == signal.position:
                continue  # it lies beyond the signal
            if isinstance(item, Diamond):
                if item.frogs == "movable":
                    yield feet, Points(item, (leg.path, position) != (item.track, item.position))
            elif item.kind == "derail" and item.direction in (None, leg.direction):
                yield feet, Points(item, True)
            elif item.is_proved:
                yield feet, item
