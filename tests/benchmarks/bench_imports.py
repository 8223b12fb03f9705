"""`wayside import` on the longest tables that are allowed, and on a tenth of them, in CPU time."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from export.tables.table_data import Table
from export.writers.tables import write_table
from model.storage.file import load
from model.storage.limits import MAX_ROWS
from tests.benchmarks.harness import ROOT, Result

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
                output = Path(f"{path}.{count}.wayside")
                times.append(_cpu_seconds("import", tracks, path, "-o", output))
                assert len(getattr(load(output), path.stem)) == count
            work = f"Import {MAX_ROWS:,} {path.stem} from {suffix.upper()}"
            baseline = "ten times a tenth", 10 * times[0]
            target = f"under {TARGET_S} s", times[1] < TARGET_S
            yield Result(work, times[1], "s of CPU", *baseline, *target)


def _cpu_seconds(*arguments):
    before = os.times()
    command = [sys.executable, "-m", "app", *map(str, arguments)]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])  # the children's
