"""A route and a received code settle a signal's aspect, and the code that it sends."""

import pytest

from export.tables.table_kinds import build_table
from model.analysis.verifier.verify import verify
from model.edits.overrides import choose_code
from model.grouping import grouped
from tests.charts import analysis_of, errors_of, fault, lines_back, straight_line
from tests.random_railroads import random_railroad


def assert_settled(analysis):
    """Reads only the table, as a programmer would."""
    table = build_table(analysis, "aspects")
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    coded = [row for row in rows if row["code"]]
    for same in grouped(coded, lambda row: (row["signal"], row["route"], row["code"])).values():
        assert len({(row["aspect"], row["code_sent"]) for row in same}) == 1, same
    sends = {(row["signal"], row["aspect"], row["code_sent"]) for row in rows}
    for row in coded:
        if any(row["to_signal"] == key[0] for key in sends) and "Stop" not in row["next_aspect"]:
            assert (row["to_signal"], row["next_aspect"], row["code"]) in sends


def test_the_peninsula(peninsula_analysis):
    assert_settled(peninsula_analysis)


@pytest.mark.parametrize("seed", range(25))
def test_random_railroads(seed):
    assert_settled(analysis_of(random_railroad(seed, limited_heads=seed % 2)))


def test_code_2_gives_medium_approach_and_nothing_better():
    analysis = analysis_of(fault("one-code-two-aspects"))
    assert_settled(analysis)
    lines = [x for x in analysis.chart if x.route and x.route.name == "Br via 1" and x.code == "2"]
    assert {line.aspect.name for line in lines if line.signal.name == "H"} == {"Medium Approach"}
    assert errors_of(analysis) == []


def test_a_repeated_yellow_takes_the_nearest_free_code():
    """Table 5-1 from its foot: 2 Approach, 9 Approach Slow, 8, 4 Advance Approach, 3, 7 Clear."""
    lines = lines_back(analysis_of(straight_line([3_000] * 7)), ["S6", "S5", "S4", "S3", "S2"])
    assert [(x.aspect.name, x.code, x.code_departs, x.code_sent) for x in lines] == [
        ("Approach", "2", False, "9"),
        ("Approach", "9", True, "4"),
        ("Advance Approach", "4", False, "7"),
        ("Clear", "7", False, "7"),
    ]


def test_ordinary_blocks_keep_to_the_table():
    assert not any(line.code_departs for line in analysis_of(straight_line([4_500] * 5)).chart)


def test_with_no_code_free_a_line_takes_the_more_restrictive_aspect():
    """Freight needs 6,468 ft, which is ten of these blocks: more yellows than there are codes."""
    analysis = analysis_of(straight_line([700] * 24))
    assert_settled(analysis)
    assert errors_of(analysis) == []
    assert any("no track code is free" in line.reason for line in analysis.chart)


@pytest.mark.parametrize("code", ["8", "2"])
def test_the_designer_chooses_a_code(code):
    design = straight_line([3_000] * 7).design
    signals = ["S6", "S5", "S4"]
    line = lines_back(analysis_of(design), signals)[0]
    analysis = analysis_of(choose_code(design, line, code, "as built"))
    chosen = lines_back(analysis, signals)[0]
    assert (chosen.aspect.name, chosen.code) == ("Approach", code)
    assert analysis.chart.of("S6")[-1].code_sent == code
    assert errors_of(analysis) == []
    assert_settled(analysis)


def test_two_choices_that_clash_are_an_error():
    design = straight_line([4_500] * 5).design
    for line in analysis_of(design).chart.of("S2"):
        if line.aspect.name in ("Approach", "Advance Approach"):
            design = choose_code(design, line, "4", "")
    assert any("receives code 4 both when" in text for text in errors_of(analysis_of(design)))


def test_the_verifier_finds_a_code_that_does_not_settle_the_line():
    analysis = analysis_of(straight_line([3_000] * 7))
    for line in analysis.chart:
        line.code, line.code_sent = (code.replace("9", "2") for code in (line.code, line.code_sent))
    parts = analysis.network, analysis.routes, analysis.chart, analysis.speeds, analysis.grades
    assert "track-code" in {finding.rule for finding in verify(*parts).findings}
