"""The cells along the foot of a sheet: notes, revisions, JBNOTE cells and the stamp."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import lru_cache

from export.drawing import font, layers
from export.drawing.geometry import bounds, grown, line, rectangle, shifted
from export.drawing.primitives import (
    BY_BLOCK,
    MIN_TEXT_HEIGHT,
    Align,
    Attribute,
    Block,
    Insert,
    Primitive,
    Text,
)
from export.drawing.sheet import Box
from export.sheets.frame.facts import JBNOTE_TAGS, JobNote, Revision, SetFacts

STRIP_HEIGHT = 1.2
PAD = 0.06
_JBNOTE_WIDTH, _JBNOTE_HEIGHT = 2.9, 0.78
_PRIOR_WIDTH, _PRIOR_HEIGHT = 2.3, 0.3
_REVISIONS_WIDTH, _NARROW_REVISIONS = 3.2, 2.6
_NOTE_PITCH = 0.115
_NARROWEST_NOTES = 1.5


def caption(text: str, cell: Box) -> Text:
    """Return the small heading in the top left corner of a cell."""
    return Text(layers.CAPTION, text, (cell.left + PAD, cell.top - 0.115))


def value_text(
    text: str, cell: Box, height: float, align: Align = "center", rise: float = 0.055
) -> Text:
    """Return one line of text at the foot of a cell, made to fit its width."""
    shown, height = font.fit(text, cell.width - 2 * PAD, height)
    x = cell.left + PAD if align == "left" else (cell.left + cell.right) / 2
    return Text(layers.TITLE_TEXT, shown, (x, cell.bottom + rise), height, align)


def _cells(*edges: float, bottom: float, top: float) -> list[Box]:
    return [Box(edges[n], bottom, edges[n + 1], top) for n in range(len(edges) - 1)]


_JOB, _DATE, _DESIGNER, _CHECKER = _cells(0, 1.05, 1.9, 2.4, _JBNOTE_WIDTH, bottom=0, top=0.36)
_DESCRIPTION = Box(0, 0.36, _JBNOTE_WIDTH, _JBNOTE_HEIGHT)
_JBNOTE_FIELDS = (_JOB, _DESCRIPTION, _DATE, _DESIGNER, _CHECKER)
JBNOTE = Block(
    "JBNOTE",
    (
        *(rectangle(BY_BLOCK, cell) for cell in _JBNOTE_FIELDS),
        *map(caption, ("JOB NO.", "DESCRIPTION", "DATE", "DES.", "CHK."), _JBNOTE_FIELDS),
    ),
)
_PRIOR_ROW = _cells(0, 0.9, 1.6, 1.95, _PRIOR_WIDTH, bottom=0, top=0.15)
_PRIOR_FIELDS = (_PRIOR_ROW[0], Box(0, 0.15, _PRIOR_WIDTH, _PRIOR_HEIGHT), *_PRIOR_ROW[1:])
JBNOTE_PRIOR = Block("JBNOTE_PRIOR", tuple(rectangle(BY_BLOCK, cell) for cell in _PRIOR_FIELDS))


def _job_note(note: JobNote, left: float, bottom: float, *, prior: bool) -> list[Primitive]:
    """Return a JBNOTE cell. That of a `prior` issue is smaller, with its date yellowed."""
    fields, height, rise = (_PRIOR_FIELDS, 0.07, 0.04) if prior else (_JBNOTE_FIELDS, 0.09, 0.08)
    attributes, run_on = [], []
    for tag, words, cell in zip(JBNOTE_TAGS, astuple(note), fields, strict=True):
        placed = shifted(cell, left, bottom)
        if tag != "DESCRIPTION":
            text = value_text(
                words,
                placed._replace(left=placed.left - 0.02, right=placed.right + 0.02),
                height,
                rise=rise,
            )
        elif prior or len(lines := font.wrap(words, cell.width - 2 * PAD, max_lines=2)) < 2:
            text = value_text(words, placed, height, "left", rise)
        else:
            text = value_text(lines[0], placed, MIN_TEXT_HEIGHT, "left", 0.175)
            run_on.append(value_text(lines[1], placed, MIN_TEXT_HEIGHT, "left", 0.055))
        attributes.append(Attribute(tag, text, "" if text.text == font.printable(words) else words))
    block = JBNOTE_PRIOR if prior else JBNOTE
    items: list[Primitive] = [
        Insert(layers.JBNOTE, block, (left, bottom), attributes=tuple(attributes)),
        *run_on,
    ]
    if prior and note.date:
        date = grown(bounds(attributes[JBNOTE_TAGS.index("DATE")].text), 0.022)
        items.insert(0, rectangle(layers.YELLOWED, date, layers.HIGHLIGHT))
    return items


def _prior_notes(
    notes: Sequence[JobNote], right: float, top: float, columns: int
) -> list[Primitive]:
    """Return the earlier JBNOTE cells, the latest first, down each column from the right."""
    rows = round(STRIP_HEIGHT / _PRIOR_HEIGHT)
    room = rows * columns
    shown = list(reversed(notes))[: room - (len(notes) > room)]
    items: list[Primitive] = []
    for n, note in enumerate(shown):
        left, bottom = right - (n // rows + 1) * _PRIOR_WIDTH, top - (n % rows + 1) * _PRIOR_HEIGHT
        items += _job_note(note, left, bottom, prior=True)
    if len(shown) < len(notes):
        left = right - columns * _PRIOR_WIDTH
        cell = Box(left, top - STRIP_HEIGHT, left + _PRIOR_WIDTH, top)
        items.append(
            value_text(f"AND {len(notes) - len(shown)} EARLIER ISSUES", cell, 0.07, rise=0.11)
        )
    return items


def _stamp(cell: Box) -> list[Primitive]:
    middle = (cell.left + cell.right) / 2
    return [
        rectangle(layers.STAMP, grown(cell, -0.055)),
        Text(layers.STAMP, "PRELIMINARY", (middle, cell.bottom + 0.125), 0.17, "center"),
    ]


def _revisions(revisions: Sequence[Revision], box: Box) -> list[Primitive]:
    """Return the revision table, read from the foot up. The oldest rows go if it is full."""
    rows = 7
    pitch = box.height / (rows + 1)
    if len(revisions) > rows:
        earlier = Revision("", description=f"{len(revisions) - rows + 1} EARLIER REVISIONS")
        revisions = [earlier, *revisions[1 - rows :]]
    edges = (
        box.left,
        box.left + 0.32,
        box.left + 1.0,
        box.right - 0.7,
        box.right - 0.35,
        box.right,
    )
    items: list[Primitive] = [line(layers.TABLE, x, box.bottom, x, box.top) for x in edges[1:-1]]
    for n in range(1, rows + 1):
        y = box.bottom + n * pitch
        items.append(
            line(layers.TITLE_LINES if n == 1 else layers.LEADER, box.left, y, box.right, y)
        )
    for n, row in enumerate([Revision("REV", "DATE", "REVISION", "BY", "CHK"), *revisions]):
        cells = _cells(*edges, bottom=box.bottom + n * pitch, top=0)
        for column, (text, cell) in enumerate(zip(astuple(row), cells, strict=True)):
            wide = cell._replace(left=cell.left - 0.025, right=cell.right + 0.025)
            if text:
                items.append(
                    value_text(text, wide, 0.07, "left" if column == 2 else "center", 0.04)
                )
    return items


@lru_cache(maxsize=8)
def _issue_cells(facts: SetFacts, strip: Box) -> tuple[tuple[Primitive, ...], tuple[Box, ...]]:
    """Return the cells that are the same on every sheet, and the boxes left for notes."""
    left = strip.right - _JBNOTE_WIDTH
    items = _job_note(facts.job_note, left, strip.top - _JBNOTE_HEIGHT, prior=False)
    if facts.preliminary:
        items += _stamp(Box(left, strip.bottom, strip.right, strip.top - _JBNOTE_HEIGHT))
    rules, revisions_width = [left], _REVISIONS_WIDTH
    unused: list[Box] = []
    if facts.prior_notes:
        spare = left - strip.left - _NARROW_REVISIONS - _NARROWEST_NOTES
        columns = 2 if len(facts.prior_notes) > 4 and spare >= 2 * _PRIOR_WIDTH else 1
        items += _prior_notes(facts.prior_notes, left, strip.top, columns)
        revisions_width = _REVISIONS_WIDTH if columns == 1 else _NARROW_REVISIONS
        left -= columns * _PRIOR_WIDTH
        rules.append(left)
        top = strip.top - len(facts.prior_notes) * _PRIOR_HEIGHT
        if top > strip.bottom + _PRIOR_HEIGHT / 2:
            unused.append(Box(left, strip.bottom, left + _PRIOR_WIDTH, top))
    items += _revisions(facts.revisions, Box(left - revisions_width, strip.bottom, left, strip.top))
    rules.append(left - revisions_width)
    items += [line(layers.TITLE_LINES, x, strip.bottom, x, strip.top) for x in rules]
    return tuple(items), (strip._replace(right=rules[-1]), *unused)


def _notes_cell(
    notes: tuple[str, ...], first_number: int, box: Box
) -> tuple[tuple[Primitive, ...], tuple[str, ...]]:
    """Return a cell of as many numbered notes as fit whole, and the notes left over."""
    indent, left = 0.17, box.left + PAD + 0.02
    items: list[Primitive] = [
        caption(
            "NOTES" if first_number == 1 else "NOTES, CONTINUED", box._replace(left=box.left + 0.02)
        )
    ]
    y = box.top - 0.115 - _NOTE_PITCH
    for number, note in enumerate(notes, first_number):
        lines = font.wrap(note, box.right - left - indent - PAD, MIN_TEXT_HEIGHT)
        if y - (len(lines) - 1) * _NOTE_PITCH < box.bottom + 0.04:
            return tuple(items), notes[number - first_number :]
        items.append(Text(layers.NOTE, f"{number}.", (left, y)))
        for text in lines:
            items.append(Text(layers.NOTE, text, (left + indent, y)))
            y -= _NOTE_PITCH
    return tuple(items), ()


def _overflow_notes(notes: Sequence[str], first_number: int, margin: Box) -> list[Primitive]:
    """Return the leftover notes as running text in the margin."""
    text = "   ".join(f"{n}. {font.printable(note)}" for n, note in enumerate(notes, first_number))
    lines = font.wrap(text, margin.width, max_lines=max(1, int(margin.height / _NOTE_PITCH)))
    return [
        Text(layers.NOTE, text, (margin.left, margin.top - 0.01 - n * _NOTE_PITCH))
        for n, text in enumerate(lines, 1)
    ]


def footer_cells(
    facts: SetFacts, notes: tuple[str, ...], strip: Box, margin: Box
) -> list[Primitive]:
    """Return all the cells along the foot of a sheet, within `strip`.

    Notes that overflow their cell go on under the earlier JBNOTE cells, and then in `margin`.
    """
    cells, (room, *more) = _issue_cells(facts, strip)
    listed, rest = _notes_cell(notes, 1, room)
    for box in more:
        continued, still = _notes_cell(rest, len(notes) - len(rest) + 1, box)
        if still != rest:
            listed, rest = listed + continued, still
    return [*cells, *listed, *_overflow_notes(rest, len(notes) - len(rest) + 1, margin)]
