"""The speeds at which 49 CFR 236.0 asks for signals, and where 236.302 starts route locking."""

from collections.abc import Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.speeds import SpeedZone
from model.checks.builders import finding
from model.checks.territory import signaled_legs
from model.design import Track
from model.design.titles import span_text
from model.findings import Finding
from model.ground.indexes import index_of_points
from model.grouping import grouped, merged_spans
from model.standards.standard import Standard
from model.track.paths import place_of
from model.track.walks import either_way
from model.units import Direction, Span, from_feet, to_feet
from model.wording import ft, listed

_OWN_JOINT = from_feet(50)  # a joint that is drawn this near a signal is taken as the signal's


class _Fast(NamedTuple):
    track: Track
    span: Span
    mph: float
    standard: Standard


def _zones(analysis: Analysis) -> Iterator[tuple[Track, SpeedZone, Standard]]:
    """Yield the speeds that are given for main track under the federal rules."""
    for track in analysis.network.tracks.values():
        zones = (zone for way in Direction for zone in analysis.speeds.zones(track.id, way))
        for zone in dict.fromkeys(zones) if track.kind == "main" else ():
            standard = analysis.design.standard_at((zone.start + zone.end) // 2)
            if zone.listed and standard.limits.federal.applies:
                yield track, zone, standard


def check_block_signals(analysis: Analysis) -> Iterator[Finding]:
    """Find main track that is too fast to do without block signals."""
    blocks = {
        track: merged_spans({leg.span for leg in legs})
        for track, legs in analysis.derived(signaled_legs).items()
    }
    found: list[_Fast] = []
    for track, zone, standard in _zones(analysis):
        rule, mph = standard.limits.federal, zone.mph
        if mph.passenger >= rule.block_passenger_mph or mph.freight >= rule.block_freight_mph:
            signaled = track.is_signaled and not standard.signaling.by_sight
            dark = _outside(blocks.get(track.id, []) if signaled else [], zone.start, zone.end)
            found += (_Fast(track, span, max(mph), standard) for span in dark)
    for rule, rows in grouped(found, lambda row: row.standard.limits.federal).items():
        yield finding(
            analysis.design,
            "federal-speed",
            "warning",
            [row.track for row in rows],
            rows[0].span[0],
            f"No automatic block signal governs {_where(analysis, rows)}. From "
            f"{rule.block_passenger_mph:g} mph for passenger trains or {rule.block_freight_mph:g} "
            "for freight, that takes block signals or PTC. Add signals, or lower the speed.",
            limit=rule.section("236.0(c)"),
            topic="block",
            mph=max(row.mph for row in rows),
        )


def _outside(spans: list[Span], low: int, high: int) -> Iterator[Span]:
    """Yield the parts of a stretch that none of these ascending spans covers."""
    for start, end in spans:
        if start >= high:
            break
        if start > low:
            yield low, start
        low = max(low, end)
    if low < high:
        yield low, high


def check_train_control(analysis: Analysis) -> Iterator[Finding]:
    """Find main track that is too fast for wayside signals alone."""
    found = [
        _Fast(track, (zone.start, zone.end), max(zone.mph), standard)
        for track, zone, standard in _zones(analysis)
        if max(zone.mph) >= standard.limits.federal.train_control_mph
    ]
    alike = grouped(found, lambda r: (r.standard.limits.federal, r.standard.signaling.cab_signals))
    for (rule, cab), rows in alike.items():
        remedy = "Confirm one or the other" if cab else "Provide one, or lower the speed"
        yield finding(
            analysis.design,
            "federal-speed",
            "note" if cab else "warning",
            [row.track for row in rows],
            rows[0].span[0],
            f"From {rule.train_control_mph:g} mph, trains need PTC, or cab signals or train "
            "control that the FRA has approved in its place. That holds for "
            f"{_where(analysis, rows)}. {remedy}.",
            limit=rule.section("236.0(d)"),
            topic="cab signals" if cab else "train control",
            mph=max(row.mph for row in rows),
        )


def _where(analysis: Analysis, rows: list[_Fast]) -> str:
    """Return the tracks, mileposts and top speed of these rows, as part of a sentence."""
    parts = []
    for on_track in grouped(rows, lambda row: row.track.id).values():
        spans = sorted(row.span for row in on_track)
        whole = spans[0][0], max(end for _, end in spans)
        some = "parts of " if any(_outside(spans, *whole)) else ""
        parts.append(f"{some}{on_track[0].track.name} from {span_text(analysis.design, whole)}")
    return f"{listed(parts)}, at up to {max(row.mph for row in rows):g} mph"


def check_locking_joints(analysis: Analysis) -> Iterator[Finding]:
    """Find home signals whose joint is drawn so far past them that route locking starts late."""
    design, network = analysis.design, analysis.network
    joints = index_of_points(network.joints)
    for signal in network.signals.values() if network.joints else ():
        rule = design.standard_at(signal.position).limits.federal
        if signal.kind != "absolute" or not rule.applies:
            continue
        near = either_way(network.graph, place_of(signal), _OWN_JOINT)
        own = near.distance_to(signal.track, signal.position) or 0
        drawn = [
            (to_feet(distance - own), joint)
            for joint in joints.along(near.legs)
            if (distance := near.distance_to(joint.track, joint.position)) is not None
        ]
        if drawn and min(feet for feet, _ in drawn) > rule.route_locking_ft:
            feet, joint = min(drawn, key=lambda pair: pair[0])
            yield finding(
                design,
                "route-locking",
                "warning",
                [signal, joint],
                signal.position,
                f"The joint of {design.label(signal)} is drawn {ft(feet)} past it, and route "
                f"locking must take effect within {ft(rule.route_locking_ft)}. The locking table "
                "counts on a joint at the signal: move this one there, or draw another.",
                limit=rule.section("236.302"),
                subject=design.label(signal),
                distance_ft=feet,
                limit_ft=rule.route_locking_ft,
            )
