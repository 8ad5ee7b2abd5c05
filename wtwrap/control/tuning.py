"""Settings for controller.c, derived from the model."""

from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError
from wtwrap.floating.rigid_body import PitchMode
from wtwrap.rotor.steady_operation import OperatingPoints, SteadyOperation
from wtwrap.structure.modes import TurbineModes

SETTINGS_FORMAT = 1
TORQUE_DAMPING_RATIO = 0.7
PITCH_LOOP_OVER_TOWER = 0.3  # the most that the pitch loop's frequency is, over the first fore-aft frequency
SENSITIVITY_STEP = np.radians(0.5)
# The states of a floating turbine's linear model
PLATFORM_ANGLE, PLATFORM_RATE, SPEED_ERROR, ERROR_INTEGRAL = range(4)


@dataclass(frozen=True)
class ControllerSettings:
    """What controller.c reads, in SI units and radians. Speeds and torques are the generator's."""

    filter_frequency: float
    minimum_speed: float
    rated_speed: float
    rated_torque: float
    maximum_torque_rate: float
    optimal_gain: float
    constant_power: int
    torque_proportional_gain: float
    torque_integral_gain: float
    fine_pitch: float
    maximum_pitch_rate: float
    pitch_proportional_gain: float
    pitch_integral_gain: float
    gain_halving_pitch: float
    initial_torque: float = 0.0

    def as_text(self, supervision: dict[str, float] | None = None) -> str:
        lines = {"format": SETTINGS_FORMAT} | asdict(self) | (supervision or {})
        return "".join(f"{name} {value:.7g}\n" for name, value in lines.items())


class PitchSensitivity(NamedTuple):
    """The torque that the rotor sheds for a radian of pitch, as a straight line in the pitch."""

    at_fine_pitch: float  # N m/rad
    doubling_pitch: float  # rad past fine pitch, at which it is twice that

    def at(self, past_fine_pitch: FloatArray) -> FloatArray:
        return self.at_fine_pitch * (1 + past_fine_pitch / self.doubling_pitch)


def tune(operation: SteadyOperation, modes: TurbineModes, rocking: PitchMode | None = None) -> ControllerSettings:
    """Place the poles of the rigid drivetrain's speed loops (Jonkman and others, NREL/TP-500-38060, section 7).

    The pitch loop stays well below the tower's first frequency: a faster one would feed the fore-aft mode. The speed
    filter has its corner at a quarter of the blade's edgewise frequency. A rotor that does not pitch needs only the
    supervisor, so its pitch gains are nominal.
    """
    turbine = operation.turbine
    controller = turbine.controller
    drivetrain = turbine.drivetrain
    ratio = drivetrain.gear_ratio
    to_generator = drivetrain.gearbox_efficiency / ratio  # turns the rotor's torque into the generator's
    inertia = turbine.rotor.inertia + drivetrain.generator_inertia * ratio**2  # at the rotor
    frequencies = {mode.name: 2 * np.pi * mode.frequency for mode in modes.by_frequency}

    torque_frequency = operation.rated_speed / 6
    torque_proportional_gain = 2 * TORQUE_DAMPING_RATIO * torque_frequency * inertia * to_generator / ratio
    torque_integral_gain = torque_frequency**2 * inertia * to_generator / ratio

    sensitivity = _pitch_sensitivity(operation) if turbine.pitches else PitchSensitivity(operation.rated_torque, 1.0)
    pitch_frequency = controller.pitch_frequency
    if pitch_frequency is None:
        pitch_frequency = min(PITCH_LOOP_OVER_TOWER * frequencies["tower-fore-aft-1"], operation.rated_speed / 2)
        if rocking and turbine.pitches:
            pitch_frequency = _stable_frequency_afloat(operation, rocking, pitch_frequency, inertia, sensitivity)
    geared_sensitivity = ratio * sensitivity.at_fine_pitch
    pitch_proportional_gain = 2 * controller.pitch_damping_ratio * pitch_frequency * inertia / geared_sensitivity
    pitch_integral_gain = pitch_frequency**2 * inertia / geared_sensitivity

    return ControllerSettings(
        filter_frequency=frequencies["blade-edge-1"] / 4,
        minimum_speed=operation.minimum_speed * ratio,
        rated_speed=operation.rated_speed * ratio,
        rated_torque=operation.generator_rated_torque,
        maximum_torque_rate=turbine.operation.maximum_torque_rate * operation.generator_rated_torque,
        optimal_gain=operation.generator_gain,
        constant_power=int(controller.above_rated == "power"),
        torque_proportional_gain=torque_proportional_gain,
        torque_integral_gain=torque_integral_gain,
        fine_pitch=operation.fine_pitch,
        maximum_pitch_rate=float(np.radians(turbine.operation.maximum_pitch_rate)),
        pitch_proportional_gain=pitch_proportional_gain,
        pitch_integral_gain=pitch_integral_gain,
        gain_halving_pitch=sensitivity.doubling_pitch,
    )


def _pitch_sensitivity(operation: SteadyOperation) -> PitchSensitivity:
    """Fit the line from rated wind to cut-out, with the wake frozen, since it lags the blades."""
    winds = np.linspace(operation.rated_wind_speed, operation.turbine.operation.cut_out_wind_speed, 12)
    points = operation.at(winds)

    def torque(change: float) -> FloatArray:
        return operation.rotor.loads(winds, points.rotor_speed, points.pitch, frozen_wake_pitch=change).torque

    shed_per_radian = (torque(-SENSITIVITY_STEP) - torque(SENSITIVITY_STEP)) / (2 * SENSITIVITY_STEP)
    slope, intercept = np.polyfit(points.pitch - operation.fine_pitch, shed_per_radian, 1)
    if slope <= 0 or intercept <= 0:
        raise InputError(
            f"{operation.turbine.name}: pitching does not shed torque from rated wind upwards, so the controller "
            "cannot be tuned. Check operation.fine_pitch and the blade's twist."
        )
    return PitchSensitivity(at_fine_pitch=float(intercept), doubling_pitch=float(intercept / slope))


def _stable_frequency_afloat(
    operation: SteadyOperation, rocking: PitchMode, fastest: float, inertia: float, sensitivity: PitchSensitivity
) -> float:
    """Return the fastest speed loop that feeds no energy to the platform's pitch, at any wind above rated.

    The linear model has the platform's pitch, the rotor's speed and the loop's integral, and no damping by the water.
    If no loop down to a tenth of `fastest` is stable, that slowest one is taken.
    """
    turbine = operation.turbine
    lever = turbine.hub_height - rocking.pivot
    points = operation.at(np.linspace(operation.rated_wind_speed + 1, turbine.operation.cut_out_wind_speed, 8))

    def accelerations(wind: float = 0.0, speed: float = 0.0, pitch: float = 0.0) -> FloatArray:
        """Return the platform's and the rotor's in a row for each wind, per unit of the one step that is given."""
        thrust, torque = _load_slopes(operation, points, wind, speed, pitch)
        return np.column_stack([thrust * (lever / rocking.inertia), torque * (1 / inertia)])

    by_wind = accelerations(wind=0.1)
    by_speed = accelerations(speed=0.01 * operation.rated_speed)
    by_pitch = accelerations(pitch=0.002)
    if turbine.controller.above_rated == "power":  # the generator's torque then falls as the speed rises
        by_speed += [0, operation.rated_torque / operation.rated_speed / inertia]
    scheduled_gain = inertia / sensitivity.at(points.pitch - operation.fine_pitch)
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


def _load_slopes(
    operation: SteadyOperation, points: OperatingPoints, wind: float, speed: float, pitch: float
) -> tuple[FloatArray, FloatArray]:
    """Return the slopes of thrust and of torque, by a central difference over the one step that is not zero."""
    less = operation.rotor.loads(points.wind_speed - wind, points.rotor_speed - speed, points.pitch - pitch)
    more = operation.rotor.loads(points.wind_speed + wind, points.rotor_speed + speed, points.pitch + pitch)
    width = 2 * max(wind, speed, pitch)
    return (more.thrust - less.thrust) / width, (more.torque - less.torque) / width
