"""What the locations of one Field know: their circuits, switches, lamps, locking and timers."""

from collections.abc import Callable, Iterable

from model.design import Id
from model.field.clock import Clock, TimerKind
from model.field.holds import Hold
from model.field.lamps import Lamp
from model.field.wiring import Lies, RouteControl, Wiring
from model.referee.world import World


class FieldState:
    """It holds only what differs from a railroad at rest, so a new one costs next to nothing."""

    def __init__(self, wiring: Wiring, world: World) -> None:
        self.wiring, self.world = wiring, world
        self.clock = Clock()
        self.shunted: set[str] = set()  # circuits that the user has shunted, with no car in them
        self.occupied: set[str] = set()  # as the locations take it, loss-of-shunt time included
        self.failed_lamps: set[Lamp] = set()
        self.failed: set[Id] = set()  # switches and devices
        self.unlocking: set[Id] = set()  # switches whose electric lock is running time
        self.holds: list[Hold] = []
        self.requests: dict[Id, Hold] = {}  # by signal, until a train takes the route
        self.due: dict[Id, None] = {}  # the signals to work out again

    def after(self, seconds: float, kind: TimerKind, key: str, then: Callable[[], None]) -> None:
        """Start a timer."""
        self.clock.start(kind, key, self.world.now_s + seconds, then)

    def circuits_changed(self, names: Iterable[str]) -> None:
        for name in names:
            self.due.update(self.wiring.by_circuit[name])

    def apparatus_changed(self, key: Id) -> None:
        self.due.update(self.wiring.by_apparatus.get(key, ()))

    def label(self, key: Id) -> str:
        design = self.wiring.analysis.design
        item = design.by_id.get(key) or self.wiring.rails.signals.get(key)
        return design.label(item) if item else key

    def is_lined(self, lies: Lies) -> bool:
        """Whether each switch is proved to lie so."""
        world = self.world
        for key, reverse in lies:
            if (key in world.reversed) != reverse or key in world.open or key in self.unlocking:
                return False
        return True

    def obstruction(self, control: RouteControl) -> str | None:
        """Return what stands in a route's way, its switches aside."""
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
