"""Names as the standard proposes them."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import count

from msgspec.structs import replace

from model.design import Design, Id, Item, Signal, Switch, Track, Turnout, put
from model.design.design import Apparatus
from model.design.kinds import positions_of, track_attachments
from model.design.plant import TrackKind
from model.design.special_work import is_switch
from model.design.titles import noun_of
from model.edits.house_names import renamed_houses
from model.edits.queries import items_by_id, tracks_on
from model.standards.naming import PLACEHOLDER, Naming
from model.track.graph import graph_of
from model.units import Direction, line_of

# Numbers of one parity are two apart, and a signal keeps its plate when it is moved a little.
_NUMBER_TOLERANCE = 2
_TRACK_PREFIXES: dict[TrackKind, str] = {"main": "MT", "siding": "Siding ", "spur": "Spur "}


def propose_name(design: Design, item: Apparatus) -> str:
    """Return a name that nothing else has. For many objects, `renumbering` is much quicker."""
    return _Namer(put(design, item), {item.id}).name(item)


def has_standard_name(item: Item) -> bool:
    """Return whether the standard proposes the object's name, as for signals and switches."""
    return isinstance(item, Signal) or is_switch(item)


def renumbering(design: Design, ids: Iterable[Id] | None = None) -> dict[Id, str]:
    """Return the new name of each of these signals and switches whose name would change."""
    chosen: Iterable[Item] = design.items() if ids is None else items_by_id(design, ids)
    items = [item for item in chosen if isinstance(item, Apparatus) and has_standard_name(item)]
    namer = _Namer(design, {item.id for item in items})
    names = {item: namer.name(item) for item in sorted(items, key=namer.order)}
    return {item.id: name for item, name in names.items() if name != item.name}


def rename(design: Design, names: Mapping[Id, str]) -> Design:
    """Give signals and switches these names, by id. Houses that are named for them follow."""
    items = (item for item in items_by_id(design, names) if isinstance(item, Apparatus))
    renamed = (replace(item, name=names[item.id]) for item in items)
    return put(design, *renamed, *renamed_houses(design, names))


def apply_standard_names(design: Design, ids: Iterable[Id]) -> Design:
    """Give the signals and switches among these the names that the standard proposes."""
    return rename(design, renumbering(design, ids))


def is_numbered(design: Design, signal: Signal) -> bool:
    """Return whether the standard names this signal by its milepost."""
    return "{number}" in _pattern(design.standard_at(signal.position).naming, signal)


def name_fits(design: Design, signal: Signal) -> bool:
    """Return whether the signal's name agrees with its milepost, direction and track.

    Any name fits where the standard's pattern has no number.
    """
    naming = design.standard_at(signal.position).naming
    pattern = _pattern(naming, signal)
    if "{number}" not in pattern:
        return True
    values = {key: re.escape(text) for key, text in _values(design, naming, signal).items()}
    values |= {"number": r"(\d{1,9})", "branch": "[A-Za-z]?"}
    parts = PLACEHOLDER.split(pattern)  # text, placeholder, text...
    expression = "".join(
        values.get(part, "") if index % 2 else re.escape(part) for index, part in enumerate(parts)
    )
    match = re.fullmatch(expression, signal.name)
    if match is None:
        return False
    number = int(match[1])
    near = abs(number - _exact_number(design, naming, signal.position)) <= _NUMBER_TOLERANCE
    return near and _parity(naming, signal.direction) in (None, number % 2)


def unused_name(prefix: str, taken: Container[str], first: int = 1) -> str:
    """Return the prefix and the lowest number from `first` that make a name not in `taken`."""
    return next(name for number in count(first) if (name := f"{prefix}{number}") not in taken)


def propose_track_name(design: Design, kind: TrackKind, line: int) -> str:
    """Return `MT2` or `Siding 3`, with a number that is new to the line, as signals use it."""
    used = {_track_number(design, track) for track in tracks_on(design, line)}
    return f"{_TRACK_PREFIXES[kind]}{next(number for number in count(1) if number not in used)}"


def _track_number(design: Design, track: Track | None) -> int:
    """Return the number in the track's name, or else one that no other on its line has."""
    if track is None:
        return 1
    if number := _number_in(track.name):
        return number
    others = tracks_on(design, line_of(track.start))
    numbers = {other.name: _number_in(other.name) for other in others}
    used = set(numbers.values())
    free = (number for number in count(1) if number not in used)
    return {name: number or next(free) for name, number in numbers.items()}.get(track.name, 1)


def _number_in(name: str) -> int:
    numbers = re.findall(r"\d{1,6}", name)
    return int(numbers[-1]) if numbers else 0


def _pattern(naming: Naming, signal: Signal) -> str:
    """Return the standard's naming pattern for that kind of signal."""
    in_plant = signal.kind == "absolute" and signal.control_point is not None
    return naming.absolute if in_plant else naming.automatic


def _values(design: Design, naming: Naming, signal: Signal) -> dict[str, str]:
    """Return the text for each placeholder of a naming pattern that the signal settles."""
    number = _track_number(design, design.find(Track, signal.track))
    return {
        "track": str(number),
        "lever": str(2 * number),
        "direction": design.line_at(signal.position).initial(signal.direction),
        "corridor": naming.corridor_of(design.line.subdivision),
    }


def _exact_number(design: Design, naming: Naming, position: int) -> float:
    return round(abs(design.stationing.mp_at(position)) * naming.numbers_per_mile, 6)


def _parity(naming: Naming, direction: Direction) -> int | None:
    """Return 0 if signals in that direction are even, 1 if odd, or None for either."""
    return None if naming.even == "neither" else int(naming.even != direction.value)


def _numbers_near(exact: float, parity: int | None) -> Iterator[int]:
    """Yield the whole numbers of that parity, nearest first and upward on a tie."""
    below, above = int(exact), int(exact) + 1
    while True:
        if below >= 0 and exact - below < above - exact:
            number, below = below, below - 1
        else:
            number, above = above, above + 1
        if parity in (None, number % 2):
            yield number


class _Namer:
    """Hands out names, none of them twice. A name need only be unique in its control point."""

    def __init__(self, design: Design, renamed: Container[Id]) -> None:
        self._design = design
        self._taken = {self._key(i, i.name) for i in design.apparatus() if i.id not in renamed}
        self._plates = {signal.name for signal in design.signals if signal.id not in renamed}
        self._turnouts: dict[Id | None, list[Turnout]] = {}
        for turnout in design.turnouts:
            self._turnouts.setdefault(turnout.control_point, []).append(turnout)

    def order(self, item: Apparatus) -> tuple[int, int]:
        """Return a key that sorts along the line, then by track."""
        track = self._design.find(Track, track_attachments(item)[0][0])
        return min(positions_of(item)), _track_number(self._design, track)

    def name(self, item: Apparatus) -> str:
        """Return the first free name for the object, and mark it as taken."""
        if isinstance(item, Signal):
            names = self._signal_names(item)
        elif is_switch(item):
            names = self._switch_names(item)
        else:
            names = (f"{noun_of(item).capitalize()} {number}" for number in count(1))
        name = next(name for name in names if self._key(item, name) not in self._taken)
        self._taken.add(self._key(item, name))
        if isinstance(item, Signal):
            self._plates.add(name)
        return name

    @staticmethod
    def _key(item: Apparatus, name: str) -> tuple[bool, Id | None, str]:
        """Return what must be unique. Turnouts, derails and movable frogs share one series."""
        return isinstance(item, Signal), item.control_point, name

    def _switch_names(self, switch: Switch) -> Iterator[str]:
        """Yield names to try: odd numbers in a control point, and else milepost numbers."""
        if switch.control_point is not None:
            return map(str, count(1, 2))
        position = positions_of(switch)[0]
        exact = _exact_number(self._design, self._design.standard_at(position).naming, position)
        return map(str, _numbers_near(exact, None))

    def _signal_names(self, signal: Signal) -> Iterator[str]:
        """Yield names to try for the signal, the best first."""
        naming = self._design.standard_at(signal.position).naming
        pattern = _pattern(naming, signal)
        values = _values(self._design, naming, signal) | self._convergence(naming, signal)

        def filled(**changed: str) -> str:
            return PLACEHOLDER.sub(lambda match: (values | changed).get(match[1], ""), pattern)

        if "{number}" in pattern:
            exact = _exact_number(self._design, naming, signal.position)
            numbers = _numbers_near(exact, _parity(naming, signal.direction))
            names = (filled(number=str(number)) for number in numbers)
            yield from (name for name in names if name not in self._plates)
        elif "{lever}" in pattern:
            yield from (filled(lever=str(lever)) for lever in count(int(values["lever"]), 2))
        else:
            yield filled()
            yield from (f"{filled()}-{number}" for number in count(2))

    def _convergence(self, naming: Naming, signal: Signal) -> dict[str, str]:
        """Return the lever and branch letter of a signal whose track joins another ahead."""
        if signal.control_point is None:
            return {}
        for turnout in self._turnouts.get(signal.control_point, ()):
            trailing = Direction.of_travel(turnout.to_position, turnout.from_position)
            ahead = (turnout.from_position - signal.position) * signal.direction.sign > 0
            if trailing is not signal.direction or not ahead:
                continue
            points = graph_of(self._design).switch_points.get(turnout.id)
            if points is None or not points[1].is_track_end:
                continue
            if signal.track == turnout.from_track and not self._is_wye_leg(turnout):
                return {"branch": naming.main_branch}
            if signal.track == turnout.to_track:
                main = _track_number(self._design, self._design.find(Track, turnout.from_track))
                return {"branch": naming.side_branch, "lever": str(2 * main)}
        return {}

    def _is_wye_leg(self, turnout: Turnout) -> bool:
        """Return whether the turnout leads straight on to another track, with no signal."""
        way = Direction.of_travel(turnout.from_position, turnout.to_position)
        goes_on = graph_of(self._design).onward(turnout.to_track, way) is not None
        return goes_on and all(signal.track != turnout.to_track for signal in self._design.signals)
