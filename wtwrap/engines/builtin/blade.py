"""A blade in its three modes: their shapes, the point masses that carry them, and their stiffness and damping."""

import numpy as np
from scipy import integrate

from wtwrap.arrays import FloatArray
from wtwrap.engines.builtin.support import SpringsAndDampers, proportional_damping
from wtwrap.model.blade import Blade, BladeMasses
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.blade import EDGEWISE, FLAPWISE

SHAPE_POINTS = 1001  # along the blade, over which its shapes are integrated


def blade_points(sited: SitedTurbine, span: FloatArray) -> dict[str, FloatArray]:
    """Return each mode's deflection and slope at points of a blade, and the shortening that bending brings."""
    rotor = sited.turbine.rotor
    fine_span = np.linspace(0, rotor.blade.length, SHAPE_POINTS)
    shapes = [mode.twisted(rotor, fine_span) for mode in sited.rotating_blade_modes]
    slope = np.stack([shape.slope for shape in shapes], axis=1)  # by span, mode and direction
    deflection = np.stack([shape.deflection for shape in shapes], axis=1)
    slope_products = np.einsum("sia,sja->sij", slope, slope)
    shortening = integrate.cumulative_trapezoid(slope_products, fine_span, axis=0, initial=0)

    def at_span(values: FloatArray) -> FloatArray:
        return np.apply_along_axis(lambda column: np.interp(span, fine_span, column), 0, values)

    return {
        "radius": rotor.hub_radius + span,
        "flap": at_span(deflection[..., FLAPWISE]),
        "edge": at_span(deflection[..., EDGEWISE]),
        "flap_slope": at_span(slope[..., FLAPWISE]),
        "edge_slope": at_span(slope[..., EDGEWISE]),
        "shortening": at_span(shortening),
    }


def gauss_masses(blade: Blade, count: int) -> BladeMasses:
    """Return the point masses that share the blade's first 2 * count moments of mass (Golub and Welsch)."""
    span, mass = blade.lumped_masses()
    polynomials = np.polynomial.legendre.legvander(2 * span / blade.length - 1, count - 1)
    orthonormal = np.linalg.qr(polynomials * np.sqrt(mass)[:, None]).Q
    jacobi_matrix = orthonormal.T @ (span[:, None] * orthonormal)
    gauss_points, vectors = np.linalg.eigh(jacobi_matrix)
    return BladeMasses(gauss_points, mass.sum() * vectors[0] ** 2)


def blade_matrices(sited: SitedTurbine) -> SpringsAndDampers:
    """Return elastic stiffness and damping. Centrifugal stiffness comes from the shortening, as the rotor turns."""
    modes = sited.rotating_blade_modes
    stiffness = np.zeros((len(modes), len(modes)))
    for row, mode in enumerate(modes):
        for column, other in enumerate(modes):
            if mode.flapwise == other.flapwise:
                stiffness[row, column] = mode.vector @ mode.beam.stiffness_matrix() @ other.vector
    masses = np.array([mode.vector @ mode.beam.mass_matrix() @ mode.vector for mode in modes])
    masses -= sited.turbine.rotor.blade.tip_mass  # a damping ratio is that of the bare blade, as in ElastoDyn
    frequencies = np.sqrt(np.diag(stiffness) / masses)
    damping = proportional_damping(stiffness, sited.turbine.rotor.blade.damping_ratio, frequencies)
    return SpringsAndDampers(stiffness, damping)
