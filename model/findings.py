"""Findings: the errors, warnings and notes that the analysis reports about a design."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from model.design import Design, Id
from model.units import Position

# An error makes a design unsafe or unusable; a warning is about naming, spacing and good practice.
Severity: TypeAlias = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True, slots=True)
class Mend:
    """A one-click fix: an edit that removes a finding."""

    label: str
    apply: Callable[[Design], Design] = field(compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """One error, warning or note about a design.

    `rule`, `objects` and `topic` identify it, and `figures` say how bad it is.
    """

    rule: str
    severity: Severity
    subject: str
    message: str  # whole sentences: the measured value, the limit and what would mend it
    position: Position | None = None
    objects: tuple[Id, ...] = ()
    topic: str = ""  # tells apart findings of one rule on the same objects
    figures: tuple[tuple[str, float], ...] = ()
    clause: str = ""
    mend: Mend | None = None
    brief: str = ""  # stands for the message where many of one rule are listed as one
