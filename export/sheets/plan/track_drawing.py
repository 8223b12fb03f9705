"""Tracks, their ends, joints and loops."""

import dataclasses
from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from export.drawing import layers, symbols
from export.drawing.geometry import bounds, box_around
from export.drawing.primitives import Align, Insert, Layer, Point, Polyline, Primitive
from export.drawing.sheet_labels import LabelLine, Spot, name_lines, spots_around
from export.sheets.plan.plan_index import PlanIndex
from export.sheets.plan.plan_strip import PlanStrip, Work
from export.sheets.plan.plan_view import PlanView
from model.design import Joint, Loop, Shift, Track, Turnout
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.design.spans import track_beyond
from model.units import Direction, Position


def _stretches(whole: PlanStrip) -> Iterator[tuple[PlanStrip, Track]]:
    """Yield each track with the strip to draw it on.

    A lengthened or shortened track comes in pieces, so that only the difference is marked.
    """
    work, marks = whole.work, whole.work.marks
    kept = (marks.kept_in_old if work.removed else marks.kept_in_new) if marks else {}
    for track in work.of(Track):
        if track.id not in kept:
            yield whole, track
            continue
        start, end = kept[track.id]
        if not work.removed:
            unmarked = dataclasses.replace(whole, work=dataclasses.replace(work, marks=None))
            yield unmarked, replace(track, start=start, end=end)
        yield from ((whole, piece) for piece in track_beyond(track, (start, end)))


def track_layer(track: Track) -> Layer:
    """Return the layer for a track. A spur is unsignaled as a rule, so it is not dashed."""
    if track.kind != "spur" and not track.is_signaled:
        return layers.UNSIGNALED_TRACK
    return layers.TRACK if track.kind == "main" else layers.SIDE_TRACK


def track_points(view: PlanView, work: Work, track: Track) -> tuple[Point, ...]:
    """Return the corners of as much of a track as the view shows, from left to right."""
    low, high = (max(view.start, min(end, view.end)) for end in sorted((track.start, track.end)))
    bends = [at for at, _ in work.corners(track.id, low, high) if low < at < high]
    places = (low, *bends, high) if low < high else ()
    return tuple((view.x(at), work.level(view, track.id, at) or 0) for at in places)


def draw_tracks(whole: PlanStrip) -> None:
    """Draw the tracks, with their ends and implied joints."""
    for strip, track in _stretches(whole):
        if points := track_points(strip.view, strip.work, track):
            strip.draw(track, [Polyline(track_layer(track), points), *_ends(strip, track)])
    if whole.detail != "overview":
        _draw_implied_joints(whole)


def name_shifts(strip: PlanStrip) -> None:
    """Label each shift with how far it moves its track, and between which mileposts."""
    design = strip.work.analysis.design
    for shift in strip.work.of(Shift):
        if (track := design.find(Track, shift.track)) is None:
            continue
        feet = round(shift.offset_ft - offset_at(design, track, shift.start), 2)
        words = f"SHIFT {abs(feet):g}' {'LT' if feet < 0 else 'RT'}"
        lines = [LabelLine(words), *strip.span_lines(shift.start, shift.end)]
        box = box_around(strip.point(track.id, at) for at in (shift.start, shift.end))
        x, y = box.center
        spots = [Spot(x + 0.06, y + 0.04, "left", 0), Spot(x - 0.06, y - 0.04, "right", 1)]
        if feet < 0:
            spots = [Spot(x - 0.06, y + 0.04, "right", 0), Spot(x + 0.06, y - 0.04, "left", 1)]
        strip.label(shift, layers.TRACK_TEXT, lines, spots + spots_around(box), (x, y))


def _draw_implied_joints(strip: PlanStrip) -> None:
    """Draw the joints that the designer did not place, marked if new or removed."""
    view, work, marks = strip.view, strip.work, strip.work.marks
    for track in work.analysis.derived(PlanIndex).of(Track, work.start, work.end):
        if view.x(track.start) == view.x(track.end) or not work.has_track(track.id):
            continue
        for position in strip.implied_joints(track.id):
            layer = layers.JOINT
            if marks and work.removed:
                if (track.id, position) not in marks.removed_joints:
                    continue
                layer = marks.removed_layer
            elif marks and (track.id, position) in marks.new_joints:
                layer = marks.new_layer
            at = strip.point(track.id, position)
            strip.drafter.add([strip.library.substituted(Insert(layer, symbols.JOINT, at))])


def name_tracks(whole: PlanStrip) -> None:
    """Label each track at its left end, and a long one at its right end too."""
    view = whole.view
    for strip, track in _stretches(whole):
        points = track_points(view, strip.work, track)
        if not points:
            continue
        (left, y), right = points[0], points[-1][0]
        name = name_lines(track.name, strip.name_height(), 2, 2)
        if track.is_signaled == (track.kind == "spur"):
            name.append(LabelLine("SIGNALED" if track.is_signaled else "UNSIGNALED"))
        insets = [0.1 + 0.3 * n for n in range(max(1, min(12, int((right - left) / 0.6))))]
        spots = _beside(points, [left + inset for inset in insets], "left")
        strip.label(track, layers.TRACK_TEXT, name, spots, (min(left + 0.2, right), y))
        if right - left > 7:
            spots = _beside(points, [right - inset for inset in insets], "right")
            strip.label(track, layers.TRACK_TEXT, name, spots, None, main=False)


def _beside(points: tuple[Point, ...], xs: list[float], align: Align) -> list[Spot]:
    """Return the spots above and below a track at each x."""
    spots = []
    for x in xs:
        (x1, y1), (x2, y2) = next((p for p in pairwise(points) if x <= p[1][0]), points[-2:])
        y = y1 + (y2 - y1) * (x - x1) / (x2 - x1)
        spots += [Spot(x, y + 0.05, align, 0), Spot(x, y - 0.05, align, 1)]
    return spots


def _ends(strip: PlanStrip, track: Track) -> list[Primitive]:
    """Return the symbols for a track's bumpers and open ends that are in view."""
    network = strip.work.analysis.network
    items: list[Primitive] = []
    whole = strip.work.analysis.design.get(Track, track.id)
    for direction, position in zip(Direction, (whole.end, whole.start), strict=True):
        kind = network.graph.end_kind(whole, direction)
        shown = position in (track.start, track.end) and strip.view.shows(position)
        if shown and kind in ("bumper", "open"):
            block = symbols.BUMPER if kind == "bumper" else symbols.OPEN_END
            turn = 0 if direction is Direction.INCREASING else 180
            layer = layers.TURNOUT if kind == "bumper" else layers.SWITCH
            items.append(Insert(layer, block, strip.point(track.id, position), turn))
    return items


def track_level(view: PlanView, work: Work, position: Position, up: int) -> float:
    """Return the y at which an extension line from above (`up` is 1) or below ends.

    That is at a switch if there is one at the position, and otherwise at the nearest track.
    """
    switches = [
        level
        for turnout in work.analysis.derived(PlanIndex).of(Turnout, position, position)
        for track, at in track_attachments(turnout)
        if at == position and (level := work.level(view, track, at)) is not None
    ]
    levels = switches or work.levels(view, position, position) or [view.top_lane, view.bottom_lane]
    return max(levels) if up > 0 else min(levels)


def draw_joints_and_loops(strip: PlanStrip) -> None:
    items: list[Joint | Loop] = [*strip.work.of(Joint), *strip.work.of(Loop)]
    for item in items:
        if strip.work.analysis.design.find(Track, item.track) is None:
            continue
        at = strip.point(item.track, item.position)
        if isinstance(item, Joint):
            symbol, name = Insert(layers.JOINT, symbols.JOINT, at), item.name
        else:
            symbol, name = Insert(layers.LOOP, symbols.LOOP, at), f"TWC {item.name}".strip()
        strip.draw(item, [symbol])
        lines = name_lines(name, 0.07, 1.2, 2) if name else []
        if strip.detail == "enlarged":
            lines += strip.place_lines(item.position)[1:]
        strip.label(item, layers.SIGNAL_TEXT, lines, spots_around(bounds(symbol)), at)
