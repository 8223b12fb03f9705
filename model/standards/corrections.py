"""Recognizes unedited copies of the standards that earlier versions shipped."""

import hashlib
import json
from collections.abc import Iterator, Mapping

from msgspec import Struct
from msgspec.structs import asdict, replace

from model.record import plain_data
from model.standards.library import built_in
from model.standards.standard import Standard
from model.wording import listed

# By key, the digest of each released form. Add a standard's digest here before correcting it.
_RELEASED: dict[str, tuple[str, ...]] = {
    "baltimore-ohio": ("8d6f8ee716f2cb37afd8",),
    "caltrain": ("cb0614c4999e88a84190",),
    "cror": ("5209b455bcbcdc33c219",),
    "manual-block": ("11960ab5575aaac554bc",),
    "nec-cab-4": ("607d9d78e15e56dcc6f0",),
    "nec-cab-7": ("40f601db081543e6533e",),
    "norac": ("e7998619c5ad82a7c883",),
    "rtd-street": ("eebb3a2986862ff4a5de",),
    "rtd": ("8d85d72a2609a81ad19a",),
    "union-pacific": ("5d050e5aa9d17f621d44",),
}
_MOST_NAMED = 6
_WORDING = {"indication", "unconfirmed", "source", "clause", "rule"}
_PHRASES = {
    "lamps": "the lamps of",
    "dwarf_lamps": "the dwarf lamps of",
    "holds": "the speed that braking starts from after",
    "resumes": "the speed that braking starts from after",
}


def standard_digest(standard: Standard) -> str:
    """Return a digest that is the same for a design's copy and for the file it came from."""
    stored = replace(standard, signaling=replace(standard.signaling, repeats_diverging=True))
    return hashlib.sha256(json.dumps(plain_data(stored), sort_keys=True).encode()).hexdigest()[:20]


def corrected(standard: Standard) -> Standard | None:
    """Return today's version of a standard if this is an unedited older copy, or else None."""
    released = _RELEASED.get(standard.key)
    if not released or standard == built_in(standard.key):
        return None
    return built_in(standard.key) if standard_digest(standard) in released else None


def differences(old: Standard, new: Standard) -> list[str]:
    """Return what taking `new` would change, as phrases such as `adds the aspect Clear`."""
    found = [
        *_added_and_dropped("aspect", old.aspects_by_name, new.aspects_by_name),
        *_changed_aspects(old, new),
        *_added_and_dropped("speed", old.speeds_by_name, new.speeds_by_name),
    ]
    speeds = [s.name for s in new.speeds if _changed_keys(old.speeds_by_name.get(s.name, s), s)]
    if speeds:
        found.append(f"changes the speed {listed(speeds)}")
    if old.signaling.repeats_diverging and not new.signaling.repeats_diverging:
        found.append("no longer repeats a warning to diverge")
    for section in ("signaling", "lamp_out", "naming", "limits", "headway"):
        keys = _changed_keys(getattr(old, section), getattr(new, section))
        if keys := [key for key in keys if key != "repeats_diverging"]:
            found.append(f"changes {_abridged_list(keys)} in [{section}]")
    if old.braking != new.braking:
        found.append("changes the braking curves")
    return found or ["changes only its wording and notes"]


def _added_and_dropped(
    noun: str, old: Mapping[str, object], new: Mapping[str, object]
) -> Iterator[str]:
    for verb, have, lack in (("adds", new, old), ("drops", old, new)):
        if names := [name for name in have if name not in lack]:
            yield f"{verb} the {noun}{'s' * (len(names) > 1)} {_abridged_list(names)}"


def _changed_aspects(old: Standard, new: Standard) -> Iterator[str]:
    changed: dict[str, dict[str, None]] = {}
    for aspect in new.aspects:
        for key in _changed_keys(old.aspects_by_name.get(aspect.name, aspect), aspect):
            changed.setdefault(_PHRASES.get(key, "the demands of"), {})[aspect.name] = None
    for phrase, names in changed.items():
        yield f"changes {phrase} {_abridged_list(list(names))}"
    if [n for n in old.rank if n in new.rank] != [n for n in new.rank if n in old.rank]:
        yield "changes the order of the aspects"


def _changed_keys(old: Struct, new: Struct) -> list[str]:
    was = asdict(old)
    return [key for key, now in asdict(new).items() if was[key] != now and key not in _WORDING]


def _abridged_list(names: list[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    return listed(names)
