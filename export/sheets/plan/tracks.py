"""Tracks, their ends, joints and loops."""

import dataclasses
from collections.abc import Iterator

from msgspec.structs import replace

from export.drawing import layers, symbols
from export.drawing.geometry import bounds, line
from export.drawing.labels import Spot, around, name_lines
from export.drawing.primitives import Insert, Primitive
from export.sheets.plan.index import PlanIndex
from export.sheets.plan.strip import Strip, Work
from export.sheets.plan.view import View
from model.design import Joint, Loop, Track, Turnout
from model.design.spans import track_beyond
from model.units import Direction, Position


def _stretches(whole: Strip) -> Iterator[tuple[Strip, Track]]:
    """Each track; but one whose ends have moved is cut, so that only the difference is marked."""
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


def draw_tracks(whole: Strip) -> None:
    view = whole.view
    for strip, track in _stretches(whole):
        left, right = sorted((view.x(track.start), view.x(track.end)))
        if left == right:
            continue
        y = view.y(track.offset_ft)
        layer = layers.TRACK if track.kind == "main" else layers.SIDE_TRACK
        strip.draw(track, [line(layer, left, y, right, y), *_ends(strip, track, y)])
    if whole.detail != "overview":
        _draw_implied_joints(whole)


def _draw_implied_joints(strip: Strip) -> None:
    """One that came or went with a signal is new or removed work, as the signal is."""
    view, work, marks = strip.view, strip.work, strip.work.marks
    for track in work.analysis.derived(PlanIndex).of(Track, work.start, work.end):
        if view.x(track.start) == view.x(track.end):
            continue
        for position in strip.implied_joints(track.id):
            layer = layers.JOINT
            if marks and work.removed:
                if (track.id, position) not in marks.removed_joints:
                    continue
                layer = marks.removed_layer
            elif marks and (track.id, position) in marks.new_joints:
                layer = marks.new_layer
            at = view.x(position), view.y(track.offset_ft)
            strip.drafter.add([Insert(layer, symbols.JOINT, at)])


def name_tracks(whole: Strip) -> None:
    """At the left end, and again at the right of a long one."""
    view = whole.view
    for strip, track in _stretches(whole):
        left, right = sorted((view.x(track.start), view.x(track.end)))
        if left == right:
            continue
        y, name = view.y(track.offset_ft), name_lines(track.name, strip.name_height(), 2, 2)
        insets = [0.1 + 0.3 * n for n in range(max(1, min(12, int((right - left) / 0.6))))]
        sides = ((y + 0.05, 0), (y - 0.05, 1))
        spots = [Spot(left + inset, at, "left", hang) for inset in insets for at, hang in sides]
        strip.label(track, layers.TRACK_TEXT, name, spots, (min(left + 0.2, right), y))
        if right - left > 7:
            spots = [
                Spot(right - inset, at, "right", hang) for inset in insets for at, hang in sides
            ]
            strip.label(track, layers.TRACK_TEXT, name, spots, None, main=False)


def _ends(strip: Strip, track: Track, y: float) -> list[Primitive]:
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
            items.append(Insert(layer, block, (strip.view.x(position), y), turn))
    return items


def track_level(view: View, work: Work, position: Position, up: int) -> float:
    """Where a line from above (`up` is 1) or below ends: at a switch there, or the first track."""
    index = work.analysis.derived(PlanIndex)
    switches = [
        work.offset_of(track)
        for turnout in index.of(Turnout, position, position)
        for at, track in (
            (turnout.from_position, turnout.from_track),
            (turnout.to_position, turnout.to_track),
        )
        if at == position
    ]
    offsets = [offset for offset in switches if offset is not None]
    offsets = offsets or [track.offset_ft for track in index.of(Track, position, position)]
    return view.y((min if up > 0 else max)(offsets or view.lanes))


def draw_joints_and_loops(strip: Strip) -> None:
    items: list[Joint | Loop] = [*strip.work.of(Joint), *strip.work.of(Loop)]
    for item in items:
        offset = strip.work.offset_of(item.track)
        if offset is None:
            continue
        at = (strip.view.x(item.position), strip.view.y(offset))
        if isinstance(item, Joint):
            symbol, name = Insert(layers.JOINT, symbols.JOINT, at), item.name
        else:
            symbol, name = Insert(layers.LOOP, symbols.LOOP, at), f"TWC {item.name}".strip()
        strip.draw(item, [symbol])
        lines = name_lines(name, 0.07, 1.2, 2) if name else []
        if strip.detail == "enlarged":
            lines += strip.place_lines(item.position)[1:]
        strip.label(item, layers.SIGNAL_TEXT, lines, around(bounds(symbol)), at)
