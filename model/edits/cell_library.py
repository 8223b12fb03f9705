"""The design's copies of a firm's cells, and the symbols that they stand for."""

from collections.abc import Collection, Iterable

from msgspec.structs import replace

from model.design import Design, IdSource, drop
from model.design.drafting import LibraryCell
from model.edits.bounded import put_checked
from model.errors import InputError
from model.importers.cells.number_text import parse_number
from model.storage.bounds import bounds_of
from model.wording import counted


def cell_named(design: Design, name: str) -> LibraryCell:
    """Return the design's cell of that name, in any case."""
    for cell in design.cells:
        if cell.name.casefold() == name.casefold():
            return cell
    known = ", ".join(cell.name for cell in design.cells[:12]) or "none"
    raise InputError(f"The design has no cell named {name!r}. It has: {known}.")


def add_cells(design: Design, cells: Iterable[LibraryCell]) -> Design:
    """Add cells. One with a name that the design has redraws that cell wherever it is used."""
    new_id, known = IdSource(design), {cell.name.casefold(): cell for cell in design.cells}
    for cell in cells:
        if old := known.get(cell.name.casefold()):
            known[cell.name.casefold()] = replace(old, source=cell.source, drawing=cell.drawing)
        else:
            known[cell.name.casefold()] = replace(cell, id=new_id(LibraryCell))
    return put_checked(design, *known.values())


def remove_cell(design: Design, name: str) -> Design:
    """Remove a cell that is placed nowhere. The symbols that it stood for come back."""
    cell = cell_named(design, name)
    if placed := sum(shape.cell == cell.name for shape in (*design.shapes, *design.sheet_shapes)):
        raise InputError(f"{cell.name} is placed {counted(placed, 'time')}. Delete those first.")
    return drop(design, [cell.id])


def map_symbols(design: Design, symbols: Collection[str], name: str) -> Design:
    """Draw the cell of that name for these built-in symbols. A blank name brings them back."""
    chosen = cell_named(design, name) if name else None

    def mapped(cell: LibraryCell) -> LibraryCell:
        kept = {*cell.replaces, *symbols} if cell is chosen else {*cell.replaces} - {*symbols}
        return replace(cell, replaces=tuple(sorted(kept)))

    return put_checked(design, *map(mapped, design.cells))


def set_number(design: Design, name: str, field: str, text: str) -> Design:
    """Give the cell of that name the `cell_scale` or the `rotation_deg` that was typed."""
    cell = cell_named(design, name)
    try:
        value = parse_number(text, mark=".", bounds=bounds_of(field))
    except InputError as error:
        raise InputError(f"{cell.name}: {error}") from error
    return put_checked(design, replace(cell, **{field: value}))
