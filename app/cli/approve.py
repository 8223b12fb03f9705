"""`wayside approve`."""

import sys
from pathlib import Path

import click

from app.cli.common import analyze_file, design_argument, warn


@click.command()
@design_argument
@click.option("--checker", metavar="INITIALS", help="The checker's initials, for the title block.")
@click.option("--date", metavar="DATE", help="The date of the approval. Default: today.")
@click.option("--withdraw", is_flag=True, help="Take the approval back.")
@click.option("--status", is_flag=True, help="Only say whether it is approved; exit 1 if not.")
def command(
    design_path: Path, checker: str | None, date: str | None, withdraw: bool, status: bool
) -> None:
    """Record the checker's initials against this exact design.

    It refuses, with exit status 1, while errors are unwaived or comments are open. Any later
    change to what is drawn voids it. Approval is a record, not a signature.
    """
    from export.drawing.font import printable
    from export.sets import approval
    from model.analyze import analyze
    from model.storage.file import read, save, update

    if (checker is not None) + withdraw + status != 1:
        raise click.UsageError("Give --checker INITIALS, or else --withdraw or --status.")
    if status:
        analysis = analyze_file(design_path)
        click.echo(approval.approval_text(analysis))
        sys.exit(0 if approval.checker_of(analysis) else 1)
    if checker is None:
        update(design_path, approval.withdraw_approval)
        click.echo("The design is PRELIMINARY.")
        return
    # Not `update`: a design that is saved meanwhile is one that the checker has not seen.
    design, as_read = read(design_path)
    try:
        design = approval.approve(analyze(design), checker, date)
    except approval.ApprovalRefused as refusal:
        warn(map(printable, refusal.obstacles))
        click.echo(
            "Not approved. Mend or waive each error (`wayside waive`), and close each comment "
            "(`wayside comments close`).",
            err=True,
        )
        sys.exit(1)
    save(design, design_path, as_read)
    click.echo(f"Approved by {checker.strip()}. Any change to what is drawn voids the approval.")
    if checker.strip().casefold() == design.line.designer.casefold():
        click.echo("Warning: the checker has the designer's initials.", err=True)
