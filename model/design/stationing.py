"""Mileposts and stations: the labels on each reference line."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import pairwise

from model.errors import InputError
from model.record import Record
from model.units import (
    FEET_PER_MILE,
    Position,
    along_line,
    from_feet,
    line_of,
    line_origin,
    to_feet,
)

_MILE = from_feet(FEET_PER_MILE)


class Milepost(Record, frozen=True, kw_only=True):
    """A post at its true distance. Two at one position are an equation, back then ahead."""

    mp: float
    position: Position


class Stationing:
    """Converts between positions and mileposts, across long miles, short miles and equations.

    `mp_at` and `mp_text` take a position on any line. Everything else is about one line, which is
    the first unless `on` has picked another.
    """

    def __init__(
        self,
        posts: tuple[Milepost, ...] = (),
        names: Mapping[int, str] | None = None,
        line: int = 0,
    ) -> None:
        self.line = line
        self._names = names or {}
        self._all_posts = posts
        self._others: dict[int, Stationing] = {}
        own = (post for post in posts if line_of(post.position) == line)
        self.posts = tuple(sorted(own, key=lambda post: post.position))
        self._posts = self.posts or (Milepost(mp=0, position=line_origin(line)),)
        self._positions = [post.position for post in self._posts]
        # Between equations, mileposts ascend.
        self._runs = [[self._posts[0]]]
        for low, high in pairwise(self._posts):
            if low.position == high.position or low.mp >= high.mp:
                self._runs.append([])
            self._runs[-1].append(high)

    def on(self, line: int) -> "Stationing":
        """Return the stationing of the line with that number."""
        if line != self.line and line not in self._others:
            self._others[line] = Stationing(self._all_posts, self._names, line)
        return self._others.get(line, self)

    @property
    def equations(self) -> list[tuple[Milepost, Milepost]]:
        """The back and ahead posts of each equation."""
        return [pair for pair in pairwise(self.posts) if pair[0].position == pair[1].position]

    def mp_at(self, position: Position, *, back: bool = False) -> float:
        """Return the milepost at a position. On an equation it is the one ahead, unless `back`."""
        if line_of(position) != self.line:
            return self.on(line_of(position)).mp_at(position, back=back)
        index = (bisect_left if back else bisect_right)(self._positions, position)
        if index in (0, len(self._posts)):
            post = self._posts[min(index, len(self._posts) - 1)]
            return post.mp + (position - post.position) / _MILE
        low, high = self._posts[index - 1], self._posts[index]
        share = (position - low.position) / (high.position - low.position)
        return low.mp + share * (high.mp - low.mp)

    def positions_of(self, mp: float) -> list[Position]:
        """Return every position with that milepost. An equation can skip or repeat one."""
        first, last = self._posts[0], self._posts[-1]
        found = set()
        if mp < first.mp:
            found.add(first.position + round((mp - first.mp) * _MILE))
        if mp > last.mp:
            found.add(last.position + round((mp - last.mp) * _MILE))
        for run in self._runs:
            if run[0].mp <= mp <= run[-1].mp:
                index = bisect_left(run, mp, key=lambda post: post.mp)
                low, high = run[max(index - 1, 0)], run[index]
                share = (mp - low.mp) / (high.mp - low.mp) if index else 0
                found.add(low.position + round(share * (high.position - low.position)))
        return sorted(found)

    def position_of(self, mp: float) -> Position:
        """Return the position of a milepost, or raise InputError unless there is exactly one."""
        found = self.positions_of(mp)
        if not found:
            raise InputError(f"MP {mp:g} does not exist: an equation skips it. Use another.")
        if len(found) > 1:
            stations = " or ".join(station_text(position, decimals=2) for position in found)
            raise InputError(
                f"MP {mp:g} occurs more than once, because of an equation. "
                f"Give the station instead: {stations}."
            )
        return found[0]

    def mp_text(self, position: Position, decimals: int = 2) -> str:
        """Return `MP 22.95`, or on a further line `Branch MP 2.10`."""
        name = self._names.get(line_of(position), "")
        return f"{name} MP {self.mp_at(position):.{decimals}f}".lstrip()


def station_text(position: Position, decimals: int = 0) -> str:
    """Return a position as a station: `1211+76`, or with two decimals `1211+76.00`."""
    position = along_line(position)
    feet = round(abs(to_feet(position)), decimals)
    hundreds, rest = divmod(feet, 100)
    width = 2 + (decimals + 1 if decimals else 0)
    sign = "-" if position < 0 and feet else ""
    return f"{sign}{hundreds:.0f}+{rest:0{width}.{decimals}f}"
