"""The curves, buildings and standing cars between a signal and an approaching train.

Each function takes the path back from the signal, on which the crew's right is to the left.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from model.design import Curve
from model.ground.ground import Ground
from model.ground.polylines import ROUNDING_FT, Polyline, clipped, gaps, least_ft, simplified
from model.ground.unrolled import Unrolled
from model.sighting.visibility import Bend, Blocker, ClearView
from model.standards.limits import Sighting
from model.track.paths import Path
from model.units import to_feet

_HANDS = {"right": 1, "left": -1, None: 0}


def curves_behind(ground: Ground, back: Unrolled) -> list[tuple[int, int, Curve, int]]:
    """Return where each curve begins and ends, nearest first, and its hand as the train runs.

    The hand is 1 for right, -1 for left, and 0 where it is not given.
    """
    found = [
        (*part.distances(curve.start, curve.end), curve, _HANDS[curve.hand] * -part.sign)
        for part in back.parts
        for curve in ground.curves.between(*part.span)
        if curve.start < curve.end
    ]
    return sorted((row for row in found if row[0] < row[1]), key=lambda row: row[:2])


def bends_of(curves: list[tuple[int, int, Curve, int]], guess: int) -> tuple[Bend, ...]:
    """Return `curves_behind` without overlaps, with `guess` for any hand that is not given."""
    bends: list[Bend] = []
    for near, far, curve, hand in curves:
        done_ft = bends[-1].far_ft if bends else 0.0
        # A railroad's degree of curve is the angle over a chord of 100 ft.
        curvature = (hand or guess) * math.sin(math.radians(min(abs(curve.degree), 180)) / 2) / 50
        bend = Bend(max(to_feet(near), done_ft), to_feet(far), curvature)
        if bend.near_ft < bend.far_ft:
            if bends and (bend.near_ft, curvature) == (done_ft, bends[-1].curvature):
                bend = bends.pop()._replace(far_ft=bend.far_ft)
            bends.append(bend)
    return tuple(bends)


def solids_behind(ground: Ground, back: Unrolled) -> Iterator[Blocker]:
    """Yield the houses, the obstructions and the sides of structures."""
    for part in back.parts:
        for solid in ground.solids.between(*part.span):
            near, far = part.distances(solid.start, solid.end)
            middle, half = -part.right_ft(solid.offset_ft), abs(solid.width_ft) / 2
            yield Blocker(to_feet(near), to_feet(far), middle - half, middle + half, solid.name)


def roofs_behind(
    ground: Ground, back: Unrolled, behind: Path, head_ft: float, rule: Sighting
) -> Iterator[ClearView]:
    """Yield how far back a head that high shows beneath each structure over the track.

    The line is taken as level, and a roof with no height as no higher than a car.
    """
    rails, eye_ft = {leg.path for leg in behind.legs}, rule.eye_height_ft
    for part in back.parts:
        for structure in ground.structures.between(*part.span):
            near, far = part.distances(structure.start, structure.end)
            roof_ft = structure.height_ft or rule.car_height_ft
            is_over = any(lane.id in rails for lane in ground.lanes_within(structure))
            if not (structure.has_roof and is_over and near < far):
                continue
            name = structure.name + " (height not entered)" * (structure.height_ft is None)
            if roof_ft <= eye_ft:
                yield ClearView(to_feet(near), name)
            elif roof_ft < head_ft:
                yield ClearView(to_feet(near) * (head_ft - eye_ft) / (head_ft - roof_ft), name)


def cars_behind(ground: Ground, back: Unrolled, width_ft: float) -> Iterator[Blocker]:
    """Yield cars on every track, but none where the train runs or would foul them on its way."""
    for label, track in _tracks_behind(ground, back):
        name = f"cars standing on {label}"
        for (start, _), (end, _) in pairwise(back.center):
            low, high = max(start, track[0][0]), min(end, track[-1][0])
            if low >= high or least_ft(gaps(back.center, track, low, high)) < width_ft:
                continue
            for (near, near_ft), (far, far_ft) in pairwise(clipped(track, low, high)):
                sides = -near_ft - width_ft / 2, -near_ft + width_ft / 2
                yield Blocker(to_feet(near), to_feet(far), *sides, name, True, near_ft - far_ft)


def _tracks_behind(ground: Ground, back: Unrolled) -> list[tuple[str, Polyline]]:
    """Return the name and center line of each track, with parts that meet end to end as one."""
    pieces = sorted(
        (part.unroll(lane.between(*part.span)), lane.label)
        for part in back.parts
        for lane in ground.lanes.between(*part.span)
        if lane.track is not None
    )
    tracks: list[tuple[str, Polyline]] = []
    for piece, label in pieces:
        for index, (name, track) in enumerate(tracks):
            (end, end_ft), (start, start_ft) = track[-1], piece[0]
            if (name, end) == (label, start) and abs(end_ft - start_ft) < ROUNDING_FT:
                tracks[index] = name, simplified((*track, *piece))
                break
        else:
            tracks.append((label, piece))
    return tracks
