"""The materials that a design calls for, and their cost at the user's own prices."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.crossings import tracks_crossed
from model.design import Crossing, Design, Signal
from model.design.plant import Operation
from model.design.special_work import DeviceKind, operation_of
from model.errors import InputError
from model.phase_analyses import baseline_analysis, work_analyses
from model.track.joins import end_position
from model.units import Direction, Position, from_feet, line_of
from model.wording import counted

GROUPS = (
    "Signals",
    "Switches",
    "Track circuits",
    "Wayside devices",
    "Houses",
    "Crossings and loops",
)
HIGHEST_PRICE = 1e9

# Signals this close along the line hang from one bridge or cantilever.
_ONE_STRUCTURE = from_feet(20)
_MOUNTS = {
    "mast": "Mast signal",
    "dwarf": "Dwarf signal",
    "cantilever": "Signal on cantilever",
    "bridge": "Signal on bridge",
    "bracket": "Signal on bracket post",
}
_STRUCTURES = {
    "cantilever": "Signal cantilever",
    "bridge": "Signal bridge",
    "bracket": "Bracket post",
}

_DEVICES: dict[DeviceKind, tuple[str, str, bool]] = {  # the item, its unit, and if it is long-lead
    "movable-bridge": ("Movable bridge locking and detection", "location", True),
    "slide-fence": ("Slide fence", "location", False),
    "high-water": ("High-water detector", "each", False),
    "defect-detector": ("Defect detector", "each", True),
    "train-stop": ("Train stop", "each", True),
    "sign": ("Sign", "each", False),
}


class _Kind(NamedTuple):
    group: str
    item: str
    unit: str = "each"
    long_lead: bool = False


class _Piece(NamedTuple):
    """One counted piece of material.

    `identity` tells it from another of its kind that a phase puts in the same place.
    """

    position: Position
    kind: _Kind
    identity: Hashable = None


@dataclass(frozen=True, slots=True)
class Material:
    """One row of the bill of materials.

    `quantity` is all that is in place. In a design with no phases, all of it is `new`.
    """

    group: str
    item: str
    quantity: int
    unit: str
    long_lead: bool  # built to order, so it is bought ahead of the contract
    unit_price: Decimal | None  # None until the user enters one
    new: int
    removed: int

    @property
    def amount(self) -> Decimal | None:
        """The cost of what is new."""
        return None if self.unit_price is None else self.unit_price * self.new


def materials_of(
    analysis: Analysis,
    within: Callable[[Position], bool] = lambda position: True,
    prices: Mapping[str, float] | None = None,
) -> list[Material]:
    """Return the bill of materials `within` the limits, leaving out invalid objects.

    New and removed work is that of the phase shown, or summed over all phases of a whole job, so
    temporary work counts as both. So does what is moved.
    """
    if prices is None:
        prices = analysis.design.sheet_set.unit_prices

    def by_kind(pieces: Counter[_Piece]) -> Counter[_Kind]:
        return Counter(piece.kind for piece in pieces.elements() if within(piece.position))

    standing = by_kind(analysis.derived(_pieces))
    new, removed = Counter[_Kind](() if analysis.design.staging else standing), Counter[_Kind]()
    for after in work_analyses(analysis):
        now, was = after.derived(_pieces), (baseline_analysis(after) or after).derived(_pieces)
        new += by_kind(now - was)
        removed += by_kind(was - now)
    return [
        Material(
            group=kind.group,
            item=kind.item,
            quantity=standing[kind],
            unit=kind.unit,
            long_lead=kind.long_lead,
            unit_price=_in_cents(prices.get(kind.item)),
            new=new[kind],
            removed=removed[kind],
        )
        for kind in sorted(standing | new | removed, key=lambda k: (GROUPS.index(k.group), k.item))
    ]


def count_unpriced(materials: list[Material]) -> int:
    """Return how many of the items that are to be bought have no price."""
    return sum(each.unit_price is None for each in materials if each.new)


def priced_total(materials: list[Material]) -> Decimal:
    """Return the total cost of the items that have a price."""
    return sum((each.amount or Decimal(0) for each in materials), Decimal(0))


def parse_price(text: str) -> float | None:
    """Return the dollars in text such as `$12,500.00`, or None if it is blank."""
    if not text.strip():
        return None
    whole, _, cents = text.strip().removeprefix("$").partition(".")
    grouped_well = all(len(group) == 3 for group in whole.split(",")[1:])
    try:
        price = float(f"{whole.replace(',', '')}.{cents}") if grouped_well else math.nan
    except ValueError:
        price = math.nan
    if not 0 <= price <= HIGHEST_PRICE:
        raise InputError(f"{text!r} is not a price. Give dollars, such as 12500 or $12,500.00.")
    return price


def with_prices(design: Design, prices: Mapping[str, float | None]) -> Design:
    """Return the design with these unit prices set. None removes an item's price."""
    merged = {**design.sheet_set.unit_prices, **prices}
    kept = {item: price for item, price in sorted(merged.items()) if price is not None}
    return replace(design, sheet_set=replace(design.sheet_set, unit_prices=kept))


def _in_cents(price: float | None) -> Decimal | None:
    return None if price is None else Decimal(str(price)).quantize(Decimal("0.01"), ROUND_HALF_UP)


def _pieces(analysis: Analysis) -> Counter[_Piece]:
    """Return every piece of material in the design, counted."""
    parts = (_signals, _structures, _switches, _special_work, _circuits, _corridor)
    return Counter(piece for part in parts for piece in part(analysis))


def _wayside_signals(analysis: Analysis) -> list[Signal]:
    signals = (s for s in analysis.design.signals if s.id in analysis.placements)
    return [signal for signal in signals if signal.kind != "code-change"]


def _signals(analysis: Analysis) -> Iterator[_Piece]:
    for signal in _wayside_signals(analysis):
        placement = analysis.placements[signal.id]
        heads = analysis.chart.heads_built(signal)
        mount = "Train-order signal" if signal.kind == "train-order" else _MOUNTS[placement.mount]
        item = f"{mount}, {placement.style}, {counted(heads, 'head')}"
        yield _Piece(signal.position, _Kind("Signals", item, long_lead=True), signal.id)
        naming = analysis.design.standard_at(signal.position).naming
        if signal.kind == "automatic" or naming.plates_on_all:
            yield _Piece(
                signal.position, _Kind("Signals", "Number plate"), (signal.id, signal.name)
            )
        for _ in range(heads * signal.spread_lens):
            yield _Piece(signal.position, _Kind("Signals", "Spread lens"), signal.id)
        for _ in range(signal.doll_arms):
            yield _Piece(signal.position, _Kind("Signals", "Doll arm"), signal.id)
    for signal in analysis.network.signals.values():
        if signal.kind == "code-change":
            item = "Cab signal code change point, one direction"
            yield _Piece(signal.position, _Kind("Signals", item, long_lead=True), signal.id)


def _structures(analysis: Analysis) -> Iterator[_Piece]:
    """Yield each signal bridge, cantilever and bracket post once, however many signals it has.

    A bridge serves both sides of the line, and the others serve one.
    """
    last: dict[tuple[str, int], Position] = {}
    for signal in sorted(_wayside_signals(analysis), key=lambda signal: signal.position):
        placement = analysis.placements[signal.id]
        if placement.mount not in _STRUCTURES:
            continue
        side = signal.direction.sign * (1 if placement.side == "right" else -1)
        key = (placement.mount, 0 if placement.mount == "bridge" else side)
        if key not in last or signal.position - last[key] > _ONE_STRUCTURE:
            last[key] = signal.position
            kind = _Kind("Signals", _STRUCTURES[placement.mount], long_lead=True)
            yield _Piece(signal.position, kind)


def _switches(analysis: Analysis) -> Iterator[_Piece]:
    for points in analysis.network.switch_points.values():
        for point in points:
            if point.is_track_end:
                continue
            turnout, at = point.turnout, point.position
            yield from (
                _Piece(at, kind, turnout.id) for kind in _switch_equipment(turnout.operation)
            )
            if turnout.operation == "power":
                yield _Piece(
                    at, _Kind("Switches", f"Switch layout, No. {turnout.size}, power"), turnout.id
                )
            rods = analysis.design.standard_at(at).limits.helper_rods
            if rods and turnout.operation == "power" and turnout.size >= rods.from_size:
                yield _Piece(at, _Kind("Switches", "Helper rod assembly", "set"), turnout.id)


def _switch_equipment(operation: Operation) -> Iterator[_Kind]:
    """Yield the equipment that operates and detects one switch, derail or movable frog."""
    if operation == "power":
        yield _Kind("Switches", "Power switch machine", long_lead=True)
    else:
        yield _Kind("Switches", "Switch circuit controller")
    if operation == "locked":
        yield _Kind("Switches", "Electric switch lock", long_lead=True)


def _special_work(analysis: Analysis) -> Iterator[_Piece]:
    graph = analysis.network.graph
    for diamond in graph.diamonds.values():
        kinds = [_Kind("Switches", f"Diamond, {diamond.frogs} frogs", long_lead=True)]
        if diamond.frogs == "movable":  # a machine for each of its two movable points
            kinds += [*_switch_equipment("power")] * 2
        yield from (_Piece(diamond.position, kind, diamond.id) for kind in kinds)
    for device in graph.devices.values():
        if device.kind == "derail":
            operation = operation_of(device)
            worked = "power" if operation == "power" else "hand"
            kinds = [_Kind("Switches", f"Derail, {worked}"), *_switch_equipment(operation)]
        else:
            kinds = [_Kind("Wayside devices", *_DEVICES[device.kind])]
        yield from (_Piece(device.position, kind, device.id) for kind in kinds)


def _circuits(analysis: Analysis) -> Iterator[_Piece]:
    graph = analysis.network.graph
    joints = {(path, at) for path, places in analysis.circuits.joints.items() for at in places}
    for key, track in graph.tracks.items():  # where two tracks meet, both may list the one joint
        for way in Direction:
            onward = graph.onward(key, way)
            if onward and (key, end_position(track, way)) in joints:
                joints.discard((onward.path, onward.position))
    for _, position in joints:
        yield _Piece(position, _Kind("Track circuits", "Insulated joints", "pair"))
    for circuit in analysis.circuits:
        if analysis.circuits.is_track_circuited(circuit):
            where = "in a control point" if circuit.control_point else "between control points"
            line = line_of(circuit.legs[0].start)
            ends = [end for leg in circuit.legs for end in leg.span if line_of(end) == line]
            kind = _Kind("Track circuits", f"Track circuit, {where}", long_lead=True)
            yield _Piece((min(ends) + max(ends)) // 2, kind, (min(ends), max(ends)))


def _corridor(analysis: Analysis) -> Iterator[_Piece]:
    design = analysis.design
    for house in design.houses:
        item = f"Signal {house.kind}, {house.width_ft:g} x {house.length_ft:g} ft, wired"
        yield _Piece(house.position, _Kind("Houses", item, long_lead=True), house.id)
    for crossing in design.crossings:
        kinds = _at_crossing(analysis, crossing)
        yield from (_Piece(crossing.position, kind, crossing.id) for kind in kinds)
    for loop in design.loops:
        yield _Piece(loop.position, _Kind("Crossings and loops", "Train-to-wayside loop"), loop.id)


def _at_crossing(analysis: Analysis, crossing: Crossing) -> Iterator[_Kind]:
    """Yield a crossing's controls, and as many of each device as were entered."""
    group, on_foot = "Crossings and loops", crossing.kind == "pedestrian"
    if crossing.is_passive:
        yield _Kind(group, "Crossing signs, passive", "location")
        return
    system = f"{'Pedestrian' if on_foot else 'Grade'} crossing warning system"
    yield _Kind(group, system, "location", True)
    items = (
        "Pedestrian gate" if on_foot else "Crossing gate",
        "Pedestrian flasher" if on_foot else "Flashing-light mast",
        "Flashing-light cantilever",
        "Pedestrian gate",
    )
    for item, count in zip(items, crossing.counts, strict=True):
        yield from [_Kind(group, item, long_lead=True)] * (count or 0)
    if crossing.island_ft:
        for _ in tracks_crossed(analysis.ground, crossing):
            yield _Kind(group, "Island circuit", long_lead=True)
