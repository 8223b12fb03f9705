"""A design as canonical JSON text: one object a line, and equal designs give equal bytes."""

import json
from functools import cache
from typing import Any

import msgspec

from model.design.kinds import fields_with
from model.units import along_line, line_of

_encode = json.JSONEncoder(ensure_ascii=False).encode


def plain(value: Any) -> Any:
    """Return a value as dicts, lists and scalars, without the fields that are at their defaults."""
    if isinstance(value, msgspec.Struct):
        return {
            key: plain_field(type(value), name, part)
            for name, key, default in _fields(type(value))
            if (part := getattr(value, name)) != default
        }
    if isinstance(value, tuple | list):
        return [plain(part) for part in value]
    if isinstance(value, frozenset):
        return [plain(part) for part in sorted(value)]
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if isinstance(value, str | int | float | None) else msgspec.to_builtins(value)


def plain_field(kind: type[msgspec.Struct], name: str, value: Any) -> Any:
    """Return the value of one field of that kind of record, as `plain` writes it."""
    return _place(value) if name in fields_with(kind, "position") else plain(value)


def _place(value: Any) -> Any:
    """Write a position on a further line as that line's number and the place along it."""
    if isinstance(value, tuple):
        return [_place(part) for part in value]
    if value is None or line_of(value) == 0:
        return value
    return {"line": line_of(value), "at": along_line(value)}


@cache
def _fields(kind: type[msgspec.Struct]) -> list[tuple[str, str, object]]:
    return [
        (
            field.name,
            field.encode_name,
            field.default_factory() if callable(field.default_factory) else field.default,
        )
        for field in msgspec.structs.fields(kind)
    ]


def lay_out(value: Any, indent: str = "") -> str:
    """Return JSON text in which each object of a list is on a line of its own."""
    inner = indent + "  "
    if indent and not _holds_a_list_of_objects(value):
        return _encode(value)
    if isinstance(value, list):
        lines = [inner + lay_out(part, inner) for part in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    lines = [f"{inner}{_encode(str(key))}: {lay_out(part, inner)}" for key, part in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _holds_a_list_of_objects(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict)
    return isinstance(value, dict) and any(map(_holds_a_list_of_objects, value.values()))
