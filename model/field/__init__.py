"""Simulates a design's signals, locking and trains over time. Start at `Field`."""

from model.field.carry_over import carry_state
from model.field.clock import Timer
from model.field.field import Field
from model.field.refused import Refused
from model.field.signals import Shown
from model.field.trains import RunningTrain
from model.referee.path import Consist

__all__ = ["Consist", "Field", "Refused", "RunningTrain", "Shown", "Timer", "carry_state"]
