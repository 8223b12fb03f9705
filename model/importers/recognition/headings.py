"""Which column a heading such as `BEG MP` or `Offset (m)` stands for."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from model.importers.cells.columns import InputColumn, alphanumeric_key
from model.importers.cells.number_text import SUPERSCRIPTS
from model.importers.recognition.companions import companion_columns
from model.importers.recognition.forms import OTHER_COLUMNS
from model.importers.recognition.units import LONGEST_HEADING, split_unit, unit_suffix
from model.importers.recognition.vocabulary import COLUMN_WORDS, NOUNS, STATION_WORDS
from model.importers.tables import TABLES, TableSpec

_FOOTNOTE_MARK = re.compile(rf"(?<!/s)[{SUPERSCRIPTS}]")
_NUMBER_SIGN = re.compile(r"#|\b(?:num|nbr)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class HeadingMatch:
    """The column that a heading stands for, and how well it matches."""

    column: str
    rank: int  # of two headings for one column, the lower is the better


def columns_of(table: str) -> dict[str, InputColumn]:
    """Return every column that the table can have, in any of its forms, by name."""
    if table == "line":
        return {name: InputColumn(name, required=True) for name in ("key", "value")}
    others = {each.name: each for each in OTHER_COLUMNS.get(table, ())}
    spec = TABLES[table]
    return {**spec.by_name, **others, **companion_columns(table), **spec.phase_columns}


def column_for(spec: TableSpec, heading: str) -> str | None:
    """Return the column that the heading stands for, or None if it has none or another unit."""
    found = _recognize(heading, _words(spec.name, tuple(spec.by_name)))
    if found is None or unit_suffix(heading, spec.by_name[found.column]) != "":
        return None
    return found.column


@lru_cache(maxsize=4096)
def read_heading(table: str, heading: str) -> HeadingMatch | None:
    """Return the column that the heading stands for in that table, if any."""
    return _recognize(heading, _file_words(table))


def _recognize(heading: str, words: dict[str, HeadingMatch]) -> HeadingMatch | None:
    """Return the heading's match among `words`, ignoring its unit and footnote marks."""
    if len(heading) > LONGEST_HEADING:
        return None
    heading = _NUMBER_SIGN.sub(" no", _FOOTNOTE_MARK.sub("", heading))
    if found := words.get(alphanumeric_key(heading)):
        return found
    bare, unit = split_unit(heading)
    if (alphanumeric_key(bare), unit) == (
        "grade",
        "in",
    ):  # the grade behind a point, and not in inches
        return None
    found = words.get(alphanumeric_key(bare or unit.replace("%", "grade")))
    # `from_mp` is preferred to `from_ft`, and `ELEV (FT)` to `ELEV (M)`.
    is_second_best = unit.startswith("m") and unit != "mph" and not unit.startswith("mi")
    if found and (is_second_best or (found.column.endswith("mp") and unit in ("ft", "feet"))):
        return HeadingMatch(found.column, found.rank + 2)
    return found


@cache
def _file_words(table: str) -> dict[str, HeadingMatch]:
    return _words(table, tuple(columns_of(table)))


@cache
def _words(table: str, columns: tuple[str, ...]) -> dict[str, HeadingMatch]:
    """Return the match for each spelling of the columns' headings."""
    words: dict[str, HeadingMatch] = {}
    for rank, vocabulary in ((3, STATION_WORDS), (2, COLUMN_WORDS)):
        for name in reversed(columns):  # a word for two columns goes to the first
            words |= dict.fromkeys(_split(vocabulary.get(name, "")), HeadingMatch(name, rank))
    words |= {alphanumeric_key(name): HeadingMatch(name, 0) for name in columns}
    for noun in _split(NOUNS.get(table, "")):
        own = {noun + word: HeadingMatch(it.column, max(it.rank, 1)) for word, it in words.items()}
        naming = (noun + ending for ending in ("", "no", "number"))
        words = {**own, **words, **dict.fromkeys(naming, HeadingMatch("name", 1))}
    return words


def _split(words: str) -> list[str]:
    return [alphanumeric_key(word) for word in words.split(",") if word]
