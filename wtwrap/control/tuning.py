"""The settings of the control law, derived from the model."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from wtwrap.control.linear_turbine import SpeedLoop, first_sway
from wtwrap.control.losses import loss_lines
from wtwrap.control.pitch_loop import PitchGainTable, PitchSensitivity, stable_frequency_afloat, turning_inertia
from wtwrap.control.settings_lines import Lines, as_text
from wtwrap.control.tower_damping import TowerDamping, tower_damping
from wtwrap.control.wind_estimator import WindEstimator, wind_estimator
from wtwrap.errors import InputError
from wtwrap.floating.rigid_body import PitchMode
from wtwrap.model.base import column
from wtwrap.model.controller import Gains
from wtwrap.rotor.pitch_schedule import PitchSchedule
from wtwrap.rotor.steady_operation import Crossing, SteadyOperation
from wtwrap.structure.modes import TurbineModes
from wtwrap.structure.support import Support

SETTINGS_FORMAT = 1
TORQUE_DAMPING_RATIO = 0.7
TORQUE_LOOP_OVER_ROTOR = 1 / 6  # the torque loop's frequency, over rated speed
HOLDING_LOOP_OVER_ROTOR = 1 / 3  # the same where it must keep the rotor out of an exclusion zone
PITCH_LOOP_OVER_TOWER = 0.3  # the most that the pitch loop's frequency is, over the first fore-aft frequency
CROSSING_TORQUE = 0.5  # the share of the air's torque that speeds the rotor across an exclusion zone
ZONE_FILTER_OVER_ROTOR = 0.1  # the corner of the filter on the torque that decides a crossing, over rated speed
DIVIDED_ROWS = 56  # with a user's 200, as many as a table of the controller's holds
GAIN_PITCHES = np.radians(np.arange(0.0, 61.0))  # past the pitch at rated wind: the rows of a table of gains


class ZoneSettings(NamedTuple):
    """An exclusion zone. Speeds and torques are the generator's."""

    lower_speed: float
    upper_speed: float
    rising_torque: float  # the air's, at which the rotor leaves the lower limit
    falling_torque: float  # and the upper
    crossing_rate: float  # rad/s^2
    filter_frequency: float  # rad/s, on that torque


@dataclass(frozen=True)
class LawOptions:
    """What the control law does only if the model asks for it. One that is absent writes no setting."""

    filter_damping_ratio: float | None = None  # makes the speed's filter one of second order
    pitch_gains: PitchGainTable | None = None  # in place of the gains that halve at `gain_halving_pitch`
    least_pitch: PitchSchedule | None = None
    wind_estimator: WindEstimator | None = None
    tower_damping: TowerDamping | None = None
    exclusion_zone: ZoneSettings | None = None
    inertia: float = 0.0  # kg m^2, of all that turns, at the generator
    losses: Lines = field(default_factory=dict)

    def lines(self) -> Lines:
        lines = dict(self.losses)
        if self.filter_damping_ratio:
            lines["filter_damping_ratio"] = self.filter_damping_ratio
        if table := self.pitch_gains:
            lines["gain_pitches"] = table.pitch
            lines["pitch_proportional_gains"] = table.proportional
            lines["pitch_integral_gains"] = table.integral
        if self.least_pitch and self.wind_estimator:
            lines |= {"least_pitch_winds": self.least_pitch.wind_speed, "least_pitches": self.least_pitch.pitch}
            lines |= self.wind_estimator.lines()
        if self.tower_damping:
            lines |= self.tower_damping.lines()
        if self.exclusion_zone:
            lines |= {f"zone_{name}": value for name, value in self.exclusion_zone._asdict().items()}
        if self.wind_estimator or self.exclusion_zone:
            lines["inertia"] = self.inertia
        return lines


@dataclass(frozen=True)
class ControllerSettings:
    """What the control law reads, in SI units and radians. Speeds and torques are the generator's."""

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
    options: LawOptions = field(default_factory=LawOptions)

    def as_text(self, supervision: dict[str, float] | None = None) -> str:
        always = {each.name: getattr(self, each.name) for each in fields(self) if each.name != "options"}
        return as_text({"format": SETTINGS_FORMAT} | always | self.options.lines() | (supervision or {}))

    def pitch_gains_at(self, pitch: ArrayLike) -> PitchGainTable:
        """Return the pitch loop's gains at these pitches, in rad, however they are scheduled."""
        pitches = np.atleast_1d(np.asarray(pitch, dtype=float))
        if self.options.pitch_gains:
            return self.options.pitch_gains.at(pitches)
        schedule = 1 / (1 + np.maximum(pitches - self.fine_pitch, 0) / self.gain_halving_pitch)
        return PitchGainTable(pitches, schedule * self.pitch_proportional_gain, schedule * self.pitch_integral_gain)

    def speed_loops(self, operation: SteadyOperation) -> list[SpeedLoop]:
        """Return the pitch loop at each point of `operation.shed_by_pitch`."""
        gains = self.pitch_gains_at(operation.shed_by_pitch.points.pitch)
        ratio = operation.turbine.drivetrain.gear_ratio
        return [
            SpeedLoop(ratio * proportional, ratio * integral, self.speed_filter)
            for proportional, integral in zip(gains.proportional, gains.integral, strict=True)
        ]

    @property
    def speed_filter(self) -> Polynomial:
        """The denominator of the filter's transfer function."""
        time = 1 / self.filter_frequency
        damping_ratio = self.options.filter_damping_ratio
        return Polynomial([1, 2 * damping_ratio * time, time**2] if damping_ratio else [1, time])


def tune(
    operation: SteadyOperation, modes: TurbineModes, rocking: PitchMode | None = None, support: Support | None = None
) -> ControllerSettings:
    """Return the settings: what the model gives as `gains`, and the rest tuned."""
    turbine = operation.turbine
    controller = turbine.controller
    settings = tuned_loops(operation, modes, rocking)
    if controller.gains:
        settings = _with_typed_gains(settings, controller.gains)

    drivetrain = turbine.drivetrain
    inertia = turning_inertia(turbine) * drivetrain.gearbox_efficiency / drivetrain.gear_ratio**2
    options = replace(settings.options, inertia=inertia, losses=loss_lines(turbine))
    tower_frequency = 2 * np.pi * modes.fore_aft[0].frequency
    if operation.scheduled:
        estimator = wind_estimator(operation, rocking.frequency if rocking else tower_frequency)
        options = replace(options, least_pitch=operation.least_pitch, wind_estimator=estimator)
    if controller.tower_damping:
        assert support, "tower damping is tuned from the support's mode"
        sway = first_sway(support, tower_frequency)
        damping = tower_damping(operation, sway, settings.speed_loops(operation), controller.tower_damping)
        options = replace(options, tower_damping=damping)
    if operation.crossing:
        options = replace(options, exclusion_zone=_zone_settings(operation, operation.crossing))
    return replace(settings, options=options)


def tuned_loops(operation: SteadyOperation, modes: TurbineModes, rocking: PitchMode | None) -> ControllerSettings:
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
    inertia = turning_inertia(turbine)
    frequencies = {mode.name: 2 * np.pi * mode.frequency for mode in modes.by_frequency}

    torque_frequency = operation.rated_speed * (
        HOLDING_LOOP_OVER_ROTOR if operation.crossing else TORQUE_LOOP_OVER_ROTOR
    )
    torque_proportional_gain = 2 * TORQUE_DAMPING_RATIO * torque_frequency * inertia * to_generator / ratio
    torque_integral_gain = torque_frequency**2 * inertia * to_generator / ratio

    nominal = PitchSensitivity(operation.fine_pitch, operation.rated_torque, 1.0)
    sensitivity = _pitch_sensitivity(operation) if turbine.pitches else nominal
    pitch_frequency = controller.pitch_frequency
    if pitch_frequency is None:
        pitch_frequency = min(PITCH_LOOP_OVER_TOWER * frequencies["tower-fore-aft-1"], operation.rated_speed / 2)
        if rocking and turbine.pitches:
            pitch_frequency = stable_frequency_afloat(operation, rocking, pitch_frequency, sensitivity)
    geared_sensitivity = ratio * sensitivity.at_first_pitch
    pitch_proportional_gain = 2 * controller.pitch_damping_ratio * pitch_frequency * inertia / geared_sensitivity
    pitch_integral_gain = pitch_frequency**2 * inertia / geared_sensitivity
    table = None
    if sensitivity.first_pitch != operation.fine_pitch:
        pitches = sensitivity.first_pitch + GAIN_PITCHES
        schedule = sensitivity.at_first_pitch / sensitivity.at(pitches)
        table = PitchGainTable(pitches, schedule * pitch_proportional_gain, schedule * pitch_integral_gain)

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
        options=LawOptions(pitch_gains=table),
    )


def _pitch_sensitivity(operation: SteadyOperation) -> PitchSensitivity:
    """Fit the line from rated wind to cut-out. It starts at the least pitch in rated wind, as the pitch loop does."""
    shed = operation.shed_by_pitch
    first_pitch = float(operation.least_pitch.at(operation.rated_wind_speed))
    slope, intercept = np.polyfit(shed.points.pitch - first_pitch, shed.torque, 1)
    if slope <= 0 or intercept <= 0:
        raise InputError(
            f"{operation.turbine.name}: pitching does not shed torque from rated wind upwards, so the controller "
            "cannot be tuned. Check operation.fine_pitch and the blade's twist."
        )
    return PitchSensitivity(first_pitch, at_first_pitch=float(intercept), doubling_pitch=float(intercept / slope))


def _with_typed_gains(tuned: ControllerSettings, gains: Gains) -> ControllerSettings:
    """The optimal gain is not among these, since the steady curve has taken it already."""
    typed = {
        "filter_frequency": gains.filter_frequency,
        "torque_proportional_gain": gains.torque_proportional,
        "torque_integral_gain": gains.torque_integral,
    }
    table = _typed_pitch_gains(gains) or tuned.options.pitch_gains
    options = replace(tuned.options, pitch_gains=table, filter_damping_ratio=gains.filter_damping_ratio)
    given: dict[str, Any] = {name: value for name, value in typed.items() if value is not None}
    return replace(tuned, options=options, **given)


def _typed_pitch_gains(gains: Gains) -> PitchGainTable | None:
    if rows := gains.pitch_schedule:
        return PitchGainTable(np.radians(column(rows, "pitch")), column(rows, "proportional"), column(rows, "integral"))
    if gains.pitch_proportional is None or gains.pitch_integral is None:
        return None
    pitches, divisors = np.zeros(1), np.ones(1)
    if gains.pitch_divisors:
        # It is the divisor that is straight between rows, so the gains need rows between them.
        given = column(gains.pitch_divisors, "pitch")
        pitches = np.union1d(given.round(3), np.linspace(given[0], given[-1], DIVIDED_ROWS).round(3))
        divisors = np.interp(pitches, given, column(gains.pitch_divisors, "divisor"))
    return PitchGainTable(np.radians(pitches), gains.pitch_proportional / divisors, gains.pitch_integral / divisors)


def _zone_settings(operation: SteadyOperation, crossing: Crossing) -> ZoneSettings:
    drivetrain = operation.turbine.drivetrain
    ratio = drivetrain.gear_ratio
    to_generator = drivetrain.gearbox_efficiency / ratio
    acceleration = CROSSING_TORQUE * crossing.rising_torque / turning_inertia(operation.turbine)
    return ZoneSettings(
        lower_speed=crossing.band.lower * ratio,
        upper_speed=crossing.band.upper * ratio,
        rising_torque=crossing.rising_torque * to_generator,
        falling_torque=crossing.falling_torque * to_generator,
        crossing_rate=acceleration * ratio,
        filter_frequency=ZONE_FILTER_OVER_ROTOR * operation.rated_speed,
    )
