"""Round steps for rulers, axes and snapping."""

import math
from collections.abc import Sequence

_NOISE = 0.999


def round_step(least: float, factors: Sequence[int] = (1, 2, 5)) -> float:
    """Return the smallest round step not under `least`: a factor times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (*factors, 10) if power * factor >= least * _NOISE)
