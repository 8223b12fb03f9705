"""The tracks that a track chart of speeds, grades or curves implies when it lists none."""

from msgspec.structs import replace

from model.design import Design, IdSource, SpeedLimit, Track, put
from model.importers.cells.context import name_key
from model.importers.report import Report

_TRACK_CENTERS_FT = 15


def with_implied_tracks(design: Design, report: Report) -> Design:
    """Return the design with one track over the whole chart, and one for each other name in it."""
    stretches = (*design.speeds, *design.grades) or design.curves
    if not stretches or report.problems:
        return design
    limits: dict[str, list[SpeedLimit]] = {}
    for limit in design.speeds:
        if limit.track:
            limits.setdefault(name_key(limit.track), []).append(limit)
    new_id, tracks = IdSource(design), []
    for index, own in enumerate(limits.values() or [[]]):
        covered = own if index else stretches
        tracks.append(
            Track(
                id=new_id(Track),
                name=own[0].track if own else "Main",
                start=min(each.start for each in covered),
                end=max(each.end for each in covered),
                offset_ft=index * _TRACK_CENTERS_FT,
            )
        )
    for track in tracks:
        span = " to ".join(map(design.stationing.mp_text, (track.start, track.end)))
        report.warnings.append(
            f"There is no tracks table, so track {track.name} is laid from {span}"
            + (f", at an assumed offset of {track.offset_ft:g} ft." if track.offset_ft else ".")
        )
    respelled = (replace(each, track=own[0].track) for own in limits.values() for each in own)
    return put(design, *tracks, *respelled)
