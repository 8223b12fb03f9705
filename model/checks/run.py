"""Runs every check."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from model.analysis.analysis import Analysis
from model.checks import (
    approach_signals,
    clearance,
    control_points,
    crossings,
    devices,
    diamonds,
    federal,
    hand_switches,
    heads,
    indicators,
    joints,
    levers,
    loops,
    names,
    opposing,
    parallel,
    phasing,
    profile,
    protection,
    sections,
    sighting,
    spacing,
    standards,
    stations,
)
from model.findings import Finding
from model.giving_way import give_way
from model.locking.protection import check_flank_locks

Check: TypeAlias = Callable[[Analysis], Iterable[Finding]]

CHECKS: tuple[Check, ...] = (
    phasing.check_phasing,
    protection.check_power_switches,
    hand_switches.check_hand_switches,
    protection.check_interlockings,
    approach_signals.check_approach_signals,
    opposing.check_opposing_signals,
    federal.check_block_signals,
    federal.check_train_control,
    federal.check_locking_joints,
    diamonds.check_diamonds,
    diamonds.check_fouling,
    devices.check_devices,
    devices.check_unsignaled_track,
    levers.check_levers,
    check_flank_locks,
    indicators.check_point_indicators,
    heads.check_heads,
    standards.check_standards,
    clearance.check_signal_clearance,
    clearance.check_house_clearance,
    sighting.check_clear_view,
    sighting.check_stopping_sight,
    sighting.check_spread_lenses,
    sighting.check_approach_lighting,
    stations.check_station_sighting,
    stations.check_platform_signals,
    parallel.check_switch_points,
    parallel.check_track_centers,
    joints.check_fouling_points,
    parallel.check_turnout_lengths,
    sections.check_sections,
    spacing.check_block_lengths,
    spacing.check_exclusions,
    names.check_numbers,
    names.check_duplicate_names,
    profile.check_profile,
    control_points.check_code_lines,
    control_points.check_helper_rods,
    control_points.check_time_locking,
    control_points.check_route_release,
    control_points.check_houses_only,
    loops.check_loops,
    crossings.check_crossings,
    crossings.check_crossing_equipment,
    crossings.check_crossing_stations,
    crossings.check_crossing_signs,
)


def run_checks(analysis: Analysis, checks: Iterable[Check] = CHECKS) -> list[Finding]:
    """Return what the checks find. One that crashes keeps what it had found, and is an error."""
    findings: list[Finding] = []
    for check in checks:
        give_way()
        try:
            for finding in check(analysis):
                findings.append(finding)
        except Exception as error:
            findings.append(_crashed(check, error))
    return findings


def _crashed(check: Check, error: Exception) -> Finding:
    name = check.__name__.removeprefix("check_").replace("_", " ")
    return Finding(
        rule="check-failed",
        severity="error",
        subject=name,
        topic=check.__name__,
        message=(
            f"The check of {name} could not finish ({type(error).__name__}: {error}), so the "
            "design has not passed it. Mend the other errors first; if this one stays, report it "
            "with the design file."
        ),
    )
