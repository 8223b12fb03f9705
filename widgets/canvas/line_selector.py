"""The list that says which line is in view, and goes to another."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from widgets.canvas.figure_context import one_line
from widgets.canvas.plan import Plan


class LineSelector(QComboBox):
    """A drop-down list of the design's lines, hidden while there is only one."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(maxVisibleItems=25)
        self._plan = plan
        self._titles: dict[int, str] = {}
        self.setAccessibleName("Line in view")
        self.setToolTip("The line in view (Ctrl+PgUp, Ctrl+PgDown)")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(30 * self.fontMetrics().horizontalAdvance("0"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the plan
        self.activated.connect(lambda row: plan.show_line(self.itemData(row)))
        plan.line_changed.connect(self.refresh)
        plan.session.history_changed.connect(self.refresh)

    def refresh(self) -> None:
        design = self._plan.session.committed
        titles = {number: one_line(design.line_title(number)) for number in design.lines_by_number}
        if titles != self._titles:
            self._titles = titles
            self.clear()
            for number, title in titles.items():
                self.addItem(title, number)
        self.setCurrentIndex(self.findData(self._plan.line))
        self.setVisible(len(titles) > 1)
