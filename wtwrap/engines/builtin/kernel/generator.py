"""A drivetrain's own generator, on a rotor that does not pitch."""

from wtwrap.engines.builtin.kernel.arithmetic import compiled, interpolate
from wtwrap.engines.builtin.kernel.system import GENERATOR, OwnGenerator, State, Structure

TIMER_TOLERANCE = 1e-9  # s


@compiled
def generate(generator: OwnGenerator, structure: Structure, state: State, time: float) -> None:
    """Set the torque and the pitch, whatever a controller asked. It keeps the brakes and the yaw."""
    top = structure.top[0]
    speed = top.gear_ratio * state.velocity[GENERATOR]
    connected = generator.connects <= time + TIMER_TOLERANCE < generator.lets_go
    top.generator_torque = interpolate(generator.speeds, generator.torques, speed) if connected else 0.0
    # As a motor it draws its losses from the grid.
    top.efficiency = generator.efficiency if top.generator_torque >= 0 else 1 / generator.efficiency
    for number in range(len(structure.blades)):
        structure.blades[number].pitch = generator.pitch
