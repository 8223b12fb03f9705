"""What the locations of one Field know: their circuits, switches, lamps, locking and timers."""

from collections.abc import Callable, Iterable

from model.design import Id
from model.field.clock import Clock, TimerKind
from model.field.lamps import Lamp
from model.field.route_lock import RouteLock
from model.field.wiring import RouteControl, SwitchPositions, Wiring
from model.referee.world import World


class FieldState:
    """The changing state of one Field.

    It holds only what differs from a railroad at rest, so a new one is cheap to make.
    """

    def __init__(self, wiring: Wiring, world: World) -> None:
        self.wiring, self.world = wiring, world
        self.clock = Clock()
        self.shunted: set[str] = set()  # circuits that the user has shunted, with no car in them
        self.occupied: set[str] = set()  # as the locations take it, loss-of-shunt time included
        self.failed_lamps: set[Lamp] = set()
        self.failed: set[Id] = set()  # switches and devices
        self.unlocking: set[Id] = set()  # switches whose electric lock is running time
        self.route_locks: list[RouteLock] = []
        self.requests: dict[Id, RouteLock] = {}  # by signal, until a train takes the route
        self.dirty_signals: dict[Id, None] = {}  # the signals to work out again

    def after(
        self, seconds: float, kind: TimerKind, key: str, callback: Callable[[], None]
    ) -> None:
        """Start a timer that calls `callback` so many seconds from now."""
        self.clock.start(kind, key, self.world.now_s + seconds, callback)

    def circuits_changed(self, names: Iterable[str]) -> None:
        """Mark the signals that depend on these circuits as dirty."""
        for name in names:
            self.dirty_signals.update(self.wiring.by_circuit[name])

    def apparatus_changed(self, key: Id) -> None:
        """Mark the signals that depend on a switch, a device or an open end as dirty."""
        self.dirty_signals.update(self.wiring.by_apparatus.get(key, ()))

    def label(self, key: Id) -> str:
        """Return an object's name for a message, or its id if there is no such object."""
        design = self.wiring.analysis.design
        item = design.by_id.get(key) or self.wiring.rails.signals.get(key)
        return design.label(item) if item else key

    def is_lined(self, switch_positions: SwitchPositions) -> bool:
        """Whether each switch is proved in the position given."""
        world = self.world
        for key, reverse in switch_positions:
            if (key in world.reversed) != reverse or key in world.open or key in self.unlocking:
                return False
        return True

    def obstruction(self, control: RouteControl) -> str | None:
        """Return the occupied circuit or open device that blocks a route, in words, or None."""
        world = self.world
        for name in control.circuits:
            if name in self.occupied:
                return f"{name} is occupied"
        for name, when in control.fouling:
            if name in self.occupied and all(
                (key in world.reversed) == reverse or key in world.open for key, reverse in when
            ):
                return f"the train in {name} could roll back and foul the route"
        for device in control.route.devices:
            if device.id in world.open:
                return f"{self.label(device.id)} is open or tripped"
        return None
