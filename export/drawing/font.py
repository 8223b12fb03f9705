"""The one font: how wide text is, and how to make it fit. Heights are those of a capital."""

import struct
import unicodedata
from functools import cache, lru_cache
from itertools import repeat

from export.drawing.primitives import MIN_TEXT_HEIGHT
from resources import ROOT

FONT_FILE = ROOT / "fonts" / "LiberationSans-Regular.ttf"

_UNITS_PER_EM = 2048
_CAP_UNITS = 1409
CAP_PER_EM = _CAP_UNITS / _UNITS_PER_EM
# In cap heights: how far a tail hangs below the baseline, how high an accent stands above it,
# and the distance between baselines that keeps the two apart.
DESCENT = 0.31
ACCENT_TOP = 1.3
LINE_PITCH = 1.65

ELLIPSIS = "…"


@cache
def _advances() -> dict[str, float]:
    """Return each character's width in cap heights. A font library is far slower to load."""
    data = FONT_FILE.read_bytes()

    def shorts(offset: int, count: int = 1) -> tuple[int, ...]:
        return struct.unpack_from(f">{count}H", data, offset)

    directory = (struct.unpack_from(">4s4xI", data, 12 + 16 * n) for n in range(shorts(4)[0]))
    tables: dict[bytes, int] = dict(directory)
    widths = shorts(tables[b"hmtx"], 2 * shorts(tables[b"hhea"] + 34)[0])[::2]
    cmap = tables[b"cmap"]
    maps = (struct.unpack_from(">HHI", data, cmap + 4 + 8 * n) for n in range(shorts(cmap + 2)[0]))
    table = cmap + next(offset for *encoding, offset in maps if encoding == [3, 1])
    count = shorts(table + 6)[0] // 2
    ends = shorts(table + 14, count)
    starts, deltas, ranges = (shorts(table + 16 + 2 * count * n, count) for n in (1, 2, 3))
    advances = {}
    for n in range(count - 1):
        for code in range(starts[n], ends[n] + 1):
            glyph = code
            if ranges[n]:
                glyph = shorts(table + 16 + 6 * count + ranges[n] + 2 * (n + code - starts[n]))[0]
            glyph = (glyph + deltas[n]) & 0xFFFF
            advances[chr(code)] = widths[min(glyph, len(widths) - 1)] / _CAP_UNITS
    return advances


def missing_characters(text: str) -> set[str]:
    """Return the characters of the text that the font lacks. The PDF prints a box for each."""
    return set() if text.isascii() else set(printable(text)) - _advances().keys()


def printable(text: str) -> str:
    """Return the text on one line, with its accents composed and a space for each control code."""
    text = unicodedata.normalize("NFC", text)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


@lru_cache(maxsize=65536)
def text_width(text: str, height: float = MIN_TEXT_HEIGHT) -> float:
    """Return the width of one line of text, in inches."""
    # A character that the font lacks comes from another font in CAD, at up to a full em.
    return sum(map(_advances().get, printable(text), repeat(1 / CAP_PER_EM))) * height


def _longest_start(text: str, width: float, height: float) -> int:
    """Return how many characters fit."""
    used = 0.0
    for count, character in enumerate(text):
        used += text_width(character, height)
        if used > width:
            return count
    return len(text)


def clip(text: str, width: float, height: float = MIN_TEXT_HEIGHT) -> str:
    """Return the text, cut short with an ellipsis if it is wider than `width`."""
    text = printable(text)
    if text_width(text, height) <= width:
        return text
    room = width - text_width(ELLIPSIS, height)
    return text[: _longest_start(text, room, height)].rstrip() + ELLIPSIS if room >= 0 else ""


def wrap(
    text: str, width: float, height: float = MIN_TEXT_HEIGHT, max_lines: int | None = None
) -> list[str]:
    """Return the text as lines no wider than `width`.

    Line breaks are kept. A word that is too long is split, after a hyphen if it has one.
    """
    if text.isprintable() and text_width(text, height) <= width:
        return [" ".join(printable(text).split())] if text else []
    lines: list[str] = []
    for paragraph in text.splitlines():
        line = ""
        for word in printable(paragraph).split():
            joined = f"{line} {word}" if line else word
            if text_width(joined, height) <= width:
                line = joined
                continue
            if line:
                lines.append(line)
            while (count := max(1, _longest_start(word, width, height))) < len(word):
                count = word.rfind("-", 1, count) + 1 or count
                lines.append(word[:count])
                word = word[count:]
            line = word
        lines.append(line)
    if max_lines is not None and len(lines) > max_lines:
        lines[max_lines - 1 :] = [clip(" ".join(lines[max_lines - 1 :]), width, height)]
    return lines


def fit(text: str, width: float, height: float) -> tuple[str, float]:
    """Return the text and a height at which it fits `width` on one line.

    It is made smaller if need be, and cut short once it is at the least height.
    """
    needed = text_width(text, height)
    if needed <= width:
        return printable(text), height
    smaller = int(height * width / needed * 1000) / 1000
    if smaller >= MIN_TEXT_HEIGHT:
        return printable(text), smaller
    return clip(text, width), MIN_TEXT_HEIGHT


def fit_lines(text: str, width: float, room: float, height: float) -> tuple[list[str], float]:
    """Return lines and their height, as large as fits a box `width` wide and `room` high."""
    while True:
        most = max(1, int(room / (height * LINE_PITCH) + 1e-6))
        if height <= MIN_TEXT_HEIGHT:
            return wrap(text, width, MIN_TEXT_HEIGHT, most), MIN_TEXT_HEIGHT
        lines = wrap(text, width, height)
        if len(lines) <= most:
            return lines, height
        height = max(MIN_TEXT_HEIGHT, round(height - 0.01, 3))
