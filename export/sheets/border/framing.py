"""A firm's border on a page, with our cells along the foot of its free area."""

import math
from collections.abc import Mapping

from msgspec.structs import replace

from export.drawing import font, layers
from export.drawing.artwork import block_of, unpack
from export.drawing.geometry import line, moved_all, rectangle
from export.drawing.primitives import MIN_TEXT_HEIGHT, Attribute, Insert, Primitive, Text
from export.drawing.sheet import Box
from export.sheets.border.fields import field_values
from export.sheets.frame.facts import SetFacts, SheetFacts
from export.sheets.frame.footer import PAD, STRIP_HEIGHT, footer_cells, value_text
from model.design.sheet_set import Border

LEAST_FREE = (13.0, 8.8)  # inches across and high
MOST_REDUCTION = 1.25  # in a border with less room, sheets are drawn this much too large and shrunk
_REDUCTION_STEP = 0.05  # so that 500 ft to the inch becomes 525 or 550
_LARGEST_FREE = Box(0.4, 0.3, 16.6, 10.7)  # sheets are laid out within the paper
SIDE_MARGIN = 0.05  # where a marked-up table has its X and O
_RUN_ON = 0.27  # above the cells, for notes that theirs cannot hold
_FACTS_WIDTH, _CAPTION_WIDTH = 3.4, 0.95
_MOST_FACT_LINES = 9
# What every sheet must say somewhere.
_CAPTIONS = {
    "railroad": "RAILROAD",
    "subdivision": "SUBDIVISION",
    "title": "TITLE",
    "limits": "LIMITS",
    "stage": "STAGE",
    "scale": "SCALE",
    "sheet": "SHEET",
    "number": "DRAWING NO.",
}


def reduction(free: Box) -> float:
    """Return how many times too large sheets are for this free area: 1 if they fit."""
    width, height = LEAST_FREE
    if min(free.width, free.height) <= 0:
        return math.inf
    needed = max(1, width / free.width, height / free.height)
    return round(math.ceil(round(needed / _REDUCTION_STEP, 6)) * _REDUCTION_STEP, 2)


def area_inside(border: Border) -> Box:
    """Return where sheets may draw, before any reduction."""
    free = _enlarged(unpack(border.drawing).free)
    bottom = free.bottom + STRIP_HEIGHT + _RUN_ON
    return Box(free.left + SIDE_MARGIN, bottom, free.right - SIDE_MARGIN, free.top)


def placement(border: Border) -> tuple[float, float, float]:
    """Return the shift across, the shift up and the scale that take `area_inside` to the page."""
    free = unpack(border.drawing).free
    drawn, scale = _enlarged(free), 1 / reduction(free)
    return free.center[0] - drawn.center[0] * scale, free.top - drawn.top * scale, scale


def _enlarged(free: Box) -> Box:
    """Return the area in which sheets are drawn, before they are reduced to fit `free`."""
    if (times := reduction(free)) == 1:
        return free
    left, bottom, right, top = _LARGEST_FREE
    return Box(
        left, bottom, min(right, left + free.width * times), min(top, bottom + free.height * times)
    )


def border_frame(border: Border, facts: SetFacts, sheet: SheetFacts) -> list[Primitive]:
    """Return the border with its attributes filled, and our cells."""
    artwork, values = unpack(border.drawing), field_values(facts, sheet)
    attributes, shown = [], set()
    further_lines: list[Text] = []
    for blank in artwork.blanks:
        field = border.fields.get(blank.tag, "")
        text, whole = blank.text, ""
        if field in values:
            words, height = font.fit(values[field], blank.room, max(text.height, MIN_TEXT_HEIGHT))
            text = replace(text, text=words, height=height)
            if words == font.printable(values[field]):
                shown.add(field)
            else:
                whole = values[field]
        else:
            further_lines += (each for each in blank.more if each.text)
        attributes.append(Attribute(blank.tag, text, whole))
    if {"sheet_no", "sheet_count"} <= shown:
        shown.add("sheet")
    block = block_of(border.block.lstrip("*"), border.drawing)
    insert = Insert(layers.BORDER, block, (0, 0), attributes=tuple(attributes))
    unsaid = {
        name: values[field]
        for field, name in _CAPTIONS.items()
        if field not in shown and values[field]
    }
    free, times = artwork.free, reduction(artwork.free)
    cells = _cells(facts, sheet, unsaid, Box(0, 0, free.width * times, STRIP_HEIGHT))
    return [insert, *further_lines, *moved_all(cells, free.left, free.bottom, 0, 1 / times)]


def _cells(
    facts: SetFacts, sheet: SheetFacts, unsaid: Mapping[str, str], strip: Box
) -> list[Primitive]:
    items: list[Primitive] = [rectangle(layers.TITLE_LINES, strip)]
    run_on = strip._replace(bottom=strip.top + 0.02, top=strip.top + _RUN_ON + 0.02)
    if unsaid:
        items += _facts_cell(unsaid, strip._replace(left=strip.right - _FACTS_WIDTH))
        strip = strip._replace(right=strip.right - _FACTS_WIDTH)
    return [*items, *footer_cells(facts, sheet.notes, strip, run_on)]


def _facts_cell(facts: Mapping[str, str], box: Box) -> list[Primitive]:
    """Return the cell for what the border has no attribute for, or too small a one."""
    width = box.width - _CAPTION_WIDTH - 2 * PAD
    rows = {name: font.wrap(words, width, max_lines=2) or [""] for name, words in facts.items()}
    if sum(map(len, rows.values())) > _MOST_FACT_LINES:
        rows = {name: [words] for name, words in facts.items()}
    pitch = box.height / sum(map(len, rows.values()))
    usual = min(0.1, max(MIN_TEXT_HEIGHT, pitch * 0.42))
    items: list[Primitive] = [line(layers.TITLE_LINES, box.left, box.bottom, box.left, box.top)]
    top = box.top
    for name, lines in rows.items():
        height = usual if len(lines) == 1 else MIN_TEXT_HEIGHT
        rise = (pitch - height) / 2
        items += [
            line(layers.LEADER, box.left, top, box.right, top),
            Text(layers.CAPTION, name, (box.left + PAD, top - pitch + rise)),
        ]
        for words in lines:
            row = Box(box.left + _CAPTION_WIDTH, top - pitch, box.right, top)
            items.append(value_text(words, row, height, "left", rise))
            top -= pitch
    return items
