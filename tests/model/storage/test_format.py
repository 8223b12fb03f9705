"""The format is frozen: what a released version wrote must mean the same forever."""

import json
from pathlib import Path

import msgspec
from msgspec import inspect
from msgspec.structs import replace

from export.drawing.artwork import Artwork, unpack
from model.design import Design
from model.design.phases import EXISTING
from model.phases.views import at_phase
from model.review.digests import design_digest
from model.standards.limits import Limits
from model.storage.canonical import plain
from model.storage.file import load, to_bytes
from model.storage.migrations import current_version
from model.storage.stored_phases import StoredPhases
from model.storage.template_files import TemplateHead

ROOT = Path(__file__).parents[3]
FORMATS = ROOT / "tests" / "formats"
NEWEST = FORMATS / f"version-{current_version()}.wayside"
IN_MEMORY_ONLY = "staging"  # the file has StoredPhases in its place


def parts_of(kind):
    if isinstance(kind, inspect.DictType):
        return [kind.value_type]
    if hasattr(kind, "item_type"):
        return [kind.item_type]
    return getattr(kind, "item_types", ()) or getattr(kind, "types", ())


def fields_of(record):
    return [field for field in record.fields if field.name != IN_MEMORY_ONLY]


def records_in(kind):
    """Every kind of record that this type can hold, by name."""
    found, inner = {}, parts_of(kind)
    if isinstance(kind, inspect.StructType | inspect.NamedTupleType):
        found, inner = {kind.cls.__name__: kind}, [field.type for field in fields_of(kind)]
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
    records = {}
    for root in (Design, StoredPhases, TemplateHead, Artwork):
        records |= records_in(inspect.type_info(root))
    for name, record in sorted(records.items()):
        for field in fields_of(record):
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
    return {(name, field.name) for name, record in records.items() for field in fields_of(record)}


def test_no_field_type_or_default_changes_without_a_new_version():
    assert list(field_lines()) == NEWEST.with_suffix(".txt").read_text("utf-8").splitlines()


def test_the_saved_design_has_every_field():
    text = json.loads(NEWEST.read_bytes())
    del text["format"], text["version"]
    phases = {key: text.pop(key) for key in StoredPhases.__struct_fields__}
    assert set(phases["phases"][0]) == set(type(StoredPhases().future).__struct_fields__)
    existing = at_phase(load(NEWEST), EXISTING)
    existing = replace(existing, review=replace(existing.review, issues=existing.staging.issues))
    assert stored_fields() - set(written_fields(existing, text)) == set()


def test_the_saved_design_is_written_again_as_it_was():
    assert to_bytes(load(NEWEST)).splitlines() == NEWEST.read_bytes().splitlines()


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
