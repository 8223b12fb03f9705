"""Crossings, platforms, overpasses, bridges and tunnels on the plan."""

from export.drawing import layers, symbols
from export.drawing.geometry import bounds_of, encloses, line, shifted
from export.drawing.primitives import Insert, Point, Polyline, Primitive
from export.drawing.sheet import Box
from export.drawing.sheet_labels import LabelLine, Spot, name_lines, spots_around
from export.drawing.symbols.corridor_symbols import crossing_figures, is_plain, structure_figures
from export.sheets.plan.plan_strip import PlanStrip
from export.sheets.sheet_text import crossing_devices, crossing_sizes
from model.crossings import tracks_crossed
from model.design import Crossing, Station, Structure, Track
from model.design.offsets import offset_at

_FACE = 0.08  # from a track to its platform


def draw_crossings(strip: PlanStrip) -> None:
    """Draw and label each grade crossing."""
    for crossing in strip.work.of(Crossing):
        shapes = _plain_road(strip, crossing) if is_plain(crossing) else _road(strip, crossing)
        strip.draw(crossing, shapes)
        lines = name_lines(crossing.name.upper(), strip.name_height(0.08))
        lines += strip.place_lines(crossing.position)
        if strip.detail != "overview":
            if crossing.dot_number:
                lines += name_lines(f"DOT {crossing.dot_number}", 0.07, most=1)
            for parts in (crossing_sizes(crossing), crossing_devices(crossing)):
                lines += (
                    LabelLine(", ".join(parts[n : n + 2]).upper()) for n in range(0, len(parts), 2)
                )
        box = bounds_of(shapes[:2])
        spots, top = spots_around(box), box.top
        anchor = strip.view.x(crossing.position), top
        if not is_plain(crossing):
            anchor = _top_of_road(shapes)
            spots = spots_around(Box(anchor[0] - 0.05, box.bottom, anchor[0] + 0.05, top))
        strip.label(crossing, layers.TEXT, lines, spots[:3] + spots[5:], anchor)


def _top_of_road(shapes: list[Primitive]) -> Point:
    (left, top), (right, _) = (edge.points[0] for edge in shapes[:2] if isinstance(edge, Polyline))
    return (left + right) / 2, top


def _plain_road(strip: PlanStrip, crossing: Crossing) -> list[Primitive]:
    """Return the edges and crossbucks of a crossing with no details entered."""
    view = strip.view
    low, high = strip.outer_tracks(crossing.position, crossing.position)
    reach = 0.2 if strip.detail == "overview" else 0.38
    low, high = max(low - reach, view.field.bottom), min(high + reach, view.field.top)
    x, half = view.x(crossing.position), min(max(20 / view.feet_per_inch, 0.03), 0.3)
    shapes: list[Primitive] = [
        line(layers.CROSSING, x + d, low, x + d, high) for d in (-half, half)
    ]
    if strip.detail != "overview":
        shapes += [
            Insert(layers.CROSSING, symbols.CROSSING, (x - half - 0.09, high - 0.2)),
            Insert(layers.CROSSING, symbols.CROSSING, (x + half + 0.09, low + 0.2), 180),
        ]
    return shapes


def _road(strip: PlanStrip, crossing: Crossing) -> list[Primitive]:
    """Return a crossing's edges, islands and devices, narrowed if need be to fit the sheet."""
    view = strip.view
    crossed = tracks_crossed(strip.work.analysis.ground, crossing)
    centers = [
        strip.point(each.track.id, each.position)
        for each in crossed
        if strip.work.has_track(each.track.id)
    ]
    centers = centers or [(view.x(crossing.position), view.top_lane)]
    # What would leave the sheet is drawn narrower, and at last with no devices.
    for share in (1, 0.5, 0.2, 0):
        scale = share / view.feet_per_inch
        shapes = crossing_figures(crossing, centers, scale, detailed=strip.detail != "overview")
        if encloses(view.field, bounds_of(shapes)):
            return [*shapes]
    return [*crossing_figures(crossing, centers, 0, detailed=False)]


def draw_platforms(strip: PlanStrip) -> None:
    """Draw and label each station's platform."""
    view = strip.view
    for station in strip.work.of(Station):
        left, right = sorted((view.x(station.start), view.x(station.end)))
        depth = 0.06 if strip.detail == "overview" else 0.11
        level = Box(left, 0, max(right, left + 0.04), depth)
        faces = _faces(strip, station)
        if len(faces) == 2:
            shapes, box = _island(strip, level, faces[0][0], faces[1][0])
            is_above = True
        else:
            box, is_above = _side_platform(strip, station, level, faces)
            shapes = symbols.hatched(layers.PLATFORM, box, 0.09)
        strip.draw(station, shapes)
        lines = name_lines(station.name.upper(), strip.name_height(), 2.2)
        if strip.detail != "overview":
            limits = strip.span_lines(station.start, station.end)[0].text
            is_island = len(faces) == 2
            lines += map(
                LabelLine, ["ISLAND PLATFORM", limits] if is_island else [f"PLATFORM {limits}"]
            )
        middle = (left + right) / 2
        spots, anchor = spots_around(box, above_first=is_above), box.top if is_above else box.bottom
        if len(faces) == 2:
            anchor = (box.top + box.bottom) / 2
            spots = [Spot(middle, anchor, "center", 0.5), *spots[3:5], *spots]
        strip.label(station, layers.TEXT, lines, spots, (middle, anchor))


def _faces(strip: PlanStrip, station: Station) -> list[tuple[float, bool]]:
    """Return the y of each track at a platform, top first, and whether the platform is above it."""
    if station.offset_ft is None:
        return []
    design, view = strip.work.analysis.design, strip.view
    at = (max(station.start, view.start) + min(station.end, view.end)) // 2
    tracks = (t for t in strip.work.of(Track) if t.start <= station.end and station.start <= t.end)
    levels = {offset_at(design, track, at): strip.point(track.id, at)[1] for track in tracks}
    return [(levels[feet], station.offset_ft < feet) for feet in station.faces(levels)]


def _side_platform(
    strip: PlanStrip, station: Station, level: Box, faces: list[tuple[float, bool]]
) -> tuple[Box, bool]:
    """Return a side platform's box, and whether that is above its track.

    A platform with no offset goes on whichever side has room.
    """
    low, high = strip.outer_tracks(station.start, station.end)
    sides = faces or [(high, True), (low, False)]
    if station.offset_ft is not None and not faces:
        sides = [(strip.view.y(station.offset_ft), station.offset_ft < 0)]
    moves = {
        (0.0, y + _FACE + 0.06 * n if up else y - _FACE - 0.06 * n - level.height): up
        for n in range(6 if faces else 12)
        for y, up in sides
    }
    move = strip.drafter.first_free(level, moves, strip.view.field) or next(iter(moves))
    return shifted(level, *move), moves[move]


def _island(
    strip: PlanStrip, level: Box, above: float, below: float
) -> tuple[list[Primitive], Box]:
    """Return a platform between two tracks. A deep one is hatched only along its edges."""
    steps = [0.06 * n for n in range(6) if 0.12 * n < above - below - 2 * _FACE - level.height]
    edges = []
    for y, way in ((above - _FACE - level.height, -1), (below + _FACE, 1)):
        moves = [(0.0, y + way * step) for step in steps or [0]]
        move = strip.drafter.first_free(level, moves, strip.view.field) or moves[0]
        edges.append(shifted(level, *move))
    box = level._replace(bottom=edges[1].bottom, top=max(edges[0].top, edges[1].bottom + 0.02))
    if box.height < 3 * level.height:
        return symbols.hatched(layers.PLATFORM, box, 0.09), box
    shapes = [shape for edge in edges for shape in symbols.hatched(layers.PLATFORM, edge, 0.09)]
    shapes += (line(layers.PLATFORM, x, edges[1].top, x, edges[0].bottom) for x in box[::2])
    return shapes, box


def draw_structures(strip: PlanStrip) -> None:
    """Draw and label each overpass, bridge and tunnel."""
    view, ground = strip.view, strip.work.analysis.ground
    for item in strip.work.of(Structure):
        start, end = max(item.start, view.start), min(item.end, view.end)
        within = [lane for lane in ground.lanes_within(item) if lane.track]
        lanes = [lane for lane in within if strip.work.has_track(lane.id)]
        if within and not lanes:  # its tracks are on another sheet
            continue
        levels = [
            strip.point(lane.id, at)[1]
            for lane in lanes
            if lane.start <= end and start <= lane.end
            for at, _ in lane.between(start, end)
        ] or [view.y(item.offset_ft or 0)]
        margin = 0.07 if strip.detail == "overview" else 0.11 if item.kind == "bridge" else 0.34
        left, right = view.x(start), view.x(end)
        box = Box(left, min(levels) - margin, max(right, left + 0.05), max(levels) + margin)
        ends = view.shows(item.start), view.shows(item.end)
        strip.draw(item, structure_figures(item.kind, box, ends), breakable=True)
        lines = name_lines(item.name.upper(), strip.name_height(0.08), 2.2)
        if strip.detail != "overview":
            lines.append(
                LabelLine(f"{item.kind.upper()} {strip.span_lines(item.start, item.end)[0].text}")
            )
            sizes = (item.height_ft, "HIGH"), (item.width_ft, "WIDE")
            if given := [f"{feet:g}' {word}" for feet, word in sizes if feet is not None]:
                lines.append(LabelLine(f"CLEAR {', '.join(given)}"))
        anchor = (left + right) / 2, box.top
        strip.label(item, layers.TEXT, lines, spots_around(box, 0.09), anchor)
