"""Adds the tracks that a chart of speeds, grades or curves implies when it lists none."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from model.design import Design, IdSource, Item, SpanItem, SpeedLimit, Track, put
from model.grouping import grouped
from model.importers.cells.context import name_key
from model.units import line_of

_TRACK_CENTERS_FT = 15


def with_implied_tracks(design: Design, warnings: list[str]) -> Design:
    """Add tracks to each line that has speeds, grades or curves but no track.

    Each track that is added puts a message in `warnings`.
    """
    laid = {line_of(track.start) for track in design.tracks}
    charts: dict[int, Sequence[SpanItem]] = {}
    for stretches in (design.curves, (*design.speeds, *design.grades)):
        charts |= grouped(stretches, lambda stretch: line_of(stretch.start))
    if not (bare := sorted(charts.keys() - laid)):
        return design
    new_id = IdSource(design)
    items = [item for number in bare for item in _tracks_under(charts[number], new_id)]
    for track in items:
        if isinstance(track, Track):
            span = " to ".join(map(design.stationing.mp_text, (track.start, track.end)))
            warnings.append(
                f"There is no tracks table, so track {track.name} is laid from {span}"
                + (f", at an assumed offset of {track.offset_ft:g} ft." if track.offset_ft else ".")
            )
    return put(design, *items)


def _tracks_under(stretches: Sequence[SpanItem], new_id: IdSource) -> Iterator[Item]:
    """Yield a track over the whole chart, and one for each further track that it names.

    The speed limits follow, with their track names spelled as the new tracks are.
    """
    limits = [each for each in stretches if isinstance(each, SpeedLimit) and each.track]
    for index, own in enumerate(
        grouped(limits, lambda each: name_key(each.track)).values() or [[]]
    ):
        covered = own if index else stretches
        name = own[0].track if own else "Main"
        yield Track(
            id=new_id(Track),
            name=name,
            start=min(each.start for each in covered),
            end=max(each.end for each in covered),
            offset_ft=index * _TRACK_CENTERS_FT,
        )
        yield from (replace(each, track=name) for each in own)
