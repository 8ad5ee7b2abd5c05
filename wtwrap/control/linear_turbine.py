"""A small linear model of the turbine above rated wind, for the tower damping's tuning and for typed gains.

It has one mode of the support, the blades' first flapwise mode all together, the rotor and the generator. The lift is
that of strips in a frozen wake, scaled to the steady rotor's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.rotor.steady_operation import SteadyOperation
from wtwrap.structure.beam import TIP
from wtwrap.structure.blade import blade_modes
from wtwrap.structure.modes import RIGID_SHAFT
from wtwrap.structure.rotor_nacelle import BLADE_SLICES, apex_position
from wtwrap.structure.support import FORE_AFT, Support

# The hub's and the tips' travel downwind, and the rotor's and the generator's angle at the rotor's shaft
HUB, FLAP, ROTOR, GENERATOR = range(4)
COORDINATES = 4
LIFT_LAG = 0.3 / 0.14 + 0.7 / 0.53  # half chords of travel: the mean lag of Leishman and Beddoes' indicial lift
LEAST_GROWTH = 1e-4  # 1/s: a loop with no integral gain has a pole at zero


class Sway(NamedTuple):
    """A fore-aft mode of the support, with the hub's travel as its coordinate."""

    frequency: float  # rad/s
    mass: float  # kg
    damping_ratio: float
    top_travel: float = 1.0  # of the tower's top, where the accelerometer is, over the hub's


def first_sway(support: Support, frequency: float) -> Sway:
    """`frequency` is that of the tower's first mode with the blades coupled to it, in rad/s."""
    turbine = support.turbine
    rigid_rotor = support.modes(FORE_AFT, 1)
    shape = rigid_rotor.shapes[:, 0]
    places = np.array([apex_position(turbine), np.zeros(3)])
    hub, top = (support.top_motion(FORE_AFT, places) @ shape[TIP])[:, FORE_AFT]
    stiffness = shape @ support.stiffness @ shape / hub**2
    return Sway(frequency, float(stiffness / frequency**2), turbine.tower.damping_ratio, float(top / hub))


class SpeedLoop(NamedTuple):
    """The pitch loop at one point, on the rotor's speed."""

    proportional: float  # s
    integral: float
    speed_filter: Polynomial  # the denominator of its transfer function


class SwayLoop(NamedTuple):
    """The tower damping at one point: pitch from the hub's acceleration, through a low-pass filter of second order."""

    frequency: float  # rad/s, of the filter
    damping_ratio: float  # of the filter
    by_output: float  # rad s^2/m
    by_rate: float  # rad s^3/m


NO_SWAY_LOOP = SwayLoop(1.0, 1.0, 0.0, 0.0)


@dataclass(frozen=True)
class LinearTurbine:
    """At one wind. The air's forces, from the velocities and from pitch, come with a lag of first order."""

    mass: FloatArray
    damping: FloatArray
    stiffness: FloatArray
    air_by_velocity: FloatArray
    air_by_pitch: FloatArray
    lift_lag: float  # s
    easing: float  # N m s/rad: how the generator's torque falls as the filtered speed rises

    def force_by_pitch(self, frequency: float, loop: SpeedLoop) -> complex:
        """Return the force on a hub that is held, for a unit swing of pitch that is added to the speed loop's."""
        rate = 1j * frequency
        by_pitch = self.air_by_pitch / (1 + rate * self.lift_lag)
        air = self.air_by_velocity * rate / (1 + rate * self.lift_lag)
        impedance = np.asarray(self.mass * rate**2 + self.damping * rate + self.stiffness - air, dtype=complex)
        impedance[:, GENERATOR] -= by_pitch * (loop.proportional * rate + loop.integral) / loop.speed_filter(rate)
        impedance[GENERATOR, GENERATOR] -= self.easing * rate / loop.speed_filter(rate)
        free = slice(FLAP, None)
        motion = np.linalg.solve(impedance[free, free], by_pitch[free])
        return complex(by_pitch[HUB] - impedance[HUB, free] @ motion)

    def is_stable(self, loop: SpeedLoop, sway_loop: SwayLoop = NO_SWAY_LOOP) -> bool:
        """The states are the coordinates, their rates, the air's forces, and those of the two filters."""
        states = np.eye(3 * COORDINATES + 2 + loop.speed_filter.degree())
        position, velocity, air, filters = np.split(states, COORDINATES * np.arange(1, 4))
        shaking, shaking_rate, angle = filters[0], filters[1], filters[2:]  # the generator's angle has its rates too
        terms = np.asarray(loop.speed_filter.coef, dtype=float)
        angle_rates = np.vstack([angle[1:], (position[GENERATOR] - terms[:-1] @ angle) / terms[-1]])
        pitch = loop.integral * angle[0] + loop.proportional * angle_rates[0]
        pitch += sway_loop.by_output * shaking + sway_loop.by_rate * shaking_rate

        force = air - self.damping @ velocity - self.stiffness @ position
        force[GENERATOR] += self.easing * angle_rates[0]
        acceleration = np.linalg.solve(self.mass, force)
        steady_air = self.air_by_velocity @ velocity + np.outer(self.air_by_pitch, pitch)
        air_rates = (steady_air - air) / self.lift_lag
        corner = sway_loop.frequency
        shaking_change = corner**2 * (acceleration[HUB] - shaking) - 2 * sway_loop.damping_ratio * corner * shaking_rate
        system = np.vstack([velocity, acceleration, air_rates, shaking_rate, shaking_change, angle_rates])
        return bool(np.linalg.eigvals(system).real.max() < LEAST_GROWTH)


def linear_turbines(operation: SteadyOperation, sway: Sway) -> list[LinearTurbine]:
    """Return the model at each point of `operation.shed_by_pitch`."""
    turbine = operation.turbine
    rotor = turbine.rotor
    drivetrain = turbine.drivetrain
    speed = operation.rated_speed
    flap = next(mode for mode in blade_modes(rotor, speed) if mode.flapwise)
    slices = rotor.blade.lumped_masses(BLADE_SLICES)
    shape = flap.shape(slices.span)
    flap_mass = rotor.blade_count * slices.mass @ shape**2

    mass = np.diag([sway.mass, flap_mass, rotor.inertia, drivetrain.generator_inertia * drivetrain.gear_ratio**2])
    mass[HUB, FLAP] = mass[FLAP, HUB] = rotor.blade_count * slices.mass @ shape
    twist = np.array([0, 0, 1, -1])
    shaft_stiffness = drivetrain.torsional_stiffness or RIGID_SHAFT**2 * mass[GENERATOR, GENERATOR]
    stiffness = np.diag([sway.mass * sway.frequency**2, flap_mass * flap.frequency**2, 0, 0])
    stiffness += shaft_stiffness * np.outer(twist, twist)
    damping = np.diag([2 * sway.damping_ratio * sway.frequency * sway.mass, 0, 0, 0])
    damping += drivetrain.torsional_damping * np.outer(twist, twist)
    easing = operation.rated_torque / speed if turbine.controller.above_rated == "power" else 0.0

    stations = rotor.blade.aerodynamics
    chord = np.interp(slices.span, column(stations, "span"), column(stations, "chord"))
    air_speed = speed * (rotor.hub_radius + slices.span)
    lift_share = chord * air_speed**2 / (chord @ air_speed**2)
    lift_lag = float(lift_share @ (LIFT_LAG * chord / (2 * air_speed)))
    ones, zeros = np.ones_like(shape), np.zeros_like(shape)

    shed = operation.shed_by_pitch
    points = shed.points
    models = []
    for index, wind in enumerate(points.wind_speed):
        # By coordinate and strip: the force from a strip's lift, and the inflow angle that a unit velocity takes away
        lever = shed.torque[index] / shed.thrust[index]
        by_lift = np.array([ones, shape, lever * ones, zeros]) * lift_share
        lost_inflow = np.array([ones, shape, wind / speed * ones, zeros]) / air_speed
        air_by_velocity = -shed.thrust[index] * by_lift @ lost_inflow.T
        # The steady lift leans with the inflow, and grows as the square of the speed.
        air_by_velocity[ROTOR] -= points.thrust[index] * lost_inflow @ (lift_share * air_speed / speed)
        steady = np.array([points.thrust[index], points.thrust[index] * lift_share @ shape, points.torque[index], 0])
        air_by_velocity[:, ROTOR] += 2 * steady / speed
        air_by_pitch = -shed.thrust[index] * by_lift.sum(axis=1)
        models.append(LinearTurbine(mass, damping, stiffness, air_by_velocity, air_by_pitch, lift_lag, easing))
    return models
