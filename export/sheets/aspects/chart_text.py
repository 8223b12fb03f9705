"""What the chart says of routes, track ends and overrides."""

from collections.abc import Sequence

from export.sheets.braking.notes import illustrative_notes
from export.sheets.links import split_at_links
from export.sheets.sheet_text import line_name, track_title
from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, Route
from model.design import AspectOverride, Design, LampOutOverride, RouteSetting, Signal, Turnout
from model.design.territories import leaves_abs
from model.standards.aspects import NORMAL
from model.standards.standard import Standard

OWN_STOP = "NO ROUTE, OR BLOCK OCCUPIED"
SOME_ROUTES = "PART OF ITS ROUTES"
MORE_ROUTES = "MORE ROUTES"
DEPARTURE = "#"


def route_heading(analysis: Analysis, route: Route) -> str:
    """Return a route's heading, such as `SW 1 REVERSED, LIMITED SPEED, TO MT1`."""
    names = [turnout.name for turnout in route.turnouts_taken]
    parts = [f"SW {', '.join(names)} REVERSED" if names else "STRAIGHT"]
    if route.restricting:
        parts.append("RESTRICTING ROUTE")
    elif route.speed != NORMAL:
        parts.append(f"{route.speed.upper()} SPEED")
    track = track_title(analysis.network.tracks[route.end.track])
    if (
        len(split_at_links(route.legs)) > 1
    ):  # the schematic stops at the link, so say where and how far
        line = line_name(analysis.design, route.end.position)
        track = f"{line} {track}, {route.length_ft:,.0f} FT".lstrip()
    return ", ".join([*parts, f"TO {track}"])


def territory_marks(analysis: Analysis, signal: Signal) -> list[str]:
    """Return the notes under a signal where a standard begins, or ABS ends ahead."""
    design, routes = analysis.design, analysis.routes
    if not design.territories:
        return []
    standard = design.standard_at(signal.position)
    behind = (design.standard_at(route.signal.position) for route in routes.into(signal.id))
    marks = []
    if any(other.key != standard.key for other in behind):
        marks.append(f"BEGIN {standard.name.upper()}")
    if any(
        leaves_abs(design, (leg.span for leg in r.legs), signal.position)
        for r in routes.of(signal.id)
    ):
        marks.append("END ABS AHEAD")
    return marks


def code_text(line: ChartLine) -> str:
    """Return `CODE 9# (2)`: the code received, any departure, and the code sent."""
    received = f"CODE {line.code}{DEPARTURE * line.code_departs}" if line.code else ""
    return f"{received} ({line.code_sent})".lstrip() if line.code_sent else received


def track_end_tag(route: Route, lines: list[ChartLine]) -> str:
    """Return the text of the tag for a route that does not end at a signal."""
    if route.end.kind == "bumper":
        return "BUMPER"
    if route.end.kind != "open":
        return route.end.label.upper()
    shorts = dict.fromkeys(line.next_aspect.short for line in lines if line.next_aspect)
    return f"BEYOND LIMITS: {', '.join(shorts)}"


def standard_notes(standards: Sequence[Standard]) -> list[str]:
    """Return a chart's notes on sample braking figures and unconfirmed rules.

    Only each standard's first doubt is given. The indications sheet lists them all.
    """
    used = {standard.key: standard for standard in standards}.values()
    notes = illustrative_notes(each for each in used if not each.signaling.by_sight)
    for standard in used:
        doubts = [doubt for doubt in standard.unconfirmed if "indications are" not in doubt]
        if doubts:
            more = " MORE ARE LISTED WITH THE INDICATIONS." * (len(doubts) > 1)
            notes.append(f"UNCONFIRMED IN {standard.name.upper()}: {doubts[0]}{more}")
    return notes


def override_text(design: Design, override: AspectOverride | RouteSetting | LampOutOverride) -> str:
    """Return what an override does, without its signal or its note."""
    if isinstance(override, LampOutOverride):
        return f"{override.lamps} with unit {override.unit} out shows {override.shows}"
    turnouts = [design.find(Turnout, turnout) for turnout in override.reversed_turnouts]
    names = ", ".join(turnout.name if turnout else "(deleted)" for turnout in turnouts)
    route = f"route over {names} reversed" if names else "straight route"
    if isinstance(override, AspectOverride):
        what = f"Code {override.code} for {override.aspect}" if override.code else override.aspect
        return f"{what} on the {route} when the next signal shows {override.next_aspect}"
    if override.use == "restricting":
        return f"Restricting added on the {route}"
    return f"{route[0].upper()}{route[1:]} {override.use}"
