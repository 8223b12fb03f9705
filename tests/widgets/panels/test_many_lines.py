"""The panels, dialogs and review marks on a design with several lines."""

from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from model import edits
from model.analyze import analyze
from model.examples import load_example
from model.review.comments import anchor_on
from model.units import from_feet, line_of, line_origin
from tests.railroad import WEST, Railroad, on_line
from tests.widgets.canvas.test_lines import junction
from tests.widgets.drafter import draft
from widgets.canvas.design_index import DesignIndex
from widgets.canvas.figure import shared_area
from widgets.canvas.figure_context import FigureContext
from widgets.canvas.figure_kinds import figures_of
from widgets.dialogs.settings.line import LineDialog, line_settings
from widgets.dialogs.settings.mileposts import MilepostsDialog
from widgets.forms.table_edits import OBJECT_TABLES
from widgets.panels.chart.chart_panel import ChartPanel
from widgets.panels.chart.override_dialog import OverrideDialog
from widgets.panels.grids.grids_panel import GridsPanel
from widgets.panels.inspector.inspector_panel import InspectorPanel
from widgets.panels.locking_panel import LockingPanel
from widgets.review.overlays import comment_box
from widgets.session import Session

__all__ = ["draft"]


@pytest.fixture
def show(qtbot):
    """Shows a panel on a session that analyzes each edit at once."""

    def show(kind, design):
        session = Session(design)
        session.design_changed.connect(lambda: session.set_analysis(analyze(session.design)))
        session.design_changed.emit()
        qtbot.addWidget(panel := kind(session))
        panel.resize(1300, 600)
        with qtbot.waitActive(panel):
            panel.show()
        return panel, session

    return show


def enter(editor, text):
    editor.setFocus()
    QTest.keyClick(editor, Qt.Key_A, Qt.ControlModifier)
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key_Return)


def offered(box):
    return [box.itemText(row) for row in range(box.count())]


def test_the_inspector_shows_one_of_every_kind_and_entering_what_it_shows_changes_nothing(show):
    design = load_example("junction")
    panel, session = show(InspectorPanel, design)
    for kind, spec in OBJECT_TABLES.items():
        for item in getattr(design, spec.name)[-1:]:
            session.select([item.id])
            assert panel.form.spec.kind is kind
            for name, editor in panel.form.editors.items():
                if not name.endswith("mp"):  # which is shown rounded
                    editor.committed.emit()
                    assert (session.undo_name, panel.notice.text) == (None, ""), (item, name)


def test_the_inspector_offers_the_tracks_and_directions_of_the_objects_own_line(show):
    panel, session = show(InspectorPanel, junction().design)
    session.select(["9"])
    editors = panel.form.editors
    assert offered(editors["track"]) == ["M"]
    assert offered(editors["direction"]) == ["south", "north"]
    assert offered(editors["line"]) == ["Main line", "Branch"]


@pytest.mark.parametrize(("text", "feet"), [("@+100", 1600), ("@-250.5", 1249.5), ("@1,000", 2500)])
def test_a_place_moves_by_a_typed_distance(show, text, feet):
    panel, session = show(InspectorPanel, junction().design)
    session.select(["9"])
    enter(panel.form.editors["mp"], text)
    assert session.design.by_id["9"].position == line_origin(1) + from_feet(feet)


def test_a_distance_from_a_blank_place_is_refused(show):
    panel, session = show(InspectorPanel, junction().design)
    session.select(["X"])
    enter(panel.form.editors["from_mp"], "@+100")
    assert (panel.notice.text[:17], session.undo_name) == ("From MP: @ moves ", None)


def test_the_signals_table_shows_what_the_standard_gives_without_storing_it(show):
    panel, _ = show(GridsPanel, junction().design)
    table, row = panel.table, panel.table.ids.index("2")
    columns = [table.column_for(name) for name in ("heads", "mount", "side")]
    assert [table.shown(row, column) for column in columns] == ["3", "mast", "right"]
    assert [table.text(row, column) for column in columns] == ["", "", ""]


def test_a_grid_offers_the_tracks_and_directions_of_the_rows_own_line(show):
    panel, _ = show(GridsPanel, junction().design)
    table = panel.table
    track, direction, line = map(table.column_for, ("track", "direction", "line"))
    on_branch, new = table.ids.index("9"), table.filled_rows()
    assert table.choices(on_branch, track) == ["M"]
    assert table.choices(on_branch, direction) == ["south", "north"]
    assert "M" not in table.choices(table.ids.index("2"), track)
    table.write({new: {line: "Branch"}})
    assert table.choices(new, track) == ["M"]


def test_a_line_a_shift_and_a_device_are_added_in_their_tables(show):
    panel, session = show(GridsPanel, junction().design)
    rows = {
        "lines": {"name": "Spur", "increasing_direction": "west"},
        "shifts": {
            "line": "Branch",
            "track": "M",
            "from_mp": "1",
            "to_mp": "1.1",
            "offset_ft": "9",
        },
        "devices": {"line": "Branch", "name": "7", "kind": "derail", "track": "M", "mp": "0.5"},
    }
    for name, cells in rows.items():
        panel.show_table(name)
        table, row = panel.table, panel.table.filled_rows()
        for key, text in cells.items():
            assert table.setData(table.index(row, table.column_for(key)), text), panel.notice.text
    design = session.design
    assert [line.name for line in design.lines] == ["Branch", "Spur"]
    assert design.shifts[0].start == line_origin(1) + from_feet(5280)
    assert design.devices[0].position == line_origin(1) + from_feet(2640)


def test_a_new_line_is_shown_and_has_settings_and_mileposts_of_its_own(draft, qtbot):
    drafter = draft(junction())
    session = drafter.session

    def fill(dialog, editor, text):
        qtbot.addWidget(dialog)
        dialog.show()
        enter(dialog.form.editors[editor], text)
        assert not dialog.isVisible(), dialog.notice.text

    fill(LineDialog(session), "name", "Port Lead")
    assert drafter.view.lines.currentText() == "Port Lead"
    fill(line_settings(session), "railroad", "Port Terminal")
    assert [line.railroad for line in session.design.lines] == ["", "Port Terminal"]
    qtbot.addWidget(posts := MilepostsDialog(session))
    posts.cells.write({0: {0: "7", 1: "100"}})
    posts.accept()
    (post,) = session.design.mileposts
    assert (post.mp, post.position) == (7, line_origin(2) + from_feet(100))


def test_the_chart_keeps_to_one_line_and_the_arrow_key_follows_a_route_onto_the_next(show):
    panel, session = show(ChartPanel, junction().design)

    def lines_charted():
        return {line_of(c.signal.position) for p in panel.view.placed for c in p.strip.charted}

    session.select(["2"])
    assert (lines_charted(), panel.directions.itemText(1)) == ({0}, "Eastward")
    routed = (line for line in session.analysis.chart.of("2") if line.route)
    session.set_highlight(next(line for line in routed if line.route.end.id == "9"))
    QTest.keyClick(panel.view, Qt.Key_Right)
    assert session.highlight.signal.id == "9"
    assert (lines_charted(), panel.directions.itemText(1)) == ({1}, "Southward")


def test_the_arrow_key_goes_round_a_closed_loop(show):
    railroad = Railroad().track("A", 0, 24_000).link("A", 24_000, "A", 0).speed(0, 24_000)
    for name, feet in (("P", 4000), ("Q", 12_000), ("R", 20_000)):
        railroad.signal(name, "A", feet)
    panel, session = show(ChartPanel, railroad.design)
    session.set_highlight(
        next(x for x in session.analysis.chart.of("P") if x.aspect.name == "Clear")
    )
    passed = []
    for _ in range(4):
        QTest.keyClick(panel.view, Qt.Key_Right)
        passed.append(session.highlight.signal.id)
        assert panel.view.rect_of(session.highlight)
    assert passed == ["Q", "R", "P", "Q"]


def test_a_lock_off_the_route_is_added_and_removed_in_the_locking_panel(show):
    railroad = junction().device("7", "derail", "M", on_line(1, 300), cp="X", direction=WEST)
    panel, session = show(LockingPanel, railroad.signal("6", "A", 3900, cp="X").design)
    table = panel.table
    row = next(row for row in range(table.rowCount()) if table.item(row, 1).text() == "6")
    assert not panel.lock_button.isEnabled()
    QTest.mouseClick(
        table.viewport(), Qt.LeftButton, pos=table.visualItemRect(table.item(row, 1)).center()
    )
    QTest.mouseClick(panel.lock_button, Qt.LeftButton)
    dialog = panel.findChild(OverrideDialog)
    dialog.choices.setCurrentText("Derail 7 X, normal")
    enter(dialog.note, "Grade falls toward the plant")
    assert "[7N]" in table.item(row, 4).text()
    (remove,) = panel.unlock_menu.actions()
    remove.trigger()
    assert (session.design.flank_locks, panel.unlock_button.isEnabled()) == ((), False)
    assert "7N" not in table.item(row, 4).text()


def test_a_comment_shows_on_the_line_of_its_object(draft):
    drafter = draft(junction())
    anchor = anchor_on(drafter.design, drafter.design.by_id["9"])
    assert comment_box(drafter.canvas, anchor) is None
    drafter.canvas.show_line(1)
    assert comment_box(drafter.canvas, anchor).contains(drafter.on("9"))


def test_the_old_name_of_a_moved_signal_keeps_clear_of_the_new(draft):
    old = junction().design
    drafter = draft(edits.move(old, ["9"], from_feet(100)), left_ft=on_line(1, 0), ft_per_px=20)
    scene = drafter.canvas.scene
    ghosts = figures_of(FigureContext(DesignIndex(old), drafter.canvas.viewport), [old.by_id["9"]])
    (label,) = scene.labels_for(ghosts)
    assert not any(shared_area(a.box, b.box) for a, b in combinations([label, *scene.labels], 2))
    assert scene.labels_for([scene.figures["9"]]) == [scene.label_of("9")]
