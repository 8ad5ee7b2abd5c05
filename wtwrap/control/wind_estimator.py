"""The tables from which the controller tells the wind by the rotor's torque."""

from dataclasses import dataclass

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.control.settings_lines import Lines, distinct_rows
from wtwrap.rotor.steady_operation import SteadyOperation

PITCH_STEP = float(np.radians(2.0))
PITCHES = 24  # from fine pitch
WINDS_OVER_TIP_SPEED = np.geomspace(1 / 25, 1 / 1.8, 28)
FILTER_OVER_TOWER = 0.25  # a faster estimate would follow the tower's own motion, and take away its damping


@dataclass(frozen=True)
class WindEstimator:
    """Speeds and torques are the generator's. Each row of `torques` is for one pitch."""

    frequency: float  # rad/s, of the low-pass filter on the estimate
    first_pitch: float  # rad
    winds: FloatArray  # wind over speed, in m/rad
    torques: FloatArray  # the air's torque over speed squared, in N m s^2

    def lines(self) -> Lines:
        lines: Lines = {
            "estimator_frequency": self.frequency,
            "estimator_first_pitch": self.first_pitch,
            "estimator_pitch_step": PITCH_STEP,
            "estimator_pitches": len(self.torques),
        }
        for index, torques in enumerate(self.torques):
            # A stalled blade gives one torque in two winds. Only the branch on which torque rises with wind is kept.
            weakest = int(torques[:-1].argmin())
            rising = weakest + distinct_rows(np.maximum.accumulate(torques[weakest:]))
            lines[f"estimator_torques_{index}"] = torques[rising]
            lines[f"estimator_winds_{index}"] = self.winds[rising]
        return lines


def wind_estimator(operation: SteadyOperation, sway_frequency: float) -> WindEstimator:
    """Tabulate the steady rotor at rated speed. `sway_frequency` is the support's lowest fore and aft, in rad/s."""
    turbine = operation.turbine
    drivetrain = turbine.drivetrain
    winds = WINDS_OVER_TIP_SPEED * operation.rated_speed * turbine.rotor.radius
    pitches = operation.fine_pitch + PITCH_STEP * np.arange(PITCHES)
    torques = operation.rotor.loads(winds, operation.rated_speed, pitches[:, None]).torque
    generator_speed = operation.rated_speed * drivetrain.gear_ratio
    at_generator = torques * drivetrain.gearbox_efficiency / drivetrain.gear_ratio
    return WindEstimator(
        frequency=min(FILTER_OVER_TOWER * sway_frequency, operation.rated_speed / 2),
        first_pitch=operation.fine_pitch,
        winds=winds / generator_speed,
        torques=at_generator / generator_speed**2,
    )
