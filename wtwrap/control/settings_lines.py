"""The lines of the controller's settings file."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from wtwrap.arrays import FloatArray

Lines = dict[str, float | FloatArray]  # an array is a column of a table


def as_text(lines: Mapping[str, float | FloatArray]) -> str:
    return "".join(f"{name} {_numbers(value)}\n" for name, value in lines.items())


def _numbers(value: float | FloatArray) -> str:
    return " ".join(f"{number:.7g}" for number in np.atleast_1d(value))


def distinct_rows(rising: FloatArray) -> NDArray[np.intp]:
    """Return which rows of a column still rise once they are written with seven digits."""
    written = np.array([float(f"{number:.7g}") for number in rising])
    return np.flatnonzero(np.diff(written, prepend=-np.inf) > 0)
