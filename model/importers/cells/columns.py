"""The kinds of column: how each reads a cell into an object's fields, and writes it back."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from typing import Any, ClassVar, TypeAlias

from model.design.kinds import positions_of
from model.errors import InputError
from model.importers.cells.context import Context
from model.importers.cells.mangled import refuse_date, refuse_error, refuse_mangled_name
from model.importers.cells.number_text import (
    FEET,
    SIMPLE_NUMBER,
    int_if_whole,
    normalized,
    parse_number,
    quoted,
    strip_invisible,
)
from model.importers.cells.positions import parse_position, parse_station, position_cell
from model.storage.bounds import bounds_of
from model.storage.limits import MAX_MILES, MAX_POSITION, MAX_TEXT_LENGTH
from model.units import Direction, along_line, from_feet, line_origin, to_feet

Cell: TypeAlias = str | int | float | None
Fields: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class InputColumn:
    """A column of plain text, and the base class of the other kinds of column."""

    name: str
    _: KW_ONLY
    stored_as: str = ""  # the object's field, where that has another name
    required: bool = False  # a blank cell is refused; otherwise it gives the field's default
    numeric: ClassVar[bool] = False

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of the object's fields that the column sets."""
        return (self.stored_as or self.name,)

    def read(self, text: str, context: Context, row: Fields) -> Fields:
        """Return the fields that a cell sets.

        `row` holds the object's other fields, as far as they are known.
        """
        return {self.fields[0]: self.parse(text, context)}

    def cleaned(self, text: str) -> str:
        """Return the text without invisible characters or extra spaces."""
        return " ".join(strip_invisible(text).split())

    def checked(self, text: str) -> str:
        """Return the cleaned text.

        Raise InputError if it is too long, or a spreadsheet has turned it into a date or an error.
        """
        if SIMPLE_NUMBER.fullmatch(text):
            return text
        text = self.cleaned(text)
        refuse_error(text)
        if len(text) > MAX_TEXT_LENGTH:
            raise InputError(f"it is longer than {MAX_TEXT_LENGTH:,} characters. Shorten it.")
        if self.numeric:
            refuse_date(text)
        return text

    def cell(self, item: object, context: Context) -> Cell:
        """Return the object's value as a table shows it, or None for a blank cell."""
        value = getattr(item, self.fields[0])
        return None if value is None or value == "" else self.format(value, context)

    def text(self, item: object, context: Context) -> str:
        """Return the object's cell as text."""
        cell = self.cell(item, context)
        return "" if cell is None else str(cell)

    def choices(self, context: Context) -> tuple[str, ...]:
        """Return the values that a drop-down list should offer."""
        return ()

    def parse(self, text: str, context: Context) -> Any:
        """Return the value that the checked text stands for, or raise InputError."""
        return text

    def format(self, value: Any, context: Context) -> Cell:
        """Return the cell for a stored value."""
        return str(value)


class Name(InputColumn):
    """An object's name. One that Excel has turned into a date or a number is refused."""

    def checked(self, text: str) -> str:
        text = super().checked(text)
        refuse_mangled_name(text)
        return text


class Lever(Name):
    """A lever's name. `5.0`, as some programs save a column with blanks, is lever 5."""

    def parse(self, text: str, context: Context) -> Any:
        return re.sub(r"^(\d+)[.,]0$", r"\1", text)


class Paragraph(InputColumn):
    """Text that keeps its line breaks."""

    def cleaned(self, text: str) -> str:
        return strip_invisible(text)


@dataclass(frozen=True, kw_only=True)
class Number(InputColumn):
    """A number within the bounds of its field, with or without its unit."""

    unit: str = ""  # a pattern for what may stand beside the digits
    whole: bool = False
    lowest: float | None = None
    zero: tuple[str, ...] = ()  # words that mean zero
    numeric: ClassVar[bool] = True

    def parse(self, text: str, context: Context) -> Any:
        if self.zero and normalized(text) in self.zero:
            return 0.0
        low, high = bounds_of(self.fields[0])
        bounds = (low if self.lowest is None else self.lowest, high)
        value = parse_number(text, unit=self.unit, mark=context.mark, bounds=bounds)
        if self.whole and not value.is_integer():
            raise InputError(f"{quoted(text)} is not a whole number. Enter one.")
        return int(value) if self.whole else value

    def format(self, value: Any, context: Context) -> Cell:
        return int_if_whole(value)


class Offset(Number):
    """An offset from the reference line: `-32`, or as surveyors write it, `32' LT`."""

    _SIDED = re.compile(r"([\d.][^lr]*)([lr])(?:t|eft|ight)?\.?")

    def parse(self, text: str, context: Context) -> Any:
        found = self._SIDED.fullmatch(normalized(text))
        feet = super().parse(found[1] if found else text, context)
        return 0 - feet if found and found[2] == "l" else feet


class Slope(Number):
    """A grade in percent: `0.5`, `26.4 ft/mi` or `1 in 200`."""

    PERCENT_PER_UNIT: ClassVar = {"ft/mi": 100 / 5280, "\u2030": 0.1, "ft/ft": 100}
    _RATIO = re.compile(r"([+-]?)1 in ([1-9][\d.,]*)")

    def parse(self, text: str, context: Context) -> Any:
        words = normalized(text)
        unit = next((unit for unit in self.PERCENT_PER_UNIT if words.endswith(unit)), None)
        if unit:
            value = parse_number(words.removesuffix(unit), mark=context.mark)
            percent = round(value * self.PERCENT_PER_UNIT[unit], 10)
        elif ratio := self._RATIO.fullmatch(words):
            percent = 100 / parse_number(ratio[1] + ratio[2], mark=context.mark)
        else:
            return super().parse(text, context)
        if abs(percent) > (steepest := bounds_of("grade_pct")[1]):
            raise InputError(f"{quoted(text)} is steeper than {steepest}%. Correct it.")
        return percent


class PositionColumn(InputColumn):
    """A milepost or a station."""

    numeric = True

    def parse(self, text: str, context: Context) -> Any:
        return parse_position(text, context.stationing, context.mark)

    def format(self, value: Any, context: Context) -> Cell:
        return position_cell(value, context.design.stationing)


class DistanceColumn(InputColumn):
    """A distance along the reference line, in feet or as a station."""

    numeric = True

    def parse(self, text: str, context: Context) -> Any:
        feet = parse_station(text)
        if feet is None:
            feet = parse_number(text, unit=FEET, mark=context.mark)
        if abs(from_feet(feet)) > MAX_POSITION:
            raise InputError(f"{quoted(text)} is more than {MAX_MILES:,} miles out. Correct it.")
        return line_origin(context.line) + from_feet(feet)

    def format(self, value: Any, context: Context) -> Cell:
        return int_if_whole(to_feet(along_line(value)))


class Degree(Number):
    """A degree of curve: `2.5`, `2°30'` or `2d 30m 00s`."""

    _SEXAGESIMAL = re.compile(
        r"(\d{1,3}) ?(?:°|degrees?|deg\.?|d|:|-| ) ?(\d\d?(?:[.,]\d+)?)"
        r" ?(?:['\u2019\u2032:-]|min|m|$| )"
        r" ?(?:(\d\d?(?:[.,]\d+)?) ?(?:[\"\u201d]|''|\u2032\u2032|sec|s)?)?"
    )

    def parse(self, text: str, context: Context) -> Any:
        found = self._SEXAGESIMAL.fullmatch(normalized(text))
        if found is None:
            return super().parse(text, context)
        degrees, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups("0"))
        if max(minutes, seconds) >= 60 or degrees >= bounds_of("degree")[1]:
            raise InputError(f"{quoted(text)} is not an angle. Enter one such as 2.5 or 2°30'.")
        return degrees + minutes / 60 + seconds / 3600


class Footprint(InputColumn):
    """A house's width by its length, in feet: `8x12`."""

    @property
    def fields(self) -> tuple[str, ...]:
        return ("width_ft", "length_ft")

    def read(self, text: str, context: Context, row: Fields) -> Fields:
        sides = re.split(r"x|\u00d7|\*|by", normalized(text))
        if len(sides) != 2:
            raise InputError(f"{quoted(text)} is not a size. Enter width by length, such as 8x12.")
        bounds = bounds_of("width_ft")
        sizes = (parse_number(side, unit=FEET, mark=context.mark, bounds=bounds) for side in sides)
        return dict(zip(self.fields, sizes, strict=True))

    def cell(self, item: object, context: Context) -> Cell:
        return "x".join(str(int_if_whole(getattr(item, name))) for name in self.fields)


@dataclass(frozen=True, kw_only=True)
class ChoiceColumn(InputColumn):
    """One of a fixed set of values, each of which may have synonyms."""

    words: Mapping[str, str] = field(hash=False)  # each value, and other words for it

    def choices(self, context: Context) -> tuple[str, ...]:
        return tuple(self.words)

    def knows(self, text: str) -> bool:
        """Return whether the text is one of the values, or a synonym of one."""
        return alphanumeric_key(text) in _spellings(tuple(self.words.items()))

    def parse(self, text: str, context: Context) -> Any:
        return parse_choice(text, self.words)


class SignalKind(ChoiceColumn):
    """A kind of signal. `ABS` is refused, because it has two meanings."""

    def parse(self, text: str, context: Context) -> Any:
        if text == "ABS":
            raise InputError(
                "'ABS' could be absolute, or automatic block. Write absolute or automatic."
            )
        return super().parse(text, context)


_YES_NO = {"yes": "y, true, t, 1, x", "no": "n, false, f, 0"}


class YesNo(InputColumn):
    """A flag, written as yes or no, true or false, or 1 or 0."""

    def choices(self, context: Context) -> tuple[str, ...]:
        return tuple(_YES_NO)

    def parse(self, text: str, context: Context) -> Any:
        return parse_choice(text, _YES_NO) == "yes"

    def format(self, value: Any, context: Context) -> Cell:
        return "yes" if value else "no"


@dataclass(frozen=True, kw_only=True)
class YesNoOrBlank(ChoiceColumn):
    """A flag that may be left blank, and then follows from the object's other fields."""

    words: Mapping[str, str] = field(hash=False, default_factory=lambda: _YES_NO)

    def parse(self, text: str, context: Context) -> Any:
        return parse_choice(text, self.words) == "yes"

    def format(self, value: Any, context: Context) -> Cell:
        return "yes" if value else "no"


COMPASS_WORDS = {
    point: f"{point[0]}, {point[0]}b, {point[0]}bd, {point[0]}wd, "
    f"{point}bound, {point}ward, {point}wards"
    for point in ("north", "south", "east", "west")
}


class DirectionColumn(InputColumn):
    """A direction of travel, by the timetable's compass."""

    _WORDS: ClassVar = {
        **COMPASS_WORDS,
        "increasing": "inc, ascending",
        "decreasing": "dec, descending",
    }

    def choices(self, context: Context) -> tuple[str, ...]:
        lines = context.design.lines_by_number.values()
        return tuple(dict.fromkeys(line.compass(way) for line in lines for way in Direction))

    def parse(self, text: str, context: Context) -> Any:
        if not self.required and alphanumeric_key(text) in ("all", "both", "either", "any"):
            return None
        word = parse_choice(text, self._WORDS)
        line = context.design.line_at(line_origin(context.line))
        for direction in Direction:
            if word in (direction.value, line.compass(direction)):
                return direction
        raise InputError(
            f"{quoted(text)} is not a direction of this line, whose mileposts increase to the "
            f"{line.increasing_direction}. Use {' or '.join(map(line.compass, Direction))}, or set "
            f"increasing_direction in the {'lines' if line.number else 'line'} table."
        )

    def cell(self, item: Any, context: Context) -> Cell:
        direction = getattr(item, self.fields[0])
        position = next(iter(positions_of(item)), line_origin(getattr(item, "line", 0)))
        return None if direction is None else context.design.line_at(position).compass(direction)


def parse_choice(text: str, words: Mapping[str, str]) -> str:
    """Return the key of `words` that the text or its synonym names, or raise InputError."""
    if value := _spellings(tuple(words.items())).get(alphanumeric_key(text)):
        return value
    raise InputError(f"{quoted(text)} is not known here. Use one of: {', '.join(words)}.")


@cache
def _spellings(words: tuple[tuple[str, str], ...]) -> dict[str, str]:
    """Return the value that each spelling stands for, by its alphanumeric key."""
    pairs = ((word, value) for value, others in words for word in (value, *others.split(",")))
    return {alphanumeric_key(word): value for word, value in pairs if word}


def alphanumeric_key(text: str) -> str:
    """Return only the text's letters and digits, in lower case."""
    return re.sub(r"[\W_]+", "", normalized(text))
