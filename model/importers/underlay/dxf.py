"""Reads a DXF drawing as linework. It follows no reference to another file."""

import gzip
import io
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from ezdxf import path as outlines
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader

from model.errors import InputError
from model.importers.files.encodings import marked_encoding
from model.importers.underlay.linework import Caption, Linework, joined, segments
from model.storage.limits import (
    MAX_DRAWING_BYTES,
    MAX_DRAWING_LINES,
    MAX_NESTING,
    read_limited,
    too_large,
)

_OUTLINED = {"ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SOLID", "SPLINE", "TRACE"}
_COMPOSED = {"LEADER", "MULTILEADER", "MLEADER", "MLINE", "ACAD_TABLE"}
_NOT_PRINTED = {"POINT", "ATTDEF", "VIEWPORT", "WIPEOUT"}
_COST_OF_A_COPY = 10  # in lines, so that endless copies of an empty block reach the limit too
_LONGEST_CAPTION = 500
_SHARES_ACROSS = {1: 0.5, 2: 1.0, 4: 0.5}  # by DXF's codes for alignment
_SHARES_DOWN = {2: 0.5, 3: 0.0}


@dataclass(frozen=True, slots=True)
class Drawing:
    """The linework of each layout of a DXF file."""

    layouts: dict[str, Linework]  # those with anything in them, model space first
    left_out: dict[str, int]  # how many of each kind of entity cannot be shown


def read_drawing(path: Path) -> Drawing:
    """Return the drawing's visible lines and text. Raise InputError if it has none."""
    data = read_limited(path, MAX_DRAWING_BYTES)
    if data.startswith(b"AC10"):
        raise InputError(f"{path}: this is a DWG drawing. Save it as DXF.")
    try:
        document = _document(data, path)
        flattener = _Flattener(document, path)
        layouts = {
            name: flattener.linework(document.layouts.get(name)).finite()
            for name in document.layouts.names_in_taborder()
        }
    except InputError:
        raise
    except Exception as error:  # ezdxf raises all kinds on a damaged file
        raise InputError(
            f"{path}: the drawing is damaged, cut off or not DXF ({error!s:.100}). "
            "Save it again as DXF."
        ) from error
    if not any(layouts.values()):
        raise InputError(f"{path}: the drawing has no lines or text on its visible layers.")
    return Drawing({name: work for name, work in layouts.items() if work}, flattener.left_out)


def _document(data: bytes, path: Path) -> Document:
    """Return the DXF document in the bytes, which may be gzipped, binary or text."""
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_DRAWING_BYTES + 1)
        if len(data) > MAX_DRAWING_BYTES:
            raise too_large(path, MAX_DRAWING_BYTES)
    is_binary = data.startswith(b"AutoCAD Binary DXF")
    if not is_binary:  # undo what a text editor does
        if encoding := marked_encoding(data):
            data = data.decode(encoding, "replace").encode()
        data = re.sub(rb"(?<![ \t])[ \t]++(?=[\r\n])", b"", data)
        data = data if b"\n" in data else data.replace(b"\r", b"\n")
    if b"EOF" not in data.rstrip(b"\0\x1a \r\n")[-1024:]:
        raise ValueError("it has no end-of-file mark")
    if is_binary:
        return Document.load(binary_tags_loader(data))
    return recover.read(io.BytesIO(data))[0]


@dataclass(slots=True)
class _Parts:
    lines: list[tuple[float, ...]] = field(default_factory=list)
    baselines: list[tuple[float, ...]] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    copies: list[Linework] = field(default_factory=list)


class _Flattener:
    """Reduces entities to linework, within the limit on lines. Each block is reduced once."""

    def __init__(self, document: Document, path: Path) -> None:
        self.left_out: Counter[str] = Counter()
        self._document, self._path = document, path
        self._hidden = {
            layer.dxf.name.lower()
            for layer in document.layers
            if layer.is_off() or layer.is_frozen()
        }
        self._blocks: dict[str, Linework] = {}
        self._depth = self._line_count = 0

    def linework(self, entities: Iterable[Any]) -> Linework:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._limit_error(f"its blocks nest more than {MAX_NESTING} deep")
        parts = _Parts()
        for entity in entities:
            try:
                self._add(entity, parts)
            except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError):
                self.left_out[entity.dxftype()] += 1
        self._depth -= 1
        own = Linework(segments(parts.lines), segments(parts.baselines), parts.captions)
        return joined([own, *parts.copies])

    def _add(self, entity: Any, parts: _Parts) -> None:
        """Add a visible entity's lines and text to `parts`, or count it as left out."""
        kind, dxf = entity.dxftype(), entity.dxf
        if kind in _NOT_PRINTED or dxf.get("invisible") or self._is_hidden(dxf.layer):
            return
        self._count_lines(1)
        if kind == "LINE":
            parts.lines.append((*dxf.start.vec2, *dxf.end.vec2))
        elif kind in _OUTLINED:
            self._add_outlines([outlines.make_path(entity)], parts)
        elif kind == "HATCH":
            self._add_outlines(outlines.from_hatch(entity), parts)
        elif kind in ("TEXT", "ATTRIB", "MTEXT"):
            _add_text(entity, parts)
        elif kind == "INSERT":
            self._add_insert(entity, parts)
        elif kind.endswith("DIMENSION"):
            parts.copies.append(self._copy_of(dxf.geometry))
        elif kind in _COMPOSED:
            parts.copies.append(self.linework(entity.virtual_entities()))
        else:
            self.left_out[kind] += 1

    def _is_hidden(self, layer: str) -> bool:
        """Return whether the layer is off or frozen.

        Inside a block, layer 0 stands for the layer that the block is inserted on.
        """
        return layer.lower() in self._hidden and (layer != "0" or self._depth == 1)

    def _add_outlines(self, paths: Iterable[Any], parts: _Parts) -> None:
        for outline in (part for each in paths for part in each.sub_paths()):
            corners = outline.control_vertices()
            if not all(corner.magnitude < 1e12 for corner in corners):
                raise ValueError("not finite")
            size = max((corner.distance(corners[0]) for corner in corners), default=0)
            points = [point.vec2 for point in outline.flattening(max(size / 1000, 1e-6))]
            self._count_lines(len(points))
            parts.lines += [(*a, *b) for a, b in pairwise(points)]

    def _add_insert(self, insert: Any, parts: _Parts) -> None:
        self._count_lines(insert.dxf.row_count * insert.dxf.column_count * _COST_OF_A_COPY)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            (a, d, *_), (b, e, *_), _, (c, f, *_) = each.matrix44().rows()
            parts.copies.append(self._copy_of(each.dxf.name).moved(((a, b, c), (d, e, f))))
            for attribute in each.attribs:
                if not attribute.is_invisible:
                    self._add(attribute, parts)

    def _copy_of(self, name: str) -> Linework:
        """Return the linework of the block of that name, and count it toward the limit."""
        if name not in self._blocks:
            block = self._document.blocks.get(name)
            if block is None or block.block_record.is_xref:
                self.left_out["reference to another file"] += 1
            self._blocks[name] = self.linework(block or ())
        self._count_lines(len(self._blocks[name]))
        return self._blocks[name]

    def _count_lines(self, lines: int) -> None:
        self._line_count += abs(lines)
        if self._line_count > MAX_DRAWING_LINES:
            raise self._limit_error(f"it comes to more than {MAX_DRAWING_LINES:,} lines")

    def _limit_error(self, cause: str) -> InputError:
        return InputError(
            f"{self._path}: {cause}, the limit. Save a copy with only the part that is needed."
        )


def _add_text(entity: Any, parts: _Parts) -> None:
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        down, across = divmod(dxf.attachment_point - 1, 3)
        anchor, toward = dxf.insert, entity.get_text_direction().normalize(dxf.char_height)
        across, down = across / 2, down / 2
    else:
        is_fitted = dxf.halign in (3, 5)
        anchor = entity.ocs().to_wcs(dxf.insert if is_fitted else entity.get_placement()[1])
        turn = math.radians(dxf.rotation)
        toward = entity.ocs().to_wcs((math.cos(turn) * dxf.height, math.sin(turn) * dxf.height, 0))
        across = _SHARES_ACROSS.get(dxf.halign, 0)
        down = 0.5 if dxf.halign == 4 else _SHARES_DOWN.get(dxf.valign, 1)
    if text := entity.plain_text().strip()[:_LONGEST_CAPTION]:
        parts.baselines.append((*anchor.vec2, *(anchor + toward).vec2))
        parts.captions.append(Caption(text.encode(errors="replace").decode(), across, down))
