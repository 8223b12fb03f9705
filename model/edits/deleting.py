"""Deleting objects, with all that means nothing without them."""

from collections.abc import Iterable

from msgspec.structs import replace

from model.design import Design, Id, drop, put
from model.design.kinds import track_attachments


def delete(design: Design, ids: Iterable[Id]) -> Design:
    """A track takes all that stands on it. A control point only lets go of its plant."""
    gone = set(ids) & design.by_id.keys()
    names = {track.name for track in design.tracks if track.id in gone}
    if names:
        gone |= {i.id for i in design.items() if any(on in gone for on, _ in track_attachments(i))}
        names -= {track.name for track in design.tracks if track.id not in gone}
        gone |= {speed.id for speed in design.speeds if speed.track and speed.track in names}
    gone |= {s.id for s in design.services if s.train in gone or s.track in names}
    # One that loses only a turnout stays, as a finding: a disabled route must not come back
    # unnoticed when the turnout is drawn again.
    for decisions in (design.aspect_overrides, design.route_settings, design.lamp_out_overrides):
        gone |= {decision.id for decision in decisions if decision.signal in gone}
    gone |= {nudge.id for nudge in design.label_nudges if nudge.subject in gone}
    released = [
        replace(item, control_point=None)
        for members in (design.signals, design.turnouts, design.houses)
        for item in members
        if item.control_point in gone and item.id not in gone
    ]
    return put(drop(design, gone), *released)
