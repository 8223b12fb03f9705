"""Works out what a signal shows with failed lamps, and how the signal in the rear reads that."""

from collections.abc import Set

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine
from model.design import Id
from model.standards.aspects import Aspect
from model.standards.lamps import DARK, color_of, units_of
from model.standards.reading import is_more_favorable, read_lamps, with_lamp_out

Lamp = tuple[Id, int, str]  # the signal, the unit (1 is the top) and the color


def with_failures(analysis: Analysis, line: ChartLine, failed: Set[Lamp]) -> tuple[str, Aspect]:
    """Return the lamps that a signal shows for a line, and the aspect that they are read as.

    One failure follows the lamp-out scheme. Further ones are downgraded by the same rules.
    """
    signal = line.signal
    standard = analysis.design.standard_at(signal.position)
    look = {"plate": signal.kind != "absolute", "dwarf": signal.is_dwarf}
    rows = {(row.lamps, row.unit): row.shows for row in analysis.lamp_out[signal.id]}

    def units_out(lamps: str) -> list[int]:
        lit = enumerate(units_of(lamps), 1)
        return [unit for unit, lamp in lit if (signal.id, unit, color_of(lamp)) in failed]

    lamps, tried = line.lamps, {line.lamps}
    while out := units_out(lamps):
        lamps = rows.get((lamps, out[0])) or with_lamp_out(standard, lamps, out[0], **look)[0]
        if lamps in tried:
            # Each fallback needs a lamp that is out too, so only the Stop is left.
            lamps = analysis.chart.of(signal.id)[-1].lamps
            out = units_out(lamps)
            lamps = "/".join(DARK if n in out else u for n, u in enumerate(units_of(lamps), 1))
        tried.add(lamps)
    return lamps, read_lamps(standard, lamps, **look)


def lines_read_as(analysis: Analysis, line: ChartLine, aspect: Aspect) -> list[ChartLine]:
    """Return the signal's lines for that aspect, or for the next more restrictive one."""
    standard = analysis.design.standard_at(line.signal.position)
    lines = analysis.chart.of(line.signal.id)
    if aspect.proceeds:
        for stand_in in standard.aspects[standard.rank[aspect.name] :]:
            found = [other for other in lines if other.aspect.name == stand_in.name]
            if found and not is_more_favorable(standard, stand_in, aspect):
                return found
    return [lines[-1]]
