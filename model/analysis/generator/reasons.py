"""Says in a sentence why a chart line is what it is."""

import math
from typing import Literal, TypeAlias

from model.analysis.chart import Showing
from model.analysis.generator.braking_room import BrakingRoom
from model.analysis.generator.selection import Announcement, AspectChoice
from model.analysis.results import Cause, Route
from model.design import AspectOverride, RouteSetting
from model.standards.aspects import NORMAL, RESTRICTED, STOP, Aspect
from model.wording import a_train

Basis: TypeAlias = Literal["rule", "override", "overlap", "yard", "unsignaled", "nothing-safe"]


def explain_stop(label: str, stop: Aspect) -> str:
    """Return the reason to give for a signal's own Stop line."""
    return f"{label} shows {stop.name} while its block is occupied or no route is lined."


def explain_occupancy(label: str, code: str) -> str:
    """Return the reason to give for the occupied-block line of a location with no signal."""
    has = f"code {code}" if code else "no code"
    return f"{label} has no wayside signal. While its block is occupied, a follower gets {has}."


def explain(
    label: str,
    route: Route,
    choice: AspectChoice,
    announcement: Announcement | None,
    ahead: Showing,
    basis: Basis,
    override: AspectOverride | RouteSetting | None,
) -> str:
    """Return the sentence that says why a signal shows an aspect on a route."""
    shows = f"{label} shows {choice.aspect.name}"
    next_shows = _ahead_text(route, ahead)
    if override is not None:
        note = f' ("{override.note}")' if override.note else ""
        return f"{shows} by the designer's override{note}, when {next_shows}."
    if ahead.shares_code:
        return f"{shows} because {next_shows}, and no track code is free to say more."
    if basis == "overlap":
        return f"{shows} because {next_shows}, and this block is its overlap."
    if basis == "unsignaled" and route.end.kind == "switch":
        return f"{shows} because the route ends at {route.end.label}, which it cannot line."
    if basis in ("yard", "unsignaled"):
        return f"{shows} because the route leaves signaled track."
    parts = [next_shows]
    if route.speed != NORMAL:
        slowest = min(route.turnouts_taken, key=lambda turnout: turnout.size)
        parts.insert(0, f"No. {slowest.size} turnout {slowest.name} allows {route.speed} speed")
    if basis == "nothing-safe":
        outcome = "no more favorable aspect that its heads can show leaves braking distance"
    elif announcement is None:
        outcome = "nothing beyond needs a warning from here"
    else:
        outcome = _warning_text(route, choice.aspect, announcement)
    return f"{shows} because {' and '.join(parts)}: {outcome}."


def _ahead_text(route: Route, ahead: Showing) -> str:
    away = f"{route.length_ft:,.0f} ft ahead"
    if route.end.kind == "bumper":
        return f"the track ends at a bumper {away}"
    if route.end.kind in ("unsignaled", "switch"):
        return f"signaled running ends {away}"
    if route.end.kind == "open":
        return f"a signal beyond the open end, {away}, is taken to show {ahead.aspect.name}"
    if ahead.is_occupancy:
        return f"the block beyond {route.end.label}, {away}, is occupied"
    return f"{route.end.label}, {away}, shows {ahead.aspect.name}"


def _warning_text(route: Route, aspect: Aspect, announcement: Announcement) -> str:
    cause, room = announcement.restriction.cause, announcement.room
    if announcement.by == "step":
        return (
            f"{_target_text(cause)} is only {room.available_ft:,.0f} ft past it, so trains are "
            f"first slowed to {aspect.next} speed, and {_needs_text(room)}"
        )
    if announcement.by == "advance":
        return (
            f"it gives advance warning of {_target_text(cause)}, {room.available_ft:,.0f} ft away"
        )
    target = f"Restricting at {cause.label}" if aspect.next == RESTRICTED else _target_text(cause)
    figures = f"{target} is {room.available_ft:,.0f} ft away and {_needs_text(room)}"
    if not announcement.in_time:
        figures += ", so the warning begins further back"
    if announcement.by == "next" and not announcement.restriction.own:
        beyond_ft = announcement.restriction.stretch.after(route.stretch).length_ft
        return f"the warning is repeated, with only {beyond_ft:,.0f} ft past that signal; {figures}"
    return figures


def _target_text(cause: Cause) -> str:
    what = "the Stop" if cause.speed == STOP else f"{cause.speed} speed"
    return f"{what} at {cause.label}"


def _needs_text(room: BrakingRoom) -> str:
    if math.isinf(room.required_ft):
        return f"the {room.train} braking distance from {room.from_mph:g} mph cannot be computed"
    if room.required_ft == 0:
        return "no train needs to slow for it"
    return f"{a_train(room.train)} at {room.from_mph:g} mph needs {room.required_ft:,.0f} ft"
