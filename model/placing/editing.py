"""Applies a layout of sites to the design, as an ordinary edit."""

from collections.abc import Iterator, Sequence
from itertools import combinations, zip_longest
from math import comb
from typing import NamedTuple

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.analysis.valid_signals import code_change_name
from model.design import Design, Id, IdSource, Item, Signal, Track, put
from model.edits import apply_standard_names, delete, name_fits
from model.edits.moving import joints_of
from model.placing.chainage import Chainage, Ways
from model.placing.existing import SignalSite
from model.placing.houses import Housing
from model.placing.search import Layout
from model.units import Position

_MOST_PAIRINGS = 2000


class LocationChange(NamedTuple):
    """A signal location that is moved, added (no `before`) or removed (no `after`)."""

    before: tuple[Signal, ...]
    after: tuple[Signal, ...]
    beside: str
    house: str = ""  # what becomes of it, such as `case moved`

    @property
    def kind(self) -> str:
        """`Add`, `Move` or `Remove`."""
        return "Add" if not self.before else "Move" if self.after else "Remove"

    @property
    def position(self) -> Position:
        return (self.after or self.before)[0].position


def apply_layout(
    analysis: Analysis, chainage: Chainage, sites: Sequence[SignalSite], layout: Layout
) -> tuple[Design, list[LocationChange]]:
    """Return the design with that layout, and its changes. Moved signals keep their ids."""
    design, new_id = analysis.design, IdSource(analysis.design)
    changes: list[LocationChange] = []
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
        changes.append(LocationChange(before, tuple(after), new.beside if new else ""))
    lost: list[Id] = [item.id for item in (*gone, *joints_of(design, gone))]
    design = put(delete(design, lost), *placed)
    design = _with_names(design, [item for item in placed if isinstance(item, Signal)])
    housing = Housing(analysis.ground, design)
    for index, change in enumerate(changes):
        now = tuple(design.get(Signal, signal.id) for signal in change.after)
        changes[index] = change._replace(after=now, house=housing.apply_change(change.before, now))
    return housing.finished_design([s for c in changes for s in (*c.before, *c.after)]), changes


def _with_names(design: Design, signals: Sequence[Signal]) -> Design:
    """Return the design with the signals named. One whose name still fits keeps it."""
    points = [signal for signal in signals if signal.kind == "code-change"]
    design = put(design, *(replace(point, name=_point_name(design, point)) for point in points))
    wayside = (signal for signal in signals if signal.kind != "code-change")
    return apply_standard_names(
        design, [s.id for s in wayside if not (s.name and name_fits(design, s))]
    )


def _point_name(design: Design, point: Signal) -> str:
    """Return a code change point's name: the designer's own, or one from its milepost."""
    if point.name and not point.name.startswith("CC"):
        return point.name
    name = code_change_name(design, design.get(Track, point.track), point.position)
    return name + design.line_at(point.position).initial(point.direction)


def _pairs(
    sites: Sequence[SignalSite], layout: Layout
) -> Iterator[tuple[SignalSite | None, SignalSite | None]]:
    """Yield (old site, new site) for each change, with None for an addition or a removal.

    Between two sites that stay, as many changes as possible are moves.
    """
    chosen = set(layout)
    waiting: dict[Ways, tuple[list[SignalSite], list[SignalSite]]] = {}
    for number, site in enumerate(sites):
        is_new = site.kind == "new"
        if is_new == (number in chosen):
            going, coming = waiting.setdefault(site.ways, ([], []))
            (coming if is_new else going).append(site)
        elif not is_new:
            for ways in [ways for ways in waiting if ways & site.ways]:
                yield from _matched(*waiting.pop(ways))


def _matched(
    going: list[SignalSite], coming: list[SignalSite]
) -> list[tuple[SignalSite | None, SignalSite | None]]:
    """Return the sites paired so that the moves are shortest. Those left over pair with None."""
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
