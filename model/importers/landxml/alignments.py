"""Turns one alignment into input tables: a track, its equations, its curves and its grades.

A position is the alignment's internal station, which no equation interrupts.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from model.design import Stationing, station_text
from model.errors import InputError
from model.importers.cells.context import name_key
from model.importers.curvature import degree_of_curve
from model.importers.landxml.equations import Equation, plan_stationing, read_equations, span_text
from model.importers.landxml.horizontal import CurvedStretch, is_placed_by_lengths, read_horizontal
from model.importers.landxml.reading import Element, LandXml
from model.importers.landxml.vertical import last_station, read_profile
from model.importers.recognition.forms import number_text, span_cells
from model.importers.text_rows import TextRow, TextTable
from model.storage.limits import MAX_MILES, MAX_POSITION
from model.units import FEET_PER_MILE, Position, from_feet, to_feet

_TOLERANCE = from_feet(1)


@dataclass(frozen=True, slots=True)
class AlignmentChoice:
    """The alignment and profile to read from a file. A name may be None if there is only one."""

    file: LandXml
    alignment: str | None = None
    profile: str | None = None


def every_alignment(file: LandXml, profile: str | None = None) -> list[AlignmentChoice]:
    """Return an AlignmentChoice for each alignment in the file, so that all are imported."""
    return [AlignmentChoice(file, name, profile) for name in distinct_names(file.alignments)]


def profiles_of(alignment: Element) -> list[Element]:
    """Return the alignment's design profiles."""
    return alignment.find_all("Profile", "ProfAlign")


def distinct_names(elements: list[Element]) -> list[str]:
    """Return the elements' names, with their line numbers if any name is blank or repeated."""
    names = [element.name for element in elements]
    repeated = len(set(names)) < len(names) or not all(names)
    return [f"{e.name} (line {e.line})".strip() if repeated else e.name for e in elements]


def alignment_tables(
    choice: AlignmentChoice, warnings: list[str], *, is_one_of_several: bool = False
) -> list[TextTable]:
    """Return the alignment's tables. If it is one of several, they are for a line of its name."""
    source, scale = choice.file.source, choice.file.feet_per_unit
    alignment = _chosen(choice.file.alignments, choice.alignment, "alignment", source)
    first, last, bends = read_horizontal(alignment, warnings)
    start, end = from_feet(first * scale), from_feet(last * scale)
    if max(-start, end) > MAX_POSITION:
        raise alignment.error(f"reaches more than {MAX_MILES:,} miles out, the limit")
    track = {"name": alignment.name or "Main", **span_cells(start, end), "offset_ft": "0"}
    rows = {"tracks": [TextRow(alignment.line, track)], "curves": []}
    for bend in bends:
        low, high = from_feet(bend.start * scale), min(from_feet(bend.end * scale), end)
        if low < high:
            degree = number_text(degree_of_curve(bend.radius * scale))
            cells = {**span_cells(low, high), "degree": degree, "hand": bend.hand}
            rows["curves"].append(TextRow(bend.line, cells))
    equations = read_equations(alignment, scale, (start, end), warnings)
    if equations:
        rows["mileposts"] = [
            TextRow(each.line, {"mp": f"{post.mp:.10f}", "feet": station_text(post.position, 2)})
            for each in equations
            for post in each.posts
        ]
        beyond = [bend for bend in bends if from_feet(bend.start * scale) > equations[0].position]
        warnings += _equation_warnings(equations[0], alignment, beyond)
    if profiles := profiles_of(alignment):
        wanted = None if is_one_of_several and len(profiles) == 1 else choice.profile
        profile = _chosen(profiles, wanted, "profile", source)
        rows["grades"] = _grades(profile, scale, (start, end), plan_stationing(equations), warnings)
        if choice.file.other_elevation_unit:
            warnings.append(
                f"{source}: its elevationUnit is {choice.file.other_elevation_unit}, but a "
                "profile's elevations are read in the linearUnit. Check one grade by hand."
            )
    else:
        warnings.append(f"{source}: {track['name']} has no design profile, so it gives no grades.")
    if skipped := choice.file.skipped:
        warnings.append(
            f"{source}: these parts are not needed, and are left out: {', '.join(skipped)}."
        )
    names = zip(choice.file.alignments, distinct_names(choice.file.alignments), strict=True)
    line = (
        next(name or "Main" for it, name in names if it is alignment) if is_one_of_several else None
    )
    return [
        TextTable(name, source, found, ".", row_noun="line", line=line)
        for name, found in rows.items()
    ]


def _chosen(elements: list[Element], wanted: str | None, noun: str, source: str) -> Element:
    """Return the element of that name, or the only one. Raise InputError if that is unclear."""
    if wanted is None and len(elements) == 1:
        return elements[0]
    names = distinct_names(elements)
    for key in (str, name_key):
        found = [
            e for e, name in zip(elements, names, strict=True) if key(name) == key(wanted or "")
        ]
        if len(found) == 1:
            return found[0]
    cause = f"it has {len(names)} {noun}s" if wanted is None else f"it has no {noun} {wanted!r}"
    listed = ", ".join(map(repr, names[:100]))
    others = " Or take each as a line with --all-lines." if noun == "alignment" else ""
    raise InputError(f"{source}: {cause}. Choose one with --{noun}: {listed}.{others}")


def _equation_warnings(
    equation: Equation, alignment: Element, bends: list[CurvedStretch]
) -> Iterator[str]:
    yield (
        f"{alignment.source}, line {equation.line}: the equations change mileposts only. A station "
        "in Wayside is the internal one, so from here on it differs from the plans'."
    )
    if bends and not is_placed_by_lengths(alignment):
        yield (
            f"{alignment.source}, line {bends[0].line}: the curves' staStart is read as an "
            "internal station. If it has the equations applied, export the tangents too."
        )


def _grades(
    profile: Element,
    scale: float,
    span: tuple[Position, Position],
    stationing: Stationing,
    warnings: list[str],
) -> list[TextRow]:
    """Return the rows of the grades table that the profile gives within `span`."""
    at = f"{profile.source}, line {profile.line}: the profile"
    # Its stations should be internal. Where it ends shows if a program has applied the equations.
    written_end = from_feet(last_station(profile) * scale)
    plan_end = from_feet(stationing.mp_at(span[1], back=True) * FEET_PER_MILE)
    is_equated = abs(written_end - plan_end) <= _TOLERANCE < abs(written_end - span[1])
    if is_equated:
        warnings.append(f"{at} ends at the plans' last station, so it is read with the equations.")
    points = read_profile(profile, scale, stationing if is_equated else None)
    first, last = from_feet(points[0].station_ft), from_feet(points[-1].station_ft)
    if (past := max(span[0] - first, 0) + max(last - span[1], 0)) > _TOLERANCE:
        warnings.append(f"{at} runs {to_feet(past):,.1f} ft past the alignment, and is cut there.")
    if max(first - span[0], span[1] - last) > _TOLERANCE:
        warnings.append(
            f"{at} ({span_text(first, last)}) does not cover the alignment "
            f"({span_text(*span)}). Add the missing grades."
        )
    rows, reached = [], span[0] if first - span[0] <= _TOLERANCE else first
    for back, ahead in pairwise(points):
        end = min(from_feet(ahead.station_ft), span[1])
        if ahead is points[-1] and span[1] - end <= _TOLERANCE:
            end = span[1]
        run_ft = ahead.station_ft - back.station_ft
        if end > reached and run_ft > 0.01:
            grade = number_text(100 * (ahead.elevation_ft - back.elevation_ft) / run_ft)
            rows.append(TextRow(back.line, {**span_cells(reached, end), "grade_pct": grade}))
            reached = end
    return rows
