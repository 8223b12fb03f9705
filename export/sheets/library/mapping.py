"""Which of our symbols a firm's cells can stand for."""

from collections.abc import Collection
from fnmatch import fnmatchcase
from typing import get_args

from export.drawing import symbols
from export.drawing.primitives import Block
from export.drawing.symbols.cell_symbols import symbol_name
from export.drawing.symbols.looks import look_of
from model.analysis.analysis import Analysis
from model.design.plant import Operation
from model.design.special_work import DeviceKind
from model.errors import InputError


def mappable_symbols(analysis: Analysis) -> dict[str, Block]:
    """Return our symbols by name: those of this design's signals, and then all the apparatus."""
    signals = (*analysis.design.signals, *analysis.network.signals.values())
    looks = {look_of(analysis, signal) for signal in signals}
    blocks = sorted(map(symbols.signal, looks), key=lambda block: block.name)
    blocks += map(symbols.switch_machine, get_args(Operation))
    blocks += (symbols.POINT_OF_SWITCH, symbols.JOINT, symbols.LOOP, symbols.HOUSE, symbols.CASE)
    blocks += (symbols.BUMPER, symbols.OPEN_END, symbols.CROSSING)
    blocks += (symbols.MILEPOST, symbols.EQUATION, *map(symbols.diamond, ("rigid", "movable")))
    blocks += map(symbols.device, get_args(DeviceKind))
    return {symbol_name(block): block for block in blocks}


def symbols_matching(known: Collection[str], pattern: str) -> list[str]:
    """Return the names that match, in any case and with `*` for anything. There must be one."""
    if found := [name for name in known if fnmatchcase(name, pattern.upper())]:
        return found
    raise InputError(f"No symbol is named {pattern!r}. `wayside cells DESIGN` lists them.")
