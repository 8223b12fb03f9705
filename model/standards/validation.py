"""What makes a standard unusable or unsafe. Each problem names the key and the cause."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import get_args

import msgspec

from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.braking import BrakingCurve, BrakingTable
from model.standards.file_errors import entry_key
from model.standards.lamp_validation import (
    aspect_lamp_problems,
    indicator_problems,
    lamp_out_problems,
    shared_lamp_problems,
)
from model.standards.lamps import MAX_HEADS
from model.standards.reading import is_more_favorable
from model.standards.signaling import HeadStyle
from model.standards.standard import Standard

_MOST = {"aspects": 200, "speeds": 20, "braking": 10, "rows": 2_000}
_MOST_OTHERS = 200
_LARGEST = 1e7
_FASTEST_RATE_MPHPS = 10
_RESERVED = (NORMAL, RESTRICTED, STOP, DIVERGING, ANY_ROUTE)


# Every save and load checks the design's standards, which seldom change.
_known_valid: deque[Standard] = deque(maxlen=16)


def remember_as_valid(standard: Standard) -> None:
    """Remember that a standard is valid, so that `standard_problems` need not check it again."""
    _known_valid.append(standard)


def standard_problems(standard: Standard) -> list[str]:
    """Return what makes a standard unusable or unsafe, or an empty list if it is valid."""
    if standard in tuple(_known_valid):
        return []
    # Each stage may rely on those before it.
    for stage in (_sizes, _parts, _aspect_set, _codes, lamp_out_problems):
        if found := list(stage(standard)):
            return found
    remember_as_valid(standard)
    return []


def _sizes(value: object, key: str = "") -> Iterator[str]:
    """Yield a problem for each list that is too long, and each number out of range."""
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.asdict(value)
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _sizes(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, tuple):
        most = _MOST.get(key.rpartition(".")[2], _MOST_OTHERS)
        if len(value) > most:
            yield f"{key}: has {len(value):,} entries, and the limit is {most:,}."
            return
        for index, inner in enumerate(value):
            yield from _sizes(inner, entry_key(key, index, inner))
    elif isinstance(value, int | float):
        if not abs(value) <= _LARGEST:
            yield f"{key}: is not a usable number."
        elif value < 0 and "grades_pct" not in key:
            yield f"{key}: must not be negative."


def _parts(standard: Standard) -> Iterator[str]:
    """Yield the problems of each section of a standard, taken by itself."""
    if not standard.key.strip():
        yield "key: is blank. Give the standard a short name."
    if not standard.name.strip():
        yield "name: is blank. The sheets print it."
    yield from _signaling_problems(standard)
    yield from standard.naming.problems()
    if not standard.braking:
        yield "braking: there is no train. Give one at least."
    yield from _repeats("braking", "train", (curve.train for curve in standard.braking))
    for curve in standard.braking:
        yield from (f"braking ({curve.train}): {text}" for text in _curve_problems(curve))
    yield from _speed_problems(standard)
    yield from indicator_problems(standard)
    yield from _repeats("aspects", "name", (aspect.name for aspect in standard.aspects))
    yield from _repeats("aspects", "short name", (aspect.short for aspect in standard.aspects))
    for aspect in standard.aspects:
        yield from (
            f"aspects ({aspect.name}): {text}" for text in _aspect_problems(standard, aspect)
        )


def _repeats(key: str, what: str, values: Iterable[str]) -> Iterator[str]:
    for value, count in Counter(values).items():
        if not value.strip():
            yield f"{key}: a {what} is blank."
        elif count > 1:
            yield f"{key}: the {what} {value} is used {count} times. Each needs its own."


def _signaling_problems(standard: Standard) -> Iterator[str]:
    signaling = standard.signaling
    for key in ("absolute_heads", "approach_heads", "other_heads"):
        if not 1 <= getattr(signaling, key) <= MAX_HEADS:
            yield f"signaling.{key}: must be from 1 to {MAX_HEADS}."
    if signaling.overlap > 3:
        yield "signaling.overlap: must be from 0 to 3."
    if signaling.style not in get_args(HeadStyle):
        yield f"signaling.style: must be one of {', '.join(get_args(HeadStyle))}."


def _curve_problems(curve: BrakingCurve) -> Iterator[str]:
    if not 1 <= curve.max_mph <= 300:
        yield "max_mph must be from 1 to 300."
    if curve.table is not None:
        yield from (f"table: {text}" for text in _table_problems(curve.table))
    if (curve.table is None or curve.table_is_level) and curve.rate_mphps <= 0:
        yield "give a rate_mphps above 0, or a table by speed and grade."
    if curve.rate_mphps > _FASTEST_RATE_MPHPS:
        yield f"rate_mphps is in mph a second, and no train does more than {_FASTEST_RATE_MPHPS}."
    if curve.table is None and curve.grade_method == "rate" and not curve.rate_per_grade_mphps:
        yield "with no rate_per_grade_mphps, grades would not count. Gravity gives 0.2193."
    if curve.table_is_level and curve.table is not None:
        if curve.table.grades_pct != (0,):
            yield "table_is_level needs a table with the one grade 0."
        if curve.grade_method != "equivalent-distance":
            yield 'table_is_level needs grade_method = "equivalent-distance".'
    if curve.rising_divisor <= 0 or curve.falling_divisor <= 0:
        yield "rising_divisor and falling_divisor must be above 0."


def _table_problems(table: BrakingTable) -> Iterator[str]:
    speeds, grades = table.speeds_mph, table.grades_pct
    for key, axis in (("speeds_mph", speeds), ("grades_pct", grades)):
        if not axis or any(low >= high for low, high in pairwise(axis)):
            yield f"{key} must ascend, with no value twice."
            return
    if len(table.feet) != len(speeds):
        yield f"there is a gap: {len(speeds)} speeds but {len(table.feet)} rows of feet."
        return
    for mph, row in zip(speeds, table.feet, strict=True):
        if len(row) != len(grades) or (mph > 0 and 0 in row):
            yield f"there is a gap in the row for {mph:g} mph. Give feet for every grade."
            return
        if any(steeper < easier for steeper, easier in pairwise(row)):
            yield f"at {mph:g} mph the distance grows as the grade rises. Falling is negative."
    for mph, (slower, faster) in zip(speeds[1:], pairwise(table.feet), strict=True):
        if any(high < low for low, high in zip(slower, faster, strict=True)):
            yield f"a stop from {mph:g} mph is shorter than one from the speed below it."


def _speed_problems(standard: Standard) -> Iterator[str]:
    yield from _repeats("speeds", "name", (speed.name for speed in standard.speeds))
    trains = [curve.train for curve in standard.braking]
    complete = True
    for speed in standard.speeds:
        if speed.name in _RESERVED:
            yield f"speeds ({speed.name}): that name is built in. Choose another."
        if speed.turnout == 0:
            yield f"speeds ({speed.name}): turnout must be 1 or more, or left out."
        if missing := [train for train in trains if speed.mph.get(train, 0) <= 0]:
            complete = False
            yield f"speeds ({speed.name}): mph needs a figure above 0 for {', '.join(missing)}."
    for faster, slower in pairwise(standard.speeds if complete else ()):
        if any(slower.mph[train] > faster.mph[train] for train in trains):
            yield f"speeds ({slower.name}): is faster than {faster.name}. List the fastest first."
    sizes = [speed.turnout for speed in standard.speeds if speed.turnout is not None]
    if any(larger <= smaller for larger, smaller in pairwise(sizes)):
        yield "speeds: each turnout must be smaller than that of the speed before it."


def _aspect_problems(standard: Standard, aspect: Aspect) -> Iterator[str]:
    allowed = {
        "through": _RESERVED,
        "next": (NORMAL, STOP, DIVERGING, RESTRICTED),
        "second": (NORMAL, STOP),
        "entry": (NORMAL,),
        "running_next": (NORMAL,),
    }
    for key, built_in in allowed.items():
        names = (*built_in, *standard.speeds_by_name)
        if getattr(aspect, key) not in names:
            yield f"{key} is {getattr(aspect, key)!r}, but must be one of {', '.join(names)}."
    if aspect.holds and aspect.through not in (DIVERGING, *standard.speeds_by_name):
        yield "holds needs a turnout speed in through."
    if aspect.resumes and not (aspect.holds and aspect.resumes in standard.speeds_by_name):
        yield "resumes needs holds = true, and must be a listed speed."
    for key in ("steps_down", "advance", "next_diverging"):
        is_set = getattr(aspect, key) not in ("never", False)
        if is_set and aspect.next not in standard.speeds_by_name:
            yield f"{key} needs a listed speed in next."
    if aspect.to_yard and not aspect.is_restricting:
        yield f"to_yard needs through = {RESTRICTED!r}."
    if aspect.plate is not None and not aspect.is_stop:
        yield "plate is only for a Stop."
    if not aspect.proceeds and (aspect.next, aspect.second) != (NORMAL, NORMAL):
        yield "next and second are only for a proceed aspect."
    yield from aspect_lamp_problems(standard, aspect)


def _aspect_set(standard: Standard) -> Iterator[str]:
    """Yield the problems of the aspects together: those missing, out of order or alike."""
    aspects = standard.aspects
    for plate, kind in ((False, "absolute"), (True, "automatic")):
        stops = [a for a in aspects if a.is_stop and a.plate in (None, plate)]
        if not stops:
            yield f'aspects: there is no Stop for an {kind} signal. Add one with through = "Stop".'
        elif not standard.lamps_for(stops[0], 1):
            yield f"aspects ({stops[0].name}): a signal of one head cannot show it."
    clear = (NORMAL, NORMAL, NORMAL)
    if not aspects or aspects[0].through not in (NORMAL, ANY_ROUTE):
        yield "aspects: the first must be the most favorable, for a straight route."
    elif (aspects[0].next, aspects[0].second, aspects[0].entry) != clear:
        yield f"aspects ({aspects[0].name}): the first is the most favorable, and warns of nothing."
    warns = any(a.through in (NORMAL, ANY_ROUTE) and a.next == STOP for a in aspects)
    if not warns and not standard.signaling.by_sight:
        yield 'aspects: none has next = "Stop" for a straight route. Add one, or set by_sight.'
    yield from shared_lamp_problems(standard)
    for index, aspect in enumerate(aspects):
        for earlier in aspects[:index]:
            if _outranks(standard, aspect, earlier):
                yield f"aspects ({aspect.name}): belongs before {earlier.name}, which is slower."
                break


def _codes(standard: Standard) -> Iterator[str]:
    """Yield a problem for each track code that has two meanings which must be told apart."""
    coded = [aspect for aspect in standard.aspects if aspect.code]
    for key in ("tumble_down_code", "occupancy_code", "maintenance_code"):
        if same := [aspect for aspect in coded if aspect.code == getattr(standard.field, key)]:
            yield f"field.{key}: is also the code of {same[0].name}. Give it one of its own."
    for one, other in combinations(coded, 2):
        if one.code != other.code or _warning(one) == _warning(other):
            continue
        means_clear = one is standard.aspects[0]
        if means_clear or not other.proceeds or standard.signaling.cab_signals:
            yield (
                f"aspects ({other.name}): has the same code as {one.name}, {one.code}, so the two "
                "could not be told apart."
            )


def _warning(aspect: Aspect) -> tuple[str, str]:
    """Return what an aspect demands at the next two signals."""
    return (aspect.next, aspect.second) if aspect.proceeds else (STOP, NORMAL)


def _outranks(standard: Standard, aspect: Aspect, other: Aspect) -> bool:
    """Whether an aspect is strictly more favorable than another."""
    return is_more_favorable(standard, aspect, other) and not is_more_favorable(
        standard, other, aspect
    )
