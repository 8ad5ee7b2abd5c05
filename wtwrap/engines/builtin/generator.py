"""A drivetrain's own generator as a table of torque over speed."""

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.constants import RPM
from wtwrap.control.event_script import EventScript
from wtwrap.engines.builtin.kernel.system import OwnGenerator
from wtwrap.model.base import column
from wtwrap.model.generator import Generator
from wtwrap.sited_turbine import SitedTurbine

# Of a circuit: closest together near synchronous speed, and out to four times that speed from it
SLIPS = 4 * np.linspace(-1, 1, 1001) ** 3


def _table_speeds(generator: Generator) -> FloatArray:
    """Return the speeds in rpm between which the torque is straight."""
    if generator.slip_line:
        return np.array(generator.slip_line.speeds)
    if generator.circuit:
        return generator.circuit.synchronous_speed * (1 + SLIPS)
    return column(generator.curve, "speed")


def own_generator(sited: SitedTurbine, script: EventScript) -> OwnGenerator:
    drivetrain = sited.turbine.drivetrain
    generator = drivetrain.generator
    speeds = _table_speeds(generator) if generator else np.zeros(0)
    connects, lets_go = script.generator_times
    return OwnGenerator(
        speeds=speeds * RPM,
        torques=generator.torque(speeds) if generator else np.zeros(0),
        efficiency=float(drivetrain.generator_efficiency),
        connects=float(connects),
        lets_go=float(lets_go),
        pitch=sited.operation.fine_pitch,
    )


def settling_rate(sited: SitedTurbine) -> float:
    """Return the inverse of the shortest time constant of the generator's speed, or 0 under a controller."""
    generator = own_generator(sited, EventScript())
    slopes = np.diff(generator.torques) / np.diff(generator.speeds)
    return float(np.abs(slopes).max(initial=0.0)) / sited.turbine.drivetrain.generator_inertia
