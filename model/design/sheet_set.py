"""How the user wants the drawing set made."""

from typing import Literal, TypeAlias

import msgspec

from model.record import Record
from model.units import Position

Stage: TypeAlias = Literal["concept", "35", "65", "95", "bid", "final", "as-built"]
Paper: TypeAlias = Literal["11x17", "22x34"]
# 49 CFR 235.12 suggests the second for applications to the FRA.
Palette: TypeAlias = Literal["red-new", "yellow-new"]
# Which braking distances the plans dimension.
BrakingDimensions: TypeAlias = Literal["governing", "all", "none"]

STAGES: tuple[Stage, ...] = ("concept", "35", "65", "95", "bid", "final", "as-built")
PAPERS: tuple[Paper, ...] = ("11x17", "22x34")
PALETTES: tuple[Palette, ...] = ("red-new", "yellow-new")
BRAKING_DIMENSIONS: tuple[BrakingDimensions, ...] = ("governing", "all", "none")


class Border(Record, frozen=True, kw_only=True):
    """A firm's own border. The design carries it, so the set does not depend on another file."""

    source: str  # the name of the file that it came from
    block: str
    drawing: str  # the block's shapes and attributes, packed as text
    fields: dict[str, str] = msgspec.field(default_factory=dict)  # attribute tag to our field


class SheetSet(Record, frozen=True, kw_only=True):
    """The options of the drawing set. A field left as None suits the stage and the railroad."""

    stage: Stage = "65"
    kinds: tuple[str, ...] | None = None  # of sheet, in place of the stage's own
    omitted: tuple[str, ...] = ()  # the keys of single sheets
    start: Position | None = None
    end: Position | None = None
    feet_per_inch: float | None = None  # of the plans, at 11 x 17
    breaks: tuple[Position, ...] = ()  # between plan sheets
    number_prefix: str = ""
    numbers: dict[str, str] = msgspec.field(default_factory=dict)  # sheet key to drawing number
    paper: Paper = "11x17"
    palette: Palette = "red-new"
    comments: bool = True  # print them, with their log; a final set never does
    plain_attributes: bool = False  # in DXF, for programs that drop attributes
    border: Border | None = None
    layer_names: dict[str, str] = msgspec.field(default_factory=dict)  # ours to the client's
    unit_prices: dict[str, float] = msgspec.field(default_factory=dict)  # dollars, by item
    line: int | None = None  # the number of the one line to draw; None for all
    braking: BrakingDimensions = "governing"
