"""What a plan dimensions: blocks, braking distances and crossing approaches."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from export.drawing import font
from export.sheets.links import braking_legs, split_at_links
from export.sheets.locations import signal_locations
from export.sheets.plan.plan_index import sorted_index
from export.sheets.sheet_text import length_text, line_name, printed_approach_ft, printed_margin_ft
from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck
from model.crossings import crossing_approaches
from model.design import Design, Signal
from model.ground.indexes import SpanIndex
from model.grouping import grouped
from model.standards.aspects import STOP
from model.track.paths import Leg
from model.units import Direction, Position, line_of, to_feet

Kind: TypeAlias = Literal["BLOCKS", "BRAKING", "XING"]
KINDS: tuple[Kind, ...] = ("BLOCKS", "BRAKING", "XING")
_NAMES_IN, _FEWER_NAMES_IN = 2.2, 0.6
_MOST_NAMES = 30  # more than can fit that width


@dataclass(frozen=True, slots=True)
class Measure:
    """A distance to dimension, from `start` to `end` as the train runs.

    `words` has its longest wording, and then shorter ones.
    """

    kind: Kind
    direction: Direction
    start: Position
    end: Position
    words: tuple[str, ...]
    short: bool = False  # of braking distance
    checks: tuple[BrakingCheck, ...] = ()
    governs: bool = True  # of braking: it is short, or has the least margin at its location
    begins: bool = True  # else it comes through a link
    ends: bool = True  # else it goes on through one


class _Run(NamedTuple):
    """As much of a path as lies between two links."""

    direction: Direction
    start: Position
    end: Position


def _runs(legs: Iterable[Leg]) -> tuple[_Run, ...]:
    """Return the parts of a path between its links."""
    runs = [_Run(run[0].direction, run[0].start, run[-1].end) for run in split_at_links(legs)]
    return tuple([run for run in runs if run.start != run.end] or runs[:1])


def _along(design: Design, runs: tuple[_Run, ...], whole: Measure) -> Iterator[Measure]:
    """Yield a measure for each run between links, each with the figures of the whole."""
    for n, run in enumerate(runs):
        words = whole.words
        if len(runs) > 1:
            others = {line_name(design, r.start) for r in runs} - {line_name(design, run.start)}
            rest = f"PART ON {_listed(others)}" if others else "THROUGH A LINK"
            words = tuple(f"{each}, {rest}" for each in words)
        yield replace(whole, **run._asdict(), words=words, begins=n == 0, ends=n == len(runs) - 1)


def measures(analysis: Analysis) -> SpanIndex[Measure]:
    """Return an index of all that plans dimension. Get it with `analysis.derived(measures)`.

    Distances over the same stretch share one measure.
    """
    found = [*_blocks(analysis), *_braking(analysis), *_approaches(analysis)]
    return sorted_index(found, lambda measure: (measure.start, measure.end))


def _listed(names: Iterable[str], width: float = _NAMES_IN) -> str:
    """Return the names as a list that fits `width`, ending in `+3` if three are left out."""
    unique = sorted(set(names), key=lambda name: (len(name), name))
    for count in range(min(len(unique), _MOST_NAMES), 0, -1):
        more = f" +{len(unique) - count}" if count < len(unique) else ""
        text = ", ".join(unique[:count])
        if count == 1 or font.text_width(text + more) <= width:
            return font.clip(text, _NAMES_IN) + more
    return ""


def _signal_names(design: Design, labels: Iterable[tuple[str, str]], width: float) -> str:
    """Return a list such as `2S, 4S PALM`, from each object's id and label."""
    by_place: dict[str, list[str]] = {}
    for item_id, label in labels:
        signal = design.find(Signal, item_id)
        name = signal.name if signal else label.upper()
        by_place.setdefault(label[len(name) :].upper(), []).append(name)
    if len(by_place) > 1:
        return _listed((name + at for at, names in by_place.items() for name in names), width)
    ((place, names),) = by_place.items()
    return _listed(names, width) + (f" {font.clip(place.strip(), 1.4)}" if place else "")


def _blocks(analysis: Analysis) -> Iterator[Measure]:
    """Yield the length from each signal to the next, along its straightest route."""
    tracks: dict[tuple[_Run, ...], list[str]] = {}
    for signal in analysis.network.signals.values():
        route = min(
            analysis.routes.of(signal.id), key=lambda r: len(r.reversed_turnouts), default=None
        )
        if route and route.end.kind != "open" and route.length_ft:
            runs, name = _runs(route.legs), analysis.network.tracks[signal.track].name
            if len(runs) > 1:  # a track's name may mean another track beyond the link
                name = f"FROM {analysis.design.label(signal).upper()}"
            tracks.setdefault(runs, []).append(name)
    for runs, names in tracks.items():
        length = length_text(to_feet(sum(abs(run.end - run.start) for run in runs)))
        words = (f"{length}  ({_listed(names)})", length)
        yield from _along(analysis.design, runs, Measure("BLOCKS", *runs[0], words))


def _braking(analysis: Analysis) -> Iterator[Measure]:
    """Yield each braking distance, with the figures of the train that has the least margin."""
    design = analysis.design
    needed = [check for check in analysis.braking if check.required_ft]
    located = signal_locations(design, {check.signal for check in needed})
    places = {signal.id: place for place, signals in located.items() for signal in signals}
    by_location = grouped(
        needed, lambda c: (places[c.signal.id], line_of(c.signal.position), c.direction)
    )
    governing = {
        id(min(checks, key=lambda c: (c.margin_ft, c.signal.position, c.target.position)))
        for checks in by_location.values()
    }
    groups: dict[tuple[tuple[_Run, ...], str], list[BrakingCheck]] = {}
    for trains in grouped(analysis.braking, lambda check: (check.routes, check.target)).values():
        key = _runs(braking_legs(analysis, trains[0])), trains[0].target.speed
        groups.setdefault(key, []).extend(trains)
    for (runs, speed), checks in groups.items():
        worst = min(checks, key=lambda check: check.margin_ft)
        if not any(check.required_ft for check in checks):
            continue
        short = worst.margin_ft < 0
        named = [check for check in checks if (check.margin_ft < 0) == short]
        warnings = [(check.signal.id, design.label(check.signal)) for check in named]
        targets = [(check.target.id, check.target.label) for check in named]
        unit = "" if speed[:1].isdigit() else " SPEED"
        goal = "STOP AT" if speed == STOP else f"{font.clip(speed.upper(), 1)}{unit} FOR"
        words = tuple(
            f"{_signal_names(design, warnings, width)} TO {goal} "
            f"{_signal_names(design, targets, width)}:  {_figures(worst)}"
            for width in (_NAMES_IN, _FEWER_NAMES_IN)
        )
        governs = short or any(id(check) in governing for check in checks)
        whole = Measure("BRAKING", *runs[0], words, short, tuple(checks), governs)
        yield from _along(design, runs, whole)


def _figures(check: BrakingCheck) -> str:
    """Return a braking check's train, speeds and distances, as a dimension words them."""
    slowing = f"{check.from_mph:g}" + (f" TO {check.to_mph:g}" if check.to_mph else "")
    train = f"{font.clip(check.train.upper(), 1)} {slowing} MPH"
    available = f"{length_text(check.available_ft)} AVAIL."
    if math.isinf(check.required_ft):
        return f"{train}, {available}, REQUIRED DISTANCE CANNOT BE FOUND"
    text = f"{train}, {available}, {length_text(check.required_ft)} REQ."
    return (
        f"{text}, SHORT {length_text(-printed_margin_ft(check))}" if check.margin_ft < 0 else text
    )


def _approaches(analysis: Analysis) -> Iterator[Measure]:
    """Yield the approach of each crossing."""
    groups: dict[tuple[tuple[_Run, ...], str, str], list[str]] = {}
    skewed = set()
    for approach in analysis.derived(crossing_approaches):
        name = font.clip(approach.crossing.name.upper(), _NAMES_IN)
        if approach.crossing.skew_deg:
            skewed.add(name)
        length = length_text(printed_approach_ft(approach))
        figures = f"{length}, {approach.total_s:g} S AT {approach.mph:g} MPH"
        key = (_runs(approach.legs), name, figures)
        groups.setdefault(key, []).append(approach.track.name)
    for (runs, name, figures), tracks in groups.items():
        # On a skew each track has its own, which would otherwise read alike.
        brief = f"{name} ({_listed(tracks)})" if name in skewed else name
        words = (f"{name} APPROACH ({_listed(tracks)}):  {figures}", f"{brief}:  {figures}")
        yield from _along(analysis.design, runs, Measure("XING", *runs[0], words))
