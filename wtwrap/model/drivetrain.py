"""The shaft, the gearbox, the generator and the brake."""

from pydantic import Field

from wtwrap.model.base import Model, Real, quantity
from wtwrap.model.generator import Generator


class Drivetrain(Model):
    gear_ratio: Real = quantity("-", "Generator speed over rotor speed", ge=1)
    generator_inertia: Real = quantity("kg m^2", "About the generator's own shaft", gt=0)
    gearbox_efficiency: Real = quantity("-", "Mechanical efficiency", 1.0, gt=0, le=1)
    generator_efficiency: Real = quantity("-", "Electrical efficiency", gt=0, le=1)
    torsional_stiffness: Real | None = quantity("N m/rad", "At the rotor shaft; null for a rigid one", gt=0)
    torsional_damping: Real = quantity("N m s/rad", "At the rotor shaft", ge=0)
    generator: Generator | None = Field(None, description="If absent, the controller sets torque and pitch")
    brake_torque: Real | None = quantity("N m", "On the generator's shaft. If absent, there is no brake", None, gt=0)
    brake_time: Real = quantity("s", "For the brake to close", 0.6, gt=0, le=60)
    short_circuit_torque: Real = quantity("-", "Mean over the fault, in rated torques", 3.0, gt=0, le=20)
    short_circuit_time: Real = quantity("s", "Until the breaker opens", 0.1, ge=0.05, le=5)
