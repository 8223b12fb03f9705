"""Reads a firm's border from a DXF file."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from export.drawing.artwork import Artwork, pack, unpack
from export.drawing.primitives import MIN_TEXT_HEIGHT
from export.sheets.border.fields import guess_fields
from export.sheets.border.fitting import fitted
from export.sheets.border.framing import LEAST_FREE, MOST_REDUCTION, reduction
from export.sheets.border.tracing import MOST_ENTITIES, MOST_POINTS, BlockTooComplex, Tracing
from model.design.sheet_set import Border
from model.errors import InputError

MOST_BYTES = 50_000_000  # once unzipped
MODEL_SPACE = "*Model_Space"  # a layout's name has a star before it too, to tell it from a block
_MOST_TRIED = 12


def border_blocks(path: Path) -> list[str]:
    """Return the names of the blocks and layouts that might be a border, the likeliest first."""
    return list(_candidates(load_dxf(path, "border")))


def read_border(path: Path, block: str | None = None) -> Border:
    """Return the named block or layout as a border, or else the likeliest that leaves room.

    Its fields are a guess from the attributes' tags.
    """
    document = load_dxf(path, "border")
    candidates = _candidates(document)
    names = list(candidates)
    if block is not None:
        forms = [form.casefold() for form in (block, f"*{block}", f"*{block}_Space")]
        chosen = [name for form in forms for name in names if name.casefold() == form]
        if not chosen:
            raise InputError(
                f"{path}: it has no block named {block!r}. "
                f"Choose one of: {', '.join(names[:_MOST_TRIED]) or 'none'}."
            )
        names = chosen[:1]
    # However many blocks the file has, its layouts get their turn.
    names = [name for n, name in enumerate(names) if n < _MOST_TRIED or name.startswith("*")]
    refusals = []
    for name in names[: 2 * _MOST_TRIED]:
        try:
            artwork = _artwork(document, candidates[name])
        except InputError as refusal:
            refusals.append(f"{path}: {_title(name)}: {refusal}")
            continue
        if block is None and (host := _host_of(name, candidates)):
            rest = f"the rest of {_title(host)} (to have it, name {host[1:]} as the border's block)"
            artwork = replace(artwork, left_out=(*artwork.left_out, rest))
        fields = guess_fields(blank.tag for blank in artwork.blanks)
        return Border(source=path.name, block=name, drawing=pack(artwork), fields=fields)
    raise InputError(*refusals[:3] or [f"{path}: nothing is drawn in it. Choose another file."])


def border_warnings(border: Border) -> list[str]:
    """Return what of the border is not drawn, and how much the sheets are reduced to fit it."""
    artwork, warnings = unpack(border.drawing), []
    if artwork.left_out:
        warnings.append(f"these parts of the border are not drawn: {', '.join(artwork.left_out)}.")
    if (times := reduction(artwork.free)) > 1:
        warnings.append(
            f"the border {_room_text(artwork)}, so they are reduced to {1 / times:.0%}. Each plan "
            f"states its reduced scale. The smallest text is {MIN_TEXT_HEIGHT / times:.3f} in high."
        )
    return warnings


def _room_text(artwork: Artwork) -> str:
    free, (width, height) = artwork.free, LEAST_FREE
    return (
        f"leaves {free.width:.1f} x {free.height:.1f} in free at 11 x 17, and sheets need "
        f"{width:g} x {height:g} in"
    )


def _title(name: str) -> str:
    if name == MODEL_SPACE:
        return "model space"
    return f"layout {name[1:]}" if name.startswith("*") else f"block {name}"


def load_dxf(path: Path, what: str) -> Any:
    """Return the ezdxf document in a file. Messages call its content `what`."""
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    try:
        with path.open("rb") as file:
            zipped = file.read(2) == b"\x1f\x8b"
            file.seek(0)
            data = (gzip.GzipFile(fileobj=file) if zipped else file).read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot be read ({cause}). Check the path and the file."
        ) from error
    if len(data) > MOST_BYTES:
        raise InputError(
            f"{path}: it is over {MOST_BYTES // 1_000_000} MB. Save the {what} by itself."
        )
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return Drawing.load(binary_tags_loader(data))
        data = _as_declared(data)
        if not data.rstrip(b"\x00\x1a \r\n\t").endswith(b"EOF"):
            raise EOFError
        if not re.search(rb"\nSECTION\r?\n", data):  # ezdxf would find nothing in the file
            data = b"".join(line.rstrip() + b"\n" for line in data.splitlines())
        return recover.read(io.BytesIO(data))[0]
    except Exception as error:  # a damaged file can fail anywhere inside ezdxf
        raise InputError(
            f"{path}: it is not a whole DXF file. Save the {what} as DXF from your CAD program."
        ) from error


def _as_declared(data: bytes) -> bytes:
    """Return a file that a text editor saved in another encoding, in the one that DXF wants.

    From AutoCAD 2007 on that is UTF-8. Before, it is the code page that the file names.
    """
    text = None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = (text := data.decode("utf-16")).encode()
    version = re.search(rb"\$ACADVER\s+1\s+(AC\d{4})", data)
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+(?i:ANSI_)(\d{3,4})", data)
    encoding = f"cp{int(page[1])}" if page else "cp1252"
    if version is None or version[1] < b"AC1021":
        return data if text is None else text.encode(encoding, "replace")
    try:
        data.decode()
    except UnicodeDecodeError:
        return data.decode(encoding, "replace").encode()
    return data


def _candidates(document: Any) -> dict[str, list[Any]]:
    """Return the entities of each block and layout by its name, the likeliest border first.

    Those that define attributes come first. Then come whole layouts, as a template may be a frame
    and a title block inserted side by side, and last the plain blocks.
    """
    spaces = {
        MODEL_SPACE if layout.is_modelspace else f"*{layout.name}": layout
        for layout in map(document.layouts.get, document.layouts.names_in_taborder())
    }
    blocks = {b.name: b for b in document.blocks if not b.name.startswith(("*", "_"))}
    found = {
        name: entities
        for name, holder in (spaces | blocks).items()
        if (entities := [each for each in holder if each.dxftype() != "VIEWPORT"])
    }

    def rank(name: str) -> tuple[int, int, int]:
        entities = found[name]
        defined = sum(each.dxftype() == "ATTDEF" for each in entities)
        if name in spaces:
            inserted = sum(len(each.attribs) for each in entities if each.dxftype() == "INSERT")
            return 0 if defined else 2, -defined - inserted, 0
        return 1 if defined else 3, -defined, -len(entities)

    return {name: found[name] for name in sorted(found, key=rank)}


def _host_of(block: str, candidates: dict[str, list[Any]]) -> str | None:
    """Return a layout or model space that holds this block and something else, if there is one."""
    for name, entities in candidates.items():
        inserted = (each.dxf.name for each in entities if each.dxftype() == "INSERT")
        if name.startswith("*") and len(entities) > 1 and block in inserted:
            return name
    return None


def traced(document: Any, entities: list[Any]) -> Tracing:
    """Return the tracing of a block's entities, or raise InputError with why there is none."""
    with _tracing_errors():
        return Tracing(document, entities)


@contextmanager
def _tracing_errors() -> Iterator[None]:
    """Turn any failure while a block is traced into an InputError that says what to do."""
    try:
        yield
    except BlockTooComplex:
        raise InputError(
            f"it has over {MOST_ENTITIES:,} entities or {MOST_POINTS:,} points, or blocks nested "
            "too deep. Simplify it."
        ) from None
    except Exception as error:  # as in loading
        raise InputError("it is damaged. Audit the drawing and save it again.") from error


def _artwork(document: Any, entities: list[Any]) -> Artwork:
    """Return the entities as a border, or raise InputError if it leaves too little room."""
    with _tracing_errors():
        artwork = fitted(Tracing(document, entities))
    if artwork is None:
        raise InputError("it has no lines. Choose the block that holds the border.")
    if reduction(artwork.free) > MOST_REDUCTION:
        width, height = (side / MOST_REDUCTION for side in LEAST_FREE)
        raise InputError(
            f"it {_room_text(artwork)}, or {width:.1f} x {height:.1f} in when they are reduced. "
            "Choose a border with more room."
        )
    return artwork
