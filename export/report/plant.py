"""The report's sections on limits, plant, phases, code lines and long-lead items."""

from collections import Counter
from collections.abc import Iterator

from export.report.figures import single_lines
from export.report.parts import Part, Prompt, ReportTable
from export.report.subject import ReportSubject
from model.analysis.analysis import Analysis
from model.design import ControlPoint, Design, House, Signal, Turnout
from model.design.titles import noun_of, span_text
from model.grouping import grouped
from model.materials import materials_of
from model.phases import phase_title, phases_of
from model.review.cutover import CutoverLocation, cutovers_of
from model.units import FEET_PER_MILE, line_of, to_feet
from model.wording import counted, listed

_NO_PHASES = "The design has no phases, so it does not tell existing work from new."


def limits(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on the lines and mileposts that the report and the job cover."""
    design, rows = subject.design, []
    for number, span in subject.scope.spans(design).items():
        line = design.lines_by_number[number]
        length = f"{to_feet(span[1] - span[0]) / FEET_PER_MILE:.2f} mi"
        where = span_text(design, span).removeprefix(line.name).strip()
        way = f"{line.increasing_direction.capitalize()}ward"
        rows.append((design.line_title(number), line.railroad, where, length, way))
    if not rows:
        yield "The design has no track."
        return
    yield "This report covers the following."
    yield ReportTable(("Line", "Railroad", "Limits", "Length", "Mileposts increase"), rows)
    locations = [each for own in subject.proposed.derived(cutovers_of).values() for each in own]
    for words, chosen in (
        ("Apparatus or track is changed within", [e for e in locations if not e.is_away_from_work]),
        ("With the changes to aspects, codes and locking, the job reaches", locations),
    ):
        places = sorted(s.position for each in chosen for s in each.steps if s.position is not None)
        spans = [span_text(design, (on[0], on[-1])) for on in grouped(places, line_of).values()]
        if spans:
            yield f"{words} {'; '.join(spans)}."


def plant(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section that counts and pictures the existing and proposed plant."""
    if subject.existing is None:
        yield f"{_NO_PHASES} All that it shows is listed as proposed."
    counts = [_counts(subject, each.design) for each in subject.states.values()]
    if names := dict.fromkeys(name for each in counts[::-1] for name in each):
        rows = [(name, *(str(each[name]) for each in counts)) for name in names]
        yield ReportTable(("Plant", *subject.states), rows)
    points = _control_points(subject)
    if points:
        rows = [(name, *_plant_texts(subject, key)) for key, name in points.items()]
        yield ReportTable(("Control point", *subject.states), rows)
    yield from single_lines(subject)


def _counts(subject: ReportSubject, design: Design) -> Counter[str]:
    kinds = (design.control_points, design.signals, design.turnouts, design.diamonds)
    others = (design.devices, design.houses, design.crossings, design.stations)
    counts: Counter[str] = Counter()
    for items in (*kinds, *others):
        for item in subject.within(design, items):
            name = f"{noun_of(item).capitalize()}s"
            if isinstance(item, Signal):
                name += f", {item.kind}"
            elif isinstance(item, Turnout):
                how = {"locked": "electrically locked"}.get(item.operation, item.operation)
                name = f"Turnouts and crossovers, {how}"
            elif isinstance(item, House):
                name = "Houses and cases"
            counts[name] += 1
    return counts


def _control_points(subject: ReportSubject) -> dict[str, str]:
    """Return the name of each existing or proposed control point by id, along the line."""
    found = {
        point.id: (each.design.limits_of(point), point.name)
        for each in subject.states.values()
        for point in subject.within(each.design, each.design.control_points)
    }
    return {key: name for key, (_, name) in sorted(found.items(), key=lambda pair: pair[1])}


def _plant_texts(subject: ReportSubject, key: str) -> list[str]:
    """Return what a control point has before the job and after it."""
    states = subject.states.values()
    texts = [_plant_text(each, key) for each in states]
    if len(texts) > 1 and texts[0] == texts[1]:
        was, now = ({a for a in e.design.apparatus() if a.control_point == key} for e in states)
        texts[1] = "The same apparatus" if was == now else f"{texts[1]}, some of them altered"
    return texts


def _plant_text(analysis: Analysis, key: str) -> str:
    design, graph = analysis.design, analysis.network.graph
    if (point := design.find(ControlPoint, key)) is None:
        return "None"
    own = [item for item in design.apparatus() if item.control_point == key]
    nouns = Counter(noun_of(item) for item in own if not isinstance(item, Turnout))
    for turnout in (item for item in own if isinstance(item, Turnout)):
        is_crossover = turnout.id in graph.turnouts and graph.is_crossover(turnout)
        nouns[f"No. {turnout.size} {'crossover' if is_crossover else 'turnout'}"] += 1
    parts = ", ".join(counted(count, noun) for noun, count in nouns.items())
    where = "; ".join(span_text(design, span) for span in design.limits_by_line(point).values())
    return f"{where}: {parts}" if parts else where


def phases(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section on the phases, and what each cutover changes."""
    design = subject.design
    if subject.existing is None:
        yield _NO_PHASES
    else:
        yield "Trains run after each phase, so each is analyzed and checked as a railroad."
        rows = [(each.name, each.date, each.description) for each in phases_of(design)]
        yield ReportTable(("Phase", "Date", "Description"), rows)
        for name, locations in subject.proposed.derived(cutovers_of).items():
            if not locations:
                yield f"Nothing changes in {phase_title(name)}."
                continue
            count = counted(len(locations), "location")
            yield f"The cutover of {phase_title(name)} changes {count}."
            rows = [_location_row(subject.by_phase[name], each) for each in locations]
            yield ReportTable(("Location", "Apparatus and track", "Circuits"), rows)
    if design.staging and design.staging.future.has_work:
        yield "The design also holds future work. It is no part of this job, and is not counted."


def _location_row(analysis: Analysis, location: CutoverLocation) -> tuple[str, str, str]:
    at, point = location.position, location.control_point
    where = "The railroad as a whole" if at is None else analysis.design.stationing.mp_text(at)
    work = grouped((s for s in location.steps if s.part == "apparatus"), lambda step: step.kind)
    said = (f"{kind.capitalize()}: {listed(s.label for s in own)}." for kind, own in work.items())
    parts = [step.part for step in location.steps if step.part != "apparatus"]
    return (
        f"{point.name}, {where}" if point else where,
        "\n".join(said) or "None",
        listed(parts).capitalize() if parts else "None",
    )


def code_lines(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section that counts the control points on each code line, whatever the limits."""
    loads = [
        grouped(each.design.control_points, lambda point: point.code_line)
        for each in subject.states.values()
    ]
    names = sorted({name for load in loads for name in load})
    if not names:
        yield "The design has no control points."
        return
    rows = [
        (
            name or "Not named",
            *(str(len(load.get(name, ()))) for load in loads),
            ", ".join(point.name for point in loads[-1].get(name, ())),
        )
        for name in names
    ]
    yield "The table counts the control points on each code line, in the whole design."
    yield ReportTable(("Code line", *subject.states, "Control points"), rows)
    if subject.existing:
        known = subject.existing.design.by_id
        new = [point.name for point in subject.design.control_points if point.id not in known]
        adds = f"{counted(len(new), 'control point')}: {listed(new)}" if new else "no control point"
        yield f"The job adds {adds}."
    for standard in subject.standards:
        if rule := standard.limits.code_line:
            most = rule.control_points
            over = [name or "those not named" for name, on in loads[-1].items() if len(on) > most]
            yield (
                f"Under {standard.name}, a code line should carry {most} control "
                f"points at most{f' [{rule.citation}]' * bool(rule.citation)}. "
                + (f"Over that: {listed(over)}." if over else "None is over that.")
            )
        else:
            yield f"{standard.name} gives no limit for a code line."
    yield Prompt(
        "Assess the added radio traffic and the capacity of the office system, and say whether a "
        "new code line or office region is needed."
    )


def long_lead_items(subject: ReportSubject) -> Iterator[Part]:
    """Yield the section that lists the materials to order early."""
    materials = materials_of(subject.proposed, subject.scope.contains)
    rows = [(m.item, str(m.new), m.unit) for m in materials if m.long_lead and m.new]
    if not rows:
        yield "The job needs no long-lead item."
        return
    what = "new work of all phases, temporary work included" if subject.existing else "whole layout"
    yield (
        f"The quantities are those of the {what}. Which items are long-lead is Wayside's own "
        "judgment, not the railroad's list."
    )
    yield ReportTable(("Item", "Quantity", "Unit"), rows)
