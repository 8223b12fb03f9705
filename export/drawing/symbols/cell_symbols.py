"""A firm's own cells as blocks: placed by hand, or drawn in place of our symbols."""

import re
import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec.structs import replace

from export.drawing.artwork import unpack
from export.drawing.geometry import block_bounds, moved_all, moved_text
from export.drawing.primitives import (
    BY_BLOCK,
    INK,
    Attribute,
    Block,
    Insert,
    Layer,
    Point,
    Primitive,
)
from model.design.drafting import LibraryCell
from model.errors import InputError

_LEANING = re.compile(r"^(SWITCH_[A-Z]+)_(LEFT|RIGHT)$|^(DIAMOND_[A-Z]+)_-?\d+$")


class CellSymbol:
    """One cell, at its size on the sheet."""

    def __init__(self, cell: LibraryCell) -> None:
        artwork, turned = unpack(cell.drawing), (0, 0, cell.rotation_deg, cell.cell_scale)
        items = tuple(moved_all((*artwork.lines, *artwork.texts), *turned))
        # One name must mean one shape, in whatever design.
        checksum = zlib.crc32(f"{cell.drawing}{turned}".encode())
        self.block = Block(f"{cell.name}_{checksum:08X}", items, cell.name)
        self._in_one_color = Block(
            f"{self.block.name}_MARKED",
            tuple(replace(item, layer=BY_BLOCK) for item in items),
            f"{cell.name}_MARKED",
        )
        self._blanks = [(blank.tag, moved_text(blank.text, *turned)) for blank in artwork.blanks]

    def block_on(self, layer: Layer) -> Block:
        """Return the block to place on a layer. On a colored layer, all of it takes that color."""
        return self.block if layer.color == INK else self._in_one_color

    def placed(
        self, layer: Layer, at: Point, rotation: float, scale: float, values: Sequence[str]
    ) -> Insert:
        """Return the cell with its attributes filled in turn. The rest keep their defaults."""
        attributes = []
        for n, (tag, text) in enumerate(self._blanks):
            text = replace(text, text=values[n]) if n < len(values) else text
            text = replace(text, layer=layer) if text.layer == BY_BLOCK else text
            attributes.append(Attribute(tag, moved_text(text, *at, rotation, scale)))
        return Insert(layer, self.block, at, rotation, scale, tuple(attributes))


class Library:
    """The cells of one design. Those whose stored drawings are damaged are named in `damaged`."""

    def __init__(self, cells: Iterable[LibraryCell]) -> None:
        self.cells: dict[str, CellSymbol] = {}
        self.damaged: list[str] = []
        self._for_symbol: dict[str, CellSymbol] = {}
        for cell in cells:
            try:
                symbol = self.cells[cell.name] = CellSymbol(cell)
            except InputError:
                self.damaged.append(cell.name)
            else:
                self._for_symbol |= dict.fromkeys(cell.replaces, symbol)

    @property
    def replaces_any(self) -> bool:
        """Whether any of the cells stands in for a built-in symbol."""
        return bool(self._for_symbol)

    def size_text(self, name: str) -> str:
        """Return how large the cell of that name is on the sheet."""
        if name not in self.cells:
            return "damaged"
        box = block_bounds(self.cells[name].block)
        return f"{box.width:.2f} x {box.height:.2f} in"

    def block_for(self, block: Block, layer: Layer = BY_BLOCK) -> Block:
        """Return the cell that is drawn for one of our symbols, or else the symbol itself."""
        is_ours = self._for_symbol and not block.cad_name
        cell = self._for_symbol.get(symbol_name(block)) if is_ours else None
        return cell.block_on(layer) if cell else block

    def substituted(self, item: Primitive, *, shrink: bool = False) -> Primitive:
        """Return the item with our symbol replaced by the firm's cell, if it has one.

        With `shrink`, the cell is made no larger than our symbol.
        """
        if not isinstance(item, Insert):
            return item
        block = self.block_for(item.block, item.layer)
        if block is item.block:
            return item
        ours, theirs = (max(b.width, b.height) for b in map(block_bounds, (item.block, block)))
        scale = item.scale * ours / theirs if shrink and theirs > ours else item.scale
        return replace(item, block=block, scale=scale)

    def marked(self, item: Primitive) -> Primitive:
        """Return the item, with any cell in it all in the color of the item's layer."""
        if isinstance(item, Insert) and (cell := self.cells.get(item.block.cad_name)):
            return replace(item, block=cell.block_on(item.layer))
        return item


@lru_cache(maxsize=8)
def library_of(cells: tuple[LibraryCell, ...]) -> Library:
    """Return the library of a design's `cells`."""
    return Library(cells)


def symbol_name(block: Block) -> str:
    """Return the name by which a symbol is mapped. Its leaning and skewed forms share one."""
    return _LEANING.sub(lambda found: found[1] or found[3], block.name)
