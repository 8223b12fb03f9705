"""The live chart, on the Peninsula and on ten of them end to end."""

from itertools import cycle

from model.analyze import analyze
from model.examples import load_example
from tests.benchmarks.harness import Result, seconds
from tests.benchmarks.screen import desk
from tests.large_railroads import end_to_end


def _live(analysis):
    """The milliseconds to show a new analysis, and to step to the next signal."""
    from widgets.panels.chart.chart_panel import ChartPanel
    from widgets.session import Session

    session = Session(analysis.design)
    panel = ChartPanel(session)
    panel.resize(1200, 360)
    panel.show()
    analyses, bar = cycle([analysis, analyze(analysis.design)]), panel.view.horizontalScrollBar()

    def refresh():
        session.set_analysis(next(analyses))
        panel.view.viewport().grab()

    def step():
        bar.setValue(bar.value() + 1)
        panel.view.viewport().grab()

    refresh()
    panel.view.center_on(sum(analysis.design.extent) // 2)
    return 1000 * seconds(refresh, 15), 1000 * seconds(step, 15)


def run():
    peninsula = load_example("peninsula")
    one, ten = analyze(peninsula), analyze(end_to_end(peninsula, 10))
    works = ("Live chart: show a new analysis", "Live chart: scroll by one signal")
    with desk():
        for work, short, long in zip(works, _live(one), _live(ten), strict=True):
            yield Result(f"{work}, ten Peninsulas", long, "ms", "one Peninsula", short)
