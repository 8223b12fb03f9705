"""The tests of what a signal shows: its aspects, its circuits, its switches and its lamps."""

from collections.abc import Iterator
from functools import partial

from model.analysis.lamp_out import straightest_into
from model.analysis.results import ChartLine, LampOut, Route
from model.design import Signal
from model.field_tests.set_ups import SetUps
from model.field_tests.steps import FieldStep, Instructions
from model.grouping import grouped


def aspect_steps(set_ups: SetUps, signal: Signal) -> Iterator[FieldStep]:
    """Yield a step for each line of the signal's chart, with the codes that go in and out."""
    tester = set_ups.tester
    for line in set_ups.analysis.chart.of(signal.id):
        expected = [tester.shows(line)]
        expected += [tester.receives(signal, line.code)] if line.code and line.route else []
        expected += [tester.sends(signal, line.code_sent)] if line.code_sent else []
        ahead = set_ups.analysis.chart.ahead(line)
        brief = ahead[0].reads.name if ahead else ""
        # The last thing done is the action, and a signal at rest needs none.
        done = set_ups.of_line(line)
        yield FieldStep("aspect", signal, line.route, brief, done[:-1], done[-1:], (*expected,))


def route_steps(set_ups: SetUps, line: ChartLine) -> Iterator[FieldStep]:
    """Yield a step for each circuit, switch and device that is to take away this line's aspect."""
    tester, signal, route = set_ups.tester, line.signal, line.route
    assert route is not None
    shown = (tester.shows(line),)
    set_up, stop = set_ups.of_line(line) + shown, (tester.at_stop(signal),)
    step = partial(FieldStep, signal=signal, route=route, set_up=set_up, expected=stop, base=set_up)
    proved = _circuits_proved(set_ups, route)
    for index, circuit in enumerate(set_ups.circuits[route]):
        name, action = set_ups.short_name(circuit, signal), (tester.shunt(circuit),)
        if index < proved:
            yield step("shunt", brief=name, action=action)
        else:
            yield step("shunt", brief=f"{name}: stays", action=action, expected=shown)
    for circuit, when in set_ups.fouling[route]:
        thrown = tuple(tester.reverse(lie.switch) for lie in when if lie.reversed)
        name = set_ups.short_name(circuit, signal)
        brief = f"{name} with {' '.join(lie.text for lie in when)}" if when else name
        yield step("shunt", brief=brief, action=(tester.shunt(circuit),), set_up=thrown + set_up)
    for lie in set_ups.lies[route]:
        yield step("switch", brief=lie.text, action=(tester.disturb(lie.switch),))
    for device in route.devices:
        yield step("device", brief=device.name, action=(tester.disturb(device),))


def _circuits_proved(set_ups: SetUps, route: Route) -> int:
    """A Restricting route leads into occupied track, so it proves only the interlocking's."""
    lines = [line for line in set_ups.analysis.chart.of(route.signal.id) if line.route is route]
    if route.restricting and not any(line.aspect.proceeds for line in lines):
        locked = set_ups.locking.by_route.get(route)
        return locked.inside if locked else 0
    return len(set_ups.circuits[route])


def lamp_out_steps(set_ups: SetUps, signal: Signal) -> Iterator[FieldStep]:
    """Yield a step for each row of the signal's lamp-out scheme, with its effect in the rear."""
    analysis, tester = set_ups.analysis, set_ups.tester
    standard = analysis.design.standard_at(signal.position)
    rear = straightest_into(analysis.routes, signal)
    for lamps, rows in grouped(analysis.lamp_out[signal.id], lambda row: row.lamps).items():
        # The scheme gives the worst code of the lines that have those lamps.
        line = min(
            (line for line in analysis.chart.of(signal.id) if line.lamps == lamps),
            key=lambda line: (-standard.code_rank(line.code_sent), set_ups.effort(line)),
        )
        behind = [_in_the_rear(set_ups, row, rear) for row in rows]
        is_watched = any(each and not row.code for row, each in zip(rows, behind, strict=True))
        lining = set_ups.lining[rear] if rear and is_watched else ()
        set_up = (*set_ups.of_line(line), *lining, tester.shows(line))
        for row, in_rear in zip(rows, behind, strict=True):
            result = f"{row.reads_as.name} ({row.shows})"
            action = (tester.fail_lamp(signal, row.unit),)
            expected = (tester.shows_lamps(signal, row.shows, row.reads_as, result), *in_rear)
            brief = f"unit {row.unit}"
            yield FieldStep("lamp-out", signal, line.route, brief, set_up, action, expected)


def _in_the_rear(set_ups: SetUps, row: LampOut, rear: Route | None) -> Instructions:
    """Return the code that is sent, or with no codes, how the signal behind is held down."""
    if row.code:
        return (set_ups.tester.sends(row.signal, row.code),)
    if rear is None or row.rear_aspect is None or row.reads_as is row.aspect:
        return ()
    best = set_ups.analysis.design.standard_at(rear.signal.position).aspects[0]
    is_lower = row.rear_aspect.name != best.name
    return (set_ups.tester.shows_at_best(rear.signal, row.rear_aspect),) * is_lower
