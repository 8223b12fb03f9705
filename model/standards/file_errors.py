"""Words the errors in a standard's file, naming each key as its author wrote it."""

import re
from typing import Any

import msgspec
from msgspec import inspect

from model.standards.standard import Standard

_STEP = re.compile(r"\[(\d+|\.\.\.)\]|(\w+)")
_EXPECTED = {
    "str": "must be text. Put it in quotes.",
    "float": "must be a number, with no quotes or commas.",
    "int": "must be a whole number, with no quotes.",
    "bool": "must be true or false, with no quotes.",
    "array": "must be a list, in square brackets.",
    "object": "must be a table of keys. The manual lists them.",
}


def entry_key(key: str, index: int, entry: object) -> str:
    """Return the key of a list's entry: `aspects (Clear)`, or with no name `rows (entry 3)`."""
    fields = msgspec.structs.asdict(entry) if isinstance(entry, msgspec.Struct) else entry
    names = map(fields.get, ("name", "train", "lamps")) if isinstance(fields, dict) else ()
    name = next((name for name in names if isinstance(name, str) and name.strip()), None)
    return f"{key} ({name or f'entry {index + 1}'})"


def form_problem(data: dict[str, Any], error: msgspec.ValidationError) -> str:
    """Return the message for an `error` that came of converting `data` to a Standard."""
    cause, _, path = str(error).replace("`", "").partition(" - at $.")
    key, kind = _follow(data, path)
    where = f"{key}: " if key else ""
    if unknown := re.fullmatch(r"Object contains unknown field (.*)", cause, re.DOTALL):
        known = [field.name for field in getattr(kind, "fields", ())]
        from difflib import get_close_matches

        close = get_close_matches(unknown[1], known, 1)
        remedy = f"The nearest is {close[0]}." if close else f"The keys are {', '.join(known)}."
        return f"{where}there is no key {unknown[1]} here. {remedy}"
    if missing := re.fullmatch(r"Object missing required field (\w+)", cause):
        return f"{where}{missing[1]} is missing. Add it."
    if isinstance(kind, inspect.LiteralType):
        return f"{where}must be one of {', '.join(f'{value!r}' for value in kind.values)}."
    if (expected := re.match(r"Expected (\w+)", cause)) and expected[1] in _EXPECTED:
        return where + _EXPECTED[expected[1]]
    return f"{where}{cause}. The manual lists the keys."


def _follow(value: Any, path: str) -> tuple[str, Any]:
    """Return the key at the end of a msgspec error path, and the type that belongs there."""
    key = ""
    kind: Any = inspect.type_info(Standard)
    for index, name in _STEP.findall(path):
        if name:
            key, value = f"{key}.{name}" if key else name, value[name]
            kind = next(field.type for field in kind.fields if field.name == name)
        elif index.isdigit():
            value = value[int(index)]
            key, kind = entry_key(key, int(index), value), kind.item_type
        else:
            return key, kind.value_type
        if isinstance(kind, inspect.UnionType):
            kind = next(each for each in kind.types if not isinstance(each, inspect.NoneType))
    return key, kind
