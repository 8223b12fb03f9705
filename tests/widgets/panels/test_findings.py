from dataclasses import replace

import pytest

from model.analyze import analyze
from model.design import drop
from model.findings import Finding, Mend
from model.review.waivers import waive
from tests.app.plain_line import plain_line
from widgets.panels.findings.findings_panel import FindingsPanel
from widgets.session import Session


def finding(rule, severity, signal, **fields):
    position = plain_line().by_id[signal].position
    fields.setdefault("message", f"{signal} is wrong.")
    return Finding(
        rule=rule, severity=severity, subject=signal, objects=(signal,), position=position, **fields
    )


SHORT = finding("braking", "error", "B", message="It is <b>40</b> ft short.", clause="Criteria 5.1")
REMOVE = Mend("Remove C & more", lambda design: drop(design, ["C"]))
FINDINGS = (
    SHORT,
    finding("block-length", "warning", "A"),
    finding("sighting", "warning", "B"),
    finding("block-length", "warning", "C", mend=REMOVE),
)


def report(session, findings):
    session.set_analysis(replace(analyze(session.design), findings=findings, derived_results={}))


@pytest.fixture
def session():
    return Session(plain_line())


@pytest.fixture
def panel(qtbot, session):
    qtbot.addWidget(panel := FindingsPanel(session))
    report(session, FINDINGS)
    panel.show()
    return panel


def headings(panel):
    return [panel.tree.topLevelItem(i).text(0) for i in range(panel.tree.topLevelItemCount())]


def test_like_findings_are_grouped_with_errors_first(panel):
    assert headings(panel) == [
        "Braking  (1 error)",
        "Block length  (1 warning, 2 cases)",
        "Sighting  (1 warning)",
    ]
    assert [panel.toggles[kind].text() for kind in ("error", "warning")] == ["1", "2"]


def test_filters(panel):
    panel.filter.setText("mp 3.79")
    assert panel.tree.findings == [SHORT, FINDINGS[2]]
    panel.toggles["warning"].click()
    assert panel.tree.findings == [SHORT]
    panel.toggles["error"].click()
    assert "hides every finding" in panel.detail.toPlainText()


def test_a_filter_opens_the_groups_that_it_leaves(panel):
    panel.filter.setText("mp 3.79")
    groups = map(panel.tree.topLevelItem, range(panel.tree.topLevelItemCount()))
    assert [group.isExpanded() for group in groups] == [True, True]


def test_choosing_one_goes_to_its_place_and_shows_its_clause(panel, session, qtbot):
    with qtbot.waitSignal(session.reveal_requested) as revealed:
        panel.step(1)
    assert revealed.args == [20_000_00, 20_000_00]
    assert (session.selection, session.highlight) == ({"B"}, SHORT)
    assert "It is <b>40</b> ft short.\nCriteria 5.1" in panel.detail.toPlainText()
    assert panel.mend_button.isHidden()


def test_the_chosen_finding_is_followed_as_it_changes_without_moving_the_view(
    panel, session, qtbot
):
    panel.step(1)
    worse = replace(SHORT, message="It is 90 ft short.")
    with qtbot.assertNotEmitted(session.reveal_requested):
        report(session, (finding("braking", "error", "A"), worse))
        assert panel.tree.current is session.highlight is worse
        assert "90 ft" in panel.detail.toPlainText()
        report(session, (finding("braking", "error", "A"),))
    assert panel.tree.current is session.highlight is None


def test_a_mend_is_one_step_and_cannot_be_applied_to_a_later_design(panel, session):
    panel.tree.choose(FINDINGS[3])
    panel.mend_button.click()
    assert "C" not in session.design.by_id
    assert session.undo_name == "Remove C & more"
    assert not panel.mend_button.isEnabled()


def test_a_waived_finding_is_set_apart_and_its_waiver_can_be_withdrawn(panel, session):
    session.apply("Waive", waive(session.design, FINDINGS[2], "Seen from the cab", "JB"))
    report(session, FINDINGS)
    assert FINDINGS[2] not in panel.tree.findings
    panel.toggles["waived"].click()
    panel.step(-1)
    assert "Waived by JB: Seen from the cab" in panel.detail.toPlainText()
    panel.waive_button.click()
    assert session.design == plain_line()


def test_it_says_which_rules_did_not_run(qtbot):
    session = Session(plain_line())
    panel = FindingsPanel(session)
    qtbot.addWidget(panel)
    panel.show()
    report(session, FINDINGS)
    assert panel.detail.isVisible() and "TWC loops" in panel.detail.toPlainText()
