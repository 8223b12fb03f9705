"""Hand switches that a train runs onto point first, with nothing to show how they lie."""

from collections.abc import Iterator

from model.analysis.analysis import Analysis
from model.checks.report import finding
from model.findings import Finding
from model.units import from_feet
from model.wording import ft


def check_point_indicators(analysis: Analysis) -> Iterator[Finding]:
    for turnout in analysis.network.turnouts.values():
        design, ground = analysis.design, analysis.ground
        rule = design.standard_at(turnout.from_position).limits.point_indicator
        if rule is None or turnout.operation == "power":
            continue
        for point in analysis.network.switch_points[turnout.id]:
            track, sign = analysis.network.tracks[point.track], point.leaving.sign
            if point.is_track_end or track.kind != "main":
                continue
            if ground.runs_with_traffic(track, point.position, sign) is False:
                continue
            ends = point.position - from_feet(rule.feet), point.position + from_feet(rule.feet)
            if not any(
                (signal.style, signal.track, signal.direction)
                == ("point-indicator", track.id, point.leaving)
                for signal in ground.signals.between(*ends)
            ):
                way = design.line.compass(point.leaving)
                yield finding(
                    design,
                    "point-indicator",
                    "note",
                    [turnout],
                    point.position,
                    f"Hand switch {design.label(turnout)} faces {way}"
                    f"bound trains on {track.name}, and has no point indicator within "
                    f"{ft(rule.feet)}. Add one, unless the railroad rules that it needs none.",
                    limit=rule,
                    topic=track.id,
                )
