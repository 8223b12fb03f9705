"""A bar for each signal's headway, against the benchmark."""

from collections.abc import Sequence
from itertools import pairwise

from export.drawing import font, layers
from export.drawing.geometry import line, rectangle
from export.drawing.primitives import WHITE, Color, Layer, Primitive, Text
from export.drawing.sheet import Box
from export.sheets.headways import plot as parts
from export.sheets.headways.plot import Graph, Plot
from model.design import Design, Service
from model.headways.headway import Headway
from model.headways.headway_text import minutes_over

_WIDEST_BAR = 0.45
_BAR_SHARE = 0.66
_FILLS: tuple[tuple[str, Color], ...] = (
    ("Base", (190, 190, 190)),
    ("Delay", layers.GRAY),
    ("Allowance", WHITE),
)


def along_the_line(service: Service, rows: Sequence[Headway]) -> list[Headway]:
    """Return the rows along the course, with the mileposts of the service's own line rising."""
    return sorted(rows, key=lambda row: row.distance * service.direction.sign)


def ranked(rows: Sequence[Headway]) -> list[Headway]:
    """Return the headways with the longest first."""
    return sorted(rows, key=lambda row: -row.practical_min)


def bar_graph(
    design: Design,
    rows: Sequence[Headway],
    benchmark_min: float | None,
    box: Box,
    title: str = "",
    least_top_min: float = 0,
) -> Graph:
    """Return a bar graph of headways. If names would overlap, the longest bars keep theirs."""
    labels = [design.label(row.signal) for row in rows]
    figures = [_figure(row, benchmark_min) for row in rows]
    left, right = box.left + parts.LEFT_MARGIN, box.right - parts.RIGHT_MARGIN
    pitch = (right - left) / max(len(rows), 1)
    level = max(map(font.text_width, figures), default=0) < pitch - 0.03
    above = 0.15 if level else parts.label_room(figures, 1)
    below = parts.label_room(labels, box.height * 0.3)
    frame = Box(left, box.bottom + below, right, box.top - parts.KEY_HEIGHT - above)
    limits = _limits(rows, benchmark_min)
    highest = max([*(row.practical_min for row in rows), *(v for v, _, _ in limits)], default=1)
    plot = Plot(frame, parts.round_top(max(highest, least_top_min)))
    graph = Graph([*parts.key(box, title, _entries(rows, limits)), *plot.frame("MINUTES")])
    named = []
    for index, row in enumerate(rows):
        x = left + (index + 0.5) * pitch
        over = row.exceeds(benchmark_min) or row.exceeds_permissive_limit
        graph.items += _bar(plot, row, x, min(pitch * _BAR_SHARE, _WIDEST_BAR) / 2, over=over)
        graph.marks.append((Box(x - pitch / 2, box.bottom, x + pitch / 2, frame.top + above), row))
        named.append((-row.practical_min, x, index, parts.OVER if over else layers.TEXT))
    named.sort(key=lambda each: each[:2])
    names = ((x, labels[index], layer) for _, x, index, layer in named)
    graph.items += parts.upright_labels(names, frame.bottom, below, hanging=True)
    values = [(x, figures[index], layer) for _, x, index, layer in named]
    if level:
        y = frame.top + 0.05
        graph.items += [Text(layer, text, (x, y), align="center") for x, text, layer in values]
    else:
        graph.items += parts.upright_labels(values, frame.top, above, hanging=False)
    graph.items += [line(layer, left, plot.y(v), right, plot.y(v)) for v, _, layer in limits]
    return graph


def _figure(row: Headway, benchmark_min: float | None) -> str:
    """Return the minutes that are printed over a bar."""
    least = "" if row.is_complete else "\N{GREATER-THAN OR EQUAL TO}"
    return least + minutes_over(row.practical_min, benchmark_min or 0)


def _limits(rows: Sequence[Headway], benchmark_min: float | None) -> list[tuple[float, str, Layer]]:
    """Return the minutes, caption and layer of each limit line across the graph."""
    limits = [
        (limit_s / 60, f"{limit_s:g} s to a permissive aspect", parts.PERMISSIVE)
        for limit_s in sorted({row.rules.permissive_limit_s or 0 for row in rows} - {0})
    ]
    if benchmark_min is not None:
        limits.append((benchmark_min, f"Benchmark, {benchmark_min:g} min", parts.BENCHMARK))
    return limits


def _entries(
    rows: Sequence[Headway], limits: list[tuple[float, str, Layer]]
) -> list[tuple[str, Layer, Color | None]]:
    """Return the text, layer and fill of each entry in the graph's key."""
    used = (True, any(row.delay_s for row in rows), any(row.allowance_min for row in rows))
    entries: list[tuple[str, Layer, Color | None]] = [(t, layer, None) for _, t, layer in limits]
    entries += [("Over", parts.OVER, WHITE)] if limits else []
    entries += [(t, parts.BAR, fill) for (t, fill), use in zip(_FILLS, used, strict=True) if use]
    if any(row.permissive_s is not None for row in rows):
        entries.append(("Permissive again", parts.LEADING, None))
    return entries


def _bar(plot: Plot, row: Headway, x: float, half: float, *, over: bool) -> list[Primitive]:
    edges = [plot.y(v) for v in (0, row.base_s / 60, row.theoretical_min, row.practical_min)]
    items: list[Primitive] = [
        rectangle(parts.BAR, Box(x - half, low, x + half, high), fill)
        for (low, high), (_, fill) in zip(pairwise(edges), _FILLS, strict=True)
        if high > low
    ]
    if over:
        items.append(rectangle(parts.OVER, Box(x - half, edges[0], x + half, edges[-1])))
    if row.permissive_s is not None:
        y = plot.y(row.permissive_s / 60)
        items.append(line(parts.LEADING, x - half * 1.3, y, x + half * 1.3, y))
    return items
