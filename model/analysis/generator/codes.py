"""Chooses the track code that each chart line sends to the signal behind.

A location knows only its route and the code that it receives. The standard's table gives each line
a code. Where that would leave the signal behind in doubt, the more favorable line departs from the
table.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from msgspec.structs import replace as replace_value

from model.analysis.chart import CodePlan, Column
from model.analysis.network import Network
from model.analysis.results import ChartLine, Route
from model.analysis.routes import Routes
from model.analysis.stale import stale_override
from model.design import AspectOverride, Id
from model.grouping import grouped
from model.standards.aspects import NORMAL
from model.standards.standard import Standard


class _Case(NamedTuple):
    """One group of a signal's lines, and its effect on the signals behind."""

    number: int  # among the column's showings
    by_table: str
    chosen: str
    results: tuple[tuple[str, str], ...]  # on each route behind: the aspect, and the code sent on
    severity: tuple[object, ...]  # higher is more restrictive


class CodeAssigner:
    """Adds codes to draft columns, whose lines carry only the code that the table gives them."""

    def __init__(self, network: Network, routes: Routes, drafts: Mapping[Id, Column]) -> None:
        self._design = network.design
        self._routes = routes
        self._drafts = drafts
        chosen = (override for override in self._design.aspect_overrides if override.code)
        self._chosen = grouped(chosen, lambda override: override.signal)

    def plan(self, key: Id, plans: Mapping[Id, CodePlan]) -> CodePlan:
        """Return the codes that a signal sends, given the plans of the signals behind it."""
        column = self._drafts[key]
        behind = [
            r for r in self._routes.into(key) if not r.restricting and self._standard(r).codes
        ]
        if not behind:
            return CodePlan(("",) * len(column.lines))
        behind.sort(key=lambda r: (r.speed != NORMAL, r.stretch.length, r.signal.id, r.name))
        cases = self._cases(column, behind, plans)
        standard = self._standard(behind[0])
        # A cab signal code is a speed command, so it is never exchanged for another.
        fixed = standard.signaling.cab_signals
        codes, shared = _by_table(cases) if fixed else _assign(cases, standard.codes)
        sent, departures = [""] * len(column.lines), set()
        for case in cases:
            for index in column.showings[case.number].indexes:
                sent[index] = codes[case.number]
                if sent[index] != case.by_table:
                    departures.add(index)
        demands = [showing.demand for showing in column.showings]
        pairs = tuple((demands[one], demands[other]) for one, other in shared)
        return CodePlan(tuple(sent), frozenset(departures), pairs)

    def column(self, key: Id, plans: Mapping[Id, CodePlan]) -> Column:
        """Return a signal's finished column: a line for each code that it can receive."""
        draft, plan = self._drafts[key], plans[key]
        numbers = {k: self._numbers(k, plans) for k in (key, *self._routes.signals_ahead(key))}
        lines, used = [], set()
        for line, sent in zip(draft.lines, plan.sent, strict=True):
            choice = self._choice(line)
            used.add(choice)
            end = line.route.end.id if line.route else ""
            for code, ahead in self._by_code(line, plans).items():
                lines.append(
                    replace(
                        line,
                        ahead_indexes=tuple(n for index in ahead for n in numbers[end][index]),
                        code=code,
                        code_sent=sent,
                        code_departs=bool(code and ahead and ahead[0] in plans[end].departures),
                        override=line.override or (choice.id if choice else None),
                    )
                )
        showings = (
            replace_value(each, indexes=tuple(n for i in each.indexes for n in numbers[key][i]))
            for each in draft.showings
        )
        why = "the chart has no such line, or its standard has no such track code"
        stale = (
            stale_override(self._design, o, why) for o in self._chosen.get(key, ()) if o not in used
        )
        findings = (*draft.findings, *stale)
        return replace(draft, lines=tuple(lines), showings=tuple(showings), findings=findings)

    def _by_code(self, line: ChartLine, plans: Mapping[Id, CodePlan]) -> dict[str, list[int]]:
        """Group a draft line's lines ahead by the code that it receives from them."""
        route = line.route
        if route is None or not line.ahead_indexes or not line.aspect.proceeds:
            return {line.code: list(line.ahead_indexes)}
        standard = self._standard(route)
        if route.restricting or not standard.codes or standard.signaling.cab_signals:
            return {line.code: list(line.ahead_indexes)}
        return grouped(line.ahead_indexes, plans[route.end.id].sent.__getitem__)

    def _numbers(self, key: Id, plans: Mapping[Id, CodePlan]) -> list[range]:
        """Return the indexes in the finished column that each draft line becomes."""
        numbers, count = [], 0
        for line in self._drafts[key].lines:
            numbers.append(range(count, count := count + len(self._by_code(line, plans))))
        return numbers

    def _cases(
        self, column: Column, behind: list[Route], plans: Mapping[Id, CodePlan]
    ) -> list[_Case]:
        """Return a case for each group of the column's lines, as the routes behind it see it."""
        rear: dict[int, list[tuple[ChartLine, str]]] = {}
        for route in behind:
            lines = self._drafts[route.signal.id].lines
            plan = plans.get(route.signal.id)  # round a closed loop it may have none yet
            sent = plan.sent if plan and len(plan.sent) == len(lines) else ("",) * len(lines)
            for line, code in zip(lines, sent, strict=True):
                for index in line.ahead_indexes if line.route is route else ():
                    rear.setdefault(index, []).append((line, code))
        standard = self._standard(behind[0])
        own = self._design.standard_at(column.lines[0].signal.position)
        cases = []
        for number, showing in enumerate(column.showings):
            found = rear.get(showing.indexes[0], [])
            by_table = next((line.code for line, _ in found if line.code), "")
            if not by_table and any(line.aspect.proceeds for line, _ in found):
                by_table = standard.codes[-1]
            choices = (choice.code for line, _ in found if (choice := self._choice(line)))
            ranks = [standard.rank.get(line.aspect.name, 0) for line, _ in found]
            sent_on = [standard.code_rank(code) for _, code in found]
            severity = ranks, not showing.aspect.proceeds, sent_on, own.rank[showing.aspect.name]
            results = tuple((line.aspect.name, code) for line, code in found)
            cases.append(_Case(number, by_table, next(choices, ""), results, severity))
        return cases

    def _choice(self, line: ChartLine) -> AspectOverride | None:
        """Return the override by which the designer chose this line's code, if there is one."""
        route = line.route
        if route is None or not line.ahead_indexes or not line.next_aspect:
            return None
        for override in self._chosen.get(route.signal.id, ()):
            standard = self._standard(route)
            if (
                set(override.reversed_turnouts) == set(route.reversed_turnouts)
                and (override.aspect, override.next_aspect)
                == (line.aspect.name, line.next_aspect.name)
                and override.code in standard.codes
                and not standard.signaling.cab_signals
            ):
                return override
        return None

    def _standard(self, route: Route) -> Standard:
        return self._design.standard_at(route.signal.position)


def _by_table(cases: list[_Case]) -> tuple[dict[int, str], list[tuple[int, int]]]:
    return {case.number: case.by_table for case in cases}, []


def _assign(
    cases: list[_Case], codes: tuple[str, ...]
) -> tuple[dict[int, str], list[tuple[int, int]]]:
    """Return each case's code, and the pairs of cases that have to share one though they differ."""
    assigned = {case.number: case.chosen for case in cases if case.chosen}
    holders = {case.chosen: case for case in cases if case.chosen}
    displaced = []
    for case in sorted(cases, key=lambda case: case.severity, reverse=True):
        if case.chosen:
            continue
        if not case.by_table or holders.setdefault(case.by_table, case).results == case.results:
            assigned[case.number] = case.by_table
        else:
            displaced.append(case)
    shared = []
    for case in displaced:
        better = codes[: codes.index(case.by_table)][::-1] if case.by_table in codes else ()
        free = (code for code in better if holders.get(code, case).results == case.results)
        if (code := next(free, None)) is not None:
            holders.setdefault(code, case)
        else:
            code = case.by_table
            if not holders[code].chosen:  # a choice changes no aspect, so that is an error
                shared.append((case.number, holders[code].number))
        assigned[case.number] = code
    return assigned, shared
