"""A firm's border or cell as the design stores it, packed as text."""

import base64
import binascii
import zlib
from functools import lru_cache

import msgspec

from export.drawing.primitives import Block, Polyline, Text
from export.drawing.sheet import Box
from model.errors import InputError

_MOST_UNPACKED_BYTES = 20_000_000


class Blank(msgspec.Struct, frozen=True):
    """An attribute to fill in: its tag, its default text, and the width that a value may take."""

    tag: str
    text: Text
    room: float
    more: tuple[Text, ...] = ()  # the further lines of a multi-line default


class Artwork(msgspec.Struct, frozen=True):
    """The lines, text and attributes of a border or a cell that was read from DXF."""

    lines: tuple[Polyline, ...]
    texts: tuple[Text, ...]
    blanks: tuple[Blank, ...]
    free: Box  # of a border, the largest rectangle with nothing in it
    left_out: tuple[str, ...] = ()  # the kinds of entity that could not be read, such as IMAGE


def pack(artwork: Artwork) -> str:
    """Return the artwork as compressed text, for the design file."""
    return base64.b64encode(zlib.compress(msgspec.json.encode(artwork), 9)).decode("ascii")


@lru_cache(maxsize=4)
def unpack(packed: str) -> Artwork:
    """Return the artwork that `pack` stored, or raise InputError if it is damaged."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_UNPACKED_BYTES)
        return msgspec.json.decode(data, type=Artwork)
    except (binascii.Error, ValueError, zlib.error, msgspec.DecodeError) as error:
        raise InputError(
            "The border stored in the design is damaged. Read it from its DXF file again, "
            "or go back to the standard border."
        ) from error


@lru_cache(maxsize=4)
def block_of(name: str, packed: str) -> Block:
    """Return the border as a block. A checksum in its name tells apart two of one name."""
    artwork = unpack(packed)
    return Block(f"{name}_{zlib.crc32(packed.encode()):08X}", (*artwork.lines, *artwork.texts))
