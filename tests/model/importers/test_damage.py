"""Whatever the damage, the outcome is a design that can be analyzed, or a message."""

import io
import os
import random
import re
from pathlib import Path
from zipfile import ZipFile

import pytest

from model.analyze import analyze
from model.errors import InputError
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.importers.underlay.dxf import read_drawing
from model.storage.file import from_bytes, load, to_bytes
from model.storage.standard_files import read_standard
from resources import ROOT
from tests.drawings import write_plan
from tests.imports import CURVED_AND_GRADED, landxml

EVERY_KIND = Path(__file__).parents[2] / "formats" / "version-1.wayside"
ROUNDS = int(os.environ.get("WAYSIDE_DAMAGE_ROUNDS", "36"))
NUMBERS = b"NaN -inf 1e308 1e-320 0 -1 0.001 99999999999999999999 4999 1,234 3 1+00".split()
STRAYS = [*NUMBERS, b"", b'"', b",", b"\n", b"\0", b"\xff", b"<", b"&", b"null", b"[]", b"\\ud800"]


def damaged(data, seed):
    dice = random.Random(seed)
    for _ in range(dice.randint(1, 2)):
        at = dice.randrange(len(data) + 1)
        lines = data.splitlines(keepends=True) or [b""]
        line = dice.randrange(len(lines))
        match dice.randrange(10):
            case 0:
                data = data[:at]
            case 1:
                data = data[:at] + dice.randbytes(1) + data[at + 1 :]
            case 2:
                data = b"".join(lines[:line] + lines[line + 1 :])
            case 3:
                data = b"".join([*lines[:line], dice.choice(lines), *lines[line:]])
            case 4 | 5:
                data = swapped(data, rb"[\w.]+", STRAYS, dice)
            case 6:
                data = swapped(data, rb"[\w.-]+", re.findall(rb"[\w.-]+", data), dice)
            case _:
                data = swapped(data, rb"(?<![\w/-])\d+\.?\d*", NUMBERS, dice)
    return data


def swapped(data, pattern, others, dice):
    found = list(re.finditer(pattern, data))
    if not found:
        return data
    start, end = dice.choice(found).span()
    return data[:start] + dice.choice(others) + data[end:]


def outcomes(path, originals, read, damage=damaged, rounds=ROUNDS):
    """What was read from the damaged copies that were not refused."""
    results = []
    for seed in range(rounds):
        path.write_bytes(damage(originals[seed % len(originals)], seed))
        try:
            results.append(read(path))
        except InputError as error:
            assert error.problems, seed
            assert path.name in str(error), seed
            assert all(problem.endswith(".") for problem in error.problems), seed
    return results


def assert_usable(designs):
    for design in designs:
        assert from_bytes(to_bytes(design), "saved") == design
        assert "check-failed" not in {finding.rule for finding in analyze(design).findings}


@pytest.mark.parametrize("table", TABLES)
def test_tables(importer, table):
    design = load(EVERY_KIND)
    columns, rows = input_table(design, table)
    lines = (",".join("" if c is None else str(c) for c in row) for row in (columns, *rows))
    path, original = importer.folder / f"{table}.csv", "\n".join(lines).encode()
    read = lambda path: importer.files(path, into=design)  # noqa: E731
    assert_usable(outcomes(path, [original], read, rounds=ROUNDS // 6))


def test_other_forms_of_grades(importer, clean):
    forms = [b"mp,elev\n20,100\n22,110\n25,90\n", b"mp;grade\n20;0,5\n22;1\n25;\n"]
    read = lambda path: importer.files(path, into=clean)  # noqa: E731
    assert_usable(outcomes(importer.folder / "grades.csv", forms, read))


def test_other_forms_of_curves(importer, clean):
    forms = [
        b"limits,deg,min\n20 to 21,2,30\n22-23,1,\n",
        b"MP,,Radius\nFrom,To,(ft)\n20+0500,21,2000\n22,23 AH,900\n",
    ]
    read = lambda path: importer.files(path, into=clean)  # noqa: E731
    assert_usable(outcomes(importer.folder / "curves.csv", forms, read))


def test_json_tables(importer):
    rows = b'[\n{"name": "MT1", "from_mp": 0, "to_mp": 5.5, "offset_ft": 0, "kind": null}\n]'
    assert_usable(outcomes(importer.folder / "tracks.json", [rows], importer.files))


def test_workbooks(importer):
    def damage(data, seed):
        if seed % 4 == 0:
            return damaged(data, seed)
        packed = io.BytesIO()
        with ZipFile(io.BytesIO(data)) as old, ZipFile(packed, "w") as new:
            hit = random.Random(seed).choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 9])
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), seed) if name == hit else old.read(name))
        return packed.getvalue()

    path = importer.workbook("a.xlsx", tracks=[TABLES["tracks"].required, ["MT1", 0, 5.5, 0]])
    assert_usable(outcomes(path, [path.read_bytes()], importer.files, damage))


def test_landxml(importer):
    text = landxml('<StaEquation staInternal="1500" staAhead="900"/>' + CURVED_AND_GRADED)
    assert_usable(
        outcomes(importer.folder / "a.xml", [text.encode()], importer.files, rounds=3 * ROUNDS)
    )


def test_designs(tmp_path):
    assert_usable(
        outcomes(tmp_path / "a.wayside", [EVERY_KIND.read_bytes()], load, rounds=2 * ROUNDS)
    )


def test_standards(tmp_path):
    originals = [path.read_bytes() for path in sorted((ROOT / "standards").glob("*.toml"))]
    assert all(each.aspects for each in outcomes(tmp_path / "a.toml", originals, read_standard))


def test_drawings(tmp_path):
    def damage(data, seed):
        start, end = data.index(b"\nBLOCKS") if seed % 3 else 0, data.index(b"\nOBJECTS")
        return data[:start] + damaged(data[start:end], seed) + data[end:]

    path = write_plan(tmp_path / "a.dxf")
    for drawing in outcomes(path, [path.read_bytes()], read_drawing, damage, ROUNDS // 2):
        assert all((abs(each.points) < 1e12).all() for each in drawing.layouts.values())
