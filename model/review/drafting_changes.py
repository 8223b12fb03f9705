"""What differs in shapes and cells, whose stored fields would mean little to a checker."""

from model.design import Design, GeneralNote, Item, LibraryCell, Shape, SheetShape
from model.design.drafting import Drawn
from model.design.shape_anchors import points_of
from model.design.spans import span_of
from model.design.titles import span_text, title_of

# The fields that `drafting_differences` compares.
DRAFTING_FIELDS = frozenset(
    {"positions", "offsets_ft", "subject", "subject_at_ft", "points_in", "drawing", "replaces"}
)
DRAFTED = (Drawn, GeneralNote, LibraryCell)


def drafting_summary(design: Design, item: Item) -> str:
    """Return where a shape, a note or a cell is, and what it says."""
    if isinstance(item, LibraryCell):
        return f"from {item.source}" + f", for {_symbols(item)}" * bool(item.replaces)
    facts = [span_text(design, span_of(design, item))]
    if isinstance(item, SheetShape | GeneralNote):
        facts.append(f"on sheet {item.sheet}" if item.sheet else "for the whole set")
    if isinstance(item, Drawn):
        facts += [item.cell, f"layer {item.layer}"]
    if words := " ".join(getattr(item, "text", "").split()):
        facts.append(f'"{words}"')
    return ", ".join(fact for fact in facts if fact)


def drafting_differences(old: Design, was: Item, new: Design, now: Item) -> tuple[bool, list[str]]:
    """Return whether the object is drawn elsewhere, and how it differs in those fields."""
    if isinstance(was, LibraryCell) and isinstance(now, LibraryCell):
        mapped = [f"drawn for {_symbols(was)}, now {_symbols(now)}"] * (
            was.replaces != now.replaces
        )
        return False, ["redrawn"] * (was.drawing != now.drawing) + mapped
    if isinstance(was, SheetShape) and isinstance(now, SheetShape):
        moved = was.points_in != now.points_in
        return moved, ["moved on its sheet"] * moved
    if not (isinstance(was, Shape) and isinstance(now, Shape)):
        return False, []
    moved, details = points_of(old, was) != points_of(new, now), []
    if moved:
        before, after = span_text(old, span_of(old, was), 3), span_text(new, span_of(new, now), 3)
        details.append(f"from {before}, now {after}" if before != after else f"redrawn at {after}")
    if (was.subject is None) != (now.subject is None):
        details.append(f"tied to {_tie(old, was)}, now {_tie(new, now)}")
    return moved, details


def _symbols(cell: LibraryCell) -> str:
    return ", ".join(cell.replaces) or "no symbol"


def _tie(design: Design, shape: Shape) -> str:
    """Return words for what the shape is tied to."""
    subject = design.by_id.get(shape.subject or "")
    return title_of(design, subject) if subject else "its milepost"
