"""Wind with no turbulence: the gusts of IEC 61400-1, clause 6.3.3, and steps, as a table against time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray

GUST_STEP = 0.05  # s
STEP_RISE = 0.1  # s


@dataclass(frozen=True)
class Gust:
    """A change of the uniform wind, which takes `period` seconds from `start`. Left is looking downwind."""

    start: float  # s, on the simulation's clock
    period: float
    passing_speed: float = 0.0  # m/s, the EOG's magnitude
    lasting_speed: float = 0.0  # m/s, the ECD's rise
    turn_to_left: float = 0.0  # deg, which lasts
    shear_to_left: float = 0.0  # m/s over a diameter, which passes and is twice this at its height
    shear_upwards: float = 0.0  # the same


@dataclass(frozen=True)
class WindSteps:
    """Sudden changes of the uniform wind. Each takes `STEP_RISE`, from its time on the simulation's clock."""

    times: tuple[float, ...]  # s
    speeds: tuple[float, ...]  # m/s at the hub, after each


class UniformWind(NamedTuple):
    """The columns of InflowWind's uniform file. Angles are in degrees, and `direction` turns the wind to the right."""

    time: FloatArray
    speed: FloatArray
    direction: FloatArray
    upward_speed: FloatArray
    lateral_shear: FloatArray
    shear_exponent: FloatArray
    vertical_shear: FloatArray
    gust_speed: FloatArray
    upflow: FloatArray

    @classmethod
    def of(
        cls, speed: float, shear_exponent: float, upflow: float, gust: Gust | WindSteps | None, end: float
    ) -> "UniformWind":
        """Tabulate a steady wind and its gust, to past the time `end`."""
        if isinstance(gust, WindSteps):
            return cls.of(speed, shear_exponent, upflow, None, end)._in_steps(gust)
        gust = gust or Gust(start=0.0, period=GUST_STEP)
        gust_end = gust.start + gust.period
        during_gust = np.linspace(gust.start, gust_end, round(gust.period / GUST_STEP) + 1)
        time = np.unique([0, *during_gust, max(end, gust_end) + 1])

        phase = np.pi * np.clip((time - gust.start) / gust.period, 0, 1)
        rise = (1 - np.cos(phase)) / 2  # from 0 to 1
        bump = 1 - np.cos(2 * phase)  # from 0 to 2 and back
        coherent_gust = gust.lasting_speed * rise
        operating_gust = -0.37 * gust.passing_speed * np.sin(3 * phase) * bump
        return cls(
            time=time,
            speed=np.full(time.size, speed, dtype=float),
            direction=-gust.turn_to_left * rise,
            upward_speed=np.zeros(time.size),
            lateral_shear=gust.shear_to_left / speed * bump,
            shear_exponent=np.full(time.size, shear_exponent, dtype=float),
            vertical_shear=gust.shear_upwards / speed * bump,
            gust_speed=coherent_gust + operating_gust,
            upflow=np.full(time.size, upflow, dtype=float),
        )

    def _in_steps(self, steps: WindSteps) -> "UniformWind":
        """Return this steady wind with its speed changed in steps. The shear follows the speed."""
        corners = np.add.outer(steps.times, [0, STEP_RISE]).ravel()
        before = [self.speed[0], *steps.speeds[:-1]]
        at_corners = np.column_stack([before, steps.speeds]).ravel()
        time = np.unique([0, *corners, self.time[-1]])
        steady = UniformWind(*(np.full(time.size, column[0]) for column in self))
        return steady._replace(time=time, speed=np.interp(time, corners, at_corners))

    def velocity(
        self, time: FloatArray, y: FloatArray, z: FloatArray, hub_height: float, diameter: float
    ) -> FloatArray:
        """Return the wind in the plane of the tower, by time, z, y and component."""
        now = UniformWind(*(np.interp(time, self.time, column)[:, None, None] for column in self))
        turn = np.radians(now.direction)
        upflow = np.radians(now.upflow)
        height = z[:, None]

        power_law = (height / hub_height) ** now.shear_exponent
        lateral_shear = now.lateral_shear * y * np.cos(turn)
        vertical_shear = now.vertical_shear * (height - hub_height)
        linear_shear = (lateral_shear + vertical_shear) / diameter
        along = now.speed * (power_law + linear_shear) + now.gust_speed

        horizontal = along * np.cos(upflow) - now.upward_speed * np.sin(upflow)
        upward = along * np.sin(upflow) + now.upward_speed * np.cos(upflow)
        return np.stack([horizontal * np.cos(turn), -horizontal * np.sin(turn), upward], axis=-1)

    def as_text(self) -> str:
        """Return InflowWind's file."""
        table = np.round(np.transpose(self), 7) + 0.0  # which turns -0 into 0
        rows = (" ".join(f"{value:14.9g}" for value in row) for row in table)
        return "\n".join(["! Uniform wind written by wtwrap: " + ", ".join(self._fields), *rows, ""])
