"""Links on sheets: where a track goes on elsewhere, and which sheet shows the far side."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from export.drawing.sheet import Sheet
from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck
from model.design import Design, Link, Track
from model.design.kinds import positions_of, track_attachments
from model.design.offsets import offset_at
from model.track.graph import graph_of
from model.track.joins import SAME_PLACE_FT, end_position
from model.track.paths import Leg, Place
from model.units import Direction, from_feet, line_of

_SAME_PLACE = from_feet(SAME_PLACE_FT)


def is_continuous(end: Place, onward: Place) -> bool:
    """Return whether two track ends join with no change of milepost or direction."""
    return end.direction is onward.direction and abs(onward.position - end.position) <= _SAME_PLACE


def split_at_links(legs: Iterable[Leg]) -> list[list[Leg]]:
    """Return the legs of a path, cut at each link where the milepost or the direction changes."""
    runs: list[list[Leg]] = []
    for leg in legs:
        last = runs[-1][-1] if runs else None
        if last and last.direction is leg.direction and abs(leg.start - last.end) <= _SAME_PLACE:
            runs[-1].append(leg)
        else:
            runs.append([leg])
    return runs


def braking_legs(analysis: Analysis, check: BrakingCheck) -> list[Leg]:
    """Return the rail from a first warning to its target, which may be a switch past a signal."""
    legs = [leg for route in check.routes for leg in route.legs]
    at = check.target.position
    if not legs or legs[-1].end != at:
        beyond = (r for r in analysis.routes.of(check.target.id) if r.speed_target.position == at)
        if route := min(beyond, key=lambda route: route.lead.length, default=None):
            legs += route.path.legs_between(0, route.lead.length)
    return legs


def link_ends(design: Design, link: Link) -> Iterator[Place]:
    """Yield both ends of a valid link, each as a train reaches it. A faulty link has none."""
    graph = graph_of(design)
    for track_id, at in track_attachments(link) if link.id in graph.links else ():
        track = graph.tracks[track_id]
        way = min(Direction, key=lambda way: abs(end_position(track, way) - at))
        yield Place(track_id, end_position(track, way), way)


def side_left_by(design: Design, end: Place) -> int:
    """Return the side on which a track's end leaves the tracks that go on past it.

    That is 1 for up the sheet and -1 for down, or 0 if no track goes on.
    """
    beyond = end.position + 2 * _SAME_PLACE * end.direction.sign
    others = [offset_at(design, t, beyond) for t in design.tracks if t.start < beyond < t.end]
    if not others:
        return 0
    own = offset_at(design, design.get(Track, end.path), end.position)
    return 1 if own < (min(others) + max(others)) / 2 else -1


def leaving_angle(design: Design, end: Place, turn: float) -> float:
    """Return the heading of a line that turns away from the track's end, as its sheet is drawn."""
    angle = turn * side_left_by(design, end)
    return angle if end.direction is Direction.INCREASING else 180 - angle


def lines_outward(design: Design, lines: Sequence[int]) -> list[int]:
    """Return the lines in order of the fewest links and diamonds from the first of them."""
    import networkx as nx

    track = graph_of(design)
    joins = (
        map(line_of, positions_of(i)) for i in (*track.links.values(), *track.diamonds.values())
    )
    graph: nx.Graph[int] = nx.Graph([(one, other) for one, other in joins])
    graph.add_nodes_from(lines)
    steps = nx.single_source_shortest_path_length(graph.subgraph(lines), lines[0])
    return sorted(lines, key=lambda line: steps.get(line, len(lines)))


def resolve_places(sheets: Sequence[Sheet]) -> None:
    """Point each reference to a place at the plan that shows it, or else at the overview."""
    for sheet in sheets:
        kinds = ["concept", "plan"] if sheet.kind == "concept" else ["plan", "concept"]
        for n, reference in enumerate(sheet.references):
            if (at := reference.place) is not None:
                showing = (
                    each.key
                    for kind in kinds
                    for each in sheets
                    if each.kind == kind and each.limits and each.limits[0] <= at <= each.limits[1]
                )
                sheet.references[n] = replace(reference, sheet_key=next(showing, ""))
