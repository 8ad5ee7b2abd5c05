"""A tuned mass damper in the nacelle."""

from typing import Literal, Self

from pydantic import Field, model_validator

from wtwrap.model.base import Model, Real, fault, quantity

HIGHEST_MASS_RATIO = 0.2


class Damper(Model):
    """One mass on the yaw axis, which slides level with the nacelle. What is not given is tuned from the model."""

    mass: Real | None = quantity("kg", "It is added to the nacelle's", None, gt=0)
    mass_ratio: Real | None = quantity(
        "-", "Or that mass over the first mode's modal mass", None, gt=0, le=HIGHEST_MASS_RATIO
    )
    frequency: Real | None = quantity("Hz", "If absent, Den Hartog's for the first mode", None, ge=0.01, le=10)
    damping_ratio: Real | None = quantity("-", "If absent, Den Hartog's", None, gt=0, le=1)
    direction: Literal["both", "fore-aft", "side-side"] = Field("both", description="In which it slides")
    height: Real = quantity("m", "Above the tower top", 0.0, ge=-10, le=20)

    @model_validator(mode="after")
    def _one_mass(self) -> Self:
        if (self.mass is None) == (self.mass_ratio is None):
            raise fault("give one of `mass` and `mass_ratio`.")
        return self
