"""Finds where an edit has touched the railroad."""

from collections.abc import Iterator, Sequence
from itertools import chain

from msgspec.structs import replace

from model import design as kinds
from model.analysis.analysis import Analysis
from model.analysis.network import Network
from model.design import COLLECTIONS, Design, Item, drafting
from model.design.design import ItemT
from model.design.kinds import values_with
from model.design.spans import spans_of
from model.grouping import differing_by_identity
from model.units import Span, from_feet

# Kinds that bear only on what is near them. A kind that is not listed redoes everything.
_LOCAL = {
    *(kinds.Signal, kinds.Joint, kinds.Loop, kinds.House, kinds.ControlPoint),
    *(kinds.Track, kinds.Turnout, kinds.Diamond, kinds.Device, kinds.Shift),
    *(kinds.SpeedLimit, kinds.Grade, kinds.Curve),
    *(kinds.Station, kinds.Crossing, kinds.Obstruction, kinds.Exclusion),
    *(kinds.AspectOverride, kinds.RouteSetting, kinds.FlankLock, kinds.LampOutOverride),
}
# What no calculation reads, but for checks that run in full after every edit.
_INERT_FIELDS = {
    *("underlay", "sheet_set", "review", "staging"),
    *(field for kind, field in COLLECTIONS.items() if kind.__module__ == drafting.__name__),
}
_END_REACH = from_feet(100)
_KINDS = {field: kind for kind, field in COLLECTIONS.items()}


def changed_fields(old: Design, new: Design) -> set[str]:
    """Return the names of the Design fields that differ, except those no calculation reads."""
    fields = (name for name in Design.__struct_fields__ if name not in _INERT_FIELDS)
    pairs = ((name, getattr(old, name), getattr(new, name)) for name in fields)
    return {name for name, one, other in pairs if one is not other and one != other}


def are_local(old: Design, new: Design, fields: set[str]) -> bool:
    """Whether an edit changes only local kinds, and keeps their order, which settles ties."""
    return all(
        _KINDS.get(field) in _LOCAL and not _is_reordered(getattr(old, field), getattr(new, field))
        for field in fields
    )


def edited_spans(old: Analysis, network: Network, fields: set[str]) -> Iterator[Span]:
    """Yield stretches that cover every object that the edit added, removed or changed."""
    for field in fields:
        before, after = _differing(getattr(old.design, field), getattr(network.design, field))
        if field == "tracks" and (ends := _moved_ends(before, after)):
            yield from ends
            continue
        yield from (span for item in before for span in _reach(old.network, item))
        yield from (span for item in after for span in _reach(network, item))
    # Code change points come and go with joints and with limits, and a signal with its twin.
    for signals in _differing([*old.network.signals.values()], [*network.signals.values()]):
        yield from ((signal.position, signal.position) for signal in signals)
    # So does whatever stands on a track that has changed, or meets its end.
    graphs = old.network.graph, network.graph
    for one, other in (graphs, graphs[::-1]) if "tracks" in fields else ():
        changed = (p for key, p in one.switch_points.items() if other.switch_points.get(key) != p)
        yield from (span for points in changed for span in spans_of(one.design, points[0].turnout))
        lost = (
            one.devices.keys() - other.devices.keys(),
            one.diamonds.keys() - other.diamonds.keys(),
        )
        yield from (
            span for key in chain(*lost) for span in spans_of(one.design, one.design.by_id[key])
        )


def _moved_ends(before: list[kinds.Track], after: list[kinds.Track]) -> list[Span]:
    """Return what one track has gained and lost, if the edit only moves its ends."""
    if len(before) != 1 or len(after) != 1:
        return []
    (old,), (new,) = before, after
    if replace(old, start=new.start, end=new.end) != new or max(old.start, new.start) >= min(
        old.end, new.end
    ):
        return []
    pairs = (old.start, new.start), (old.end, new.end)
    # An end joins, or nearly meets, another that lies a little way off.
    return [
        (min(pair) - _END_REACH, max(pair) + _END_REACH) for pair in pairs if pair[0] != pair[1]
    ]


def _reach(network: Network, item: Item) -> Iterator[Span]:
    """Yield the spans of an object, and of the objects that change with it."""
    design, items = network.design, [item]
    # Its signal may be a code change point, which the design does not hold.
    items += (network.signals[key] for key in values_with(item, "owner") if key in network.signals)
    items += (
        design.by_id[key] for key in values_with(item, "control point") if key in design.by_id
    )
    if isinstance(item, kinds.ControlPoint):
        items += (member for member in design.apparatus() if member.control_point == item.id)
    elif isinstance(item, kinds.Shift):  # all of the track beyond it moves too
        items += (track for track in design.tracks if track.id == item.track)
    return (span for each in items for span in spans_of(design, each))


def _differing(old: Sequence[ItemT], new: Sequence[ItemT]) -> tuple[list[ItemT], list[ItemT]]:
    """Return the objects that are only in the first, and those that are only in the second."""
    if len(old) == len(new):
        old, new = differing_by_identity(old, new)
    before, after = {item.id: item for item in old}, {item.id: item for item in new}
    return [i for i in old if after.get(i.id) != i], [i for i in new if before.get(i.id) != i]


def _is_reordered(old: Sequence[Item], new: Sequence[Item]) -> bool:
    before, after = [item.id for item in old], [item.id for item in new]
    if before == after:
        return False
    common = set(before).intersection(after)
    return [key for key in before if key in common] != [key for key in after if key in common]
