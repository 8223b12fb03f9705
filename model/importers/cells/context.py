"""The design and the table's settings that cells are parsed against."""

import re
from bisect import insort
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from model.design import ControlPoint, Design, Id, IdSource, Stationing, Track, put, with_standard
from model.errors import InputError
from model.importers.cells.number_text import SUPERSCRIPTS, DecimalMark, means_blank, normalized
from model.standards.standard import Standard
from model.units import line_of

_TrackIndex = dict[int, dict[str, dict[str, list[Track]]]]  # by line, name key and spelling


@lru_cache(maxsize=1024)
def name_key(name: str) -> str:
    """Return the name in lower case with no spaces, so that its spellings compare equal."""
    return normalized(name).replace(" ", "")


def control_point_key(name: str) -> str:
    """Return the name's key without `CP` and stray punctuation.

    Punctuation before a digit stays, so that `MP 1.2` differs from `MP 12`.
    """
    bare = re.sub(r"(?i)^c\.?p\.? +", "", name)
    return name_key(re.sub(rf"[.,;:*'\u2019{SUPERSCRIPTS}](?!\d)", "", bare)) or name_key(name)


@dataclass
class Context:
    """The design and settings that cells are parsed against.

    Parsing a cell can add a control point or a standard, so read `design` back afterward.
    """

    design: Design
    mark: DecimalMark | None = None
    folder: Path | None = None  # where a standard's file is looked for
    # Tables and names that were refused; None stands for a whole table.
    unread: set[tuple[str, str | None]] = field(default_factory=set)
    default_line: int = 0  # of a row that names none
    line: int = 0  # of the cell that is being read
    first_line_name: str = ""  # what the source calls the first line, beside its subdivision
    warnings: list[str] | None = None  # an import's; without it, what is doubtful is refused
    standards_named: set[str] = field(default_factory=set)  # the keys, so far
    _last_line: int = 0
    _ids: IdSource | None = None
    _tracks: tuple[object, _TrackIndex] = (None, {})
    _names: dict[object, tuple[object, dict[str, list[Any]]]] = field(default_factory=dict)

    @property
    def new_id(self) -> IdSource:
        """The source of ids for new objects."""
        self._ids = self._ids or IdSource(self.design)
        return self._ids

    def reserve_ids(self) -> None:
        """Keep new objects from taking any present id. Call it before removing objects."""
        self._ids = IdSource(self.design)

    def named(self, collection: str, name: str, key: Callable[[str], str] = name_key) -> list[Any]:
        """Return the objects of that name, whatever its letter case and spacing."""
        items = getattr(self.design, collection)
        indexed, index = self._names.get((collection, key), (None, {}))
        if indexed is not items:
            index = {}
            for item in items:
                index.setdefault(key(item.name), []).append(item)
            self._names[collection, key] = (items, index)
        return index.get(key(name), [])

    @property
    def stationing(self) -> Stationing:
        """The stationing of the line of the cell that is being read."""
        return self.design.stationing.on(self.line)

    def line_named(self, name: str) -> int | None:
        """Return the number of the line of that name, or None.

        The first line goes by a blank name, or by its subdivision.
        """
        if not name:
            return 0
        if lines := self.named("lines", name):
            return int(next((each for each in lines if each.name == name), lines[0]).number)
        others = (self.first_line_name, self.design.line_title(0))
        return 0 if name_key(name) in map(name_key, others) else None

    def new_line_number(self) -> int:
        """Return a line number that has not been used."""
        self._last_line = max(self._last_line, self.design.last_line_number) + 1
        return self._last_line

    def tracks_named(self, name: str) -> list[Track]:
        """Return the tracks of that name on the line of the cell being read, by their starts.

        If this phase has none, they are those of other phases, which a check then reports.
        """
        spellings = self._tracks_by_line().get(self.line, {}).get(name_key(name), {})
        if not spellings and self.design.staging:
            tracks = (t for t in self.design.staging.as_built.values() if isinstance(t, Track))
            alike = (t for t in tracks if name_key(t.name) == name_key(name))
            return sorted(
                (t for t in alike if line_of(t.start) == self.line), key=lambda t: t.start
            )
        return spellings.get(name) or next(iter(spellings.values()), [])

    def track_names(self) -> list[str]:
        """Return the names of the tracks on the line of the cell that is being read."""
        return [
            name for each in self._tracks_by_line().get(self.line, {}).values() for name in each
        ]

    def _tracks_by_line(self) -> _TrackIndex:
        if self._tracks[0] is not self.design.tracks:
            index: _TrackIndex = {}
            for track in self.design.tracks:
                own = index.setdefault(line_of(track.start), {}).setdefault(
                    name_key(track.name), {}
                )
                insort(own.setdefault(track.name, []), track, key=lambda each: each.start)
            self._tracks = self.design.tracks, index
        return self._tracks[1]

    def control_point(self, name: str) -> Id:
        """Return the id of the control point of that name, adding one if there is none."""
        self.add_control_points([name])
        return self._control_points_named(name)[0].id

    def _control_points_named(self, name: str) -> list[ControlPoint]:
        """Return the exact matches, or else those that differ only by `CP` or punctuation."""
        return self.named("control_points", name) or self.named(
            "control_points", name, control_point_key
        )

    def add_control_points(self, names: Iterable[str]) -> None:
        """Add a control point for each name that the design lacks."""
        new: dict[str, ControlPoint] = {}
        for name in names:
            key = control_point_key(name)
            if (
                name
                and not means_blank(name)
                and not (key in new or self._control_points_named(name))
            ):
                new[key] = ControlPoint(id=self.new_id(ControlPoint), name=name)
        if new:
            self.design = put(self.design, *new.values())

    def add_standard(self, standard: Standard) -> None:
        """Add a copy of the standard to the design, unless another in use has its key."""
        carried = self.design.standards_by_key.get(standard.key)
        if carried is not standard and carried != standard:
            if carried is not None and standard.key in self.standards_named:
                raise InputError(
                    f'Another standard in use has the key "{standard.key}". Give each its own.'
                )
            self.design = with_standard(self.design, standard)
        self.standards_named.add(standard.key)
