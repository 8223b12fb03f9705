"""Converts positions and offsets to distances and offsets along a path, across links too."""

from typing import NamedTuple

from model.ground.ground import Ground
from model.ground.polylines import ROUNDING_FT, Corner, Polyline, simplified
from model.track.paths import Path
from model.units import Position, Span


class PathPart(NamedTuple):
    """A part of a path that keeps to one line, from `near` to `far` along the path."""

    near: int
    far: int
    start: Position
    sign: int
    shift_ft: float  # makes offsets meet at a link

    @property
    def span(self) -> Span:
        end = self.start + self.sign * (self.far - self.near)
        return min(self.start, end), max(self.start, end)

    def distances(self, one: Position, other: Position) -> tuple[int, int]:
        """Return where along the path a stretch of the line begins and ends, within this run."""
        near, far = sorted(self.near + (at - self.start) * self.sign for at in (one, other))
        return max(near, self.near), min(far, self.far)

    def right_ft(self, offset_ft: float) -> float:
        """Return an offset of the line as one to the right of the path's direction."""
        return offset_ft * self.sign + self.shift_ft

    def unroll(self, line: Polyline) -> Polyline:
        """Return a line of positions and offsets as distances and offsets along the path."""
        corners = [(self.near + (at - self.start) * self.sign, self.right_ft(y)) for at, y in line]
        return tuple(corners[:: self.sign])


class Unrolled(NamedTuple):
    """A path laid out straight: its part on each line, and its center line."""

    parts: tuple[PathPart, ...]
    center: Polyline  # of the rail that the path itself takes


def unrolled(ground: Ground, path: Path) -> Unrolled:
    """Return a path laid out straight, with offsets from its first reference line."""
    parts: list[PathPart] = []
    corners: list[Corner] = []
    for near, leg in path.measured():
        lane, sign = ground.lanes_by_id[leg.path], leg.direction.sign
        shift_ft = corners[-1][1] - sign * lane.offset_at(leg.start) if corners else 0.0
        part = PathPart(near, near + leg.length, leg.start, sign, shift_ft)
        corners += part.unroll(lane.between(leg.start, leg.end))
        if parts and _continues(parts[-1], part):
            part = parts.pop()._replace(far=part.far)
        parts.append(part)
    return Unrolled(tuple(parts), simplified(corners))


def _continues(before: PathPart, part: PathPart) -> bool:
    end = before.start + before.sign * (before.far - before.near)
    meets = (end, before.sign) == (part.start, part.sign)
    return meets and abs(before.shift_ft - part.shift_ft) < ROUNDING_FT
