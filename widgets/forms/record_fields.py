"""A record's fields as text, by their declared types, so that a new field needs no new form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import msgspec
from msgspec import inspect

from model.errors import InputError
from model.importers.cells.columns import parse_choice
from model.importers.cells.number_text import int_if_whole, parse_number, quoted
from model.record import Record
from widgets.forms.cell_model import ColumnHeading
from widgets.forms.field_labels import label_of, tip_of

_YES_NO = {"yes": "y, true, 1, x", "no": "n, false, 0"}
_NUMBERS = (inspect.IntType, inspect.FloatType)
_SIMPLE = (*_NUMBERS, inspect.StrType, inspect.BoolType, inspect.LiteralType)


@dataclass(frozen=True)
class RecordField:
    """One field of a record, which converts its value to and from text."""

    owner: str
    key: str
    type: inspect.Type
    default: Any  # NODEFAULT if it must be given

    @property
    def heading(self) -> ColumnHeading:
        numeric = isinstance(self.type, _NUMBERS)
        return ColumnHeading(self.key, label_of(self.key), tip_of(self.owner, self.key), numeric)

    @property
    def is_flag(self) -> bool:
        """Whether its value is yes or no."""
        return isinstance(self.type, inspect.BoolType)

    @property
    def choices(self) -> Sequence[str]:
        if isinstance(self.type, inspect.LiteralType):
            return [str(value) for value in self.type.values]
        return list(_YES_NO) if self.is_flag else ()

    def text(self, value: Any) -> str:
        """Return a value of this field as the text to edit."""
        if value is None or value is msgspec.NODEFAULT:
            return ""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, tuple):
            return ", ".join(value)
        return str(int_if_whole(value) if isinstance(value, float) else value)

    def parse(self, text: str) -> Any:
        """Return the value that some text stands for, or raise InputError. Blank is the default."""
        text = text.strip()
        if not text:
            if self.default is msgspec.NODEFAULT:
                raise InputError("it is empty. Fill it in.")
            return self.default
        if self.is_flag:
            return parse_choice(text, _YES_NO) == "yes"
        if self.choices:
            return parse_choice(text, dict.fromkeys(self.choices, ""))
        if isinstance(self.type, _NUMBERS):
            return _number(text, self.type)
        if isinstance(self.type, inspect.VarTupleType):
            return tuple(text.replace(",", " ").split())
        return text


def _number(text: str, kind: inspect.IntType | inspect.FloatType) -> float:
    low = next((bound for bound in (kind.ge, kind.gt) if bound is not None), -(10**7))
    value = parse_number(text, mark=".", bounds=(low, 10**7 if kind.le is None else kind.le))
    if value == kind.gt:
        raise InputError(f"it must be more than {value:g}.")
    if isinstance(kind, inspect.IntType) and not value.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number. Enter one.")
    return int(value) if isinstance(kind, inspect.IntType) else value


@cache
def _typed_fields(kind: type[Record]) -> list[tuple[inspect.Field, inspect.Type]]:
    """Return each field of a record with its type, leaving None out of a union."""
    info = inspect.type_info(kind)
    assert isinstance(info, inspect.StructType)
    typed = []
    for field in info.fields:
        types = field.type.types if isinstance(field.type, inspect.UnionType) else (field.type,)
        typed.append((field, next(t for t in types if not isinstance(t, inspect.NoneType))))
    return typed


def fields_of(kind: type[Record]) -> dict[str, RecordField]:
    """Return the fields of a record that one cell can hold, by name."""
    return {
        field.name: RecordField(kind.__name__, field.name, each, field.default)
        for field, each in _typed_fields(kind)
        if isinstance(each, _SIMPLE)
        or (isinstance(each, inspect.VarTupleType) and isinstance(each.item_type, inspect.StrType))
    }


def parts_of(kind: type[Record]) -> dict[str, tuple[type[Record], bool]]:
    """Return the kind of each record nested in this one, and whether it is optional."""
    return {
        field.name: (each.cls, isinstance(field.type, inspect.UnionType))
        for field, each in _typed_fields(kind)
        if isinstance(each, inspect.StructType) and issubclass(each.cls, Record)
    }


def texts_of(record: Record) -> dict[str, str]:
    """Return the text of each field of a record, by name."""
    return {key: f.text(getattr(record, key)) for key, f in fields_of(type(record)).items()}


def parse_fields(kind: type[Record], texts: Mapping[str, str], where: str) -> dict[str, Any]:
    """Return the value of each field's text, or raise an InputError that begins with `where`."""
    fields, values, problems = fields_of(kind), {}, []
    for key, text in texts.items():
        try:
            values[key] = fields[key].parse(text)
        except InputError as error:
            problems.append(f"{where}, {label_of(key)}: {error}")
    if problems:
        raise InputError(*problems)
    return values
