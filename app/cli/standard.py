"""`wayside standard`."""

from pathlib import Path

import click

from app.cli.common import PATH, warn


@click.command()
@click.argument("name", metavar="[NAME|FILE]", required=False)
@click.option("-o", "--output", type=PATH, help="Copy the standard to this TOML file.")
@click.option(
    "--update",
    metavar="DESIGN",
    type=PATH,
    help="Give a design the corrected form of each standard that it carries unedited.",
)
@click.option("--dry-run", is_flag=True, help="With --update: only say what would change.")
def command(name: str | None, output: Path | None, update: Path | None, dry_run: bool) -> None:
    """List the standards, check one and say what in it is unconfirmed, or copy one."""
    from model.standards import library
    from model.standards.idle_settings import idle_settings
    from model.standards.unconfirmed import unconfirmed_in
    from model.storage import standard_files
    from model.storage.file import refuse_design_as_output

    if update is not None:
        if name is not None or output is not None:
            raise click.UsageError("--update takes only a design. Leave out the name and -o.")
        _update(update, dry_run)
        return
    if dry_run:
        raise click.UsageError("--dry-run is only for --update DESIGN.")
    if name is None:
        if output is not None:
            raise click.UsageError("Name the standard to copy.")
        for key in library.built_in_keys():
            click.echo(f"{key:18}{library.built_in(key).name}")
        return
    standard = standard_files.load_standard(name)
    if output is not None:
        refuse_design_as_output(output)
        standard_files.copy_standard(name, output)
    click.echo(f"{standard.name} ({standard.key})\nSource: {standard.source}")
    for text in unconfirmed_in(standard):
        click.echo(f"Unconfirmed: {text}")
    warn(f"Warning: this has no effect. {text}" for text in idle_settings(standard))


def _update(path: Path, dry_run: bool) -> None:
    """Print what the corrected standards change in a design, and save it unless `dry_run`."""
    from app.cli.compare import print_changes
    from model.analyze import analyze
    from model.edits.standards import update_standards
    from model.review.compare import compare
    from model.storage.file import read, save

    design, as_read = read(path)
    updated = update_standards(design)
    if updated == design:
        click.echo("Nothing to update: each standard is either current or has been edited.")
        return
    print_changes(compare(analyze(design), analyze(updated)))
    if dry_run:
        click.echo("Nothing was changed. Leave out --dry-run to take the new standard.")
    else:
        save(updated, path, as_read)
        click.echo("The design now has the new standard. Check it again.")
