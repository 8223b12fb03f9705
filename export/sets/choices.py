"""Reads the user's choices of sheets by number, of border fields and of layer names."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from msgspec.structs import replace

from export.sheets.border.fields import FIELDS, attribute_tags
from model.design.sheet_set import Border
from model.errors import InputError


def sheet_key(numbers: Mapping[str, str], number: str) -> str:
    """Return the key of the sheet with this number or key. Keys outlast renumbering."""
    for key, each in numbers.items():
        if number.strip().casefold() in (each.casefold(), key.casefold()):
            return key
    raise InputError(f"The set has no sheet {number!r}. `wayside export --list` names them.")


def with_fields(border: Border, fields: Iterable[tuple[str, str]]) -> Border:
    """Return the border with each attribute tag mapped to a field. A blank field unmaps it."""
    tags = {tag.casefold(): tag for tag in attribute_tags(border)}
    mapped = dict(border.fields)
    for tag, field in fields:
        if tag.casefold() not in tags:
            known = ", ".join(tags.values()) or "none"
            raise InputError(f"The border has no attribute {tag!r}. Its attributes are: {known}.")
        if field and field not in FIELDS:
            raise InputError(f"There is no field {field!r}. Use one of {', '.join(FIELDS)}.")
        mapped[tags[tag.casefold()]] = field
    return replace(border, fields={tag: field for tag, field in mapped.items() if field})


def read_layer_map(path: Path) -> list[tuple[str, str]]:
    """Return the pairs of our layer and the client's from a two-column CSV or XLSX file.

    A row that starts with `layer` or `ours` is a heading.
    """
    from model.importers.sources import read_grids

    rows = [(n, row) for n, row in enumerate(read_grids(path, [])[0].rows, 1) if any(row)]
    for number, row in rows:
        if len(row) < 2:
            raise InputError(f"{path}, row {number}: give our layer, a comma, and the client's.")
    pairs = [(row[0].strip(), row[1].strip()) for _, row in rows]
    return [pair for pair in pairs if pair[0].casefold() not in ("layer", "ours")]


def with_layers(names: Mapping[str, str], pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the layer map with these pairs added. A blank name removes a mapping."""
    merged = {**names, **{ours.upper(): theirs for ours, theirs in pairs}}
    return {ours: theirs for ours, theirs in merged.items() if theirs}
