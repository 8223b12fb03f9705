"""How far off a signal comes into view, on the true plan of the curves.

A scene is measured from the signal: `back` is feet along the reference line toward the train, and
offsets are to the crew's right. Scenes are plain values, so their views are cached.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

Point = tuple[float, float]
_Pose = tuple[float, float, float, float]  # x, y, and the cosine and sine of the heading

_STEP_FT = 25


class Bend(NamedTuple):
    """A curve, by its distances back from the signal."""

    near_ft: float
    far_ft: float
    curvature: float  # radians a foot, positive when the train turns right


class Blocker(NamedTuple):
    """A strip of ground that holds something which can hide the signal."""

    near_ft: float
    far_ft: float
    left_ft: float
    right_ft: float
    name: str
    cars: bool = False  # can be seen over; anything else hides the signal at any height
    drift_ft: float = 0  # how much farther right its far end lies


class SightScene(NamedTuple):
    """All the geometry that one sight line depends on."""

    reach_ft: float
    head_offset_ft: float
    path: tuple[Point, ...]  # (back, offset) of the train's track, at each change of course
    bends: tuple[Bend, ...]  # in order, and not overlapping
    blockers: tuple[Blocker, ...]
    # The part of a sight line that is lower than a car's roof: 0 is at the signal, 1 at the eye.
    low_part: tuple[float, float] | None
    spread_deg: float

    def path_offset_ft(self, back_ft: float) -> float:
        """Return the offset of the train's track at a distance back from the signal."""
        for (near, near_offset), (far, far_offset) in pairwise(self.path):
            if near <= back_ft < far:
                return near_offset + (far_offset - near_offset) * (back_ft - near) / (far - near)
        return self.path[-1][1]

    def eye(self, back_ft: float) -> Point:
        """Return the eye's point in true plan, when the train is that far back."""
        return _beside(_pose(self.bends, back_ft), self.path_offset_ft(back_ft))

    def bearing_deg(self, eye: Point) -> float:
        """Return the angle between the track at the signal and the line to the eye."""
        return abs(math.degrees(math.atan2(eye[1] - self.path[0][1], eye[0])))


class ClearView(NamedTuple):
    """The length of unbroken view before a signal, and what ends it."""

    clear_ft: float  # unbroken, from there to the signal
    blocked_by: str = ""


@lru_cache(maxsize=8192)
def clear_view(scene: SightScene) -> ClearView:
    """Return how far back the signal stays in view, to the foot."""
    if not scene.bends and not scene.blockers:
        return ClearView(scene.reach_ft)
    shapes = [(blocker, _outline(scene, blocker)) for blocker in scene.blockers]
    hidden = _first_hidden(scene, shapes, 0, scene.reach_ft, _STEP_FT)
    if hidden is None:
        return ClearView(scene.reach_ft)
    near_ft, far_ft = _stations(0, scene.reach_ft, _STEP_FT)[hidden[0] : hidden[0] + 2]
    index, name = _first_hidden(scene, shapes, near_ft, far_ft, 1) or (0, hidden[1])
    return ClearView(near_ft + index, name)


def widest_bearing_deg(scene: SightScene) -> float:
    """Return the greatest angle off the signal's beam from which a train sees it."""
    poses = _poses(scene.bends, 0, scene.reach_ft, 4 * _STEP_FT)
    return max(scene.bearing_deg(_beside(pose, scene.path[0][1])) for pose in poses)


def sight_offsets(scene: SightScene, eye_back_ft: float) -> list[Point]:
    """Return the straight line from the signal to the eye as (back, offset) points."""
    head_y = scene.head_offset_ft
    eye_x, eye_y = scene.eye(eye_back_ft)
    dx, dy = eye_x, eye_y - head_y
    points = [(0.0, head_y)]
    for back in _stations(0, eye_back_ft, 2 * _STEP_FT)[1:-1] if scene.bends else ():
        x, y, cos, sin = _pose(scene.bends, back)
        along = dx * cos + dy * sin
        if along > 0:
            points.append((back, (x * dy - (y - head_y) * dx) / along))
    return [*points, (eye_back_ft, scene.path_offset_ft(eye_back_ft))]


def _pose(bends: tuple[Bend, ...], back_ft: float) -> _Pose:
    """Return the reference line's point and heading there. x runs toward the train."""
    x = y = heading = done = 0.0
    for near, far, curvature in bends:
        if near >= back_ft:
            break
        x, y = x + (near - done) * math.cos(heading), y + (near - done) * math.sin(heading)
        done = min(far, back_ft)
        turned = heading + curvature * (done - near)
        x += (math.sin(turned) - math.sin(heading)) / curvature
        y -= (math.cos(turned) - math.cos(heading)) / curvature
        heading = turned
    rest = back_ft - done
    cos, sin = math.cos(heading), math.sin(heading)
    return x + rest * cos, y + rest * sin, cos, sin


@lru_cache(maxsize=64)
def _poses(bends: tuple[Bend, ...], near_ft: float, far_ft: float, step_ft: float) -> list[_Pose]:
    """Return the pose at each step. It is cached, as parallel tracks follow the same line."""
    return [_pose(bends, back) for back in _stations(near_ft, far_ft, step_ft)]


def _beside(pose: _Pose, offset_ft: float) -> Point:
    """Return the point at an offset to the right of a pose."""
    x, y, cos, sin = pose
    return x - offset_ft * sin, y + offset_ft * cos


def _stations(near_ft: float, far_ft: float, step_ft: float) -> list[float]:
    """Return the distances from `near_ft` to `far_ft` in steps, with both ends."""
    count = max(1, math.ceil((far_ft - near_ft) / step_ft))
    return [near_ft + step_ft * index for index in range(count)] + [far_ft]


def _outline(scene: SightScene, blocker: Blocker) -> shapely.Polygon:
    """Return its shape in true plan, measured from the signal's head."""
    step_ft, head_y = _STEP_FT if scene.bends else scene.reach_ft + 1, scene.head_offset_ft
    poses = _poses(scene.bends, blocker.near_ft, blocker.far_ft, step_ft)
    backs = _stations(blocker.near_ft, blocker.far_ft, step_ft)
    slope = blocker.drift_ft / (blocker.far_ft - blocker.near_ft or 1)
    drifts = [slope * (back - blocker.near_ft) for back in backs]
    left, right = (
        [_beside(pose, offset + drift) for pose, drift in zip(poses, drifts, strict=True)]
        for offset in (blocker.left_ft, blocker.right_ft)
    )
    outline = shapely.Polygon([(x, y - head_y) for x, y in left + right[::-1]])
    shapely.prepare(outline)
    return outline


def _first_hidden(
    scene: SightScene,
    shapes: list[tuple[Blocker, shapely.Polygon]],
    near_ft: float,
    far_ft: float,
    step_ft: float,
) -> tuple[int, str] | None:
    """Return the first step back in which the signal is hidden, and what hides it.

    Each step sweeps a whole sliver, so that nothing small can hide between two sight lines.
    """
    backs, poses = (
        _stations(near_ft, far_ft, step_ft),
        _poses(scene.bends, near_ft, far_ft, step_ft),
    )
    eyes = list(map(_beside, poses, map(scene.path_offset_ft, backs)))
    found = []
    for index, eye in enumerate(eyes[1:]):
        if scene.bearing_deg(eye) > scene.spread_deg:
            found.append((index, f"the curve (over {scene.spread_deg:g}° off the beam)"))
            eyes = eyes[: index + 2]
            break
    for cars, part in ((False, (0.0, 1.0)), (True, scene.low_part)):
        these = [(blocker.name, shape) for blocker, shape in shapes if blocker.cars == cars]
        if these and part is not None:
            found += _hits(these, eyes, scene.head_offset_ft, part)
    return min(found, default=None)


def _hits(
    shapes: list[tuple[str, shapely.Polygon]], eyes: list[Point], head_y: float, part: Point
) -> list[tuple[int, str]]:
    """Return the first step in which each shape meets that part of the sight line."""
    rays = np.array(eyes) - (0, head_y)
    near, far = (share * rays for share in part)
    slivers = shapely.polygons(np.stack([near[:-1], far[:-1], far[1:], near[1:]], axis=1))
    met = ((name, np.flatnonzero(shapely.intersects(shape, slivers))) for name, shape in shapes)
    return [(int(steps[0]), name) for name, steps in met if len(steps)]
