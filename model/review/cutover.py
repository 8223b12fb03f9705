"""What each cutover changes, location by location."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, LampOut, Route
from model.design import ControlPoint, Id, Signal
from model.grouping import grouped
from model.phase_analyses import baseline_analysis, work_analyses
from model.phases import shown_phase
from model.review.changes import Change, ChangeKind, before_and_after, kind_of_change
from model.review.compare import Comparison, compare
from model.units import Position, from_feet
from model.wording import counted

Part: TypeAlias = Literal["apparatus", "aspects", "codes", "lamp-out", "locking"]
_PARTS: tuple[Part, ...] = get_args(Part)
_ONE_LOCATION = from_feet(300)


@dataclass(frozen=True, slots=True)
class CutoverStep:
    """One thing to change at a location during a cutover."""

    part: Part
    kind: ChangeKind
    label: str
    detail: str
    position: Position | None


@dataclass(frozen=True, slots=True)
class CutoverLocation:
    """The steps at a control point, at a cluster of apparatus, or with no position at all."""

    control_point: ControlPoint | None
    position: Position | None
    steps: tuple[CutoverStep, ...]

    @property
    def is_away_from_work(self) -> bool:
        """Whether its circuits change though nothing is built or removed there."""
        return all(step.part != "apparatus" for step in self.steps)


def phase_comparison(analysis: Analysis) -> Comparison | None:
    """Return the shown work compared with the railroad before it, or None if there is none."""
    before = baseline_analysis(analysis)
    return None if before is None else compare(before, analysis, same_job=True)


def cutovers_of(analysis: Analysis) -> dict[str, list[CutoverLocation]]:
    """Return the locations of the phase that is shown, or of each phase of a whole job."""
    return {
        shown_phase(each.design): _locations(comparison)
        for each in work_analyses(analysis)
        if (comparison := each.derived(phase_comparison)) is not None
    }


def _locations(comparison: Comparison) -> list[CutoverLocation]:
    """Return the comparison's steps grouped by control point, or by nearness outside one."""
    plants = [
        (point, low - _ONE_LOCATION, high + _ONE_LOCATION)
        for design in (comparison.new.design, comparison.old.design)
        for point in design.control_points
        for low, high in design.limits_by_line(point).values()
    ]
    steps = sorted(_steps(comparison), key=lambda step: (step.position is None, step.position or 0))
    found: dict[Id | Position | None, list[CutoverStep]] = {}
    points: dict[Id | Position | None, ControlPoint] = {}
    cluster = None
    for step in steps:
        key: Id | Position | None = None
        if (at := step.position) is not None:
            point = next((point for point, low, high in plants if low <= at <= high), None)
            if point is None and (cluster is None or at - cluster > _ONE_LOCATION):
                cluster = at
            key = point.id if point else cluster
            points |= {key: point} if point else {}
        found.setdefault(key, []).append(step)
    return [
        CutoverLocation(
            points.get(key), own[0].position, tuple(sorted(own, key=lambda s: _PARTS.index(s.part)))
        )
        for key, own in found.items()
    ]


def _steps(comparison: Comparison) -> Iterator[CutoverStep]:
    """Yield the cutover's steps. A removed signal is one step, without its aspects or routes."""
    for change in comparison.layout:
        yield _step("apparatus", change)
        was, now = (getattr(item, "position", None) for item in (change.old, change.new))
        if was is not None and now is not None and abs(now - was) > _ONE_LOCATION:
            to = f"it moves to {comparison.new.design.stationing.mp_text(now)}"
            yield CutoverStep("apparatus", "removed", change.label, to, was)
    gone = {c.old.id for c in comparison.layout if isinstance(c.old, Signal) and c.new is None}
    charted = [c for c in comparison.chart if c.new or c.old[0].signal.id not in gone]
    yield from (_step("aspects", _at_signal(comparison, c, c.old[:1])) for c in charted)
    yield from _code_steps(comparison)
    lamp_out = [c for c in comparison.lamp_out if not (c.old and c.old.signal.id in gone)]
    placed = [_at_signal(comparison, c, [c.old] if c.old else []) for c in lamp_out]
    for (label, at), rows in grouped(placed, lambda c: (c.label, c.position)).items():
        kind = rows[0].kind if len({row.kind for row in rows}) == 1 else "changed"
        detail = f"{counted(len(rows), 'row')}: see the lamp-out sheets"
        yield CutoverStep("lamp-out", kind, label, detail, at)
    for route in comparison.locking:
        if not (route.old and route.old.signal.id in gone):
            yield _step("locking", _at_signal(comparison, route, [route.old] if route.old else []))


def _at_signal(
    comparison: Comparison, change: Change, rows: Sequence[ChartLine | LampOut | Route]
) -> Change:
    """Return the change with the name and place that its signal has after the phase."""
    design = comparison.new.design
    now = design.find(Signal, comparison.matching.new_id(rows[0].signal.id)) if rows else None
    return (
        replace(change, label=f"signal {design.label(now)}", position=now.position)
        if now
        else change
    )


def _step(part: Part, change: Change) -> CutoverStep:
    return CutoverStep(part, change.kind, change.label, change.detail, change.position)


def _code_steps(comparison: Comparison) -> Iterator[CutoverStep]:
    """Yield a step for each signal whose receiver or transmitter gains or loses a code."""
    old, new = comparison.old, comparison.new
    before = grouped(old.chart, lambda line: comparison.matching.new_id(line.signal.id))
    for key, lines in grouped(new.chart, lambda line: line.signal.id).items():
        phrases = []
        for verb, field in (("receives", "code"), ("sends", "code_sent")):
            was, now = (
                sorted({getattr(line, field) for line in each} - {""})
                for each in (before.get(key, ()), lines)
            )
            if was != now:
                codes = before_and_after(was, now or ["none"], ", ") if was else ", ".join(now)
                phrases.append(f"{verb} {codes}")
        if phrases:
            signal, kind = lines[0].signal, kind_of_change(key in before, True)
            label = f"signal {new.design.label(signal)}"
            yield CutoverStep("codes", kind, label, "; ".join(phrases), signal.position)
