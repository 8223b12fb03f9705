"""Checks the rules for chart lines that need no distances: codes, overlaps and dark track."""

from collections.abc import Iterator

from model.analysis.chart import Chart
from model.analysis.network import Network
from model.analysis.results import ChartLine, Route
from model.design import Signal
from model.design.territories import leaves_abs
from model.findings import Finding
from model.standards.standard import Standard


def line_faults(network: Network, chart: Chart, signal: Signal) -> Iterator[Finding]:
    """Yield an error for each line of the signal that breaks one of these rules."""
    design = network.design
    standard, label = design.standard_at(signal.position), design.label(signal)
    by_code: dict[tuple[Route, str], ChartLine] = {}
    for line in chart.of(signal.id):
        route = line.route
        if route is None or route.added:
            continue
        faults = {
            "track-code": _code_fault(chart, standard, line, route, by_code),
            "overlap": _overlap_fault(network, chart, standard, line, route),
            "unsignaled": _unsignaled_fault(standard, line, route),
        }
        for rule, fault in faults.items():
            if fault:
                yield Finding(
                    rule=rule,
                    severity="error",
                    subject=label,
                    position=signal.position,
                    objects=(signal.id,),
                    topic=f"{route.name}: {line.aspect.name}",
                    message=f"On route {route.name}, {label} {fault}",
                )


def _code_fault(
    chart: Chart,
    standard: Standard,
    line: ChartLine,
    route: Route,
    by_code: dict[tuple[Route, str], ChartLine],
) -> str | None:
    """Return what is wrong with a line's track code, as the end of a sentence, or None.

    With no codes, and beside cab signal codes, aspects pass by line wire and nothing is checked.
    """
    if route.restricting or not standard.codes or standard.signaling.cab_signals:
        return None
    for code in dict.fromkeys([ahead.code_sent for ahead in chart.ahead(line)] or [line.code]):
        if line.aspect.proceeds and (not code or code != line.code):
            return (
                f"shows {line.aspect.name} on {_code(line.code)}, and {route.end.label} sends "
                f"{_code(code)}. Give the line a code of its own."
            )
        other = by_code.setdefault((route, code), line)
        if (other.aspect.name, other.code_sent) != (line.aspect.name, line.code_sent):
            one, two = (f"{x.aspect.name} and send {_code(x.code_sent)}" for x in (other, line))
            return (
                f"receives {_code(code)} both when it must show {one} and when it must show {two}. "
                "The code is all that it knows, so choose another for one of the lines."
            )
    return None


def _code(code: str) -> str:
    return f"code {code}" if code else "no code"


def _overlap_fault(
    network: Network, chart: Chart, standard: Standard, line: ChartLine, route: Route
) -> str | None:
    if line.aspect.is_stop or not standard.signaling.overlap:
        return None
    if leaves_abs(network.design, (leg.span for leg in route.legs), line.signal.position):
        return None
    lines = chart.ahead(line)
    for blocks in range(1, standard.signaling.overlap + 1):
        for ahead in lines:
            due = network.design.standard_at(ahead.signal.position).signaling.overlap
            if ahead.route is None and blocks <= due:
                return (
                    f"shows {line.aspect.name} while the block of "
                    f"{network.design.label(ahead.signal)} is occupied, though its own block is "
                    "the overlap behind that train and it must show Stop. Remove the override."
                )
        lines = tuple(far for ahead in lines if ahead.aspect.is_stop for far in chart.ahead(ahead))
    return None


def _unsignaled_fault(standard: Standard, line: ChartLine, route: Route) -> str | None:
    aspect = line.aspect
    if route.end.kind == "signal":
        blind = route.restricting and not standard.signaling.by_sight
    else:
        can_restrict = bool(standard.restricting_aspect)
        blind = route.end.kind == "switch" or (route.end.kind == "unsignaled" and can_restrict)
    if blind and aspect.proceeds and not aspect.to_yard:
        return f"shows {aspect.name} toward track that no signal can prove clear."
    return None
