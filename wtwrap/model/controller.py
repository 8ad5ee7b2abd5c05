"""Which controller a turbine has, and how it is tuned."""

from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from wtwrap.model.base import Model, Real, Row, beside_source, fault, quantity, require_rising

OWN_TUNING = ("above_rated", "pitch_frequency", "pitch_damping_ratio")
OWN_FEATURES = ("tower_damping", "exclusion_zone", "gains")  # null leaves each out
MOST_ROWS = 200  # of a table that the controller reads


class MinimumPitch(Row):
    wind_speed: Real = quantity("m/s", "Over the rotor", ge=0, le=100)
    pitch: Real = quantity("deg", "The least in that wind", ge=-15, le=90)


class ExclusionZone(Model):
    """A band of rotor speeds that the controller crosses quickly, and does not stay in."""

    lower_speed: Real | None = quantity("rpm", "Of the rotor. If absent, from the tower's frequency", None, gt=0)
    upper_speed: Real | None = quantity("rpm", "Of the rotor. If absent, from the tower's frequency", None, gt=0)
    margin: Real | None = quantity(
        "-", "Or how far the resonant speed is from each limit, over that limit. If absent, 0.12", None, gt=0, le=0.3
    )

    @model_validator(mode="after")
    def _both_limits(self) -> Self:
        if (self.lower_speed is None) != (self.upper_speed is None):
            raise fault("give both `lower_speed` and `upper_speed`, or neither.")
        if self.lower_speed and self.upper_speed and self.upper_speed <= self.lower_speed:
            raise fault("must be more than lower_speed.", "upper_speed")
        if self.lower_speed and self.margin:
            raise fault("this sets the limits, which are given too. Remove one or the other.", "margin")
        return self


class PitchGains(Row):
    pitch: Real = quantity("deg", "Of the blades", ge=-15, le=90)
    # In high wind the rotor damps its own speed, and a tuner that places poles may then ask for less than none.
    proportional: Real = quantity("s", "Pitch in rad for 1 rad/s of the generator. ROSCO's is negated")
    integral: Real = quantity("-", "Pitch in rad for 1 rad of the generator. ROSCO's is negated", ge=0)


class GainDivisor(Row):
    pitch: Real = quantity("deg", "Of the blades", ge=-15, le=90)
    divisor: Real = quantity("-", "Of both pitch gains", ge=1e-3, le=1e3)


class Gains(Model):
    """Gains in place of the tuned ones. Every speed and torque is the generator's, on its own shaft."""

    optimal: Real | None = quantity("N m s^2/rad^2", "Torque over speed squared, below rated", None, gt=0)
    torque_proportional: Real | None = quantity("N m s/rad", "Of the torque loop", None, ge=0)
    torque_integral: Real | None = quantity("N m/rad", "Of the torque loop", None, gt=0)
    pitch_proportional: Real | None = quantity("s", "Pitch in rad for 1 rad/s of the generator", None, ge=0)
    pitch_integral: Real | None = quantity("-", "Pitch in rad for 1 rad of the generator", None, gt=0)
    pitch_divisors: tuple[GainDivisor, ...] = Field(
        (), max_length=MOST_ROWS, description="The schedule of those two. If absent, they hold at every pitch"
    )
    pitch_schedule: tuple[PitchGains, ...] = Field(
        (), max_length=MOST_ROWS, description="Or both pitch gains by pitch, as ROSCO and windIO hold them"
    )
    filter_frequency: Real | None = quantity("rad/s", "Of the low-pass filter on the speed", None, gt=0, le=1e3)
    filter_damping_ratio: Real | None = quantity("-", "Makes that filter one of second order", None, ge=0.1, le=5)

    @model_validator(mode="after")
    def _whole_loops(self) -> Self:
        for loop in ("torque", "pitch"):
            if (getattr(self, f"{loop}_proportional") is None) != (getattr(self, f"{loop}_integral") is None):
                raise fault(f"give both `{loop}_proportional` and `{loop}_integral`, or neither.")
        if self.pitch_schedule and self.pitch_integral:
            raise fault("this takes the place of pitch_proportional and pitch_integral. Remove one.", "pitch_schedule")
        if self.pitch_divisors and not self.pitch_integral:
            raise fault("these divide pitch_proportional and pitch_integral. Give those too.", "pitch_divisors")
        require_rising(self.pitch_divisors, "pitch", "pitch_divisors")
        require_rising(self.pitch_schedule, "pitch", "pitch_schedule")
        return self

    @property
    def sets_pitch_loop(self) -> bool:
        return bool(self.pitch_schedule or self.pitch_integral)


class Controller(Model):
    """wtwrap's controller, tuned from the model, unless `library` names another."""

    library: str | None = Field(None, description="`rosco`, or the path of a library with the Bladed interface")
    parameters: Path | None = Field(
        None, description="The file that `library` reads, such as DISCON.IN. If absent, ROSCO's is tuned from the model"
    )
    procedure: str = Field("DISCON", pattern=r"^[A-Za-z_][A-Za-z0-9_]*$", description="Entry point of `library`")
    above_rated: Literal["power", "torque"] = Field("power", description="What the generator holds constant")
    tip_speed_ratio: Real | None = quantity("-", "Below rated. If absent, that of the best power", None, ge=1, le=20)
    pitch_frequency: Real | None = quantity(
        "rad/s", "Of the speed loop. If absent, from the tower's frequency and the rotor speed", None, gt=0
    )
    pitch_damping_ratio: Real = quantity("-", "Of the speed loop", 0.7, gt=0)
    gains: Gains | None = Field(None, description="Typed gains, in place of tuned ones")
    minimum_pitch: tuple[MinimumPitch, ...] = Field(
        (), max_length=MOST_ROWS, description="The least pitch by wind speed, where that is above fine pitch"
    )
    peak_shaving: Real | None = quantity("-", "The most thrust, over the peak without shaving", None, ge=0.5, le=1)
    tower_damping: Real | None = quantity(
        "-", "The damping ratio that pitch adds to the first fore-aft mode", None, gt=0, le=0.3
    )
    exclusion_zone: ExclusionZone | None = Field(None, description="Speeds to avoid. `true` tunes them from the model")
    overspeed: Real = quantity("-", "The speed that trips the turbine, over rated speed", 1.25, gt=1, le=3)
    stop_overspeed: Real | None = quantity("-", "A lower one, which brings a normal stop", None, gt=1, le=3)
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

    @field_validator("exclusion_zone", mode="before")
    @classmethod
    def _switch(cls, value: Any) -> Any:
        if isinstance(value, bool):
            return {} if value else None
        return value

    @model_validator(mode="after")
    def _nothing_ignored(self) -> Self:
        if self.library is None and (self.parameters or self.procedure != "DISCON"):
            raise fault("`parameters` and `procedure` belong to another controller. Name its `library` too.")
        tuning = [key for key in OWN_TUNING if key in self.model_fields_set]
        features = [key for key in OWN_FEATURES if getattr(self, key)]
        for key in tuning + features:
            if not self.tuned_from_model:
                raise fault("this tunes wtwrap's controller, and `library` names another. Remove one.", key)
        if self.gains and self.gains.optimal and self.tip_speed_ratio:
            raise fault("this follows from gains.optimal. Remove one.", "tip_speed_ratio")
        if self.gains and self.gains.sets_pitch_loop:
            for key in ("pitch_frequency", "pitch_damping_ratio"):
                if getattr(self, key) != type(self).model_fields[key].default:
                    raise fault("this tunes the pitch loop, whose `gains` are given. Remove one.", key)
        return self

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        require_rising(self.minimum_pitch, "wind_speed", "minimum_pitch")
        if self.stop_overspeed and self.stop_overspeed >= self.overspeed:
            raise fault(f"must be less than overspeed, {self.overspeed:g}, which trips first.", "stop_overspeed")
        return self

    @property
    def tuned_from_model(self) -> bool:
        """Whether wtwrap writes the settings: its own controller's, or ROSCO's where no `parameters` are given."""
        return self.library is None or (self.library == "rosco" and self.parameters is None)

    @property
    def regulating_keys(self) -> list[str]:
        """The given keys that mean nothing to a rotor that does not pitch."""
        keys = ("minimum_pitch", "peak_shaving", "stop_overspeed", *OWN_FEATURES)
        return [key for key in keys if getattr(self, key)]
