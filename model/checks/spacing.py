"""Blocks far from the nominal length, and signals where none may stand."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.analysis.results import Route
from model.checks.builders import finding, named
from model.findings import Finding
from model.grouping import grouped
from model.standards.limits import BlockLength
from model.wording import agreeing, ft, listed


def _odd_blocks(analysis: Analysis) -> Iterator[tuple[Route, BlockLength]]:
    for signal in analysis.network.signals.values():
        for route in analysis.routes.of(signal.id):
            if rule := _outside_bounds(analysis, route):
                yield route, rule


def check_block_lengths(analysis: Analysis) -> Iterator[Finding]:
    """Find blocks that are too short or too long. Those side by side make one finding."""
    design = analysis.design
    for group in grouped(_odd_blocks(analysis), lambda row: _ends(row[0])).values():
        routes, rule = [route for route, _ in group], group[0][1]
        feet = routes[0].length_ft
        blocks = listed(f"{design.label(route.signal)} to {route.end.label}" for route in routes)
        short = feet < rule.shortest_ft
        limit_ft = rule.shortest_ft if short else rule.longest_ft
        remedy = "Respace the signals, or take one out" if short else "Add a signal"
        yield finding(
            design,
            "block-length",
            "warning",
            [route.signal for route in routes],
            routes[0].signal.position,
            f"{agreeing(routes, 'The block', 'The blocks')} from {blocks} "
            f"{agreeing(routes, 'is', 'are')} {ft(feet)} long: {'under' if short else 'over'} "
            f"{ft(limit_ft)}, against a nominal {ft(rule.nominal_ft)}. {remedy}.",
            limit=rule,
            length_ft=feet,
            limit_ft=limit_ft,
        )


def _ends(route: Route) -> tuple[frozenset[int], float]:
    return frozenset((route.signal.position, route.end.position)), route.length_ft


def _outside_bounds(analysis: Analysis, route: Route) -> BlockLength | None:
    """Return the rule that a route's length breaks, or None.

    Only straight main-track routes from one location to the next count as blocks.
    """
    signal, network = route.signal, analysis.network
    rule = analysis.design.standard_at(signal.position).limits.block_length
    if rule is None or rule.shortest_ft <= route.length_ft <= rule.longest_ft:
        return None
    if route.end.kind != "signal" or route.reversed_turnouts or route.restricting:
        return None
    owner = signal.control_point
    if owner is not None and network.signals[route.end.id].control_point == owner:
        return None
    return rule if network.tracks[signal.track].kind == "main" else None


def check_exclusions(analysis: Analysis) -> Iterator[Finding]:
    """Find signals in a stretch that is closed to them."""
    design = analysis.design
    for zone in analysis.design.exclusions:
        near = analysis.ground.signals.between(zone.start, zone.end)
        inside = [s for s in near if zone.start < s.position < zone.end and s.kind != "code-change"]
        if inside:
            mp, reason = design.stationing.mp_text, f" ({zone.reason})" if zone.reason else ""
            yield finding(
                design,
                "exclusion",
                "warning",
                inside,
                inside[0].position,
                f"{named(design, inside)} {agreeing(inside, 'stands', 'stand')} between "
                f"{mp(zone.start)} and {mp(zone.end)}, which is closed to signals{reason}. "
                f"Move {agreeing(inside, 'it', 'them')} out.",
                topic=zone.id,
            )
