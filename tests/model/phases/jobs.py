"""Small jobs in phases."""

from msgspec.structs import replace

from model.design import Signal, put
from model.phases import at_phase, whole_job
from model.phases.managing import add_phase
from model.units import from_feet
from tests.railroad import Railroad


def plain_line():
    """One track with the signals A to E, 9,000 ft apart."""
    railroad = Railroad().track("MT1", 0, 52_800).speed(0, 52_800).grade(0, 52_800, 0)
    for count, name in enumerate("ABCDE", 1):
        railroad.signal(name, "MT1", 9_000 * count)
    return railroad.design


def with_phases(design, *names):
    for name in names:
        design = add_phase(design, name)
    return design


def edited(design, phase, edit):
    """The whole job, after an edit in one phase."""
    return whole_job(edit(at_phase(design, phase)))


def change(key, **fields):
    return lambda design: put(design, replace(design.by_id[key], **fields))


def move(key, feet):
    return change(key, position=from_feet(feet))


def build(name, feet, track="MT1", **fields):
    fields |= {"track": track, "direction": plain_line().signals[0].direction}
    return lambda d: put(d, Signal(id=name, name=name, position=from_feet(feet), **fields))


def alone(design, phase):
    return replace(at_phase(design, phase), staging=None)


def feet_of_signals(design, phase):
    return {s.name: s.position // 100 for s in at_phase(design, phase).signals}
