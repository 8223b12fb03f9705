"""Reading unit prices from a table, such as the materials table with its prices filled in."""

from pathlib import Path

from model.errors import InputError
from model.materials import parse_price


def read_prices(path: Path) -> dict[str, float | None]:
    """Return the unit price of each item in the table. Rows with no price are skipped."""
    from model.importers.sources import read_grids

    rows = read_grids(path, [])[0].rows
    headings = ["_".join(cell.lower().split()) for cell in rows[0]] if rows else []
    if not {"item", "unit_price"} <= set(headings):
        raise InputError(f"{path}, row 1: give the columns item and unit_price.")
    prices: dict[str, float | None] = {}
    for number, row in enumerate(rows[1:], 2):
        cells = dict(zip(headings, row, strict=False))
        try:
            price = parse_price(cells.get("unit_price", ""))
        except InputError as error:
            raise InputError(f"{path}, row {number}: {error}") from error
        if price is not None and cells.get("item", "").strip():
            prices[cells["item"].strip()] = price
    return prices
