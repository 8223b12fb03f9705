"""Checks the design's copies of its standards."""

from collections.abc import Iterator
from functools import partial

from model.analysis.analysis import Analysis
from model.edits.standards import replace_standard, standards_in_use
from model.findings import Finding, Mend
from model.standards.corrections import corrected, differences
from model.standards.idle_settings import idle_settings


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
