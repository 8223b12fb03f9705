"""Designs that are hard to draw."""

import random

from msgspec.structs import replace

from export.drawing.symbols import STYLES
from model.design import (
    COLLECTIONS,
    Crossing,
    Curve,
    Dimension,
    House,
    LabelNudge,
    Loop,
    Milepost,
    Note,
    Obstruction,
    Station,
    Structure,
)
from model.design.corridor import DEVICE_FIELDS
from model.units import from_feet
from tests.railroad import EAST, WEST, Railroad

LONG = "Île-à-l'Épée Ångström Œuvre Jonction du Très Long Nom (Ñandú) gypsy {} "


def with_long_names(design):
    fields = {
        field: tuple(replace(item, name=LONG * 2 + item.name) for item in getattr(design, field))
        for field in COLLECTIONS.values()
        if all(hasattr(item, "name") for item in getattr(design, field))
    }
    return replace(design, **fields)


def jumble(seed):
    """Some of everything, thrown down in heaps with no regard for sense."""
    rng = random.Random(seed)
    length = rng.choice([900, 6000, 15_000])
    heaps = [rng.uniform(0, length) for _ in range(3)]
    railroad = Railroad()

    def feet():
        return min(max(rng.choice(heaps) + rng.gauss(0, rng.choice([20, 400])), 0), length)

    def some(most):
        return range(rng.randint(0, most))

    def name():
        return rng.choice(["A", "Émile Ågren", "12-3", LONG, ""])

    tracks = [f"T{n}" for n in range(rng.randint(1, 7))]
    for n, track in enumerate(tracks):
        start, end = sorted((feet(), feet())) if n % 3 == 2 else (0, length)
        railroad.track(track, start, end, 15 * n - 30, end_kind=rng.choice(["open", "bumper"]))
    anywhere = [*tracks * 5, "gone"]
    for n in some(24):
        railroad.signal(
            f"{n}{name()}",
            rng.choice(anywhere),
            feet(),
            rng.choice([EAST, WEST]),
            cp=rng.choice([None, "Alpha", "Ömega"]),
            kind=rng.choice(["absolute", "automatic", "automatic", "train-order"]),
            style=rng.choice([style for style in STYLES if "marker" not in style]),
            mount=rng.choice([None, "mast", "dwarf", "cantilever", "bridge", "bracket"]),
            side=rng.choice([None, "left", "right"]),
            heads=rng.choice([None, 1, 3]),
            doll_arms=rng.choice([0, 0, 2]),
            staggered=rng.random() < 0.2,
        )
        if rng.random() < 0.15:
            subject = railroad.design.signals[-1].id
            railroad.add(
                LabelNudge, subject=subject, dx_in=rng.uniform(-20, 3), dy_in=rng.gauss(0, 2)
            )
    for n in some(8):
        at = feet()
        railroad.turnout(
            str(n),
            10,
            rng.choice(anywhere),
            at,
            rng.choice(anywhere),
            at + rng.choice([-200, 0, 150]),
            cp=rng.choice([None, "Alpha"]),
            operation=rng.choice(["power", "hand", "locked"]),
        )
    for _ in some(3):
        at, offset = feet(), rng.uniform(-200, 200)
        railroad.point(House, feet(), name=name(), offset_ft=offset)
        railroad.point(Crossing, feet(), name=name(), dot_number="754749Y")
        railroad.point(Note, feet(), text=f"{name()}\n{name() * 3}", offset_ft=offset / 4)
        railroad.point(Loop, feet(), track=rng.choice(anywhere))
        railroad.joint(rng.choice(anywhere), feet(), name=name())
        railroad.span(Station, at, at + 600, name=name())
        railroad.span(Obstruction, feet(), feet(), name=name(), offset_ft=-offset)
        railroad.span(Dimension, feet(), feet(), text=name(), offset_ft=offset / 2)
        railroad.span(Curve, *sorted((feet(), feet())), degree=2.5, hand=rng.choice(["left", None]))
        railroad.grade(*sorted((feet(), feet())), rng.uniform(-9, 9))
        railroad.speed(
            *sorted((feet(), feet())), rng.choice([25, 60]), track=rng.choice(["", *tracks])
        )
    for _ in some(2):
        at, count = feet(), rng.choice([0, 2, 5])
        sizes = {"width_ft": rng.choice([None, 40, 900]), "skew_deg": rng.choice([None, -80, 25])}
        devices = dict.fromkeys(DEVICE_FIELDS, count) | {"island_ft": rng.choice([None, 120])}
        kind = rng.choice(["highway", "pedestrian"])
        railroad.point(Crossing, feet(), name=name(), kind=kind, **sizes, **devices)
        railroad.span(Station, at, at + 600, name=name(), offset_ft=rng.uniform(-40, 40))
        kind = rng.choice(["overpass", "bridge", "tunnel"])
        railroad.span(Structure, *sorted((feet(), feet())), name=name(), kind=kind, height_ft=21)
    at = from_feet(feet())
    posts = (Milepost(mp=3.21, position=at), Milepost(mp=7.5, position=at))
    return replace(railroad.design, mileposts=posts if seed % 2 else ())
