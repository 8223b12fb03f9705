"""Judges a proceed aspect by what lies on the rail beyond it."""

from collections.abc import Iterator

from model.design import Signal
from model.design.territories import leaves_abs
from model.referee.clearance import Extent, leg_extents, overlap
from model.referee.rails import Points, RailBlock
from model.referee.world import MovingBody, World
from model.track.paths import Leg, Path
from model.units import from_feet


def danger_beyond(world: World, signal: Signal) -> str | None:
    """Return what makes a proceed aspect unsafe there, as the end of a sentence, or None."""
    rails = world.rails
    block, signaling = rails.block_of(signal, world.reversed), rails.standards[signal.id].signaling
    reach_ft, fouled = block.length_ft, block.fouled
    if block.dark_ft is not None:
        if not signaling.by_sight:
            return "onto unsignaled track, where cars may stand unseen"
        reach_ft = block.dark_ft  # beyond it the crew looks out for itself
        legs = Path(block.legs).legs_between(0, from_feet(reach_ft))
        fouled = rails.clearance.fouled_by(leg_extents(legs))
    for feet, feature in block.features:
        if feet <= reach_ft and world.blocks_the_way(feature):
            return f"toward {name_obstacle(world, feature)}"
    if body := world.body_on(fouled):
        return f"toward {body.name}, which stands on its track or foul of it"
    for _ in range(signaling.overlap):
        spans = (leg.span for leg in block.legs)
        if not isinstance(block.end, Signal) or leaves_abs(rails.design, spans, signal.position):
            break
        if not rails.standards[block.end.id].signaling.overlap:
            break
        block = rails.block_of(block.end, world.reversed)
        if block.dark_ft is None and (body := world.body_on(block.extents)):
            return f"with {body.name} in its overlap"
    return None


def conflicting_move(world: World, signal: Signal) -> str | None:
    """Return the other move that a proceed aspect would meet, as the end of a sentence, or None.

    Automatic signals may face each other: nothing is coming until an absolute signal lets it.
    """
    rails = world.rails
    block = rails.block_of(signal, world.reversed)
    is_absolute = signal.kind == "absolute"
    legs = list(_to_next_absolute(world, block)) if is_absolute else []
    near: list[Extent] = [*block.fouled, *leg_extents(legs)]
    for key in rails.signals_over(near):
        if key == signal.id or not world.aspect_of(key).proceeds:
            continue
        other = rails.signals[key]
        theirs = rails.block_of(other, world.reversed)
        if block.end is other or theirs.end is signal:
            continue
        if overlap(block.fouled, theirs.extents):
            both_automatic = not is_absolute and other.kind != "absolute"
            if not (both_automatic and _oppose(block.legs, theirs.legs)):
                return f"while {rails.design.label(other)} lets a train onto or foul of its rail"
        elif _oppose(legs, theirs.legs):
            return f"while {rails.design.label(other)} lets a train come against it"
    for body in world.bodies if legs else ():
        if isinstance(body, MovingBody):
            head = body.x_at(world.now_s)
            if _oppose(legs, body.path.legs(head - body.length_ft, head)):
                return f"while {body.name} is coming against it"
    return None


def name_obstacle(world: World, feature: object) -> str:
    """Return the words for points that are not lined, or for an open device."""
    design = world.rails.design
    if isinstance(feature, Points):
        kind = "derail" if getattr(feature.switch, "kind", "") else "switch"
        lie = "reversed" if feature.switch.id in world.reversed else "normal"
        state = "open" if feature.switch.id in world.open else lie
        return f"{kind} {design.label(feature.switch)}, which lies {state}"
    return f"{getattr(feature, 'name', '')}, which is open or tripped"


def _to_next_absolute(world: World, block: RailBlock) -> Iterator[Leg]:
    """Yield the rail that a train has no absolute signal to keep it from."""
    passed = set()
    while True:
        yield from block.legs
        if not isinstance(block.end, Signal) or block.end.kind == "absolute" or block in passed:
            return
        passed.add(block)
        block = world.rails.block_of(block.end, world.reversed)
        if any(was_reversed for _, was_reversed in block.chosen):
            return  # someone has lined a switch by hand, and the signal before it is at Stop
        points = (feature for _, feature in block.features if isinstance(feature, Points))
        if any(p.switch.operation != "power" and world.blocks_the_way(p) for p in points):
            return  # a hand switch is lined against it, and only the crew can line that


def _oppose(these: tuple[Leg, ...] | list[Leg], those: tuple[Leg, ...] | list[Leg]) -> bool:
    return any(
        one.path == other.path and one.direction is not other.direction and one.overlaps(other)
        for one in these
        for other in those
    )
