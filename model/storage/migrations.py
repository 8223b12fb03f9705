"""Brings an older file up to date, one version at a time."""

from collections.abc import Callable
from typing import Any, TypeAlias

Document: TypeAlias = dict[str, Any]


def _from_version_1(document: Document) -> Document:
    """Keep every braking dimension on the plans, so that issued sheets do not change."""
    if isinstance(standards := document.get("standards"), list):
        document = {**document, "standards": list(map(_without_null_limits, standards))}
    choices = document.get("sheet_set", {})
    if not isinstance(choices, dict):
        return document  # the reader says what is wrong with it
    return {**document, "sheet_set": {**choices, "braking": "all"}}


def _without_null_limits(standard: Any) -> Any:
    """Leave out each section of the limits that is null. A safety rule then takes its default."""
    if not isinstance(standard, dict) or not isinstance(standard.get("limits"), dict):
        return standard
    given = {key: value for key, value in standard["limits"].items() if value is not None}
    return {**standard, "limits": given}


# The first step turns version 1 into version 2, and so on. A file omits fields that are at their
# defaults, so a change of default needs a step that writes the old one out.
STEPS: list[Callable[[Document], Document]] = [_from_version_1]


def current_version() -> int:
    """Return the version of the file format that this program writes."""
    return len(STEPS) + 1


def migrate(document: Document, version: int) -> Document:
    """Return a document of that format version in the current one."""
    for step in STEPS[version - 1 :]:
        document = step(document)
    return document
