"""How a blade's polars are corrected for rotation."""

from typing import Literal

from pydantic import Field

from wtwrap.model.base import Model, Real, quantity


class RotationCorrection(Model):
    """Du and Selig's delay of stall, by each station's radius and chord. It is for polars of a section at rest."""

    tip_speed_ratio: Real = quantity("-", "At which the correction is taken. It matters little", 7.0, ge=1, le=20)
    drag: Literal["eggers", "unchanged"] = Field("eggers", description="Eggers's drag goes with the added lift")
    most_lift: Real | None = quantity("-", "A limit on what is added to the lift coefficient", None, gt=0)
