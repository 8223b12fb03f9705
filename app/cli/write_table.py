"""`wayside table`."""

import sys
from pathlib import Path

import click

from app.cli.common import PATH, analyze_file, design_argument, phase_option
from export.tables.table_kinds import KINDS, build_table
from model.errors import InputError


@click.command(epilog=f"KIND is one of {', '.join(KINDS)}; with --input, any input table.")
@design_argument
@click.argument("kind")
@click.option("-o", "--output", type=PATH, help="A .csv, .xlsx or .json file to write.")
@click.option(
    "--input", "as_input", is_flag=True, help="Write the table in the form that `import` reads."
)
@phase_option
def command(
    design_path: Path, kind: str, output: Path | None, as_input: bool, phase: str | None
) -> None:
    """Write a table, as CSV on standard output or to a file."""
    from export.tables.table_data import Table
    from export.writers.tables import write_csv, write_table
    from model.importers.input_tables import input_table
    from model.importers.tables import TABLES
    from model.phases import at_phase
    from model.storage.file import load

    kind = kind.lower()
    known = TABLES if as_input else KINDS
    if kind not in known:
        hint = " For that table as it goes in, add --input." if kind in TABLES else ""
        raise InputError(f"There is no table {kind!r}. Use one of {', '.join(known)}.{hint}")
    if as_input:
        table = Table(kind, *input_table(at_phase(load(design_path), phase), kind))
    else:
        table = build_table(analyze_file(design_path, phase), kind)
    if output is None:
        write_csv(table, sys.stdout)
        sys.stdout.flush()  # here, where a full disk can be reported
    else:
        write_table(table, output)
    if table.errors:
        click.echo("\n".join(table.errors), err=True)
        sys.exit(1)
