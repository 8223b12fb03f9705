"""Railroads big enough to show what grows too fast."""

from functools import partial
from operator import add

from msgspec.structs import replace

from model.design import COLLECTIONS, ControlPoint, Link, ReferenceLine, Service, Track, Train, put
from model.design.kinds import ID_ROLES, with_mapped
from model.units import line_origin
from tests.railroad import EAST, WEST, Railroad, on_line

_POSITIONS = ("position", "start", "end", "from_position", "to_position")
_REFERENCES = ("track", "from_track", "to_track", "control_point")


def end_to_end(design, copies):
    """The design repeated along one line, with its full-length tracks running through."""
    start, end = design.extent
    length = end - start
    through = {t.id for t in design.tracks if (t.start, t.end) == (start, end)}

    def copied(item, n):
        changes = {"id": f"{item.id}~{n}"}
        for field in _POSITIONS:
            if getattr(item, field, None) is not None:
                changes[field] = getattr(item, field) + n * length
        for field in _REFERENCES:
            other = getattr(item, field, None)
            if other in design.by_id and other not in through:
                changes[field] = f"{other}~{n}"
        if isinstance(item, ControlPoint):
            changes["name"] = f"{item.name} {n + 1}"
        elif getattr(item, "kind", "") == "automatic":
            number, dash, track = item.name.partition("-")
            step = 2 * round(n * length / 105_600)
            changes["name"] = f"{int(number) + step}{dash}{track}"
        return replace(item, **changes)

    fields = {}
    for kind, field in COLLECTIONS.items():
        if field in ("trains", "services"):
            continue
        items = getattr(design, field)
        if kind is Track:
            longer = start + copies * length
            kept = tuple(replace(t, end=longer) if t.id in through else t for t in items)
        else:
            kept = items
        more = (copied(i, n) for n in range(1, copies) for i in items if i.id not in through)
        fields[field] = (*kept, *more)
    return replace(design, **fields)


def terminal(tracks=12, crossovers=20, mph=20):
    """Stub tracks behind two ladders of crossovers, 40 switches in all.

    The approach has a signal on every track, so each route in has many paths to each platform.
    """
    railroad = Railroad()
    throat_end = 6_200 + 150 * crossovers
    end = throat_end + 1_500
    for n in range(1, tracks + 1):
        railroad.track(f"T{n}", 0, end, 15 * n, end_kind="bumper")
        railroad.signal(f"A{n}", f"T{n}", 2_500, EAST)
        railroad.signal(f"B{n}", f"T{n}", 2_500, WEST)
        railroad.signal(f"{2 * n}E", f"T{n}", 6_000, EAST, cp="Terminal")
        railroad.signal(f"{2 * n}W", f"T{n}", throat_end, WEST, cp="Terminal")
    pairs = [(n, n + 1) for n in range(1, tracks)] + [(n, n - 1) for n in range(tracks, 1, -1)]
    for index in range(crossovers):
        near, far = pairs[index % len(pairs)]
        feet = 6_100 + 150 * index
        railroad.turnout(
            str(2 * index + 1), 10, f"T{near}", feet, f"T{far}", feet + 140, cp="Terminal"
        )
    return railroad.speed(0, end, mph, min(mph, 50)).grade(0, end, 0).design


def as_lines(design, copies):
    """The design repeated on so many lines, each linked to the next by the tracks at its end."""
    start, end = design.extent
    first = sorted((t for t in design.tracks if t.start == start), key=lambda t: abs(t.offset_ft))
    last = sorted((t for t in design.tracks if t.end == end), key=lambda t: abs(t.offset_ft))
    placed = [item for item in design.items() if not isinstance(item, Train | Service)]
    added = []
    for n in range(1, copies):
        way = design.line.increasing_direction
        added.append(
            ReferenceLine(id=f"line-{n}", name=f"L{n}", number=n, increasing_direction=way)
        )
        for item in placed:
            item = with_mapped(item, partial(add, line_origin(n)), "position")
            item = with_mapped(item, f"{{}}~{n}".format, *ID_ROLES)
            name = {"name": f"{item.name} {n + 1}"} if isinstance(item, ControlPoint) else {}
            added.append(replace(item, id=f"{item.id}~{n}", **name))
        for low, high in zip(last, first, strict=False):
            ends = {"from_track": low.id + f"~{n - 1}" * (n > 1), "to_track": f"{high.id}~{n}"}
            ends |= {
                "from_position": line_origin(n - 1) + end,
                "to_position": line_origin(n) + start,
            }
            added.append(Link(id=f"link-{n}-{low.id}", **ends))
    return put(design, *added)


def short_lines(count=80):
    """A plant of so many short lines, linked in a row, each with an absolute signal either way."""
    railroad = Railroad()
    for n in range(1, count + 1):
        railroad.line(f"L{n}", n).track(f"T{n}", on_line(n, 0), on_line(n, 1_500))
        railroad.speed(on_line(n, 0), on_line(n, 1_500), 30, 20).grade(
            on_line(n, 0), on_line(n, 1_500), 0
        )
        for name, way in ((f"{n}E", EAST), (f"{n}W", WEST)):
            railroad.signal(name, f"T{n}", on_line(n, 700), way, cp="Plant")
        if n > 1:
            railroad.link(f"T{n - 1}", on_line(n - 1, 1_500), f"T{n}", on_line(n, 0))
    return railroad.design


def ladder(tracks):
    """A yard of stub tracks, each leading off the one before, with a signal out of each."""
    throat_end = 6_200 + 150 * tracks
    end = throat_end + 1_500
    railroad = Railroad().track("T1", 0, end, end_kind="bumper")
    railroad.signal("A", "T1", 2_500).signal("2E", "T1", 6_000, cp="Yard")
    for n in range(2, tracks + 1):
        feet = 6_100 + 150 * (n - 2)
        railroad.track(f"T{n}", feet + 140, end, 15 * (n - 1), end_kind="bumper")
        railroad.turnout(str(2 * n - 3), 10, f"T{n - 1}", feet, f"T{n}", feet + 140, cp="Yard")
    for n in range(1, tracks + 1):
        railroad.signal(f"{2 * n}W", f"T{n}", throat_end, WEST, cp="Yard")
    return railroad.speed(0, end, 20, 20).grade(0, end, 0).design
