"""Opening, saving and importing ten Peninsulas end to end."""

import csv
import json
import tempfile
from pathlib import Path

from msgspec.structs import replace

from export.tables.table_data import Table
from export.writers.tables import write_table
from model.design import Milepost
from model.examples import load_example
from model.importers.importing import import_design
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.storage.file import load, save
from model.units import FEET_PER_MILE, from_feet
from tests.benchmarks.harness import Result, seconds
from tests.large_railroads import end_to_end


def run():
    peninsula = load_example("peninsula")
    with tempfile.TemporaryDirectory() as scratch:
        one, ten = (_tables(peninsula, copies, Path(scratch)) for copies in (1, 10))
        design, path = import_design([ten]), Path(scratch) / "ten.wayside"
        took = 1000 * seconds(lambda: save(design, path))
        document = json.loads(path.read_bytes())
        plain = 1000 * seconds(lambda: json.dumps(document, indent=1))
        yield Result("Save, ten Peninsulas", took, "ms", "json.dumps, indented", plain)
        took = 1000 * seconds(lambda: load(path))
        plain = 1000 * seconds(lambda: json.loads(path.read_bytes()))
        yield Result("Open and validate, ten Peninsulas", took, "ms", "json.loads", plain)
        small = 1000 * seconds(lambda: import_design([one]), repeats=3)
        plain = 1000 * seconds(lambda: _split(one))
        yield Result("Import tables, Peninsula", small, "ms", "csv.reader", plain)
        took = 1000 * seconds(lambda: import_design([ten]), repeats=3)
        yield Result("Import tables, ten Peninsulas", took, "ms", "ten times one", 10 * small)


def _tables(peninsula, copies, scratch):
    design, mile = end_to_end(peninsula, copies), from_feet(FEET_PER_MILE)
    posts = (Milepost(mp=mp, position=mp * mile) for mp in range(design.extent[1] // mile + 1))
    design, folder = replace(design, mileposts=tuple(posts)), scratch / str(copies)
    for name in TABLES:
        write_table(Table(name, *input_table(design, name)), folder / f"{name}.csv")
    return folder


def _split(folder):
    texts = (path.read_text(encoding="utf-8-sig") for path in folder.iterdir())
    return [list(csv.reader(text.splitlines())) for text in texts]
