"""The delay of stall on a turning blade.

The lift is Du and Selig's and the drag is Eggers's, in the form that NREL's openfast_toolbox gives them.
"""

from typing import NamedTuple

import numpy as np

from wtwrap.airfoils.polar import Polar, joined_angles
from wtwrap.model.airfoil import LEAST_SLOPE, Airfoil, ReynoldsPolar
from wtwrap.model.rotation_correction import RotationCorrection

WHOLE_UP_TO, NONE_FROM = 25.0, 45.0  # deg, either way; between them the correction fades
FADE_ANGLES = np.arange(WHOLE_UP_TO, NONE_FROM + 1, 2.5)  # deg, at which a corrected polar has points
ATTACHED_RANGE = np.linspace(0, 8, 17)  # deg past zero lift, over which the line of attached flow is fitted
FURTHEST_ZERO_LIFT = 20.0  # deg
EGGERS_SLOPE = 0.12  # the added force along the chord, over the added normal force


class BladePlace(NamedTuple):
    """Where a section turns."""

    radius_fraction: float  # r / R
    chord_over_radius: float  # c / r


class LiftLine(NamedTuple):
    """The lift that a section would have if its flow never separated."""

    slope: float  # per radian
    intercept: float


def lift_line(polar: Polar) -> LiftLine | None:
    """Return None for a bluff section, which has no stall to delay."""
    zero_lift_angle = polar.zero_lift_angle
    if zero_lift_angle is None or abs(zero_lift_angle) > FURTHEST_ZERO_LIFT:
        return None
    attached = polar.at(zero_lift_angle + ATTACHED_RANGE)
    slope, intercept = np.polyfit(np.radians(attached.angle), attached.lift, 1)
    return LiftLine(float(slope), float(intercept)) if slope >= LEAST_SLOPE else None


def regained_share(place: BladePlace, tip_speed_ratio: float, lift_slope: float) -> float:
    """Return Du and Selig's f_l, with their a = b = d = 1: the share of the lift lost to stall that comes back."""
    modified_ratio = tip_speed_ratio / np.hypot(1, tip_speed_ratio)  # their capital lambda
    exponent = 1 / (modified_ratio * place.radius_fraction)
    power = min(place.chord_over_radius, 1.0) ** exponent  # past 1 the share is negative all the same
    share = (1.6 * place.chord_over_radius / 0.1267 * (1 - power) / (1 + power) - 1) / lift_slope
    return float(np.clip(share, 0, 1))


def corrected_polar(polar: Polar, place: BladePlace, correction: RotationCorrection) -> Polar:
    """Return the very same polar where rotation changes nothing."""
    line = lift_line(polar)
    share = regained_share(place, correction.tip_speed_ratio, line.slope) if line else 0.0
    if not (line and share):
        return polar
    angles = joined_angles(polar.angle, FADE_ANGLES, -FADE_ANGLES)
    at_rest = polar.at(angles[(angles >= polar.angle[0]) & (angles <= polar.angle[-1])])
    alpha = np.radians(at_rest.angle)
    lost_lift = line.slope * alpha + line.intercept - at_rest.lift
    limit = correction.most_lift or np.inf
    fade = np.interp(np.abs(at_rest.angle), [WHOLE_UP_TO, NONE_FROM], [1, 0])
    added_lift = fade * np.clip(share * lost_lift, -limit, limit)

    drag = at_rest.drag
    if correction.drag == "eggers":
        added_drag = added_lift * np.tan(alpha - np.arctan(EGGERS_SLOPE))
        drag = np.maximum(drag + added_drag, drag.min())
    return Polar(at_rest.angle, at_rest.lift + added_lift, drag, at_rest.moment).rounded()


def corrected_airfoil(airfoil: Airfoil, place: BladePlace, correction: RotationCorrection) -> Airfoil:
    """Correct each polar. Constants of dynamic stall belong to the polar at rest, so a corrected one has none."""

    def changes(table: Airfoil | ReynoldsPolar) -> dict[str, object]:
        at_rest = Polar.of(table.polar)
        turning = corrected_polar(at_rest, place, correction)
        return {} if turning is at_rest else {"polar": turning.points, "stall": None}

    others = tuple(other.model_copy(update=changes(other)) for other in airfoil.other_polars)
    changed = changes(airfoil) | ({"other_polars": others} if others != airfoil.other_polars else {})
    return airfoil.model_copy(update=changed) if changed else airfoil
