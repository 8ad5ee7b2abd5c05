"""The pitch loop: its sensitivity, its gains by pitch, and how fast it may be afloat."""

from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.floating.rigid_body import PitchMode
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.steady_operation import OperatingPoints, SteadyOperation

WIND_STEP = 0.1  # m/s, for a slope
SPEED_STEP = 0.01  # of rated speed
PITCH_STEP = 0.002  # rad
# The states of a floating turbine's linear model
PLATFORM_ANGLE, PLATFORM_RATE, SPEED_ERROR, ERROR_INTEGRAL = range(4)


class PitchSensitivity(NamedTuple):
    """The torque that the rotor sheds for a radian of pitch, as a straight line in the pitch."""

    first_pitch: float  # rad, at rated wind
    at_first_pitch: float  # N m/rad
    doubling_pitch: float  # rad past the first pitch, at which it is twice that

    def at(self, pitch: FloatArray) -> FloatArray:
        return self.at_first_pitch * (1 + (pitch - self.first_pitch) / self.doubling_pitch)


class PitchGainTable(NamedTuple):
    """The pitch loop's gains on the generator's speed: straight between rows, and level beyond the ends."""

    pitch: FloatArray  # rad
    proportional: FloatArray  # s
    integral: FloatArray  # -

    def at(self, pitch: FloatArray) -> "PitchGainTable":
        return PitchGainTable(
            pitch, np.interp(pitch, self.pitch, self.proportional), np.interp(pitch, self.pitch, self.integral)
        )


def turning_inertia(turbine: Turbine) -> float:
    """Return that of the rotor and the generator, at the rotor, in kg m^2."""
    drivetrain = turbine.drivetrain
    return turbine.rotor.inertia + drivetrain.generator_inertia * drivetrain.gear_ratio**2


def stable_frequency_afloat(
    operation: SteadyOperation, rocking: PitchMode, fastest: float, sensitivity: PitchSensitivity
) -> float:
    """Return the fastest speed loop that feeds no energy to the platform's pitch, at any wind above rated.

    The linear model has the platform's pitch, the rotor's speed and the loop's integral, and no damping by the water.
    If no loop down to a tenth of `fastest` is stable, that slowest one is taken.
    """
    turbine = operation.turbine
    inertia = turning_inertia(turbine)
    lever = turbine.hub_height - rocking.pivot
    points = operation.at(np.linspace(operation.rated_wind_speed + 1, turbine.operation.cut_out_wind_speed, 8))

    def accelerations(wind: float = 0.0, speed: float = 0.0, pitch: float = 0.0) -> FloatArray:
        """Return the platform's and the rotor's in a row for each wind, per unit of the one step that is given."""
        thrust, torque = load_slopes(operation, points, wind, speed, pitch)
        return np.column_stack([thrust * (lever / rocking.inertia), torque * (1 / inertia)])

    by_wind = accelerations(wind=WIND_STEP)
    by_speed = accelerations(speed=SPEED_STEP * operation.rated_speed)
    by_pitch = accelerations(pitch=PITCH_STEP)
    if turbine.controller.above_rated == "power":  # the generator's torque then falls as the speed rises
        by_speed += [0, operation.rated_torque / operation.rated_speed / inertia]
    scheduled_gain = inertia / sensitivity.at(points.pitch)
    by_control = by_pitch * scheduled_gain[:, None]

    accelerated = [PLATFORM_RATE, SPEED_ERROR]
    system = np.zeros((points.pitch.size, 4, 4))
    system[:, PLATFORM_ANGLE, PLATFORM_RATE] = 1
    system[:, ERROR_INTEGRAL, SPEED_ERROR] = 1
    system[:, PLATFORM_RATE, PLATFORM_ANGLE] = -(rocking.frequency**2)
    system[:, accelerated, PLATFORM_RATE] = -lever * by_wind  # a hub that swings downwind meets less wind
    for frequency in np.geomspace(fastest, fastest / 10, 50).tolist():
        proportional = by_control * 2 * turbine.controller.pitch_damping_ratio * frequency
        system[:, accelerated, SPEED_ERROR] = by_speed + proportional
        system[:, accelerated, ERROR_INTEGRAL] = by_control * frequency**2
        if np.linalg.eigvals(system).real.max() < 0:
            break
    return frequency


def load_slopes(
    operation: SteadyOperation, points: OperatingPoints, wind: float, speed: float, pitch: float
) -> tuple[FloatArray, FloatArray]:
    """Return the slopes of thrust and of torque, by a central difference over the one step that is not zero."""
    less = operation.rotor.loads(points.wind_speed - wind, points.rotor_speed - speed, points.pitch - pitch)
    more = operation.rotor.loads(points.wind_speed + wind, points.rotor_speed + speed, points.pitch + pitch)
    width = 2 * max(wind, speed, pitch)
    return (more.thrust - less.thrust) / width, (more.torque - less.torque) / width
