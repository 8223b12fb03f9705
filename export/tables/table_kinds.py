"""The kinds of table that come out. Each is the module of that name, with `build(analysis)`."""

import importlib
from typing import TYPE_CHECKING

from export.tables.table_data import Table

if TYPE_CHECKING:
    from model.analysis.analysis import Analysis

KINDS = (
    "signals",
    "routes",
    "aspects",
    "lamp-out",
    "braking",
    "findings",
    "profile",
    "locking",
    "crossings",
    "headways",
    "control-lines",
    "tests",
    "materials",
    "cutover",
    "comments",
    "waivers",
)


def build_table(analysis: "Analysis", kind: str) -> Table:
    """Return the table of one of the KINDS."""
    module = importlib.import_module(f"export.tables.{kind.replace('-', '_')}_table")
    table: Table = module.build(analysis)
    return table
