"""A blade's mass and stiffness along its span, scaled from two reference blades."""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wtwrap.arrays import FloatArray

PLACES = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1])  # shares of the length
SLICES = 200


class BladeStructure(NamedTuple):
    """At `PLACES`."""

    mass_per_length: FloatArray  # kg/m
    flap_stiffness: FloatArray  # N m^2
    edge_stiffness: FloatArray


class BladeDuty(NamedTuple):
    """What a blade's structure is scaled by."""

    length: float  # m
    mass: float  # kg
    thrust: float  # N, its share of the rotor's greatest in steady wind


class ReferenceBlade(NamedTuple):
    length: float
    thrust: float
    structure: BladeStructure

    def scaled(self, duty: BladeDuty) -> BladeStructure:
        """Keep the tip's deflection over the length: flapwise under the thrust, and edgewise under its own weight."""
        own_mass = _mass(self.structure.mass_per_length, self.length)
        length_ratio = duty.length / self.length
        mass_ratio = duty.mass / own_mass
        return BladeStructure(
            mass_per_length=self.structure.mass_per_length * mass_ratio / length_ratio,
            flap_stiffness=self.structure.flap_stiffness * duty.thrust / self.thrust * length_ratio**2,
            edge_stiffness=self.structure.edge_stiffness * mass_ratio * length_ratio**2,
        )


# Sampled from the presets. The last place has the values at 0.985, as their very tips have next to no section.
NREL_5MW = ReferenceBlade(
    length=61.5,
    thrust=732e3 / 3,
    structure=BladeStructure(
        np.array([710, 774, 445, 419, 422, 354, 324, 272, 223, 168, 124, 85.2, 60.4, 44.6]),
        1e6 * np.array([18100, 15600, 6360, 4930, 3340, 2020, 1310, 641, 288, 118, 68.7, 34, 18, 5.32]),
        1e6 * np.array([18100, 19800, 9200, 7010, 7000, 4470, 3690, 2680, 1740, 1110, 614, 346, 149, 69.4]),
    ),
)
IEA_15MW = ReferenceBlade(
    length=117.0,
    thrust=2471e3 / 3,
    structure=BladeStructure(
        np.array([3189, 2335, 1685, 1053, 672, 489, 454, 406, 331, 234, 131, 52.6, 31.3, 17.4]),
        1e6 * np.array([153000, 111000, 58500, 33400, 25200, 14300, 8980, 5280, 2820, 1400, 478, 114, 37.2, 9.58]),
        1e6 * np.array([152000, 114000, 75900, 53300, 38700, 27600, 20700, 15700, 8720, 2720, 967, 285, 132, 49.8]),
    ),
)


def scaled_structure(duty: BladeDuty) -> BladeStructure:
    """A blade between the two references in length is a mix of both. Any other is like the nearer."""
    share = np.interp(duty.length, [NREL_5MW.length, IEA_15MW.length], [0, 1])
    pairs = zip(NREL_5MW.scaled(duty), IEA_15MW.scaled(duty), strict=True)
    return BladeStructure(*((1 - share) * shorter + share * longer for shorter, longer in pairs))


def tip_deflection(flap_stiffness: FloatArray, duty: BladeDuty) -> float:
    """Return it in m under the thrust, which an optimal rotor spreads in proportion to the radius."""
    span = np.linspace(0, duty.length, SLICES + 1)
    load = 2 * duty.thrust * span / duty.length**2
    shear = duty.thrust - cumulative_trapezoid(load, span, initial=0)
    lost_moment = cumulative_trapezoid(shear, span, initial=0)
    moment = lost_moment[-1] - lost_moment
    curvature = moment / np.interp(span / duty.length, PLACES, flap_stiffness)
    return float(np.trapezoid(curvature * (duty.length - span), span))


def _mass(mass_per_length: FloatArray, length: float) -> float:
    return float(np.trapezoid(mass_per_length, PLACES) * length)
