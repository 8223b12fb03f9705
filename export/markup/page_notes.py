"""Hidden data on each PDF page, by which its comments are placed after the design has changed."""

import re
from collections import Counter
from itertools import pairwise

import msgspec

from export.drawing.geometry import bounds, with_plain_attributes
from export.drawing.page import Page
from export.drawing.primitives import Point, Text
from model.design import Design, Id
from model.design.spans import span_of
from model.design.titles import title_of
from model.review.comments import object_id_of, turnout_ids_of
from model.units import Position

_LANDMARKS = 24
_PLAIN = re.compile(r"[\w .,:/()+%-]{2,}", re.ASCII)  # quotes and accents may come back as others


class PageNotes(msgspec.Struct, frozen=True):
    """The texts and objects of one page, as they were when it was printed."""

    kind: str
    # Where some texts start. A reader that turns or shrinks the page moves them with it.
    landmarks: dict[str, Point]
    objects: dict[Id, tuple[str, tuple[Position, Position] | None]]  # their titles and places
    placement: tuple[float, float, float] = (0, 0, 1)  # as in Page


def page_notes(page: Page, design: Design) -> str:
    """Return a page's PageNotes as JSON."""
    subjects = dict.fromkeys(region.subject for region in page.regions)
    ids = dict.fromkeys(each for s in subjects for each in (object_id_of(s), *turnout_ids_of(s)))
    items = (design.by_id[each] for each in ids if each in design.by_id)
    objects = {item.id: (title_of(design, item), span_of(design, item)) for item in items}
    return msgspec.json.encode(
        PageNotes(page.kind, _landmarks(page), objects, page.placement)
    ).decode()


def _landmarks(page: Page) -> dict[str, Point]:
    """Return where some unique texts start, spread over the page and its title block.

    Each starts a line, as some programs run together the texts that follow on one.
    """
    texts = [item for item in with_plain_attributes(page.items) if type(item) is Text]
    counts = Counter([text.text for text in texts])
    usable = [
        text
        for before, text in pairwise(texts)
        if counts[text.text] == 1
        and not text.rotation
        and abs(text.at[1] - before.at[1]) > 1.4 * text.height
        and _PLAIN.fullmatch(text.text)
    ]
    chosen = usable[:: max(1, len(usable) // _LANDMARKS)] + usable[-3:]
    return {t.text: (round(bounds(t).left, 4), round(t.at[1], 4)) for t in chosen}
