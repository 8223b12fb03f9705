"""Shorthand for the tests of the field."""

from model.analyze import chart_and_verify
from model.field import Consist, Field
from model.track.paths import Place
from model.units import FPS_PER_MPH, from_feet
from tests.model.checks.layouts import single_track
from tests.model.locking.plants import circuit_at, two_plants
from tests.railroad import EAST, WEST

LINE = ("S1", "S2", "S3", "S4", "S5")


def start(railroad):
    return Field(chart_and_verify(railroad.design))


def do(field, *actions):
    """Each action is a method's name and its arguments. The short timers run after each."""
    for action in actions:
        name, *arguments = action.split() if isinstance(action, str) else action
        getattr(field, name)(*arguments)
        field.settle()
    return field


def toggled(field, track, *places_ft):
    for feet in places_ft:
        name = circuit_at(field.analysis, track, feet)
        do(field, ("shunt", name, name not in field.shunted))
    return field


def lamps(field, *signals):
    return [field.shown(signal).lamps for signal in signals]


def plain_line(standard="caltrain", block_ft=4500):
    railroad = single_track(standard)
    for number in range(1, 6):
        railroad.signal(f"S{number}", "MT1", number * block_ft)
    return railroad


def put(field, track, feet, way=EAST, kind=0, length_ft=500, at_speed=True):
    consist = Consist(field.analysis.design.standard.braking[kind], length_ft, 2)
    return field.put_train(Place(track, from_feet(feet), way), consist, at_speed)


def head_ft(field, train):
    return train.legs_at(field.now_s)[-1].end / 100


def mph(field, train):
    return train.speed_at(field.now_s) / FPS_PER_MPH


def run_to(field, train, feet):
    """Let an eastbound train run until its head is there."""
    while head_ft(field, train) < feet:
        assert field.now_s < 3600
        field.advance(0.05 if head_ft(field, train) > feet - 250 else 2)


def with_spur(operation):
    railroad = two_plants().track("Spur", 16_200, 17_000, 15, kind="spur", end_kind="bumper")
    railroad.turnout("30", 10, "MT1", 16_000, "Spur", 16_200, operation=operation)
    return railroad.signal("out", "Spur", 16_250, WEST, kind="absolute")
