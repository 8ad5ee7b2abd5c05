"""Inertias from simple shapes, and the springs that go with them. All is in SI units."""

import math
from typing import NamedTuple

STEEL_DENSITY = 7850.0
NACELLE_DENSITY = 900.0  # kg/m^3, of the box round it
NACELLE_ASPECT = 2.0  # its length over its width, which is its height too
# A generator's size follows from its torque and the shear stress in its air gap. The values match the NREL 5 MW's
# inertia and the IEA 15 MW's.
FAST_AIR_GAP_STRESS, FAST_ASPECT = 35e3, 2.0  # Pa, and length over radius
DIRECT_AIR_GAP_STRESS, DIRECT_ASPECT = 50e3, 0.4
RING_THICKNESS = 0.02  # of its radius
# These four are the NREL 5 MW's.
SHAFT_TWIST = 1 / 210  # rad, under rated torque
SHAFT_DAMPING_RATIO = 0.05
YAW_FREQUENCY = 15.0  # times the rated rotor speed
STIFF_YAW_FREQUENCY = 20.0  # rad/s. A small, light nacelle on a stiffer drive would outrun the time step
LEAST_YAW_FREQUENCY = 5.0  # times the rated rotor speed, which keeps it clear of the blades' passing
LEAST_GENERATOR_INERTIA = 0.01  # of the rotor's, at the rotor. A lighter one answers the torque loop too quickly
YAW_DAMPING_RATIO = 0.02


class Box(NamedTuple):
    length: float
    width: float
    height: float


def hub_inertia(mass: float, radius: float) -> float:
    """Return that of a thin spherical shell, about the shaft."""
    return 2 / 3 * mass * radius**2


def nacelle_box(mass: float) -> Box:
    width = (mass / NACELLE_DENSITY / NACELLE_ASPECT) ** (1 / 3)
    return Box(length=NACELLE_ASPECT * width, width=width, height=width)


def yaw_inertia(mass: float, box: Box, offset: float) -> float:
    """Return that of a solid box about the yaw axis, from which its centre is `offset`."""
    about_own_centre = mass * (box.length**2 + box.width**2) / 12
    return about_own_centre + mass * offset**2


def generator_inertia(torque: float, direct_drive: bool) -> float:
    """Return that of a steel cylinder, or for a direct drive a thin ring. `torque` is the generator's, at rated."""
    stress = DIRECT_AIR_GAP_STRESS if direct_drive else FAST_AIR_GAP_STRESS
    aspect = DIRECT_ASPECT if direct_drive else FAST_ASPECT
    radius = (torque / (2 * math.pi * aspect * stress)) ** (1 / 3)  # torque = stress x 2 pi r l x r
    length = aspect * radius
    if direct_drive:
        mass = STEEL_DENSITY * 2 * math.pi * radius * RING_THICKNESS * radius * length
        return mass * radius**2
    mass = STEEL_DENSITY * math.pi * radius**2 * length
    return mass * radius**2 / 2


def shaft_stiffness(rotor_torque: float) -> float:
    return rotor_torque / SHAFT_TWIST


def shaft_damping(stiffness: float, rotor_inertia: float, referred_generator_inertia: float) -> float:
    """Damp the mode in which rotor and generator swing against each other."""
    modal_inertia = 1 / (1 / rotor_inertia + 1 / referred_generator_inertia)
    return 2 * SHAFT_DAMPING_RATIO * math.sqrt(stiffness * modal_inertia)


def yawing_inertia(of_nacelle: float, rotor_inertia: float, rotor_mass: float, overhang: float) -> float:
    """Return that of all that yaws. The rotor is a disc, which has half its inertia about a diameter."""
    return of_nacelle + rotor_inertia / 2 + rotor_mass * overhang**2


def yaw_stiffness(yawing: float, rated_speed: float) -> float:
    frequency = min(max(STIFF_YAW_FREQUENCY, LEAST_YAW_FREQUENCY * rated_speed), YAW_FREQUENCY * rated_speed)
    return yawing * frequency**2


def yaw_damping(yawing: float, stiffness: float) -> float:
    return 2 * YAW_DAMPING_RATIO * math.sqrt(stiffness * yawing)
