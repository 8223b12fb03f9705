"""Try-out mode: the user works trains, switches, signals and lamps, and the signals answer."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QMenu

from model.analysis.analysis import Analysis
from model.analysis.results import TrackCircuit
from model.design import Id, Signal, Track, Turnout
from model.standards.lamps import units_of
from widgets import messages
from widgets.canvas.ink import paint_halos
from widgets.canvas.try_out_marks import head_at, paint_circuit, paint_try_out
from widgets.tools.tool import Pointer, Tool

if TYPE_CHECKING:  # the window must not wait for the locking
    from model.field import Field
    from widgets.canvas.canvas import Canvas

Step = Callable[["Field"], object]


def _start(analysis: Analysis, old: Field | None = None) -> Field:
    from model.field import Field, carried_to

    return carried_to(old, analysis) if old else Field(analysis)


def _toggle_lamp(signal: Id, unit: int, field: Field) -> None:
    is_out = any(lamp[:2] == (signal, unit) for lamp in field.failed_lamps)
    (field.repair_lamps if is_out else field.fail_lamp)(signal, unit)


class TryOutTool(Tool):
    name, key, icon = "Try out", "F5", "try-out"
    tip = (
        "Click a track to occupy it, a turnout to throw it, a signal to clear it. "
        "Shift+click a lamp to fail it."
    )
    cursor = Qt.CursorShape.PointingHandCursor
    paints_in_pan = True

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.state: Field | None = None
        self._target: Signal | Turnout | TrackCircuit | None = None
        self._refusal = ""

    def activate(self) -> None:
        self.session.select(())
        self.session.set_highlight(None)  # a lit route would pass for one that is cleared
        self.analysis_changed()

    def deactivate(self) -> None:
        self.state, self._target, self._refusal = None, None, ""
        self.canvas.setToolTip("")
        self.canvas.show_lamps({})

    def analysis_changed(self) -> None:
        """Until an edit has been analyzed no lamps show, since they might be wrong."""
        analysis = self.session.analysis
        self._target = None
        if analysis is None or not self.session.analysis_is_current:
            self.canvas.show_lamps({})
        else:
            self._show(_start(analysis, self.state))

    def history_changed(self) -> None:
        self.analysis_changed()

    @property
    def _live(self) -> Field | None:
        current = self.state is not None and self.state.analysis.design is self.session.design
        return self.state if current else None

    def prompt(self) -> str:
        state, target = self._live, self._target
        if state is None:
            return "Try out: waiting for the analysis."
        if self._refusal:
            return self._refusal
        if isinstance(target, Signal) and target.id in state.wiring.signals:
            shown = state.shown(target.id)
            aspect = shown.aspect if shown.lamp_out else shown.line.reads
            opening = f"{self.session.design.label(target)} shows {aspect.name}"
            return shown.why if shown.why.startswith(opening) else f"{opening}. {shown.why}"
        if isinstance(target, Turnout):
            lock = state.lock_on(target.id)
            lies = "reversed" if target.id in state.reversed else "normal"
            then = f"It is locked: {lock}." if lock else "Click to throw it."
            return f"Switch {self.session.design.label(target)} lies {lies}. {then}"
        if isinstance(target, TrackCircuit):
            verb = "clear" if target.name in state.shunted else "occupy"
            return f"Click to {verb} track circuit {target.name}."
        if state.in_time:
            return "Try out: a route is held by time locking. Press Enter to let the time run."
        return f"Try out: {self.tip} Esc leaves."

    def move(self, pointer: Pointer) -> None:
        target = self._under(pointer)
        if target is not self._target:
            self._target, self._refusal = target, ""
        # A signal's reason can be longer than the status bar.
        self.canvas.setToolTip(
            messages.tooltip(self.prompt()) if isinstance(target, Signal) else ""
        )

    def leave(self) -> None:
        self._target = None

    def press(self, pointer: Pointer) -> None:
        target = self._target = self._under(pointer)
        if isinstance(target, Signal) and pointer.shift:
            unit = head_at(self.canvas.scene, target, pointer.x)
            self._take(lambda state: _toggle_lamp(target.id, unit, state))
        elif isinstance(target, Signal):
            self._take(
                lambda state: (state.cancel if target.id in state.cleared else state.clear)(
                    target.id
                )
            )
        elif isinstance(target, Turnout):
            self._take(lambda state: state.throw(target.id))
        elif target is not None:
            self._take(lambda state: state.shunt(target.name, target.name not in state.shunted))

    def key_press(self, event: QKeyEvent) -> bool:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter:
            self._take(lambda state: state.run_time())
        return is_enter

    def right_click(self, pointer: Pointer) -> None:
        state, target = self._live, self._under(pointer)
        if state is None:
            return
        menu = QMenu(self.canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        steps = self._lamp_steps(state, target.id) if isinstance(target, Signal) else {}
        if state.in_time:
            steps["Let the time run"] = lambda now: now.run_time()
        steps["Start over"] = lambda now: setattr(self, "state", _start(now.analysis))
        for words, step in steps.items():
            menu.addAction(messages.literal(words), partial(self._take, step))
        menu.addAction("Leave try-out", self.canvas.tool_dismissed.emit)
        menu.popup(self.canvas.mapToGlobal(QPoint(round(pointer.x), round(pointer.y))))

    def paint(self, painter: QPainter) -> None:
        if (state := self._live) is None:
            return
        target, scene = self._target, self.canvas.scene
        paint_try_out(painter, scene, state)
        if isinstance(target, TrackCircuit):
            paint_circuit(painter, scene, target, "hover", 9)
        elif target is not None and target.id in scene.figures:
            paint_halos(painter, [scene.figures[target.id]], "hover")

    def _lamp_steps(self, state: Field, signal_id: Id) -> dict[str, Step]:
        shown, steps = state.shown(signal_id) if signal_id in state.wiring.signals else None, {}
        failed = {unit for owner, unit, _ in state.failed_lamps if owner == signal_id}
        for unit in range(1, len(units_of(shown.lamps)) + 1 if shown and shown.lamps else 1):
            words = f"{'Repair' if unit in failed else 'Fail'} the lamp in head {unit}"
            steps[words] = partial(_toggle_lamp, signal_id, unit)
        return dict(steps)

    def _under(self, pointer: Pointer) -> Signal | Turnout | TrackCircuit | None:
        """With Shift, a turnout's diagonal counts as track."""
        if (state := self._live) is None:
            return None
        analysis, scene = state.analysis, self.canvas.scene
        item = analysis.design.by_id.get(
            scene.pick(pointer.x, pointer.y, (Signal, Turnout, Track)) or ""
        )
        if isinstance(item, Signal) or (isinstance(item, Turnout) and not pointer.shift):
            return item
        if item is not None and item.id in analysis.circuits.joints:
            return analysis.circuits.at(item.id, pointer.position)
        return None

    def _take(self, step: Step) -> None:
        from model.field import Refused

        if (state := self._live) is not None:
            try:
                self._refusal = ""
                step(state)
                state.settle()
                self._show(self.state or state)
            except Refused as refusal:
                self._refusal = str(refusal)
        self.canvas.tool_changed()

    def _show(self, state: Field) -> None:
        self.state = state
        self.canvas.show_lamps({key: state.shown(key).lamps for key in state.wiring.signals})
