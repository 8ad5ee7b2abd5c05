"""The chord and twist that take the most power at one tip-speed ratio.

It is Glauert's optimum rotor with wake rotation and Prandtl's tip loss. Near the root, where that chord grows too wide
to build and gains little, the blade runs smoothly into a cylinder.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from wtwrap.airfoils.blend import blend_by_thickness
from wtwrap.airfoils.polar import Polar
from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import Airfoil

# Places are shares of the blade's length. The stations close up at the tip, where the load falls fast.
STATIONS = np.array([0, 3, 7, 12, 17, 22, 28, 34, 41, 48, 55, 62, 69, 76, 82, 87, 91.5, 95, 98, 100]) / 100
# Place and thickness over chord: the NREL 5 MW's, smoothed
THICKNESSES = np.array([[0, 1], [0.03, 1], [0.17, 0.405], [0.26, 0.35], [0.36, 0.3], [0.48, 0.24], [0.76, 0.18]])
CYLINDER_END = 0.03
WIDEST_PLACE = 0.22  # inside it, the twist is constant
OPTIMAL_FROM = 0.34
WIDEST_OVER_OPTIMAL = 1.1  # the greatest chord, over that where the optimum begins
TIP_OVER_NEXT = 0.4  # the tip's chord, where the optimum has none, over the last station's
THICKEST_LIFTING = 0.5  # of the chord
ATTACKS = np.arange(0.0, 20.01, 0.25)  # deg, among which an airfoil's best is sought
STALL_MARGIN = 3.0  # deg
PITCH_AXIS_BEHIND_CENTRE = 0.125  # of the chord, outside the root


class Planform(NamedTuple):
    """A blade's shape at `STATIONS`."""

    span: FloatArray  # m from the root
    chord: FloatArray  # m
    twist: FloatArray  # deg, with the blade at its pitch below rated power
    thickness: FloatArray  # over the chord

    @property
    def in_plane_offset(self) -> FloatArray:
        """Of the aerodynamic centre from the pitch axis, in m towards the trailing edge."""
        share = np.interp(STATIONS, [CYLINDER_END, WIDEST_PLACE], [0, PITCH_AXIS_BEHIND_CENTRE])
        return -share * self.chord


class DesignRotor(NamedTuple):
    """What a blade is designed for. Lengths are in m."""

    radius: float
    hub_radius: float
    root_diameter: float
    blade_count: int
    tip_speed_ratio: float


def optimal_inflow(local_speed_ratio: FloatArray) -> FloatArray:
    """Return the angle of the flow from the rotor's plane, in rad."""
    return 2 / 3 * np.arctan(1 / local_speed_ratio)


def optimal_chord_times_lift(rotor: DesignRotor, radius: FloatArray) -> FloatArray:
    """Return c Cl = 8 pi r F (1 - cos phi) / B, in m."""
    inflow = optimal_inflow(rotor.tip_speed_ratio * radius / rotor.radius)
    to_tip = np.maximum(rotor.radius - radius, 0) / radius
    tip_loss = 2 / np.pi * np.arccos(np.exp(-rotor.blade_count / 2 * to_tip / np.sin(inflow)))
    return 8 * np.pi * radius * tip_loss * (1 - np.cos(inflow)) / rotor.blade_count


def best_attack(airfoil: Airfoil) -> float:
    """Return the angle of the most lift for the drag that keeps a margin from stall, in degrees."""
    polar = Polar.of(airfoil.polar).at(ATTACKS)
    clear_of_stall = _highest_attack(airfoil) >= ATTACKS
    glide_ratio = polar.lift / np.maximum(polar.drag, np.finfo(float).eps)
    return float(ATTACKS[np.where(clear_of_stall, glide_ratio, -np.inf).argmax()])


def lifting_airfoils(airfoils: Mapping[str, Airfoil]) -> dict[float, Airfoil]:
    """Return those that a blade can be designed with, by rising thickness."""
    by_thickness = {airfoil.thickness: airfoil for airfoil in airfoils.values() if airfoil.thickness}
    lifting = [thickness for thickness, airfoil in by_thickness.items() if _best_lift(airfoil) > 0]
    return {thickness: by_thickness[thickness] for thickness in sorted(lifting) if thickness <= THICKEST_LIFTING}


def optimal_planform(rotor: DesignRotor, airfoils: Mapping[str, Airfoil]) -> Planform:
    span = STATIONS * (rotor.radius - rotor.hub_radius)
    radius = rotor.hub_radius + span
    thickness = PchipInterpolator(*THICKNESSES.T)(np.minimum(STATIONS, THICKNESSES[-1, 0])).round(3)

    attack = _design_attack(thickness, lifting_airfoils(airfoils))
    twist = np.degrees(optimal_inflow(rotor.tip_speed_ratio * radius / rotor.radius)) - attack
    twist[STATIONS < WIDEST_PLACE] = np.interp(WIDEST_PLACE, STATIONS, twist)

    outer = STATIONS >= OPTIMAL_FROM
    sections = [blend_by_thickness(airfoils, each) for each in thickness[outer]]
    lift = np.array([_lift_at(section, angle) for section, angle in zip(sections, attack[outer], strict=True)])
    outer_chord = optimal_chord_times_lift(rotor, radius[outer]) / lift
    outer_chord[-1] = TIP_OVER_NEXT * outer_chord[-2]

    widest = max(WIDEST_OVER_OPTIMAL * outer_chord[0], rotor.root_diameter)
    places = [0, CYLINDER_END, WIDEST_PLACE, *STATIONS[outer]]
    chord = PchipInterpolator(places, [rotor.root_diameter, rotor.root_diameter, widest, *outer_chord])(STATIONS)
    return Planform(span, chord, twist, thickness)


def _design_attack(thickness: FloatArray, lifting: dict[float, Airfoil]) -> FloatArray:
    """A straight line through the airfoils' best angles, as their scatter would put waves in the twist."""
    known = list(lifting)
    line = np.polyfit(known, [best_attack(airfoil) for airfoil in lifting.values()], deg=min(len(known) - 1, 1))
    highest = np.interp(thickness, known, [_highest_attack(airfoil) for airfoil in lifting.values()])
    return np.minimum(np.polyval(line, np.clip(thickness, known[0], known[-1])), highest)


def _highest_attack(airfoil: Airfoil) -> float:
    stall = ATTACKS[Polar.of(airfoil.polar).at(ATTACKS).lift.argmax()]
    return max(float(stall) - STALL_MARGIN, 0.0)


def _lift_at(airfoil: Airfoil, attack: float) -> float:
    polar = Polar.of(airfoil.polar)
    return float(np.interp(attack, polar.angle, polar.lift))


def _best_lift(airfoil: Airfoil) -> float:
    return _lift_at(airfoil, best_attack(airfoil))
