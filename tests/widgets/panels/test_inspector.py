import pytest
from PySide6.QtCore import Qt

from model import edits
from model.analyze import analyze
from model.design import Signal, put
from model.units import from_feet as ft
from tests.model.edits.layouts import with_siding
from tests.railroad import EAST
from widgets.forms.editors import VARIOUS
from widgets.forms.table_edits import OBJECT_TABLES
from widgets.panels.inspector.inspector_panel import InspectorPanel
from widgets.session import Session


@pytest.fixture
def session():
    return Session(with_siding().signal("10-1", "MT1", 5280, heads=2).design)


@pytest.fixture
def panel(qtbot, session):
    panel = InspectorPanel(session)
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
    return panel


@pytest.fixture
def enter(qtbot, panel):
    def enter(column, text, key=Qt.Key.Key_Return):
        editor = panel.form.editors[column]
        editor.setFocus()
        qtbot.keyClick(editor, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        qtbot.keyClick(editor, Qt.Key.Key_Delete)
        qtbot.keyClicks(editor, text)
        if key is not None:
            qtbot.keyClick(editor, key)

    return enter


def test_every_field_of_every_kind_has_an_editor():
    for kind, spec in OBJECT_TABLES.items():
        edited = {field for column in spec.columns for field in column.fields}
        assert edited == set(kind.__struct_fields__) - {"id", "number"}


@pytest.mark.parametrize(("text", "feet"), [("1.25", 6600), ("MP 0.5", 2640), ("71+76", 7176)])
def test_a_place_is_a_milepost_or_a_station(panel, session, enter, text, feet):
    session.select(["10-1"])
    enter("mp", text)
    assert session.design.by_id["10-1"].position == ft(feet)


def test_passing_through_a_rounded_milepost_moves_nothing(panel, session, qtbot):
    session.select(["2E"])
    editor = panel.form.editors["mp"]
    editor.setFocus()
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.keyClick(editor, Qt.Key.Key_Tab)
    assert (editor.text(), session.undo_name) == ("1.884", None)


def test_many_are_edited_in_one_step_and_keep_what_differs(panel, session, enter):
    before = session.design
    session.select(["2E", "4E", "10-1", "sw1"])
    assert (panel.heading.text(), panel.kinds.currentText()) == ("4 objects", "3 signals")
    assert panel.form.editors["mp"].placeholderText() == VARIOUS
    enter("heads", "3")
    assert session.design == edits.change(before, ["2E", "4E", "10-1"], heads=3)
    enter("heads", "", Qt.Key.Key_Tab)
    assert [signal.heads for signal in session.design.signals] == [None] * 3
    session.undo()
    session.undo()
    assert session.design == before


def test_lists_and_boxes_apply_at_once(panel, session, qtbot):
    session.select(["2E"])
    qtbot.keyClick(panel.form.editors["mount"], "d")
    panel.form.editors["staggered"].click()
    assert (session.design.by_id["2E"].mount, session.design.by_id["2E"].staggered) == (
        "dwarf",
        True,
    )


def test_a_blank_says_what_the_standard_gives(panel, session):
    session.select(["2E"])
    session.set_analysis(analyze(session.design))
    assert panel.form.editors["heads"].lineEdit().placeholderText() == "3 (standard)"


def test_bad_input_is_explained_and_esc_takes_it_back(panel, session, enter, qtbot):
    session.select(["sw1"])
    enter("from_mp", "soon")
    assert panel.notice.text.startswith("From MP: 'soon' is not a place")
    qtbot.keyClick(panel.form.editors["from_mp"], Qt.Key.Key_Escape)
    assert (panel.form.editors["from_mp"].text(), session.undo_name) == ("1.894", None)


def test_a_fresh_analysis_leaves_what_is_being_typed(panel, session, enter):
    session.select(["10-1"])
    enter("name", "12-", key=None)
    session.set_analysis(analyze(session.design))
    assert panel.form.editors["name"].text() == "12-"


def test_what_is_being_typed_goes_to_its_own_object_when_the_selection_changes(
    panel, session, enter
):
    session.select(["10-1"])
    enter("name", "12-1", key=None)
    session.select(["sw1"])
    assert (session.design.by_id["10-1"].name, session.design.by_id["sw1"].name) == ("12-1", "1")


def test_an_object_with_dangling_references_can_be_mended(panel, session, qtbot):
    lost = Signal(id="x", name="<b>x", track="gone", position=0, direction=EAST, control_point="no")
    session.apply("Break", put(session.design, lost))
    session.select(["x"])
    assert panel.heading.textFormat() == Qt.TextFormat.PlainText
    qtbot.keyClick(panel.form.editors["track"], "M")
    assert session.design.by_id["x"].track == "MT1"


def test_what_is_being_typed_does_not_reach_the_next_design_opened(panel, session, enter):
    other = with_siding().signal("10-1", "MT1", 7000).design
    session.select(["10-1"])
    enter("name", "12-1", key=None)
    session.reset(other)
    assert session.design is other


def test_a_crossing_takes_its_sizes_and_devices(session, enter):
    session.apply("Add", edits.add_crossing(session.design, ft(3000)))
    session.select([session.design.crossings[0].id])
    for column, text in (("island_ft", "120"), ("skew_deg", "-30"), ("gates", "4"), ("gates", "x")):
        enter(column, text)
    (crossing,) = session.design.crossings
    assert (crossing.island_ft, crossing.skew_deg, crossing.gates) == (120, -30, 4)
