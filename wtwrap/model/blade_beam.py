"""A blade as a curved beam with 6 x 6 sections, in the axes and the order that BeamDyn and windIO use.

A section's x is towards the suction side, its y towards the trailing edge and its z along the reference axis. The rows
of a matrix are shear in x, shear in y, stretch, bending about x (edgewise), bending about y (flapwise) and torsion.
"""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from wtwrap.arrays import FloatArray
from wtwrap.model.base import Model, Real, Row, column, fault, quantity, require_rising

SIZE = 6
UPPER = np.triu_indices(SIZE)
TERMS = len(UPPER[0])


def upper_triangle(matrix: FloatArray) -> tuple[float, ...]:
    """Return a symmetric matrix as a section holds it."""
    return tuple(matrix[UPPER].tolist())


def _symmetric(terms: tuple[float, ...]) -> FloatArray:
    matrix = np.zeros((SIZE, SIZE))
    matrix[UPPER] = terms
    return matrix + np.triu(matrix, 1).T


class AxisPoint(Row):
    span: Real = quantity("m", "From the blade root, along the pitch axis", ge=0)
    out_of_plane_offset: Real = quantity("m", "From the pitch axis, positive downwind")
    in_plane_offset: Real = quantity("m", "The same, positive towards the trailing edge")
    twist: Real = quantity("deg", "Of the sections' axes, positive towards feather", gt=-180, le=180)


class BeamSection(Model):
    fraction: Real = quantity("-", "Of the axis's curved length, from 0 at the root to 1 at the tip", ge=0, le=1)
    stiffness: tuple[Real, ...] = Field(
        min_length=TERMS, max_length=TERMS, description="The upper triangle, row by row, in N, N m and N m^2"
    )
    inertia: tuple[Real, ...] = Field(
        min_length=TERMS, max_length=TERMS, description="The same, per length, in kg/m, kg and kg m"
    )

    @model_validator(mode="after")
    def _physical(self) -> Self:
        try:
            np.linalg.cholesky(self.stiffness_matrix)
        except np.linalg.LinAlgError:
            raise fault("is not positive definite. Give the upper triangle, row by row.", "stiffness") from None
        if self.inertia[0] <= 0:
            raise fault("its first term is the mass per length, which must be positive.", "inertia")
        return self

    @property
    def stiffness_matrix(self) -> FloatArray:
        return _symmetric(self.stiffness)

    @property
    def inertia_matrix(self) -> FloatArray:
        return _symmetric(self.inertia)


class BladeBeam(Model):
    """A blade's reference axis and its sections. `mass_factor` does not act on them."""

    axis: tuple[AxisPoint, ...] = Field(min_length=3, max_length=500, description="From root to tip")
    sections: tuple[BeamSection, ...] = Field(min_length=2, max_length=500, description="From root to tip")
    damping: tuple[Annotated[Real, Field(ge=0, le=1)], ...] | None = quantity(
        "s",
        "Times each row of the stiffness. If absent, from the blade's damping ratio",
        None,
        min_length=SIZE,
        max_length=SIZE,
    )

    @model_validator(mode="after")
    def _root_to_tip(self) -> Self:
        require_rising(self.axis, "span", "axis")
        if self.axis[0].span != 0:
            raise fault("span must start at 0.", "axis", 0)
        fractions = self.fractions
        if (fractions[0], fractions[-1]) != (0, 1) or (np.diff(fractions) <= 0).any():
            raise fault("fraction must rise from 0 to 1.", "sections")
        return self

    @property
    def fractions(self) -> FloatArray:
        return np.array([section.fraction for section in self.sections])

    @property
    def points(self) -> FloatArray:
        """The axis's x, y and z, in a row for each point."""
        return np.column_stack([column(self.axis, name) for name in ("out_of_plane_offset", "in_plane_offset", "span")])

    @property
    def arc_lengths(self) -> FloatArray:
        """From the root to each point of the axis, in m."""
        steps = np.linalg.norm(np.diff(self.points, axis=0), axis=1)
        return np.concatenate([[0.0], np.cumsum(steps)])

    @property
    def section_spans(self) -> FloatArray:
        """Where each section is along the pitch axis, in m."""
        arc = self.arc_lengths
        return np.interp(self.fractions * arc[-1], arc, column(self.axis, "span"))

    @property
    def mass(self) -> float:
        """In kg."""
        mass_per_length = [section.inertia[0] for section in self.sections]
        return float(np.trapezoid(mass_per_length, self.fractions * self.arc_lengths[-1]))
