"""The shaft, the gearbox, the generator and the brake."""

from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from wtwrap.arrays import FloatArray
from wtwrap.model.base import Model, Real, Row, column, fault, quantity, require_rising
from wtwrap.model.controller import MOST_ROWS
from wtwrap.model.generator import Generator

STEEPEST_LOSS = 0.9  # the most that a loss may change by, over the change in what goes in


class TorqueLoss(Row):
    torque: Real = quantity("N m", "In the rotor's shaft", ge=0)
    loss: Real = quantity("N m", "Lost on the way to the generator, referred to the rotor's shaft", ge=0)


class PowerLoss(Row):
    power: Real = quantity("W", "That the generator's shaft takes in", ge=0)
    loss: Real = quantity("W", "Lost in the generator and the converter", ge=0)


class Drivetrain(Model):
    gear_ratio: Real = quantity("-", "Generator speed over rotor speed", ge=1)
    generator_inertia: Real = quantity("kg m^2", "About the generator's own shaft", gt=0)
    gearbox_efficiency: Real = quantity("-", "Mechanical efficiency", 1.0, gt=0, le=1)
    generator_efficiency: Real = quantity("-", "Electrical efficiency", gt=0, le=1)
    mechanical_losses: tuple[TorqueLoss, ...] = Field(
        (), max_length=MOST_ROWS, description="By torque, in place of gearbox_efficiency"
    )
    electrical_losses: tuple[PowerLoss, ...] = Field(
        (), max_length=MOST_ROWS, description="By power, in place of generator_efficiency"
    )
    torsional_stiffness: Real | None = quantity("N m/rad", "At the rotor shaft; null for a rigid one", gt=0)
    torsional_damping: Real = quantity("N m s/rad", "At the rotor shaft", ge=0)
    generator: Generator | None = Field(None, description="If absent, the controller sets torque and pitch")
    brake_torque: Real | None = quantity("N m", "On the generator's shaft. If absent, there is no brake", None, gt=0)
    brake_time: Real = quantity("s", "For the brake to close", 0.6, gt=0, le=60)
    short_circuit_torque: Real = quantity("-", "Mean over the fault, in rated torques", 3.0, gt=0, le=20)
    short_circuit_time: Real = quantity("s", "Until the breaker opens", 0.1, ge=0.05, le=5)

    @model_validator(mode="before")
    @classmethod
    def _table_needs_no_efficiency(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("electrical_losses"):
            return {"generator_efficiency": 1.0} | data
        return data

    @model_validator(mode="after")
    def _losses_once(self) -> Self:
        _check_losses(self.mechanical_losses, "torque", "mechanical_losses")
        _check_losses(self.electrical_losses, "power", "electrical_losses")
        if self.mechanical_losses and self.gearbox_efficiency != 1:
            raise fault("mechanical_losses takes the place of this. Set it to 1.", "gearbox_efficiency")
        if self.electrical_losses and self.generator_efficiency != 1:
            raise fault("electrical_losses takes the place of this. Set it to 1.", "generator_efficiency")
        if self.mechanical_losses and self.generator:
            message = "OpenFAST's own `generator` takes no table of these. Give gearbox_efficiency instead."
            raise fault(message, "mechanical_losses")
        return self

    @property
    def has_loss_table(self) -> bool:
        return bool(self.mechanical_losses or self.electrical_losses)

    def generator_torque(self, rotor_torque: ArrayLike) -> FloatArray:
        """Return what reaches the generator's shaft of a steady torque in the rotor's, in N m."""
        passed = _less_losses(self.mechanical_losses, "torque", rotor_torque)
        return passed * self.gearbox_efficiency / self.gear_ratio

    def rotor_torque(self, generator_torque: ArrayLike) -> FloatArray:
        """Return the torque in the rotor's shaft that balances the generator's and the losses, in N m."""
        passed = np.asarray(generator_torque, dtype=float) * self.gear_ratio / self.gearbox_efficiency
        return _with_losses(self.mechanical_losses, "torque", passed)

    def electrical_power(self, generator_power: ArrayLike) -> FloatArray:
        """Return what leaves a connected generator whose shaft takes in this power, in W."""
        return _less_losses(self.electrical_losses, "power", generator_power) * self.generator_efficiency

    def generator_power(self, electrical_power: ArrayLike) -> FloatArray:
        """Return the power that the generator's shaft must take in to give this, in W."""
        passed = np.asarray(electrical_power, dtype=float) / self.generator_efficiency
        return _with_losses(self.electrical_losses, "power", passed)


def _check_losses(rows: tuple[Row, ...], name: str, table: str) -> None:
    if len(rows) == 1:
        raise fault("give two rows or more.", table)
    require_rising(rows, name, table)
    steps = zip(pairwise(column(rows, name)), pairwise(column(rows, "loss")), strict=True)
    for index, ((low, high), (low_loss, high_loss)) in enumerate(steps, start=1):
        if abs(high_loss - low_loss) > STEEPEST_LOSS * (high - low):
            raise fault(f"the loss changes about as fast as the {name}, or faster. Check the units.", table, index)


def _less_losses(rows: tuple[Row, ...], name: str, taken_in: ArrayLike) -> FloatArray:
    """Beyond the table's ends, the loss is that of its first or last row."""
    taken_in = np.asarray(taken_in, dtype=float)
    if not rows:
        return taken_in
    return taken_in - np.interp(taken_in, column(rows, name), column(rows, "loss"))


def _with_losses(rows: tuple[Row, ...], name: str, passed: FloatArray) -> FloatArray:
    """The inverse of `_less_losses`."""
    if not rows:
        return passed
    losses = column(rows, "loss")
    return passed + np.interp(passed, column(rows, name) - losses, losses)
