"""Figures as the tables give them."""

import math

from model.design import Design
from model.units import Position


def rounded(value: float, decimals: int = 1) -> float | None:
    """Return a rounded figure, or None if it could not be computed. It is never -0."""
    return round(value, decimals) + 0.0 if math.isfinite(value) else None


def mp_cell(design: Design, position: Position | None, *, back: bool = False) -> float | None:
    """Return a position's milepost, or None. At an equation, `back` gives the back milepost."""
    return None if position is None else rounded(design.stationing.mp_at(position, back=back), 5)


def line_cell(design: Design, position: Position | None) -> str | None:
    """Return the name of the line that a position is on. It is empty for the first line."""
    return None if position is None else design.line_at(position).name or None
