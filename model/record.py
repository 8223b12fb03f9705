"""Base classes for stored records and for small derived values."""

import msgspec
from msgspec import NODEFAULT, Struct
from msgspec.structs import fields

_defaults: dict[type[Struct], dict[str, object]] = {}


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """An immutable stored value. An unknown field is refused, never dropped."""


class Value(msgspec.Struct, frozen=True, gc=False):
    """A small derived value, of which an analysis makes thousands. It is never part of a cycle.

    It is several times quicker to make than a named tuple or a dataclass.
    """


def plain_data(value: object) -> object:
    """Return JSON data that is equal for equal values, without fields at their defaults."""
    if isinstance(value, Struct):
        return {
            name: plain_data(getattr(value, name))
            for name, default in _defaults_of(type(value)).items()
            if getattr(value, name) != default and name != "pinned"
        }
    if isinstance(value, dict):
        return {str(key): plain_data(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [plain_data(each) for each in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def _defaults_of(kind: type[Struct]) -> dict[str, object]:
    if kind not in _defaults:
        _defaults[kind] = {
            field.name: (
                field.default if field.default_factory is NODEFAULT else field.default_factory()
            )
            for field in fields(kind)
        }
    return _defaults[kind]
