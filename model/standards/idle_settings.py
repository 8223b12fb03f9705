"""Finds the settings of a valid standard that can have no effect."""

from collections.abc import Iterator

from model.standards.aspects import NORMAL, STOP, Aspect
from model.standards.braking import BrakingCurve
from model.standards.standard import Standard


def idle_settings(standard: Standard) -> list[str]:
    """Return a sentence for each setting that has no effect, starting with its key."""
    found = [*_idle_in_signaling(standard), *_idle_in_speeds(standard)]
    for index, aspect in enumerate(standard.aspects):
        causes = _idle_in_aspect(standard, aspect, standard.aspects[:index])
        found += [f"aspects ({aspect.name}): {cause}" for cause in causes]
    for curve in standard.braking:
        found += [f"braking ({curve.train}): {cause}" for cause in _idle_in_curve(curve)]
    return found


def _idle_in_signaling(standard: Standard) -> Iterator[str]:
    rule, aspects = standard.signaling, standard.aspects
    in_advance = any(aspect.second != NORMAL or aspect.advance for aspect in aspects)
    if rule.four_aspect and not in_advance:
        yield (
            "signaling.four_aspect: no aspect gives an advance warning. Give one second = "
            '"Stop" or advance = true, or set four_aspect = false.'
        )
    if rule.short_block_ft and not any(
        aspect.second == STOP or aspect.steps_down == "short-block" for aspect in aspects
    ):
        yield 'signaling.short_block_ft: no aspect has second = "Stop" or steps down before one.'
    if rule.by_sight and any(aspect.next != NORMAL for aspect in aspects):
        yield "signaling.by_sight: no warning is given by sight, so no aspect's next counts."


def _idle_in_speeds(standard: Standard) -> Iterator[str]:
    named = {
        speed
        for a in standard.aspects
        for speed in (a.through, a.next, a.second, a.entry, a.resumes, a.running_next)
    }
    trains = {curve.train for curve in standard.braking}
    for speed in standard.speeds:
        if speed.turnout is None and speed.name not in named:
            yield f"speeds ({speed.name}): it has no turnout, and no aspect names it."
        for train in sorted(speed.mph.keys() - trains):
            yield f"speeds ({speed.name}): there is no train named {train} under braking."


def _idle_in_aspect(
    standard: Standard, aspect: Aspect, earlier: tuple[Aspect, ...]
) -> Iterator[str]:
    if aspect.steps_down == "short-block" and not standard.signaling.short_block_ft:
        yield "steps_down is for a short block, but signaling.short_block_ft is 0."
    if aspect.resumes in standard.speeds_by_name and (
        standard.slowness(aspect.resumes) >= standard.slowness(aspect.through)
    ):
        yield f"resumes is no higher than its {aspect.through} speed in the turnouts."
    for other in earlier:
        if _demands(other) == _demands(aspect) and all(
            {*standard.head_counts(aspect, dwarf=dwarf)}
            <= {*standard.head_counts(other, dwarf=dwarf)}
            for dwarf in (False, True)
        ):
            yield f"it demands the same as {other.name}, so only an override can show it."
            break


def _demands(aspect: Aspect) -> tuple[object, ...]:
    speeds = aspect.through, aspect.next, aspect.second, aspect.entry, aspect.resumes
    uses = aspect.steps_down, aspect.advance, aspect.plate, aspect.to_yard
    return *speeds, aspect.next_diverging, aspect.holds, *uses


def _idle_in_curve(curve: BrakingCurve) -> Iterator[str]:
    usual = BrakingCurve(train=curve.train, max_mph=curve.max_mph)
    by_rate = curve.grade_method == "rate"
    unused = ("rising_divisor", "falling_divisor") if by_rate else ("rate_per_grade_mphps",)
    for key in unused:
        if getattr(curve, key) != getattr(usual, key):
            yield f'{key} is not used with grade_method = "{curve.grade_method}".'
    if curve.overspeed_cap_mph is not None and not curve.overspeed_mph:
        yield "overspeed_cap_mph has no overspeed_mph to limit."
    if curve.table is not None and curve.overspeed_mph:
        yield "overspeed_mph is not added to a table's speeds, so its distances must include it."
    if curve.table is not None and not (curve.table_is_level or curve.credit_for_rise):
        yield "credit_for_rise does not apply to a table, whose columns give each grade's distance."
    if curve.table_is_level and curve.table is None:
        yield "table_is_level is set, but there is no table."
