"""Reports signals over their benchmark, and headways that cannot be worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec import structs

from model.analysis.analysis import Analysis
from model.checkpoints import checkpoint
from model.checks.builders import finding, named
from model.design import Design, Id, Service, Train, put
from model.findings import Finding, Mend
from model.grouping import grouped
from model.headways.headway import Headway, ServiceHeadways
from model.headways.headway_text import minutes_over
from model.headways.study import headways_of
from model.headways.wanted_aspect import has_running_aspect, standard_of
from model.units import Position
from model.wording import agreeing, listed

_WHY_INCOMPLETE = {
    "open": "the train is still in the control line when it leaves the drawing. Draw the signals "
    "beyond",
    "bumper": "the train stays at the bumper, and the follower has no other track to take",
    "unsignaled": "the train runs on to track that no signal governs, where other rules space it",
}


class _ReportedSignal(NamedTuple):
    id: Id
    label: str
    position: Position
    clause: str


class _Excess(NamedTuple):
    figure: float
    limit: float
    service: str


def check_services(analysis: Analysis) -> Iterator[Finding]:
    """Yield a finding for each headway that cannot be worked out, or only in part."""
    design, results = analysis.design, analysis.derived(headways_of).services.values()
    for result in results:
        yield from _fault_findings(design, result)
        if partial := [row for row in result.rows if not row.is_complete]:
            yield _incomplete_finding(design, result.service, partial)


def check_headway_limits(analysis: Analysis) -> Iterator[Finding]:
    """Yield the findings for signals over their benchmark or the standard's limit."""
    design, results = analysis.design, analysis.derived(headways_of).services.values()
    signals = set(analysis.network.signals)
    rows = (
        (each.service, row) for each in results for row in each.rows if row.signal.id in signals
    )
    for of_signal in grouped(rows, lambda pair: pair[1].signal.id).values():
        yield from _excess_findings(design, of_signal)


def _excess_findings(design: Design, rows: Sequence[tuple[Service, Headway]]) -> Iterator[Finding]:
    checkpoint()
    over: dict[_ReportedSignal, list[_Excess]] = {}
    late: dict[_ReportedSignal, list[_Excess]] = {}
    for service, row in rows:
        if row.exceeds(service.benchmark_min):
            excess = _Excess(row.practical_min, service.benchmark_min or 0, service.name)
            over.setdefault(_reported_signal(design, row), []).append(excess)
        if row.permissive_s and row.exceeds_permissive_limit:
            excess = _Excess(row.permissive_s, row.rules.permissive_limit_s or 0, service.name)
            late.setdefault(_reported_signal(design, row), []).append(excess)
    yield from (_over_benchmark(signal, *each) for signal, each in over.items())
    yield from (_over_permissive_limit(signal, *each) for signal, each in late.items())


def _reported_signal(design: Design, row: Headway) -> _ReportedSignal:
    return _ReportedSignal(
        row.signal.id, design.label(row.signal), row.signal.position, row.rules.clause
    )


def _fault_findings(design: Design, result: ServiceHeadways) -> Iterator[Finding]:
    service = result.service
    lacks = "lacks some headways" if result.rows else "has no headways"
    mend = _aspect_mend(design, service) if design.find(Train, service.train) else None
    for number, (position, why) in enumerate(result.faults):
        message = f"Service {service.name} {lacks}: {why}."
        topic = str(number or "")
        yield finding(
            design, "service", "warning", [service], position, message, topic=topic, mend=mend
        )


def _aspect_mend(design: Design, service: Service) -> Mend | None:
    """Return a fix that gives the service the best aspect, or None if its own is valid.

    The best aspect gives the longest headways, so the fix cannot understate them.
    """
    if has_running_aspect(design, service):
        return None
    best = standard_of(design, service).aspects[0].name

    def apply(design: Design) -> Design:
        alike = (s for s in design.services if s.aspect == service.aspect)
        return put(design, *(structs.replace(each, aspect=best) for each in alike))

    return Mend(f"Run on {best} in place of {service.aspect}", apply)


def _over_benchmark(signal: _ReportedSignal, *each: _Excess) -> Finding:
    figures = [f"{minutes_over(e.figure, e.limit)} min for {e.service}" for e in each]
    against = (f"{text} (benchmark {e.limit:g})" for text, e in zip(figures, each, strict=True))
    message = (
        f"The practical headway of {signal.label} is {listed(against)}. Shorten the blocks ahead, "
        "or let Place Signals search for a way."
    )
    return _excess_finding(
        "headway", signal, each, message, listed(figures), ("practical_min", "limit_min")
    )


def _over_permissive_limit(signal: _ReportedSignal, *each: _Excess) -> Finding:
    figures = listed(f"{e.figure:.1f} s behind {e.service}" for e in each)
    message = (
        f"A permissive aspect returns at {signal.label} {figures}, against the standard's "
        f"{each[0].limit:g} s. Shorten the blocks ahead."
    )
    return _excess_finding(
        "headway-limit", signal, each, message, figures, ("headway_s", "limit_s")
    )


def _excess_finding(
    rule: str,
    signal: _ReportedSignal,
    each: Sequence[_Excess],
    message: str,
    brief: str,
    names: tuple[str, str],
) -> Finding:
    return Finding(
        rule=rule,
        severity="warning",
        subject=signal.label,
        message=message,
        position=signal.position,
        objects=(signal.id,),
        figures=tuple(pair for e in each for pair in zip(names, (e.figure, e.limit), strict=True)),
        clause=signal.clause,
        brief=brief,
    )


def _incomplete_finding(design: Design, service: Service, rows: Sequence[Headway]) -> Finding:
    signals = [row.signal for row in rows]
    why = _WHY_INCOMPLETE[rows[-1].ending]
    found = finding(
        design,
        "headway-incomplete",
        "note",
        signals,
        signals[0].position,
        f"For {service.name}, the {agreeing(rows, 'headway', 'headways')} of "
        f"{named(design, signals)} {agreeing(rows, 'is a lower bound', 'are lower bounds')}: "
        f"{why}.",
        topic=service.id,
    )
    return replace(found, clause=rows[0].rules.clause)
