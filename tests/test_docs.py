"""The manual holds together: its links, its pictures, its contents and its columns."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from export.tables.table_kinds import KINDS
from widgets.manual import anchor_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


@pytest.mark.parametrize("kind", KINDS)
def test_the_manual_gives_the_columns_of_each_table(kind):
    columns = import_module(f"export.tables.{kind.replace('-', '_')}_table").COLUMNS
    rows = prose(ROOT / "docs/command-line.md").partition("## Tables")[2].splitlines()
    row = next(row for row in rows if f"`{kind}`" in row.split(" | ")[0])
    assert row.endswith(f"| {', '.join(columns)} |")
