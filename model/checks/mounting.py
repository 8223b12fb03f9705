"""Finds the faults in one signal's mount, side and offset."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Signal
from model.findings import Severity
from model.ground.site import OTHER_SIDE, OVERHEAD, SLACK_FT, Placement, Site
from model.standards.limits import DwarfUse, Rule
from model.track.paths import place_of
from model.track.walks import approach_to, either_way
from model.units import from_feet
from model.wording import ft, listed

# A dwarf this near a platform is that platform's.
_AT_PLATFORM = from_feet(100)


class MountingFault(NamedTuple):
    """One thing that is wrong with a signal's mounting."""

    topic: str
    severity: Severity
    text: str  # follows the signal's label
    limit: Rule | None
    figures: tuple[tuple[str, float], ...] = ()


def mounting_faults(analysis: Analysis, signal: Signal) -> Iterator[MountingFault]:
    """Yield each fault in a signal's mount, side and offset."""
    site = Site(analysis.ground, signal, analysis.network.tracks[signal.track])
    limits, placement = site.standard.limits, site.placement()
    mount, side, offset_ft = placement.mount, placement.side, placement.offset_ft
    outline = limits.dwarf if mount == "dwarf" and limits.dwarf else limits.outline
    clear_ft, name = site.nearest(mount, side, offset_ft)
    if clear_ft < site.clear_ft(mount) - SLACK_FT:
        text = _too_near(site, placement, clear_ft, name)
        figures = (("clear_ft", clear_ft), ("limit_ft", site.clear_ft(mount)))
        yield MountingFault("outline", "error", text, outline, figures)
    if mount in OVERHEAD:
        return
    spanned = site.spanned(side, offset_ft)
    if mount != "bracket" and len(spanned) > signal.doll_arms:
        text = (
            f"stands {ft(offset_ft)} out, beyond {listed(lane.label for lane in spanned)}, so it "
            f"would be read for the wrong track. Put it beside {site.track.name}, or on a "
            "cantilever."
        )
        yield MountingFault("beyond-track", "error", text, limits.signal_side or limits.outline)
    if mount == "mast" and site.crowded and limits.overhead is not None:
        text = (
            f"is a ground mast where {site.signaled_tracks} tracks are signaled, and more than "
            f"{limits.overhead.above_tracks} call for a cantilever or a bridge. Put it on one."
        )
        yield MountingFault("needs-cantilever", "warning", text, limits.overhead)
    rule = limits.signal_side
    if (
        rule is not None
        and side != rule.side
        and site.has_room(mount, rule.side)
        and not (rule.back_to_back and _is_back_to_back(analysis, signal, placement.across_ft))
    ):
        text = f"stands on the {side} of its track, with room on the {rule.side}. Move it there."
        yield MountingFault("side", "warning", text, rule)
    if mount == "dwarf" and limits.dwarf_use is not None:
        yield from _dwarf_use(analysis, site, limits.dwarf_use)


def _too_near(site: Site, placement: Placement, clear_ft: float, track: str) -> str:
    mount, side = placement.mount, placement.side
    keep = f"must keep {ft(site.clear_ft(mount))} clear"
    if placement.offset_ft < 0:
        return (
            f"has an offset of {ft(placement.offset_ft)}, but that is a clear distance, and a "
            f"{mount} {keep}. Make it positive, and give it a side."
        )
    near = f"{ft(clear_ft)} from the center of {track}"
    if mount in OVERHEAD:
        return f"is on a {mount} whose foot is {near}, and {keep}. Move the foot."
    if site.has_room(mount, side):
        return f"is {near}, and a {mount} {keep}. Move it."
    other = OTHER_SIDE[side]
    remedy = f"Put it on the {other}, or" if site.has_room(mount, other) else "Put it"
    verb = "would be" if site.signal.offset_ft is None else "is"
    return (
        f"{verb} {near}, and a {mount} {keep}. There is no room for one on the {side}. "
        f"{remedy} on a cantilever."
    )


def _is_back_to_back(analysis: Analysis, signal: Signal, across_ft: float) -> bool:
    own_ft = analysis.ground.offset_ft(signal.track, signal.position)
    reach = from_feet(10)
    near = analysis.ground.signals.between(signal.position - reach, signal.position + reach)
    return any(
        (other.track, other.direction) == (signal.track, signal.direction.opposite)
        and (analysis.placements[other.id].across_ft > own_ft) == (across_ft > own_ft)
        for other in near
    )


def _dwarf_use(analysis: Analysis, site: Site, rule: DwarfUse) -> Iterator[MountingFault]:
    signal, ground = site.signal, analysis.ground
    position, sign = signal.position, signal.direction.sign
    mph = max(analysis.speeds.top_touched(approach_to(ground.graph, place_of(signal), 1).legs))
    near = either_way(ground.graph, place_of(signal), _AT_PLATFORM)
    if (
        mph <= rule.up_to_mph
        or site.track.kind == "spur"
        or (rule.where_no_mast_fits and not any(site.has_room("mast", s) for s in OTHER_SIDE))
        or (rule.against_traffic and ground.runs_with_traffic(site.track, position, sign) is False)
        or (rule.at_platforms and ground.platforms_along(near.legs))
    ):
        return
    uses = (
        (rule.up_to_mph > 0, f"speeds up to {rule.up_to_mph:g} mph"),
        (rule.where_no_mast_fits, "places with no room for a mast"),
        (rule.at_platforms, "platforms"),
        (rule.against_traffic, "moves against the current of traffic"),
        (True, "spurs"),
    )
    allowed = listed(words for applies, words in uses if applies)
    text = f"is a dwarf on {mph:g} mph track, and dwarfs are for {allowed}. Use a high signal."
    yield MountingFault("dwarf-use", "warning", text, rule, (("mph", mph),))
