"""`wayside demo`."""

import sys
from pathlib import Path

import click

from app.cli.common import PATH, analyze_file, progress_bar, warn


@click.command()
@click.argument("folder", metavar="[DIR]", type=PATH, default="wayside-demo")
@click.option("--example", default="peninsula", show_default=True, help="Which example to write.")
@click.option("--no-window", is_flag=True, help="Do not open the editor.")
def command(folder: Path, example: str, no_window: bool) -> None:
    """Write an example design and its drawing set, and open it if there is a screen."""
    from app.screen import has_screen
    from export.sets.build import build_set
    from export.sets.write import write_set
    from model.examples import load_example
    from model.storage.atomic import ABSENT, FileChanged
    from model.storage.file import SUFFIX, save

    design = load_example(example)
    path, pdf, dxf = (
        folder / f"{example}{SUFFIX}",
        folder / f"{example}.pdf",
        folder / f"{example}-dxf",
    )
    try:
        save(design, path, ABSENT)
    except FileChanged:
        warn([f"{path} is there already, and is kept. Delete it to start afresh."])
    analysis = analyze_file(path)
    with progress_bar() as progress:
        drawing_set = build_set(analysis, progress=progress)
        kept = write_set(drawing_set, pdf=pdf, dxf=dxf, progress=progress)
    warn(kept)
    errors = sum(finding.severity == "error" for finding in analysis.findings)
    click.echo(
        f"{design.line.railroad}. {design.line.description}.\n"
        f"Design    {path}: {len(analysis.design.signals)} signals, "
        f"{len(analysis.findings)} findings, {errors} of them errors\n"
        f"Drawings  {pdf}: {len(drawing_set.pages)} sheets, and as DXF in {dxf}"
    )
    if has_screen() and not no_window:
        from app.editor import run_editor

        sys.exit(run_editor(path))
