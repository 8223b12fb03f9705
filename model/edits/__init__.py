"""Edits: pure functions from one design to the next. One that cannot be done raises InputError."""

from model.design.clip import Clip
from model.edits.add import (
    add_dimension,
    add_exclusion,
    add_house,
    add_joint,
    add_loop,
    add_note,
    add_obstruction,
    add_signal,
    add_signal_pair,
)
from model.edits.band_painting import paint_curve, paint_grade, paint_speed
from model.edits.changing import change, change_each, move_end
from model.edits.clipboard import CLIP_MIME_TYPE, clip_from_bytes, clip_to_bytes, copy, paste
from model.edits.control_points import add_control_point, protect_switches
from model.edits.corridor import add_crossing, add_platform, add_structure, platform_beside
from model.edits.deleting import delete
from model.edits.descriptions import added_ids, describe, side_effects
from model.edits.fill import fill_signals
from model.edits.label_nudges import nudge_label, reset_label
from model.edits.line_templates import add_balloon_loop, add_branch, add_railroad_crossing, add_wye
from model.edits.mirroring import mirror
from model.edits.moving import move, move_limits, moved_with
from model.edits.names import apply_standard_names, name_fits, propose_name, rename, renumbering
from model.edits.plant_templates import (
    add_double_slip,
    add_end_of_siding,
    add_interlocked_diamond,
    add_island_platform,
    add_junction,
    add_movable_bridge,
    add_passing_siding,
    add_scissors,
    add_universal_crossover,
)
from model.edits.queries import connection_length, track_at
from model.edits.reference_lines import add_line, add_line_from, cut_line, rename_line
from model.edits.special_work import add_device, add_diamond, add_link, add_shift
from model.edits.tracks import add_track, join_tracks, split_track
from model.edits.turnouts import add_crossover, add_turnout, connect_track_end

__all__ = [
    "CLIP_MIME_TYPE",
    "Clip",
    "add_balloon_loop",
    "add_branch",
    "add_control_point",
    "add_crossing",
    "add_crossover",
    "add_device",
    "add_diamond",
    "add_dimension",
    "add_double_slip",
    "add_end_of_siding",
    "add_exclusion",
    "add_house",
    "add_interlocked_diamond",
    "add_island_platform",
    "add_joint",
    "add_junction",
    "add_line",
    "add_line_from",
    "add_link",
    "add_loop",
    "add_movable_bridge",
    "add_note",
    "add_obstruction",
    "add_passing_siding",
    "add_platform",
    "add_railroad_crossing",
    "add_scissors",
    "add_shift",
    "add_signal",
    "add_signal_pair",
    "add_structure",
    "add_track",
    "add_turnout",
    "add_universal_crossover",
    "add_wye",
    "added_ids",
    "apply_standard_names",
    "change",
    "change_each",
    "clip_from_bytes",
    "clip_to_bytes",
    "connect_track_end",
    "connection_length",
    "copy",
    "cut_line",
    "delete",
    "describe",
    "fill_signals",
    "join_tracks",
    "mirror",
    "move",
    "move_end",
    "move_limits",
    "moved_with",
    "name_fits",
    "nudge_label",
    "paint_curve",
    "paint_grade",
    "paint_speed",
    "paste",
    "platform_beside",
    "propose_name",
    "protect_switches",
    "rename",
    "rename_line",
    "renumbering",
    "reset_label",
    "side_effects",
    "split_track",
    "track_at",
]
