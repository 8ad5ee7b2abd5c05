"""Dynamic stall constants for an airfoil that comes without them."""

import numpy as np

from wtwrap.model.airfoil import LEAST_SLOPE, Airfoil, StallConstants
from wtwrap.model.base import column

SEPARATED = ((1 + np.sqrt(0.7)) / 2) ** 2  # Kirchhoff's share of the attached force, with 70 % of the chord attached
ANGLES = np.linspace(-30, 30, 601)  # deg, over which the polar is read
FEWEST_LINEAR_ANGLES = 10  # between the two best ratios of lift to drag
LEAST_DRAG = 1e-4


def stall_constants(airfoil: Airfoil) -> StallConstants | None:
    """Return the airfoil's own, or else fit a line to the normal force between the two best ratios of lift to drag."""
    if airfoil.stall:
        return None if airfoil.stall.is_bluff else airfoil.stall
    angle = np.radians(ANGLES)
    given = column(airfoil.polar, "angle")
    lift, drag, moment = (np.interp(ANGLES, given, column(airfoil.polar, name)) for name in ("lift", "drag", "moment"))
    zero_lift_drag = drag.min()
    normal_force = lift * np.cos(angle) + (drag - zero_lift_drag) * np.sin(angle)

    lift_to_drag = lift / np.maximum(drag, LEAST_DRAG)
    low = int(lift_to_drag.argmin())
    high = int(lift_to_drag.argmax())
    if high - low < FEWEST_LINEAR_ANGLES:
        return None
    margin = (high - low) // 5  # at each end, where the curve begins to bend
    linear = slice(low + margin, high - margin + 1)
    slope, intercept = np.polyfit(angle[linear], normal_force[linear], 1)
    if slope < LEAST_SLOPE:
        return None

    attached_force = slope * angle + intercept
    separated = np.abs(normal_force) < SEPARATED * np.abs(attached_force)
    upper_stall = next((index for index in range(high, angle.size) if separated[index]), angle.size - 1)
    lower_stall = next((index for index in range(low, -1, -1) if separated[index]), 0)
    zero_lift_angle = np.degrees(-intercept / slope)
    return StallConstants(
        zero_lift_angle=zero_lift_angle,
        upper_stall_angle=ANGLES[upper_stall],
        lower_stall_angle=ANGLES[lower_stall],
        normal_force_slope=slope,
        upper_critical_force=normal_force[upper_stall],
        lower_critical_force=normal_force[lower_stall],
        zero_lift_drag=zero_lift_drag,
        zero_lift_moment=np.interp(zero_lift_angle, ANGLES, moment),
    )
