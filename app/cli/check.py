"""`wayside check`."""

import shutil
import sys
import textwrap
from collections import Counter
from pathlib import Path

import click

from app.cli.common import analyze_file, design_argument, phase_option
from model.wording import counted

_MOST_APART = 5  # findings that have a brief form, of one rule


@click.command()
@design_argument
@click.option("--each", is_flag=True, help="Give every finding in full, however many are alike.")
@phase_option
def command(design_path: Path, each: bool, phase: str | None) -> None:
    """List the findings. The exit status is 1 if any error is not waived.

    For a whole job these are the findings of the last phase, and the errors of every other.
    """
    from model.checks.coverage import rules_not_run
    from model.findings import SEVERITIES
    from model.phase_analyses import findings_by_phase, phases_text
    from model.review.waivers import waiver_state

    analysis = analyze_file(design_path, phase)
    design = analysis.design
    phases = {} if phase else findings_by_phase(analysis)
    errors = {finding: names for finding, names in phases.items() if finding.severity == "error"}
    last = set(analysis.findings)
    findings = [*(finding for finding in errors if finding not in last), *analysis.findings]
    standings = [(finding, waiver_state(design, finding).status) for finding in findings]
    briefs: dict[str, list[str]] = {}
    for finding, status in standings:
        if finding.brief and status == "open" and not each:
            parts = (finding.subject, finding.brief, phases_text(errors.get(finding, [])))
            briefs.setdefault(finding.rule, []).append(", ".join(filter(None, parts)))
    folded = {rule for rule, alike in briefs.items() if len(alike) > _MOST_APART}
    counts: Counter[str] = Counter()
    for finding, status in standings:
        counts["waived" if status == "waived" else finding.severity] += 1
        heading, text = [finding.severity, finding.rule, finding.subject], finding.message
        if finding.brief and status == "open" and finding.rule in folded:
            if not (alike := briefs.pop(finding.rule, None)):
                continue
            heading[2] = f"{len(alike)} findings, which --each gives in full"
            text = f"{'; '.join(alike)}."
        else:
            at = finding.position
            heading.append("" if at is None else design.stationing.mp_text(at))
            heading.append(phases_text(errors.get(finding, [])))
        if status != "open":
            heading.append("(waived)" if status == "waived" else "(its waiver has lapsed)")
        click.echo("  ".join(part for part in heading if part))
        click.echo(_wrapped(text + (f" [{finding.clause}]" if finding.clause else ""), "    "))
    for sentence in rules_not_run(design):
        click.echo(_wrapped(sentence))
    totals = [counted(counts[name], name) for name in SEVERITIES]
    click.echo(", ".join(totals + ([f"{counts['waived']} waived"] if counts["waived"] else [])))
    sys.exit(1 if counts["error"] else 0)


def _wrapped(text: str, indent: str = "") -> str:
    if not sys.stdout.isatty():
        return indent + text
    width = min(shutil.get_terminal_size().columns, 100)
    return textwrap.fill(text, width, initial_indent=indent, subsequent_indent=indent)
