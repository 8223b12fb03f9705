"""Power switches that share a track circuit, though a joint could part them."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.checks.clashes import (
    Pair,
    are_parallel,
    fouling_point,
    successive_switches,
    too_close,
)
from model.checks.report import finding
from model.design import ControlPoint, Design, Id, IdSource, Joint, Turnout, put
from model.findings import Finding, Mend
from model.ground.tracing import joints_on
from model.grouping import grouped
from model.standards.limits import Sections
from model.track.paths import Leg
from model.units import Direction, Position
from model.wording import agreeing, listed


class _Shared(NamedTuple):
    turnouts: tuple[Turnout, Turnout]
    track: Id
    joint: Position  # the one that would part them
    parallel: bool
    rule: Sections


def _pairs(analysis: Analysis) -> dict[Id, list[Pair]]:
    return grouped(successive_switches(analysis), lambda pair: pair[0].turnout.id)


def _shared(analysis: Analysis) -> Iterator[_Shared]:
    for turnout in analysis.network.turnouts.values():
        rule = analysis.design.standard_at(turnout.from_position).limits.sections
        if rule is None or turnout.operation != "power":
            continue
        for low, high in analysis.derived(_pairs).get(turnout.id, ()):
            other = high.turnout
            if other.operation != "power" or other.control_point != turnout.control_point:
                continue
            # A joint right at a point of switch parts it only from what lies behind the points.
            idle = {low.position} if low.leaving.sign > 0 else set()
            idle |= {high.position} if high.leaving.sign < 0 else set()
            if (
                set(
                    joints_on(
                        analysis, Leg(low.track, low.position, high.position, Direction.INCREASING)
                    )
                )
                - idle
            ):
                continue
            first = max(low.position, fouling_point(analysis, low))
            last = min(high.position, fouling_point(analysis, high))
            parallel = are_parallel(analysis.network, low, high) and not too_close(
                analysis, low, high
            )
            if parallel or (rule.every_switch and first <= last):
                middle = first + last if first <= last else low.position + high.position
                yield _Shared((turnout, other), low.track, middle // 2, parallel, rule)


def _alike(analysis: Analysis) -> Iterable[list[_Shared]]:
    rows = sorted(_shared(analysis), key=lambda row: row.joint)
    return grouped(rows, lambda row: (row.parallel, row.rule)).values()


def check_sections(analysis: Analysis) -> Iterator[Finding]:
    for rows in _alike(analysis):
        design = analysis.design
        places = listed(_place(design, row) for row in rows)
        count = "a joint" if len(rows) == 1 else f"{len(rows)} joints"
        if rows[0].parallel:
            text = (
                f"Parallel routes share a track circuit at {places}, so moves that do not "
                "interfere cannot be made together."
            )
        else:
            text = (
                f"Power switches share a track circuit at {places}, so none is released behind a "
                "train until it has left them all."
            )
        yield finding(
            design,
            "sectional-release",
            "warning" if rows[0].parallel else "note",
            [turnout for row in rows for turnout in row.turnouts],
            rows[0].joint,
            f"{text} Add {count} between the switches.",
            limit=rows[0].rule,
            topic="parallel" if rows[0].parallel else "release",
            mend=Mend(
                f"Add the {agreeing(rows, 'joint', 'joints')}", partial(_with_joints, rows=rows)
            ),
            count=len(rows),
        )


def _place(design: Design, row: _Shared) -> str:
    owner = design.find(ControlPoint, row.turnouts[0].control_point)
    return owner.name if owner else design.stationing.mp_text(row.joint)


def _with_joints(design: Design, rows: list[_Shared]) -> Design:
    new_id = IdSource(design)
    return put(design, *(Joint(id=new_id(Joint), track=r.track, position=r.joint) for r in rows))
