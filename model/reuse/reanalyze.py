"""Analyzes an edited design, keeping what the edit does not reach."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from model.analysis.analysis import Analysis
from model.analysis.generator.generate import generate_chart
from model.analysis.grades import GradeProfile
from model.analysis.lamp_out import LampOutSchemes
from model.analysis.network import Network
from model.analysis.placement import fill_placements
from model.analysis.routes import Routes
from model.analysis.speeds import SpeedProfile
from model.analysis.verifier.verify import VerifiedSignal, verify
from model.analyze import ALL_CHECKS, NEARBY_CHECKS, analyze, assemble_analysis, with_checks
from model.checks.run import NEARBY_FT, SIGNAL_FREE_CHECKS, Check, run_checks
from model.checks.switches import divergences, neighbors
from model.design import Design, Id
from model.design.spans import spans_of
from model.findings import Finding
from model.ground.ground import Ground
from model.headways.study import headways_of
from model.reuse.edit_extent import are_local, changed_fields, edited_spans
from model.reuse.narrowing import narrowed_to
from model.reuse.region import Region, signals_around
from model.units import from_feet

T = TypeVar("T")

_NEARBY = from_feet(NEARBY_FT)
# Objects that make one finding together stand at most this far from it.
_SPREAD = from_feet(2_640)
_SIGNALING = {"signals", "joints", "aspect_overrides", "route_settings", "lamp_out_overrides"}
# A train's run depends on none of these. An edit to anything else runs it again.
_NOT_IN_A_RUN = {*_SIGNALING, "loops", "houses", "crossings", "obstructions", "exclusions"}


def reanalyze(design: Design, previous: Analysis | None) -> Analysis:
    """Return `analyze(design)`, sooner where `previous` is that of a design much like it.

    It is for the screen alone: whatever is exported, approved or issued comes from `analyze`.
    """
    if previous is None or not previous.by_check:
        return analyze(design)
    fields = changed_fields(previous.design, design)
    if not are_local(previous.design, design, fields):
        return analyze(design)
    network = Network(design)
    speeds = SpeedProfile(network) if fields & {"speeds", "tracks"} else previous.speeds.on(network)
    grades = GradeProfile(design)
    # A grade counts in the braking of every train that has it in its approach.
    regraded = Region(grades.differences(previous.grades) if fields & {"grades", "tracks"} else ())
    regraded = regraded.widened(network.graph, _approach(design))
    edited = Region([*edited_spans(previous, network, fields), *regraded.spans])
    # Where there are links, the track decides which line's grades those are.
    reach = _approach(design) if design.links and fields & {"tracks", "turnouts"} else 0
    edited = edited.widened(previous.network.graph, reach).widened(network.graph, 0)
    stale = signals_around(previous.network, edited) | signals_around(network, edited)
    ground = previous.ground.resignaled(design) if fields <= _SIGNALING else Ground(design)
    analysis = _chart_again(previous, network, speeds, grades, ground, edited, stale)
    recomputed = _recomputed(previous.verification.verified, analysis.verification.verified)
    if fields <= _NOT_IN_A_RUN:
        study = headways_of(analysis, previous.derived(headways_of), recomputed)
        analysis.derived_results[headways_of] = study
    places = (network.signals[key].position for key in recomputed)
    changed = Region([*edited.spans, *((at, at) for at in places)])
    return _check_again(previous, analysis, changed.widened(network.graph, _NEARBY), fields)


def _approach(design: Design) -> int:
    """Return the longest approach that any braking curve averages into its grade."""
    return from_feet(max(c.approach_ft for standard in design.standards for c in standard.braking))


def _chart_again(
    old: Analysis,
    network: Network,
    speeds: SpeedProfile,
    grades: GradeProfile,
    ground: Ground,
    edited: Region,
    stale: set[Id],
) -> Analysis:
    """Return the analysis without its checks, reusing the results of signals not `stale`."""
    routes = Routes(network, speeds, grades, _without(old.routes.found, stale))
    # Whether lines must share a code depends on signals well to the rear.
    around = edited.widened(network.graph, 3 * _NEARBY)
    sharing = (old.network.signals[key] for key in old.chart.work.shared)
    stale = stale | {
        signal.id for signal in sharing if around.touches(signal.position, signal.position)
    }
    chart = generate_chart(network, routes, grades, old.chart.work.without(stale))
    stale = stale | _recomputed(old.chart.columns, chart.columns)
    verified = _without(
        old.verification.verified, _with_dependents(old.verification.verified, stale)
    )
    verification = verify(network, routes, chart, speeds, grades, verified)
    ahead = {far for key in stale for far in routes.signals_ahead(key)}
    schemes = LampOutSchemes(network, routes, chart, _without(old.lamp_out, stale | ahead))
    near = edited.widened(network.graph, _SPREAD)
    moved = {signal.id for span in near.spans for signal in ground.signals.between(*span)}
    placements = fill_placements(network, ground, _without(old.placements, moved))
    return assemble_analysis(
        network, speeds, grades, routes, chart, verification, schemes, ground, placements
    )


def _with_dependents(verified: Mapping[Id, VerifiedSignal], stale: set[Id]) -> set[Id]:
    """Return the stale signals, and those ahead whose sequences include a stale route."""
    found, queue = set(stale), [key for key in stale if key in verified]
    for key in queue:
        for ahead in verified[key].leaving.keys() - found:
            by_line = verified[ahead].leaving.values()
            runs = (run for lines in by_line for each in lines.values() for run in each)
            if any(step.route.signal.id in stale for run in runs for step in run.passed):
                found.add(ahead)
                queue.append(ahead)
    return found


def _check_again(old: Analysis, analysis: Analysis, region: Region, fields: set[str]) -> Analysis:
    """Run the checks again, within the region where they allow it, and add their findings."""
    if fields <= _SIGNALING:  # the geometry of the switches is as it was
        analysis.derived_results |= {each: old.derived(each) for each in (divergences, neighbors)}
    view = narrowed_to(analysis, region.widened(analysis.network.graph, _SPREAD))

    def is_inside(finding: Finding) -> bool:
        return finding.position is not None and region.touches(finding.position, finding.position)

    def run(check: Check) -> list[Finding]:
        if check in SIGNAL_FREE_CHECKS and fields <= _SIGNALING:
            return old.by_check[check]
        if check in NEARBY_CHECKS:
            before, found = old.by_check[check], run_checks(view, [check])
            if all(_is_local(analysis.design, finding) for finding in (*before, *found)):
                return [*(f for f in before if not is_inside(f)), *filter(is_inside, found)]
        return run_checks(analysis, [check])

    return with_checks(analysis, {check: run(check) for check in ALL_CHECKS})


def _is_local(design: Design, finding: Finding) -> bool:
    """Whether all of a finding's objects are near it. One with no position is not local."""
    if finding.position is None or len(finding.objects) < 2:
        return finding.position is not None
    low, high = finding.position - _NEARBY, finding.position + _NEARBY
    items = (design.by_id[key] for key in finding.objects if key in design.by_id)
    return all(Region(spans_of(design, item)).touches(low, high) for item in items)


def _without(results: Mapping[Id, T], keys: Iterable[Id]) -> dict[Id, T]:
    kept = dict(results)
    for key in keys:
        kept.pop(key, None)
    return kept


def _recomputed(old: Mapping[Id, T], new: Mapping[Id, T]) -> set[Id]:
    """Return the keys whose results were computed again."""
    return {key for key, result in new.items() if old.get(key) is not result}
