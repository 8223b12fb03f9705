"""Checks that a crew would read each chart line's lamps as its aspect."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from model.analysis.results import ChartLine
from model.design import Design, Signal
from model.findings import Finding
from model.standards.aspects import Aspect
from model.standards.lamps import heads_needed, on_heads
from model.standards.reading import read_lamps


def lamp_checker(design: Design) -> Callable[[Signal, Iterable[ChartLine]], Iterator[Finding]]:
    """Return a function that yields an error for each of a signal's lines that is misread."""

    @cache
    def read(standard: str, lamps: str, plate: bool, dwarf: bool) -> Aspect:
        return read_lamps(design.standards_by_key[standard], lamps, plate=plate, dwarf=dwarf)

    def faults(signal: Signal, lines: Iterable[ChartLine]) -> Iterator[Finding]:
        if signal.kind == "code-change":
            return
        standard = design.standard_at(signal.position).key
        shown = {(line.lamps, line.aspect.name): line.aspect for line in lines}
        for (lamps, name), meant in shown.items():
            lit = on_heads(lamps, heads_needed(lamps)) if signal.dark_lower_heads else lamps
            taken = read(standard, lit, signal.kind != "absolute", signal.is_dwarf)
            if taken.name != name and not (taken.is_stop and meant.is_stop):
                yield _misread(signal, design.label(signal), lit, meant, taken)

    return faults


def _misread(signal: Signal, label: str, lit: str, meant: Aspect, taken: Aspect) -> Finding:
    remedy = "Light its lower heads." if signal.dark_lower_heads else "Check the standard's lamps."
    return Finding(
        rule="lamps",
        severity="error",
        subject=label,
        position=signal.position,
        objects=(signal.id,),
        topic=meant.name,
        message=f"{label} shows {lit} for {meant.name}, but a crew reads that as {taken.name}. "
        + remedy,
    )
