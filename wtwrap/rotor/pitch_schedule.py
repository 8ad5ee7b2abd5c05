"""The least pitch that the controller allows, by wind speed."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.model.turbine import Turbine


@dataclass(frozen=True)
class PitchSchedule:
    """Straight between its rows, and level beyond the first and the last. No row is below fine pitch."""

    wind_speed: FloatArray  # m/s
    pitch: FloatArray  # rad

    @classmethod
    def given(cls, turbine: Turbine) -> Self:
        """Return `controller.minimum_pitch`, or else fine pitch in every wind."""
        fine_pitch = np.radians(turbine.operation.fine_pitch)
        rows = turbine.controller.minimum_pitch
        if not rows:
            return cls(np.array([turbine.operation.cut_in_wind_speed]), np.array([fine_pitch]))
        return cls(column(rows, "wind_speed"), np.maximum(np.radians(column(rows, "pitch")), fine_pitch))

    def at(self, wind_speed: ArrayLike) -> FloatArray:
        return np.asarray(np.interp(np.asarray(wind_speed, dtype=float), self.wind_speed, self.pitch))

    def raised_to(self, other: Self) -> Self:
        """Return the greater of the two, with a row wherever either has one."""
        winds = np.union1d(self.wind_speed.round(3), other.wind_speed.round(3))
        return type(self)(winds, np.maximum(self.at(winds), other.at(winds)))
