"""New, removed and future work, for a marked-up set."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from export.drawing import layers
from export.drawing.primitives import Layer
from export.markup.palette import PALETTES
from model.analysis.analysis import Analysis
from model.design import Id
from model.design.sheet_set import Palette
from model.phase_analyses import analysis_at
from model.phases import FUTURE
from model.phases.recording import recorded
from model.review.compare import Comparison
from model.review.cutover import phase_comparison
from model.units import Position


@dataclass(frozen=True, slots=True)
class Marks:
    """The objects that plans draw as new or removed, with the layers and letters for them.

    `removed` holds ids of the old design. An object that moved is both new and removed.
    """

    new: frozenset[Id]
    old: Analysis
    removed: frozenset[Id]
    new_layer: Layer
    removed_layer: Layer
    new_joints: frozenset[tuple[Id, Position]] = frozenset()  # each with its track
    removed_joints: frozenset[tuple[Id, Position]] = frozenset()
    new_mark: str = "X"
    removed_mark: str = "O"
    # Of a track that was only lengthened or shortened, the stretch that stays: by new id, by old.
    kept_in_new: Mapping[Id, tuple[Position, Position]] = field(default_factory=dict)
    kept_in_old: Mapping[Id, tuple[Position, Position]] = field(default_factory=dict)
    # Future work is drawn as removed work is: from another design, under what stands.
    future: "Marks | None" = None


def marks_of(comparison: Comparison | None, palette: Palette) -> Marks | None:
    """Return the marks for what differs, or None if nothing does."""
    if not comparison:
        return None
    colors = PALETTES[palette]
    new, removed = comparison.marked_ids
    return Marks(
        new=new,
        old=comparison.old,
        removed=removed,
        new_layer=colors.new,
        removed_layer=colors.removed,
        new_joints=comparison.marked_joints[0],
        removed_joints=comparison.marked_joints[1],
        kept_in_new=comparison.kept_track[0],
        kept_in_old=comparison.kept_track[1],
    )


def future_marks(analysis: Analysis, marks: Marks | None) -> Marks | None:
    """Return the marks with future work added, if the design is at its last phase."""
    staging = analysis.design.staging
    if staging is None or staging.steps_done != len(staging.phases):
        return marks
    comparison = recorded(analysis.design).future.has_work and analysis_at(
        analysis, FUTURE
    ).derived(phase_comparison)
    if not comparison:
        return marks
    plain = Marks(frozenset(), analysis, frozenset(), layers.FUTURE, layers.FUTURE)
    future = replace(
        plain,
        old=comparison.new,
        removed=frozenset(c.new.id for c in comparison.layout if c.new and c.kind != "changed"),
        removed_joints=comparison.marked_joints[0],
        removed_mark="FUTURE",
        kept_in_old=comparison.kept_track[0],
    )
    return replace(marks or plain, future=future)
