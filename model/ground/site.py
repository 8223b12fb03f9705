"""The room beside a track at one place, and how a signal would stand there."""

from collections.abc import Iterator

from model.design import Signal, Track
from model.design.plant import Mount, Side
from model.ground.ground import Ground, Lane
from model.record import Value

OVERHEAD: tuple[Mount, ...] = ("cantilever", "bridge")
OTHER_SIDE: dict[Side, Side] = {"left": "right", "right": "left"}
# Offsets are typed to a hundredth of a foot, and their sums must not fail by a rounding error.
SLACK_FT = 0.001

_CANTILEVER_TRACKS = 2  # beyond this many, it takes a bridge


class Placement(Value, frozen=True):
    """Where a signal stands and what it is like, with every blank filled in."""

    mount: Mount
    side: Side  # as the crew sees it
    offset_ft: float  # clear distance from the center of its own track
    across_ft: float  # the same point, from the reference line
    style: str


class Site:
    """The space beside a signal's track, and the mounts that fit there.

    Distances are from the center of the signal's track, toward the side named.
    """

    def __init__(self, ground: Ground, signal: Signal, track: Track) -> None:
        self.signal, self.track = signal, track
        self.track_ft = ground.offset_ft(track.id, signal.position)
        self.standard = ground.design.standard_at(signal.position)
        limits = self.standard.limits
        self._outline = limits.outline
        self._dwarf = limits.dwarf
        self._extra_ft = self._outline.curve_extra_ft if ground.curves.at(signal.position) else 0
        sign = signal.direction.sign
        self._lanes = [(gap * sign, lane) for gap, lane in ground.neighbors(track, signal.position)]
        self.usual_side: Side = limits.signal_side.side if limits.signal_side else "right"
        most = limits.overhead.above_tracks if limits.overhead else None
        self.signaled_tracks = (
            ground.signaled_tracks(signal.position) if most and len(self._lanes) >= most else 0
        )
        self.crowded = most is not None and self.signaled_tracks > most

    def clear_ft(self, mount: Mount) -> float:
        """Return how far that kind of mount must keep from the center of any track."""
        if mount == "dwarf" and self._dwarf is not None:
            return self._dwarf.side_ft
        return self._outline.side_ft + self._extra_ft

    def width_ft(self, mount: Mount) -> float:
        if mount == "dwarf" and self._dwarf is not None:
            return self._dwarf.width_ft
        return self._outline.mast_width_ft

    def beside(self, side: Side) -> list[tuple[float, Lane]]:
        """Return the lanes on that side with their distances, the nearest first."""
        sign = 1 if side == "right" else -1
        found = [(gap * sign, lane) for gap, lane in self._lanes if gap * sign > 0]
        return sorted(found, key=lambda pair: pair[0])

    def nearest(self, mount: Mount, side: Side, offset_ft: float) -> tuple[float, str]:
        """Return the least clear distance from such a mount to any lane, and that lane's name."""
        far_ft = offset_ft + self.width_ft(mount)
        least, name = max(0.0, offset_ft), self.track.name
        for gap, lane in self.beside(side):
            distance = max(0.0, gap - far_ft, offset_ft - gap)
            if distance < least:
                least, name = distance, lane.label
        return least, name

    def spanned(self, side: Side, offset_ft: float) -> list[Lane]:
        """Return the tracks between the signal's own track and a foot at that offset."""
        return [lane for gap, lane in self.beside(side) if lane.track and gap < offset_ft]

    def has_room(self, mount: Mount, side: Side) -> bool:
        """Whether that kind of mount fits on that side, next to the signal's own track."""
        offset_ft = self._free_offset_ft(mount, side)
        return not any(gap < offset_ft for gap, _ in self.beside(side))

    def allows(self, mount: Mount, side: Side, offset_ft: float) -> bool:
        """Whether such a mount clears every track, and would be read for the right one."""
        if self.nearest(mount, side, offset_ft)[0] < self.clear_ft(mount) - SLACK_FT:
            return False
        if mount in OVERHEAD or mount == "bracket":
            return True
        return len(self.spanned(side, offset_ft)) <= self.signal.doll_arms

    def placement(self) -> Placement:
        """Return the signal's placement, with the best that the standard allows for each blank."""
        signal = self.signal
        for choice in self._choices():
            if self.allows(*choice):
                break
        else:
            choice = self._next_to_track()
        mount, side, offset_ft = choice
        sign = signal.direction.sign * (1 if side == "right" else -1)
        style = signal.style or self.standard.signaling.style
        return Placement(mount, side, offset_ft, self.track_ft + sign * offset_ft, style)

    def _choices(self) -> Iterator[tuple[Mount, Side, float]]:
        """Yield the placements that agree with the signal's given fields, the best first."""
        signal = self.signal
        sides = [signal.side] if signal.side else [self.usual_side, OTHER_SIDE[self.usual_side]]
        if signal.mount not in OVERHEAD and (signal.mount or not self.crowded):
            mount = signal.mount or "mast"
            if mount == "bracket":
                sides.sort(key=lambda side: not self.has_room(mount, side))
            for side in sides:
                yield mount, side, self._offset_ft(mount, side)
        if signal.mount is None or signal.mount in OVERHEAD:
            feet = [(side, self._offset_ft("bridge", side)) for side in sides]
            for side, offset_ft in sorted(feet, key=lambda foot: len(self.spanned(*foot))):
                short = len(self.spanned(side, offset_ft)) < _CANTILEVER_TRACKS
                yield signal.mount or ("cantilever" if short else "bridge"), side, offset_ft

    def _next_to_track(self) -> tuple[Mount, Side, float]:
        """Return the placement to report where none is allowed: next to the signal's track."""
        signal = self.signal
        mount, side = signal.mount or "mast", signal.side or self.usual_side
        if signal.offset_ft is not None:
            return mount, side, signal.offset_ft
        gap = min((gap for gap, _ in self.beside(side)), default=0.0)
        return mount, side, max(0.0, (gap - self.width_ft(mount)) / 2)

    def _offset_ft(self, mount: Mount, side: Side) -> float:
        given = self.signal.offset_ft
        return self._free_offset_ft(mount, side) if given is None else given

    def _free_offset_ft(self, mount: Mount, side: Side) -> float:
        """Return an offset in the first gap on that side that is wide enough for the mount."""
        clear_ft, width_ft = self.clear_ft(mount), self.width_ft(mount)
        usual_ft = clear_ft + 1 if mount == "dwarf" else self._outline.usual_offset_ft
        usual_ft = max(usual_ft, clear_ft)
        passed_ft = 0.0
        for gap, _ in self.beside(side):
            centered_ft = (gap - passed_ft - width_ft) / 2
            if centered_ft >= clear_ft - SLACK_FT:
                return passed_ft + min(usual_ft, centered_ft)
            passed_ft = gap
        return passed_ft + usual_ft
