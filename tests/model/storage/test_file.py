import json
import math
from pathlib import Path

import pytest
from msgspec.structs import replace

from model.design import put
from model.errors import InputError
from model.storage import migrations
from model.storage.file import from_bytes, load, save, to_bytes

FORMATS = Path(__file__).parents[2] / "formats"
VERSION_1 = FORMATS / "version-1.wayside"


def test_a_design_comes_back_the_same(tmp_path, peninsula):
    save(peninsula, tmp_path / "a.wayside")
    assert load(tmp_path / "a.wayside") == peninsula


def test_moving_a_signal_changes_one_line(peninsula):
    moved = put(peninsula, replace(peninsula.signals[9], position=500_000))
    lines = zip(to_bytes(peninsula).splitlines(), to_bytes(moved).splitlines(), strict=True)
    (changed,) = [new for old, new in lines if old != new]
    assert json.loads(changed.rstrip(b","))["position"] == 500_000


def test_equal_designs_give_equal_bytes(peninsula):
    house = peninsula.houses[0]
    whole, real = (put(peninsula, replace(house, offset_ft=n, width_ft=n)) for n in (8, 8.0))
    assert to_bytes(whole) == to_bytes(real)


def test_every_version_has_a_saved_design_that_still_opens():
    for version in range(1, migrations.current_version() + 1):
        assert load(FORMATS / f"version-{version}.wayside").signals


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_after_notepad(encoding):
    text = VERSION_1.read_text(encoding="utf-8").replace("\n", "\r\n")
    assert from_bytes(text.encode(encoding), "a") == load(VERSION_1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 99', "version 99, which is newer"),
        ('"version": 1', '"version": true', "not valid"),
        ('"format": "wayside",', "", "not a Wayside design"),
        ('"version": 1', '"version": 1, "tunnels": []', "unknown field `tunnels`"),
        ('"name": "MT1"', '"name": "MT1", "gauge": 56.5', r"`gauge` - at `tracks\[0\]`"),
        ('"name": "MT1"', '"name": "MT1", "name": "MT2"', "'name' is given twice"),
        ('"name": "MT1"', '"name": "\\ud800"', "damaged"),
        ('"name": "MT1"', '"name": MT1', r"line \d+ is damaged"),
        ('"name": "MT1"', '"name": ' + "[" * 5000, "nests"),
        ('"offset_ft": -7.5', '"offset_ft": NaN', r"offset_ft of track-\d+ \(MT1\) is nan"),
        ('"offset_ft": -7.5', '"offset_ft": 1e999', "is inf"),
        ('"offset_ft": -7.5', '"offset_ft": ' + "9" * 5000, "digits"),
        ('"end": 15840000', '"end": 528000000000', "must be from"),
        ('"end": 15840000', '"end": 0', "starts beyond its end"),
        ('"id": "nudge"', '"id": "override"', "2 objects have the id 'override'"),
        ('"standard": "branch"', '"standard": "other"', "'other' but carries no copy"),
        ('"rate_mphps": 1.1', '"rate_mphps": NaN', "in the standard"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(old, new, cause):
    text = VERSION_1.read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(InputError, match=f"^a.wayside: .*{cause}"):
        from_bytes(text.replace(old, new).encode(), "a.wayside")


def test_wherever_the_file_is_cut_off_it_says_so():
    data = VERSION_1.read_bytes().rstrip()
    for length in range(1, len(data), 211):
        with pytest.raises(InputError, match="cut off"):
            from_bytes(data[:length], "a")


def test_a_dangling_reference_still_loads(peninsula):
    broken = replace(peninsula, tracks=())
    assert from_bytes(to_bytes(broken), "a") == broken


def test_a_design_that_would_not_open_is_not_saved(tmp_path, peninsula):
    path = tmp_path / "a.wayside"
    path.write_text("old")
    with pytest.raises(InputError, match=r"not saved.*offset_ft of signal"):
        save(put(peninsula, replace(peninsula.signals[0], offset_ft=math.nan)), path)
    assert path.read_text() == "old"


def test_migrations_run_in_steps_from_the_files_version(monkeypatch):
    def step(word):
        return lambda document: {**document, "line": {"job_no": document["line"]["job_no"] + word}}

    data = VERSION_1.read_bytes()
    monkeypatch.setattr(migrations, "STEPS", [step(" two"), step(" three")])
    assert from_bytes(data, "a").line.job_no == "J-1 two three"
    assert (
        from_bytes(data.replace(b'"version": 1', b'"version": 2'), "a").line.job_no == "J-1 three"
    )


def test_a_file_of_version_1_keeps_every_braking_dimension(peninsula):
    opened = load(VERSION_1)
    assert (opened.sheet_set.braking, peninsula.sheet_set.braking) == ("all", "governing")
    assert from_bytes(to_bytes(opened), "a").sheet_set.braking == "all"
