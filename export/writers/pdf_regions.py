"""What each page of our PDF says about itself, so that comments made on it can be placed.

The record is in the page's /PieceInfo, where PDF keeps a program's private data, so it follows a
page that is extracted or merged into another file.
"""

from functools import lru_cache
from typing import Any

import msgspec

from export.drawing.page import Page
from export.drawing.sheet import Box
from model.units import Position

PIECE_NAME = "Wayside"


class StoredRegion(msgspec.Struct, frozen=True):
    """A region as a PDF stores it. Sets already sent out have these fields, so keep them."""

    box: Box
    subject: str = ""
    span: tuple[Position, Position] | None = None


class PageRecord(msgspec.Struct, frozen=True):
    """What a PDF page stores about itself. Its points are 72 x `zoom` to a region's inch."""

    key: str
    number: str
    zoom: int
    regions: tuple[StoredRegion, ...]
    private: str = ""


@lru_cache(maxsize=4096)
def _rounded(inches: float) -> float:
    return round(inches, 4) + 0.0


def encoded_record(page: Page) -> bytes:
    """Return a page's PageRecord as JSON."""
    regions = tuple(
        StoredRegion(Box._make(map(_rounded, region.box)), region.subject, region.span)
        for region in page.regions
    )
    return msgspec.json.encode(PageRecord(page.key, page.number, page.zoom, regions, page.private))


def page_record(pdf_page: Any) -> PageRecord | None:
    """Return the record of a pypdf page, or None if the page is not ours or has lost it."""
    try:
        stream = pdf_page["/PieceInfo"][f"/{PIECE_NAME}"]["/Private"]
        return msgspec.json.decode(stream.get_data(), type=PageRecord)
    except (KeyError, TypeError, AttributeError, msgspec.DecodeError):
        return None
