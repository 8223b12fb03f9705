"""Room between trains on neighboring routes: points of switch, track centers, turnout lengths."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.checks.switches import (
    divergences,
    is_double_slip,
    length_ft,
    neighbors,
    passing_ft,
    passing_limit,
    too_close,
)
from model.design import Track
from model.findings import Finding
from model.ground.ground import SAME_PATH_FT
from model.ground.polylines import gaps, least_ft
from model.ground.site import SLACK_FT
from model.grouping import grouped
from model.standards.limits import Limits
from model.track.joins import SAME_PLACE_FT
from model.units import Span, from_feet
from model.wording import ft, listed


def check_switch_points(analysis: Analysis) -> Iterator[Finding]:
    """Find switches that follow each other too closely. Those of a double slip may."""
    design = analysis.design
    for pair in analysis.derived(neighbors):
        first, second, between = pair
        limits = design.standard_at(first.position).limits
        turnouts, track = [first.turnout, second.turnout], analysis.network.tracks[first.track].name
        fouls, least = too_close(analysis, pair), limits.switch_points
        if least and between.length < from_feet(least.feet) and not is_double_slip(pair):
            rule, topic, feet = least, "points", between.length_ft
            what = f"The points of switch of {named(design, turnouts)} on {track} are {ft(feet)}"
        elif fouls:
            rule, topic, feet = passing_limit(limits), "routes", passing_ft(analysis, pair)
            what = f"The parallel routes over {named(design, turnouts)} pass {ft(feet)}"
        else:
            continue
        yield finding(
            design,
            "parallel-routes",
            "warning",
            turnouts,
            first.position,
            f"{what} apart, and the standard asks for {ft(rule.feet)}, so that a train on one "
            f"does not foul the other. Move the turnouts apart."
            f"{' Until then, routes over the two conflict.' if fouls else ''}",
            limit=rule,
            topic=f"{topic} {first.track}",
            apart_ft=round(feet, 2),
            limit_ft=rule.feet,
        )


class _Narrow(NamedTuple):
    tracks: tuple[Track, Track]
    span: Span
    feet: float
    limits: Limits


def check_track_centers(analysis: Analysis) -> Iterator[Finding]:
    """Find tracks that are too near each other. The parts of a split track make one finding."""
    design, mp = analysis.design, analysis.design.stationing.mp_text
    by_names = grouped(_narrow(analysis), lambda r: (frozenset(t.name for t in r.tracks), r.limits))
    for rows in by_names.values():
        (one, other), limits = rows[0].tracks, rows[0].limits
        rule, feet = limits.track_centers, min(row.feet for row in rows)
        where = listed(f"from {mp(row.span[0])} to {mp(row.span[1])}" for row in rows)
        asked = "the standard asks for" if rule else "a car's width is"
        yield finding(
            design,
            "parallel-routes",
            "error" if feet < limits.sighting.car_width_ft else "warning",
            [track for row in rows for track in row.tracks],
            rows[0].span[0],
            f"{one.name} and {other.name} are on {ft(feet)} centers {where}, and {asked} "
            f"{ft(_least_centers_ft(limits))}. Spread them.",
            limit=rule,
            topic="centers",
            centers_ft=feet,
            limit_ft=_least_centers_ft(limits),
        )


def _least_centers_ft(limits: Limits) -> float:
    return limits.track_centers.feet if limits.track_centers else limits.sighting.car_width_ft


def _narrow(analysis: Analysis) -> Iterator[_Narrow]:
    """Yield each pair of tracks whose centers are closer than the standard allows."""
    ground = analysis.ground
    for track in analysis.network.tracks.values():
        # Each pair is met from the track that begins later.
        for lane in ground.lanes.at(track.start):
            other, span = lane.track, (track.start, min(track.end, lane.end))
            if other is None or (other.start, other.id) >= (track.start, track.id):
                continue
            if span[1] - span[0] <= from_feet(SAME_PLACE_FT):
                continue
            limits = analysis.design.standard_at(track.start).limits
            feet, span = _nearest(analysis, other, track, span)
            if feet < _least_centers_ft(limits) - SLACK_FT:
                yield _Narrow((other, track), span, feet, limits)


def _nearest(analysis: Analysis, one: Track, other: Track, span: Span) -> tuple[float, Span]:
    """Return the least distance between two tracks, and the stretch on which it is found.

    It does not count where they cross at a diamond, or spread out from a turnout between them.
    """
    lanes = analysis.ground.lanes_by_id
    apart = gaps(lanes[one.id].corners, lanes[other.id].corners, *span)
    fed = {
        point.position
        for near, far in ((one, other), (other, one))
        for point in analysis.network.graph.points_on[near.id]
        if point.is_track_end and point.far_track == far.id
    }
    found = []
    for ends in pairwise(apart):
        (near, near_ft), (_, far_ft) = sorted(ends, key=lambda end: abs(end[1]))
        crosses = near_ft * far_ft < 0 and abs(near_ft) > SAME_PATH_FT
        spreads_out = near in fed and abs(far_ft) > abs(near_ft) + SLACK_FT
        feet = abs(far_ft) if spreads_out else abs(near_ft) if crosses else least_ft(ends)
        found.append((round(feet, 6), (ends[0][0], ends[1][0])))
    return min(found, key=lambda row: (row[0], row[1][0] - row[1][1]))


def check_turnout_lengths(analysis: Analysis) -> Iterator[Finding]:
    """Find turnouts that cross over in less than their frog number times the track centers."""
    design = analysis.design
    for turnout in analysis.network.turnouts.values():
        points = min(analysis.network.switch_points[turnout.id], key=lambda end: end.is_track_end)
        centers, feet = abs(analysis.derived(divergences)[points].right_ft), length_ft(turnout)
        if feet < turnout.size * centers - SLACK_FT:
            yield finding(
                design,
                "turnout-length",
                "warning",
                [turnout],
                turnout.from_position,
                f"Turnout {design.label(turnout)} is {ft(feet)} long, but a No. {turnout.size} "
                f"takes at least {ft(turnout.size * centers)} across {ft(centers)} centers, so its "
                "speed may be overrated. Correct its size or its ends.",
                length_ft=feet,
                limit_ft=turnout.size * centers,
            )
