"""Filling a stretch with evenly spaced automatic signals."""

from collections.abc import Iterable
from itertools import pairwise

from model.design import Design, Id, IdSource, Item, Signal, Track, put
from model.design.kinds import track_attachments
from model.design.offsets import crossing_span
from model.design.spans import spans_of
from model.edits.names import apply_standard_names
from model.edits.queries import items_by_id, ordered_ends, require_track
from model.errors import InputError
from model.grouping import merged_spans
from model.track.graph import graph_of
from model.track.joins import end_position
from model.units import Direction, Position, Span, from_feet

_LEAST_SPACING_FT = 100
CLEARANCE = from_feet(100)  # kept from turnouts, platforms, crossings, structures and exclusions


def fill_signals(
    design: Design,
    tracks: Iterable[Id],
    start: Position,
    end: Position,
    spacing_ft: float,
    directions: Iterable[Direction] = tuple(Direction),
) -> Design:
    """Divide each gap between the signals there into equal blocks of at least `spacing_ft`.

    The ends of the stretch count as block ends, but a home signal gets its approach signal even if
    that stands near an open end. New signals stand abreast and back to back, and step aside from
    track work, platforms, crossings, structures and exclusions.
    """
    start, end = ordered_ends(start, end)
    if not spacing_ft >= _LEAST_SPACING_FT:
        raise InputError(f"Space the signals at least {_LEAST_SPACING_FT} ft apart.")
    chosen = [require_track(design, track.id) for track in items_by_id(design, tracks)]
    if not chosen:
        raise InputError("Choose the tracks to fill with signals.")
    start = max(start, min(track.start for track in chosen))
    end = min(end, max(track.end for track in chosen))
    facing, on = tuple(directions), {track.id for track in chosen}
    blocked = blocked_stretches(design, on)
    fixed = {s.position for s in design.signals if s.track in on and s.direction in facing}
    fixed |= {at for cp in design.control_points for span in spans_of(design, cp) for at in span}
    spacing = from_feet(spacing_ft)
    gaps = pairwise([start, *sorted(at for at in fixed if start < at < end), end])
    new_id = IdSource(design)
    signals = [
        Signal(id=new_id(Signal), name="", track=track.id, position=position, direction=direction)
        for gap in gaps
        for position in _places(*gap, spacing, blocked)
        or _approach_place(design, chosen, gap, spacing, blocked)
        for track in chosen
        if track.start < position < track.end
        for direction in facing
    ]
    if not signals:
        raise InputError(f"No gap in that stretch has room for two blocks of {spacing_ft:,.0f} ft.")
    return apply_standard_names(put(design, *signals), (signal.id for signal in signals))


def blocked_stretches(design: Design, tracks: set[Id]) -> list[tuple[Position, Position]]:
    """Return the stretches where no signal may stand, merged where they touch."""
    work: tuple[Item, ...] = (*design.turnouts, *design.diamonds, *design.devices)
    items = [i for i in work if any(track in tracks for track, _ in track_attachments(i))]
    items += (*design.stations, *design.structures, *design.exclusions, *design.control_points)
    places = [span for item in items for span in spans_of(design, item)]
    places += (crossing_span(design, crossing) for crossing in design.crossings)
    return merged_spans((min(at) - CLEARANCE, max(at) + CLEARANCE) for at in places)


def _places(
    low: Position, high: Position, spacing: Position, blocked: list[tuple[Position, Position]]
) -> list[Position]:
    """Return the most signal positions that avoid `blocked` and leave each block long enough."""
    near = [span for span in blocked if span[0] < high and span[1] > low]
    foot = from_feet(1)

    def clear(position: Position) -> Position:
        inside = next((span for span in near if span[0] < position < span[1]), (position,))
        return min(inside, key=lambda edge: abs(edge - position))

    for blocks in range((high - low) // spacing, 1, -1):
        even = (low + (high - low) * index // blocks for index in range(1, blocks))
        places = [clear(round(position / foot) * foot) for position in even]
        if all(b - a >= spacing - foot for a, b in pairwise([low, *places, high])):
            return places
    return []


def _approach_place(
    design: Design, tracks: list[Track], gap: Span, spacing: Position, blocked: list[Span]
) -> list[Position]:
    """Return the place a block from the home signal, if the gap runs from one to an open end."""
    graph = graph_of(design)
    homes = {(s.track, s.position, s.direction) for s in design.signals if s.kind == "absolute"}
    for outward, (home, edge) in ((Direction.INCREASING, gap), (Direction.DECREASING, gap[::-1])):
        if any(
            (track.id, home, outward.opposite) in homes
            and end_position(track, outward) == edge
            and graph.end_kind(track, outward) == "open"
            for track in tracks
        ):
            at = home + outward.sign * spacing
            at = next((span[outward.sign > 0] for span in blocked if span[0] < at < span[1]), at)
            return [at] if (edge - at) * outward.sign >= CLEARANCE else []
    return []
