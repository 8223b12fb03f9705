"""Finds the braking checks that the views show, without merging those of the whole line."""

from collections.abc import Iterable

from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck, ChartLine, Route
from model.design import Id
from model.ground.indexes import SpanIndex
from model.track.paths import Leg, Path
from model.units import Position, line_of


def route_key(route: Route) -> tuple[Id, tuple[Id, ...]]:
    """Return a key that identifies this route in the next analysis too."""
    return route.signal.id, route.reversed_turnouts


def shortfalls(analysis: Analysis) -> SpanIndex[BrakingCheck]:
    """Return the worst train for each warning and target, by each stretch that it runs over."""
    worst: dict[tuple[Id, Position], BrakingCheck] = {}
    short = (c for c in _checks_from(analysis, analysis.verification.faulty) if c.margin_ft < 0)
    for check in sorted(short, key=lambda check: -check.margin_ft):
        worst[check.signal.id, check.target.position] = check
    return SpanIndex((*run.span, c) for c in worst.values() for run in braking_path(c).legs)


def braking_path(check: BrakingCheck) -> Path:
    """Return the way from the warning to the target, with a new leg only after each link."""
    signal, target = check.signal, check.target.position
    legs = [leg for route in check.routes for leg in route.legs]
    last = max((n for n, leg in enumerate(legs) if leg.covers(target)), default=len(legs))
    runs = [Leg(signal.track, signal.position, signal.position, signal.direction)]
    for leg in legs[: last + 1]:
        if (leg.start, leg.direction) == (runs[-1].end, runs[-1].direction):
            runs[-1] = runs[-1].between(runs[-1].start, leg.end)
        else:
            runs.append(leg)
    if line_of(target) == line_of(runs[-1].start):
        runs[-1] = runs[-1].between(runs[-1].start, target)
    return Path(tuple(runs))


def checks_at(analysis: Analysis, end: Id) -> list[BrakingCheck]:
    """Return the braking checks that begin or end at the signal or target `end`."""
    known = analysis.derived(_checks_by_end)
    if end not in known:
        judges = {
            signal_id
            for signal_id, result in analysis.verification.verified.items()
            for check in result.outcome.checks.values()
            if check.signal.id == end or check.target.id == end
        }
        known[end] = [
            c for c in _checks_from(analysis, judges) if end in (c.signal.id, c.target.id)
        ]
    return known[end]


def braking_behind(analysis: Analysis, line: ChartLine) -> list[BrakingCheck]:
    """Return each train's tightest check of the restriction that this chart line warns of."""
    if line.route is None or line.cause is None:
        return []
    checks = [
        check
        for check in checks_at(analysis, line.cause.id)
        if (check.target.id, check.target.speed) == (line.cause.id, line.cause.speed)
        and route_key(line.route) in map(route_key, check.routes)
    ]
    own = [check for check in checks if check.signal.id == line.signal.id]
    ordered = sorted(own or checks, key=lambda check: -check.margin_ft)
    return sorted({check.train: check for check in ordered}.values(), key=lambda c: c.margin_ft)


def _checks_by_end(analysis: Analysis) -> dict[Id, list[BrakingCheck]]:
    """Return an empty cache for `checks_at`, which the analysis then keeps."""
    return {}


def _checks_from(analysis: Analysis, signals: Iterable[Id]) -> tuple[BrakingCheck, ...]:
    from model.analysis.verifier.braking_log import rows_of  # late: the window need not wait for it

    in_order = sorted(signals, key=analysis.network.order_along)
    verified = analysis.verification.verified
    return rows_of(analysis.design, (verified[key].outcome for key in in_order))
