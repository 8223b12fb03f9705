"""Lists the checks, and runs them."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from model.analysis.analysis import Analysis
from model.checkpoints import checkpoint
from model.checks import (
    adjacent_tracks,
    approach_signals,
    boundaries,
    clearance,
    control_points,
    devices,
    diamonds,
    federal,
    grade_crossings,
    hand_switches,
    heads,
    indicators,
    joints,
    levers,
    loops,
    names,
    opposing,
    overrides,
    parallel,
    phasing,
    profile_rows,
    protection,
    sections,
    sighting,
    slips,
    spacing,
    standards,
    stations,
    structures,
    untold,
)
from model.findings import Finding
from model.locking.protection import check_flank_locks

Check: TypeAlias = Callable[[Analysis], Iterable[Finding]]

# Each finding of these rests only on what lies within NEARBY_FT of it, or between its signals and
# the next ones. After an edit the editor runs them on that part of the railroad alone.
NEARBY_FT = 10_560
NEARBY_CHECKS: tuple[Check, ...] = (
    protection.check_power_switches,
    hand_switches.check_hand_switches,
    approach_signals.check_approach_signals,
    opposing.check_opposing_signals,
    federal.check_locking_joints,
    diamonds.check_diamonds,
    diamonds.check_fouling,
    indicators.check_point_indicators,
    heads.check_heads,
    untold.check_untold_dangers,
    clearance.check_signal_clearance,
    clearance.check_house_clearance,
    structures.check_platforms,
    structures.check_structures,
    sighting.check_clear_view,
    sighting.check_stopping_sight,
    sighting.check_spread_lenses,
    stations.check_station_sighting,
    stations.check_platform_signals,
    parallel.check_switch_points,
    joints.check_fouling_points,
    parallel.check_turnout_lengths,
    spacing.check_block_lengths,
    names.check_numbers,
    control_points.check_route_release,
    grade_crossings.check_crossings,
    grade_crossings.check_crossing_ground,
)
# These read no signal, joint or override, so an edit to those alone does not run them again.
SIGNAL_FREE_CHECKS: tuple[Check, ...] = (
    parallel.check_track_centers,
    adjacent_tracks.check_tracks_beside,
    adjacent_tracks.check_crossed_links,
    boundaries.check_passenger_links,
    slips.check_open_ends,
    slips.check_broken_tracks,
    slips.check_unused_speeds,
    slips.check_derail_directions,
    federal.check_train_control,
    profile_rows.check_profile,
    standards.check_standards,
    standards.check_loss_of_shunt,
    control_points.check_helper_rods,
    grade_crossings.check_crossing_equipment,
    grade_crossings.check_crossing_stations,
    grade_crossings.check_crossing_signs,
)
# It is always right to list a check here.
CHECKS: tuple[Check, ...] = (
    *NEARBY_CHECKS,
    *SIGNAL_FREE_CHECKS,
    sections.check_sections,
    boundaries.check_standard_changes,
    boundaries.check_signals_on_boundaries,
    overrides.check_dropping_signals,
    hand_switches.check_unlocked_ways_in,
    phasing.check_phasing,
    sighting.check_approach_lighting,
    protection.check_interlockings,
    federal.check_block_signals,
    devices.check_devices,
    devices.check_unsignaled_track,
    levers.check_levers,
    check_flank_locks,
    spacing.check_exclusions,
    names.check_duplicate_names,
    control_points.check_code_lines,
    control_points.check_time_locking,
    control_points.check_houses_only,
    loops.check_loops,
)


def run_checks(analysis: Analysis, checks: Iterable[Check] = CHECKS) -> list[Finding]:
    """Return what the checks find. One that crashes keeps what it had found, and is an error."""
    findings: list[Finding] = []
    for check in checks:
        checkpoint()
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
            "design has not passed it. Fix the other errors first. If this one stays, report it "
            "with the design file."
        ),
    )
