"""`wayside self-test`."""

import os
from pathlib import Path

import click

from app.cli.common import PATH


@click.command("self-test")
@click.option("--die-while-saving", type=PATH, hidden=True)
def command(die_while_saving: Path | None) -> None:
    """Check this copy of Wayside by using its editor, offscreen.

    It draws a control point, checks the chart, and undoes, saves and exports it, all in a
    temporary folder. The exit status is 1 if any step fails.
    """
    if die_while_saving is not None:
        from app.self_test.interrupted_save import edit_and_die

        edit_and_die(die_while_saving)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from app.screen import start_qt

    application = start_qt()
    from app.self_test.runner import run_self_test

    raise SystemExit(0 if run_self_test(application, click.echo) else 1)
