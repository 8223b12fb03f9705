"""Opposing trains that can enter a stretch together with no room to stop (49 CFR 236.204).

Where a control point governs either end, traffic locking lets in one direction at a time.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.checks.builders import finding
from model.findings import Finding
from model.locking.route_locking import blocks_from
from model.sighting.stopping import stop_past
from model.track.paths import Path
from model.units import to_feet
from model.wording import ft


class _Entrance(NamedTuple):
    """The first block of a stretch, and the way on from its signal to the next absolute one."""

    route: Route
    path: Path


def check_opposing_signals(analysis: Analysis) -> Iterator[Finding]:
    """Find each two entrances that face each other with their next signals too close."""
    for one, other in combinations(_entrances(analysis), 2):
        if _apart(one, other) and _apart(other, one):
            yield from _too_close(analysis, one, other)


def _entrances(analysis: Analysis) -> Iterator[_Entrance]:
    """Yield the way on from each signal that admits trains with no control point."""
    for signal in analysis.network.signals.values():
        standard = analysis.design.standard_at(signal.position)
        if signal.control_point or standard.signaling.by_sight:
            continue
        is_first = signal.kind == "absolute" or not analysis.routes.into(signal.id)
        for route in analysis.routes.of(signal.id)[:1] if is_first else ():
            if standard.limits.federal.applies and not route.restricting:
                legs = (leg for block in blocks_from(analysis, route) for leg in block.legs)
                yield _Entrance(route, Path(tuple(legs)))


def _apart(near: _Entrance, far: _Entrance) -> int:
    """Return the distance to the other signal, or 0 unless it stands ahead and faces this one."""
    signal = far.route.signal
    for begins, leg in near.path.measured():
        faces = (leg.path, leg.direction) == (signal.track, signal.direction.opposite)
        if faces and leg.covers(signal.position):
            return begins + abs(signal.position - leg.start)
    return 0


def _always_warns(analysis: Analysis, route: Route) -> bool:
    """Whether the signal shows one aspect on this route, whatever the next signal shows."""
    lines = analysis.chart.of(route.signal.id)
    return len({line.aspect.name for line in lines if line.route is route}) <= 1


def _too_close(analysis: Analysis, one: _Entrance, other: _Entrance) -> Iterator[Finding]:
    """Yield a finding if trains from the two entrances lack room to stop short of each other."""
    design, routes = analysis.design, (one.route, other.route)
    ends_behind = analysis.network.ends_behind
    gap_ft = to_feet(_apart(one, other) - sum(route.stretch.length for route in routes))
    stops = [stop_past(analysis, route) for route in routes]
    # A train that is warned stops at its signal. Any other runs its stopping distance past it.
    needed_ft = sum(s for s, r in zip(stops, routes, strict=True) if not _always_warns(analysis, r))
    if gap_ft >= needed_ft:
        return
    signals = [route.signal for route in routes]
    room = f"are {ft(gap_ft)} apart" if gap_ft > 0 else "leave no room between them"
    need = f"need {ft(needed_ft)} to stop" if math.isfinite(needed_ft) else "may not stop at all"
    # Absolute signals may be interlocked, and an open end stands for more signals.
    certain = all(
        signal.kind != "absolute" and all(end.kind != "open" for end in ends_behind(signal))
        for signal in signals
    )
    yield finding(
        design,
        "opposing-signals",
        "error" if certain else "warning",
        signals,
        signals[0].position,
        f"No control point holds the traffic between {design.label(signals[0])} and "
        f"{design.label(signals[1])}, so opposing trains may pass both at once. The Stops that "
        f"they then meet, at {routes[0].end.label} and {routes[1].end.label}, {room}, and the "
        f"trains {need}. Respace the signals, or govern one end from a control point.",
        limit=design.standard_at(signals[0].position).limits.federal.section("236.204"),
        apart_ft=max(gap_ft, 0),
        limit_ft=needed_ft,
    )
