"""Picks the most favorable aspect that a signal may show for one route and one line ahead."""

from collections.abc import Callable, Sequence
from typing import Literal

from msgspec.structs import replace

from model.analysis.chart import Demand, Restriction
from model.analysis.generator.braking_room import BrakingCalculator, BrakingRoom
from model.analysis.results import Cause, Route
from model.record import Value
from model.standards.aspects import DIVERGING, NORMAL, RESTRICTED, STOP, Aspect
from model.standards.standard import Standard
from model.track.paths import place_of


class Announcement(Value, frozen=True):
    """How an aspect warns of one restriction ahead."""

    restriction: Restriction  # as seen from this signal
    # Its demand for the next or the second signal covers it; or it slows a train enough for the
    # next signal's warning; or it only heralds a warning that is in time by itself.
    by: Literal["next", "second", "step", "advance"]
    room: BrakingRoom

    @property
    def in_time(self) -> bool:
        """Whether the warning need not begin any farther back."""
        return self.restriction.settled or self.room.suffices or self.room.hopeless


class AspectChoice(Value, frozen=True):
    """An aspect that was chosen, and the restrictions that it warns of."""

    aspect: Aspect
    warnings: tuple[Announcement, ...] = ()


class AspectSelector:
    """Chooses among the aspects that one signal can show on one route.

    `heads` is None where the signal may have any number. `behind` returns the routes whose signals
    could repeat a warning for it, or none if some train meets no such signal.
    """

    def __init__(
        self,
        braking: BrakingCalculator,
        standard: Standard,
        route: Route,
        heads: int | None,
        behind: Callable[[], Sequence[Route]] = tuple,
    ) -> None:
        self._braking = braking
        self._standard = standard
        self._route = route
        self._signal = route.signal
        self._behind = behind
        self._dwarf = dwarf = route.signal.is_dwarf
        self._heads: int | None = None
        self._warns_in_advance = standard.warns_in_advance
        if route.signal.kind != "code-change":
            self._heads = heads or standard.most_heads(dwarf=dwarf)
            if self._warns_in_advance and standard.reads_exactly(dwarf=dwarf):
                self._warns_in_advance = any(
                    (aspect.second == STOP or aspect.advance) and self.shows(aspect)
                    for aspect in standard.aspects
                    if aspect.through == NORMAL or route.speed != NORMAL
                )

    def shows(self, aspect: Aspect) -> bool:
        """Whether the signal has lamps for the aspect."""
        heads = self._heads
        return heads is None or bool(self._standard.lamps_for(aspect, heads, dwarf=self._dwarf))

    def stop(self) -> AspectChoice:
        """Return the choice of the signal's Stop, or its Stop and Proceed if it has a plate."""
        return AspectChoice(self._standard.stop_aspect(plate=self._signal.kind != "absolute"))

    def last_resort(self) -> AspectChoice:
        """Return Restricting if the signal can show it, and else Stop."""
        aspect = self._standard.restricting_aspect
        return AspectChoice(aspect) if aspect and self.shows(aspect) else self.stop()

    def best(self, ahead: Demand, speed: str) -> AspectChoice | None:
        """Return the most favorable proceed aspect that is safe for that route speed, if any."""
        owed = self._seen_from_here(ahead)
        needed = [restriction for restriction in owed if not restriction.settled]
        for aspects in self._braking.fitting(self._standard, self._heads, self._dwarf, speed):
            diverging = speed != NORMAL or aspects[0].through in self._standard.speeds_by_name
            if diverging and len(needed) < len(owed):
                # On a diverging route, advance warning is given only by an aspect made for it.
                advance = [
                    aspect for aspect in aspects if aspect.second != NORMAL or aspect.advance
                ]
                choice = self._first(advance, owed, ahead) or self._first(aspects, needed, ahead)
            else:
                choice = self._first(aspects, owed, ahead)
            if choice is not None:
                return choice
        return None

    def imposed(self, aspect: Aspect, ahead: Demand) -> AspectChoice:
        """Return what an aspect that the designer set warns of, whether in time or not."""
        if not aspect.proceeds:
            return AspectChoice(aspect)
        warnings = [
            warning
            for restriction in self._seen_from_here(ahead)
            if (warning := self._warning(aspect, restriction, ahead))
        ]
        own = [
            announcement.restriction.cause.speed
            for announcement in warnings
            if announcement.restriction.own
        ]
        speed = STOP if aspect.next == RESTRICTED else aspect.next
        if speed not in (NORMAL, DIVERGING, *own):
            # The signals in the rear must let a train do what the aspect asks.
            asked = self._at_next_signal(speed)
            warnings.append(Announcement(asked, "next", self._room(aspect, asked)))
        return AspectChoice(aspect, tuple(warnings))

    def _seen_from_here(self, ahead: Demand) -> list[Restriction]:
        """Return the next signal's restrictions, measured from this signal."""
        if self._standard.signaling.by_sight:
            return []
        return [
            replace(restriction, stretch=self._route.stretch + restriction.stretch)
            for restriction in ahead.restrictions
            if not restriction.settled or self._warns_in_advance
        ]

    def _first(
        self, aspects: list[Aspect], owed: list[Restriction], ahead: Demand
    ) -> AspectChoice | None:
        """Return the first of these aspects that warns well enough of every restriction."""
        for aspect in aspects:
            warnings = []
            for restriction in owed:
                warning = self._warning(aspect, restriction, ahead)
                if warning is None or not self._is_enough(aspect, warning, ahead):
                    break
                warnings.append(warning)
            else:
                return AspectChoice(aspect, (*warnings, *self._speed_not_reached(aspect, warnings)))
        return None

    def _speed_not_reached(
        self, aspect: Aspect, warnings: list[Announcement]
    ) -> list[Announcement]:
        """Return an advance warning's own speed, if the signal behind must demand it too."""
        served = [
            announcement.restriction
            for announcement in warnings
            if announcement.by in ("step", "advance")
        ]
        if not (aspect.advance and served):
            return []
        cause = served[0].leads_to or served[0].cause
        asked = replace(self._at_next_signal(aspect.next), leads_to=cause)
        announcement = Announcement(asked, "next", self._room(aspect, asked))
        return [] if announcement.in_time else [announcement]

    def _warning(
        self, aspect: Aspect, restriction: Restriction, ahead: Demand
    ) -> Announcement | None:
        """Return how an aspect warns of a restriction, or None if it does not."""
        standard, covers = self._standard, self._braking.covers
        needed = STOP if ahead.advance_due and not restriction.own else restriction.cause.speed
        if covers(standard, aspect.next, needed, restriction.standard):
            return Announcement(restriction, "next", self._room(aspect, restriction))
        if restriction.own:
            tells_of_it = (restriction.kind == "turnout" and aspect.announces_turnout) or (
                restriction.kind == "restricting" and aspect.next == RESTRICTED
            )
            if not tells_of_it:
                return None
            return Announcement(restriction, "next", self._room(aspect, restriction))
        if (
            standard.signaling.four_aspect
            and covers(standard, aspect.second, needed, restriction.standard)
            # What it promises for the second signal, the next one must confirm.
            and (ahead.announces == STOP or self._confirms(ahead, aspect.second))
        ):
            return Announcement(restriction, "second", self._room(aspect, restriction))
        if aspect.advance and restriction.settled:
            return Announcement(restriction, "advance", self._room(aspect, restriction))
        if aspect.advance or (
            needed == STOP
            and (
                aspect.steps_down == "always"
                or (aspect.steps_down == "short-block" and self._is_short(restriction))
            )
        ):
            return self._step(aspect, restriction, ahead)
        return None

    def _confirms(self, ahead: Demand, second: str) -> bool:
        """Whether the next signal demands the speed that this one gives for the second."""
        if ahead.announces == DIVERGING and not self._standard.signaling.repeats_diverging:
            return True  # a train that could stop at the second signal can take its turnout
        other = self._braking.standard(ahead.standard)
        return self._braking.covers(other, ahead.announces, second, self._standard.key)

    def _is_enough(self, aspect: Aspect, warning: Announcement, ahead: Demand) -> bool:
        """Whether a warning leaves braking room, or can be passed back to the signal behind."""
        if warning.by == "step":
            return warning.room.suffices
        if warning.by == "second":
            too_close = ahead.advance_due and self._is_short(warning.restriction)
            return not too_close and (warning.room.suffices or warning.room.hopeless)
        if aspect.next == RESTRICTED:
            return warning.in_time  # it cannot be repeated, so a warning of a Stop stands in
        # A speed aspect gives way to a slower one. A route aspect has none, and passes it back.
        return warning.in_time or not aspect.holds or aspect.through == DIVERGING

    def _step(self, aspect: Aspect, restriction: Restriction, ahead: Demand) -> Announcement | None:
        """Return the warning for a train slowed to the aspect's speed by the next signal."""
        if ahead.standard != self._standard.key:
            return None
        asked = self._at_next_signal(aspect.next)
        if not (self._room(aspect, asked).suffices or (aspect.advance and self._repeats(asked))):
            return None
        beyond = next(r for r in ahead.restrictions if r.cause == restriction.cause)
        room = self._braking.room(self._standard, self._route.path.end, beyond, aspect.next)
        return Announcement(restriction, "step", room)

    def _repeats(self, asked: Restriction) -> bool:
        """Whether every train reaches that speed in time if the signal behind demands it too."""
        behind = self._behind()
        return bool(behind) and all(
            self._braking.room(
                self._standard,
                place_of(route.signal),
                replace(asked, stretch=route.stretch + asked.stretch),
            ).suffices
            for route in behind
        )

    def _at_next_signal(self, speed: str) -> Restriction:
        end = self._route.end
        cause = Cause(end.id, end.label, speed, end.position)
        return Restriction(cause, self._standard.key, self._route.stretch, own=True)

    def _is_short(self, restriction: Restriction) -> bool:
        """Whether the block between the next signal and the restriction counts as short."""
        block_ft = restriction.stretch.after(self._route.stretch).length_ft
        return block_ft < self._standard.signaling.short_block_ft

    def _room(self, aspect: Aspect, restriction: Restriction) -> BrakingRoom:
        """Return the braking room from this signal, for a train that obeys the aspect."""
        standard, start, route = self._standard, place_of(self._signal), self._route
        room, held = self._braking.room, standard.held_speed(aspect, route.speed)
        found = room(standard, start, restriction, held)
        # The train need not be down to a held speed before the turnout, so the speed counts only
        # if it can also go on braking from there.
        if aspect.holds and found.suffices:
            rest = replace(restriction, stretch=restriction.stretch.after(route.lead))
            if not room(standard, route.speed_target, rest, held, reacting=False).suffices:
                return room(standard, start, restriction)
        return found
