"""Irregular seas with the JONSWAP spectrum."""

import math
from dataclasses import dataclass

import numpy as np

from wtwrap.model.base import column
from wtwrap.model.site import Sea

LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 0.15, 3.2  # rad/s
TIME_STEP = 0.2  # s


@dataclass(frozen=True)
class Waves:
    """All that determines a long-crested sea that travels with the wind and repeats after `period` seconds."""

    significant_height: float
    peak_period: float
    peak_enhancement: float
    period: float
    seed: int


def peak_enhancement(significant_height: float, peak_period: float) -> float:
    """Return JONSWAP's gamma as IEC 61400-3-1 gives it: 5 in a steep sea, falling to 1 in a swell.

    >>> round(peak_enhancement(6.0, 10.0), 2)
    2.87
    """
    slowness = peak_period / math.sqrt(significant_height)
    return 5.0 if slowness <= 3.6 else max(1.0, math.exp(5.75 - 1.15 * slowness))


def normal_waves(sea: Sea, wind_speed: float, period: float, seed: int) -> Waves | None:
    """Return the sea that goes with a wind speed, or None for still water."""
    height, peak_period = (
        float(np.interp(wind_speed, column(sea.states, "wind_speed"), column(sea.states, name)))
        for name in ("significant_height", "peak_period")
    )
    if height == 0:
        return None
    return Waves(height, peak_period, sea.peak_enhancement or peak_enhancement(height, peak_period), period, seed)
