"""Every command that writes is raced and killed, and nothing is lost."""

import random
import shlex
import shutil
from contextlib import chdir

import pytest
from msgspec.structs import replace

from app.cli.command_modules import COMMANDS
from app.cli.main import main
from export.sets.approval import approve, withdraw_approval
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from model.design.review import Anchor
from model.design.sheet_set import SheetSet
from model.review.comments import add_comment, change_comment
from model.storage import atomic, locks
from model.storage.file import load, save, update
from tests.app.cli.accidents import KILLED, PROCESSES, start, status_of
from tests.drafting import write_library
from tests.export.markup.marks import around, mark
from tests.export.sets.sets import drawn, wayside
from tests.model.headways.lines import with_service
from tests.model.phases.jobs import with_phases
from tests.model.review.lines import with_errors_waived
from tests.railroad import Railroad

DESIGN = "d.wayside"
# These make their change again on a design that another writer has just saved.
QUICK = [
    "comments add d.wayside New --author AB",
    "comments reply d.wayside 1 Done --author AB",
    "comments close d.wayside 4",
    "comments reopen d.wayside 2",
    "comments delete d.wayside 3",
    "comments import d.wayside marked.pdf",
    "waive d.wayside illustrative-curve --all --reason Known --initials AB",
    "prices d.wayside 'Number plate=40'",
    "cells d.wayside --from firm.dxf --block POLE",
    "approve d.wayside --withdraw",
    "phases add job.wayside 5",
    "phases rename job.wayside 2 --date May",
    "phases move job.wayside 4 --after 2",
]
# These refuse, as what they made is of a design that is no longer there.
LONG = [
    "issue d.wayside --date 2026-03-01 --pdf set.pdf --dxf cad",
    "reissue d.wayside --date 2026-04-01 --since old.wayside --sheets cover",
    "export d.wayside --stage 95 --remember --pdf set.pdf",
    "import speeds.csv --into d.wayside -o d.wayside",
    "place-signals d.wayside --from-mp 2 --to-mp 5 --headway 4.6 --service Fast -o d.wayside",
    "approve ready.wayside --checker ZZ",
    "phases merge job.wayside 2 1",
    "phases delete job.wayside 3",
    "phases finish job.wayside 0",
    "phases join job.wayside old.wayside 6 -o job.wayside",
]
OTHERS = [
    "export d.wayside --dxf cad",
    "table d.wayside signals -o out.csv",
    "report d.wayside -o out.docx",
    "compare old.wayside d.wayside -o out.json",
    "standard caltrain -o out.toml",
    "demo . --example cab-signals --no-window",
]


def run(folder, command):
    with chdir(folder), pytest.raises(SystemExit) as stop:
        main(shlex.split(command))
    return stop.value.code


def files(folder, hidden=True):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if hidden or not path.name.startswith(".")
    }


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """An approved design with four comments, the last of them open, and the files around it."""
    folder = tmp_path_factory.mktemp("office")
    railroad = Railroad().track("MT1", 0, 45_000).speed(0, 45_000)
    for name, feet in zip("ABCDE", (10_000, 14_500, 25_000, 29_500, 34_000), strict=True):
        railroad.signal(name, "MT1", feet)
    design = replace(with_service(railroad).design, sheet_set=SheetSet(kinds=("cover", "index")))
    save(design, folder / "old.wayside")
    save(design, folder / "cab-signals.wayside")  # which the demo draws in place of its own
    design = approve(analyze(with_errors_waived(design)), "CK")
    save(design, folder / "ready.wayside")
    for number in (1, 2, 3, 4):
        design = add_comment(design, Anchor(), "CK", f"Old {number}")
        design = change_comment(design, number, status="open" if number == 4 else "closed")
    save(design, folder / DESIGN)
    save(with_phases(design, *"01234"), folder / "job.wayside")
    (folder / "speeds.csv").write_text("from_mp,to_mp,passenger_mph,freight_mph\n0,9,60,40\n")
    (folder / "marked.pdf").write_bytes(pdf_bytes(drawn(design, kinds=("cover",)).pages))
    mark(folder / "marked.pdf", 0, {"Subtype": "/Text", "Rect": around(300, 300)})
    write_library(folder / "firm.dxf")
    (folder / "cad").mkdir()
    (folder / "cad" / "CV-001.dxf").write_text("a drafter's own")
    return folder


@pytest.fixture
def folder(office, tmp_path):
    return shutil.copytree(office, tmp_path / "work")


def test_no_writing_command_is_left_out():
    tried = {command.split()[0] for command in (*QUICK, *LONG, *OTHERS)}
    assert set(COMMANDS) - tried <= {"edit", "check", "simulate", "self-test"}


@pytest.mark.parametrize("command", [*QUICK, *LONG, *OTHERS])
def test_a_kill_loses_nothing_and_the_next_run_clears_up(office, folder, tmp_path, command):
    before = files(office)
    assert run(folder, command) == 0
    after = files(folder)
    written = sum(before.get(name) != data for name, data in after.items())
    assert written
    # It dies while it drafts a file, as it moves one into place, and as it moves the last.
    chance = random.Random(command)
    moments = [("open", 2 + chance.randrange(written)), ("os.rename", written - 1)]
    moments += [("os.rename", chance.randrange(written - 1))] if written > 1 else []
    for count, moment in enumerate(moments):
        copy = shutil.copytree(office, tmp_path / str(count))
        assert status_of(start(copy, shlex.split(command), die_at=moment)) == KILLED
        left = files(copy, hidden=False)
        assert all(data in (before.get(name), after[name]) for name, data in left.items())
        assert all(left[name] == before[name] for name in before if name.endswith(".wayside"))
        assert set(before.values()) <= set(left.values())
    assert run(copy, command) == 0
    assert files(copy) == after


@pytest.mark.parametrize("command", [*QUICK, *LONG])
def test_a_save_just_before_a_command_writes_is_never_lost(folder, monkeypatch, command):
    path = folder / next((f"{n}.wayside" for n in ("ready", "job") if n in command), DESIGN)
    meanwhile = {}

    def lock_after_another_writer(place):
        monkeypatch.undo()
        update(path, lambda design: add_comment(design, Anchor(), "KL", "Meanwhile"))
        if command in LONG:
            update(path, withdraw_approval)
        meanwhile.update(files(folder))
        return locks.folder_lock(place)

    monkeypatch.setattr(atomic, "folder_lock", lock_after_another_writer)
    assert run(folder, command) == (0 if command in QUICK else 2)
    assert "Meanwhile" in [comment.text for comment in load(path).review.comments]
    assert (files(folder) == meanwhile) == (command in LONG)


def test_commands_run_at_once_all_take_effect_or_say_that_they_did_not(folder):
    adds = [f"comments add d.wayside Racer{n} --author AB" for n in range(6)]
    commands = [*adds, *QUICK, *LONG, *OTHERS]
    chance, barrier = random.Random(14), PROCESSES.Barrier(len(commands))
    racers = {
        each: start(folder, shlex.split(each), barrier=barrier, delay_s=chance.random() / 20)
        for each in commands
    }
    statuses = {command: status_of(racer) for command, racer in racers.items()}
    assert all(status in ((0, 2) if each in LONG else (0,)) for each, status in statuses.items())
    design = load(folder / DESIGN)
    review, comments = design.review, {each.text: each for each in design.review.comments}
    assert comments.keys() == {"Old 1", "Old 2", "Old 4", "New", "Check"} | {
        f"Racer{n}" for n in range(6)
    }
    assert (comments["Old 2"].status, comments["Old 4"].status) == ("open", "closed")
    assert [reply.text for reply in comments["Old 1"].replies] == ["Done"]
    assert "Known" in [waiver.reason for waiver in review.waivers]
    assert (review.approval, design.sheet_set.unit_prices) == (None, {"Number plate": 40})
    assert [cell.name for cell in design.cells] == ["POLE"]
    dates = {issue.date for issue in review.issues}
    done = ["2026-03-01" in dates, "2026-04-01" in dates, design.sheet_set.stage == "95"]
    done.append(design.speeds[0].passenger_mph == 60)
    assert done == [statuses[command] == 0 for command in LONG[:4]]
    assert files(folder) == files(folder, hidden=False)


def test_a_writer_that_never_finishes_is_reported(folder, monkeypatch, capsys):
    monkeypatch.setattr(locks, "WAIT_S", 0.05)
    before = files(folder)
    with locks.folder_lock(folder):
        said = wayside(capsys, "approve", folder / DESIGN, "--withdraw", status=2)
    assert "another Wayside is still writing" in said
    assert files(folder) == before
