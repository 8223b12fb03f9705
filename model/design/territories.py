"""Which standards hold where, and the boundaries between them."""

from collections.abc import Iterable

from model.design.design import Design
from model.design.plant import Turnout
from model.standards.aspects import RESTRICTED
from model.standards.standard import Standard
from model.units import Direction, Position, Span


def _standards_between(design: Design, one: Position, other: Position) -> list[Standard]:
    """Return each standard that holds anywhere between two positions."""
    low, high = sorted((one, other))
    edges = (edge for area in design.territories for edge in (area.start, area.end))
    places = {low, high, *(edge + step for edge in edges for step in (-1, 0, 1))}
    found = (design.standard_at(place) for place in sorted(places) if low <= place <= high)
    return list({standard.key: standard for standard in found}.values())


def turnout_speed_under(design: Design, standard: Standard, turnout: Turnout) -> str:
    """Return a standard's speed for a turnout, lowered to what the turnout's own allows."""
    speed = standard.turnout_speed(turnout.size)
    for own in map(design.standard_at, (turnout.from_position, turnout.to_position)):
        if own is not standard:
            most = own.turnout_speed(turnout.size)
            allowed = (
                each.name
                for each in standard.speeds
                if each.turnout is not None
                and all(standard.mph(each.name, c) <= own.mph(most, c) for c in standard.braking)
            )
            speed = max(speed, next(allowed, RESTRICTED), key=standard.slowness)
    return speed


def leaves_abs(design: Design, spans: Iterable[Span], start: Position) -> bool:
    """Whether a train from `start` passes an END ABS sign on these spans, to run by sight."""
    return not design.standard_at(start).signaling.by_sight and any(
        standard.signaling.by_sight
        for span in spans
        for standard in _standards_between(design, *span)
    )


def end_of_abs(design: Design, edge: Position) -> Direction | None:
    """Return the direction in which trains meet an END ABS sign at a territory's edge, if any."""
    for direction in Direction:
        behind, ahead = (design.standard_at(edge + n * direction.sign) for n in (-1, 1))
        if ahead.signaling.by_sight and not behind.signaling.by_sight:
            return direction
    return None


def standard_keys_in_use(design: Design) -> list[str]:
    """Return the key of each standard that holds somewhere, the first line's first."""
    keys = [line.standard for line in design.lines_by_number.values()]
    keys += [territory.standard for territory in design.territories]
    return list(dict.fromkeys(keys))
