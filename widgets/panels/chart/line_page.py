"""Says why the chosen line is what it is, with its braking figures."""

from html import escape

from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QTextBrowser, QVBoxLayout, QWidget

from export.sheets.aspects.chart_layout import ChartLayout
from export.sheets.braking.braking_sheets import feet_text, margin_text
from model.analysis.analysis import Analysis
from model.analysis.results import BrakingCheck, ChartLine
from model.design import AspectOverride, RouteSetting
from widgets import theme
from widgets.canvas.braking_checks import braking_behind
from widgets.panels.chart.lists import button_row

_FIGURE_CELL = '<td align="right" style="padding-left: 7px">'
_PROMPT = (
    "<p>Click a line of the chart to see its reason and its braking, and to light its route on "
    "the plan. The arrow keys follow it from signal to signal.</p>"
)

_CHART_ERRORS = [("error", rule) for rule in ("braking", "track-code", "overlap")]


class LinePage(QWidget):
    """Explains a chart line, with a list to choose among the lines that share its row."""

    chosen = QtSignal(object)

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__()
        self.cases = QComboBox()
        self.cases.setAccessibleName("Aspect ahead")
        self.cases.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.text = QTextBrowser()
        self.text.setAccessibleName("Reason for the line")
        self._lines: list[ChartLine] = []
        self._html = ""
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addWidget(self.cases)
        layout.addWidget(self.text, 1)
        layout.addLayout(button_row(actions))
        self.cases.activated.connect(self._choose)

    def show_line(self, chart: ChartLayout | None, line: ChartLine | None) -> None:
        self._lines = chart.rows.row_of(line).lines if chart and line else []
        cases = [_case(chart.analysis, each) for each in self._lines] if chart else []
        if cases != [self.cases.itemText(index) for index in range(self.cases.count())]:
            self.cases.clear()
            self.cases.addItems(cases)
        self.cases.setVisible(len(cases) > 1)
        self.cases.setCurrentIndex(self._lines.index(line) if chart and line else -1)
        html = _explanation_html(chart.analysis, line) if chart and line else _PROMPT
        if html != self._html:
            self._html = html
            self.text.setHtml(html)

    def _choose(self, index: int) -> None:
        self.chosen.emit(self._lines[index])


def _case(analysis: Analysis, line: ChartLine) -> str:
    """Return what lies ahead on a chart line, to tell it from the others of its row."""
    if any(far.is_occupancy for far in analysis.chart.ahead(line)):
        return "Next block occupied"
    cause = f", for {line.cause.label}" if line.cause else ""
    return f"Next signal at {line.next_aspect.name}{cause}" if line.next_aspect else "No route"


def _explanation_html(analysis: Analysis, line: ChartLine) -> str:
    """Return a chart line's reason, errors and braking figures, as HTML."""
    design = analysis.design
    facts = [line.lamps, line.code and f"code {line.code}"]
    facts.append(line.code_sent and f"sends {line.code_sent}")
    facts.append(f"route {line.route.name}" if line.route else "")
    parts = [
        f"<b>{escape(design.label(line.signal))}: {escape(line.reads.name)}</b>"
        f" {escape(', '.join(filter(None, facts)))}",
        escape(line.reason),
    ]
    override = design.by_id.get(line.override or "")
    if isinstance(override, AspectOverride | RouteSetting) and override.note not in line.reason:
        parts.append(f"Note: {escape(override.note)}")
    parts += [
        _colored("error", f"<b>Error:</b> {escape(finding.message)}")
        for finding in analysis.findings
        if (finding.severity, finding.rule) in _CHART_ERRORS and line.signal.id in finding.objects
    ]
    checks = braking_behind(analysis, line)
    notes = [
        _colored("muted", f"The {escape(curve.train)} curve is illustrative, not the railroad's.")
        for curve in design.standard_at(line.signal.position).braking
        if checks and curve.illustrative
    ]
    if checks:
        first = checks[0]
        span = f"{design.label(first.signal)} to {first.target.label}"
        grades = " or ".join(dict.fromkeys(f"{check.grade_pct:+.2f}%" for check in checks))
        parts.append(f"<b>Braking</b> from {escape(span)}, on {grades}, in feet:{_table(checks)}")
    return "".join(f'<div style="margin-bottom: 5px">{part}</div>' for part in parts + notes)


def _table(checks: list[BrakingCheck]) -> str:
    def row(train: str, *figures: str) -> str:
        cells = "".join(f"{_FIGURE_CELL}{figure}</td>" for figure in figures)
        return f"<tr><td>{train}</td>{cells}</tr>"

    rows = [row(*(_colored("muted", h) for h in ("", "mph", "Has", "Needs", "Margin")))]
    for check in checks:
        margin = margin_text(check)
        rows.append(
            row(
                escape(check.train),
                f"{check.from_mph:g}\N{RIGHTWARDS ARROW}{check.to_mph:g}",
                feet_text(check.available_ft),
                feet_text(check.required_ft),
                _colored("error", f"<b>{margin}</b>") if check.margin_ft < 0 else margin,
            )
        )
    return f'<table width="100%">{"".join(rows)}</table>'


def _colored(color: str, html: str) -> str:
    return f'<span style="color: {theme.color(color).name()}">{html}</span>'
