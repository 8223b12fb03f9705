"""`wayside simulate`."""

import sys
from pathlib import Path

import click

from app.cli.common import analyze_file, design_argument, phase_option, progress_bar
from model.wording import counted


@click.command()
@design_argument
@click.option("--seed", type=int, default=0, metavar="N", help="Choose other random traffic.")
@click.option(
    "--weak-brakes",
    is_flag=True,
    help="Give trains the weakest brakes that the standard allows for, to find lost margin.",
)
@phase_option
def command(design_path: Path, seed: int, weak_brakes: bool, phase: str | None) -> None:
    """Run trains against the design. The exit status is 1 if there is a hazard."""
    from model.simulation.report import cautions_of, coverage_of, heading_of, steps_of
    from model.simulation.simulate import simulate

    analysis = analyze_file(design_path, phase)
    with progress_bar() as progress:
        simulation = simulate(analysis, seed, progress, weak_brakes=weak_brakes)
    for incident in simulation.incidents:
        click.echo(heading_of(analysis.design, incident))
        for step in steps_of(analysis, incident):
            click.echo(f"    {step}")
    click.echo("Covered:")
    for sentence in coverage_of(simulation):
        click.echo(f"    {sentence}")
    for sentence in cautions_of(simulation):
        click.echo(sentence)
    if analysis.design.staging and not phase:
        click.echo("This is the railroad after the last phase. Simulate each other with --phase.")
    click.echo(counted(len(simulation.incidents), "hazard"))
    sys.exit(1 if simulation.incidents else 0)
