"""What an output would replace is kept or refused, and what cannot be written is said."""

import errno
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import ezdxf
import pytest

import resources
from model.storage.file import load, save
from tests.export.markup.marks import around, mark
from tests.export.sets.sets import small_line, wayside
from tests.model.review.lines import changed

TABLES = resources.ROOT / "examples" / "cab-signals"
EXPORT = ("export", "line.wayside", "--sheets", "cover,index")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(small_line(), "line.wayside")
    return lambda *arguments, status=0: wayside(capsys, *arguments, status=status)


def backups():
    return sorted(path.name for path in Path().rglob("*.bak"))


def test_import_keeps_each_design_that_it_replaces(run):
    assert "kept as line.wayside.bak" in run("import", TABLES, "-o", "line.wayside")
    assert "kept" not in run("import", TABLES, "-o", "line.wayside")
    run("comments", "add", "line.wayside", "Later work", "--author", "AB")
    assert "kept as line.wayside.2.bak" in run("import", TABLES, "-o", "line.wayside")
    assert backups() == ["line.wayside.2.bak", "line.wayside.bak"]
    assert load("line.wayside.bak") == small_line()
    assert load("line.wayside.2.bak").review.comments[0].text == "Later work"


def edit_as_text(path):
    path.write_bytes(path.read_bytes().replace(b"OAK LINE", b"ELM LINE"))


def edit_in_cad(path):
    (document := ezdxf.readfile(path)).modelspace().add_circle((5, 5), 1)
    document.save()


@pytest.mark.parametrize("edit", [edit_as_text, edit_in_cad, lambda path: ezdxf.new().saveas(path)])
def test_export_keeps_a_drafters_sheet_and_none_of_its_own(run, edit):
    run(*EXPORT, "--dxf", "cad")
    edit(sheet := Path("cad", "CV-001.dxf"))
    drafted, ours = sheet.read_bytes(), Path("cad", "IX-001.dxf")
    ours.write_bytes(ours.read_bytes().replace(b"\n", b"\r\n"))  # as version control may
    assert f"kept as {sheet}.bak" in run(*EXPORT, "--dxf", "cad", "--stage", "95")
    assert "kept" not in run(*EXPORT, "--dxf", "cad")
    assert (backups(), Path(f"{sheet}.bak").read_bytes()) == (["CV-001.dxf.bak"], drafted)


def test_export_keeps_a_pdf_that_a_checker_has_marked(run):
    for stage in ("35", "65"):
        assert "kept" not in run(*EXPORT, "--pdf", "set.pdf", "--stage", stage)
    mark(Path("set.pdf"), 0, {"Subtype": "/Text", "Rect": around(300, 300)})
    marked = Path("set.pdf").read_bytes()
    assert "kept as set.pdf.bak" in run(*EXPORT, "--pdf", "set.pdf")
    assert Path("set.pdf.bak").read_bytes() == marked


@pytest.mark.parametrize(
    "command",
    [
        "standard caltrain -o line.wayside",
        "standard caltrain -o copy.json",
        "table line.wayside signals -o copy.json",
        "export line.wayside --pdf copy.json",
    ],
)
def test_no_other_output_replaces_a_design_whatever_its_name(run, command):
    shutil.copyfile("line.wayside", "copy.json")
    assert "this file is a design" in run(*command.split(), status=2)
    assert load("line.wayside") == load("copy.json") == small_line()


def test_import_expands_wildcards_itself(run):
    shutil.copytree(TABLES, "job [2]")
    Path("job [2]", "~$signals.csv").write_bytes(b"\0")
    run("import", "job [2]/*.csv", "-o", "a.wayside")
    run("import", TABLES, "-o", "b.wayside")
    assert load("a.wayside") == load("b.wayside")
    assert "*.xlsx: no file has such" in run("import", "*.xlsx", "-o", "a.wayside", status=2)


def test_a_full_disk_under_a_workbook_is_no_fault_of_ours(run, monkeypatch):
    resource = pytest.importorskip("resource", reason="Windows cannot limit the size of files")
    tempfile.gettempdir()
    # Python would cache a module imported under the limit cut short, and fail on it ever after.
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        said = run("table", "line.wayside", "aspects", "-o", "a.xlsx", status=2)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert "a.xlsx: cannot be written" in said
    assert [path.name for path in Path().iterdir()] == ["line.wayside"]


def test_nor_is_one_under_standard_output(run, monkeypatch):
    def full(text):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("sys.stdout", type("Full", (), {"write": staticmethod(full)})())
    assert "No space left" in run("table", "line.wayside", "signals", status=2)


def test_a_reader_that_stops_early_ends_the_command_in_silence(run, tmp_path):
    command = [sys.executable, "-m", "app", "table", tmp_path / "line.wayside", "signals"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=resources.ROOT.parent, **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_characters_that_the_pdf_font_lacks_are_named(run):
    plan = ("export", "line.wayside", "--sheets", "plan", "--from-mp", "3", "--to-mp", "4")
    save(changed(small_line(), "Oak", name="Québec Ω"), "line.wayside")
    assert "font" not in run(*plan)
    save(changed(small_line(), "Oak", name="東 Oak"), "line.wayside")
    assert "lacks 東 (U+6771), so boxes print in their place on SL-001" in run(*plan)
    assert "font" not in run(*plan, "--dxf", "cad")
