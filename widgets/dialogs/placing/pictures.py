"""A proposal at a glance: where signals stand, and their headways, before and after."""

from export.drawing import layers
from export.drawing.geometry import line
from export.drawing.primitives import Circle, Text
from export.drawing.sheet import Box
from export.sheets.headways import plot as parts
from export.sheets.headways.bars import along_the_line, bar_graph
from export.sheets.headways.plot import Graph, Plot
from model.design import Id, Service
from model.headways.course import Section
from model.placing.place import Proposal
from model.units import Direction, line_of

_MAST = 0.06


def locations_graph(proposal: Proposal, box: Box) -> Graph:
    """Return a graph of where signals stand before and after, with each change ringed."""
    request, design, chainage = proposal.request, proposal.after.design, proposal.chainage
    frame = Box(box.left + 0.65, box.bottom + 0.22, box.right - 0.25, box.top)
    sections = []
    for start, end in request.spans:
        low, high = design.extents[line_of(start)]
        near, far = sorted((max(start, low), min(end, high)), key=chainage.of)
        sections.append(Section(chainage.of(near), near, far, Direction.of_travel(near, far)))
    sections.sort()
    plot = Plot(frame, 1, sections[0].distance, chainage.of(sections[-1].end))
    graph = Graph(plot.mileposts(design, sections))
    upper, lower = plot.y(0.78), plot.y(0.22)
    for word, analysis, y in (("BEFORE", proposal.before, upper), ("AFTER", proposal.after, lower)):
        graph.items.append(Text(layers.TEXT, word, (box.left + 0.08, y - 0.035)))
        graph.items.append(line(layers.SIDE_TRACK, frame.left, y, frame.right, y))
        places = {signal.position for signal in analysis.design.signals}
        for x in sorted(plot.x(chainage.of(at)) for at in places if request.covers(at)):
            graph.items.append(line(layers.SIGNAL_TEXT, x, y - _MAST, x, y + _MAST))
    for change in proposal.changes:
        sides = ((change.before, upper), (change.after, lower))
        points = [(plot.x(chainage.of(signals[0].position)), y) for signals, y in sides if signals]
        graph.items += [Circle(parts.OVER, point, 0.04) for point in points]
        graph.items += [line(parts.OVER, *points[0], *points[1])] if len(points) > 1 else []
    return graph


def headways_graph(proposal: Proposal, service: Id, box: Box) -> Graph:
    """Return bar graphs of one service's headways before and after, at one scale."""
    middle, graph = (box.bottom + box.top) / 2, Graph()
    sides = (
        ("BEFORE", proposal.before, box._replace(bottom=middle)),
        ("AFTER", proposal.after, box._replace(top=middle)),
    )
    every = (row for _, analysis, _ in sides for row in proposal.rows(service, analysis))
    top_min = max((row.practical_min for row in every), default=0)
    target_min = proposal.request.headway_min
    for title, analysis, half in sides:
        rows = along_the_line(
            analysis.design.get(Service, service), proposal.rows(service, analysis)
        )
        graph.items += bar_graph(analysis.design, rows, target_min, half, title, top_min).items
    return graph
