"""Room between trains on neighboring routes: points of switch, track centers, fouling points."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.clashes import (
    Spot,
    are_parallel,
    centers_ft,
    diamonds,
    fouling_point,
    length_ft,
    passing_ft,
    passing_limit,
    successive_switches,
    too_close,
)
from model.checks.report import finding, moving, named
from model.design import Id, Item
from model.findings import Finding
from model.ground.site import SLACK_FT
from model.ground.tracing import joints_on
from model.track.paths import Leg
from model.units import Position, from_feet, to_feet
from model.wording import ft


def check_switch_points(analysis: Analysis) -> Iterator[Finding]:
    design, network = analysis.design, analysis.network
    for low, high in successive_switches(analysis):
        limits, apart = design.standard_at(low.position).limits, high.position - low.position
        turnouts, track = [low.turnout, high.turnout], network.tracks[low.track].name
        fouls = too_close(analysis, low, high)
        if limits.switch_points and apart < from_feet(limits.switch_points.feet):
            rule, topic, feet = limits.switch_points, "points", to_feet(apart)
            what = f"The points of switch of {named(design, turnouts)} on {track} are {ft(feet)}"
        elif fouls:
            rule, topic, feet = passing_limit(limits), "routes", passing_ft(network, low, high)
            what = f"The parallel routes over {named(design, turnouts)} pass {ft(feet)}"
        else:
            continue
        yield finding(
            design,
            "parallel-routes",
            "warning",
            turnouts,
            low.position,
            f"{what} apart, and the standard asks for {ft(rule.feet)}, so that a train on one "
            f"does not foul the other. Move the turnouts apart."
            f"{' Until then, routes over the two conflict.' if fouls else ''}",
            limit=rule,
            topic=f"{topic} {low.track}",
            apart_ft=round(feet, 2),
            limit_ft=rule.feet,
        )


def check_diamonds(analysis: Analysis) -> Iterator[Finding]:
    """The two diagonals of a scissors need no finding: they share the circuits of their tracks."""
    design = analysis.design
    for turnout, lane, position in diamonds(analysis):
        if lane.track is None:
            continue
        locked = turnout.operation == "power" and all(
            route.signal.kind == "absolute"
            for route in analysis.routes
            if any(Spot(lane.id, position).lies_on(leg) for leg in route.legs)
        )
        held = "The locking keeps their routes apart, but no" if locked else "No"
        yield finding(
            design,
            "diamond",
            "warning" if locked else "error",
            [turnout, lane.track],
            position,
            f"Turnout {design.label(turnout)} crosses {lane.label} at "
            f"{design.stationing.mp_text(position, 3)}. {held} track circuit joins the two, so "
            "the signals of one do not see a train on the other. Draw it as two turnouts, one "
            f"onto {lane.label} and one off it.",
            subject=design.label(turnout),
        )


def check_track_centers(analysis: Analysis) -> Iterator[Finding]:
    design, tracks = analysis.design, analysis.network.tracks
    for track in tracks.values():
        # Each pair is met from the track that begins later.
        for lane in analysis.ground.lanes.at(track.start):
            other = tracks.get(lane.id)
            if other is None or other.end == track.start:
                continue
            if (other.start, other.id) >= (track.start, track.id):
                continue
            limits = design.standard_at(track.start).limits
            rule, feet = limits.track_centers, abs(track.offset_ft - other.offset_ft)
            car_ft = limits.sighting.car_width_ft
            limit_ft = rule.feet if rule else car_ft
            if feet >= limit_ft - SLACK_FT:
                continue
            mp = design.stationing.mp_text
            asked = "the standard asks for" if rule else "a car's width is"
            yield finding(
                design,
                "parallel-routes",
                "error" if feet < car_ft else "warning",
                [other, track],
                track.start,
                f"{other.name} and {track.name} are on {ft(feet)} centers from {mp(track.start)} "
                f"to {mp(min(track.end, other.end))}, and {asked} {ft(limit_ft)}. Spread them.",
                limit=rule,
                topic="centers",
                centers_ft=feet,
                limit_ft=limit_ft,
            )


def _shared_stretches(analysis: Analysis) -> Iterator[tuple[tuple[Id, Id], Position]]:
    """Parallel routes need a joint between them, even with no room for it clear of both.

    The locking allows for such a joint.
    """
    for low, high in successive_switches(analysis):
        cramped = fouling_point(analysis, low) > fouling_point(analysis, high)
        if cramped and are_parallel(analysis.network, low, high):
            yield (low.turnout.id, low.track), high.position
            yield (high.turnout.id, high.track), low.position


def _shared_to(analysis: Analysis) -> dict[tuple[Id, Id], Position]:
    return dict(_shared_stretches(analysis))


def check_fouling_points(analysis: Analysis) -> Iterator[Finding]:
    """A car beyond such a joint is out of the switch's circuit, yet in the way of its trains."""
    for turnout in analysis.network.turnouts.values():
        design, network, shared = analysis.design, analysis.network, analysis.derived(_shared_to)
        rule = design.standard_at(turnout.from_position).limits.fouling
        if rule is None:
            continue
        for point in network.switch_points[turnout.id]:
            sign, clear = point.leaving.sign, fouling_point(analysis, point)
            reach = abs(clear - point.position)
            leg = Leg(point.track, point.position, clear, point.leaving)
            for joint in [] if point.is_track_end else joints_on(analysis, leg):
                if joint in (clear, point.position):
                    continue
                items = _standing_at(analysis, point.track, joint)
                signals = [item for item in items if item.id in network.signals]
                exempt_to = shared.get((turnout.id, point.track), point.position)
                if (exempt_to - joint) * sign >= 0 and not signals:
                    continue
                of = f" at {named(design, signals)}" if signals else ""
                track, feet = network.tracks[point.track], to_feet(abs(joint - point.position))
                movable = items and track.start <= clear <= track.end
                ids = [item.id for item in items]
                yield finding(
                    design,
                    "parallel-routes",
                    "error",
                    [turnout, *items],
                    joint,
                    f"The joint{of} on {track.name} is {ft(feet)} from the point of switch of "
                    f"{design.label(turnout)}, inside its fouling point ({ft(to_feet(reach))}, at "
                    f"{ft(rule.feet)} centers). A car beyond it would foul the turnout unseen. "
                    "Move the joint to the fouling point or farther.",
                    limit=rule,
                    topic="fouling",
                    subject=design.label(turnout),
                    mend=moving("Move it clear", ids, clear - joint) if movable else None,
                    distance_ft=feet,
                    limit_ft=to_feet(reach),
                )


def _standing_at(analysis: Analysis, track: Id, position: Position) -> list[Item]:
    signals = analysis.ground.signals.at(position)
    joints = [joint for joint in analysis.network.joints if joint.position == position]
    return [*(s for s in signals if s.track == track), *(j for j in joints if j.track == track)]


def check_turnout_lengths(analysis: Analysis) -> Iterator[Finding]:
    """No turnout can cross over in less than its frog number times the track centers."""
    design = analysis.design
    for turnout in analysis.network.turnouts.values():
        centers, feet = centers_ft(analysis.network, turnout), length_ft(turnout)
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
