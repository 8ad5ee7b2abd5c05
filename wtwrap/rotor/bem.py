"""Steady blade-element momentum theory for a rotor with cone, tilt and shear.

The inflow angle is the one unknown, so each element's root is bracketed (Ning, Wind Energy 17, 2014). Prandtl's tip and
hub losses and Buhl's high-thrust correction apply, and drag is left out of the induction, as in the decks we render.
A blade with a twisting beam bends and twists under its mean load. Any other is rigid.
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
from wtwrap.structure.beam import tributary_lengths
from wtwrap.structure.blade_torsion import Nodes, beam_nodes
from wtwrap.structure.rotor_nacelle import NORMAL, SPANWISE, TRAILING, X, Z, blade_axes

AZIMUTHS = np.radians([45.0, 135.0, 225.0, 315.0])  # over which the loads are averaged
POLAR_SPACING = 10.0  # rad; lays the stations' polars end to end, so that one interpolation serves them all
LEAST_INFLOW = 1e-6  # rad
TRIAL_INFLOWS = np.geomspace(1e-3, 1.0, 40)  # rad
LEAST_LOSS_FACTOR = 1e-3  # in place of zero at the hub and the tip
HEAVY_LOADING = 2 / 3  # the loading k at an induction of 0.4, above which Buhl's thrust replaces momentum theory's
# The counts are fixed, so that the loads are smooth in the operating point, for those who seek a root in them.
WAKES, STEPS_IN_A_WAKE = 4, 6
STEP_SHARE = 0.6  # of the way to balance. A whole step would swing about it where the blade twists much


@dataclass(frozen=True)
class RotorLoads:
    """The air's loads on the whole rotor."""

    thrust: FloatArray  # N, along the shaft
    torque: FloatArray  # N m
    tip_twist: FloatArray  # rad towards feather, that the load adds


class Induction(NamedTuple):
    """What the wake does to the flow at a blade element."""

    axial: FloatArray  # a
    swirl: FloatArray  # a' / (1 + a')


class BladeShape(NamedTuple):
    """Where each element is, and how it faces."""

    arm: FloatArray  # m from the shaft
    lean: FloatArray  # rad downwind, from the pitch axis
    setting: FloatArray  # rad, twist and pitch together


class Flow(NamedTuple):
    """The air's speed at each element, with the wake's."""

    normal: FloatArray
    tangential: FloatArray


class SectionLoads(NamedTuple):
    """By length, out of the plane of the element's travel and along it."""

    normal: FloatArray  # N/m
    driving: FloatArray  # N/m
    pitching: FloatArray  # N m/m, nose up


class SteadyRotor:
    """A rotor, which gives its loads for any array of operating points.

    Inside, the last two axes of an array are the azimuth and the blade's station.
    """

    def __init__(self, turbine: Turbine, air_density: float, shear_exponent: float) -> None:
        rotor = turbine.rotor
        stations = turbine.rotor.blade.aerodynamics
        self._rotor = rotor
        self._air_density = air_density
        self._station: FloatArray = np.arange(len(stations), dtype=float)
        self._radius = rotor.hub_radius + column(stations, "span")
        self._chord = column(stations, "chord")
        self._twist = np.radians(column(stations, "twist"))

        self._cone = np.radians(rotor.precone)
        self._cos_cone = np.cos(self._cone)
        self._lean = rotor.blade.lean
        self._stretch = 1 / np.cos(self._lean)  # an element's length over its span
        beam = rotor.blade.twisting_beam
        self._nodes = beam_nodes(rotor.blade, beam, rotor.hub_radius) if beam else None

        polars = [airfoil.polar for airfoil in station_airfoils(turbine)]
        angles = [np.radians(column(polar, "angle")) + POLAR_SPACING * index for index, polar in enumerate(polars)]
        self._angle = np.concatenate(angles)
        self._lift = np.concatenate([column(polar, "lift") for polar in polars])
        self._drag = np.concatenate([column(polar, "drag") for polar in polars])
        self._moment = np.concatenate([column(polar, "moment") for polar in polars])

        # The wind at each element, for 1 m/s at the hub
        axes = np.array([blade_axes(turbine, azimuth) for azimuth in AZIMUTHS])
        above_hub = np.outer(axes[:, SPANWISE, Z], self._radius)
        self._wind = (1 + above_hub / turbine.hub_height) ** shear_exponent
        self._downwind = axes[:, :, X, None]  # how much of each axis lies along the wind

    def loads(
        self, wind_speed: ArrayLike, rotor_speed: ArrayLike, pitch: ArrayLike, frozen_wake_pitch: float = 0.0
    ) -> RotorLoads:
        """Average the loads over a turn. `frozen_wake_pitch` is added to the pitch once the wake is found."""
        wind, speed, angle = (np.asarray(x, dtype=float)[..., None, None] for x in (wind_speed, rotor_speed, pitch))
        shape = BladeShape(self._radius * self._cos_cone, self._lean, angle + self._twist)
        flow = self._flow(wind, speed, shape)
        nodes = None
        if self._nodes is not None:
            nodes = np.broadcast_to(self._nodes, (*flow.normal.shape[:-2], 1, self._nodes.size)).copy()
            for _ in range(WAKES):
                shape = self._twisted(nodes, flow, shape, speed, angle)
                flow = self._flow(wind, speed, shape)
        if frozen_wake_pitch:
            shape = shape._replace(setting=shape.setting + frozen_wake_pitch)
            if nodes is not None:
                shape = self._twisted(nodes, flow, shape, speed, angle + frozen_wake_pitch)

        section = self._section_loads(flow, shape.setting)
        thrust = self._over_rotor(self._stretch * np.cos(shape.lean - self._cone) * section.normal)
        torque = self._over_rotor(self._stretch * section.driving * shape.arm)
        tip_twist = np.zeros_like(thrust) if nodes is None else nodes["twist"][..., 0, -1]
        return RotorLoads(thrust, torque, tip_twist)

    def _flow(self, wind: FloatArray, speed: FloatArray, shape: BladeShape) -> Flow:
        passing = wind * self._wind
        downwind = self._downwind
        normal = passing * (downwind[:, NORMAL] * np.cos(shape.lean) - downwind[:, SPANWISE] * np.sin(shape.lean))
        tangential = passing * downwind[:, TRAILING] + speed * shape.arm
        return self._with_wake(*np.broadcast_arrays(normal, tangential, shape.setting, self._station))

    def _section_loads(self, flow: Flow, setting: FloatArray) -> SectionLoads:
        inflow = np.arctan2(flow.normal, flow.tangential)
        attack = inflow - setting
        lift = self._polar(self._lift, attack, self._station)
        drag = self._polar(self._drag, attack, self._station)
        moment = self._polar(self._moment, attack, self._station)
        pressure_on_chord = 0.5 * self._air_density * (flow.normal**2 + flow.tangential**2) * self._chord
        return SectionLoads(
            normal=pressure_on_chord * (lift * np.cos(inflow) + drag * np.sin(inflow)),
            driving=pressure_on_chord * (lift * np.sin(inflow) - drag * np.cos(inflow)),
            pitching=pressure_on_chord * self._chord * moment,
        )

    def _twisted(self, nodes: Nodes, flow: Flow, shape: BladeShape, speed: FloatArray, pitch: FloatArray) -> BladeShape:
        """Bring the blade near balance with its mean loads, in a wake that stays as it is."""
        from wtwrap.structure.loaded_blade import twist_steadily  # Numba is slow to import

        lengths = self._stretch * tributary_lengths(self._radius)
        pitch = np.broadcast_to(pitch, (*nodes.shape[:-1], 1))
        shaft = np.stack(  # in the blade's own axes
            [self._cos_cone * np.cos(pitch), self._cos_cone * np.sin(pitch), np.full_like(pitch, -np.sin(self._cone))],
            axis=-1,
        )
        spins = (speed[..., None] * shaft).reshape(-1, 3)
        for _ in range(STEPS_IN_A_WAKE):
            section = self._section_loads(flow, shape.setting)
            normal, driving, pitching = (lengths * load.mean(axis=-2, keepdims=True) for load in section)
            nodes["normal_force"] = normal * np.cos(shape.setting) + driving * np.sin(shape.setting)
            nodes["chord_force"] = normal * np.sin(shape.setting) - driving * np.cos(shape.setting)
            nodes["pitching_moment"] = pitching
            twist_steadily(nodes.reshape(len(spins), nodes.shape[-1]), spins, pitch.flatten(), STEP_SHARE)
            arm = np.linalg.norm(np.cross(shaft, nodes["place"]), axis=-1)
            shape = BladeShape(arm, nodes["lean"].copy(), pitch + self._twist + nodes["twist"])
        return shape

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

    def _with_wake(self, normal: FloatArray, tangential: FloatArray, setting: FloatArray, station: FloatArray) -> Flow:
        """Return the normal and the tangential speed of the air, with what the wake induces.

        Momentum theory has nothing to say where the flow reverses, and at the ends the loss factor is zero.
        """
        inflow, solved = self._inflow(tangential / normal, setting, station)
        induction = self.induction(inflow, setting, station)
        at_end = self._is_end(station)
        axial = np.select([at_end, solved], [1, induction.axial], default=0)
        swirl = np.where(solved & ~at_end, induction.swirl, 0)
        return Flow(normal * (1 - axial), tangential / (1 - swirl))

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
