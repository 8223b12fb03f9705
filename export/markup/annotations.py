"""Reading the comments that a PDF reader has left in a file."""

import html
import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from model.errors import InputError
from model.storage.limits import read_limited

_MAX_BYTES = 500_000_000
_NOT_COMMENTS = {
    "/Link": "link",
    "/Popup": "pop-up window",
    "/Widget": "form field",
    "/PrinterMark": "printer's mark",
    "/TrapNet": "printer's mark",
    "/Watermark": "watermark",
}
DAMAGED = "damaged annotation"
_SHAPES = {
    "/Text": "note",
    "/FreeText": "text box",
    "/Square": "rectangle",
    "/Circle": "ellipse",
    "/PolyLine": "line",
    "/StrikeOut": "strikeout",
    "/FileAttachment": "note",
}
_OWN_TICKS = ("Marked", "Unmarked")  # Acrobat keeps a reader's own check mark as a reply
_POINTERS = ("note", "text box", "caret", "stamp", "arrow")


@dataclass(slots=True)
class Annotation:
    """A mark on a page. `points`, in page space, outline it or are the spot that it points at."""

    shape: str
    author: str
    time: str  # `20260304101500`, or as much of that as the file gives
    text: str
    points: list[complex]
    has_tip: bool = False  # it is an arrow or a callout
    state: str = ""  # of a reply that only sets the status of its comment: `Accepted`, `Rejected`
    replies: list["Annotation"] = field(default_factory=list)

    @property
    def encloses(self) -> bool:
        """Whether it outlines an area, rather than pointing at a spot."""
        return self.shape not in _POINTERS

    @property
    def date(self) -> str:
        return self.time and f"{self.time[:4]}-{self.time[4:6]}-{self.time[6:8]}"

    @property
    def words(self) -> str:
        """Its text, or a note that it has none."""
        return self.text or f"({self.shape} with no text)"


class AnnotatedPage(NamedTuple):
    """A page of a PDF with the comments on it."""

    number: int
    page: Any  # pypdf's
    comments: list[Annotation]


def read_annotations(path: Path) -> tuple[list[AnnotatedPage], Counter[str]]:
    """Return the pages that have comments, and how many annotations of each kind the file has.

    Every annotation is counted once: as a comment, a reply, or whatever else it is.
    """
    from pypdf import PdfReader

    data, tally = read_limited(path, _MAX_BYTES), Counter[str]()
    with reading(path):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise InputError(f"{path}: the file has a password. Save a copy without one.")
        pages = (AnnotatedPage(n, p, _comments(p, tally)) for n, p in enumerate(reader.pages, 1))
        return [page for page in pages if page.comments], tally


def has_comments(path: Path) -> bool:
    """Return whether the file is a readable PDF with at least one comment."""
    try:
        return bool(read_annotations(path)[0])
    except InputError:
        return False


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn the errors of every kind that pypdf raises on a damaged file into InputError."""
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{path}: this cannot be read as a PDF ({error}). Save it again from the PDF reader."
        ) from error


def _comments(page: Any, tally: Counter[str]) -> list[Annotation]:
    """Return the page's comments with their replies, and count its annotations in `tally`."""
    listed = _field(page, "/Annots")
    entries = {}
    for entry in (each.get_object() for each in listed) if isinstance(listed, list) else ():
        if kind := _other_kind(entry):
            tally[kind] += 1
        else:
            entries[id(entry)] = entry
    read = {key: _annotation(entry) for key, entry in entries.items()}
    comments = []
    for key, entry in entries.items():
        annotation, first = read[key], _thread_start(entry, read)
        if first is entry:
            kind = "comment"
            comments.append(annotation)
        elif _is_grouped(entry):
            kind, whole = "grouped mark", entry
            while whole is not first and _is_grouped(whole):
                whole = _field(whole, "/IRT")
            _merge(read[id(whole)], annotation)
        elif annotation.state in _OWN_TICKS:
            kind = "private check mark"
        else:
            kind = "reply"
            read[id(first)].replies.append(annotation)
        tally[kind] += 1
    return comments


def _other_kind(entry: Any) -> str:
    """Return the kind of an annotation that is no comment, such as `link`, or else blank."""
    if not isinstance(entry, dict):
        return DAMAGED
    subtype = str(_field(entry, "/Subtype"))
    is_orphan = subtype == "/Popup" and not {"/Parent", "/IRT"} & entry.keys()
    if is_orphan and _text(_field(entry, "/Contents")):
        return ""  # its words are nowhere else
    return _NOT_COMMENTS.get(subtype, "")


def _is_grouped(entry: Any) -> bool:
    return bool(_field(entry, "/RT") == "/Group")


def _merge(whole: Annotation, part: Annotation) -> None:
    """Merge a grouped mark into its group's comment, keeping the outline that says the most."""
    whole.text = "\n".join(dict.fromkeys(filter(None, (whole.text, part.text))))

    def rank(mark: Annotation) -> int:
        if mark.shape == "line":  # a leader with no head says less than an arrow or a cloud
            return 1
        return 3 if mark.encloses else 2 if mark.has_tip else 0

    if rank(part) > rank(whole):
        whole.shape, whole.points, whole.has_tip = part.shape, part.points, part.has_tip


def _thread_start(entry: Any, read: dict[int, Annotation]) -> Any:
    """Return the annotation that a chain of replies begins with."""
    at, seen = entry, {id(entry)}
    while id(parent := _field(at, "/IRT")) in read:
        if id(parent) in seen:
            return entry  # the replies answer each other in a ring
        at = parent
        seen.add(id(at))
    return at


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
    text = _text(_field(entry, "/Contents")) or _plain(_text(_field(entry, "/RC"))) or state
    if subtype == "/Stamp" and (says := _stamp_words(entry)).casefold() not in text.casefold():
        text = f"{says}\n{text}".strip()
    if subtype == "/FileAttachment":
        text = f"{text}\n(a file is attached in the PDF)".strip()
    return Annotation(
        shape=shape,
        author=_text(_field(entry, "/T")),
        time=_time(_text(_field(entry, "/CreationDate")) or _text(_field(entry, "/M"))),
        text=text,
        points=points,
        has_tip=bool(tip),
        state=state,
    )


def _stamp_words(entry: Any) -> str:
    """Return the stamp's subject, or else its name as words: `Not Approved`."""
    subject = _text(_field(entry, "/Subj"))
    if subject and subject.casefold() != "stamp":
        return subject
    # Acrobat's own names start with SB or SH. Those of custom stamps are random letters.
    name = re.fullmatch(r"/?(?:S[BH])?((?:[A-Z][a-z]+)+)", _text(_field(entry, "/Name")))
    return " ".join(re.findall("[A-Z][a-z]+", name[1])) if name else ""


def _arrow_tip(entry: Any) -> list[complex]:
    """Return the tip of a line that has exactly one arrowhead, or else no point."""
    ends = _field(entry, "/LE")
    points = _points(_field(entry, "/L")) or _points(_field(entry, "/Vertices"))
    if not (points and isinstance(ends, list)):
        return []
    tips = [
        at for at, end in zip((points[0], points[-1]), ends, strict=False) if "Arrow" in str(end)
    ]
    return tips if len(tips) == 1 else []


def _near(points: list[complex], box: list[complex]) -> bool:
    """Return whether the middle of an outline lies near the annotation's own box."""
    middle = sum(box) / len(box)
    return abs(sum(points) / len(points) - middle) <= abs(box[0] - middle) + 5


def _field(dictionary: Any, key: str) -> Any:
    """Return an entry of a PDF dictionary with any reference followed, or None."""
    value = dictionary.get(key)
    return None if value is None else value.get_object()


def _points(array: Any) -> list[complex]:
    """Return a PDF array of numbers as points, or none if it is malformed."""
    array = array.get_object() if hasattr(array, "get_object") else array
    numbers = [each.get_object() for each in array] if isinstance(array, list) else []
    if not all(isinstance(each, int | float) and math.isfinite(each) for each in numbers):
        return []
    return [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=False)]


def _text(value: Any) -> str:
    """Return a PDF string or stream as printable text, or blank for anything else."""
    if hasattr(value, "get_data"):
        value = value.get_data()
    if isinstance(value, bytes):
        value = value.decode("utf-16" if value[:2] == b"\xfe\xff" else "utf-8", "replace")
    if not isinstance(value, str):
        return ""
    lines = value.removeprefix("\ufeff").splitlines()
    return "\n".join("".join(c if c.isprintable() else " " for c in each) for each in lines).strip()


def _plain(rich_text: str) -> str:
    """Return an annotation's rich text without its markup."""
    return html.unescape(re.sub(r"<[^<>]*>", "", re.sub(r"</p>|<br ?/?>", "\n", rich_text))).strip()


def _time(text: str) -> str:
    """Return the digits of a PDF date, or blank."""
    match = re.match(r"(?:D:)?(\d{8,14})", text)
    return match[1] if match else ""
