"""Track circuits: the rail between insulated joints.

Signals imply joints. So do a crossover, the far end of a hand turnout, and the place
where signaled track runs on as unsignaled.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

import networkx as nx

from model.analysis.network import Network
from model.analysis.results import TrackCircuit
from model.design import ControlPoint, Id, Signal, Turnout
from model.design.offsets import centerline
from model.track.fouling import fouling_ft
from model.track.joins import end_position
from model.track.paths import Leg, Path, Place, SwitchPoint
from model.units import Direction, Position, line_of

_UP = Direction.INCREASING
_TO_SPARE_FT = 0.1


class Circuits:
    """A design's insulated joints, and the track circuits between them."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._fixed: dict[Id, list[Position]] = {}

    def __iter__(self) -> Iterator[TrackCircuit]:
        return iter(self._circuits)

    def at(
        self, path: Id, position: Position, direction: Direction = Direction.INCREASING
    ) -> TrackCircuit:
        """Return the circuit at a position. On a joint, it is the one that the train enters."""
        return self._by_section[self._section(path, position, direction)]

    def along(self, legs: Iterable[Leg]) -> list[TrackCircuit]:
        """Return the circuits that a train runs through on these legs, in order."""
        found: dict[TrackCircuit, None] = {}
        for leg in legs:
            low, high = leg.span
            edges = self._edges[leg.path]
            inside = edges[max(bisect_right(edges, low) - 1, 0) : bisect_left(edges, high) + 1]
            sections = (
                [Leg(leg.path, *pair, _UP) for pair in pairwise(inside)] if low < high else []
            )
            for section in sections if leg.start < leg.end else reversed(sections):
                found[self._by_section[section]] = None
        return list(found)

    def is_track_circuited(self, circuit: TrackCircuit) -> bool:
        """Whether the rail between joints is a real circuit: signaled, or in an interlocking."""
        network = self._network
        tracks = (network.tracks.get(leg.path) for leg in circuit.legs)
        return (
            any(track is not None and track.is_signaled for track in tracks)
            or circuit.control_point is not None
            or any(network.turnouts[key].operation == "power" for key in circuit.turnouts)
        )

    @cached_property
    def joints(self) -> dict[Id, set[Position]]:
        """Every joint, given or implied, by track or turnout."""
        return {path: set(self.joints_between(path, *ends)) for path, ends in self._ends.items()}

    @cached_property
    def _ends(self) -> dict[Id, list[Position]]:
        network = self._network
        ends = {track.id: [track.start, track.end] for track in network.tracks.values()}
        return ends | {
            k: sorted((t.from_position, t.to_position)) for k, t in network.turnouts.items()
        }

    def joints_between(self, path: Id, low: Position, high: Position) -> list[Position]:
        """Return the joints of a track or turnout from `low` to `high` inclusive, ascending."""
        network = self._network
        if path not in self._fixed:
            self._fixed[path] = sorted(self._fixed_joints(path))
        fixed = self._fixed[path]
        joints = set(fixed[bisect_left(fixed, low) : bisect_right(fixed, high)])
        for way in Direction if path in network.tracks else ():
            joints.update(s.position for s in network.signals_between(path, way, low, high))
        return sorted(joints)

    def joints_along(self, path: Path) -> dict[int, Place]:
        """Return the joints of a path by their distance along it, with any at its two ends."""
        return {
            begins + abs(at - leg.start): leg.place(at)
            for begins, leg in path.measured()
            for at in self.joints_between(leg.path, *leg.span)[:: leg.direction.sign]
        }

    def _in_crossover(self, turnout: Turnout) -> set[Position]:
        """Return its middle, or for a hand crossover the ends of the part that fouls both tracks.

        A car can be left there with the switches normal, so it is a circuit of its own.
        """
        design = self._network.design
        (low, low_ft), (high, high_ft) = centerline(design, turnout)
        clear_ft = fouling_ft(design.standard_at(low)) + _TO_SPARE_FT
        share = 1 - clear_ft / max(abs(high_ft - low_ft), clear_ft)
        if turnout.operation == "power" or share >= 0.5:
            return {(low + high) // 2}
        inset = max(round((high - low) * share), 1)
        return {low + inset, high - inset}

    def _fixed_joints(self, path: Id) -> set[Position]:
        """Return the joints of a track or turnout, except those that signals imply."""
        network = self._network
        if (turnout := network.turnouts.get(path)) is not None:
            return self._in_crossover(turnout) if network.graph.is_crossover(turnout) else set()
        ends = (point for point in network.graph.points_on[path] if point.is_track_end)
        joints = {point.position for point in ends if point.turnout.operation != "power"}
        track = network.tracks[path]
        for way in Direction:
            onward = network.graph.onward(path, way)
            if onward and network.tracks[onward.path].is_signaled != track.is_signaled:
                joints.add(end_position(track, way))
        return joints.union(self._drawn_joints.get(path, ()))

    @cached_property
    def _drawn_joints(self) -> dict[Id, list[Position]]:
        given: dict[Id, list[Position]] = {}
        for joint in self._network.joints:
            given.setdefault(joint.track, []).append(joint.position)
        return given

    @cached_property
    def _edges(self) -> dict[Id, list[Position]]:
        """The ends and joints of each track and diagonal, ascending."""
        return {
            path: sorted(joints.union(self._ends[path])) for path, joints in self.joints.items()
        }

    def _section(self, path: Id, position: Position, direction: Direction) -> Leg:
        """Return the stretch of one track or diagonal between the joints around a position."""
        edges = self._edges[path]
        find = bisect_right if direction is Direction.INCREASING else bisect_left
        index = min(max(find(edges, position), 1), len(edges) - 1)
        return Leg(path, edges[index - 1], edges[index], _UP)

    @cached_property
    def _by_section(self) -> dict[Leg, TrackCircuit]:
        return {leg: circuit for circuit in self._circuits for leg in circuit.legs}

    @cached_property
    def _circuits(self) -> list[TrackCircuit]:
        """Every circuit, made by joining the sections that no joint separates."""
        sections = [
            Leg(path, *pair, _UP) for path, edges in self._edges.items() for pair in pairwise(edges)
        ]
        joined = nx.utils.UnionFind(sections)
        switches: dict[Leg, list[SwitchPoint]] = {}
        for points in self._network.switch_points.values():
            for point in points:
                on_track = self._section(point.track, point.position, point.leaving)
                if not point.is_track_end:
                    switches.setdefault(on_track, []).append(point)
                elif point.position in self.joints[point.track]:
                    continue
                joined.union(
                    on_track, self._section(point.turnout.id, point.position, point.leaving)
                )
        for pair in self._abutting_sections():
            joined.union(*pair)
        groups: dict[Leg, list[Leg]] = {}
        for section in sections:
            groups.setdefault(joined[section], []).append(section)
        names = _CircuitNamer(self._network)
        return [
            names.circuit(legs, [point for leg in legs for point in switches.get(leg, [])])
            for legs in sorted(groups.values(), key=lambda legs: min(leg.start for leg in legs))
        ]

    def _abutting_sections(self) -> Iterator[tuple[Leg, Leg]]:
        """Yield the two sections at each place where tracks meet with no joint."""
        for track in self._network.tracks.values():
            for way in Direction:
                onward, at = self._network.graph.onward(track.id, way), end_position(track, way)
                if onward is None or at in self.joints[track.id]:
                    continue
                if onward.position not in self.joints[onward.path]:
                    beyond = self._section(onward.path, onward.position, onward.direction)
                    yield self._section(track.id, at, way), beyond


class _CircuitNamer:
    """Names each circuit for its first power switch, or for what stands at its lower end."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._design = network.design
        self._taken: set[str] = set()
        self._named_joints = {
            place: joint.name
            for joint in network.joints
            if joint.name
            for place in self._both_sides(joint.track, joint.position)
        }
        self._signals: dict[tuple[Id, Position], Signal] = {}
        for signal in network.signals.values():
            for place in self._both_sides(signal.track, signal.position):
                if signal.direction is _UP or place not in self._signals:
                    self._signals[place] = signal

    def _both_sides(self, track: Id, position: Position) -> Iterator[tuple[Id, Position]]:
        """Yield a place, and the same place on the next track if two meet there."""
        yield track, position
        for way in Direction:
            onward = self._network.graph.onward(track, way)
            if onward and position == end_position(self._network.tracks[track], way):
                yield onward.path, onward.position

    def circuit(self, legs: list[Leg], switches: list[SwitchPoint]) -> TrackCircuit:
        """Return the circuit made of these legs, with a name that no other has."""
        powered = [point for point in switches if point.turnout.operation == "power"]
        if powered:
            first = min(powered, key=lambda point: (len(point.turnout.name), point.turnout.name))
            stem = first.turnout.name + ("" if first.track == first.turnout.from_track else "A")
            owner = inside = first.turnout.control_point
        else:
            stem, owner, inside = self._by_its_end(min(legs, key=self._lowest_track))
        control_point = self._design.find(ControlPoint, owner)
        suffix = f" {control_point.name}" if control_point else ""
        short_name, number = f"{stem}T", 1
        while short_name + suffix in self._taken:
            number += 1
            short_name = f"{stem}T{number}"
        self._taken.add(short_name + suffix)
        turnouts = tuple(dict.fromkeys(point.turnout.id for point in switches))
        return TrackCircuit(short_name + suffix, short_name, tuple(legs), turnouts, inside)

    def _lowest_track(self, leg: Leg) -> tuple[bool, Position]:
        return leg.path not in self._network.tracks, leg.start

    def _by_its_end(self, leg: Leg) -> tuple[str, Id | None, Id | None]:
        """Return the name's stem, the control point it is named for, and the one it lies in."""
        low, high = (self._signals.get((leg.path, edge)) for edge in (leg.start, leg.end))
        inside = None
        for control_point in {signal.control_point for signal in (low, high) if signal}:
            found = self._design.find(ControlPoint, control_point)
            limits = self._design.limits_by_line(found).get(line_of(leg.start)) if found else None
            if limits and limits[0] <= leg.start and leg.end <= limits[1]:
                inside = control_point
        if name := self._named_joints.get((leg.path, leg.start)):
            return name, inside, inside
        if low is not None:
            behind = "" if low.direction is Direction.INCREASING else "A"
            return low.name + behind, low.control_point, inside
        path = self._network.tracks.get(leg.path) or self._design.get(Turnout, leg.path)
        return f"{path.name}-{self._design.stationing.mp_at(leg.start):.2f}", inside, inside
