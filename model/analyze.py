"""From a design to its analysis."""

import math

from model.analysis.analysis import Analysis
from model.analysis.circuits import Circuits
from model.analysis.generator.generate import generate_chart
from model.analysis.lamp_out import LampOutSchemes
from model.analysis.network import Network
from model.analysis.placement import fill_placements
from model.analysis.profile import GradeProfile, SpeedProfile
from model.analysis.routes import Routes
from model.analysis.verifier.lamps import misread_lamps
from model.analysis.verifier.verify import verify
from model.checks.run import CHECKS, run_checks
from model.design import Design
from model.design.territories import standard_keys_in_use
from model.findings import SEVERITIES, Finding
from model.ground.ground import Ground
from model.headways.findings import check_headways


def analyze(design: Design, previous: Analysis | None = None) -> Analysis:
    """Return all that follows from a design. A wrong design gives findings, never an exception."""
    analysis = chart_and_verify(design, previous)
    analysis.findings = _in_order(
        [*analysis.findings, *run_checks(analysis, (*CHECKS, check_headways))]
    )
    return analysis


def chart_and_verify(design: Design, previous: Analysis | None = None) -> Analysis:
    """Return the analysis without the checks: its findings are those of the chart and braking."""
    network = Network(design)
    speeds, grades, ground = SpeedProfile(network), GradeProfile(design), Ground(design)
    routes = Routes(network, speeds, grades)
    chart = generate_chart(network, routes, grades)
    verification = verify(network, routes, chart, speeds, grades)
    lamp_out = LampOutSchemes(network, routes, chart)
    findings = [
        *network.findings,
        *speeds.findings,
        *routes.findings,
        *chart.findings,
        *verification.findings,
        *misread_lamps(network, chart),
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
