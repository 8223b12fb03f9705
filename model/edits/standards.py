"""Changing the standards that a design carries."""

from msgspec.structs import replace

from model.design import Design, put, with_standard
from model.design.territories import standard_keys_in_use
from model.errors import InputError
from model.phases import in_every_phase
from model.standards.corrections import corrected
from model.standards.edit_marks import with_edits_marked
from model.standards.library import built_in, built_in_keys
from model.standards.standard import Standard
from model.standards.validation import standard_problems


def standards_in_use(design: Design) -> list[Standard]:
    """Return the standards that the design uses, the first line's first."""
    return [design.standards_by_key[key] for key in standard_keys_in_use(design)]


def require_valid_standard(standard: Standard) -> None:
    """Raise InputError with every problem that the standard has."""
    if found := standard_problems(standard):
        raise InputError(*found)


def replace_standard(design: Design, old_key: str, standard: Standard) -> Design:
    """Use `standard` in place of the one with `old_key`. An unedited old copy is dropped."""
    if design.staging:
        return in_every_phase(design, lambda each: replace_standard(each, old_key, standard))
    require_valid_standard(standard)
    for other in standards_in_use(design):
        if other.key == standard.key != old_key and other != standard:
            raise InputError(
                f"key: this design already uses another standard with the key {standard.key!r}. "
                "Give this one a key of its own."
            )
    for holders in (design.territories, design.lines):
        changed = (replace(h, standard=standard.key) for h in holders if h.standard == old_key)
        design = put(design, *changed)
    if design.line.standard == old_key:
        design = replace(design, line=replace(design.line, standard=standard.key))
    kept = (
        s
        for s in design.standards
        if s.key == standard.key or s.key != old_key or not is_built_in(s)
    )
    return with_standard(replace(design, standards=tuple(kept)), standard)


def update_standards(design: Design) -> Design:
    """Return the design with each outdated, unedited built-in standard brought up to date."""
    for standard in standards_in_use(design):
        if new := corrected(standard):
            design = replace_standard(design, standard.key, new)
    return design


def is_built_in(standard: Standard) -> bool:
    """Return whether the standard is exactly as this version ships it."""
    return standard.key in built_in_keys() and standard == built_in(standard.key)


def as_edited(old: Standard, new: Standard) -> Standard:
    """Return `new` marked as edited, so that no changed figure is credited to its source."""
    stand_ins = {(curve.train, curve.source) for curve in old.braking if curve.illustrative}
    for curve in new.braking:
        if not curve.illustrative and (curve.train, curve.source) in stand_ins:
            raise InputError(
                f"braking ({curve.train}): source: say where the figures come from, "
                "now that they are not illustrative."
            )
    return with_edits_marked(new, [old], [built_in(key).name for key in built_in_keys()])
