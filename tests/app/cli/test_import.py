import pytest

from app.cli.main import main
from model.storage.file import load
from resources import ROOT
from tests.drawings import write_plan
from tests.imports import CURVED_AND_GRADED, Importer, landxml


def run(*arguments):
    with pytest.raises(SystemExit) as caught:
        main(["import", *map(str, arguments)])
    return caught.value.code


def test_a_folder_of_tables(tmp_path, capsys, peninsula):
    assert run(ROOT / "examples" / "peninsula", "-o", tmp_path / "a.wayside") == 0
    assert load(tmp_path / "a.wayside") == peninsula
    assert capsys.readouterr() == ("", f"Wrote {tmp_path / 'a.wayside'}\n")


def test_every_option(tmp_path):
    write, design = Importer(tmp_path).write, tmp_path / "a.wayside"
    standard = (ROOT / "standards" / "caltrain.toml").read_text(encoding="utf-8")
    ours = write("ours.toml", standard.replace('key = "caltrain"', 'key = "ours"'))
    alignment = write("a.xml", landxml(CURVED_AND_GRADED))
    chosen = ("--alignment", "Main", "--profile", "Top of rail", "--standard", ours)
    assert run(alignment, "-o", design, *chosen) == 0
    listed = write("list.txt", "Name\tMP\nCôte\t0.25\n".encode("cp850"))
    assert (
        run(listed, "--as", "crossings", "--encoding", "cp850", "--into", design, "-o", design) == 0
    )
    loaded = load(design)
    assert (loaded.line.standard, loaded.crossings[0].name, len(loaded.curves)) == (
        "ours",
        "Côte",
        2,
    )


def test_bad_input_exits_2_and_overwrites_nothing(tmp_path, capsys):
    write = Importer(tmp_path).write
    tracks = write("tracks.csv", "name,from_mp,to_mp,offset_ft,Owner\nA,x,1,0,\nB,0,1,,\n")
    design = write("a.wayside", "old")
    assert run(tracks, "-o", design) == 2
    lines = capsys.readouterr().err.splitlines()
    assert lines[0].startswith("Warning:")
    assert lines[1].startswith(f"Error: {tracks}, row 2, from_mp: 'x' is not a place. Enter")
    assert lines[2] == f"Error: {tracks}, row 3, offset_ft: the cell is empty. Fill it in."
    assert design.read_text() == "old"


def test_a_drawing_is_laid_under_by_two_ties(tmp_path, capsys):
    plan, design = write_plan(tmp_path / "plan.dxf"), tmp_path / "a.wayside"
    assert run(plan, "-o", design) == 2
    assert "--tie X,Y,MP twice" in capsys.readouterr().err
    assert run(plan, "-o", design, "--tie", "10,5,21", "--tie", "20,5,MP 22") == 0
    assert load(design).underlay.feet_per_unit == 528


def test_a_source_is_never_replaced(tmp_path):
    tracks = Importer(tmp_path).write("tracks.csv", "name,from_mp,to_mp,offset_ft\nA,0,1,0\n")
    assert run(tmp_path, "-o", tracks) == 2
    assert tracks.read_text().startswith("name")


def test_one_sheet_onto_a_new_line(tmp_path):
    importer, design = Importer(tmp_path), tmp_path / "a.wayside"
    assert run(importer.write("a.xml", landxml(CURVED_AND_GRADED)), "-o", design) == 0
    sheets = {name: [["From", "To", "Speed"], [0, 3, mph]] for name, mph in (("A", 10), ("B", 25))}
    book = importer.workbook("b.xlsx", **sheets)
    assert run(book, "--sheet", "B", "--line", "Branch", "--into", design, "-o", design) == 0
    loaded = load(design)
    assert [(loaded.line_at(s.start).name, s.passenger_mph) for s in loaded.speeds] == [
        ("Branch", 25)
    ]


@pytest.mark.parametrize(
    ("line", "keys", "status"),
    [
        ("a.toml", ("ours", "ours"), 2),
        ("", ("ours", "caltrain"), 2),
        ("caltrain", ("ours", "caltrain"), 2),
        ("a.toml", ("ours", "theirs"), 0),
        ("norac", ("ours", "caltrain"), 0),
        ("b.toml", ("ours", "caltrain"), 0),
    ],
)
def test_two_different_standards_cannot_share_a_key(line, keys, status, tmp_path, capsys):
    write = Importer(tmp_path).write
    text = (ROOT / "standards" / "caltrain.toml").read_text(encoding="utf-8")
    for name, key, rate in zip("ab", keys, ("0.25", "0.55"), strict=True):
        own = text.replace('key = "caltrain"', f'key = "{key}"')
        write(f"{name}.toml", own.replace("rate_mphps = 0.45", f"rate_mphps = {rate}"))
    tables = [
        write("line.csv", "key,value\nrailroad,X\n" + f"standard,{line}\n" * bool(line)),
        write("tracks.csv", "name,from_mp,to_mp,offset_ft\nA,0,9,0\n"),
        write("territories.csv", "from_mp,to_mp,standard\n5,9,b.toml\n"),
    ]
    assert run(*tables, "-o", tmp_path / "a.wayside") == status
    assert ("has the key" in capsys.readouterr().err) == bool(status)
