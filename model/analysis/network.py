"""The signals and joints that stand on the track graph."""

from bisect import bisect_left, bisect_right
from functools import cached_property

from model.analysis.results import RouteEnd
from model.analysis.valid_signals import valid_signals
from model.design import Design, Id, Signal, Track
from model.grouping import grouped
from model.track.graph import Piece, graph_of
from model.track.joins import end_position
from model.track.paths import Leg, Place, SwitchUse, place_of
from model.track.walks import Reached, explore, is_lined_by_hand
from model.units import Direction, Position


class Network:
    """The track graph with its valid signals and joints."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.graph = graph = graph_of(design)
        self.tracks, self.turnouts = graph.tracks, graph.turnouts
        self.switch_points = graph.switch_points
        self.signals, self.joints, left_out = valid_signals(design, graph.tracks)
        self.findings = [*graph.findings, *left_out]
        along = sorted(self.signals.values(), key=lambda s: s.position * s.direction.sign)
        self._facing = grouped(along, lambda signal: (signal.track, signal.direction))

    def signals_on(self, track: Id, direction: Direction) -> list[Signal]:
        """Return the signals of a track that face that way, in the order met."""
        return self._facing.get((track, direction), [])

    def signals_between(
        self, track: Id, direction: Direction, one: Position, other: Position
    ) -> list[Signal]:
        """Return the part of `signals_on` from one position to the other, both included."""
        signals, sign = self.signals_on(track, direction), direction.sign
        near, far = sorted((one * sign, other * sign))
        first = bisect_left(signals, near, key=lambda signal: signal.position * sign)
        last = bisect_right(signals, far, key=lambda signal: signal.position * sign)
        return signals[first:last]

    def signals_in(self, piece: Piece, leg: Leg, facing: Direction) -> list[Signal]:
        """Return the signals that face that way on this part of a piece, in the order of the leg.

        A signal at a point of switch belongs to one piece only.
        """
        found = self.signals_between(leg.path, facing, leg.start, leg.end)
        own = [
            signal
            for signal in found
            if signal.position not in (piece.start, piece.end)
            or self.graph.piece_at(piece.place(signal.position)) == piece
        ]
        return own if facing is leg.direction else own[::-1]

    def route_end(self, track: Track, direction: Direction) -> RouteEnd:
        """Return the bumper or the open end that a train running that way reaches."""
        position = end_position(track, direction)
        compass = self.design.line_at(position).compass(direction).capitalize()
        if self.graph.end_kind(track, direction) == "bumper":
            label = f"{compass} bumper {track.name}"
            return RouteEnd("bumper", track.id, label, track.id, position)
        return RouteEnd("open", track.id, f"{compass} end {track.name}", track.id, position)

    def ends_behind(self, signal: Signal) -> list[RouteEnd]:
        """Return the track ends from which a train reaches this signal without passing another."""
        ends = (step.leg for step in self.walks_to_ends(signal))
        return [self.route_end(self.tracks[leg.path], leg.direction) for leg in ends]

    def walks_to_ends(self, signal: Signal) -> list[Reached]:
        """Return the last step of each walk back from the signal to one of `ends_behind`."""
        return self.entrances.get(signal.id, [])

    @cached_property
    def entrances(self) -> dict[Id, list[Reached]]:
        """The result of `walks_to_ends` for each signal that is the first after a track end."""

        def met(step: Reached) -> list[Signal]:
            return self.signals_in(step.piece, step.leg, step.leg.direction)[:1]

        first = {
            signal.id: signal
            for track in self.tracks.values()
            for way in Direction
            if self.graph.end_kind(track, way) in ("open", "bumper")
            for start in [Place(track.id, end_position(track, way), way.opposite)]
            for step in explore(self.graph, start, None, lambda step, _: not met(step))
            for signal in met(step)
        }
        return {key: self._walk_to_ends(signal) for key, signal in first.items()}

    def _walk_to_ends(self, signal: Signal) -> list[Reached]:
        def is_clear(step: Reached) -> bool:
            behind = self.signals_in(step.piece, step.leg, step.leg.direction.opposite)
            return len(behind) == (step.before is None)  # the first piece has this signal itself

        def goes_on(step: Reached, use: SwitchUse | None) -> bool:
            return not is_lined_by_hand(use) and is_clear(step)

        return [
            step
            for step in explore(self.graph, place_of(signal).opposite, None, goes_on)
            if is_clear(step) and not self.graph.moves_from(step.piece)
        ]

    def order_along(self, signal_id: Id) -> tuple[Position, bool, int]:
        """Return a key that sorts the signals of one line and direction as a train meets them."""
        signal = self.signals[signal_id]
        # Where tracks abut, two signals can share a position.
        track_goes_on = signal.position != end_position(self.tracks[signal.track], signal.direction)
        return signal.position * signal.direction.sign, track_goes_on, self._rank[signal_id]

    @cached_property
    def _rank(self) -> dict[Id, int]:
        return {key: rank for rank, key in enumerate(self.signals)}
