from collections import Counter
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from export.sheets.crossing_sheets import crossing_sheets
from export.sheets.locking_sheets import locking_sheets
from export.sheets.scope import Scope
from model.analyze import analyze, chart_and_verify
from model.checks.run import run_checks
from model.design import Crossing, Curve, House, Loop, Obstruction, Station, put
from model.field import Field
from model.findings import Finding
from model.standards.library import built_in_keys
from model.wording import ft
from tests.model.checks.layouts import crossover
from tests.railroad import EAST, WEST, Railroad

ROOT = Path(__file__).parents[3]


def test_a_check_that_crashes_is_an_error_and_stops_no_other():
    sample = Finding(rule="sample", severity="note", subject="", message="")

    def check_broken(analysis):
        yield sample
        raise ZeroDivisionError("no way")

    findings = run_checks(chart_and_verify(crossover().design), [check_broken, lambda _: [sample]])
    assert [(f.rule, f.severity) for f in findings] == [
        ("sample", "note"),
        ("check-failed", "error"),
        ("sample", "note"),
    ]
    assert "no way" in findings[1].message


def test_a_figure_that_just_fails_never_reads_as_its_limit():
    texts = [ft(feet) for feet in (2499.99, 2500, 8.5, 1906.08, 0)]
    assert texts == ["2,499.99 ft", "2,500 ft", "8.5 ft", "1,906 ft", "0 ft"]


def test_the_peninsula_has_no_errors_and_few_enough_findings_to_read(peninsula_analysis):
    findings = run_checks(peninsula_analysis)
    assert [f.message for f in findings if f.severity == "error"] == []
    assert len([f for f in findings if f.rule != "headway"]) < 40  # those are listed as one
    assert all(finding.clause for finding in findings)
    assert max(Counter((f.rule, f.objects, f.topic) for f in findings).values()) == 1


def test_every_mend_of_the_peninsula_works(peninsula, peninsula_analysis):
    mends = [finding.mend for finding in peninsula_analysis.findings if finding.mend]
    assert mends
    for mend in mends:
        peninsula = mend.apply(peninsula)
    assert [finding for finding in analyze(peninsula).findings if finding.mend] == []


feet = st.sampled_from([-100, 0, 50, 900, 1000, 1100, 1400, 3000, 6000, 6100])
offsets = st.sampled_from([-15, 0, 0, 7, 15, 30])
tracks = st.sampled_from(["A", "A", "B", "B", "C", "gone"])
owners = st.sampled_from([None, "X", "Y"])


@st.composite
def wrong_designs(draw):
    def one(*values):
        return draw(st.sampled_from(values))

    railroad = Railroad(one(*built_in_keys())).track("A", 0, 6000)
    for name in "BC":
        fields = {"kind": one("main", "siding", "spur"), "end_kind": one("open", "bumper")}
        railroad.track(
            name, one(0, 1000, 1400, 6000), one(1400, 3000, 6000), draw(offsets), **fields
        )
    for name in range(draw(st.integers(0, 4))):
        ends = draw(tracks), draw(feet), draw(tracks), draw(feet)
        operation = one("power", "power", "hand", "locked")
        railroad.turnout(str(name), one(6, 10, 20), *ends, draw(owners), operation=operation)
    for name in range(draw(st.integers(0, 8))):
        fields = {
            "kind": one("absolute", "absolute", "automatic", "code-change", "train-order"),
            "heads": one(None, None, 1, 2, 5),
            "mount": one(None, "mast", "dwarf", "bridge", "bracket"),
            "side": one(None, "left", "right"),
            "offset_ft": one(None, -3, 0, 9, 25),
            "height_in": one(None, 0, 400),
        }
        railroad.signal(
            f"S{name}", draw(tracks), draw(feet), one(EAST, WEST), draw(owners), **fields
        )
    for _ in range(2):
        railroad.span(
            Curve, draw(feet), draw(feet), degree=one(0, -2, 8, 400), hand=one(None, "left")
        )
        railroad.span(Station, draw(feet), draw(feet), name="P").joint(draw(tracks), draw(feet))
        railroad.span(Obstruction, draw(feet), draw(feet), name="", offset_ft=draw(offsets))
        size = {"width_ft": one(0, 8), "length_ft": one(0, -4, 8)}
        railroad.point(House, draw(feet), name="H", offset_ft=draw(offsets), **size)
        railroad.point(Crossing, draw(feet), name="X", buffer_s=one(None, -5, 1e9))
        railroad.point(Loop, draw(feet), track=draw(tracks)).grade(
            draw(feet), draw(feet), one(-9, 1)
        )
    timed = (
        replace(point, time_locking_s=one(None, 5)) for point in railroad.design.control_points
    )
    return put(railroad.design, *timed)


@given(wrong_designs())
def test_a_wrong_design_crashes_nothing(design):
    analysis = analyze(design)
    assert [f.message for f in analysis.findings if f.rule == "check-failed"] == []
    assert all(Field(analysis).shown(key).aspect for key in analysis.network.signals)
    assert crossing_sheets(analysis, Scope())
    homes = [r for r in analysis.routes if r.signal.kind == "absolute"]
    assert bool(locking_sheets(analysis, Scope())) == bool(homes)
