"""An airfoil's polar, and its constants for dynamic stall."""

from typing import Self

from pydantic import Field, model_validator

from wtwrap.model.base import Model, Real, Row, fault, quantity, require_rising


class PolarPoint(Row):
    angle: Real = quantity("deg", "Angle of attack", ge=-180, le=180)
    lift: Real = quantity("-", "Lift coefficient")
    drag: Real = quantity("-", "Drag coefficient", ge=0)
    moment: Real = quantity("-", "Pitching-moment coefficient about the quarter chord")


class StallConstants(Model):
    """Constants of the Beddoes-Leishman dynamic stall model."""

    zero_lift_angle: Real = quantity("deg", "Angle of attack of no lift")
    upper_stall_angle: Real = quantity("deg", "Where separation reaches 70 % of the chord, above zero lift")
    lower_stall_angle: Real = quantity("deg", "The same, below zero lift")
    normal_force_slope: Real = quantity("1/rad", "Slope of the normal-force coefficient in attached flow", ge=0)
    upper_critical_force: Real = quantity("-", "Normal-force coefficient at leading-edge separation")
    lower_critical_force: Real = quantity("-", "The same, at negative angles")
    zero_lift_drag: Real = quantity("-", "Drag coefficient at no lift")
    zero_lift_moment: Real = quantity("-", "Pitching-moment coefficient at no lift")


class Airfoil(Model):
    polar: tuple[PolarPoint, ...] = Field(min_length=3, max_length=2000, description="From -180 to 180 degrees")
    stall: StallConstants | None = Field(None, description="If absent, the solver derives them from the polar")

    @model_validator(mode="after")
    def _full_circle(self) -> Self:
        require_rising(self.polar, "angle", "polar")
        if (self.polar[0].angle, self.polar[-1].angle) != (-180, 180):
            raise fault("a polar must run from -180 to 180 degrees. Extrapolate it first.", "polar")
        return self
