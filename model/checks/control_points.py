"""What control points need: code lines, helper rods, timers and circuits that release locking."""

import math
from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, mend_by_setting, named
from model.checks.switches import turnouts_along_the_line
from model.design import ControlPoint, Design, Id
from model.design.special_work import operation_of
from model.findings import Finding, Mend
from model.grouping import grouped
from model.locking.approach import approach_locking
from model.locking.route_locking import route_mph
from model.locking.rows import ApproachLocking
from model.units import FPS_PER_MPH, Position
from model.wording import agreeing, counted, listed


def _along_the_line(analysis: Analysis) -> list[tuple[Position, ControlPoint]]:
    """Return each control point that has limits, with its low end, in that order."""
    design = analysis.design
    placed = [(limits[0], cp) for cp in design.control_points if (limits := design.limits_of(cp))]
    return sorted(placed, key=lambda pair: pair[0])


def check_code_lines(analysis: Analysis) -> Iterator[Finding]:
    """Find code lines that carry too many control points."""
    design = analysis.design
    ruled = [
        (position, control_point, rule)
        for position, control_point in analysis.derived(_along_the_line)
        if (rule := design.standard_at(position).limits.code_line)
    ]
    for name, rows in grouped(ruled, lambda row: row[1].code_line).items():
        points, rule = [row[1] for row in rows], rows[0][2]
        if len(points) <= rule.control_points:
            continue
        lines = math.ceil(len(points) / rule.control_points)
        where = f"are on code line {name}" if name else "name no code line, and so count as on one"
        yield finding(
            design,
            "code-line",
            "warning",
            points,
            rows[rule.control_points][0],
            f"{len(points)} control points {where}, which should carry {rule.control_points} at "
            f"most. Divide them among {lines} code lines.",
            limit=rule,
            subject=f"Code line {name}".strip(),
            mend=_dividing_mend(points, name, lines),
            count=len(points),
            limit_count=rule.control_points,
        )


def _dividing_mend(points: list[ControlPoint], name: str, lines: int) -> Mend:
    label = f"Divide among {lines} code lines"

    def apply(design: Design) -> Design:
        taken = {control_point.code_line for control_point in design.control_points}
        free = (f"{name}-{n}" if name else str(n) for n in range(1, len(taken) + lines + 1))
        names = [line for line in free if line not in taken]
        fields = {
            point.id: {"code_line": names[index * lines // len(points)]}
            for index, point in enumerate(points)
        }
        return mend_by_setting(label, fields).apply(design)

    return Mend(label, apply)


def check_helper_rods(analysis: Analysis) -> Iterator[Finding]:
    """List the turnouts that need helper rods."""
    design = analysis.design
    large = [
        (turnout, rule)
        for turnout in turnouts_along_the_line(analysis)
        if (rule := design.standard_at(turnout.from_position).limits.helper_rods)
        and turnout.size >= rule.from_size
    ]
    for rule, rows in grouped(large, lambda row: row[1]).items():
        turnouts = [turnout for turnout, _ in rows]
        points = (point for t in turnouts for point in analysis.network.switch_points[t.id])
        count = sum(not point.is_track_end for point in points)
        yield finding(
            design,
            "helper-rods",
            "note",
            turnouts,
            turnouts[0].from_position,
            f"Turnouts of No. {rule.from_size} and up need helper rods. Specify them for the "
            f"{counted(count, 'switch', 'switches')} of {named(design, turnouts)}.",
            limit=rule,
            count=count,
        )


def _slowest_approaches(analysis: Analysis) -> dict[Id | None, ApproachLocking]:
    """Return the approach that takes longest, for each control point with an interval entered."""
    timed = {cp.id for cp in analysis.design.control_points if cp.time_locking_s is not None}
    found = [
        (home.control_point, approach)
        for home in analysis.network.signals.values()
        if home.kind == "absolute" and home.control_point in timed
        if (approach := approach_locking(analysis, home))
    ]
    return dict(sorted(found, key=lambda pair: pair[1].running_s))


def _last_block_s(analysis: Analysis, control_point: Id) -> int:
    """Return the longest that a train at timetable speed takes over a block to a home signal."""
    homes = (s for s in analysis.network.signals.values() if s.control_point == control_point)
    times = (
        route.length_ft / (mph * FPS_PER_MPH)
        for home in homes
        if home.kind == "absolute"
        for route in analysis.routes.into(home.id)
        for curve in analysis.design.standard_at(home.position).braking
        if not route.restricting and (mph := route.top_mph.of(curve))
    )
    return math.ceil(max(times, default=0))


def check_time_locking(analysis: Analysis) -> Iterator[Finding]:
    """Find time-locking intervals that are blank, or shorter than the running time."""
    design = analysis.design
    slowest = _slowest_approaches(analysis)
    homed = {s.control_point for s in analysis.network.signals.values() if s.kind == "absolute"}
    blank = []
    for position, control_point in analysis.derived(_along_the_line):
        rule, given_s = design.standard_at(position).limits.locking, control_point.time_locking_s
        if control_point.id not in homed:
            continue
        if given_s is None:
            blank.append((position, control_point, rule))
            continue
        approach = slowest[control_point.id]
        if given_s < (needed_s := math.ceil(approach.running_s)):
            is_unsafe = given_s < (least_s := _last_block_s(analysis, control_point.id))
            advice = (
                f"Even at timetable speed, one that has passed its last warning needs {least_s} s "
                "to reach the signal. Lengthen the interval."
                if is_unsafe
                else "The standard sets no interval: try this one with Simulate, or lengthen it."
            )
            yield finding(
                design,
                "time-locking",
                "error" if is_unsafe else "warning",
                [control_point],
                position,
                f"Time locking at {control_point.name} is {given_s:g} s, but a train at "
                f"{approach.running_mph:g} mph takes {needed_s} s over its longest approach. "
                + advice,
                limit=rule,
                topic="short",
                given_s=given_s,
                running_s=needed_s,
            )
    if blank:
        points = [control_point for _, control_point, _ in blank]
        yield finding(
            design,
            "time-locking",
            "note",
            points,
            blank[0][0],
            f"No time-locking interval is entered for {named(design, points)}. Enter "
            f"{agreeing(points, 'it', 'each')} in the locking panel, beside the running time.",
            limit=blank[0][2],
            topic="blank",
        )


def check_route_release(analysis: Analysis) -> Iterator[Finding]:
    """Find routes with too few circuits, so that one stray shunt could release their locking."""
    design = analysis.design
    for signal in analysis.network.signals.values():
        rule = design.standard_at(signal.position).limits.locking
        if signal.kind != "absolute" or rule.release_circuits is None:
            continue
        short = []
        for route in analysis.routes.of(signal.id):
            if all(operation_of(use.switch) != "power" for use in route.switches):
                continue
            joints = analysis.circuits.joints_along(route.path)
            circuits = len(joints.keys() - {0, route.stretch.length}) + 1
            if circuits < rule.release_circuits:
                short.append((route, circuits, route_mph(analysis, route)))
        if fast := [row for row in short if row[2] > rule.one_circuit_up_to_mph]:
            circuits, mph = min(row[1] for row in fast), max(row[2] for row in fast)
            yield finding(
                design,
                "route-release",
                "warning",
                [signal],
                signal.position,
                f"Route {listed(row[0].name for row in fast)} from {design.label(signal)} has "
                f"{counted(circuits, 'track circuit')}, and at {mph:g} mph it "
                f"takes {rule.release_circuits} in turn to release the locking. Add a joint "
                "beyond the switches.",
                limit=rule,
                circuits=circuits,
            )


def check_houses_only(analysis: Analysis) -> Iterator[Finding]:
    """Find cases where the standard asks for houses."""
    design = analysis.design
    cases = [
        (house, rule)
        for house in design.houses
        if house.kind == "case" and (rule := design.standard_at(house.position).limits.houses_only)
    ]
    for rule, rows in grouped(cases, lambda row: row[1]).items():
        houses = [house for house, _ in rows]
        yield finding(
            design,
            "wayside-case",
            "warning",
            houses,
            houses[0].position,
            f"{named(design, houses)} {agreeing(houses, 'is a case', 'are cases')}, and the "
            "standard allows one only where a house cannot stand. Use a house, or waive this.",
            limit=rule,
        )
