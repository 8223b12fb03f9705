"""Reads the parts of a LandXML file that describe alignments, and skips the rest."""

import codecs
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from model.errors import InputError
from model.importers.cells.number_text import METERS_PER_FOOT
from model.importers.files.encodings import marked_encoding, require_encoding
from model.importers.files.xml_scan import XmlVisitor, scan_xml
from model.storage.limits import (
    MAX_LANDXML_BYTES,
    MAX_OBJECTS,
    MAX_TEXT_LENGTH,
    MEGABYTE,
    check_size,
    unreadable,
)

_FEET_PER_UNIT = {
    "foot": 1.0,
    "ussurveyfoot": 1200 / 3937 / METERS_PER_FOOT,
    "inch": 1 / 12,
    "mile": 5280.0,
    "millimeter": 0.001 / METERS_PER_FOOT,
    "centimeter": 0.01 / METERS_PER_FOOT,
    "meter": 1 / METERS_PER_FOOT,
    "kilometer": 1000 / METERS_PER_FOOT,
}
_KEPT = ("Units", "Alignments")
_SKIPPED = ("Feature", "CrossSects", "ProfSurf", "Superelevation", "Cant")
_DESCRIPTIVE = ("Feature", "FeatureDictionary", "Project", "Application", "CoordinateSystem")
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


@dataclass(slots=True)
class Element:
    """An XML element, with the file and line that it came from."""

    tag: str
    attributes: dict[str, str]
    source: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.attributes.get("name", "").strip()

    def find_all(self, *path: str) -> list["Element"]:
        """Return the descendants along that path of tags, where `*` is any tag."""
        found = [self]
        for tag in path:
            found = [child for each in found for child in each.children if tag in (child.tag, "*")]
        return found

    def number(self, attribute: str) -> float | None:
        """Return the attribute as a number, or None if it is missing."""
        text = self.attributes.get(attribute, "").strip()
        return self.finite(text, attribute) if text else None

    def required(self, attribute: str) -> float:
        """Return the attribute as a number. Raise InputError if it is missing."""
        value = self.number(attribute)
        if value is None:
            raise self.error(f"has no {attribute}")
        return value

    def pair(self) -> tuple[float, float]:
        """Return the text's first two numbers: northing and easting, or station and elevation."""
        words = self.text.split()
        if len(words) < 2:
            raise self.error("does not hold two numbers")
        return self.finite(words[0], "text"), self.finite(words[1], "text")

    def finite(self, text: str, what: str) -> float:
        """Return the text as a finite number, or raise InputError."""
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e15:
            raise self.error(f"has the {what} {text[:40]!r}, which is not a usable number")
        return value

    def error(self, cause: str) -> InputError:
        """Return an error that names the element and its line."""
        return InputError(
            f"{self.source}, line {self.line}: {self.tag} {cause}. Correct it, or export it again."
        )


@dataclass(frozen=True, slots=True)
class LandXml:
    """The alignments of a LandXML file, and its unit of length."""

    source: str
    feet_per_unit: float
    alignments: list[Element]
    other_elevation_unit: str = ""  # the elevationUnit, if it is given and is not the linearUnit
    skipped: tuple[str, ...] = ()  # the tags of the data that was not read


def read_landxml(path: Path, encoding: str | None = None) -> LandXml:
    """Return the file's alignments. Raise InputError if it has none."""
    check_size(path, MAX_LANDXML_BYTES)
    collector = _Collector(str(path))
    try:
        with path.open("rb") as stream:
            scan_xml(_as_utf8(stream, encoding, str(path)), collector, str(path), "utf-8")
    except OSError as error:
        raise unreadable(path, error) from error
    root = collector.open[0].children[0]
    alignments = root.find_all("Alignments", "Alignment")
    if not alignments:
        raise InputError(f"{path}: it holds no Alignment. Export it again with its alignments.")
    skipped = tuple(tag[:40] for tag in collector.skipped if tag not in _DESCRIPTIVE)[:20]
    return LandXml(
        str(path), _feet_per_unit(root), alignments, _other_elevation_unit(root), skipped
    )


def _feet_per_unit(root: Element) -> float:
    for units in root.find_all("Units", "*"):
        unit = units.attributes.get("linearUnit", "").strip()
        if unit.lower() not in _FEET_PER_UNIT:
            raise units.error(f"has the unknown linearUnit {unit[:40]!r}")
        return _FEET_PER_UNIT[unit.lower()]
    raise root.error("has no Units, so its lengths could be feet or meters")


def _other_elevation_unit(root: Element) -> str:
    """Return the elevationUnit if it differs from the linearUnit, or else "".

    The schema applies it only to attributes such as ellipsoidHeight, but a program might apply it
    to profiles.
    """
    units = root.find_all("Units", "*")[0].attributes
    linear, elevation = (units.get(name, "").lower() for name in ("linearUnit", "elevationUnit"))
    is_same = elevation in ("", linear, f"{linear}s") or (elevation == "feet" and "foot" in linear)
    return "" if is_same else elevation[:40]


def _as_utf8(stream: BinaryIO, encoding: str | None, source: str) -> Iterator[bytes]:
    """Yield the file in chunks, converted from its own encoding to UTF-8."""
    chunk = stream.read(MEGABYTE)
    declared = _DECLARATION.match(chunk)
    named = declared[1].decode() if declared else "utf-8"
    encoding = marked_encoding(chunk) or encoding or named
    try:
        decoder = codecs.getincrementaldecoder(require_encoding(encoding))()
        yield decoder.decode(chunk).lstrip("\ufeff \t\r\n").encode()
        while chunk := stream.read(MEGABYTE):
            yield decoder.decode(chunk).encode()
    except (UnicodeError, InputError) as error:
        raise InputError(
            f"{source}: the text is not valid in the encoding {encoding}. "
            "Name its encoding with --encoding."
        ) from error


class _Collector(XmlVisitor):
    """Builds the tree of the units and alignments, and notes the tags that it skips."""

    def __init__(self, source: str) -> None:
        self.open = [Element("", {}, source, 0)]
        self.skipped: dict[str, None] = {}
        self._skipping = self._count = 0

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        depth = len(self.open)
        if self._skipping or tag in _SKIPPED or (depth == 2 and tag not in _KEPT):
            if not self._skipping:
                self.skipped[tag] = None
            self._skipping += 1
            return
        element = Element(tag, attributes, self.open[0].source, line)
        self._count += 1
        if depth == 1 and tag != "LandXML":
            raise InputError(f"{element.source}: this XML is not LandXML. Export it as LandXML.")
        if self._count > MAX_OBJECTS:
            raise element.error(f"is past the limit of {MAX_OBJECTS:,} elements in alignments")
        self.open[-1].children.append(element)
        self.open.append(element)

    def text(self, text: str) -> None:
        if not self._skipping and len(self.open[-1].text) < MAX_TEXT_LENGTH:
            self.open[-1].text += text

    def end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
        else:
            self.open.pop()
