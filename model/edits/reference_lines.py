"""Adding, renaming and cutting reference lines. `delete` removes one."""

from collections.abc import Container, Iterator
from typing import TypeVar

from msgspec.structs import replace

from model.design import (
    Design,
    Id,
    IdSource,
    Item,
    Link,
    Milepost,
    ReferenceLine,
    SpanItem,
    SpeedLimit,
)
from model.design.corridor import ASSUMED
from model.design.kinds import (
    attachment_fields,
    positions_of,
    track_attachments,
    with_mapped,
)
from model.design.lines import Compass
from model.design.review import Anchor, IssuedSheet
from model.design.shape_anchors import settled
from model.design.titles import title_of
from model.edits.bounded import put_checked
from model.edits.names import unused_name
from model.edits.queries import (
    End,
    covers,
    end_of,
    items_with,
    require_track,
    toward,
    tracks_of,
    tracks_on,
    with_positions,
)
from model.edits.special_work import add_link
from model.edits.tracks import add_track, split_track
from model.errors import InputError
from model.storage.limits import MAX_LINES
from model.track.graph import graph_of
from model.units import Direction, Position, Span, from_feet, line_of, line_origin

RecordT = TypeVar("RecordT", Anchor, IssuedSheet)


def add_line(
    design: Design,
    name: str | None = None,
    increasing_direction: Compass = "east",
    *,
    railroad: str = "",
    standard: str = "",
) -> Design:
    """Add a line with no track. It is the last of `design.lines`."""
    number = design.last_line_number + 1
    if number > MAX_LINES:
        raise InputError(f"A design holds at most {MAX_LINES:,} lines.")
    line = ReferenceLine(
        id=IdSource(design)(ReferenceLine),
        name=name or unused_line_name(design, "Line"),
        number=number,
        increasing_direction=increasing_direction,
        railroad=railroad,
        standard=standard,
    )
    require_line_name(design, line)
    return put_checked(design, line)


def unused_line_name(design: Design, word: str) -> str:
    """Return the word itself, or else the word and a number."""
    taken = {line.name for line in design.lines}
    return unused_name(f"{word} ", taken, first=2) if word in taken else word


def require_line_name(design: Design, line: ReferenceLine) -> None:
    """Raise InputError if the line's name is blank or taken, since tables know lines by name."""
    if not line.name.strip():
        raise InputError("A line needs a name.")
    if any(o.name.casefold() == line.name.casefold() and o.id != line.id for o in design.lines):
        raise InputError(f"There is a line named {line.name} already. Use another name.")


def rename_line(design: Design, number: int, name: str) -> Design:
    """Rename a line. The first goes by the subdivision in the title block."""
    if number == 0:
        return replace(design, line=replace(design.line, subdivision=name))
    line = replace(design.get(ReferenceLine, design.lines_by_number[number].id), name=name)
    require_line_name(design, line)
    return put_checked(design, line)


def add_line_beside(
    design: Design,
    position: Position,
    name: str,
    increasing_direction: Compass,
    length_ft: float,
    most_mph: tuple[float, float] = (40, 30),
    railroad: str | None = None,
) -> Design:
    """Add a line with one track from MP 0, under the standard that holds at `position`.

    Its speeds are assumed: those at `position`, up to the most for passenger and freight trains.
    """
    standard = design.standard_at(position).key
    design = add_line(
        design,
        name,
        increasing_direction,
        railroad=_stored_line(design, position).railroad if railroad is None else railroad,
        standard="" if standard == design.line.standard else standard,
    )
    start = line_origin(design.lines[-1].number)
    span = start, start + from_feet(length_ft)
    return with_assumed_speed(add_track(design, *span, 0), position, span, most_mph)


def with_assumed_speed(
    design: Design, like: Position, span: Span, most_mph: tuple[float, float], track: str = ""
) -> Design:
    """Add a limit over `span`: the speeds at `like`, capped at `most_mph`, marked as assumed."""
    rows = [row for row in design.speeds if covers(row, like)]
    passenger: float | None = most_mph[0]
    freight: float | None = most_mph[1]
    if rows:
        passenger = min(most_mph[0], max(row.passenger_mph or 0 for row in rows)) or None
        freight = min(most_mph[1], max(row.freight_mph or 0 for row in rows)) or None
    row = SpeedLimit(
        id=IdSource(design)(SpeedLimit),
        start=span[0],
        end=span[1],
        passenger_mph=passenger,
        freight_mph=freight,
        track=track,
        reason=ASSUMED,
    )
    return put_checked(design, row)


def add_line_from(
    design: Design, track: Id, which: End, name: str | None = None, length_ft: float = 10_560
) -> Design:
    """Continue a track from one end on a new line, whose mileposts begin there."""
    position = end_of(require_track(design, track), which)
    heading = design.line_at(position).compass(toward(which))
    name = name or unused_line_name(design, "Line")
    design = add_line_beside(design, position, name, heading, length_ft)
    return add_link(design, track, which, design.tracks[-1].id, "start")


def cut_line(design: Design, position: Position, name: str | None = None) -> Design:
    """Put all beyond a place on a new line with the same mileposts, and link the tracks."""
    if design.staging:
        raise InputError("All phases share the lines, so a job in phases cannot have one cut.")
    old = line_of(position)
    low, high = design.extents[old]
    if not low < position < high:
        raise InputError("Cut the line where it has track on both sides.")
    for track in tracks_on(design, old):
        if track.start < position < track.end:
            design = split_track(design, track.id, position)
    design = put_checked(
        design, *(settled(design, shape) for shape in design.shapes if shape.subject)
    )
    design = put_checked(design, *_cut_stretches(design, position))
    graph = graph_of(design)
    linked = {
        on for link in graph.links.values() for on, at in track_attachments(link) if at == position
    }
    pairs = [
        (track.id, onward.path)
        for track in graph.tracks.values()
        if abs(track.end - position) < from_feet(1)
        and track.id not in linked
        and (onward := graph.onward(track.id, Direction.INCREASING))
    ]
    own = _stored_line(design, position)
    result = add_line(
        design, name, own.increasing_direction, railroad=own.railroad, standard=own.standard
    )
    new = result.lines[-1].number
    by = line_origin(new) - line_origin(old)
    beyond = {track.id for track in tracks_on(design, old) if track.end > position}
    moved = [_moved_if_past_cut(design, item, position, by, beyond) for item in design.items()]
    for item in items_with(design, "line"):
        named = tracks_of(design, item)
        if named and all(track.id in beyond for track in named):
            moved.append(with_mapped(item, lambda _: new, "line"))
    result = replace(put_checked(result, *moved), mileposts=_cut_posts(design, position, by))
    for near, far in pairs:
        result = add_link(result, near, "end", far, "start")
    return result


def _stored_line(design: Design, position: Position) -> ReferenceLine:
    """Return the line as it is stored, with blanks where it follows the design."""
    line = design.line_at(position)
    return design.find(ReferenceLine, line.id) or replace(line, railroad="", standard="")


def _cut_stretches(design: Design, position: Position) -> Iterator[Item]:
    """Yield both halves of each stretch across the cut. Raise InputError for a named one."""
    new_id = IdSource(design)
    for item in items_with(design, "position"):
        places = [at for at in positions_of(item) if line_of(at) == line_of(position)]
        if isinstance(item, Link) or not (places and min(places) < position < max(places)):
            continue
        if not isinstance(item, SpanItem) or hasattr(item, "name"):
            raise InputError(f"That would cut through {title_of(design, item)}. Cut beside it.")
        yield replace(item, end=position)
        yield replace(item, id=new_id(type(item)), start=position)


def _moved_if_past_cut(
    design: Design, item: Item, cut: Position, by: int, beyond: Container[Id]
) -> Item:
    """Return the object on the new line if it, or the track that it stands on, is past the cut."""
    if fields := attachment_fields(type(item)):
        moved = (
            at for on, at in fields if getattr(item, on) in beyond and getattr(item, at) is not None
        )
        return replace(item, **{at: getattr(item, at) + by for at in moved})
    is_past = any(at > cut and line_of(at) == line_of(cut) for at in positions_of(item))
    return with_positions(item, line_of(cut), lambda at: at + by) if is_past else item


def _cut_posts(design: Design, cut: Position, by: int) -> tuple[Milepost, ...]:
    """Return the design's mileposts, with those past the cut moved onto the new line."""
    stationing = design.stationing.on(line_of(cut))
    if not stationing.posts:
        return design.mileposts
    posts = [
        p for p in design.mileposts if line_of(p.position) != stationing.line or p.position < cut
    ]
    posts.append(Milepost(mp=stationing.mp_at(cut, back=True), position=cut))
    posts.append(Milepost(mp=stationing.mp_at(cut), position=cut + by))
    posts += (replace(p, position=p.position + by) for p in stationing.posts if p.position > cut)
    return tuple(sorted(posts, key=lambda post: post.position))


def forget_lines(design: Design, numbers: Container[int]) -> Design:
    """Remove the places on these lines from the mileposts, the review and the settings."""

    def is_lost(*places: Position | None) -> bool:
        return any(at is not None and line_of(at) in numbers for at in places)

    def spanless(record: RecordT) -> RecordT:
        return replace(record, span=None) if is_lost(*record.span or ()) else record

    review, sheets, underlay = design.review, design.sheet_set, design.underlay
    comments = tuple(replace(c, anchor=spanless(c.anchor)) for c in review.comments)
    issues = tuple(replace(i, sheets=tuple(map(spanless, i.sheets))) for i in review.issues)
    if sheets.line is not None and sheets.line in numbers:
        sheets = replace(sheets, line=None)
    if is_lost(sheets.start, sheets.end):
        sheets = replace(sheets, start=None, end=None)
    return replace(
        design,
        mileposts=tuple(post for post in design.mileposts if not is_lost(post.position)),
        review=replace(review, comments=comments, issues=issues),
        sheet_set=replace(sheets, breaks=tuple(at for at in sheets.breaks if not is_lost(at))),
        underlay=None if underlay and is_lost(underlay.first.position) else underlay,
    )
