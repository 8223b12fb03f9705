"""Builds the findings and fixes of the checks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from msgspec.structs import replace

from model.design import Design, Id, Item, Signal, put
from model.edits import move
from model.findings import Finding, Mend, Severity
from model.ground.ground import LOCATION
from model.grouping import grouped
from model.standards.limits import Rule
from model.units import Position
from model.wording import listed

T = TypeVar("T")

_MOST_IN_SUBJECT = 4


def finding(
    design: Design,
    rule: str,
    severity: Severity,
    items: Sequence[Item],
    position: Position | None,
    message: str,
    *,
    limit: Rule | None = None,
    topic: str = "",
    subject: str = "",
    mend: Mend | None = None,
    **figures: float,
) -> Finding:
    """Return a finding about these objects. Further keywords are its figures."""
    return Finding(
        rule=rule,
        severity=severity,
        subject=subject or _subject(design, items),
        message=message,
        position=position,
        objects=tuple(dict.fromkeys([item.id for item in items])),
        topic=topic,
        figures=tuple(figures.items()),
        clause=limit.citation if limit else "",
        mend=mend,
    )


def _subject(design: Design, items: Sequence[Item]) -> str:
    labels = list(dict.fromkeys(map(design.label, items)))
    if len(labels) > _MOST_IN_SUBJECT:
        labels[2:] = [f"and {len(labels) - 2} more"]
    return ", ".join(labels)


def named(design: Design, items: Iterable[Item]) -> str:
    """Return the objects' labels as a list in a sentence."""
    return listed(map(design.label, items))


def by_location(values: Iterable[T], signal_of: Callable[[T], Signal]) -> list[list[T]]:
    """Group the values whose signals stand side by side and face the same way."""
    groups: list[list[T]] = []
    for same_way in grouped(values, lambda value: signal_of(value).direction).values():
        first = None
        for value in sorted(same_way, key=lambda value: signal_of(value).position):
            if first is None or signal_of(value).position - first > LOCATION:
                first = signal_of(value).position
                groups.append([])
            groups[-1].append(value)
    return groups


def mend_by_setting(label: str, fields: Mapping[Id, Mapping[str, Any]]) -> Mend:
    """Return a fix that sets fields of these objects."""

    def apply(design: Design) -> Design:
        present = (item_id for item_id in fields if item_id in design.by_id)
        return put(design, *(replace(design.by_id[key], **fields[key]) for key in present))

    return Mend(label, apply)


def mend_by_moving(label: str, ids: Sequence[Id], by: Position) -> Mend:
    """Return a fix that moves these objects along their line."""

    def apply(design: Design) -> Design:
        return move(design, ids, by)

    return Mend(label, apply)
