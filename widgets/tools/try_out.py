"""Try-out mode: the user works trains, switches, signals and lamps, and the field answers."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QMenu

from model.analysis.results import TrackCircuit
from model.design import Device, Diamond, Id, Item, Signal, Track, Turnout
from model.standards.lamps import DARK, units_of
from model.track.paths import Place
from model.units import FPS_PER_MPH, Direction, from_feet, line_of
from widgets import messages
from widgets.canvas.canvas import Canvas
from widgets.canvas.figure_painting import paint_halos, pen_for
from widgets.canvas.input_handler import Pointer
from widgets.canvas.try_out_marks import head_at, paint_legs, paint_try_out
from widgets.simulation.controls import ClockControls
from widgets.simulation.player import SPEEDS, Player
from widgets.tools.tool import Tool

if TYPE_CHECKING:  # the window must not wait for the locking
    from model.field import Field
    from model.simulation.simulate import Incident
    from widgets.simulation.menu import Command, Target

_LEAST_DRAG_PX = 15
_REPLAY_S = 20  # that a replay should take, at most
_AROUND_A_REPLAY = from_feet(1500)
_MISSED_START = "Begin the drag on a signal to line a route, or on a track to put a train."
_MISSED_EXIT = "No route was lined. Let go on a signal beyond, or on a track that ends the route."


class TryOutTool(Tool):
    """Runs a Field for the design, and turns clicks into its commands."""

    name, key, icon = "Try out", "F5", "try-out"
    tip = (
        "Click a track to occupy it, a turnout to throw it, a signal to clear it. Drag from a "
        "signal to its exit to line a route, or along a track to put a train."
    )
    cursor = Qt.CursorShape.PointingHandCursor
    paints_in_pan = True

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.player = Player(canvas)
        self.controls = ClockControls(self.player)
        self._target: Target | None = None
        self._pressed: tuple[Pointer, Target | None] | None = None
        self._message = ""  # a refusal or a hazard, in place of the prompt
        self._lamps: dict[Id, str] = {}
        self._seen: tuple[object, ...] = ()  # the field as the lamps were last taken from it
        self._hazards_told = 0
        self.player.advanced.connect(self._show)
        self.controls.lighting.toggled.connect(self._show)

    @property
    def state(self) -> Field | None:
        """The simulated railroad that is being tried, or None."""
        return self.player.field

    def activate(self) -> None:
        self.session.select(())
        self.session.set_highlight(None)  # a lit route would pass for one that is cleared
        self.controls.show()
        self.analysis_changed()

    def deactivate(self) -> None:
        self._target = self._pressed = None
        self.canvas.setToolTip("")
        self.controls.hide()
        self._load(None)

    def analysis_changed(self) -> None:
        """Carry the field over to a new analysis. Until there is one, no lamps are shown."""
        from model.field import Field, carry_state

        analysis, field = self.session.analysis, self.state
        self._target = self._pressed = None
        if analysis is None or not self.session.analysis_is_current:
            self.player.set_playing(False)
            self._show()
        elif field is None or field.analysis is not analysis:
            self._load(carry_state(field, analysis) if field else Field(analysis))
        else:
            self._show()

    def history_changed(self) -> None:
        self.analysis_changed()

    def replay(self, incident: Incident) -> None:
        """Start over, and play the actions that lead to a hazard until it comes."""
        from model.field import Field

        if (field := self._live) is None:
            self.session.message.emit("The design is still being analyzed. Try again in a moment.")
            return
        hazard = incident.hazard
        self._load(Field(field.analysis))
        self.player.load(self.state, incident.actions)
        starts = (a for a in incident.actions if a.verb in ("put_train", "depart"))
        heads = (action.arguments[0].position for action in starts)
        places = [at for at in (hazard.position, *heads) if line_of(at) == line_of(hazard.position)]
        self.session.zoom_to(min(places) - _AROUND_A_REPLAY, max(places) + _AROUND_A_REPLAY)
        enough = (speed for speed in SPEEDS if hazard.time_s <= speed * _REPLAY_S)
        self.player.set_speed(next(enough, SPEEDS[-1]))
        self.player.set_playing(True)

    @property
    def _live(self) -> Field | None:
        """The field, if it is that of the design now shown."""
        field = self.state
        return field if field and field.analysis.design is self.session.design else None

    def prompt(self) -> str:
        field, target = self._live, self._target
        if field is None:
            return "Try out: waiting for the analysis."
        if self._message:
            return self._message
        if self._is_dragging():
            return "Let go on the exit, or to put a train that faces the way you drag."
        if target is not None:
            return _describe(field, target)
        if field.in_time and not self.player.is_playing:
            return "Try out: a route is held by time locking. Press Enter to let the time run."
        if field.trains and not self.player.is_playing:
            return "Try out: the clock is stopped. Press F6 to run it, or F7 for one step."
        return f"Try out: {self.tip} Esc leaves."

    def move(self, pointer: Pointer) -> None:
        target = self._under(pointer)
        if target is not self._target:
            self._target, self._message = target, ""
        # A signal's reason can be longer than the status bar.
        self.canvas.setToolTip(
            messages.tooltip(self.prompt()) if isinstance(target, Signal) else ""
        )

    def leave(self) -> None:
        self._target = None

    def cancel(self) -> bool:
        was_pressed, self._pressed = self._pressed is not None, None
        return was_pressed

    def press(self, pointer: Pointer) -> None:
        self._target = self._under(pointer)
        self._pressed = pointer, self._target

    def release(self, pointer: Pointer) -> None:
        from widgets.simulation.menu import click, put_train, toggle_lamp

        was_dragged, pressed, self._pressed = self._is_dragging(), self._pressed, None
        if pressed is None or (target := pressed[1]) is None:
            self._message = _MISSED_START if was_dragged else ""
            return
        start, scene = pressed[0], self.canvas.scene
        if not was_dragged and isinstance(target, Signal) and start.shift:
            self._take(partial(toggle_lamp, target.id, head_at(scene, target, start.x)))
        elif not was_dragged:
            self._take(partial(click, target))
        elif isinstance(target, Signal):
            exit_ = self._on_inset(pointer, (Signal, Track))
            if exit_ := exit_ or scene.pick(pointer.x, pointer.y, (Signal, Track)):
                self._take(lambda field: field.request(target.id, exit_))
            else:
                self._message = _MISSED_EXIT
        elif track := scene.pick(start.x, start.y, (Track,)):
            head = Place(
                track, start.position, Direction.of_travel(start.position, pointer.position)
            )
            self._take(partial(put_train, head, None))

    def key_press(self, event: QKeyEvent) -> bool:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter:
            self._take(lambda field: field.run_time())
        return is_enter

    def right_click(self, pointer: Pointer) -> None:
        from model.field import Field
        from widgets.simulation.menu import commands_for

        if (field := self._live) is None:
            return
        menu = QMenu(self.canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        track = self.canvas.scene.pick(pointer.x, pointer.y, (Track,))
        for words, command in commands_for(field, self._under(pointer), track, pointer.position):
            menu.addAction(messages.literal(words), partial(self._take, command))
        menu.addAction("Start over", lambda: self._load(Field(field.analysis)))
        menu.addAction("Leave try-out", self.canvas.tool_dismissed.emit)
        menu.popup(self.canvas.mapToGlobal(QPoint(round(pointer.x), round(pointer.y))))

    def paint(self, painter: QPainter) -> None:
        if (field := self._live) is None:
            return
        target, scene, pointer = self._target, self.canvas.scene, self.canvas.pointer
        paint_try_out(painter, scene, field)
        if self._pressed and pointer and self._is_dragging():
            painter.setPen(pen_for("selection", 2, dashed=True))
            painter.drawLine(QLineF(*self._pressed[0][:2], *pointer[:2]))
        if isinstance(target, TrackCircuit):
            paint_legs(painter, scene, target.legs, pen_for("hover", 9, alpha=110))
        elif isinstance(target, Signal | Turnout | Device | Diamond) and target.id in scene.figures:
            paint_halos(painter, [scene.figures[target.id]], "hover")

    def _is_dragging(self) -> bool:
        if self._pressed is None or (pointer := self.canvas.pointer) is None:
            return False
        start = self._pressed[0]
        return abs(pointer.x - start.x) + abs(pointer.y - start.y) >= _LEAST_DRAG_PX

    def _under(self, pointer: Pointer) -> Target | None:
        """Return what is under the mouse. With Shift, a turnout's diagonal counts as track."""
        if (field := self._live) is None:
            return None
        analysis, kinds = field.analysis, (Signal, Turnout, Device, Diamond, Track)
        found = None if pointer.shift else self._on_inset(pointer, (Signal, Turnout))
        found = found or self.canvas.scene.pick(pointer.x, pointer.y, kinds)
        item = analysis.design.by_id.get(found or "")
        if isinstance(item, Signal) or (isinstance(item, Turnout) and not pointer.shift):
            return item
        if isinstance(item, Device | Diamond):
            if item.id in field.wiring.switches or (isinstance(item, Device) and item.is_proved):
                return item
            item = analysis.design.by_id.get(item.track)
        if item is None or item.id not in analysis.circuits.joints:
            return None
        reach = self.canvas.viewport.length(5)
        for train in field.trains:
            spans = (leg.span for leg in train.legs_at(field.now_s) if leg.path == item.id)
            if any(low - reach <= pointer.position <= high + reach for low, high in spans):
                return train
        return analysis.circuits.at(item.id, pointer.position)

    def _on_inset(self, pointer: Pointer, kinds: tuple[type[Item], ...]) -> Id | None:
        """Return the id of another line's object under the mouse, if it is of these kinds."""
        found = self.canvas.scene.pick_inset(pointer.x, pointer.y)
        item = self.session.design.by_id.get(found.figure.id) if found else None
        return item.id if isinstance(item, kinds) else None

    def _take(self, command: Command) -> None:
        """Give the field a command. With no train and the clock stopped, it settles at once."""
        from model.field import Refused

        if (field := self._live) is not None:
            try:
                self._message = ""
                command(field)
                if not (field.trains or self.player.is_playing or self.player.is_replaying):
                    field.settle()
            except Refused as refusal:
                self._message = str(refusal)
        self._show()

    def _load(self, field: Field | None) -> None:
        """Start over on this field, paused."""
        self._message, self._hazards_told = "", 0
        self.player.load(field)
        signals = field.wiring.signals.values() if field else ()
        self.controls.lighting.setVisible(any(s.standard.field.approach_lighting for s in signals))
        self._show()

    def _show(self) -> None:
        """Bring the lamps on the plan and the lit lines of the chart up to date."""
        field, by_approach = self._live, self.controls.lighting.isChecked()
        lighting = ({*field.occupied}, field.cleared) if field and by_approach else None
        if (seen := (field, field and field.change_count, lighting)) != self._seen:
            self._seen = seen
            shown = {key: field.shown(key) for key in field.wiring.signals} if field else {}
            lamps = {key: each.lamps for key, each in shown.items()}
            for key in (key for key in lamps if field and by_approach and not field.is_lit(key)):
                lamps[key] = lamps[key] and "/".join(DARK for _ in units_of(lamps[key]))
            if lamps != self._lamps:
                self._lamps = lamps
                self.canvas.show_lamps(lamps)
            self.session.set_active_lines(frozenset(each.line for each in shown.values()))
        if field and len(field.hazards) > self._hazards_told:
            self._message = f"Hazard: {field.hazards[self._hazards_told].message}"
            self._hazards_told = len(field.hazards)
        self.canvas.tool_changed()


def _describe(field: Field, target: Target) -> str:
    """Return the prompt for what is under the mouse."""
    if isinstance(target, TrackCircuit):
        verb = "clear" if target.name in field.shunted else "occupy"
        return f"Click to {verb} track circuit {target.name}, or drag along it to put a train."
    if not isinstance(target, Signal | Turnout | Device | Diamond):
        mph = target.speed_at(field.now_s) / FPS_PER_MPH
        kind = target.path.consist.curve.train
        return f"This is {target.name}, {kind}, at {mph:.0f} mph. The right button takes it away."
    label = field.analysis.design.label(target)
    if isinstance(target, Signal):
        if target.id not in field.wiring.signals:
            return f"{label} takes no part in the chart."
        shown = field.shown(target.id)
        opening = f"{label} shows {(shown.aspect if shown.lamp_out else shown.line.reads).name}"
        return shown.why if shown.why.startswith(opening) else f"{opening}. {shown.why}"
    if isinstance(target, Device) and target.is_proved:
        return f"Click to {'restore' if target.id in field.failed else 'open or trip'} {label}."
    lock = field.lock_on(target.id)
    lies = "reversed" if target.id in field.reversed else "normal"
    lies = "out of position" if target.id in field.out_of_position else lies
    return (
        f"Switch {label} lies {lies}. {f'It is locked: {lock}.' if lock else 'Click to throw it.'}"
    )
