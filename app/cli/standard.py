"""`wayside standard`."""

from pathlib import Path

import click

from app.cli.common import PATH


@click.command()
@click.argument("name", metavar="[NAME|FILE]", required=False)
@click.option("-o", "--output", type=PATH, help="Copy the standard to this TOML file.")
def command(name: str | None, output: Path | None) -> None:
    """List the standards, check one and say what in it is unconfirmed, or copy one."""
    from model.standards import library
    from model.standards.unconfirmed import unconfirmed_in
    from model.storage import standard_files
    from model.storage.file import refuse_design_as_output

    if name is None:
        if output is not None:
            raise click.UsageError("Name the standard to copy.")
        for key in library.built_in_keys():
            click.echo(f"{key:16}{library.built_in(key).name}")
        return
    standard = standard_files.load_standard(name)
    if output is not None:
        refuse_design_as_output(output)
        standard_files.copy_standard(name, output)
    click.echo(f"{standard.name} ({standard.key})\nSource: {standard.source}")
    for text in unconfirmed_in(standard):
        click.echo(f"Unconfirmed: {text}")
