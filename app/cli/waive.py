"""`wayside waive`."""

from pathlib import Path

import click

from app.cli.common import design_argument, phase_option
from model.errors import InputError


@click.command()
@design_argument
@click.argument("rule")
@click.argument("subject", required=False)
@click.option("--reason", default="", metavar="TEXT", help="Why the finding is accepted.")
@click.option("--initials", default="", metavar="INITIALS", help="Who accepts it.")
@click.option("--date", metavar="DATE", help="Default: today.")
@click.option("--match", default="", metavar="TEXT", help="Only findings that have these words.")
@click.option("--all", "every", is_flag=True, help="Take every finding that fits, if several do.")
@click.option("--withdraw", is_flag=True, help="Take the waivers back, lapsed ones too.")
@phase_option
def command(
    design_path: Path,
    rule: str,
    subject: str | None,
    reason: str,
    initials: str,
    date: str | None,
    match: str,
    every: bool,
    withdraw: bool,
    phase: str | None,
) -> None:
    """Waive a finding, named by its RULE and SUBJECT as `wayside check` gives them.

    The waiver lapses when the finding's figures change. It holds in each phase that has the same
    figures.
    """
    from export.drawing.font import printable
    from model.analyze import analyze
    from model.design import Design
    from model.design.review import Waiver
    from model.findings import Finding
    from model.phase_analyses import findings_by_phase
    from model.phases import at_phase
    from model.review import waivers
    from model.storage.file import update

    def fits(entry: Finding | Waiver) -> bool:
        named = subject is None or entry.subject.casefold() == subject.casefold()
        return entry.rule == rule and named and match.casefold() in entry.message.casefold()

    def findings(design: Design) -> tuple[Finding, ...]:
        analysis = analyze(at_phase(design, phase))
        return analysis.findings if phase else tuple(findings_by_phase(analysis))

    def change(design: Design) -> Design:
        entries = design.review.waivers if withdraw else findings(design)
        chosen: list[Finding | Waiver] = [entry for entry in entries if fits(entry)]
        lines[:] = [printable(f"{each.rule}  {each.subject}: {each.message}") for each in chosen]
        if not chosen:
            raise InputError(f"{design_path}: no {noun} fits that. `wayside {lister}` lists them.")
        if len(chosen) > 1 and not every:
            remedy = "Name one by its subject and --match, or give --all."
            raise InputError(
                "\n  ".join([f"{len(chosen)} {noun}s fit that. {remedy}", *lines[:20]])
            )
        for entry in chosen:
            if isinstance(entry, Waiver):
                design = waivers.withdraw_waiver(design, entry)
            else:
                design = waivers.waive(design, entry, reason, initials, date)
        return design

    noun, lister = ("waiver", "table DESIGN waivers") if withdraw else ("finding", "check DESIGN")
    lines: list[str] = []
    update(design_path, change)
    for line in lines:
        click.echo(f"{'Withdrawn' if withdraw else 'Waived'}: {line}")
