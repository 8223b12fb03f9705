"""`wayside cells`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from app.cli.common import PATH, analyze_file, design_argument
from app.cli.set_options import pairs
from model.errors import InputError

if TYPE_CHECKING:
    from model.design import Design


@click.command()
@design_argument
@click.option("--from", "source", type=PATH, metavar="FILE", help="A DXF library to read.")
@click.option(
    "--block",
    metavar="NAME",
    multiple=True,
    help="Read only blocks of this name. A * matches anything.",
)
@click.option(
    "--map",
    "mapped",
    metavar="SYMBOL=CELL",
    multiple=True,
    help="Draw the cell in place of a built-in symbol.",
)
@click.option(
    "--scale",
    metavar="CELL=INCHES",
    multiple=True,
    help="Inches on paper for each unit of the cell.",
)
@click.option(
    "--rotate", metavar="CELL=DEGREES", multiple=True, help="The angle, counterclockwise."
)
@click.option("--remove", metavar="CELL", multiple=True, help="Take a cell out of the design.")
def command(design_path: Path, source: Path | None, **options: Any) -> None:
    """Keep a firm's cells in the design, and draw them in place of the built-in symbols.

    It lists the cells and the symbols. Every option but --from may be repeated.
    """
    from export.sheets.library.mapping import mappable_symbols, symbols_matching
    from export.sheets.library.reader import read_cells
    from model.edits import cell_library
    from model.storage.file import update

    if options["block"] and not source:
        raise InputError("--block: there is no library to read it from. Give its file with --from.")
    analysis = analyze_file(design_path)
    symbols = mappable_symbols(analysis)
    cells, warnings = read_cells(source, options["block"]) if source else ([], [])

    def change(design: "Design") -> "Design":
        design = cell_library.add_cells(design, cells)
        for option, field in (("scale", "cell_scale"), ("rotate", "rotation_deg")):
            for name, text in pairs(f"--{option}", options[option]):
                design = cell_library.set_number(design, name, field, text)
        for pattern, name in pairs("--map", options["mapped"]):
            known = {*symbols, *(each for cell in design.cells for each in cell.replaces)}
            design = cell_library.map_symbols(design, symbols_matching(known, pattern), name)
        for name in options["remove"]:
            design = cell_library.remove_cell(design, name)
        return design

    design = update(design_path, change)
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    _list(design, list(symbols))


def _list(design: "Design", symbols: list[str]) -> None:
    """Print the design's cells, and the cell that is drawn for each symbol."""
    from export.drawing.symbols.cell_symbols import library_of

    library = library_of(design.cells)
    click.echo("Cells:" if design.cells else "The design has no cells. Read some with --from.")
    for cell in design.cells:
        click.echo(f"  {cell.name:<40} {library.size_text(cell.name):<18} from {cell.source}")
    drawn = {symbol: cell.name for cell in design.cells for symbol in cell.replaces}
    click.echo("Symbols, and the cells that are drawn for them:")
    for symbol in dict.fromkeys((*symbols, *drawn)):
        click.echo(f"  {symbol:<40} {drawn.get(symbol, '')}".rstrip())
