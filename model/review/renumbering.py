"""Gives an old design the line numbers of a new one, so that their positions can be compared."""

from itertools import count

from msgspec.structs import replace

from model.design import COLLECTIONS, Design, IdSource, ReferenceLine
from model.design.kinds import with_mapped
from model.units import Position, along_line, line_of, line_origin


def with_line_numbers_of(old: Design, new: Design) -> Design:
    """Return the old design with its lines numbered as the new one's, or itself if they are.

    A line that is gone takes a number that the new design does not use.
    """
    numbers = _matched_lines(old, new)
    spare = (n for n in count(1) if n not in new.lines_by_number and n not in old.lines_by_number)
    for number in old.lines_by_number.keys() - numbers.keys():
        numbers[number] = next(spare) if number in new.lines_by_number else number
    if all(was == now for was, now in numbers.items()):
        return old

    def moved(position: Position) -> Position:
        return line_origin(numbers.get(line_of(position), line_of(position))) + along_line(position)

    items = {
        field: tuple(
            with_mapped(with_mapped(item, moved, "position"), lambda n: numbers.get(n, n), "line")
            for item in getattr(old, field)
        )
        for field in COLLECTIONS.values()
    }
    posts = tuple(with_mapped(post, moved, "position") for post in old.mileposts)
    return _with_lines(replace(old, mileposts=posts, **items), old, numbers)


def _matched_lines(old: Design, new: Design) -> dict[int, int]:
    """Return the new number of each old line: by name, or if renamed by a track that is kept."""

    def tracks(design: Design, line: int) -> set[object]:
        on_line = (track for track in design.tracks if line_of(track.start) == line)
        return {(t.name, along_line(t.start), along_line(t.end)) for t in on_line}

    def same_name(was: int, now: int) -> bool:
        return old.line_title(was).casefold() == new.line_title(now).casefold()

    def both_first(was: int, now: int) -> bool:
        return was == now == 0

    def same_track(was: int, now: int) -> bool:
        return not tracks(old, was).isdisjoint(tracks(new, now))

    numbers: dict[int, int] = {}
    for is_same in (same_name, both_first, same_track):
        for was in old.lines_by_number:
            for now in new.lines_by_number:
                if was not in numbers and now not in numbers.values() and is_same(was, now):
                    numbers[was] = now
    return numbers


def _with_lines(design: Design, old: Design, numbers: dict[int, int]) -> Design:
    """Return the design with its reference lines renumbered.

    The title block describes line 0, so it takes the settings of whichever line becomes that.
    """
    lines = [replace(line, number=numbers[line.number]) for line in old.lines]
    title = old.line
    if numbers[0]:
        former = replace(old.lines_by_number[0], id=IdSource(old)(ReferenceLine), number=numbers[0])
        lines.append(replace(former, name=old.line_title(0), railroad="", standard=""))
    for first in (old.lines_by_number[was] for was, now in numbers.items() if was and not now):
        title = replace(
            title,
            subdivision=first.name,
            increasing_direction=first.increasing_direction,
            railroad=first.railroad,
            standard=first.standard,
        )
    design = replace(design, line=title, lines=tuple(line for line in lines if line.number))
    return replace(design, lines=tuple(_with_earlier_settings(design, old, numbers)))


def _with_earlier_settings(
    design: Design, old: Design, numbers: dict[int, int]
) -> list[ReferenceLine]:
    """Return the lines with the railroad and standard that each had, where a blank would differ."""
    before = {numbers[number]: line for number, line in old.lines_by_number.items()}
    lines = []
    for line in design.lines:
        was, now = before[line.number], design.lines_by_number[line.number]
        fields = (f for f in ("railroad", "standard") if getattr(was, f) != getattr(now, f))
        lines.append(replace(line, **{field: getattr(was, field) for field in fields}))
    return lines
