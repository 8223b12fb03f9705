"""Which part of the railroad is in sight, and where it falls on the screen."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

from model.storage.limits import MAX_POSITION
from model.units import UNITS_PER_FOOT, Position, from_feet, line_of, line_origin, to_feet

_PX_PER_FT = (0.0002, 20.0)
_ACROSS_PX_PER_FT = (0.25, 16.0)
_FITTED_ACROSS_PX_PER_FT = (0.25, 5.0)
_ROOMY_PX_PER_FT = 3.4
LEAST_ACROSS_PX_PER_FT = 1.7  # for a signal's symbol to fit between two tracks
_MARGIN_PX = 70
_ABOVE_PX, _BELOW_PX = 90, 45


class Detail(IntEnum):
    """How much is drawn at a zoom. Each level adds to the one before."""

    LINE = 0  # marks for signals; the names of places
    BLOCKS = 1  # and the names of signals
    SYMBOLS = 2  # signals and houses as they are on the sheets
    PLANT = 3  # switch machines, frog numbers and mileposts

    @staticmethod
    def at(px_per_ft: float) -> "Detail":
        """Return the level of detail for a zoom."""
        return Detail(sum(px_per_ft >= least for least in (0.011, 0.03, 0.12)))


@dataclass(frozen=True, slots=True)
class Viewport:
    """Converts between the railroad and pixels: positions to x, and offsets to y.

    Positions increase to the right and offsets downward, each at its own scale.
    """

    width: int = 800
    height: int = 400
    left: float = -40_000  # the position at x = 0
    px_per_ft: float = 0.1
    middle_ft: float = 0  # the offset halfway down
    across_px_per_ft: float = 5

    def x(self, position: float) -> float:
        """Return the pixel column of a position."""
        return (position - self.left) * self.px_per_ft / UNITS_PER_FOOT

    def y(self, offset_ft: float) -> float:
        """Return the pixel row of an offset."""
        return self.height / 2 + (offset_ft - self.middle_ft) * self.across_px_per_ft

    def position(self, x: float) -> Position:
        """Return the position at a pixel column."""
        return round(self.left) + self.length(x)

    def offset_ft(self, y: float) -> float:
        """Return the offset at a pixel row."""
        return self.middle_ft + (y - self.height / 2) / self.across_px_per_ft

    def length(self, pixels: float) -> Position:
        """Return the length along the line that so many pixels cover."""
        return from_feet(pixels / self.px_per_ft)

    def clamped_x(self, position: float) -> float:
        """Return `x`, held near the screen, since Qt works out even the dashes out of sight."""
        x, most = self.x(position), self.width + 50
        return -50 if x < -50 else most if x > most else x

    @property
    def line(self) -> int:
        """The number of the line in view."""
        return line_of(round(self.left))

    @property
    def start(self) -> Position:
        """The position at the left edge."""
        return self.position(0)

    @property
    def end(self) -> Position:
        """The position at the right edge."""
        return self.position(self.width)

    def panned(self, dx: float, dy: float = 0) -> Self:
        """Return the viewport with the drawing moved right and down by so many pixels."""
        middle_ft = self.middle_ft - dy / self.across_px_per_ft
        return replace(self, left=self._on_line(self.left - self.length(dx)), middle_ft=middle_ft)

    def centered(self, position: Position) -> Self:
        """Return the viewport panned so that a position is in its middle."""
        return replace(self, left=position - self.length(self.width / 2))

    def zoomed(self, factor: float, x: float) -> Self:
        """Return the viewport zoomed along the line, about `x`."""
        scale = _within(self.px_per_ft * factor, _PX_PER_FT)
        left = self.left + (x / self.px_per_ft - x / scale) * UNITS_PER_FOOT
        return replace(self, px_per_ft=scale, left=self._on_line(left))

    def spread(self, factor: float, y: float) -> Self:
        """Return the viewport with the tracks drawn farther apart, about `y`."""
        scale = _within(self.across_px_per_ft * factor, _ACROSS_PX_PER_FT)
        middle_ft = self.offset_ft(y) - (y - self.height / 2) / scale
        return replace(self, across_px_per_ft=scale, middle_ft=middle_ft)

    def showing(self, start: Position, end: Position) -> Self:
        """Return the viewport in which this stretch fills the width."""
        room = max(self.width - 2 * _MARGIN_PX, self.width / 2, 1)
        scale = _within(room / max(to_feet(abs(end - start)), 1), _PX_PER_FT)
        return replace(self, px_per_ft=scale).centered((start + end) // 2)

    def showing_offsets(
        self,
        tracks_ft: list[float],
        houses_ft: list[float],
        margins_px: tuple[float, float] = (0, 0),
    ) -> Self:
        """Return the viewport whose height fits the tracks, margins and if possible houses."""
        above_px, below_px = max(margins_px[0], _ABOVE_PX), max(margins_px[1], _BELOW_PX)
        room = max(self.height - above_px - below_px, self.height / 4)
        every = tracks_ft + houses_ft
        for_all, for_tracks = (room / max(max(ft) - min(ft), 1) for ft in (every, tracks_ft))
        # On a small screen, the signals' symbols come before the room for names.
        for_symbols = min(LEAST_ACROSS_PX_PER_FT, 0.6 * for_tracks * self.height / room)
        wanted = max(for_all, for_symbols, min(for_tracks, _ROOMY_PX_PER_FT))
        scale = _within(wanted, _FITTED_ACROSS_PX_PER_FT)
        spare_ft = max(room / scale - max(tracks_ft) + min(tracks_ft), 0) / 2
        middle_ft = (min(tracks_ft) + max(tracks_ft)) / 2
        middle_ft += _within((min(every) + max(every)) / 2 - middle_ft, (-spare_ft, spare_ft))
        middle_ft -= (above_px - below_px) / 2 / scale
        return replace(self, across_px_per_ft=scale, middle_ft=middle_ft)

    def _on_line(self, left: float) -> float:
        """Return `left`, held back so that no pan or zoom drifts into another line's positions."""
        origin = line_origin(self.line)
        return _within(left, (origin - 1.4 * MAX_POSITION, origin + MAX_POSITION))


def _within(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])
