"""What the crew of an approaching train can see of a signal."""

import math
from dataclasses import dataclass

from model.analysis.analysis import Analysis
from model.design import Curve, Design, Id, Signal, Track
from model.ground.ground import Ground
from model.ground.site import OVERHEAD, Placement, Site
from model.ground.unrolled import unrolled
from model.sighting.scenery import bends_of, cars_behind, curves_behind, roofs_behind, solids_behind
from model.sighting.stopping import is_met_by_sight, stop_on_sight
from model.sighting.visibility import Blocker, SightScene, clear_view, sight_offsets
from model.standards.limits import Limits
from model.track.paths import Path, place_of
from model.track.walks import follow
from model.units import UNITS_PER_FOOT, Direction, Position, from_feet, to_feet

LONGEST_VIEW_FT = 30_000
_USUAL_OVERHEAD_FT = 23
_DWARF_HEAD_FT = 2
_HALF_HEAD_FT = 2  # from the top of a mast to the middle of its top head
_USUAL_VIEW_FT = 2000  # the length of a line drawn under a standard that asks for no view


@dataclass(frozen=True, slots=True)
class SightLine:
    """How far back a signal can be seen, and what hides it beyond that.

    `wanted_ft` is less than was asked for where the track itself is shorter.
    """

    signal: Signal
    view_ft: float
    blocked_by: str
    wanted_ft: float
    scene: SightScene
    behind: Path  # from the signal back to `wanted_ft`
    curve: Curve | None  # the nearest on it

    @property
    def points(self) -> tuple[tuple[Position, float], ...]:
        """The positions and offsets from the signal to the eye, which bow on a straight plan.

        They are all on the signal's own line, which is extended beyond any link.
        """
        sign = self.signal.direction.sign
        return tuple(
            (self.signal.position - sign * from_feet(back), sign * offset)
            for back, offset in sight_offsets(self.scene, self.view_ft)
        )


class Sights:
    """Works out sight lines.

    Trains are taken to approach with every switch normal, unless their track begins at one.
    """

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
        """Return the sight line to all of a signal's heads.

        A curve with no hand counts the worse.
        """
        ground, limits = self._ground, self._design.standard_at(signal.position).limits
        length = math.ceil(round(min(wanted_ft, LONGEST_VIEW_FT) * UNITS_PER_FOOT, 6))
        behind = follow(ground.graph, place_of(signal).opposite, length)
        back, reach_ft = unrolled(ground, behind), behind.length_ft
        path = tuple((to_feet(distance), -offset_ft) for distance, offset_ft in back.center)
        head_ft = placement.across_ft * signal.direction.sign
        if placement.mount in OVERHEAD:
            head_ft = path[0][1]
        low_part = _low_part(limits, _head_height_ft(limits, signal, placement, heads))
        blockers = list(solids_behind(ground, back))
        if cars and low_part is not None:
            blockers += cars_behind(ground, back, limits.sighting.car_width_ft)
        curves = curves_behind(ground, back)
        if not curves:
            offsets = [head_ft, *(offset for _, offset in path)]
            left, right = min(offsets), max(offsets)
            blockers = [b for b in blockers if b.drift_ft or _reaches(b, left, right)]
        top_ft = top_head_ft(limits, signal, placement, heads)
        roofs = list(roofs_behind(ground, back, behind, top_ft, limits.sighting))
        lines = []
        for guess in (1,) if all(hand for *_, hand in curves) else (1, -1):
            bends, spread = bends_of(curves, guess), limits.sighting.spread_deg
            scene = SightScene(reach_ft, head_ft, path, bends, tuple(blockers), low_part, spread)
            view = min([clear_view(scene), *roofs], key=lambda view: view.clear_ft)
            curve = curves[0][2] if curves else None
            lines.append(SightLine(signal, *view, reach_ft, scene, behind, curve))
        return min(lines, key=lambda line: line.view_ft)


def _reaches(blocker: Blocker, left_ft: float, right_ft: float) -> bool:
    return blocker.left_ft <= right_ft and blocker.right_ft >= left_ft


def _head_height_ft(limits: Limits, signal: Signal, placement: Placement, heads: int) -> float:
    """Return the height of a signal's lowest head, above top of rail."""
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


def top_head_ft(limits: Limits, signal: Signal, placement: Placement, heads: int) -> float:
    """Return the height of the middle of a signal's top head, above top of rail."""
    lowest_ft = _head_height_ft(limits, signal, placement, heads)
    if placement.mount == "dwarf":
        return lowest_ft
    return lowest_ft + limits.sighting.head_spacing_ft * max(0, heads - 1)


def _low_part(limits: Limits, head_ft: float) -> tuple[float, float] | None:
    """Return the part of a sight line below a car's roof, from 0 at the signal to 1 at the eye."""
    eye_ft, car_ft = limits.sighting.eye_height_ft, limits.sighting.car_height_ft
    if min(head_ft, eye_ft) >= car_ft:
        return None
    if max(head_ft, eye_ft) <= car_ft:
        return 0.0, 1.0
    crossing = (head_ft - car_ft) / (head_ft - eye_ft)
    return (crossing, 1.0) if head_ft > car_ft else (0.0, crossing)


def sights_of(analysis: Analysis) -> Sights:
    """Return the signals' sight lines. Call it through `analysis.derived`."""
    return Sights(analysis.design, analysis.ground)


def wanted_view_ft(analysis: Analysis, signal: Signal) -> float | None:
    """Return the view that the standard asks for, or by sight the stopping distance if more."""
    standard = analysis.design.standard_at(signal.position)
    wanted_ft = standard.limits.sighting.view_ft
    if is_met_by_sight(analysis, signal):
        return max(wanted_ft or 0, stop_on_sight(analysis, signal).feet)
    return wanted_ft


def sight_line(analysis: Analysis, signal_id: Id) -> SightLine | None:
    """Return a signal's sight line, or None if it has no heads or is not in the chart."""
    signal = analysis.network.signals.get(signal_id)
    if signal is None or signal.kind == "code-change":
        return None
    return sight_within(analysis, signal, wanted_view_ft(analysis, signal) or _USUAL_VIEW_FT)


def sight_within(
    analysis: Analysis, signal: Signal, wanted_ft: float, *, cars: bool = True
) -> SightLine:
    """Return a charted signal's sight line, looking no farther back than `wanted_ft`."""
    placement, heads = analysis.placements[signal.id], analysis.chart.columns[signal.id].heads
    return analysis.derived(sights_of).line(signal, placement, heads, wanted_ft, cars)
