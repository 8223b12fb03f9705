"""Tables of a braking curve's formulas, from which a checker can redo it by calculator."""

from collections.abc import Iterator

from export.sheets.tabular import Cell, RuledTable, TableColumn, TableRow
from model.standards.braking import BrakingCurve
from model.standards.standard import Standard
from model.units import FPS_PER_MPH

_TIMES = "\N{MULTIPLICATION SIGN}"
_LESS = "\N{MINUS SIGN}"
_GRADES_ACROSS = 9


def terms_table(standard: Standard) -> RuledTable:
    """Return the table that defines the formulas' terms and the standard's speeds."""
    speeds = "; ".join(
        f"{speed.name} {' / '.join(f'{standard.mph(speed.name, c):g}' for c in standard.braking)}"
        + (f" (UNCONFIRMED: {speed.unconfirmed.rstrip('.')})" if speed.unconfirmed else "")
        for speed in standard.speeds
    )
    trains = " / ".join(curve.train for curve in standard.braking)
    target = "the first reversed turnout, whose station is marked PS"
    if standard.signaling.turnout_target == "signal":
        target = "the signal"
    rows = [
        [
            "V",
            "Highest timetable speed from the warning to the target, or less where the aspects "
            "already hold the train to it, in mph.",
        ],
        ["Vt", f"Speed at the target, in mph. A turnout speed must be met at {target}."],
        [
            "G",
            "Average grade in percent, rising positive, from the warning to the target, "
            "together with the approach unless that rises.",
        ],
        [
            "R",
            f"Required feet of actual track; 0 if V is not above Vt. Margin = available {_LESS} R.",
        ],
    ]
    if speeds:
        rows.append(["mph", f"For {trains}: {speeds}."])
    return RuledTable(
        f"TERMS: {standard.name}", [TableColumn(""), TableColumn("", max_width=9)], rows
    )


def curve_table(curve: BrakingCurve) -> RuledTable:
    """Return the table of one train's formulas, parameters and source."""
    rows = [TableRow([label, text]) for label, text in formula_steps(curve)]
    rows.append(TableRow(["GIVEN", _parameters(curve)]))
    if curve.source:
        rows.append(TableRow(["SOURCE", curve.source]))
    if curve.unconfirmed:
        rows.append(TableRow(["UNCONFIRMED", curve.unconfirmed]))
    if curve.illustrative:
        rows.append(TableRow([Cell("ILLUSTRATIVE", boxed=True), "Not the railroad's own curve."]))
    return RuledTable(
        f"{curve.train.upper()} TRAIN", [TableColumn(""), TableColumn("", max_width=9)], rows
    )


def distance_tables(curve: BrakingCurve) -> Iterator[RuledTable]:
    """Yield a curve's table of stopping distances, if any, a few grades at a time."""
    table = curve.table
    for first in range(0, len(table.grades_pct) if table else 0, _GRADES_ACROSS):
        assert table is not None
        across = slice(first, first + _GRADES_ACROSS)
        grades = [f"{grade:+g}%" if grade else "LEVEL" for grade in table.grades_pct[across]]
        yield RuledTable(
            f"{curve.train.upper()} TRAIN: STOPPING DISTANCE S, FT",
            [TableColumn(heading, "right") for heading in ["MPH", *grades]],
            [
                [f"{mph:g}", *(f"{feet:,g}" for feet in row[across])]
                for mph, row in zip(table.speeds_mph, table.feet, strict=True)
            ],
        )


def formula_steps(curve: BrakingCurve) -> list[tuple[str, str]]:
    """Return the name and formula of each step, in the order that they are worked."""
    grade = "G" if curve.credit_for_rise else "min(G, 0)"
    whole = 1 + curve.margin_pct / 100
    reaction = curve.reaction_s * FPS_PER_MPH * (whole if curve.margin_on == "whole" else 1)
    braking = whole * FPS_PER_MPH / 2
    steps = []
    scaled = curve.grade_method == "equivalent-distance" and (
        curve.table is None or curve.table_is_level
    )
    if scaled:
        rising, falling = (
            f"({d:g} + G) / {d:g}" for d in (curve.rising_divisor, curve.falling_divisor)
        )
        rising = rising if curve.credit_for_rise else "1"
        steps.append(("GRADE", f"F = {rising} if G > 0 else {falling}"))
    entry = f"V + {curve.overspeed_mph:g}"
    if curve.overspeed_cap_mph is not None:
        entry = f"max(V, min({entry}, {curve.overspeed_cap_mph:g}))"
    speed = "E" if curve.overspeed_mph else "V"
    if curve.overspeed_mph and (curve.table is None or curve.table_is_level):
        steps.append(("ENTRY SPEED", f"E = {entry}"))
    reacting = f"{reaction:.6g} {_TIMES} {speed}"
    if curve.table is None:
        rate = f"{curve.rate_mphps:g}"
        if curve.grade_method == "rate":
            steps.append(("RATE", f"A = {rate} + {curve.rate_per_grade_mphps:g} {_TIMES} {grade}"))
            rate = "A"
        level = f"{reacting} + {braking:.6g} {_TIMES} ({speed}² {_LESS} Vt²) / {rate}"
    else:
        stop = "S(V) is read from the table at speed V and grade G, by straight-line interpolation."
        if curve.table_is_level:
            stop = (
                "S(V) is read from the table at speed V, by straight-line interpolation. Outside "
                f"it, S(V) = {reacting} + {braking:.6g} {_TIMES} {speed}² / {curve.rate_mphps:g}"
            )
        steps.append(("TABLE", stop))
        level = "S(V)"
        if curve.reaction_s > 0:
            saved = f"B = max(0, S(Vt) {_LESS} {reaction:.6g} {_TIMES} Vt)"
            steps.append(("REDUCTION", f"{saved}; B = 0 for a stop, or if there is no S(Vt)"))
            level = f"S(V) {_LESS} B"
    steps.append(("REQUIRED", f"R = ({level}) / F" if scaled else f"R = {level}"))
    if scaled:
        steps.append(("EQUIVALENT", f"Available {_TIMES} F: what it counts as on level track"))
    return steps


def _parameters(curve: BrakingCurve) -> str:
    parts = [f"{curve.reaction_s:g} s of reaction"]
    if curve.table is None or curve.table_is_level:
        part = "the whole" if curve.margin_on == "whole" else "the braking part"
        parts += [f"{curve.rate_mphps:g} mph/s", f"{curve.margin_pct:g}% added to {part}"]
    return ", ".join([*parts, f"{curve.approach_ft:,g} ft of approach"]) + "."
