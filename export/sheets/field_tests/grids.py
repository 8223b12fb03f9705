"""The grids of one location: one for each kind of step, with a box to tick for every step."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypeAlias

from export.drawing import layers
from export.drawing.font import text_width
from export.drawing.geometry import rectangle
from export.drawing.sheet import Box
from export.sheets.field_tests.numbering import LocationTests
from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow, picture_of
from export.sheets.tabular.measuring import PAD_X, TEXT
from model.analysis.analysis import Analysis
from model.field_tests.instructions import Tester
from model.field_tests.locking_steps import number_from
from model.field_tests.steps import FieldStep, Instructions, StepKind, sentences
from model.grouping import grouped
from model.locking import locking_of

BOX = picture_of(rectangle(layers.TABLE, Box(0, 0, 0.1, 0.1)))
NOT_CONFIRMED = "NOT CONFIRMED"
_WIDTH = 7.6  # two grids stand side by side on a sheet
_STEPS, _ROUTE, _SET_UP, _WIDEST_TICK = 0.5, 1.3, 1.3, 2.2
_Numbered: TypeAlias = tuple[int, FieldStep]

# Each kind's title, its section of 49 CFR, and what is done at each box.
_KINDS: dict[StepKind, tuple[str, str, str]] = {
    "aspect": ("ASPECTS AND CODES", "", "Set up each row from rest."),
    "shunt": (
        "A SHUNT IN EACH CIRCUIT",
        "",
        "Line the route. Shunt one circuit: the signal shows its most restrictive aspect, "
        "unless the box says that it stays. Lift the shunt and set up again for the next.",
    ),
    "switch": (
        "SWITCHES OUT OF POSITION",
        "",
        "Line the route. Open the points of one switch, or put it out of correspondence: the "
        "signal shows its most restrictive aspect. Restore it and set up again for the next.",
    ),
    "device": (
        "BRIDGES AND DETECTORS",
        "",
        "Line the route. Unlock one bridge or trip one detector: the signal shows its most "
        "restrictive aspect. Restore it and set up again for the next.",
    ),
    "conflict": (
        "CONFLICTING ROUTES",
        "",
        "Line the route. Request each route listed by its number: it is refused, and the "
        "signal keeps its aspect.",
    ),
    "lamp-out": (
        "LAMP-OUT",
        "",
        "Set up the aspect. Open the lit lamp of one unit (1 is the top), and then restore it.",
    ),
    "approach-locking": (
        "APPROACH LOCKING",
        "236.377",
        "Line the route, shunt one approach circuit and cancel the signal: it goes to Stop, "
        "runs time and holds its switches. With none shunted it releases at once.",
    ),
    "time-locking": (
        "TIME LOCKING",
        "236.378",
        "Line the route, cancel the signal and time the release of its switches. Then do so "
        "again, but shunt the circuits named while the time runs.",
    ),
    "route-locking": (
        "ROUTE LOCKING",
        "236.379",
        "Line the route. Cleared: try each switch and lock. Lifted for a time: shunt the "
        "circuit and lift the shunt that long. Then set up again and run shunts through in "
        "order, each on before the last is lifted. Wait out loss of shunt, and try the switches.",
    ),
    "indication-locking": (
        "INDICATION LOCKING",
        "236.380",
        "From rest, hold one switch out of correspondence and line the route. Then restore it.",
    ),
    "traffic-locking": (
        "TRAFFIC LOCKING",
        "236.381",
        "Line the route: each opposing signal tumbles down to its most restrictive aspect. "
        "Then run shunts from the signal through the block, each on before the last is lifted, "
        "and at each circuit request the opposing route by its number.",
    ),
}


def grids_of(analysis: Analysis, location: LocationTests) -> Iterator[RuledTable]:
    """Yield a grid for each kind of step that the location has."""
    for kind, steps in grouped(location.steps.items(), lambda pair: pair[1].kind).items():
        title, section, how = _KINDS[kind]
        title += f" (49 CFR {section})" * bool(section)
        make = {"aspect": _aspect_grid, "lamp-out": _lamp_out_grid}.get(kind, _tick_grid)
        columns, rows = make(analysis, steps)
        yield RuledTable(title, columns, rows, how, _other_routes(analysis, steps))


def _tick(step: FieldStep, text: str) -> Cell:
    """Return a step's cell: a box to tick, or NOT CONFIRMED if the field model disagrees."""
    return Cell(f"{NOT_CONFIRMED}: {text}", boxed=True) if step.fault else Cell(text, picture=BOX)


def _route_text(analysis: Analysis, step: FieldStep) -> str:
    """Return `[3] 2N to MT1`, with the route's number in the locking table."""
    if step.route is None:
        return step.signal.name
    locking = analysis.derived(locking_of)
    locked = locking.by_route.get(step.route)
    number = f"[{locking.places[locked][1]}] " if locked else ""
    return f"{number}{step.signal.name} to {step.route.name}"


def _brief(instructions: Instructions, analysis: Analysis, step: FieldStep) -> str:
    """Return the sentences, without the signal's own label where they begin with it."""
    label = f"{analysis.design.label(step.signal)} shows "
    texts = (each.text.removeprefix(label) for each in instructions)
    return " ".join(f"{text}." for text in texts)


def _result(analysis: Analysis, step: FieldStep) -> str:
    """Return the aspect that is expected, with all else on a line below it."""
    return f"{_brief(step.expected[:1], analysis, step)}\n{sentences(step.expected[1:])}".strip()


def _aspect_grid(
    analysis: Analysis, steps: Sequence[_Numbered]
) -> tuple[list[TableColumn], list[TableRow]]:
    columns = [TableColumn("STEP", "right"), TableColumn("ROUTE", max_width=_ROUTE)]
    columns += [TableColumn("SET UP", max_width=2.4), TableColumn("NEXT SIGNAL", max_width=0.95)]
    rows, above = [], None
    for number, step in steps:
        route = _route_text(analysis, step)
        set_up = sentences(step.set_up + step.action) or "At rest."
        shows = _tick(step, _result(analysis, step))
        rows.append(
            TableRow([str(number), route, set_up, step.brief, shows], joined=route == above)
        )
        above = route
    return [*columns, TableColumn("SHOWS", max_width=2.0)], rows


def _lamp_out_grid(
    analysis: Analysis, steps: Sequence[_Numbered]
) -> tuple[list[TableColumn], list[TableRow]]:
    """Return a row for each aspect of each signal, and a column for each unit."""
    units = sorted({step.brief for _, step in steps})
    columns = [TableColumn("STEPS", "right"), TableColumn("SIGNAL", max_width=0.5)]
    columns += [TableColumn("SET UP", max_width=1.75)]
    columns += [
        TableColumn(f"{unit.upper()} OUT", max_width=4.3 / len(units) - 0.2) for unit in units
    ]
    rows, above = [], None
    for (signal, _), alike in groupby(steps, lambda pair: (pair[1].signal, pair[1].set_up)):
        own = list(alike)
        ticks = {s.brief: _tick(s, _result(analysis, s)) for _, s in own}
        cells = [_numbers(own), signal.name, _brief(own[0][1].set_up, analysis, own[0][1])]
        rows.append(TableRow([*cells, *(ticks.get(u, "") for u in units)], joined=signal is above))
        above = signal
    return columns, rows


def _tick_grid(
    analysis: Analysis, steps: Sequence[_Numbered]
) -> tuple[list[TableColumn], list[TableRow]]:
    """Return a row for each route, with its steps side by side."""
    by_route = [list(each) for _, each in groupby(steps, lambda pair: pair[1].route)]
    set_ups = [_beyond_lining(analysis, own[0][1]) for own in by_route]
    set_up_width = min(_SET_UP, max(text_width(text, TEXT) for text in ("SET UP", *set_ups)))
    room = _WIDTH - _STEPS - _ROUTE - set_up_width - 6 * PAD_X
    widths = sorted(text_width(step.brief, TEXT) for _, step in steps)
    around = BOX.width + 3 * PAD_X + 0.01
    usual = min(widths[len(widths) * 4 // 5], _WIDEST_TICK)  # the few wider ones wrap
    across = max(1, min(int(room / (usual + around)), max(map(len, by_route))))
    if steps[0][1].kind == "indication-locking" and across > 1:
        across -= across % 2  # its steps come in pairs
    columns = [TableColumn("STEPS", "right", _STEPS), TableColumn("ROUTE", max_width=_ROUTE)]
    columns += [TableColumn("SET UP", max_width=_SET_UP)]
    columns += [TableColumn("TEST", max_width=room / across - around)] * across
    rows = []
    for own, set_up in zip(by_route, set_ups, strict=True):
        for first in range(0, len(own), across):
            part = own[first : first + across]
            cells = [_numbers(part), _route_text(analysis, part[0][1]), "" if first else set_up]
            ticks = [_tick(step, step.brief) for _, step in part]
            rows.append(TableRow([*cells, *ticks], joined=first > 0))
    return columns, rows


def _numbers(steps: Sequence[_Numbered]) -> str:
    return "-".join(dict.fromkeys((str(steps[0][0]), str(steps[-1][0]))))


def _beyond_lining(analysis: Analysis, step: FieldStep) -> str:
    """Return a step's set-up, less a first instruction that only lines its route."""
    assert step.route is not None
    is_plain = step.base[0].text == Tester(analysis).line(step.route).text
    return _brief(step.base[is_plain:], analysis, step)


def _other_routes(analysis: Analysis, steps: Sequence[_Numbered]) -> list[str]:
    """Return a footnote that spells out each route number that no row of the grid does."""
    locking, known = analysis.derived(locking_of), {step.route for _, step in steps}
    named = {}
    for _, step in steps:
        if step.route and step.against and step.against not in known:
            own, other = locking.by_route[step.route], locking.by_route[step.against]
            named[number_from(locking, own, other)] = other.label
    return ["; ".join(f"[{number}] {label}" for number, label in named.items())] * bool(named)
