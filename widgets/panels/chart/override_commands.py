"""The commands that edit the chart. Each asks its question in a dialog."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from model.analysis.results import ChartLine, LampOut, Route
from model.design import AspectOverride, Design, Id, LampOutOverride, drop
from model.edits import overrides
from model.standards.reading import read_lamps
from widgets.panels.chart.override_dialog import OverrideDialog
from widgets.session import Session


class OverrideCommands:
    """The commands that override the chart. Each asks for a note in a dialog."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        self._session = session
        self._parent = parent

    def override_aspect(self, line: ChartLine) -> None:
        if line.route is None or line.next_aspect is None or not overrides.can_override(line):
            return
        design = self._session.committed
        earlier = design.find(AspectOverride, line.override)
        OverrideDialog(
            self._session,
            self._parent,
            "Override aspect",
            f"{self._name(line.route)}, whenever {line.route.end.label} shows "
            f"{line.next_aspect.name}. The signals in the rear will follow, and braking is "
            "checked again.",
            lambda design, aspect, note: overrides.override_aspect(design, line, aspect, note),
            {aspect.name: aspect.name for aspect in overrides.aspect_choices(design, line.signal)},
            line.aspect.name,
            earlier.note if earlier else "",
        ).open()

    def choose_code(self, line: ChartLine) -> None:
        if line.route is None:
            return
        codes = overrides.code_choices(self._session.committed, line)
        OverrideDialog(
            self._session,
            self._parent,
            "Choose code",
            f"{self._name(line.route)}, at {line.aspect.name}. {line.route.end.label} will send "
            "this code, and the chart is checked again.",
            lambda design, code, note: overrides.choose_code(design, line, code, note),
            {code: f"Code {code}" for code in codes},
            line.code,
        ).open()

    def override_lamp_out(self, row: LampOut) -> None:
        design = self._session.committed
        earlier = design.find(LampOutOverride, row.override)
        standard = design.standard_at(row.signal.position)
        look = {"plate": row.signal.kind != "absolute", "dwarf": row.signal.is_dwarf}
        OverrideDialog(
            self._session,
            self._parent,
            "Override lamp-out row",
            f"{design.label(row.signal)} at {row.aspect.name} ({row.lamps}), with unit {row.unit} "
            "out. Nothing is offered that lights the failed lamp or reads as more favorable.",
            lambda design, shows, note: overrides.override_lamp_out(design, row, shows, note),
            {
                shows: f"{shows}  ({read_lamps(standard, shows, **look).name})"
                for shows in overrides.lamp_out_choices(design, row)
            },
            row.shows,
            earlier.note if earlier else "",
        ).open()

    def disable_route(self, route: Route) -> None:
        question = f"{self._name(route)} will be taken out of the chart."
        self._switch("Disable route", question, overrides.disable_route, route)

    def enable_route(self, route: Route) -> None:
        question = f"{self._name(route)} will be charted, at {route.speed} speed."
        self._switch("Enable route", question, overrides.enable_route, route)

    def add_restricting_route(self, route: Route) -> None:
        question = f"{self._name(route)} will also be able to show Restricting."
        self._ask("Add Restricting route", question, overrides.add_restricting_route, route)

    def remove(self, ids: list[Id]) -> None:
        name = "Remove override" if len(ids) == 1 else f"Remove {len(ids)} overrides"
        self._session.apply(name, drop(self._session.committed, ids))

    def _name(self, route: Route) -> str:
        return f"{self._session.committed.label(route.signal)}, route {route.name}"

    def _switch(
        self, title: str, question: str, edit: Callable[[Design, Route, str], Design], route: Route
    ) -> None:
        """Enable or disable a route. It asks for a note unless it undoes an earlier setting."""
        design = self._session.committed
        if overrides.route_setting(design, route) is None:
            self._ask(title, question, edit, route)
        else:
            self._session.apply(title, edit(design, route, ""))

    def _ask(
        self, title: str, question: str, edit: Callable[[Design, Route, str], Design], route: Route
    ) -> None:
        OverrideDialog(
            self._session, self._parent, title, question, lambda d, _, note: edit(d, route, note)
        ).open()
