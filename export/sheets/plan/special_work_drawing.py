"""Link tags, diamonds and devices on a plan."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from export.drawing import layers, symbols
from export.drawing.geometry import bounds, bounds_of, box_around, grown
from export.drawing.primitives import Align, Insert, Point, Polyline, Primitive
from export.drawing.segments import crossing_of
from export.drawing.sheet_labels import LabelLine, Spot, name_lines, sheet_line, spots_around
from export.sheets.links import is_continuous, link_ends
from export.sheets.plan.plan_index import sorted_index
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.plan.track_drawing import track_layer, track_points
from export.sheets.plan.turnout_drawing import OPERATIONS, diagonal_points, lever_lines
from export.sheets.sheet_text import line_name, milepost_text, track_title
from model.analysis.analysis import Analysis
from model.design import Design, Device, Diamond, Id, Link, Track, station_text
from model.design.offsets import offset_at
from model.design.special_work import operation_of
from model.design.titles import noun_of
from model.ground.indexes import SpanIndex
from model.grouping import grouped
from model.track.fouling import Foul, fouls_of
from model.track.joins import SAME_PLACE_FT
from model.units import Direction, Position, from_feet, line_of

ONE_CROSSING = from_feet(300)  # diamonds this near each other are where the same two lines cross
_STUBS = {"overview": 0.25, "plan": 0.5, "enlarged": 0.7}  # of the other track, to each side
_STUB_PITCH = 0.22
_BESIDE_FT = 7.5


class DiamondSide(NamedTuple):
    """A diamond as seen from one of its tracks. The other runs at `angle`, counterclockwise."""

    diamond: Diamond
    track: Id
    position: Position
    other_track: Id
    other_position: Position
    angle: float


def sides_of(diamond: Diamond) -> tuple[DiamondSide, DiamondSide]:
    """Return the diamond as seen from each of its tracks. A blank angle is drawn square."""
    one, other = (diamond.track, diamond.position), (diamond.other_track, diamond.other_position)
    angle = diamond.angle_deg or 90
    return DiamondSide(diamond, *one, *other, -angle), DiamondSide(diamond, *other, *one, angle)


def _far_lines(strip: PlanStrip, tracks: list[Id], position: Position) -> list[LabelLine]:
    """Return the line, track, milepost and sheet of a place that is drawn elsewhere."""
    design = strip.work.analysis.design
    names = [track_title(found) for track in tracks if (found := design.find(Track, track))]
    name = f"{line_name(design, position)} {', '.join(names)}".strip()
    place = milepost_text(design, position)
    place += f" ({station_text(position)})" * (strip.detail == "enlarged")
    return [
        *name_lines(name, 0.07, 2, 2),
        LabelLine(place),
        *[sheet_line(position)] * (not strip.work.removed),
    ]


def draw_link_tags(strip: PlanStrip) -> None:
    """End each linked track in a tag that names the line, milepost and sheet where it goes on."""
    design, view = strip.work.analysis.design, strip.view
    for link in strip.work.of(Link):
        ends = [] if link.id in strip.joined else list(link_ends(design, link))
        offsets = [offset_at(design, design.get(Track, end.path), end.position) for end in ends]
        for near, far in zip(ends, ends[::-1], strict=True):
            abut = (
                is_continuous(near, far.opposite) and max(offsets) - min(offsets) <= SAME_PLACE_FT
            )
            if abut or not (view.shows(near.position) and strip.work.has_track(near.path)):
                continue
            at, ahead = strip.point(near.path, near.position), near.direction.sign
            tag = Insert(layers.SWITCH, symbols.LINK_TAG, at, 0 if ahead > 0 else 180)
            strip.draw(link, [tag])
            first, *rest = _far_lines(strip, [far.path], far.position)
            tip = (at[0] + 0.13 * ahead, at[1])
            align: Align = "left" if ahead > 0 else "right"
            spots = [Spot(tip[0] + 0.06 * ahead, tip[1], align, 0.5), *spots_around(bounds(tag))]
            strip.label(link, layers.TRACK_TEXT, [LabelLine(f"TO {first.text}"), *rest], spots, tip)


def draw_devices(strip: PlanStrip) -> None:
    """Draw and label each derail, movable bridge, detector and other device."""
    view, design = strip.view, strip.work.analysis.design
    for device in strip.work.of(Device):
        if design.find(Track, device.track) is None:
            continue
        low, high = sorted((device.position, device.position if device.end is None else device.end))
        at = strip.point(device.track, (max(low, view.start) + min(high, view.end)) // 2)
        turn = 180 if device.direction is Direction.DECREASING else 0
        symbol = Insert(layers.DEVICE, symbols.device(device.kind), at, turn)
        shapes = symbols.device_stretch(
            layers.DEVICE, device.kind, view.x(low), view.x(high), at[1]
        )
        index = None if shapes else len(strip.drafter.sheet.items)
        shapes = shapes or [symbol]
        if device.kind == "derail" and strip.detail != "overview":
            machine = symbols.switch_machine(operation_of(device))
            shapes.append(Insert(layers.SWITCH, machine, at, turn))
        strip.draw(device, shapes)
        box = bounds_of(shapes)
        spots = spots_around(box, above_first=(device.kind == "derail") != bool(turn))
        lines = _device_lines(strip, device, low, high)
        strip.label(device, layers.SIGNAL_TEXT, lines, spots, box.center, symbol=index)


def _device_lines(
    strip: PlanStrip, device: Device, low: Position, high: Position
) -> list[LabelLine]:
    name, noun = device.name.upper(), noun_of(device).upper()
    if device.kind == "derail" and noun not in name:
        name = f"{noun} {name}"
    lines = name_lines(name, strip.name_height(0.08), tag="NAME")
    if strip.detail == "overview":
        return lines
    words = [noun] * (noun not in name)
    if device.kind == "derail":
        words.append(OPERATIONS[operation_of(device)])
    elif device.direction is not None:
        words.append(f"{strip.work.line.compass(device.direction).upper()}WARD")
    places = strip.place_lines(low) if low == high else strip.span_lines(low, high)
    return [*lines, LabelLine(", ".join(words)), *lever_lines(device), *places]


def draw_diamonds(strip: PlanStrip) -> None:
    """Draw each diamond, with a stub of the other track where that is not on this strip."""
    design, view = strip.work.analysis.design, strip.view
    entered = [each for each in strip.work.of(Diamond) if each.id not in strip.joined]
    in_place = [each for each in entered if _is_in_place(design, each)]
    for diamond in in_place:
        crossing = _crossing(strip, diamond.track, diamond.other_track, diamond.position)
        at, turn, angle = crossing or (strip.point(diamond.track, diamond.position), 0, 30)
        draw_diamond(strip, diamond, at, turn, angle, strip.place_lines(diamond.position))
    named = {frozenset((each.track, each.other_track)) for each in in_place}
    fouls = strip.work.analysis.derived(_crossings).between(view.start, view.end)
    for foul in () if strip.work.removed or strip.detail == "overview" else fouls:
        crossing = _crossing(strip, foul.path, foul.other, foul.crosses_at or 0)
        if (
            crossing
            and view.bottom_lane <= crossing[0][1] <= view.top_lane
            and frozenset((foul.path, foul.other)) not in named
        ):
            at, turn, angle = crossing
            strip.drafter.add(
                [Insert(layers.SWITCH, symbols.diamond("rigid", round(angle)), at, turn)]
            )
    sides = [
        side
        for diamond in entered
        for side in sides_of(diamond)
        if diamond not in in_place and view.shows(side.position) and design.find(Track, side.track)
        if strip.work.has_track(side.track)
    ]
    for cluster in _clusters(sides):
        _draw_crossing_line(strip, cluster)


def draw_diamond(
    strip: PlanStrip,
    diamond: Diamond,
    at: Point,
    turn: float,
    angle: float,
    places: list[LabelLine],
    free: Sequence[int] = (1, -1),
) -> None:
    """Draw and name a diamond whose first track runs at `turn`, and the other `angle` beyond.

    Its name stands to the right (1) or left (-1) where that side is `free`, or else on a leader.
    """
    symbol = Insert(layers.SWITCH, symbols.diamond(diamond.frogs, round(angle)), at, turn)
    index = len(strip.drafter.sheet.items)
    strip.draw(diamond, [symbol])
    name = diamond.name if strip.detail == "overview" else f"DIAMOND {diamond.name}"
    lines = name_lines(name, strip.name_height(0.08), tag="NAME")
    if strip.detail != "overview":
        degrees = f", {acute_deg(diamond):g}°" if diamond.angle_deg else ""
        lines += [
            LabelLine(f"{diamond.frogs.upper()} FROGS{degrees}"),
            *lever_lines(diamond),
            *places,
        ]
    x, y = at
    outward = 1 if 2 * y >= strip.view.top_lane + strip.view.bottom_lane else -1
    spots = [
        Spot(x + side * out, y + up * 0.07, "left" if side > 0 else "right", up < 0)
        for up, out, side in product((outward, -outward), (0.14, 0.25, 0.4), free)
    ] or [Spot(x, y, "center", 0.5)]
    strip.label(diamond, layers.TRACK_TEXT, lines, spots, at, symbol=index)


def acute_deg(diamond: Diamond) -> float:
    """Return the smaller angle between a diamond's tracks."""
    angle = abs(diamond.angle_deg or 90)
    return min(angle, 180 - angle)


def _clusters(sides: list[DiamondSide]) -> Iterator[list[DiamondSide]]:
    """Yield the diamonds of each place where another line crosses."""
    cluster: list[DiamondSide] = []
    for side in sorted(sides, key=lambda side: side.other_position):
        if cluster and side.other_position - cluster[-1].other_position > ONE_CROSSING:
            yield cluster
            cluster = []
        cluster.append(side)
    yield from [cluster] if cluster else []


def _draw_crossing_line(strip: PlanStrip, sides: list[DiamondSide]) -> None:
    """Draw a stub of each track of another line, spread apart, and name them together."""
    tracks = grouped(sorted(sides, key=lambda side: side.position), lambda side: side.other_track)
    xs = [strip.view.x(on_track[0].position) for on_track in tracks.values()]
    more = max(0, _STUB_PITCH - (xs[-1] - xs[0]) / max(len(xs) - 1, 1))
    ends = [
        _draw_stub(
            strip,
            on_track,
            more * (n - (len(xs) - 1) / 2),
            [1] * (n == len(xs) - 1) + [-1] * (n == 0),
        )
        for n, on_track in enumerate(tracks.values())
    ]
    low, high = (box_around(points) for points in zip(*ends, strict=True))
    spots = [*spots_around(low, above_first=False)[:5], *spots_around(high)[:5]]
    lines = _far_lines(strip, list(tracks), sides[0].other_position)
    strip.label(sides[0].diamond, layers.TRACK_TEXT, lines, spots, low.center, main=False)


def _draw_stub(
    strip: PlanStrip, sides: list[DiamondSide], dx: float, free: Sequence[int]
) -> tuple[Point, Point]:
    """Draw one track across this line's, through all of its diamonds. Return its two ends."""
    design, field = strip.work.analysis.design, grown(strip.view.field, -0.02)
    view, places = strip.view, (strip.point(side.track, side.position) for side in sides)
    diamonds = [(max(view.left, min(x + dx, view.right)), y) for x, y in places]
    points = sorted(diamonds, key=lambda at: at[1])
    (x1, y1), (x2, y2), first = points[0], points[-1], sides[0]
    # The tracks are spread apart, so a line through two diamonds is steeper than on the ground.
    angle = math.degrees(math.atan2(y2 - y1, x2 - x1)) if y2 > y1 else first.angle % 180
    angle = max(25, min(angle, 155))
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    room = min(
        field.top - y2, y1 - field.bottom, min(x1, x2) - field.left, field.right - max(x1, x2)
    )
    reach = max(0.05, min(_STUBS[strip.detail], room))
    low, high = (x1 - reach * cos, y1 - reach * sin), (x2 + reach * cos, y2 + reach * sin)
    other = design.find(Track, first.other_track)
    stub: Primitive = Polyline(track_layer(other) if other else layers.TRACK, (low, *points, high))
    strip.draw(first.diamond, [stub])
    for side, at in zip(sides, diamonds, strict=True):
        draw_diamond(strip, side.diamond, at, 0, angle, strip.place_lines(side.position), free)
    return low, high


def _is_in_place(design: Design, diamond: Diamond) -> bool:
    """Whether both tracks lie on one line and meet there, as where one shifts across the other."""
    one, other = design.find(Track, diamond.track), design.find(Track, diamond.other_track)
    here, there = diamond.position, diamond.other_position
    if one is None or other is None or line_of(here) != line_of(there):
        return False
    across_ft = offset_at(design, one, here) - offset_at(design, other, there)
    return abs(here - there) <= ONE_CROSSING and abs(across_ft) <= _BESIDE_FT


def _crossings(analysis: Analysis) -> SpanIndex[Foul]:
    """Return where rails of one line cross, as in a scissors, each place once."""
    fouls = (foul for on_path in fouls_of(analysis.design).values() for foul in on_path)
    once = (foul for foul in fouls if foul.diamond is None and foul.path < foul.other)
    return sorted_index(once, lambda f: None if f.crosses_at is None else (f.crosses_at,) * 2)


def _crossing(
    strip: PlanStrip, one: Id, other: Id, near: Position
) -> tuple[Point, float, float] | None:
    """Return where two rails cross as drawn, the first one's heading, and the angle between."""
    network, x = strip.work.analysis.network, strip.view.x(near)

    def segments(path: Id) -> list[tuple[Point, Point]]:
        if path in network.turnouts:
            return [diagonal_points(strip, network.turnouts[path])]
        track = network.tracks.get(path)
        return list(pairwise(track_points(strip.view, strip.work, track))) if track else []

    found = []
    for pair in product(segments(one), segments(other)):
        if at := crossing_of(*pair):
            first, second = (math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) for a, b in pair)
            found.append((at, round(first % 180, 1), (second - first) % 180))
    return min(found, key=lambda each: abs(each[0][0] - x), default=None)
