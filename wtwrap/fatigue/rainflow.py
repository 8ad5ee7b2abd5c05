"""Exact rainflow counting to ASTM E1049, 5.4.4: no classes, no threshold, and the residue as half cycles."""

from dataclasses import dataclass

import numba
import numpy as np
from numpy.typing import ArrayLike

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError


@dataclass(frozen=True)
class Cycles:
    """Ranges are peak to valley: twice the amplitude."""

    ranges: FloatArray
    means: FloatArray
    counts: FloatArray


def finite_signal(signal: ArrayLike) -> FloatArray:
    values = np.array(signal, dtype=float, order="C")
    if values.ndim != 1 or not np.isfinite(values).all():
        raise InputError("A signal must be one row of finite numbers. Remove or fill its gaps first.")
    return values


def count_cycles(signal: ArrayLike) -> Cycles:
    """Count the cycles of a signal.

    >>> cycles = count_cycles([0, 4, 1, 3, 0])
    >>> cycles.ranges.tolist(), cycles.counts.tolist()
    ([2.0, 4.0, 4.0], [1.0, 0.5, 0.5])
    """
    start, end, counts = _pair_reversals(_reversals(finite_signal(signal)))
    return Cycles(np.abs(end - start), (start + end) / 2, counts)


@numba.njit(cache=True, nogil=True)
def _reversals(signal: FloatArray) -> FloatArray:
    """Keep the two ends and each turning point, with a plateau as one point."""
    kept = np.empty(signal.size)
    size = 0
    for value in signal:
        if size > 0 and value == kept[size - 1]:
            continue
        if size > 1 and (value > kept[size - 1]) == (kept[size - 1] > kept[size - 2]):
            size -= 1
        kept[size] = value
        size += 1
    return kept[:size]


@numba.njit(cache=True, nogil=True)
def _pair_reversals(reversals: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    start, end, counts = np.empty(reversals.size), np.empty(reversals.size), np.empty(reversals.size)
    stack = np.empty(reversals.size)
    bottom = top = found = 0
    for value in reversals:
        while top - bottom >= 2 and abs(value - stack[top - 1]) >= abs(stack[top - 1] - stack[top - 2]):
            start[found], end[found] = stack[top - 2], stack[top - 1]
            if top - bottom == 2:  # the range holds the starting point
                counts[found] = 0.5
                bottom += 1
            else:
                counts[found] = 1.0
                top -= 2
            found += 1
        stack[top] = value
        top += 1
    for index in range(bottom, top - 1):
        start[found], end[found], counts[found] = stack[index], stack[index + 1], 0.5
        found += 1
    return start[:found], end[:found], counts[:found]
