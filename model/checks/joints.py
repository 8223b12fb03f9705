"""Insulated joints that stand inside a fouling point."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_moving, named
from model.checks.switches import are_parallel, divergences, neighbors, room_between
from model.design import Item, Joint, Signal
from model.findings import Finding
from model.track.paths import Place, SwitchPoint
from model.units import to_feet
from model.wording import ft


def check_fouling_points(analysis: Analysis) -> Iterator[Finding]:
    """Find joints inside a switch's fouling point, beyond which a car would foul undetected."""
    exempt = _cramped_lengths(analysis)
    for point, divergence in analysis.derived(divergences).items():
        what = f"the point of switch of {analysis.design.label(point.turnout)}"
        for distance, joint in analysis.circuits.joints_along(divergence.fouled).items():
            if distance == 0 and not point.is_track_end and point.turnout.operation == "power":
                yield _joint_at_points(analysis, point)
            if (
                not 0 < distance < divergence.fouling_length
                or joint.path not in analysis.network.tracks
            ):
                continue
            if distance > exempt.get(point, 0) or _signals_at(analysis, joint):
                reach = divergence.fouling_length
                yield foul_joint(
                    analysis, "parallel-routes", point.turnout, what, joint, distance, reach
                )


def _joint_at_points(analysis: Analysis, point: SwitchPoint) -> Finding:
    design = analysis.design
    return finding(
        design,
        "parallel-routes",
        "warning",
        [point.turnout],
        point.position,
        f"A joint or a signal stands at the point of switch of {design.label(point.turnout)}, "
        "so the end of a car could hang over points that are free to move. Move it back from them.",
        topic=f"joint at points {point.track}",
    )


def _cramped_lengths(analysis: Analysis) -> dict[SwitchPoint, int]:
    """Return the distance between switches of parallel routes that leave no room for a joint.

    Such routes need a joint between them all the same, and the locking allows for it.
    """
    found = {}
    for pair in analysis.derived(neighbors):
        first, last = room_between(analysis, pair)
        if first > last and are_parallel(analysis, pair):
            found[pair.first] = found[pair.second] = pair.path.length
    return found


def _signals_at(analysis: Analysis, place: Place) -> list[Signal]:
    near = analysis.ground.signals.at(place.position)
    return [signal for signal in near if signal.track == place.path]


def foul_joint(
    analysis: Analysis, rule: str, owner: Item, what: str, joint: Place, distance: int, reach: int
) -> Finding:
    """Return the error for a joint `distance` from `what`, whose fouling point is at `reach`."""
    design, track = analysis.design, analysis.network.tracks[joint.path]
    limit = design.standard_at(joint.position).limits.fouling
    signals = _signals_at(analysis, joint)
    drawn = (
        j for j in analysis.network.joints if (j.track, j.position) == (track.id, joint.position)
    )
    items: list[Signal | Joint] = [*signals, *drawn]
    by = (reach - distance) * joint.direction.sign
    movable = items and track.start <= joint.position + by <= track.end
    of = f" at {named(design, signals)}" if signals else ""
    return finding(
        design,
        rule,
        "error",
        [owner, *items],
        joint.position,
        f"The joint{of} on {track.name} is {ft(to_feet(distance))} from {what}, inside its "
        f"fouling point ({ft(to_feet(reach))}, at {ft(limit.feet)} centers). A car beyond it "
        "would still be foul. Move the joint to the fouling point or farther.",
        limit=limit,
        topic="fouling",
        subject=design.label(owner),
        mend=mend_by_moving("Move it clear", [item.id for item in items], by) if movable else None,
        distance_ft=to_feet(distance),
        limit_ft=to_feet(reach),
    )
