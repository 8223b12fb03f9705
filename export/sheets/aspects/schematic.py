"""The track diagram over a band of the chart, which is in order but not to scale."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from export.drawing import layers, symbols
from export.drawing.font import clip, text_width
from export.drawing.geometry import block_bounds, bounds, bounds_of, box_around, grown, meets
from export.drawing.primitives import Insert, Point, Text
from export.drawing.segments import crosses
from export.sheets.aspects.axis import Axis
from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.aspects.columns import SignalColumn
from export.sheets.aspects.signal_bands import Band
from export.sheets.aspects.style import GAP, OTHER_TRACK, SMALL_TEXT
from export.sheets.links import is_continuous, split_at_links
from model.analysis.network import Network
from model.design import Device, Diamond, Id, Track, Turnout
from model.design.offsets import offset_at
from model.track.paths import Place
from model.units import Direction, Position, from_feet, line_of

_LANE = 0.16
_EDGE = 0.08  # above the top track and below the bottom one
_SIGNAL_CLEARANCE = 0.06
_TRACK_END_SCALE = 0.7  # so that those of neighboring tracks stay apart
_STEP = 0.24  # between the ends of turnouts
_APART = from_feet(1000)  # turnouts this far apart are drawn further apart
_WIDEST_TRACK_NAME = 1.1


class Schematic:
    """The band's track, and the tracks that its routes reach, as many as `most_height` allows."""

    def __init__(
        self,
        layout: ChartLayout,
        band: Band,
        columns: list[SignalColumn],
        charted: int,
        most_height: float,
    ) -> None:
        self._network = layout.analysis.network
        self._band = band
        self._columns = columns
        self._sign = sign = band.direction.sign
        routes = [g.route for column in columns[:charted] for g in column.groups if g.route]
        # Beyond a link the mileposts are other ones, so each route is drawn up to its first.
        runs = [split_at_links(route.legs)[0] for route in routes]
        legs = list(dict.fromkeys(leg for run in runs for leg in run))
        # Each signal's position as the train meets it, and last where the drawing ends.
        self._stops = [column.signal.position * sign for column in columns]
        reach = [run[-1].end * sign for run in runs] if charted == len(columns) else []
        self._stops.append(max([self._stops[-1], *reach]))
        tracks = [column.signal.track for column in columns] + [leg.path for leg in legs]
        passed = set(tracks)
        switches = {use.switch.id: use.switch for route in routes for use in route.switches}
        for turnout in (switch for switch in switches.values() if isinstance(switch, Turnout)):
            if {turnout.from_track, turnout.to_track} & passed:
                tracks += (turnout.from_track, turnout.to_track)
        found = [
            self._network.tracks[t] for t in dict.fromkeys(tracks) if t in self._network.tracks
        ]
        above, below = self._signal_room(+1), self._signal_room(-1)
        most = max(1, int((most_height - 2 * _EDGE - above - below) / _LANE) + 1)
        self._lane_of = {track.id: self._offset_from_band(track) for track in found}
        offsets = sorted(set(self._lane_of.values()), key=lambda offset: (abs(offset), offset))
        self._depths = self._lanes(sorted(offsets[:most]), above, below)
        self._tracks = {t.id: t for t in found if self._lane_of[t.id] in self._depths}
        span = sorted((self._stops[0] * sign, self._stops[-1] * sign))
        self._turnouts = list(filter(self._shows, layout.turnouts_between(*span)))
        self._apparatus = {
            (leg.path, at): item
            for leg in legs
            if leg.path in self._tracks
            for at, item in self._network.graph.apparatus_on(leg)
            if span[0] <= at <= span[1] and _bears_on_aspects(item)
        }
        own = self._depths[0]
        self.height = max(max(self._depths.values()) + _EDGE, own + below)
        self._names = _lane_names((self._lane_of[t.id], t) for t in self._tracks.values())
        self.margin = max(map(text_width, self._names.values())) + 2 * GAP

    def draw(self, axis: Axis, runs: list[float], top: float) -> None:
        """Draw the tracks and signals. `runs` has each signal's place, then the band's end."""
        places = self._places(runs)
        ys = {offset: top - depth for offset, depth in self._depths.items()}
        left = min(axis.x(0), axis.x(runs[-1])) - GAP
        for offset, name in self._names.items():
            at = (left, ys[offset] - SMALL_TEXT / 2)
            axis.items.append(Text(layers.TRACK_TEXT, name, at, SMALL_TEXT, "right"))
        first = len(axis.items)
        for track in self._tracks.values():
            self._draw_track(axis, track, places, runs[-1], ys[self._lane_of[track.id]])
        for column, run in zip(self._columns, runs, strict=False):
            self._draw_signal(axis, column, run, ys[0])
        for (path, position), item in self._apparatus.items():
            at = axis.x(places[position * self._sign]), ys[self._lane_of[path]]
            axis.items.append(_small_symbol(item, at))
        taken = [bounds(item) for item in axis.items[first:]]

        def point(track: Id, position: Position) -> Point:
            return places[position * self._sign], ys[self._lane_of[track]]

        diagonals = [
            axis.line(
                layers.SIDE_TRACK,
                point(turnout.from_track, turnout.from_position),
                point(turnout.to_track, turnout.to_position),
            ).points
            for turnout in self._turnouts
        ]
        within = axis.box(0, top - self.height, runs[-1], top)
        around = [box_around(diagonal) for diagonal in diagonals]
        for turnout, diagonal in zip(self._turnouts, diagonals, strict=True):
            # The route headings name every switch, so one with no room here loses nothing.
            sized = f"{turnout.name} (NO. {turnout.size})"
            labels = (*_labels(sized, diagonal), *_labels(turnout.name, diagonal))
            room = grown(bounds_of(labels), 0.01)
            near = [each for each, box in zip(diagonals, around, strict=True) if meets(box, room)]
            for label in labels:
                box = grown(bounds(label), 0.01)
                if (
                    within.left < box.left < box.right < within.right
                    and not any(meets(box, other) for other in taken)
                    and not any(crosses(one, other, box) for one, other in near)
                ):
                    axis.items.append(label)
                    taken.append(box)
                    break

    def _offset_from_band(self, track: Track) -> float:
        """Return how far a track lies from the band's own where it comes into view."""
        if track in self._band.tracks:
            return 0
        at = max(track.start, min(self._stops[0] * self._sign, track.end))
        own = min(self._band.tracks, key=lambda each: max(each.start - at, at - each.end))
        design = self._network.design
        return round(offset_at(design, track, at) - offset_at(design, own, at), 6)

    def _lanes(self, offsets: list[float], above: float, below: float) -> dict[float, float]:
        """Return how far below the top of the diagram each track offset is drawn."""
        own = 0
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

    def _symbol(self, column: SignalColumn) -> tuple[Insert, int]:
        """Return a signal's symbol at the origin, and 1 if it is above its track or else -1."""
        turn = 0 if self._sign > 0 else 180
        side = -self._sign if column.look.side == "right" else self._sign
        return Insert(layers.SIGNAL, symbols.signal(column.look), (0, 0), turn), side

    def _signal_room(self, side: int) -> float:
        """Return the height that the signals need above (1) or below (-1) their track."""
        placed = map(self._symbol, self._columns)
        heights = [block_bounds(s.block, s.rotation).height for s, at in placed if at == side]
        return max(heights) + 2 * _SIGNAL_CLEARANCE if heights else 0.0

    def _places(self, runs: list[float]) -> dict[Position, float]:
        """Return the run at which each signal, turnout end and track end is drawn."""
        ends = {end for t in self._turnouts for end in (t.from_position, t.to_position)}
        ends |= {end for track in self._tracks.values() for end in (track.start, track.end)}
        ends |= {position for _, position in self._apparatus}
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
            onward = self._network.graph.onward(track.id, way)
            block = {"bumper": symbols.BUMPER, "open": symbols.OPEN_END}.get(kind)
            if onward and not is_continuous(Place(track.id, end * self._sign, way), onward):
                block = symbols.LINK_TAG
            if end in places and block:
                at = (axis.x(places[end]), y)
                turn = 0 if way.sign > 0 else 180
                axis.items.append(Insert(layers.JOINT, block, at, turn, _TRACK_END_SCALE))

    def _draw_signal(self, axis: Axis, column: SignalColumn, run: float, y: float) -> None:
        symbol, side = self._symbol(column)
        box = block_bounds(symbol.block, symbol.rotation)
        base = y + side * _SIGNAL_CLEARANCE - (box.bottom if side > 0 else box.top)
        base += side * 0.015
        axis.items += [
            Insert(layers.JOINT, symbols.JOINT, (axis.x(run), y)),
            Insert(symbol.layer, symbol.block, (axis.x(run), base), symbol.rotation),
        ]


def _bears_on_aspects(item: Device | Diamond) -> bool:
    return isinstance(item, Diamond) or item.kind == "derail" or item.is_proved


def _small_symbol(item: Device | Diamond, at: Point) -> Insert:
    """Return the symbol of a diamond or a device, small enough to stay in its lane."""
    is_diamond = isinstance(item, Diamond)
    block = symbols.diamond(item.frogs) if isinstance(item, Diamond) else symbols.device(item.kind)
    box = block_bounds(block)
    scale = min(_TRACK_END_SCALE + 0.3 * is_diamond, 0.9 * _EDGE / max(box.top, -box.bottom))
    backward = isinstance(item, Device) and item.direction is Direction.DECREASING
    return Insert(layers.DEVICE, block, at, 180 * backward, scale)


def widest_margin(network: Network, line: int) -> float:
    """Return the most room that the names of a line's tracks can take."""
    tracks = [track for track in network.tracks.values() if line_of(track.start) == line]
    # Shifts can bring any of them into one lane.
    shifted = any(track.id in network.design.shifts_by_track for track in tracks)
    names = _lane_names((0 if shifted else track.offset_ft, track) for track in tracks).values()
    return max(map(text_width, names), default=0) + 2 * GAP


def _lane_names(tracks: Iterable[tuple[float, Track]]) -> dict[float, str]:
    """Return the names of the tracks at each offset, as one label."""
    names: dict[float, dict[str, None]] = {}
    for offset, track in tracks:
        names.setdefault(offset, {})[track.name] = None
    return {offset: clip(" / ".join(lane), _WIDEST_TRACK_NAME) for offset, lane in names.items()}


def _labels(name: str, diagonal: tuple[Point, ...]) -> list[Text]:
    """Return a turnout's name on each side of its diagonal, with the better side first."""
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
