"""The kinds of difference between two designs."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from model.analysis.results import ChartLine, LampOut, Route
from model.design import Item
from model.units import Position

ChangeKind: TypeAlias = Literal["new", "removed", "moved", "changed"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One difference between two designs. Subclasses also hold what differs."""

    part: Literal["layout", "chart", "lamp-out", "locking", "settings", "table"]
    kind: ChangeKind
    label: str
    detail: str
    position: Position | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ObjectChange(Change):
    """An object that differs. `old` is as the old design has it, with that design's ids."""

    old: Item | None
    new: Item | None


@dataclass(frozen=True, slots=True, kw_only=True)
class ChartChange(Change):
    """A difference in the chart lines of one signal, route and aspect."""

    old: tuple[ChartLine, ...]
    new: tuple[ChartLine, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class LampOutChange(Change):
    """A difference in one row of a signal's lamp-out scheme."""

    old: LampOut | None
    new: LampOut | None


@dataclass(frozen=True, slots=True, kw_only=True)
class LockingChange(Change):
    """A difference in what one route locks and proves."""

    old: Route | None
    new: Route | None


def kind_of_change(was: object, now: object) -> ChangeKind:
    """Return what became of something, given what there was of it and what there is now."""
    return "changed" if was and now else "new" if now else "removed"


def before_and_after(was: list[str], now: list[str], separator: str = " or ") -> str:
    """Return `A, now B`, or if some entries stay, `now also B, no longer A`."""
    gone, added = [each for each in was if each not in now], [e for e in now if e not in was]
    if len(gone) == len(was) or not (gone or added):
        return f"{separator.join(was)}, now {separator.join(now)}"
    parts = (("now also", added), ("no longer", gone))
    return ", ".join(f"{words} {separator.join(texts)}" for words, texts in parts if texts)
