"""Overrides that are safe line by line, but not as the signals change before a train."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.findings import Finding
from model.standards.reading import is_more_favorable


def check_dropping_signals(analysis: Analysis) -> Iterator[Finding]:
    """Find overrides that take a proceed aspect away when the next signal improves."""
    design = analysis.design
    for override in design.aspect_overrides:
        lines = analysis.chart.of(override.signal)
        line = next((x for x in lines if x.override == override.id and not x.aspect.proceeds), None)
        if line is None or line.route is None or (after := line.next_aspect) is None:
            continue
        ahead = design.standard_at(line.route.end.position)
        for other in lines:
            if other.route is not line.route or not other.aspect.proceeds:
                continue
            if (before := other.next_aspect) and is_more_favorable(ahead, after, before):
                yield finding(
                    design,
                    "signal-drops",
                    "warning",
                    [line.signal],
                    line.signal.position,
                    f"{design.label(line.signal)} drops from {other.aspect.name} to "
                    f"{line.aspect.name} when {line.route.end.label} improves from {before.name} "
                    f"to {after.name}, so a train may meet it with no warning. Remove the "
                    "override, or override the other line too.",
                    topic=f"{line.route.name}: {after.name}",
                )
                break
