"""`wayside compare`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli.common import PATH, analyze_earlier, analyze_file, phase_option, warn

if TYPE_CHECKING:
    from model.review.compare import Comparison


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@click.option("-o", "--output", type=PATH, help="Also write the list as .csv, .xlsx or .json.")
@phase_option
@click.option("--old-phase", metavar="NAME", help="The phase of OLD, if it is another.")
def command(
    old: Path, new: Path, output: Path | None, phase: str | None, old_phase: str | None
) -> None:
    """Say what changed, in the layout, the aspects and the locking.

    For the marked-up drawings, use `wayside export NEW --since OLD`.
    """
    from export.tables.changes_table import change_table
    from export.writers.tables import write_table
    from model.review.compare import compare

    now = analyze_file(new, phase)
    was = analyze_file(old, old_phase) if old_phase else analyze_earlier(old, now.design)
    comparison = compare(was, now)
    if output:
        write_table(change_table(comparison), output)
    print_changes(comparison)
    if not (phase or old_phase) and (was.design.staging or now.design.staging):
        warn(["This is the railroad after the last phase. Compare any other with --phase."])


def print_changes(comparison: "Comparison") -> None:
    """Print each change under its heading, and then the summary."""
    from export.drawing.font import printable

    for heading, changes in comparison.parts.items():
        if changes:
            click.echo(heading)
        for change in changes:
            at = change.position
            place = "" if at is None else comparison.design_at(at).stationing.mp_text(at)
            detail = f": {change.detail}" if change.detail else ""
            click.echo(printable(f"  {place:<9} {change.kind:<8} {change.label}{detail}"))
    click.echo(comparison.summary)
