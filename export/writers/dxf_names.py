"""Makes names and text safe for CAD programs and file systems."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence

from export.drawing.font import printable
from export.drawing.page import Page

_NOT_IN_TABLE_NAME = re.compile(r'[<>/\\":;?*|=,`^%]')
_MOST_BYTES = 255  # in one string, or AutoCAD refuses the file
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)", re.IGNORECASE)


class UniqueNames:
    """Hands out each name once, whatever its case, as CAD tables and Windows require."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, wanted: str) -> str:
        """Return the name, with a number added if it has been given out before."""
        name, count = wanted, 1
        while name.casefold() in self._taken:
            count += 1
            name = f"{wanted}_{count}"
        self._taken.add(name.casefold())
        return name


def table_name(text: str) -> str:
    """Return a layer, block or layout name without the characters that AutoCAD refuses."""
    name = _NOT_IN_TABLE_NAME.sub("_", printable(text))
    return name.encode()[:200].decode(errors="ignore").strip() or "UNNAMED"


def attribute_tag(text: str) -> str:
    """Return text as a valid attribute tag."""
    return re.sub(r"[ !]", "_", table_name(text)).upper()


def escaped_text(text: str) -> str:
    """Return text escaped so that CAD shows it as typed, even `%%d`, `^J` and `\\U+00B0`."""
    # A CAD font with no minus sign shows a diamond, which can pass for a plus.
    text = printable(text).replace("\N{MINUS SIGN}", "-")
    if "%%" in text:
        text = text.replace("%", "%%%")
    if "\\" in text:
        text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)
    return text.replace("^", "^ ")


def split_text(text: str) -> list[str]:
    """Return the text in pieces that each fit one DXF string once they are escaped."""
    if _size(text) <= _MOST_BYTES:
        return [text]
    text = printable(text)
    end = bisect_right(range(1, _MOST_BYTES + 1), _MOST_BYTES, key=lambda n: _size(text[:n]))
    end = text.rfind(" ", end // 2, end) + 1 or end
    return [text[:end], *split_text(text[end:])]


def _size(text: str) -> int:
    """Return the bytes that the text takes once it is escaped."""
    return len(escaped_text(text).encode())


def file_stem(text: str) -> str:
    """Return text as a safe file name: plain letters, no path, and no Windows device name."""
    unaccented = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    stem = re.sub(r"[^A-Za-z0-9._-]+|\.{2,}", "_", unaccented)[:80].strip("._-") or "sheet"
    return f"_{stem}" if _DEVICE.match(stem) else stem


def dxf_names(pages: Sequence[Page]) -> list[str]:
    """Return each page's file name, from its drawing number."""
    names = UniqueNames()
    return [f"{names.claim(file_stem(page.number or page.key))}.dxf" for page in pages]
