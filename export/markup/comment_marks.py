"""Printing comments on the sheets that show what they are about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from export.drawing import font
from export.drawing.geometry import corners, grown, union
from export.drawing.primitives import Text
from export.drawing.segments import nearest_point
from export.drawing.sheet import Box, Sheet, SheetRegion
from export.markup.change_marks import PLAN_KINDS
from export.markup.overlay import SheetOverlay, merged_boxes, x_of
from export.markup.palette import COMMENT
from export.markup.row_marks import row_cloud
from model.design import Design, Track
from model.design.offsets import offset_at
from model.design.review import Anchor, Comment
from model.review.comments import anchor_span, anchored_object, object_id_of
from model.units import Position, line_of

_HEIGHT, _PAD = 0.075, 0.045
_PITCH = _HEIGHT * font.LINE_PITCH
_INCHES_PER_FOOT_ACROSS = 0.025  # beyond the outermost tracks
_SMALLEST = 0.16
_TIP = 0.02
_ROWS = ("lamp-out|", "row|")


def with_comments(sheets: Sequence[Sheet], design: Design, area: Box) -> list[Sheet]:
    """Return the sheets with the unclosed comments drawn on copies of those that show them."""
    placed: dict[str, list[tuple[Comment, Box]]] = defaultdict(list)
    for comment, sheet, box in comment_places(sheets, design):
        if comment.status != "closed":
            placed[sheet.key].append((comment, box))
    return [_marked(s, placed[s.key], area) if s.key in placed else s for s in sheets]


def comment_places(sheets: Sequence[Sheet], design: Design) -> Iterator[tuple[Comment, Sheet, Box]]:
    """Yield each comment with each sheet and box where its subject is shown."""
    shown: dict[str, list[tuple[Sheet, Box]]] = defaultdict(list)
    for sheet in sheets:
        for region in sheet.regions:
            shown[region.subject].append((sheet, region.box))
    for comment in design.review.comments:
        for sheet, box in _places(design, comment.anchor, sheets, shown):
            yield comment, sheet, box


def _places(
    design: Design,
    anchor: Anchor,
    sheets: Sequence[Sheet],
    shown: dict[str, list[tuple[Sheet, Box]]],
) -> Iterator[tuple[Sheet, Box]]:
    """Yield the sheets and boxes at which to show one anchor.

    The first that is found is used: its subject, the subject's signal, its mileposts, or the box
    where it was drawn.
    """
    found: list[tuple[Sheet, Box]] = []
    if anchored_object(design, anchor) is not None:
        item = object_id_of(anchor.subject)
        found = shown.get(anchor.subject, []) if item != anchor.subject else []
        own = [each for each in shown.get(item, []) if each[0].key == anchor.sheet_key]
        plans = [each for each in shown.get(item, []) if each[0].kind in PLAN_KINDS]
        found = found or (own if own and own[0][0].kind not in PLAN_KINDS else plans)
    span = anchor_span(design, anchor)
    if not found and span is not None:
        found = [
            (sheet, box)
            for sheet in {each.key: each for each, _ in shown.get("", [])}.values()
            if sheet.kind in PLAN_KINDS or sheet.key == anchor.sheet_key
            for box in _stretch_boxes(design, sheet, anchor, span)
        ]
    if not found and anchor.box_in and not anchor.subject:
        found = [(s, Box(*anchor.box_in)) for s in sheets if s.key == anchor.sheet_key]
    for sheet in {sheet.key: sheet for sheet, _ in found}.values():
        boxes = [box for each, box in found if each is sheet]
        yield from ((sheet, box) for box in merged_boxes(boxes, gap=0.3))


def _stretch_boxes(
    design: Design, sheet: Sheet, anchor: Anchor, span: tuple[Position, Position]
) -> Iterator[Box]:
    """Yield the boxes in which a sheet shows a stretch of the line."""
    for region in sheet.regions:
        if region.subject or region.span is None or region.span[0] == region.span[1]:
            continue
        if span[1] < min(region.span) or span[0] > max(region.span):
            continue
        if region.turned:
            is_own = anchor.box_in and anchor.sheet_key == sheet.key
            yield Box(*anchor.box_in) if anchor.box_in and is_own else region.box
            continue
        left, right = sorted(x_of(region, position) for position in span)
        if anchor.box_in and anchor.sheet_key == sheet.key:
            low, high = anchor.box_in[1::2]
            if high < region.box.bottom - 1 or low > region.box.top + 1:
                continue
        else:
            low, high = _offset_levels(design, sheet, region, anchor.offsets_ft)
        yield Box(left, low, right, high)


def _offset_levels(
    design: Design, sheet: Sheet, scaled: SheetRegion, offsets_ft: tuple[float, float] | None
) -> tuple[float, float]:
    """Return the bottom and top on a plan of two offsets, or else of all the tracks.

    Tracks are spread apart on a plan, so an offset is placed by the tracks on either side.
    """
    start, end = scaled.span or (0, 0)
    tracks = {
        fmean(offset_at(design, track, at) for at in (start, end)): middle
        for region in sheet.regions
        if (track := design.find(Track, region.subject))
        and line_of(track.start) == line_of(start)
        and scaled.box.bottom
        <= (middle := (region.box.bottom + region.box.top) / 2)
        <= scaled.box.top
    } or {0: (scaled.box.bottom + scaled.box.top) / 2}
    if offsets_ft is None:
        return min(tracks.values()) - 0.6, max(tracks.values()) + 0.6

    def y(offset_ft: float) -> float:
        above = max((each for each in tracks if each <= offset_ft), default=min(tracks))
        below = min((each for each in tracks if each >= offset_ft), default=above)
        slope = -_INCHES_PER_FOOT_ACROSS
        if above != below:
            slope = (tracks[below] - tracks[above]) / (below - above)
        return min(
            max(tracks[above] + slope * (offset_ft - above), scaled.box.bottom), scaled.box.top
        )

    low, high = sorted(map(y, offsets_ft))
    return low, high


def _marked(sheet: Sheet, placed: list[tuple[Comment, Box]], area: Box) -> Sheet:
    """Return a copy of the sheet with these comments clouded and called out."""
    sheet = replace(sheet, items=list(sheet.items), notes=list(sheet.notes))
    overlay = SheetOverlay(sheet, area)
    targets = []
    for comment, box in placed:
        if comment.cloud:
            is_row = comment.anchor.subject.startswith(_ROWS) and sheet.kind not in PLAN_KINDS
            box = overlay.add_cloud(
                COMMENT, row_cloud(box) if is_row else _at_least(grown(box, 0.04))
            )
        targets.append((comment, overlay.inside(box)))
    crowded = [comment for comment, box in targets if not _call_out(overlay, comment, box)]
    if crowded:
        tags = ", ".join(f"C{each.number}" for each in crowded)
        sheet.notes.append(f"COMMENTS WITH NO ROOM FOR A TAG HERE: {tags}. SEE THE COMMENT LOG.")
    return sheet


def _at_least(box: Box) -> Box:
    """Return the box, enlarged if it is smaller than the smallest cloud."""
    x, y = box.center
    return union((box, grown(Box(x, y, x, y), _SMALLEST / 2)))


def _call_out(overlay: SheetOverlay, comment: Comment, target: Box) -> bool:
    """Draw a comment's text, or else its number, near its target. Return whether it had room."""
    tag = f"C{comment.number}"
    words = font.wrap(f"{tag} {comment.author}: {comment.text}", 2.0, _HEIGHT, max_lines=4)
    for lines, reach in ((words, 1.2), ([tag], 1.2), ([tag], 4)):
        width = max(font.text_width(line, _HEIGHT) for line in lines) + 2 * _PAD
        box = overlay.free_box(target, width, len(lines) * _PITCH + _PAD, reach)
        if box is None:
            continue
        first = box.top - (_PAD + _PITCH + _HEIGHT) / 2
        overlay.add_texts(
            Text(COMMENT, line, (box.left + _PAD, first - n * _PITCH), _HEIGHT)
            for n, line in enumerate(lines)
        )
        overlay.add_line(COMMENT, [*corners(box), corners(box)[0]])
        tip = nearest_point(target, box.center)
        overlay.add_line(COMMENT, [nearest_point(box, tip), tip])
        if not comment.cloud:
            ring = corners(grown(Box(*tip, *tip), _TIP))
            overlay.add_line(COMMENT, [*ring, ring[0]])
        return True
    return False
