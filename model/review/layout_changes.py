"""What differs between the objects and settings of two designs."""

from collections.abc import Iterator

from msgspec import Struct

from model.analysis.analysis import Analysis
from model.design import Design, Device, Item, LabelNudge, PointItem, Signal, Turnout
from model.design.kinds import ID_ROLES, fields_with, lines_of, positions_of
from model.design.spans import span_of, spans_of
from model.design.titles import span_text, title_of
from model.review.changes import Change, ChangeKind, ObjectChange
from model.review.drafting_changes import (
    DRAFTED,
    DRAFTING_FIELDS,
    drafting_differences,
    drafting_summary,
)
from model.review.matching import Matching
from model.units import Direction, Position, along_line, line_origin, to_feet

# Beside a change of track or direction, these too put an object somewhere else on the plan.
_ACROSS = ("offset_ft", "side")
_NOT_DRAWN = ("id", "pinned", "number")
_UNITS = {"mm": " mm", "deg": "°", "ft": " ft", "in": " in", "mph": " mph", "pct": "%", "s": " s"}
_WORDS = {"start_kind": "low end", "end_kind": "high end", "job_no": "job number"}


def object_changes(old: Analysis, new: Analysis, matching: Matching) -> Iterator[ObjectChange]:
    """Yield each object that is removed, new, moved or changed. A label's nudge is no change."""
    for item in old.design.items():
        if item.id not in matching.new_ids and not isinstance(item, LabelNudge):
            yield _change(old.design, "removed", item, None, _summary(old.design, item))
    for item in new.design.items():
        if isinstance(item, LabelNudge):
            continue
        if item.id not in matching.old_ids:
            yield _change(new.design, "new", None, item, _summary(new.design, item))
            continue
        was = old.design.by_id[matching.old_ids[item.id]]
        differing = _differing_fields(matching.translated(was), item)
        positions = fields_with(type(item), "position")
        moved = any(name in positions for name in differing)
        details = [_move_text(old.design, was, new.design, item)] if moved else []
        if isinstance(item, DRAFTED):
            moved, details = drafting_differences(old.design, was, new.design, item)
            differing = [name for name in differing if name not in DRAFTING_FIELDS]
        details += [
            _field_text(
                name,
                _shown_value(old.design, was, name),
                _shown_value(new.design, item, name),
            )
            for name in differing
            if name not in positions
        ]
        if isinstance(item, Signal) and "heads" not in differing:
            # A change elsewhere can give a signal another head.
            before, after = old.chart.heads.get(was.id), new.chart.heads.get(item.id)
            if before and after and before != after:
                details.append(_field_text("heads", before, after))
        if details:
            across = {*_ACROSS, *fields_with(type(item), "track", "track name", "direction")}
            moved = moved or not across.isdisjoint(differing)
            kind: ChangeKind = "moved" if moved else "changed"
            yield _change(new.design, kind, was, item, "; ".join(details))


def setting_changes(old: Design, new: Design) -> Iterator[Change]:
    """Yield the changes to the title block, the mileposts and the standards."""
    for name in _differing_fields(old.line, new.line):
        detail = _field_text(name, getattr(old.line, name), getattr(new.line, name))
        yield Change(part="settings", kind="changed", label="title block", detail=detail)
    old_posts, new_posts = set(old.mileposts), set(new.mileposts)
    posts: dict[ChangeKind, set[object]] = {
        "removed": {*(old_posts - new_posts)},
        "new": {*(new_posts - old_posts)},
    }
    for kind, differing in posts.items():
        for post in (*old.mileposts, *new.mileposts):
            if post in differing:
                along = along_line(post.position)
                detail = f"at {'-' if along < 0 else ''}{_feet_text(along)}"
                label = f"milepost {post.mp:g}"
                yield Change(
                    part="settings", kind=kind, label=label, detail=detail, position=post.position
                )
    for key, standard in new.standards_by_key.items():
        was = old.standards_by_key.get(key)
        if was is not None and was != standard:
            detail = "; ".join(_nested_differences(was, standard))
            yield Change(part="settings", kind="changed", label=f"standard {key}", detail=detail)


def _change(
    design: Design, kind: ChangeKind, old: Item | None, new: Item | None, detail: str
) -> ObjectChange:
    item = new or old
    assert item is not None
    span = span_of(design, item)
    return ObjectChange(
        part="layout",
        kind=kind,
        label=title_of(design, item),
        detail=detail,
        position=span[0] if span else None,
        old=old,
        new=new,
    )


def _differing_fields(old: Struct, new: Struct) -> list[str]:
    if old == new:
        return []
    return [
        name
        for name in new.__struct_fields__
        if name not in _NOT_DRAWN and getattr(old, name) != getattr(new, name)
    ]


def _nested_differences(old: Struct, new: Struct, within: str = "") -> Iterator[str]:
    """Yield words for each field that differs, within nested records too."""
    for name in _differing_fields(old, new):
        was, now = getattr(old, name), getattr(new, name)
        if isinstance(was, Struct) and type(was) is type(now):
            yield from _nested_differences(was, now, f"{within}{name} ")
        elif isinstance(was, tuple | dict | Struct) or isinstance(now, tuple | dict | Struct):
            yield f"{within}{name} revised".replace("_", " ")
        else:
            yield _field_text(within + name, was, now)


def _move_text(old: Design, was: Item, new: Design, now: Item) -> str:
    """Return in words where the object was and is, and how far it moved."""
    before, after = spans_of(old, was), spans_of(new, now)
    places = f"from {_places_text(old, was, 3)}, now {_places_text(new, now, 3)}"
    if len(before) == len(after) == 1 and lines_of(was) == lines_of(now):
        (low, high), (new_low, new_high) = before[0], after[0]
        if (by := new_low - low) == new_high - high != 0:
            way = new.line_at(new_low).compass(Direction.of_travel(0, by))
            return f"{_feet_text(by)} {way} {places}"
    return places


def _places_text(design: Design, item: Item, decimals: int = 2) -> str:
    return " and ".join(span_text(design, span, decimals) for span in spans_of(design, item))


def _summary(design: Design, item: Item) -> str:
    """Return where the object is, and the few facts that tell it from its neighbors."""
    if isinstance(item, DRAFTED):
        return drafting_summary(design, item)
    positions = fields_with(type(item), "position")
    is_point = isinstance(item, PointItem) and len({*positions_of(item)}) == 1
    facts = [] if is_point else [_places_text(design, item)]
    if isinstance(item, Signal):
        way = design.line_at(item.position).compass(item.direction)
        facts.append(f"{item.kind}, {way}bound on {_shown_value(design, item, 'track')}")
    elif isinstance(item, Turnout):
        tracks = " to ".join(str(_shown_value(design, item, f)) for f in ("from_track", "to_track"))
        facts.append(f"No. {item.size}, {item.operation}, {tracks}")
    else:
        facts += [
            " ".join(_field_words(name, _shown_value(design, item, name)))
            for name in item.__struct_fields__
            if name not in (*positions, *_NOT_DRAWN, "name", "signal")
            and getattr(item, name) not in (None, "", ())
            and not (isinstance(item, Device) and name == "kind")  # its title says that
            and (design.lines or name not in fields_with(type(item), "line"))
        ]
    return ", ".join(fact for fact in facts if fact)


def _shown_value(design: Design, item: Item, name: str) -> object:
    """Return a field's value as people know it: names for ids, and compass directions."""
    value = getattr(item, name)
    if isinstance(value, Direction):
        return design.line_at(line_origin(min(lines_of(item), default=0))).compass(value)
    if name in fields_with(type(item), "line"):
        return design.line_title(value) if value in design.lines_by_number else "?"
    if name in fields_with(type(item), *ID_ROLES) and value is not None:
        ids = value if isinstance(value, tuple) else (value,)
        return " ".join(getattr(design.by_id.get(item_id), "name", "?") for item_id in ids)
    return value


def _field_text(name: str, was: object, now: object) -> str:
    """Return a field's change in words, such as `offset 12 ft, now 15 ft`."""
    words, before = _field_words(name, was)
    return f"{words} {before}, now {_field_words(name, now)[1]}"


def _field_words(name: str, value: object) -> tuple[str, str]:
    """Return a field's name and value in words: `offset_ft` and 12.5 give `offset`, `12.5 ft`."""
    stem, _, suffix = name.rpartition("_")
    unit = _UNITS.get(suffix, "") if stem else ""
    words = _WORDS.get(name) or (stem if unit else name).replace("_", " ")
    if value is None or value == "":
        return words, "(blank)"
    if isinstance(value, bool):
        return words, "yes" if value else "no"
    return words, f"{value:,.10g}{unit}" if isinstance(value, int | float) else str(value)


def _feet_text(length: Position) -> str:
    """Return a length such as `1,250 ft`, with decimals only where there are any."""
    return f"{to_feet(abs(length)):,.2f}".rstrip("0").rstrip(".") + " ft"
