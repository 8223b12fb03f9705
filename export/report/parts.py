"""The parts that a report is made of. Their text is printed as it is, with no markup."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from export.drawing.primitives import Primitive


class SectionTitle(NamedTuple):
    """The heading of a section."""

    text: str
    level: int = 1  # 0 is the title


class Prompt(NamedTuple):
    """A highlighted instruction at a place where the engineer is to write."""

    text: str


class ReportTable(NamedTuple):
    """A table. With no headings, its first column names each row."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


class Illustration(NamedTuple):
    """A picture with its caption."""

    items: Sequence[Primitive]
    caption: str


Part: TypeAlias = str | SectionTitle | Prompt | ReportTable | Illustration  # str is a paragraph

# What the margins of a letter page leave, in inches.
TEXT_WIDTH = 7.0
