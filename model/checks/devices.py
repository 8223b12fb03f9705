"""Derails, movable bridges, detectors, and the edges of unsignaled track."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding, named
from model.checks.guards import guard_of, lacks_signal
from model.checks.switches import divergences
from model.design import ControlPoint, Device, Item
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.design.titles import title_of
from model.findings import Finding, Severity
from model.locking.protection import all_fouls
from model.track.paths import Place
from model.track.walks import either_way
from model.units import Direction, from_feet
from model.wording import ft

_Fault = tuple[str, Severity, str]  # a topic, and a text that follows the device's title
_AT_BOUNDARY_FT = 500  # a signal this near the start of signaled track governs the entry


def check_devices(analysis: Analysis) -> Iterator[Finding]:
    """Find derails, bridges and detectors that do not protect what they are there for."""
    design = analysis.design
    kinds = {
        "derail": ("derail", _derail_faults),
        "movable-bridge": ("movable-bridge", _bridge_faults),
    }
    for device in analysis.network.graph.devices.values():
        rule, faults = kinds.get(device.kind, ("detector", _detector_faults))
        for topic, severity, text in faults(analysis, device):
            title = title_of(design, device)
            message = f"{title[0].upper()}{title[1:]} {text}"
            yield finding(design, rule, severity, [device], device.position, message, topic=topic)


def _unsignaled_approaches(analysis: Analysis, device: Device) -> Iterator[_Fault]:
    places = positions_of(device)
    for way in Direction:
        place = Place(device.track, min(places) if way.sign > 0 else max(places), way)
        guard = guard_of(analysis, place)
        if not guard.governs(device.control_point):
            yield way.value, "error", f"{lacks_signal(analysis, place, guard)}. Add one before it."


def _derail_faults(analysis: Analysis, derail: Device) -> Iterator[_Fault]:
    design = analysis.design
    if operation_of(derail) == "power":
        yield from _unsignaled_approaches(analysis, derail)
    elif automatic := [
        route.signal
        for route in analysis.routes
        if route.signal.kind != "absolute" and any(u.switch is derail for u in route.switches)
    ]:
        text = (
            f"lies in the block of {named(design, automatic)}, which cannot clear while it is set "
            "to derail. Move it off the signaled track."
        )
        yield "block", "warning", text
    if fouled := _fouled_by(analysis, derail):
        text = (
            f"is inside the fouling point of {title_of(design, fouled[0])}, so a car is foul "
            "before it reaches the derail. Move it back to the clearance point or farther."
        )
        yield "fouling", "error", text


def _fouled_by(analysis: Analysis, derail: Device) -> list[Item]:
    """Return the turnouts and diamonds within whose fouling points a derail lies."""
    found: list[Item] = [
        point.turnout
        for point, divergence in analysis.derived(divergences).items()
        if 0
        < (divergence.fouled.distance_to(derail.track, derail.position) or 0)
        < divergence.fouling_length
    ]
    for foul in analysis.derived(all_fouls).get(derail.track, ()):
        if foul.crosses_at is not None and foul.span[0] < derail.position < foul.span[1]:
            found.append(foul.diamond or analysis.design.by_id[foul.other])
    return found


def _bridge_faults(analysis: Analysis, bridge: Device) -> Iterator[_Fault]:
    if analysis.design.find(ControlPoint, bridge.control_point) is None:
        text = (
            "belongs to no control point, so nothing holds it shut once a signal has cleared. Put "
            "it within an interlocking."
        )
        yield "control-point", "error", text
    yield from _unsignaled_approaches(analysis, bridge)


def _detector_faults(analysis: Analysis, device: Device) -> Iterator[_Fault]:
    if device.is_proved and not any(device in route.devices for route in analysis.routes):
        yield "route", "warning", "is on no signal's route, so it stops no train. Add a signal."


def check_unsignaled_track(analysis: Analysis) -> Iterator[Finding]:
    """Find block signals on unsignaled track, and ways out of it that no signal governs."""
    design, graph = analysis.design, analysis.network.graph
    for signal in analysis.network.signals.values():
        routes = analysis.routes.of(signal.id)
        is_dark = not graph.tracks[signal.track].is_signaled
        if is_dark and signal.kind != "absolute" and all(route.restricting for route in routes):
            text = (
                f"{design.label(signal)} is a block signal on unsignaled track, so it cannot "
                "prove its block clear. Mark the track as signaled, or remove the signal."
            )
            yield finding(design, "unsignaled-track", "warning", [signal], signal.position, text)
    for dark in (track for track in graph.tracks.values() if not track.is_signaled):
        for entry in filter(None, (graph.onward(dark.id, way) for way in Direction)):
            track = graph.tracks[entry.path]
            near = either_way(graph, entry, from_feet(_AT_BOUNDARY_FT)).legs
            facing = (analysis.network.signals_between(g.path, g.direction, *g.span) for g in near)
            if track.is_signaled and not any(facing):
                text = (
                    f"Trains run from unsignaled {dark.name} onto signaled {track.name} with no "
                    f"signal within {ft(_AT_BOUNDARY_FT)}, so nothing keeps them out of an "
                    "occupied block. Add a signal there."
                )
                items = [dark, track]
                yield finding(
                    design, "unsignaled-track", "error", items, entry.position, text, topic="entry"
                )
