"""Gathers what a standard says that no primary source settles."""

from collections.abc import Iterator

import msgspec

from model.standards.standard import Standard


def unconfirmed_in(standard: Standard) -> list[str]:
    """Return every `unconfirmed` note of a standard, each after the key that it is about."""
    return [*standard.unconfirmed, *_notes(standard, "")]


def _notes(value: object, key: str) -> Iterator[str]:
    if isinstance(value, tuple):
        for each in value:
            name = getattr(each, "name", None) or getattr(each, "train", "")
            yield from _notes(each, f"{key} ({name})")
    elif isinstance(value, msgspec.Struct):
        for field, inner in msgspec.structs.asdict(value).items():
            if field == "unconfirmed" and isinstance(inner, str) and inner:
                yield f"{key}: {inner}"
            else:
                yield from _notes(inner, f"{key}.{field}" if key else field)
