"""The ground beside a path, laid out along it whatever lines the path runs over."""

from typing import NamedTuple

from model.ground.ground import Ground
from model.ground.polylines import ROUNDING_FT, Corner, Polyline, simplified
from model.track.paths import Path
from model.units import Position, Span


class Run(NamedTuple):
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
    runs: tuple[Run, ...]
    center: Polyline  # of the rail that the path itself takes


def unrolled(ground: Ground, path: Path) -> Unrolled:
    """Return the runs of a path and its center line, with offsets from its first reference line."""
    runs: list[Run] = []
    corners: list[Corner] = []
    for near, leg in path.measured():
        lane, sign = ground.lanes_by_id[leg.path], leg.direction.sign
        shift_ft = corners[-1][1] - sign * lane.offset_at(leg.start) if corners else 0.0
        run = Run(near, near + leg.length, leg.start, sign, shift_ft)
        corners += run.unroll(lane.between(leg.start, leg.end))
        if runs and _continues(runs[-1], run):
            run = runs.pop()._replace(far=run.far)
        runs.append(run)
    return Unrolled(tuple(runs), simplified(corners))


def _continues(before: Run, run: Run) -> bool:
    end = before.start + before.sign * (before.far - before.near)
    meets = (end, before.sign) == (run.start, run.sign)
    return meets and abs(before.shift_ft - run.shift_ft) < ROUNDING_FT
