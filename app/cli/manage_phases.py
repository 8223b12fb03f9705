"""`wayside phases`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli.common import PATH, check_design_name, design_argument, warn

if TYPE_CHECKING:
    from model.design import Design

name_argument = click.argument("name")
date_option = click.option("--date", metavar="DATE", help="The date of the cutover.")
description_option = click.option("--description", metavar="TEXT", help="What the phase does.")


@click.group()
def command() -> None:
    """Add, rename, reorder, merge and finish the phases of a job."""


@command.command("list")
@design_argument
def list_phases(design_path: Path) -> None:
    """Show the phases in order, with the work of each."""
    from model.storage.file import load

    _print_phases(load(design_path))


@command.command()
@design_argument
@name_argument
@date_option
@description_option
@click.option("--after", metavar="PHASE", help="A phase, or `existing`. Default: the last.")
def add(
    design_path: Path, name: str, date: str | None, description: str | None, after: str | None
) -> None:
    """Add a phase with no work in it yet."""
    from model.phases.managing import add_phase

    _change(design_path, lambda d: add_phase(d, name, date or "", description or "", after))


@command.command()
@design_argument
@name_argument
@click.argument("new_name", required=False)
@date_option
@description_option
def rename(
    design_path: Path, name: str, new_name: str | None, date: str | None, description: str | None
) -> None:
    """Give a phase another name, date or description."""
    from model.phases.managing import describe_phase

    if (new_name, date, description) == (None, None, None):
        raise click.UsageError("Give a new name, --date or --description.")
    _change(design_path, lambda d: describe_phase(d, name, new_name, date, description))


@command.command()
@design_argument
@name_argument
@click.option("--after", required=True, metavar="PHASE", help="A phase, or `existing`.")
def move(design_path: Path, name: str, after: str) -> None:
    """Put a phase elsewhere in the order. Run `wayside check` afterward."""
    from model.phases.managing import move_phase

    _change(design_path, lambda design: move_phase(design, name, after))


@command.command()
@design_argument
@name_argument
@click.argument("other")
def merge(design_path: Path, name: str, other: str) -> None:
    """Make two neighboring phases one, called NAME."""
    from model.phases.managing import merge_phases

    _change(design_path, lambda design: merge_phases(design, name, other), keep_old=True)


@command.command()
@design_argument
@name_argument
def delete(design_path: Path, name: str) -> None:
    """Take a phase out, with all its work."""
    from model.phases.managing import delete_phase

    _change(design_path, lambda design: delete_phase(design, name), keep_old=True)


@command.command()
@design_argument
@click.argument("name", required=False)
def finish(design_path: Path, name: str | None) -> None:
    """Make the phases up to NAME, or all of them, the existing railroad."""
    from model.phases.managing import finish_phases

    _change(design_path, lambda design: finish_phases(design, name), keep_old=True)


@command.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@name_argument
@date_option
@description_option
@click.option(
    "-o", "--output", metavar="DESIGN", required=True, type=PATH, help="The design file to write."
)
def join(
    old: Path, new: Path, name: str, date: str | None, description: str | None, output: Path
) -> None:
    """Make two designs one, in which the phase NAME turns OLD into NEW."""
    from model.review.joining import joined
    from model.storage.atomic import fingerprint
    from model.storage.file import load, save_keeping_old

    check_design_name(output)
    as_read = fingerprint(output)  # before the designs are read, as it may be one of them
    job = joined(load(old), load(new), name, date or "", description or "")
    warn(save_keeping_old(job, output, as_read))
    _print_phases(job)


def _change(path: Path, change: Callable[["Design"], "Design"], keep_old: bool = False) -> None:
    """Change the phases in a file and list them. `keep_old` keeps the old file as a backup."""
    from model.storage.file import read, save_keeping_old, update

    if keep_old:
        design, as_read = read(path)
        design = change(design)
        warn(save_keeping_old(design, path, as_read))
    else:
        design = update(path, change)
    _print_phases(design)


def _print_phases(design: "Design") -> None:
    from export.drawing.font import printable

    steps = design.staging.steps if design.staging else ()
    for phase in steps:
        if phase.has_work or phase is not steps[-1]:
            parts = (phase.name, phase.date, phase.description, f"({phase.work_text})")
            click.echo(printable("  ".join(filter(None, parts))))
    if not steps:
        click.echo("The design has no phases.")
