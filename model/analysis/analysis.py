"""The result of analyzing one snapshot of a design."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:  # every widget imports this module, and the window must not wait for the engine
    from model.analysis.chart import Chart
    from model.analysis.circuits import Circuits
    from model.analysis.grades import GradeProfile
    from model.analysis.lamp_out import LampOutSchemes
    from model.analysis.network import Network
    from model.analysis.results import BrakingCheck, LampOut
    from model.analysis.routes import Routes
    from model.analysis.speeds import SpeedProfile
    from model.analysis.verifier.verify import Verification
    from model.design import Design, Id
    from model.findings import Finding
    from model.ground.ground import Ground
    from model.ground.site import Placement

T = TypeVar("T")


@dataclass(eq=False)
class Analysis:
    """Everything that is derived from a design. Invalid objects are left out and reported."""

    design: Design
    network: Network
    speeds: SpeedProfile
    grades: GradeProfile
    routes: Routes
    circuits: Circuits
    chart: Chart
    ground: Ground
    placements: Mapping[Id, Placement]  # by signal
    verification: Verification
    schemes: LampOutSchemes
    findings: tuple[Finding, ...] = ()  # errors first, then along the line
    by_check: dict[Callable[..., Any], list[Finding]] = field(default_factory=dict)
    derived_results: dict[Callable[..., Any], Any] = field(default_factory=dict)

    @property
    def lamp_out(self) -> dict[Id, tuple[LampOut, ...]]:
        """Each signal's lamp-out rows, by its id."""
        return self.schemes.by_signal

    @property
    def braking(self) -> tuple[BrakingCheck, ...]:
        """The rows of the braking table, in order of position."""
        return self.verification.checks

    def derived(self, compute: Callable[[Analysis], T]) -> T:
        """Return `compute(self)`, cached for this analysis."""
        if compute not in self.derived_results:
            self.derived_results[compute] = compute(self)
        result: T = self.derived_results[compute]
        return result
