"""The report's sections on what the design rests on: standards, speeds and braking."""

import math
from collections.abc import Iterator

from export.report.parts import Part, ReportTable, SectionTitle
from export.report.subject import ReportSubject
from export.sheets.braking.formulas import curve_table, distance_tables, terms_table
from export.sheets.sheet_text import printed_margin_ft
from export.sheets.tabular import RuledTable
from export.sheets.tabular.measuring import rows_of
from model.design.titles import span_text
from model.grouping import grouped
from model.standards.standard import Standard
from model.standards.unconfirmed import unconfirmed_in
from model.wording import counted, ft


def standards(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on the standards, and the aspects in use from each."""
    yield (
        "The design follows Wayside's copy of each standard below. That copy is a reading of its "
        "source, not the railroad's own document, and the section on unconfirmed figures lists "
        "what the source does not settle."
    )
    rows = [(each.name, each.source, _where(subject, each)) for each in subject.standards]
    yield ReportTable(("Standard", "Source", "Applies to"), rows)
    shown = {
        (subject.design.standard_at(line.signal.position).key, line.aspect.name)
        for line in subject.proposed.chart
        if subject.scope.contains(line.signal.position) and not line.is_occupancy
    }
    for standard in subject.standards:
        aspects = [each for each in standard.aspects if (standard.key, each.name) in shown]
        if aspects:
            yield f"The proposed signals use {counted(len(aspects), 'aspect')} of {standard.name}."
            rows = [
                (a.name + " (partly unconfirmed)" * bool(a.unconfirmed), a.rule, a.indication)
                for a in aspects
            ]
            yield ReportTable(("Aspect", "Rule", "Indication, as Wayside's copy words it"), rows)


def _where(subject: ReportSubject, standard: Standard) -> str:
    """Return the lines and territories to which a standard applies."""
    design = subject.design
    lines = (n for n, line in design.lines_by_number.items() if line.standard == standard.key)
    areas = (each for each in design.territories if each.standard == standard.key)
    places = [*map(design.line_title, lines), *(span_text(design, (a.start, a.end)) for a in areas)]
    return "; ".join(places) or "An earlier phase"


def speeds(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on the timetable speeds and each standard's named speeds."""
    states = [(name, each.design) for name, each in subject.states.items()]
    rows: dict[tuple[int, tuple[str, ...]], list[str]] = {}
    for name, design in states:
        for limit in subject.within(design, design.speeds):
            way = design.line_at(limit.start).compass(limit.direction) if limit.direction else ""
            tracks = (
                ", ".join(filter(None, (limit.track, way and f"{way.capitalize()}ward"))) or "All"
            )
            mph = (f"{each:g}" if each else "" for each in (limit.passenger_mph, limit.freight_mph))
            cells = (span_text(design, (limit.start, limit.end)), tracks, *mph, limit.reason)
            rows.setdefault((limit.start, cells), []).append(name)
    if rows:
        yield "These are the speeds that the designer entered. Where two overlap, the lower holds."
        headings = ("Limits", "Tracks", "Passenger, mph", "Freight, mph", "Reason", "Change")
        change = {"Existing": "Removed", "Proposed": "New"}
        listed = [
            (*cells, change[own[0]] if len(set(own)) < len(states) else "")
            for (_, cells), own in sorted(rows.items())
        ]
        yield ReportTable(headings, listed)
    else:
        yield "No speeds are entered, so each train is taken at the top speed of its standard."
    for standard in (each for each in subject.standards if each.speeds):
        yield f"{standard.name} names these speeds."
        trains = [f"{curve.train.capitalize()}, mph" for curve in standard.braking]
        named = [
            (
                speed.name,
                *(f"{standard.mph(speed.name, curve):g}" for curve in standard.braking),
                f"No. {speed.turnout}" if speed.turnout else "",
                speed.unconfirmed,
            )
            for speed in standard.speeds
        ]
        yield ReportTable(("Speed", *trains, "Smallest turnout", "Unconfirmed"), named)


def braking(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on grades, braking formulas and the least margins."""
    design = subject.design
    grades = [each.grade_pct for each in subject.within(design, design.grades)]
    if any(grades):
        yield f"The grades entered run from {min(grades):+.2f}% to {max(grades):+.2f}%."
    elif grades:
        yield "The track is entered as level."
    else:
        yield "No grades are entered, so the track is taken as level."
    for standard in subject.standards:
        yield SectionTitle(standard.name, 2)
        yield _report_table(terms_table(standard))
        for curve in standard.braking:
            doubt = "illustrative" if curve.illustrative else "partly unconfirmed"
            doubt = f" ({doubt})" * bool(curve.illustrative or curve.unconfirmed)
            yield SectionTitle(f"The {curve.train} train{doubt}", 3)
            yield _report_table(curve_table(curve), named=True)
            for table in distance_tables(curve):
                yield "Its stopping distance S, in feet:"
                yield _report_table(table)
    if rows := list(_least_margins(subject)):
        yield SectionTitle("Least margins", 2)
        yield "Each row is the warning with the least room to spare, on the figures above."
        yield ReportTable(("Phase", "Train", "Warning", "Available", "Required", "Margin"), rows)


def _report_table(table: RuledTable, *, named: bool = False) -> ReportTable:
    """Return a sheet's table for the report. With `named`, row names lose their capitals."""
    rows = [[c if isinstance(c, str) else c.text for c in row.cells] for row in rows_of(table)]
    rows = [[name.capitalize() if named else name, *rest] for name, *rest in rows]
    headings = [column.heading for column in table.columns]
    return ReportTable(headings if any(headings) else (), rows)


def _least_margins(subject: ReportSubject) -> Iterator[tuple[str, ...]]:
    for name, analysis in subject.by_phase.items():
        checks = (c for c in analysis.braking if subject.scope.contains(c.signal.position))
        for train, own in grouped(checks, lambda check: check.train).items():
            least = min(own, key=lambda check: check.margin_ft)
            figures = ("Cannot be computed", "")
            if math.isfinite(least.required_ft):
                short = " SHORT" * (least.margin_ft < 0)
                figures = (ft(round(least.required_ft)), ft(printed_margin_ft(least)) + short)
            warning = (
                f"{least.aspect.name} at {analysis.design.label(least.signal)}, for "
                f"{least.target.label}: {least.from_mph:g} to {least.to_mph:g} mph"
            )
            yield name, _capitalized(train), warning, ft(round(least.available_ft)), *figures


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def unconfirmed(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section that lists what is unconfirmed in each standard."""
    for standard in subject.standards:
        rows = [
            (f"Braking ({curve.train})", "The whole curve is illustrative. Replace it.")
            for curve in standard.braking
            if curve.illustrative
        ]
        rows += [("General", note) for note in standard.unconfirmed]
        for note in unconfirmed_in(standard)[len(standard.unconfirmed) :]:
            key, _, text = note.partition(": ")
            topic = key.removeprefix("limits.").replace("_", " ").replace(".", ", ")
            rows.append((_capitalized(topic), f"{_capitalized(text).rstrip('.')}."))
        if rows:
            yield (
                f"These parts of {standard.name} are not known to be the railroad's own. Confirm "
                "them with the railroad before the design is relied on."
            )
            yield ReportTable(("Subject", "What is unconfirmed"), rows)
        else:
            yield f"Nothing in {standard.name} is marked as unconfirmed."
