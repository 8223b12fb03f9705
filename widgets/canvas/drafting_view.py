"""The drafting view: tool options, overview, ruler, plan and bands, with their commands."""

import json

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QVBoxLayout, QWidget

from model.design.clip import Clip
from model.errors import InputError
from widgets import messages
from widgets.canvas import plan_layers
from widgets.canvas.actions import CanvasActions, new_action
from widgets.canvas.band_strip import Bands
from widgets.canvas.canvas import Canvas
from widgets.canvas.line_selector import LineSelector
from widgets.canvas.options_bar import OptionsBar
from widgets.canvas.overview import Overview
from widgets.canvas.phase_selector import PhaseSelector
from widgets.canvas.plan_layers import Overlay
from widgets.canvas.ruler import Ruler
from widgets.icons import icon
from widgets.session import Session
from widgets.tools.paste import PasteTool, clip_on_clipboard
from widgets.tools.registry import TOOL_GROUPS
from widgets.tools.select import SelectTool
from widgets.tools.tool import Tool
from widgets.tools.try_out import TryOutTool


class DraftingView(QWidget):
    """The canvas with its bars and strips. It owns the tools, the layers and their actions.

    In its lists of actions, None is a separator.
    """

    prompt_changed = Signal(str)
    properties_requested = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session = session
        self.prompt = ""
        self.canvas = Canvas(session)
        self.options_bar = OptionsBar(self.canvas)
        self.overview = Overview(self.canvas)
        self.ruler = Ruler(self.canvas)
        self.bands = Bands(self.canvas)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        self.lines = LineSelector(self.canvas)
        self.phases = PhaseSelector(session)
        whole_line = QHBoxLayout()
        whole_line.addWidget(self.phases)
        whole_line.addWidget(self.lines)
        whole_line.addWidget(self.overview, 1)
        column.addWidget(self.options_bar)
        column.addLayout(whole_line)
        for part in (self.ruler, self.canvas, self.bands):
            column.addWidget(part, int(part is self.canvas))
        self.lines.refresh()
        self.phases.refresh()
        self.setFocusProxy(self.canvas)

        self._tools: dict[type[Tool], tuple[Tool, QAction]] = {}
        self._tool_group = QActionGroup(self)
        self.tool_actions: list[QAction | None] = []
        for group in TOOL_GROUPS:
            self.tool_actions += [*map(self.add_tool, group), None]
        self.tool_actions.pop()
        self.try_out_action = self.add_tool(TryOutTool)
        try_out = self._tools[TryOutTool][0]
        assert isinstance(try_out, TryOutTool)
        self.options_bar.add_controls(try_out.controls)
        self.try_out_action.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self.commands = CanvasActions(self, self.canvas, self._begin_paste)
        self.edit_actions = self.commands.edit_actions
        self.view_actions = self.commands.view_actions
        self.layers_menu = QMenu("La&yers", self, icon=icon("layers"))
        self.layer_actions: dict[str, QAction] = {}
        for name in plan_layers.LAYERS:
            self._add_layer(name)

        self.canvas.pointed.connect(self._pass_on_prompt)
        self.canvas.tool_dismissed.connect(self._back_to_select)
        self.canvas.properties_requested.connect(self.properties_requested)
        session.replaced.connect(self._back_to_select)
        self._back_to_select()

    def add_tool(self, kind: type[Tool]) -> QAction:
        """Create a tool, and return the action that chooses it."""
        action = new_action(self, kind.name, kind.key, kind.icon, kind.tip)
        action.setCheckable(True)
        action.setAutoRepeat(False)
        action.triggered.connect(lambda: self._tool_chosen(kind))
        self._tool_group.addAction(action)
        self._tools[kind] = kind(self.canvas), action
        return action

    def use_tool(self, kind: type[Tool]) -> Tool:
        """Make this the current tool, and return it."""
        tool, action = self._tools[kind]
        action.setChecked(True)
        self._set_tool(tool)
        return tool

    def add_overlay(self, overlay: Overlay) -> None:
        """Add an overlay to the canvas and to the Layers menu."""
        self.canvas.overlays.append(overlay)
        self._add_layer(overlay.name)
        self.canvas.refresh()

    def save_state(self) -> str:
        """Return the hidden layers and the snap setting, as text for `restore_state`."""
        hidden = sorted(self.canvas.hidden_layers)
        return json.dumps({"hidden": hidden, "snap": self.canvas.options.snap})

    def restore_state(self, state: str) -> None:
        """Restore what `save_state` returned. Text that cannot be read changes nothing."""
        try:
            saved = json.loads(state)
            hidden, snap = set(saved["hidden"]), bool(saved["snap"])
        except (ValueError, KeyError, TypeError):
            return
        self.commands.snap.setChecked(snap)
        for name, action in self.layer_actions.items():
            action.setChecked(name not in hidden)

    def _tool_chosen(self, kind: type[Tool]) -> None:
        leaving_try_out = kind is TryOutTool and isinstance(self.canvas.tool, TryOutTool)
        self.use_tool(SelectTool if leaving_try_out else kind)
        self.canvas.setFocus()

    def _set_tool(self, tool: Tool) -> None:
        self.canvas.set_tool(tool)
        self.options_bar.show_tool()

    def _back_to_select(self) -> None:
        self.use_tool(SelectTool)

    def _begin_paste(self) -> None:
        try:
            self.place_clip(clip_on_clipboard())
        except InputError as error:
            self.session.message.emit(str(error))

    def place_clip(self, clip: Clip) -> None:
        """Have copied objects follow the mouse, until a click puts them down."""
        tool = PasteTool(self.canvas)
        tool.clip = clip
        self._back_to_select()
        self._set_tool(tool)
        self.canvas.setFocus()

    def _add_layer(self, name: str) -> None:
        action = self.layer_actions[name] = self.layers_menu.addAction(messages.literal(name))
        action.setCheckable(True)
        action.setChecked(True)
        action.toggled.connect(lambda shown: self._show_layer(name, shown))

    def _show_layer(self, name: str, shown: bool) -> None:
        hidden = self.canvas.hidden_layers
        if shown:
            hidden.discard(name)
        else:
            hidden.add(name)
        self.bands.setVisible(plan_layers.BANDS not in hidden)
        self.canvas.refresh()

    def _pass_on_prompt(self) -> None:
        if (prompt := self.canvas.prompt) != self.prompt:
            self.prompt = prompt
            self.prompt_changed.emit(prompt)
