"""The kernel's shared arithmetic: vectors, tables and lags."""

import math

from wtwrap.arrays import FloatArray
from wtwrap.compiled_vectors import OPTIONS, ZERO, Vector, add, clamp, compiled, cross, dot, get, mix, plus, put, scale

__all__ = [
    "OPTIONS",
    "ZERO",
    "Vector",
    "add",
    "clamp",
    "compiled",
    "cross",
    "dot",
    "get",
    "mix",
    "plus",
    "put",
    "scale",
]


@compiled
def cell(position: float, count: int) -> tuple[int, float]:
    """Return the interval of a table of `count` even rows that holds `position`, and the fraction along it."""
    position = clamp(position, 0.0, count - 1.000001)
    index = int(position)
    return index, position - index


@compiled
def periodic_cell(position: float, count: int) -> tuple[int, int, float]:
    index, fraction = cell(position - count * math.floor(position / count), count + 1)
    return index, index + 1 if index + 1 < count else 0, fraction


@compiled
def interpolate(rising: FloatArray, values: FloatArray, position: float) -> float:
    """Interpolate in a table of two or more uneven rows. Beyond its ends it keeps their values."""
    low, high = 0, len(rising) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if position < rising[middle]:
            high = middle
        else:
            low = middle
    fraction = clamp((position - rising[low]) / (rising[high] - rising[low]), 0.0, 1.0)
    return values[low] + fraction * (values[high] - values[low])


@compiled
def direction(y: float, x: float) -> float:
    """Return atan2(y, x). The small angles of attached flow take a continued fraction, which is good to 1e-7."""
    if not abs(y) < 0.4 * x:
        return math.atan2(y, x)
    xx, yy = x * x, y * y
    return y * (945 * xx * xx + yy * (735 * xx + 64 * yy)) / (x * (945 * xx * xx + yy * (1050 * xx + 225 * yy)))


@compiled
def lag(deficit: float, change: float, steps: float) -> float:
    """Advance how far a first-order lag trails its input, which ramped by `change` over `steps` time constants.

    The exponential is its cubic series inverted, which decays for any step. The tiny term keeps a lag that has
    died away out of the subnormal numbers, which are slow.
    """
    series = 1 + steps * (0.5 + steps / 6)
    return (deficit + change * series + 1e-60) / (1 + steps * series)
