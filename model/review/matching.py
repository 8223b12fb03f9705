"""Matches the objects of an old design to those of a new one.

An id proves nothing by itself: two imports number their rows alike, and a deleted object's id can
be given out again. So it counts only together with a place, or as the last resort between designs
whose other ids agree. The two designs must number their lines alike (see `renumbering.py`).
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from msgspec.structs import astuple, replace

from model.design import COLLECTIONS, ControlPoint, Crossing, Design, House, Id, Item, Loop, Track
from model.design.design import Apparatus
from model.design.kinds import ID_ROLES, fields_with, lines_of, values_with, with_mapped
from model.design.spans import span_of
from model.units import FEET_PER_MILE, from_feet

ItemT = TypeVar("ItemT", bound=Item)

# With its positions and what it refers to, these say where an object is or what it applies to.
_APPLIES_TO = ("next_aspect", "lamps", "unit", "number", "form", "sheet", "points_in")

# What is bought and installed, so that another in the same place is not the same.
_EQUIPMENT = Apparatus | House | Crossing | Loop

# An object that was both renamed and moved farther than this is taken for another.
_NEAR = from_feet(FEET_PER_MILE)


class Matching:
    """Pairs the objects of two designs. `new_ids` and `old_ids` map each id to the other's."""

    def __init__(self, old: Design, new: Design, *, same_job: bool = False) -> None:
        self.old, self.new = old, new
        self.new_ids: dict[Id, Id] = {}
        self.old_ids: dict[Id, Id] = {}
        for kind in sorted(COLLECTIONS, key=_depth):
            olds, news = getattr(old, COLLECTIONS[kind]), getattr(new, COLLECTIONS[kind])
            if same_job:
                self._pair(list(olds), list(news), lambda _, item: item.id)
                olds = [item for item in olds if item.id not in self.new_ids]
                news = [item for item in news if item.id not in self.old_ids]
            if not (same_job and issubclass(kind, _EQUIPMENT)):
                self._match(olds, news)

    def new_id(self, old_id: Id) -> Id:
        """Return an old object's new id, or if it is gone an id that no new object has."""
        # A code change point that a joint implies is known as `<joint>/<direction>`.
        joint, slash, direction = old_id.rpartition("/")
        if old_id not in self.old.by_id and joint in self.new_ids:
            return self.new_ids[joint] + slash + direction
        return self.new_ids.get(old_id) or f"removed:{old_id}"

    def translated(self, item: ItemT) -> ItemT:
        """Return an old object that refers to others by their new ids."""
        return with_mapped(item, self.new_id, *ID_ROLES)

    def _match(self, old_items: Iterable[Item], new_items: Iterable[Item]) -> None:
        """Pair objects of one kind by each key in turn, the most certain first."""
        olds = [self.translated(item) for item in old_items]
        news = list(new_items)
        keys: tuple[Callable[[Design, Item], Hashable], ...] = (
            self._content,
            self._id_and_place,
            self._name_on_line,
            self._id_and_name,
            self._place,
            self._id_of_shared_history,
        )
        for key in keys:
            if not olds or not news:
                return
            self._pair(olds, news, key)
            olds = [item for item in olds if item.id not in self.new_ids]
            news = [item for item in news if item.id not in self.old_ids]

    def _pair(
        self, olds: list[Item], news: list[Item], key: Callable[[Design, Item], Hashable]
    ) -> None:
        """Pair those with equal keys, nearest first. A key of None pairs nothing."""
        by_id_alone = key == self._id_of_shared_history
        if by_id_alone and not self._ids_agree():
            return
        waiting: dict[Hashable, list[Item]] = defaultdict(list)
        for item in news:
            waiting[key(self.new, item)].append(item)
        waiting.pop(None, None)
        pairs = sorted(
            (self._distance(old, new), old.id != new.id, old.id, new.id)
            for old in olds
            for new in waiting.get(key(self.old, old), ())
        )
        for distance, _, old_id, new_id in pairs:
            taken = old_id in self.new_ids or new_id in self.old_ids
            if not taken and not (by_id_alone and distance > _NEAR):
                self.new_ids[old_id], self.old_ids[new_id] = new_id, old_id

    def _ids_agree(self) -> bool:
        """Return whether nine in ten of the pairs so far share an id, as in one file's history."""
        same = sum(old_id == new_id for old_id, new_id in self.new_ids.items())
        return same >= 0.9 * len(self.new_ids)

    def _distance(self, old: Item, new: Item) -> int:
        """Return the lesser of how far the object's start and its end have moved."""
        was, now = span_of(self.old, self.old.by_id[old.id]), span_of(self.new, new)
        if was is None or now is None:
            return 0
        return min(abs(was[0] - now[0]), abs(was[1] - now[1]))

    def _content(self, design: Design, item: Item) -> Hashable:
        return astuple(replace(item, id=""))

    def _id_and_place(self, design: Design, item: Item) -> Hashable:
        place = self._place(design, item)
        return place and (item.id, place)

    def _name_on_line(self, design: Design, item: Item) -> Hashable:
        name = _name(item)
        return name and (name, frozenset(lines_of(item)))

    def _id_and_name(self, design: Design, item: Item) -> Hashable:
        """Return a key that follows an object moved over a link.

        Tracks get none, as those of different lines often share a name.
        """
        name = None if isinstance(item, Track) else _name(item)
        return name and (name, item.id)

    def _place(self, design: Design, item: Item) -> Hashable:
        """Return a key for where the object is or what it applies to, or None."""
        if isinstance(item, ControlPoint):
            return design.limits_of(item)
        fields = fields_with(
            type(item), "position", "direction", "line", "track", "track name", "owner", "reference"
        )
        place = tuple(
            getattr(item, name) for name in (*fields, *_APPLIES_TO) if hasattr(item, name)
        )
        return (*place, item.offset_ft) if isinstance(item, Track) else place or None

    def _id_of_shared_history(self, design: Design, item: Item) -> Hashable:
        return item.id, getattr(item, "form", ""), *values_with(item, "direction", "owner")


def _name(item: Item) -> Hashable:
    """Return a key for the object's name within its control point, or None if it has no name."""
    name = getattr(item, "name", "") or getattr(item, "text", "")
    return (name, *values_with(item, "control point")) if name else None


def _depth(kind: type[Item]) -> tuple[bool, bool]:
    """Return a key that sorts each kind after those that it can refer to."""
    return bool(fields_with(kind, "owner", "reference")), bool(fields_with(kind, *ID_ROLES))
