"""Places where trains run on into another standard, or onto a line with no speeds for them."""

from collections.abc import Iterator
from itertools import permutations

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.design.kinds import track_attachments
from model.findings import Finding
from model.track.paths import Leg
from model.units import Direction, line_of
from model.wording import listed


def check_passenger_links(analysis: Analysis) -> Iterator[Finding]:
    """Find links that let passenger trains onto a line that has no passenger speeds."""
    design, reported = analysis.design, set()
    for link in analysis.network.graph.links.values():
        ends = sorted(
            (analysis.speeds.top_touched([Leg(track, at, at, Direction.INCREASING)]).passenger, at)
            for track, at in track_attachments(link)
        )
        (least_mph, at), (most_mph, _) = ends
        if least_mph == 0 < most_mph and line_of(at) not in reported:
            reported.add(line_of(at))
            yield finding(
                design,
                "speed-missing",
                "warning",
                [link],
                at,
                f"Passenger trains can reach {design.stationing.mp_text(at)} at {most_mph:g} mph, "
                "but that line has no passenger speeds, so its signals and crossings allow for "
                "freight alone. Enter passenger speeds, or waive this if none will run there.",
                subject=design.line_title(line_of(at)),
                topic="passenger",
                mph=most_mph,
            )


def check_standard_changes(analysis: Analysis) -> Iterator[Finding]:
    """Find routes that lead to a signal whose standard has no braking curve for their trains."""
    design, reported = analysis.design, set()
    for route in analysis.routes if len(design.standards) > 1 else ():
        here, there = (design.standard_at(at) for at in (route.signal.position, route.end.position))
        known = {curve.train for curve in there.braking}
        dropped = [curve.train for curve in here.braking if curve.train not in known]
        if dropped and route.end.kind == "signal" and (here.key, there.key) not in reported:
            reported.add((here.key, there.key))
            yield finding(
                design,
                "standard-change",
                "warning",
                [route.signal],
                route.end.position,
                f"{design.label(route.signal)} leads to {route.end.label}, under {there.name}, "
                f"which has no braking curve for {listed(dropped)} trains. From there on nothing "
                "is spaced for them. Add their curves, or waive this if they will not run there.",
                topic=f"{here.key} {there.key}",
            )


def check_signals_on_boundaries(analysis: Analysis) -> Iterator[Finding]:
    """Find signals whose standard depends on which of two territories is listed first."""
    design = analysis.design
    for one, other in permutations(design.territories, 2):
        if one.end != other.start or one.standard == other.standard:
            continue
        if signals := [signal for signal in design.signals if signal.position == one.end]:
            yield finding(
                design,
                "standard-change",
                "warning",
                signals,
                one.end,
                f"Two territories meet exactly at {named(design, signals)}, where the one listed "
                f"first holds: {design.standard_at(one.end).name}. Move the boundary a foot.",
                topic="boundary",
            )
