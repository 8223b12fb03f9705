"""Reads a firm's cells from the blocks of a DXF file, within the limits of a border."""

import math
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from export.drawing.artwork import Artwork, Blank, pack
from export.drawing.font import printable
from export.drawing.geometry import bounds_of, moved_text
from export.drawing.primitives import BY_BLOCK, Layer, Point, Text
from export.drawing.sheet import PAPER, Box
from export.sheets.border.reader import load_dxf, traced
from export.sheets.border.tracing import MOST_POINTS, UNNAMED_LAYER, Tracing
from model.checkpoints import checkpoint
from model.design.drafting import LibraryCell
from model.errors import InputError
from model.wording import counted

MOST_CELLS = 500  # in one reading
_INCHES_PER_UNIT = {4: 1 / 25.4, 5: 1 / 2.54}  # by $INSUNITS; any other unit is taken as an inch
_SMALLEST_IN, _USUAL_IN = 0.02, 0.5
_SCALES = (1e-6, 1e6)


class CellsRead(NamedTuple):
    cells: list[LibraryCell]  # with no ids yet
    warnings: list[str]


def read_cells(path: Path, names: Sequence[str] = ()) -> CellsRead:
    """Return the blocks with these names, in which `*` stands for anything, or else all of them.

    A file with no blocks is one cell, named after the file. A block that cannot be read is a
    warning, unless no block can be.
    """
    document = load_dxf(path, "library")
    blocks = _chosen(path, _blocks(path, document), names)
    unit = _INCHES_PER_UNIT.get(document.header.get("$INSUNITS", 0), 1.0)
    read, refusals, points = CellsRead([], []), [], 0
    for name, (entities, base) in blocks.items():
        checkpoint()
        try:
            artwork, size = _artwork(traced(document, entities), base)
        except InputError as refusal:
            refusals.append(f"{path}: block {name}: {refusal}")
            continue
        points += sum(len(line.points) for line in artwork.lines)
        if points > MOST_POINTS:
            raise InputError(
                f"{path}: its blocks have over {MOST_POINTS:,} points. Name those that you need."
            )
        scale = unit
        if not _SMALLEST_IN <= size * scale <= PAPER.width:
            scale = _USUAL_IN / size
            read.warnings.append(
                f"{name} would be {size * unit:.3g} in across, so it is scaled to {_USUAL_IN:g} in."
            )
        if artwork.left_out:
            parts = ", ".join(artwork.left_out)
            read.warnings.append(f"these parts of {name} are not drawn: {parts}.")
        drawing = pack(artwork)
        read.cells.append(
            LibraryCell(id="", name=name, source=path.name, drawing=drawing, cell_scale=scale)
        )
    if not read.cells:
        raise InputError(*refusals[:3])
    read.warnings.extend(refusals)
    return read


def _blocks(path: Path, document: Any) -> dict[str, tuple[list[Any], Point]]:
    """Return the entities and the base point of each block, by its name."""
    found = {
        printable(block.name)[:200]: (entities, (block.base_point.x, block.base_point.y))
        for block in document.blocks
        if not block.name.startswith(("*", "_")) and (entities := list(block))
    }
    if not found and (entities := list(document.modelspace())):
        x, y, *_ = document.header.get("$INSBASE", (0, 0))
        found[printable(path.name.partition(".")[0]) or "CELL"] = entities, (x, y)
    if not found:
        raise InputError(f"{path}: nothing is drawn in it. Choose another file.")
    return found


def _chosen(path: Path, blocks: dict[str, Any], names: Sequence[str]) -> dict[str, Any]:
    chosen = {} if names else blocks
    for wanted in map(str.casefold, names):
        found = [n for n in blocks if n.casefold() == wanted or fnmatchcase(n.casefold(), wanted)]
        if not found:
            known = ", ".join(sorted(blocks)[:12])
            raise InputError(
                f"{path}: it has no block named {wanted!r}. Its blocks begin: {known}."
            )
        chosen |= {name: blocks[name] for name in found}
    if len(chosen) > MOST_CELLS:
        raise InputError(
            f"{path}: {counted(len(chosen), 'block')} are over the limit of {MOST_CELLS}. "
            "Name those that you need."
        )
    return dict(sorted(chosen.items()))


def _artwork(tracing: Tracing, base: Point) -> tuple[Artwork, float]:
    """Return the tracing about its base point, and its longer side in its own units."""
    box = bounds_of([*tracing.lines, *tracing.texts])
    size = max(box.width, box.height)
    if not size > 0:
        raise InputError("it has no lines or text.")
    if not (all(map(math.isfinite, (*box, *base))) and _SCALES[0] < _USUAL_IN / size < _SCALES[1]):
        raise InputError("its size is out of range. Audit the drawing and save it again.")
    digits = 5 - math.floor(math.log10(size))

    def own(layer: Layer) -> Layer:
        return BY_BLOCK if layer.name == UNNAMED_LAYER else layer

    def point(at: Point) -> Point:
        return round(at[0] - base[0], digits), round(at[1] - base[1], digits)

    def text(each: Text) -> Text:
        return replace(moved_text(each, 0, 0), at=point(each.at), layer=own(each.layer))

    lines = (
        replace(line, layer=own(line.layer), points=tuple(map(point, line.points)))
        for line in tracing.lines
    )
    blanks = (Blank(tag, text(found[0]), 0) for tag, found in tracing.blanks.items())
    texts, left_out = tuple(map(text, tracing.texts)), tuple(sorted(tracing.left_out))
    return Artwork(tuple(lines), texts, tuple(blanks), Box(0, 0, 0, 0), left_out), size
