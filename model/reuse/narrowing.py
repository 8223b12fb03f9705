"""Narrows an analysis to a region, so that an ordinary check looks only there."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

from model.analysis.analysis import Analysis
from model.analysis.circuits import Circuits
from model.design import House, Id, Item, Signal
from model.design.kinds import positions_of
from model.headways.study import headways_of
from model.locking.protection import all_fouls
from model.reuse.region import Region

T = TypeVar("T")


class _PartlyListed(Mapping[Id, T]):
    """A mapping that lists only some of its keys, but can still look up any of them."""

    def __init__(self, whole: Mapping[Id, T], keys: Iterable[Id]) -> None:
        self._whole, self._keys = whole, [key for key in keys if key in whole]

    def __getitem__(self, key: Id) -> T:
        return self._whole[key]

    def __iter__(self) -> Iterator[Id]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


def narrowed_to(analysis: Analysis, region: Region) -> Analysis:
    """Return the analysis, with its lists of signals, turnouts and the like cut to a region."""

    low, high = (region.spans[0][0], region.spans[-1][1]) if region.spans else (0, -1)

    def near(items: Iterable[Any]) -> list[Any]:
        return [
            item
            for item in items
            # Most objects have one position, and lie outside the region's whole extent.
            if (not isinstance(item, Signal | House) or low <= item.position <= high)
            and _is_in(region, item)
        ]

    design, whole = analysis.design, analysis.network
    fields = ("signals", "houses", "stations", "crossings", "loops")
    design = design.listing_only(**{field: tuple(near(getattr(design, field))) for field in fields})
    signals = [signal.id for signal in near(whole.signals.values())]
    paths = [item.id for item in near((*whole.tracks.values(), *whole.turnouts.values()))]
    switches = [switch.id for switch in near(whole.graph.switches.values())]
    # What is worked out late must be worked out from the whole.
    whole.graph.prepare()
    _ = whole.entrances
    graph = _listing(whole.graph, tracks=paths, turnouts=paths, switches=switches)
    network = _listing(whole, signals=signals, tracks=paths, turnouts=paths, switch_points=paths)
    network.design, network.graph = design, graph
    view = replace(
        analysis,
        design=design,
        network=network,
        routes=_listing(analysis.routes, found=signals),
        circuits=Circuits(network),
        placements=_PartlyListed(analysis.placements, (signal.id for signal in design.signals)),
        derived_results={},
    )
    view.derived_results[all_fouls] = _PartlyListed(analysis.derived(all_fouls), paths)
    view.derived_results[headways_of] = analysis.derived(headways_of)
    return view


def _is_in(region: Region, item: Item) -> bool:
    positions = positions_of(item)
    return region.touches(min(positions), max(positions))


def _listing(whole: T, **keys: list[Id]) -> T:
    """Return a copy in which each named mapping lists only the keys given."""
    part = copy(whole)
    vars(part).update({name: _PartlyListed(getattr(whole, name), keys[name]) for name in keys})
    return part
