"""The Markov matrix that certifiers ask for: rainflow cycles sorted by range and mean."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wtwrap.arrays import FloatArray
from wtwrap.fatigue.rainflow import Cycles

RANGE_CLASSES, MEAN_CLASSES = 128, 32


@dataclass(frozen=True)
class MarkovMatrix:
    """`counts` has a row for each class of range and a column for each class of mean. A cell acts at its centre."""

    range_edges: FloatArray
    mean_edges: FloatArray
    counts: FloatArray

    @property
    def ranges(self) -> FloatArray:
        return (self.range_edges[1:] + self.range_edges[:-1]) / 2

    @property
    def means(self) -> FloatArray:
        return (self.mean_edges[1:] + self.mean_edges[:-1]) / 2


def markov_matrix(cycles: Cycles, low: float, high: float) -> MarkovMatrix:
    """Sort the cycles of a signal that stays between `low` and `high`. Matrices with the same limits can be added."""
    span = high - low or 1.0

    def classes(fractions: FloatArray, count: int) -> NDArray[np.int_]:
        return np.clip((fractions * count).astype(int), 0, count - 1)

    rows, columns = classes(cycles.ranges / span, RANGE_CLASSES), classes((cycles.means - low) / span, MEAN_CLASSES)
    counts = np.zeros((RANGE_CLASSES, MEAN_CLASSES))
    np.add.at(counts, (rows, columns), cycles.counts)
    return MarkovMatrix(np.linspace(0, span, RANGE_CLASSES + 1), low + np.linspace(0, span, MEAN_CLASSES + 1), counts)
