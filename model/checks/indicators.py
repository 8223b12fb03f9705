"""Hand switches that a train runs onto point first, with nothing to show how they lie."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.builders import finding
from model.checks.switches import toe_of
from model.findings import Finding
from model.track.walks import either_way
from model.units import from_feet
from model.wording import ft


def check_point_indicators(analysis: Analysis) -> Iterator[Finding]:
    """Find facing hand switches on main track that have no point indicator near them."""
    design, ground = analysis.design, analysis.ground
    for point in (point for ends in analysis.network.switch_points.values() for point in ends):
        turnout, track = point.turnout, analysis.network.tracks[point.track]
        rule = design.standard_at(turnout.from_position).limits.point_indicator
        if rule is None or turnout.operation == "power" or point.is_track_end:
            continue
        usual = ground.runs_with_traffic(track, point.position, point.leaving.sign)
        if track.kind != "main" or usual is False:
            continue
        if not any(
            (signal.style, signal.direction) == ("point-indicator", leg.direction)
            for leg in either_way(ground.graph, toe_of(point), from_feet(rule.feet)).legs
            for signal in ground.signals_on(leg)
        ):
            way = design.line_at(point.position).compass(point.leaving)
            yield finding(
                design,
                "point-indicator",
                "note",
                [turnout],
                point.position,
                f"Hand switch {design.label(turnout)} faces {way}bound trains on {track.name}, and "
                f"has no point indicator within {ft(rule.feet)}. Add one, unless the railroad "
                "rules that it needs none.",
                limit=rule,
                topic=track.id,
            )
