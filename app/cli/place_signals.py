"""`wayside place-signals`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from app.cli.common import (
    PATH,
    analyze_file,
    check_design_name,
    design_argument,
    phase_option,
    progress_bar,
    warn,
)
from app.cli.set_options import line_number
from model.errors import InputError

if TYPE_CHECKING:
    from model.design import Design, Id, Stationing
    from model.units import Position


@click.command()
@design_argument
@click.argument("more_services", metavar="", nargs=-1)
@click.option("--from-mp", required=True, metavar="MP", help="One end of the stretch.")
@click.option("--to-mp", required=True, metavar="MP", help="The other end.")
@click.option("--line", metavar="NAME", help="The line of the mileposts. Default: the first.")
@click.option("--to-line", metavar="NAME", help="The line of --to-mp, if that is beyond a link.")
@click.option("--headway", required=True, type=float, metavar="MINUTES", help="Practical headway.")
@click.option(
    "--service",
    "services",
    required=True,
    multiple=True,
    metavar="NAME...",
    help="The services that are to meet it.",
)
@click.option(
    "--fewest",
    type=click.Choice(["changes", "signals"]),
    default="changes",
    show_default=True,
    help="Whether to make the fewest changes, or use the fewest signals.",
)
@click.option("--avoid", nargs=2, multiple=True, metavar="MP MP", help="Rule out a stretch.")
@click.option(
    "--step-ft",
    type=float,
    metavar="FEET",
    help="The distance between the places tried. Default: 600.",
)
@click.option(
    "--shortest-block-ft",
    type=float,
    metavar="FEET",
    help="The shortest block beside a new or moved signal. Default: the standard's.",
)
@phase_option
@click.option("-o", "--output", required=True, type=PATH, metavar="NEW", help="The new design.")
def command(
    design_path: Path,
    more_services: tuple[str, ...],
    from_mp: str,
    to_mp: str,
    line: str | None,
    to_line: str | None,
    headway: float,
    services: tuple[str, ...],
    fewest: Literal["changes", "signals"],
    avoid: tuple[tuple[str, str], ...],
    step_ft: float | None,
    shortest_block_ft: float | None,
    phase: str | None,
    output: Path,
) -> None:
    """Move, add and remove automatic signals so that services meet a headway.

    If the headway cannot be met, it writes the best layout that it found, says what binds, and
    exits with status 1.
    """
    from export.drawing.font import printable
    from model.placing import proposal_text
    from model.placing.place import place_signals
    from model.placing.request import USUAL_STEP_FT, Request
    from model.storage.atomic import fingerprint
    from model.storage.file import save_keeping_old

    check_design_name(output)
    as_read = fingerprint(output)  # before the design is read, as it may be the same file
    analysis = analyze_file(design_path, phase)
    design = analysis.design
    try:
        near = design.stationing.on(0 if line is None else line_number(design, line))
        far = near if to_line is None else near.on(line_number(design, to_line, "--to-line"))
        start, end = _span(("--from-mp", from_mp, near), ("--to-mp", to_mp, far))
        request = Request(
            start=start,
            end=end,
            headway_min=headway,
            services=tuple(i for name in (*services, *more_services) for i in _named(design, name)),
            fewest=fewest,
            step_ft=USUAL_STEP_FT if step_ft is None else step_ft,
            shortest_block_ft=shortest_block_ft,
            ruled_out=tuple(_span(("--avoid", a, near), ("--avoid", b, near)) for a, b in avoid),
        )
        with progress_bar() as progress:
            proposal = place_signals(analysis, request, progress)
    except InputError as error:
        raise InputError(*(f"{design_path}: {problem}" for problem in error.problems)) from None
    warn(save_keeping_old(proposal.after.design, output, as_read))
    changes = (proposal_text.change_text(design, change) for change in proposal.changes)
    outcome = (
        proposal_text.headline(proposal),
        *proposal_text.outcomes(proposal),
        *proposal_text.bottleneck_sentences(proposal),
    )
    for text in (*changes, *outcome):
        click.echo(printable(text))
    for text in proposal_text.cautions(proposal):
        click.echo(printable(f"Warning: {text}"), err=True)
    sys.exit(0 if proposal.is_met else 1)


def _span(*ends: "tuple[str, str, Stationing]") -> "tuple[Position, Position]":
    """Return the two places in order. Each is given as its option, its text and its mileposts."""
    from model.importers.cells.positions import parse_position

    positions = []
    for option, text, stationing in ends:
        try:
            positions.append(parse_position(text, stationing))
        except InputError as error:
            raise InputError(f"{option}: {error}") from None
    return min(positions), max(positions)


def _named(design: "Design", name: str) -> "list[Id]":
    """Return the ids of the services with that name, or raise InputError."""
    services = design.services
    exact = [service.id for service in services if service.name == name]
    if found := exact or [s.id for s in services if s.name.casefold() == name.casefold()]:
        return found
    names = ", ".join(repr(service.name) for service in services)
    remedy = f"Choose from {names}." if services else "Add the tables `trains` and `services`."
    raise InputError(f"there is no service {name!r}. {remedy}")
