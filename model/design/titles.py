"""The words by which messages refer to objects and to stretches of the line."""

import re

from model.design import Crossing, Design, Device, Item, Signal, Structure
from model.design.drafting import Drawn
from model.design.spans import owner_of
from model.errors import InputError
from model.units import Position

_NOUNS = {
    "Station": "platform",
    "LampOutOverride": "lamp-out override",
    "Joint": "insulated joint",
    "ReferenceLine": "line",
    "Shift": "track shift",
    "LibraryCell": "library cell",
}


def noun_of(item: Item) -> str:
    """Return the word for an object's kind, such as `signal` or `speed limit`."""
    if isinstance(item, Drawn):
        return item.form
    if isinstance(item, Device):
        return {"high-water": "high-water detector"}.get(item.kind, item.kind.replace("-", " "))
    if isinstance(item, Structure):
        return item.kind
    if isinstance(item, Crossing) and item.kind == "pedestrian":
        return "pedestrian crossing"
    name = type(item).__name__
    return _NOUNS.get(name) or re.sub(r"(?<!^)(?=[A-Z])", " ", name).lower()


def title_of(design: Design, item: Item) -> str:
    """Return an object's kind and label: `signal 4S Palm`, `aspect override at 222-2`."""
    owner = owner_of(design, item)
    if owner is not None:
        return (
            f"{noun_of(item)} {'at' if isinstance(owner, Signal) else 'of'} {design.label(owner)}"
        )
    return f"{noun_of(item)} {design.label(item)}".rstrip()


def span_text(design: Design, span: tuple[Position, Position] | None, decimals: int = 2) -> str:
    """Return a span as mileposts: `MP 22.95`, or `MP 22.95 to 23.10`."""
    if span is None:
        return ""
    start = design.stationing.mp_text(span[0], decimals)
    end = f"{design.stationing.mp_at(span[1], back=span[1] > span[0]):.{decimals}f}"
    return start if start.endswith(f"MP {end}") else f"{start} to {end}"


def object_labeled(design: Design, text: str) -> Item:
    """Return the object with that title or label. Raise InputError unless there is just one."""
    wanted = " ".join(text.split()).casefold()
    found = [item for item in design.items() if title_of(design, item).casefold() == wanted]
    found = found or [item for item in design.items() if design.label(item).casefold() == wanted]
    if not found or not wanted:
        raise InputError(f"Nothing is labeled {text!r}. A signal's label is like `4S Palm`.")
    if len(found) > 1:
        titles = "; ".join(title_of(design, item) for item in found[:8])
        raise InputError(f"Several objects are labeled {text!r}: {titles}. Name one, or a place.")
    return found[0]
