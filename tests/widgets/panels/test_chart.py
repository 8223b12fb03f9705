import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMenu, QToolButton

from export.drawing.geometry import texts_of
from model.analyze import analyze
from model.design import AspectOverride, drop, put
from model.edits import move
from model.examples import load_example
from model.reuse.reanalyze import reanalyze
from model.units import from_feet
from tests.export.sheets.awkward import crossover
from tests.large_railroads import terminal
from tests.railroad import Railroad
from widgets import theme
from widgets.panels.chart.chart_panel import ChartPanel
from widgets.panels.chart.override_dialog import OverrideDialog
from widgets.session import Session

LEFT = Qt.MouseButton.LeftButton


class Designer:
    """Works the panel with the mouse and keys. The analysis follows each edit at once."""

    def __init__(self, qtbot, design, analysis=None, size=(1500, 420)):
        self.qtbot, self.session = qtbot, Session(design)
        self.session.set_analysis(analysis or analyze(design))
        self.panel = ChartPanel(self.session)
        self.view, self.details = self.panel.view, self.panel.details
        self.session.history_changed.connect(self.analyze)
        qtbot.addWidget(self.panel)
        self.panel.resize(*size)
        with qtbot.waitExposed(self.panel):
            self.panel.show()

    def analyze(self):
        self.session.set_analysis(reanalyze(self.session.design, self.session.analysis))

    def line(self, signal, aspect):
        return next(x for x in self.session.analysis.chart.of(signal) if x.aspect.name == aspect)

    def point_at(self, subject):
        self.view.bring_into_sight(subject)
        rect = self.view.rect_of(subject)
        return QPoint(round(rect.left() + 12), round(rect.top() + 11))

    def click(self, subject):
        self.qtbot.mouseClick(self.view.viewport(), LEFT, pos=self.point_at(subject))

    def open_page(self, page):
        bar = self.details.tabBar()
        self.qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(self.details.indexOf(page)).center())

    def rows(self):
        tree = self.details.currentWidget().tree
        items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
        return [[item.text(c) for c in range(tree.columnCount())] for item in items]

    def pick_row(self, index):
        tree = self.details.currentWidget().tree
        tree.scrollToItem(item := tree.topLevelItem(index))
        at = QPoint(10, tree.visualItemRect(item).center().y())
        self.qtbot.mouseClick(tree.viewport(), LEFT, pos=at)

    def button(self, text):
        buttons = self.details.currentWidget().findChildren(QToolButton)
        return next(b for b in buttons if b.defaultAction().text().rstrip("…") == text)

    def press(self, text):
        self.qtbot.mouseClick(self.button(text), LEFT)

    def answer(self, note, choice=None):
        (dialog,) = [d for d in self.panel.findChildren(OverrideDialog) if d.isVisible()]
        if choice:
            dialog.choices.setCurrentIndex(dialog.choices.findData(choice))
        self.qtbot.keyClicks(dialog.note, note)
        self.qtbot.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), LEFT)
        return dialog

    @property
    def account(self):
        return self.details.line_page.text.toPlainText()

    @property
    def charted(self):
        return {c.signal.id for placed in self.view.placed for c in placed.strip.charted}


@pytest.fixture
def designer(qtbot):
    return Designer(qtbot, crossover().design)


def test_clicking_a_line_lights_it_and_gives_its_reason_and_braking(designer):
    revealed = []
    designer.session.reveal_requested.connect(lambda *span: revealed.append(span))
    designer.click(line := designer.line("C2", "Approach"))
    assert designer.session.highlight is line
    assert revealed == [(from_feet(26_000), from_feet(34_000))]
    assert line.reason in designer.account
    assert all(figure in designer.account for figure in ("8,000", "6,128", "6,468"))


def test_each_drawn_line_of_a_merged_row_can_be_picked(designer):
    designer.view.bring_into_sight(designer.line("A2", "Clear"))
    joins = [j for p in designer.view.placed for j in p.drawn.joins if j.lines[0].signal.id == "A2"]
    for join in joins:
        at = designer.view.transform.map(QPointF(*join.path.points[-2])).toPoint()
        designer.qtbot.mouseClick(designer.view.viewport(), LEFT, pos=at)
        assert designer.session.highlight is join.lines[0]
    assert len(joins) > len({join.lines[0].aspect.name for join in joins})


def test_the_arrow_keys_follow_a_sequence(designer):
    designer.click(designer.line("2E", "Advance Approach"))
    seen = []
    for key in ("Right", "Right", "Up", "Left", "Escape"):
        designer.qtbot.keyClick(designer.view, getattr(Qt.Key, f"Key_{key}"))
        line = designer.session.highlight
        seen.append(line and (line.signal.id, line.aspect.short))
    assert seen == [("C2", "A"), ("D2", "SP"), ("D2", "A"), ("C2", "AA"), None]


def test_an_override_needs_a_note_flows_back_and_can_be_removed(designer):
    original = designer.session.design
    designer.click(designer.line("C2", "Advance Approach"))
    designer.qtbot.mouseDClick(
        designer.view.viewport(), LEFT, pos=designer.point_at(designer.session.highlight)
    )
    assert designer.answer("", "Restricting").problem.isVisible()
    assert designer.session.design is original
    designer.answer("<b>Slide</b> & fence")
    assert designer.session.undo_name == "Override aspect"
    assert designer.session.highlight is designer.line("C2", "Restricting")
    assert "<b>Slide</b> & fence" in designer.account
    chart = designer.session.analysis.chart
    behind = [line for line in chart.of("2E") if designer.session.highlight in chart.ahead(line)]
    assert [line.aspect.name for line in behind] == ["Approach"]
    designer.press("Remove override")
    assert designer.session.design == original


def test_an_unsafe_override_shows_the_verifiers_error(designer):
    designer.click(designer.line("C2", "Approach"))
    designer.press("Override")
    designer.answer("Wrong", "Clear")
    assert "Error:" in designer.account


def test_a_signals_own_stop_cannot_be_overridden(designer):
    designer.click(designer.line("2E", "Stop"))
    assert not designer.button("Override").isEnabled()


def test_selecting_a_signal_shows_its_lamp_out_scheme_to_override(designer):
    designer.click(designer.session.design.by_id["D2"])
    assert designer.session.selection == {"D2"}
    assert [row[:3] for row in designer.rows()] == [
        ["G", "1", "FY"],
        ["Y", "1", "FR"],
        ["R", "1", "D"],
    ]
    designer.pick_row(0)
    designer.press("Override")
    designer.answer("No flasher", "Y")
    assert designer.rows()[0] == ["G", "1", "Y", "4", "Override", "Approach"]
    designer.press("Remove override")
    assert designer.session.design.lamp_out_overrides == ()


def test_routes_are_disabled_enabled_and_given_restricting(designer):
    designer.session.select(["2E"])
    designer.open_page(designer.details.routes_page)
    designer.pick_row(1)
    designer.press("Disable")
    designer.answer("Next phase")
    assert [row[1] for row in designer.rows()] == ["Charted", "Disabled"]
    designer.press("Enable")
    designer.press("Add Restricting")
    designer.answer("Call-on")
    assert [row[1] for row in designer.rows()] == ["Charted", "Charted", "Restricting"]
    assert designer.view.rect_of(designer.line("2E", "Restricting")) is not None


def test_an_alternate_route_is_enabled(qtbot):
    designer = Designer(qtbot, terminal(tracks=3, crossovers=4))
    designer.session.select(["2E"])
    designer.open_page(designer.details.routes_page)
    designer.pick_row([row[1] for row in designer.rows()].index("Alternate"))
    designer.press("Enable")
    designer.answer("Run-around")
    assert [row[1] for row in designer.rows()].count("Enabled") == 1


def test_the_context_menu_disables_the_route_of_a_line(designer):
    designer.click(line := designer.line("2E", "Limited Clear"))
    at = designer.point_at(line)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at)
    QApplication.sendEvent(designer.view.viewport(), event)
    menu = designer.panel.findChild(QMenu)
    designer.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[2]).center())
    designer.answer("Next phase")
    assert len(designer.session.analysis.routes.of("2E")) == 1
    assert designer.session.highlight is None


def test_an_override_that_lapsed_is_listed_and_removed(designer):
    lapsed = AspectOverride(
        id="o", signal="gone", next_aspect="Clear", aspect="Approach", note="Old"
    )
    designer.session.apply("Add", put(designer.session.design, lapsed))
    designer.open_page(designer.details.overrides_page)
    ((signal, what, note),) = designer.rows()
    assert (signal, what.partition(":")[0], note) == ("(deleted)", "No longer applies", "Old")
    designer.pick_row(0)
    designer.press("Remove")
    assert designer.rows() == []


def test_a_chart_that_is_out_of_date_says_so_and_takes_no_edits(designer):
    designer.click(designer.line("C2", "Approach"))
    designer.session.preview(move(designer.session.design, ["D2"], from_feet(1_000)))
    assert designer.panel.status.text() == "Out of date"
    assert not designer.button("Override").isEnabled()
    designer.qtbot.waitUntil(lambda: "Out of date" in designer.view.notice)
    designer.analyze()
    assert (designer.panel.status.text(), designer.view.notice) == ("", "")
    designer.qtbot.waitUntil(lambda: "9,000" in designer.account)  # once the drag rests


def test_it_follows_the_plan_and_lays_out_only_what_is_in_sight(qtbot, peninsula_analysis):
    design = peninsula_analysis.design
    designer = Designer(qtbot, design, peninsula_analysis)
    ralston = next(s for s in design.signals if design.label(s) == "4S Ralston")
    designer.session.set_visible_span(ralston.position - 300_000, ralston.position + 300_000)
    assert ralston.id in designer.charted
    assert len(designer.view.chart._columns) < len(design.signals) / 3
    qtbot.mouseClick(
        designer.panel.follow, LEFT, pos=QPoint(8, designer.panel.follow.height() // 2)
    )
    designer.session.set_visible_span(0, 600_000)
    assert ralston.id in designer.charted


@pytest.mark.parametrize(("example", "width"), [("peninsula", 1100), ("cab-signals", 600)])
def test_every_signal_can_be_brought_into_sight(qtbot, example, width):
    designer = Designer(qtbot, load_example(example), size=(width, 300))
    for signal in designer.session.analysis.network.signals.values():
        designer.view.bring_into_sight(signal)
        assert designer.view.viewport().rect().contains(designer.view.rect_of(signal).toRect())


def test_the_chart_keeps_up_with_a_drag(qtbot, peninsula_analysis):
    design = peninsula_analysis.design
    designer = Designer(qtbot, design, peninsula_analysis)
    dragged, home = (
        next(s for s in design.signals if design.label(s) == name)
        for name in ("212-2", "4S Ralston")
    )
    designer.click(designer.line(home.id, "Approach"))
    designer.session.select([dragged.id])
    for feet in (-100, -2_500, -200):
        designer.session.preview(move(design, [dragged.id], from_feet(feet)))
        designer.analyze()
        texts = [text for placed in designer.view.placed for text in texts_of(placed.drawn.items)]
        assert any(text.startswith(f"{2_112 - feet:,} FT") for text in texts)
        assert designer.session.highlight is designer.line(home.id, "Approach")


def test_selecting_a_signal_of_the_other_direction_turns_the_chart(qtbot):
    designer = Designer(qtbot, terminal(tracks=3, crossovers=4))
    qtbot.keyClick(designer.panel.directions, Qt.Key.Key_Down)
    assert "2W" not in designer.charted
    designer.session.select(["2W"])
    assert designer.panel.directions.currentText() == "Westward"
    assert "2W" in designer.charted


def test_a_hidden_panel_does_no_work_and_catches_up(designer):
    before = designer.view.chart
    designer.panel.hide()
    designer.session.apply("Delete", drop(designer.session.design, ["A2"]))
    assert designer.view.chart is before
    designer.panel.show()
    assert designer.view.chart.analysis is designer.session.analysis


def test_it_paints_in_both_themes_and_with_nothing_to_show(designer):
    def lightness():
        return designer.view.viewport().grab().toImage().pixelColor(2, 2).lightness()

    try:
        theme.apply("dark")
        assert lightness() < 60
    finally:
        theme.apply("light")
    assert lightness() > 240
    designer.session.reset(Railroad().design)
    designer.qtbot.keyClick(designer.view, Qt.Key.Key_Down)
    designer.session.set_analysis(None)
    assert designer.view.placed == []
    assert lightness() > 240


def long_line():
    railroad = Railroad().track("MT1", 0, 200_000).speed(0, 200_000)
    for number in range(1, 20):
        railroad.signal(f"S{number}", "MT1", number * 9000)
    return railroad


def test_a_signal_selected_on_the_plan_shows_with_the_one_in_its_rear(qtbot):
    designer = Designer(qtbot, long_line().design)
    designer.view.horizontalScrollBar().setValue(9)

    def leftmost():
        return designer.view.placed[0].strip.columns[0].signal

    designer.click(leftmost())
    assert leftmost().id == "S10"  # the chart stays under the mouse
    designer.session.select(())
    designer.session.select({"S10"})
    assert designer.view.placed[0].charts("S9") and designer.view.placed[0].charts("S10")


def test_a_signal_that_was_just_drawn_comes_into_sight_with_its_analysis(qtbot):
    railroad = long_line()
    designer = Designer(qtbot, railroad.design)
    designer.session.history_changed.disconnect(designer.analyze)
    designer.session.apply("Add", railroad.signal("new", "MT1", 185_000).design)
    designer.session.select({"new"})
    designer.analyze()
    assert designer.view.placed[0].charts("new")
