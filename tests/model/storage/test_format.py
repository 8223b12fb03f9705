"""The format is frozen: what a released version wrote must mean the same forever."""

import json
from pathlib import Path

import msgspec
from msgspec import inspect

from export.drawing.artwork import Artwork, unpack
from model.design import Design
from model.review.digests import design_digest
from model.standards.limits import Limits
from model.storage.canonical import plain
from model.storage.file import load

ROOT = Path(__file__).parents[3]
FORMATS = ROOT / "tests" / "formats"


def parts_of(kind):
    if isinstance(kind, inspect.DictType):
        return [kind.value_type]
    if hasattr(kind, "item_type"):
        return [kind.item_type]
    return getattr(kind, "item_types", ()) or getattr(kind, "types", ())


def records_in(kind):
    """Every kind of record that this type can hold, by name."""
    found, inner = {}, parts_of(kind)
    if isinstance(kind, inspect.StructType | inspect.NamedTupleType):
        found, inner = {kind.cls.__name__: kind}, [field.type for field in kind.fields]
    for part in inner:
        found |= records_in(part)
    return found


def type_text(kind):
    if isinstance(kind, inspect.LiteralType):
        return "|".join(map(json.dumps, sorted(kind.values)))
    if isinstance(kind, inspect.EnumType):
        return "|".join(sorted(json.dumps(member.value) for member in kind.cls))
    if hasattr(kind, "cls"):
        return kind.cls.__name__
    parts = [type_text(part) for part in parts_of(kind)]
    if isinstance(kind, inspect.UnionType):
        return "|".join(sorted(parts))
    name = type(kind).__name__.removesuffix("Type").lower().replace("vartuple", "list")
    return f"{name}[{', '.join(parts)}]" if parts else name


def field_lines():
    """Each stored field with its type and default. A border's packed artwork is stored too."""
    records = records_in(inspect.type_info(Design)) | records_in(inspect.type_info(Artwork))
    for name, record in sorted(records.items()):
        for field in record.fields:
            line = f"{name}.{field.encode_name}: {type_text(field.type)}"
            if not field.required:
                factory = field.default_factory
                default = field.default if factory is msgspec.NODEFAULT else factory()
                line += f" = {json.dumps(plain(default))}"
            yield line


def written_fields(value, text):
    """The fields that the file spells out. `text` is the JSON that `value` was read from."""
    if isinstance(value, msgspec.Struct):
        for key, part in text.items():
            yield type(value).__name__, key
            yield from written_fields(getattr(value, key), part)
    elif isinstance(value, tuple):
        for each, part in zip(value, text, strict=True):
            yield from written_fields(each, part)


def stored_fields():
    records = records_in(inspect.type_info(Design))
    return {(name, field.name) for name, record in records.items() for field in record.fields}


# Version 1 could turn these off. They now have defaults, since safety rests on them.
ALWAYS_ON = (
    "power_switch",
    "hand_switch",
    "approach_signal",
    "outline",
    "fouling",
    "locking",
    "crossing",
)


def test_a_safety_rule_that_version_1_turned_off_takes_its_default(tmp_path):
    document = json.loads((FORMATS / "version-1.wayside").read_bytes())
    document["standards"][0]["limits"] = dict.fromkeys(ALWAYS_ON)
    (tmp_path / "off.wayside").write_text(json.dumps(document))
    assert load(tmp_path / "off.wayside").standards[0].limits == Limits()


def test_every_field_of_version_1_is_still_read_with_the_same_default():
    now = dict(line.split(": ", 1) for line in field_lines())
    for line in (FORMATS / "version-1.txt").read_text("utf-8").splitlines():
        name, was = line.split(": ", 1)
        if name.removeprefix("Limits.") in ALWAYS_ON:
            continue
        (types, _, default), (new_types, _, new_default) = (
            text.partition(" = ") for text in (was, now[name])
        )
        assert set(types.split("|")) <= set(new_types.split("|")), name
        assert default in ("", new_default), name


def test_a_stored_border_still_unpacks():
    artwork = unpack(load(FORMATS / "version-1.wayside").sheet_set.border.drawing)
    assert [blank.tag for blank in artwork.blanks] == ["DWG_NO", "CLIENT", "OFFICE"]


def test_an_upgrade_does_not_void_an_approval():
    """This is the digest that version 1 gave, and approvals in users' files hold its like."""
    assert design_digest(load(FORMATS / "version-1.wayside")) == "d0077afd03e21b407755"
