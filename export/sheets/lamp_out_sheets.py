"""The lamp-out sheets: at each location, what its signals show when a lamp fails."""

from collections.abc import Iterator, Sequence
from functools import cache

from export.drawing import layers, symbols
from export.drawing.primitives import Insert
from export.drawing.sheet import Sheet
from export.drawing.subjects import lamp_out_subject
from export.drawing.symbols.looks import look_of
from export.sheets.aspect_key import area_above_key, aspect_key
from export.sheets.aspects.chart_rows import OVERRIDE_MARK
from export.sheets.indications import lamp_notes, standards_in
from export.sheets.locations import signal_locations
from export.sheets.scope import Scope
from export.sheets.sheet_text import control_point_title
from export.sheets.tabular import (
    Cell,
    Picture,
    RuledTable,
    TableColumn,
    TableRow,
    picture_of,
    table_sheets,
)
from model.analysis.analysis import Analysis
from model.analysis.results import LampOut
from model.design import ControlPoint, Design, LampOutOverride, Signal
from model.standards.lamps import units_of

_DERIVED_MARK = "*"
_NOTHING = "-"
_LONGEST_TITLE = 90  # characters; a longer one may be cut short
_CODE = TableColumn("CODE SENT", "center", 0.8)
_COLUMNS = [
    TableColumn("LAMPS", max_width=1.3),
    TableColumn("ASPECT", "center", 0.8),
    TableColumn("UNIT OUT", "center"),
    TableColumn("SHOWS", max_width=1.3),
    TableColumn("READS AS", "center", 0.8),
    _CODE,
    TableColumn("REAR SHOWS", "center", 0.8),
]
_REAR_NOTE = "THE BEST ASPECT IN THE REAR IS THAT OF THE STRAIGHTEST ROUTE."
_CODE_NOTE = "THE CODE SENT AND THE BEST ASPECT IN THE REAR ARE THOSE OF THE STRAIGHTEST ROUTE."
_DERIVED_NOTE = f"{_DERIVED_MARK} NOT A PUBLISHED ROW: DERIVED FROM THE LAMP-OUT PRINCIPLE."


def lamp_out_sheets(analysis: Analysis, scope: Scope) -> list[Sheet]:
    """Return the lamp-out sheets, with a table for each location's like signals."""
    signals = [
        signal
        for signal in analysis.network.signals.values()
        if analysis.lamp_out.get(signal.id) and scope.contains(signal.position)
    ]
    has_codes = any(row.code for signal in signals for row in analysis.lamp_out[signal.id])
    tables = [
        _table(analysis, name, alike, has_codes=has_codes)
        for name, here in _locations(analysis.design, signals)
        for alike in _identical(analysis, here)
    ]
    rear_note = _CODE_NOTE if has_codes else _REAR_NOTE
    sheets = table_sheets(
        tables,
        kind="lamp-out",
        title="LAMP-OUT SCHEMES",
        notes=[*lamp_notes(standards_in(analysis.design, scope)), rear_note],
        area=area_above_key(scope.area),
        issued_keys=scope.issued_keys,
    )
    rows = {lamp_out_subject(r): r for signal in signals for r in analysis.lamp_out[signal.id]}
    for sheet in sheets:
        shown = [rows[region.subject] for region in sheet.regions]
        aspects = {a.name: a for r in shown for a in (r.aspect, r.reads_as, r.rear_aspect) if a}
        sheet.items += aspect_key(aspects.values(), scope.area)
    return sheets


def _locations(design: Design, signals: list[Signal]) -> Iterator[tuple[str, list[Signal]]]:
    """Yield the title and signals of each location, along the line."""
    for place, here in signal_locations(design, signals).items():
        milepost = design.stationing.mp_text(here[0].position)
        yield (
            control_point_title(place) if isinstance(place, ControlPoint) else milepost,
            here,
        )


def _identical(analysis: Analysis, signals: list[Signal]) -> list[list[Signal]]:
    """Return the signals in groups that have the same heads and lamp-out scheme."""

    def reading(row: LampOut) -> tuple[object, ...]:
        rear = row.rear_aspect and row.rear_aspect.name
        names = (row.aspect.name, row.reads_as.name, rear)
        return (*names, row.lamps, row.unit, row.shows, row.code, row.published, row.override)

    alike: dict[object, list[Signal]] = {}
    for signal in signals:
        look = look_of(analysis, signal)
        scheme = tuple(map(reading, analysis.lamp_out[signal.id]))
        alike.setdefault((look.style, look.dark_lower_heads, scheme), []).append(signal)
    return list(alike.values())


@cache
def lamps_picture(lamps: str, style: str, dark_lower_heads: bool = False) -> Picture:
    """Return the picture of an aspect's lamps, spaced to line up down a column."""
    block = symbols.aspect_row(lamps, style, dark_lower_heads)
    tight = picture_of(Insert(layers.LAMP, block, (0, 0)))
    pitch = symbols.lamp_pitch(style)
    if style == symbols.MARKER_STYLE:
        return Picture([Insert(layers.LAMP, block, (0.11, 0))], 0.22, 0.25)
    width = pitch * len(units_of(lamps))
    return Picture([Insert(layers.LAMP, block, (pitch / 2 - 0.01, 0))], width, tight.height)


def _table(
    analysis: Analysis, location: str, signals: Sequence[Signal], *, has_codes: bool
) -> RuledTable:
    design, first = analysis.design, signals[0]
    look = look_of(analysis, first)

    def lit(lamps: str, text: str, boxed: bool = False) -> Cell:
        return Cell(text, "", boxed, lamps_picture(lamps, look.style, look.dark_lower_heads))

    rows, footnotes = [], []
    before = ""
    for alike in zip(*(analysis.lamp_out[signal.id] for signal in signals), strict=True):
        row = alike[0]
        override = design.find(LampOutOverride, row.override)
        derived = not row.published and override is None
        mark = OVERRIDE_MARK if override else _DERIVED_MARK if derived else ""
        cells: list[Cell | str] = [
            "" if row.lamps == before else lit(row.lamps, row.lamps),
            "" if row.lamps == before else row.aspect.short,
            f"{row.unit} ({units_of(row.lamps)[row.unit - 1]})",
            lit(row.shows, f"{row.shows} {mark}", override is not None),
            row.reads_as.short,
            *[row.code or _NOTHING] * has_codes,
            row.rear_aspect.short if row.rear_aspect else _NOTHING,
        ]
        rows.append(
            TableRow(
                cells,
                subjects=[lamp_out_subject(each) for each in alike],
                position=first.position,
                key=design.label(first),
                sheet_notes=[_DERIVED_NOTE] if derived else [],
                joined=row.lamps == before,
            )
        )
        before = row.lamps
        if override:
            what = f"DESIGNER'S OVERRIDE OF {row.lamps}, UNIT {row.unit}"
            footnotes.append(f"{OVERRIDE_MARK}  {what}. {override.note}")
    names = ", ".join(signal.name for signal in signals)
    title = f"{location}: {names}"
    caption = f"SIGNALS {names}" if len(title) > _LONGEST_TITLE else ""
    columns = [column for column in _COLUMNS if has_codes or column is not _CODE]
    return RuledTable(title, columns, rows, caption, footnotes)
