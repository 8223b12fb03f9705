"""Plays the guides that build the Mesa line, and holds the program to what they promise."""

import re

import pytest
from pypdf import PdfReader

from model.storage.file import load
from model.units import to_feet
from tests.app.guides import GuideReader, blocks_of, page_of
from widgets.manual import manual_folder

GUIDES = ("track-chart.md", "control-point.md", "answer-a-checker.md", "write-a-standard.md")


@pytest.fixture
def user():
    """In place of the one in conftest.py: here the dialogs are real."""
    return type("User", (), {"answers": []})


def test_the_guides_do_what_they_say(open_window, tmp_path):
    reader = GuideReader(window := open_window(), tmp_path)
    try:
        follow(reader, tmp_path)
    finally:
        window.document.close()  # or a failure would end in a question that nobody answers
    pages = " ".join(word for name in GUIDES for word in page_of(name).split())
    assert [text for text in reader.typed if f"`{text}`" not in pages] == []
    assert [command for command in reader.chosen if f"> {command}**" not in pages] == []


def follow(reader, folder):
    reader.import_the_chart()
    design = reader.session.committed
    tracks = [(t.name, to_feet(t.start), to_feet(t.end)) for t in design.tracks]
    assert tracks == [("Main", 10 * 5280, 20 * 5280)]
    assert [grade.grade_pct for grade in design.grades] == [0, -0.5, 0.3]
    (other := folder / "other").mkdir()
    reader.run(blocks_of("track-chart.md")[-1].replace("-o ", f"-o {other.name}/"))
    assert load(other / "mesa.wayside") == design

    reader.add_control_points()
    design = load(folder / "mesa.wayside")
    intervals = {plant.name: plant.time_locking_s for plant in design.control_points}
    assert intervals == {"West Mesa": None, "East Mesa": None, "Center": 360}
    center = design.control_points[-1].id
    parts = (design.signals, design.turnouts, design.houses)
    assert [sum(each.control_point == center for each in part) for part in parts] == [4, 1, 1]
    assert [f for f in reader.analysis().findings if f.severity == "error"] == []
    assert not any(limit.is_assumed for limit in design.speeds)
    assert reader.run(*blocks_of("control-point.md")).endswith("\n0 hazards\n")

    reader.answer_the_checker()
    assert reader.signal("161-1").spread_lens
    cover = PdfReader(folder / "final.pdf").pages[0].extract_text()
    assert "ISSUED FOR CONSTRUCTION" in cover and "PRELIMINARY" not in cover

    def repeats():
        return sum(line.repeated for line in reader.analysis().chart)

    before = repeats()
    reader.write_a_standard()
    assert reader.session.committed.standard.name == "Example Railroad"
    assert repeats() > before


def test_every_menu_command_that_the_manual_names_exists(open_window):
    def names_in(menu):
        return {each.text().replace("&", "").rstrip("…"): each for each in menu.actions()}

    menus = names_in(open_window().menuBar())
    pages = " ".join(
        word for page in manual_folder().glob("*.md") for word in page_of(page).split()
    )
    named = set(re.findall(r"\*\*(\w+) > (.+?)\*\*", pages))
    assert len(named) > 25
    assert [pair for pair in named if pair[1] not in names_in(menus[pair[0]].menu())] == []
