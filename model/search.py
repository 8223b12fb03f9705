"""Finds objects by name, and places by milepost or station."""

import re
from dataclasses import dataclass

from model.design import (
    ControlPoint,
    Design,
    Id,
    Note,
    Shape,
    station_text,
)
from model.design.spans import span_of
from model.design.titles import noun_of
from model.units import Position, from_feet, line_of, line_origin

_MILEPOST = re.compile(r"(mp\s*)?(-?(?:\d{1,5}\.?\d*|\.\d+))")
_STATION = re.compile(r"(?:sta\.?\s*)?(-?)(\d{1,7})\+(\d\d(?:\.\d*)?)")


@dataclass(frozen=True, slots=True)
class Match:
    """One search result: an object, a line or a place, with the text that lists it."""

    text: str
    start: Position
    end: Position
    id: Id | None = None  # None for a bare place


def search(design: Design, query: str, line: int = 0) -> list[Match]:
    """Return the objects and places that match a query, best first. `line` is the one in view.

    `22.95` is a milepost, and so is `Bay Branch 22.95`. `22` may as well be the start of a name.
    """
    query = " ".join(query.casefold().split())
    if not query:
        return []
    places, named = _places(design, query, line), _named(design, query)
    if query.isdigit() and not any(_has_track(design, place.start) for place in places):
        return named + places
    return places + named


def _places(design: Design, query: str, in_view: int) -> list[Match]:
    """Return a match on each line that has track at the milepost or station in the query.

    The line in view, and a line that the query names, match even with no track there.
    """
    positions: list[Position] = []
    for number in sorted(design.lines_by_number, key=lambda number: number != in_view):
        title = " ".join(design.line_title(number).casefold().split())
        is_named = query.startswith(f"{title} ")
        found = _positions(design, query.removeprefix(f"{title} "), number)
        positions += (at for at in found if is_named or number == in_view or _has_track(design, at))
    return [
        Match(f"{design.stationing.mp_text(at)}  ·  station {station_text(at)}", at, at)
        for at in sorted(positions, key=lambda at: not _has_track(design, at))
    ]


def _positions(design: Design, text: str, line: int) -> list[Position]:
    found = []
    if milepost := _MILEPOST.fullmatch(text):
        found = design.stationing.on(line).positions_of(float(milepost[2]))
    elif station := _STATION.fullmatch(text):
        found = [line_origin(line) + from_feet(float(station[1] + station[2] + station[3]))]
    return [at for at in found if line_of(at) == line]


def _has_track(design: Design, position: Position) -> bool:
    low, high = design.extents[line_of(position)]
    return low <= position <= high


def _named(design: Design, query: str) -> list[Match]:
    """Return the lines and objects whose names contain every word of the query, best first."""
    words = query.split()
    ranked = []
    for number, extent in design.extents.items() if design.lines else ():
        title = design.line_title(number)
        if all(word in f"{title.casefold()} line" for word in words):
            rank = (
                title.casefold() != query,
                not title.casefold().startswith(query),
                True,
                extent[0],
            )
            ranked.append((rank, Match(f"{title}  ·  line", *extent)))
    for item in design.items():
        label = item.text if isinstance(item, Note | Shape) else design.label(item)
        if not label:
            continue
        is_plant, kind, name = isinstance(item, ControlPoint), noun_of(item), label.casefold()
        searched = f"{name} {kind} {type(item).__name__.lower()}{' cp' * is_plant}"
        if all(word in searched for word in words) and (span := span_of(design, item)):
            text = f"{' '.join(label.split())}  ·  {kind}, {design.stationing.mp_text(span[0])}"
            rank = (name != query, not name.startswith(query), not is_plant, span[0])
            ranked.append((rank, Match(text, *span, item.id)))
    return [match for _, match in sorted(ranked, key=lambda pair: pair[0])]
