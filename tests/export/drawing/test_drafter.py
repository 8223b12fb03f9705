import pytest

from export.drawing import layers
from export.drawing.drafter import Drafter
from export.drawing.geometry import bounds, encloses, grown, line, texts_of
from export.drawing.sheet import CONTENT, Box, Sheet
from export.drawing.sheet_labels import Label, LabelLine, Spot
from tests.export.overlaps import find_overlaps


def drafter():
    return Drafter(Sheet(kind="test", key="test", title=""))


def label(text, within=CONTENT, **more):
    return Label(layers.TEXT, [LabelLine(text)], [Spot(5, 5.1)], within, (5, 5), **more)


def test_labels_that_want_one_spot_go_out_on_leaders_from_their_anchor():
    pen = drafter()
    pen.add([line(layers.TRACK, 1, 5, 16, 5)])
    for n in range(30):
        pen.label(label(f"LABEL {n}"))
    pen.finish()
    items = pen.sheet.items
    assert len(texts_of(items)) == 30
    assert find_overlaps(items, lines=True) == []
    assert items[1].at == pytest.approx((5, 5.1))
    ends = [item.points[1] for item in items if item.layer is layers.LEADER]
    for box in (bounds(item) for item in items[2:31]):
        assert any(encloses(grown(box, 0.1), Box(*at, *at)) for at in [*ends, (5, 5)])


def test_a_thin_line_breaks_for_text():
    pen = drafter()
    pen.thin_line(layers.GRID, (5.1, 4), (5.1, 6))
    pen.label(label("ACROSS"))
    pen.finish()
    below, above = (item.points for item in pen.sheet.items if item.layer is layers.GRID)
    assert below[0][1] == 4 and 5.05 < below[1][1] < 5.1
    assert 5.17 < above[0][1] < 5.22 and above[1][1] == 6


def test_a_label_is_cut_short_before_it_is_left_out():
    pen, room = drafter(), Box(5, 5.1, 5.8, 5.2)
    pen.label(label("A NAME FAR TOO LONG FOR THE ROOM", room))
    pen.label(label("ANOTHER THAT IS FAR TOO LONG", room))
    pen.finish()
    (shown,) = texts_of(pen.sheet.items)
    assert shown.startswith("A NAME") and shown.endswith("…")
    assert len(pen.left_out) == 1
