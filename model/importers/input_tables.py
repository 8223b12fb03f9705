"""Writes a design as its input tables, so that importing them again changes nothing."""

from model.design import Design, Id
from model.importers.cells.columns import Cell
from model.importers.cells.context import Context
from model.importers.recognition.mapping import require_table
from model.importers.tables import TABLES, TableSpec
from model.phases import EXISTING, at_phase, phases_of

Cells = tuple[Cell, ...]


def input_table(design: Design, name: str) -> tuple[tuple[str, ...], list[Cells]]:
    """Return a table's column names and rows. A whole job also has the phase columns."""
    spec = TABLES[require_table(name)]
    context = Context(design)
    if spec.name == "line":
        return ("key", "value"), [(c.name, c.cell(design.line, context)) for c in spec.columns]
    if spec.is_phased and design.staging and not design.staging.shown:
        return (*spec.by_name, *spec.phase_columns), _rows_of_job(design, spec)
    items = phases_of(design) if spec.name == "phases" else getattr(design, spec.name)
    return tuple(spec.by_name), [_cells(spec, item, context) for item in items]


def _cells(spec: TableSpec, item: object, context: Context) -> Cells:
    return tuple(column.cell(item, context) for column in spec.columns)


def _rows_of_job(design: Design, spec: TableSpec) -> list[Cells]:
    """Return a row for each version of each object, with the phases that build and remove it."""
    staging = at_phase(design, EXISTING).staging or design.staging
    assert staging is not None
    forms: dict[Id, list[tuple[Cells, dict[str, Cell]]]] = {}
    standing: dict[Id, Cells] = {}
    for name in staging.names:
        context = Context(at_phase(design, name))
        now = {item.id: _cells(spec, item, context) for item in getattr(context.design, spec.name)}
        for key in (key for key, cells in standing.items() if now.get(key) != cells):
            forms[key][-1][1]["removed"] = name
        for key, cells in now.items():
            if (old := standing.get(key)) != cells:
                when: dict[str, Cell] = {"built": None if name == EXISTING else name}
                if old and "name" in spec.by_name:
                    at = list(spec.by_name).index("name")
                    when["was"] = old[at] if old[at] != cells[at] else None
                forms.setdefault(key, []).append((cells, when))
        standing = now
    for step in staging.steps:  # a removal that comes too soon, and so is an error
        for key in standing.keys() & set(step.removed):
            forms[key][-1][1]["removed"] = step.name
    rows = (form for each in forms.values() for form in each)
    return [(*cells, *map(when.get, spec.phase_columns)) for cells, when in rows]
