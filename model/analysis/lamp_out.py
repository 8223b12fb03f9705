"""Derives what each signal shows, and sends to the rear, when one of its lamps fails."""

from collections.abc import Iterator, Mapping
from itertools import product
from operator import attrgetter
from typing import TypeAlias

from msgspec.structs import replace

from model.analysis.chart import Chart
from model.analysis.network import Network
from model.analysis.results import ChartLine, LampOut, Route
from model.analysis.routes import Routes
from model.analysis.stale import stale_override
from model.design import Id, LampOutOverride, Signal
from model.findings import Finding
from model.grouping import grouped
from model.standards.aspects import NORMAL, Aspect
from model.standards.lamps import DARK, heads_needed, units_of
from model.standards.reading import (
    is_more_favorable,
    override_fault,
    read_lamps,
    warns_less,
    with_lamp_out,
)
from model.standards.standard import Standard

_SENDS = attrgetter("aspect.name", "code")
# The lines of one route in the rear, by the name of their next aspect.
_Rear: TypeAlias = dict[str, list[ChartLine]]


class LampOutSchemes:
    """Every signal's lamp-out rows, in `by_signal`. Rows passed as `known` are reused."""

    def __init__(
        self,
        network: Network,
        routes: Routes,
        chart: Chart,
        known: Mapping[Id, tuple[LampOut, ...]] | None = None,
    ) -> None:
        self._design = network.design
        self._routes = routes
        self._chart = chart
        self._overrides = {(o.signal, o.lamps, o.unit): o for o in self._design.lamp_out_overrides}
        self._overridden = {override.signal for override in self._overrides.values()}
        self._schemes: dict[object, tuple[LampOut, ...]] = {}
        known = known or {}
        self.by_signal = {
            key: known.get(key) or self._scheme(signal) for key, signal in network.signals.items()
        }

    @property
    def findings(self) -> list[Finding]:
        """A finding for each lamp-out override that is stale or unsafe."""
        found = []
        for override in self._design.lamp_out_overrides:
            rows = self.by_signal.get(override.signal, ())
            row = next(
                (r for r in rows if (r.lamps, r.unit) == (override.lamps, override.unit)), None
            )
            if row is None:
                why = "the signal does not show those lamps"
                found.append(stale_override(self._design, override, why))
                continue
            standard = self._design.standard_at(row.signal.position)
            look = _appearance(row.signal)
            if fault := override_fault(standard, row.lamps, row.unit, override.shows, **look):
                found.append(self._unsafe_override_error(row.signal, override, fault))
        return found

    def _scheme(self, signal: Signal) -> tuple[LampOut, ...]:
        standard = self._design.standard_at(signal.position)
        shown = {line.lamps: line.aspect for line in self._chart.of(signal.id) if line.lamps}
        rears = self._rear_lines(signal)
        # Most signals have the scheme of some other.
        key = (
            standard.key,
            signal.id if signal.id in self._overridden else None,
            (signal.kind, signal.dark_lower_heads, signal.is_dwarf),
            tuple([(lamps, aspect.name) for lamps, aspect in shown.items()]),
            *[
                (self._design.standard_at(lines[0].signal.position).key, name, *map(_SENDS, lines))
                for rear in rears
                for name, lines in rear.items()
            ],
        )
        if key not in self._schemes:
            self._schemes[key] = tuple(self._rows(signal, standard, shown, rears))
        return tuple([replace(row, signal=signal) for row in self._schemes[key]])

    def _rows(
        self,
        signal: Signal,
        standard: Standard,
        shown: dict[str, Aspect],
        rears: list[_Rear],
    ) -> Iterator[LampOut]:
        for lamps, aspect in sorted(shown.items(), key=lambda pair: standard.rank[pair[1].name]):
            for unit in _lit_units(signal, lamps):
                shows, published, reads_as, override = self._result(signal, standard, lamps, unit)
                sent = self._sent(standard, rears, aspect, reads_as)
                yield LampOut(
                    signal, aspect, lamps, unit, shows, reads_as, *sent, published, override
                )

    def _result(
        self, signal: Signal, standard: Standard, lamps: str, unit: int
    ) -> tuple[str, bool, Aspect, Id | None]:
        """Return what then shows, whether that is published, how it reads, and any override."""
        look = _appearance(signal)
        override = self._overrides.get((signal.id, lamps, unit))
        if override is not None and len(units_of(override.shows)) == len(units_of(lamps)):
            reads_as = read_lamps(standard, override.shows, **look)
            return override.shows, False, reads_as, override.id
        key = (lamps, unit, *look.values())
        if key not in standard.lamp_out_results:
            shows, published = with_lamp_out(standard, lamps, unit, **look)
            standard.lamp_out_results[key] = shows, published, read_lamps(standard, shows, **look)
        return *standard.lamp_out_results[key], None

    def _rear_lines(self, signal: Signal) -> list[_Rear]:
        """Return the lines of each route to the signal, the straightest route first."""
        rears = []
        for route in _routes_into(self._routes, signal):
            lines = (x for x in self._chart.of(route.signal.id) if x.route is route)
            rears.append(grouped(lines, lambda x: x.next_aspect.name if x.next_aspect else ""))
        return rears

    def _sent(
        self, standard: Standard, rears: list[_Rear], meant: Aspect, reads_as: Aspect
    ) -> tuple[str, Aspect | None]:
        """Return the code sent and the aspect in the rear: the chart's worst for that reading."""
        if not rears or not rears[0]:
            return "", None
        needed = [_lines_before(standard, rear, reads_as) for rear in rears]
        worst = self._worst(needed[0] + rears[0].get(meant.name, []) * reads_as.proceeds)
        if reads_as.proceeds and reads_as is not meant and not self._serves(worst, rears, needed):
            stop = next(aspect for aspect in standard.aspects if aspect.is_stop)
            worst = self._worst(_lines_before(standard, rears[0], stop))
        return worst.code, worst.aspect

    def _worst(self, lines: list[ChartLine]) -> ChartLine:
        behind = self._design.standard_at(lines[0].signal.position)
        return max(lines, key=lambda x: (behind.rank[x.aspect.name], behind.code_rank(x.code)))

    def _serves(self, line: ChartLine, rears: list[_Rear], needed: list[list[ChartLine]]) -> bool:
        """Whether that line, and its code on each other route, warns as the `needed` lines do."""
        for rear, wanted in zip(rears, needed, strict=True):
            on_route = (x for lines in rear.values() for x in lines)
            shown = [x for x in on_route if x is line or (line.code and x.code == line.code)]
            for one, other in product(shown, wanted):
                behind = self._design.standard_at(one.signal.position)
                if warns_less(behind, one.aspect, other.aspect):
                    return False
        return line.aspect.proceeds

    def _unsafe_override_error(
        self, signal: Signal, override: LampOutOverride, fault: str
    ) -> Finding:
        label = self._design.label(signal)
        return Finding(
            rule="lamp-out",
            severity="error",
            subject=label,
            position=signal.position,
            objects=(signal.id, override.id),
            message=f"At {label}, {override.shows} for {override.lamps} with unit {override.unit} "
            f"out {fault}. Change or remove the override.",
            clause="49 CFR 236.23",
        )


def _lines_before(standard: Standard, rear: _Rear, aspect: Aspect) -> list[ChartLine]:
    """Return a route's lines before that aspect, or before the next more restrictive one."""
    for stand_in in standard.aspects[standard.rank[aspect.name] :]:
        if stand_in.name in rear and not is_more_favorable(standard, stand_in, aspect):
            return rear[stand_in.name]
    return [line for lines in rear.values() for line in lines]


def straightest_into(routes: Routes, signal: Signal) -> Route | None:
    """Return the route in the rear whose aspect a signal's lamp-out scheme gives."""
    return next(iter(_routes_into(routes, signal)), None)


def _routes_into(routes: Routes, signal: Signal) -> list[Route]:
    return sorted(
        (route for route in routes.into(signal.id) if not route.restricting),
        key=lambda route: (route.speed != NORMAL, route.length_ft, route.signal.id),
    )


def _appearance(signal: Signal) -> dict[str, bool]:
    """Return the keywords for `read_lamps`: whether the signal has a plate, and is a dwarf."""
    return {"plate": signal.kind != "absolute", "dwarf": signal.is_dwarf}


def _lit_units(signal: Signal, lamps: str) -> list[int]:
    units = units_of(lamps)[: heads_needed(lamps) if signal.dark_lower_heads else None]
    return [number for number, unit in enumerate(units, 1) if unit != DARK]
