"""The commands on a job in phases."""

import csv
import io

import pytest
from msgspec.structs import replace

from export.sets import approval
from model import edits
from model.analyze import analyze
from model.design import RouteSetting, put
from model.design.review import Anchor
from model.phases import at_phase, phase_names
from model.review.comments import add_comment
from model.storage.file import load, save
from tests.export.sets.sets import wayside
from tests.model.phases.jobs import (
    alone,
    build,
    edited,
    feet_of_signals,
    move,
    plain_line,
    with_phases,
)
from tests.model.review.lines import numbered


@pytest.fixture
def path(tmp_path):
    """Phase 1 leaves the temporary signal T on a track that is not there. Phase 2 removes it."""
    job = edited(with_phases(plain_line(), "1", "2"), "1", build("T", 60_000))
    job = edited(edited(job, "2", lambda d: edits.delete(d, ["T"])), "2", move("B", 19_000))
    save(job, tmp_path / "job.wayside")
    return tmp_path / "job.wayside"


def rows(capsys, *arguments):
    return list(csv.DictReader(io.StringIO(wayside(capsys, "table", *arguments))))


def test_a_table_is_of_the_last_phase_unless_another_is_named(capsys, path):
    def feet(*phase):
        return {r["signal"]: float(r["feet"]) for r in rows(capsys, path, "signals", *phase)}["B"]

    assert [feet(), feet("--phase", "2"), feet("--phase", "Existing")] == [19_000, 19_000, 18_000]
    assert "Use one of existing, 1, 2" in wayside(capsys, "check", path, "--phase", "3", status=2)
    assert "built" not in rows(capsys, path, "signals", "--input", "--phase", "1")[0]


def test_a_simulation_is_of_the_phase_that_is_named(capsys, path):
    assert "after the last phase" in wayside(capsys, "simulate", path)
    assert "after the last phase" not in wayside(capsys, "simulate", path, "--phase", "existing")
    wayside(capsys, "simulate", path, "--phase", "3", status=2)


def test_an_error_between_two_sound_railroads_fails_the_check_and_bars_approval(capsys, path):
    for sound in ("existing", "2"):
        wayside(capsys, "check", path, "--phase", sound)
    assert "in phase 1\n" in wayside(capsys, "check", path, status=1)
    assert "error in phase 1" in wayside(capsys, "approve", path, "--checker", "CK", status=1)
    rule = next(r for r in rows(capsys, path, "findings", "--phase", "1") if r["subject"] == "T")
    wayside(capsys, "waive", path, rule["rule"], "T", "--reason", "Known", "--initials", "AB")
    assert [row["status"] for row in rows(capsys, path, "waivers")] == ["in force"]
    wayside(capsys, "approve", path, "--checker", "CK")
    job = load(path)
    initials = [approval.checker_of(analyze(at_phase(job, n))) for n in ("", "1", "future")]
    assert initials == ["CK", "CK", ""]
    assert "braking in phase 1" in {table.kind for table in job.review.approval.tables}
    wayside(capsys, "phases", "rename", path, "1", "--date", "May")
    wayside(capsys, "approve", path, "--status", status=1)


def test_a_finding_with_other_figures_in_each_phase_needs_a_waiver_for_each(capsys, path):
    job = edited(edited(load(path), "1", move("E", 36_500)), "2", move("E", 36_600))
    save(job, path)
    short = ("waive", path, "block-length", "--all", "--reason", "Known", "--initials", "AB")

    def statuses(phase):
        found = rows(capsys, path, "findings", "--phase", phase)
        return {row["status"] for row in found if row["rule"] == "block-length"}

    wayside(capsys, *short, "--phase", "1")
    assert "lapsed" in statuses("2")
    wayside(capsys, *short, "--phase", "2")
    assert statuses("1") == statuses("2") == {"waived"}


def test_each_phase_has_its_own_issues_and_no_command_loses_another_phase(capsys, path):
    before = load(path)
    for phase in "12":
        said = wayside(
            capsys, "issue", path, "--phase", phase, "--sheets", "cover", "--date", "May"
        )
        assert "Revision 0" in said
    wayside(capsys, "reissue", path, "--phase", "1", "--sheets", "cover", "--date", "June")
    wayside(capsys, "export", path, "--phase", "existing", "--sheets", "cover", "--remember")
    wayside(capsys, "comments", "add", path, "Why?", "--author", "CK", "--on", "T", "--phase", "1")
    wayside(capsys, "phases", "rename", path, "1", "A")
    job = load(path)
    revisions = [[i.revision for i in at_phase(job, n).review.issues] for n in ("A", "2", "")]
    assert revisions == [["0", "1"], ["0"], []]
    assert (path.parent / "job-phase-1-65-rev-1.pdf").exists()
    for now, was in zip(phase_names(job), phase_names(before), strict=True):
        assert at_phase(job, now).signals == at_phase(before, was).signals


def test_phases_are_added_moved_merged_and_finished(capsys, path):
    last = alone(load(path), None)
    wayside(capsys, "phases", "add", path, "0", "--after", "existing", "--description", "Cable")
    wayside(capsys, "phases", "move", path, "0", "--after", "1")
    assert "follow one another" in wayside(capsys, "phases", "merge", path, "1", "2", status=2)
    wayside(capsys, "phases", "merge", path, "1", "0")
    listed = wayside(capsys, "phases", "list", path)
    assert listed == "1  Cable  (1 built)\n2  (1 changed, 1 removed)\n"
    assert "kept as" in wayside(capsys, "phases", "finish", path)
    assert load(path) == last


def test_two_files_become_one_job_whatever_their_ids(capsys, tmp_path):
    old = put(plain_line(), RouteSetting(id="setting", signal="D", use="restricting"))
    old = add_comment(old, Anchor(subject="A", label="A"), "CK", "Old")
    new = numbered(build("N", 49_000)(move("B", 19_000)(edits.delete(plain_line(), ["A"]))))
    new = put(new, RouteSetting(id="x", signal="signal-2", use="restricting"))
    new = add_comment(new, Anchor(subject="signal-0", label="B"), "CK", "New")
    paths = [tmp_path / f"{name}.wayside" for name in ("old", "new", "job")]
    save(old, paths[0])
    save(new, paths[1])
    said = wayside(capsys, "phases", "join", *paths[:2], "1", "-o", paths[2])
    assert said == "1  (1 built, 1 changed, 1 removed)\n"
    job = load(paths[2])
    assert at_phase(job, "existing").signals == old.signals
    assert feet_of_signals(job, "1") == feet_of_signals(new, None)
    assert [(c.text, c.anchor.subject) for c in job.review.comments] == [("New", "B"), ("Old", "A")]
    save(replace(new, line=replace(new.line, increasing_direction="west")), paths[1])
    said = wayside(capsys, "phases", "join", *paths[:2], "1", "-o", paths[2], status=2)
    assert "timetable direction" in said
