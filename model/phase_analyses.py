"""The analysis of each phase of a job, given that of any one."""

import dataclasses

from model.analysis.analysis import Analysis
from model.findings import Finding
from model.phases import at_phase, baseline_name, phase_names, phase_title, shown_phase


def analysis_at(analysis: Analysis, name: str) -> Analysis:
    """Return the analysis of another phase of the same job. Each is worked out once, in full."""
    from model.analyze import analyze  # late: the window opens without the engine

    known = analysis.derived(_by_phase)
    if name not in known:
        design = at_phase(analysis.design, name)
        steps = design.staging.steps_done if design.staging else 0
        alike = (a for a in known.values() if _steps_done(a) == steps)
        same = next(alike, None)  # the whole job and its last phase are one railroad
        found = (
            dataclasses.replace(same, design=design, derived_results={})
            if same
            else analyze(design)
        )
        known[name] = found
        found.derived(_by_phase).update(known)
    return known[name]


def phase_analyses(analysis: Analysis) -> dict[str, Analysis]:
    """Return the analysis of the existing railroad and of each phase, by name and in order.

    A design with no phases gives its own, under a blank name. Future work is beyond the job.
    """
    if analysis.design.staging is None:
        return {"": analysis}
    return {name: analysis_at(analysis, name) for name in phase_names(analysis.design)}


def baseline_analysis(analysis: Analysis) -> Analysis | None:
    """Return the analysis from before the work that is shown, or None if none is shown."""
    name = baseline_name(analysis.design)
    return None if name is None else analysis_at(analysis, name)


def work_analyses(analysis: Analysis) -> list[Analysis]:
    """Return the analysis of the phase shown, or of every phase if the whole job is shown."""
    if baseline_name(analysis.design) is None:
        return []
    return [analysis] if shown_phase(analysis.design) else [*phase_analyses(analysis).values()][1:]


def findings_by_phase(analysis: Analysis) -> dict[Finding, list[str]]:
    """Return each finding of any phase, with the names of the phases that have it."""
    found: dict[Finding, list[str]] = {}
    for name, each in phase_analyses(analysis).items():
        for finding in dict.fromkeys(each.findings):
            found.setdefault(finding, []).append(name)
    return found


def phases_text(names: list[str]) -> str:
    """Return `in phase 1, phase 2`, or blank for a design with no phases."""
    return f"in {', '.join(map(phase_title, names))}" if any(names) else ""


def _by_phase(analysis: Analysis) -> dict[str, Analysis]:
    return {shown_phase(analysis.design): analysis}


def _steps_done(analysis: Analysis) -> int:
    staging = analysis.design.staging
    return staging.steps_done if staging else 0
