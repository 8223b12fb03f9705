"""The manual holds together, keeps its length, and lists just what the program has."""

import ast
import re
import shlex
import tomllib
from functools import cache
from importlib import import_module
from pathlib import Path

import click
import pytest
from msgspec import inspect

from app.cli.command_modules import COMMANDS
from app.cli.group import wayside
from export.sets.sheet_kinds import KINDS as SHEET_KINDS
from export.tables.table_kinds import KINDS
from model.design import COLLECTIONS, Design
from model.design.sheet_set import STAGES
from model.importers.tables import TABLES
from model.standards.library import built_in_keys
from model.standards.limits import Limits
from model.standards.standard import Standard
from model.storage.stored_phases import StoredPhases
from model.storage.template_files import TemplateHead
from widgets.manual import anchor_of
from widgets.tools.registry import TOOL_GROUPS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MOST_WORDS = 25_209  # the manual of the first release, by `cat README.md docs/*.md | wc -w`
SOURCE_FOLDERS = ("app", "widgets", "export", "model", "resources", "installer")


def text_of(*names):
    """Return these pages of docs/, or with no names the whole manual."""
    pages = [ROOT / "docs" / name for name in names] or PAGES
    return "\n".join(page.read_text(encoding="utf-8") for page in pages)


def section(name, heading):
    """Return what stands under a heading, as far as the next of its level."""
    marks = heading.split()[0]
    return re.split(rf"(?m)^{marks} ", text_of(name).split(f"\n{heading}\n")[1])[0]


def quoted(text):
    return re.findall(r"`([^`\n]+)`", re.sub(r"(?ms)^```.*?^```", "", text))


def rows_of(text):
    """Return the rest of each table row, by each quoted name in its first cell."""
    rows = re.findall(r"(?m)^\| (.+?) \| (.*) \|$", text)
    return {name: rest for first, rest in rows for name in quoted(first)}


@cache
def source_of(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    return [path.read_text(encoding="utf-8") for path in paths]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def links(page):
    """Each relative link's file and anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if not re.match(r"[a-z]+:", target):
            name, _, anchor = target.partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    return {anchor_of(heading) for heading in re.findall(r"(?m)^#+ (.*)$", prose(page))}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_manual_links_only_within_itself_since_nothing_else_is_installed():
    manual = (ROOT / "docs").resolve()
    targets = {file for page in PAGES[1:] for file, _ in links(page)}
    assert [file for file in targets if not file.resolve().is_relative_to(manual)] == []


def test_no_picture_is_left_over():
    linked = {file for page in PAGES for file, _ in links(page)}
    pictures = (ROOT / "docs" / "images").iterdir()
    assert [file.name for file in pictures if file.resolve() not in linked] == []


def test_the_manual_holds_only_pages_and_pictures_since_all_of_it_ships():
    files = [file for file in (ROOT / "docs").rglob("[!.]*") if file.is_file()]
    assert [file.name for file in files if file.suffix not in (".md", ".png")] == []


@pytest.mark.parametrize("contents", ["README.md", "docs/index.md"])
def test_every_page_is_listed(contents):
    listed = {file.name for file, _ in links(ROOT / contents)} | {"index.md"}
    assert [page.name for page in PAGES[1:] if page.name not in listed] == []


def test_the_manual_is_no_longer_than_that_of_the_first_release():
    assert len(text_of().split()) <= MOST_WORDS


def test_the_commands_are_listed():
    assert rows_of(text_of("command-line.md").partition("\n## ")[0]).keys() == COMMANDS.keys()


def commands_under(group):
    for name in group.list_commands(None):
        yield (command := group.get_command(None, name))
        if isinstance(command, click.Group):
            yield from commands_under(command)


def options_of(*commands):
    options = (option for command in commands for option in command.params)
    return {"--help", *(name for each in options for name in (*each.opts, *each.secondary_opts))}


def test_every_option_that_is_mentioned_exists():
    mentioned = set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", text_of())) - {"--strict"}  # mypy's
    assert mentioned - options_of(*commands_under(wayside)) == set()


def test_every_example_uses_the_options_of_its_own_command():
    text = text_of().replace("\\\n", " ")
    examples = re.findall(r"(?m)^wayside ([a-z].*)", text) + re.findall(
        r"`wayside ([a-z].*?)`", text
    )
    assert len(examples) > 30
    for example in examples:
        words, command = shlex.split(example), wayside
        while words and isinstance(command, click.Group):
            command = command.get_command(None, words.pop(0))
        assert command, example
        assert {word for word in words if word.startswith("-")} <= options_of(command), example


def test_the_tables_that_come_out_are_listed_with_their_columns():
    rows = rows_of(section("command-line.md", "## Tables"))
    modules = {
        kind: import_module(f"export.tables.{kind.replace('-', '_')}_table") for kind in KINDS
    }
    assert {kind: row.split(" | ")[1] for kind, row in rows.items()} == {
        kind: ", ".join(module.COLUMNS) for kind, module in modules.items()
    }


def test_the_tables_that_go_in_are_listed_with_their_columns():
    rows = rows_of(section("imports.md", "## The tables"))
    assert rows.keys() == {"line", *TABLES}
    for name in TABLES.keys() - {"line"}:
        columns, listed = TABLES[name].columns, re.sub(r"\(.*?\)", "", rows[name])
        required, _, optional = (re.findall(r"\w+", part) for part in listed.partition("["))
        assert {*required, *optional} == {each.name for each in columns} - {"line"}, name
        assert set(required) == {each.name for each in columns if each.required}, name


def unpacks_a_rule(node):
    makes_findings = isinstance(node, ast.FunctionDef) and "Finding" in ast.unparse(
        node.returns or []
    )
    return makes_findings and re.search(r"\brule, \w+ (=|in) ", ast.unparse(node))


def rules_in_source():
    """Return each text that model/ gives as a `rule`: to a function, or first in a pair."""
    trees = [ast.parse(source) for source in source_of("model") if "finding" in source.lower()]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    places = {}  # by function, where `rule` stands among its arguments
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names = [each.arg for each in node.args.args if each.arg != "self"]
            if "rule" in names:
                places.setdefault(node.name, set()).add(names.index("rule"))
    given = []
    for node in nodes:
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            given += [each for n, each in enumerate(node.args) if n in places.get(name, ())]
            given += [each.value for each in node.keywords if each.arg == "rule"]
        elif unpacks_a_rule(node):
            for each in ast.walk(node):
                given += getattr(each, "keys", []) + getattr(each, "elts", [])[:1]
    texts = {each.value for each in given if isinstance(each, ast.Constant)}
    names = {text for text in texts if isinstance(text, str) and re.fullmatch("[a-z-]+", text)}
    return names - {"error", "warning", "note"}


def test_the_rules_are_listed():
    assert set(rows_of(section("checks.md", "## Rules"))) == rules_in_source()


def fields_in(kind, skipped=()):
    """Return the stored name of each field of a record, and of the records inside it."""
    if isinstance(kind, type):
        kind = inspect.type_info(kind)
    if isinstance(kind, inspect.StructType | inspect.NamedTupleType):
        fields = [field for field in kind.fields if field.name not in skipped]
        return {name for each in fields for name in (each.encode_name, *fields_in(each.type))}
    parts = [getattr(kind, name) for name in ("item_type", "value_type") if hasattr(kind, name)]
    parts += [*getattr(kind, "item_types", ()), *getattr(kind, "types", ())]
    return {name for part in parts for name in fields_in(part)}


def test_each_kind_of_object_is_listed_with_its_stored_fields():
    rows = rows_of(text_of("file-format.md"))
    listed = {key: set(quoted(rows[key])) - {"id"} for key in COLLECTIONS.values()}
    assert listed == {key: fields_in(kind) - {"id"} for kind, key in COLLECTIONS.items()}


def test_every_other_stored_field_is_named():
    stored = fields_in(Design, ("standards", "staging")) | fields_in(StoredPhases)
    stored |= {"standards", "template", *fields_in(TemplateHead)}
    assert stored - set(quoted(text_of("file-format.md"))) == set()


def test_every_key_of_a_standard_is_named():
    pages = text_of("standards.md", "editing-data.md", "headways.md", "simulation.md")
    named = {word for text in quoted(pages) for word in re.findall(r"\w+", text)}
    assert fields_in(Standard) - named == set()


def test_each_section_of_the_limits_is_listed_with_its_keys():
    rows = rows_of(section("standards.md", "### `[limits]`"))
    sections = (each for each in inspect.type_info(Limits).fields if fields_in(each.type))
    assert {name: set(quoted(row)) for name, row in rows.items()} == {
        each.name: fields_in(each.type) - {"clause", "unconfirmed"} for each in sections
    }


def test_the_standards_are_listed():
    assert set(rows_of(text_of("standards.md").partition("\n## ")[0])) == set(built_in_keys())


def test_each_stage_is_listed_with_its_sheets():
    listed = {}
    for stage, row in rows_of(section("submittals.md", "## Sheets by stage")).items():
        base, without, added = re.fullmatch(
            r"(?:Those of `?(\w+)`?(?: without (.*?))?(?:, and |$))?(.*)", row
        ).groups("")
        listed[stage] = listed.get(base, set()) - set(quoted(without)) | set(quoted(added))
    kinds = [kind for kind in SHEET_KINDS if kind.name not in ("changes", "comments")]
    assert listed == {stage: {k.name for k in kinds if stage in k.stages} for stage in STAGES}
    assert [
        k.name for k in kinds if f"`{k.name}` ({k.series})" not in text_of("submittals.md")
    ] == []


def test_the_tools_are_listed_in_their_groups():
    table = section("drafting.md", "## Tools").lower()
    groups = (", ".join(tool.name.lower() for tool in tools) for tools in TOOL_GROUPS[1:])
    assert [group for group in groups if f"| {group} |" not in table] == []


def test_the_layers_of_model_are_listed_in_order():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    (layers,) = (each["layers"] for each in contracts if each.get("containers") == ["model"])
    listed = list(rows_of(section("architecture.md", "## The layers of model")))
    depths = {name: depth for depth, layer in enumerate(layers) for name in layer.split(" | ")}
    assert set(listed) == depths.keys()
    assert listed == sorted(listed, key=depths.get)


def test_every_path_that_is_mentioned_exists():
    folders = "|".join((*SOURCE_FOLDERS, "tests", r"\.ci"))
    paths = set(re.findall(rf"(?<![\w/])(?:{folders})/[\w/.-]*[\w/]", text_of()))
    assert len(paths) > 20
    assert [p for p in paths if not (ROOT / p).exists() and "version-N" not in p] == []


def test_every_name_that_is_mentioned_is_in_the_source():
    source = "\n".join(source_of(*SOURCE_FOLDERS) + source_of("tests"))
    defined = set(re.findall(r"(?m)^ *(?:class |def )?(\w+)[(: ]", source))
    code_names = {name for name in quoted(text_of("architecture.md")) if name.isidentifier()}
    modules = {path.stem for path in (ROOT / "model").iterdir()}
    assert code_names - defined - modules - {"WAYSIDE_SAMPLES"} == set()
    other_names = {name for name in quoted(text_of()) if re.fullmatch(r"[a-z]+(_[a-z\d]+)+", name)}
    assert other_names - set(re.findall(r"\w+", source)) == set()
