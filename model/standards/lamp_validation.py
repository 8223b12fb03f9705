"""What makes a standard's lamps or its lamp-out rules unusable or unsafe."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product

from model.standards.aspects import Aspect
from model.standards.lamps import DARK, MARKER, MAX_HEADS, RED, LampOutRow, Reading, units_of
from model.standards.reading import aspect_of, is_more_favorable, lamp_out_fault
from model.standards.standard import Standard

_UNIT = re.compile(r"[A-Z]{1,4}")


def aspect_lamp_problems(standard: Standard, aspect: Aspect) -> Iterator[str]:
    """Yield each problem with one aspect's lamps."""
    if not aspect.lamps:
        yield "lamps is empty."
    for lamps in (*aspect.lamps, *aspect.dwarf_lamps):
        units = units_of(lamps)
        if fault := _lamps_fault(lamps):
            yield fault
        elif DARK in units:
            yield f"{lamps} has a dark head, which reads as red. Write R."
        elif set(units) == {RED} and not aspect.is_stop:
            yield f"{lamps} can only be a Stop, because a dark signal reads as red."
        elif standard.signaling.marker and not _is_head_and_marker(units):
            yield f"with signaling.marker, {lamps} must be one head and its marker, such as G/WT."


def shared_lamp_problems(standard: Standard) -> Iterator[str]:
    """Yield a problem for any lamps that mean two aspects on one signal."""
    clashes: dict[tuple[str, str], str] = {}
    for dwarf, heads in product({False, standard.has_dwarf_lamps}, range(1, MAX_HEADS + 1)):
        shown: dict[str, list[Aspect]] = {}
        for aspect in standard.aspects:
            for lamps in dict.fromkeys(standard.ways_to_show(aspect, heads, dwarf=dwarf)):
                for other in shown.setdefault(lamps, []):
                    if {aspect.plate, other.plate} != {True, False}:
                        where = f"{lamps} on a dwarf" if dwarf else lamps
                        clashes.setdefault((aspect.name, other.name), where)
                shown[lamps].append(aspect)
    for (name, other_name), lamps in clashes.items():
        yield f"aspects ({name}): has the same lamps as {other_name}, {lamps}."


def indicator_problems(standard: Standard) -> Iterator[str]:
    """Yield each problem with the lamps of the point indicators."""
    for indicator in standard.indicators:
        if fault := _lamps_fault(indicator.lamps):
            yield f"indicators ({indicator.name}): {fault}"
    for lamps, count in Counter(each.lamps for each in standard.indicators).items():
        if count > 1:
            yield f"indicators: the lamps {lamps} are used {count} times. Each needs its own."


def lamp_out_problems(standard: Standard) -> Iterator[str]:
    """Yield each problem with the lamp-out rows, readings and fallbacks."""
    rules, known = standard.lamp_out, standard.aspects_by_name
    named = {
        "fallbacks": [*rules.fallbacks, *rules.fallbacks.values()],
        "readings": [reading.aspect for reading in rules.readings],
    }
    if unknown := [(key, name) for key in named for name in named[key] if name not in known]:
        yield from (f"lamp_out.{key}: there is no aspect named {name}." for key, name in unknown)
        return
    for name, fallback in rules.fallbacks.items():
        if is_more_favorable(standard, known[fallback], known[name]):
            yield f"lamp_out.fallbacks ({name}): {fallback} is more favorable."
    for reading in rules.readings:
        if fault := _reading_fault(standard, reading):
            yield f"lamp_out.readings ({reading.lamps}): {fault}"
    # Every row for lamps that are no longer an aspect has the one cause.
    yield from dict.fromkeys(filter(None, (_row_problem(standard, row) for row in rules.rows)))
    cases = Counter((row.lamps, row.unit, plate) for row in rules.rows for plate in _plates(row))
    for lamps, unit in dict.fromkeys(case[:2] for case, count in cases.items() if count > 1):
        yield f"lamp_out.rows ({lamps}, unit {unit}): is given twice. Keep one for each kind."


def _lamps_fault(lamps: str) -> str:
    units = units_of(lamps)
    if len(units) > MAX_HEADS or not all(_UNIT.fullmatch(unit) for unit in units):
        return f"{lamps!r} is not lamps. Write capitals, one entry a head, such as Y/FG/R."
    return ""


def _is_head_and_marker(units: list[str]) -> bool:
    return len(units) == 1 or (len(units) == 2 and MARKER.fullmatch(units[1]) is not None)


def _reading_fault(standard: Standard, reading: Reading) -> str:
    units = set(units_of(reading.lamps))
    if fault := _lamps_fault(reading.lamps):
        return fault
    if DARK not in units:
        return "has no dark head. Lamps that are all lit belong under their aspect."
    if units <= {DARK, RED} and not standard.aspects_by_name[reading.aspect].is_stop:
        return f"a signal that is dark or red is a Stop, and cannot read as {reading.aspect}."
    return ""


def _plates(row: LampOutRow) -> tuple[bool, ...]:
    return (True, False) if row.kind is None else (row.kind == "automatic",)


def _row_problem(standard: Standard, row: LampOutRow) -> str:
    key = f"lamp_out.rows ({row.lamps}, unit {row.unit})"
    if fault := _lamps_fault(row.lamps) or _lamps_fault(row.shows):
        return f"{key}: {fault}"
    if not any(aspect_of(standard, row.lamps, plate=plate) for plate in _plates(row)):
        return f"lamp_out.rows ({row.lamps}): no aspect has these lamps. Change or delete its rows."
    for plate in _plates(row):
        if fault := lamp_out_fault(standard, row.lamps, row.unit, row.shows, plate=plate):
            return f"{key}: {row.shows} {fault}."
        pairs = zip(units_of(row.lamps), units_of(row.shows), strict=True)
        lights_another = any(shown not in (lit, DARK, RED) for lit, shown in pairs)
        if lights_another and aspect_of(standard, row.shows, plate=plate) is None:
            return f"{key}: {row.shows} is not an aspect of this standard."
    return ""
