"""Signals that a crew sees too late."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import by_location, finding, mend_by_setting, named
from model.design import Curve, Signal
from model.findings import Finding
from model.grouping import grouped
from model.sighting.sight import SightLine, sight_within
from model.sighting.stopping import is_met_by_sight, stop_on_sight
from model.sighting.visibility import widest_bearing_deg
from model.standards.limits import Distance
from model.units import FPS_PER_MPH, from_feet, to_feet
from model.wording import a_train, agreeing, ft, listed

_FARTHEST_VIEW_FT = 5280  # our own figure


class _OffBeam(NamedTuple):
    """A signal with plain lenses that is in a curve, or is approached from off their beam."""

    signal: Signal
    curve: Curve
    bearing_deg: float


def _sight_lines(analysis: Analysis) -> list[tuple[SightLine, _OffBeam | None]]:
    """Return the sight lines that are blocked, or that run outside the signal's beam."""
    found = []
    for signal in analysis.network.signals.values():
        wanted_ft = analysis.design.standard_at(signal.position).limits.sighting.view_ft
        if wanted_ft and signal.kind != "code-change":
            line = sight_within(analysis, signal, wanted_ft)
            off_beam = _off_beam(analysis, line)
            if line.blocked_by or off_beam:
                found.append((line, off_beam))
    return found


def _hidden_by_location(analysis: Analysis) -> list[list[SightLine]]:
    hidden = (line for line, _ in analysis.derived(_sight_lines) if line.blocked_by)
    return by_location(hidden, lambda line: line.signal)


def check_clear_view(analysis: Analysis) -> Iterator[Finding]:
    """Find signals that are hidden within the view that the standard asks for."""
    design = analysis.design
    for lines in _hidden_by_location(analysis):
        worst = min(lines, key=lambda line: line.view_ft)
        each = "; ".join(
            f"{design.label(line.signal)} is hidden by {line.blocked_by} until the last "
            f"{ft(line.view_ft)}"
            for line in lines
        )
        mph = _top_mph(analysis, worst)
        seconds = f"{worst.view_ft / (mph * FPS_PER_MPH):.0f} s at {mph:g} mph"
        yield finding(
            design,
            "sighting",
            "warning",
            [line.signal for line in lines],
            worst.signal.position,
            f"{each}. That is {agreeing(lines, '', 'as little as ')}{seconds}, and the standard "
            f"asks for {ft(worst.wanted_ft)} of clear view. {_remedy(worst)}.",
            limit=design.standard_at(worst.signal.position).limits.sighting,
            topic="view",
            view_ft=worst.view_ft,
            limit_ft=worst.wanted_ft,
        )


def _remedy(line: SightLine) -> str:
    bends = line.scene.bends
    if not bends or line.view_ft < bends[0].near_ft:
        return "Move what hides it, or the signal"
    away = "off the curve" if bends[0].near_ft == 0 else "farther beyond the curve"
    cars = any(blocker.cars and blocker.name == line.blocked_by for blocker in line.scene.blockers)
    solid = not cars and any(blocker.name == line.blocked_by for blocker in line.scene.blockers)
    return f"Move {'what hides it, or ' if solid else ''}the signal {away}, or waive this"


def _top_mph(analysis: Analysis, line: SightLine) -> float:
    in_view = line.behind.legs_between(0, from_feet(max(1, line.view_ft))) or line.behind.legs
    return max(analysis.speeds.top_touched(leg.opposite for leg in in_view))


def check_stopping_sight(analysis: Analysis) -> Iterator[Finding]:
    """Find signals hidden within stopping distance, where trains run by sight or houses count."""
    design = analysis.design
    for signal in analysis.network.signals.values():
        standard = design.standard_at(signal.position)
        by_sight = is_met_by_sight(analysis, signal)
        if signal.kind == "code-change" or not (by_sight or standard.limits.clear_of_houses):
            continue
        stop, label = stop_on_sight(analysis, signal), design.label(signal)
        if math.isinf(stop.feet) and not by_sight:
            continue  # the braking check reports it
        line = sight_within(analysis, signal, stop.feet, cars=by_sight)
        train = f"{a_train(stop.train)} at {stop.mph:g} mph"
        if math.isinf(stop.feet):
            text = f"No view of {label} is enough: the braking curve gives {train} no stop there."
        elif line.blocked_by:
            text = (
                f"{label} is hidden by {line.blocked_by} until the last {ft(line.view_ft)}, and "
                f"{train} needs {ft(stop.feet)} to stop."
            )
        else:
            if by_sight and stop.feet > _FARTHEST_VIEW_FT:
                text = (
                    f"{label} must be read from {ft(stop.feet)}, for {train} to stop. Confirm "
                    "that it can be, or lower the speed."
                )
                yield finding(
                    design,
                    "sighting",
                    "warning",
                    [signal],
                    signal.position,
                    text,
                    topic="far",
                    required_ft=stop.feet,
                )
            if by_sight and line.behind.cut_short_by == "open":
                yield _off_the_drawing(analysis, line, train, stop.feet)
            continue
        yield finding(
            design,
            "sighting",
            "error" if by_sight else "warning",
            [signal],
            signal.position,
            f"{text}{' No signal warns of it.' if by_sight else ''} Move the signal or what "
            "hides it, or lower the speed.",
            limit=standard.limits.sighting if by_sight else standard.limits.clear_of_houses,
            topic="stop",
            view_ft=line.view_ft,
            limit_ft=stop.feet,
        )


def _off_the_drawing(analysis: Analysis, line: SightLine, train: str, feet: float) -> Finding:
    design, signal = analysis.design, line.signal
    return finding(
        design,
        "sighting",
        "note",
        [signal],
        signal.position,
        f"No signal warns of {design.label(signal)}, and {train} needs {ft(feet)} to stop, but the "
        f"view is known only for the {ft(line.wanted_ft)} that are drawn. Extend the track.",
        limit=design.standard_at(signal.position).limits.sighting,
        topic="beyond",
    )


def _off_beam_by_curve(analysis: Analysis) -> Iterable[list[_OffBeam]]:
    off_beam = (found for _, found in analysis.derived(_sight_lines) if found)
    return grouped(off_beam, lambda found: found.curve.id).values()


def check_spread_lenses(analysis: Analysis) -> Iterator[Finding]:
    """Find signals with plain lenses that are approached on a curve."""
    design = analysis.design
    for group in _off_beam_by_curve(analysis):
        signals = [found.signal for found in group]
        curve, widest = group[0].curve, max(found.bearing_deg for found in group)
        mp = design.stationing.mp_text
        yield finding(
            design,
            "sighting",
            "warning",
            signals,
            signals[0].position,
            f"{named(design, signals)} {agreeing(signals, 'is', 'are')} approached on the "
            f"{abs(curve.degree):g}° curve from {mp(curve.start)} to {mp(curve.end)}, from up to "
            f"{widest:.1f}° off the beam, with plain lenses. Fit spread lenses.",
            limit=design.standard_at(signals[0].position).limits.spread_lens,
            topic="spread-lens",
            mend=mend_by_setting(
                "Fit spread lenses", {s.id: {"spread_lens": True} for s in signals}
            ),
            bearing_deg=round(widest, 1),
        )


def _off_beam(analysis: Analysis, line: SightLine) -> _OffBeam | None:
    """Return the curve and the angle for which a signal needs spread lenses, if it does."""
    signal = line.signal
    rule = analysis.design.standard_at(signal.position).limits.spread_lens
    if line.curve is None or signal.spread_lens or rule is None:
        return None
    bend, bearing_deg = line.scene.bends[0], widest_bearing_deg(line.scene)
    if bearing_deg <= rule.beam_deg and bend.near_ft > 0:
        return None
    return _OffBeam(signal, line.curve, bearing_deg)


class _LitLate(NamedTuple):
    signal: Signal
    label: str
    block_ft: float
    block_text: str
    rule: Distance


def _lit_late(analysis: Analysis) -> Iterator[_LitLate]:
    """Yield the signals whose block in the rear is too short for approach lighting.

    A signal lights when a train passes the signal before it, and so takes away its code.
    """
    design = analysis.design
    rules = (standard.limits.approach_lighting for standard in design.standards)
    longest = max((from_feet(rule.feet) for rule in rules if rule), default=0)
    for signal in analysis.network.signals.values():
        lengths = [route.stretch.length for route in analysis.routes.into(signal.id)]
        if lengths and min(lengths) < longest and signal.kind != "code-change":
            rule = design.standard_at(signal.position).limits.approach_lighting
            if rule is not None and min(lengths) < from_feet(rule.feet):
                feet = to_feet(min(lengths))
                yield _LitLate(signal, design.label(signal), feet, ft(feet), rule)


def _lit_late_by_rule(analysis: Analysis) -> Iterable[list[_LitLate]]:
    return grouped(_lit_late(analysis), lambda row: row.rule).values()


def check_approach_lighting(analysis: Analysis) -> Iterator[Finding]:
    """Find signals that light too late for an approaching train."""
    for found in _lit_late_by_rule(analysis):
        design, rule = analysis.design, found[0].rule
        places = sorted(
            by_location(found, lambda row: row.signal), key=lambda g: g[0].signal.position
        )
        each = "; ".join(
            f"{listed([row.label for row in rows])}, {listed([row.block_text for row in rows])}"
            for rows in places
        )
        yield finding(
            design,
            "sighting",
            "note",
            [row.signal for rows in places for row in rows],
            places[0][0].signal.position,
            f"Approach lighting from the block in the rear is less than {ft(rule.feet)} at: "
            f"{each}. Give each a special circuit that lights it at Stop from farther back.",
            limit=rule,
            topic="approach-lighting",
            shortest_ft=min(row.block_ft for row in found),
            limit_ft=rule.feet,
        )
