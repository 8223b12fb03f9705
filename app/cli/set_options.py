"""The options that shape a drawing set, which `export`, `issue` and `reissue` share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from app.cli.common import PATH, phase_option
from model.errors import InputError

if TYPE_CHECKING:
    from export.drawing.page import Progress
    from model.analysis.analysis import Analysis
    from model.design import Design
    from model.design.sheet_set import Border, SheetSet
    from model.units import Position

F = TypeVar("F", bound=Callable[..., Any])
Options = dict[str, Any]


def _option(*names: str, says: str, **settings: Any) -> Callable[[F], F]:
    return click.option(*names, help=says, **settings)


def _repeated(name: str, metavar: str, says: str) -> Callable[[F], F]:
    return _option(name, metavar=metavar, multiple=True, says=f"{says} May be repeated.")


def _applied(*options: Callable[[F], F]) -> Callable[[F], F]:
    """Return one decorator that adds all these options, in order."""

    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def layout_options(function: F) -> F:
    """Add the options that decide what is on which sheet."""
    stages = click.Choice(
        ["concept", "35", "65", "95", "bid", "final", "as-built"], case_sensitive=False
    )
    return _applied(
        _option("--stage", type=stages, says="Default: the one remembered, or 65."),
        phase_option,
        _option("--line", metavar="NAME", says="Only this line. Mileposts given are then its own."),
        _option("--from-mp", metavar="MP", says="A milepost, or a station such as 1211+76."),
        _option("--to-mp", metavar="MP", says="The other limit."),
        _option("--scale", type=float, metavar="FEET", says="Feet to the inch, at 11 x 17."),
        _repeated("--break-at", "MP", "End a plan sheet there."),
        _option(
            "--braking",
            type=click.Choice(["governing", "all", "none"], case_sensitive=False),
            says="Which braking distances the plans dimension.",
        ),
        _option("--number-prefix", metavar="TEXT", says="Put this before every drawing number."),
        _option("--defaults", is_flag=True, says="Set aside the choices that are remembered."),
    )(function)


def set_options(function: F) -> F:
    """Add every option that shapes the drawing set."""
    function = _applied(
        _option(
            "--sheets",
            metavar="KIND,...",
            says="Draw these kinds of sheet in place of the stage's.",
        ),
        _repeated("--omit", "NUMBER", "Leave this sheet out."),
        _repeated("--include", "NUMBER", "Put back a sheet that was left out."),
        _repeated("--number", "OLD=NEW", "Give a sheet another drawing number."),
        _option("--paper", type=click.Choice(["11x17", "22x34"], False), says="Default: 11x17."),
        _option("--border", type=PATH, metavar="FILE", says="A DXF file with your own border."),
        _option(
            "--border-block", metavar="NAME", says="The border's block or layout in that file."
        ),
        _repeated("--border-field", "TAG=FIELD", "Fill an attribute of the border."),
        _option("--no-border", is_flag=True, says="Go back to the built-in border."),
        _repeated("--layer", "OURS=THEIRS", "Name a DXF layer as the client does."),
        _option(
            "--layer-map", type=PATH, metavar="FILE", says="A CSV or XLSX table of such pairs."
        ),
        _option(
            "--plain-attributes/--block-attributes",
            default=None,
            says="Write attributes as text, for LibreCAD.",
        ),
        _option(
            "--palette",
            type=click.Choice(["red-new", "yellow-new"]),
            says="The color of new work in the mark-up.",
        ),
    )(function)
    return layout_options(function)


def output_options(function: F) -> F:
    """Add the options that name the files to write, and the earlier design."""
    return _applied(
        _option("--pdf", type=PATH, metavar="FILE", says="Write the set as one PDF."),
        _option("--dxf", type=PATH, metavar="DIR", says="Write one DXF file a sheet."),
        _option("--since", type=PATH, metavar="OLD_DESIGN", says="Mark up what has changed."),
        _option("--transmittal", type=PATH, metavar="FILE", says="The letter, as .pdf or .txt."),
    )(function)


def layout_choices(design: "Design", options: Options) -> "SheetSet":
    """Return the design's remembered choices, overridden by the layout options."""
    from msgspec.structs import replace

    from model.design.sheet_set import SheetSet
    from model.units import line_of

    remembered = design.sheet_set
    choices = SheetSet(unit_prices=remembered.unit_prices) if options["defaults"] else remembered
    if options["line"] is not None:
        chosen = line_number(design, options["line"])
        kept = [
            at if at is not None and line_of(at) == chosen else None
            for at in (choices.start, choices.end)
        ]
        choices = replace(choices, line=chosen, start=kept[0], end=kept[1])
    line = choices.line or 0
    start, end = (position(design, name, options[name], line) for name in ("from_mp", "to_mp"))
    if start is not None and end is not None and start > end:
        start, end = end, start
    breaks = {position(design, "break_at", text, line) for text in options["break_at"]}
    given = {
        "stage": options["stage"],
        "braking": options["braking"],
        "start": start,
        "end": end,
        "feet_per_inch": options["scale"],
        "breaks": tuple(sorted(at for at in breaks if at is not None)) or None,
        "number_prefix": options["number_prefix"],
    }
    return replace(choices, **{name: value for name, value in given.items() if value is not None})


def set_choices(
    analysis: "Analysis", options: Options, since: "Analysis | None", progress: "Progress"
) -> "SheetSet":
    """Return the design's remembered choices, overridden by all the set options."""
    from msgspec.structs import replace

    from export.sets.build import build_set
    from export.sets.choices import read_layer_map, sheet_key, with_layers
    from export.sets.drawing_numbers import chosen_sheets

    choices = layout_choices(analysis.design, options)
    names = ("paper", "palette", "plain_attributes", "comments")
    given = {name: options[name] for name in names if options.get(name) is not None}
    if options["sheets"] is not None:
        given["kinds"] = tuple(options["sheets"].lower().replace(",", " ").split())
    layers = read_layer_map(options["layer_map"]) if options["layer_map"] else []
    layers += pairs("--layer", options["layer"])
    given["layer_names"] = with_layers(choices.layer_names, layers)
    choices = replace(choices, border=_border(choices.border, options), **given)
    renumbered = pairs("--number", options["number"])
    if not (renumbered or options["omit"] or options["include"]):
        return choices
    numbers = build_set(
        analysis, replace(choices, omitted=()), since=since, progress=progress
    ).numbers
    # A choice can be taken back after its sheet is gone.
    lost = chosen_sheets(choices)
    numbers |= {key: name for key, name in lost.items() if key not in numbers}
    back = {sheet_key(numbers, each) for each in options["include"]}
    omitted = [*choices.omitted, *(sheet_key(numbers, each) for each in options["omit"])]
    omitted = [key for key in omitted if key not in back]
    replaced = {numbers[sheet_key(numbers, old)] for old, _ in renumbered}
    own = {key: number for key, number in choices.numbers.items() if number not in replaced}
    own |= {sheet_key(numbers, old): new for old, new in renumbered}
    own = {key: number for key, number in own.items() if number}
    return replace(choices, omitted=tuple(dict.fromkeys(omitted)), numbers=own)


def line_number(design: "Design", name: str, option: str = "--line") -> int:
    """Return the number of the line that `--line` names. The first goes by its subdivision."""
    from model.importers.cells.context import Context

    number = Context(design).line_named(name.strip())
    if number is None:
        known = ", ".join(map(design.line_title, design.lines_by_number))
        raise InputError(f"{option}: there is no line {name!r}. Use one of {known}.")
    return number


def position(design: "Design", option: str, text: str | None, line: int = 0) -> "Position | None":
    """Return the place on that line that an option gives, or None if it was not given."""
    from model.importers.cells.positions import parse_position

    try:
        return None if text is None else parse_position(text, design.stationing.on(line))
    except InputError as error:
        raise InputError(f"--{option.replace('_', '-')}: {error}") from error


def pairs(option: str, texts: Sequence[str]) -> list[tuple[str, str]]:
    """Split each `NAME=VALUE` in two, or raise an InputError that names the option."""
    split = [text.rpartition("=") for text in texts]
    for text, (name, _, _) in zip(texts, split, strict=True):
        if not name.strip():
            raise InputError(f"{option}: {text!r} is not a pair. Join its two parts with =.")
    return [(name.strip(), value.strip()) for name, _, value in split]


def _border(remembered: "Border | None", options: Options) -> "Border | None":
    """Return the border that the options ask for, or else the remembered one."""
    from export.sets.choices import with_fields

    border = None if options["no_border"] else remembered
    path: Path | None = options["border"]
    if path is not None:
        from export.sheets.border.reader import read_border

        border = read_border(path, options["border_block"])
    if (options["border_block"] and not path) or (options["border_field"] and not border):
        raise InputError("There is no border to apply that to. Give its file with --border.")
    fields = pairs("--border-field", options["border_field"])
    return with_fields(border, fields) if border and fields else border
