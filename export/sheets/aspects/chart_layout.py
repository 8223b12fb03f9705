"""Builds the columns of the chart, each when it is first asked for."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from operator import attrgetter

from export.sheets.aspects import chart_text
from export.sheets.aspects.chart_rows import ChartRow, ChartRows
from export.sheets.aspects.columns import (
    Branch,
    ColumnEntry,
    Group,
    SignalColumn,
    heading_lines,
    tag_lines,
)
from export.sheets.aspects.signal_bands import Band, bands_of
from export.sheets.links import split_at_links
from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.design import AspectOverride, Id, RouteSetting, Signal, Turnout
from model.grouping import grouped
from model.units import Position

_LOOK_AHEAD = 4  # signals that have a say in the order of a column's rows
_OWN_STOP = 1_000_000  # its place among a signal's routes
_point_of_switch = attrgetter("from_position")


class ChartLayout:
    """The bands and columns of an aspect chart.

    A column with more than `most_rows` is split into parts, of which the first stays in its band.
    """

    def __init__(self, analysis: Analysis, most_rows: float = math.inf) -> None:
        self.analysis = analysis
        self.bands = bands_of(analysis)
        self.rows = ChartRows(analysis)
        self._most_rows = most_rows
        self._orders: dict[tuple[ChartRow, int], tuple[int, ...]] = {}
        self._parts: dict[Id, list[list[Group]]] = {}
        self._columns: dict[Id, list[SignalColumn]] = {}

    @cached_property
    def overrides(self) -> dict[Id, list[AspectOverride | RouteSetting]]:
        """The overrides that are in force, by signal."""
        analysis, design = self.analysis, self.analysis.design
        stale = {i for f in analysis.findings if f.rule == "stale-override" for i in f.objects}
        found: dict[Id, list[AspectOverride | RouteSetting]] = {}
        for override in design.route_settings + design.aspect_overrides:
            if override.id not in stale:
                found.setdefault(override.signal, []).append(override)
        return found

    @cached_property
    def places(self) -> dict[Id, tuple[Band, int]]:
        """Each signal's band, and its index there."""
        return {s.id: (band, i) for band in self.bands for i, s in enumerate(band.signals)}

    @cached_property
    def _turnouts(self) -> list[Turnout]:
        return sorted(self.analysis.network.turnouts.values(), key=_point_of_switch)

    def turnouts_between(self, start: Position, end: Position) -> list[Turnout]:
        """Return the turnouts whose `from` ends lie between two positions."""
        first = bisect_left(self._turnouts, start, key=_point_of_switch)
        return self._turnouts[first : bisect_right(self._turnouts, end, key=_point_of_switch)]

    def signal_before(self, signal: Signal) -> Signal | None:
        """Return the signal before this one in its band, or None."""
        band, index = self.places[signal.id]
        return band.signals[index - 1] if index else None

    def columns(self, signal: Signal) -> list[SignalColumn]:
        """Return the signal's column, then any parts that did not fit in it."""
        if signal.id not in self._columns:
            first, *rest = self._split(signal)
            self._columns[signal.id] = [
                SignalColumn(self.analysis, signal, groups, split=bool(rest))
                for groups in [[self._joined(group) for group in first], *rest]
            ]
        return self._columns[signal.id]

    def leading_to(self, signal: Signal, part: SignalColumn) -> SignalColumn:
        """Return a column of only those rows that lead to an extra part of the next signal's."""
        entries = [
            ColumnEntry(entry.row, branches)
            for group in self._split(signal)[0]
            if self._is_in_band(group.route)
            for entry in group.entries
            if (branches := self._links(entry, set(part.row_at)))
        ]
        return SignalColumn(self.analysis, signal, [Group(None, (), tuple(entries))])

    def _split(self, signal: Signal) -> list[list[Group]]:
        """Return a column's groups, in parts that fit a sheet. Every line ends in a tag."""
        if signal.id not in self._parts:
            *groups, stop = self._groups(signal)
            parts: list[list[Group]] = [[]]
            room = self._most_rows - stop.rows
            for group in [piece for whole in groups for piece in self._pieces(whole, room)]:
                if parts[-1] and self._rows_needed(group) > room:
                    parts.append([])
                    room = self._most_rows
                parts[-1].append(group)
                room -= self._rows_needed(group)
            parts[0].append(stop)
            self._parts[signal.id] = parts
        return self._parts[signal.id]

    def _groups(self, signal: Signal) -> list[Group]:
        """Return a signal's rows grouped by route, with its own Stop last."""
        by_route: dict[Route | None, list[ChartRow]] = {}
        for row in sorted(self.rows.of(signal.id), key=lambda row: self._order(row, _LOOK_AHEAD)):
            by_route.setdefault(row.first.route, []).append(row)
        groups = []
        plain = True  # so far, nothing that the signal's own Stop could be taken for a part of
        for route, rows in by_route.items():
            if route is None:
                heading = "" if plain else chart_text.OWN_STOP
            else:
                is_plain = _is_straight(route) and len(split_at_links(route.legs)) == 1
                heading = "" if is_plain else chart_text.route_heading(self.analysis, route)
                plain = plain and not heading and not any(r.first.aspect.is_stop for r in rows)
            entries = tuple(ColumnEntry(row, self._tags(row)) for row in rows)
            groups.append(Group(route, heading_lines(heading), entries))
        return groups

    def _order(self, row: ChartRow, depth: int) -> tuple[int, ...]:
        """Return a row's sort key. It follows the rows ahead, so that lines seldom cross."""
        if (row, depth) not in self._orders:
            line = row.first
            routes = self.analysis.routes.of(line.signal.id)
            place = routes.index(line.route) if line.route else _OWN_STOP
            rank = self.analysis.design.standard_at(line.signal.position).rank[line.aspect.name]
            ahead = self.rows.after(row) if depth and self._is_in_band(line.route) else ()
            beyond = min((self._order(far, depth - 1) for far in ahead), default=())
            # Every order has one length at its depth, so that like is compared with like.
            self._orders[row, depth] = (place, *(beyond or (0, 0) * depth), rank)
        return self._orders[row, depth]

    def _tags(self, row: ChartRow) -> tuple[Branch, ...]:
        """Return a row's branches, one for each code, each ending in a tag."""
        route = row.first.route
        if route is None:
            return ()
        by_code = grouped(row.lines, lambda line: (line.code, line.code_sent))
        branches = []
        for (code, _), lines in by_code.items():
            if route.end.kind == "signal":
                ahead = self.rows.ahead_of(lines)
                labels = (far.label for far in self.rows.of(route.end.id) if far in ahead)
                tag = tag_lines(route.end.label, list(dict.fromkeys(labels)))
            else:
                tag = tag_lines(chart_text.track_end_tag(route, lines), [])
            branches.append(Branch(code, tuple(lines), tag=tag))
        return tuple(branches)

    def _joined(self, group: Group) -> Group:
        """Return the group with lines to the next column for its tags, if it stays in the band."""
        if group.route is None or not self._is_in_band(group.route):
            return group
        following = self._split(self.analysis.network.signals[group.route.end.id])[0]
        shown = {entry.row for far in following for entry in far.entries}
        more = tag_lines(chart_text.MORE_ROUTES, [])
        entries = []
        for entry in group.entries:
            elsewhere = (
                replace(branch, tag=more)
                for branch in entry.branches
                if not shown.issuperset(self.rows.ahead_of(branch.lines))
            )
            entries.append(ColumnEntry(entry.row, (*self._links(entry, shown), *elsewhere)))
        return replace(group, entries=tuple(entries))

    def _links(self, entry: ColumnEntry, shown: set[ChartRow]) -> tuple[Branch, ...]:
        """Return an entry's branches as lines to those rows ahead that are `shown`."""
        links = []
        for branch in entry.branches:
            ahead = self.rows.ahead_of(branch.lines)
            if targets := {row: lines for row, lines in ahead.items() if row in shown}:
                links.append(Branch(branch.code, branch.lines, targets))
        return tuple(links)

    def _is_in_band(self, route: Route | None) -> bool:
        """Whether a route leads straight to the next column, so that lines can join the two."""
        if route is None or not _is_straight(route) or route.end.kind != "signal":
            return False
        band, index = self.places[route.signal.id]
        return self.places[route.end.id] == (band, index + 1)

    def _rows_needed(self, group: Group) -> int:
        """Return the most rows that a group can take once it is joined to the next column."""
        if not self._is_in_band(group.route):
            return group.rows
        return sum(max(entry.rows, 2 * len(entry.branches)) for entry in group.entries)

    def _pieces(self, group: Group, most_rows: float) -> Iterator[Group]:
        """Yield a group in pieces of at most `most_rows` rows."""
        count = len(group.entries)
        if count == 1 or self._rows_needed(group) <= most_rows:
            yield group
        else:
            for half in (group.entries[: count // 2], group.entries[count // 2 :]):
                yield from self._pieces(replace(group, entries=half), most_rows)


def _is_straight(route: Route) -> bool:
    return not route.reversed_turnouts and not route.restricting
