"""Reads charts in tests."""

from itertools import accumulate
from pathlib import Path

from model.analyze import chart_and_verify
from model.importers.importing import import_design
from tests.railroad import Railroad

FAULTS = Path(__file__).parent / "faults"


def straight_line(blocks, standard="caltrain", mph=(79, 50), grade=0, lead=30_000, **signal):
    """Signals S0, S1... eastward with these blocks between them, far from both open ends."""
    places = list(accumulate(blocks, initial=lead))
    end = places[-1] + 30_000
    railroad = Railroad(standard).track("MT1", 0, end).speed(0, end, *mph).grade(0, end, grade)
    for number, feet in enumerate(places):
        railroad.signal(f"S{number}", "MT1", feet, **signal)
    return railroad


def junction(size, approach=(7_000,) * 3, beyond=(7_000,) * 3, standard="caltrain", **settings):
    """
    S0 -- S1 -- S2 -- H --+------------ M1 ---   MT1
                           \\
                            +-- D1 -- D2 -- D3   MT2

    The point of switch is 100 ft past the home signal H, and `beyond` is measured from H.
    """
    railroad = straight_line(approach[:-1], standard, **settings)
    home = 30_000 + sum(approach)
    end = home + sum(beyond) + 30_000
    railroad.track("MT1", 0, end).track("MT2", home + 300, end, 15)
    railroad.speed(home, end, *settings.get("mph", (79, 50)))
    railroad.signal("H", "MT1", home, kind="absolute").signal("M1", "MT1", home + 9_000)
    railroad.turnout("1", size, "MT1", home + 100, "MT2", home + 300)
    for number, feet in enumerate(list(accumulate(beyond, initial=home))[1:], 1):
        railroad.signal(f"D{number}", "MT2", feet)
    return railroad


def analysis_of(railroad):
    return chart_and_verify(getattr(railroad, "design", railroad))


def lines_back(analysis, signals, first=None):
    """The line of each signal in turn, when the first shows its Stop (or the aspect `first`)."""
    lines = analysis.chart.of(signals[0])
    line = lines[-1] if first is None else next(x for x in lines if x.aspect.name == first)
    found = []
    for signal in signals[1:]:
        (line,) = [rear for rear in analysis.chart.of(signal) if line in analysis.chart.ahead(rear)]
        found.append(line)
    return found


def reading_back(railroad, signals, first=None):
    """`reading_back(r, "S3 S2 S1")` gives the aspects of S2 and S1 when S3 is at Stop."""
    analysis = analysis_of(railroad)
    assert errors_of(analysis) == []
    return [line.aspect.name for line in lines_back(analysis, signals.split(), first)]


def errors_of(analysis):
    return [finding.message for finding in analysis.findings if finding.severity == "error"]


def fault(name):
    """The design in a folder of `tests/faults`, each of which an earlier release got wrong."""
    return import_design([FAULTS / name])
