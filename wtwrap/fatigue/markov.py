"""The Markov matrix that certifiers ask for: rainflow cycles sorted by range and mean."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError
from wtwrap.fatigue.rainflow import Cycles, no_cycles

RANGE_CLASSES = 128
MEAN_CLASSES = 32
MOST_CLASSES = 1024  # of either


class RangeClasses(NamedTuple):
    """Even classes from zero."""

    number: int
    reach: float  # the top of the last


@dataclass(frozen=True)
class Classes:
    """How a histogram and a Markov matrix are divided. What is None is the usual.

    The classes of mean span the signal. So do those of range, unless they have a `width`, in the signal's unit.
    """

    ranges: int | None = None
    means: int | None = None
    width: float | None = None

    def __post_init__(self) -> None:
        if any(count is not None and not 1 <= count <= MOST_CLASSES for count in (self.ranges, self.means)):
            raise InputError(f"Give from 1 to {MOST_CLASSES} classes of range, and of mean.")
        if self.width is not None and not 0 < self.width < math.inf:
            raise InputError(f"A class's width must be more than 0, not {self.width:g}.")

    @property
    def of_mean(self) -> int:
        return self.means or MEAN_CLASSES

    def of_range(self, span: float) -> RangeClasses:
        """Return those for a signal whose greatest range is `span`.

        >>> Classes(width=0.25).of_range(11.4), Classes(ranges=60).of_range(11.4)
        (RangeClasses(number=46, reach=11.5), RangeClasses(number=60, reach=11.4))
        """
        if self.width is None:
            return RangeClasses(self.ranges or RANGE_CLASSES, span or 1.0)
        most = self.ranges or MOST_CLASSES
        if span > most * self.width:  # the largest cycles do the most damage, so none may be cut down to fit
            raise InputError(
                f"{most} classes of {self.width:g} do not reach the greatest range, {span:.6g}. Widen them, and "
                "check that the width is in the channel's unit."
            )
        number = self.ranges or max(math.ceil(span / self.width), 1)
        return RangeClasses(number, number * self.width)

    @property
    def settings(self) -> dict[str, float]:
        """Those that were given, for a report."""
        given = {"range classes": self.ranges, "mean classes": self.means, "class width": self.width}
        return {name: value for name, value in given.items() if value is not None}


USUAL_CLASSES = Classes()


@dataclass(frozen=True)
class MarkovMatrix:
    """Cycles, with a row for each class of range and a column for each class of mean. A cell acts at its centre."""

    range_edges: FloatArray
    mean_edges: FloatArray
    counts: FloatArray

    @property
    def ranges(self) -> FloatArray:
        return (self.range_edges[1:] + self.range_edges[:-1]) / 2

    @property
    def means(self) -> FloatArray:
        return (self.mean_edges[1:] + self.mean_edges[:-1]) / 2

    def cycles(self) -> Cycles:
        """Return the cells that hold any."""
        rows, columns = self.counts.nonzero()
        return Cycles(self.ranges[rows], self.means[columns], self.counts[rows, columns])

    def scaled(self, factor: float) -> "MarkovMatrix":
        return MarkovMatrix(factor * self.range_edges, factor * self.mean_edges, self.counts)

    def plus(self, other: "MarkovMatrix", times: float) -> "MarkovMatrix":
        return MarkovMatrix(self.range_edges, self.mean_edges, self.counts + times * other.counts)


def cell_of(
    ranges: FloatArray, means: FloatArray, low: float, high: float, classes: Classes = USUAL_CLASSES
) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
    """Return each cycle's row and column."""
    span = high - low or 1.0
    count, reach = classes.of_range(high - low)

    def numbers(fractions: FloatArray, count: int) -> NDArray[np.int_]:
        return np.clip((fractions * count).astype(int), 0, count - 1)

    return numbers(ranges / reach, count), numbers((means - low) / span, classes.of_mean)


def markov_matrix(cycles: Cycles, low: float, high: float, classes: Classes = USUAL_CLASSES) -> MarkovMatrix:
    """Sort the cycles of a signal that stays between `low` and `high`. Matrices with the same limits can be added."""
    span = high - low or 1.0
    count, reach = classes.of_range(high - low)
    rows, columns = cell_of(cycles.ranges, cycles.means, low, high, classes)
    cells = np.bincount(rows * classes.of_mean + columns, cycles.counts, count * classes.of_mean)
    counts = cells.astype(float).reshape(count, classes.of_mean)
    range_edges = np.linspace(0, reach, count + 1)
    mean_edges = low + np.linspace(0, span, classes.of_mean + 1)
    return MarkovMatrix(range_edges, mean_edges, counts)


def at_cell_centres(cycles: Cycles, low: float, high: float, classes: Classes = USUAL_CLASSES) -> Cycles:
    """Move each cycle to the centre of the cell that `markov_matrix` puts it in."""
    span = high - low or 1.0
    count, reach = classes.of_range(high - low)
    rows, columns = cell_of(cycles.ranges, cycles.means, low, high, classes)
    ranges = (rows + 0.5) * reach / count
    means = low + (columns + 0.5) * span / classes.of_mean
    return Cycles(ranges, means, cycles.counts)


def empty_matrix(low: float, high: float, classes: Classes = USUAL_CLASSES) -> MarkovMatrix:
    return markov_matrix(no_cycles(), low, high, classes)
