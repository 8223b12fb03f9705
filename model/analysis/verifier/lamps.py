"""Reads each chart line's lamps as a crew would, to see that they mean its aspect."""

from collections.abc import Iterator
from functools import cache

from model.analysis.chart import Chart
from model.analysis.network import Network
from model.design import Signal
from model.findings import Finding
from model.standards.aspects import Aspect
from model.standards.lamps import heads_needed, on_heads
from model.standards.reading import read_lamps


def misread_lamps(network: Network, chart: Chart) -> Iterator[Finding]:
    """Yield an error for lamps that the rulebook reads otherwise on that kind of signal."""
    design = network.design

    @cache
    def read(standard: str, lamps: str, plate: bool, dwarf: bool) -> Aspect:
        return read_lamps(design.standards_by_key[standard], lamps, plate=plate, dwarf=dwarf)

    for key, signal in network.signals.items():
        if signal.kind == "code-change":
            continue
        standard = design.standard_at(signal.position).key
        shown = {(line.lamps, line.aspect.name): line.aspect for line in chart.of(key)}
        for (lamps, name), meant in shown.items():
            lit = on_heads(lamps, heads_needed(lamps)) if signal.dark_lower_heads else lamps
            taken = read(standard, lit, signal.kind != "absolute", signal.is_dwarf)
            if taken.name != name and not (taken.is_stop and meant.is_stop):
                yield _misread(signal, design.label(signal), lit, meant, taken)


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
