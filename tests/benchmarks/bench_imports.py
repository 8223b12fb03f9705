"""Importing the longest tables that are allowed, and a tenth of them, in CPU time."""

import tempfile
import time
from pathlib import Path

from export.tables.table import Table
from export.writers.tables import write_table
from model.importers.importing import Options, import_design
from model.storage.limits import MAX_ROWS
from tests.benchmarks.harness import Result

TARGET_S = 10


def speeds(index):
    return index / 50, (index + 1) / 50, 40 + index % 40, 30 + index % 10


def signals(index):
    return f"{index}S", f"Point {index // 4}", "MT1", index / 50, "increasing", "absolute"


COLUMNS = {
    speeds: ("from_mp", "to_mp", "passenger_mph", "freight_mph"),
    signals: ("name", "control_point", "track", "mp", "direction", "kind"),
}


def run():
    with tempfile.TemporaryDirectory() as scratch:
        tracks = Path(scratch) / "tracks.csv"
        tracks.write_text("name,from_mp,to_mp,offset_ft\nMT1,0,2000,0\n")
        for row, suffix in ((speeds, "csv"), (signals, "csv"), (speeds, "xlsx")):
            path, times = Path(scratch) / f"{row.__name__}.{suffix}", []
            for count in (MAX_ROWS // 10, MAX_ROWS):
                write_table(Table(path.stem, COLUMNS[row], list(map(row, range(count)))), path)
                design, took = _timed([tracks, path])
                assert len(getattr(design, path.stem)) == count
                times.append((took, _timed([path], design)[1] if suffix == "csv" else None))
            for work, small, large in zip(("Import", "Import again"), *times, strict=True):
                if large is not None:
                    yield Result(
                        f"{work}, {MAX_ROWS:,} {path.stem} in {suffix.upper()}",
                        large,
                        "s of CPU",
                        "ten times a tenth",
                        10 * small,
                        f"under {TARGET_S} s",
                        large < TARGET_S,
                    )


def _timed(paths, into=None):
    start = time.process_time()
    design = import_design(paths, Options(into=into))
    return design, time.process_time() - start
