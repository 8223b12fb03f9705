"""The legend: every symbol of the plans and charts, and the abbreviations."""

from collections.abc import Iterable, Iterator
from typing import get_args

from export.drawing import layers, symbols
from export.drawing.geometry import line, moved_all, rectangle
from export.drawing.primitives import Block, Insert, Layer, Polyline, Primitive, Text
from export.drawing.sheet import Box, Sheet
from export.drawing.symbols import SignalLook, corridor_symbols
from export.sheets.aspects import style as chart
from export.sheets.aspects.chart_rows import OVERRIDE_MARK, REPEAT_MARK
from export.sheets.aspects.column_painter import tag_outline
from export.sheets.indications import standards_in
from export.sheets.plan.turnout_drawing import POINT_GAP
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, Picture, RuledTable, TableColumn, picture_of, table_sheets
from model.analysis.analysis import Analysis
from model.design.corridor import StructureKind
from model.design.kinds import track_attachments
from model.design.special_work import DeviceKind
from model.track.fouling import fouls_of

_LegendEntry = tuple[list[Primitive], str]

_COLUMNS = [TableColumn("", "center"), TableColumn("", max_width=2.4)]
_LEAST_HEIGHT = 0.24
_SCALE = 1.3
_RAIL = line(layers.TRACK, -0.35, 0, 0.35, 0)
_STYLE_NAMES = {
    "color-light": "COLOR LIGHT",
    "searchlight": "SEARCHLIGHT",
    "triangular": "TRIANGULAR COLOR LIGHT",
    "position-light": "POSITION LIGHT",
    "color-position": "COLOR POSITION LIGHT",
    symbols.MARKER_STYLE: "COLOR POSITION LIGHT WITH MARKERS",
    "bar": "BAR SIGNAL, FOR STREET RUNNING",
    "point-indicator": "POINT INDICATOR",
    "upper-semaphore": "UPPER QUADRANT SEMAPHORE",
    "lower-semaphore": "LOWER QUADRANT SEMAPHORE",
    "three-phase-semaphore": "THREE-PHASE SEMAPHORE",
}
_DEVICE_NAMES = {
    "derail": "DERAIL, FOR TRAINS TO THE RIGHT. IT DERAILS WHEN NORMAL",
    "high-water": "HIGH-WATER DETECTOR",
}
_ABBREVIATIONS = {
    "CP": "CONTROL POINT",
    "MP": "MILEPOST",
    "NB, SB, EB, WB": "NORTHWARD, SOUTHWARD, EASTWARD, WESTWARD",
    "AVAIL., REQ.": "BRAKING DISTANCE AVAILABLE, REQUIRED",
    "SW, PS": "SWITCH, POINT OF SWITCH",
    "+3": "AND THREE MORE NAMES",
    "1N, 1R": "SWITCH 1 NORMAL, SWITCH 1 REVERSED",
    "TWC": "TRAIN-TO-WAYSIDE COMMUNICATION",
}
_NOTE = (
    "THE SYMBOLS FOLLOW COMMON NORTH AMERICAN PRACTICE. NO CONFORMANCE TO THE AREMA PLATES IS "
    "CLAIMED. NOT EVERY SYMBOL IS USED IN THIS SET."
)


def legend_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the legend. Special work and structures appear only if the design has any."""
    words = [TableColumn(""), TableColumn("", max_width=2.4)]
    graph, abbreviations = analysis.network.graph, list(_ABBREVIATIONS.items())
    if any(map(graph.is_crossover, graph.turnouts.values())):
        abbreviations.append(("1A, 1B", "THE TWO ENDS OF CROSSOVER 1"))
    tables = [
        _table("TRACK", _track()),
        *[_table("SPECIAL WORK", _special_work())] * _has_special_work(analysis),
        _table("WAYSIDE", _wayside()),
        *[_table("CROSSINGS AND STRUCTURES", _corridor())] * _has_corridor_work(analysis),
        RuledTable("ABBREVIATIONS", words, abbreviations),
        _table("SIGNALS", _signals()),
        _table("HEADS: ON PLAN, AND AT RED, YELLOW, GREEN", _heads()),
        _table("ASPECT CHART", _chart()),
        *(
            RuledTable(
                "ASPECTS", words, [[a.short, a.name.upper()] for a in each.aspects], each.name
            )
            for each in standards_in(analysis.design, scope)
        ),
    ]
    return table_sheets(tables, kind="legend", title="LEGEND", notes=[_NOTE], area=scope.area)


def _table(title: str, entries: Iterable[_LegendEntry]) -> RuledTable:
    rows: list[list[Cell | str]] = []
    for items, meaning in entries:
        tight = picture_of(*moved_all(items, 0, 0, scale=_SCALE))
        roomy = Picture(tight.items, tight.width, max(_LEAST_HEIGHT, tight.height + 0.05))
        rows.append([Cell(picture=roomy), meaning])
    return RuledTable(title, _COLUMNS, rows)


def _at(layer: Layer, block: Block, x: float = 0, y: float = 0, turn: float = 0) -> Insert:
    return Insert(layer, block, (x, y), turn)


def _track() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for track and switches."""
    yield [_RAIL], "MAIN TRACK"
    yield [line(layers.SIDE_TRACK, -0.35, 0, 0.35, 0)], "SIDING OR SPUR"
    yield [_RAIL, _at(layers.JOINT, symbols.JOINT)], "INSULATED JOINT"
    yield [_RAIL, _at(layers.JOINT, symbols.BUMPER, 0.35)], "BUMPER"
    yield [_RAIL, _at(layers.JOINT, symbols.OPEN_END, 0.35)], "TRACK GOES ON BEYOND THE DRAWING"
    for operation, meaning in (
        ("power", "POWER SWITCH"),
        ("hand", "HAND SWITCH"),
        ("locked", "ELECTRICALLY LOCKED SWITCH"),
    ):
        turnout: list[Primitive] = [
            _RAIL,
            line(layers.TURNOUT, -0.04, -POINT_GAP, 0.15, -0.15),
            _at(layers.SWITCH, symbols.POINT_OF_SWITCH, -0.15),
            _at(layers.SWITCH, symbols.switch_machine(operation), -0.15),
        ]
        yield turnout, f"{meaning}, NORMAL FOR THE UNBROKEN LINE. THE DOT IS THE POINT OF SWITCH"


def _has_special_work(analysis: Analysis) -> bool:
    design = analysis.design
    places = [place for turnout in design.turnouts for place in track_attachments(turnout)]
    fouls = (foul for on_path in fouls_of(design).values() for foul in on_path)
    return (
        any((design.links, design.shifts, design.diamonds, design.devices))
        or any(track.signaled is not None for track in design.tracks)
        or any(turnout.lever for turnout in design.turnouts)
        or len(set(places)) < len(places)
        or any(foul.crosses_at is not None for foul in fouls)
    )


def _special_work() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for shifts, links, diamonds, slips and devices."""
    yield (
        [line(layers.UNSIGNALED_TRACK, -0.35, 0, 0.35, 0)],
        "UNSIGNALED TRACK. SO IS A SPUR, UNLESS MARKED",
    )
    shift = ((-0.35, -0.05), (-0.12, -0.05), (0.12, 0.05), (0.35, 0.05))
    yield [Polyline(layers.TRACK, shift)], "TRACK SHIFT, LEFT OR RIGHT AS MILEPOSTS INCREASE"
    tag = _at(layers.SWITCH, symbols.LINK_TAG, 0.35)
    yield [_RAIL, tag], "LINK: THE TRACK GOES ON AT THE LINE, MILEPOST AND SHEET NAMED"
    equation = _at(layers.SWITCH, symbols.EQUATION, 0, -0.06)
    yield [_RAIL, equation], "LINK WITH BOTH LINES DRAWN: ITS TWO STATIONS ARE ONE PLACE"
    across = line(layers.TRACK, -0.075, -0.13, 0.075, 0.13)
    for frogs in ("rigid", "movable"):
        yield (
            [_RAIL, across, _at(layers.SWITCH, symbols.diamond(frogs))],
            f"DIAMOND, {frogs.upper()} FROGS",
        )
    slip: list[Primitive] = [_RAIL, line(layers.TURNOUT, -0.26, 0.13, 0.26, -0.13)]
    slip += [line(layers.SWITCH, -0.18 * s, 0.09 * s, 0.2 * s, 0) for s in (1, -1)]
    yield [*slip, _at(layers.SWITCH, symbols.POINT_OF_SWITCH)], "DOUBLE SLIP"
    for kind in get_args(DeviceKind):
        yield (
            [_RAIL, _at(layers.DEVICE, symbols.device(kind))],
            _DEVICE_NAMES.get(kind, kind.replace("-", " ").upper()),
        )
    yield [Text(layers.TRACK_TEXT, "LEVER 5", (0, 0))], "THE SWITCHES OF ONE LEVER MOVE TOGETHER"


def _wayside() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for houses, platforms, mileposts and dimensions."""
    yield [_at(layers.HOUSE, symbols.HOUSE)], "SIGNAL HOUSE"
    yield [_at(layers.HOUSE, symbols.CASE)], "SIGNAL CASE"
    yield [_at(layers.LOOP, symbols.LOOP)], "TWC LOOP"
    yield [_at(layers.CROSSING, symbols.CROSSING)], "HIGHWAY GRADE CROSSING"
    yield symbols.hatched(layers.PLATFORM, Box(-0.35, 0, 0.35, 0.09)), "PLATFORM"
    yield symbols.hatched(layers.OBSTRUCTION, Box(-0.35, 0, 0.35, 0.06), 0.04), "OBSTRUCTION"
    yield [line(layers.CONTROL_POINT, -0.35, 0, 0.35, 0)], "CONTROL POINT LIMITS"
    yield [line(layers.MATCH_LINE, -0.4, 0, 0.4, 0)], "MATCH LINE"
    yield [_at(layers.STATIONING, symbols.MILEPOST)], "MILEPOST"
    yield [_at(layers.STATIONING, symbols.EQUATION)], "MILEPOST EQUATION"
    braking: list[Primitive] = [
        _at(layers.BRAKING, symbols.DOT, -0.35),
        line(layers.BRAKING, -0.35, 0, 0.35, 0),
        _at(layers.BRAKING, symbols.ARROW, 0.35),
    ]
    yield braking, "BRAKING DISTANCE, FROM A FIRST WARNING TO ITS TARGET"
    yield [_at(layers.SHORTFALL, symbols.FLAG)], "BRAKING SHORTFALL"


def _has_corridor_work(analysis: Analysis) -> bool:
    design = analysis.design
    return bool(design.structures) or not all(map(corridor_symbols.is_plain, design.crossings))


def _corridor() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for crossing devices and structures."""
    yield (
        [_at(layers.WARNING, corridor_symbols.FLASHER)],
        "FLASHING LIGHTS. A CROSSBUCK ALONE HAS NONE COUNTED",
    )
    yield [_at(layers.WARNING, corridor_symbols.gate(20))], "CROSSING GATE"
    yield [_at(layers.WARNING, corridor_symbols.cantilever(20))], "FLASHING LIGHTS ON A CANTILEVER"
    yield [_at(layers.WARNING, corridor_symbols.gate(10, pedestrian=True))], "PEDESTRIAN GATE"
    yield [_RAIL, corridor_symbols.island(-0.15, 0.15, 0)], "ISLAND CIRCUIT"
    path = (line(layers.FOOTPATH, x, -0.12, x, 0.12) for x in (-0.03, 0.03))
    yield [_RAIL, *path], "PEDESTRIAN CROSSING"
    for kind in get_args(StructureKind):
        half = 0.05 if kind == "overpass" else 0.22
        shapes = corridor_symbols.structure_figures(kind, Box(-half, -0.06, half, 0.06))
        yield [_RAIL, *shapes], kind.upper()


def _signals() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for the kinds and mounts of signals."""
    looks = {
        "ABSOLUTE SIGNAL, FOR TRAINS TO THE RIGHT. ONE CIRCLE A HEAD": SignalLook(3),
        "AUTOMATIC SIGNAL, WITH A NUMBER PLATE. ITS NAME IS BOXED": SignalLook(kind="automatic"),
        "DWARF SIGNAL": SignalLook(2, mount="dwarf"),
        "BRACKET POST": SignalLook(2, mount="bracket"),
        "DOLL ARM, FOR A TRACK BETWEEN THE MAST AND THE TRACK GOVERNED": SignalLook(doll_arms=1),
        "STAGGERED HEADS": SignalLook(2, staggered=True),
        "LOWER HEAD DARK UNLESS NEEDED": SignalLook(2, dark_lower_heads=True),
        "CAB SIGNAL CODE CHANGE POINT": SignalLook(kind="code-change"),
        "TRAIN-ORDER SIGNAL": SignalLook(kind="train-order"),
    }
    for meaning, look in looks.items():
        yield [_at(layers.SIGNAL, symbols.signal(look))], meaning
    for mount, reach in (("cantilever", 0.2), ("bridge", 0.34)):
        truss = symbols.truss(layers.STRUCTURE, 0, 0, reach, bridge=mount == "bridge")
        hung = _at(layers.SIGNAL, symbols.signal(SignalLook(2, mount=mount)), 0, 0.17)
        yield [*truss, hung], f"SIGNAL ON A {mount.upper()}"


def _heads() -> Iterator[_LegendEntry]:
    """Yield the legend's entry for each style of head."""
    for style in symbols.STYLES:
        lit = [
            _at(layers.LAMP, symbols.lamp(u, style), 0.55 + 0.21 * n) for n, u in enumerate("RYG")
        ]
        flat = _at(layers.SIGNAL, symbols.signal(SignalLook(style=style)))
        yield [flat, *lit], _STYLE_NAMES.get(style, style.upper())


def _chart() -> Iterator[_LegendEntry]:
    """Yield the legend's entries for the lamps, lines and marks of the aspect chart."""
    lamps = {
        "R": "R, RED: A LEVEL STROKE",
        "Y": "Y, YELLOW: A RISING STROKE",
        "G": "G, GREEN: AN UPRIGHT STROKE",
        "L": "L, LUNAR WHITE: A FALLING STROKE",
        "D": "D, DARK",
        "FY": "F, FLASHING",
    }
    for unit, meaning in lamps.items():
        yield [_at(layers.LAMP, symbols.lamp(unit))], meaning
    yield [_at(layers.LAMP, symbols.aspect_row("Y/FG/R"))], "Y/FG/R: THE TOP HEAD IS AT THE LEFT"
    join: list[Primitive] = [
        Text(chart.TEXT, "CODE", (0.1, 0.03)),
        line(chart.LINE, 0, 0, 0.9, 0),
        line(chart.LINE, 0.55, 0, 0.9, -0.1),
        _at(chart.LINE, symbols.DOT, 0.55),
    ]
    yield join, "JOINS AN ASPECT TO THOSE AHEAD THAT CAUSE IT, WITH THE TRACK CODE RECEIVED"
    tag: list[Primitive] = [
        tag_outline(0, 1.2, -0.07, 0.07),
        Text(chart.TEXT, "SIGNAL: ASPECTS", (0.05, -0.035)),
    ]
    yield tag, "THE LINE LEADS TO THOSE ASPECTS OF A SIGNAL IN ANOTHER BAND"
    yield [Text(chart.TEXT, REPEAT_MARK, (0, 0))], "WARNING REPEATED FOR BRAKING DISTANCE"
    box = rectangle(chart.OVERRIDE, Box(-0.04, -0.04, 0.27, 0.11))
    yield [box, Text(chart.TEXT, OVERRIDE_MARK, (0, 0))], "DESIGNER'S OVERRIDE"
    yield [Text(chart.TEXT, "(a), (b)", (0, 0))], "ONE ASPECT, ANSWERED DIFFERENTLY IN THE REAR"
