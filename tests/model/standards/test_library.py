import random

import pytest
from msgspec.structs import replace

import resources
from model.errors import InputError
from model.standards.library import built_in, built_in_keys
from model.standards.unconfirmed import unconfirmed_in
from model.standards.validation import standard_problems
from model.storage.standard_files import load_standard, write_standard
from tests.charts import analysis_of, junction

CALTRAIN = (resources.ROOT / "standards" / "caltrain.toml").read_text(encoding="utf-8")
TABLE = "\n[braking.table]\nspeeds_mph = [10, 50]\ngrades_pct = [-1, 0]\nfeet = {}\n\n# Most"


def loaded(tmp_path, text, encoding="utf-8"):
    (tmp_path / "own.toml").write_bytes(text.encode(encoding))
    return load_standard(str(tmp_path / "own.toml"))


def test_the_standards_that_the_interface_names():
    assert set(built_in_keys()) == {
        *("caltrain", "norac", "cror", "union-pacific", "baltimore-ohio", "rtd", "rtd-street"),
        *("nec-cab-4", "nec-cab-7", "manual-block", "bnsf", "csx", "norfolk-southern"),
    }


@pytest.mark.parametrize("key", built_in_keys())
def test_each_is_sound_states_its_source_and_survives_a_copy(key, tmp_path):
    standard = built_in(key)
    assert standard_problems(replace(standard, name="Not yet seen")) == []
    assert standard.key == key
    assert standard.source
    assert unconfirmed_in(standard)
    write_standard(standard, tmp_path / "copy.toml")
    assert load_standard(str(tmp_path / "copy.toml")) == standard


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad(tmp_path, encoding):
    assert loaded(tmp_path, CALTRAIN.replace("\n", "\r\n"), encoding) == built_in()


def test_the_engine_knows_no_aspect_by_name(tmp_path):
    text = CALTRAIN
    for word in ("Approach", "Clear", "Restricting", "Limited", "Medium", "Slow"):
        text = text.replace(word, word[::-1])

    def lamps(standard):
        return [line.lamps for line in analysis_of(junction(20, standard=standard)).chart]

    assert lamps(loaded(tmp_path, text)) == lamps("caltrain")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('through = "Stop"', 'through = "Restricted"', "plate is only for a Stop"),
        ("plate = false", "plate = true", "there is no Stop for an absolute signal"),
        ('["Y/Y/R"]', '["Y/G"]', r"Approach Slow\): has the same lamps as Approach Medium"),
        ('["Y/Y/R"]', '["yellow"]', "is not lamps"),
        ('next = "Slow"', 'next = "Crawl"', r"Approach Slow\): next is 'Crawl'"),
        ('short = "AS"', 'short = "AM"', "short name AM is used 2 times"),
        ('next = "Slow"', 'next = "Limited"', "belongs before Approach Medium"),
        ("\n# Most", TABLE.format("[[900, 700], [9000]]"), "gap in the row for 50 mph"),
        ("\n# Most", TABLE.format("[[900, 700]]"), r"braking \(freight\): table: there is a gap"),
        ("\n# Most", TABLE.format("[[700, 900], [7000, 9000]]"), "Falling is negative"),
        ("rate_mphps = 1.1", "rate_mphps = nan", r"\(passenger\).rate_mphps: is not a usable"),
        ("rate_mphps = 1.1", "rate_mphps = 0", "give a rate_mphps above 0"),
        ("reaction_s = 8", "reaction_s = -8", "reaction_s: must not be negative"),
        ("reaction_s = 8", "reacton_s = 8", r"\(passenger\): .*reacton_s .*nearest is reaction_s"),
        ('code = "7"', "code = 7", r"aspects \(Clear\).code: must be text. Put it in quotes"),
        ('short = "AM"\n', "", r"aspects \(Approach Medium\): short is missing"),
        ('"braking"\n', '"brakes"\n', "margin_on: must be one of 'braking', 'whole'"),
        ("freight = 25", 'freight = "25"', r"speeds \(Medium\).mph: must be a number"),
        ("\n# Most", TABLE.format('[[900, 700], [9000, ""]]'), r"feet \(entry 2\) \(entry 2\)"),
        ("rate_mphps = 1.1", "rate_mphps = 110", "mph a second"),
        ("rate_per_grade_mphps = 0.2193", "", r"\(freight\): .*grades would not count"),
        ('code = "4"', 'code = "7"', r"Advance Approach\): has the same code as Clear"),
        ("plate = false", 'plate = false\ncode = "4"', r"\(Stop\): has the same code as Advance"),
        ("plate = false", 'plate = false\nnext = "Slow"', "only for a proceed aspect"),
        ('["G/R/R"]', '["R/R"]', r"\(Clear\): R/R can only be a Stop"),
        ("other_heads = 1", "marker = true", "G/R/R must be one head and its marker"),
        ("turnout = 10", "turnout = 0", r"\(Slow\): turnout must be 1 or more"),
        ('["Y/G/R"]', '["Y/L/R"]', r"rows \(Y/G\): no aspect has these lamps"),
        ('"FY", unit = 1', '"Y", unit = 1', r"rows \(Y, unit 1\): is given twice"),
        ('shows = "Y/D" }', 'shows = "G/G" }', "G/G is not an aspect"),
        ('"D/Y", plate', '"D/D/D/D", plate', "dark or red is a Stop"),
        ('"D/Y", plate', '"R/Y", plate', "has no dark head"),
        ("passenger = 35, freight = 25", "passenger = 35", "needs a figure above 0 for freight"),
        ("passenger = 35", "passenger = 55", "is faster than Limited"),
        ('unit = 1, shows = "FY" }', 'unit = 1, shows = "FG" }', "lights the failed lamp"),
        ('"FY", unit = 1, shows = "FR"', '"FY", unit = 1, shows = "G"', "more favorable"),
        ("[signaling]", "[signaling", "not valid TOML.*line"),
        ("[signaling]", "deep = " + "[" * 5_000, "nested too deeply|not valid TOML"),
        ("[signaling]", "#" * 2**20, "more than 1 MB"),
    ],
    ids=lambda text: text[:24],
)
def test_a_broken_standard_is_refused_with_the_key_and_the_cause(tmp_path, old, new, message):
    assert old in CALTRAIN
    with pytest.raises(InputError, match=f"own.toml: .*({message})"):
        loaded(tmp_path, CALTRAIN.replace(old, new, 1))


def test_a_cab_code_has_one_meaning():
    standard = built_in("nec-cab-4")
    aspects = [replace(a, code="120") if a.short == "30" else a for a in standard.aspects]
    found = standard_problems(replace(standard, aspects=tuple(aspects)))
    assert "(Approach Medium): has the same code as Approach Limited" in found[0]


def test_a_changed_file_does_not_pass_for_the_railroads_own(tmp_path):
    faster = loaded(tmp_path, CALTRAIN.replace("passenger = 35", "passenger = 40"))
    assert faster.name == "Caltrain speed signaling (edited)"
    assert faster.braking == built_in().braking

    text = CALTRAIN.replace("reaction_s = 8", "reaction_s = 4").replace('"FY" }', '"FR" }', 1)
    ours = loaded(tmp_path, text.replace('"Caltrain speed signaling"', '"Ours"'))
    assert ours.name == "Ours"
    assert ours.braking[0].source.startswith("Changed by the designer from: Amtrak CE-205")
    assert ours.lamp_out.source.startswith("Changed by the designer from: Caltrain criteria")
    write_standard(ours, tmp_path / "again.toml")
    assert load_standard(str(tmp_path / "again.toml")) == ours


def test_damage_gives_a_message_or_a_standard_that_charts(tmp_path):
    lines = CALTRAIN.splitlines()
    outcomes = set()
    for seed in range(150):
        dice = random.Random(seed)
        damaged = list(lines)
        for _ in range(2):
            index = dice.randrange(len(damaged))
            key, equals, _ = damaged[index].partition("=")
            value = dice.choice(
                ["0", "-1", '""', "[]", "inf", '"Stop"', "true", "9999999", '["R"]']
            )
            damaged[index] = dice.choice(["", key + equals + value, dice.choice(lines)])
        try:
            standard = loaded(tmp_path, "\n".join(damaged))
        except InputError as error:
            assert "own.toml" in str(error)
            outcomes.add("refused")
        else:
            assert analysis_of(junction(14, standard=standard)).chart.of("H")
            outcomes.add("charted")
    assert outcomes == {"refused", "charted"}
