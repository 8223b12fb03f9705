"""What a control-line diagram shows: one through track, and the lines of its signals.

Distances run from left to right along the track that is drawn.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from export.sheets.sheet_text import length_text, track_title
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Device, Diamond, Id, Signal, Track
from model.design.offsets import offset_at
from model.grouping import grouped
from model.headways.control_lines import (
    ControlBranch,
    circuit_spans,
    control_lines_of,
)
from model.headways.course import sections_of, signals_along
from model.standards.aspects import Aspect
from model.track.graph import TrackGraph
from model.track.joins import end_position
from model.track.paths import Leg, Path
from model.track.walks import approach_to, follow
from model.units import Direction, line_of, to_feet

_Turns = list[tuple[int, Id]]  # the turnouts that a path takes, each with the distance to it


class DrawnBranch(NamedTuple):
    """One branch of a control line as drawn. Its distances are from the signal."""

    parent: int  # the earlier branch that it forks from; its own index if it is the first
    fork: int
    leaves: int  # where it leaves the track that is drawn; its length if it never does
    length: int
    label: str


class ControlFigure(NamedTuple):
    """The control lines of one signal and aspect."""

    signal: Signal
    distance: int
    sign: int  # 1 if it runs to the right
    aspect: Aspect
    lines: tuple[ChartLine, ...]
    branches: tuple[DrawnBranch, ...]

    @property
    def far(self) -> int:
        """The distance along the strip at which its longest branch ends."""
        return self.distance + self.sign * max(branch.length for branch in self.branches)


class Landmark(NamedTuple):
    """A switch, diamond, device or link on the track that is drawn."""

    distance: int
    name: str
    stub: tuple[int, int] = (0, 0)  # a turnout's diagonal: to the right or left, and up or down
    item: Device | Diamond | None = None


@dataclass(frozen=True, slots=True)
class ControlStrip:
    """One through track, with its signals, circuits, landmarks and control lines."""

    title: str
    length: int
    signals: list[tuple[int, int, Signal]]  # distance and sign
    circuits: list[tuple[int, int, str]]  # unsignaled track has no name
    joints: list[int]
    landmarks: list[Landmark]
    figures: list[ControlFigure]  # from left to right


def control_strips(
    analysis: Analysis, is_wanted: Callable[[Signal], bool], most_branches: int
) -> Iterator[ControlStrip]:
    """Yield a strip for each run of tracks that join end to end, if it has a wanted signal."""
    graph = analysis.network.graph
    for legs in _through_tracks(graph):
        own = Path(legs)
        signals = [(at, sign, s) for at, sign, s in _signals(analysis, own) if is_wanted(s)]
        lines = {signal.id: control_lines_of(analysis, signal) for _, _, signal in signals}
        lengths = [b.length for found in lines.values() for each in found for b in each.branches]
        if not lengths:
            continue
        # The track is drawn on beyond its ends, as far as a control line can run.
        before = approach_to(graph, own.start, max(lengths))
        after = follow(graph, own.end, max(lengths))
        path = Path(tuple(leg for leg in (*before.legs, *legs, *after.legs) if leg.length))
        figures = []
        for at, sign, signal in signals:
            distance = at + before.length
            ahead = path if sign > 0 else path.opposite
            start = distance if sign > 0 else path.length - distance
            drawn = _turns(graph, Path(tuple(ahead.legs_between(start, path.length))))
            for alike in grouped(lines[signal.id][::-1], lambda each: each.aspect.name).values():
                branches = [branch for each in alike for branch in each.branches]
                branches.sort(key=lambda branch: [-at for at, _ in _turns(graph, branch.path)])
                chart_lines = tuple(line for each in alike for line in each.lines)
                for first in range(0, len(branches), most_branches):
                    part = _drawn_branches(analysis, branches[first : first + most_branches], drawn)
                    figures.append(
                        ControlFigure(signal, distance, sign, alike[0].aspect, chart_lines, part)
                    )
        yield ControlStrip(
            _title(analysis, legs),
            path.length,
            _signals(analysis, path),
            [
                (
                    near,
                    far,
                    circuit.short_name if analysis.circuits.is_track_circuited(circuit) else "",
                )
                for near, far, circuit in circuit_spans(analysis, path)
            ],
            sorted(analysis.circuits.joints_along(path)),
            [*dict.fromkeys(_landmarks(analysis, path))],
            figures,
        )


def _through_tracks(graph: TrackGraph) -> Iterator[tuple[Leg, ...]]:
    """Yield the legs of each chain of tracks that join end to end."""
    seen: set[Id] = set()

    def onward(track: Track, way: Direction) -> list[Leg]:
        legs = []
        while (place := graph.onward(track.id, way)) is not None and place.path not in seen:
            track, way = graph.tracks[place.path], place.direction
            seen.add(track.id)
            legs.append(Leg(track.id, place.position, end_position(track, way), way))
        return legs

    for track in sorted(graph.tracks.values(), key=lambda t: (line_of(t.start), t.offset_ft)):
        if track.id not in seen:
            seen.add(track.id)
            ahead, behind = (onward(track, way) for way in Direction)
            whole = Leg(track.id, track.start, track.end, Direction.INCREASING)
            yield (*(leg.opposite for leg in reversed(behind)), whole, *ahead)


def _title(analysis: Analysis, legs: Sequence[Leg]) -> str:
    """Return `MT1, EASTWARD TO THE RIGHT`, with each track and direction that the strip has."""
    design, tracks = analysis.design, analysis.network.tracks
    names = []
    for leg in legs:
        line = design.line_at(leg.start)
        names.append(
            f"{line.name} {track_title(tracks[leg.path])}, {line.compass(leg.direction)}ward"
        )
    return f"{' / '.join(name.strip() for name in dict.fromkeys(names))} to the right".upper()


def _signals(analysis: Analysis, path: Path) -> list[tuple[int, int, Signal]]:
    found = (
        (distance, sign, signal)
        for sign in (1, -1)
        for distance, signal in signals_along(analysis.network, path, backward=sign < 0)
    )
    return sorted(found, key=lambda each: each[:2])


def _landmarks(analysis: Analysis, path: Path) -> Iterator[Landmark]:
    design, graph = analysis.design, analysis.network.graph
    for distance, leg in path.measured():
        for point in graph.points_on.get(leg.path, ()):
            if leg.covers(point.position) and not point.is_track_end:
                near_ft = offset_at(design, graph.tracks[leg.path], point.position)
                far_ft = offset_at(design, graph.tracks[point.far_track], point.far_position)
                sign = leg.direction.sign
                stub = point.leaving.sign * sign, (1 if far_ft < near_ft else -1) * sign
                at = distance + abs(point.position - leg.start)
                yield Landmark(at, f"SW {point.turnout.name}", stub)
        for position, item in graph.apparatus_on(leg):
            if isinstance(item, Diamond) or item.is_proved or item.kind == "derail":
                yield Landmark(distance + abs(position - leg.start), item.name, item=item)
    for section in sections_of(path)[1:]:
        yield Landmark(section.distance, "LINK")


def _turns(graph: TrackGraph, path: Path) -> _Turns:
    """Return the turnouts that a path takes reversed, each with the distance to it."""
    return [(distance, leg.path) for distance, leg in path.measured() if leg.path in graph.turnouts]


def _shared_length(one: _Turns, other: _Turns, length: int) -> int:
    """Return how far two paths from one signal keep together, up to `length`."""
    pairs = zip_longest(one, other, fillvalue=(length, ""))
    return min([length, *(min(a[0], b[0]) for a, b in pairs if a != b)])


def _drawn_branches(
    analysis: Analysis, branches: Sequence[ControlBranch], drawn: _Turns
) -> tuple[DrawnBranch, ...]:
    """Return how branches are drawn: where each forks from another, and leaves the track."""
    turns = [_turns(analysis.network.graph, branch.path) for branch in branches]
    found: list[DrawnBranch] = []
    for own, branch in zip(turns, branches, strict=True):
        shared = [
            _shared_length(own, other, min(branch.length, earlier.length))
            for other, earlier in zip(turns, found, strict=False)
        ]
        fork, leaves = max(shared, default=0), _shared_length(own, drawn, branch.length)
        label = length_text(to_feet(branch.length)) + "+" * branch.runs_off
        if leaves < branch.length:
            label += f" VIA {branch.switches_text} TO {branch.end_label(analysis.design)}"
        found.append(
            DrawnBranch(shared.index(fork) if shared else 0, fork, leaves, branch.length, label)
        )
    return tuple(found)
