"""A house is named for its control point, `CP Palm`, or for its signals, `Signal 32/31`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from model.design import Design, House, Id, Signal
from model.units import Direction, Position, from_feet, line_of

_AT_SIGNAL = "Signal "
_SIGNAL_LOCATION = from_feet(150)  # a house this near a signal is named after it


def house_name_for(control_point_name: str) -> str:
    """Return the name for a control point's house, such as `CP Palm`."""
    return f"CP {control_point_name.removeprefix('CP ')}"


def location_name(design: Design, position: Position) -> str:
    """Return the name for a house at the signals there, or "" if there are none."""
    near = [s for s in design.signals if abs(s.position - position) <= _SIGNAL_LOCATION]
    near.sort(key=lambda signal: signal.direction is Direction.DECREASING)
    return _named_for(number_of(signal.name) for signal in near) if near else ""


def is_named_for_signals(house: House) -> bool:
    """Return whether the house has a name such as `Signal 32/31`."""
    return house.name.startswith(_AT_SIGNAL)


def renamed_houses(design: Design, names: Mapping[Id, str]) -> list[House]:
    """Return the houses whose names change when signals take these names, renamed.

    A number stays in a house's name while any signal keeps it.
    """
    if not names:
        return []
    numbered: dict[str, list[Signal]] = defaultdict(list)
    for signal in design.signals:
        numbered[number_of(signal.name)].append(signal)

    def successor(number: str, house: House) -> str:
        signals = [s for s in numbered[number] if line_of(s.position) == line_of(house.position)]
        signals.sort(key=lambda signal: abs(signal.position - house.position))
        numbers = [number_of(names.get(signal.id, signal.name)) for signal in signals]
        return number if number in numbers else next(filter(None, numbers), number)

    following = []
    for house in design.houses:
        if is_named_for_signals(house):
            old = house.name.removeprefix(_AT_SIGNAL).split("/")
            if (new := [successor(number, house) for number in old]) != old:
                following.append(replace(house, name=_named_for(new)))
    return following


def number_of(signal_name: str) -> str:
    """Return a signal's name without its track: `222` for `222-2`."""
    return signal_name.partition("-")[0]


def _named_for(numbers: Iterable[str]) -> str:
    return _AT_SIGNAL + "/".join(dict.fromkeys(numbers))
