"""Tables with built and removed columns, in and out."""

import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

from model import edits
from model.analyze import analyze
from model.design import RouteSetting, put
from model.errors import InputError
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.phases import at_phase, phase_names, whole_job
from tests.model.edits.layouts import with_crossovers
from tests.model.importers.test_into import written_out
from tests.model.phases.jobs import change, edited, move, plain_line, with_phases

PHASES = "name,date,description\n1,2027-03-06,Siding\n2,,Respace\n"
TRACKS = "name,from_mp,to_mp,offset_ft,built,removed\nMT1,0,10,0,,\nS,2,4,15,1,\n"
SIGNALS = """name,track,mp,direction,kind,built,removed
10,MT1,1,east,automatic,,
30,MT1,3,east,automatic,,2
30,MT1,3.5,east,automatic,2,
50,MT1,5,east,automatic,1.0,2
70,MT1,7,east,automatic,Future,
"""


def imported(importer, **tables):
    for name, text in ({"phases": PHASES, "tracks": TRACKS, "signals": SIGNALS} | tables).items():
        if text:
            importer.write(f"job/{name}.csv", text)
    return importer.files(importer.folder / "job")


def mileposts(job, phase):
    return {signal.name: signal.position / 528_000 for signal in at_phase(job, phase).signals}


def test_each_phase_has_the_rows_that_stand_after_it(importer):
    job = imported(importer, speeds="from_mp,to_mp,passenger_mph\n0,10,60\n")
    assert [mileposts(job, name) for name in ("existing", "1", "2", "future")] == [
        {"10": 1, "30": 3},
        {"10": 1, "30": 3, "50": 5},
        {"10": 1, "30": 3.5},
        {"10": 1, "30": 3.5, "70": 7},
    ]
    existing = at_phase(job, "existing")
    assert existing.signals[1].id == job.signals[1].id
    assert (len(existing.tracks), len(job.tracks), len(existing.speeds)) == (1, 2, 1)
    assert input_table(job, "phases")[1] == [("1", "2027-03-06", "Siding"), ("2", None, "Respace")]
    assert [each for each in importer.warnings if "increasing_direction" not in each] == []


def test_with_no_phases_the_columns_are_left_out_with_a_warning(importer):
    design = imported(importer, phases=None)
    assert (design.staging, len(design.signals)) == (None, 5)
    assert any("left out: 'built', 'removed'" in each for each in importer.warnings)
    assert "built" not in input_table(design, "signals")[0]


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"signals": SIGNALS.replace("1.0,2", "3,")}, "row 5, built: there is no phase '3'"),
        ({"signals": SIGNALS.replace("1.0,2", ",existing")}, "row 5, removed"),
        ({"signals": SIGNALS.replace("10,MT1", "10,MT9")}, "no track named 'MT9'"),
        ({"phases": PHASES + "1,,\n"}, "Two phases"),
        ({"phases": PHASES + "future,,\n"}, "cannot be named"),
    ],
)
def test_what_cannot_be_read_is_refused_once(importer, tables, says):
    with pytest.raises(InputError, match=says) as refusal:
        imported(importer, **tables)
    assert len(refusal.value.problems) == 1


@pytest.mark.parametrize(
    ("row", "phase", "says"),
    [
        ("25,S,2.5,east,automatic,,", "existing", "track S, which is not built until phase 1"),
        ("90,MT1,9,east,automatic,2,1", "1", "removed in phase 1, but it is not built until"),
        ("90,MT1,9,east,automatic,1,1", "1", "removed in phase 1, but it is not built until"),
    ],
)
def test_work_out_of_order_goes_in_as_an_error_and_comes_out_again(importer, row, phase, says):
    job = imported(importer, signals=f"{SIGNALS}{row}\n")
    errors = [f for f in analyze(at_phase(job, phase)).findings if f.rule == "phasing"]
    assert [(f.severity, says in f.message) for f in errors] == [("error", True)]
    assert importer.files(written_out(job, importer.folder, ".csv"), into=job) == job


def test_two_rows_alike_replace_an_object_in_kind(importer):
    job = imported(importer, signals=SIGNALS.replace("3.5", "3"))
    assert at_phase(job, "1").signals[1].id not in job.by_id
    assert mileposts(job, "2") == {"10": 1, "30": 3}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_moved_changed_and_renamed_objects_keep_their_identity_through_tables(importer, suffix):
    job = put(plain_line(), RouteSetting(id="setting", signal="B", use="restricting"))
    job = edited(with_phases(job, "1", "2"), "1", move("B", 19_008))
    job = edited(edited(job, "2", change("B", name="B2", heads=2)), "2", change("MT1", name="M"))
    folder = written_out(job, importer.folder, suffix)
    assert importer.files(folder, into=job) == job
    again = importer.files(folder)
    assert all(input_table(again, name) == input_table(job, name) for name in TABLES)
    assert [(p.built, p.removed, len(p.changed)) for p in again.staging.phases] == [
        ((), (), 1),
        ((), (), 2),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_any_job_comes_back_from_its_tables(importer, seed):
    dice, job = random.Random(seed), with_phases(with_crossovers(), "1", "2")
    for name in (*phase_names(job), "future"):
        job = at_phase(job, name)
        for _ in range(4):
            some, at = dice.sample(sorted(job.by_id), 2), dice.randrange(10, 500) * 10_000
            with suppress(InputError):
                job = dice.choice(
                    [
                        lambda d, some=some: edits.move(d, some, 2_000, 0),
                        lambda d, some=some: edits.delete(d, some[:1]),
                        lambda d, at=at: edits.split_track(d, d.tracks[0].id, at),
                        lambda d, at=at: edits.add_signal_pair(d, d.tracks[0].id, at),
                    ]
                )(job)
    job = whole_job(job)
    folder = written_out(job, importer.folder, ".csv")
    assert importer.files(folder, into=job) == job
    again = importer.files(folder)
    for name in (*phase_names(job), "future"):
        for table in TABLES:
            ours, theirs = (input_table(at_phase(each, name), table)[1] for each in (job, again))
            assert sorted(map(str, ours)) == sorted(map(str, theirs)), (name, table)


def test_a_table_without_the_columns_is_existing_or_of_the_phase_given(importer):
    job = imported(importer)
    table = "name,track,mp,direction,kind\n10,MT1,1.2,east,automatic\n30,MT1,3,east,automatic\n"
    corrected = importer.tables(into=job, signals=table)
    assert mileposts(corrected, "2") == {"10": 1.2, "30": 3.5}
    assert any("taken as the existing railroad" in each for each in importer.warnings)
    in_phase = importer.tables(into=at_phase(job, "2"), signals=table)
    assert [mileposts(in_phase, name)["10"] for name in "12"] == [1, 1.2]


def test_a_phases_table_cannot_drop_work(importer):
    job = imported(importer)
    assert "leaves out phase 2" in importer.refusal(into=job, phases="name\n1\n")
    assert phase_names(importer.tables(into=job, phases="name\n2\n1\n3\n"))[1:] == ("2", "1", "3")
    assert replace(job, staging=None) == replace(
        importer.tables(into=job, phases=PHASES), staging=None
    )
