"""The Reynolds number at which each of a blade's stations works."""

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.constants import RPM
from wtwrap.model.base import column
from wtwrap.model.turbine import Turbine

AIR_VISCOSITY = 1.464e-5  # m^2/s, kinematic, as in the decks that we render
NEAR_RATED_WIND = 10.0  # m/s, which matters only at the root


def operating_reynolds_numbers(turbine: Turbine) -> FloatArray:
    """Take them at rated speed, where the loads of production are greatest. The wake changes them little."""
    rotor = turbine.rotor
    stations = rotor.blade.aerodynamics
    radius = (rotor.hub_radius + column(stations, "span")) * np.cos(np.radians(rotor.precone))
    relative_speed = np.hypot(turbine.operation.rated_rotor_speed * RPM * radius, NEAR_RATED_WIND)
    return relative_speed * column(stations, "chord") / AIR_VISCOSITY
