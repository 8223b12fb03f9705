"""Decodes text files. No detector is used, since they are often wrong on short files."""

import codecs
import re

from model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FALLBACK = "cp1252"
_STRAY = re.compile("[\udc80-\udcff]+")
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\xa0-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")


def require_encoding(name: str) -> str:
    """Return the name if Python has a text encoding of that name, or raise InputError."""
    try:
        "".encode(name)
        b"a\0a\0".decode(name, "replace")
    except (LookupError, ValueError) as error:
        raise InputError(
            f"There is no encoding named {name!r}. Use one such as utf-8, cp1252 or mac-roman."
        ) from error
    return name


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark or UTF-16's zero bytes show, or None."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", data) else None


def decode(data: bytes, source: str, encoding: str | None, warnings: list[str]) -> str:
    """Return the file's text.

    It goes by a byte-order mark, then by valid UTF-8, then by `encoding`. Failing those, it reads
    Windows-1252 and adds a warning.
    """
    if encoding and _UTF8_LETTER.search(data) and data.decode(errors="ignore").encode() == data:
        encoding = None  # this file is UTF-8, so the option is meant for the others
    if stated := marked_encoding(data) or encoding:
        return _decode_as(data, source, require_encoding(stated))
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
    if _UTF8_LETTER.search(data):  # a UTF-8 file, edited in a program that did not know it
        text = _STRAY.sub(_as_windows, data.decode(errors="surrogateescape"))
    else:
        text = _decode_as(data, source, _FALLBACK)
    warnings.append(
        f"{source}, row {row}: the text is not Unicode, so it is read as Windows-1252. "
        "If letters come out wrong, name the encoding with --encoding."
    )
    return text


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode(_FALLBACK, "replace")


def _decode_as(data: bytes, source: str, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # an escape codec can give half a surrogate pair
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source}, row {row}: the text is not valid in the encoding {encoding}. "
            "Save it as UTF-8, or name its encoding with --encoding."
        ) from error
    return text
