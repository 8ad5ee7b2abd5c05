"""Steady blade-element momentum theory for a rigid rotor, with cone, tilt and shear.

The inflow angle is the one unknown, so each element's root is bracketed (Ning, Wind Energy 17, 2014). Prandtl's tip and
hub losses and Buhl's high-thrust correction apply, and drag is left out of the induction, as in the decks we render.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import elementwise

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.station_airfoils import station_airfoils
from wtwrap.structure.rotor_nacelle import NORMAL, SPANWISE, TRAILING, X, Z, blade_axes

AZIMUTHS = np.radians([45.0, 135.0, 225.0, 315.0])  # over which the loads are averaged
POLAR_SPACING = 10.0  # rad; lays the stations' polars end to end, so that one interpolation serves them all
LEAST_INFLOW = 1e-6  # rad
TRIAL_INFLOWS = np.geomspace(1e-3, 1.0, 40)  # rad
LEAST_LOSS_FACTOR = 1e-3  # in place of zero at the hub and the tip
HEAVY_LOADING = 2 / 3  # the loading k at an induction of 0.4, above which Buhl's thrust replaces momentum theory's


@dataclass(frozen=True)
class RotorLoads:
    """The air's loads on the whole rotor."""

    thrust: FloatArray  # N, along the shaft
    torque: FloatArray  # N m


class Induction(NamedTuple):
    """What the wake does to the flow at a blade element."""

    axial: FloatArray  # a
    swirl: FloatArray  # a' / (1 + a')


class SteadyRotor:
    """A rigid rotor, which gives its loads for any array of operating points.

    Inside, the last two axes of an array are the azimuth and the blade's station. An element's `setting` is its twist
    plus the blade's pitch.
    """

    def __init__(self, turbine: Turbine, air_density: float, shear_exponent: float) -> None:
        rotor = turbine.rotor
        stations = turbine.rotor.blade.aerodynamics
        self._rotor = rotor
        self._air_density = air_density
        self._station = np.arange(len(stations))
        self._radius = rotor.hub_radius + column(stations, "span")
        self._chord = column(stations, "chord")
        self._twist = np.radians(column(stations, "twist"))

        cone = np.radians(rotor.precone)
        lean = rotor.blade.lean
        self._cos_cone = np.cos(cone)
        self._stretch = 1 / np.cos(lean)  # an element's length over its span
        self._facing = np.cos(lean - cone) / np.cos(lean)  # that length seen along the shaft, over its span

        polars = [airfoil.polar for airfoil in station_airfoils(turbine)]
        angles = [np.radians(column(polar, "angle")) + POLAR_SPACING * index for index, polar in enumerate(polars)]
        self._angle = np.concatenate(angles)
        self._lift = np.concatenate([column(polar, "lift") for polar in polars])
        self._drag = np.concatenate([column(polar, "drag") for polar in polars])

        # The wind at each element, for 1 m/s at the hub
        axes = np.array([blade_axes(turbine, azimuth) for azimuth in AZIMUTHS])
        above_hub = np.outer(axes[:, SPANWISE, Z], self._radius)
        wind = (1 + above_hub / turbine.hub_height) ** shear_exponent
        downwind = axes[:, :, X, None]  # how much of each axis lies along the wind
        self._normal_wind = wind * (downwind[:, NORMAL] * np.cos(lean) - downwind[:, SPANWISE] * np.sin(lean))
        self._tangential_wind = wind * downwind[:, TRAILING]

    def loads(
        self, wind_speed: ArrayLike, rotor_speed: ArrayLike, pitch: ArrayLike, frozen_wake_pitch: float = 0.0
    ) -> RotorLoads:
        """Average the loads over a turn. `frozen_wake_pitch` is added to the pitch once the wake is found."""
        wind, speed, angle = (np.asarray(x, dtype=float)[..., None, None] for x in (wind_speed, rotor_speed, pitch))
        normal = wind * self._normal_wind
        tangential = wind * self._tangential_wind + speed * self._radius * self._cos_cone
        setting = angle + self._twist
        normal, tangential, setting, station = np.broadcast_arrays(normal, tangential, setting, self._station)
        normal, tangential = self._with_wake(normal, tangential, setting, station)

        inflow = np.arctan2(normal, tangential)
        attack = inflow - setting - frozen_wake_pitch
        lift = self._polar(self._lift, attack, station)
        drag = self._polar(self._drag, attack, station)
        normal_coefficient = lift * np.cos(inflow) + drag * np.sin(inflow)
        driving_coefficient = lift * np.sin(inflow) - drag * np.cos(inflow)

        pressure_on_chord = 0.5 * self._air_density * (normal**2 + tangential**2) * self._chord
        thrust_per_length = self._facing * pressure_on_chord * normal_coefficient
        driving_per_length = self._stretch * pressure_on_chord * driving_coefficient
        torque_per_length = driving_per_length * self._cos_cone * self._radius
        return RotorLoads(self._over_rotor(thrust_per_length), self._over_rotor(torque_per_length))

    def induction(self, inflow: FloatArray, setting: FloatArray, station: FloatArray) -> Induction:
        """Return the induction at which the lift at this inflow angle balances the wake's momentum."""
        blades = self._rotor.blade_count
        index = station.astype(int)
        radius = self._radius[index]
        sine = np.sin(inflow)
        cosine = np.cos(inflow)
        loss = self._loss_factor(radius, sine)
        solidity = blades * self._chord[index] / (2 * np.pi * radius * self._cos_cone)
        lift = self._polar(self._lift, inflow - setting, station)
        lift_term = solidity * lift / (4 * loss)
        loading = lift_term * cosine / sine**2  # Ning's k, which is a / (1 - a) in momentum theory
        axial = np.where(loading <= HEAVY_LOADING, loading / (1 + loading), _buhl_induction(loading, loss))
        return Induction(axial, swirl=lift_term / cosine)

    def _loss_factor(self, radius: FloatArray, sine_of_inflow: FloatArray) -> FloatArray:
        """Return Prandtl's F, for the tip and the hub together."""
        rotor = self._rotor

        def prandtl(gap: FloatArray) -> FloatArray:
            return 2 / np.pi * np.arccos(np.exp(-rotor.blade_count / 2 * gap / sine_of_inflow))

        tip = prandtl((rotor.radius - radius) / radius)
        hub = prandtl((radius - rotor.hub_radius) / rotor.hub_radius)
        return np.maximum(tip * hub, LEAST_LOSS_FACTOR)

    def _with_wake(
        self, normal: FloatArray, tangential: FloatArray, setting: FloatArray, station: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Return the normal and the tangential speed of the air, with what the wake induces.

        Momentum theory has nothing to say where the flow reverses, and at the ends the loss factor is zero.
        """
        inflow, solved = self._inflow(tangential / normal, setting, station)
        induction = self.induction(inflow, setting, station)
        at_end = self._is_end(station)
        axial = np.select([at_end, solved], [1, induction.axial], default=0)
        swirl = np.where(solved & ~at_end, induction.swirl, 0)
        return normal * (1 - axial), tangential / (1 - swirl)

    def _inflow(
        self, ratio: FloatArray, setting: FloatArray, station: FloatArray
    ) -> tuple[FloatArray, NDArray[np.bool_]]:
        """Return each element's inflow angle, and whether it has one. `ratio` is the tangential speed over the axial.

        A heavily loaded element has a positive residual at both ends of the bracket. It takes the larger of its two
        roots, or with none it stops the wind altogether, which is the limit that its root tends to as the load rises.
        """
        lowest = np.full(ratio.shape, LEAST_INFLOW)
        heavy = ~self._is_end(station) & (ratio > 0) & (self._residual(lowest, ratio, setting, station) > 0)
        trials = TRIAL_INFLOWS[:, None]
        between_roots = self._residual(trials, ratio[heavy], setting[heavy], station[heavy]) < 0
        lowest[heavy] = np.where(between_roots, trials, LEAST_INFLOW).max(axis=0)
        root = elementwise.find_root(
            self._residual, (lowest, np.pi / 2), args=(ratio, setting, station), tolerances={"xatol": 1e-9}
        )
        blocked = heavy & ~root.success
        return np.where(blocked, LEAST_INFLOW, root.x), root.success | blocked

    def _residual(self, inflow: FloatArray, ratio: FloatArray, setting: FloatArray, station: FloatArray) -> FloatArray:
        """Return zero where the induced flow has this very inflow angle."""
        axial, swirl = self.induction(inflow, setting, station)
        return ratio * np.sin(inflow) / (1 - axial) - np.cos(inflow) * (1 - swirl)

    def _is_end(self, station: FloatArray) -> NDArray[np.bool_]:
        return (station == 0) | (station == self._station[-1])

    def _polar(self, table: FloatArray, attack: FloatArray, station: FloatArray) -> FloatArray:
        within_half_turn = (attack + np.pi) % (2 * np.pi) - np.pi
        return np.interp(within_half_turn + POLAR_SPACING * station, self._angle, table)

    def _over_rotor(self, per_length: FloatArray) -> FloatArray:
        """Integrate along the blades, and average over the azimuths."""
        return self._rotor.blade_count * np.trapezoid(per_length, self._radius).mean(axis=-1)


def _buhl_induction(loading: FloatArray, loss: FloatArray) -> FloatArray:
    """Return the axial induction on Buhl's thrust curve (NREL/TP-500-36834), in Ning's closed form."""
    twice_loading = 2 * loss * np.maximum(loading, HEAVY_LOADING)  # 2 F k
    gamma_1 = twice_loading - 10 / 9 + loss
    gamma_2 = twice_loading - loss * (4 / 3 - loss)
    gamma_3 = twice_loading - 25 / 9 + 2 * loss
    return (gamma_1 - np.sqrt(gamma_2)) / gamma_3
