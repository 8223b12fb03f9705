"""Merges tables of text into a design. Each replaces the design's table, on the lines it is for."""

from collections.abc import Collection, Iterable
from typing import Any

from msgspec.structs import astuple, replace

from model.design import (
    Curve,
    Design,
    Grade,
    Id,
    Milepost,
    ReferenceLine,
    Signal,
    SpeedLimit,
    Turnout,
    put,
)
from model.errors import InputError
from model.grouping import grouped
from model.importers import line_scopes
from model.importers.cells.context import Context, name_key
from model.importers.continuity import continuity_warnings
from model.importers.import_report import ImportReport
from model.importers.matching import match_rows
from model.importers.recognition.forms import in_usual_form
from model.importers.relink import onto_new_tracks, with_needed_control_points, without_orphans
from model.importers.tables import TABLES
from model.importers.text_rows import TextRow, TextTable, read_item
from model.record import Record
from model.storage.validation import design_problems, milepost_problems
from model.units import line_of


def merge_tables(
    design: Design, tables: list[TextTable], report: ImportReport, unread: Collection[str] = ()
) -> Design:
    """Return the design with the tables in it. It is valid only if the report has no problems.

    `unread` names the tables that were refused already. References to them are not reported again.
    """
    context = Context(design, warnings=[])
    context.unread.update((name, None) for name in unread)
    context.reserve_ids()
    order = list(TABLES)
    unlisted = _merge_lines(tables, context, report)
    listed: set[Id] | None = None
    for table in sorted(tables, key=lambda table: order.index(table.name)):
        if table.name not in ("line", "lines"):
            before = context.design
            _merge_table(line_scopes.scoped_to_line(table, context, report), context, report)
            if table.name == "control_points":
                listed = {point.id for point in context.design.control_points}
                context.design = with_needed_control_points(before, context.design)
    if report.problems:
        return context.design
    merged = line_scopes.without_unlisted_lines(context.design, unlisted, report.warnings)
    merged = without_orphans(design, merged, listed, report.warnings)
    report.problems += [
        f"The imported design is not valid: {each}" for each in design_problems(merged)
    ]
    return merged


def _merge_lines(tables: list[TextTable], context: Context, report: ImportReport) -> set[Id]:
    """Apply the line and lines tables, and add new lines. Return the ids of unlisted lines."""
    described = {line.id for line in context.design.lines}
    is_vacant = line_scopes.is_first_line_vacant(context.design, tables)
    unlisted: set[Id] = set()
    for table in sorted(tables, key=lambda table: table.name != "line"):
        if table.name == "line":
            line_scopes.add_lines(context, filter(None, [table.line]), is_first_vacant=is_vacant)
            line = _merge_line(table, context, report)
            if any("increasing_direction" in row.cells for row in table.rows):
                described.add(getattr(line, "id", ""))
        elif table.name == "lines":
            before = context.design.lines
            context.mark, context.folder = table.mark, table.folder
            lines: Any = _read_items(table, before, context, report)
            described |= {line.id for line in lines}
            if table.line is None:
                unlisted = {line.id for line in before} - {line.id for line in lines}
            context.design = put(context.design, *lines)
    names = [
        name
        for table in tables
        for name in (line_scopes.names_of_lines(table) if table.makes_lines else [table.line])
        if name
    ]
    if ("lines", None) not in context.unread:
        is_vacant = is_vacant and all(context.line_named(name) != 0 for name in names)
        line_scopes.add_lines(context, names, is_first_vacant=is_vacant)
    if made := [line for line in context.design.lines if line.id not in described]:
        report.warnings.append(line_scopes.new_lines_warning(made))
    return unlisted


def _merge_line(table: TextTable, context: Context, report: ImportReport) -> Record:
    """Apply the line table's keys to the title block, or to the further line that it is for."""
    context.mark, context.folder = table.mark, table.folder
    number = context.line_named(table.line or "")
    line: Record = next(
        (x for x in context.design.lines if x.number == number), context.design.line
    )
    spec = TABLES["lines" if number else "line"]
    for row in table.rows:
        cells = {key: text for key, text in row.cells.items() if text or key != "standard"}
        for key in (key for key, text in cells.items() if text and key not in spec.by_name):
            report.warnings.append(
                f"{table.where(row)}: a further line has no {key}, so it is left out."
            )
        try:
            line = read_item(spec, cells, context, line)
        except InputError as error:
            report.problems += [f"{table.where(row)}, {each}" for each in error.problems]
    if isinstance(line, ReferenceLine):
        context.design = put(context.design, line)
    else:
        changes: dict[str, Any] = {"line": line}
        context.design = replace(context.design, **changes)
    return line


def _merge_table(table: TextTable, context: Context, report: ImportReport) -> None:
    """Replace the design's objects of one table with the table's rows."""
    context.mark, context.folder = table.mark, table.folder
    context.default_line = context.line_named(table.line or "") or 0
    before = context.design
    earlier = getattr(before, table.name)
    parts = grouped(
        earlier,
        lambda item: (
            table.line is None
            or line_scopes.is_on_line(before, table.name, item, context.default_line)
        ),
    )
    replaced, kept = parts.get(True, []), parts.get(False, [])
    # A name is one control point or one train, whichever line it is met on.
    candidates = earlier if table.name in ("control_points", "trains") else replaced
    if not table.rows and replaced:
        report.warnings.append(
            f"{table.source}: it has no rows, so the design loses its {len(replaced)}."
        )
    items: Any = _read_items(in_usual_form(table, context, report), candidates, context, report)
    if table.name != "mileposts":
        merged = _in_earlier_order({item.id: item for item in (*kept, *items)}.values(), earlier)
    else:
        merged = earlier if list(items) == replaced else (*kept, *items)
    changes: dict[str, Any] = {table.name: merged}
    context.design = replace(context.design, **changes)
    if table.name in ("speeds", "grades", "curves") and _covers_less(replaced, items):
        report.warnings.append(
            f"{table.source}: it covers less of the line than the design's {table.name} did. "
            "Those beyond it are removed too."
        )
    elif table.name == "tracks":
        context.design = onto_new_tracks(before, context)
    elif table.name == "mileposts" and merged != earlier:
        changed = {line_of(post.position) for post in set(merged) ^ set(earlier)}
        if any(line_of(track.start) in changed for track in before.tracks):
            report.warnings.append(
                f"{table.source}: the mileposts have changed. Objects that are not imported with "
                "them keep their distances along the line, so their mileposts may change."
            )


def _in_earlier_order(items: Iterable[Any], earlier: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return the objects in their earlier order, with new ones last.

    That way, sorting a spreadsheet changes no sheet.
    """
    places = {item.id: index for index, item in enumerate(earlier)}
    return tuple(sorted(items, key=lambda item: places.get(item.id, len(places))))


def _covers_less(old_items: list[Any], items: tuple[Any, ...]) -> bool:
    """Return whether any old stretch lies wholly outside the range of the new ones."""
    if not (items and old_items):
        return False
    reach = {
        number: (min(item.start for item in own), max(item.end for item in own))
        for number, own in grouped(items, lambda item: line_of(item.start)).items()
    }
    spans = ((old, reach.get(line_of(old.start))) for old in old_items)
    return any(not span or old.end <= span[0] or old.start >= span[1] for old, span in spans)


def _is_controlled(item: Record) -> bool:
    """Return whether the object needs a control point."""
    is_absolute = isinstance(item, Signal) and item.kind == "absolute"
    return is_absolute or (isinstance(item, Turnout) and item.operation == "power")


def _read_items(
    table: TextTable, candidates: Collection[Record], context: Context, report: ImportReport
) -> tuple[Record, ...]:
    """Return the table's objects. Each row that stands for one of `candidates` keeps its id."""
    spec = TABLES[table.name]
    olds = match_rows(spec, table.rows, () if spec.kind is Milepost else candidates, context)
    if column := spec.by_name.get("control_point"):  # all at once, since each makes a new design
        names = dict.fromkeys(row.cells.get(column.name, "") for row in table.rows)
        context.add_control_points(map(column.cleaned, names))
    read: list[tuple[TextRow, Record]] = []
    is_whole = True
    for row, old in zip(table.rows, olds, strict=True):
        try:
            read.append((row, read_item(spec, row.cells, context, old)))
        except InputError as error:
            report.problems += [f"{table.where(row)}, {each}" for each in error.problems]
            context.unread.add((table.name, name_key(row.cells.get("name", ""))))
            is_whole = False
        while context.warnings:
            report.warnings.append(f"{table.where(row)}: {context.warnings.pop(0)}")
    unchanged = set(filter(None, olds)) if spec.kind in (SpeedLimit, Grade, Curve) else None
    if unchanged is not None:
        read = _without_repeats(table, read, unchanged, report)
    items = [
        item
        for _, item in read
        if not isinstance(item, Curve) or item.degree or item in (unchanged or ())  # not tangent
    ]
    if any(map(_is_controlled, items)) and "control_point" not in table.rows[0].cells:
        report.problems.append(
            f"{table.source}: the column control_point is missing. Add it: absolute signals and "
            "power turnouts need it."
        )
    report.problems += (f"{table.where(row)}: {problem}" for row, problem in _conflicts(read))
    if is_whole:  # a refused row would show as a gap
        report.warnings += (
            f"{table.where(row)}: {warning}" for row, warning in continuity_warnings(read, context)
        )
    return tuple(items)


def _without_repeats(
    table: TextTable,
    read: list[tuple[TextRow, Record]],
    unchanged: set[Record],
    report: ImportReport,
) -> list[tuple[TextRow, Record]]:
    """Return the rows without exact repeats, of which a railroad's database can have many."""
    seen: set[tuple[Any, ...]] = set()
    kept, repeats = [], []
    for row, item in read:
        values = astuple(item)[1:]  # all but the id
        if values in seen and item not in unchanged:
            repeats.append(row)
        else:
            seen.add(values)
            kept.append((row, item))
    if repeats:
        report.warnings.append(
            f"{table.where(repeats[0])}: it repeats an earlier row. Such rows go in only once "
            f"({len(repeats):,} in all)."
        )
    return kept


def _conflicts(read: list[tuple[TextRow, Record]]) -> Iterable[tuple[TextRow, str]]:
    """Yield a problem for each milepost that is out of order, and each repeated line name."""
    posts = {id(item): (row, item) for row, item in read if isinstance(item, Milepost)}
    in_order = sorted((post for _, post in posts.values()), key=lambda post: post.position)
    for own in grouped(in_order, lambda post: line_of(post.position)).values():
        yield from ((posts[id(post)][0], text) for post, text in milepost_problems(tuple(own)))
    first: dict[str, TextRow] = {}
    for row, item in read:
        is_line = isinstance(item, ReferenceLine)
        if is_line and (other := first.setdefault(name_key(row.cells["name"]), row)) is not row:
            yield row, f"the same line is in row {other.number} too. Remove one."
