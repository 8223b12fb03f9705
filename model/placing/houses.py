"""Moves, adds and removes houses and cases along with the signal locations that they serve."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from model.design import Design, House, IdSource, Signal, put
from model.edits import delete
from model.edits.fill import CLEARANCE
from model.edits.house_names import is_named_for_signals, location_name
from model.ground.ground import LOCATION, Ground
from model.placing.existing import locations
from model.units import Position

_FARTHEST = CLEARANCE // 2  # of a house from its signals, so that it avoids what they avoid


class _HouseAtSignals(NamedTuple):
    position: Position  # of its signals
    house: House


class Housing:
    """Updates the houses of a design whose signals have been placed anew."""

    def __init__(self, before: Ground, placed: Design) -> None:
        self._ground = before
        self._placed = placed
        self._houses = {house.id: house for house in before.design.houses}
        self._new_id = IdSource(placed)
        automatic = locations(s for s in before.design.signals if s.kind == "automatic")
        self._usual = [
            _HouseAtSignals(signals[0].position, own[0])
            for signals in automatic
            if (own := self._own(signals))
        ]
        housed = sum(bool(self._near(signals)) for signals in automatic)
        if 2 * housed < len(automatic):
            self._usual = []  # the designer does not draw them

    def apply_change(self, before: Sequence[Signal], after: Sequence[Signal]) -> str:
        """Update the house of one changed location. Return words such as `case moved`, or ""."""
        own = self._own(before)
        leaving = [house for house in own if not self._serves(house, but=after)]
        needs_one = bool(after) and after[0].kind == "automatic"
        needs_one = needs_one and all(house in leaving for house in self._near(after))
        if leaving and needs_one:
            for house in leaving:
                self._houses[house.id] = self._copy_at(
                    _HouseAtSignals(before[0].position, house), after
                )
            return f"{leaving[0].kind} moved"
        for house in leaving:
            del self._houses[house.id]
        if leaving:
            return f"{leaving[0].kind} removed"
        models = (
            [_HouseAtSignals(before[0].position, own[0])] if own else [] if before else self._usual
        )
        if needs_one and models:
            model = min(models, key=lambda each: abs(each.position - after[0].position))
            name = location_name(self._placed, after[0].position)
            house = replace(self._copy_at(model, after), id=self._new_id(House), name=name)
            self._houses[house.id] = house
            return f"{house.kind} added"
        return ""

    def finished_design(self, touched: Sequence[Signal]) -> Design:
        """Return the design with the updated houses.

        A house near `touched` that is named for its signals takes the numbers of those it now
        serves.
        """
        for house in self._near(touched):
            serving = (s for s in self._placed.signals if _is_near(house, s))
            if is_named_for_signals(house) and (signal := next(serving, None)):
                name = location_name(self._placed, signal.position)
                self._houses[house.id] = replace(house, name=name)
        gone = [house.id for house in self._placed.houses if house.id not in self._houses]
        return put(delete(self._placed, gone), *self._houses.values())

    def _near(self, signals: Sequence[Signal]) -> list[House]:
        return [h for h in self._houses.values() if any(_is_near(h, s) for s in signals)]

    def _own(self, signals: Sequence[Signal]) -> list[House]:
        """Return the houses near the signals, except those of a control point or a crossing."""
        crossings = self._placed.crossings
        return [
            house
            for house in self._near(signals)
            if house.control_point is None
            and (
                is_named_for_signals(house)
                or not any(abs(c.position - house.position) <= LOCATION for c in crossings)
            )
        ]

    def _serves(self, house: House, but: Sequence[Signal]) -> bool:
        """Return whether any signal other than those in `but` stands near the house."""
        return any(_is_near(house, s) and s not in but for s in self._placed.signals)

    def _copy_at(self, model: _HouseAtSignals, signals: Sequence[Signal]) -> House:
        """Return the house at those signals, on the same side and as far from the tracks."""
        house = model.house
        along = max(-_FARTHEST, min(house.position - model.position, _FARTHEST))
        position = signals[0].position + along
        old, new = (
            [lane.offset_at(at) for lane in self._ground.lanes.at(at)] or [0.0]
            for at in (house.position, position)
        )
        outermost = max if 2 * house.offset_ft >= min(old) + max(old) else min
        offset_ft = round(house.offset_ft + outermost(new) - outermost(old), 3)
        return replace(house, position=position, offset_ft=offset_ft)


def _is_near(house: House, signal: Signal) -> bool:
    return abs(house.position - signal.position) <= LOCATION
