"""The track graph: directed pieces of rail, and the moves that a train can make between them.

A piece runs from one point of switch or track end to the next, and exists once for each direction.
The graph may have cycles. Signals are no part of it.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

from model.design import Design, Device, Diamond, Id, Switch, Track, Turnout
from model.design.kinds import track_attachments
from model.design.offsets import centerline, offset_at
from model.findings import Finding, Severity
from model.grouping import grouped
from model.track.joins import TrackEnd, end_position, join_ends, near_misses
from model.track.paths import Leg, Place, SwitchPoint, SwitchUse
from model.track.validity import valid_track
from model.units import Direction, Position, from_feet, line_of, to_feet

if TYPE_CHECKING:
    import networkx as nx

# A track that runs this little past a turnout was most likely meant to end at it.
_NEAR_MISS = from_feet(30)
# Rails this near each other share a bridge, a hillside and a crossing railroad.
BESIDE_FT = 30
# The fields of a design that the graph is made from. Its messages use the last three.
_SOURCES = (
    *("tracks", "shifts", "links", "turnouts", "diamonds", "devices"),
    *("control_points", "lines", "mileposts"),
)


class Piece(Leg, frozen=True, cache_hash=True):
    """A node of the graph. Switches at one place have pieces of no length between them."""

    index: int  # along its track, toward increasing positions


def graph_of(design: Design) -> "TrackGraph":
    """Return the design's track graph. Designs with the same track work share one."""
    return _graph_from(*(getattr(design, field) for field in _SOURCES))


@lru_cache(maxsize=8)
def _graph_from(*sources: Any) -> "TrackGraph":
    return TrackGraph(Design(standards=(), **dict(zip(_SOURCES, sources, strict=True))))


def lever_of(switch: Switch) -> tuple[Id | None, str]:
    """Return a key that switches share if they move together."""
    return (switch.control_point, switch.lever) if switch.lever else ("", switch.id)


class TrackGraph:
    """How a design's tracks join.

    `tracks`, `turnouts`, `links`, `diamonds` and `devices` hold only the valid objects, by id.
    """

    def __init__(self, design: Design) -> None:
        self.design = design  # with only the track work in it
        valid = valid_track(design)
        self.tracks, self.turnouts = valid.tracks, valid.turnouts
        self.diamonds, self.devices = valid.diamonds, valid.devices
        self._onward, self.links, link_findings = join_ends(design, self.tracks)
        self.findings = [*valid.findings, *link_findings]
        self.switch_points = {t.id: self._ends_of(t) for t in self.turnouts.values()}
        self.points_on: dict[Id, list[SwitchPoint]] = {track: [] for track in self.tracks}
        self._fed_ends: set[TrackEnd] = set()
        self._dead_ends: set[TrackEnd] = set()
        for points in self.switch_points.values():
            for point in points:
                self.points_on[point.track].append(point)
                if point.is_track_end:
                    self._fed_ends.add((point.track, point.leaving))
        self._check_ends()

    def onward(self, track: Id, direction: Direction) -> Place | None:
        """Return where a train goes on from that end of the track, by a link or straight on."""
        return self._onward.get((track, direction))

    def end_kind(
        self, track: Track, direction: Direction
    ) -> Literal["bumper", "open", "turnout", "track"]:
        """Return what a train that runs that way finds at the end of the track."""
        if (track.id, direction) in self._fed_ends:
            return "turnout"
        if (track.id, direction) in self._onward:
            return "track"
        if (track.id, direction) in self._dead_ends:
            return "bumper"
        return track.end_kind if direction is Direction.INCREASING else track.start_kind

    def is_crossover(self, turnout: Turnout) -> bool:
        """Whether the turnout has a switch at both ends."""
        return not any(point.is_track_end for point in self.switch_points[turnout.id])

    def switches_along(self, track: Id) -> list[SwitchPoint]:
        """Return a track's points of switch toward increasing positions.

        At one place a train meets those that it trails through, a signal, then those that it faces.
        """
        return self._switches_along[track]

    def piece_at(self, place: Place) -> Piece:
        """Return the piece that a train at that place is on."""
        points = self._switches_along.get(place.path, ())
        index = bisect_left(points, (place.position, 0), key=_order_along)
        return self._pieces[place.path, place.direction][index]

    def pieces_of(self, path: Id, direction: Direction) -> list[Piece]:
        """Return the pieces of a track or a diagonal, toward increasing positions."""
        return self._pieces[path, direction]

    def moves_from(self, piece: Piece) -> list[tuple[Piece, SwitchUse | None]]:
        """Return each next piece, straight on first, with the turnout that leads to it if any."""
        return [(ahead, edge["use"]) for ahead, edge in self.moves.succ[piece].items()]

    @cached_property
    def moves(self) -> "nx.DiGraph[Piece]":
        """The networkx graph of pieces. Each edge's `use` is the SwitchUse it needs, or None."""
        import networkx as nx  # late, so that the plan can be drawn without waiting for it

        graph: nx.DiGraph[Piece] = nx.DiGraph()
        graph.add_nodes_from(piece for pieces in self._pieces.values() for piece in pieces)
        graph.add_edges_from((one, other, {"use": use}) for one, other, use in self._edges())
        return graph

    def prepare(self) -> None:
        """Compute the cached properties now, so that a copy of this object shares them."""
        _ = self.moves, self.levers, self._apparatus, self._devices_beside

    def apparatus_on(self, leg: Leg) -> list[tuple[Position, Device | Diamond]]:
        """Return the devices and diamonds that a leg touches, each where it is met, in order."""
        if leg.path not in self._apparatus:
            return []
        (low, high), sign = leg.span, leg.direction.sign
        found = [
            (max(start, low) if sign > 0 else min(end, high), item)
            for start, end, item in self._apparatus[leg.path]
            if (start < high and low < end) or (start == end and low <= start <= high)
        ]
        return sorted(found, key=lambda pair: pair[0] * sign)

    def devices_to_prove(self, leg: Leg) -> list[tuple[Position, Device]]:
        """Return the bridges and detectors that a train on a leg depends on, each where it is met.

        They are entered on tracks, so a diagonal takes those of the tracks beside it.
        """
        if leg.path in self._devices_beside:
            return [(leg.start, device) for device in self._devices_beside[leg.path]]
        met = self.apparatus_on(leg)
        return [(at, item) for at, item in met if isinstance(item, Device) and item.is_proved]

    def diagonals_beside(
        self, track: Id, low: Position, high: Position
    ) -> dict[Id, tuple[Position, float]]:
        """Return each turnout whose diagonal is beside that part of a track: where, and the gap.

        The straight leg of a turnout is beside it even where a link takes it to another line.
        """
        found = {}
        for key, points in self.switch_points.items():
            (start, start_ft), (end, end_ft) = centerline(self.design, points[0].turnout)
            slope = (end_ft - start_ft) / (end - start)
            if start < high and low < end:
                at = (max(start, low) + min(end, high)) // 2
                track_ft = offset_at(self.design, self.tracks[track], at)
                if (gap_ft := abs(start_ft + slope * (at - start) - track_ft)) <= BESIDE_FT:
                    found[key] = at, gap_ft
            for point in points:
                for distance, leg in self._straight_leg(point):
                    near, far = max(low, leg.span[0]), min(high, leg.span[1])
                    if leg.path == track and (near < far or low == high == near == far):
                        along = distance + abs((near + far) // 2 - leg.start)
                        at = point.position + along * point.leaving.sign
                        found.setdefault(key, (at, abs(slope) * along))
        return found

    def _straight_leg(self, point: SwitchPoint) -> Iterator[tuple[int, Leg]]:
        """Yield the track beyond a point of switch, as far as its diagonal runs, with distances."""
        place: Place | None = Place(point.track, point.position, point.leaving)
        distance, length = 0, abs(point.far_position - point.position)
        while place is not None and distance < length:
            room = abs(end_position(self.tracks[place.path], place.direction) - place.position)
            end = place.position + min(room, length - distance) * place.direction.sign
            yield distance, Leg(place.path, place.position, end, place.direction)
            place, distance = self.onward(place.path, place.direction), distance + room

    def crossed_diagonals(
        self, diamond: Diamond
    ) -> Iterator[tuple[Id, Position, Id, Position, float]]:
        """Yield each diagonal that another line crosses beside a diamond.

        With it come the place on it, the crossing track, the place on that, and the gap in feet.
        """
        arms = track_attachments(diamond)
        if line_of(diamond.position) != line_of(diamond.other_position):
            for (track, at), (other, other_at) in (arms, arms[::-1]):
                for key, (beside, gap_ft) in self.diagonals_beside(track, at, at).items():
                    yield key, beside, other, other_at, gap_ft

    @cached_property
    def _devices_beside(self) -> dict[Id, list[Device]]:
        found: dict[Id, list[Device]] = {}
        for device in self.devices.values():
            places = [position for _, position in track_attachments(device)]
            if device.is_proved:
                for key in self.diagonals_beside(device.track, min(places), max(places)):
                    found.setdefault(key, []).append(device)
        return found

    @cached_property
    def switches(self) -> dict[Id, Switch]:
        """Every turnout, derail and pair of movable frogs."""
        derails = {key: device for key, device in self.devices.items() if device.kind == "derail"}
        frogs = {key: each for key, each in self.diamonds.items() if each.frogs == "movable"}
        return {**self.turnouts, **derails, **frogs}

    @cached_property
    def levers(self) -> dict[tuple[Id | None, str], list[Switch]]:
        """The switches that move together, by `lever_of`."""
        return grouped(self.switches.values(), lever_of)

    @cached_property
    def _apparatus(self) -> dict[Id, list[tuple[Position, Position, Device | Diamond]]]:
        found: dict[Id, list[tuple[Position, Position, Device | Diamond]]] = {}
        for device in self.devices.values():
            places = [position for _, position in track_attachments(device)]
            found.setdefault(device.track, []).append((min(places), max(places), device))
        for diamond in self.diamonds.values():
            for track, position in track_attachments(diamond):
                found.setdefault(track, []).append((position, position, diamond))
        return found

    @cached_property
    def _switches_along(self) -> dict[Id, list[SwitchPoint]]:
        return {
            track: sorted((point for point in points if not point.is_track_end), key=_order_along)
            for track, points in self.points_on.items()
        }

    @cached_property
    def _pieces(self) -> dict[tuple[Id, Direction], list[Piece]]:
        cuts = {
            key: [track.start, *(point.position for point in self._switches_along[key]), track.end]
            for key, track in self.tracks.items()
        }
        cuts |= {key: sorted((t.from_position, t.to_position)) for key, t in self.turnouts.items()}
        return {
            (path, way): [
                Piece(path, low, high, way, n) if way.sign > 0 else Piece(path, high, low, way, n)
                for n, (low, high) in enumerate(pairwise(places))
            ]
            for path, places in cuts.items()
            for way in Direction
        }

    def _edges(self) -> Iterator[tuple[Piece, Piece, SwitchUse | None]]:
        """Yield each move from one piece to the next, with the turnout that it uses, if any."""
        before: dict[tuple[SwitchPoint, Direction], Piece] = {}
        after: dict[tuple[SwitchPoint, Direction], Piece] = {}
        for (track, way), pieces in self._pieces.items():
            if track not in self.tracks:
                continue
            pieces, points = pieces[:: way.sign], self._switches_along[track][:: way.sign]
            for point, (one, other) in zip(points, pairwise(pieces), strict=True):
                before[point, way], after[point, way] = one, other
                yield one, other, SwitchUse(point.turnout, False, one.end, point.leaving is way)
            for point in self.points_on[track]:
                if point.is_track_end:
                    before[point, way], after[point, way] = pieces[-1], pieces[0]
            if (onward := self.onward(track, way)) is not None:
                beyond = self._pieces[onward.path, onward.direction][:: onward.direction.sign]
                yield pieces[-1], beyond[0], None
        for key, points_of_turnout in self.switch_points.items():
            for near, far in (points_of_turnout, points_of_turnout[::-1]):
                (diagonal,) = self._pieces[key, near.leaving]
                use = SwitchUse(near.turnout, True, near.position, not near.is_track_end)
                yield before[near, near.leaving], diagonal, use
                yield diagonal, after[far, near.leaving], None

    def _ends_of(self, turnout: Turnout) -> tuple[SwitchPoint, SwitchPoint]:
        """Return a turnout's two ends, its point of switch first."""

        def end(track: Id, position: Position, far_track: Id, far: Position) -> SwitchPoint:
            leaving = Direction.of_travel(position, far)
            is_track_end = (
                position == end_position(self.tracks[track], leaving)
                and (track, leaving) not in self._onward
            )
            return SwitchPoint(turnout, track, position, leaving, far_track, far, is_track_end)

        near = (turnout.from_track, turnout.from_position)
        far = (turnout.to_track, turnout.to_position)
        return end(*near, *far), end(*far, *near)

    def _check_ends(self) -> None:
        """Report turnouts that lead nowhere, and track ends that nearly meet something."""
        for turnout in self.turnouts.values():
            point = self.switch_points[turnout.id][1]
            track = self.tracks[point.track]
            onward = point.leaving.opposite
            overrun = abs(end_position(track, point.leaving) - point.position)
            if point.position == end_position(track, onward) and self._is_open(track, onward):
                self._dead_ends.add((track.id, onward))
                message = (
                    f"leads to the very end of track {track.name}, so a train has nowhere to go. "
                    "It is charted as a bumper. Extend the track, or turn the turnout around."
                )
                self._report(turnout, "error", message)
            elif 0 < overrun <= _NEAR_MISS and self._is_open(track, point.leaving):
                message = (
                    f"is {to_feet(overrun):.1f} ft short of the end of track {track.name}, so it "
                    "is charted as a crossover beside an open end. End the track at the turnout."
                )
                self._report(turnout, "warning", message)
        ends = ((track, way) for track in self.tracks.values() for way in Direction)
        open_ends = [(track.id, way) for track, way in ends if self._is_open(track, way)]
        self.findings += near_misses(self.design, self.tracks, open_ends)

    def _is_open(self, track: Track, direction: Direction) -> bool:
        return self.end_kind(track, direction) == "open"

    def _report(self, turnout: Turnout, severity: Severity, text: str) -> None:
        label = self.design.label(turnout)
        self.findings.append(
            Finding(
                rule="turnout-connection",
                severity=severity,
                subject=label,
                position=turnout.to_position,
                objects=(turnout.id,),
                message=f"Turnout {label} {text}",
            )
        )


def _order_along(point: SwitchPoint) -> tuple[Position, int]:
    return point.position, point.leaving.sign
