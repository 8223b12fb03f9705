"""An enlarged plan of each control point, with its house, track circuits and switch machines."""

from collections.abc import Sequence

from export.drawing import layers
from export.drawing.drafter import Drafter
from export.drawing.sheet import Box, Sheet
from export.drawing.sheet_labels import Label, Spot, name_lines
from export.sheets.control_points.arrangement import ANGLED, PARALLEL, Arrangement, Arranger
from export.sheets.control_points.junction import NOT_TO_SCALE_NOTE, draw_junction
from export.sheets.control_points.plant_extent import PlantExtent, plant_extent
from export.sheets.control_points.schedules import circuits_in, schedules
from export.sheets.plan import plan_layout, ruler
from export.sheets.plan.breaks import SCALES, PlanStretch, scale_to_fit
from export.sheets.plan.marks import Marks
from export.sheets.plan.plan_index import PlanIndex
from export.sheets.plan.plan_strip import PlanStrip, lanes_of, work_between
from export.sheets.plan.plan_view import PlanView
from export.sheets.plan.track_groups import TrackGroup, track_groups
from export.sheets.scope import Scope
from export.sheets.sheet_text import control_point_title, on_line_title
from export.sheets.tabular import RuledTable, draw_table, natural_width, table_height, table_sheets
from model.analysis.analysis import Analysis
from model.analysis.results import TrackCircuit
from model.design import ControlPoint, House, Turnout
from model.design.design import Apparatus
from model.grouping import grouped
from model.units import Span, from_feet, line_of

_PITCH, _CLOSEST_PITCH, _MARGIN = 1.3, 0.85, 1.45
_APPROACH_IN = 1.3  # of track shown beyond the limits, at least
_LARGEST_SCALE = 50
_SMALLEST_JUNCTION_SCALE = 500  # unless one of its lines alone needs a smaller one
_TABLE_GAP = 0.35


def control_point_sheets(
    analysis: Analysis, scope: Scope, marks: Marks | None = None
) -> list[Sheet]:
    """Return the sheets of each control point that the scope touches, drawn whole."""
    design, index = analysis.design, analysis.derived(PlanIndex)
    apparatus = grouped(design.apparatus(), lambda item: item.control_point)
    houses = grouped(design.houses, lambda house: house.control_point)
    wanted = (cp for span in scope.spans(design).values() for cp in index.of(ControlPoint, *span))
    return [
        sheet
        for cp in dict.fromkeys(wanted)
        for sheet in _EnlargedPlan(analysis, scope.area, marks, cp).sheets(
            apparatus.get(cp.id, []), houses.get(cp.id, [])
        )
    ]


class _EnlargedPlan:
    def __init__(
        self, analysis: Analysis, area: Box, marks: Marks | None, control_point: ControlPoint
    ) -> None:
        self._analysis, self._area, self._marks = analysis, area, marks
        self._control_point = control_point
        self._title = control_point_title(control_point)
        self._key = f"control-point-{control_point.id}"
        self._field = area._replace(top=area.top - ruler.HEADING_HEIGHT - ruler.RULER_HEIGHT)
        self._tables: list[RuledTable] = []  # those not drawn yet

    def sheets(self, apparatus: Sequence[Apparatus], houses: Sequence[House]) -> list[Sheet]:
        """Return the control point's plans, and any schedules that do not fit on them.

        Lines that cannot be drawn together get a sheet each, with tags between them.
        """
        reach = plant_extent(self._analysis.design, self._control_point, houses)
        stretches = [self._stretch(span) for span in reach.spans.values()]
        self._tables = schedules(self._analysis, self._control_point, apparatus, stretches)
        if len(stretches) > 1 and (found := self._arrangement(reach, stretches)):
            sheets = [self._junction_sheet(found)]
        else:
            sheets = [
                self._line_sheet(each, group, stretches)
                for each in stretches
                for group in track_groups(
                    work_between(self._analysis, each.start, each.end, self._marks)
                )
            ]
        title, key = f"{self._title} schedules", f"{self._key}-schedules"
        more = table_sheets(
            self._tables, kind=sheets[0].kind, title=title, key=key, area=self._area
        )
        for sheet in more:
            sheet.limits, sheet.other_lines = sheets[0].limits, list(reach.spans)[1:]
        return sheets + more

    def _stretch(self, span: Span) -> PlanStretch:
        """Return the span at the largest scale that shows it, with approaches to fill the sheet."""
        (low, high), width = span, plan_layout.usable_width(self._area)
        scale = max(_LARGEST_SCALE, scale_to_fit(high - low, width - 2 * _APPROACH_IN))
        spare = (from_feet(width * scale) - (high - low)) // 2
        first, last = self._analysis.design.extents[line_of(low)]
        return PlanStretch(
            min(low, max(first, low - spare)), max(high, min(last, high + spare)), scale
        )

    def _arrangement(
        self, reach: PlantExtent, stretches: Sequence[PlanStretch]
    ) -> Arrangement | None:
        """Return the junction arranged at the largest scale that fits, or None."""
        largest = max(stretch.feet_per_inch for stretch in stretches)
        room = self._field._replace(right=self._field.left + plan_layout.usable_width(self._area))
        scales = [largest, *(s for s in SCALES if largest < s <= _SMALLEST_JUNCTION_SCALE)]
        tries = (
            Arranger(self._analysis, self._marks, reach, scale, room).arranged(departures)
            for departures in (ANGLED, ANGLED + PARALLEL)
            for scale in scales
        )
        return next(filter(None, tries), None)

    def _junction_sheet(self, found: Arrangement) -> Sheet:
        sheet = Sheet(kind="control-points", key=self._key, title=f"{self._title} enlarged plan")
        drafter = Drafter(sheet)
        field = self._above_tables(sheet, self._field.height - found.box.height - 0.15)
        strips = draw_junction(drafter, found, field)
        self._draw_ruler(drafter, strips[0].view)
        self._finish(drafter, strips)
        sheet.other_lines = list(found.arms)[1:]
        sheet.notes.append(NOT_TO_SCALE_NOTE)
        return sheet

    def _line_sheet(
        self, stretch: PlanStretch, group: TrackGroup, every: Sequence[PlanStretch]
    ) -> Sheet:
        key, title = self._key, f"{self._title} enlarged plan"
        if len(every) > 1:
            key += f"-line-{line_of(stretch.start)}" * (stretch != every[0])
            title = on_line_title(title, self._analysis.design, stretch.start)
        sheet = Sheet(
            kind="control-points", key=key + group.key, title=title + group.title, notes=group.notes
        )
        parts = group.parts
        lanes = lanes_of(parts)
        spare = self._field.height - 2 * _MARGIN - _CLOSEST_PITCH * (len(lanes) - 1)
        field = self._above_tables(sheet, spare)
        view = plan_layout.view_of(stretch, field, lanes, _PITCH, _MARGIN if len(lanes) < 6 else 1)
        drafter = Drafter(sheet)
        self._draw_ruler(drafter, view)
        plan_layout.draw_plant(drafter, view, parts, "enlarged")
        self._finish(drafter, [PlanStrip(drafter, view, parts[-1], "enlarged")])
        return sheet

    def _above_tables(self, sheet: Sheet, room: float) -> Box:
        """Draw the schedules at the foot of the sheet if they fit. Return the room left."""
        top = _draw_tables(sheet, self._tables, self._area, room)
        if top is not None:
            self._tables = []
        return self._field._replace(bottom=(top or self._area.bottom) + 0.1)

    def _draw_ruler(self, drafter: Drafter, view: PlanView) -> None:
        stretch = PlanStretch(view.start, view.end, view.feet_per_inch)
        design, top = self._analysis.design, self._area.top - ruler.HEADING_HEIGHT
        drafter.sheet.limits, drafter.sheet.feet_per_inch = stretch[:2], stretch.feet_per_inch
        ruler.draw_heading(drafter, design, stretch, self._area)
        ruler.draw_ruler(drafter, view, design, top)
        plan_layout.add_scaled_region(drafter, view, view.field.bottom, top)

    def _finish(self, drafter: Drafter, strips: Sequence[PlanStrip]) -> None:
        """Name the track circuits, place the labels and add the sheet's notes."""
        sheet = drafter.sheet
        sheet.notes.append("TRACK CIRCUIT NAMES ARE IN BRACKETS.")
        if any(strip.work.of(Turnout) for strip in strips):
            sheet.notes += [plan_layout.NORMAL_NOTE, "PS IS POINT OF SWITCH."]
        for strip in strips:
            for circuit in circuits_in(self._analysis, [(strip.view.start, strip.view.end)]):
                _name_circuit(strip, circuit, self._control_point)
        drafter.finish()
        plan_layout.note_left_out(drafter)


def _draw_tables(
    sheet: Sheet, tables: Sequence[RuledTable], area: Box, room: float
) -> float | None:
    """Draw tables side by side at the sheet's foot. Return their top, or None if too large."""
    widths = [natural_width(table) for table in tables]
    across = sum(widths) + _TABLE_GAP * (len(tables) - 1)
    height = max(map(table_height, tables, widths), default=0)
    if across > area.width or height > room:
        return None
    left, top = area.left + (area.width - across) / 2, area.bottom + height + 0.05
    for table, width in zip(tables, widths, strict=True):
        draw_table(sheet, table, left, top, width)
        left += width + _TABLE_GAP
    return top


def _name_circuit(strip: PlanStrip, circuit: TrackCircuit, here: ControlPoint) -> None:
    """Name a circuit beside the longest piece of its track that is on the strip."""
    view, tracks = strip.view, strip.work.analysis.network.tracks
    legs = [leg for leg in circuit.legs if leg.path in tracks and strip.work.has_track(leg.path)]
    legs = [leg for leg in legs if view.x(leg.start) < view.x(leg.end)]
    if not legs:
        return
    leg = max(legs, key=lambda leg: view.x(leg.end) - view.x(leg.start))
    low, high = max(leg.start, view.start), min(leg.end, view.end)
    left, right = view.x(low), view.x(high)
    points = [
        (left + (right - left) * share, strip.point(leg.path, low + round((high - low) * share))[1])
        for share in (0.5, 0.35, 0.65, 0.2, 0.8)
    ]
    name = circuit.name.removesuffix(f" {here.name}")
    spots = [Spot(x, y + up * 0.055, "center", up < 0) for up in (1, -1) for x, y in points]
    track = tracks[leg.path]
    if high == track.end and track.end_kind == "bumper":
        spots.append(Spot(right + 0.1, points[-1][1], "left", 0.5))
    if low == track.start and track.start_kind == "bumper":
        spots.append(Spot(left - 0.1, points[0][1], "right", 0.5))
    strip.drafter.label(
        Label(layers.CIRCUIT, name_lines(f"[{name}]", 0.085), spots, view.field, points[0])
    )
