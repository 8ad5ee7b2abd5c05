"""Where the controller holds the rotor in steady wind."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import elementwise

from wtwrap.arrays import FloatArray
from wtwrap.constants import RPM
from wtwrap.errors import InputError
from wtwrap.model.generator import Generator
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.bem import SteadyRotor
from wtwrap.rotor.exclusion_zone import SpeedBand
from wtwrap.rotor.pitch_schedule import PitchSchedule

BETZ_LIMIT = 16 / 27
MOST_THRUST = 2.0  # the coefficient of a rotor that stops the wind altogether (Buhl, NREL/TP-500-36834)
NEGLIGIBLE_POWER = 1e-3  # of rated
TIP_SPEED_RATIOS = np.arange(3, 14, 0.05)  # among which the best is sought
USUAL_TIP_SPEED_RATIO = 8.0  # gives a wind below rated, before the best ratio is known
TRIAL_PITCHES = np.radians(np.arange(0.0, 50.0, 5.0))  # past fine pitch
TRIAL_SPEEDS = 81  # over a generator's range
TOLERANCES = {"xatol": 1e-6}  # of a rotor speed in rad/s, or a pitch in rad
SHAVED_WINDS = np.linspace(0.4, 1.3, 31)  # over the rated wind without shaving: the rows where the schedule bends most
SHAVED_HIGH_WINDS = 8  # rows from there to cut-out
PAST_RATED = 1.001  # takes in the row at rated wind, however it is rounded
SHAVING_TOLERANCES = {"xatol": 1e-4}  # rad
SENSITIVITY_STEP = np.radians(0.5)
SENSITIVITY_WINDS = 12  # from rated to cut-out
OVERLOAD = 1.1  # the most torque, over rated, as in the control law
MOST_HOLDING_TORQUE = 0.95  # of rated, to hold the rotor below an exclusion zone


@dataclass(frozen=True)
class OperatingPoints:
    """The steady state at each of some wind speeds."""

    wind_speed: FloatArray  # m/s
    rotor_speed: FloatArray  # rad/s
    pitch: FloatArray  # rad
    thrust: FloatArray  # N, aerodynamic
    torque: FloatArray  # N m, aerodynamic
    power: FloatArray  # W, electrical


class ShedByPitch(NamedTuple):
    """What the rotor sheds for a radian of pitch, at points from rated wind to cut-out."""

    points: OperatingPoints
    torque: FloatArray  # N m/rad
    thrust: FloatArray  # N/rad


class Crossing(NamedTuple):
    """An exclusion zone with speeds to run at on both sides, and the rotor's torques at which it is crossed."""

    band: SpeedBand
    rising_torque: float  # N m, at the lower limit
    falling_torque: float  # N m, at the upper limit


class SteadyOperation:
    """A turbine's operating curve.

    As the wind rises the controller holds minimum speed, then torque in proportion to speed squared, then rated speed,
    and then rated power by pitch. A rotor that does not pitch runs where its generator balances it.

    `least_pitch` is the one schedule for the curve and for every controller that is tuned from it. `rated_torque` and
    `optimal_gain` are at the rotor, and `generator_rated_torque` and `generator_gain` at the generator.
    """

    def __init__(
        self, turbine: Turbine, air_density: float, shear_exponent: float, excluded: SpeedBand | None = None
    ) -> None:
        self.turbine = turbine
        self._air_density = air_density
        self.rotor = SteadyRotor(turbine, air_density, shear_exponent)
        operation = turbine.operation
        drivetrain = turbine.drivetrain
        self.minimum_speed = operation.minimum_rotor_speed * RPM
        self.rated_speed = operation.rated_rotor_speed * RPM
        if excluded and excluded.lower <= self.minimum_speed:  # there is nowhere to run below the zone
            self.minimum_speed = excluded.upper
        self.fine_pitch = float(np.radians(operation.fine_pitch))
        self.least_pitch = PitchSchedule.given(turbine)

        generator_power = float(drivetrain.generator_power(operation.rated_power))
        self.generator_rated_torque = generator_power / (self.rated_speed * drivetrain.gear_ratio)
        self.rated_torque = float(drivetrain.rotor_torque(self.generator_rated_torque))
        self.efficiency = operation.rated_power / (self.rated_torque * self.rated_speed)  # at rated power

        self._find_optimal_curve()
        self.crossing = self._crossing(excluded) if excluded and excluded.lower > self.minimum_speed else None
        self.rated_wind_speed = self._rated_wind_speed()
        if share := turbine.controller.peak_shaving:
            self._shave_peak(share)

    @property
    def scheduled(self) -> bool:
        """Whether the least pitch depends on the wind."""
        controller = self.turbine.controller
        return bool(controller.minimum_pitch or controller.peak_shaving)

    @cached_property
    def shed_by_pitch(self) -> ShedByPitch:
        """The wake is frozen for this, since it lags the blades."""
        winds = np.linspace(self.rated_wind_speed, self.turbine.operation.cut_out_wind_speed, SENSITIVITY_WINDS)
        points = self.at(winds)
        less = self.rotor.loads(winds, points.rotor_speed, points.pitch, frozen_wake_pitch=-SENSITIVITY_STEP)
        more = self.rotor.loads(winds, points.rotor_speed, points.pitch, frozen_wake_pitch=SENSITIVITY_STEP)
        width = 2 * SENSITIVITY_STEP
        torque = (less.torque - more.torque) / width
        thrust = (less.thrust - more.thrust) / width
        return ShedByPitch(points, torque, thrust)

    def _find_optimal_curve(self) -> None:
        """Set the tip-speed ratio below rated, and the gains that hold it.

        A controller is tuned for the air's density, but not for one site's shear.
        """
        turbine = self.turbine
        drivetrain = turbine.drivetrain
        chosen = turbine.controller.tip_speed_ratio
        typed_gain = turbine.controller.gains and turbine.controller.gains.optimal
        wind = self._tuning_wind()
        ratios = np.array([chosen]) if chosen else TIP_SPEED_RATIOS
        speeds = ratios * wind / turbine.rotor.radius
        torques = SteadyRotor(turbine, self._air_density, 0.0).loads(wind, speeds, self.least_pitch.at(wind)).torque
        generator_gains = drivetrain.generator_torque(torques) / (speeds * drivetrain.gear_ratio) ** 2
        best = int(np.argmax(torques * speeds))
        self.best_generator_gain = float(generator_gains[best])  # N m s^2, whatever is typed
        self.generator_gain = typed_gain or self.best_generator_gain
        if typed_gain:  # the rotor speeds up to the last ratio at which it has torque to spare
            spare = np.flatnonzero(generator_gains >= typed_gain)
            best = int(spare[-1] if spare.size else generator_gains.argmax())
        self.tip_speed_ratio = float(ratios[best])
        self.optimal_gain = float(self._optimal_torque(speeds[best]) / speeds[best] ** 2)  # N m s^2, at the rotor

    def _tuning_wind(self) -> float:
        """Return a wind midway along the optimal curve, or 1 m/s where every wind gives the same gain."""
        turbine = self.turbine
        if not (
            turbine.rotor.blade.twisting_beam
            or turbine.controller.minimum_pitch
            or turbine.drivetrain.mechanical_losses
        ):
            return 1.0
        middle_speed = (turbine.operation.minimum_rotor_speed * RPM + self.rated_speed) / 2
        return middle_speed * turbine.rotor.radius / (turbine.controller.tip_speed_ratio or USUAL_TIP_SPEED_RATIO)

    def _optimal_torque(self, speed: FloatArray) -> FloatArray:
        """Return the rotor's torque that balances the generator on its optimal curve."""
        drivetrain = self.turbine.drivetrain
        return drivetrain.rotor_torque(self.generator_gain * (speed * drivetrain.gear_ratio) ** 2)

    def _crossing(self, band: SpeedBand) -> Crossing:
        """The rotor is held at one limit until the wind would run it at the other, so that it crosses seldom."""
        speeds = np.array(band)
        winds = speeds[::-1] * self.turbine.rotor.radius / self.tip_speed_ratio
        rising, falling = self.rotor.loads(winds, speeds, self.least_pitch.at(winds)).torque
        rising = min(rising, MOST_HOLDING_TORQUE * self.rated_torque)
        # Well below the power at which it rose, or it would come straight back.
        falling = min(falling, rising * (band.lower / band.upper) ** 2)
        return Crossing(band, float(rising), float(falling))

    def _shave_peak(self, share: float) -> None:
        """Raise the least pitch until the thrust is nowhere over this share of its peak.

        Above rated wind the schedule goes on along that same thrust, so that a gust after a lull finds the blades
        pitched.
        """
        near_rated = SHAVED_WINDS * self.rated_wind_speed
        cut_out = max(self.turbine.operation.cut_out_wind_speed, near_rated[-1])
        winds = np.union1d(near_rated, np.linspace(near_rated[-1], cut_out, SHAVED_HIGH_WINDS))
        given = self.least_pitch
        below_rated = winds <= PAST_RATED * self.rated_wind_speed

        def running_speeds() -> FloatArray:
            slower = winds[below_rated]
            speeds = np.full(winds.size, self.rated_speed)
            speeds[below_rated] = self._regulated_speed(slower, held_at_rated=np.zeros(slower.size, dtype=bool))
            return speeds

        def excess_thrust(pitch: FloatArray, wind: FloatArray, speed: FloatArray) -> FloatArray:
            return self.rotor.loads(wind, speed, pitch).thrust - most_thrust

        def shaved(speeds: FloatArray) -> PitchSchedule:
            bracket = (given.at(winds), self.fine_pitch + TRIAL_PITCHES[-1])
            found = elementwise.find_root(excess_thrust, bracket, args=(winds, speeds), tolerances=SHAVING_TOLERANCES)
            return given.raised_to(PitchSchedule(winds, np.where(found.success, found.x, self.fine_pitch)))

        unshaved_speeds = running_speeds()
        unshaved_thrust = self.rotor.loads(winds, unshaved_speeds, given.at(winds)).thrust
        most_thrust = share * unshaved_thrust[below_rated].max()
        self.least_pitch = shaved(unshaved_speeds)
        self.least_pitch = shaved(running_speeds())  # the pitch has slowed the rotor, which changes the thrust
        self.rated_wind_speed = self._rated_wind_speed()

    def _rated_wind_speed(self) -> float:
        """Return the least wind that gives rated torque, at rated speed and the least pitch."""
        winds = np.linspace(1, self.turbine.operation.cut_out_wind_speed, 100)
        torque = self.rotor.loads(winds, self.rated_speed, self.least_pitch.at(winds)).torque
        first = int(np.argmax(torque >= self.rated_torque))
        if first == 0 and not self.turbine.pitches:  # a stalling rotor may never get there
            return float(winds[torque.argmax()])
        if first == 0:
            schedule = " Check controller.minimum_pitch (in deg) and peak_shaving too." if self.scheduled else ""
            raise InputError(
                f"{self.turbine.name}: the rotor does not reach operation.rated_power at rated speed between 1 m/s "
                f"and cut-out. Check the power (in W), the speed (in rpm) and the blade.{schedule}"
            )
        crossing = slice(first - 1, first + 1)
        return float(np.interp(self.rated_torque, torque[crossing], winds[crossing]))

    def at(self, wind_speeds: ArrayLike) -> OperatingPoints:
        wind = np.atleast_1d(np.asarray(wind_speeds, dtype=float))
        generator = self.turbine.drivetrain.generator
        if generator:
            speed = self._unregulated_speed(wind, generator)
            pitch = np.full(wind.size, self.fine_pitch)
        else:
            pitch = self._regulated_pitch(wind)
            # A schedule may pitch so far in a storm that the rotor falls below rated speed again.
            pitched = pitch > self.least_pitch.at(wind) if self.scheduled else wind > self.rated_wind_speed
            speed = self._regulated_speed(wind, held_at_rated=pitched)
        loads = self.rotor.loads(wind, speed, pitch)
        drivetrain = self.turbine.drivetrain
        generator_power = drivetrain.generator_torque(loads.torque) * speed * drivetrain.gear_ratio
        power = np.maximum(drivetrain.electrical_power(generator_power), 0)
        points = OperatingPoints(wind, speed, pitch, loads.thrust, loads.torque, power)
        self._refuse_impossible(points)
        return points

    def _refuse_impossible(self, points: OperatingPoints) -> None:
        """Refuse loads that no rotor can have. One that its generator drives is a propeller, with any thrust."""
        wind = points.wind_speed
        windy = wind > 0
        disc_force = 0.5 * self._air_density * np.pi * self.turbine.rotor.radius**2 * wind**2
        shaft_power = points.torque * points.rotor_speed
        generates = points.power > NEGLIGIBLE_POWER * self.turbine.operation.rated_power
        too_much_thrust = points.thrust > MOST_THRUST * disc_force
        faults = {
            "loads that are not finite": ~np.isfinite(points.thrust + shaft_power),
            "a power coefficient past Betz's limit of 0.593": shaft_power > BETZ_LIMIT * disc_force * wind,
            f"power at a thrust coefficient over {MOST_THRUST:g}": generates & too_much_thrust,
            "power with no thrust": generates & (points.thrust <= 0),
        }
        for fault, found in faults.items():
            if (found & windy).any():
                raise InputError(
                    f"{self.turbine.name}: at {wind[found & windy][0]:g} m/s the steady rotor has {fault}, which is "
                    "impossible. Check the polars, the chords, the twist and operation.fine_pitch."
                )

    def _unregulated_speed(self, wind: FloatArray, generator: Generator) -> FloatArray:
        """Take the fastest speed at which the generator holds the rotor. A table counts up to its greatest torque."""
        ratio = self.turbine.drivetrain.gear_ratio
        efficiency = self.turbine.drivetrain.gearbox_efficiency
        if generator.induction:
            slowest, fastest = generator.induction.speeds
        else:
            slowest = self.minimum_speed / RPM
            fastest = max(generator.curve, key=lambda point: point.torque).speed
        speeds = np.linspace(slowest, fastest, TRIAL_SPEEDS)  # rpm, of the generator
        driving = self.rotor.loads(wind, speeds[:, None] * RPM / ratio, self.fine_pitch).torque
        resisting = generator.torque(speeds[:, None]) * ratio / efficiency
        spare_torque = driving - resisting  # by speed and wind

        # Interpolate between the last speed at which the rotor still gains, and the next.
        last = TRIAL_SPEEDS - 1 - np.argmax(spare_torque[::-1] > 0, axis=0)
        following = np.minimum(last + 1, TRIAL_SPEEDS - 1)
        each_wind = np.arange(wind.size)
        before = spare_torque[last, each_wind]
        after = spare_torque[following, each_wind]
        share = np.divide(before, before - after, out=np.zeros(wind.size), where=before > after)
        balanced = speeds[last] + share * (speeds[1] - speeds[0])
        return np.where(before > 0, balanced, slowest) * RPM / ratio

    def _regulated_speed(self, wind: FloatArray, held_at_rated: NDArray[np.bool_]) -> FloatArray:
        """Balance the rotor with the generator's optimal curve, between minimum and rated speed."""

        def spare_torque(speed: FloatArray, wind: FloatArray) -> FloatArray:
            demand = np.minimum(self._optimal_torque(speed), self._most_torque(speed))
            return self._unpitched_torque(speed, wind) - demand

        limits = (self.minimum_speed, self.rated_speed)
        balance = elementwise.find_root(spare_torque, limits, args=(wind,), tolerances=TOLERANCES)
        _, spare_at_rated = balance.f_bracket
        would_overspeed = ~balance.success & (spare_at_rated > 0)
        at_rated = held_at_rated | would_overspeed
        speed = np.select([at_rated, balance.success], [self.rated_speed, balance.x], default=self.minimum_speed)
        at_minimum = speed == self.minimum_speed
        speed[at_minimum] = self._light_wind_speed(wind[at_minimum])
        return self._outside_zone(speed, wind, self.crossing) if self.crossing else speed

    def _most_torque(self, speed: FloatArray) -> FloatArray:
        """Return the most that the generator asks of the rotor. One that holds its power asks more when it is slow."""
        if self.turbine.controller.above_rated == "torque":
            return np.full(speed.shape, self.rated_torque)
        return self.rated_torque * np.minimum(self.rated_speed / speed, OVERLOAD)

    def _outside_zone(self, speed: FloatArray, wind: FloatArray, crossing: Crossing) -> FloatArray:
        """Either limit can be held over most of the zone's winds. The curve takes the nearer."""
        band = crossing.band
        inside = (band.lower < speed) & (speed < band.upper)
        can_hold = self._unpitched_torque(np.full(wind.size, band.lower), wind) < crossing.rising_torque
        limit = np.where((speed < band.middle) & can_hold, band.lower, band.upper)
        return np.where(inside, limit, speed)

    def _unpitched_torque(self, speed: FloatArray, wind: FloatArray) -> FloatArray:
        return self.rotor.loads(wind, speed, self.least_pitch.at(wind)).torque

    def _regulated_pitch(self, wind: FloatArray) -> FloatArray:
        """Above rated wind, pitch until the rotor has rated torque."""

        def excess_torque(pitch: FloatArray, wind: FloatArray) -> FloatArray:
            return self.rotor.loads(wind, self.rated_speed, pitch).torque - self.rated_torque

        # In high wind a stalled blade also gives rated torque. The bracket starts from the pitch of greatest torque.
        trials = self.fine_pitch + TRIAL_PITCHES
        strongest = trials[np.argmax(excess_torque(trials[:, None], wind), axis=0)]
        balance = elementwise.find_root(excess_torque, (strongest, np.pi / 2), args=(wind,), tolerances=TOLERANCES)
        pitch = np.where(balance.success & (wind > self.rated_wind_speed), balance.x, self.fine_pitch)
        return np.maximum(pitch, self.least_pitch.at(wind))

    def _light_wind_speed(self, wind: FloatArray) -> FloatArray:
        """The generator never drives the rotor, so one that the wind cannot hold at minimum speed freewheels below."""

        def torque(speed: FloatArray, wind: FloatArray) -> FloatArray:
            return self._unpitched_torque(speed, wind) - self.turbine.drivetrain.rotor_torque(0.0)

        if not wind.size:
            return wind
        best_speed = np.minimum(self.tip_speed_ratio * wind / self.turbine.rotor.radius, self.minimum_speed)
        free = elementwise.find_root(torque, (best_speed, self.minimum_speed), args=(wind,), tolerances=TOLERANCES)
        return np.where(free.success, free.x, self.minimum_speed)
