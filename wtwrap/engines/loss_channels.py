"""The generator's torque and power in a record, for a drivetrain with tables of losses.

Neither solver has such tables. The controller adds the mechanical loss to the torque that it demands, so the loads
are right as they come. The solver's `GenTq` then has that loss in it, and its `GenPwr` has no loss taken from it.
"""

from dataclasses import replace

import numpy as np

from wtwrap.constants import RPM
from wtwrap.errors import InputError
from wtwrap.model.drivetrain import Drivetrain
from wtwrap.results.series import TimeSeries

KILO = 1e3


def less_losses(series: TimeSeries, drivetrain: Drivetrain) -> TimeSeries:
    """Return the record with the real generator's `GenTq` and `GenPwr`. Without a table it is the same record."""
    if not drivetrain.has_loss_table:
        return series
    if missing := [name for name in ("GenTq", "GenSpeed", "GenPwr") if name not in series.names]:
        raise InputError(f"the drivetrain's tables of losses need the channel {missing[0]}. Add it to the outputs.")
    torque = series["GenTq"] * KILO
    if drivetrain.mechanical_losses:
        own_torque = drivetrain.generator_torque(torque * drivetrain.gear_ratio)
        torque = np.where(torque > 0, np.maximum(own_torque, 0), torque)
    taken_in = torque * series["GenSpeed"] * RPM
    given_out = drivetrain.electrical_power(taken_in)
    # As on the steady curve, a generator that cannot cover its own losses gives nothing. A motor draws them too.
    power = np.where(taken_in < 0, given_out, np.maximum(given_out, 0))

    values = np.array(series.values, dtype=float)
    values[:, series.index("GenTq")] = torque / KILO
    values[:, series.index("GenPwr")] = power / KILO
    return replace(series, stored=values, packing=None)
