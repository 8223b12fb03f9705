"""Gaps and overlaps in the grades, and overlaps in the curves and territories."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.design import Design, SpanItem
from model.findings import Finding, Severity
from model.grouping import grouped
from model.units import Position, line_of, to_feet
from model.wording import ft, listed


def check_profile(analysis: Analysis) -> Iterator[Finding]:
    """Find gaps, overlaps and blanks in the grades, curves and territories of each line."""
    design = analysis.design
    yield from _gaps(design)
    yield from _overlaps(design, design.grades, "grade", "braking takes the worse of the two")
    yield from _overlaps(design, design.curves, "curve", "sighting takes only one of them")
    yield from _overlaps(design, design.territories, "territory", "the one listed first holds")
    handless = [curve for curve in design.curves if curve.degree and curve.hand is None]
    if handless:
        at = listed(design.stationing.mp_text(curve.start) for curve in handless)
        text = f"No hand is given for the curve at {at}, so sighting takes the worse. Enter it."
        yield _report(design, "note", "curves", handless, handless[0].start, text, "hand")


def _gaps(design: Design) -> Iterator[Finding]:
    valid = sorted((row for row in design.grades if row.start < row.end), key=lambda r: r.start)
    by_line = grouped(valid, lambda row: line_of(row.start))
    drawn = {line: extent for line, extent in design.extents.items() if extent[0] < extent[1]}
    for line in drawn.keys() & by_line.keys():
        yield from _gaps_on_line(design, by_line[line], *drawn[line])
    if level := [line for line in drawn if line not in by_line]:
        text = "No grades are given, so braking takes the whole line as level. Enter them."
        if design.lines:
            names = listed(map(design.line_title, level))
            text = f"No grades are given for {names}, which braking takes as level. Enter them."
        yield _report(design, "note", "grades", [], None, text, "none")


def _gaps_on_line(
    design: Design, rows: Sequence[SpanItem], reached: Position, end: Position
) -> Iterator[Finding]:
    before: list[SpanItem] = []
    for row in (*rows, None):
        start = end if row is None else min(row.start, end)
        if start > reached:
            text = (
                f"No grade is given for {_stretch(design, reached, start)}, so braking takes it "
                "as level. Enter the grade."
            )
            beside = [*before, row] if row else before
            yield _report(design, "warning", "grades", beside, reached, text, "gap", start)
        if row is None or row.end > reached:
            reached, before = (end, []) if row is None else (row.end, [row])


def _overlaps(design: Design, rows: Sequence[SpanItem], kind: str, taken: str) -> Iterator[Finding]:
    subject = "territories" if kind == "territory" else f"{kind}s"
    farthest = None
    for row in sorted(rows, key=lambda row: row.start):
        if row.start >= row.end:
            at = design.stationing.mp_text(row.start, 3)
            text = (
                f"The {kind} at {at} does not end beyond its start, so it is not used. Correct it."
            )
            yield _report(design, "warning", subject, [row], row.start, text, "length")
            continue
        if farthest is not None and row.start < farthest.end:
            end = min(row.end, farthest.end)
            text = (
                f"Two {subject} overlap for {_stretch(design, row.start, end)}, where {taken}. "
                "Correct the end of one."
            )
            both = [farthest, row]
            yield _report(design, "warning", subject, both, row.start, text, "overlap", end)
        if farthest is None or row.end > farthest.end:
            farthest = row


def _stretch(design: Design, start: Position, end: Position) -> str:
    mp = design.stationing.mp_text
    return f"the {ft(to_feet(end - start))} from {mp(start, 3)} to {mp(end, 3)}"


def _report(
    design: Design,
    severity: Severity,
    subject: str,
    rows: Sequence[SpanItem],
    start: Position | None,
    text: str,
    topic: str,
    end: Position | None = None,
) -> Finding:
    found = finding(design, "profile", severity, rows, start, text, topic=topic, subject=subject)
    if start is None or end is None:
        return found
    return replace(found, figures=(("length_ft", to_feet(end - start)),))
