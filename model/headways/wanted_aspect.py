"""Which aspect a following train waits for."""

from collections.abc import Sequence

from model.design import Design, Service
from model.design.territories import standard_keys_in_use
from model.standards.aspects import NORMAL, Aspect
from model.standards.standard import Standard


def standard_of(design: Design, service: Service) -> Standard:
    """Return the standard of the service's line."""
    line = design.lines_by_number.get(service.line) or design.lines_by_number[0]
    return design.standards_by_key[line.standard]


def named_aspect(design: Design, service: Service) -> Aspect | None:
    """Return the service's aspect, in its line's standard or else in any other in use."""
    keys = (standard_of(design, service).key, *standard_keys_in_use(design))
    found = (design.standards_by_key[key].aspects_by_name.get(service.aspect) for key in keys)
    return next((aspect for aspect in found if aspect is not None), None)


def has_running_aspect(design: Design, service: Service) -> bool:
    """Return whether the service names an aspect that exists and is not Stop."""
    aspect = named_aspect(design, service)
    return aspect is not None and not aspect.is_stop


def wanted_aspect(design: Design, service: Service, standard: Standard) -> Aspect:
    """Return the aspect that the service waits for under that standard.

    If the standard lacks the name, it is the aspect with the same warning, or else the best.
    """
    if service.aspect in standard.aspects_by_name:
        return standard.aspects_by_name[service.aspect]
    named = named_aspect(design, service)
    alike = (a for a in standard.aspects if named and warns_alike(a, named))
    return next(alike, standard.aspects[0])


def warns_alike(aspect: Aspect, wanted: Aspect) -> bool:
    """Return whether the aspect gives the same warning as `wanted`, turnout speeds aside.

    Limited Advance Approach warns as Advance Approach does, for example.
    """
    if not aspect.proceeds or aspect.second != wanted.second:
        return False
    return wanted.second != NORMAL or aspect.next == wanted.next


def worst_accepted_rank(standard: Standard, wanted: Aspect, shown: Sequence[Aspect]) -> int:
    """Return the rank of the worst aspect that the follower accepts at a signal.

    `shown` is what the signal shows in turn behind a train. If none is as good as `wanted`, one
    with the same warning is accepted, or else the best of them.
    """
    rank = standard.rank
    accepted = rank[wanted.name]
    if (best := min(rank[aspect.name] for aspect in shown)) > accepted:
        accepted = max((rank[a.name] for a in shown if warns_alike(a, wanted)), default=best)
    return max(accepted, rank[shown[-1].name])
