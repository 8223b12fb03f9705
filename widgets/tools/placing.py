"""Tools that make an edit from one or two clicks, and show it as a ghost first."""

from collections.abc import Callable
from typing import ClassVar, Literal, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainter

from model.design import COLLECTIONS, Design, House, Id, Item, Track
from model.design.kinds import positions_of
from model.design.offsets import offset_at
from model.edits.queries import End, nearer_end
from model.errors import InputError
from model.units import Direction, Position, line_of, to_feet
from widgets.canvas.canvas import Canvas
from widgets.canvas.dimensions import draw_dimension
from widgets.canvas.input_handler import Pointer
from widgets.canvas.text import feet_text
from widgets.tools import guides
from widgets.tools.applying import apply_edit
from widgets.tools.snapping import TYPED, Snap, nearest_track, snap, snap_offset
from widgets.tools.tool import Tool
from widgets.tools.typed import Typed

# What a click lands on: the nearest track, a whole number of track centers, or any whole foot.
Landing = Literal["track", "centers", "free"]


class ClickSpot(NamedTuple):
    """Where a click lands: its snapped position, its offset and the nearest track."""

    snap: Snap
    offset_ft: float
    track: Track | None

    @property
    def position(self) -> Position:
        return self.snap.position

    @property
    def line(self) -> int:
        """The number of the line that was clicked."""
        return line_of(self.position)

    @property
    def track_id(self) -> Id:
        """The id of the track that was clicked. Raises InputError if there is none."""
        if self.track is None:
            raise InputError("There is no track there. Press T to lay one.")
        return self.track.id

    @property
    def track_end(self) -> tuple[Id, End]:
        """Its track's id, and the nearer end of that track."""
        return self.track_id, nearer_end(self.track, self.position) if self.track else "end"


class Click(NamedTuple):
    """One click that a tool needs: what it lands on, and the prompt for it."""

    landing: Landing
    prompt: str


class PlacingTool(Tool):
    """A tool that collects its `clicks`, previews `build` as a ghost, and then applies it."""

    clicks: ClassVar[tuple[Click, ...]]
    takes_typing = True
    shows_length: ClassVar[bool] = True  # between its first click and the mouse
    usual_size: ClassVar[int] = 20  # tools with the same usual frog number share their choice

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.spots: list[ClickSpot] = []
        self.spot: ClickSpot | None = None  # under the mouse, or as typed
        self.ghost: Design | None = None
        self.problem = ""
        self._ghost_ids: list[Id] = []
        self.pressed: Pointer | None = None
        self._press_was_taken = False
        self._previous: Position | None = None  # of the last click
        self._before_typing: ClickSpot | None = None

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        """Return the design with the edit made, given a spot for each click."""
        raise NotImplementedError

    def guess(self, spot: ClickSpot) -> ClickSpot | None:
        """Return a likely second click, so that a ghost can show before the first."""
        return None

    def facing(self) -> Direction | None:
        """Return the direction of the signal being placed, or None if it is not a signal."""
        return None

    def step_name(self, design: Design, made: list[Item]) -> str:
        """Return the name of the edit, for the Undo menu."""
        return f"Add {self.name.lower()}"

    @property
    def click(self) -> Click:
        """The click that the tool is waiting for."""
        return self.clicks[min(len(self.spots), len(self.clicks) - 1)]

    @property
    def place(self) -> tuple[Position, float] | None:
        return self.spot and (self.spot.position, self.spot.offset_ft)

    def prompt(self) -> str:
        return f"{self.name}: {self.click.prompt} Esc cancels."

    def activate(self) -> None:
        self.options.use_sizes(self.usual_size)

    def cancel(self) -> bool:
        had, self.spots, self.pressed = bool(self.spots), [], None
        self.show_spot(self.spot)
        return had

    def leave(self) -> None:
        self._before_typing = None
        self.show_spot(None)

    def history_changed(self) -> None:
        self.spots, self.pressed = [], None
        self.leave()

    def options_changed(self) -> None:
        self.show_spot(self.spot)

    def move(self, pointer: Pointer) -> None:
        spot = self._before_typing = self.locate(pointer)
        if spot != self.spot:
            self.show_spot(spot)

    def press(self, pointer: Pointer) -> None:
        """Take a click, but leave the last one for the release, so that one drag can give two."""
        self.pressed, self._press_was_taken = pointer, len(self.spots) + 1 < len(self.clicks)
        if self._press_was_taken:
            self._take_click(self.locate(pointer))

    def release(self, pointer: Pointer) -> None:
        pressed, self.pressed = self.pressed, None
        dragged = pressed is not None and bool(self.spots) and pointer.has_left(pressed)
        if pressed is not None and (dragged or not self._press_was_taken):
            self._take_click(self.locate(pointer))

    def double_click(self, pointer: Pointer) -> None:
        """Do nothing, since a second click at the same place would only be refused."""

    def key_press(self, event: QKeyEvent) -> bool:
        steps = {Qt.Key.Key_BracketLeft: -1, Qt.Key.Key_BracketRight: 1}.get(Qt.Key(event.key()))
        if steps and "size" in self.settings:
            self.options.step_size(steps)
            return True
        return False

    def locate(self, pointer: Pointer) -> ClickSpot:
        """Return what a click here would land on."""
        return self.spot_at(snap(self.canvas, pointer), pointer)

    def spot_at(self, snapped: Snap, pointer: Pointer) -> ClickSpot:
        """Return what a click or a typed place lands on."""
        track = nearest_track(self.canvas, snapped.position, pointer.offset_ft)
        offset_ft: float = round(pointer.offset_ft)
        if self.click.landing == "centers":
            offset_ft = snap_offset(self.canvas, pointer)
        elif self.click.landing == "track" and track is not None:
            offset_ft = offset_at(self.session.committed, track, snapped.position)
        return ClickSpot(snapped, offset_ft, track)

    def typed(self, typed: Typed, *, entered: bool) -> None:
        canvas, view = self.canvas, self.canvas.viewport
        if self._before_typing is None and canvas.pointer is not None:
            self._before_typing = self.locate(canvas.pointer)
        near = self._before_typing or (self.spots[-1] if self.spots else None)
        near = near if near and near.line == canvas.line else None
        here = near.position if near else view.position(view.width / 2)
        offset_ft = near.offset_ft if near else 0
        if typed.offset_ft is not None:
            offset_ft = typed.offset_ft
        rear = None
        if (facing := self.facing()) is not None:
            rear = guides.signal_in_rear(
                canvas, nearest_track(canvas, here, offset_ft), facing, here
            )
        previous = self.spots[-1].position if self.spots else self._previous
        if previous is None or line_of(previous) != line_of(here):
            previous = here
        position = guides.typed_position(typed, previous, rear)
        spot = self.spot_at(Snap(position, TYPED), Pointer(0, 0, position, offset_ft))
        if self.click.landing != "track":
            spot = spot._replace(offset_ft=offset_ft)
        self.show_spot(spot)
        if entered:
            ends = [position, *(s.position for s in self.spots if s.line == spot.line)]
            self.take(spot)
            self._before_typing = spot
            canvas.bring_into_sight(min(ends), max(ends))
        elif self.problem:
            raise InputError(self.problem)

    def typing_dismissed(self) -> None:
        self.show_spot(self._before_typing)

    def take(self, spot: ClickSpot) -> None:
        """Accept one click, and make the edit on the last. An InputError keeps earlier clicks."""
        if self.click.landing == "track":
            _ = spot.track_id
        self._previous = spot.position
        if len(self.spots) + 1 < len(self.clicks):
            self.spots.append(spot)
            self.show_spot(None)
        else:
            self.finish([*self.spots, spot])

    def finish(self, spots: list[ClickSpot]) -> None:
        """Make the edit, once every click has been taken."""
        self.commit(self.build(self.session.committed, spots))

    def commit(self, design: Design) -> None:
        """Apply the edited design, and select what is new in it."""
        before = self.session.committed
        changed = changed_items(before, design)
        made = [item for item in changed if item.id not in before.by_id]
        if apply_edit(self.canvas, self.step_name(design, made), design):
            self.session.select(self.to_select(made or changed))
            self.canvas.bring_offsets_into_sight(
                item.offset_ft
                for item in made
                if isinstance(item, Track | House)
                and line_of(positions_of(item)[0]) == self.canvas.line
            )

    def to_select(self, items: list[Item]) -> list[Id]:
        """Return the ids of those new objects that are to be selected once they are placed."""
        return [item.id for item in items]

    def _take_click(self, spot: ClickSpot) -> None:
        try:
            self.take(spot)
        except InputError as error:
            self.show_spot(spot)
            self.problem = str(error)
            self.session.message.emit(str(error))

    def show_spot(self, spot: ClickSpot | None) -> None:
        """Show the ghost, or the problem, that a click at this spot would give."""
        self.spot, self.ghost, self.problem, self._ghost_ids = spot, None, "", []
        if spot is None:
            return
        spots, guessing = [*self.spots, spot], len(self.spots) + 1 < len(self.clicks)
        try:
            if guessing and (guessed := self.guess(spot)):
                spots.append(guessed)
            if len(spots) == len(self.clicks):
                self.ghost = self.build(self.session.committed, spots)
                self._ghost_ids = [i.id for i in changed_items(self.session.committed, self.ghost)]
        except InputError as error:
            at_first_click = bool(self.spots) and spot.position == self.spots[0].position
            self.problem = "" if guessing or at_first_click else str(error)

    def show_ghost(self, edit: Callable[[Design], Design]) -> None:
        """Show what an edit would make, or else why it cannot be made."""
        try:
            self.ghost = edit(self.session.committed)
            self._ghost_ids = [i.id for i in changed_items(self.session.committed, self.ghost)]
        except InputError as error:
            self.problem = str(error)

    def paint(self, painter: QPainter) -> None:
        if self.ghost is not None:
            self.canvas.paint_ghost(painter, self.ghost, self._ghost_ids, "hover")
        if spot := self.spot or (self.spots and self.spots[0]):
            self.paint_guides(painter, spot)
            guides.paint_problem(painter, self.canvas, spot.position, spot.offset_ft, self.problem)

    def guide_y(self) -> float | None:
        if spot := self.spot or (self.spots and self.spots[0]):
            return guides.guide_y(self.canvas, spot.position, spot.offset_ft, self.facing())
        return None

    def paint_guides(self, painter: QPainter, spot: ClickSpot) -> None:
        canvas, view = self.canvas, self.canvas.viewport
        y = guides.guide_y(canvas, spot.position, spot.offset_ft, self.facing())
        if self.spots and self.shows_length and self.spots[0].line == spot.line:
            start = self.spots[0].position
            length = feet_text(to_feet(abs(spot.position - start)))
            draw_dimension(painter, view.x(start), view.x(spot.position), y, length, "snap")
        else:
            track = spot.track if self.clicks[0].landing == "track" else None
            around = guides.neighbors(canvas, track, self.facing(), spot.position)
            guides.paint_distances(painter, canvas, spot.position, y, around)
        guides.paint_snap(painter, canvas, spot.snap, spot.offset_ft)


def changed_items(before: Design, after: Design) -> list[Item]:
    """Return the objects that are new or different."""
    fields = (f for f in COLLECTIONS.values() if getattr(before, f) is not getattr(after, f))
    known = before.by_id.get
    return [
        item for field in fields for item in getattr(after, field) if known(item.id) is not item
    ]
