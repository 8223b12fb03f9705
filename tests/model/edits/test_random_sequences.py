"""Any run of edits leaves a design that analyzes, saves, and undoes to the start."""

import random
from typing import get_args

import pytest

from model import edits
from model.analyze import analyze
from model.design import Signal, Turnout
from model.design.kinds import track_attachments
from model.design.special_work import DeviceKind
from model.errors import InputError
from model.storage.file import from_bytes, to_bytes
from model.units import from_feet as ft
from model.units import line_of, line_origin
from tests.model.edits.layouts import with_crossovers
from tests.railroad import EAST, WEST
from widgets.session import Session

# These may leave an object off its track, and then say so.
MAY_STRAND = {"move", "move_end", "change", "paste", "add_shift", "add_island_platform"}


def random_edit(design, rng):
    line = rng.choice([0, *design.lines_by_number])

    def at():
        return line_origin(line) + ft(rng.randrange(0, 20_000 if line else 60_000, 10))

    def track():
        on_line = [each.id for each in design.tracks if line_of(each.start) == line]
        return rng.choice(on_line or ["none"])

    def any_track():
        return rng.choice(design.tracks).id if design.tracks else "none"

    def some():
        return rng.sample(list(design.by_id), min(len(design.by_id), rng.choice([1, 1, 2, 6])))

    offset, way, size = (
        rng.choice([-30, -15, 0, 15, 30]),
        rng.choice([EAST, WEST]),
        rng.choice([10, 14, 20]),
    )
    start, which = at(), rng.choice(["start", "end"])
    end = start + ft(rng.randrange(100, 9000))
    field = rng.choice(
        [
            {"size": size},
            {"heads": 2},
            {"name": f"N{start}"},
            {"position": start},
            {"offset_ft": 22},
        ]
    )
    calls = {
        "add_track": lambda: (start, end, offset),
        "add_crossover": lambda: (track(), start, track(), way, size),
        "add_turnout": lambda: (track(), start, offset, way, size),
        "connect_track_end": lambda: (track(), which, track(), size),
        "add_signal": lambda: (track(), start, way),
        "add_signal_pair": lambda: (track(), start),
        "add_joint": lambda: (track(), start),
        "add_loop": lambda: (track(), start),
        "add_house": lambda: (start, offset),
        "add_crossing": lambda: (start,),
        "add_platform": lambda: (start, end),
        "add_control_point": lambda: (start, end),
        "add_note": lambda: (start, offset, "<b>&"),
        "add_dimension": lambda: (start, end, offset),
        "add_obstruction": lambda: (start, end, offset),
        "add_exclusion": lambda: (start, end),
        "add_universal_crossover": lambda: (track(), track(), start, size),
        "add_end_of_siding": lambda: (track(), start, offset, way, size),
        "add_junction": lambda: (track(), start, offset, way, size),
        "add_branch": lambda: (track(), start, offset, way, size),
        "add_wye": lambda: (track(), start, offset, way, size),
        "add_double_slip": lambda: (track(), start, offset, way, size),
        "add_scissors": lambda: (track(), track(), start, size),
        "add_passing_siding": lambda: (track(), start, end, offset),
        "add_balloon_loop": lambda: (track(), which, offset),
        "add_railroad_crossing": lambda: (start,),
        "add_movable_bridge": lambda: (start, start + ft(200)),
        "add_island_platform": lambda: (track(), start, start + ft(600)),
        "add_shift": lambda: (track(), start, end, offset + 3),
        "add_link": lambda: (track(), which, any_track(), rng.choice(["start", "end"])),
        "add_diamond": lambda: (track(), start, any_track(), ft(9000)),
        "add_device": lambda: (
            rng.choice(get_args(DeviceKind)),
            track(),
            start,
            rng.choice([None, end]),
        ),
        "add_line_from": lambda: (track(), which),
        "cut_line": lambda: (start,),
        "fill_signals": lambda: ([track()], start, at(), 6000),
        "move": lambda: (some(), ft(rng.randrange(-3000, 3000)), rng.choice([0, 0, 15, -15])),
        "move_end": lambda: (track(), which, start),
        "split_track": lambda: (track(), start),
        "join_tracks": lambda: (track(), track()),
        "change": lambda: (some(),),
        "mirror": lambda: (some(),),
        "delete": lambda: (some()[:1],),
        "paste": lambda: (
            edits.clip_from_bytes(edits.clip_to_bytes(edits.copy(design, some()))),
            start,
            rng.choice([0, 15]),
        ),
        "paint_grade": lambda: (start, end, rng.choice([None, -1, 0.5])),
        "paint_speed": lambda: (start, end, rng.choice([None, 30, 60])),
        "paint_curve": lambda: (start, end, rng.choice([None, 2])),
        "nudge_label": lambda: (some()[0], 0.1, -0.2),
        "apply_standard_names": lambda: (some(),),
    }
    name = rng.choice([*calls, *["move", "paste", "mirror", "change"] * 2])
    keywords = {"change": field, "mirror": {"across": rng.random() < 0.5}}.get(name, {})
    return name, getattr(edits, name)(design, *calls[name](), **keywords)


def dangling(design):
    references = [track for item in design.items() for track, _ in track_attachments(item)]
    references += [i.control_point for i in design.items() if isinstance(i, Signal | Turnout)]
    references += [nudge.subject for nudge in design.label_nudges]
    return [each for each in references if each is not None and each not in design.by_id]


def run_sequence(seed, steps):
    rng = random.Random(seed)
    session = Session(start := with_crossovers())
    saved = to_bytes(start)
    made = 0
    while made < steps:
        before = session.design
        try:
            name, after = random_edit(before, rng)
        except InputError:
            continue
        made += 1
        session.apply(name, after)
        assert dangling(after) == [], name
        assert name in MAY_STRAND | {"delete"} or edits.side_effects(before, after) == [], name
        assert from_bytes(to_bytes(after), name) == after, name
        crashes = [f.message for f in analyze(after).findings if f.rule == "check-failed"]
        assert crashes == [], name
    while session.undo_name:
        session.undo()
    assert to_bytes(session.design) == saved


@pytest.mark.parametrize("seed", range(3))
def test_random_edits(seed):
    run_sequence(seed, steps=40)
