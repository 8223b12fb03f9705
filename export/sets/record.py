"""What is kept of an issued sheet, so that the next issue can tell whether it changed."""

from collections.abc import Mapping, Sequence

from msgspec.structs import astuple

from export.drawing.geometry import with_plain_attributes
from export.drawing.page import Page
from export.drawing.primitives import Block, Layer
from export.drawing.shape_primitives import ShapeLayer
from export.drawing.sheet import Sheet
from export.writers.dxf_names import dxf_names
from model.design.review import IssuedSheet
from model.review.digests import digest_of


def issued_sheets(sheets: Sequence[Sheet], pages: Sequence[Page]) -> tuple[IssuedSheet, ...]:
    """Return the record of each sheet of an issue: its number, file name and digest."""
    numbers = {page.key: page.number for page in pages}
    return tuple(
        IssuedSheet(
            key=sheet.key,
            kind=sheet.kind,
            number=page.number,
            file=file,
            title=", ".join(part for part in (page.title.upper(), page.limits) if part),
            span=sheet.limits,
            digest=_digest(sheet, page, numbers),
        )
        for sheet, page, file in zip(sheets, pages, dxf_names(pages), strict=True)
    )


def _digest(sheet: Sheet, page: Page, numbers: Mapping[str, str]) -> str:
    """Return a digest of what a sheet shows.

    The date, the stage and the count of sheets are left out, as every issue changes them.
    """
    drawn = sorted(
        _text(astuple(item)) for item in with_plain_attributes(sheet.items + sheet.drawn)
    )
    named = sorted(numbers.get(reference.sheet_key, "") for reference in sheet.references)
    own = (page.title, page.limits, sheet.scale, sheet.feet_per_inch, *sheet.notes)
    return digest_of("\n".join([*drawn, *named, _text(own)]).encode(errors="replace"))


def _text(value: object) -> str:
    """Return a value as text for a digest, with lengths rounded so that all machines agree."""
    if isinstance(value, float | int):
        return str(round(value * 1000 + 0.0137))  # keeps round figures off the halfway mark
    if isinstance(value, tuple):
        return f"({','.join(map(_text, value))})"
    if isinstance(value, ShapeLayer):
        return _text(astuple(value))
    if isinstance(value, Layer | Block):
        return value.name
    return str(value)
