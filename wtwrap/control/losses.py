"""The drivetrain's tables of losses, as the controller applies them."""

from wtwrap.constants import RPM
from wtwrap.control.settings_lines import Lines
from wtwrap.model.base import column
from wtwrap.model.turbine import Turbine

CREEP_SPEED = 0.05  # of the minimum speed


def loss_lines(turbine: Turbine) -> Lines:
    """Return the settings that losses.c reads, which are none without a table."""
    drivetrain = turbine.drivetrain
    lines: Lines = {}
    if rows := drivetrain.mechanical_losses:
        lines["torque_loss_torques"] = drivetrain.generator_torque(column(rows, "torque"))
        lines["torque_losses"] = column(rows, "loss") / drivetrain.gear_ratio
        lines["creep_speed"] = CREEP_SPEED * turbine.operation.minimum_rotor_speed * RPM * drivetrain.gear_ratio
    if drivetrain.electrical_losses:
        lines["power_loss_powers"] = column(drivetrain.electrical_losses, "power")
        lines["power_losses"] = column(drivetrain.electrical_losses, "loss")
    return lines
