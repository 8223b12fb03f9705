"""Which column a heading such as `BEG MP` or `Offset (m)` stands for."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from model.importers.cells.columns import Column, squeeze
from model.importers.cells.numbers import RAISED
from model.importers.recognition.companions import companion_columns
from model.importers.recognition.forms import OTHER_COLUMNS
from model.importers.recognition.units import LONGEST_HEADING, split_unit, unit_suffix
from model.importers.recognition.vocabulary import COLUMN_WORDS, NOUNS, STATION_WORDS
from model.importers.tables import TABLES, TableSpec

_FOOTNOTE_MARK = re.compile(rf"(?<!/s)[{RAISED}]")
_NUMBER_SIGN = re.compile(r"#|\b(?:num|nbr)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Heading:
    column: str
    rank: int  # of two headings for one column, the lower is the better


def columns_of(table: str) -> dict[str, Column]:
    """What a file's column can be read as, in the table's other forms too."""
    if table == "line":
        return {name: Column(name, required=True) for name in ("key", "value")}
    others = {each.name: each for each in OTHER_COLUMNS.get(table, ())}
    spec = TABLES[table]
    return {**spec.by_name, **others, **companion_columns(table), **spec.phase_columns}


def column_for(spec: TableSpec, heading: str) -> str | None:
    """The column of that name or meaning, if the heading names no unit but the column's own."""
    found = _recognize(heading, _words(spec.name, tuple(spec.by_name)))
    if found is None or unit_suffix(heading, spec.by_name[found.column]) != "":
        return None
    return found.column


@lru_cache(maxsize=4096)
def read_heading(table: str, heading: str) -> Heading | None:
    """Return the column that the heading stands for in that table, if any."""
    return _recognize(heading, _file_words(table))


def _recognize(heading: str, words: dict[str, Heading]) -> Heading | None:
    if len(heading) > LONGEST_HEADING:
        return None
    heading = _NUMBER_SIGN.sub(" no", _FOOTNOTE_MARK.sub("", heading))
    if found := words.get(squeeze(heading)):
        return found
    bare, unit = split_unit(heading)
    if (squeeze(bare), unit) == ("grade", "in"):  # the grade behind a point, and not in inches
        return None
    found = words.get(squeeze(bare or unit.replace("%", "grade")))
    # `from_ft` gives way to `from_mp`, and `ELEV (M)` to `ELEV (FT)`.
    is_second_best = unit.startswith("m") and unit != "mph" and not unit.startswith("mi")
    if found and (is_second_best or (found.column.endswith("mp") and unit in ("ft", "feet"))):
        return Heading(found.column, found.rank + 2)
    return found


@cache
def _file_words(table: str) -> dict[str, Heading]:
    return _words(table, tuple(columns_of(table)))


@cache
def _words(table: str, columns: tuple[str, ...]) -> dict[str, Heading]:
    words: dict[str, Heading] = {}
    for rank, vocabulary in ((3, STATION_WORDS), (2, COLUMN_WORDS)):
        for name in reversed(columns):  # a word for two columns goes to the first
            words |= dict.fromkeys(_split(vocabulary.get(name, "")), Heading(name, rank))
    words |= {squeeze(name): Heading(name, 0) for name in columns}
    for noun in _split(NOUNS.get(table, "")):
        own = {noun + word: Heading(it.column, max(it.rank, 1)) for word, it in words.items()}
        naming = (noun + ending for ending in ("", "no", "number"))
        words = {**own, **words, **dict.fromkeys(naming, Heading("name", 1))}
    return words


def _split(words: str) -> list[str]:
    return [squeeze(word) for word in words.split(",") if word]
