"""The commands of `wayside`, as click sees them."""

import importlib

import click

from app.cli.command_modules import COMMANDS


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"app.cli.{COMMANDS[cmd_name]}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="wayside", message="Wayside %(version)s")
def wayside() -> None:
    """Signal layouts, aspect charts and braking checks.

    With no command, or with the name of a design, it opens the editor.
    """
