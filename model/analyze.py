"""From a design to its analysis."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager

from model.analysis.analysis import Analysis
from model.analysis.changes import changes_between
from model.analysis.circuits import Circuits
from model.analysis.generator.generate import generate_chart
from model.analysis.lamp_out import LampOutSchemes
from model.analysis.network import Network
from model.analysis.placement import fill_placements
from model.analysis.profile import GradeProfile, SpeedProfile
from model.analysis.routes import Routes
from model.analysis.verifier.verify import verify
from model.checks.run import CHECKS, run_checks
from model.design import Design
from model.design.territories import standard_keys_in_use
from model.findings import SEVERITIES, Finding
from model.ground.ground import Ground
from model.headways.findings import check_headways


@contextmanager
def _without_collections() -> Iterator[None]:
    """An analysis makes a great many objects and no cycles, so searching for any is time lost."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            # This files them all as old. As new ones they would be searched at once.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


@_without_collections()
def analyze(design: Design, previous: Analysis | None = None) -> Analysis:
    """A wrong design gives findings, never an exception.

    With the analysis of an earlier snapshot the result is the same, and comes sooner.
    """
    analysis = _unchecked(design, previous)
    analysis.findings = _in_order(
        [*analysis.findings, *run_checks(analysis, (*CHECKS, check_headways))]
    )
    return analysis


@_without_collections()
def chart_and_verify(design: Design, previous: Analysis | None = None) -> Analysis:
    """The analysis without the checks: its findings are those of the chart and its braking."""
    return _unchecked(design, previous)


def _unchecked(design: Design, previous: Analysis | None) -> Analysis:
    network = Network(design, previous.network if previous else None)
    speeds = SpeedProfile(network, previous.speeds if previous else None)
    grades = GradeProfile(design, previous.grades if previous else None)
    ground = Ground(design)
    if previous and (
        changes := changes_between(previous.network, network, previous.grades, grades)
    ):
        routes = Routes(network, speeds, (previous.routes, changes))
        chart = generate_chart(network, routes, grades, (previous.chart, changes))
        renewed = chart.renewed_since(previous.chart)
        earlier = previous.verification, renewed, changes.spans
        verification = verify(network, chart, speeds, grades, earlier)
        lamp_out = LampOutSchemes(network, routes, chart, (previous.schemes, renewed))
    else:
        routes = Routes(network, speeds)
        chart = generate_chart(network, routes, grades)
        verification = verify(network, chart, speeds, grades)
        lamp_out = LampOutSchemes(network, routes, chart)
    findings = [
        *network.findings,
        *speeds.findings,
        *routes.findings,
        *chart.findings,
        *verification.findings,
        *lamp_out.findings,
        *_illustrative_curves(design),
    ]
    return Analysis(
        design=design,
        network=network,
        speeds=speeds,
        grades=grades,
        routes=routes,
        circuits=Circuits(network),
        chart=chart,
        ground=ground,
        placements=fill_placements(network, ground),
        verification=verification,
        schemes=lamp_out,
        findings=_in_order(findings),
    )


def _illustrative_curves(design: Design) -> list[Finding]:
    in_use = standard_keys_in_use(design)
    return [
        Finding(
            rule="illustrative-curve",
            severity="warning",
            subject=curve.train,
            topic=f"{standard.key} {curve.train}",
            message=f"The {curve.train} braking curve of {standard.name} is illustrative, not the "
            "railroad's own. Replace it with the railroad's speed-by-grade table.",
        )
        for standard in design.standards
        if standard.key in in_use
        for curve in standard.braking
        if curve.illustrative
    ]


def _in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    def order(finding: Finding) -> tuple[object, ...]:
        place = -math.inf if finding.position is None else finding.position
        return SEVERITIES.index(finding.severity), place, finding.rule, finding.message

    return tuple(sorted(findings, key=order))
