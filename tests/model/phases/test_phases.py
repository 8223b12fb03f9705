"""What is done in a phase happens there and carries on, and each phase is a plain railroad."""

import json
import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

from export.tables.table_kinds import build_table
from model import edits
from model.analyze import analyze
from model.design import (
    COLLECTIONS,
    IdSource,
    LibraryCell,
    Milepost,
    ReferenceLine,
    RouteSetting,
    Signal,
    Territory,
    Track,
    drop,
    put,
)
from model.design.kinds import with_mapped
from model.edits.mileposts import set_mileposts
from model.edits.standards import replace_standard
from model.errors import InputError
from model.phases import at_phase, managing, phase_names, same_job, whole_job
from model.review.digests import design_digest
from model.standards.library import built_in
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet as ft
from tests.model.edits.layouts import with_crossovers
from tests.model.edits.test_every_kind import SAMPLES, with_sample
from tests.model.edits.test_random_sequences import random_edit
from tests.model.phases.jobs import (
    alone,
    build,
    change,
    edited,
    feet_of_signals,
    move,
    plain_line,
    with_phases,
)


def reloaded(design):
    return from_bytes(to_bytes(design), "the job")


def phasing_errors(design, phase):
    return [f for f in analyze(at_phase(design, phase)).findings if f.rule == "phasing"]


@pytest.fixture
def job():
    """Phase 1 moves B and builds T. Phase 2 removes T and C."""
    design = with_phases(plain_line(), "1", "2")
    design = edited(edited(design, "1", move("B", 19_000)), "1", build("T", 31_000))
    return edited(design, "2", lambda d: edits.delete(d, ["T", "C"]))


@pytest.mark.parametrize("seed", range(4))
def test_each_phase_gives_the_results_of_that_railroad_drawn_alone(seed):
    dice, names = random.Random(seed), ("existing", "1", "2", "3", "future")
    job, drawn = with_phases(with_crossovers(), "1", "2", "3"), {}
    for name in names:
        job = at_phase(job, name)
        for _ in range(8):
            with suppress(InputError):
                job = random_edit(job, dice)[1]
        drawn[name] = replace(job, staging=None)
        assert reloaded(job) == whole_job(job)
        job = reloaded(job)
    for name in names:
        shown = at_phase(job, name)
        own = {item for item in shown.items() if not isinstance(item, ReferenceLine)}
        assert own == {i for i in drawn[name].items() if not isinstance(i, ReferenceLine)}
        shared = {"lines": shown.lines, "mileposts": shown.mileposts}
        ours, theirs = analyze(shown), analyze(replace(drawn[name], **shared))
        for kind in ("signals", "aspects", "braking", "locking", "lamp-out", "findings"):
            assert build_table(ours, kind) == build_table(theirs, kind), (name, kind)


@pytest.mark.parametrize("seed", range(4))
def test_edits_in_any_order_of_phases_leave_earlier_ones_alone_and_always_save(seed):
    dice, job = random.Random(seed), with_phases(with_crossovers(), "1", "2", "3")
    for _ in range(25):
        names = (*phase_names(job), "future")
        name = dice.choice(names)
        with suppress(InputError):
            view = random_edit(at_phase(job, name), dice)[1]
            for earlier in names[: names.index(name)]:
                assert at_phase(view, earlier).signals == at_phase(job, earlier).signals
                assert at_phase(view, earlier).tracks == at_phase(job, earlier).tracks
            assert set(view.items()) <= set(at_phase(view, name).items())
            job = view
        if dice.random() < 0.2:
            job = managing.move_phase(job, dice.choice("123"), "existing")
        assert reloaded(job) == whole_job(job)
    for name in phase_names(job):
        assert not [f for f in analyze(at_phase(job, name)).findings if f.rule == "check-failed"]


@pytest.mark.parametrize(
    "kind", [kind for kind in COLLECTIONS if kind not in (ReferenceLine, LibraryCell)]
)
def test_every_kind_is_built_changed_and_removed_in_a_phase(kind):
    assert kind in SAMPLES
    design, item = with_sample(kind)
    moved = with_mapped(item, lambda at: at + 100, "position")
    text = next((name for name in ("name", "note", "text") if hasattr(item, name)), None)
    moved = replace(moved, **{text: "other"}) if text else moved
    moved = replace(item, dx_in=2) if moved == item else moved
    job = with_phases(drop(design, [item.id]), "1", "2", "3")
    job = edited(edited(job, "1", lambda d: put(d, item)), "2", lambda d: put(d, moved))
    job = reloaded(edited(job, "3", lambda d: drop(d, [item.id])))
    assert [at_phase(job, n).by_id.get("it") for n in phase_names(job)] == [None, item, moved, None]


def test_a_correction_to_the_existing_railroad_carries_through(job):
    job = edited(job, "existing", change("B", heads=3, position=ft(18_100)))
    was, now = (at_phase(job, name).by_id["B"] for name in ("existing", "2"))
    assert (was.position, now.position, now.heads) == (ft(18_100), ft(19_000), 3)


def test_a_field_can_go_back_to_its_default_in_a_phase(job):
    job = edited(edited(job, "existing", change("A", heads=3)), "1", change("A", heads=None))
    assert [at_phase(reloaded(job), n).by_id["A"].heads for n in phase_names(job)] == [
        3,
        None,
        None,
    ]


def test_a_save_from_any_phase_writes_the_whole_job(job):
    views = [at_phase(job, name) for name in (*phase_names(job), "future")]
    assert {to_bytes(view) for view in views} == {to_bytes(job)}
    assert {design_digest(view) for view in views} == {design_digest(job)}
    assert all(same_job(view, job) for view in views)
    assert feet_of_signals(reloaded(views[0]), None) == feet_of_signals(job, "2")


def test_the_digest_covers_every_phase_and_their_order(job):
    others = [
        edited(job, "1", move("T", 31_500)),  # which is in neither the first state nor the last
        edited(job, "future", build("F", 50_000)),
        managing.describe_phase(job, "1", date="2027-01-01"),
        managing.move_phase(job, "2", "existing"),
    ]
    assert len({design_digest(each) for each in (job, *others)}) == 5


def test_ids_are_unique_over_all_phases():
    job = edited(with_phases(plain_line(), "1"), "1", build("signal-900", 500))
    assert IdSource(at_phase(job, "existing"))(Signal) == "signal-901"


def test_deleting_an_object_takes_later_work_on_it(job):
    setting = RouteSetting(id="setting", signal="B", use="disabled")
    job = edited(edited(job, "2", lambda d: put(d, setting)), "existing", lambda d: drop(d, ["B"]))
    assert not {"B", "setting"} & reloaded(job).by_id.keys()
    assert not phasing_errors(job, "1") + phasing_errors(job, "2")


def test_later_work_stays_on_a_track_that_is_split_or_joined(job):
    job = edited(job, "existing", lambda d: edits.split_track(d, "MT1", ft(18_500)))
    low, high = (track.id for track in sorted(job.tracks, key=lambda track: track.start))
    assert [at_phase(job, "1").by_id[key].track for key in "BT"] == [high, high]
    assert at_phase(job, "existing").by_id["B"].track == low
    job = edited(job, "existing", lambda d: edits.join_tracks(d, low, high))
    assert {signal.track for signal in at_phase(job, "1").signals} == {job.tracks[0].id}


def test_work_before_what_it_needs_is_an_error_that_reordering_takes_back():
    siding = Track(id="S", name="S", start=0, end=ft(9_000), offset_ft=15)
    job = edited(with_phases(plain_line(), "1", "2"), "1", lambda d: put(d, siding))
    job = edited(edited(job, "2", build("X", 500, "S")), "1", build("T", 31_000))
    job = edited(job, "2", lambda d: drop(d, ["T"]))
    wrong = reloaded(managing.move_phase(job, "2", "existing"))
    wrong = edited(wrong, "2", move("A", 9_100))
    assert [f.message.partition(". ")[0] for f in phasing_errors(wrong, "2")] == [
        "Signal X needs track S, which is not built until phase 1",
        "Signal T is removed in phase 2, but it is not built until phase 1",
    ]
    with pytest.raises(InputError, match="cannot be done in this order"):
        managing.finish_phases(wrong)
    right = edited(managing.move_phase(wrong, "2", "1"), "2", move("A", 9_000))
    assert right == job
    mended = phasing_errors(wrong, "2")[1].mend.apply(at_phase(wrong, "2"))
    assert len(phasing_errors(mended, "2")) == 1


def test_a_change_that_would_cross_an_objects_ends_is_an_error():
    job = with_phases(plain_line(), "1")
    key = job.grades[0].id
    job = edited(edited(job, "1", change(key, start=ft(9_000))), "existing", change(key, end=100))
    assert "ends would then cross" in phasing_errors(reloaded(job), "1")[0].message


def test_merging_deleting_and_finishing_phases(job):
    merged = managing.merge_phases(job, "2", "1")
    assert phase_names(merged) == ("existing", "2")
    assert alone(merged, "2") == alone(job, "2")
    assert "T" not in merged.staging.as_built
    assert alone(managing.delete_phase(job, "2"), None) == alone(job, "1")
    half = managing.finish_phases(job, "1")
    assert [alone(half, n) for n in phase_names(half)] == [alone(job, "1"), alone(job, "2")]
    assert managing.finish_phases(job) == alone(job, "2")
    later = managing.finish_phases(edited(job, "future", build("F", 50_000)))
    assert "F" in at_phase(reloaded(later), "future").by_id.keys() - later.by_id.keys()


def test_an_object_is_given_to_another_phase_with_its_overrides(job):
    job = edited(job, "existing", lambda d: put(d, RouteSetting(id="o", signal="D", use="enabled")))
    job = reloaded(managing.set_built(job, ["D"], "2"))
    assert [{"D", "o"} & at_phase(job, n).by_id.keys() for n in "12"] == [set(), {"D", "o"}]


def test_overrides_go_and_come_back_with_an_object_whose_removal_is_changed(job):
    job = edited(job, "existing", lambda d: put(d, RouteSetting(id="o", signal="C", use="enabled")))
    job = edited(job, "2", lambda d: drop(d, ["o"]))
    for removed, standing in (("", "12"), ("future", "12"), ("1", ""), ("2", "1")):
        job = reloaded(managing.set_removed(job, ["C"], removed))
        for name in "12":
            expected = {"C", "o"} if name in standing else set()
            assert {"C", "o"} & at_phase(job, name).by_id.keys() == expected
            assert not phasing_errors(job, name)


@pytest.mark.parametrize("name", ["", " ", "Existing", "future", "1", "a\0b", "x" * 41])
def test_a_phase_needs_a_name_of_its_own(job, name):
    with pytest.raises(InputError, match="name"):
        managing.add_phase(job, name)


def test_mileposts_and_standards_change_in_every_phase_at_once(job):
    area = Territory(id="area", start=0, end=100, standard="caltrain")
    job = at_phase(edited(job, "2", lambda d: put(d, area)), "1")
    job = set_mileposts(job, [Milepost(mp=0, position=ft(100))], keep_mileposts=True)
    assert [feet_of_signals(job, name)["B"] for name in phase_names(job)] == [
        18_100,
        19_100,
        19_100,
    ]
    job = reloaded(replace_standard(job, "caltrain", built_in("rtd")))
    assert (job.territories[0].standard, list(job.standards_by_key)) == ("rtd", ["rtd"])


def test_a_line_that_one_phase_gives_up_stays_for_the_others():
    design, _ = with_sample(Signal)
    job = edited(with_phases(design, "1"), "1", lambda d: edits.delete(d, [d.lines[0].id]))
    assert alone(reloaded(job), "existing") == design
    assert [track.id for track in job.tracks] == ["M"]


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda p: p.update(name="2"), "Two phases"),
        (lambda p: p.update(removed=["nothing"]), "no phase has"),
        (lambda p: p["changed"][0].update(color="red"), "unknown field `color`"),
        (lambda p: p["changed"][0].update(position="far"), "Expected `int`"),
        (lambda p: p["changed"][0].update(heads=99), "heads of"),
        (lambda p: p["changed"][0].update(id=[1]), "no phase has"),
        (lambda p: p["built"].update(tunnels=[]), "unknown field `tunnels`"),
        (lambda p: p["built"]["signals"][0].update(id="A"), "2 objects have the id"),
        (lambda p: p["built"]["signals"][0].update(position=10**13), "position of"),
    ],
)
def test_a_damaged_phase_is_refused_in_words(job, damage, says):
    document = json.loads(to_bytes(job))
    damage(document["phases"][0])
    with pytest.raises(InputError, match=says):
        from_bytes(json.dumps(document).encode(), "the job")
