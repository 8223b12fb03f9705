"""`wayside comments`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from app.cli.common import PATH, analyze_file, design_argument, phase_option, progress_bar
from app.cli.set_options import layout_choices, layout_options, line_number, position
from model.errors import InputError
from model.wording import counted

if TYPE_CHECKING:
    from model.design import Design
    from model.design.review import Anchor

author_option = click.option(
    "--author", required=True, metavar="NAME", help="The author's name or initials."
)
date_option = click.option("--date", metavar="DATE", help="Default: today.")
numbers_argument = click.argument("numbers", metavar="NUMBER...", type=int, nargs=-1, required=True)


@click.group()
def command() -> None:
    """Add, answer and close a checker's comments, or read them from a PDF."""


@command.command("list")
@design_argument
def list_comments(design_path: Path) -> None:
    """Show the comment log."""
    from export.drawing.font import printable
    from model.review.comments import anchor_text, replies_text
    from model.storage.file import load

    design = load(design_path)
    comments = design.review.comments
    for each in comments:
        about = anchor_text(design, each.anchor)
        click.echo(printable(f"{each.number}  {each.status}  {each.author}  {each.date}  {about}"))
        for line in (*each.text.splitlines(), *replies_text(each).splitlines()):
            click.echo(f"    {printable(line)}")
    unclosed = sum(each.status != "closed" for each in comments)
    click.echo(f"{counted(len(comments), 'comment')}, {unclosed} not closed.")


@command.command()
@design_argument
@click.argument("text")
@author_option
@click.option("--on", "label", metavar="LABEL", help="An object: `4S Palm`, `turnout 1 Palm`.")
@click.option(
    "--aspect", metavar="NAME", help="With --on a signal: its chart line for this aspect."
)
@click.option("--route", metavar="NAME", help="With --aspect: the route, if there are several.")
@click.option("--mp", metavar="MP", help="A place, or one end of a stretch.")
@click.option("--to-mp", metavar="MP", help="The other end of a stretch.")
@click.option("--line", metavar="NAME", help="The line of those mileposts, if not the first.")
@click.option("--cloud", is_flag=True, help="Draw a cloud round it.")
@date_option
@phase_option
def add(
    design_path: Path,
    text: str,
    author: str,
    cloud: bool,
    date: str | None,
    phase: str | None,
    **about: str | None,
) -> None:
    """Comment on an object, a chart line, a place, or the design as a whole."""
    from model.phases import at_phase
    from model.review.comments import add_comment
    from model.storage.file import update

    def change(design: "Design") -> "Design":
        anchor = _anchor(at_phase(design, phase), **about)
        return add_comment(design, anchor, author, text, cloud=cloud, date=date)

    design = update(design_path, change)
    click.echo(f"Comment {design.review.comments[-1].number} added.")


def _anchor(
    design: "Design",
    label: str | None,
    aspect: str | None,
    route: str | None,
    mp: str | None,
    to_mp: str | None,
    line: str | None,
) -> "Anchor":
    """Return what a new comment is about, from its --on or --mp options."""
    from export.markup.anchoring import line_anchor
    from model.analyze import analyze
    from model.design.review import Anchor
    from model.design.titles import object_labeled
    from model.review.comments import anchor_on

    if (label and (mp or to_mp)) or (aspect and not label) or (route and not aspect):
        raise click.UsageError("Give --on, with --aspect and --route if need be, or else --mp.")
    if not label:
        number = line_number(design, line or "")
        places = (position(design, "mp", mp, number), position(design, "to_mp", to_mp, number))
        ends = [at for at in places if at is not None]
        return Anchor(span=(min(ends), max(ends)) if ends else None)
    item = object_labeled(design, label)
    if not aspect:
        return anchor_on(design, item)
    lines = analyze(design).chart.of(item.id)
    fitting = {
        line.route.name if line.route else "": line
        for line in lines
        if line.aspect.name.casefold() == aspect.casefold()
    }
    if not fitting:
        shown = ", ".join(dict.fromkeys(line.aspect.name for line in lines)) or "none"
        raise InputError(f"{label} never shows {aspect!r}. Its aspects are: {shown}.")
    if route not in fitting and (route or len(fitting) > 1):
        raise InputError(f"Give --route as one of: {'; '.join(fitting)}.")
    return line_anchor(design, fitting[route] if route else next(iter(fitting.values())))


@command.command()
@design_argument
@click.argument("number", type=int)
@click.argument("text")
@author_option
@date_option
def reply(design_path: Path, number: int, text: str, author: str, date: str | None) -> None:
    """Answer a comment. It still bars approval until it is closed."""
    from model.review.comments import reply_to
    from model.storage.file import update

    update(design_path, lambda design: reply_to(design, number, author, text, date))
    click.echo(f"Comment {number} answered.")


@command.command()
@design_argument
@numbers_argument
def close(design_path: Path, numbers: tuple[int, ...]) -> None:
    """Close comments."""
    _set_status(design_path, numbers, "closed")


@command.command()
@design_argument
@numbers_argument
def reopen(design_path: Path, numbers: tuple[int, ...]) -> None:
    """Open comments again."""
    _set_status(design_path, numbers, "open")


@command.command()
@design_argument
@numbers_argument
def delete(design_path: Path, numbers: tuple[int, ...]) -> None:
    """Take comments out of the log."""
    _set_status(design_path, numbers, "deleted")


def _set_status(design_path: Path, numbers: tuple[int, ...], status: str) -> None:
    from model.review.comments import change_comment, delete_comment
    from model.storage.file import update

    def change(design: "Design") -> "Design":
        for number in dict.fromkeys(numbers):
            if status == "deleted":
                design = delete_comment(design, number)
            else:
                design = change_comment(design, number, status=status)
        return design

    update(design_path, change)
    click.echo(f"{status.capitalize()}: {', '.join(map(str, numbers))}.")


@command.command("import")
@design_argument
@click.argument("pdf", type=PATH)
@click.option("--author", default="", metavar="NAME", help="The author of comments that name none.")
@click.option(
    "--drawn-from", type=PATH, metavar="OLD_DESIGN", help="The design that the PDF was drawn from."
)
@layout_options
def import_comments(
    design_path: Path, pdf: Path, author: str, drawn_from: Path | None, **options: Any
) -> None:
    """Read the notes, text boxes, rectangles, clouds and ink on one of our sets.

    --drawn-from and the options after it are needed only when a program has rewritten the PDF,
    and the set was not drawn from this design with its remembered choices.
    """
    from export.drawing.page import Page
    from export.markup.read_back import ReadBack, read_comments
    from export.sets.build import all_possible_pages
    from model.phases import at_phase, whole_job
    from model.storage.file import update

    def redraw() -> list[Page]:
        analysis = analyze_file(drawn_from or design_path, options["phase"])
        return all_possible_pages(analysis, layout_choices(analysis.design, options), progress)

    def change(design: "Design") -> "Design":
        shown = at_phase(design, options["phase"])
        results.append(read_comments(shown, pdf, redraw, author, progress))
        return whole_job(results[-1].design)

    results: list[ReadBack] = []
    with progress_bar() as progress:
        update(design_path, change)
    result = results[-1]
    for warning in result.warnings:
        click.echo(f"Warning: {warning}", err=True)
    click.echo(result.account, err=True)
    click.echo(result.summary)
