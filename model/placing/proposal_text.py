"""Words a proposal: what changes, the headways that result, and what limits them."""

from collections.abc import Callable, Iterator, Sequence

from model.checks.builders import named
from model.design import ControlPoint, Design, Id, Signal
from model.edits.house_names import number_of
from model.headways.headway import Headway, bottlenecks, worst_of
from model.headways.headway_text import minutes_over
from model.headways.study import headways_of
from model.placing.editing import LocationChange
from model.placing.place import Proposal
from model.units import Position, to_feet
from model.wording import ft, listed

CHANGE_HEADINGS = ("Change", "Signals", "From", "To", "Beside", "House", "New names")
_NOTICEABLE_MIN = 0.01
_MOST_NAMED = 6


def _full_names(signals: Sequence[Signal]) -> str:
    return ", ".join(sorted(signal.name for signal in signals))


def _short_names(signals: Sequence[Signal]) -> str:
    """Return the signals' numbers without their tracks, such as `410, 411 (8 signals)`."""
    numbers = sorted({number_of(signal.name) for signal in signals})
    if len(numbers) == len(signals):
        return _full_names(signals)
    return f"{', '.join(numbers)} ({len(signals)} signals)"


def change_cells(
    design: Design, change: LocationChange, names: Callable[[Sequence[Signal]], str] = _short_names
) -> tuple[str, ...]:
    """Return the change's cells, in the order of `CHANGE_HEADINGS`."""

    def place(signals: Sequence[Signal]) -> str:
        return design.stationing.mp_text(signals[0].position, 3) if signals else ""

    before, after = change.before, change.after
    renamed = names(after) if before and names(after) != names(before) else ""
    where = place(before), place(after), change.beside
    return change.kind, names(before or after), *where, change.house, renamed


def change_text(design: Design, change: LocationChange) -> str:
    """Return the change as a sentence."""
    kind, names, start, end, beside, house, renamed = change_cells(design, change, _full_names)
    where = f"from {start} to {end}" if start and end else f"at {start or end}"
    text = f"{kind} {names} {where}" + (f", beside {beside}" if beside else "")
    text += f"; now {renamed}" if renamed else ""
    return f"{text}; {house}." if house else f"{text}."


def headline(proposal: Proposal) -> str:
    """Return sentences that say whether the target is met, and count the changes."""
    kinds = [change.kind for change in proposal.changes]
    counts = [
        f"{kinds.count(kind)} {done}"
        for kind, done in (("Move", "moved"), ("Add", "added"), ("Remove", "removed"))
        if kind in kinds
    ]
    net = sum(len(change.after) - len(change.before) for change in proposal.changes)
    what = f"Signal locations: {listed(counts)} ({net:+d} signals)." if counts else "No change."
    target = f"{proposal.request.headway_min:g} min"
    if proposal.is_met:
        return f"The headway of {target} is met. {what}"
    return f"The headway of {target} cannot be met; this is the best that was found. {what}"


def outcomes(proposal: Proposal) -> Iterator[str]:
    """Yield a sentence on each service's worst headway in the stretch, before and after."""
    design, target_min = proposal.after.design, proposal.request.headway_min
    for key in dict.fromkeys(proposal.request.services):
        before, after = worst_of(proposal.rows(key, proposal.before)), worst_of(proposal.rows(key))
        name = proposal.after.derived(headways_of).services[key].service.name
        if after is None:
            yield f"{name}: no signal in the stretch governs it. Widen the stretch."
            continue
        was = f"; it was {minutes_over(before.practical_min, target_min)}" if before else ""
        yield (
            f"{name}: worst {minutes_over(after.practical_min, target_min)} min, at "
            f"{design.label(after.signal)}{was}."
        )


def cautions(proposal: Proposal) -> Iterator[str]:
    """Yield a sentence on each thing that the designer must still check."""
    request, design = proposal.request, proposal.after.design
    yield from _losses(proposal)
    known = {(f.rule, f.topic, key) for f in proposal.before.findings for key in f.objects or [""]}
    for finding in proposal.after.findings:
        is_here = finding.position is not None and request.covers(finding.position)
        if finding.rule == "headway-incomplete":
            matters = is_here and finding.topic in request.services
        elif finding.severity == "error" or finding.rule == "service":
            matters = is_here
        else:
            keys = {(finding.rule, finding.topic, key) for key in finding.objects or [""]}
            matters = (
                finding.severity == "warning" and finding.rule != "headway" and not keys <= known
            )
        if matters:
            yield finding.message
    inside = (s for s in design.signals if any(a < s.position < b for a, b in request.ruled_out))
    if left := [signal for signal in inside if request.covers(signal.position)]:
        yield f"Not free to move, and left where no signal was to stand: {named(design, left)}."
    if proposal.is_met and proposal.changes and not proposal.is_best:
        yield f"The search was cut short: fewer {request.fewest} may do."
    elif not proposal.is_met and not proposal.is_best:
        yield "The search was cut short: a shorter stretch, or fewer services, may do better."


def _losses(proposal: Proposal) -> Iterator[str]:
    """Yield a sentence for each service whose headways grow outside the request."""
    request, design = proposal.request, proposal.after.design
    for key, result in proposal.after.derived(headways_of).services.items():
        before = proposal.before.derived(headways_of).services[key].rows
        is_named = key in request.services
        limit_min = request.headway_min if is_named else result.service.benchmark_min
        rows = [r for r in result.rows if not (is_named and request.applies_to(r.signal))]
        losses = [
            (row, was_min)
            for row in rows
            if (was_min := _earlier_headway_min(before, row)) is not None
            and row.practical_min >= was_min + _NOTICEABLE_MIN
            and (row.exceeds(limit_min) or not is_named)
        ]
        if not losses:
            continue
        losses.sort(key=lambda loss: -loss[0].practical_min)
        each = [
            f"{design.label(row.signal)} ({was_min:.2f} to {row.practical_min:.2f} min)"
            for row, was_min in losses[:_MOST_NAMED]
        ]
        each += [f"{len(losses) - len(each)} more"] if len(losses) > len(each) else []
        who = "loses time outside the stretch" if is_named else "was not named, and loses time"
        text = f"{result.service.name} {who} at {listed(each)}."
        if not is_named and (over := sum(row.exceeds(limit_min) for row, _ in losses)):
            text += f" Over its benchmark of {limit_min:g} min: {over} of these."
        yield text


def _earlier_headway_min(before: Sequence[Headway], row: Headway) -> float | None:
    """Return the signal's earlier headway. A new signal takes the longer of its neighbors'."""
    if same := [old for old in before if old.signal.id == row.signal.id]:
        return same[0].practical_min
    passed = sum(old.distance < row.distance for old in before)
    return max((old.practical_min for old in before[max(passed - 1, 0) : passed + 1]), default=None)


def bottleneck_sentences(proposal: Proposal) -> Iterator[str]:
    """Yield a sentence on each bottleneck that is still over the target, with its causes."""
    design, target_min = proposal.after.design, proposal.request.headway_min
    for key in dict.fromkeys(proposal.request.services):
        name = proposal.after.derived(headways_of).services[key].service.name
        for group in bottlenecks([row for row in proposal.rows(key) if row.exceeds(target_min)]):
            row = max(group, key=lambda row: row.practical_min)
            more = f", the worst of {len(group)} in a row" if len(group) > 1 else ""
            feet = to_feet(row.end - row.distance)
            yield (
                f"{name} needs {minutes_over(row.practical_min, target_min)} min at "
                f"{design.label(row.signal)}{more}. Its control line is {ft(feet)} long, to "
                f"{design.stationing.mp_text(row.clear_of)}. What binds: "
                f"{'; '.join(_causes(proposal, key, row))}."
            )


def _causes(proposal: Proposal, service: Id, row: Headway) -> Iterator[str]:
    """Yield each thing that keeps the row's control line from being shorter or quicker."""
    analysis, request, design = proposal.after, proposal.request, proposal.after.design
    trip = analysis.derived(headways_of).services[service].trip
    assert trip is not None
    sections = trip.course.sections_between(row.distance, row.end)
    signals = [
        s for at, s in trip.course.signals(analysis.network) if row.distance <= at <= row.end
    ]

    def is_passed(start: Position, end: Position) -> bool:
        return any(section.clipped(start, end) for section in sections)

    if row.allowance_min >= request.headway_min:
        yield f"the allowance of {row.allowance_min:g} min alone takes up the target"
    if plants := [p.name for s in signals if (p := design.find(ControlPoint, s.control_point))]:
        yield f"the signals of {listed(plants)} do not move"
    if pinned := [design.label(signal) for signal in signals if signal.pinned]:
        yield f"{listed(pinned)} may not move, being pinned"
    if not request.covers(row.clear_of):
        yield "it runs past the end of the stretch"
    closed = [(zone.start, zone.end) for zone in design.exclusions] + list(request.ruled_out)
    for start, end in closed:
        if is_passed(start, end):
            mp = design.stationing.mp_text
            yield f"{mp(start)} to {mp(end)} is ruled out"
    if platforms := [s.name for s in design.stations if is_passed(s.start, s.end)]:
        yield f"no signal may stand at the platform of {listed(platforms)}"
    if structures := [s.name for s in design.structures if is_passed(s.start, s.end)]:
        yield f"no signal is placed at {listed(structures)}"
    near_ft, far_ft = to_feet(row.distance), to_feet(row.end)
    if stops := [stop.station.name for stop in trip.stops if near_ft <= stop.feet <= far_ft]:
        yield f"the train stops at {listed(stops)}"
    mph = [limit.mph for limit in trip.limits if limit.start_ft < far_ft and limit.end_ft > near_ft]
    if mph and min(mph) < max(limit.mph for limit in trip.limits):
        yield f"it is held to {min(mph):g} mph"
    ahead = {signal.id for signal in signals}
    if checks := [c for c in analysis.braking if c.signal.id in ahead and c.target.id in ahead]:
        check = max(checks, key=lambda check: check.required_ft)
        yield f"a {check.train} train needs {ft(check.required_ft)} of warning"
    shortest = ft(request.shortest_ft(design, row.signal.position))
    yield f"new signals must be in sight, and {shortest} from the next"
