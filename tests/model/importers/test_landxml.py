import math

import pytest

from tests.imports import CURVED_AND_GRADED, landxml

STRAIGHT = '<CoordGeom><Line length="2000"/></CoordGeom>'


def imported(importer, text, **options):
    return importer.files(importer.write("a.xml", text), **options)


def rise_ft(design, to_ft):
    spans = ((g.start / 100, min(g.end / 100, to_ft), g.grade_pct) for g in design.grades)
    return sum(max(end - start, 0) * grade / 100 for start, end, grade in spans)


def test_lines_spirals_and_curves(importer):
    design = imported(importer, landxml(CURVED_AND_GRADED))
    assert [(t.name, t.start, t.end) for t in design.tracks] == [("Main", 100_000, 300_000)]
    # A 2 degree curve has a radius of 2,864.93 ft, and its spiral averages half of that.
    assert [(c.start, c.end, round(c.degree, 3), c.hand) for c in design.curves] == [
        (150_000, 170_000, 1, "right"),
        (170_000, 200_000, 2, "right"),
    ]
    assert [each.split(": ")[-1] for each in importer.warnings] == ["ProfSurf."]


def test_a_vertical_curve_stays_within_its_tolerance(importer):
    design = imported(importer, landxml(CURVED_AND_GRADED))
    assert (design.grades[0].grade_pct, design.grades[-1].grade_pct) == (1, -0.5)
    for x in range(0, 801, 25):
        exact_ft = 6 + 0.01 * x - 0.015 * x**2 / (2 * 800)
        assert rise_ft(design, 1600 + x) == pytest.approx(exact_ft, abs=0.05)
    assert rise_ft(design, 3000) == pytest.approx(5, abs=1e-4)


def test_an_unsymmetrical_vertical_curve(importer):
    curve = '<UnsymParaCurve lengthIn="200" lengthOut="600">2000 110</UnsymParaCurve>'
    body = CURVED_AND_GRADED.replace('<ParaCurve length="800">2000 110</ParaCurve>', curve)
    # The middle ordinate is 200 x 600 x 1.5% / (2 x 800).
    assert rise_ft(imported(importer, landxml(body)), 2000) == pytest.approx(10 - 1.125, abs=1e-4)


@pytest.mark.parametrize(
    ("units", "end"),
    [
        ('<Imperial linearUnit="foot"/>', 100_200_000),
        ('<Imperial linearUnit="USSurveyFoot"/>', 100_200_200),
        ('<Metric linearUnit="meter"/>', 328_740_157),
    ],
)
def test_units(importer, units, end):
    assert imported(importer, landxml(STRAIGHT, units, start="1000000")).tracks[0].end == end


def test_station_equations_change_labels_and_no_distance(importer):
    equations = (
        '<StaEquation staInternal="2500" staAhead="5280"/>'
        '<StaEquation staInternal="1500" staBack="1500" staAhead="10560"/>'
    )
    design = imported(importer, landxml(equations + CURVED_AND_GRADED))
    assert design.extent == (100_000, 300_000)
    labels_ft = [design.stationing.mp_at(at * 100) * 5280 for at in (1200, 2000, 3000)]
    assert labels_ft == pytest.approx([1200, 11060, 5780])
    assert design.curves == imported(importer, landxml(CURVED_AND_GRADED)).curves


EQUATION = '<StaEquation staInternal="1500" staBack="1500" staAhead="2000"/>'


def test_an_equation_placed_by_distance_from_the_start(importer):
    design = imported(importer, landxml(EQUATION.replace('nal="1500', 'nal="500') + STRAIGHT))
    assert [post.position for post in design.mileposts] == [150_000, 150_000]
    assert "leaves out staStart" in importer.warnings[0]


def test_an_equation_that_changes_nothing(importer):
    assert imported(importer, landxml(EQUATION.replace("2000", "1500") + STRAIGHT)).mileposts == ()


@pytest.mark.parametrize(("crest", "end"), [(2000, 3000), (2500, 3500)])
def test_a_profile_in_internal_stations_or_in_the_plans(importer, crest, end):
    points = f"<PVI>1000 100</PVI><PVI>{crest} 110</PVI><PVI>{end} 105</PVI>"
    profile = f"<Profile><ProfAlign>{points}</ProfAlign></Profile>"
    grades = imported(importer, landxml(EQUATION + STRAIGHT + profile)).grades
    assert [(g.end, g.grade_pct) for g in grades] == [(200_000, 1), (300_000, -0.5)]
    assert "the internal one" in importer.warnings[0]


def test_a_curve_placed_by_its_station_beyond_an_equation_is_doubted(importer):
    curve = '<CoordGeom><Curve staStart="2200" length="300" radius="2000" rot="cw"/></CoordGeom>'
    assert imported(importer, landxml(EQUATION + curve)).curves[0].start == 220_000
    assert "export the tangents too" in importer.warnings[1]


@pytest.mark.parametrize(("unit", "doubts"), [("feet", 0), ("meter", 1)])
def test_a_profile_is_in_the_linear_unit(importer, unit, doubts):
    units = f'<Imperial linearUnit="foot" elevationUnit="{unit}"/>'
    assert imported(importer, landxml(CURVED_AND_GRADED, units)).grades[0].grade_pct == 1
    assert sum("elevationUnit" in each for each in importer.warnings) == doubts


def test_lengths_from_coordinates(importer):
    body = """<CoordGeom><Line><Start>0 0</Start><End>0 500</End></Line>
    <Curve rot="ccw"><Start>0 500</Start><Center>1000 500</Center><End>1000 1500</End></Curve>
    </CoordGeom>"""
    (curve,) = imported(importer, landxml(body, length="")).curves
    assert (curve.start, curve.end) == (150_000, 150_000 + round(100_000 * math.pi / 2))
    assert curve.hand == "left"


def test_into_a_design_it_leaves_the_tracks(importer, clean):
    design = imported(importer, landxml(CURVED_AND_GRADED), into=clean)
    assert (design.tracks, design.signals, len(design.curves)) == (clean.tracks, clean.signals, 2)


def test_the_user_chooses_among_alignments_and_profiles(importer):
    other = '<ProfAlign name="Raised"><PVI>1000 0</PVI><PVI>3000 40</PVI></ProfAlign></Profile>'
    spur = '<Alignment name="Spur" staStart="0" length="90"/></Alignments>'
    text = landxml(CURVED_AND_GRADED.replace("</Profile>", other)).replace("</Alignments>", spur)
    path = importer.write("a.xml", text)
    assert "--alignment: 'Main', 'Spur'" in importer.refusal(path)
    assert "--profile: 'Top of rail', 'Raised'" in importer.refusal(path, alignments=["main"])
    assert importer.files(path, alignments=["Spur"]).extent == (0, 9000)
    assert importer.files(path, alignments=["Main"], profile="Raised").grades[0].grade_pct == 2


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('length="500"', 'length="NaN"', "line 7: Line has the length 'NaN'"),
        ('length="500"', 'length="400"', "add up to 1900"),
        ('radius="2864.93" rot="cw"', 'radius="2864.93"', "rot"),
        ('staStart="1000"', 'staStart="5280000000"', "5,000 miles"),
        ("2000 110", "500 110", "not beyond"),
        ('length="800"', 'length="8000"', "overlapped"),
        ('linearUnit="foot"', 'linearUnit="chain"', "linearUnit"),
        ("</Alignments></LandXML>", "", "cut off"),
        ("LandXML", "Other", "not LandXML"),
    ],
)
def test_refusals(importer, old, new, cause):
    path = importer.write("a.xml", landxml(CURVED_AND_GRADED).replace(old, new))
    assert cause in importer.refusal(path)


def test_the_openroads_sample(importer, samples):
    design = importer.files(samples / "indot_openroads_usft.xml")
    assert design.extent == (210_372, 490_041)
    assert [(c.start, round(c.degree, 3), c.hand) for c in design.curves] == [
        (284_510, 2.204, "left")
    ]
    assert design.grades[-1].end == 490_041
    assert design.grades[-1].grade_pct == pytest.approx(100 * (714.479 - 808.327) / 942.5, abs=1e-3)
    assert "39.6 ft past" in importer.warnings[0]


def test_the_civil_3d_sample(importer, samples):
    path = samples / "civil3d2023_bc003.xml"
    assert importer.files(path, alignments=["SAN1_XD-B02"]).extent == (-2707, 558_266)
    for name, curves in (("SAN1_COM", 4), ("SAN1_XG-3eme_Voie", 0), ("SAN1_XG-B02", 24)):
        assert len(importer.files(path, alignments=[name]).curves) == curves


def test_the_sample_with_curves_by_their_pi_alone(importer, samples):
    path = samples / "sugar_grove_feet.xml"
    curves = importer.files(path, alignments=["Sugar Grove Road"]).curves
    assert [curve.start for curve in curves] == [5_061_532, 5_205_127, 5_384_763]
    for name in ("Penrose Road West", "Penrose Road East"):
        assert importer.files(path, alignments=[name]).mileposts == ()
        assert "not on the alignment" in importer.warnings[0]
