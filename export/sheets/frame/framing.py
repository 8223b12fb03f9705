"""Turns a sheet into a page: border, title block, and the numbers of sheets that it names."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from export.drawing import font, layers
from export.drawing.geometry import (
    bounds,
    bounds_of,
    encloses,
    grown,
    line,
    moved_all,
    rectangle,
    shifted,
)
from export.drawing.page import Page, PageLink
from export.drawing.primitives import BY_BLOCK, Block, Insert, Primitive, Text
from export.drawing.sheet import CONTENT, Box, Sheet, SheetRegion
from export.sheets.border.framing import SIDE_MARGIN, area_inside, border_frame, placement
from export.sheets.frame.facts import JobNote, Revision, SetFacts, SheetFacts
from export.sheets.frame.footer import PAD, STRIP_HEIGHT, caption, footer_cells, value_text
from export.sheets.sheet_text import milepost_text, with_lines
from model.design import Design
from model.design.sheet_set import Border

__all__ = ["JobNote", "Revision", "SetFacts", "content_area", "frame_sheet", "frame_sheets"]

BORDER = Box(0.75, 0.35, 16.6, 10.6)
_TOP = BORDER.bottom + STRIP_HEIGHT
_LEFT = BORDER.right - 4.1  # of the title block
_OWNER = Box(_LEFT, _TOP - 0.4, BORDER.right, _TOP)
_TITLE = Box(_LEFT, BORDER.bottom + 0.33, BORDER.right, _OWNER.bottom)
_STAGE, _SCALE, _PLACE, _NUMBER = (
    Box(_LEFT + left, BORDER.bottom, _LEFT + right, _TITLE.bottom)
    for left, right in ((0, 1.3), (1.3, 2.15), (2.15, 2.95), (2.95, 4.1))
)
_FRAME = Block(
    "BORDER",
    (
        rectangle(BY_BLOCK, BORDER),
        line(BY_BLOCK, BORDER.left, _TOP, BORDER.right, _TOP),
        line(BY_BLOCK, _LEFT, BORDER.bottom, _LEFT, _TOP),
        *(rectangle(layers.TITLE_LINES, cell) for cell in (_TITLE, _STAGE, _SCALE, _PLACE)),
        *map(
            caption, ("STAGE", "SCALE", "SHEET", "DRAWING NO."), (_STAGE, _SCALE, _PLACE, _NUMBER)
        ),
    ),
)
NOT_IN_SET = "(NOT IN SET)"


def content_area(border: Border | None) -> Box:
    """Return the area in which sheets may draw, inside a firm's border or ours."""
    return area_inside(border) if border else CONTENT


def frame_sheets(
    sheets: Sequence[Sheet], numbers: Mapping[str, str], facts: SetFacts, design: Design
) -> list[Page]:
    """Return the sheets as pages. `numbers` has the drawing number for each sheet's key."""
    return [
        frame_sheet(sheet, numbers, facts, design, (n, len(sheets)))
        for n, sheet in enumerate(sheets, 1)
    ]


def frame_sheet(
    sheet: Sheet,
    numbers: Mapping[str, str],
    facts: SetFacts,
    design: Design,
    place: tuple[int, int] = (1, 1),
) -> Page:
    """Return a sheet as a page with its border and title block. `place` is sheet n of m."""
    page = Page(
        key=sheet.key,
        kind=sheet.kind,
        number=numbers.get(sheet.key, ""),
        title=sheet.title,
        limits=_limits_text(sheet, design),
        paper=facts.paper,
        items=list(sheet.items),
        regions=list(sheet.regions),
    )
    _resolve_references(sheet, page, numbers)
    if facts.border:
        _fit_inside(page, content_area(facts.border))
        _move(page, *placement(facts.border))
    scale, shrunk = sheet.scale, page.placement[2]
    if sheet.feet_per_inch:
        scale = f"1\" = {sheet.feet_per_inch / shrunk / page.zoom:,g}'"
    title = f"{facts.phase}: {sheet.title}" if facts.phase else sheet.title
    own = SheetFacts(title, page.limits, page.number, place, scale, tuple(sheet.notes))
    page.items += border_frame(facts.border, facts, own) if facts.border else _frame(facts, own)
    page.items += sheet.drawn
    page.drawn_count = len(sheet.drawn)
    return page


def _fit_inside(page: Page, area: Box) -> None:
    """Move a sheet that was drawn for the standard border into another."""
    drawn = bounds_of(page.items)
    with_margins = area._replace(left=area.left - SIDE_MARGIN, right=area.right + SIDE_MARGIN)
    if not page.items or encloses(with_margins, drawn, 0.04):
        return
    scale = min(1, area.width / (drawn.width or 1), area.height / (drawn.height or 1))
    dx = (area.left + area.right - (drawn.left + drawn.right) * scale) / 2
    _move(page, dx, area.top - drawn.top * scale, scale)


def _move(page: Page, dx: float, dy: float, scale: float) -> None:
    """Scale the page's content about the origin, and then shift it."""
    if (dx, dy, scale) == (0, 0, 1):
        return

    def placed(box: Box) -> Box:
        return shifted(Box(*(side * scale for side in box)), dx, dy)

    page.items = moved_all(page.items, dx, dy, 0, scale)
    page.links = [PageLink(placed(link.box), link.sheet_key) for link in page.links]
    page.regions = [SheetRegion(placed(each.box), each.subject, each.span) for each in page.regions]
    x, y, before = page.placement
    page.placement = (x * scale + dx, y * scale + dy, before * scale)


def _limits_text(sheet: Sheet, design: Design) -> str:
    if sheet.limits is None:
        return ""
    start, end = sorted(sheet.limits)
    first, last = milepost_text(design, start), f"MP {design.stationing.mp_at(end, back=True):.2f}"
    return with_lines(
        first if first == last or start == end else f"{first} TO {last}", sheet, design
    )


def _resolve_references(sheet: Sheet, page: Page, numbers: Mapping[str, str]) -> None:
    """Fill in the numbers of the sheets that this one names, and link to them."""
    for reference in sheet.references:
        text = page.items[reference.item_index]
        if not isinstance(text, Text):
            continue
        before, slot, after = text.text.rpartition("{}")
        if slot:
            text = replace(text, text=before + numbers.get(reference.sheet_key, NOT_IN_SET) + after)
            page.items[reference.item_index] = text
        if reference.sheet_key in numbers:
            page.links.append(PageLink(grown(bounds(text), 0.03), reference.sheet_key))


def _frame(facts: SetFacts, sheet: SheetFacts) -> list[Primitive]:
    strip = Box(BORDER.left, BORDER.bottom, _LEFT, _TOP)
    margin = Box(BORDER.left, 0.08, BORDER.right, BORDER.bottom)
    return [
        Insert(layers.BORDER, _FRAME, (0, 0)),
        *footer_cells(facts, sheet.notes, strip, margin),
        *_owner(facts.railroad, facts.subdivision, facts.stage),
        *_title(sheet),
        value_text(sheet.scale, _SCALE, 0.09),
        value_text("{} OF {}".format(*sheet.place), _PLACE, 0.09),
        value_text(sheet.number, _NUMBER, 0.12, rise=0.045),
    ]


def _owner(railroad: str, subdivision: str, stage: str) -> tuple[Text, ...]:
    """Return the title block's text for the railroad, the subdivision and the stage."""
    texts = (
        value_text(railroad.upper(), _OWNER, 0.125, rise=0.205),
        value_text(subdivision.upper(), _OWNER, 0.085, rise=0.06),
        value_text(stage.upper(), grown(_STAGE, 0.03), 0.09, rise=0.085),
    )
    return tuple(text for text in texts if text.text)


def _title(sheet: SheetFacts) -> list[Primitive]:
    floor = _TITLE.bottom + (0.17 if sheet.limits else 0.02)
    room = _TITLE.top - 0.02 - floor
    lines, height = font.fit_lines(sheet.title.upper(), _TITLE.width - 2 * PAD, room, 0.14)
    pitch = height * font.LINE_PITCH
    y = floor + (room + (len(lines) - 1) * pitch - height) / 2
    middle = (_TITLE.left + _TITLE.right) / 2
    items: list[Primitive] = [
        Text(layers.TITLE_TEXT, text, (middle, y - n * pitch), height, "center")
        for n, text in enumerate(lines)
    ]
    return [*items, value_text(sheet.limits, _TITLE, 0.09)] if sheet.limits else items
