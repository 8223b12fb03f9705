"""Names and figures as every kind of sheet gives them."""

import math

from export.drawing.sheet import Sheet
from model.analysis.results import BrakingCheck
from model.crossings import Approach
from model.design import ControlPoint, Crossing, Design, Track, Turnout, station_text
from model.design.titles import span_text
from model.track.graph import TrackGraph
from model.units import Position, line_of
from model.wording import counted


def control_point_title(control_point: ControlPoint) -> str:
    """Return a control point's name in capitals, starting with CP."""
    name = control_point.name.upper()
    return name if name.split(" ")[0] in ("CP", "C.P.") else f"CP {name}"


def track_title(track: Track) -> str:
    """Return a track's name, with TRACK before a bare number, which could be a switch's."""
    return f"TRACK {track.name}" if track.name.isdigit() else track.name


def line_name(design: Design, position: Position) -> str:
    """Return the name of the line that a position is on, or blank if the design has only one."""
    return design.line_title(design.line_at(position).number).upper() if design.lines else ""


def line_heading(design: Design, position: Position) -> str:
    """Return the line's name, and its railroad if that is not the design's own."""
    railroad = design.line_at(position).railroad
    foreign = f", {railroad.upper()}" * (railroad != design.line.railroad)
    return line_name(design, position) + foreign


def on_line_title(title: str, design: Design, position: Position) -> str:
    """Return a sheet's title, with its line if the design has several."""
    return ", ".join(filter(None, (title, line_name(design, position))))


def with_lines(mileposts: str, sheet: Sheet, design: Design) -> str:
    """Return a sheet's limits with the name of their line, and of the others that it shows."""
    if not design.lines or sheet.limits is None:
        return mileposts
    start, end = sheet.limits
    if line_of(start) != line_of(end):
        return f"{line_name(design, start)} TO {line_name(design, end)}"
    known = (line for line in sheet.other_lines if line in design.lines_by_number)
    others = [design.line_title(line).upper() for line in known]
    others = others if len(others) < 3 else [f"{len(others)} OTHER LINES"]
    return "; ".join([f"{line_name(design, start)} {mileposts}", *others])


def limits_text(sheet: Sheet, design: Design) -> str:
    """Return `MP 4.20 TO 6.90`, with the lines if the design has several."""
    name = design.line_at(sheet.limits[0]).name if sheet.limits else ""
    mileposts = span_text(design, sheet.limits).removeprefix(name).strip()
    return with_lines(mileposts.upper(), sheet, design)


def milepost_text(design: Design, position: Position) -> str:
    """Return `MP 2.10`, without the name of the line."""
    return f"MP {design.stationing.mp_at(position):.2f}"


def milepost_cell(design: Design, position: Position | None, decimals: int = 2) -> str:
    """Return `22.95`, or on a further line `Branch 2.10`, for a column of mileposts."""
    if position is None:
        return ""
    milepost = design.stationing.mp_at(position)
    return f"{design.line_at(position).name} {milepost:.{decimals}f}".lstrip()


def station_cell(design: Design, position: Position) -> str:
    """Return `1211+76`, or on a further line `Branch 11+09`, for a column of stations."""
    return f"{design.line_at(position).name} {station_text(position)}".lstrip()


def switch_name(graph: TrackGraph, turnout: Turnout, track: str) -> str:
    """Return the name of a turnout's switch on that track. A crossover's are 1A and 1B.

    1A is at the `to` end, which lies in track circuit 1AT.
    """
    if turnout.id not in graph.turnouts or not graph.is_crossover(turnout):
        return turnout.name
    space = "" if turnout.name[-1:].isdigit() else " "
    return f"{turnout.name}{space}{'A' if track == turnout.to_track else 'B'}"


def length_text(feet: float) -> str:
    """Return whole feet with a foot mark, such as `1,250'`."""
    return f"{feet:,.0f}'"


def signed(figure: str) -> str:
    """Return a figure with a true minus sign in place of its hyphen."""
    return figure.replace("-", "\N{MINUS SIGN}")


def printed_margin_ft(check: BrakingCheck) -> int:
    """Return the margin between the rounded distances. A shortfall is at least 1 ft."""
    margin = round(check.available_ft) - round(check.required_ft)
    return min(margin, -1) if check.margin_ft < 0 else margin


def printed_approach_ft(approach: Approach) -> int:
    """Return an approach's length rounded up, as a shorter one gives less warning."""
    return math.ceil(round(approach.length_ft, 2))


def crossing_sizes(crossing: Crossing) -> list[str]:
    """Return a phrase for each thing that is known of a crossing's kind and shape."""
    width, skew, island = crossing.width_ft, crossing.skew_deg, crossing.island_ft
    return [
        *["pedestrian"] * (crossing.kind == "pedestrian"),
        *([f"{width:g}' wide"] if width else []),
        *([f"skew {abs(skew):g}°"] if skew else []),
        *([f"island {island:g}'"] if island else []),
    ]


def crossing_devices(crossing: Crossing) -> list[str]:
    """Return a phrase for each kind of warning device that a crossing is known to have."""
    if crossing.is_passive:
        return ["signs only"]
    nouns = "gate", "flasher", "cantilever", "ped. gate"
    return [counted(n, noun) for n, noun in zip(crossing.counts, nouns, strict=True) if n]
