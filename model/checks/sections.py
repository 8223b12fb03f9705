"""Power switches that share a track circuit, though a joint could separate them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.checks.switches import (
    Neighbors,
    are_parallel,
    is_double_slip,
    neighbors,
    room_between,
    too_close,
)
from model.design import ControlPoint, Design, Id, IdSource, Joint, Turnout, put
from model.findings import Finding, Mend
from model.grouping import grouped
from model.standards.limits import Sections
from model.units import Position
from model.wording import agreeing, listed


class _Shared(NamedTuple):
    turnouts: tuple[Turnout, Turnout]
    track: Id
    joint: Position  # the one that would part them
    parallel: bool
    rule: Sections


def _shared(analysis: Analysis, pair: Neighbors) -> _Shared | None:
    """Return the joint that two switches in one circuit should have between them, if any."""
    one, other, path = pair.first.turnout, pair.second.turnout, pair.path
    rule = analysis.design.standard_at(one.from_position).limits.sections
    if rule is None or one.control_point != other.control_point or is_double_slip(pair):
        return None
    if {one.operation, other.operation} != {"power"}:
        return None
    # A joint right at a point of switch parts it only from what lies behind the points.
    idle = {end for end, heel in zip((0, path.length), pair.heels, strict=True) if heel}
    if analysis.circuits.joints_along(path).keys() - idle:
        return None
    first, last = room_between(analysis, pair)
    parallel = are_parallel(analysis, pair) and not too_close(analysis, pair)
    if not parallel and not (rule.every_switch and first <= last):
        return None
    joint = path.place_at((first + last if first <= last else path.length) // 2)
    return _Shared((one, other), joint.path, joint.position, parallel, rule)


def check_sections(analysis: Analysis) -> Iterator[Finding]:
    """Find power switches that share a track circuit, and offer the joints that part them."""
    design = analysis.design
    found = (row for pair in analysis.derived(neighbors) if (row := _shared(analysis, pair)))
    along = sorted(found, key=lambda row: row.joint)
    for (parallel, rule), rows in grouped(along, lambda row: (row.parallel, row.rule)).items():
        places = listed(_place(design, row) for row in rows)
        count = "a joint" if len(rows) == 1 else f"{len(rows)} joints"
        if parallel:
            text = (
                f"Parallel routes share a track circuit at {places}, so moves that do not "
                "interfere cannot be made together."
            )
        else:
            text = (
                f"Power switches share a track circuit at {places}, so none is released behind a "
                "train until it has left them all."
            )
        label = f"Add the {agreeing(rows, 'joint', 'joints')}"
        yield finding(
            design,
            "sectional-release",
            "warning" if parallel else "note",
            [turnout for row in rows for turnout in row.turnouts],
            rows[0].joint,
            f"{text} Add {count} between the switches.",
            limit=rule,
            topic="parallel" if parallel else "release",
            mend=Mend(label, partial(_with_joints, rows=rows)),
            count=len(rows),
        )


def _place(design: Design, row: _Shared) -> str:
    owner = design.find(ControlPoint, row.turnouts[0].control_point)
    return owner.name if owner else design.stationing.mp_text(row.joint)


def _with_joints(design: Design, rows: list[_Shared]) -> Design:
    new_id = IdSource(design)
    return put(design, *(Joint(id=new_id(Joint), track=r.track, position=r.joint) for r in rows))
