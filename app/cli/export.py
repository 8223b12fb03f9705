"""`wayside export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from app.cli.common import analyze_earlier, design_argument, progress_bar, warn
from app.cli.set_options import output_options, set_choices, set_options
from model.wording import counted

if TYPE_CHECKING:
    from export.sets.build import DrawingSet


@click.command()
@design_argument
@output_options
@set_options
@click.option("--comments/--no-comments", default=None, help="Print comments and their log.")
@click.option("--remember", is_flag=True, help="Save these choices in the design.")
@click.option(
    "--list",
    "listed",
    type=click.Choice(["sheets", "layers", "border"]),
    is_flag=False,
    flag_value="sheets",
    help="List these, and write no set.",
)
def command(
    design_path: Path,
    pdf: Path | None,
    dxf: Path | None,
    since: Path | None,
    transmittal: Path | None,
    remember: bool,
    listed: str | None,
    **options: Any,
) -> None:
    """Write the drawing set for a stage, as PDF and DXF.

    With neither --pdf nor --dxf, the PDF goes beside the design, named for it and the stage.
    """
    from msgspec.structs import replace

    from export.sets.build import build_set
    from export.sets.issuing import transmittal_for
    from export.sets.write import check_targets, default_pdf, set_files, write_outputs
    from model.analyze import analyze
    from model.phases import at_phase, shown_phase
    from model.storage.file import checked_bytes, read

    check_targets([pdf, transmittal], dxf, [design_path, since, options["border"]])
    design, as_read = read(design_path)
    design = at_phase(design, options["phase"])
    analysis = analyze(design)
    old = analyze_earlier(since, design) if since else None
    files: dict[Path, bytes] = {}
    with progress_bar() as progress:
        choices = set_choices(analysis, options, old, progress)
        drawing_set = build_set(analysis, choices, since=old, progress=progress)
        if not listed:
            if transmittal:
                files[transmittal] = transmittal_for(drawing_set).file_bytes(transmittal)
            if not (pdf or dxf):
                pdf = default_pdf(design_path, choices.stage, phase=shown_phase(design))
                check_targets([pdf, transmittal], None, [design_path, since])
            files |= set_files(drawing_set, pdf=pdf, dxf=dxf, progress=progress)
    if remember:
        files[design_path] = checked_bytes(replace(design, sheet_set=choices), design_path)
    warn(write_outputs(files, {design_path: as_read} if remember else None))
    if listed:
        _list(drawing_set, listed)
    else:
        report(drawing_set, pdf, dxf, transmittal, files)


def report(
    drawing_set: "DrawingSet",
    pdf: Path | None,
    dxf: Path | None,
    letter: Path | None,
    written: dict[Path, bytes],
) -> None:
    """Print what was written, and the warnings about the set."""
    from export.sets.write import set_status, set_warnings

    count = len(drawing_set.pages)
    facts = drawing_set.inputs.facts
    click.echo(f"{', '.join(filter(None, (facts.stage, facts.phase)))}: {counted(count, 'sheet')}.")
    for what, path in (("PDF", pdf), ("DXF", dxf), ("Transmittal", letter)):
        if path:
            click.echo(f"{what}: {path}")
    warn([*set_status(drawing_set), *set_warnings(drawing_set, dxf, written)])


def _list(drawing_set: "DrawingSet", what: str) -> None:
    """Print the set's sheets, layers or border attributes."""
    from export.sheets.border.fields import FIELDS, attribute_tags

    choices = drawing_set.inputs.choices
    if what == "sheets":
        rows = [(p.number, p.kind, f"{p.title.upper()}  {p.limits}") for p in drawing_set.pages]
    elif what == "layers":
        rows = [(name, choices.layer_names.get(name, ""), "") for name in drawing_set.layer_names]
    else:
        border = choices.border
        tags = attribute_tags(border) if border else []
        rows = [(tag, border.fields.get(tag, ""), "") for tag in tags if border]
        rows.append((f"Fields: {', '.join(FIELDS)}", "", ""))
    for first, second, third in rows:
        click.echo(f"{first:<24} {second:<16} {third}".rstrip())
