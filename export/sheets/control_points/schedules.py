"""The schedules under a control point's enlarged plan."""

from collections.abc import Iterable, Iterator, Sequence

from export.drawing.symbols.looks import look_of
from export.sheets.plan.breaks import PlanStretch
from export.sheets.plan.plan_index import sorted_index
from export.sheets.plan.special_work_drawing import acute_deg
from export.sheets.plan.turnout_drawing import OPERATIONS
from export.sheets.sheet_text import length_text, line_name, switch_name
from export.sheets.tabular import RuledTable, TableColumn
from model.analysis.analysis import Analysis
from model.analysis.results import TrackCircuit
from model.design import (
    ControlPoint,
    Design,
    Device,
    Diamond,
    Id,
    Signal,
    Track,
    Turnout,
    station_text,
)
from model.design.design import Apparatus
from model.design.kinds import positions_of
from model.design.special_work import operation_of
from model.design.titles import noun_of
from model.ground.indexes import SpanIndex
from model.track.joins import SAME_PLACE_FT
from model.track.paths import Leg
from model.units import Position, Span, from_feet, to_feet

_Cells = dict[str, str]  # by heading


def schedules(
    analysis: Analysis,
    control_point: ControlPoint,
    apparatus: Iterable[Apparatus],
    stretches: Sequence[PlanStretch],
) -> list[RuledTable]:
    """Return a table each of a control point's signals, switches, devices and so on.

    An empty table and an empty column are left out.
    """
    design = analysis.design
    items = sorted(apparatus, key=lambda item: (positions_of(item)[0], item.name))
    circuits = circuits_in(analysis, (stretch[:2] for stretch in stretches))
    rows = {
        "SIGNALS": [_signal(analysis, item) for item in items if isinstance(item, Signal)],
        "SWITCHES": [r for t in items if isinstance(t, Turnout) for r in _switches(analysis, t)],
        "DIAMONDS": [_diamond(design, item) for item in items if isinstance(item, Diamond)],
        "DEVICES": [_device(design, item) for item in items if isinstance(item, Device)],
        "TRACK CIRCUITS": [
            row
            for c in circuits
            if c.control_point == control_point.id
            for row in _circuit(analysis, c)
        ],
    }
    unneeded = {"LINE"} if len(stretches) == 1 else set()
    return [_table(title, found, unneeded) for title, found in rows.items() if found]


def _table(title: str, rows: list[_Cells], unneeded: set[str]) -> RuledTable:
    headings = [h for h in rows[0] if h not in unneeded and any(row[h] for row in rows)]
    columns = [TableColumn(heading, max_width=1.6) for heading in headings]
    return RuledTable(title, columns, [[row[heading] for heading in headings] for row in rows])


def circuits_in(analysis: Analysis, spans: Iterable[Span]) -> list[TrackCircuit]:
    """Return the track circuits that touch any of these stretches, in order along them."""
    index = analysis.derived(_circuit_index)
    return list(dict.fromkeys(circuit for span in spans for _, circuit in index.between(*span)))


def _circuit_index(analysis: Analysis) -> SpanIndex[tuple[Span, TrackCircuit]]:
    circuits = sorted(analysis.circuits, key=lambda circuit: circuit.name)
    parts = ((span, circuit) for circuit in circuits for span, _ in _parts(circuit))
    return sorted_index(parts, lambda part: part[0])


def _parts(circuit: TrackCircuit) -> list[tuple[Span, list[Leg]]]:
    """Return each unbroken stretch of a circuit, with its legs. Links make more than one."""
    parts: list[tuple[Span, list[Leg]]] = []
    for leg in sorted(circuit.legs, key=lambda leg: leg.start):
        if parts and leg.start <= parts[-1][0][1] + from_feet(SAME_PLACE_FT):
            (start, end), legs = parts.pop()
            parts.append(((start, max(end, leg.end)), [*legs, leg]))
        else:
            parts.append((leg.span, [leg]))
    return parts


def _track_name(design: Design, track_id: Id) -> str:
    track = design.find(Track, track_id)
    return track.name if track else "NONE"


def _on_track(design: Design, track_id: Id, position: Position) -> _Cells:
    """Return the LINE and TRACK cells for a place."""
    return {"LINE": line_name(design, position), "TRACK": _track_name(design, track_id)}


def _signal(analysis: Analysis, signal: Signal) -> _Cells:
    """Return a signal's row of its schedule."""
    design, look = analysis.design, look_of(analysis, signal)
    return {
        "SIGNAL": signal.name,
        **_on_track(design, signal.track, signal.position),
        "GOVERNS": design.line_at(signal.position).compass(signal.direction).upper(),
        "STATION": station_text(signal.position),
        "HEADS": str(0 if signal.kind == "code-change" else look.heads),
        "MOUNT": f"{look.mount}, {look.side}".upper(),
    }


def _switches(analysis: Analysis, turnout: Turnout) -> Iterator[_Cells]:
    """Yield a row of the switch schedule for each switch of a turnout."""
    graph = analysis.network.graph
    for point in graph.switch_points.get(turnout.id, ())[::-1]:
        if not point.is_track_end:
            circuit = analysis.circuits.at(point.track, point.position, point.leaving)
            yield {
                "SWITCH": switch_name(graph, turnout, point.track),
                **_on_track(analysis.design, point.track, point.position),
                "POINT": station_text(point.position),
                "SIZE": f"NO. {turnout.size}",
                "MACHINE": OPERATIONS[turnout.operation],
                "LEVER": turnout.lever,
                "CIRCUIT": circuit.short_name,
            }


def _diamond(design: Design, diamond: Diamond) -> _Cells:
    """Return a diamond's row of its schedule."""
    other = _track_name(design, diamond.other_track)
    return {
        "DIAMOND": diamond.name,
        **_on_track(design, diamond.track, diamond.position),
        "STATION": station_text(diamond.position),
        "CROSSES": f"{line_name(design, diamond.other_position)} {other}".strip(),
        "AT": station_text(diamond.other_position),
        "ANGLE": f"{acute_deg(diamond):g}°" if diamond.angle_deg else "",
        "FROGS": diamond.frogs.upper(),
        "LEVER": diamond.lever,
    }


def _device(design: Design, device: Device) -> _Cells:
    """Return a device's row of its schedule."""
    line = design.line_at(device.position)
    return {
        "DEVICE": device.name,
        "KIND": noun_of(device).upper(),
        **_on_track(design, device.track, device.position),
        "STATION": " TO ".join(map(station_text, positions_of(device))),
        "FOR": line.compass(device.direction).upper() if device.direction else "BOTH WAYS",
        "MACHINE": OPERATIONS[operation_of(device)] if device.kind == "derail" else "",
        "LEVER": device.lever,
    }


def _circuit(analysis: Analysis, circuit: TrackCircuit) -> Iterator[_Cells]:
    """Yield a row of the circuit schedule for each unbroken stretch of a circuit."""
    tracks = analysis.network.tracks
    for n, ((start, end), legs) in enumerate(_parts(circuit)):
        names = sorted({tracks[leg.path].name for leg in legs if leg.path in tracks})
        yield {
            "CIRCUIT": circuit.short_name + " (CONT.)" * (n > 0),
            "LINE": line_name(analysis.design, start),
            "TRACK": ", ".join(names),
            "FROM": station_text(start),
            "TO": station_text(end),
            "LENGTH": length_text(to_feet(end - start)),
        }
