"""Checks the design's copies of its standards."""

from collections.abc import Iterator
from functools import partial

from model.analysis.analysis import Analysis
from model.edits.standards import replace_standard, standards_in_use
from model.findings import Finding, Mend
from model.standards.corrections import corrected, differences
from model.standards.idle_settings import idle_settings

_FEDERAL_LOSS_OF_SHUNT_S = 5


def check_standards(analysis: Analysis) -> Iterator[Finding]:
    """Yield a warning for each outdated copy, and for each setting that can have no effect."""
    for standard in standards_in_use(analysis.design):
        if new := corrected(standard):
            yield Finding(
                rule="outdated-standard",
                severity="warning",
                subject=standard.name,
                topic=standard.key,
                message=f"{standard.name} has been corrected since this design took its copy. "
                f"The new one {'; '.join(differences(standard, new))}. Nothing changes until you "
                "take it, here or with `wayside standard --update DESIGN`.",
                mend=Mend(
                    "Take the new standard",
                    partial(replace_standard, old_key=standard.key, standard=new),
                ),
            )
            continue
        for text in idle_settings(standard):
            yield Finding(
                rule="idle-setting",
                severity="warning",
                subject=standard.name,
                topic=f"{standard.key} {text}",
                message=f"A setting of {standard.name} has no effect. {text}",
            )


def check_loss_of_shunt(analysis: Analysis) -> Iterator[Finding]:
    """Find standards whose loss-of-shunt time is under the federal one."""
    for standard in standards_in_use(analysis.design):
        rule, federal = standard.limits.locking, standard.limits.federal
        given = [s for s in (rule.loss_of_shunt_s, rule.fast_loss_of_shunt_s) if s is not None]
        if federal.applies and given and min(given) < _FEDERAL_LOSS_OF_SHUNT_S:
            yield Finding(
                rule="route-release",
                severity="error",
                subject=standard.name,
                topic=f"{standard.key} loss of shunt",
                message=f"Under {standard.name}, losing the shunt for over {min(given):g} s "
                f"releases a route. Raise that time to {_FEDERAL_LOSS_OF_SHUNT_S} s or more.",
                clause="49 CFR 236.309",
            )
