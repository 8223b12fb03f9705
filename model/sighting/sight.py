"""What the crew of an approaching train can see of a signal."""

import math
from dataclasses import dataclass

from model.analysis.analysis import Analysis
from model.design import Curve, Design, Id, Signal, Track
from model.ground.ground import SAME_PATH_FT, Ground
from model.ground.site import OVERHEAD, Placement, Site
from model.sighting.stopping import is_met_by_sight, stop_on_sight
from model.sighting.view import Bend, Blocker, Point, Scene, sight_offsets, view_of
from model.standards.limits import Limits
from model.units import Direction, Position, from_feet, to_feet

LONGEST_VIEW_FT = 30_000
_USUAL_OVERHEAD_FT = 23
_DWARF_HEAD_FT = 2
_HALF_HEAD_FT = 2  # from the top of a mast to the middle of its top head
_USUAL_VIEW_FT = 2000  # the length of a line drawn under a standard that asks for no view


@dataclass(frozen=True, slots=True)
class SightLine:
    """`wanted_ft` is less than was asked for where the track itself is shorter."""

    signal: Signal
    view_ft: float
    wanted_ft: float
    blocked_by: str
    scene: Scene

    @property
    def points(self) -> tuple[tuple[Position, float], ...]:
        """Positions and offsets from the signal to the eye: on a straight-line plan it bows."""
        sign = self.signal.direction.sign
        return tuple(
            (self.signal.position - sign * from_feet(back), sign * offset)
            for back, offset in sight_offsets(self.scene, self.view_ft)
        )


class Sights:
    """Trains are taken to approach with every switch normal, unless their track begins at one."""

    def __init__(self, design: Design, ground: Ground | None = None) -> None:
        self._design = design
        self._ground = ground or Ground(design)

    def can_be_seen(self, track: Track | Id, position: Position, direction: Direction) -> bool:
        """Whether a new signal there would have the view that the standard asks for."""
        found = track if isinstance(track, Track) else self._design.get(Track, track)
        standard = self._design.standard_at(position)
        wanted_ft = standard.limits.sighting.view_ft
        if wanted_ft is None:
            return True
        signal = Signal(id="", name="", track=found.id, position=position, direction=direction)
        placement = Site(self._ground, signal, found).placement()
        heads = standard.signaling.approach_heads
        return not self.line(signal, placement, heads, wanted_ft).blocked_by

    def line(
        self, signal: Signal, placement: Placement, heads: int, wanted_ft: float, cars: bool = True
    ) -> SightLine:
        """To the lowest head. A curve whose hand is not given counts the worse way."""
        limits = self._design.standard_at(signal.position).limits
        sign = signal.direction.sign
        path = self._path(signal, min(wanted_ft, LONGEST_VIEW_FT))
        reach_ft = path[-1][0]
        far = signal.position - sign * from_feet(reach_ft)
        curves = self._ground.curves.between(signal.position, far)
        head_ft = path[0][1] if placement.mount in OVERHEAD else placement.across_ft * sign
        low_part = _low_part(limits, _head_height_ft(limits, signal, placement, heads))
        blockers = self._blockers(signal, far, path, limits.sighting.car_width_ft)
        if not cars:
            blockers = [blocker for blocker in blockers if not blocker.cars]
        if not curves:
            offsets = [head_ft, *(offset for _, offset in path)]
            left, right = min(offsets), max(offsets)
            blockers = [b for b in blockers if b.left_ft <= right and b.right_ft >= left]
        lines = []
        for guess in (1, -1) if any(curve.hand is None for curve in curves) else (1,):
            bends = _bends(signal, curves, guess)
            spread = limits.sighting.spread_deg
            scene = Scene(reach_ft, head_ft, path, bends, tuple(blockers), low_part, spread)
            view = view_of(scene)
            lines.append(SightLine(signal, view.clear_ft, reach_ft, view.blocked_by, scene))
        return min(lines, key=lambda line: line.view_ft)

    def _path(self, signal: Signal, wanted_ft: float) -> tuple[Point, ...]:
        sign = signal.direction.sign
        track = self._design.get(Track, signal.track)
        path = [(0.0, track.offset_ft * sign)]
        rear = track.start if sign > 0 else track.end
        while (back_ft := to_feet((signal.position - rear) * sign)) < wanted_ft:
            offset_ft = path[-1][1]
            path.append((back_ft, offset_ft))
            onward = [
                lane
                for lane in self._ground.lanes.at(rear)
                if (lane.start < rear if sign > 0 else lane.end > rear)
                and abs(lane.offset_at(rear) * sign - offset_ft) <= SAME_PATH_FT
            ]
            if not onward:
                return tuple(path)
            lane = min(onward, key=lambda lane: lane.track is None)
            rear = lane.start if sign > 0 else lane.end
            if lane.track is None:
                back_ft = to_feet((signal.position - rear) * sign)
                if back_ft >= wanted_ft:
                    eye = signal.position - sign * from_feet(wanted_ft)
                    return (*path, (wanted_ft, lane.offset_at(eye) * sign))
                path.append((back_ft, lane.offset_at(rear) * sign))
        return (*path, (wanted_ft, path[-1][1]))

    def _blockers(
        self, signal: Signal, far: Position, path: tuple[Point, ...], car_width_ft: float
    ) -> list[Blocker]:
        sign, reach_ft = signal.direction.sign, path[-1][0]
        found = []
        for start, end, offset_ft, width_ft, name in self._ground.solids.between(
            signal.position, far
        ):
            near_ft, far_ft = _backs(signal, start, end)
            middle, half = offset_ft * sign, abs(width_ft) / 2
            found.append(
                Blocker(near_ft, min(far_ft, reach_ft), middle - half, middle + half, name)
            )
        for lane in self._ground.lanes.between(signal.position, far):
            if lane.track is None or lane.id == signal.track:
                continue
            near_ft, far_ft = _backs(signal, lane.start, lane.end)
            middle, half = lane.track.offset_ft * sign, car_width_ft / 2
            # No car stands where the train itself runs, or fouls its way there.
            for index, (_, offset_ft) in enumerate(path):
                if abs(offset_ft - middle) < car_width_ft:
                    far_ft = min(far_ft, path[max(0, index - 1)][0])
                    break
            far_ft = min(far_ft, reach_ft)
            if far_ft > near_ft:
                name = f"cars standing on {lane.label}"
                found.append(Blocker(near_ft, far_ft, middle - half, middle + half, name, True))
        return found


def _backs(signal: Signal, start: Position, end: Position) -> tuple[float, float]:
    near, far = (end, start) if signal.direction.sign > 0 else (start, end)
    sign = signal.direction.sign
    near_ft = max(0.0, to_feet((signal.position - near) * sign))
    return near_ft, to_feet((signal.position - far) * sign)


def _bends(signal: Signal, curves: list[Curve], guess: int) -> tuple[Bend, ...]:
    bends = []
    done_ft = 0.0
    for curve in sorted(curves, key=lambda curve: _backs(signal, curve.start, curve.end)):
        near_ft, far_ft = _backs(signal, curve.start, curve.end)
        near_ft = max(near_ft, done_ft)
        if far_ft > near_ft:
            hand = {"right": 1, "left": -1, None: guess}[curve.hand] * signal.direction.sign
            # A railroad's degree of curve is the angle over a chord of 100 ft.
            curvature = math.sin(math.radians(min(abs(curve.degree), 180)) / 2) / 50
            bends.append(Bend(near_ft, far_ft, hand * curvature))
            done_ft = far_ft
    return tuple(bends)


def _head_height_ft(limits: Limits, signal: Signal, placement: Placement, heads: int) -> float:
    if placement.mount == "dwarf":
        return _DWARF_HEAD_FT
    if placement.mount in OVERHEAD and signal.height_in is not None:
        return signal.height_in / 12
    if placement.mount != "mast" and signal.height_in is None:
        return limits.overhead.height_ft if limits.overhead else _USUAL_OVERHEAD_FT
    top_ft = limits.sighting.top_head_ft
    if signal.height_in is not None:
        top_ft = signal.height_in / 12 - _HALF_HEAD_FT
    return top_ft - limits.sighting.head_spacing_ft * max(0, heads - 1)


def _low_part(limits: Limits, head_ft: float) -> tuple[float, float] | None:
    eye_ft, car_ft = limits.sighting.eye_height_ft, limits.sighting.car_height_ft
    if min(head_ft, eye_ft) >= car_ft:
        return None
    if max(head_ft, eye_ft) <= car_ft:
        return 0.0, 1.0
    crossing = (head_ft - car_ft) / (head_ft - eye_ft)
    return (crossing, 1.0) if head_ft > car_ft else (0.0, crossing)


def sights_of(analysis: Analysis) -> Sights:
    return Sights(analysis.design, analysis.ground)


def wanted_view_ft(analysis: Analysis, signal: Signal) -> float | None:
    """What the standard asks for. Where trains run by sight, braking distance if that is more."""
    standard = analysis.design.standard_at(signal.position)
    wanted_ft = standard.limits.sighting.view_ft
    if is_met_by_sight(analysis, signal):
        return max(wanted_ft or 0, stop_on_sight(analysis, signal).feet)
    return wanted_ft


def sight_line(analysis: Analysis, signal_id: Id) -> SightLine | None:
    """None for a signal with no heads to see, or one that the analysis leaves out."""
    signal = analysis.network.signals.get(signal_id)
    if signal is None or signal.kind == "code-change":
        return None
    return sight_within(analysis, signal, wanted_view_ft(analysis, signal) or _USUAL_VIEW_FT)


def sight_within(
    analysis: Analysis, signal: Signal, wanted_ft: float, *, cars: bool = True
) -> SightLine:
    placement, heads = analysis.placements[signal.id], analysis.chart.columns[signal.id].heads
    return analysis.derived(sights_of).line(signal, placement, heads, wanted_ft, cars)
