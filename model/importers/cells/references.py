"""Columns that name another object."""

import re
from bisect import bisect
from dataclasses import dataclass
from typing import Any

from model.design import Track
from model.errors import InputError
from model.importers.cells.columns import Cell, Fields, InputColumn, Name, alphanumeric_key
from model.importers.cells.context import Context, name_key
from model.importers.cells.number_text import quoted
from model.standards.library import built_in, built_in_keys
from model.storage.standard_files import load_standard
from model.units import Position, line_of, line_origin

_MOST_NAMES = 12
_MOST_OVERLAPPING = 8  # tracks of one name should not overlap, so only the nearest are tried
_MISSING = "missing:"  # before a name, in place of the id of a track that does not exist


@dataclass(frozen=True, kw_only=True)
class ReferenceColumn(Name):
    """The name of an object in `collection`, stored as its id."""

    collection: str

    def choices(self, context: Context) -> tuple[str, ...]:
        return tuple(dict.fromkeys(item.name for item in getattr(context.design, self.collection)))

    def parse(self, text: str, context: Context) -> Any:
        found = context.named(self.collection, text)
        if not found:
            raise self.unknown(text, context)
        return found[0].id

    def format(self, value: Any, context: Context) -> Cell:
        staging = context.design.staging
        item = context.design.by_id.get(value) or (staging and staging.as_built.get(value))
        return getattr(item, "name", None)

    def unknown(self, text: str, context: Context) -> InputError:
        """Return the error for a name that nothing in the collection has."""
        if {(self.collection, None), (self.collection, name_key(text))} & context.unread:
            return InputError()  # the fault is in that table, and is reported there
        names = self.choices(context)
        if self.collection == "tracks" and context.design.lines:
            return _track_not_on_line_error(text, context)
        listed = ", ".join(names[:_MOST_NAMES]) + (", ..." if len(names) > _MOST_NAMES else "")
        remedy = f"Use one of {listed}, or add it" if names else "Add it"
        return InputError(
            f"there is no {self.collection[:-1]} named {quoted(text)}. "
            f"{remedy} to the {self.collection} table."
        )


@dataclass(frozen=True, kw_only=True)
class TrackAt(ReferenceColumn):
    """A track's name. Where tracks share it, the position in the field `at` says which."""

    collection: str = "tracks"
    at: str = "position"
    may_be_missing: bool = False  # an import keeps an unknown name, and a check reports it

    def read(self, text: str, context: Context, row: Fields) -> Fields:
        tracks = context.tracks_named(text)
        if not tracks:
            error = self.unknown(text, context)
            if not (self.may_be_missing and error.problems) or context.warnings is None:
                raise error
            context.warnings.append(f"{self.name}: {error} Until then the design has an error.")
            return {self.fields[0]: _MISSING + text}
        position, current = row.get(self.at, 0), row.get(self.fields[0])
        index = bisect(tracks, position, key=lambda track: track.start)
        near = tracks[max(index - _MOST_OVERLAPPING, 0) : index + _MOST_OVERLAPPING]
        nearest = min(near, key=lambda track: (distance_to(track, position), track.id != current))
        return {self.fields[0]: nearest.id}

    def format(self, value: Any, context: Context) -> Cell:
        is_missing = value.startswith(_MISSING) and value not in context.design.by_id
        return value.removeprefix(_MISSING) if is_missing else super().format(value, context)


@dataclass(frozen=True, kw_only=True)
class TrackName(ReferenceColumn):
    """A track's name that is stored as text, and stands for every track of that name."""

    collection: str = "tracks"

    def parse(self, text: str, context: Context) -> Any:
        if tracks := context.tracks_named(text):
            return tracks[0].name
        if not self.required and alphanumeric_key(text) in ("all", "both", "any", "alltracks"):
            return ""
        if tracks := context.tracks_named(re.sub(r"(?i)^(track|trk\.?) *(no\.|#)?", "", text)):
            return tracks[0].name
        if not context.track_names():
            return text
        raise self.unknown(text, context)

    def format(self, value: Any, context: Context) -> Cell:
        return str(value)


@dataclass(frozen=True, kw_only=True)
class ControlPointName(ReferenceColumn):
    """A control point's name. A new name adds a control point."""

    collection: str = "control_points"

    def parse(self, text: str, context: Context) -> Any:
        return context.control_point(text)


class AspectName(InputColumn):
    """An aspect's name, respelled as in the standard. An unknown one becomes a finding."""

    def choices(self, context: Context) -> tuple[str, ...]:
        standards = context.design.standards
        return tuple(dict.fromkeys(name for each in standards for name in each.aspects_by_name))

    def parse(self, text: str, context: Context) -> Any:
        names = self.choices(context)
        alike = (name for name in names if name_key(name) == name_key(text))
        return text if text in names else next(alike, text)


class StandardKey(InputColumn):
    """A standard: the design's own copy, or else a built-in one or a TOML file."""

    def choices(self, context: Context) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*context.design.standards_by_key, *built_in_keys()]))

    def parse(self, text: str, context: Context) -> Any:
        carried = context.design.standards_by_key
        key = next(
            (
                key
                for key in self.choices(context)
                if alphanumeric_key(key) == alphanumeric_key(text)
            ),
            None,
        )
        if text in carried or key in carried:
            standard = carried[text if text in carried or key is None else key]
        elif key is not None:
            standard = built_in(key)
        elif context.folder is not None and text.lower().endswith(".toml"):
            standard = load_standard(str(context.folder / text))
        else:
            standard = load_standard(text)
        context.add_standard(standard)
        return standard.key


class FurtherStandardKey(StandardKey):
    """The standard of a territory or a further line, which may not replace the first line's."""

    def parse(self, text: str, context: Context) -> Any:
        context.standards_named.add(context.design.line.standard)
        return super().parse(text, context)


def _track_not_on_line_error(name: str, context: Context) -> InputError:
    """Return the error for a track name that the row's line does not have."""
    design = context.design
    others = [line_of(track.start) for track in context.named("tracks", name)]
    if others:
        where = design.line_at(line_origin(others[0])).name
        remedy = f"If the one on {design.line_title(others[0])} is meant, " + (
            f"give {where} as the line." if where else "leave the line blank."
        )
    else:
        listed = ", ".join(context.track_names()[:_MOST_NAMES])
        remedy = f"{f'Use one of {listed}, or add' if listed else 'Add'} it to the tracks table."
    line = design.line_title(context.line)
    return InputError(f"there is no track named {quoted(name)} on {line}. {remedy}")


def distance_to(track: Track, position: Position) -> Position:
    """Return how far the position lies beyond the track's ends, or 0 if it is between them."""
    return max(track.start - position, position - track.end, 0)
