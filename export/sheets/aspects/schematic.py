"""The track over a band: in the right order, but not to scale."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from export.drawing import layers, symbols
from export.drawing.font import clip, text_width
from export.drawing.geometry import block_bounds, bounds, grown, meets
from export.drawing.primitives import Insert, Point, Text
from export.drawing.segments import crosses
from export.sheets.aspects.axis import Axis
from export.sheets.aspects.bands import Band
from export.sheets.aspects.columns import Column
from export.sheets.aspects.layout import ChartLayout
from export.sheets.aspects.style import GAP, OTHER_TRACK, SMALL_TEXT
from model.analysis.network import Network
from model.design import Id, Track, Turnout
from model.units import Position, from_feet

_LANE = 0.16
_EDGE = 0.08  # above the top track and below the bottom one
_SIGNAL_CLEARANCE = 0.06
_TRACK_END_SCALE = 0.7  # so that those of neighboring tracks stay apart
_STEP = 0.24  # between the ends of turnouts
_APART = from_feet(1000)  # turnouts this far apart are drawn further apart
_WIDEST_TRACK_NAME = 0.8


class Schematic:
    """The band's track, and the tracks that its routes reach, as many as `most_height` allows."""

    def __init__(
        self,
        layout: ChartLayout,
        band: Band,
        columns: list[Column],
        charted: int,
        most_height: float,
    ) -> None:
        self._network = layout.analysis.network
        self._band = band
        self._columns = columns
        self._sign = sign = band.direction.sign
        routes = [g.route for column in columns[:charted] for g in column.groups if g.route]
        # Each signal's position as the train meets it, and last where the drawing ends.
        self._stops = [column.signal.position * sign for column in columns]
        reach = [route.end.position * sign for route in routes] if charted == len(columns) else []
        self._stops.append(max([self._stops[-1], *reach]))
        switches = (use.switch for route in routes for use in route.switches)
        turnouts = {switch.id: switch for switch in switches if isinstance(switch, Turnout)}
        tracks = [column.signal.track for column in columns]
        tracks += [leg.path for route in routes for leg in route.legs]
        tracks += [end for t in turnouts.values() for end in (t.from_track, t.to_track)]
        found = [
            self._network.tracks[t] for t in dict.fromkeys(tracks) if t in self._network.tracks
        ]
        above, below = self._signal_room(+1), self._signal_room(-1)
        most = max(1, int((most_height - 2 * _EDGE - above - below) / _LANE) + 1)
        offsets = sorted({t.offset_ft for t in found}, key=lambda o: (abs(o - band.offset_ft), o))
        self._depths = self._lanes(sorted(offsets[:most]), above, below)
        self._tracks = {track.id: track for track in found if track.offset_ft in self._depths}
        span = sorted((self._stops[0] * sign, self._stops[-1] * sign))
        self._turnouts = list(filter(self._shows, layout.turnouts_between(*span)))
        own = self._depths[band.offset_ft]
        self.height = max(max(self._depths.values()) + _EDGE, own + below)
        self._names = _lane_names(self._tracks.values())
        self.margin = max(map(text_width, self._names.values())) + 2 * GAP

    def draw(self, axis: Axis, runs: list[float], top: float) -> None:
        """`runs` holds the place of each signal, and last the end of the band."""
        places = self._places(runs)
        ys = {offset: top - depth for offset, depth in self._depths.items()}
        left = min(axis.x(0), axis.x(runs[-1])) - GAP
        for offset, name in self._names.items():
            at = (left, ys[offset] - SMALL_TEXT / 2)
            axis.items.append(Text(layers.TRACK_TEXT, name, at, SMALL_TEXT, "right"))
        first = len(axis.items)
        for track in self._tracks.values():
            self._draw_track(axis, track, places, runs[-1], ys[track.offset_ft])
        for column, run in zip(self._columns, runs, strict=False):
            self._draw_signal(axis, column, run, ys[self._band.offset_ft])
        taken = [bounds(item) for item in axis.items[first:]]

        def point(track: Id, position: Position) -> Point:
            return places[position * self._sign], ys[self._tracks[track].offset_ft]

        diagonals = [
            axis.line(
                layers.SIDE_TRACK,
                point(turnout.from_track, turnout.from_position),
                point(turnout.to_track, turnout.to_position),
            ).points
            for turnout in self._turnouts
        ]
        within = axis.box(0, top - self.height, runs[-1], top)
        for turnout, diagonal in zip(self._turnouts, diagonals, strict=True):
            # The route headings name every switch, so one with no room here loses nothing.
            sized = f"{turnout.name} (NO. {turnout.size})"
            for label in (*_labels(sized, diagonal), *_labels(turnout.name, diagonal)):
                box = grown(bounds(label), 0.01)
                if (
                    within.left < box.left < box.right < within.right
                    and not any(meets(box, other) for other in taken)
                    and not any(crosses(one, other, box) for one, other in diagonals)
                ):
                    axis.items.append(label)
                    taken.append(box)
                    break

    def _lanes(self, offsets: list[float], above: float, below: float) -> dict[float, float]:
        own = self._band.offset_ft
        depths = {offsets[0]: max(_EDGE, above if offsets[0] == own else 0)}
        for upper, lower in pairwise(offsets):
            room = below if upper == own else above if lower == own else 0
            depths[lower] = depths[upper] + max(_LANE, room)
        return depths

    def _shows(self, turnout: Turnout) -> bool:
        ends = (turnout.from_position * self._sign, turnout.to_position * self._sign)
        return {turnout.from_track, turnout.to_track} <= self._tracks.keys() and all(
            self._stops[0] <= end <= self._stops[-1] for end in ends
        )

    def _symbol(self, column: Column) -> tuple[Insert, int]:
        """At the origin, and whether it stands above its track (1) or below (-1)."""
        turn = 0 if self._sign > 0 else 180
        side = -self._sign if column.look.side == "right" else self._sign
        return Insert(layers.SIGNAL, symbols.signal(column.look), (0, 0), turn), side

    def _signal_room(self, side: int) -> float:
        placed = map(self._symbol, self._columns)
        heights = [block_bounds(s.block, s.rotation).height for s, at in placed if at == side]
        return max(heights) + 2 * _SIGNAL_CLEARANCE if heights else 0.0

    def _places(self, runs: list[float]) -> dict[Position, float]:
        """The run of each signal, turnout end and track end."""
        ends = {end for t in self._turnouts for end in (t.from_position, t.to_position)}
        ends |= {end for track in self._tracks.values() for end in (track.start, track.end)}
        blocks: dict[int, list[Position]] = {}
        for end in sorted(end * self._sign for end in ends):
            if self._stops[0] <= end <= self._stops[-1]:
                blocks.setdefault(bisect_right(self._stops[:-1], end) - 1, []).append(end)
        places = {}
        for index, inside in blocks.items():
            start = runs[index] + block_bounds(symbols.signal(self._columns[index].look)).right
            steps = [1 if b - a < _APART else 3 for a, b in pairwise([self._stops[index], *inside])]
            step = min(_STEP, (runs[index + 1] - GAP - start) / (sum(steps) + 0.5))
            for end, count in zip(inside, steps, strict=True):
                start += step * count
                places[end] = runs[index] if end == self._stops[index] else start
        return places

    def _draw_track(
        self, axis: Axis, track: Track, places: dict[Position, float], length: float, y: float
    ) -> None:
        near, far = sorted((track.start * self._sign, track.end * self._sign))
        layer = layers.TRACK if track in self._band.tracks else OTHER_TRACK
        axis.line(layer, (places.get(near, 0), y), (places.get(far, length), y))
        direction = self._band.direction
        for end, way in ((far, direction), (near, direction.opposite)):
            kind = self._network.graph.end_kind(track, way)
            if end in places and kind in ("bumper", "open"):
                block = symbols.BUMPER if kind == "bumper" else symbols.OPEN_END
                at = (axis.x(places[end]), y)
                turn = 0 if way.sign > 0 else 180
                axis.items.append(Insert(layers.JOINT, block, at, turn, _TRACK_END_SCALE))

    def _draw_signal(self, axis: Axis, column: Column, run: float, y: float) -> None:
        symbol, side = self._symbol(column)
        box = block_bounds(symbol.block, symbol.rotation)
        base = y + side * _SIGNAL_CLEARANCE - (box.bottom if side > 0 else box.top)
        base += side * 0.015
        axis.items += [
            Insert(layers.JOINT, symbols.JOINT, (axis.x(run), y)),
            Insert(symbol.layer, symbol.block, (axis.x(run), base), symbol.rotation),
        ]


def widest_margin(network: Network) -> float:
    """The most that the names of the tracks can take."""
    names = _lane_names(network.tracks.values()).values()
    return max(map(text_width, names), default=0) + 2 * GAP


def _lane_names(tracks: Iterable[Track]) -> dict[float, str]:
    names: dict[float, dict[str, None]] = {}
    for track in tracks:
        names.setdefault(track.offset_ft, {})[track.name] = None
    return {offset: clip(" / ".join(lane), _WIDEST_TRACK_NAME) for offset, lane in names.items()}


def _labels(name: str, diagonal: tuple[Point, ...]) -> list[Text]:
    """Beside the diagonal, in the gap next to its point of switch."""
    (x1, y1), (x2, y2) = diagonal
    if y1 == y2:
        return []
    middle = y1 + (_LANE / 2 if y2 > y1 else -_LANE / 2)
    slope = (x2 - x1) / (y2 - y1)
    x, reach = x1 + slope * (middle - y1), abs(slope) * SMALL_TEXT * 0.7 + 0.025
    baseline = middle - SMALL_TEXT / 2
    sides = [
        Text(layers.TRACK_TEXT, name, (x - reach, baseline), SMALL_TEXT, "right"),
        Text(layers.TRACK_TEXT, name, (x + reach, baseline), SMALL_TEXT, "left"),
    ]
    return sides if x2 > x1 else sides[::-1]
