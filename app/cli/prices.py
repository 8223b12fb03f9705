"""`wayside prices`."""

from pathlib import Path

import click

from app.cli.common import PATH, analyze_file, design_argument, phase_option
from app.cli.set_options import pairs
from model.errors import InputError


@click.command()
@design_argument
@click.argument("entries", metavar="[ITEM=PRICE]...", nargs=-1)
@click.option(
    "--from", "source", type=PATH, help="A CSV or XLSX table with item and unit_price columns."
)
@phase_option
def command(
    design_path: Path, entries: tuple[str, ...], source: Path | None, phase: str | None
) -> None:
    """Enter unit prices, and show the estimate. A blank price takes one away.

    In a job with phases the estimate is of the new work.
    """
    from model.materials import count_unpriced, materials_of, parse_price, priced_total, with_prices
    from model.review.price_list import read_prices
    from model.storage.file import update

    analysis = analyze_file(design_path, phase)
    design = analysis.design
    items = [*design.sheet_set.unit_prices, *(each.item for each in materials_of(analysis))]
    known = {item.casefold(): item for item in items}
    # A firm's price list may hold more than this design uses.
    listed = read_prices(source) if source else {}
    prices = {known.get(item.casefold(), item): price for item, price in listed.items()}
    if unused := [item for item in prices if item.casefold() not in known]:
        click.echo(f"Warning: the design calls for none of: {'; '.join(unused)}.", err=True)
    for item, text in pairs("ITEM=PRICE", entries):
        if item.casefold() not in known:
            raise InputError(f"There is no item {item!r}. `wayside prices DESIGN` lists them.")
        prices[known[item.casefold()]] = parse_price(text)
    if prices:
        design = update(design_path, lambda latest: with_prices(latest, prices))
    materials = materials_of(analysis, prices=design.sheet_set.unit_prices)
    for each in (each for each in materials if each.new):
        cost = "" if each.unit_price is None else f"{each.unit_price:>14,} {each.amount:>16,}"
        click.echo(f"{each.item:<50} {each.new:>6,} {each.unit:<9}{cost}".rstrip())
    unpriced = count_unpriced(materials)
    click.echo(
        f"Total of the priced items: ${priced_total(materials):,.2f}. Not priced: {unpriced}."
    )
