"""`wayside simulate` on the Peninsula, and on ten of it, each in a fresh process."""

import tempfile
from pathlib import Path

from model.examples import load_example
from model.storage.file import save
from tests.benchmarks.harness import Result, process_cost
from tests.large_railroads import end_to_end

# It leaves its processor time in a file, since another job on the machine would spoil the clock's.
_COMMAND = """
import contextlib, io, pathlib, time
from app.cli.main import main
with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
    main([{command!r}, {path!r}])
pathlib.Path({path!r} + ".seconds").write_text(str(time.process_time()))
"""


def _cost(command, design):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "design.wayside")
        save(design, path)
        _, megabytes = process_cost(_COMMAND.format(command=command, path=str(path)))
        return float(Path(f"{path}.seconds").read_text()), megabytes


def run():
    design = load_example("peninsula")
    (check_s, check_mb), (one_s, one_mb) = _cost("check", design), _cost("simulate", design)
    yield Result("Simulate, Peninsula", one_s, "s", "check", check_s, "under 30 s", one_s < 30)
    yield Result("Simulate, Peninsula", one_mb, "MB", "check", check_mb, "under 500", one_mb < 500)
    ten_s, ten_mb = _cost("simulate", end_to_end(design, 10))
    for unit, ten, one in (("s", ten_s, one_s), ("MB", ten_mb, one_mb)):
        target = "at most 12 times one", ten <= 12 * one
        yield Result("Simulate, ten Peninsulas", ten, unit, "ten times one", 10 * one, *target)
