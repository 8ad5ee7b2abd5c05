"""A tuned mass damper's mass, spring and dashpot, from the support's first mode."""

from dataclasses import dataclass

import numpy as np

from wtwrap.errors import InputError
from wtwrap.model.damper import HIGHEST_MASS_RATIO, Damper
from wtwrap.model.turbine import Turbine
from wtwrap.structure.beam import TIP
from wtwrap.structure.support import FORE_AFT, SIDE_SIDE, Support

HEAVIEST = 5  # times the highest mass ratio. A search tries structures that are far lighter than the last
SLIDES = {"both": (FORE_AFT, SIDE_SIDE), "fore-aft": (FORE_AFT,), "side-side": (SIDE_SIDE,)}


@dataclass(frozen=True)
class TunedDamper:
    """One mass, with the same spring and dashpot in each direction that it slides. In the others it is held."""

    mass: float  # kg
    mass_ratio: float
    frequency: float  # rad/s
    damping_ratio: float
    directions: tuple[int, ...]  # of the nacelle's axes
    height: float  # m above the tower top, on the yaw axis

    @property
    def stiffness(self) -> float:
        """In N/m."""
        return self.mass * self.frequency**2

    @property
    def damping(self) -> float:
        """In N s/m."""
        return 2 * self.damping_ratio * self.mass * self.frequency


def tuned_damper(damper: Damper, support: Support) -> TunedDamper:
    """Take what is not given from Den Hartog's optimum (Mechanical Vibrations, chapter 3).

    A damper that slides both ways is tuned to the side-side mode, which the rotor does not damp.
    """
    directions = SLIDES[damper.direction]
    direction = directions[-1]
    first = support.modes(direction, 1)
    shape = first.shapes[:, 0]
    circular_frequency = float(first.frequencies[0])
    place = np.array([[0.0, 0.0, damper.height]])
    travel = (support.top_motion(direction, place) @ shape[TIP])[0, direction]
    modal_stiffness = shape @ support.stiffness @ shape / travel**2
    modal_mass = float(modal_stiffness / circular_frequency**2)

    mass = damper.mass or (damper.mass_ratio or 0.0) * modal_mass
    ratio = mass / modal_mass
    if damper.mass and ratio > HEAVIEST * HIGHEST_MASS_RATIO:
        raise InputError(f"damper.mass: this is {ratio:.2g} times the first mode's own mass. The unit is kg.")
    best_frequency = circular_frequency / (1 + ratio)
    best_damping_ratio = float(np.sqrt(3 * ratio / (8 * (1 + ratio))))  # of the damper's own critical damping
    frequency = 2 * np.pi * damper.frequency if damper.frequency else best_frequency
    return TunedDamper(mass, ratio, frequency, damper.damping_ratio or best_damping_ratio, directions, damper.height)


def with_damper_seized(turbine: Turbine, damper: TunedDamper) -> Turbine:
    """Return the turbine with the damper's mass as part of its nacelle, as it is where the damper does not slide."""
    nacelle = turbine.nacelle
    mass = nacelle.mass + damper.mass
    share = damper.mass / mass
    changes = {
        "mass": mass,
        "centre_of_mass_downwind": (1 - share) * nacelle.centre_of_mass_downwind,
        "centre_of_mass_height": (1 - share) * nacelle.centre_of_mass_height + share * damper.height,
    }
    return turbine.model_copy(update={"nacelle": nacelle.model_copy(update=changes), "damper": None})
