import csv
import io
import json

import pytest
from pypdfium2 import PdfDocument

from app.cli.command_modules import COMMANDS
from app.cli.main import main
from model.design import AspectOverride
from model.examples import example_names
from model.storage.file import load, save
from tests.charts import junction, straight_line

# What other programs depend on. More columns may follow these.
PROMISED = {
    "signals": "signal track mp feet direction kind heads",
    "routes": "signal route to_signal speed length_ft switches",
    "aspects": "signal route to_signal speed aspect lamps next_aspect cause code",
    "lamp-out": "signal lamps unit shows",
    "braking": "signal target train from_mph to_mph grade_pct available_ft required_ft margin_ft",
    "findings": "rule severity subject mp message",
    "locking": "signal route switches circuits conflicts approach_ft",
    "crossings": "crossing track direction mph warning_s approach_ft",
    "headways": "service signal aspect base_min circuits delay_min theoretical_min practical_min",
    "materials": "item quantity unit",
    "profile": "from_ft to_ft from_mp to_mp grade_pct",
}


@pytest.fixture
def wayside(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return stopped.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def path(tmp_path):
    save(junction(20, grade=0.25).design, tmp_path / "junction.wayside")
    return tmp_path / "junction.wayside"


def rows(wayside, path, kind):
    status, out, err = wayside("table", path, kind)
    assert (status, err) == (0, "")
    return list(csv.DictReader(io.StringIO(out)))


@pytest.mark.parametrize("kind", PROMISED)
def test_each_table_begins_with_its_promised_columns(wayside, path, kind):
    status, out, _ = wayside("table", path, kind)
    columns = PROMISED[kind].split()
    assert (status, out.splitlines()[0].split(",")[: len(columns)]) == (0, columns)


def test_the_tables_of_a_junction(wayside, path):
    def cells(kind, **match):
        (row,) = [r for r in rows(wayside, path, kind) if match.items() <= r.items()]
        return [row[column] for column in PROMISED[kind].split()]

    assert cells("signals", signal="H") == [
        "H",
        "MT1",
        "9.65909",
        "51000.0",
        "east",
        "absolute",
        "3",
    ]
    assert cells("routes", to_signal="D1") == ["H", "MT2 via 1", "D1", "Limited", "7000.0", "1R"]
    assert cells("aspects", signal="S2", next_aspect="Medium Approach") == [
        *("S2", "MT1", "H", "Normal", "Approach Medium", "Y/G", "Medium Approach", "H", "8")
    ]
    assert cells("lamp-out", signal="S2", lamps="Y/FG", unit="1") == ["S2", "Y/FG", "1", "D/Y"]
    # (11.733 x 79 + 0.8333 x (79^2 - 50^2)) x 6 / 6.25
    figures = cells("braking", signal="S2", target="H", train="passenger", to_mph="50.0")[3:]
    assert [*map(float, figures)] == pytest.approx([79, 50, 0.25, 7_100, 3_882.7, 3_217.3], abs=0.1)
    assert cells("profile") == ["0.0", "74000.0", "0.0", "14.01515", "0.25"]


def test_a_table_goes_to_a_file_in_the_form_that_its_name_says(wayside, path):
    assert wayside("table", path, "signals", "-o", path.with_suffix(".json"))[0] == 0
    assert json.loads(path.with_suffix(".json").read_text())[0]["feet"] == 30_000


def test_check_exits_1_for_errors_only(wayside, tmp_path):
    railroad = straight_line([4_500] * 3)
    save(railroad.design, tmp_path / "a.wayside")
    assert wayside("check", tmp_path / "a.wayside")[0] == 0
    railroad.add(AspectOverride, signal="S1", next_aspect="Approach", aspect="Clear")
    save(railroad.design, tmp_path / "a.wayside")
    status, out, _ = wayside("check", tmp_path / "a.wayside")
    assert status == 1
    assert "1,968 ft short" in out
    assert rows(wayside, tmp_path / "a.wayside", "findings")[0]["rule"] == "braking"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["table", "{}", "aspect"], "Use one of signals"),
        (["table", "{}", "grades"], "add --input"),
        (["table", "{}", "signals", "-o", "{}.txt"], ".csv"),
        (["check", "{}.gone"], "no such file"),
        (["standard", "amtrak"], "Use one of"),
        (["chek"], "No such command"),
    ],
)
def test_bad_input_exits_2_with_the_cause(wayside, path, arguments, words):
    status, out, err = wayside(*(argument.format(path) for argument in arguments))
    assert (status, out) == (2, "")
    assert words in err


def test_a_failed_run_leaves_the_old_output(wayside, path):
    path.write_bytes(path.read_bytes()[:500])
    path.with_suffix(".csv").write_text("kept")
    assert wayside("table", path, "signals", "-o", path.with_suffix(".csv"))[0] == 2
    assert path.with_suffix(".csv").read_text() == "kept"


def test_help_lists_every_command(wayside):
    status, out, _ = wayside("--help")
    assert status == 0
    assert all(f"  {name} " in out for name in COMMANDS)


@pytest.mark.parametrize("example", [name for name in example_names() if name != "peninsula"])
def test_each_small_example_gives_a_full_set_with_no_error(wayside, tmp_path, example):
    status, out, _ = wayside("demo", tmp_path, "--example", example)
    assert status == 0
    assert "0 of them errors" in out
    pages = PdfDocument((tmp_path / f"{example}.pdf").read_bytes())
    assert len(pages) == len(list((tmp_path / f"{example}-dxf").glob("*.dxf")))
    text = " ".join(page.get_textpage().get_text_range() for page in pages).upper()
    assert all(word in text for word in ("ASPECT CHART", "LAMP-OUT", "BRAKING", "PRELIMINARY"))


def test_the_demo_keeps_a_design_that_is_there_already(wayside, tmp_path):
    design = junction(14).design
    save(design, tmp_path / "peninsula.wayside")
    assert wayside("demo", tmp_path)[0] == 0
    assert load(tmp_path / "peninsula.wayside") == design
