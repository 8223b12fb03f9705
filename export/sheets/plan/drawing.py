"""The sheet for one stretch of the line."""

from collections.abc import Iterator

from export.drawing.drafter import Drafter
from export.drawing.sheet import Box, Sheet
from export.sheets.braking.notes import notes_on_checks
from export.sheets.plan import data_bands, dimensions, plan_layout, ruler
from export.sheets.plan.breaks import PlanStretch
from export.sheets.plan.dimensions import ROW_PITCH, DimensionRow
from export.sheets.plan.measures import Measure, measures
from export.sheets.plan.plan_strip import lanes_of
from export.sheets.plan.track_groups import TrackGroup
from export.sheets.scope import Scope
from export.sheets.sheet_text import on_line_title
from model.analysis.analysis import Analysis
from model.design import Turnout
from model.units import Direction, Position, line_of

_PITCH, _TIGHT_PITCH, _CLOSEST_PITCH = 0.85, 0.6, 0.36
_MARGIN, _TIGHT_MARGIN = 1.3, 0.95  # beyond the outer tracks
_ROOMY_PITCH, _ROOMY_MARGIN = 1.3, 1.75  # with fewer braking dimensions, the plant has their room
_BRAKING_NOTES = {
    "all": "BRAKING: FIRST WARNING (DOT) TO TARGET (ARROW), WITH THE LEAST MARGIN.",
    "governing": "BRAKING: FIRST WARNING (DOT) TO TARGET (ARROW), FOR THE LEAST MARGIN AT EACH "
    "LOCATION AND EVERY SHORTFALL. THE BRAKING SHEETS HAVE THE REST.",
}


def plan_key(start: Position) -> str:
    """Return the key of the plan sheet that starts at a position."""
    return f"plan-{start}"


class PlanDrawing:
    """Draws the plan of one stretch. Dimensions that do not fit go on further sheets."""

    def __init__(
        self,
        analysis: Analysis,
        scope: Scope,
        group: TrackGroup,
        stretch: PlanStretch,
        neighbors: tuple[str, str],
    ) -> None:
        area = scope.area
        self._analysis, self._scope, self._stretch = analysis, scope, stretch
        self._thinned = False
        self._pitch, self._margin = (
            (_PITCH, _MARGIN) if scope.braking == "all" else (_ROOMY_PITCH, _ROOMY_MARGIN)
        )
        on_stretch = analysis.derived(measures).between(stretch.start, stretch.end)
        self._measures = on_stretch if group.number == 1 else []
        self.is_crowded = False  # some label found no room
        self._neighbors = neighbors
        self._parts = group.parts
        self._group = group
        self._lanes = lanes_of(self._parts)
        self._speeds = data_bands.speed_rows(self._parts[-1])
        # Between the bands and the ruler.
        self._middle = area._replace(
            bottom=area.bottom + data_bands.bands_height(self._speeds) + 0.1,
            top=area.top - ruler.HEADING_HEIGHT - ruler.RULER_HEIGHT - 0.03,
        )

    def _rows(self, most: int) -> list[DimensionRow]:
        """Return the rows of dimensions, thinned if there would be more than `most`.

        Braking distances that only pass through go first, and then those that end here. Each is
        still shown on the sheet where it begins.
        """
        view = plan_layout.view_of(self._stretch, self._middle, self._lanes, _PITCH, _MARGIN)
        found = [measure for measure in self._measures if self._is_chosen(measure)]

        def needed(measure: Measure, ending_here: bool) -> bool:
            elsewhere = self._scope.contains(measure.start) and not view.shows(measure.start)
            if measure.kind != "BRAKING" or measure.short or not elsewhere:
                return True
            return ending_here and view.shows(measure.end)

        rows = dimensions.pack(found, view)
        for ending_here in (True, False):
            if len(rows) > most:
                kept = [measure for measure in found if needed(measure, ending_here)]
                rows, self._thinned = dimensions.pack(kept, view), len(kept) < len(found)
        return rows

    def _is_chosen(self, measure: Measure) -> bool:
        braking = self._scope.braking
        return (
            measure.kind != "BRAKING"
            or braking == "all"
            or (braking == "governing" and measure.governs)
        )

    def sheets(self) -> Iterator[Sheet]:
        """Yield the plan, and further copies of it for any dimensions that it cannot hold."""
        gaps = len(self._lanes) - 1
        least = 2 * _TIGHT_MARGIN + gaps * (_TIGHT_PITCH if gaps < 4 else _CLOSEST_PITCH)
        most = max(4, int((self._middle.height - least) / ROW_PITCH))
        rows = self._rows(most)
        # Both directions give up their outermost rows alike.
        depth = {
            id(r): sum(o.direction is r.direction for o in rows[:n]) for n, r in enumerate(rows)
        }
        rows.sort(key=lambda row: depth[id(row)])
        more = most + int(data_bands.bands_height(self._speeds) / ROW_PITCH)  # copies have no bands
        batches = [rows[:most], *(rows[n : n + more] for n in range(most, len(rows), more))]
        for part, batch in enumerate(batches):
            yield self._sheet(batch, part, len(batches))

    def _field(self, middle: Box, above: int, below: int) -> Box:
        """Return the box for the tracks, centered as far as the rows above and below allow."""
        low, high = middle.bottom + below * ROW_PITCH, middle.top - above * ROW_PITCH
        height = min(high - low, 2 * self._margin + self._pitch * (len(self._lanes) - 1))
        centered = (middle.bottom + middle.top - height) / 2
        bottom = max(low, min(centered, high - height))
        return middle._replace(bottom=bottom, top=bottom + height)

    def _sheet(self, rows: list[DimensionRow], part: int, parts: int) -> Sheet:
        analysis, area, stretch = self._analysis, self._scope.area, self._stretch
        design = analysis.design
        sheet = Sheet(
            kind="plan",
            key=plan_key(stretch.start) + self._group.key + (f"-{part + 1}" if part else ""),
            title=on_line_title("Signal layout", design, stretch.start)
            + self._group.title
            + (f", dimensions {part + 1} of {parts}" if parts > 1 else ""),
            limits=(stretch.start, stretch.end),
            feet_per_inch=stretch.feet_per_inch,
        )
        sides = {way: [row for row in rows if row.direction is way] for way in Direction}
        middle = self._middle._replace(bottom=area.bottom + 0.05) if part else self._middle
        field = self._field(
            middle, len(sides[Direction.DECREASING]), len(sides[Direction.INCREASING])
        )
        margin = _TIGHT_MARGIN + 0.25 * (len(self._lanes) < 4)
        view = plan_layout.view_of(stretch, field, self._lanes, self._pitch, margin)
        drafter = Drafter(sheet)
        ruler.draw_heading(drafter, design, stretch, area)
        ruler_top = area.top - ruler.HEADING_HEIGHT
        ruler.draw_ruler(drafter, view, design, ruler_top)
        plan_layout.draw_plant(drafter, view, self._parts, "plan")
        for side in sides.values():
            dimensions.draw_rows(drafter, view, self._parts[-1], side)
        if not part:
            data_bands.draw_bands(drafter, view, self._parts[-1], self._speeds, area.bottom)
        for position, key in zip(sheet.limits or (), self._neighbors, strict=True):
            if position not in design.extents[line_of(position)]:
                plan_layout.draw_match_line(
                    drafter, view, design, position, key, area.bottom, ruler_top - 0.29
                )
        plan_layout.add_scaled_region(drafter, view, area.bottom, ruler_top)
        drafter.finish()
        sheet.notes[:0] = self._notes(rows)
        plan_layout.note_left_out(drafter)
        self.is_crowded |= bool(drafter.left_out)
        return sheet

    def _notes(self, rows: list[DimensionRow]) -> list[str]:
        checks = [check for row in rows for entry in row.entries for check in entry.measure.checks]
        notes = notes_on_checks(self._analysis.design, checks)
        if checks:
            notes.append(_BRAKING_NOTES[self._scope.braking])
        if self._scope.braking == "none" and any(measure.short for measure in self._measures):
            notes.append("A BRAKING DISTANCE HERE IS SHORT. SEE THE BRAKING SHEETS.")
        notes += self._group.notes + ["THE FIRST HAS THE DIMENSIONS."] * (self._group.number > 1)
        if self._thinned:
            notes.append("OTHER BRAKING DISTANCES ARE ON THE SHEETS WHERE THEY BEGIN.")
        if self._parts[-1].of(Turnout):
            notes.append(plan_layout.NORMAL_NOTE)
        return notes
