"""Signals that a train can reach at speed with no signal to warn of them."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import by_location, finding, named
from model.design import Signal, Track
from model.findings import Finding, Severity
from model.grouping import grouped
from model.locking.route_locking import route_mph
from model.sighting.stopping import stop_on_sight
from model.track.paths import Path, place_of
from model.track.walks import follow
from model.units import from_feet
from model.wording import agreeing, ft

_FARTHEST_FT = 30_000  # for the speed of a train that cannot stop at all


class _Unwarned(NamedTuple):
    signal: Signal
    why: str
    severity: Severity = "warning"


def check_approach_signals(analysis: Analysis) -> Iterator[Finding]:
    """Find home signals with no approach signal, and signals met too fast after a bumper."""
    design = analysis.design
    found = (row for s in analysis.network.signals.values() if (row := _unwarned(analysis, s)))

    def likeness(row: _Unwarned) -> object:
        return row.severity, row.signal.kind, _is_after_bumper(analysis, row.signal)

    for alike in grouped(found, likeness).values():
        for rows in by_location(alike, lambda row: row.signal):
            signals = [row.signal for row in rows]
            noun = "Home signal" if signals[0].kind == "absolute" else "Signal"
            yield finding(
                design,
                "approach-signal",
                rows[0].severity,
                signals,
                signals[0].position,
                f"{noun}{agreeing(signals, '', 's')} {named(design, signals)} "
                f"{agreeing(signals, 'has', 'have')} no approach signal: {rows[0].why}.",
                limit=design.standard_at(signals[0].position).limits.approach_signal,
            )


def _unwarned(analysis: Analysis, signal: Signal) -> _Unwarned | None:
    """Return why a train can reach the signal with no warning, or None if none can."""
    standard = analysis.design.standard_at(signal.position)
    if standard.signaling.by_sight:
        return None
    if (why := next(_reasons(analysis, signal), None)) is None:
        return None
    fixed_mph = standard.limits.approach_signal.inoperative_up_to_mph
    if fixed_mph and signal.kind == "absolute":
        routes = analysis.routes.of(signal.id)
        if all(route_mph(analysis, route) <= fixed_mph for route in routes):
            text = f"{why}. As no route is over {fixed_mph:g} mph, an inoperative signal will do"
            # Behind an open end it may be there already. After a bumper it is not.
            is_after_bumper = _is_after_bumper(analysis, signal)
            return _Unwarned(signal, text, "warning" if is_after_bumper else "note")
    return _Unwarned(signal, why)


def _reasons(analysis: Analysis, signal: Signal) -> Iterator[str]:
    """Yield each way in which a train reaches the signal unwarned, as part of a sentence."""
    network, graph, is_home = analysis.network, analysis.network.graph, signal.kind == "absolute"
    slow_mph = analysis.design.standard_at(signal.position).limits.approach_signal.slow_mph
    into, walks = analysis.routes.into(signal.id), network.walks_to_ends(signal)
    for last in walks:
        track, back = graph.tracks[last.leg.path], last.path
        if _is_yard(track):
            continue
        if graph.end_kind(track, last.leg.direction) == "open":
            if is_home:
                yield (
                    f"the track runs off the drawing {ft(back.length_ft)} in the rear. Add an "
                    "approach signal, or extend the drawing to the one that there is"
                )
        elif (mph := _arriving_mph(analysis, signal, back)) > slow_mph:
            yield (
                f"it is the first after the bumper of {track.name}, {ft(back.length_ft)} in the "
                f"rear, and trains may reach it at {mph:g} mph. Add an approach signal, or hold "
                f"them to {slow_mph:g} mph"
            )
    if is_home and any(route.signal.kind == "code-change" for route in into):
        yield "only a code change point comes before it. Add a wayside signal there"
    if is_home and not (into or walks or _is_yard(graph.tracks[signal.track])):
        back = follow(graph, place_of(signal).opposite, from_feet(_FARTHEST_FT))
        if (mph := _arriving_mph(analysis, signal, back)) > slow_mph:
            yield (
                f"no signal has a route to it, and trains may reach it at {mph:g} mph. Add an "
                f"approach signal, or hold them to {slow_mph:g} mph"
            )


def _is_after_bumper(analysis: Analysis, signal: Signal) -> bool:
    return {end.kind for end in analysis.network.ends_behind(signal)} == {"bumper"}


def _is_yard(track: Track) -> bool:
    return track.kind == "spur" or (track.kind == "siding" and not track.is_signaled)


def _arriving_mph(analysis: Analysis, signal: Signal, back: Path) -> float:
    """Return the highest speed within stopping distance of a signal, on a path back from it."""
    reach = from_feet(min(stop_on_sight(analysis, signal).feet, _FARTHEST_FT))
    return max(analysis.speeds.top(leg.opposite for leg in back.legs_between(0, reach)))
