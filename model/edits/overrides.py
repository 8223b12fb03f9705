"""The designer's edits to the chart. `drop` removes any of them."""

from typing import Literal

from model.analysis.results import ChartLine, LampOut, Route
from model.design import (
    AspectOverride,
    Design,
    FlankLock,
    Id,
    IdSource,
    LampOutOverride,
    RouteSetting,
    Signal,
    Switch,
    drop,
    put,
)
from model.design.special_work import operation_of
from model.errors import InputError
from model.standards.aspects import Aspect
from model.standards.lamps import DARK, units_of
from model.standards.reading import heads_in, override_fault, without_failed_lamp
from model.track.graph import graph_of, lever_of


def aspect_choices(design: Design, signal: Signal) -> list[Aspect]:
    """Return the aspects that the signal can show, with the most heads if `heads` is blank."""
    standard = design.standard_at(signal.position)
    heads = signal.heads or standard.most_heads(dwarf=signal.is_dwarf)
    return [
        aspect
        for aspect in standard.aspects
        if aspect.plate in (None, signal.kind != "absolute")
        and (
            signal.kind == "code-change" or standard.lamps_for(aspect, heads, dwarf=signal.is_dwarf)
        )
    ]


def can_override(line: ChartLine) -> bool:
    """Return whether the chart line can be overridden: not Stop, nor a Restricting route."""
    return line.route is not None and not line.route.restricting


def override_aspect(design: Design, line: ChartLine, aspect: str, note: str) -> Design:
    """Show `aspect` on the line's route whenever the next signal shows the same aspect."""
    if line.route is None or line.next_aspect is None or not can_override(line):
        raise InputError(f"This {line.aspect.name} cannot be overridden. Choose a line of a route.")
    if aspect not in (choice.name for choice in aspect_choices(design, line.signal)):
        raise InputError(f"{design.label(line.signal)} cannot show {aspect}. Choose another.")
    route, ahead = line.route, line.next_aspect.name
    earlier = (
        o.id
        for o in design.aspect_overrides
        if _is_on(o, route) and o.next_aspect == ahead and not o.code
    )
    override = AspectOverride(
        id=next(earlier, None) or IdSource(design)(AspectOverride),
        signal=route.signal.id,
        reversed_turnouts=route.reversed_turnouts,
        next_aspect=ahead,
        aspect=aspect,
        note=note,
    )
    return put(design, override)


def code_choices(design: Design, line: ChartLine) -> tuple[str, ...]:
    """Return the track codes that a line could receive; none if it has no choice."""
    standard = design.standard_at(line.signal.position)
    coded = line.code and line.ahead_indexes and not standard.signaling.cab_signals
    return standard.codes if coded and can_override(line) else ()


def choose_code(design: Design, line: ChartLine, code: str, note: str) -> Design:
    """Have the next signal send this code for the line, in place of any earlier choice."""
    if line.route is None or line.next_aspect is None or code not in code_choices(design, line):
        raise InputError(f"This line cannot receive code {code}. Choose another.")
    route, reads = line.route, (line.aspect.name, line.next_aspect.name)
    chosen = (o for o in design.aspect_overrides if o.code and _is_on(o, route))
    earlier = next((o.id for o in chosen if (o.aspect, o.next_aspect) == reads), None)
    override = AspectOverride(
        id=earlier or IdSource(design)(AspectOverride),
        signal=route.signal.id,
        reversed_turnouts=route.reversed_turnouts,
        next_aspect=line.next_aspect.name,
        aspect=line.aspect.name,
        note=note,
        code=code,
    )
    return put(design, override)


def lamp_out_choices(design: Design, row: LampOut) -> list[str]:
    """Return the lamps that the row may show: none lights the failed lamp or reads higher."""
    standard = design.standard_at(row.signal.position)
    heads = heads_in(standard, row.lamps)
    forms = [
        form
        for aspect in standard.aspects
        for form in standard.ways_to_show(aspect, heads, dwarf=row.signal.is_dwarf)
    ]
    forms.append("/".join([DARK] * len(units_of(row.lamps))))
    choices = [without_failed_lamp(row.lamps, row.unit, form) for form in forms]
    return [
        shows for shows in dict.fromkeys([*choices, row.shows]) if not _fault(design, row, shows)
    ]


def override_lamp_out(design: Design, row: LampOut, shows: str, note: str) -> Design:
    """Show `shows` for the lamp-out row, in place of any earlier override."""
    if fault := _fault(design, row, shows):
        raise InputError(f"{shows} {fault}. Choose other lamps.")
    key = (row.signal.id, row.lamps, row.unit)
    earlier = (o.id for o in design.lamp_out_overrides if (o.signal, o.lamps, o.unit) == key)
    override = LampOutOverride(
        id=next(earlier, None) or IdSource(design)(LampOutOverride),
        signal=row.signal.id,
        lamps=row.lamps,
        unit=row.unit,
        shows=shows,
        note=note,
    )
    return put(design, override)


def route_setting(design: Design, route: Route) -> RouteSetting | None:
    """Return the setting that adds or disables this route, or None."""
    found = (s for s in design.route_settings if _is_on(s, route))
    return next((s for s in found if (s.use == "restricting") == route.added), None)


def disable_route(design: Design, route: Route, note: str) -> Design:
    """Disable the route. One that the designer added is just removed."""
    setting = route_setting(design, route)
    if setting is not None and setting.use != "disabled":
        return drop(design, [setting.id])
    return _set_use(design, route, "disabled", note)


def enable_route(design: Design, route: Route, note: str) -> Design:
    """Add an alternate route, or bring back one that was disabled."""
    setting = route_setting(design, route)
    if setting is not None and setting.use == "disabled":
        return drop(design, [setting.id])
    return _set_use(design, route, "enabled", note)


def add_restricting_route(design: Design, route: Route, note: str) -> Design:
    """Let the signal show Restricting over the same switches, whatever lies ahead."""
    standard = design.standard_at(route.signal.position)
    if standard.restricting_aspect not in aspect_choices(design, route.signal):
        label = design.label(route.signal)
        raise InputError(f"{label} has no Restricting aspect under {standard.name}.")
    return _set_use(design, route, "restricting", note)


def flank_locks_of(design: Design, route: Route) -> list[FlankLock]:
    """Return the locks that the designer has added to this route."""
    return [lock for lock in design.flank_locks if _is_on(lock, route)]


def lockable_switches(design: Design, route: Route) -> list[Switch]:
    """Return the switches and derails that the route could lock, those of its own plant first."""
    used = {lever_of(use.switch) for use in route.switches}
    switches = graph_of(design).switches.values()
    free = [s for s in switches if lever_of(s) not in used and operation_of(s) != "hand"]
    return sorted(free, key=lambda switch: switch.control_point != route.signal.control_point)


def lock_off_route(
    design: Design, route: Route, switch_id: Id, reversed: bool, note: str
) -> Design:
    """Make the route lock a switch or derail that is off its path, in place of any earlier lock."""
    switch = graph_of(design).switches.get(switch_id)
    if switch is None:
        raise InputError("Choose a turnout, a derail or a diamond with movable frogs.")
    if any(lever_of(use.switch) == lever_of(switch) for use in route.switches):
        raise InputError(
            f"The route already locks {design.label(switch)}. Choose one off its path."
        )
    if operation_of(switch) == "hand":
        raise InputError(
            f"{design.label(switch)} is worked by hand, so no route can lock it. "
            "Give it an electric lock or a switch machine first."
        )
    earlier = (lock.id for lock in flank_locks_of(design, route) if lock.switch == switch_id)
    lock = FlankLock(
        id=next(earlier, None) or IdSource(design)(FlankLock),
        signal=route.signal.id,
        reversed_turnouts=route.reversed_turnouts,
        switch=switch_id,
        reversed=reversed,
        note=note,
    )
    return put(design, lock)


def _set_use(
    design: Design, route: Route, use: Literal["disabled", "enabled", "restricting"], note: str
) -> Design:
    """Add a route setting with that use, in place of any earlier one like it."""
    earlier = (s.id for s in design.route_settings if _is_on(s, route) and s.use == use)
    setting = RouteSetting(
        id=next(earlier, None) or IdSource(design)(RouteSetting),
        signal=route.signal.id,
        reversed_turnouts=route.reversed_turnouts,
        use=use,
        note=note,
    )
    return put(design, setting)


def _is_on(decision: AspectOverride | RouteSetting | FlankLock, route: Route) -> bool:
    """Return whether the override, setting or lock is for this route."""
    turnouts = set(decision.reversed_turnouts)
    return decision.signal == route.signal.id and turnouts == set(route.reversed_turnouts)


def _fault(design: Design, row: LampOut, shows: str) -> str:
    """Return why the lamp-out row may not show those lamps, or "" if it may."""
    standard = design.standard_at(row.signal.position)
    plate = row.signal.kind != "absolute"
    return override_fault(
        standard, row.lamps, row.unit, shows, plate=plate, dwarf=row.signal.is_dwarf
    )
