"""How much of a life each simulated wind speed stands for."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import exp, gamma

SECONDS_PER_YEAR = 365.25 * 24 * 3600


@dataclass(frozen=True)
class WindBin:
    wind_speed: float
    low: float
    high: float
    probability: float


def wind_bins(speeds: Iterable[float], cut_in: float, cut_out: float, mean: float, shape: float) -> list[WindBin]:
    """Give each wind from cut-in to cut-out to the nearest simulated speed, with its Weibull probability.

    >>> [(b.low, b.high, round(b.probability, 3)) for b in wind_bins([8, 12], 3, 25, mean=10, shape=2)]
    [(3, 10.0, 0.476), (10.0, 25, 0.449)]
    """
    centres = sorted(set(speeds))
    edges = [cut_in, *((a + b) / 2 for a, b in pairwise(centres)), cut_out]
    scale = mean / gamma(1 + 1 / shape)
    return [
        WindBin(centre, low, high, exp(-((low / scale) ** shape)) - exp(-((high / scale) ** shape)))
        for centre, (low, high) in zip(centres, pairwise(edges), strict=False)
    ]
