"""The locking of each control point: `analysis.derived(locking_of)`."""

from model.locking.route_locking import locking_of
from model.locking.rows import ApproachLocking, DesignLocking, Fouling, Interlocking, LockedRoute

__all__ = [
    "ApproachLocking",
    "DesignLocking",
    "Fouling",
    "Interlocking",
    "LockedRoute",
    "locking_of",
]
