"""What a change of rules would do to the chart, shown before it is made."""

from collections.abc import Iterable, Sequence

from PySide6.QtWidgets import QTabWidget, QTreeWidgetItem, QWidget

from model.analysis.analysis import Analysis
from model.analyze import analyze
from model.design import Design
from model.findings import Finding
from model.review.changes import Change
from model.review.compare import Comparison, compare
from model.units import Position
from model.wording import counted
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import plain_label
from widgets.long_work import Progress, run_long_work
from widgets.modal import run_dialog
from widgets.session import Session


def apply_if_accepted(session: Session, parent: QWidget | None, name: str, design: Design) -> bool:
    """Show what an edit does to the chart, and apply it if accepted. Return whether it was."""
    before = session.committed
    if not before.signals:
        session.apply(name, design)
        return True
    known = session.analysis if session.analysis and session.analysis.design is before else None

    def work(progress: Progress) -> Comparison:
        old = known or analyze(before)
        progress()
        new = analyze(design)
        progress()
        return compare(old, new)

    comparison = run_long_work(parent, "Comparing the charts", work)
    if comparison is None:
        return False
    accepted = run_dialog(ConsequencesDialog(comparison, name, parent))
    if accepted:
        session.apply(name, design)
    return accepted


class ConsequencesDialog(FormDialog):
    """Lists what an edit would change in the chart, the lamp-out and the findings."""

    def __init__(self, comparison: Comparison, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent, f"{name.title()}: What Changes", "Apply")
        self._stationing = comparison.new.design.stationing
        self.summary = plain_label(_summary(comparison))
        self.tabs = QTabWidget()
        self._detail = plain_label()  # of the chosen row, which may be too long for its column
        headings = ("Where", "What", "Change", "Detail")
        self._add("Chart", headings, self._change_rows(comparison.chart))
        self._add("Lamp-out", headings, self._change_rows(comparison.lamp_out))
        findings = [
            (self._place(f.position), f.subject, f"{word} {f.severity}", f.message)
            for word, found in (
                ("new", _only_in(comparison.new, comparison.old)),
                ("cleared", _only_in(comparison.old, comparison.new)),
            )
            for f in found
        ]
        self._add("Findings", headings, findings)
        others = (*comparison.settings, *comparison.layout, *comparison.locking)
        self._add("Settings and signals", headings, self._change_rows(others))
        self.body.addWidget(self.summary)
        self.body.addWidget(self.tabs, 1)
        self.body.addWidget(self._detail)
        self.tabs.setCurrentIndex(
            next((i for i in range(self.tabs.count()) if self.tabs.isTabEnabled(i)), 0)
        )
        self.resize(900, 540)

    def _add(self, title: str, headings: tuple[str, ...], rows: Sequence[Sequence[str]]) -> None:
        listing = Listing(headings, rows)
        listing.currentItemChanged.connect(self._show_detail)
        index = self.tabs.addTab(listing, f"{title} ({len(rows):,})")
        self.tabs.setTabEnabled(index, bool(rows))

    def _show_detail(self, row: QTreeWidgetItem | None) -> None:
        self._detail.setText("" if row is None else row.text(row.columnCount() - 1))

    def _change_rows(self, changes: Iterable[Change]) -> list[tuple[str, ...]]:
        return [(self._place(c.position), c.label, c.kind, c.detail) for c in changes]

    def _place(self, position: Position | None) -> str:
        return "" if position is None else self._stationing.mp_text(position)


def _only_in(analysis: Analysis, other: Analysis) -> list[Finding]:
    """Return the findings of `analysis` that `other` lacks."""
    known = {(f.rule, f.objects, f.topic, f.severity) for f in other.findings}
    return [f for f in analysis.findings if (f.rule, f.objects, f.topic, f.severity) not in known]


def _summary(comparison: Comparison) -> str:
    signals = {line.signal.id for change in comparison.chart for line in change.old + change.new}
    chart = f"The chart changes at {counted(len(signals), 'signal')}."
    before, after = (
        sum(finding.severity == "error" for finding in analysis.findings)
        for analysis in (comparison.old, comparison.new)
    )
    return (
        f"{chart if signals else 'The chart stays the same.'} "
        f"The design has {counted(before, 'error')} now, and would have {after}. "
        "Nothing is changed until you apply it."
    )
