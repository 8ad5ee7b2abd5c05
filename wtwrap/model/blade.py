"""A blade's structure and its aerodynamic shape."""

from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from wtwrap.arrays import FloatArray
from wtwrap.model.base import Model, Real, Row, column, fault, quantity, require_rising
from wtwrap.model.blade_beam import BladeBeam

SAME_MASS = 0.03  # relative, of a blade by its two descriptions


class StructuralStation(Row):
    span_fraction: Real = quantity("-", "From 0 at the root to 1 at the tip", ge=0, le=1)
    twist: Real = quantity("deg", "Of the principal axes, positive towards feather", gt=-180, le=180)
    mass_per_length: Real = quantity("kg/m", "Mass per length", gt=0)
    flap_stiffness: Real = quantity("N m^2", "Flapwise bending stiffness", gt=0)
    edge_stiffness: Real = quantity("N m^2", "Edgewise bending stiffness", gt=0)


class AerodynamicStation(Row):
    span: Real = quantity("m", "From the blade root", ge=0)
    chord: Real = quantity("m", "Chord", gt=0)
    twist: Real = quantity("deg", "Positive towards feather", gt=-180, le=180)
    out_of_plane_offset: Real = quantity("m", "Aerodynamic centre from the pitch axis, positive downwind")
    in_plane_offset: Real = quantity("m", "The same, positive towards the trailing edge")
    airfoil: str = Field(description="A key of `airfoils`, or a thickness such as 27% to blend them")


class BladeMasses(NamedTuple):
    """Point masses that stand for a blade."""

    span: FloatArray  # m from the root
    mass: FloatArray  # kg


class Blade(Model):
    length: Real = quantity("m", "From root to tip", gt=0, le=250)
    mass_factor: Real = quantity("-", "Multiplies every mass per length", 1.0, gt=0)
    damping_ratio: Real = quantity("-", "Fraction of critical damping in each mode", 0.005, ge=0, le=0.3)
    tip_mass: Real = quantity("kg", "A point mass, such as a tip brake", 0.0, ge=0)
    prebent: bool = Field(False, description="The out-of-plane offsets are a curve, and the sections lean with it")
    structure: tuple[StructuralStation, ...] = Field(min_length=2, max_length=500, description="From root to tip")
    aerodynamics: tuple[AerodynamicStation, ...] = Field(min_length=3, max_length=500, description="From root to tip")
    beam: BladeBeam | None = Field(None, description="Its 6 x 6 sections, with which it twists under load")
    torsion: bool = Field(True, description="If false, it only bends, though it has a `beam`")

    @model_validator(mode="after")
    def _root_to_tip(self) -> Self:
        require_rising(self.structure, "span_fraction", "structure")
        require_rising(self.aerodynamics, "span", "aerodynamics")
        if (self.structure[0].span_fraction, self.structure[-1].span_fraction) != (0, 1):
            raise fault("span_fraction must run from 0 to 1.", "structure")
        if self.aerodynamics[0].span != 0 or not 0.999 <= self.aerodynamics[-1].span / self.length <= 1:
            raise fault(f"span must run from 0 to the blade's length, {self.length:g} m.", "aerodynamics")
        if self.beam and not 0.99 <= self.beam.axis[-1].span / self.length <= 1.01:
            raise fault(f"span must end at the blade's length, {self.length:g} m.", "beam", "axis")
        return self

    @model_validator(mode="after")
    def _one_mass(self) -> Self:
        """OpenFAST would take the beam's, and the modes and the built-in engine the other."""
        beam = self.twisting_beam
        if beam and not self.weighs_as(beam):
            mass = self.spread_mass
            raise fault(
                f"its sections weigh {beam.mass:,.0f} kg, but `structure` and `mass_factor` give {mass:,.0f} kg. "
                "Make them agree, or set `torsion` to false.",
                "beam",
            )
        return self

    @property
    def spread_mass(self) -> float:
        """In kg, by `structure` and `mass_factor`, and without the tip's mass."""
        return float(self.lumped_masses().mass.sum() - self.tip_mass)

    def weighs_as(self, beam: BladeBeam) -> bool:
        return abs(beam.mass / self.spread_mass - 1) <= SAME_MASS

    @property
    def twisting_beam(self) -> BladeBeam | None:
        """The beam, if the blade twists under load. OpenFAST then runs it in BeamDyn."""
        return self.beam if self.torsion else None

    def structural(self, name: str, span: FloatArray) -> FloatArray:
        """Interpolate a column of `structure` at distances from the root. Masses include `mass_factor`."""
        values = np.interp(span / self.length, column(self.structure, "span_fraction"), column(self.structure, name))
        return values * self.mass_factor if name == "mass_per_length" else values

    def lumped_masses(self, count: int = 2000) -> BladeMasses:
        """Return the middles and the masses of `count` equal slices. The last has the tip's mass too."""
        span = (np.arange(count) + 0.5) * self.length / count
        mass = self.structural("mass_per_length", span) * self.length / count
        mass[-1] += self.tip_mass
        return BladeMasses(span, mass)

    @property
    def lean(self) -> FloatArray:
        """The slope of the blade's axis at each aerodynamic station, in radians downwind."""
        span = column(self.aerodynamics, "span")
        offsets = column(self.aerodynamics, "out_of_plane_offset")
        slope = np.arctan(np.gradient(offsets, span))
        return slope * self.prebent
