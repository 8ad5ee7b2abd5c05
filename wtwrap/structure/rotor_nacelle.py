"""The rotor and nacelle as a rigid body on the tower top: where its parts are, and its point masses.

Axes are OpenFAST's: x downwind, y to the left looking downwind, z up.
"""

from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.model.turbine import Turbine

X = 0
Y = 1
Z = 2
NORMAL, TRAILING, SPANWISE = 0, 1, 2  # the rows of `blade_axes`
HUB, FIRST_BLADE_SLICE = 1, 2  # among `top_masses`, where the nacelle comes first
BLADE_SLICES = 200


class PointMasses(NamedTuple):
    """Masses in kg, and a row of x, y and z for each."""

    masses: FloatArray
    positions: FloatArray

    @property
    def total(self) -> float:
        return self.masses.sum()

    def mass_matrix(self, motion: FloatArray) -> FloatArray:
        """Return the mass over some coordinates. `motion` is by point, axis and coordinate, for a unit of each."""
        return np.einsum("p,pia,pib->ab", self.masses, motion, motion)


def shaft_axis(turbine: Turbine) -> FloatArray:
    """Return the unit vector along the shaft, pointing downwind."""
    tilt = np.radians(turbine.nacelle.tilt)
    return np.array([np.cos(tilt), 0, turbine.nacelle.side * np.sin(tilt)])


def apex_position(turbine: Turbine) -> FloatArray:
    """Return the rotor apex, measured from the tower top."""
    nacelle = turbine.nacelle
    undersling = turbine.rotor.teeter.undersling if turbine.rotor.teeter else 0.0
    along_shaft = nacelle.side * nacelle.overhang - undersling
    shaft_at_yaw_axis = np.array([0, nacelle.shaft_offset, nacelle.shaft_height])
    return shaft_at_yaw_axis + along_shaft * shaft_axis(turbine)


def blade_axes(turbine: Turbine, azimuth: float) -> FloatArray:
    """Return a blade's unit vectors in rows: downwind, towards the trailing edge, and towards the tip.

    The rotor turns clockwise seen from upwind, and a blade points up at zero azimuth.
    """
    shaft = shaft_axis(turbine)
    cone = np.radians(turbine.rotor.precone)
    left = np.array([0.0, 1.0, 0.0])
    outward = np.cross(shaft, left) * np.cos(azimuth) - left * np.sin(azimuth)
    spanwise = outward * np.cos(cone) - shaft * np.sin(cone)
    normal = shaft * np.cos(cone) + outward * np.sin(cone)
    trailing = np.cross(spanwise, normal)
    return np.array([normal, trailing, spanwise])


def prebend_clearance(turbine: Turbine) -> float:
    """Return how far upwind its prebend puts the tip of a blade that points down, at zero pitch, in m."""
    blade = turbine.rotor.blade
    upwind = -blade.aerodynamics[-1].out_of_plane_offset if blade.prebent else 0.0
    return float(upwind * blade_axes(turbine, np.pi)[NORMAL, X])


def blade_azimuths(turbine: Turbine) -> FloatArray:
    return np.linspace(0, 2 * np.pi, turbine.rotor.blade_count, endpoint=False)


def top_masses(turbine: Turbine) -> PointMasses:
    """Return the nacelle, the hub and then each blade's slices, placed from the tower top."""
    rotor = turbine.rotor
    apex = apex_position(turbine)
    nacelle_mass, nacelle_centre = _nacelle_with_tail(turbine)
    masses = [np.array([nacelle_mass, rotor.hub_mass])]
    positions = [np.array([nacelle_centre, apex])]
    slices = rotor.blade.lumped_masses(BLADE_SLICES)
    for azimuth in blade_azimuths(turbine):
        spanwise = blade_axes(turbine, azimuth)[SPANWISE]
        masses.append(slices.mass)
        positions.append(apex + np.outer(rotor.hub_radius + slices.span, spanwise))
    return PointMasses(np.concatenate(masses), np.concatenate(positions))


def _nacelle_with_tail(turbine: Turbine) -> tuple[float, FloatArray]:
    """Return their mass and its centre."""
    nacelle = turbine.nacelle
    tail = turbine.tail
    centre = np.array([nacelle.centre_of_mass_downwind, 0, nacelle.centre_of_mass_height])
    if tail is None:
        return nacelle.mass, centre
    mass = nacelle.mass + tail.mass
    return mass, centre + tail.mass / mass * (tail.centre_of_mass.vector - centre)
