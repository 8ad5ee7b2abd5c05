"""S-N curves, and Miner's sum. Stresses are ranges, in any one unit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wtwrap.arrays import FloatArray


@dataclass(frozen=True)
class Segment:
    """A straight line on logarithmic axes through (`cycles`, `stress_range`), for ranges from `low` up to `high`."""

    slope: float
    stress_range: float
    cycles: float
    low: float
    high: float


@dataclass(frozen=True)
class SNCurve:
    """A range that no segment covers does no damage."""

    segments: tuple[Segment, ...]

    def damage_per_cycle(self, ranges: ArrayLike) -> FloatArray:
        stress = np.asarray(ranges, dtype=float)
        damage = np.zeros_like(stress)
        for part in self.segments:
            covered = (stress >= part.low) & (stress < part.high)
            damage[covered] = (stress[covered] / part.stress_range) ** part.slope / part.cycles
        return damage

    def miner_sum(self, ranges: ArrayLike, counts: ArrayLike) -> float:
        return float(np.sum(self.damage_per_cycle(ranges) * np.asarray(counts)))


def en1993_curve(detail_category: float) -> SNCurve:
    """Return the direct-stress curve of EN 1993-1-9, 7.1: slope 3 to 5e6 cycles, slope 5 to the cut-off at 1e8.

    >>> [round(segment.low, 1) for segment in en1993_curve(71).segments]
    [52.3, 28.7]
    """
    knee = detail_category * (2e6 / 5e6) ** (1 / 3)
    cut_off = knee * (5e6 / 1e8) ** (1 / 5)
    return SNCurve((Segment(3, detail_category, 2e6, knee, np.inf), Segment(5, knee, 5e6, cut_off, knee)))


def thickness_factor(thickness: float) -> float:
    """Return the size effect on the strength of a transverse butt weld (EN 1993-1-9, table 8.3). The wall is in m."""
    return min(1.0, (0.025 / thickness) ** 0.2)


def equivalent_range(ranges: FloatArray, counts: FloatArray, wohler_exponent: float, cycles: float) -> float:
    """Return the one range that does the same damage in `cycles` cycles, on a curve of one slope.

    Damage adds and ranges do not, so this power mean is also how damage-equivalent loads combine over a life.

    >>> round(equivalent_range(np.array([1.0, 2.0]), np.array([0.5, 0.5]), 4, 1), 3)
    1.707
    """
    largest = ranges.max(initial=0.0)
    if largest == 0:
        return 0.0
    return float(largest * (counts @ (ranges / largest) ** wohler_exponent / cycles) ** (1 / wohler_exponent))
