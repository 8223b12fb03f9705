"""One railroad's rules."""

from collections.abc import Collection
from functools import cached_property

from model.record import Record
from model.standards.aspects import (
    ANY_ROUTE,
    DIVERGING,
    NORMAL,
    RESTRICTED,
    STOP,
    Aspect,
    Indicator,
    SpeedClass,
)
from model.standards.braking import BrakingCurve
from model.standards.field import FieldRules
from model.standards.headway import HeadwayRules
from model.standards.lamps import DARK, MAX_HEADS, LampOutRules, heads_needed, on_heads, units_of
from model.standards.limits import Limits
from model.standards.naming import Naming
from model.standards.signaling import Signaling


class Standard(Record, frozen=True, kw_only=True, dict=True):
    """One railroad's rules.

    `speeds` run from fastest to slowest, and `aspects` from most favorable to least.
    """

    key: str
    name: str
    source: str
    unconfirmed: tuple[str, ...] = ()
    signaling: Signaling = Signaling()
    speeds: tuple[SpeedClass, ...] = ()
    aspects: tuple[Aspect, ...]
    indicators: tuple[Indicator, ...] = ()
    braking: tuple[BrakingCurve, ...]
    lamp_out: LampOutRules = LampOutRules()
    naming: Naming = Naming()
    limits: Limits = Limits()
    headway: HeadwayRules = HeadwayRules()
    field: FieldRules = FieldRules()

    @cached_property
    def aspects_by_name(self) -> dict[str, Aspect]:
        return {aspect.name: aspect for aspect in self.aspects}

    @cached_property
    def codes(self) -> tuple[str, ...]:
        """The vital track codes, the most favorable first."""
        return tuple(dict.fromkeys(aspect.code for aspect in self.aspects if aspect.code))

    @cached_property
    def lamp_out_results(self) -> dict[tuple[object, ...], tuple[str, bool, Aspect]]:
        """A cache for the lamp-out schemes, which ask the same of it after every edit."""
        return {}

    def code_rank(self, code: str) -> int:
        """Return a code's place among `codes`. No code at all is the most restrictive."""
        return self.codes.index(code) if code in self.codes else len(self.codes)

    @cached_property
    def rank(self) -> dict[str, int]:
        """Each aspect's place in the order, by name: 0 is the most favorable."""
        return {aspect.name: index for index, aspect in enumerate(self.aspects)}

    @cached_property
    def speeds_by_name(self) -> dict[str, SpeedClass]:
        return {speed.name: speed for speed in self.speeds}

    def stop_aspect(self, *, plate: bool) -> Aspect:
        """Return the Stop aspect of a signal with, or without, a number plate."""
        return next(a for a in self.aspects if a.is_stop and a.plate in (None, plate))

    @cached_property
    def restricting_aspect(self) -> Aspect | None:
        """The Restricting aspect that is not for yard routes alone, or None."""
        return next((a for a in self.aspects if a.is_restricting and not a.to_yard), None)

    @cached_property
    def warns_in_advance(self) -> bool:
        """Whether four-aspect signaling is on, and there is an aspect for it."""
        return self.signaling.four_aspect and any(
            aspect.through == NORMAL and (aspect.second == STOP or aspect.advance)
            for aspect in self.aspects
        )

    @cached_property
    def has_dwarf_lamps(self) -> bool:
        """Whether dwarfs have lamps of their own. If not, they read as high signals do."""
        return any(aspect.dwarf_lamps for aspect in self.aspects)

    def reads_exactly(self, *, dwarf: bool) -> bool:
        """Whether such a signal's lamps are only for the number of heads that they list."""
        return self.signaling.exact_heads or (dwarf and self.has_dwarf_lamps)

    def held_speed(self, aspect: Aspect, route_speed: str) -> str:
        """Return the speed that a train keeps to once it passes the aspect on such a route."""
        if not aspect.holds:
            return aspect.entry
        speed = route_speed if aspect.through == DIVERGING else aspect.through
        return min(speed, aspect.resumes or speed, key=self.slowness)

    def turnout_speed(self, size: int) -> str:
        """Return the speed through a reversed turnout. An unlisted size takes the next smaller."""
        for speed in self.speeds:
            if speed.turnout is not None and speed.turnout <= size:
                return speed.name
        return RESTRICTED

    def slowness(self, speed: str) -> int:
        """Return a sort key for route speeds: 0 for Normal, and highest for Restricted."""
        return self._slowness.get(speed, len(self._slowness))

    @cached_property
    def _slowness(self) -> dict[str, int]:
        names = [NORMAL, *(speed.name for speed in self.speeds)]
        return {name: index for index, name in enumerate(names)}

    def mph(self, speed: str, curve: BrakingCurve) -> float:
        """Return a named speed in mph for that train. Restricted counts as 0."""
        if speed in (NORMAL, ANY_ROUTE):
            return float("inf")
        listed = self.speeds_by_name.get(speed)
        if listed is None:
            return 0.0
        # A train from another railroad's standard takes the lowest figure.
        return listed.mph[curve.train] if curve.train in listed.mph else min(listed.mph.values())

    def lamps_for(self, aspect: Aspect, heads: int, *, dwarf: bool = False) -> str | None:
        """Return the lamps by which such a signal shows the aspect, or None if it cannot."""
        key = aspect.name, heads, dwarf
        if key not in self._lamps:
            self._lamps[key] = next(iter(self.ways_to_show(aspect, heads, dwarf=dwarf)), None)
        return self._lamps[key]

    @cached_property
    def _lamps(self) -> dict[tuple[str, int, bool], str | None]:
        return {}

    def ways_to_show(self, aspect: Aspect, heads: int, *, dwarf: bool = False) -> list[str]:
        """Return all the lamps that mean this aspect on such a signal, the usual ones first."""
        units = heads + self.signaling.marker
        forms = aspect.dwarf_lamps if dwarf and self.has_dwarf_lamps else aspect.lamps
        if aspect.is_stop:
            forms = forms or aspect.lamps  # every signal can show Stop
        elif self.reads_exactly(dwarf=dwarf):
            forms = tuple(
                form
                for form in forms
                if max(len(units_of(form)) - self.signaling.marker, 1) == heads
            )
        return [self.on_units(form, units) for form in forms if self.heads_for(form) <= heads]

    def head_counts(self, aspect: Aspect, *, dwarf: bool = False) -> list[int]:
        """Return each number of heads that can show the aspect, in rising order."""
        return [n for n in range(1, MAX_HEADS + 1) if self.lamps_for(aspect, n, dwarf=dwarf)]

    def most_heads(self, *, dwarf: bool = False) -> int:
        """Return the most heads that any proceed aspect fits. Blank heads are charted as these."""
        return self._most_heads[dwarf]

    @cached_property
    def _most_heads(self) -> list[int]:
        shown = [aspect for aspect in self.aspects if not aspect.is_stop]
        return [
            max((n for aspect in shown for n in self.head_counts(aspect, dwarf=dwarf)), default=1)
            for dwarf in (False, True)
        ]

    def heads_to_show(self, aspects: Collection[Aspect], least: int, *, dwarf: bool = False) -> int:
        """Return the fewest heads, from `least` up, that can show all of these aspects."""
        if not self.reads_exactly(dwarf=dwarf):
            return max([least, *(self.heads_for(aspect.lamps[0]) for aspect in aspects)])
        most = self.most_heads(dwarf=dwarf)
        enough = (
            heads
            for heads in range(least, most)
            if all(self.lamps_for(aspect, heads, dwarf=dwarf) for aspect in aspects)
        )
        return next(enough, most)

    def heads_for(self, lamps: str) -> int:
        """Return the heads that these lamps take, without trailing reds or the marker."""
        return max(heads_needed(lamps) - self.signaling.marker, 1)

    def on_units(self, lamps: str, units: int) -> str:
        """Return the lamps fitted to that many heads and markers. An unused marker is dark."""
        if self.signaling.marker and units > heads_needed(lamps):
            return f"{on_heads(lamps, units - 1)}/{DARK}"
        return on_heads(lamps, units)
