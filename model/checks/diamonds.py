"""Rail that crosses or fouls other rail with no switch between the two."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.checks.guards import Guard, guard_of, lacks_signal
from model.checks.joints import foul_joint
from model.checks.switches import divergences
from model.checks.territory import signaled_legs
from model.design import Diamond, Id, Item, Track, Turnout
from model.findings import Finding
from model.locking.protection import all_fouls, protection_of
from model.track.fouling import Foul
from model.track.joins import SAME_PLACE_FT
from model.track.paths import Place
from model.track.walks import follow
from model.units import Direction, Position, from_feet, to_feet
from model.wording import ft


class _Arm(NamedTuple):
    """One of the two tracks of a diamond, and how far it fouls on each side of the center."""

    path: Id
    position: Position
    reach: dict[Direction, int]


def check_diamonds(analysis: Analysis) -> Iterator[Finding]:
    """Find diamonds, entered or made by crossing rails, that lack a signal or have a joint foul."""
    fouls = [foul for each in analysis.derived(all_fouls).values() for foul in each]
    entered = {frozenset((foul.path, foul.other)) for foul in fouls if foul.diamond}
    done: set[object] = set()
    for foul in fouls:
        key = foul.diamond or (frozenset((foul.path, foul.other)), foul.span)
        if foul.crosses_at is None or key in done:
            continue
        if foul.diamond and any(
            key in analysis.network.turnouts for key in (foul.path, foul.other)
        ):
            continue  # a diagonal beside it is guarded as the switch that it is
        done.add(key)
        # The diagonals of a scissors are guarded as the switches that they are.
        is_scissors = {foul.path, foul.other} <= analysis.network.turnouts.keys()
        if foul.diamond or not (is_scissors or frozenset((foul.path, foul.other)) in entered):
            yield from _diamond_findings(analysis, foul)


def _arms(foul: Foul) -> Iterator[_Arm]:
    for side in (foul, foul.mirrored):
        at, (low, high) = side.crosses_at or 0, side.span
        yield _Arm(side.path, at, {Direction.INCREASING: high - at, Direction.DECREASING: at - low})


def _rail(analysis: Analysis, path: Id) -> Track | Turnout:
    return analysis.network.tracks.get(path) or analysis.network.turnouts[path]


def _is_signaled(analysis: Analysis, path: Id) -> bool:
    rail = _rail(analysis, path)
    ends = analysis.network.switch_points.get(path, ())
    tracks = [rail] if isinstance(rail, Track) else [analysis.network.tracks[p.track] for p in ends]
    return any(track.is_signaled for track in tracks) or path in analysis.derived(signaled_legs)


def _diamond_findings(analysis: Analysis, foul: Foul) -> Iterator[Finding]:
    design, arms = analysis.design, list(_arms(foul))
    if not any(_is_signaled(analysis, arm.path) for arm in arms):
        return
    rails = sorted((_rail(analysis, arm.path) for arm in arms), key=lambda r: isinstance(r, Track))
    items: list[Item] = [foul.diamond] if foul.diamond else [*rails]
    owner = getattr(items[0], "control_point", None)
    one, other = (analysis.ground.lanes_by_id[rail.id].label for rail in rails)
    title = f"diamond {design.label(items[0])}"
    if not foul.diamond:
        title = f"the diamond where {one} crosses {other}"
    limits = design.standard_at(arms[0].position).limits
    for arm in arms:
        for way in Direction:
            place = Place(arm.path, arm.position, way)
            if (lack := _unguarded(analysis, place, owner)) is not None:
                yield finding(
                    design,
                    "diamond",
                    "error",
                    items,
                    arm.position,
                    f"{title[0].upper()}{title[1:]} {lacks_signal(analysis, *lack)}. Each approach "
                    "needs one, or two trains can meet there. Add one before the fouling point.",
                    limit=limits.power_switch,
                    topic=f"{arm.path} {way}",
                    subject=design.label(items[0]),
                )
            if arm.path in analysis.network.tracks:
                yield from _foul_joints(analysis, place, arm.reach[way], items[0], title)
    if foul.diamond and foul.diamond.angle_deg is None:
        yield _no_angle(analysis, foul.diamond, to_feet(arms[0].reach[Direction.INCREASING]))


def _unguarded(analysis: Analysis, place: Place, owner: Id | None) -> tuple[Place, Guard] | None:
    """Return the approach if no signal governs it. That of a power switch has its own check."""
    turnout = analysis.network.turnouts.get(place.path)
    if turnout is not None:
        if turnout.operation == "power":
            return None
        ends = analysis.network.switch_points[turnout.id]
        entry = next(point for point in ends if point.leaving is place.direction)
        place = Place(entry.track, entry.position, entry.leaving)
    guard = guard_of(analysis, place, turnout)
    return None if guard.governs(owner) else (place, guard)


def _foul_joints(
    analysis: Analysis, center: Place, reach: int, item: Item, title: str
) -> Iterator[Finding]:
    path = follow(analysis.network.graph, center, reach)
    for distance, joint in analysis.circuits.joints_along(path).items():
        on_track = joint.path in analysis.network.tracks
        if on_track and distance < reach and (distance or center.direction.sign > 0):
            what = f"the center of {title}"
            yield foul_joint(analysis, "diamond", item, what, joint, distance, reach)


def _no_angle(analysis: Analysis, diamond: Diamond, feet: float) -> Finding:
    return finding(
        analysis.design,
        "diamond",
        "warning",
        [diamond],
        diamond.position,
        f"Diamond {analysis.design.label(diamond)} has no angle, so it is taken as square, with "
        f"its fouling points {ft(feet)} from the center. At any other angle they are farther. "
        "Enter it.",
        topic="angle",
    )


def check_fouling(analysis: Analysis) -> Iterator[Finding]:
    """Find track that a turnout passes too near, if nothing keeps trains off it."""
    design, graph = analysis.design, analysis.network.graph
    for turnout in graph.turnouts.values():
        for low, high in _passed_tracks(analysis, turnout):
            if not (_is_signaled(analysis, turnout.id) or _is_signaled(analysis, low.path)):
                continue
            ways_in = [end for end in (low, high) if _is_open_to_trains(analysis, end, turnout)]
            if not ways_in:
                continue
            track, mp = graph.tracks[low.path], design.stationing.mp_text
            rule = design.standard_at(low.position).limits.fouling
            yield finding(
                design,
                "fouling",
                "error",
                [turnout, track],
                low.position,
                f"{track.name} is within {ft(rule.feet)} of turnout {design.label(turnout)} from "
                f"{mp(low.position, 3)} to {mp(high.position, 3)}, so cars on the two would touch. "
                "No absolute signal or locked derail keeps them apart. Shorten or move the track, "
                "or add one before that stretch.",
                limit=rule,
                subject=design.label(turnout),
                length_ft=round(to_feet(high.position - low.position), 1),
            )


def _passed_tracks(analysis: Analysis, turnout: Turnout) -> list[tuple[Place, Place]]:
    """Return the two ways into each stretch of other track that fouls a diagonal part way along.

    A track that is foul at an end of the diagonal is one of its own, or on too narrow centers.
    """
    graph, points = analysis.network.graph, analysis.network.switch_points[turnout.id]
    own = {leg.path for point in points for leg in analysis.derived(divergences)[point].fouled.legs}
    stretches: list[list[Foul]] = []
    for foul in sorted(analysis.derived(all_fouls).get(turnout.id, ()), key=lambda f: f.span):
        if foul.other in graph.tracks and foul.other not in own:
            before = next((s for s in stretches if _leads_to(analysis, s[-1], foul)), None)
            if before is None:
                stretches.append([foul])
            else:
                before.append(foul)
    ends = {point.position for point in points}
    return [
        (
            Place(fouls[0].other, fouls[0].span[0], Direction.INCREASING),
            Place(fouls[-1].other, fouls[-1].span[1], Direction.DECREASING),
        )
        for fouls in stretches
        if all(foul.crosses_at is None and ends.isdisjoint(foul.span) for foul in fouls)
    ]


def _leads_to(analysis: Analysis, one: Foul, other: Foul) -> bool:
    """Whether two fouls are one stretch, on tracks that meet end to end."""
    onward = analysis.network.graph.onward(one.other, Direction.INCREASING)
    meet = abs(other.span[0] - one.span[1]) <= from_feet(SAME_PLACE_FT)
    return meet and onward is not None and onward.path == other.other


def _is_open_to_trains(analysis: Analysis, way_in: Place, turnout: Turnout) -> bool:
    """Whether a train can run into a foul stretch while another is given the turnout."""
    if follow(analysis.network.graph, way_in.opposite, 1).cut_short_by == "bumper":
        return False
    guard = guard_of(analysis, way_in)
    if turnout.operation == "power" and guard.governs(turnout.control_point):
        return False
    over = [route for route in analysis.routes if turnout.id in route.reversed_turnouts]
    locked = [protection_of(analysis, route).also_locked for route in over]
    return not over or not any(all((d, False) in each for each in locked) for d in guard.derails)
