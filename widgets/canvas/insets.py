"""Where another line is drawn at a junction: a short stretch of it, turned to leave at an angle.

Screen points and directions are complex numbers here, x + yj, so that a product turns one.
"""

import cmath
import math
from dataclasses import dataclass
from statistics import fmean

from model.design import Design, Diamond, Id
from model.track.graph import graph_of
from model.units import Position, Span, from_feet, line_of, to_feet
from widgets.canvas.junctions import Contact, End, Junction, junctions_on
from widgets.canvas.viewport import Detail, Viewport

_LEAVING_DEG = 30
_USUAL_CROSSING_DEG, _FLATTEST_CROSSING_DEG = 60, 45
_LEAST_REACH, _MOST_REACH = from_feet(700), from_feet(3000)
_SHORTEST_PX = 45
_WIDEST_PX = 600  # from a junction to the end of its inset
_WYE_STEM_PX, _WYE_BAR_PX, _BALLOON_PX = 30, 60, 130  # from the linked ends to the other line
_PAST_SIGNALS_PX = 66  # from a diamond, so that the two lines' signals keep clear of each other
_ACROSS_PX_PER_FT = 2
_CURVE_STEPS = 16


@dataclass(frozen=True, slots=True)
class Inset:
    """A short stretch of another line, drawn at an angle where it meets the line in view.

    `view` lays the stretch out level. Its `pivot` is then moved to `origin`, and it is turned to
    `axis`. At a diamond it is drawn apart by `gap_px` each way, to cross tracks that are spread
    wide.
    """

    contacts: tuple[Contact, ...]
    view: Viewport
    pivot: Position
    origin: complex
    axis: complex  # of increasing positions
    gap_px: float = 0

    @property
    def line(self) -> int:
        """The number of the line that it shows."""
        return line_of(self.pivot)

    @property
    def rotation(self) -> int:
        """Its angle in degrees counterclockwise, as symbols are turned."""
        return -round(math.degrees(cmath.phase(self.axis)))

    def point(self, x: float, y: float) -> complex:
        """Return the screen point for a point of `view`."""
        along = x - self.view.x(self.pivot)
        along += math.copysign(self.gap_px, along) if along else 0
        return self.origin + complex(along, y) * self.axis

    def place(self, end: End) -> complex:
        """Return the screen point of a far end."""
        return self.point(self.view.x(end.position), self.view.y(end.offset_ft))

    def position_at(self, point: complex) -> Position:
        """Return the position on the other line that is drawn nearest to a screen point."""
        along = ((point - self.origin) / self.axis).real
        along = math.copysign(max(abs(along) - self.gap_px, 0), along)
        return min(max(self.pivot + self.view.length(along), self.view.start), self.view.end)

    def crossing(self, contact: Contact, y: float) -> complex:
        """Return where a diamond's other track is drawn across the level `y`."""
        through = self.origin + 1j * self.view.y(contact.far.offset_ft) * self.axis
        return through + self.axis * (y - through.imag) / self.axis.imag

    def contact(self, item_id: Id) -> Contact | None:
        """Return its link or diamond with that id, if it has one."""
        return next((each for each in self.contacts if each.item.id == item_id), None)


def insets_of(design: Design, view: Viewport) -> list[Inset]:
    """Return an inset for each junction in sight."""
    if not (design.links or design.diamonds):
        return []
    start, end = view.position(-_WIDEST_PX), view.position(view.width + _WIDEST_PX)
    return [
        _inset(design, view, junction)
        for junction in junctions_on(graph_of(design), view.line)
        if junction.contacts[0].near.position <= end
        and start <= junction.contacts[-1].near.position
    ]


def screen_point(view: Viewport, end: End) -> complex:
    """Return where an end on the line in view is drawn."""
    return complex(view.x(end.position), view.y(end.offset_ft))


def connector(view: Viewport, inset: Inset, contact: Contact) -> list[complex]:
    """Return the corners of the curve that joins a link's two ends. It has none if they meet."""
    start, end = screen_point(view, contact.near), inset.place(contact.far)
    if abs(end - start) < 1:
        return []
    pull = min(0.45 * abs(end - start), 80)
    return curve(
        start, start + pull * contact.near.way, end + pull * contact.far.way * inset.axis, end
    )


def curve(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    """Return points along the cubic Bezier curve with these control points."""
    shares = (step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1))
    return [
        (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
        for t in shares
    ]


def _inset(design: Design, view: Viewport, junction: Junction) -> Inset:
    """Return where, at what angle and at what scale a junction's other line is drawn."""
    diamonds = [each for each in junction.contacts if isinstance(each.item, Diamond)]
    held = diamonds or junction.contacts
    points = [screen_point(view, contact.near) for contact in held]
    origin, gap_px = sum(points) / len(points), 0.0
    if diamonds:
        axis = _crossing_axis(diamonds[0])
        gap_px = max(abs((point - origin).imag / axis.imag) for point in points)
        gap_px += _PAST_SIGNALS_PX if Detail.at(view.px_per_ft) >= Detail.SYMBOLS else 12
    else:
        origin, axis = _linked_pose(junction, points)
    pivot = sum(contact.far.position for contact in held) // len(held)
    start, end = _stretch_shown(design, [contact.far.position for contact in junction.contacts])
    longest_ft = max(to_feet(max(pivot - start, end - pivot)), 1)
    most_px = min(max(0.3 * view.height, 90), 200) / max(abs(axis.imag), 0.5)
    most_px = max(most_px - gap_px, _SHORTEST_PX)
    if len(held) > 1 and len({contact.far.track.id for contact in held}) == 1 and not diamonds:
        most_px = 60  # the far side of a balloon loop
    # Tracks that run on side by side keep their spacing. Any others are drawn closer.
    runs_on = len(held) > 1 and abs(axis.imag) < 0.6
    scale = min(max(view.px_per_ft * longest_ft, _SHORTEST_PX), most_px) / longest_ft
    level = Viewport(
        width=round(to_feet(end - start) * scale),
        height=0,
        left=start,
        px_per_ft=scale,
        middle_ft=fmean(contact.far.offset_ft for contact in held),
        across_px_per_ft=view.across_px_per_ft
        if runs_on
        else min(view.across_px_per_ft, _ACROSS_PX_PER_FT),
    )
    return Inset(junction.contacts, level, pivot, origin, axis, gap_px)


def _crossing_axis(contact: Contact) -> complex:
    diamond = contact.item
    assert isinstance(diamond, Diamond)
    angle = diamond.angle_deg or _USUAL_CROSSING_DEG
    opened = min(max(abs(angle), _FLATTEST_CROSSING_DEG), 180 - _FLATTEST_CROSSING_DEG)
    is_first = contact.near.position == diamond.position
    return cmath.rect(1, math.radians(math.copysign(opened, angle if is_first else -angle)))


def _linked_pose(junction: Junction, points: list[complex]) -> tuple[complex, complex]:
    """Return the origin and the axis for a line that only links reach."""
    contacts, middle = junction.contacts, sum(points) / len(points)
    first, last = contacts[0], contacts[-1]
    way, onward = first.near.way, -first.far.way
    one_way_here = all(contact.near.way == way for contact in contacts)
    one_way_there = all(contact.far.way == first.far.way for contact in contacts)
    away = -junction.near_side
    if one_way_here and one_way_there:
        # With no track beside the link on either line, one line just goes on as the other.
        away = away or -junction.far_side * onward * way
        turn = cmath.rect(1, math.radians(_LEAVING_DEG * away))
        return middle, complex(way * turn.real, turn.imag) * onward
    if one_way_here:  # the two legs of a wye seen from its stem, or both ends of a balloon loop
        front = max(point.real * way for point in points) * way
        top = min(contacts, key=lambda contact: contact.near.offset_ft)
        rises = all(top.far.position <= contact.far.position for contact in contacts)
        down = -junction.far_side * way or (1 if rises else -1)
        ahead_px = _WYE_BAR_PX if junction.far_side else _BALLOON_PX
        return complex(front + way * ahead_px, middle.imag), 1j * down
    outward = 1j * (away or -1)
    if one_way_there:  # a wye's stem
        return middle + outward * _WYE_STEM_PX, outward * onward
    rises = first.far.position < last.far.position  # a line that leaves and comes back
    return middle + outward * 2 * _WYE_STEM_PX, 1 if rises else -1


def _stretch_shown(design: Design, joined: list[Position]) -> Span:
    """Return the stretch from the first signal before the joined places to the first after."""
    low, high = min(joined), max(joined)
    near = [s for s in design.signals if low - _MOST_REACH <= s.position <= high + _MOST_REACH]
    before = [low - s.position for s in near if s.position < low and s.direction.sign > 0]
    after = [s.position - high for s in near if s.position > high and s.direction.sign < 0]
    back, on = (max(min(gaps, default=0) * 5 // 4, _LEAST_REACH) for gaps in (before, after))
    start, end = design.extents[line_of(low)]
    return max(low - back, start), min(high + on, end)
