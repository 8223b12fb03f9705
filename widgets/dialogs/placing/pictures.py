"""A proposal at a glance: where signals stand, and their headways, before and after."""

from export.drawing import layers
from export.drawing.geometry import line
from export.drawing.primitives import Circle, Text
from export.drawing.sheet import Box
from export.sheets.headways import plot as parts
from export.sheets.headways.bars import along_the_line, bar_graph
from export.sheets.headways.plot import Graph, Plot
from model.design import Id
from model.placing.place import Proposal

_MAST = 0.06


def locations_graph(proposal: Proposal, box: Box) -> Graph:
    """A tick for each signal and a ring for each that changes; a line joins the ends of a move."""
    request, (low, high) = proposal.request, proposal.after.design.extent
    frame = Box(box.left + 0.65, box.bottom + 0.22, box.right - 0.25, box.top)
    plot = Plot(frame, 1, max(request.start, low), min(request.end, high))
    graph = Graph(plot.mileposts(proposal.after.design.stationing))
    upper, lower = plot.y(0.78), plot.y(0.22)
    for word, analysis, y in (("BEFORE", proposal.before, upper), ("AFTER", proposal.after, lower)):
        graph.items.append(Text(layers.TEXT, word, (box.left + 0.08, y - 0.035)))
        graph.items.append(line(layers.SIDE_TRACK, frame.left, y, frame.right, y))
        places = {signal.position for signal in analysis.design.signals}
        for x in sorted(plot.x(position) for position in places if request.covers(position)):
            graph.items.append(line(layers.SIGNAL_TEXT, x, y - _MAST, x, y + _MAST))
    for change in proposal.changes:
        sides = ((change.before, upper), (change.after, lower))
        points = [(plot.x(signals[0].position), y) for signals, y in sides if signals]
        graph.items += [Circle(parts.OVER, point, 0.04) for point in points]
        graph.items += [line(parts.OVER, *points[0], *points[1])] if len(points) > 1 else []
    return graph


def headways_graph(proposal: Proposal, service: Id, box: Box) -> Graph:
    middle, graph = (box.bottom + box.top) / 2, Graph()
    sides = (
        ("BEFORE", proposal.before, box._replace(bottom=middle)),
        ("AFTER", proposal.after, box._replace(top=middle)),
    )
    every = (row for _, analysis, _ in sides for row in proposal.rows(service, analysis))
    top_min = max((row.practical_min for row in every), default=0)
    target_min = proposal.request.headway_min
    for title, analysis, half in sides:
        rows = along_the_line(proposal.rows(service, analysis))
        graph.items += bar_graph(analysis.design, rows, target_min, half, title, top_min).items
    return graph
