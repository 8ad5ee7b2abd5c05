"""The rotor: blades, airfoils and hub."""

import re
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from wtwrap.model.airfoil import Airfoil, station_airfoil_fault
from wtwrap.model.base import Model, Real, fault, quantity
from wtwrap.model.blade import Blade
from wtwrap.model.hinges import Teeter
from wtwrap.model.rotation_correction import RotationCorrection

HEAVIEST_BLADE = 1.5  # times the others


class TipBrake(Model):
    drag_area: Real = quantity("m^2", "Drag coefficient times area, of one open brake", gt=0)
    opening_time: Real = quantity("s", "From shut to open", 0.5, gt=0, le=60)


class Imbalance(Model):
    """How the blades differ. Steady curves and natural modes are those of the balanced rotor."""

    mass_moment: Real = quantity("kg m", "The extra mass times its radius. Blade 1 is heavier all along", 0.0, ge=0)
    pitch_errors: tuple[Annotated[Real, Field(ge=-10, le=10)], ...] = quantity(
        "deg", "One for each blade, positive towards feather. The controller does not see them", (), max_length=3
    )


class Rotor(Model):
    blade_count: Literal[2, 3] = quantity("-", "Number of blades", 3)
    hub_radius: Real = quantity("m", "From the rotor apex to the blade root", gt=0)
    precone: Real = quantity("deg", "Positive with the tips upwind", 0.0, ge=-30, le=30)
    hub_mass: Real = quantity("kg", "Mass of the hub, at the apex", ge=0)
    hub_inertia: Real = quantity("kg m^2", "Of the hub, about the shaft", ge=0)
    blade: Blade = Field(description="All blades are alike, but for `imbalance`")
    airfoils: dict[str, Airfoil] = Field(description="By name")
    rotation_correction: RotationCorrection | None = Field(None, description="If absent, the polars hold as given")
    tip_brake: TipBrake | None = Field(None, description="On each blade")
    teeter: Teeter | None = Field(None, description="Of two blades. If absent, the hub is rigid")
    imbalance: Imbalance = Field(Imbalance(), description="In mass and in pitch")

    @property
    def tip_brake_drag(self) -> float:
        """The open brake as a drag coefficient of the last aerodynamic station, which stands for half an interval."""
        inner, tip = self.blade.aerodynamics[-2:]
        station_area = tip.chord * (tip.span - inner.span) / 2
        return self.tip_brake.drag_area / station_area if self.tip_brake else 0.0

    @model_validator(mode="after")
    def _airfoils_exist(self) -> Self:
        if self.teeter and self.blade_count != 2:
            raise fault("only a rotor with two blades teeters. Remove the key.", "teeter")
        for name in self.airfoils:
            if not re.fullmatch(r"[A-Za-z0-9_.+-]{1,40}", name):
                raise fault("name an airfoil with up to 40 letters, digits and _ . + - only.", "airfoils", name)
        for index, station in enumerate(self.blade.aerodynamics):
            if message := station_airfoil_fault(station.airfoil, self.airfoils):
                raise fault(message, "blade", "aerodynamics", index)
        return self

    @model_validator(mode="after")
    def _possible_imbalance(self) -> Self:
        if len(self.imbalance.pitch_errors) not in (0, self.blade_count):
            raise fault(f"give one for each of the {self.blade_count} blades.", "imbalance", "pitch_errors")
        if self.heavy_blade_factor > HEAVIEST_BLADE:
            message = f"this would make blade 1 {self.heavy_blade_factor:.3g} times as heavy. The unit is kg m."
            raise fault(message, "imbalance", "mass_moment")
        return self

    @property
    def pitch_errors(self) -> tuple[float, ...]:
        """Of each blade, in degrees."""
        return self.imbalance.pitch_errors or (0.0,) * self.blade_count

    @property
    def heavy_blade_factor(self) -> float:
        """What multiplies every mass of blade 1, to give the imbalance."""
        span, mass = self.blade.lumped_masses()
        arm = (self.hub_radius + span) * np.cos(np.radians(self.precone))
        return 1 + self.imbalance.mass_moment / float(mass @ arm)

    @property
    def radius(self) -> float:
        """From apex to tip along the blade, in m."""
        return self.hub_radius + self.blade.length

    @property
    def mass(self) -> float:
        """Hub and blades, in kg."""
        return self.hub_mass + self.blade_count * float(self.blade.lumped_masses().mass.sum())

    @property
    def inertia(self) -> float:
        """Hub and blades about the shaft, in kg m^2."""
        span, mass = self.blade.lumped_masses()
        arm = (self.hub_radius + span) * np.cos(np.radians(self.precone))
        return self.hub_inertia + self.blade_count * float(mass @ arm**2)
