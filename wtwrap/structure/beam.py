"""A cantilever that bends in one plane, by cubic finite elements.

Each node has a deflection and a slope. Unless it stands on springs the first node is clamped, and vectors and
matrices then start at the second.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, linalg, optimize

from wtwrap.arrays import FloatArray

TUBE_SHEAR_AREA = 0.53  # of a thin tube, as a fraction of its area (Cowper, 1966)

# Places in a vector or a matrix over a beam's freedoms
DEFLECTIONS = slice(0, None, 2)
SLOPES = slice(1, None, 2)
ROOT, TIP = slice(None, 2), slice(-2, None)  # the deflection and the slope of the first node, and of the last
TIP_DEFLECTION = -2
TIP_SLOPE = -1

# An element's matrices, over its ends' deflections and their slopes times its length
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_SHEAR = np.array([[0, 0, 0, 0], [0, 1, 0, -1], [0, 0, 0, 0], [0, -1, 0, 1]])
_TENSION = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_INERTIA = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420


@dataclass(frozen=True)
class Beam:
    """Node positions, and the properties of the elements between them."""

    nodes: FloatArray
    mass_per_length: FloatArray
    bending_stiffness: FloatArray
    shear_stiffness: FloatArray | float = np.inf
    springs: FloatArray | None = None  # over the first node's deflection and slope

    @property
    def lengths(self) -> FloatArray:
        return np.diff(self.nodes)

    @property
    def centres(self) -> FloatArray:
        return self.nodes[:-1] + self.lengths / 2

    @property
    def element_masses(self) -> FloatArray:
        return self.mass_per_length * self.lengths

    def mass_matrix(self, mass_per_length: FloatArray | None = None) -> FloatArray:
        mass = self.mass_per_length if mass_per_length is None else mass_per_length
        return self._assemble(np.multiply.outer(mass * self.lengths, _INERTIA))

    def stiffness_matrix(self, weights: FloatArray | float = 1.0) -> FloatArray:
        """Return the elastic stiffness, with each element's share multiplied by its weight.

        The springs count with the first element.
        """
        elements = bending_elements(self.lengths, self.bending_stiffness, self.shear_stiffness)
        matrix = self._assemble(np.reshape(weights, (-1, 1, 1)) * elements)
        if self.springs is not None:
            matrix[ROOT, ROOT] += np.ravel(weights)[0] * self.springs
        return matrix

    def tension_matrix(self, axial_load: FloatArray, tip_load: float = 0.0) -> FloatArray:
        """Return the stiffness that comes from loads along the beam: one on each element, and one at the tip."""
        from_element_to_tip = np.cumsum(axial_load[::-1])[::-1]
        tension = tip_load + from_element_to_tip - axial_load / 2  # at each element's middle
        return self._assemble(np.multiply.outer(tension / self.lengths, _TENSION))

    def shape(self, vectors: FloatArray) -> interpolate.CubicHermiteSpline:
        """Turn a vector, or a matrix with one in each column, into deflection as a function of position."""
        whole = np.concatenate([np.zeros((self._clamped, *vectors.shape[1:])), vectors])
        return interpolate.CubicHermiteSpline(self.nodes, whole[DEFLECTIONS], whole[SLOPES])

    def vector(self, shape: interpolate.CubicHermiteSpline) -> FloatArray:
        """Turn deflection as a function of position into a vector: the inverse of `shape`."""
        by_node = np.column_stack([shape(self.nodes), shape(self.nodes, nu=1)])
        return by_node.ravel()[self._clamped :]

    @property
    def _clamped(self) -> int:
        """How many of the first node's freedoms are held."""
        return 2 if self.springs is None else 0

    def _assemble(self, elements: FloatArray) -> FloatArray:
        matrix = np.zeros((2 * self.nodes.size, 2 * self.nodes.size))
        for index, (element, length) in enumerate(zip(elements, self.lengths, strict=True)):
            scale = np.array([1, length, 1, length])
            ends = slice(2 * index, 2 * index + 4)
            matrix[ends, ends] += element * np.outer(scale, scale)
        return matrix[self._clamped :, self._clamped :]


def bending_elements(lengths: FloatArray, bending: FloatArray, shear_stiffness: FloatArray | float) -> FloatArray:
    """Return each element's stiffness, over its ends' deflections and their slopes times its length."""
    shear_parameter = 12 * bending / (shear_stiffness * lengths**2)  # Timoshenko's; zero with no shear deformation
    scale = bending / (lengths**3 * (1 + shear_parameter))
    return np.multiply.outer(scale, _BENDING) + np.multiply.outer(scale * shear_parameter, _SHEAR)


class NormalModes(NamedTuple):
    """Undamped modes, from the lowest up."""

    frequencies: FloatArray  # rad/s
    shapes: FloatArray  # in columns, each of unit modal mass

    def by_coordinate(self, stiffness: FloatArray) -> NDArray[np.intp]:
        """Give each coordinate a mode of its own: the one that has the most of its strain energy there."""
        energy_shares = self.shapes * (stiffness @ self.shapes) / self.frequencies**2
        _, modes = optimize.linear_sum_assignment(energy_shares, maximize=True)
        return modes


def lowest_modes(stiffness: FloatArray, mass: FloatArray, count: int) -> NormalModes:
    """Solve the inverse problem, which keeps the lowest modes accurate when very short elements spread the rest."""
    size = len(mass)
    inverse_squares, vectors = linalg.eigh(mass, stiffness, subset_by_index=(size - count, size - 1))
    frequencies = 1 / np.sqrt(inverse_squares[::-1])
    return NormalModes(frequencies, vectors[:, ::-1] * frequencies)


def tributary_lengths(points: FloatArray) -> FloatArray:
    """Return the length that each of some rising points stands for: half of the way to each neighbour."""
    middles = (points[1:] + points[:-1]) / 2
    return np.diff(np.concatenate([points[:1], middles, points[-1:]]))
