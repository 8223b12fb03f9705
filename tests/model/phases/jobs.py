"""Small jobs in phases."""

from msgspec.structs import replace

from model import edits
from model.design import Signal, put
from model.phases import at_phase, whole_job
from model.phases.managing import add_phase
from model.units import from_feet
from tests.railroad import WEST, Railroad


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


def palm_job():
    """Double track. Phase 1 adds CP Palm, phase 2 respaces two signals, and a siding is future."""
    railroad = Railroad().track("MT1", 0, 42_240).track("MT2", 0, 42_240, 15)
    railroad.speed(0, 42_240).grade(0, 42_240, 0)
    for mile in (1, 2, 3, 4, 5, 6, 7):
        for track in ("1", "2"):
            railroad.signal(f"{mile}0-{track}", f"MT{track}", 5_280 * mile)
            railroad.signal(f"{mile}1-{track}", f"MT{track}", 5_280 * mile, WEST)
    job = add_phase(railroad.design, "1", "2027-03-06", "Put CP Palm in service")
    job = at_phase(add_phase(job, "2", "2027-04-10", "Respace the approach signals"), "1")
    job = edits.delete(job, [signal.id for signal in job.signals if signal.name[0] == "4"])
    job = edits.add_universal_crossover(job, "MT1", "MT2", from_feet(21_120), 20)
    job = change(job.control_points[0].id, name="Palm")(job)
    job = move("30-2", 16_368)(move("30-1", 16_368)(at_phase(job, "2")))
    job = at_phase(job, "future")
    job = edits.add_passing_siding(job, "MT2", from_feet(23_500), from_feet(29_500), 30)
    return whole_job(job)
