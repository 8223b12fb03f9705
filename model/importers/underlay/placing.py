"""Lays a drawing under a design, from points typed as text."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from model.design import Design
from model.design.underlay import Tie, Underlay
from model.errors import InputError
from model.importers.cells.number_text import parse_number, quoted
from model.importers.cells.positions import parse_position

DRAWING_SUFFIXES = (".dxf", ".dxf.gz")
NOT_PLACED = "The two points must differ, in the drawing and in their mileposts."


def is_drawing(path: Path) -> bool:
    """Return whether the file's name is that of a DXF drawing."""
    return path.name.lower().endswith(DRAWING_SUFFIXES)


def with_underlay(
    design: Design,
    path: Path,
    ties: Sequence[str],
    *,
    layout: str | None = None,
    offset_ft: float = 0,
    exaggeration: float = 1,
) -> Design:
    """Return the design with the drawing under it, placed by two ties.

    Each tie is `X,Y,MP`: a point of the drawing, and its milepost or station.
    """
    from model.importers.underlay.dxf import read_drawing

    layouts = list(read_drawing(path).layouts)
    if layout is not None and layout not in layouts:
        raise InputError(
            f"{path}: it has nothing in a layout {layout!r}. Use one of {', '.join(layouts)}."
        )
    if len(ties) != 2:
        raise InputError(
            f"{path}: a drawing is placed by two known mileposts. Give --tie X,Y,MP twice, "
            "or click the two points in the editor."
        )
    first, second = (_tie(text, design) for text in ties)
    underlay = Underlay(
        path=str(path.resolve()),
        layout=layout or layouts[0],
        first=first,
        second=second,
        offset_ft=offset_ft,
        exaggeration=exaggeration,
    )
    if not underlay.is_placed:
        raise InputError(f"{path}: {NOT_PLACED}")
    return replace(design, underlay=underlay)


def _tie(text: str, design: Design) -> Tie:
    """Return the tie that `X,Y,MP` gives."""
    match text.split(","):
        case [x, y, place]:
            position = parse_position(place, design.stationing)
            return Tie(x=parse_number(x), y=parse_number(y), position=position)
    raise InputError(f"--tie {quoted(text)} is not X,Y,MP. Give one such as 10.5,4,22.95.")
