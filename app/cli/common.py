"""The options, file reading and progress bar that the commands share."""

import glob
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from model.errors import InputError

if TYPE_CHECKING:
    from model.analysis.analysis import Analysis
    from model.design import Design

_LOG_EVERY_S = 1.5

# The readers and writers say what is wrong with a path, in their own words.
PATH = click.Path(path_type=Path, readable=False)

design_argument = click.argument("design_path", metavar="DESIGN", type=PATH)
phase_option = click.option(
    "--phase", metavar="NAME", help="A phase, `existing` or `future`. Default: the whole job."
)


def analyze_file(path: Path, phase: str | None = None) -> "Analysis":
    """Return the analysis of the railroad after that phase, or else after the last."""
    from model.analyze import analyze
    from model.phases import at_phase
    from model.storage.file import load

    return analyze(at_phase(load(path), phase))


def analyze_earlier(path: Path, design: "Design") -> "Analysis":
    """Return the analysis of an earlier file, in the phase that `design` shows if it has that."""
    from model.analyze import analyze
    from model.phases import at_phase_of
    from model.storage.file import load

    return analyze(at_phase_of(load(path), design))


def expand_wildcards(paths: Iterable[Path]) -> tuple[Path, ...]:
    """Return the paths with each `*` and `?` expanded, which no Windows shell does."""
    expanded: list[Path] = []
    for path in paths:
        if os.path.lexists(path) or not {"*", "?"} & set(str(path)):
            expanded.append(path)
            continue
        names = sorted(glob.glob(str(path).replace("[", "[[]")))  # noqa: PTH207
        # Excel keeps a file named ~$NAME beside each open workbook.
        found = [each for each in map(Path, names) if not each.name.startswith("~$")]
        if not found:
            raise InputError(f"{path}: no file has such a name. Check the name and the folder.")
        expanded += found
    return tuple(expanded)


def check_design_name(output: Path) -> None:
    """Raise InputError if a design is about to be written under the name of a table or drawing."""
    from model.importers.sources import SOURCE_SUFFIXES
    from model.storage.file import SUFFIX

    if output.suffix.lower() in set(SOURCE_SUFFIXES) - {".json"}:  # a design is JSON
        raise InputError(f"{output}: what is written is a design. End its name in {SUFFIX}.")


def warn(lines: Iterable[str]) -> None:
    """Print each line on standard error."""
    for line in lines:
        click.echo(line, err=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None]]:
    """Yield a function `progress(done, total, text)` that draws on standard error."""
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

    columns = (BarColumn(), MofNCompleteColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("")
        yield lambda done, total, text: bar.update(
            task, completed=done, total=total, description=text
        )


def _progress_lines() -> Callable[[int, int, str], None]:
    """Return a progress function for a log file, which prints a line every few seconds."""
    last = time.monotonic()

    def progress(done: int, total: int, text: str) -> None:
        nonlocal last
        if time.monotonic() - last > _LOG_EVERY_S:
            last = time.monotonic()
            click.echo(f"{done}/{total} {text}", err=True)

    return progress
