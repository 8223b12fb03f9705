"""What a report is made of. All of its text is literal."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from export.drawing.primitives import Primitive


class SectionTitle(NamedTuple):
    text: str
    level: int = 1  # 0 is the title


class Prompt(NamedTuple):
    """Words that stand where the engineer is to write."""

    text: str


class ReportTable(NamedTuple):
    """A table. With no headings, its first column names each row."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


class Illustration(NamedTuple):
    items: Sequence[Primitive]
    caption: str


Part: TypeAlias = (
    str | SectionTitle | Prompt | ReportTable | Illustration
)  # a string is a paragraph

# What the margins of a letter page leave, in inches.
TEXT_WIDTH = 7.0
