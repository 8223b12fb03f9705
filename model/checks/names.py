"""Numbers that disagree with the milepost, and names that are used twice."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, takewhile

from model.analysis.analysis import Analysis
from model.checks.builders import by_location, finding
from model.design import ControlPoint, Design, Item, PointItem, Signal, Station, Turnout
from model.design.spans import span_of
from model.edits import apply_standard_names
from model.findings import Finding, Mend
from model.grouping import grouped
from model.track.joins import SAME_PLACE_FT
from model.units import Position, line_of, to_feet
from model.wording import listed

# Some railroads plate a milepost as it is written: 22.2.
_NUMBER = re.compile(r"\d{1,9}(?:\.\d+)?")


def check_numbers(analysis: Analysis) -> Iterator[Finding]:
    """Find signal numbers that disagree with the milepost or the direction."""
    design = analysis.design
    for group in by_location(_misnumbered(analysis), lambda pair: pair[0]):
        signals = [signal for signal, _ in group]
        each = "; ".join(f"{design.label(signal)} {why}" for signal, why in group)
        yield finding(
            design,
            "numbering",
            "warning",
            signals,
            signals[0].position,
            f"{each}. Renumber.",
            limit=design.standard_at(signals[0].position).limits.numbering,
            mend=_rename_mend(signals),
        )


def _misnumbered(analysis: Analysis) -> Iterator[tuple[Signal, str]]:
    for signal in analysis.design.signals:
        if why := _number_fault(analysis, signal):
            yield signal, why


def _names_taken(analysis: Analysis) -> set[tuple[int, str]]:
    return {(line_of(signal.position), signal.name) for signal in analysis.design.signals}


def _number_fault(analysis: Analysis, signal: Signal) -> str | None:
    """Return what is wrong with a signal's number, as the end of a sentence, or None."""
    design = analysis.design
    standard = design.standard_at(signal.position)
    naming, rule = standard.naming, standard.limits.numbering
    if rule is None or signal.kind == "code-change" or not signal.is_charted:
        return None
    absolute = signal.kind == "absolute"
    pattern = naming.absolute if absolute else naming.automatic
    if "{number}" not in pattern:
        return None
    mp = design.stationing.mp_at(signal.position)
    # A shorter number beside it is the track's.
    match = max(_NUMBER.finditer(signal.name), key=lambda m: len(m.group()), default=None)
    if match is None:
        return f"has no number, and stands at MP {mp:.2f}"
    before, digits, after = signal.name[: match.start()], match.group(), signal.name[match.end() :]
    number = round(float(digits) * naming.numbers_per_mile) if "." in digits else int(digits)
    reads_mp = number / naming.numbers_per_mile
    if abs(reads_mp - abs(mp)) > rule.tolerance_miles + 1e-9:
        # Signals side by side cannot share a plate, so one takes the nearest number that is free.
        taken, exact = analysis.derived(_names_taken), abs(mp) * naming.numbers_per_mile
        step = (1 if naming.even == "neither" else 2) * (1 if number < exact else -1)
        numbers = count(number + step, step)
        nearer = takewhile(lambda n: abs(n - exact) < abs(number - exact), numbers)
        if any((line_of(signal.position), f"{before}{n}{after}") not in taken for n in nearer):
            return (
                f"is numbered for MP {reads_mp:g} but stands at MP {round(mp, 4):g}, more than "
                f"{rule.tolerance_miles:g} mile away"
            )
    if naming.even != "neither" and (number % 2 == 0) != (naming.even == signal.direction.value):
        way = design.line_at(signal.position).compass(signal.direction)
        return f"governs {way}bound trains, whose signals are {'even' if number % 2 else 'odd'}"
    if pattern.endswith("{corridor}") and not after:
        letters = naming.corridor_of(design.line.subdivision)
        return f"lacks the letters of its corridor, {letters}" if letters else None
    return None


def _rename_mend(items: Sequence[Item]) -> Mend:
    def apply(design: Design) -> Design:
        return apply_standard_names(design, [item.id for item in items])

    return Mend("Rename as the standard proposes", apply)


def check_duplicate_names(analysis: Analysis) -> Iterator[Finding]:
    """Find objects of one kind that share a name where it has to tell them apart."""
    design = analysis.design
    derails = [device for device in design.devices if device.kind == "derail"]
    kinds: dict[str, Sequence[Item]] = {
        "signals": design.signals,
        "control points": design.control_points,
        "lines": design.lines,
        "turnouts": design.turnouts,
        "diamonds": design.diamonds,
        "derails": derails,
        "houses": design.houses,
        "stations": design.stations,
    }
    for kind, items in kinds.items():
        for label, alike in grouped(items, lambda item: design.label(item).casefold()).items():
            scopes = grouped(alike, partial(_scope, design)) if label and alike[1:] else {}
            yield from (_duplicate(design, kind, twins) for twins in scopes.values() if twins[1:])
    for same_name in grouped(analysis.network.tracks.values(), lambda track: track.name).values():
        reach = None  # the track that runs farthest so far
        for track in sorted(same_name, key=lambda track: track.start):
            if reach is not None and to_feet(reach.end - track.start) > SAME_PLACE_FT:
                yield _duplicate(design, "tracks side by side", [reach, track])
            if reach is None or track.end > reach.end:
                reach = track


def _scope(design: Design, item: Item) -> object:
    """Return the line within which a name must be unique, or None for the whole design.

    Each line has its own mileposts, and so its own numbers. A control point may span several.
    The platforms of one station share its name, and differ in their offsets.
    """
    if isinstance(item, ControlPoint) or getattr(item, "control_point", None):
        return None
    if isinstance(item, Station):
        return line_of(item.start), item.offset_ft
    position = item.position if isinstance(item, PointItem) else _position(design, item)
    return None if position is None else line_of(position)


def _duplicate(design: Design, kind: str, twins: Sequence[Item]) -> Finding:
    places = [place for item in twins if (place := _position(design, item)) is not None]
    at = f", at {listed(design.stationing.mp_text(place) for place in places)}" if places else ""
    return finding(
        design,
        "duplicate-name",
        "warning",
        twins,
        places[-1] if places else None,
        f"{len(twins)} {kind} are named {design.label(twins[0])}{at}. Tables and sheets cannot "
        "tell them apart: give each a name of its own.",
        mend=_rename_mend(twins) if isinstance(twins[0], Signal | Turnout) else None,
        count=len(twins),
    )


def _position(design: Design, item: Item) -> Position | None:
    span = span_of(design, item)
    return item.from_position if isinstance(item, Turnout) else span[0] if span else None
