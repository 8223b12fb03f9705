"""Diamonds, devices and links that disagree with the track alongside."""

import math
from collections.abc import Iterator
from itertools import combinations

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.design import Device, Diamond, Link, Track
from model.design.kinds import positions_of, track_attachments
from model.design.titles import title_of
from model.findings import Finding
from model.track.graph import BESIDE_FT
from model.track.joins import end_position
from model.track.paths import Place
from model.track.walks import follow
from model.units import Direction, Position, from_feet

_SAME_PLACE = from_feet(100)


def check_tracks_beside(analysis: Analysis) -> Iterator[Finding]:
    """Find diamonds, bridges and detectors that the track alongside lacks."""
    design, graph = analysis.design, analysis.network.graph
    proved = (device for device in graph.devices.values() if device.is_proved)
    items: list[Diamond | Device] = [*graph.diamonds.values(), *proved]
    for item in items:
        sides = track_attachments(item)
        if isinstance(item, Diamond):
            lacking = [t for n in (1, -1) for t in _not_crossed(analysis, item, *sides[::n])]
        else:
            places = positions_of(item)
            middle = (min(places) + max(places)) // 2
            beside = (track for _, track in _beside(analysis, item.track, middle))
            lacking = [
                t for t in beside if not _has_apparatus(analysis, t, middle, _SAME_PLACE, item.kind)
            ]
        for track in lacking:
            title = title_of(design, item)
            yield finding(
                design,
                "track-beside",
                "warning",
                [item, track],
                item.position,
                f"{title[0].upper()}{title[1:]} is not entered for {track.name}, which runs "
                "alongside, so the signals of that track take no account of it. Enter it for "
                "each track that it bears on.",
                subject=design.label(item),
            )


def _beside(analysis: Analysis, track: str, position: Position) -> Iterator[tuple[float, Track]]:
    """Yield each track that runs close beside this one at a position, with its distance."""
    for gap_ft, lane in analysis.ground.neighbors(analysis.network.tracks[track], position):
        if lane.track is not None and abs(gap_ft) <= BESIDE_FT:
            yield abs(gap_ft), lane.track


def _has_apparatus(
    analysis: Analysis, track: Track, position: Position, reach: int, kind: str
) -> bool:
    """Whether the track has a device of that kind within `reach` of a position."""
    met = _apparatus_near(analysis, track.id, position, reach)
    return any(isinstance(item, Device) and item.kind == kind for item in met)


def _apparatus_near(
    analysis: Analysis, track: str, position: Position, reach: int
) -> set[Diamond | Device]:
    graph = analysis.network.graph
    paths = (follow(graph, Place(track, position, way), reach) for way in Direction)
    return {item for path in paths for leg in path.legs for _, item in graph.apparatus_on(leg)}


def _not_crossed(
    analysis: Analysis, diamond: Diamond, own: tuple[str, Position], other: tuple[str, Position]
) -> Iterator[Track]:
    """Yield the tracks beside one arm that the other arm is long enough to reach."""
    graph = analysis.network.graph
    for gap_ft, track in _beside(analysis, *own):
        reach = from_feet(gap_ft / abs(math.sin(math.radians(diamond.angle_deg or 90))))
        goes_on = all(follow(graph, Place(*other, way), reach).length == reach for way in Direction)
        # Only a diamond can lie on both.
        crossed = _apparatus_near(analysis, track.id, own[1], reach + _SAME_PLACE)
        crossed &= _apparatus_near(analysis, *other, reach + _SAME_PLACE)
        if goes_on and track.id != other[0] and not crossed:
            yield track


def check_crossed_links(analysis: Analysis) -> Iterator[Finding]:
    """Find two links at one place whose tracks change sides, and so would cross."""
    design = analysis.design
    ends = {link: _ends(analysis, link) for link in analysis.network.graph.links.values()}
    for one, other in combinations(ends, 2):
        for pairs in (zip(ends[one], ends[other][::n], strict=True) for n in (1, -1)):
            gaps = [
                right_ft - other_ft
                for (at, way, right_ft), (other_at, other_way, other_ft) in pairs
                if way is other_way and abs(at - other_at) <= _SAME_PLACE
            ]
            # Each end is seen from a train that leaves its track, so the sides should be opposite.
            if len(gaps) == 2 and gaps[0] * gaps[1] > 0:
                yield finding(
                    design,
                    "link",
                    "warning",
                    [one, other],
                    one.from_position,
                    f"At {design.stationing.mp_text(one.from_position, 3)}, two links put the "
                    "left-hand track on the right, so their trains would cross with no diamond. "
                    "Exchange their ends. Offsets change sign where mileposts turn around.",
                    subject="Link",
                    topic="crossed",
                )


def _ends(analysis: Analysis, link: Link) -> list[tuple[Position, Direction, float]]:
    """Return each end, the way that a train runs to it, and its offset to that train's right."""
    found = []
    for key, at in track_attachments(link):
        track = analysis.network.tracks[key]
        way = min(Direction, key=lambda way: abs(end_position(track, way) - at))
        found.append((at, way, analysis.ground.offset_ft(key, at) * way.sign))
    return found
