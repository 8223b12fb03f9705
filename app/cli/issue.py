"""`wayside issue`."""

from pathlib import Path
from typing import Any

import click

from app.cli.common import analyze_earlier, design_argument, progress_bar, warn
from app.cli.export import report
from app.cli.set_options import F, output_options, set_choices, set_options
from model.errors import InputError


def issue_options(function: F) -> F:
    """Add the options of `issue` and `reissue` to a command."""
    function = output_options(set_options(function))
    for name, metavar, says in (
        ("--note", "TEXT", "What this revision is for."),
        ("--revision", "MARK", "Default: the next number or letter."),
        ("--date", "DATE", "Default: the title block's if it is new, or else today's."),
    ):
        function = click.option(name, metavar=metavar, default="", help=says)(function)
    return design_argument(function)


@click.command()
@issue_options
def command(**options: Any) -> None:
    """Write the set and its transmittal letter, and record the issue in the design."""
    run_issue(again=False, **options)


def run_issue(
    *,
    again: bool,
    design_path: Path,
    pdf: Path | None,
    dxf: Path | None,
    since: Path | None,
    transmittal: Path | None,
    date: str,
    revision: str,
    note: str,
    **options: Any,
) -> None:
    """Write the set and its letter, and record the issue. With `again` it is a reissue."""
    from export.sets.issuing import issue_set
    from export.sets.write import (
        check_targets,
        default_pdf,
        default_transmittal,
        set_files,
        write_outputs,
    )
    from model.analyze import analyze
    from model.phases import at_phase, shown_phase
    from model.review.issues import proposed_date
    from model.storage.file import checked_bytes, read

    sources = [design_path, since, options["border"]]
    check_targets([pdf, transmittal], dxf, sources)
    design, as_read = read(design_path)
    design = at_phase(design, options["phase"])
    analysis = analyze(design)
    old = analyze_earlier(since, design) if since else None
    if again and not analysis.design.review.issues and old is None:
        raise InputError(
            f"{design_path}: no earlier issue is recorded. Use `wayside issue` for the first, "
            "or give --since with the design as it went out."
        )
    date = date or proposed_date(analysis.design, old.design if again and old else None)
    with progress_bar() as progress:
        choices = set_choices(analysis, options, old, progress)
        issued = issue_set(
            analysis,
            choices,
            date,
            again=again,
            revision=revision,
            note=note,
            since=old,
            progress=progress,
        )
        issue = issued.design.review.issues[-1]
        if not (pdf or dxf):
            pdf = default_pdf(design_path, choices.stage, issue.revision, shown_phase(design))
        transmittal = transmittal or default_transmittal(
            design_path, pdf, issue.revision, shown_phase(design)
        )
        check_targets([pdf, transmittal], dxf, sources)
        files = set_files(issued.drawing_set, pdf=pdf, dxf=dxf, progress=progress)
    files[transmittal] = issued.transmittal.file_bytes(transmittal)
    # The design goes last, so that it never records a set that is not all there.
    files[design_path] = checked_bytes(issued.design, design_path)
    warn(write_outputs(files, {design_path: as_read}))
    click.echo(f"Revision {issue.revision}, dated {issue.date}. {issued.transmittal.counts}")
    report(issued.drawing_set, pdf, dxf, transmittal, files)
