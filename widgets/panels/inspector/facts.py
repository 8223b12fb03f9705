"""What the inspector tells of an object beyond its fields."""

import math

from model.analysis.analysis import Analysis
from model.crossings import crossing_approaches
from model.design import (
    ControlPoint,
    Crossing,
    Design,
    Item,
    Signal,
    Station,
    Turnout,
    station_text,
)
from model.design.corridor import DEVICE_FIELDS
from model.design.offsets import tracks_served
from model.design.spans import spans_of
from model.design.titles import span_text
from model.edits.moving import centers_ft
from model.edits.queries import ends_reached
from model.phases.history import histories_of
from model.track.graph import graph_of
from model.units import to_feet
from widgets.canvas.phase_selector import phase_label

_BLANKS = {
    ("speeds", "track"): "all tracks",
    ("speeds", "direction"): "both",
    ("devices", "direction"): "both",
    ("devices", "to_mp"): "at one place",
    ("devices", "operation"): "power in a control point, else hand",
    ("stations", "offset_ft"): "serves every track",
    ("crossings", "skew_deg"): "square",
    **{("crossings", column): "not known" for column in ("width_ft", "island_ft", *DEVICE_FIELDS)},
    ("structures", "height_ft"): "not known",
    ("structures", "width_ft"): "not known",
    ("structures", "offset_ft"): "centered on the tracks",
    ("tracks", "signaled"): "yes, unless a spur",
    ("lines", "railroad"): "the design's",
    ("lines", "standard"): "the design's",
    ("control_points", "from_mp"): "follows its plant",
    ("control_points", "to_mp"): "follows its plant",
}
_BY_STANDARD = {
    "signals": ("heads", "style", "mount", "side", "offset_ft"),
    "crossings": ("buffer_s", "response_s", "preemption_s"),
}


def blank_meaning(table: str, column: str, items: list[Item], analysis: Analysis | None) -> str:
    """Return the placeholder that says what a field means when it is left blank."""
    if column not in _BY_STANDARD.get(table, ()):
        return "none" if column in ("control_point", "lever") else _BLANKS.get((table, column), "")
    value = derived_text(table, column, items[0], analysis) if len(items) == 1 else ""
    return f"{value} (standard)" if value else "by standard"


def derived_text(table: str, column: str, item: Item, analysis: Analysis | None) -> str:
    """Return the value that the analysis gives a field that is left blank, or else nothing."""
    if analysis is None or column not in _BY_STANDARD.get(table, ()):
        return ""
    if getattr(item, column) is not None:
        return ""
    if column == "heads":
        value = analysis.chart.heads.get(item.id)
    else:
        value = getattr(analysis.placements.get(item.id), column, None)
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def facts_of(design: Design, item: Item, analysis: Analysis | None) -> list[tuple[str, str]]:
    """Return the label and text of each read-only fact about an object."""
    facts = []
    if len(spans := spans_of(design, item)) > 1:
        facts.append(("Places", "\n".join(span_text(design, span) for span in spans)))
    elif spans:
        (span,) = spans
        facts.append(("Station", " to ".join(map(station_text, dict.fromkeys(span)))))
        if span[0] != span[1]:
            facts.append(("Length", f"{to_feet(span[1] - span[0]):,.0f} ft"))
    if isinstance(item, Signal) and analysis is not None:
        ahead = {route.end.label: route.length_ft for route in analysis.routes.of(item.id)}
        behind = {
            design.label(route.signal): route.length_ft for route in analysis.routes.into(item.id)
        }
        facts += [
            (word, _blocks(ends)) for word, ends in (("Ahead", ahead), ("Behind", behind)) if ends
        ]
    elif isinstance(item, Turnout):
        facts.append(
            ("Kind", "single turnout" if ends_reached(graph_of(design), item) else "crossover")
        )
        if (centers := centers_ft(design, item)) is not None:
            facts.append(("Track centers", f"{centers:g} ft"))
        facts.append(("Speed", design.standard_at(item.from_position).turnout_speed(item.size)))
    elif isinstance(item, Station):
        facts.append(("Serves", ", ".join(t.name for t in tracks_served(design, item)) or "none"))
    elif isinstance(item, Crossing) and analysis is not None:
        approaches = (a for a in analysis.derived(crossing_approaches) if a.crossing == item)
        if longest := max(approaches, key=lambda approach: approach.length_ft, default=None):
            facts.append(
                ("Approach", f"{math.ceil(longest.length_ft):,} ft at {longest.mph:g} mph")
            )
    elif isinstance(item, ControlPoint):
        for word, plant in (("Signals", design.signals), ("Turnouts", design.turnouts)):
            names = [member.name for member in plant if member.control_point == item.id]
            facts.append((word, ", ".join(names) or "none"))
    return facts + _phase_facts(design, item) if design.staging else facts


def _phase_facts(design: Design, item: Item) -> list[tuple[str, str]]:
    ((built, changed, removed),) = histories_of(design, [item.id])
    facts = [("Built", [built]), ("Changed", changed), ("Removed", [removed] * bool(removed))]
    return [(word, ", ".join(map(phase_label, names))) for word, names in facts if names]


def _blocks(ends: dict[str, float]) -> str:
    return "\n".join(f"{feet:,.0f} ft, {label}" for label, feet in ends.items())
