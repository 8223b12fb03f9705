"""How far a control point reaches on each line, and where those lines join within it."""

from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx

from export.sheets.links import link_ends
from export.sheets.plan.special_work_drawing import DiamondSide, sides_of
from model.design import ControlPoint, Design, House, Link
from model.track.graph import graph_of
from model.track.paths import Place
from model.units import Position, Span, from_feet, line_of

# A link this near the limits is within the plant, and a line this short may be one of its legs.
_NEAR = from_feet(2500)


class LinkSide(NamedTuple):
    """A link as seen from one of its lines."""

    link: Link
    near: Place
    far: Place


class PlantExtent(NamedTuple):
    """The stretch of each line that a control point covers, and where those lines join.

    Each link and diamond between two of the lines is listed from both sides.
    """

    spans: dict[int, Span]  # the control point's own line comes first
    links: list[LinkSide]
    diamonds: list[DiamondSide]


def plant_extent(
    design: Design, control_point: ControlPoint, houses: Iterable[House]
) -> PlantExtent:
    """Return the stretches, links and diamonds that a control point's enlarged plan shows."""
    spans = {n: (min(ends), max(ends)) for n, ends in design.limits_by_line(control_point).items()}

    def is_near(at: Position) -> bool:
        span = spans.get(line_of(at))
        return span is not None and span[0] - _NEAR <= at <= span[1] + _NEAR

    pairs = ((link, list(link_ends(design, link))) for link in design.links)
    links = [
        LinkSide(link, *ends[::step])
        for link, ends in pairs
        if len({line_of(end.position) for end in ends}) == 2
        for step in (1, -1)
    ]
    short: nx.Graph[int] = nx.Graph()
    short.add_nodes_from(
        n for n, (low, high) in design.extents.items() if n not in spans and high - low <= _NEAR
    )
    joins = [(line_of(side.near.position), line_of(side.far.position)) for side in links]
    short.add_edges_from(pair for pair in joins if pair[0] in short and pair[1] in short)
    entered = [line_of(side.far.position) for side in links if is_near(side.near.position)]
    for lines in nx.connected_components(short):
        if sum(line in lines for line in entered) > 1:
            spans |= {line: design.extents[line] for line in sorted(lines)}
    links = [s for s in links if is_near(s.near.position) and is_near(s.far.position)]
    diamonds = [
        side
        for diamond in graph_of(design).diamonds.values()
        for side in sides_of(diamond)
        if line_of(side.position) != line_of(side.other_position)
        and all(map(is_near, (side.position, side.other_position)))
    ]
    places = [side.near.position for side in links] + [side.position for side in diamonds]
    for at in (*places, *(house.position for house in houses)):
        if span := spans.get(line_of(at)):
            spans[line_of(at)] = min(span[0], at), max(span[1], at)
    return PlantExtent(spans, links, diamonds)
