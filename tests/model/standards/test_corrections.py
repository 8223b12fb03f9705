"""Standards from format version 1, and a railroad's own."""

from pathlib import Path

import msgspec
import pytest
from msgspec.structs import replace

from model.analyze import analyze
from model.standards.braking import BrakingTable
from model.standards.corrections import corrected, differences
from model.standards.idle_settings import idle_settings
from model.standards.library import built_in, built_in_keys
from model.standards.reading import is_more_favorable, read_lamps
from model.standards.standard import Standard
from model.standards.validation import standard_problems
from model.storage.file import load, save
from model.storage.standard_files import read_standard, write_standard
from tests.app.test_command_line import wayside  # noqa: F401
from tests.charts import analysis_of, errors_of, junction, lines_back, reading_back

_STORED = Path(__file__).parents[2] / "formats" / "standards-of-version-1.jsonl"
OLD = {s.key: s for s in msgspec.json.Decoder(Standard).decode_lines(_STORED.read_bytes())}
OWN_BNSF = Path(__file__).with_name("own-bnsf.toml")


def findings_of(design, rule):
    return [finding for finding in analyze(design).findings if finding.rule == rule]


def with_aspect(standard, name, **fields):
    aspects = (replace(a, **fields) if a.name == name else a for a in standard.aspects)
    return replace(standard, aspects=tuple(aspects))


@pytest.mark.parametrize("key", OLD)
def test_an_old_copy_is_sound_and_is_recognized_unless_it_was_edited(key, tmp_path):
    old = OLD[key]
    assert standard_problems(old) == []
    assert corrected(old) == built_in(key)
    assert corrected(built_in(key)) is None
    assert corrected(replace(old, braking=(replace(old.braking[0], reaction_s=9),))) is None
    write_standard(old, tmp_path / "old.toml")
    assert corrected(read_standard(tmp_path / "old.toml")) == built_in(key)


def test_the_warning_says_what_would_change_and_its_mend_takes_it():
    design = junction(10, standard=OLD["norac"]).design
    (finding,) = findings_of(design, "outdated-standard")
    assert finding.severity == "warning"
    assert "adds the aspect Medium Approach Slow" in finding.message
    assert "braking starts from after Medium Approach Medium and Slow Approach" in finding.message
    mended = finding.mend.apply(design)
    assert mended.standards == (built_in("norac"),)
    assert findings_of(mended, "outdated-standard") == []
    assert "no longer repeats a warning to diverge" in differences(
        OLD["union-pacific"], built_in("union-pacific")
    )


def test_an_old_copy_charts_as_it_did_and_the_verifier_reports_what_is_unsafe():
    analysis = analysis_of(junction(10, approach=(4_500,) * 3, standard=OLD["union-pacific"]))
    lines = lines_back(analysis, ["D1", "H", "S2", "S1"], "Clear")
    assert [line.lamps for line in lines] == ["R/G", "Y/Y", "Y/Y"]
    assert any("needs 6,009 ft" in error for error in errors_of(analysis))


def test_the_command_line_takes_the_new_standard_only_when_told(wayside, tmp_path):  # noqa: F811
    path = tmp_path / "old.wayside"
    save(junction(10, approach=(4_500,) * 3, standard=OLD["union-pacific"]).design, path)
    before = path.read_bytes()
    status, said, _ = wayside("standard", "--update", path, "--dry-run")
    assert (status, path.read_bytes()) == (0, before)
    assert "Advance Approach" in said
    assert wayside("standard", "--update", path)[0] == 0
    assert load(path).standard == built_in("union-pacific")
    assert "Nothing to update" in wayside("standard", "--update", path)[1]
    assert wayside("standard", "cror", "--update", path)[0] == 2


def test_a_railroads_own_route_signaling(wayside):  # noqa: F811
    status, _, warned = wayside("standard", OWN_BNSF)
    assert status == 0
    assert "no effect. signaling.four_aspect" in warned
    own = read_standard(OWN_BNSF)
    assert len(findings_of(junction(8, standard=own).design, "idle-setting")) == 1
    assert reading_back(junction(8, standard=own), "H S2", "Restricting") == [
        "Approach Restricting"
    ]
    assert reading_back(junction(10, standard=own), "D1 H S2", "Clear")[1] == "Approach"
    both = with_aspect(own, "Approach Medium", next_diverging=True)
    assert reading_back(junction(10, standard=both), "D1 H S2", "Clear")[1] == "Approach Medium"


@pytest.mark.parametrize("key", built_in_keys())
def test_no_standard_that_ships_has_an_idle_setting(key):
    assert idle_settings(built_in(key)) == []


def test_idle_settings():
    norac = built_in("norac")
    idle = replace(
        with_aspect(norac, "Approach Slow", next="Stop", dwarf_lamps=("Y/Y",), lamps=("Y/Y",)),
        signaling=replace(norac.signaling, short_block_ft=0),
        speeds=(replace(norac.speeds[0], name="Fast", turnout=None), *norac.speeds),
        braking=(replace(norac.braking[0], rate_per_grade_mphps=0.2, overspeed_cap_mph=60),),
    )
    assert {text.partition(":")[0] for text in idle_settings(idle)} == {
        *("speeds (Fast)", "speeds (Limited)", "speeds (Medium)", "speeds (Slow)"),
        *("aspects (Approach Limited)", "aspects (Approach Medium)", "braking (passenger)"),
    }
    twin = with_aspect(built_in("bnsf"), "Advance Approach", next="Sixty")
    assert "demands the same as Approach Limited" in idle_settings(twin)[0]


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("Medium to Clear", {"lamps": ("R/G/R", "R/G")}, "same lamps as Medium to Clear, R/G."),
        ("Clear", {"dwarf_lamps": ("G",)}, "same lamps as Clear, G on a dwarf"),
        ("Clear", {"dwarf_lamps": ("R/R",)}, "can only be a Stop"),
        ("Slow to Stop", {"resumes": "Medium"}, "resumes needs holds"),
        ("Clear to Stop", {"advance": True}, "advance needs a listed speed"),
        ("Clear to Stop", {"next_diverging": True}, "next_diverging needs a listed speed"),
    ],
)
def test_refused(name, fields, message):
    assert message in " ".join(standard_problems(with_aspect(built_in("cror"), name, **fields)))


@pytest.mark.parametrize(
    ("key", "lamps", "dwarf", "rule"),
    [
        *[("cror", x, False, r) for x, r in [("R/Y/R", "427"), ("R/Y", "436"), ("R/FY", "435")]],
        *[("cror", x, True, r) for x, r in [("Y/R", "427"), ("Y", "436"), ("G/G", "405")]],
        ("cror", "R/FG", False, "439"),  # no aspect on two heads
        ("csx", "Y/Y", False, "282-A"),
        ("csx", "Y/Y", True, "283-C"),
        ("norfolk-southern", "R/Y", False, "N290"),
        ("norfolk-southern", "G/FR", True, "N283"),
    ],
)
def test_lamps_read_as_jmri_gives_them(key, lamps, dwarf, rule):
    assert read_lamps(built_in(key), lamps, plate=False, dwarf=dwarf).rule == rule


def test_a_lamp_out_may_not_lose_a_demand():
    bnsf = built_in("bnsf")
    named = bnsf.aspects_by_name
    assert is_more_favorable(bnsf, named["Approach Restricting"], named["Approach"])
    assert not is_more_favorable(bnsf, named["Approach"], named["Approach Medium"])
    speed_only = replace(named["Approach Medium"], next_diverging=False)
    assert is_more_favorable(bnsf, speed_only, named["Approach Medium"])


def test_what_a_braking_table_turns_off_is_reported():
    standard = built_in("rtd")
    table = BrakingTable(speeds_mph=(10, 60), grades_pct=(0,), feet=((100,), (2_100,)))
    found = idle_settings(replace(standard, braking=(replace(standard.braking[0], table=table),)))
    assert [text.split()[2] for text in found] == ["overspeed_mph", "credit_for_rise"]
