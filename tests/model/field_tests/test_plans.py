"""The field tests hold what the chart and the locking call for, and the field confirms them."""

from collections import Counter
from dataclasses import replace

import pytest

from model.analyze import analyze, chart_and_verify
from model.examples import load_example
from model.field.wiring import Wiring
from model.field_tests.plan import plans_of
from model.field_tests.steps import STEP_KINDS, sentences
from model.phases import at_phase
from tests.export.sheets.junctions import balloon
from tests.model.locking.plants import figure_5, two_plants
from tests.model.phases.jobs import change, edited, move, plain_line, with_phases
from tests.random_railroads import random_railroad


def steps(analysis):
    (plan,) = plans_of(analysis)
    return plan.steps


def said(found, kind, signal):
    own = (step for step in found if (step.kind, step.signal.name) == (kind, signal))
    return [tuple(map(sentences, (step.set_up, step.action, step.expected))) for step in own]


def test_an_automatic_signal_is_walked_down_through_its_aspects():
    """The codes are those of the criteria's Table 5-1."""
    found = steps(chart_and_verify(two_plants().design))
    assert said(found, "aspect", "E1") == [
        ("", "Line BE B to MT1.", "E1 shows Clear (G). Receives code 7. Sends code 7."),
        (
            "Put the signal beyond MP 7.58 on MT1 to Stop.",
            "Line BE B to MT1.",
            "E1 shows Clear (G). Receives code 7. Sends code 7.",
        ),
        ("", "", "E1 shows Advance Approach (FY). Receives code 4. Sends code 7."),
        ("", "Shunt E2T.", "E1 shows Approach (Y). Receives code 2. Sends code 4."),
        ("", "Shunt E1T.", "E1 shows Stop and Proceed (R). Sends code 2."),
    ]


def test_a_crossover_is_freed_behind_the_train_as_in_figure_5_1():
    analysis, names = figure_5()
    crossing = [s for s in steps(analysis) if s.route and s.route.reversed_turnouts]
    *_, entering, crossed, left = said(crossing, "route-locking", "4E")
    assert entering[1:] == (
        f"Shunt {names['2T']}.",
        "4E A shows Stop (R/R/R). Switch 1 A is locked.",
    )
    assert crossed[1:] == (
        f"Shunt {names['1T']}. Lift the shunt from {names['2T']}.",
        "Switch 1 A is locked.",
    )
    assert left[1:] == (
        f"Shunt {names['1AT']}. Lift the shunt from {names['1T']}.",
        "Switch 1 A is free.",
    )


def test_traffic_is_held_through_every_circuit_to_the_next_plant():
    found = steps(chart_and_verify(two_plants().design))
    briefs = [s.brief for s in found if (s.kind, s.signal.name) == ("traffic-locking", "AE")]
    assert briefs[:2] == ["W1 tumbles down", "W2 tumbles down"]
    assert [brief.split()[-1] for brief in briefs[2:]] == [*["refused"] * 3, "clears"]


@pytest.mark.parametrize("name", ["junction", "light-rail"])
def test_an_example_is_tested_whole_and_every_step_is_confirmed(name):
    analysis = chart_and_verify(load_example(name))
    found = steps(analysis)
    counts, routes = Counter(s.kind for s in found), analysis.derived(Wiring).locking.by_route
    assert [step.fault for step in found if step.fault] == []
    assert counts["aspect"] == len(list(analysis.chart))
    assert counts["lamp-out"] == sum(map(len, analysis.lamp_out.values()))
    assert counts["conflict"] == sum(len(locked.conflicts) for locked in routes.values())
    assert name != "junction" or set(counts) == set(STEP_KINDS)


@pytest.mark.parametrize(("seed", "standard"), [(1, "norac"), (31, "rtd"), (4, "caltrain")])
def test_random_railroads_are_confirmed(seed, standard):
    found = steps(chart_and_verify(random_railroad(seed, standard).design))
    assert found and [step.fault for step in found if step.fault] == []


WEAKENINGS = {
    "shunt": lambda control: setattr(control, "circuits", control.circuits[:-1]),
    "switch": lambda control: setattr(control, "switch_positions", control.switch_positions[:1]),
    "aspect": lambda control: setattr(control, "lines", control.lines[:1]),
    "conflict": lambda control: setattr(control, "locked", _with(control, conflicts=[])),
    "route-locking": lambda control: setattr(control, "locked", _with(control, releases=())),
    "traffic-locking": lambda control: setattr(control, "headings", frozenset()),
    "approach-locking": lambda control: setattr(
        control, "locked", _with(control, approach=replace(control.locked.approach, length_ft=9))
    ),
}


def _with(control, **fields):
    return replace(control.locked, **fields)


@pytest.mark.parametrize("kind", WEAKENINGS)
def test_a_field_that_is_wired_wrongly_fails_the_steps_that_are_there_to_find_it(kind):
    analysis = chart_and_verify(load_example("junction"))
    wiring = analysis.derived(Wiring)
    for control in (each for each in wiring.by_route.values() if each.locked):
        place = wiring.locking.places[control.locked]
        WEAKENINGS[kind](control)
        wiring.locking.places[control.locked] = place
    assert any(step.fault for step in steps(analysis) if step.kind == kind)


def test_a_line_that_needs_two_conflicting_routes_is_not_confirmed():
    faults = [step.fault for step in steps(chart_and_verify(balloon())) if step.fault]
    assert faults and all("cannot clear" in fault for fault in faults)


def test_a_cutover_tests_only_what_it_changes():
    """Moving D lengthens C's block and shortens its own."""
    job = edited(with_phases(plain_line(), "1", "2"), "1", move("D", 37_000))
    first, second = plans_of(analyze(job), within=lambda position: False)
    tested = {(step.signal.name, step.kind) for step in first.steps}
    assert tested >= {("D", "aspect"), ("D", "shunt"), ("D", "lamp-out"), ("C", "shunt")}
    assert not tested & {("A", "shunt"), ("B", "shunt"), ("C", "lamp-out"), ("E", "aspect")}
    assert second.steps == []
    assert len(steps(analyze(at_phase(job, "existing")))) > len(first.steps)


def test_a_new_interval_is_timed_at_its_cutover_and_nothing_else_is_tested():
    job = edited(with_phases(two_plants().design, "1"), "1", change("A", time_locking_s=240))
    found = steps(analyze(job))
    assert {(step.kind, step.signal.control_point) for step in found} == {("time-locking", "A")}
    assert all("Interval 240 s" in step.brief and not step.fault for step in found)
