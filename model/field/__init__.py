"""The design at work: its signals, locking and trains, with a clock. Start at `Field`."""

from model.field.carrying import carried_to
from model.field.clock import Timer
from model.field.field import Field
from model.field.holds import Refused
from model.field.signals import Shown
from model.field.trains import RunningTrain
from model.referee.path import Consist

__all__ = ["Consist", "Field", "Refused", "RunningTrain", "Shown", "Timer", "carried_to"]
