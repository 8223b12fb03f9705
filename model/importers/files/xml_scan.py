"""Streams XML to a visitor, in little memory and with entities refused."""

from collections.abc import Iterable
from functools import partial
from xml.parsers import expat
from zipfile import ZipFile

from model.checkpoints import checkpoint
from model.errors import InputError
from model.storage.limits import MAX_NESTING, MEGABYTE

_LONGEST_TAG = 4 * MEGABYTE
_MOST_NAMES = 10_000
_REMEDY = "Export it again."


class XmlVisitor:
    """Receives the events of an XML scan. Tags come without their namespace prefixes."""

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        """Handle the opening of an element."""

    def text(self, text: str) -> None:
        """Handle some or all of an element's text."""

    def end(self, tag: str) -> None:
        """Handle the closing of an element."""


def scan_part(archive: ZipFile, name: str, visitor: XmlVisitor, source: str) -> None:
    """Stream one XML file of the archive past the visitor."""
    with archive.open(name) as stream:
        scan_xml(iter(partial(stream.read, MEGABYTE), b""), visitor, f"{source}, part {name}")


def scan_xml(
    chunks: Iterable[bytes], visitor: XmlVisitor, source: str, encoding: str | None = None
) -> None:
    """Stream the XML to the visitor. Raise InputError if it is damaged or past a limit."""
    names: dict[str, str] = {}
    parser = expat.ParserCreate(encoding, intern=names)
    depth = fed = 0

    def refuse(cause: str) -> InputError:
        return InputError(f"{source}, line {parser.CurrentLineNumber}: {cause} {_REMEDY}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_NESTING:
            raise refuse(f"the XML nests more than {MAX_NESTING} deep, the limit.")
        if len(names) > _MOST_NAMES:
            raise refuse(f"the XML uses more than {_MOST_NAMES:,} names, the limit.")
        visitor.start(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        visitor.end(tag.rpartition(":")[2])

    def doctype(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if has_subset:
            raise refuse("the XML declares entities of its own (a DTD), which are not allowed.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = visitor.text, doctype
    parser.buffer_text = True
    try:
        for chunk in chunks:
            checkpoint()
            parser.Parse(chunk, False)
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > _LONGEST_TAG:
                raise refuse(f"one tag is longer than {_LONGEST_TAG // MEGABYTE} MB, the limit.")
        if depth:
            raise refuse("the file is cut off.")
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise refuse(f"the XML is damaged ({expat.ErrorString(error.code)}).") from error
