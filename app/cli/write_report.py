"""`wayside report`."""

from pathlib import Path

import click

from app.cli.common import PATH, design_argument, progress_bar, warn


@click.command()
@design_argument
@click.option("-o", "--output", type=PATH, required=True, help="The .docx file to write.")
def command(design_path: Path, output: Path) -> None:
    """Write the design basis report, as a Word file."""
    from export.report.write import write_report
    from model.storage.file import load

    design = load(design_path)
    with progress_bar() as progress:
        warnings = write_report(design, output, progress)
    warn(warnings)
    click.echo(f"Wrote {output}. Its highlighted passages are for the engineer to write.")
