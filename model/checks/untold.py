"""Dangers that a proceed aspect cannot tell a crew of, under a standard with few aspects."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.checks.builders import finding
from model.findings import Finding
from model.standards.aspects import ANY_ROUTE, NORMAL, STOP, Aspect
from model.track.walks import approach_to
from model.units import from_feet

_NEAR_BUMPER = from_feet(500)


def check_untold_dangers(analysis: Analysis) -> Iterator[Finding]:
    """Find proceed aspects that say nothing of a turnout, a bumper or unsignaled track ahead."""
    design = analysis.design
    for route in analysis.routes:
        if route.speed == NORMAL and route.end.kind not in ("bumper", "unsignaled"):
            continue
        lines = (line for line in analysis.chart.of(route.signal.id) if line.route is route)
        aspect = next((line.aspect for line in lines if line.aspect.proceeds), None)
        for topic, text, mph in _dangers(analysis, route, aspect) if aspect else ():
            yield finding(
                design,
                "untold",
                "warning",
                [route.signal],
                route.signal.position,
                f"{design.label(route.signal)} shows {aspect and aspect.name} for route "
                f"{route.name}, which does not tell a crew at {mph:g} mph {text}",
                topic=f"{route.name} {topic}",
                mph=mph,
            )


def _dangers(analysis: Analysis, route: Route, aspect: Aspect) -> Iterator[tuple[str, str, float]]:
    """Yield a topic, the rest of the sentence and the timetable speed for each danger."""
    standard, speeds = analysis.design.standard_at(route.signal.position), analysis.speeds
    if route.end.kind == "unsignaled":
        text = (
            "that it leaves signaled track. Give the standard a Restricting, or confirm the rule."
        )
        yield "unsignaled", text, max(route.top_mph)
    if aspect.through == ANY_ROUTE and route.reversed_turnouts:
        top = speeds.top(leg for leg in route.legs if leg.path in route.reversed_turnouts)
        slow_mph = standard.headway.running.restricted_mph
        if any(top.of(c) > (standard.mph(route.speed, c) or slow_mph) for c in standard.braking):
            text = f"that its turnouts allow only {route.speed} speed. Add a speed limit there."
            yield "turnout", text, max(top)
    if route.end.kind == "bumper" and aspect.next != STOP:
        legs = approach_to(analysis.network.graph, route.path.end, _NEAR_BUMPER).legs
        if (mph := max(speeds.top(legs))) > (slow_mph := standard.limits.approach_signal.slow_mph):
            yield "bumper", f"that it ends at a bumper. Hold trains there to {slow_mph:g} mph.", mph
