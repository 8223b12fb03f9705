"""Runs every stage of the analysis on a design."""

import math
from itertools import chain

from model.analysis.analysis import Analysis
from model.analysis.chart import Chart
from model.analysis.circuits import Circuits
from model.analysis.generator.generate import generate_chart
from model.analysis.grades import GradeProfile
from model.analysis.lamp_out import LampOutSchemes
from model.analysis.network import Network
from model.analysis.placement import fill_placements
from model.analysis.routes import Routes
from model.analysis.speeds import SpeedProfile
from model.analysis.verifier.verify import Verification, verify
from model.checks import run
from model.design import Design, Id
from model.design.territories import standard_keys_in_use
from model.findings import SEVERITIES, Finding
from model.ground.ground import Ground
from model.ground.site import Placement
from model.headways.headway_findings import check_headway_limits, check_services

NEARBY_CHECKS = (*run.NEARBY_CHECKS, check_headway_limits)
ALL_CHECKS = (*run.CHECKS, check_services, check_headway_limits)


def analyze(design: Design) -> Analysis:
    """Return the full analysis of a design. A wrong design gives findings, never an exception."""
    analysis = chart_and_verify(design)
    return with_checks(analysis, {check: run.run_checks(analysis, [check]) for check in ALL_CHECKS})


def chart_and_verify(design: Design) -> Analysis:
    """Return the analysis without the checks: its findings are those of the chart and braking."""
    network = Network(design)
    speeds, grades, ground = SpeedProfile(network), GradeProfile(design), Ground(design)
    routes = Routes(network, speeds, grades)
    chart = generate_chart(network, routes, grades)
    verification = verify(network, routes, chart, speeds, grades)
    lamp_out, placements = LampOutSchemes(network, routes, chart), fill_placements(network, ground)
    return assemble_analysis(
        network, speeds, grades, routes, chart, verification, lamp_out, ground, placements
    )


def with_checks(analysis: Analysis, by_check: dict[run.Check, list[Finding]]) -> Analysis:
    """Add what each check has found to the analysis, and return it."""
    analysis.by_check = by_check
    analysis.findings = _in_order([*analysis.findings, *chain.from_iterable(by_check.values())])
    return analysis


def assemble_analysis(
    network: Network,
    speeds: SpeedProfile,
    grades: GradeProfile,
    routes: Routes,
    chart: Chart,
    verification: Verification,
    lamp_out: LampOutSchemes,
    ground: Ground,
    placements: dict[Id, Placement],
) -> Analysis:
    """Return an Analysis made of the results of these stages, with their findings in order."""
    design = network.design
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
        placements=placements,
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
