"""The power, thrust and torque coefficients over tip-speed ratio and pitch."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.bem import SteadyRotor

TIP_SPEED_RATIOS = np.arange(2.0, 15.0, 0.5)  # as ROSCO's toolbox takes them
PITCHES = np.arange(-5.0, 31.0)  # deg, the same
MOST_VALUES = 100  # along one axis, so that they fit the 1,024 characters that ROSCO reads of a line
HIGHEST_RATIO = 30.0
AXIS_DECIMALS = 4


class Setting(NamedTuple):
    tip_speed_ratio: float
    pitch: float  # deg


@dataclass(frozen=True)
class RotorSurfaces:
    """Each coefficient is by tip-speed ratio and pitch, and refers to the area pi R^2 and the wind at the hub."""

    tip_speed_ratios: FloatArray
    pitches: FloatArray  # deg
    wind_speed: float  # m/s, which matters only to a blade that twists under load
    power: FloatArray
    thrust: FloatArray
    torque: FloatArray

    @property
    def best(self) -> Setting:
        """The point of the grid that has the most power."""
        row, column = np.unravel_index(self.power.argmax(), self.power.shape)
        return Setting(float(self.tip_speed_ratios[row]), float(self.pitches[column]))


def rotor_surfaces(
    turbine: Turbine,
    air_density: float,
    wind_speed: float,
    tip_speed_ratios: ArrayLike = TIP_SPEED_RATIOS,
    pitches: ArrayLike = PITCHES,
    shear_exponent: float = 0.0,
) -> RotorSurfaces:
    """Find the surfaces in one wind, by changing the rotor's speed. Pitches are in degrees."""
    ratios = _axis(tip_speed_ratios, "tip-speed ratios", 0.1, HIGHEST_RATIO)
    angles = _axis(pitches, "pitches in degrees", -90, 90)
    rotor = SteadyRotor(turbine, air_density, shear_exponent)
    radius = turbine.rotor.radius
    rows = [rotor.loads(wind_speed, ratio * wind_speed / radius, np.radians(angles)) for ratio in ratios]
    disc_force = 0.5 * air_density * np.pi * radius**2 * wind_speed**2
    thrust = np.array([row.thrust for row in rows]) / disc_force
    torque = np.array([row.torque for row in rows]) / (disc_force * radius)
    return RotorSurfaces(ratios, angles, wind_speed, power=torque * ratios[:, None], thrust=thrust, torque=torque)


def _axis(values: ArrayLike, name: str, lowest: float, highest: float) -> FloatArray:
    rising = np.unique(np.asarray(values, dtype=float).round(AXIS_DECIMALS)) + 0.0
    if not (1 <= rising.size <= MOST_VALUES and np.all((rising >= lowest) & (rising <= highest))):
        raise InputError(f"Give 1 to {MOST_VALUES} {name}, from {lowest:g} to {highest:g}.")
    return rising


def rosco_text(surfaces: RotorSurfaces, name: str) -> str:
    """Return the file that ROSCO's `PerfFileName` names. `PerfTableSize` is the number of pitches, then of ratios.

    ROSCO's Fortran counts the lines. Its toolbox looks in every line for `Pitch angle`, `TSR`, `Power`, `Thrust` and
    `Torque`, so the turbine's name is in lower case.
    """
    plain_name = " ".join(name.lower().split()).encode("ascii", "replace").decode()
    lines = [
        f"# Rotor coefficients of {plain_name}",
        "# From wtwrap's steady rotor",
        "",
        f"# Pitch angle of each of the {surfaces.pitches.size} columns (deg)",
        " ".join(f"{pitch:g}" for pitch in surfaces.pitches),
        f"# TSR of each of the {surfaces.tip_speed_ratios.size} rows (-)",
        " ".join(f"{ratio:g}" for ratio in surfaces.tip_speed_ratios),
        "# Wind speed (m/s)",
        f"{surfaces.wind_speed:.4g}",
    ]
    for title, table in (("Power", surfaces.power), ("Thrust", surfaces.thrust), ("Torque", surfaces.torque)):
        rows = (" ".join(f"{value:10.6f}" for value in row) for row in table)
        lines += ["", f"# {title} coefficient", "", *rows, ""]
    return "\n".join(lines) + "\n"
