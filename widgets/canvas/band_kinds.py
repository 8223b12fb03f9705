"""How each band reads and writes its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from model import edits
from model.design import Curve, Design, Grade, SpanItem, SpeedLimit
from model.errors import InputError

_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_SPEED_HINT = "Type the passenger speed in mph, then the freight speed if it differs: 79/50."
_GRADE_HINT = "Type the grade in percent, negative if it falls to the right: -0.5."
_CURVE_HINT = "Type the degree of curve, then L or R if it is known: 2.5 L."


@dataclass(frozen=True, slots=True)
class BandKind:
    """One band's place below the plan, and how its values are shown, parsed and set."""

    title: str
    top: int  # in pixels
    height: int
    kind: type[SpanItem]
    hint: str
    value_text: Callable[[Any], str]  # as it is typed
    caption: Callable[[Design, Any], str]
    parse: Callable[[str], dict[str, Any]]  # to the object's fields
    paint: Callable[..., Design]


def _speed_text(limit: SpeedLimit) -> str:
    return limit.mph_text


def _speed_caption(design: Design, limit: SpeedLimit) -> str:
    direction = (
        f"{design.line_at(limit.start).compass(limit.direction)}ward" if limit.direction else ""
    )
    assumed = "(assumed)" if limit.is_assumed else ""
    return " ".join(filter(None, (_speed_text(limit), limit.track, direction, assumed)))


def _parse_speed(text: str) -> dict[str, Any]:
    match = re.fullmatch(rf"({_NUMBER})(?:\s*[/ ]\s*({_NUMBER}))?\s*(?:mph)?", text, re.I)
    if not match:
        raise InputError(_SPEED_HINT)
    if not all(0 < float(mph) <= 250 for mph in match.groups() if mph):
        raise InputError("A speed must be above 0 and at most 250 mph.")
    return {"passenger_mph": float(match[1]), "freight_mph": float(match[2]) if match[2] else None}


def _parse_grade(text: str) -> dict[str, Any]:
    match = re.fullmatch(rf"([+-]?{_NUMBER})\s*%?", text)
    if not match:
        raise InputError(_GRADE_HINT)
    if abs(float(match[1])) > 15:
        raise InputError("A grade must be between -15 and 15 percent.")
    return {"grade_pct": float(match[1])}


def _hand(curve: Curve) -> str:
    return f" {curve.hand[0].upper()}" if curve.hand else ""


def _parse_curve(text: str) -> dict[str, Any]:
    match = re.fullmatch(rf"({_NUMBER})\s*°?\s*(l|left|r|right)?", text, re.I)
    if not match:
        raise InputError(_CURVE_HINT)
    if not 0 < float(match[1]) < 180:
        raise InputError("A degree of curve must be above 0 and below 180.")
    hand = {"l": "left", "r": "right"}.get((match[2] or "").lower()[:1])
    return {"degree": float(match[1]), "hand": hand}


BAND_KINDS = (
    BandKind(
        title="Speed",
        top=0,
        height=42,  # room for three limits that overlap
        kind=SpeedLimit,
        hint=_SPEED_HINT,
        value_text=_speed_text,
        caption=_speed_caption,
        parse=_parse_speed,
        paint=edits.paint_speed,
    ),
    BandKind(
        title="Grade",
        top=42,
        height=22,
        kind=Grade,
        hint=_GRADE_HINT,
        value_text=lambda grade: f"{grade.grade_pct:g}",
        caption=lambda _, grade: f"{grade.grade_pct:+.2f}%" if grade.grade_pct else "Level",
        parse=_parse_grade,
        paint=edits.paint_grade,
    ),
    BandKind(
        title="Curve",
        top=64,
        height=22,
        kind=Curve,
        hint=_CURVE_HINT,
        value_text=lambda curve: f"{curve.degree:g}{_hand(curve)}",
        caption=lambda _, curve: f"{curve.degree:g}°{_hand(curve)}",
        parse=_parse_curve,
        paint=edits.paint_curve,
    ),
)
