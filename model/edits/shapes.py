"""Drawing shapes, tying them to objects, and writing general notes."""

from collections.abc import Callable, Collection, Iterable, Sequence

from msgspec.structs import asdict, replace

from model.design import Design, Id, IdSource, drop
from model.design.drafting import POINT_COUNTS, Drawn, GeneralNote, Shape, SheetShape
from model.design.shape_anchors import PlanPoint, anchor_of, placed_at, points_of, settled
from model.edits.bounded import put_checked
from model.edits.queries import items_by_id
from model.errors import InputError


def add_shape(
    design: Design, look: Drawn, points: Sequence[PlanPoint], subject: Id | None = None
) -> Design:
    """Add a shape to the plan, with all but its id and points from `look`."""
    fields = asdict(replace(look, id=IdSource(design)(Shape)))
    shape = Shape(**fields, positions=(), offsets_ft=(), subject=subject)
    return put_shapes(design, placed_at(design, shape, points))


def add_sheet_shape(
    design: Design, look: Drawn, sheet: str, points: Sequence[tuple[float, float]]
) -> Design:
    """Add a shape to the sheet with that key, or with a blank key to every sheet."""
    fields = asdict(replace(look, id=IdSource(design)(SheetShape)))
    return put_shapes(design, SheetShape(**fields, sheet=sheet, points_in=tuple(points)))


def put_shapes(design: Design, *shapes: Shape | SheetShape) -> Design:
    """Add or replace shapes. Raises InputError for one that would draw nothing."""
    for shape in shapes:
        points = points_of(design, shape) if isinstance(shape, Shape) else shape.points_in
        least, most = POINT_COUNTS[shape.form]
        if not least <= len(points) <= most:
            count = f"{least}" if least == most else f"from {least} to {most:,}"
            raise InputError(f"This {shape.form} needs {count} point{'s' * (most > 1)}.")
        if len(set(points)) < least:
            raise InputError(f"This {shape.form} needs {least} different points.")
        if shape.form == "text" and not shape.text.strip():
            raise InputError("The text cannot be blank. Delete it instead.")
        if shape.form == "cell" and all(cell.name != shape.cell for cell in design.cells):
            raise InputError("Choose a cell. Draw > Cells reads them from a DXF library.")
    return put_checked(design, *shapes)


def tie(design: Design, ids: Iterable[Id]) -> Design:
    """Make the shapes among these follow the one other object among them."""
    items = items_by_id(design, ids)
    shapes = [item for item in items if isinstance(item, Shape)]
    others = [item for item in items if not isinstance(item, Shape)]
    if not shapes or len(others) != 1 or anchor_of(design, others[0]) is None:
        raise InputError("Select the shapes and the one object, not a track, that they follow.")
    return _with_subject(design, shapes, others[0].id)


def untie(design: Design, ids: Iterable[Id]) -> Design:
    """Leave these shapes at their mileposts, whatever their objects do."""
    return _with_subject(
        design, [i for i in items_by_id(design, ids) if isinstance(i, Shape)], None
    )


def _with_subject(design: Design, shapes: list[Shape], subject: Id | None) -> Design:
    tied = (placed_at(design, replace(s, subject=subject), points_of(design, s)) for s in shapes)
    return put_checked(design, *tied)


def tied_shapes(design: Design, ids: Collection[Id]) -> set[Id]:
    """Return the ids of the shapes that follow these objects."""
    return {shape.id for shape in design.shapes if shape.subject in ids}


def keeping_ties(design: Design, ids: Iterable[Id], edit: Callable[[Design], Design]) -> Design:
    """Apply an edit that moves these objects, with the shapes among them untied meanwhile.

    That keeps a shape from being moved twice: once itself, and once with its object.
    """
    tied = [s for key in ids if (s := design.find(Shape, key)) and s.subject]
    if not tied:
        return edit(design)
    loose = (replace(settled(design, shape), subject_at_ft=None) for shape in tied)
    return retie_shapes(edit(put_checked(design, *loose)), (shape.id for shape in tied))


def retie_shapes(design: Design, ids: Iterable[Id]) -> Design:
    """Tie the shapes among these to their objects again, at the points that they store."""
    shapes = (s for key in ids if (s := design.find(Shape, key)) and s.subject)
    return put_checked(design, *(settled(design, replace(s, subject_at_ft=None)) for s in shapes))


def set_notes(design: Design, sheet: str, texts: Iterable[str]) -> Design:
    """Replace the notes of the sheet with that key, or with a blank key those of the set."""
    old = [note for note in design.general_notes if note.sheet == sheet]
    wanted = [text.strip() for text in texts if text.strip()]
    if wanted == [note.text for note in old]:
        return design
    new_id = IdSource(design)
    ids = [note.id for note in old] + [new_id(GeneralNote) for _ in wanted[len(old) :]]
    notes = (GeneralNote(id=i, text=t, sheet=sheet) for i, t in zip(ids, wanted, strict=False))
    return put_checked(drop(design, ids[len(wanted) :]), *notes)
