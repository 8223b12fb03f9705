"""Marks an edited standard as edited, so that no figure passes for that of its source."""

from collections.abc import Sequence

from msgspec.structs import replace

from model.standards.braking import BrakingCurve
from model.standards.lamps import LampOutRules
from model.standards.standard import Standard

_EDITED = " (edited)"
_CHANGED_FROM = "Changed by the designer from: "


def with_edits_marked(
    new: Standard, originals: Sequence[Standard], names: Sequence[str]
) -> Standard:
    """Return `new`, with its name and sources marked where it departs from the `originals`.

    `new` may have been copied from any of them. A name in `names` is marked if the rules differ.
    """
    curves = [curve for original in originals for curve in original.braking]
    marked = replace(
        new,
        braking=tuple(_marked_curve(curve, curves) for curve in new.braking),
        lamp_out=_marked_rows(new.lamp_out, [original.lamp_out for original in originals]),
    )
    if new.name in names and _rules(new) not in map(_rules, originals):
        return replace(marked, name=new.name + _EDITED)
    return marked


def _rules(standard: Standard) -> tuple[object, ...]:
    shown = standard.aspects, standard.indicators, standard.lamp_out
    return shown, standard.speeds, standard.limits


def _marked_curve(new: BrakingCurve, originals: list[BrakingCurve]) -> BrakingCurve:
    def figures(curve: BrakingCurve) -> BrakingCurve:
        return replace(curve, train="", illustrative=False, unconfirmed="")

    cited = [figures(old) for old in originals if old.source == new.source]
    return replace(new, source=_changed(new.source)) if cited and figures(new) not in cited else new


def _marked_rows(new: LampOutRules, originals: list[LampOutRules]) -> LampOutRules:
    cited = [old.rows for old in originals if old.source == new.source]
    return replace(new, source=_changed(new.source)) if cited and new.rows not in cited else new


def _changed(source: str) -> str:
    return source if not source or source.startswith(_CHANGED_FROM) else _CHANGED_FROM + source
