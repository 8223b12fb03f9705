"""Whole signals: lying flat for plans, upright for legends, and as a row of lamps for charts."""

import re
import zlib
from functools import cache

import msgspec

from export.drawing.geometry import line, moved_all, rectangle
from export.drawing.primitives import BY_BLOCK, INK, Block, Circle, Polyline, Primitive
from export.drawing.sheet import Box
from export.drawing.symbols.heads import (
    MARKER_STYLE,
    head,
    head_radius,
    is_semaphore,
    markers,
)
from model.standards.lamps import DARK, MARKER, RED, heads_needed, units_of
from model.standards.standard import Standard

BASE_HALF = 0.05  # half the width of the stroke at a signal's foot
_MAST = 0.13
_DOLL_PITCH = 0.06
_HEAD_GAP = 0.03
_ARM_GAP = 0.04
_MOST_HEADS = 6


class SignalLook(msgspec.Struct, frozen=True):
    """All that shapes a signal's symbol. `side` is as the crew sees it."""

    heads: int = 1
    style: str = "color-light"
    mount: str = "mast"
    kind: str = "absolute"
    side: str = "right"
    staggered: bool = False
    dark_lower_heads: bool = False
    doll_arms: int = 0


def drawn_style(style: str, standard: Standard) -> str:
    """Return the head style to draw, which is MARKER_STYLE if the standard uses markers."""
    return MARKER_STYLE if standard.signaling.marker else style


def _block(words: list[str], items: list[Primitive]) -> Block:
    """Return a block whose name is made of these words, and is safe in DXF."""
    name = "_".join(word for word in words if word).replace("/", "-")
    clean = re.sub(r"[^A-Z0-9_-]", "", name.upper().replace(" ", ""))
    if len(clean) != len(name):  # letters of a user's own must not make two shapes share a name
        clean += f"_{zlib.crc32(name.encode()):08X}"
    return Block(clean, tuple(items))


def _units(lamps: str, dark_lower_heads: bool) -> list[str]:
    """Return what each head shows, with the unneeded lower heads dark if the signal is so built."""
    units = units_of(lamps)
    lit = heads_needed(lamps) if dark_lower_heads else len(units)
    return units[:lit] + [DARK] * (len(units) - lit)


def lamp(unit: str, style: str = "color-light") -> Block:
    """Return one lit head, centered on the origin."""
    return _block(["LAMP", style, unit], head(style, unit))


def lamp_pitch(style: str = "color-light") -> float:
    """Return the distance between the heads of `aspect_row`."""
    return 0.185 if is_semaphore(style) else 2 * head_radius(style) + 0.03


@cache
def aspect_row(lamps: str, style: str = "color-light", dark_lower_heads: bool = False) -> Block:
    """Return an aspect's heads from left to right, with the top head centered on the origin."""
    units = _units(lamps, dark_lower_heads)
    if style == MARKER_STYLE or MARKER.fullmatch(units[-1]):
        items = head(MARKER_STYLE, units[0]) + markers(units[1] if len(units) > 1 else RED)
        items = moved_all(items, 0, 0, scale=0.8)
    else:
        pitch = lamp_pitch(style)
        items = [
            p for n, unit in enumerate(units) for p in moved_all(head(style, unit), n * pitch, 0)
        ]
    return _block(["ASPECT", style, "/".join(units)], items)


def _heads(look: SignalLook, lamps: str | None, foot: float) -> list[Primitive]:
    """Return the heads from `foot` up, with the mast that shows between them."""
    count = max(1, min(look.heads, _MOST_HEADS))
    units: list[str | None] = [None] * count
    if lamps is not None:
        units = list(_units(lamps, look.dark_lower_heads))
    if look.style == MARKER_STYLE:
        marker = None if lamps is None else [*units, RED][1]
        stem = line(BY_BLOCK, 0, -0.124, 0, -0.124 if lamps is None else -0.068)
        whole = [*([] if lamps is None else [stem]), *head(look.style, units[0]), *markers(marker)]
        return moved_all(whole, 0, foot + 0.124)
    radius, arms = head_radius(look.style), is_semaphore(look.style)
    staggered = look.staggered and len(units) > 1 and not arms
    items: list[Primitive] = []
    # Lit heads stand apart, so that the rays of a flashing lamp, or a raised arm, belong to one.
    gap = 0.0 if lamps is None or staggered else _ARM_GAP if arms else _HEAD_GAP
    pitch = 2 * radius + gap
    heights = [foot + radius + n * pitch for n in reversed(range(len(units)))]
    if arms or staggered:
        items.append(line(BY_BLOCK, 0, foot, 0, heights[0]))
    elif gap:
        items += [line(BY_BLOCK, 0, y + radius, 0, y + radius + gap) for y in heights[1:]]
    for n, unit in enumerate(units):
        x = (radius if n % 2 == 0 else -radius) if staggered else 0
        shape = head(look.style, unit, pointed=look.kind == "automatic")
        if unit is None and n and look.dark_lower_heads:
            reach = 0.7 * (0.026 if arms else radius)
            shape += [line(BY_BLOCK, -reach, y, reach, -y) for y in (reach, -reach)]
        items += moved_all(shape, x, heights[n])
    return items


def _support(look: SignalLook) -> tuple[list[Primitive], float]:
    """Return the base and the mast, and the height at which the heads begin."""
    away = 1 if look.side == "right" else -1  # from the track
    base = line(BY_BLOCK, -BASE_HALF, 0, BASE_HALF, 0)
    if look.mount == "dwarf":
        foot = 0.085 if look.kind == "automatic" else 0.035
        pedestal = rectangle(BY_BLOCK, Box(-BASE_HALF, 0, BASE_HALF, 0.035), INK)
        return [pedestal], foot
    items: list[Primitive] = [line(BY_BLOCK, 0, 0, 0, _MAST)]
    if look.mount == "bracket":
        post = 0.07 * away
        items = [
            line(BY_BLOCK, post - BASE_HALF, 0, post + BASE_HALF, 0),
            Polyline(BY_BLOCK, ((post, 0), (post, 0.06), (0, 0.06), (0, _MAST + 0.04))),
            line(BY_BLOCK, post, 0.015, post / 3, 0.06),
        ]
    elif look.mount in ("cantilever", "bridge"):
        items.append(rectangle(BY_BLOCK, Box(-0.02, -0.02, 0.02, 0.02), INK))
    else:
        items.append(base)
    dolls = max(0, min(look.doll_arms, 4))
    if dolls:  # each stands for a track between the mast and the track governed
        reach = [away * (0.045 + _DOLL_PITCH * (n + 1)) for n in range(dolls)]
        items.append(line(BY_BLOCK, 0, 0.06, reach[-1], 0.06))
        for x in reach:
            items += [line(BY_BLOCK, x, 0.06, x, 0.13), Circle(BY_BLOCK, (x, 0.143), 0.013, INK)]
    return items, _MAST + (0.04 if look.mount == "bracket" else 0)


def _upright(look: SignalLook, lamps: str | None) -> list[Primitive]:
    """Return the primitives of a whole signal, standing on the origin."""
    if look.kind == "code-change":
        flag = Polyline(BY_BLOCK, ((-0.045, 0.07), (0.045, 0.07), (0, 0.16)), True)
        return [line(BY_BLOCK, -BASE_HALF, 0, BASE_HALF, 0), line(BY_BLOCK, 0, 0, 0, 0.07), flag]
    if look.kind == "train-order":  # an arm for each direction, on one post
        arm = ((0.02, -0.014), (0.09, -0.02), (0.105, 0), (0.09, 0.02), (0.02, 0.014))
        return [
            line(BY_BLOCK, -BASE_HALF, 0, BASE_HALF, 0),
            line(BY_BLOCK, 0, 0, 0, 0.2),
            Circle(BY_BLOCK, (0, 0.22), 0.02),
            *moved_all([Polyline(BY_BLOCK, arm, True, INK)], 0, 0.22),
            *moved_all([Polyline(BY_BLOCK, arm, True)], 0, 0.22, 180),
        ]
    items, foot = _support(look)
    if look.kind == "automatic":
        low = foot - (0.05 if look.mount == "dwarf" else 0.06)
        plate = Box(-0.034, low, 0.034, low + (0.05 if look.mount == "dwarf" else 0.032))
        items.append(rectangle(BY_BLOCK, plate, None if look.mount == "dwarf" else INK))
    return items + _heads(look, lamps, foot)


def _words(look: SignalLook, lamps: str | None) -> list[str]:
    """Return the words that make up the block name of a signal's symbol."""
    if look.kind in ("code-change", "train-order"):
        return [look.kind]
    return [
        look.mount,
        look.style,
        f"{look.heads}H",
        "PLATE" * (look.kind == "automatic"),
        "STAGGERED" * look.staggered,
        "DARK" * look.dark_lower_heads,
        f"DOLL{look.doll_arms}" * bool(look.doll_arms),
        look.side * bool(look.doll_arms or look.mount == "bracket"),
        lamps or "",
    ]


def upright_signal(look: SignalLook, lamps: str | None = None) -> Block:
    """Return a signal's symbol as the crew sees it, standing on the origin."""
    return _block(["ELEVATION", *_words(look, lamps)], _upright(look, lamps))


@cache
def signal(look: SignalLook, lamps: str | None = None) -> Block:
    """Return a signal's plan symbol, with its base on the origin, for a train running right.

    Insert it turned by 180 degrees for a train that runs to the left.
    """
    return _block(["SIGNAL", *_words(look, lamps)], moved_all(_upright(look, lamps), 0, 0, -90))
