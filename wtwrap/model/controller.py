"""Which controller a turbine has, and how it is tuned."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from wtwrap.model.base import Model, Real, beside_source, fault, quantity

OWN_TUNING = (
    "above_rated",
    "pitch_frequency",
    "pitch_damping_ratio",
    "overspeed",
    "start_pitch_rate",
    "stop_pitch_rate",
)


class Controller(Model):
    """wtwrap's controller, tuned from the model, unless `library` names another."""

    library: str | None = Field(None, description="`rosco`, or the path of a library with the Bladed interface")
    parameters: Path | None = Field(None, description="The file that `library` reads, such as DISCON.IN")
    procedure: str = Field("DISCON", pattern=r"^[A-Za-z_][A-Za-z0-9_]*$", description="Entry point of `library`")
    above_rated: Literal["power", "torque"] = Field("power", description="What the generator holds constant")
    tip_speed_ratio: Real | None = quantity("-", "Below rated. If absent, that of the best power", None, ge=1, le=20)
    pitch_frequency: Real | None = quantity(
        "rad/s", "Of the speed loop. If absent, from the tower's frequency and the rotor speed", None, gt=0
    )
    pitch_damping_ratio: Real = quantity("-", "Of the speed loop", 0.7, gt=0)
    overspeed: Real = quantity("-", "The speed that trips the turbine, over rated speed", 1.25, gt=1, le=3)
    start_pitch_rate: Real = quantity("deg/s", "In a start-up", 3.0, gt=0)
    stop_pitch_rate: Real = quantity("deg/s", "In a normal stop", 3.0, gt=0)

    @field_validator("library")
    @classmethod
    def _locate_library(cls, value: str | None, info: ValidationInfo) -> str | None:
        return value if value in (None, "rosco") else str(beside_source(value, info))

    @field_validator("parameters")
    @classmethod
    def _locate_parameters(cls, value: Path | None, info: ValidationInfo) -> Path | None:
        return value and beside_source(value, info)

    @model_validator(mode="after")
    def _nothing_ignored(self) -> Self:
        if self.library == "rosco" and self.parameters is None:
            raise fault("ROSCO needs `parameters`: the path of a DISCON.IN tuned for this turbine.", "library")
        if self.library is None and (self.parameters or self.procedure != "DISCON"):
            raise fault("`parameters` and `procedure` belong to another controller. Name its `library` too.")
        for key in OWN_TUNING:
            if self.library and key in self.model_fields_set:
                raise fault("this tunes wtwrap's controller, and `library` names another. Remove one.", key)
        return self
