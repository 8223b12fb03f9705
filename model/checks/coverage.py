"""Which rules did not run, because a standard gives no limits for them."""

from model.design import Design
from model.design.territories import standard_keys_in_use
from model.standards.standard import Standard
from model.wording import listed

# Every section of `Limits` that can be left out, and what then goes unchecked.
OPTIONAL_RULES = {
    "point_indicator": "point indicators",
    "dwarf": "the height of dwarfs",
    "dwarf_use": "where dwarfs may stand",
    "mast": "the height of masts",
    "overhead": "overhead clearance above the height of a car",
    "signal_side": "the side on which signals stand",
    "clear_of_houses": "houses in the view for a stop",
    "spread_lens": "spread lenses",
    "station_sighting": "sighting from stations",
    "approach_lighting": "approach lighting",
    "switch_points": "the spacing of switch points",
    "track_centers": "track centers above the width of a car",
    "sections": "sectional release",
    "block_length": "block lengths",
    "numbering": "signal numbers",
    "code_line": "code lines",
    "helper_rods": "helper rods",
    "platform_signal": "platform signals",
    "loops": "TWC loops",
    "houses_only": "wayside cases",
    "crossing_signs": "crossing signs",
}


def rules_not_run(design: Design) -> list[str]:
    """Return a sentence for each standard in use that leaves some rules out."""
    in_use = standard_keys_in_use(design)
    return [
        f"Not checked under {standard.name}, which has no rule for them: {listed(rules)}."
        for standard in design.standards
        if standard.key in in_use and (rules := _unchecked_rules(standard))
    ]


def _unchecked_rules(standard: Standard) -> list[str]:
    limits, by_sight = standard.limits, standard.signaling.by_sight
    others = {
        "the federal rules (49 CFR 236)": not limits.federal.applies,
        "locks on hand switches": by_sight and not limits.hand_switch.by_sight,
        "approach signals": by_sight,
        "the length of clear view": limits.sighting.view_ft is None,
        "the circuits that release locking": limits.locking.release_circuits is None,
    }
    sections = [words for key, words in OPTIONAL_RULES.items() if getattr(limits, key) is None]
    return [words for words, left_out in others.items() if left_out] + sections
