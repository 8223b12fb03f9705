"""The figures of another line at a junction, turned and moved to their inset."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from model.design import Item, Track
from model.design.kinds import attachment_fields
from widgets.canvas.figure import (
    Anchor,
    Figure,
    FigureLabel,
    Rect,
    Stroke,
    anchors_around,
    clipped,
    symbol_box,
)
from widgets.canvas.figure_context import FigureContext, one_line
from widgets.canvas.figure_kinds import figure_of
from widgets.canvas.insets import Inset

_INK = "muted"


class InsetFigure(NamedTuple):
    inset: Inset
    figure: Figure


def inset_figures(context: FigureContext, shown: Collection[type[Item]]) -> Iterator[InsetFigure]:
    """Yield the tracks of each inset and what stands on them. One track has the line's name."""
    kinds = [kind for kind in shown if kind is Track or attachment_fields(kind)]
    for inset in context.insets:
        level, view = context.in_inset(inset), inset.view
        label: FigureLabel | None = _line_label(context, inset)
        for kind in kinds:
            for item in context.index.within(kind, view.start, view.position(view.width + 1)):
                figure = None if inset.contact(item.id) else figure_of(level, item)
                if figure and (turned := _turned(inset, figure)):
                    if kind is Track:
                        turned.label, label = label, None
                    yield InsetFigure(inset, turned)


def _turned(inset: Inset, figure: Figure) -> Figure | None:
    """Return a level figure turned and moved to its inset, or None if it lies outside it."""

    def strokes(level: tuple[Stroke, ...]) -> Iterator[Stroke]:
        for style, x1, y1, x2, y2 in clipped(level, -1, inset.view.width + 1):
            one, other = inset.point(x1, y1), inset.point(x2, y2)
            faded = style._replace(color=_INK) if style.color == "ink" else style
            yield faded, one.real, one.imag, other.real, other.imag

    turned = Figure(figure.id, tuple(strokes(figure.strokes)), guides=tuple(strokes(figure.guides)))
    turned.color = _INK if figure.color == "ink" else figure.color
    for block, x, y, rotation in figure.symbols:
        if figure.box or -2 <= x <= inset.view.width + 2:
            at = inset.point(x, y)
            turned.symbols += ((block, at.real, at.imag, (rotation + inset.rotation) % 360),)
    if figure.box and turned.symbols:
        turned.box = symbol_box(*turned.symbols[0])
        if label := figure.label:
            color = _INK if label.color == "ink" else label.color
            turned.label = FigureLabel(
                label.lines[:1], _outside(inset, turned.box), label.rank, color
            )
    return turned if turned.strokes or turned.box else None


def _outside(inset: Inset, box: Rect) -> tuple[Anchor, ...]:
    """Return the places around a box, those farthest from the inset's track first."""

    def off_axis(anchor: Anchor) -> float:
        return abs(((complex(*anchor[:2]) - inset.origin) / inset.axis).imag)

    return tuple(sorted(anchors_around(box, below=False), key=off_axis, reverse=True))


def _line_label(context: FigureContext, inset: Inset) -> FigureLabel:
    view = inset.view
    pivot_x = view.x(inset.pivot)
    anchors: list[Anchor] = []
    for x in sorted((0, view.width), key=lambda x: -abs(x - pivot_x)):
        tip = inset.point(x, 0)
        rightward = (inset.axis * (x - pivot_x)).real >= 0
        for reach in (8, 30, 60):
            sides = [(tip.real + reach, tip.imag, 0.0, 0.5), (tip.real - reach, tip.imag, 1.0, 0.5)]
            anchors += sides if rightward else sides[::-1]
        anchors += [(tip.real, tip.imag - 6, 0.5, 1), (tip.real, tip.imag + 6, 0.5, 0)]
    anchors.sort(key=lambda anchor: not 8 < anchor[1] < context.viewport.height - 8)
    return FigureLabel(
        (one_line(context.design.line_title(inset.line)),), tuple(anchors), 1, "accent"
    )
