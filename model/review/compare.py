"""Compares a design with an earlier one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from model.analysis.analysis import Analysis
from model.analyze import analyze
from model.design import Design, Id, Track
from model.design.drafting import Drawn
from model.review.changes import Change, ChartChange, LampOutChange, LockingChange, ObjectChange
from model.review.chart_changes import chart_changes, lamp_out_changes
from model.review.layout_changes import object_changes, setting_changes
from model.review.locking_changes import locking_changes
from model.review.matching import Matching
from model.review.renumbering import with_line_numbers_of
from model.units import Position, Span, line_of

_Joint = tuple[Id, Position]
ChangeT = TypeVar("ChangeT", bound=Change)


@dataclass(frozen=True)
class Comparison:
    """All the differences between two designs. It is false if there are none.

    Each list runs along the line. `old` has the new design's line numbers.
    """

    old: Analysis
    new: Analysis
    matching: Matching
    settings: tuple[Change, ...]
    layout: tuple[ObjectChange, ...]
    chart: tuple[ChartChange, ...]
    lamp_out: tuple[LampOutChange, ...]
    locking: tuple[LockingChange, ...]

    def design_at(self, position: Position) -> Design:
        """Return the design whose mileposts name a position: the new, unless its line is gone."""
        is_kept = line_of(position) in self.new.design.lines_by_number
        return (self.new if is_kept else self.old).design

    def place_of(self, change: Change) -> str:
        """Return `22.95`, or on a further line `Branch 2.10`. Blank if it has no place."""
        if (at := change.position) is None:
            return ""
        design = self.design_at(at)
        return f"{design.line_at(at).name} {design.stationing.mp_at(at):.2f}".lstrip()

    @property
    def changes(self) -> tuple[Change, ...]:
        """The changes of all parts, in one sequence."""
        return (*self.settings, *self.layout, *self.chart, *self.lamp_out, *self.locking)

    @property
    def parts(self) -> dict[str, Sequence[Change]]:
        """The changes, grouped under a heading for each part of the comparison."""
        return {
            "Title block, mileposts and standards": self.settings,
            "Layout": self.layout,
            "Aspect chart": self.chart,
            "Lamp-out": self.lamp_out,
            "Locking": self.locking,
        }

    @property
    def marked_ids(self) -> tuple[frozenset[Id], frozenset[Id]]:
        """The new design's objects that are new work, and the old one's that are removed work."""
        removed = (
            each.old.id
            for each in self.layout
            if each.old and each.kind != "changed"
            # Words that have moved would be printed over themselves.
            if not (isinstance(each.new, Drawn) and each.new.form in ("text", "leader"))
        )
        return frozenset(each.new.id for each in self.layout if each.new), frozenset(removed)

    @cached_property
    def kept_track(self) -> tuple[dict[Id, Span], dict[Id, Span]]:
        """The span that stays of each lengthened or shortened track.

        By the new design's ids, and by the old one's.
        """
        in_new, in_old = {}, {}
        for old, new in ((each.old, each.new) for each in self.layout if each.kind == "moved"):
            if isinstance(old, Track) and isinstance(new, Track):
                start, end = max(old.start, new.start), min(old.end, new.end)
                if start < end and old.offset_ft == new.offset_ft:
                    in_new[new.id] = in_old[old.id] = (start, end)
        return in_new, in_old

    @cached_property
    def marked_joints(self) -> tuple[frozenset[_Joint], frozenset[_Joint]]:
        """The new joints by the new design's tracks, and the removed ones by the old one's.

        Those that signals imply are among them, though they are no objects.
        """
        now, was = (
            {(path, at) for path, joints in each.circuits.joints.items() for at in joints}
            for each in (self.new, self.old)
        )
        carried = {(self.matching.new_id(path), at): (path, at) for path, at in was}
        removed = (old for new, old in carried.items() if new not in now)
        return frozenset(now - carried.keys()), frozenset(removed)

    @cached_property
    def recharted_signals(self) -> frozenset[Id]:
        """The new ids of the signals whose chart lines or lamp-out rows differ."""
        old = {line.signal.id for each in self.chart for line in each.old}
        new = {line.signal.id for each in self.chart for line in each.new}
        old |= {each.old.signal.id for each in self.lamp_out if each.old}
        new |= {each.new.signal.id for each in self.lamp_out if each.new}
        return frozenset(new | set(map(self.matching.new_id, old)))

    @property
    def summary(self) -> str:
        """A sentence that counts the changes in each part."""
        names = ("setting", "object", "chart line", "lamp-out row", "route")
        counts = zip(names, map(len, self.parts.values()), strict=True)
        phrases = [f"{count:,} {name}{'s' * (count > 1)}" for name, count in counts if count]
        return f"Changes: {', '.join(phrases)}." if phrases else "No changes."

    def __bool__(self) -> bool:
        return bool(self.changes)


def compare(old: Analysis, new: Analysis, *, same_job: bool = False) -> Comparison:
    """Return all that differs between two designs, which need not share a history.

    Between two phases of the `same_job`, equipment that is replaced in kind is new work too.
    """
    if (renumbered := with_line_numbers_of(old.design, new.design)) is not old.design:
        old = analyze(renumbered)
    matching = Matching(old.design, new.design, same_job=same_job)
    return Comparison(
        old=old,
        new=new,
        matching=matching,
        settings=tuple(setting_changes(old.design, new.design)),
        layout=_sorted_by_position(object_changes(old, new, matching)),
        chart=_sorted_by_position(chart_changes(old, new, matching)),
        lamp_out=_sorted_by_position(lamp_out_changes(old, new, matching)),
        locking=_sorted_by_position(locking_changes(old, new, matching)),
    )


def _sorted_by_position(changes: Iterable[ChangeT]) -> tuple[ChangeT, ...]:
    return tuple(sorted(changes, key=lambda c: (c.position is None, c.position or 0, c.label)))
