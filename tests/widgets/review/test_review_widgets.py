import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from export.sets.approval import checker_of
from model.analyze import analyze
from model.design.sheet_set import SheetSet
from model.review.comments import add_comment, anchor_on, anchor_text
from model.review.waivers import waiver_state
from model.storage.file import read, save
from model.units import from_feet, to_feet
from tests.export.markup.marks import around, mark
from tests.export.sets.sets import small_line
from tests.export.sheets.junctions import branch
from tests.model.review.lines import changed, moved, with_errors_waived
from tests.railroad import on_line
from widgets.canvas.drafting_view import DraftingView
from widgets.review import export_dialog, review_commands
from widgets.review.approve import ApproveDialog
from widgets.review.baseline import baseline_of
from widgets.review.changes_panel import ChangesPanel
from widgets.review.comments_panel import CommentsPanel
from widgets.review.export_dialog import ExportDialog
from widgets.review.issue_dialog import IssueDialog
from widgets.review.prices import PRICE, PricesDialog
from widgets.review.set_options.contents_page import ContentsPage
from widgets.review.set_options.numbers_page import INCLUDE, OWN
from widgets.review.waiver_dialogs import WaiveDialog, WaiversDialog
from widgets.session import Session

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def session(qapp, tmp_path):
    session = Session(small_line())
    session.path = tmp_path / "line.wayside"
    session.history_changed.connect(lambda: session.set_analysis(analyze(session.committed)))
    session.set_analysis(analyze(session.committed))
    return session


@pytest.fixture
def shown(qtbot):
    def shown(widget):
        qtbot.addWidget(widget)
        widget.show()
        return widget

    return shown


@pytest.fixture
def writer(monkeypatch):
    """Fills in each comment or reply dialog that opens."""

    def write(dialog):
        dialog.text.setPlainText("<b>Check</b> & fix")
        dialog.author.setText("CK")
        dialog.accept()

    monkeypatch.setattr(QDialog, "exec", write)


@pytest.fixture
def view(session, shown):
    view = DraftingView(session)
    view.review = [each for each in review_commands.review_actions(session, view) if each]
    view.resize(1100, 500)
    shown(view).canvas.show_span(from_feet(24_000), from_feet(31_000))
    return view


def concept(dialog):
    dialog.contents.stage.setCurrentIndex(0)
    return dialog


def colored(view, test):
    image = view.canvas.grab().toImage()
    points = ((x, y) for x in range(0, image.width(), 2) for y in range(0, image.height(), 2))
    return [x for x, y in points if test(*image.pixelColor(x, y).getRgb()[:3])]


def test_export_writes_the_files_and_remembers_the_choices(session, shown, tmp_path):
    dialog = shown(ExportDialog(session))
    dialog.contents.stage.setCurrentIndex(1)
    dialog.contents.start.setText("3")
    dialog.contents.end.setText("4")
    dialog.tabs.setCurrentWidget(dialog.numbers)
    listed = [row[0] for row in dialog.numbers.cells.rows]
    dialog.numbers.cells.write({0: {OWN: "T-1"}, listed.index("LG-001"): {INCLUDE: "no"}})
    layers = [row[0] for row in dialog.layers.cells.rows]
    dialog.layers.cells.write({layers.index("SIGNAL"): {1: "RR-SIGL"}})
    dialog.dxf.wanted.setChecked(True)
    dialog.accept()
    assert len(PdfReader(tmp_path / "line-35.pdf").pages) == len(listed) - 1
    assert (tmp_path / "line-35-dxf/T-1.dxf").exists()
    choices = session.committed.sheet_set
    assert (choices.stage, choices.kinds, choices.start) == ("35", None, from_feet(15_840))
    assert (choices.numbers, choices.layer_names) == ({"cover": "T-1"}, {"SIGNAL": "RR-SIGL"})
    assert shown(ExportDialog(session)).choices() == choices


@pytest.mark.parametrize(("field", "text"), [("start", "far"), ("start", "99"), ("scale", "1")])
def test_a_bad_choice_keeps_the_dialog_open(session, shown, tmp_path, field, text):
    dialog = shown(ExportDialog(session))
    getattr(dialog.contents, field).setText(text)
    dialog.accept()
    assert dialog.isVisible()
    assert text in dialog.notice.text
    assert (list(tmp_path.iterdir()), session.undo_name) == ([], None)


def test_a_file_is_replaced_only_with_consent(session, shown, tmp_path, monkeypatch):
    (path := tmp_path / "line-concept.pdf").write_bytes(b"marked by the checker")
    monkeypatch.setattr(export_dialog, "ask", lambda *_: "Cancel")
    concept(shown(ExportDialog(session))).accept()
    assert path.read_bytes() == b"marked by the checker"


def test_a_warning_about_the_set_stays_until_it_is_read(session, shown, tmp_path, monkeypatch):
    monkeypatch.setattr(export_dialog, "ask", lambda *_: "Replace")
    (folder := tmp_path / "line-concept-dxf").mkdir()
    (folder / "OLD-001.dxf").touch()
    window = shown(QWidget())
    dialog = concept(ExportDialog(session, window))
    dialog.dxf.wanted.setChecked(True)
    dialog.accept()
    assert "not of this set: OLD-001.dxf" in window.findChild(QMessageBox).text()


def test_issue_and_reissue(session, shown, tmp_path):
    concept(shown(IssueDialog(session))).accept()
    dialog = shown(IssueDialog(session))
    assert (dialog.ok_button.text(), dialog.mark.text()) == ("Reissue", "1")
    dialog.date.setText("2026-01-05")
    dialog.accept()
    assert "already has the date" in dialog.notice.text
    dialog.date.setText("2026-06-01")
    dialog.accept()
    assert [each.date for each in session.committed.review.issues] == ["2026-01-05", "2026-06-01"]
    letter = PdfReader(tmp_path / "line-transmittal-rev-1.pdf").pages[0].extract_text()
    assert "destroy the preliminary set dated 2026-01-05" in " ".join(letter.split())


def test_no_set_is_issued_from_a_design_that_has_changed_on_disk(session, shown, tmp_path):
    save(session.committed, session.path)
    session.fingerprint = read(session.path)[1]
    save(moved(small_line(), "24", 10), session.path)
    (dialog := concept(shown(IssueDialog(session)))).accept()
    assert "changed by someone else" in dialog.notice.text
    assert (list(tmp_path.iterdir()), session.committed.review.issues) == ([session.path], ())


def test_approval_and_export_do_not_trust_the_editors_running_analysis(session, shown, monkeypatch):
    session.apply("", changed(small_line(), "72", position=from_feet(50_000)))
    session.analysis.findings = ()  # as if reuse had missed the error
    assert not shown(ApproveDialog(session)).ok_button.isEnabled()
    told = []
    monkeypatch.setattr(export_dialog, "tell", lambda parent, text: told.append(text))
    concept(shown(ExportDialog(session))).accept()
    assert "unwaived error" in told[0]


def test_comments_are_read_back_from_an_exported_set(session, shown, tmp_path):
    concept(shown(ExportDialog(session))).accept()
    mark(tmp_path / "line-concept.pdf", 0, {"Subtype": "/Text", "Rect": around(600, 500)})
    review_commands.read_pdf_comments(session, None, tmp_path / "line-concept.pdf")
    assert [each.author for each in session.committed.review.comments] == ["Zoë"]


def test_waive_then_approve(session, shown):
    session.apply("", changed(with_errors_waived(small_line()), "72", position=from_feet(50_000)))
    assert not shown(ApproveDialog(session)).ok_button.isEnabled()
    for finding in [f for f in session.analysis.findings if f.severity == "error"]:
        dialog = shown(WaiveDialog(session, finding))
        assert dialog.focusWidget() is dialog.reason
        dialog.initials.setText("CK")
        dialog.accept()
        assert "reason" in dialog.notice.text
        dialog.reason.setPlainText("Future work")
        dialog.accept()
    dialog = shown(ApproveDialog(session))
    assert dialog.focusWidget() is dialog.checker
    dialog.accept()
    assert checker_of(session.analysis) == "CK"
    dialog = shown(WaiversDialog(session))
    dialog.listing.selectAll()
    dialog.accept()
    assert waiver_state(session.committed, finding).status == "open"
    assert checker_of(session.analysis) == ""


def test_approval_does_not_trust_an_outdated_analysis(session, shown):
    sound = analyze(with_errors_waived(small_line()))
    session.apply("", changed(sound.design, "72", position=from_feet(50_000)))
    session.set_analysis(sound)
    assert not shown(ApproveDialog(session)).ok_button.isEnabled()


def test_prices_add_up_as_they_are_typed(session, shown):
    dialog = shown(PricesDialog(session))
    row = [row[0] for row in dialog.cells.rows].index("Power switch machine")
    dialog.cells.write({row: {PRICE: "lots"}})
    dialog.accept()
    assert "not a price" in dialog.notice.text
    dialog.cells.write({row: {PRICE: "$1,500"}})
    assert "$3,000.00" in dialog.total.text()
    dialog.accept()
    assert session.committed.sheet_set.unit_prices == {"Power switch machine": 1500}


def test_the_tool_comments_on_a_signal_and_clouds_an_area(session, view, writer, qtbot):
    def blue(r, g, b):
        return b > 150 and r < 60

    canvas = view.canvas
    assert colored(view, blue) == []
    view.review[0].trigger()
    qtbot.mouseClick(canvas, LEFT, pos=canvas.scene.bounds("60").center().toPoint())
    left, right = (round(canvas.viewport.x(from_feet(feet))) for feet in (28_000, 29_000))
    qtbot.mousePress(canvas, LEFT, pos=QPoint(right, 60))
    qtbot.mouseRelease(canvas, LEFT, pos=QPoint(left, 200))
    on_signal, on_area = session.committed.review.comments
    assert anchor_text(session.committed, on_signal.anchor) == "signal 60, MP 5.11"
    assert (on_signal.cloud, on_area.cloud) == (False, True)
    assert [to_feet(at) for at in on_area.anchor.span] == pytest.approx([28_000, 29_000], abs=8)
    assert any(abs(x - left) < 8 for x in colored(view, blue))


def test_the_lit_chart_line_is_what_a_comment_is_about(session, writer):
    session.set_highlight(session.analysis.chart.of("12")[0])
    review_commands.comment_on_selection(session, None)
    assert session.committed.review.comments[0].anchor.label == "signal 12, Clear"


def test_the_panel_answers_closes_and_deletes(session, shown, writer):
    design = session.committed
    session.apply("", add_comment(design, anchor_on(design, design.by_id["24"]), "AB", "Why?"))
    panel = shown(CommentsPanel(session))
    panel.listing.setCurrentItem(panel.listing.topLevelItem(0))
    assert session.selection == {"24"}
    panel.reply_button.click()
    assert panel.detail.toPlainText().endswith(": <b>Check</b> & fix")
    panel.close_button.click()
    assert (panel.listing.currentItem().text(1), panel.close_button.text()) == ("closed", "Reopen")
    panel.delete_button.click()
    assert panel.listing.topLevelItemCount() == 0
    session.undo()
    assert panel.listing.topLevelItemCount() == 1


def test_the_comparison_follows_edits_on_the_canvas_and_in_its_panel(session, view, shown, qtbot):
    save(session.committed, session.path)
    panel = shown(ChangesPanel(session))
    review_commands.compare_with(session, view, session.path)
    session.apply("", moved(session.committed, "60", 2_000))
    qtbot.waitUntil(lambda: "1 object" in panel.summary.text())
    assert panel.listing.topLevelItem(0).text(3) == "signal 60"
    was, now = (view.canvas.viewport.x(from_feet(feet)) for feet in (27_000, 29_000))
    yellow = colored(view, lambda r, g, b: r > 180 and 130 < g < 190 and b < 60)
    red = colored(view, lambda r, g, b: r > 180 and g < 50 and b < 50)
    assert yellow and all(abs(x - was) < 80 for x in yellow)
    assert any(abs(x - now) < 10 for x in red)
    session.apply("", changed(small_line(), "MT2", end=from_feet(43_000)))
    qtbot.waitUntil(lambda: panel.listing.topLevelItem(0).text(3) == "track MT2")
    assert colored(view, lambda r, g, b: r > 180 and b < 50) == []  # only its far end is new
    session.reset(small_line())
    assert baseline_of(session).comparison is None


def test_the_export_dialog_offers_a_line_and_the_braking_dimensions(shown):
    contents = shown(ContentsPage(branch()))
    contents.line.setCurrentText("Hill")
    contents.braking.setCurrentText("None")
    contents.end.setText("1")
    choices = contents.applied_to(SheetSet())
    assert (choices.line, choices.end, choices.braking) == (1, from_feet(on_line(1, 5_280)), "none")
    again = shown(ContentsPage(replace(branch(), sheet_set=choices)))
    assert again.applied_to(choices) == choices


def test_the_menu_writes_the_design_basis_report(session, qtbot, tmp_path, monkeypatch):
    qtbot.addWidget(parent := QWidget())
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "basis"), ""))
    _, report = review_commands.export_actions(session, parent)
    with qtbot.waitSignal(session.message) as said:
        report.trigger()
    assert "basis.docx" in said.args[0]
    assert (tmp_path / "basis.docx").read_bytes().startswith(b"PK")
