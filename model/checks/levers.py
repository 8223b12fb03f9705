"""Switches that one lever cannot, or should not, work together."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.design import Switch
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.findings import Finding, Severity
from model.locking.protection import all_fouls, protection_of
from model.wording import listed


def check_levers(analysis: Analysis) -> Iterator[Finding]:
    """Find levers whose switches are worked differently, cross each other, or spoil a route."""
    design = analysis.design
    for (_, name), switches in analysis.network.graph.levers.items():
        for topic, severity, text in _faults(analysis, switches) if len(switches) > 1 else ():
            yield finding(
                design,
                "lever",
                severity,
                switches,
                positions_of(switches[0])[0],
                f"Lever {name} works {named(design, switches)}, {text}",
                topic=topic,
                subject=f"Lever {name}",
            )


def _faults(analysis: Analysis, switches: list[Switch]) -> Iterator[tuple[str, Severity, str]]:
    ids = {switch.id for switch in switches}
    powered = {operation_of(switch) == "power" for switch in switches}
    if len(powered) > 1:
        yield "operation", "error", "of which only some are power-worked. Make them alike."
    if switches[0].control_point is None and powered == {True}:
        text = (
            "which belong to no control point, so they move together however far apart. Name one."
        )
        yield "control-point", "warning", text
    fouls = (foul for key in ids for foul in analysis.derived(all_fouls).get(key, ()))
    if any(foul.crosses_at is not None and foul.other in ids for foul in fouls):
        text = "which cross each other, and so may not lie reversed together. Give each a lever."
        yield "scissors", "error", text
    over = [
        r for r in analysis.routes if any(u.reversed and u.switch.id in ids for u in r.switches)
    ]
    if opened := {d for r in over for d in protection_of(analysis, r).defeated if d.id in ids}:
        names = named(analysis.design, (switch for switch in switches if switch in opened))
        text = f"so a route over one takes off {names}, which should guard it. Give each a lever."
        yield "derail", "error", text
    passed = any(use.switch.id in ids for route in analysis.routes for use in route.switches)
    if passed and not over and powered == {True}:
        yield "unused", "warning", "but no route can use them reversed. Give each a lever."
    labels = {f"Switch {analysis.design.label(switch)}" for switch in switches}
    spoiled = [
        analysis.design.label(route.signal)
        for route in analysis.routes
        if route.end.kind == "switch" and route.end.label in labels
        if any(use.switch.id in ids for use in route.switches)
    ]
    if spoiled:
        text = (
            f"but a route from {listed(spoiled)} needs one normal and another reversed, so it ends "
            "at the switch. Give each a lever, or confirm that no train needs that route."
        )
        yield "route", "warning", text
