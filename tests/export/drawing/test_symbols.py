import itertools
import math
import re
from typing import get_args

import pytest

from export.drawing import symbols
from export.drawing.geometry import block_bounds
from export.drawing.primitives import Circle, Polyline
from export.drawing.symbols import (
    LAMP_COLORS,
    MARKER_STYLE,
    STYLES,
    SignalLook,
    aspect_row,
    drawn_style,
    lamp,
    signal,
    upright_signal,
)
from model.design.plant import Mount, SignalKind
from model.design.special_work import DeviceKind
from model.standards.library import built_in
from model.standards.signaling import HeadStyle


def lit(block, color):
    return [item for item in block.items if getattr(item, "fill", None) == LAMP_COLORS[color]]


def angle(start, end):
    return round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])))


def test_every_style_mount_and_kind_looks_like_itself():
    assert set(get_args(HeadStyle)) <= set(STYLES)
    looks = [SignalLook(2, style) for style in STYLES]
    looks += [SignalLook(2, mount=mount) for mount in ("dwarf", "bracket", "bridge")]
    looks += [SignalLook(2, kind=kind) for kind in get_args(SignalKind) if kind != "absolute"]
    looks += [
        SignalLook(2, **{field: 1}) for field in ("staggered", "dark_lower_heads", "doll_arms")
    ]
    assert len({signal(look).items for look in looks}) == len(looks)


def test_one_name_is_one_shape_and_every_name_suits_cad():
    shapes = {}
    choices = ((1, 3), STYLES, get_args(Mount), ("absolute", "automatic"), ("left", "right"))
    for fields in itertools.product(*choices):
        for look in (SignalLook(*fields), SignalLook(*fields, True, True, 1)):
            for block in (
                signal(look),
                upright_signal(look, "Y/FG/R"),
                lamp("é", look.style),
                lamp("è", look.style),
            ):
                assert re.fullmatch(r"[A-Z0-9_-]+", block.name)
                assert shapes.setdefault(block.name, block.items) == block.items


def test_a_flat_signal_has_a_circle_for_each_head_and_its_top_head_farthest_ahead():
    block = signal(SignalLook(3), "G/Y/R")
    assert sum(isinstance(item, Circle) for item in block.items) == 3
    assert block_bounds(block).left == pytest.approx(0, abs=1e-9)
    red, yellow, green = (lit(block, color)[0].center[0] for color in "RYG")
    assert 0 < red < yellow < green


@pytest.mark.parametrize(("unit", "degrees"), [("G", 90), ("Y", 45), ("R", 0), ("L", 135)])
def test_rows_of_position_lamps_lie_as_an_arm_would(unit, degrees):
    yellows = lit(lamp(unit, "position-light"), "Y")
    assert len(yellows) == 3 and angle(yellows[0].center, yellows[2].center) == degrees
    one, other = lit(lamp(unit, "color-position"), unit)
    assert angle(one.center, other.center) == degrees


@pytest.mark.parametrize(
    ("style", "unit", "degrees"),
    [
        ("upper-semaphore", "R", 0),
        ("upper-semaphore", "Y", 45),
        ("upper-semaphore", "G", 90),
        ("lower-semaphore", "G", -65),
        ("three-phase-semaphore", "Y", 60),
        ("three-phase-semaphore", "G", -60),
    ],
)
def test_semaphore_arms(style, unit, degrees):
    arm = next(item for item in lit(lamp(unit, style), unit) if isinstance(item, Polyline))
    middle = [sum(axis) for axis in zip(*arm.points, strict=True)]
    assert angle((0, 0), middle) == degrees


@pytest.mark.parametrize(
    ("marker", "across", "up"),
    [("WT", 0, 1), ("WB", 0, -1), ("FWTL", -1, 1), ("WBL", -1, -1), ("YTR", 1, 1), ("YBR", 1, -1)],
)
def test_the_six_markers(marker, across, up):
    (shown,) = lit(aspect_row(f"G/{marker}", MARKER_STYLE), marker.removeprefix("F")[0])
    assert [(value > 0) - (value < 0) for value in shown.center] == [across, up]


def test_only_a_standard_with_markers_draws_them():
    assert drawn_style("color-position", built_in("baltimore-ohio")) == MARKER_STYLE
    assert drawn_style("color-position", built_in("nec-cab-7")) == "color-position"
    assert not lit(aspect_row("G/D", MARKER_STYLE), "W")


@pytest.mark.parametrize(("unit", "degrees"), [("V", 90), ("S", 45), ("H", 0)])
def test_bars(unit, degrees):
    (bar,) = lit(lamp(unit), "W")
    assert angle(*bar.points[:2]) == degrees


def test_flashing_has_rays_and_dark_lower_heads_drop_only_trailing_reds():
    assert len(lamp("FY").items) == len(lamp("Y").items) + 4
    assert len(lit(aspect_row("R/G/R", dark_lower_heads=True), "R")) == 1


def test_each_kind_of_special_work_has_a_shape_and_a_name_of_its_own():
    blocks = [symbols.device(kind) for kind in get_args(DeviceKind)]
    blocks += [symbols.diamond("rigid"), symbols.diamond("movable"), symbols.LINK_TAG]
    assert len({block.items for block in blocks}) == len({block.name for block in blocks}) == 10
