"""`wayside import`."""

import os
from pathlib import Path

import click

from app.cli.common import PATH, expand_wildcards, warn
from model.errors import InputError


@click.command("import")
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=PATH)
@click.option(
    "-o", "--output", metavar="DESIGN", required=True, type=PATH, help="The design file to write."
)
@click.option("--into", metavar="DESIGN", type=PATH, help="Replace these tables of this design.")
@click.option("--phase", metavar="NAME", help="With --into: the phase that the tables are of.")
@click.option(
    "--standard", metavar="NAME|FILE", help="Use this standard in place of the line table's."
)
@click.option("--as", "table", metavar="TABLE", help="The table that the source holds.")
@click.option(
    "--sheet", "sheets", metavar="NAME", multiple=True, help="Read only this worksheet; repeatable."
)
@click.option(
    "--encoding",
    metavar="NAME",
    help="The encoding of text that is not Unicode.  [default: cp1252]",
)
@click.option("--line", metavar="NAME", help="The one line that the sources are about.")
@click.option("--all-lines", is_flag=True, help="Take each alignment or named line as a line.")
@click.option(
    "--alignment",
    "alignments",
    metavar="NAME",
    multiple=True,
    help="LandXML: the alignment, if there are several; repeatable.",
)
@click.option("--profile", metavar="NAME", help="LandXML: its profile, if there are several.")
@click.option(
    "--tie", "ties", metavar="X,Y,MP", multiple=True, help="DXF: a known point; give two."
)
@click.option("--tie-offset", default=0.0, metavar="FEET", help="DXF: the offset of their track.")
@click.option("--exaggeration", default=1.0, help="DXF: the scale across over the scale along.")
@click.option("--layout", metavar="NAME", help="DXF: a layout in place of model space.")
def command(
    sources: tuple[Path, ...],
    output: Path,
    into: Path | None,
    phase: str | None,
    standard: str | None,
    sheets: tuple[str, ...],
    all_lines: bool,
    alignments: tuple[str, ...],
    ties: tuple[str, ...],
    tie_offset: float,
    exaggeration: float,
    layout: str | None,
    **names: str | None,
) -> None:
    """Make a design from a folder of tables, CSV, workbooks or LandXML, or lay a DXF under one."""
    from model.importers.import_report import ImportReport, shortened
    from model.importers.importing import ImportOptions, import_design
    from model.importers.sources import SOURCE_SUFFIXES
    from model.importers.underlay.placing import is_drawing, with_underlay
    from model.phases import at_phase
    from model.storage.atomic import fingerprint
    from model.storage.file import SUFFIX, load, save_keeping_old
    from model.storage.standard_files import load_standard

    sources = expand_wildcards(sources)
    is_source = os.path.realpath(output) in map(os.path.realpath, sources)
    if is_source or output.suffix.lower() in set(SOURCE_SUFFIXES) - {".json"}:  # a design is JSON
        raise InputError(f"{output}: a design must not replace a source. End its name in {SUFFIX}.")
    drawings = list(filter(is_drawing, sources))
    if len(drawings) > 1 or (ties and not drawings):
        raise InputError("A design has one underlay. Give one DXF file, and --tie twice.")
    if phase and not into:
        raise InputError("--phase names a phase of the design that --into gives. Give that too.")
    as_read = fingerprint(output)  # before --into is read, as it may be the same file
    options = ImportOptions(
        into=None if into is None else at_phase(load(into), phase),
        standard=None if standard is None else load_standard(standard),
        sheets=sheets,
        all_lines=all_lines,
        alignments=alignments,
        **names,
    )
    report = ImportReport()
    try:
        design = import_design([path for path in sources if path not in drawings], options, report)
    finally:
        for warning in shortened(report.warnings):
            click.echo(f"Warning: {warning}", err=True)
    for path in drawings:
        design = with_underlay(
            design, path, ties, layout=layout, offset_ft=tie_offset, exaggeration=exaggeration
        )
    warn(save_keeping_old(design, output, as_read))
    click.echo(f"Wrote {output}", err=True)
