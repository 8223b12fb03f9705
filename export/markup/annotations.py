"""Reading the comments that a PDF reader has left in a file."""

import html
import io
import logging
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from model.errors import InputError
from model.storage.limits import read_limited

_MAX_BYTES = 500_000_000
_NOT_COMMENTS = ("/Link", "/Popup", "/Widget", "/PrinterMark", "/TrapNet", "/Watermark")
_SHAPES = {
    "/Text": "note",
    "/FreeText": "text box",
    "/Square": "rectangle",
    "/Circle": "ellipse",
    "/PolyLine": "line",
    "/StrikeOut": "strikeout",
}
_OWN_TICKS = ("Marked", "Unmarked")  # Acrobat keeps a reader's own check mark as a reply
_POINTERS = ("note", "text box", "caret", "stamp", "arrow")


@dataclass(slots=True)
class Annotation:
    """`points`, in the page's own space, outline what it marks or are the one spot it points at."""

    shape: str
    author: str
    date: str
    text: str
    points: list[complex]
    state: str = ""  # of a reply that only sets the status of its comment: `Accepted`, `Rejected`
    replies: list["Annotation"] = field(default_factory=list)

    @property
    def encloses(self) -> bool:
        return self.shape not in _POINTERS


def annotated_pages(path: Path) -> list[tuple[int, Any, list[Annotation]]]:
    """The number, the pypdf page and the comments of each page that has any."""
    from pypdf import PdfReader

    data = read_limited(path, _MAX_BYTES)
    with reading(path):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise InputError(f"{path}: the file has a password. Save a copy without one.")
        pages = ((n, page, _annotations(page)) for n, page in enumerate(reader.pages, 1))
        return [each for each in pages if each[2]]


def has_comments(path: Path) -> bool:
    """Return whether the file is a readable PDF with at least one comment."""
    try:
        return bool(annotated_pages(path))
    except InputError:
        return False


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """pypdf raises errors of every kind on a damaged file, and logs what it mends."""
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{path}: this cannot be read as a PDF ({error}). Save it again from the PDF reader."
        ) from error


def _annotations(page: Any) -> list[Annotation]:
    listed = _field(page, "/Annots")
    entries = [each.get_object() for each in listed] if isinstance(listed, list) else []
    entries = [
        each
        for each in entries
        if isinstance(each, dict) and _field(each, "/Subtype") not in _NOT_COMMENTS
    ]
    read = {id(entry): _annotation(entry) for entry in entries}
    comments = []
    for entry in entries:
        annotation, root = read[id(entry)], _thread_start(entry, read)
        if root is entry:
            comments.append(annotation)
        elif _field(entry, "/RT") == "/Group":
            # One comment in several parts, such as a cloud and its callout.
            whole = read[id(root)]
            whole.text = "\n".join(dict.fromkeys(filter(None, (whole.text, annotation.text))))
            if annotation.encloses and not whole.encloses:
                whole.shape, whole.points = annotation.shape, annotation.points
        elif annotation.text and annotation.state not in _OWN_TICKS:
            read[id(root)].replies.append(annotation)
    return comments


def _thread_start(entry: Any, read: dict[int, Annotation]) -> Any:
    at = entry
    for _ in read:
        parent = _field(at, "/IRT")
        if id(parent) not in read:
            return at
        at = parent
    return entry  # the replies answer each other in a ring


def _annotation(entry: Any) -> Annotation:
    subtype = str(_field(entry, "/Subtype") or "/Mark")
    shape = _SHAPES.get(subtype, subtype[1:].lower())
    effect = _field(entry, "/BE")
    if subtype != "/FreeText" and isinstance(effect, dict) and _field(effect, "/S") == "/C":
        shape = "cloud"
    points = _points(_field(entry, "/Rect"))
    if len(points) == 2:
        low, high = points
        points += [complex(low.real, high.imag), complex(high.real, low.imag)]
    strokes = _field(entry, "/InkList")
    drawn = [p for stroke in strokes for p in _points(stroke)] if isinstance(strokes, list) else []
    drawn = drawn or _points(_field(entry, "/Vertices")) or _points(_field(entry, "/L"))
    if tip := _points(_field(entry, "/CL"))[:1] or _arrow_tip(entry):
        shape, drawn = "text box" if subtype == "/FreeText" else "arrow", tip
    # A program that moves a page's annotations may move their boxes and forget their outlines.
    if drawn and (not points or _near(drawn, points)):
        points = drawn
    state = _text(_field(entry, "/State")).removeprefix("/")
    return Annotation(
        shape=shape,
        author=_text(_field(entry, "/T")),
        date=_date(_text(_field(entry, "/CreationDate")) or _text(_field(entry, "/M"))),
        text=_text(_field(entry, "/Contents")) or _plain(_text(_field(entry, "/RC"))) or state,
        state=state,
        points=points,
    )


def _arrow_tip(entry: Any) -> list[complex]:
    ends, points = _field(entry, "/LE"), _points(_field(entry, "/L"))
    if not isinstance(ends, list):
        return []
    tips = [point for point, end in zip(points, ends, strict=False) if "Arrow" in str(end)]
    return tips if len(tips) == 1 else []


def _near(points: list[complex], box: list[complex]) -> bool:
    middle = sum(box) / len(box)
    return abs(sum(points) / len(points) - middle) <= abs(box[0] - middle) + 5


def _field(dictionary: Any, key: str) -> Any:
    value = dictionary.get(key)
    return None if value is None else value.get_object()


def _points(array: Any) -> list[complex]:
    array = array.get_object() if hasattr(array, "get_object") else array
    numbers = [each.get_object() for each in array] if isinstance(array, list) else []
    if not all(isinstance(each, int | float) and math.isfinite(each) for each in numbers):
        return []
    return [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=False)]


def _text(value: Any) -> str:
    if hasattr(value, "get_data"):
        value = value.get_data()
    if isinstance(value, bytes):
        value = value.decode("utf-16" if value[:2] == b"\xfe\xff" else "utf-8", "replace")
    if not isinstance(value, str):
        return ""
    lines = value.removeprefix("\ufeff").splitlines()
    return "\n".join("".join(c if c.isprintable() else " " for c in each) for each in lines).strip()


def _plain(rich_text: str) -> str:
    return html.unescape(re.sub(r"<[^<>]*>", "", re.sub(r"</p>|<br ?/?>", "\n", rich_text))).strip()


def _date(text: str) -> str:
    match = re.match(r"(?:D:)?(\d{4})(\d\d)(\d\d)", text)
    return "-".join(match.groups()) if match else ""
