"""The text of a locking table, which its sheet and its panel share."""

import math
from collections.abc import Iterable

from model.analysis.results import TrackCircuit
from model.design import Design
from model.grouping import grouped
from model.locking.rows import ApproachLocking, DesignLocking, Fouling, Interlocking, LockedRoute
from model.standards.aspects import RESTRICTED

HEADINGS = (
    "No.",
    "Signal",
    "Route",
    "Speed",
    "Switches",
    "Track circuits",
    "Also clear",
    "Conflicts",
    "Sectional release",
    "Released by",
    "Approach locking",
    "Running time",
    "Tumble-down",
)
EXPLANATIONS = {
    "Switches": "N is normal and R is reversed. Those in brackets are locked off the route. A "
    "bridge or detector named here must be proved.",
    "Also clear": "Circuits off the route in which a car would foul it, or could roll in.",
    "Conflicts": "Routes, by number, that share a circuit, need a switch the other way, oppose it "
    "or foul it.",
    "Sectional release": "A switch is free once the train has left that circuit and loss-of-shunt "
    "time has run.",
    "Released by": "The circuits that, occupied together, release approach or time locking.",
    "Approach locking": "Its length, where it begins, and the first signal that turns restrictive. "
    "With + it may begin beyond the drawing.",
    "Running time": "Over the approach, as a guide only: the time-locking interval is the "
    "designer's.",
    "Tumble-down": "The timer for a signal cleared against the usual direction of traffic, or "
    "onto a track that has none.",
}
_NONE = "-"


def timers_text(interlocking: Interlocking) -> str:
    """Return the sentences that give the time-locking and loss-of-shunt times."""
    time_s, shunt_s = interlocking.time_locking_s, interlocking.loss_of_shunt_s
    time = "NOT ENTERED" if time_s is None else f"{time_s:g} s"
    shunt = "not set by the standard" if shunt_s is None else f"{shunt_s:g} s"
    return f"Time locking: {time}. Loss of shunt: {shunt}."


def running_text(approach: ApproachLocking) -> str:
    """Return the running time over an approach, such as `95 s at 30 mph`."""
    return f"{math.ceil(approach.running_s)} s at {approach.running_mph:g} mph"


def fouling_text(fouling: Fouling, name: str) -> str:
    """Return a circuit's `name` with any condition, such as `3T when 5R`."""
    lie = " ".join(each.text for each in fouling.when)
    return f"{name} when {lie}" if lie else name


def switches_text(locked: LockedRoute) -> str:
    """Return a route's switches, those it locks beside it, and its devices: `1R [3N]; Bridge`."""
    off_route = " ".join(lie.text for lie in locked.also_locked)
    switches = f"{locked.route.switches_text} {f'[{off_route}]' if off_route else ''}".strip()
    return _joined(
        filter(None, (switches, *(device.name for device in locked.route.devices))), "; "
    )


def route_texts(design: Design, locking: DesignLocking, locked: LockedRoute) -> tuple[str, ...]:
    """Return a route's cells, one for each of HEADINGS."""
    own, number = locking.places[locked]
    route, approach = locked.route, locked.approach

    def name(circuit: TrackCircuit) -> str:
        return circuit.name.removesuffix(f" {own.name}")

    more = "+" if approach.beyond_drawing else ""
    limits = f"{approach.length_ft:,.0f}{more} ft, from {design.stationing.mp_text(approach.start)}"
    if approach.first_restrictive is not route.signal:
        limits += f" ({design.label(approach.first_restrictive)})"
    return (
        str(number),
        route.signal.name,
        route.name,
        RESTRICTED if route.restricting else route.speed,
        switches_text(locked),
        _joined(map(name, locked.circuits)),
        _joined(fouling_text(fouling, name(fouling.circuit)) for fouling in locked.fouling),
        _conflicts(locking, locked),
        _joined(f"{turnout.name} after {name(circuit)}" for turnout, circuit in locked.releases),
        _joined(map(name, locked.released_by), " + "),
        limits,
        running_text(approach),
        _NONE if locked.tumble_down_s is None else f"{locked.tumble_down_s:g} s",
    )


def _conflicts(locking: DesignLocking, locked: LockedRoute) -> str:
    """Return the numbers of the conflicting routes, such as `2, 4-6; Ralston 7, 8`."""
    own = locking.places[locked][0]
    groups = grouped((locking.places[other] for other in locked.conflicts), lambda at: at[0].id)
    parts = []
    for places in sorted(groups.values(), key=lambda places: places[0][0] is not own):
        numbers = runs_text([number for _, number in places])
        parts.append(numbers if places[0][0] is own else f"{places[0][0].name} {numbers}")
    return _joined(parts, "; ")


def runs_text(numbers: list[int]) -> str:
    """Return ascending numbers as text, with each run of three or more as `4-9`."""
    parts: list[str] = []
    for run in grouped(enumerate(numbers), lambda pair: pair[1] - pair[0]).values():
        texts = [str(number) for _, number in run]
        parts += [f"{texts[0]}-{texts[-1]}"] if len(texts) > 2 else texts
    return ", ".join(parts)


def _joined(words: Iterable[str], between: str = ", ") -> str:
    return between.join(words) or _NONE
