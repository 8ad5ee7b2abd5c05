"""A polar as arrays, over any range of angles."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import MOST_POINTS, PolarPoint
from wtwrap.model.base import column

COEFFICIENTS = ("lift", "drag", "moment")
HALF_TURN = 180.0  # deg
ANGLE_DECIMALS = 3  # of a degree. AeroDyn, in single precision, takes angles within 0.00035 for one, and stops
DECIMALS = 8  # of a computed coefficient, so that its last bits do not reach a case's key


@dataclass(frozen=True)
class Polar:
    angle: FloatArray  # deg, rising
    lift: FloatArray
    drag: FloatArray
    moment: FloatArray  # about the quarter chord

    @classmethod
    def of(cls, points: Sequence[PolarPoint]) -> Self:
        return cls(*(column(points, name) for name in ("angle", *COEFFICIENTS)))

    @property
    def points(self) -> tuple[PolarPoint, ...]:
        """The rows that an `Airfoil` takes."""
        rows = np.column_stack([self.angle, self.lift, self.drag, self.moment])
        return tuple(map(PolarPoint.model_validate, rows.tolist()))

    @property
    def is_full_circle(self) -> bool:
        return bool(self.angle[0] == -HALF_TURN and self.angle[-1] == HALF_TURN)

    @property
    def zero_lift_angle(self) -> float | None:
        """Where the lift rises through zero nearest to 0 degrees, if it does."""
        crossings = np.flatnonzero((self.lift[:-1] <= 0) & (self.lift[1:] > 0))
        angles = [np.interp(0, self.lift[row : row + 2], self.angle[row : row + 2]) for row in crossings]
        return float(min(angles, key=abs)) if angles else None

    def at(self, angles: FloatArray) -> "Polar":
        """Interpolate linearly, as both engines do."""
        return Polar(angles, *(np.interp(angles, self.angle, getattr(self, name)) for name in COEFFICIENTS))

    def rounded(self) -> "Polar":
        return Polar(self.angle, *(getattr(self, name).round(DECIMALS) + 0.0 for name in COEFFICIENTS))  # no -0.0


def joined_angles(*angles: FloatArray) -> FloatArray:
    """Return all these angles once, or as many of them as a polar may have."""
    joined = np.unique(np.concatenate(angles).round(ANGLE_DECIMALS)) + 0.0
    kept = np.linspace(0, joined.size - 1, min(joined.size, MOST_POINTS)).round().astype(int)
    return joined[kept]
