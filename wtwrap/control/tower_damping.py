"""The gain from the tower top's velocity to pitch, for an added damping ratio."""

from dataclasses import dataclass

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.control.linear_turbine import SpeedLoop, Sway, SwayLoop, linear_turbines
from wtwrap.control.settings_lines import Lines, distinct_rows
from wtwrap.errors import InputError
from wtwrap.rotor.steady_operation import SteadyOperation

FILTER_DAMPING_RATIO = 1.5  # a narrower filter would lead at the waves' frequencies, and raise the response there
MOST_PITCH = float(np.radians(4.0))
MOST_LEAD = float(np.radians(75.0))


@dataclass(frozen=True)
class TowerDamping:
    """Pitch in proportion to the tower top's velocity downwind."""

    frequency: float  # rad/s, of the mode, at which the filter gives the velocity
    pitches: FloatArray  # rad
    gains: FloatArray  # rad s/m, at those pitches
    leads: FloatArray  # rad, of the pitch over the velocity, at those pitches
    most_pitch: float  # rad

    def loop_at(self, pitch: float, sway: Sway) -> SwayLoop:
        """Return what tower_damping.c does about this pitch, on this mode."""
        lead = float(np.interp(pitch, self.pitches, self.leads))
        gain = float(np.interp(pitch, self.pitches, self.gains)) * sway.top_travel
        scale = gain * 2 * FILTER_DAMPING_RATIO / self.frequency
        return SwayLoop(
            self.frequency, FILTER_DAMPING_RATIO, scale * np.cos(lead), scale * np.sin(lead) / self.frequency
        )

    def lines(self) -> Lines:
        return {
            "tower_frequency": self.frequency,
            "tower_filter_damping_ratio": FILTER_DAMPING_RATIO,
            "tower_damping_pitches": self.pitches,
            "tower_damping_gains": self.gains,
            "tower_damping_leads": self.leads,
            "most_damping_pitch": self.most_pitch,
        }


def tower_damping(operation: SteadyOperation, sway: Sway, loops: list[SpeedLoop], added_ratio: float) -> TowerDamping:
    """Schedule the gain and the lead from rated wind to cut-out, so that the rotor acts as a dashpot on the mode.

    The force lags the pitch, mostly since the blades first yield, and the speed loop answers the swing of torque.
    `loops` are that loop at each point of `operation.shed_by_pitch`.
    """
    turbine = operation.turbine
    shed = operation.shed_by_pitch
    if (shed.thrust <= 0).any():
        raise InputError(
            f"{turbine.name}: pitching does not shed thrust above rated wind, so controller.tower_damping cannot be "
            "tuned. Remove it, or check operation.fine_pitch and the blade's twist."
        )
    models = zip(linear_turbines(operation, sway), loops, strict=True)
    shed_force = -np.array([model.force_by_pitch(sway.frequency, loop) for model, loop in models])
    leads = np.clip(-np.angle(shed_force), -MOST_LEAD, MOST_LEAD)
    dashpot = 2 * added_ratio * sway.frequency * sway.mass  # N s/m, at the hub
    gains = dashpot / (np.abs(shed_force) * sway.top_travel)
    pitches = shed.points.pitch
    rows = distinct_rows(np.maximum.accumulate(pitches))
    # A pitch drive at its limit of rate lags, and would then no longer damp.
    within_rate = float(np.radians(turbine.operation.maximum_pitch_rate)) / sway.frequency
    return TowerDamping(sway.frequency, pitches[rows], gains[rows], leads[rows], min(MOST_PITCH, within_rate))
