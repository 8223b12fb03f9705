"""What a mark on a sheet is about: a chart line, an object, a stretch of the line, or the sheet."""

from collections.abc import Sequence

from export.drawing.geometry import grown, shifted
from export.drawing.sheet import Box
from export.drawing.subjects import chart_line_subject
from export.markup.page_notes import PageNotes
from export.writers.pdf_regions import PageRecord, StoredRegion
from model.analysis.results import ChartLine
from model.design import Design, Id
from model.design.review import Anchor
from model.design.spans import span_of
from model.design.titles import title_of
from model.review.comments import anchored_object, object_id_of, subject_label, turnout_ids_of
from model.units import Position

_REACH_IN = 0.12  # a note this near a symbol is about it; on a chart, one a little farther too
_WIDEST_IN = 1.5  # a mark on anything longer, such as a track, is about that place along it


def line_anchor(design: Design, line: ChartLine) -> Anchor:
    """Return the anchor for a comment on one line of the aspect chart."""
    subject, at = chart_line_subject(line), line.signal.position
    label = subject_label(design, subject)
    # A code change point that a joint implies is no object, so the comment is on its place.
    return Anchor(subject=subject if label else "", label=label or line.aspect.name, span=(at, at))


def anchor_at(design: Design, record: PageRecord, notes: PageNotes, box: Box) -> Anchor:
    """Return the anchor for a mark on a PDF page: the object, stretch or sheet under it.

    `box` is in the sheet's inches. It has no size for a note, which points at one spot.
    """
    scaled_regions = [r for r in record.regions if r.span is not None and not r.subject]
    scaled = min(
        scaled_regions, key=lambda r: (_gap(r.box, _middle(box)), _area(r.box)), default=None
    )
    if scaled is not None and _gap(scaled.box, box) > 0.5:
        scaled = None
    subjects = [
        r for r in record.regions if r.subject and not (scaled and r.box.width > _WIDEST_IN)
    ]
    marked = _marked_regions(subjects, box, _REACH_IN if scaled_regions else 3 * _REACH_IN)
    if scaled is not None and (len({r.subject for r in marked}) > 1 or box.width > _WIDEST_IN):
        marked = []
    # The next set draws the mark on the sheet, before that is fitted into a border.
    dx, dy, scale = notes.placement
    left, bottom, right, top = (round(side / scale, 3) for side in shifted(box, -dx, -dy))
    subject, label, span = "", f"sheet {record.number}", None
    if marked:
        subject, label, span = _current_subject(design, notes, marked[0].subject)
    elif scaled is not None:
        low, high = sorted(_position(scaled, x) for x in (box.left, box.right))
        span = (low, high)
    return Anchor(
        subject=subject,
        label=label,
        span=span,
        sheet_key=record.key,
        box_in=(left, bottom, right, top),
    )


def _marked_regions(regions: Sequence[StoredRegion], box: Box, reach: float) -> list[StoredRegion]:
    """Return the regions that a mark encloses, nearest its middle first, or the one under it."""
    middle = _middle(box)
    enclosed = [r for r in regions if _area(box) and _gap(box, _middle(r.box)) == 0]
    if enclosed:
        # A chart line says more than the head of its column.
        return sorted(
            enclosed, key=lambda r: (object_id_of(r.subject) == r.subject, _gap(r.box, middle))
        )
    near = [r for r in regions if _gap(grown(r.box, reach), middle) == 0]
    return sorted(near, key=lambda r: (_gap(r.box, middle), _area(r.box)))[:1]


def _current_subject(
    design: Design, notes: PageNotes, subject: str
) -> tuple[str, str, tuple[Position, Position] | None]:
    """Return the subject, label and span that a printed subject has in today's design.

    The page holds the ids of the design that it was drawn from, which may since have been edited or
    imported again.
    """
    old_id = object_id_of(subject)
    if old_id not in notes.objects:
        return "", "", None
    title, span = notes.objects[old_id]
    new_id = _current_id(design, old_id, title, span)
    if new_id is None:
        return f"removed:{old_id}", title, span
    subject = subject.replace(f"|{old_id}|", f"|{new_id}|", 1) if subject != old_id else new_id
    span = span_of(design, design.by_id[new_id])
    if turnouts := turnout_ids_of(subject):
        now = [
            _current_id(design, each, *notes.objects[each]) if each in notes.objects else each
            for each in turnouts
        ]
        kind, _, _, aspect = subject.split("|", 3)
        if None in now:
            titles = (notes.objects[each][0] for each in turnouts if each in notes.objects)
            return f"removed:{old_id}", f"{title}, {aspect} over {' and '.join(titles)}", span
        subject = "|".join((kind, new_id, ",".join(filter(None, now)), aspect))
    return subject, subject_label(design, subject), span


def _current_id(
    design: Design, old_id: Id, title: str, span: tuple[Position, Position] | None
) -> Id | None:
    """Return today's id of an object that a page showed, or None if it is gone."""
    same_id = design.by_id.get(old_id)
    if same_id is not None and title_of(design, same_id) == title:
        return old_id
    named = [item.id for item in design.items() if title_of(design, item) == title]
    if len(named) == 1 and (same_id is None or span_of(design, same_id) != span):
        return named[0]
    item = anchored_object(design, Anchor(subject=old_id, label=title, span=span))
    return item.id if item else None


def _position(scaled: StoredRegion, x: float) -> Position:
    """Return the position that an x stands for in a region that is to scale."""
    assert scaled.span is not None
    share = min(max((x - scaled.box.left) / (scaled.box.width or 1), 0), 1)
    return round(scaled.span[0] + share * (scaled.span[1] - scaled.span[0]))


def _middle(box: Box) -> Box:
    x, y = box.center
    return Box(x, y, x, y)


def _area(box: Box) -> float:
    return box.width * box.height


def _gap(one: Box, other: Box) -> float:
    """Return the larger of the horizontal and vertical gaps between two boxes."""
    across = max(one.left - other.right, other.left - one.right, 0)
    return max(across, one.bottom - other.top, other.bottom - one.top)
