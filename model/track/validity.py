"""Separates valid track work from invalid, and reports the invalid."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from model.design import Design, Device, Diamond, Id, Item, Shift, Track, Turnout
from model.design.kinds import track_attachments
from model.design.titles import title_of
from model.findings import Finding
from model.units import Position, line_of


@dataclass
class ValidTrack:
    """The track work that has no fault, by id, and a finding for each object that has one."""

    tracks: dict[Id, Track] = field(default_factory=dict)
    turnouts: dict[Id, Turnout] = field(default_factory=dict)
    diamonds: dict[Id, Diamond] = field(default_factory=dict)
    devices: dict[Id, Device] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def valid_track(design: Design) -> ValidTrack:
    """Return the tracks, turnouts, diamonds and devices that can be analyzed."""
    valid = ValidTrack()
    tracks = valid.tracks

    def passes(item: Item, position: Position, rule: str, fault: str | None) -> bool:
        if fault:
            valid.findings.append(left_out(design, item, position, rule, fault))
        return not fault

    for track in design.tracks:
        fault = None if track.start < track.end else "has no length. Move one of its ends."
        if passes(track, track.start, "track-length", fault):
            tracks[track.id] = track
    for turnout in design.turnouts:
        fault = _turnout_fault(turnout) or off_track(design, tracks, turnout)
        if passes(turnout, turnout.from_position, "turnout-connection", fault):
            valid.turnouts[turnout.id] = turnout
    for diamond in design.diamonds:
        fault = off_track(design, tracks, diamond) or _diamond_fault(diamond)
        if passes(diamond, diamond.position, "off-track", fault):
            valid.diamonds[diamond.id] = diamond
    for device in design.devices:
        if passes(device, device.position, "off-track", off_track(design, tracks, device)):
            valid.devices[device.id] = device
    for shifts in design.shifts_by_track.values():
        for before, shift in pairwise((None, *shifts)):
            assert shift is not None
            if fault := off_track(design, tracks, shift) or _shift_fault(before, shift):
                valid.findings.append(error_at(design, shift, shift.start, "off-track", fault))
    return valid


def off_track(design: Design, tracks: Mapping[Id, Track], item: Item) -> str | None:
    """Return what is wrong if the object does not stand on its tracks, as the end of a sentence."""
    for track_id, position in track_attachments(item):
        track = tracks.get(track_id)
        if track is None:
            return "refers to a track that does not exist. Put it on a track."
        if not track.start <= position <= track.end:
            places = (position, track.start, track.end)
            at, start, end = (design.stationing.mp_text(place, 3) for place in places)
            return (
                f"is at {at}, but track {track.name} runs from {start} to {end}. "
                "Move it, or extend the track."
            )
    return None


def left_out(design: Design, item: Item, position: Position, rule: str, fault: str) -> Finding:
    """Return the error for an invalid object that is left out of the analysis."""
    text = f"{fault} It is left out of the analysis until then."
    return error_at(design, item, position, rule, text)


def error_at(design: Design, item: Item, position: Position, rule: str, text: str) -> Finding:
    """Return an error whose message is the object's title followed by `text`."""
    title = title_of(design, item)
    return Finding(
        rule=rule,
        severity="error",
        subject=design.label(item) or type(item).__name__,
        position=position,
        objects=(item.id,),
        message=f"{title[0].upper()}{title[1:]} {text}",
    )


def _turnout_fault(turnout: Turnout) -> str | None:
    if turnout.from_track == turnout.to_track:
        return "leads back to its own track. Lead it to another."
    if turnout.from_position == turnout.to_position:
        return "has no length, so it faces neither way. Move one of its ends."
    if line_of(turnout.from_position) != line_of(turnout.to_position):
        return "leads to another line. Lead it to a short track, and link the end of that."
    return None


def _diamond_fault(diamond: Diamond) -> str | None:
    if (diamond.track, diamond.position) == (diamond.other_track, diamond.other_position):
        return "crosses its own track at the same place. Give it the track that it crosses."
    if diamond.angle_deg is not None and not 1 <= abs(diamond.angle_deg) <= 179:
        return "has no angle between its tracks. Give it one from 1 to 179 degrees."
    return None


def _shift_fault(before: Shift | None, shift: Shift) -> str | None:
    if shift.start == shift.end:
        return "has no length. Move one of its ends."
    if before is not None and shift.start < before.end:
        return "overlaps another shift of its track. Move or delete one."
    return None
