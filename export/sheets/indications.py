"""Each standard's aspects and indications, in pictures."""

from collections.abc import Iterable, Iterator

from export.drawing import layers, symbols
from export.drawing.geometry import block_bounds
from export.drawing.primitives import Block, Insert
from export.drawing.sheet import Sheet
from export.drawing.symbols.looks import look_of
from export.sheets.scope import Scope
from export.sheets.tabular import Cell, Picture, RuledTable, TableColumn, picture_of, table_sheets
from model.analysis.analysis import Analysis
from model.design import Design
from model.design.plant import Mount
from model.standards.aspects import Aspect
from model.standards.reading import heads_in, usual_ways
from model.standards.standard import Standard

_MOST_PICTURES = 6
_SCALE = 1.5


def standards_in(design: Design, scope: Scope) -> list[Standard]:
    """Return the standards that hold anywhere in the set."""
    keys = [
        n.standard for n in design.lines_by_number.values() if scope.only_line in (None, n.number)
    ]
    keys += [t.standard for t in design.territories if scope.overlaps(t.start, t.end)]
    used = dict.fromkeys(keys)
    return [design.standards_by_key[key] for key in used if key in design.standards_by_key]


def lamp_notes(standards: Iterable[Standard]) -> list[str]:
    """Return the notes that explain the lamp letters."""
    notes = ["LAMPS READ FROM THE TOP, WHICH IS UNIT 1. F IS FLASHING, D DARK, L LUNAR."]
    if any(standard.signaling.marker for standard in standards):
        notes.append("UNIT 2 IS THE MARKER: WHITE OR YELLOW, TOP OR BOTTOM, LEFT OR RIGHT.")
    return notes


def indication_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the sheets of aspects and indications for each standard in the set."""
    return [
        sheet
        for standard in standards_in(analysis.design, scope)
        for sheet in table_sheets(
            list(_tables(analysis, standard)),
            kind="indications",
            key=f"indications-{standard.key}",
            title="ASPECTS AND INDICATIONS",
            notes=lamp_notes([standard]),
            area=scope.area,
        )
    ]


def _tables(analysis: Analysis, standard: Standard) -> Iterator[RuledTable]:
    design = analysis.design
    signals = analysis.network.signals.values()
    looks = [look_of(analysis, s) for s in signals if design.standard_at(s.position) is standard]
    usual = symbols.drawn_style(standard.signaling.style, standard)
    styles = list(dict.fromkeys(look.style for look in looks)) or [usual]
    columns = [
        TableColumn("ASPECT", "center", 3),
        TableColumn("LAMPS", max_width=0.8),
        TableColumn("NAME", max_width=1.2),
        TableColumn("SHORT", "center"),
        *[TableColumn("CODE", "center")] * _has_codes(standard),
        TableColumn("INDICATION", max_width=1.9),
    ]
    rows = [_aspect_row(standard, aspect, styles) for aspect in standard.aspects]
    doubts = [f"UNCONFIRMED: {doubt}" for doubt in standard.unconfirmed]
    lamp_out = [f"LAMP-OUT: {standard.lamp_out.source}"] * bool(standard.lamp_out.source)
    source = f"SOURCE: {standard.source}"
    yield RuledTable(standard.name, columns, rows, source, [*lamp_out, *doubts])
    if standard.speeds:
        yield _speeds_table(standard)
    if standard.indicators:
        yield _indicators_table(standard)


def _has_codes(standard: Standard) -> bool:
    return any(aspect.code for aspect in standard.aspects)


def _aspect_row(standard: Standard, aspect: Aspect, styles: list[str]) -> list[Cell | str]:
    rule = standard.signaling
    usual = (rule.other_heads, rule.approach_heads, rule.absolute_heads)
    ways = usual_ways(standard, aspect, usual)
    kind = "automatic" if aspect.plate else "absolute"

    def look(way: str, style: str, mount: Mount = "mast") -> tuple[symbols.SignalLook, str]:
        return symbols.SignalLook(heads_in(standard, way), style, kind=kind, mount=mount), way

    looks = [look(way, styles[0]) for way in ways[:_MOST_PICTURES]]
    # The other styles in use are shown once each, on the fewest heads.
    looks += [look(ways[0], style) for style in styles[1:]]
    dwarf_ways = aspect.dwarf_lamps[: _MOST_PICTURES // 2]
    looks += [look(way, styles[0], "dwarf") for way in dwarf_ways]
    on_dwarfs = f"\nDWARF: {', '.join(aspect.dwarf_lamps)}" if aspect.dwarf_lamps else ""
    name = f"{aspect.rule} {aspect.name}".strip()
    doubt = f"\nUNCONFIRMED: {aspect.unconfirmed}" if aspect.unconfirmed else ""
    return [
        Cell(picture=_side_by_side([symbols.upright_signal(*each) for each in looks])),
        ", ".join(ways) + on_dwarfs,
        name,
        aspect.short,
        *[aspect.code] * _has_codes(standard),
        aspect.indication + doubt,
    ]


def _side_by_side(blocks: list[Block]) -> Picture:
    inserts, x = [], 0.0
    for block in blocks:
        box = block_bounds(block)
        inserts.append(Insert(layers.SIGNAL, block, (x - box.left * _SCALE, 0), scale=_SCALE))
        x += box.width * _SCALE + 0.08
    picture = picture_of(*inserts)
    return Picture(picture.items, picture.width, picture.height + 0.04)


def _speeds_table(standard: Standard) -> RuledTable:
    trains = [TableColumn(f"{curve.train.upper()} MPH", "right") for curve in standard.braking]
    doubted = any(speed.unconfirmed for speed in standard.speeds)
    rows = [
        [
            speed.name,
            f"No. {speed.turnout}" if speed.turnout else "",
            *(f"{standard.mph(speed.name, curve):g}" for curve in standard.braking),
            *[speed.unconfirmed] * doubted,
        ]
        for speed in standard.speeds
    ]
    columns = [TableColumn("SPEED"), TableColumn("SMALLEST TURNOUT"), *trains]
    columns += [TableColumn("UNCONFIRMED")] * doubted
    return RuledTable("SPEEDS", columns, rows)


def _indicators_table(standard: Standard) -> RuledTable:
    look = symbols.SignalLook(style="point-indicator", mount="dwarf")
    rows: list[list[Cell | str]] = [
        [
            Cell(picture=_side_by_side([symbols.upright_signal(look, indicator.lamps)])),
            indicator.lamps,
            indicator.name,
            indicator.indication,
        ]
        for indicator in standard.indicators
    ]
    columns = [
        TableColumn("ASPECT", "center"),
        TableColumn("LAMPS"),
        TableColumn("NAME"),
        TableColumn("INDICATION"),
    ]
    return RuledTable("POINT INDICATORS", columns, rows)
