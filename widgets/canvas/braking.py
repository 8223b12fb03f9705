"""Finds the braking checks that the views show, without merging those of the whole line."""

from collections.abc import Iterable

from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck, ChartLine, Route
from model.design import Id
from model.units import Position
from widgets.canvas.index import Intervals


def route_key(route: Route) -> tuple[Id, tuple[Id, ...]]:
    """The same for this route in the next analysis."""
    return route.signal.id, route.reversed_turnouts


def shortfalls(analysis: Analysis) -> Intervals[BrakingCheck]:
    """The worst train for each warning and target."""
    worst: dict[tuple[Id, Position], BrakingCheck] = {}
    short = (c for c in _judged_at(analysis, analysis.verification.faulty) if c.margin_ft < 0)
    for check in sorted(short, key=lambda check: -check.margin_ft):
        worst[check.signal.id, check.target.position] = check
    spans = ((sorted((c.signal.position, c.target.position)), c) for c in worst.values())
    return Intervals.of((low, high, check) for (low, high), check in spans)


def checks_at(analysis: Analysis, end: Id) -> list[BrakingCheck]:
    """Those that begin or end at this signal, or have this other target."""
    known = analysis.derived(_checks_by_end)
    if end not in known:
        judges = {
            signal_id
            for signal_id, passage in analysis.verification.passages.items()
            for check in passage.verdicts.checks.values()
            if check.signal.id == end or check.target.id == end
        }
        known[end] = [c for c in _judged_at(analysis, judges) if end in (c.signal.id, c.target.id)]
    return known[end]


def braking_behind(analysis: Analysis, line: ChartLine) -> list[BrakingCheck]:
    """For each train, the tightest check of the restriction that this line warns of."""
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
    return {}


def _judged_at(analysis: Analysis, signals: Iterable[Id]) -> tuple[BrakingCheck, ...]:
    from model.analysis.verifier.verdicts import rows_of  # late: the window need not wait for it

    in_order = sorted(signals, key=analysis.network.order_along)
    passages = analysis.verification.passages
    return rows_of(analysis.design, (passages[key].verdicts for key in in_order))
