"""How a crew reads lamps, and what a signal should show when one is out."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Literal

from msgspec.structs import replace

from model.standards.aspects import ANY_ROUTE, DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.lamps import (
    DARK,
    RED,
    LampOutRow,
    LampOutRules,
    color_of,
    heads_needed,
    on_heads,
    units_of,
)
from model.standards.standard import Standard


def read_lamps(standard: Standard, lamps: str, *, plate: bool, dwarf: bool = False) -> Aspect:
    """Return the aspect that a crew takes these lamps for. Lamps that make none are a Stop."""
    return aspect_of(standard, lamps, plate=plate, dwarf=dwarf) or standard.stop_aspect(plate=plate)


def aspect_of(standard: Standard, lamps: str, *, plate: bool, dwarf: bool = False) -> Aspect | None:
    """Return the aspect that has these lamps on that many heads. A dark head reads as red."""
    for reading in _published(standard, dwarf=dwarf).readings:
        if reading.lamps == lamps and reading.plate in (None, plate):
            aspect = standard.aspects_by_name[reading.aspect]
            # With no number plate and nothing lit but red, no reading lets a train pass.
            if plate or not aspect.plate or _dark_as_red(lamps) != RED:
                return aspect
    lit, heads = _dark_as_red(lamps), heads_in(standard, lamps)
    for aspect in standard.aspects:
        ways = standard.ways_to_show(aspect, heads, dwarf=dwarf)
        if aspect.plate in (None, plate) and lit in map(_dark_as_red, ways):
            return aspect
    return None


def heads_in(standard: Standard, lamps: str) -> int:
    """Return the number of heads on a signal that shows these lamps."""
    return max(len(units_of(lamps)) - standard.signaling.marker, 1)


def _dark_as_red(lamps: str) -> str:
    lit = "/".join(RED if unit == DARK else unit for unit in units_of(lamps))
    return on_heads(lit, heads_needed(lit))


def _published(standard: Standard, *, dwarf: bool) -> LampOutRules:
    """Return the published rows and readings. They are not for dwarfs with lamps of their own."""
    return LampOutRules() if dwarf and standard.has_dwarf_lamps else standard.lamp_out


def is_more_favorable(standard: Standard, shown: Aspect, meant: Aspect) -> bool:
    """Whether `shown` allows anything, here or at the next signals, that `meant` forbids."""
    if not (shown.proceeds and meant.proceeds):
        order = {STOP: 0, RESTRICTED: 1}
        return order.get(shown.through, 2) > order.get(meant.through, 2)

    def faster(speed: str, limit: str) -> bool:
        if speed in (limit, STOP) or limit in (NORMAL, ANY_ROUTE):
            return False
        if speed == RESTRICTED:
            return limit == STOP
        if DIVERGING in (speed, limit):
            return True
        return any(standard.mph(speed, c) > standard.mph(limit, c) for c in standard.braking)

    return (
        faster(shown.through, meant.through)
        or faster(shown.next, meant.next)
        or (meant.next_diverging and not shown.next_diverging and faster(shown.next, DIVERGING))
        or (faster(shown.second, meant.second) and faster(shown.next, meant.second))
    )


def warns_less(standard: Standard, shown: Aspect, needed: Aspect) -> bool:
    """Whether `shown` lets a train reach the next signal faster than `needed` does.

    An aspect that is listed lower may do so: Slow Clear warns of nothing.
    """
    at_next = (replace(aspect, through=NORMAL, second=NORMAL) for aspect in (shown, needed))
    return shown.proceeds and (not needed.proceeds or is_more_favorable(standard, *at_next))


def lights_failed_lamp(lamps: str, unit: int, shows: str) -> bool:
    """Whether `shows` needs the lamp that has failed in that unit of `lamps`."""
    return color_of(units_of(shows)[unit - 1]) == color_of(units_of(lamps)[unit - 1])


def lamp_out_fault(
    standard: Standard, lamps: str, unit: int, shows: str, *, plate: bool, dwarf: bool = False
) -> str:
    """Return why `shows` cannot stand in when that unit of `lamps` is out; blank if it can."""
    heads = len(units_of(lamps))
    if len(units_of(shows)) != heads or not 1 <= unit <= heads:
        return f"does not fit a signal of {heads} heads"
    if lights_failed_lamp(lamps, unit, shows):
        return "lights the failed lamp"
    meant, shown = (read_lamps(standard, each, plate=plate, dwarf=dwarf) for each in (lamps, shows))
    if is_more_favorable(standard, shown, meant):
        return f"reads as {shown.name}, which is more favorable than {meant.name}"
    if standard.reads_exactly(dwarf=dwarf):  # the number of heads is part of the aspect here
        return _unseen_head_fault(standard, lamps, shows, plate=plate, dwarf=dwarf)
    return ""


def override_fault(
    standard: Standard, lamps: str, unit: int, shows: str, *, plate: bool, dwarf: bool = False
) -> str:
    """Return why a designer may not choose `shows` for that lamp out; blank if it is allowed.

    Unless it is the standard's own result, it must be safe even if its dark heads go unseen.
    """
    look = {"plate": plate, "dwarf": dwarf}
    fault = lamp_out_fault(standard, lamps, unit, shows, **look)
    if fault or shows == with_lamp_out(standard, lamps, unit, **look)[0]:
        return fault
    return _unseen_head_fault(standard, lamps, shows, **look)


def _unseen_head_fault(
    standard: Standard, lamps: str, shows: str, *, plate: bool, dwarf: bool = False
) -> str:
    """Return why `shows` is unsafe for a crew that does not see its dark heads; blank if safe."""
    lit = "/".join(each for each in units_of(shows) if each != DARK) or RED
    meant, seen = (read_lamps(standard, each, plate=plate, dwarf=dwarf) for each in (lamps, lit))
    if is_more_favorable(standard, seen, meant):
        return f"looks like {lit}, {seen.name}, which is more favorable than {meant.name}"
    return ""


def with_lamp_out(
    standard: Standard, lamps: str, unit: int, *, plate: bool, dwarf: bool = False
) -> tuple[str, bool]:
    """Return what the signal shows with that unit out, and whether that is a published row."""
    for row in _published(standard, dwarf=dwarf).rows:
        if (row.lamps, row.unit) == (lamps, unit) and row.kind in (None, _kind(plate)):
            return row.shows, True
    read = partial(read_lamps, standard, plate=plate, dwarf=dwarf)
    for wanted in _downgrades(standard, lamps, unit, plate=plate, dwarf=dwarf):
        shows = without_failed_lamp(lamps, unit, wanted)
        fault = lamp_out_fault(standard, lamps, unit, shows, plate=plate, dwarf=dwarf)
        if read(shows) is read(wanted) and not fault:
            return shows, False
    return "/".join([DARK] * len(units_of(lamps))), False


def without_failed_lamp(lamps: str, unit: int, wanted: str) -> str:
    """Return `wanted`, with that unit dark if it needs the lamp of `lamps` that has failed."""
    units = units_of(wanted)
    if lights_failed_lamp(lamps, unit, wanted):
        units[unit - 1] = DARK
    return "/".join(units)


def usual_ways(standard: Standard, aspect: Aspect, counts: Iterable[int]) -> list[str]:
    """Return the aspect's lamps on high signals with these numbers of heads.

    Where a number is too few, the fewest heads that can show it stand in.
    """
    able = standard.head_counts(aspect)
    heads = sorted({next((n for n in able if n >= count), able[-1]) for count in counts})
    return list(dict.fromkeys(way for n in heads for way in standard.ways_to_show(aspect, n)))


def derived_rows(standard: Standard) -> Iterator[tuple[Aspect, LampOutRow]]:
    """Yield the lamp-out rows of high signals that no published row covers."""
    rule = standard.signaling
    most = max(rule.absolute_heads, rule.approach_heads, rule.other_heads)
    for aspect in standard.aspects:
        plates = (False, True) if aspect.plate is None else (aspect.plate,)
        counts = {*range(1, most + 1), *map(standard.heads_for, aspect.lamps)}
        for lamps in usual_ways(standard, aspect, counts):
            for unit in (n for n, lamp in enumerate(units_of(lamps), 1) if lamp != DARK):
                results = {p: with_lamp_out(standard, lamps, unit, plate=p) for p in plates}
                alike = len(plates) > 1 and results[True] == results[False]
                for plate in plates[:1] if alike else plates:
                    shows, published = results[plate]
                    if not published:
                        kind = None if alike else _kind(plate)
                        yield aspect, LampOutRow(lamps=lamps, unit=unit, shows=shows, kind=kind)


def _kind(plate: bool) -> Literal["absolute", "automatic"]:
    return "automatic" if plate else "absolute"


def _downgrades(
    standard: Standard, lamps: str, unit: int, *, plate: bool, dwarf: bool
) -> Iterator[str]:
    """Yield what the signal might fall back to, from the least delay to the most."""
    aspect = read_lamps(standard, lamps, plate=plate, dwarf=dwarf)
    if unit > heads_needed(lamps):
        yield lamps  # a dark head reads as red, so a red below all that is lit is no loss
    fallback = standard.aspects_by_name.get(standard.lamp_out.fallbacks.get(aspect.name, ""))
    restricting = None if aspect.is_stop else standard.restricting_aspect
    failed_red = color_of(units_of(lamps)[unit - 1]) == RED
    units = len(units_of(lamps))
    for lower in filter(None, (fallback, restricting, standard.stop_aspect(plate=plate))):
        ways = standard.ways_to_show(lower, heads_in(standard, lamps), dwarf=dwarf)
        if not failed_red:
            # The head that failed is the one to tell of it.
            ways.sort(key=lambda way: heads_needed(_dark_as_red(way)) != unit)
        yield from (on_heads(way, units) for way in ways)
    yield standard.on_units(RED, units)
