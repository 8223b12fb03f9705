"""Braking takes credit only for what a rule demands, and lamps read as its rulebook reads them.

The distances are worked by hand, on the level, for passenger and freight trains:

    79/50 to 0       6,128  6,468        40 to 0    1,803  4,359
    79/50 to 20/15   5,794  6,009        30 to 0    1,102  2,658
    79/50 to 40      4,794  3,208        40 to 15   1,615  3,901
"""

import pytest
from msgspec.structs import replace

from model.analysis.verifier.verify import verify
from model.analyze import analyze
from model.design import put
from model.edits.overrides import aspect_choices, lamp_out_choices, override_aspect
from model.standards.library import built_in
from model.standards.reading import read_lamps
from tests.charts import analysis_of, errors_of, junction, lines_back, reading_back, straight_line
from tests.random_railroads import random_railroad


def with_signal(railroad, name, **fields):
    railroad.design = put(railroad.design, replace(railroad.design.by_id[name], **fields))
    return railroad


def overridden(railroad, signals, first, aspect):
    """The errors when the last of these signals is made to show `aspect`."""
    line = lines_back(analysis_of(railroad), signals.split(), first)[-1]
    return errors_of(analysis_of(override_aspect(railroad.design, line, aspect, "")))


def stops_at_d1(railroad):
    analysis = analysis_of(railroad)
    assert errors_of(analysis) == []
    rows = [row for row in analysis.braking if (row.signal.id, row.target.id) == ("H", "D1")]
    return [(row.from_mph, round(row.required_ft)) for row in rows]


@pytest.mark.parametrize(
    ("block_ft", "behind"),
    [
        (6_100, ["Clear", "Clear"]),
        (4_500, ["Advance Approach", "Clear"]),
        (3_000, ["Approach", "Advance Approach"]),
    ],
)
def test_approach_diverging_is_never_repeated(block_ft, behind):
    railroad = junction(10, approach=(block_ft,) * 4, standard="union-pacific")
    assert reading_back(railroad, "D1 H S3 S2 S1", "Clear") == [
        *("Diverging Clear", "Approach Diverging", *behind)
    ]


@pytest.mark.parametrize(("block_ft", "is_safe"), [(4_500, False), (6_100, True)])
def test_the_verifier_takes_no_credit_for_a_repeated_approach_diverging(block_ft, is_safe):
    railroad = junction(10, approach=(block_ft,) * 3, standard="union-pacific")
    errors = overridden(railroad, "D1 H S2 S1", "Clear", "Approach Diverging")
    assert (errors == []) == is_safe
    assert is_safe or "Approach Diverging at S2, 4,500 ft before it" in errors[0]


@pytest.mark.parametrize(
    ("standard", "size", "expected"),
    [
        ("norac", 10, [(30, 1_102), (30, 2_658)]),  # 288: Medium beyond the switches
        ("norfolk-southern", 10, [(30, 1_102), (30, 2_658)]),
        ("baltimore-ohio", 10, [(30, 1_102), (30, 2_658)]),
        ("norac", 14, [(30, 1_102), (30, 2_658)]),  # 286 holds Medium
        ("bnsf", 10, [(30, 1_102), (30, 2_658)]),  # 9.1.12 allows 30 mph
        ("bnsf", 20, [(40, 1_803), (40, 4_359)]),
        ("union-pacific", 10, [(40, 1_803), (30, 2_658)]),
        *[(key, size, [(79, 6_128), (50, 6_468)]) for key in ("cror", "csx") for size in (10, 20)],
    ],
)
def test_a_stop_after_a_turnout_is_from_the_speed_that_the_rule_allows(standard, size, expected):
    assert stops_at_d1(junction(size, beyond=(8_000,), standard=standard)) == expected


@pytest.mark.parametrize(("block_ft", "aspect"), [(2_700, "Slow Approach"), (2_600, "Restricting")])
def test_slow_approach_needs_room_to_stop_from_medium(block_ft, aspect):
    railroad = junction(10, beyond=(block_ft,), standard="norac")
    assert reading_back(railroad, "D1 H") == [aspect]


def test_the_verifier_stops_a_train_from_medium_after_slow_approach():
    analysis = analysis_of(junction(10, beyond=(2_600,), standard="norac"))
    (line,) = lines_back(analysis, ["D1", "H"])
    line.aspect = built_in("norac").aspects_by_name["Slow Approach"]
    line.lamps = "R/R/FY"
    (error,) = verifier_errors(analysis)
    assert "at 30 mph on +0.00% needs 2,658 ft" in error


def verifier_errors(analysis):
    parts = analysis.routes, analysis.chart, analysis.speeds, analysis.grades
    found = verify(analysis.network, *parts).findings
    return [finding.message for finding in found if finding.severity == "error"]


@pytest.mark.parametrize(
    ("standard", "size", "fields", "first", "expected"),
    [
        ("cror", 14, {"heads": 3}, "Clear", ("Medium to Clear", "R/G/R", "Clear to Medium")),
        ("cror", 14, {"heads": 2}, "Clear", ("Slow to Clear", "R/G", "Clear to Slow")),
        ("cror", 14, {"heads": 2}, None, ("Slow to Stop", "R/FY", "Clear to Slow")),
        ("cror", 10, {"heads": 2}, "Clear", ("Slow to Clear", "R/G", "Clear to Slow")),
        ("cror", 8, {"heads": 2}, None, ("Restricting", "R/Y", "Clear to Restricting")),
        ("cror", 14, {"mount": "dwarf"}, "Clear", ("Medium to Clear", "G/R", "Clear to Medium")),
        ("norac", 14, {"heads": 2}, None, ("Medium Approach", "R/FY", "Approach Medium")),
        ("norac", 10, {"heads": 2}, None, ("Restricting", "R/Y", "Approach")),
        ("norac", 10, {"mount": "dwarf"}, None, ("Slow Approach", "Y/R", "Approach Slow")),
        ("csx", 20, {}, None, ("Limited Approach", "R/FY/R", "Approach Limited")),
        ("csx", 10, {"mount": "dwarf"}, "Clear", ("Slow Clear", "G/R", "Approach Slow")),
        ("norfolk-southern", 14, {}, None, ("Medium Approach", "R/Y/R", "Approach Medium")),
        ("bnsf", 14, {"mount": "dwarf"}, "Clear", ("Diverging Clear", "R/G", "Approach Medium")),
    ],
)
def test_lamps_are_those_of_that_kind_of_signal(standard, size, fields, first, expected):
    analysis = analysis_of(with_signal(junction(size, standard=standard), "H", **fields))
    home, rear = lines_back(analysis, ["D1", "H", "S2"], first)
    assert (home.aspect.name, home.lamps, rear.aspect.name) == expected
    assert errors_of(analysis) == []


def test_a_dwarf_of_one_head_slows_a_straight_move():
    railroad = with_signal(straight_line([7_000] * 4, "cror"), "S2", mount="dwarf", heads=1)
    lines = lines_back(analysis_of(railroad), ["S3", "S2", "S1"], "Clear")
    assert [(line.aspect.name, line.lamps) for line in lines] == [
        *(("Slow to Clear", "G"), ("Clear to Slow", "Y/Y"))
    ]
    assert reading_back(railroad, "S3 S2 S1") == ["Slow to Stop", "Clear to Slow"]
    choices = aspect_choices(railroad.design, railroad.design.by_id["S2"])
    assert [aspect.rule for aspect in choices] == ["431", "435", "436", "437"]


def test_a_dwarf_with_a_lamp_out_reads_as_a_dwarf():
    railroad = with_signal(straight_line([7_000] * 4, "cror"), "S2", mount="dwarf", heads=1)
    row = analysis_of(railroad).lamp_out["S2"][0]
    assert (row.lamps, row.shows, row.reads_as.name) == ("G", "Y", "Restricting")
    assert set(lamp_out_choices(railroad.design, row)) == {"FY", "Y", "R", "D"}


def test_a_dark_head_must_not_leave_a_more_favorable_aspect_on_the_rest():
    """D/Y would pass for Clear to Stop on one head."""
    for heads, shows in ((2, "D/R"), (3, "D/R/Y")):
        railroad = with_signal(junction(8, standard="cror"), "H", heads=heads)
        rows = analysis_of(railroad).lamp_out["H"]
        assert next(r.shows for r in rows if r.aspect.is_restricting and r.unit == 1) == shows


def test_the_verifier_reads_the_lamps_for_itself():
    analysis = analysis_of(with_signal(junction(14, standard="cror"), "H", heads=2))
    (line,) = lines_back(analysis, ["D1", "H"], "Clear")
    line.aspect = built_in("cror").aspects_by_name["Medium to Clear"]
    (error,) = verifier_errors(analysis)
    assert "R/G for Medium to Clear, but a crew reads that as Slow to Clear" in error


@pytest.mark.parametrize(("standard", "misread"), [("cror", True), ("caltrain", False)])
def test_dark_lower_heads_must_not_make_another_aspect(standard, misread):
    railroad = with_signal(junction(14, standard=standard), "H", dark_lower_heads=True)
    errors = errors_of(analysis_of(railroad))
    assert any("reads that as Slow to Clear" in error for error in errors) == misread
    assert bool(errors) == misread


@pytest.mark.parametrize("standard", ["norac", "cror", "csx", "norfolk-southern"])
def test_random_railroads_with_dwarfs_are_safe(standard):
    for seed in range(4):
        railroad = random_railroad(seed, standard, limited_heads=seed % 2 == 0)
        for signal in railroad.design.signals[seed % 3 :: 3]:
            with_signal(railroad, signal.id, mount="dwarf", heads=[None, 1, 2][len(signal.id) % 3])
        analysis = analysis_of(railroad)
        assert verifier_errors(analysis) == [], seed
        for line in analysis.chart:
            look = {"plate": line.signal.kind != "absolute", "dwarf": line.signal.is_dwarf}
            assert read_lamps(built_in(standard), line.lamps, **look) == line.aspect


@pytest.mark.parametrize(
    ("fields", "needed"),
    [
        ({"heads": 2}, 3),
        ({"mount": "dwarf", "heads": 3}, 2),
        ({"mount": "dwarf", "heads": 2}, None),
    ],
)
def test_the_heads_check_asks_for_a_number_that_the_rulebook_has(fields, needed):
    design = with_signal(junction(14, standard="cror"), "H", **fields).design
    found = [finding for finding in analyze(design).findings if finding.rule == "heads"]
    assert [finding.mend.apply(design).by_id["H"].heads for finding in found] == [needed] * (
        needed is not None
    )


@pytest.mark.parametrize(
    ("size", "announced"),
    [
        (30, "Approach Limited"),
        (24, "Advance Approach"),
        *((n, "Approach Medium") for n in (20, 14, 10)),
    ],
)
def test_bnsf_announces_each_turnout(size, announced):
    railroad = junction(size, standard="bnsf")
    assert reading_back(railroad, "D1 H S2 S1", "Clear") == ["Diverging Clear", announced, "Clear"]


@pytest.mark.parametrize(
    ("block_ft", "behind"),
    [
        (7_000, ["Approach Medium", "Clear", "Clear"]),
        (5_000, ["Approach Medium", "Clear", "Clear"]),
        (4_500, ["Approach Medium", "Approach Medium", "Clear"]),  # 40 mph takes two blocks
        (4_000, ["Approach", "Approach Medium", "Approach Medium"]),  # too short to stop from 40
    ],
)
def test_bnsf_warns_in_advance_with_a_speed(block_ft, behind):
    railroad = straight_line([block_ft] * 5, "bnsf")
    assert reading_back(railroad, "S5 S4 S3 S2 S1") == ["Approach", *behind]


def test_bnsf_with_four_aspect_signaling_off():
    railroad = straight_line([7_000] * 3, "bnsf").signaling(four_aspect=False)
    assert reading_back(railroad, "S3 S2 S1") == ["Approach", "Clear"]


def test_bnsf_slows_a_train_to_40_where_the_turnout_warning_lacks_distance():
    railroad = junction(10, approach=(5_000,) * 3, standard="bnsf")
    assert reading_back(railroad, "D1 H S2 S1 S0", "Clear") == [
        *("Diverging Clear", "Approach Medium", "Approach Medium", "Clear")
    ]
    rows = {(r.signal.id, r.target.id, r.from_mph, r.to_mph) for r in analysis_of(railroad).braking}
    assert {("S1", "S2", 79, 40), ("S2", "H", 40, 15)} <= rows
    assert overridden(railroad, "D1 H S2 S1", "Clear", "Clear") != []


def test_approach_restricting_is_only_for_restricting_and_only_with_room():
    railroad = junction(8, standard="bnsf")
    assert reading_back(railroad, "H S2 S1", "Restricting") == ["Approach Restricting", "Clear"]
    assert reading_back(railroad, "H S2") == ["Approach"]
    assert overridden(railroad, "H S2", "Restricting", "Approach Restricting") == []
    (error,) = overridden(railroad, "H S2", None, "Approach Restricting")
    assert "The Stop at H is" in error
    short = junction(8, approach=(6_400,) * 3, standard="bnsf")
    assert reading_back(short, "H S2 S1", "Restricting") == ["Approach", "Approach Medium"]
