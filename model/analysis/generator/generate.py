"""Builds the aspect chart, working back from each signal to those behind it."""

from model.analysis.chart import Chart, Column
from model.analysis.generator.column import ColumnBuilder
from model.analysis.generator.restrictions import Braking
from model.analysis.network import Network
from model.analysis.profile import GradeProfile
from model.analysis.routes import Routes
from model.analysis.stale import stale_override
from model.analysis.worklist import settle, unsettled
from model.design import Id, Signal
from model.grouping import grouped


def generate_chart(network: Network, routes: Routes, grades: GradeProfile) -> Chart:
    """Return every signal's lines."""
    design, signals = network.design, network.signals
    braking = Braking(design, grades)
    overrides = grouped(design.aspect_overrides, lambda override: override.signal)
    columns: dict[Id, Column] = {}

    def update(key: Id) -> bool:
        before, signal = columns.get(key), signals[key]
        builder = ColumnBuilder(network, routes, braking, signal, overrides.get(key, []))
        columns[key] = builder.build(columns, standard_heads(network, routes, signal))
        return before is None or before.showings != columns[key].showings

    stuck = settle(signals, routes.signals_ahead, routes.signals_behind, update)
    findings = [finding for key in signals for finding in columns[key].findings]
    findings += [unsettled(signals[key], design.label(signals[key])) for key in stuck]
    findings += [
        stale_override(design, override, "its signal is no longer in the chart")
        for override in design.aspect_overrides
        if override.signal not in signals
    ]
    return Chart({key: columns[key] for key in signals}, tuple(findings))


def standard_heads(network: Network, routes: Routes, signal: Signal) -> int:
    """The number that the standard's rule gives a signal in that place."""
    rule = network.design.standard_at(signal.position).signaling
    if signal.kind == "absolute":
        return rule.absolute_heads
    ends = [network.signals[r.end.id] for r in routes.of(signal.id) if r.end.kind == "signal"]
    return rule.approach_heads if any(end.kind == "absolute" for end in ends) else rule.other_heads
