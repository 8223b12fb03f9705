"""`wayside export`, from starting Python to the last file written, and its writers alone."""

import os
import statistics
import tempfile
from pathlib import Path

from export.sets.build import build_set
from export.writers.dxf import dxf_files
from export.writers.pdf import pdf_bytes
from model.analyze import analyze
from model.examples import load_example
from model.storage.file import save
from tests.benchmarks.baseline_writers import ezdxf_alone, librecad_seconds
from tests.benchmarks.harness import Result, process_cost, seconds
from tests.large_railroads import end_to_end
from tests.model.review.lines import moved


def _export(*arguments, repeats=1):
    """The median seconds and peak megabytes."""
    code = (
        "from app.cli.main import main\n"
        f"try: main({['export', *map(str, arguments)]})\n"
        "except SystemExit as ended: assert not ended.code"
    )
    costs = [process_cost(code) for _ in range(repeats)]
    return [statistics.median(figures) for figures in zip(*costs, strict=True)]


def _within(work, value, unit, baseline, baseline_value, times, target):
    met = None if baseline_value is None else value <= times * baseline_value
    return Result(work, value, unit, baseline, baseline_value, target, met)


def run():
    with tempfile.TemporaryDirectory() as name:
        # An installed program has its modules compiled, so the first run fills this cache.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(name, "bytecode"))
        yield from _results(Path(name))


def _results(folder):
    design = load_example("peninsula")
    one, edited, ten = (folder / f"{name}.wayside" for name in ("one", "edited", "ten"))
    save(design, one)
    save(moved(design, design.signals[len(design.signals) // 2].id, 500), edited)
    save(end_to_end(design, 10), ten)
    pdf, dxf = ("--pdf", folder / "set.pdf"), ("--dxf", folder / "dxf")
    _export(edited, *pdf, *dxf, "--since", one)
    dxf = ("--dxf", folder / "printed")
    pages = build_set(analyze(design)).pages
    work = f"The 65% set, {len(pages)} sheets"

    took, memory = _export(one, *pdf, repeats=5)
    dxf_took, dxf_memory = _export(one, *dxf, repeats=3)
    librecad = ("LibreCAD printing the DXF sheets", librecad_seconds(dxf[1]))
    faster = (1 / 20, "at least 20 times faster")
    yield _within(f"{work}, as PDF: the whole command", took, "s", *librecad, *faster)
    writer = seconds(lambda: pdf_bytes(pages), 3)
    yield Result(f"{work}, as PDF: the writer alone", writer, "s", *librecad)

    ezdxf = ("ezdxf alone writing the same entities", seconds(lambda: ezdxf_alone(pages), 1))
    yield _within(
        f"{work}, as DXF: the whole command", dxf_took, "s", *ezdxf, 1.5, "at most 1.5 times"
    )
    writer = seconds(lambda: dxf_files(pages), 1)
    yield Result(f"{work}, as DXF: the writer alone", writer, "s", *ezdxf)

    marked, _ = _export(edited, *pdf, "--since", one)
    yield Result(f"{work}, marked up, as PDF", marked, "s", "not marked up", took)
    both, _ = _export(one, *pdf, *dxf)
    yield Result(f"{work}, as PDF and DXF", both, "s", "PDF only", took, "under 30 s", both < 30)
    _, libraries = process_cost("import msgspec, reportlab.pdfgen.canvas, shapely")
    yield Result(
        f"{work}, as PDF: peak memory",
        memory,
        "MB",
        "importing the libraries",
        libraries,
        "under 400 MB, and under 5 s",
        memory < 400 and took < 5,
    )

    work, long_s = "The 65% set of ten Peninsulas", {}
    for what, outputs, short, small in (
        ("PDF", pdf, took, memory),
        ("DXF", ("--dxf", folder / "long"), dxf_took, dxf_memory),
    ):
        long_s[what], large = _export(ten, *outputs)
        yield _within(f"{work}, as {what}", long_s[what], "s", "one", short, 12, "at most 12 times")
        target = "at most 12 times, and under 1 GB", large <= 12 * small and large < 1000
        yield Result(f"{work}, as {what}: peak memory", large, "MB", "one", small, *target)

    # The baselines take minutes over so many sheets, and treat each on its own.
    librecad = ("LibreCAD, from every tenth sheet", librecad_seconds(folder / "long", every=10))
    yield _within(f"{work}, as PDF: the whole command", long_s["PDF"], "s", *librecad, *faster)
    pages = build_set(analyze(end_to_end(design, 10))).pages
    sample = pages[::10]
    ezdxf_s = seconds(lambda: ezdxf_alone(sample), 1) * len(pages) / len(sample)
    ezdxf = ("ezdxf alone, from every tenth sheet", ezdxf_s)
    work = f"{work}, as DXF: the whole command"
    yield _within(work, long_s["DXF"], "s", *ezdxf, 1.5, "at most 1.5 times")
