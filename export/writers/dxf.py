"""Each page as an R2013 DXF file: drawn in model space, with a layout that plots at size."""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from threading import Lock
from typing import Any

from msgspec.structs import replace

from export.drawing import layers
from export.drawing.geometry import moved_text, with_plain_attributes
from export.drawing.page import Page, Progress
from export.drawing.primitives import BY_BLOCK, INK, Block, Insert, Layer, Primitive
from export.writers.dxf_entities import EntityWriter, true_color
from export.writers.dxf_names import UniqueNames, dxf_names, table_name
from export.writers.dxf_settings import set_up
from export.writers.parallel import parallel_map

__all__ = ["dxf_bytes", "dxf_files", "dxf_names", "is_as_written"]

_INCHES = 1
_PAGES_A_WORKER = 300  # with half as many, a worker saves no more than its start costs
_BLACK_OR_WHITE = 7
# LibreCAD goes by a line type's name alone.
_LINE_TYPES = {layers.DASHED: "DASHED", layers.CENTER: "CENTER", layers.PHANTOM: "DIVIDE"}
# One entity holds the place of each block's own while ezdxf writes the document.
_PLACEHOLDER = re.compile(r"  0\n(?:POINT|ATTDEF)\n  5\n\w+\n330\n(\w+)\n(?:(?!  0\n).*\n.*\n)*")
# The checksum is a comment, which CAD programs pass over and do not write back.
_CHECKSUM, _END = b"999\nWayside checksum ", b"  0\nEOF\n"
_options_lock = Lock()


def dxf_files(
    pages: Sequence[Page],
    layer_names: Mapping[str, str] | None = None,
    plain_attributes: bool = False,
    progress: Progress | None = None,
) -> dict[str, bytes]:
    """Return the contents of each page's DXF file, by file name. Nothing is written."""
    files: dict[str, bytes] = {}
    write = partial(dxf_bytes, layer_names=layer_names, plain_attributes=plain_attributes)
    with closing(parallel_map(write, pages, _PAGES_A_WORKER)) as written:
        for name in dxf_names(pages):
            if progress:
                progress(len(files), len(pages), name)
            files[name] = next(written)
    if progress:
        progress(len(pages), len(pages), "DXF")
    return files


def dxf_bytes(
    page: Page, layer_names: Mapping[str, str] | None = None, plain_attributes: bool = False
) -> bytes:
    """Return one page as a DXF file. The same page always gives the same bytes.

    `layer_names` maps our layers to a client's.
    """
    items = list(with_plain_attributes(page.items)) if plain_attributes else page.items
    with _fixed_metadata():
        body = _Drawing(page, layer_names or {}).written(items).encode("utf-8")
    return _with_checksum(body.removesuffix(_END))


def is_as_written(data: bytes) -> bool:
    """Return whether Wayside wrote this DXF file and nothing but its line ends has changed."""
    data = data.replace(b"\r\n", b"\n")
    return data == _with_checksum(data.rpartition(_CHECKSUM)[0])


def _with_checksum(body: bytes) -> bytes:
    return body + _CHECKSUM + hashlib.sha256(body).hexdigest()[:20].encode() + b"\n" + _END


@contextmanager
def _fixed_metadata() -> Iterator[None]:
    """Keep the time and random ids out of the files that ezdxf writes meanwhile."""
    import ezdxf

    options: Any = ezdxf.options  # type: ignore[attr-defined]
    with _options_lock:
        before = options.write_fixed_meta_data_for_testing
        options.write_fixed_meta_data_for_testing = True
        try:
            yield
        finally:
            options.write_fixed_meta_data_for_testing = before


class _Drawing:
    def __init__(self, page: Page, layer_names: Mapping[str, str]) -> None:
        from ezdxf.filemanagement import new

        self._page = page
        self._layer_names = {ours.casefold(): theirs for ours, theirs in layer_names.items()}
        self._document: Any = new("R2013", units=_INCHES)
        self._tags: dict[Layer, tuple[str, str]] = {BY_BLOCK: ("  8\n0\n", "")}
        self._layer_looks: dict[str, tuple[str, str]] = {}
        self._line_types: dict[tuple[float, ...], str] = {(): "Continuous"}
        self._block_names = UniqueNames()
        self._blocks: dict[str, tuple[Any, Insert]] = {}

    def written(self, items: Sequence[Primitive]) -> str:
        """Return the text of the DXF file, with these items in model space."""
        document = self._document
        set_up(document, self._page)
        self._define_blocks(items)
        # Tables still grow while entities are written, so these take handles from well above.
        first_handle = int(document.entitydb.next_handle(), 16) + 0x10000
        writer = EntityWriter(self._page.zoom, first_handle, self._layer_tags, self._block_name)
        space = document.modelspace()
        contents = {space.layout_key: writer.entities(items, space.layout_key)}
        for layout, insert in self._blocks.values():
            contents[layout.layout_key] = _block_entities(writer, insert, layout.layout_key)
            if insert.attributes:  # so that ezdxf flags the block as having some
                layout.add_attdef("PLACEHOLDER")
            else:
                layout.add_point((0, 0))
        space.add_point((0, 0))
        document.entitydb.handles.reset(f"{writer.next_handle:X}")
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))
        stream = io.StringIO()
        document.write(stream)
        return _PLACEHOLDER.sub(lambda match: contents[match[1]], stream.getvalue())

    def _define_blocks(self, items: Iterable[Primitive]) -> None:
        for item in items:
            if isinstance(item, Insert) and item.block.name not in self._blocks:
                name = self._block_names.claim(table_name(item.block.cad_name or item.block.name))
                self._blocks[item.block.name] = (self._document.blocks.new(name), item)
                self._define_blocks(item.block.items)

    def _block_name(self, block: Block) -> str:
        return str(self._blocks[block.name][0].name)

    def _layer_tags(self, layer: Layer) -> tuple[str, str]:
        if layer not in self._tags:
            self._tags[layer] = self._define_layer(layer)
        return self._tags[layer]

    def _define_layer(self, layer: Layer) -> tuple[str, str]:
        """Define a layer, and return the layer tags and color tags for entities on it.

        Where several of ours share a client's layer, the later ones keep their own look.
        """
        from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

        name = table_name(self._layer_names.get(layer.name.casefold(), "").strip() or layer.name)
        wanted = layer.weight_mm * 100 * self._page.zoom
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda valid: abs(valid - wanted))
        line_type = self._line_type(layer.dashes)
        color = None if layer.color == INK else true_color(layer.color)
        color_tags = f" 62\n{_BLACK_OR_WHITE}\n" if color is None else f"420\n{color}\n"
        look = (f"  6\n{line_type}\n370\n{weight}\n", color_tags)
        if name not in self._document.layers:
            self._layer_looks[name.casefold()] = look
            self._document.layers.add(
                name, color=_BLACK_OR_WHITE, true_color=color, linetype=line_type, lineweight=weight
            )
        if self._layer_looks.get(name.casefold()) == look:
            return f"  8\n{name}\n", ""
        return f"  8\n{name}\n{look[0]}", look[1]

    def _line_type(self, dashes: tuple[float, ...]) -> str:
        if dashes not in self._line_types:
            own = "DASH_" + "_".join(str(round(length * 1000)) for length in dashes)
            name = _LINE_TYPES.get(dashes, own)
            lengths = [(-1) ** n * length * self._page.zoom for n, length in enumerate(dashes)]
            if name not in self._document.linetypes:
                self._document.linetypes.add(name, [sum(map(abs, lengths)), *lengths])
            self._line_types[dashes] = name
        return self._line_types[dashes]


def _block_entities(writer: EntityWriter, insert: Insert, owner: str) -> str:
    """Return a block's entities, with a definition of each attribute of this insert."""
    parts = [writer.entities(insert.block.items, owner)]
    for attribute in insert.attributes:
        text = moved_text(replace(attribute.text, text=""), -insert.at[0], -insert.at[1])
        text = moved_text(text, 0, 0, -insert.rotation, 1 / insert.scale)
        parts.append(writer.attribute_definition(attribute.tag, text, owner))
    return "".join(parts)
