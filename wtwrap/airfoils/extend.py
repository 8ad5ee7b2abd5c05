"""A polar over the whole circle, from one that ends near stall.

Lift and drag are Viterna and Corrigan's. The other quadrants and the moment follow NREL's AirfoilPrep.
"""

from typing import NamedTuple

import numpy as np

from wtwrap.airfoils.polar import COEFFICIENTS, HALF_TURN, Polar, joined_angles
from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError

MAXIMUM_DRAG = 1.5  # broadside on, where none is given. Viterna's formula gives it for an aspect ratio of 22
LONGEST_ASPECT_RATIO = 50  # past which a blade is as a section of endless span
REDUCED_LIFT = 0.7  # of the lift in the first quadrant, in the other three
STEP = 2.5  # deg, between the added points
LEAST_END = 5.0  # deg; a polar that ends sooner says nothing of stall
LATEST_MATCH = 45.0  # deg; Viterna's lift is singular for a match at 90
FADE = 30.0  # deg, over which the curves rejoin the model from an end that they were not matched to
NEARLY_CLOSED = 160.0  # deg; between ends that are both past it, a straight line serves
LAST_PRESSURE_CENTRE = 160.0  # deg; nearer the trailing edge the moment is tabulated
TRAILING_MOMENTS = {-180.0: 0.0, -170.0: 0.4, 170.0: -0.5, 180.0: 0.0}  # by angle
NO_LIFT = 0.05  # a section that never has more is a cylinder


class MatchPoint(NamedTuple):
    """The point of a polar through which Viterna's curves are laid."""

    angle: float  # deg
    lift: float
    drag: float
    moment: float


def viterna_maximum_drag(aspect_ratio: float) -> float:
    """Return the drag coefficient at 90 degrees. The aspect ratio is the radius over the chord at 75 % of it."""
    return 1.11 + 0.018 * min(aspect_ratio, LONGEST_ASPECT_RATIO)


def extend(polar: Polar, maximum_drag: float = MAXIMUM_DRAG) -> Polar:
    """Return the polar from -180 to 180 degrees, with its own points unchanged."""
    if polar.is_full_circle:
        return polar
    if _closes_by_line(polar):
        return _closed(polar)
    model = _model(polar, _match_point(polar), max(maximum_drag, polar.drag.max()))
    below = _rejoined(model, polar, end=0)
    above = _rejoined(model, polar, end=-1)
    columns = (
        np.concatenate([getattr(part, name) for part in (below, polar, above)]) for name in ("angle", *COEFFICIENTS)
    )
    return _with_equal_ends(Polar(*columns), given_end=0 if polar.angle[0] == -HALF_TURN else -1)


def extension_notes(polar: Polar, maximum_drag: float = MAXIMUM_DRAG) -> list[str]:
    """Say what `extend` assumes of this polar."""
    if polar.is_full_circle:
        return []
    given = f"The polar is given from {polar.angle[0]:g} to {polar.angle[-1]:g} degrees"
    if _closes_by_line(polar):
        return [f"{given}, and a straight line closes the circle."]
    drag = max(maximum_drag, polar.drag.max())
    notes = [f"{given}, and is extended by Viterna's method with a drag coefficient of {drag:.3g} at 90 degrees."]
    if polar.lift.argmax() == polar.lift.size - 1:
        notes.append("The polar ends before stall, so its greatest lift may be too low.")
    if polar.lift.argmin() == 0:
        notes.append("The polar does not reach negative stall, so the lift of a blade that feathers may be too low.")
    return notes


def _closes_by_line(polar: Polar) -> bool:
    nearly_closed = polar.angle[0] <= -NEARLY_CLOSED and polar.angle[-1] >= NEARLY_CLOSED
    is_cylinder = np.abs(polar.lift).max() < NO_LIFT and polar.drag.min() > polar.drag.max() / 2
    return bool(nearly_closed or is_cylinder)


def _closed(polar: Polar) -> Polar:
    angles = np.union1d(polar.angle, [-HALF_TURN, HALF_TURN])
    columns = (np.interp(angles, polar.angle, getattr(polar, name), period=2 * HALF_TURN) for name in COEFFICIENTS)
    return Polar(angles, *columns).rounded()


def _match_point(polar: Polar) -> MatchPoint:
    angle = min(float(polar.angle[-1]), LATEST_MATCH)
    point = MatchPoint(angle, *(float(np.interp(angle, polar.angle, getattr(polar, name))) for name in COEFFICIENTS))
    if not max(polar.angle[0], LEAST_END) <= angle or point.lift <= 0:
        raise InputError(
            f"the polar runs from {polar.angle[0]:g} to {polar.angle[-1]:g} degrees and has a lift coefficient of "
            f"{point.lift:g} at {angle:g}, so it cannot be extended. Give it from below zero lift to past stall, "
            "and check that its angles are in degrees."
        )
    return point


def _model(polar: Polar, match: MatchPoint, maximum_drag: float) -> Polar:
    """Return the model's curves wherever the flow is stalled or reversed."""
    corners = np.array([match.angle, HALF_TURN - match.angle])
    angle = joined_angles(np.arange(-HALF_TURN, HALF_TURN + STEP, STEP), corners, -corners)
    angle = angle[np.abs(angle) >= np.abs(angle[np.abs(angle - match.angle).argmin()])]
    reversed_flow = np.abs(angle) > HALF_TURN / 2
    to_chord = np.where(reversed_flow, HALF_TURN - np.abs(angle), np.abs(angle))  # deg, from 0 to 90

    stalled_lift = _viterna_lift(np.maximum(to_chord, match.angle), match, maximum_drag)
    attached_share = np.minimum(to_chord / match.angle, 1)  # with the trailing edge into the wind
    sign = np.sign(angle) * np.where(reversed_flow, -1, 1)
    reduction = np.where((angle > 0) & ~reversed_flow, 1, REDUCED_LIFT)
    lift = sign * reduction * attached_share * stalled_lift
    drag = np.maximum(_viterna_drag(to_chord, match, maximum_drag), polar.drag.min())
    if not polar.moment.any():
        return Polar(angle, lift, drag, np.zeros(angle.size))
    return Polar(angle, lift, drag, _moment(angle, lift, drag, match, _zero_lift_moment(polar)))


def _viterna_lift(angle: FloatArray, match: MatchPoint, maximum_drag: float) -> FloatArray:
    alpha, stall = np.radians(angle), np.radians(match.angle)
    a_1 = maximum_drag / 2
    a_2 = (match.lift - maximum_drag * np.sin(stall) * np.cos(stall)) * np.sin(stall) / np.cos(stall) ** 2
    return a_1 * np.sin(2 * alpha) + a_2 * np.cos(alpha) ** 2 / np.sin(alpha)


def _viterna_drag(angle: FloatArray, match: MatchPoint, maximum_drag: float) -> FloatArray:
    alpha, stall = np.radians(angle), np.radians(match.angle)
    b_2 = (match.drag - maximum_drag * np.sin(stall) ** 2) / np.cos(stall)
    return maximum_drag * np.sin(alpha) ** 2 + b_2 * np.cos(alpha)


def _moment(
    angle: FloatArray, lift: FloatArray, drag: FloatArray, match: MatchPoint, zero_lift_moment: float
) -> FloatArray:
    """The normal force acts at a centre of pressure that moves aft, and reaches mid-chord at 90 degrees."""
    broadside_arm = 0.25  # of the chord, behind the quarter chord
    stall = np.radians(match.angle)
    stall_force = match.lift * np.cos(stall) + match.drag * np.sin(stall)
    stall_arm = (zero_lift_moment - match.moment) / stall_force
    drift = (stall_arm - broadside_arm) / np.tan(stall - np.pi / 2)

    modelled = np.abs(angle) <= LAST_PRESSURE_CENTRE
    alpha = np.radians(angle[modelled])
    arm = broadside_arm + drift * np.tan(np.abs(alpha) - np.pi / 2)
    normal_force = lift[modelled] * np.cos(alpha) + drag[modelled] * np.sin(alpha)
    moment = np.sign(alpha) * zero_lift_moment - arm * normal_force
    known = dict(sorted((dict(zip(angle[modelled], moment, strict=True)) | TRAILING_MOMENTS).items()))
    return np.interp(angle, list(known), list(known.values()))


def _zero_lift_moment(polar: Polar) -> float:
    """A polar that never reaches zero lift gives that of its least lift."""
    angle = polar.zero_lift_angle
    if angle is None:
        return float(polar.moment[np.abs(polar.lift).argmin()])
    return float(np.interp(angle, polar.angle, polar.moment))


def _rejoined(model: Polar, polar: Polar, end: int) -> Polar:
    """Return the model's points beyond the first or the last of the polar, moved so that the two meet.

    An end that stops short of the stalled range is joined to it by the straight line between two points.
    """
    end_angle = polar.angle[end]
    outward = -1 if end == 0 else 1
    stalled_from = np.abs(model.angle).min()
    beyond = outward * (model.angle - end_angle) > STEP / 100
    beyond &= outward * model.angle > 0
    beyond |= (model.angle == outward * HALF_TURN) & (model.angle != end_angle)
    added = model.at(model.angle[beyond])
    if outward * end_angle < stalled_from:
        return added.rounded()
    fade = min(FADE, HALF_TURN - abs(end_angle))
    weight = np.maximum(1 - np.abs(added.angle - end_angle) / fade, 0)
    at_end = model.at(np.array([end_angle]))
    lift, drag, moment = (
        getattr(added, name) + weight * (getattr(polar, name)[end] - getattr(at_end, name)) for name in COEFFICIENTS
    )
    return Polar(added.angle, lift, np.maximum(drag, polar.drag.min()), moment).rounded()


def _with_equal_ends(polar: Polar, given_end: int) -> Polar:
    """The two ends are one angle, and AeroDyn refuses a table in which they differ."""
    columns = [getattr(polar, name).copy() for name in COEFFICIENTS]
    for values in columns:
        values[[0, -1]] = values[given_end]
    return Polar(polar.angle, *columns)
