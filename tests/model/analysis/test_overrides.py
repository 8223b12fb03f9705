import pytest

from model.analyze import analyze
from model.design import AspectOverride, LampOutOverride, RouteSetting, drop
from tests.charts import analysis_of, errors_of, junction, lines_back, straight_line


def overridden(railroad, signal, next_aspect, aspect, turnouts=()):
    fields = {"next_aspect": next_aspect, "aspect": aspect, "reversed_turnouts": turnouts}
    return railroad.add(AspectOverride, id="o", signal=signal, note="Ask operations", **fields)


def test_an_override_is_marked_and_flows_back_to_the_rear():
    railroad = overridden(straight_line([3_000] * 5), "S3", "Clear", "Approach")
    analysis = analysis_of(railroad)
    lines = lines_back(analysis, ["S4", "S3", "S2", "S1", "S0"], "Clear")
    assert [x.aspect.short for x in lines] == ["A", "A", "AA", "C"]
    assert [x.override for x in lines] == ["o", None, None, None]
    assert "Ask operations" in lines[0].reason
    assert errors_of(analysis) == []


def test_an_imposed_approach_gets_braking_distance_to_its_next_signal():
    railroad = straight_line([4_500, 4_500, 2_600, 3_000, 4_500])
    analysis = analysis_of(overridden(railroad, "S3", "Approach", "Approach"))
    lines = lines_back(analysis, ["S5", "S4", "S3", "S2", "S1", "S0"])
    assert [x.aspect.short for x in lines] == ["A", "A", "A", "AA", "C"]


@pytest.mark.parametrize(
    ("blocks", "signal", "next_aspect", "aspect", "words"),
    [
        (4_500, "S2", "Approach", "Clear", "4,500 ft before it, but a freight train"),
        (3_000, "S2", "Approach", "Advance Approach", "468 ft short"),
        (9_000, "S2", "Stop and Proceed", "Clear", "is not announced by Clear at S2"),
        (9_000, "S2", "Stop and Proceed", "Advance Approach", "is not announced"),
    ],
)
def test_an_override_that_withholds_a_warning_is_an_error(
    blocks, signal, next_aspect, aspect, words
):
    analysis = analysis_of(overridden(straight_line([blocks] * 5), signal, next_aspect, aspect))
    assert any(words in error for error in errors_of(analysis))
    assert min(check.margin_ft for check in analysis.braking) < 0


def test_an_override_that_spare_distance_allows_passes():
    railroad = overridden(straight_line([9_000] * 4), "S2", "Approach", "Clear")
    assert errors_of(analysis_of(railroad)) == []


def test_an_override_cannot_outrun_the_turnout():
    railroad = overridden(junction(14), "H", "Clear", "Limited Clear", ("sw1",))
    assert "turnouts allow only Medium speed" in errors_of(analysis_of(railroad))[0]


@pytest.mark.parametrize(
    "override",
    [
        lambda r: overridden(r, "H", "Clear", "Slow Clear", ("sw1",)),
        lambda r: r.add(
            RouteSetting, id="o", signal="H", reversed_turnouts=("sw1",), use="disabled"
        ),
        lambda r: r.add(LampOutOverride, id="o", signal="H", lamps="R/G/R", unit=2, shows="R/R/R"),
    ],
)
def test_an_override_that_no_longer_applies_is_a_finding_that_can_be_mended(override):
    def stale(design):
        return [f for f in analysis_of(design).findings if f.rule == "stale-override"]

    design = override(junction(14)).design
    assert stale(design) == []
    design = drop(design, ["sw1"])
    (finding,) = stale(design)
    assert stale(finding.mend.apply(design)) == []


@pytest.mark.parametrize(
    ("shows", "words"),
    [("FY/R", "lights the failed lamp"), ("G/R", "more favorable"), ("R", "fit")],
)
def test_an_unsafe_lamp_out_override_is_an_error(shows, words):
    railroad = junction(14).add(LampOutOverride, signal="S2", lamps="Y/R", unit=1, shows=shows)
    (error,) = errors_of(analysis_of(railroad))
    assert words in error


def test_the_code_to_the_rear_falls_with_a_lamp_out():
    scheme = {(row.lamps, row.unit): row for row in analysis_of(junction(14)).lamp_out["S2"]}
    sent = {key: (row.shows, row.reads_as.short, row.code) for key, row in scheme.items()}
    assert sent["G/R", 1] == ("FY/R", "AA", "7")
    assert sent["Y/G", 1] == ("D/Y", "A", "4")
    assert sent["FY/R", 1] == ("FR/R", "R", "2")
    assert sent["Y/R", 2] == ("Y/D", "A", "4")
    assert set(scheme) == {
        (lamps, n) for lamps in ("G/R", "FY/R", "Y/G", "Y/R", "R/R") for n in (1, 2)
    }


@pytest.mark.parametrize(("ahead", "count"), [("Clear", 1), ("Stop and Proceed", 0)])
def test_an_override_that_drops_a_signal_as_the_next_improves_is_a_warning(ahead, count):
    railroad = overridden(straight_line([9_000] * 4), "S2", ahead, "Restricting")
    assert sum(f.rule == "signal-drops" for f in analyze(railroad.design).findings) == count


@pytest.mark.parametrize("standard", ["bnsf", "union-pacific"])
@pytest.mark.parametrize(("shows", "count"), [("D/G", 1), ("D/R", 0)])
def test_a_lamp_out_override_may_not_leave_a_lone_green_over_a_turnout(standard, shows, count):
    railroad = junction(10, standard=standard)
    railroad.add(LampOutOverride, signal="H", lamps="R/G", unit=1, shows=shows)
    assert ["looks like G" in error for error in errors_of(analysis_of(railroad))] == [True] * count
