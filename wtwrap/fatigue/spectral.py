"""Fatigue from a spectrum, by Dirlik's distribution of rainflow ranges (PhD thesis, Warwick, 1985)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, special

from wtwrap.arrays import FloatArray
from wtwrap.fatigue.rainflow import finite_signal
from wtwrap.fatigue.sn_curve import SNCurve

PURE_TONE = 1 - 1e-6  # past this irregularity factor Dirlik's weights are 0 / 0, and tend to Rayleigh's distribution


def line_spectrum(signal: ArrayLike, time_step: float) -> tuple[FloatArray, FloatArray]:
    """Return frequencies in Hz and the variance at each, which sums to the signal's.

    A cosine transform of the whole record keeps the slow wind-driven variance that Welch's segments would drop, and
    has no jump at the ends to leak into the high moments.
    """
    values = finite_signal(signal)
    variance = fft.dct(values - values[0], norm="ortho")[1:] ** 2 / values.size
    return np.arange(1, values.size) / (2 * values.size * time_step), variance


@dataclass(frozen=True)
class RangeDistribution:
    """Cycles per second, with ranges from a mixture of Weibull distributions, each as (weight, shape, scale)."""

    rate: float
    parts: tuple[tuple[float, float, float], ...]

    def moment(self, exponent: float, unit: float, low: float = 0.0, high: float = np.inf) -> float:
        """Integrate (range / unit) ** exponent over the distribution, from `low` to `high`."""
        total = 0.0
        for weight, shape, scale in self.parts:
            order = 1 + exponent / shape
            tails = special.gammaincc(order, (np.array([low, high]) / scale) ** shape)
            total += weight * (scale / unit) ** exponent * special.gamma(order) * (tails[0] - tails[1])
        return float(total)

    def damage_rate(self, curve: SNCurve) -> float:
        """Return the Miner sum per second."""
        return self.rate * sum(self.moment(s.slope, s.stress_range, s.low, s.high) / s.cycles for s in curve.segments)

    def equivalent_range(self, wohler_exponent: float, frequency: float) -> float:
        unit = max((scale for _, _, scale in self.parts), default=0.0)
        return unit * (self.rate / frequency * self.moment(wohler_exponent, unit)) ** (1 / wohler_exponent)


def dirlik(frequency: FloatArray, variance: FloatArray) -> RangeDistribution:
    """Fit Dirlik's mixture of an exponential and two Rayleigh distributions to a line spectrum."""
    m0, m1, m2, m4 = (float(variance @ frequency**order) for order in (0, 1, 2, 4))
    if m4 == 0:
        return RangeDistribution(0.0, ())
    peak_rate, irregularity, sigma = np.sqrt(m4 / m2), m2 / np.sqrt(m0) / np.sqrt(m4), np.sqrt(m0)
    rayleigh = 2 * np.sqrt(2) * sigma
    if irregularity > PURE_TONE:
        return RangeDistribution(peak_rate, ((1.0, 2.0, rayleigh),))
    mean_frequency = m1 / m0 / peak_rate
    d1 = 2 * (mean_frequency - irregularity**2) / (1 + irregularity**2)
    r = (irregularity - mean_frequency - d1**2) / (1 - irregularity - d1 + d1**2)
    d2 = (1 - irregularity - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * d1  # Dirlik's 1.25 (gamma - d3 - d2 r) / d1, in which the bracket is d1 squared
    parts = ((d1, 1.0, 2 * sigma * q), (d2, 2.0, rayleigh * abs(r)), (d3, 2.0, rayleigh))
    return RangeDistribution(peak_rate, tuple(part for part in parts if part[2] > 0))
