"""The settings that tools share."""

from PySide6.QtCore import QObject, Signal

from model.design.corridor import StructureKind
from model.design.plant import Operation, TrackKind
from model.edits.special_work import Frogs
from model.units import Direction
from widgets.drafting.look_bar import ActiveLook

FROG_NUMBERS = (6, 8, 9, 10, 11, 12, 14, 15, 16, 20, 24, 30)
DIAMOND_ANGLES = (15, 30, 45, 60, 75, 90, 105, 120, 135, 150, 165)
# The gates, flashers, cantilevers and pedestrian gates that each choice begins with.
CROSSING_WARNINGS: dict[str, tuple[int, ...]] = {
    "Gates": (2, 2, 0, 0),
    "Gates and cantilevers": (2, 2, 2, 0),
    "Gates and pedestrian gates": (2, 2, 0, 4),
    "Four-quadrant gates": (4, 4, 0, 0),
    "Flashers": (0, 2, 0, 0),
    "Signs only": (0, 0, 0, 0),
    "Not known": (),
}
PATH_WARNINGS: dict[str, tuple[int, ...]] = {"Gates": (0, 2, 0, 2)} | {
    choice: CROSSING_WARNINGS[choice] for choice in ("Flashers", "Signs only", "Not known")
}


class ToolOptions(QObject):
    """The settings of the options bar, which all the tools share."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.snap = True
        self.track_kind: TrackKind = "main"
        self.centers_ft = 15.0
        self.size = 20
        self.operation: Operation | None = None  # None suits the place
        self.frogs: Frogs = "rigid"
        self.angle_deg = 90
        self.direction = Direction.INCREASING
        self.house_kind = "house"
        self.crossing_warning = self.path_warning = "Gates"
        self.structure_kind: StructureKind = "overpass"
        self.spacing_ft = 4500.0
        self.fill_direction: Direction | None = None  # None is both
        self.look = ActiveLook(self)
        self.look.tied.add("leader")
        self._usual_size = self.size
        self._sizes: dict[int, int] = {}

    def set(self, name: str, value: object) -> None:
        if getattr(self, name) != value:
            setattr(self, name, value)
            self.changed.emit()

    def use_sizes(self, usual: int) -> None:
        """Switch to the frog number last chosen for tools whose usual number is `usual`."""
        self._sizes[self._usual_size], self._usual_size = self.size, usual
        self.set("size", self._sizes.get(usual, usual))

    def step_size(self, steps: int) -> None:
        """Go up or down the list of frog numbers."""
        index = FROG_NUMBERS.index(self.size) + steps
        self.set("size", FROG_NUMBERS[min(max(index, 0), len(FROG_NUMBERS) - 1)])
