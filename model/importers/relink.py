"""Repairs the references of the objects that an import did not replace."""

from typing import Any

from msgspec.structs import replace

from model.design import COLLECTIONS, ControlPoint, Design, Id, Item, drop, put
from model.design.kinds import fields_with, references_of, values_with
from model.design.shape_anchors import placed_at, points_of
from model.design.territories import standard_keys_in_use
from model.importers.cells.context import Context
from model.importers.cells.references import TrackAt
from model.importers.tables import TABLES
from model.units import line_of


def onto_new_tracks(before: Design, context: Context) -> Design:
    """Put each object on the track that now has its old track's name at its place."""
    moved: list[Item] = []
    earlier = Context(before)
    for spec in TABLES.values():
        columns = [column for column in spec.columns if isinstance(column, TrackAt)]
        for item in getattr(context.design, spec.name) if columns else ():
            changes: dict[str, Any] = {}
            for column in columns:
                context.line = line_of(getattr(item, column.at))
                if context.tracks_named(name := column.text(item, earlier)):
                    row = {key: getattr(item, key) for key in (column.at, column.name)}
                    changes |= column.read(name, context, row)
            if any(getattr(item, key) != value for key, value in changes.items()):
                moved.append(replace(item, **changes))
    return put(context.design, *moved)


def with_needed_control_points(before: Design, design: Design) -> Design:
    """Return the design with each dropped control point put back if it still has members."""
    needed = _control_points_used(design) - design.by_id.keys()
    return put(design, *(point for point in before.control_points if point.id in needed))


def without_orphans(
    before: Design, design: Design, listed: set[Id] | None, warnings: list[str]
) -> Design:
    """Return the design without what only the removed objects needed.

    That is their overrides, label moves, control points and standards. `listed` holds the ids in
    the control points table, if one was imported.
    """
    emptied = _control_points_used(before) - _control_points_used(design) - (listed or set())
    design = drop(
        design,
        (
            point.id
            for point in design.control_points
            if point.id in emptied
            and (listed is not None or point == ControlPoint(id=point.id, name=point.name))
        ),
    )
    gone = before.by_id.keys() - design.by_id.keys()
    if loose := [shape for shape in design.shapes if shape.subject in gone]:
        design = put(design, *(placed_at(design, s, points_of(before, s)) for s in loose))
        warnings.append(
            f"Drawn shapes that stay at their mileposts, as their objects are gone: {len(loose)}."
        )
    orphans = [item for item in design.items() if gone and gone & _owners(item)]
    for subject in sorted({subject for item in orphans for subject in gone & _owners(item)}):
        warnings.append(
            f"{before.label(before.by_id[subject]) or subject} is no longer in its table, so its "
            "overrides and label moves go with it."
        )
    warnings += _dangling_reference_warnings(before, design, gone)
    unused = set(standard_keys_in_use(before)) - set(standard_keys_in_use(design))
    standards = tuple(each for each in design.standards if each.key not in unused)
    return replace(drop(design, (item.id for item in orphans)), standards=standards)


def _dangling_reference_warnings(before: Design, design: Design, gone: set[Id]) -> list[str]:
    counts: dict[Id, int] = {}
    for item in design.items() if gone else ():
        for owner in references_of(item) if not gone & _owners(item) else ():
            if owner in gone:
                counts[owner] = counts.get(owner, 0) + 1
    return [
        f"{before.label(before.by_id[owner])} is no longer in its table, but {count} other "
        "object(s) need it. Put it back, or move or delete them."
        for owner, count in counts.items()
    ]


def _owners(item: Item) -> set[Id]:
    """Return the ids that an override or label move belongs to. A table's object has none."""
    return set() if COLLECTIONS[type(item)] in TABLES else set(values_with(item, "owner"))


def _control_points_used(design: Design) -> set[Id]:
    fields = (field for kind, field in COLLECTIONS.items() if fields_with(kind, "control point"))
    members = (item for field in fields for item in getattr(design, field))
    return {point for member in members for point in values_with(member, "control point")}
