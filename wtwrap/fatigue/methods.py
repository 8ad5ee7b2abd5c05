"""The damage-equivalent load of one record, by each method."""

from collections.abc import Callable

from wtwrap.arrays import FloatArray
from wtwrap.fatigue.markov import markov_matrix
from wtwrap.fatigue.rainflow import count_cycles
from wtwrap.fatigue.sn_curve import equivalent_range
from wtwrap.fatigue.spectral import dirlik, line_spectrum

# Each takes the signal, its duration in seconds, the Wöhler exponent and the equivalent cycle count.
Method = Callable[[FloatArray, float, float, float], float]


def _by_rainflow(signal: FloatArray, duration: float, wohler_exponent: float, cycles: float) -> float:
    counted = count_cycles(signal)
    return equivalent_range(counted.ranges, counted.counts, wohler_exponent, cycles)


def _by_dirlik(signal: FloatArray, duration: float, wohler_exponent: float, cycles: float) -> float:
    distribution = dirlik(*line_spectrum(signal, duration / (signal.size - 1)))
    return float(distribution.equivalent_range(wohler_exponent, cycles / duration))


def _by_markov(signal: FloatArray, duration: float, wohler_exponent: float, cycles: float) -> float:
    matrix = markov_matrix(count_cycles(signal), signal.min(), signal.max())
    return equivalent_range(matrix.ranges, matrix.counts.sum(axis=1), wohler_exponent, cycles)


METHODS: dict[str, Method] = {"rainflow": _by_rainflow, "dirlik": _by_dirlik, "markov": _by_markov}
SPECTRAL_METHODS = ("dirlik",)
