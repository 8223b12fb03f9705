"""Builds the aspect chart, working back from each signal to those behind it."""

from dataclasses import replace

from msgspec.structs import replace as replace_value

from model.analysis.chart import Chart, Column, Showing
from model.analysis.generator.codes import CodePlan, Coder
from model.analysis.generator.column import ColumnBuilder
from model.analysis.generator.restrictions import Braking, Demand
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
    imposed = (override for override in design.aspect_overrides if not override.code)
    overrides = grouped(imposed, lambda override: override.signal)
    drafts: dict[Id, Column] = {}
    as_seen: dict[Id, Column] = {}  # from the rear, which cannot tell apart lines that share a code
    shared: dict[Id, dict[Demand, Demand]] = {}
    plans: dict[Id, CodePlan] = {}
    coder = Coder(network, routes, drafts)

    def draft(key: Id) -> bool:
        before, signal = as_seen.get(key), signals[key]
        builder = ColumnBuilder(network, routes, braking, signal, overrides.get(key, []))
        drafts[key] = builder.build(as_seen, standard_heads(network, routes, signal))
        as_seen[key] = _sharing(drafts[key], shared[key]) if key in shared else drafts[key]
        return before is None or before.showings != as_seen[key].showings

    def plan(key: Id) -> bool:
        before, plans[key] = plans.get(key), coder.plan(key, plans)
        return before != plans[key]

    due, stuck = list(signals), []
    while due:
        stuck = settle(due, routes.signals_ahead, routes.signals_behind, draft)
        stuck += settle(signals, routes.signals_behind, routes.signals_ahead, plan)
        due = [
            k for k in signals if any(one not in shared.get(k, ()) for one, _ in plans[k].shared)
        ]
        for key in due:
            shared[key] = dict(plans[key].shared) | shared.get(key, {})
    columns = {key: coder.column(key, plans) for key in signals}
    findings = [finding for key in signals for finding in columns[key].findings]
    findings += [unsettled(signals[key], design.label(signals[key])) for key in stuck]
    findings += [
        stale_override(design, override, "its signal is no longer in the chart")
        for override in design.aspect_overrides
        if override.signal not in signals
    ]
    return Chart(columns, tuple(findings))


def _sharing(column: Column, shared: dict[Demand, Demand]) -> Column:
    """Return the column with each demand that has no code of its own put in another's place."""

    def seen(showing: Showing) -> Showing:
        demand = showing.demand
        for _ in shared:  # the other may have come to share a code in its turn
            demand = shared.get(demand, demand)
        return replace_value(showing, demand=demand, shares_code=demand != showing.demand)

    return replace(column, showings=tuple(map(seen, column.showings)))


def standard_heads(network: Network, routes: Routes, signal: Signal) -> int:
    """The number that the standard's rule gives a signal in that place."""
    standard = network.design.standard_at(signal.position)
    rule = standard.signaling
    if signal.is_dwarf and standard.has_dwarf_lamps:
        return 1  # the rule is for high signals
    if signal.kind == "absolute":
        return rule.absolute_heads
    ends = [network.signals[r.end.id] for r in routes.of(signal.id) if r.end.kind == "signal"]
    return rule.approach_heads if any(end.kind == "absolute" for end in ends) else rule.other_heads
