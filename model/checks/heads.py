"""Signals that were given a number of heads that the standard or the chart cannot use."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.analysis.generator.generate import standard_heads
from model.checks.builders import finding, mend_by_setting
from model.findings import Finding, Severity
from model.wording import counted, listed


def check_heads(analysis: Analysis) -> Iterator[Finding]:
    """Find signals with too few heads for the standard or the chart, or too many for markers."""
    design, chart = analysis.design, analysis.chart
    for signal in analysis.network.signals.values():
        heads = signal.heads
        if heads is None or signal.kind == "code-change":
            continue
        by_rule = standard_heads(analysis.network, analysis.routes, signal)
        lost = chart.columns[signal.id].withheld
        standard = design.standard_at(signal.position)
        counts = [standard.head_counts(aspect, dwarf=signal.is_dwarf) for _, aspect in lost]
        # Some rulebooks have no lamps for more heads than they use.
        by_chart = max(
            (next((n for n in able if n > heads), able[-1]) for able in counts), default=0
        )
        needed = max(by_rule, by_chart)
        if standard.signaling.marker and heads > 1:
            yield finding(
                design,
                "heads",
                "warning",
                [signal],
                signal.position,
                f"{design.label(signal)} has {heads} heads, but under {standard.name} a signal has "
                "one head and its markers. Give it 1, or leave the number blank.",
                mend=mend_by_setting("Give it 1 head", {signal.id: {"heads": 1}}),
            )
        if heads >= needed and not lost:
            continue
        severity: Severity = "warning"
        why = by_place = f"the standard gives a signal in its place {by_rule}"
        if lost:
            why = f"the chart needs {by_chart} to show {listed(aspect.name for _, aspect in lost)}"
            usable = {line.route for line in chart.of(signal.id) if line.aspect.proceeds}
            if dead := [r.name for r, aspect in lost if aspect.proceeds and r not in usable]:
                severity, why = "error", f"{why}, so route {listed(dead)} has no proceed aspect"
            if by_rule > by_chart:
                why = f"{why}; and {by_place}"
        yield finding(
            design,
            "heads",
            severity,
            [signal],
            signal.position,
            f"{design.label(signal)} has {counted(heads, 'head')}, but {why}. "
            f"Give it {needed}, or leave the number blank.",
            limit=standard.limits.heads,
            mend=mend_by_setting(f"Give it {needed} heads", {signal.id: {"heads": needed}}),
            heads=heads,
            needed=needed,
        )
