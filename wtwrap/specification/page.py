"""The specification itself: four figures, and whatever else is known."""

import math
import re
from typing import Any, Self

from pydantic import Field, model_validator

from wtwrap.model.base import Model, Real, fault, quantity
from wtwrap.model.site import TurbulenceClass, WindClass
from wtwrap.specification import scaling

SPECIFICATION = "specification"  # its key in a turbine
POSSIBLE_SPECIFIC_POWERS = (50.0, 1500.0)  # W/m^2. Beyond them, a unit has slipped
LEAST_HUB_HEIGHT = 1.05  # in rotor radii
BOTH_CLASSES = re.compile(r"(I{1,3}|S)[ -]?(A\+|A|B|C)")

# The keys that are short for one of the turbine's own
TURBINE_KEYS = {
    "rated_power": "operation.rated_power",
    "wind_class": "wind_class",
    "turbulence_class": "turbulence_class",
    "reference_wind_speed": "reference_wind_speed",
    "tip_speed_ratio": "controller.tip_speed_ratio",
    "rated_rotor_speed": "operation.rated_rotor_speed",
    "minimum_rotor_speed": "operation.minimum_rotor_speed",
    "cut_in_wind_speed": "operation.cut_in_wind_speed",
    "cut_out_wind_speed": "operation.cut_out_wind_speed",
    "gear_ratio": "drivetrain.gear_ratio",
    "hub_mass": "rotor.hub_mass",
    "nacelle_mass": "nacelle.mass",
    "precone": "rotor.precone",
    "tilt": "nacelle.tilt",
    "overhang": "nacelle.overhang",
}
LIGHTEST = 0.02  # of a part's usual mass. One in tonnes is 0.001


class Specification(Model):
    """What a first turbine is made from. Any key of a turbine may stand beside it, and is then taken as known."""

    rated_power: Real = quantity("W", "Electrical", ge=1e3, le=50e6)
    rotor_diameter: Real = quantity("m", "Twice the distance from the apex to a tip", ge=3, le=400)
    hub_height: Real = quantity("m", "Above the ground or mean sea level", gt=0, le=300)
    wind_class: WindClass = Field(description="IEC 61400-1 class. `IB` gives the turbulence class too")
    turbulence_class: TurbulenceClass | None = Field(None, description="IEC 61400-1 category")
    reference_wind_speed: Real | None = quantity("m/s", "Of class S", None, ge=10, le=100)
    water_depth: Real | None = quantity("m", "Puts it on a monopile", None, ge=0, le=80)
    tip_speed_ratio: Real | None = quantity("-", "That the blade is designed for", None, ge=4, le=14)
    rated_rotor_speed: Real | None = quantity("rpm", "Speed at rated power", None, gt=0)
    minimum_rotor_speed: Real | None = quantity("rpm", "Lowest speed in production", None, gt=0)
    cut_in_wind_speed: Real | None = quantity("m/s", "Lowest wind speed of production", None, gt=0)
    cut_out_wind_speed: Real | None = quantity("m/s", "Highest wind speed of production", None, gt=0, le=50)
    direct_drive: bool | None = Field(None, description="It has no gearbox")
    gear_ratio: Real | None = quantity("-", "Generator speed over rotor speed", None, ge=1, le=1000)
    blade_mass: Real | None = quantity("kg", "Of one blade", None, gt=0, le=1e6)
    hub_mass: Real | None = quantity("kg", "With the pitch drives", None, gt=0, le=1e7)
    nacelle_mass: Real | None = quantity("kg", "Without the rotor", None, gt=0, le=1e7)
    precone: Real | None = quantity("deg", "Positive with the tips upwind", None, ge=-30, le=30)
    tilt: Real | None = quantity("deg", "Of the shaft, positive with the rotor raised", None, ge=-20, le=20)
    overhang: Real | None = quantity("m", "From the yaw axis to the rotor apex", None, gt=0, le=100)

    @model_validator(mode="before")
    @classmethod
    def _split_class(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(data.get("wind_class"), str)):
            return data
        written = data["wind_class"].strip().upper()
        if not (both := BOTH_CLASSES.fullmatch(written)):
            return data | {"wind_class": written}
        if data.get("turbulence_class") not in (None, both[2]):
            raise fault(f"wind_class gives {both[2]}. Remove one of the two.", "turbulence_class")
        return data | {"wind_class": both[1], "turbulence_class": both[2]}

    @model_validator(mode="after")
    def _possible(self) -> Self:
        least, most = POSSIBLE_SPECIFIC_POWERS
        specific_power = self.rated_power / self.swept_area
        if not least <= specific_power <= most:
            raise fault(
                f"this is {specific_power:.3g} W for each m^2 of the rotor, and turbines have {least:g} to {most:g}. "
                "Give the power in W or with its unit, as in `5 MW`, and the diameter in m.",
                "rated_power",
            )
        if self.hub_height < LEAST_HUB_HEIGHT * self.radius:
            message = f"the tips all but touch the ground or sea. Give {LEAST_HUB_HEIGHT * self.radius:.4g} m or more."
            raise fault(message, "hub_height")
        if (self.wind_class == "S") != (self.reference_wind_speed is not None):
            raise fault("class S needs this key, and the other classes have their own.", "reference_wind_speed")
        return self

    @model_validator(mode="after")
    def _masses_in_kilograms(self) -> Self:
        usual_masses = {
            "blade_mass": scaling.blade_mass(self.radius),
            "hub_mass": scaling.hub_mass(self.rated_power),
            "nacelle_mass": scaling.nacelle_mass(self.rated_power),
        }
        for key, usual in usual_masses.items():
            given = getattr(self, key)
            if given and given < LIGHTEST * usual:
                raise fault(f"{usual:,.0f} kg would be usual. Give it in kg or with its unit, as in `70 t`.", key)
        return self

    @property
    def radius(self) -> float:
        return self.rotor_diameter / 2

    @property
    def swept_area(self) -> float:
        return math.pi * self.radius**2
