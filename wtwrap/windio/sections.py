"""A beam's 6 x 6 sections, and windIO's names for their terms.

The axes are BeamDyn's: x towards the suction side and y towards the trailing edge, so that K44 is edgewise. That is
how windIO's converter, its examples and their OpenFAST decks have them, though its schema's text has x and y changed
over.
"""

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.model.blade_beam import SIZE, UPPER

SHEAR_X, SHEAR_Y, STRETCH, EDGEWISE, FLAPWISE, TORSION = range(SIZE)
STIFFNESS_TERMS = {f"K{row + 1}{place + 1}": (row, place) for row, place in zip(*UPPER, strict=True)}
INERTIA_TERMS = ("mass", "cm_x", "cm_y", "i_edge", "i_flap", "i_plr", "i_cp")

Terms = dict[str, FloatArray]  # by windIO's name, a value for each section


def symmetric(upper_triangles: FloatArray) -> FloatArray:
    """Return a matrix for each row of 21 terms."""
    rows, places = UPPER
    matrices = np.zeros((len(upper_triangles), SIZE, SIZE))
    matrices[:, rows, places] = matrices[:, places, rows] = upper_triangles
    return matrices


def upper_triangles(matrices: FloatArray) -> FloatArray:
    rows, places = UPPER
    return matrices[:, rows, places]


def stiffness_matrices(terms: Terms) -> FloatArray:
    return symmetric(np.column_stack([terms[name] for name in STIFFNESS_TERMS]))


def stiffness_terms(matrices: FloatArray) -> Terms:
    return dict(zip(STIFFNESS_TERMS, upper_triangles(matrices).T, strict=True))


def inertia_matrices(terms: Terms) -> FloatArray:
    """The moments of inertia are about the reference axis."""
    mass = terms["mass"]
    upper = np.zeros((len(mass), SIZE, SIZE))
    for axis in (SHEAR_X, SHEAR_Y, STRETCH):
        upper[:, axis, axis] = mass
    upper[:, SHEAR_X, TORSION] = -mass * terms["cm_y"]
    upper[:, SHEAR_Y, TORSION] = mass * terms["cm_x"]
    upper[:, STRETCH, EDGEWISE] = mass * terms["cm_y"]
    upper[:, STRETCH, FLAPWISE] = -mass * terms["cm_x"]
    upper[:, EDGEWISE, EDGEWISE] = terms["i_edge"]
    upper[:, EDGEWISE, FLAPWISE] = -terms["i_cp"]
    upper[:, FLAPWISE, FLAPWISE] = terms["i_flap"]
    upper[:, TORSION, TORSION] = terms["i_plr"]
    return symmetric(upper_triangles(upper))


def inertia_terms(matrices: FloatArray) -> Terms:
    mass = matrices[:, SHEAR_X, SHEAR_X]
    return {
        "mass": mass,
        "cm_x": matrices[:, SHEAR_Y, TORSION] / mass,
        "cm_y": -matrices[:, SHEAR_X, TORSION] / mass,
        "i_edge": matrices[:, EDGEWISE, EDGEWISE],
        "i_flap": matrices[:, FLAPWISE, FLAPWISE],
        "i_plr": matrices[:, TORSION, TORSION],
        "i_cp": -matrices[:, EDGEWISE, FLAPWISE],
    }


def in_turned_axes(matrices: FloatArray, towards_feather: FloatArray) -> FloatArray:
    """Return the same sections in axes that are twisted further, by an angle in degrees for each."""
    cosine, sine = np.cos(np.radians(towards_feather)), np.sin(np.radians(towards_feather))
    turn = np.tile(np.eye(SIZE), (len(matrices), 1, 1))
    for x, y in ((SHEAR_X, SHEAR_Y), (EDGEWISE, FLAPWISE)):
        turn[:, x, x] = turn[:, y, y] = cosine
        turn[:, x, y] = -sine
        turn[:, y, x] = sine
    return turn @ matrices @ turn.transpose(0, 2, 1)
