"""What a blade that only bends takes from 6 x 6 sections, and the frequency at which it twists."""

import numpy as np
from scipy import linalg

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.model.blade import StructuralStation
from wtwrap.model.blade_beam import BladeBeam

EDGEWISE, FLAPWISE, TORSION = 3, 4, 5  # rows of a section's matrices
TORSION_ELEMENTS = 100


def structural_stations(beam: BladeBeam) -> tuple[StructuralStation, ...]:
    """Return the rows of `blade.structure`, with the beam's mass on a straight axis.

    A stiffness is the inverse of the section's compliance, so it is about the elastic centre, with the section free
    to twist. The matrix's own diagonal is about the reference axis, and is stiffer. The sections' axes stand for the
    principal axes.
    """
    span = column(beam.axis, "span")
    spans = beam.section_spans
    twists = np.interp(spans, span, column(beam.axis, "twist"))
    length_per_span = np.interp(spans, span, np.gradient(beam.arc_lengths, span))
    stations = []
    for section, at, twist, stretch in zip(beam.sections, spans, twists, length_per_span, strict=True):
        compliance = np.linalg.inv(section.stiffness_matrix)
        stations.append(
            StructuralStation(
                span_fraction=at / span[-1],
                twist=twist,
                mass_per_length=section.inertia[0] * stretch,
                flap_stiffness=1 / compliance[FLAPWISE, FLAPWISE],
                edge_stiffness=1 / compliance[EDGEWISE, EDGEWISE],
            )
        )
    return tuple(stations)


def stiffness_at(beam: BladeBeam, fractions: FloatArray) -> FloatArray:
    """Return the matrices at some fractions of the axis's length. Each term is linear between sections."""
    return _between(beam, np.array([section.stiffness_matrix for section in beam.sections]), fractions)


def inertia_at(beam: BladeBeam, fractions: FloatArray) -> FloatArray:
    return _between(beam, np.array([section.inertia_matrix for section in beam.sections]), fractions)


def _between(beam: BladeBeam, matrices: FloatArray, fractions: FloatArray) -> FloatArray:
    return np.apply_along_axis(lambda terms: np.interp(fractions, beam.fractions, terms), 0, matrices)


def torsion_frequency(beam: BladeBeam) -> float | None:
    """Return the first frequency of the blade as a straight rod in torsion, in rad/s, if it has a polar inertia."""
    length = beam.arc_lengths[-1] / TORSION_ELEMENTS
    middles = (np.arange(TORSION_ELEMENTS) + 0.5) / TORSION_ELEMENTS
    compliance = np.linalg.inv(stiffness_at(beam, middles))[:, TORSION, TORSION] * length
    inertia = np.maximum(inertia_at(beam, middles)[:, TORSION, TORSION], 0) * length
    if not inertia.any():
        return None
    to_middles = np.cumsum(compliance) - compliance / 2
    flexibility = np.minimum.outer(to_middles, to_middles)  # the twist at one middle, for a unit torque at another
    weighted = flexibility * np.sqrt(np.outer(inertia, inertia))
    return float(linalg.eigvalsh(weighted)[-1] ** -0.5)
