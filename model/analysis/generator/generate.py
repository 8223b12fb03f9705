"""Builds the aspect chart, working back from each signal to those behind it."""

from dataclasses import replace

from msgspec.structs import replace as replace_value

from model.analysis.chart import Chart, ChartWork, Column, Demand, Showing
from model.analysis.generator.braking_room import BrakingCalculator
from model.analysis.generator.codes import CodeAssigner
from model.analysis.generator.column import ColumnBuilder
from model.analysis.grades import GradeProfile
from model.analysis.network import Network
from model.analysis.routes import Routes
from model.analysis.stale import stale_override
from model.analysis.worklist import settle, unsettled
from model.design import Id, Signal
from model.grouping import grouped


def generate_chart(
    network: Network, routes: Routes, grades: GradeProfile, work: ChartWork | None = None
) -> Chart:
    """Return the aspect chart. Results already in `work` are reused unless they are outdated."""
    design, signals = network.design, network.signals
    braking = BrakingCalculator(design, grades)
    imposed = (override for override in design.aspect_overrides if not override.code)
    overrides = grouped(imposed, lambda override: override.signal)
    work = work or ChartWork()
    drafts, as_seen, shared, plans = work.drafts, work.as_seen, work.shared, work.plans
    drafted: set[Id] = set()  # in this round
    redone: set[Id] = set()
    coder = CodeAssigner(network, routes, drafts)

    def draft(key: Id) -> bool:
        """Build a signal's draft column, and return whether its demands changed."""
        before, signal = as_seen.get(key), signals[key]
        drafted.add(key)
        builder = ColumnBuilder(network, routes, braking, signal, overrides.get(key, []))
        drafts[key] = builder.build(as_seen, standard_heads(network, routes, signal))
        as_seen[key] = _sharing(drafts[key], shared[key]) if key in shared else drafts[key]
        return before is None or before.showings != as_seen[key].showings

    def plan(key: Id) -> bool:
        """Choose the codes that a signal sends, and return whether they changed."""
        before, plans[key] = plans.get(key), coder.plan(key, plans)
        if before != plans[key]:
            redone.add(key)
        return before != plans[key]

    due, stuck = [key for key in signals if key not in drafts], []
    while due:
        stuck = settle(due, routes.signals_ahead, routes.signals_behind, draft)
        coded = sorted({*drafted, *(far for key in drafted for far in routes.signals_ahead(key))})
        redone.update(drafted)
        drafted.clear()
        stuck += settle(coded, routes.signals_behind, routes.signals_ahead, plan)
        due = [k for k in sorted(redone) if dict(plans[k].shared).keys() - shared.get(k, {}).keys()]
        for key in due:
            shared[key] = dict(plans[key].shared) | shared.get(key, {})

    def finish(key: Id) -> bool:
        """Put the codes in a signal's column, and return whether they changed."""
        before, work.columns[key] = work.columns.get(key), coder.column(key, plans)
        return before is None or _codes(before) != _codes(work.columns[key])

    redone.update([rear for key in redone for rear in routes.signals_behind(key)])
    settle(sorted(redone), routes.signals_ahead, routes.signals_behind, finish)
    columns = {key: work.columns[key] for key in signals}
    findings = [finding for key in signals for finding in columns[key].findings]
    findings += [unsettled(signals[key], design.label(signals[key])) for key in stuck]
    findings += [
        stale_override(design, override, "its signal is no longer in the chart")
        for override in design.aspect_overrides
        if override.signal not in signals
    ]
    return Chart(columns, tuple(findings), work)


def _codes(column: Column) -> list[str]:
    return [line.code for line in column.lines]


def _sharing(column: Column, shared: dict[Demand, Demand]) -> Column:
    """Return the column with each demand that shares another's code replaced by that other."""

    def as_seen_from_rear(showing: Showing) -> Showing:
        demand = showing.demand
        for _ in shared:  # the other may have come to share a code in its turn
            demand = shared.get(demand, demand)
        return replace_value(showing, demand=demand, shares_code=demand != showing.demand)

    return replace(column, showings=tuple(map(as_seen_from_rear, column.showings)))


def standard_heads(network: Network, routes: Routes, signal: Signal) -> int:
    """Return the number of heads that the standard's rule gives a signal in that place."""
    standard = network.design.standard_at(signal.position)
    rule = standard.signaling
    if signal.is_dwarf and standard.has_dwarf_lamps:
        return 1  # the rule is for high signals
    if signal.kind == "absolute":
        return rule.absolute_heads
    ends = [network.signals[r.end.id] for r in routes.of(signal.id) if r.end.kind == "signal"]
    return rule.approach_heads if any(end.kind == "absolute" for end in ends) else rule.other_heads
