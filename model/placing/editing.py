"""From a layout of sites to an ordinary edit of the design."""

from collections.abc import Iterator, Sequence
from itertools import combinations, zip_longest
from math import comb
from typing import NamedTuple

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.analysis.valid_signals import code_change_name
from model.design import Design, Id, IdSource, Item, Signal, Track, put
from model.edits import delete, name_fits, name_new
from model.edits.moving import joints_of
from model.placing.chainage import Chainage, Ways
from model.placing.houses import Housing
from model.placing.search import Layout
from model.placing.standing import Site
from model.units import Position

_MOST_PAIRINGS = 2000


class Change(NamedTuple):
    """One location that is moved, or with a side empty added or removed."""

    before: tuple[Signal, ...]
    after: tuple[Signal, ...]
    beside: str
    house: str = ""  # what becomes of it, such as `case moved`

    @property
    def kind(self) -> str:
        return "Add" if not self.before else "Move" if self.after else "Remove"

    @property
    def position(self) -> Position:
        return (self.after or self.before)[0].position


def edited(
    analysis: Analysis, chainage: Chainage, sites: Sequence[Site], layout: Layout
) -> tuple[Design, list[Change]]:
    """Return the design with that layout. Signals that move keep their ids and settings."""
    design, new_id = analysis.design, IdSource(analysis.design)
    changes: list[Change] = []
    placed: list[Item] = []
    gone: list[Signal] = []
    for old, new in _pairs(sites, layout):
        before = old.signals if old else ()
        spare = {chainage.way_of(signal): signal for signal in before}
        after = []
        for wanted in new.signals if new else ():
            signal = spare.pop(chainage.way_of(wanted), None) or replace(wanted, id=new_id(Signal))
            signal = replace(signal, position=wanted.position, track=wanted.track)
            after.append(replace(signal, direction=wanted.direction))
        staying = {signal.id: signal for signal in after}
        gone += [signal for signal in before if signal.id not in staying]
        for joint in joints_of(design, list(before)):
            owner = next((s for s in before if s.track == joint.track and s.id in staying), None)
            if owner is not None:
                moved = staying[owner.id]
                placed.append(replace(joint, position=moved.position, track=moved.track))
        placed += after
        changes.append(Change(before, tuple(after), new.beside if new else ""))
    lost: list[Id] = [item.id for item in (*gone, *joints_of(design, gone))]
    design = put(delete(design, lost), *placed)
    design = _named(design, [item for item in placed if isinstance(item, Signal)])
    housing = Housing(analysis.ground, design)
    for index, change in enumerate(changes):
        now = tuple(design.get(Signal, signal.id) for signal in change.after)
        changes[index] = change._replace(after=now, house=housing.follow(change.before, now))
    return housing.design([s for c in changes for s in (*c.before, *c.after)]), changes


def _named(design: Design, signals: Sequence[Signal]) -> Design:
    """A signal keeps a name that still fits. A code change point is named for its milepost."""
    points = [signal for signal in signals if signal.kind == "code-change"]
    design = put(design, *(replace(point, name=_point_name(design, point)) for point in points))
    wayside = (signal for signal in signals if signal.kind != "code-change")
    return name_new(design, [s.id for s in wayside if not (s.name and name_fits(design, s))])


def _point_name(design: Design, point: Signal) -> str:
    if point.name and not point.name.startswith("CC"):
        return point.name
    name = code_change_name(design, design.get(Track, point.track), point.position)
    return name + design.line_at(point.position).initial(point.direction)


def _pairs(sites: Sequence[Site], layout: Layout) -> Iterator[tuple[Site | None, Site | None]]:
    """Between two sites that stay, as many as can be are moves, and the shortest such."""
    chosen = set(layout)
    waiting: dict[Ways, tuple[list[Site], list[Site]]] = {}
    for number, site in enumerate(sites):
        is_new = site.kind == "new"
        if is_new == (number in chosen):
            going, coming = waiting.setdefault(site.ways, ([], []))
            (coming if is_new else going).append(site)
        elif not is_new:
            for ways in [ways for ways in waiting if ways & site.ways]:
                yield from _matched(*waiting.pop(ways))


def _matched(going: list[Site], coming: list[Site]) -> list[tuple[Site | None, Site | None]]:
    count = min(len(going), len(coming))
    if comb(max(len(going), len(coming)), count) > _MOST_PAIRINGS:
        return list(zip_longest(going, coming))
    moves = min(
        (
            list(zip(olds, news, strict=True))
            for olds in combinations(going, count)
            for news in combinations(coming, count)
        ),
        key=lambda pairs: sum(abs(old.chainage - new.chainage) for old, new in pairs),
    )
    moving = {site for pair in moves for site in pair}
    return [
        *moves,
        *((site, None) for site in going if site not in moving),
        *((None, site) for site in coming if site not in moving),
    ]
