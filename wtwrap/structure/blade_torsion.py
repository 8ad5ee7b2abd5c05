"""A blade's 6 x 6 beam, gathered onto its aerodynamic stations for `loaded_blade` to twist."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.model.blade import Blade
from wtwrap.model.blade_beam import BladeBeam
from wtwrap.structure.blade_sections import inertia_at, stiffness_at

Nodes = NDArray[Any]
SLICES = 10  # of a segment, over which its compliance and its mass are summed
VECTOR = (3,)

# Vectors are in the blade's own axes, which pitch with it: flapwise, edgewise and along the pitch axis, from the apex.
NODE = np.dtype(
    [
        # The unloaded blade. A segment runs from its node to the next.
        ("normal", float, VECTOR),
        ("chordwise", float, VECTOR),
        ("aerodynamic_centre", float, VECTOR),  # from the node
        ("centre_of_mass", float, VECTOR),
        ("mass", float),
        ("rest_twist", float),
        ("segment", float, VECTOR),
        ("compliance", float, (6, 6)),  # of the whole segment
        # The loads, which the caller sets
        ("normal_force", float),  # N, towards the suction side
        ("chord_force", float),  # N, towards the trailing edge
        ("pitching_moment", float),  # N m, nose up
        # The loaded blade
        ("stretching", float, VECTOR),
        ("bending", float, VECTOR),
        ("place", float, VECTOR),
        ("turn", float, VECTOR),  # the Gibbs vector: the axis times the tangent of half the angle
        ("twist", float),  # rad towards feather, that the load adds
        ("lean", float),  # rad, of the axis downwind, with the prebend
    ],
    align=True,
)


def beam_nodes(blade: Blade, beam: BladeBeam, hub_radius: float) -> Nodes:
    """Return an unloaded blade, with a node at each aerodynamic station."""
    stations = blade.aerodynamics
    span = column(stations, "span")
    on_axis = _on_axis(beam, span)
    axes = _section_axes(beam, span, np.radians(column(stations, "twist")))
    centres = np.column_stack([column(stations, "out_of_plane_offset"), column(stations, "in_plane_offset"), span])

    nodes = np.zeros(span.size, NODE)
    nodes["place"] = on_axis + np.array([0, 0, hub_radius])
    nodes["normal"] = axes[..., 0]
    nodes["chordwise"] = axes[..., 1]
    nodes["aerodynamic_centre"] = centres - on_axis
    nodes["rest_twist"] = np.radians(column(stations, "twist"))
    nodes["lean"] = np.arcsin(axes[:, 0, 2])
    nodes["segment"][:-1] = np.diff(on_axis, axis=0)
    _gather_sections(nodes, beam, span)
    return nodes


def _on_axis(beam: BladeBeam, span: FloatArray) -> FloatArray:
    points = beam.points
    return np.stack(
        [np.interp(span, points[:, 2], points[:, 0]), np.interp(span, points[:, 2], points[:, 1]), span], -1
    )


def _section_axes(beam: BladeBeam, span: FloatArray, twist: FloatArray) -> FloatArray:
    """Return, in columns, each section's normal, its chord towards the trailing edge, and the axis's tangent."""
    points = beam.points
    slopes = np.gradient(points, points[:, 2], axis=0)
    tangent = np.stack([np.interp(span, points[:, 2], slope) for slope in slopes.T], axis=-1)
    tangent /= np.linalg.norm(tangent, axis=-1, keepdims=True)
    flapwise = np.cross([0.0, 1.0, 0.0], tangent)
    flapwise /= np.linalg.norm(flapwise, axis=-1, keepdims=True)
    edgewise = np.cross(tangent, flapwise)
    cosine = np.cos(twist)[..., None]
    sine = np.sin(twist)[..., None]
    return np.stack([cosine * flapwise - sine * edgewise, sine * flapwise + cosine * edgewise, tangent], axis=-1)


def _gather_sections(nodes: Nodes, beam: BladeBeam, span: FloatArray) -> None:
    """Give each segment its compliance, and each node the mass of the half segments beside it."""
    axis_span = column(beam.axis, "span")
    arc = beam.arc_lengths
    shares = (np.arange(SLICES) + 0.5) / SLICES
    slice_span = (span[:-1, None] + np.diff(span)[:, None] * shares).ravel()
    fractions = np.interp(slice_span, axis_span, arc) / arc[-1]
    twist = np.radians(np.interp(slice_span, axis_span, column(beam.axis, "twist")))
    axes = _section_axes(beam, slice_span, twist)
    lengths = np.linalg.norm(nodes["segment"][:-1], axis=1)

    turning = np.zeros((slice_span.size, 6, 6))
    turning[:, :3, :3] = turning[:, 3:, 3:] = axes
    compliance = turning @ np.linalg.inv(stiffness_at(beam, fractions)) @ turning.transpose(0, 2, 1)
    # The load falls to nothing at the tip, where the compliance soars, so a plain mean would be too soft.
    outboard = (span[-1] - slice_span).reshape(-1, SLICES)
    weights = outboard / outboard.sum(axis=1, keepdims=True) * lengths[:, None]
    nodes["compliance"][:-1] = np.einsum("es,esij->eij", weights, compliance.reshape(-1, SLICES, 6, 6))

    inertia = inertia_at(beam, fractions)
    slice_lengths = np.repeat(lengths / SLICES, SLICES)
    mass_times_x = inertia[:, 1, 5, None]
    mass_times_y = -inertia[:, 0, 5, None]
    first_moments = (mass_times_x * axes[..., 0] + mass_times_y * axes[..., 1]) * slice_lengths[:, None]
    nearest_node = (np.arange(slice_span.size) + SLICES // 2) // SLICES
    np.add.at(nodes["mass"], nearest_node, inertia[:, 0, 0] * slice_lengths)
    np.add.at(nodes["centre_of_mass"], nearest_node, first_moments)
    nodes["centre_of_mass"] /= nodes["mass"][:, None]
