"""Finds the exact place that the mouse is near."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from export.drawing.round_steps import round_step
from model.design import (
    ControlPoint,
    Crossing,
    Curve,
    Grade,
    Id,
    Item,
    Joint,
    Signal,
    SpeedLimit,
    Station,
    Structure,
    Track,
    Turnout,
)
from model.design.kinds import track_attachments
from model.design.offsets import offset_at
from model.design.spans import spans_of
from model.design.titles import noun_of
from model.edits.queries import tracks_on
from model.track.graph import graph_of
from model.units import Position, from_feet, line_of
from widgets.canvas.canvas import Canvas
from widgets.canvas.input_handler import Pointer
from widgets.canvas.ticks import milepost_step, milepost_ticks
from widgets.canvas.viewport import Viewport

_REACH_PX = 7
_MILEPOST_PX = 3  # those on the ruler
_ROUND_PX = 3  # round stations are at least this far apart

POINT_OF_SWITCH = "point of switch"
JOINT = "joint"
SIGNAL = "signal"
ROUND = "round station"
TYPED = "typed"


class Snap(NamedTuple):
    """A snapped position, the kind of thing that it snapped to, and that thing's track offset."""

    position: Position
    kind: str = ""
    offset_ft: float | None = None


def round_length(view: Viewport) -> Position:
    """Return a round step to suit the zoom: 1, 2, 5, 10, 20 feet and so on."""
    return from_feet(max(round_step(_ROUND_PX / view.px_per_ft), 1))


def snap(
    canvas: Canvas, pointer: Pointer, ignoring: Container[Id] = (), *, bands: bool = False
) -> Snap:
    """Return the place to snap to: an object on any track, a milepost, or else a round station."""
    view, position = canvas.viewport, pointer.position
    if pointer.ctrl or not canvas.options.snap:
        return Snap(_rounded(position, from_feet(1)))
    reach = view.length(_REACH_PX)
    targets = [
        target
        for item_id, target in _targets(canvas, position - reach, position + reach, bands)
        if abs(target.position - position) <= reach and item_id not in ignoring
    ]

    def distance_px(target: Snap) -> float:
        across = 100 if target.offset_ft is None else abs(view.y(target.offset_ft) - pointer.y)
        return abs(view.x(target.position) - view.x(position)) + across / 50

    if targets:
        return min(targets, key=distance_px)
    near = view.length(_MILEPOST_PX)
    stationing, step = (
        canvas.session.committed.stationing.on(line_of(position)),
        milepost_step(view),
    )
    for post, _ in milepost_ticks(stationing, position - near, position + near, step):
        return Snap(post, "milepost")
    return Snap(_rounded(position, round_length(view)), ROUND)


def _rounded(position: Position, step: Position) -> Position:
    return round(position / step) * step


def _targets(
    canvas: Canvas, start: Position, end: Position, bands: bool
) -> Iterator[tuple[Id, Snap]]:
    """Yield each place in the stretch that the mouse can snap to, after its object's id."""
    index = canvas.committed_index
    design = index.design

    def on(track_id: Id, position: Position, kind: str) -> Snap:
        track = design.find(Track, track_id)
        return Snap(position, kind, offset_at(design, track, position) if track else None)

    for turnout in index.within(Turnout, start, end):
        yield turnout.id, on(turnout.from_track, turnout.from_position, POINT_OF_SWITCH)
        points = graph_of(design).switch_points.get(turnout.id)
        if points is not None and not points[1].is_track_end:
            yield turnout.id, on(turnout.to_track, turnout.to_position, POINT_OF_SWITCH)
    for joint in index.within(Joint, start, end):
        yield joint.id, on(joint.track, joint.position, JOINT)
    for signal in index.within(Signal, start, end):
        yield signal.id, on(signal.track, signal.position, SIGNAL)
    for track in index.within(Track, start, end):
        yield from ((track.id, on(track.id, at, "track end")) for at in (track.start, track.end))
    work: tuple[Item, ...] = (*design.diamonds, *design.devices, *design.shifts)
    for each in work:
        places = ((track, at) for track, at in track_attachments(each) if start <= at <= end)
        yield from ((each.id, on(track, at, noun_of(each))) for track, at in places)
    others: list[tuple[type[Item], str]] = [
        (Crossing, "crossing"),
        (Station, "platform end"),
        (Structure, "structure end"),
        (ControlPoint, "limit"),
    ]
    if bands:
        others += [(SpeedLimit, "speed change"), (Grade, "grade change"), (Curve, "curve end")]
    for kind, words in others:
        for item in index.within(kind, start, end):
            yield from ((item.id, Snap(at, words)) for s in spans_of(design, item) for at in s)


def nearest_track(canvas: Canvas, position: Position, offset_ft: float) -> Track | None:
    tracks = canvas.committed_index.within(Track, position, position)
    design = canvas.session.committed
    return min(tracks, key=lambda t: abs(offset_at(design, t, position) - offset_ft), default=None)


def snap_offset(canvas: Canvas, pointer: Pointer) -> float:
    """Return the nearest offset that is a whole number of track centers from a track."""
    view, centers_ft = canvas.viewport, canvas.options.centers_ft
    if pointer.ctrl or not canvas.options.snap:
        return round(pointer.offset_ft * 2) / 2
    tracks = canvas.committed_index.within(Track, view.start, view.end)
    design, at = canvas.session.committed, pointer.position
    offsets = [offset_at(design, track, at) for track in tracks or tracks_on(design, line_of(at))]
    nearest = min(offsets, key=lambda offset: abs(offset - pointer.offset_ft), default=0)
    return round(nearest + round((pointer.offset_ft - nearest) / centers_ft) * centers_ft, 3)
