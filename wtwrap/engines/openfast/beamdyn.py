"""BeamDyn's parameters from the model: a blade that twists under load."""

import math
import warnings
from typing import Any

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.openfast.beamdyn_channels import BEAM_CHANNELS
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.engines.openfast.timing import FASTEST_WAVES
from wtwrap.errors import InputError, WtwrapWarning
from wtwrap.model.base import column
from wtwrap.model.blade_beam import SIZE, BeamSection, BladeBeam
from wtwrap.model.rotor import Rotor
from wtwrap.structure.beam_agreement import disagreement
from wtwrap.structure.blade import blade_modes
from wtwrap.structure.blade_sections import EDGEWISE, FLAPWISE, TORSION, torsion_frequency

PRIMARY_FILE, BLADE_FILE = "BeamDyn.dat", "BeamDynBlade.dat"
WITH_BEAMDYN = 2  # of CompElast
ORDER = 8  # of the one element
FEWEST_INTERVALS = 48  # of the integration along the blade
FEWEST_KEY_POINTS = 20  # the solver fits a polynomial, which through a few points strays from the lines between them
ROOT_OFFSET = 0.01  # m that the axis may start from the pitch axis, as rounding
INERTIA_TOLERANCE = 0.05  # of the blade's polar inertia
INERTIA_DIGITS = 7
SAME_DAMPING = 0.1  # of a damping ratio
MASS = slice(0, 3)  # the rows of a section's inertia that hold its mass
WITHOUT_TORSION = "or set `rotor.blade.torsion` to false"
UNREAD = (
    "ElastoDynBlade ElastoDyn.FlapDOF1 ElastoDyn.FlapDOF2 ElastoDyn.EdgeDOF ElastoDyn.OoPDefl ElastoDyn.IPDefl "
    "ElastoDyn.TipRad ElastoDyn.TipMass ElastoDyn.BldNodes ElastoDyn.BldFile ElastoDyn.NBlGages"
)


def add_beamdyn(deck: Deck, rotor: Rotor, beam: BladeBeam) -> None:
    """ElastoDyn's blade file stays in the deck, though the solver does not open it, so that the deck imports."""
    _refuse_what_beamdyn_lacks(rotor, beam)
    _refuse_another_blade(rotor, beam)
    _warn_of_unread_damping(rotor, beam)
    main = deck["OpenFAST"]
    deck.files[PRIMARY_FILE] = InputFile("BeamDyn", main.title, _primary(beam))
    deck.files[BLADE_FILE] = InputFile("BeamDynBlade", main.title, _blade(rotor, beam))
    main["CompElast"] = WITH_BEAMDYN
    main["BDBldFile"] = PRIMARY_FILE
    deck.pin(
        "OpenFAST.CompElast OpenFAST.BDBldFile",
        f"BeamDyn runs the blade's `beam`, which this would displace. Remove it, {WITHOUT_TORSION}.",
    )


def pin_unread(deck: Deck) -> None:
    """A turbine may keep such overrides for when its `torsion` is off. A study's would be lost without a word."""
    deck.pin(UNREAD, f"the solver ignores this, as BeamDyn runs the blades. Remove it, {WITHOUT_TORSION}.")


def _refuse_what_beamdyn_lacks(rotor: Rotor, beam: BladeBeam) -> None:
    if rotor.blade.tip_mass:
        raise InputError(
            f"rotor.blade.tip_mass: BeamDyn has no point mass. Put it in the last sections of `beam`, "
            f"{WITHOUT_TORSION}."
        )
    if np.linalg.norm(beam.points[0]) > ROOT_OFFSET:
        raise InputError(
            "rotor.blade.beam.axis: BeamDyn's axis starts on the pitch axis. Make the first point's offsets 0, "
            f"{WITHOUT_TORSION}."
        )
    diagonals = np.array([section.inertia_matrix.diagonal() for section in beam.sections])
    polar = diagonals[:, TORSION]
    mismatch = np.abs(diagonals[:, EDGEWISE] + diagonals[:, FLAPWISE] - polar)
    one_mass = np.allclose(diagonals[:, MASS], diagonals[:, :1], rtol=INERTIA_TOLERANCE)
    if not one_mass or (diagonals < 0).any() or mismatch.sum() >= INERTIA_TOLERANCE * polar.sum():
        raise InputError(
            "rotor.blade.beam.sections: for BeamDyn, the diagonal of `inertia` is the mass three times, the edgewise "
            f"and flapwise inertias, and their sum, which is positive. Correct it, {WITHOUT_TORSION}."
        )


def _refuse_another_blade(rotor: Rotor, beam: BladeBeam) -> None:
    if how := disagreement(rotor.blade, beam):
        raise InputError(
            f"rotor.blade.structure: this blade {how} as `beam`, which is all that BeamDyn reads. Make them agree, "
            f"{WITHOUT_TORSION}."
        )


def _warn_of_unread_damping(rotor: Rotor, beam: BladeBeam) -> None:
    """Damping in proportion to the stiffness gives each mode its own ratio, of which `damping_ratio` may be either."""
    if beam.damping is None or "damping_ratio" not in rotor.blade.model_fields_set:
        return
    first_flap, _, first_edge = blade_modes(rotor)
    flap = beam.damping[FLAPWISE] * first_flap.frequency / 2
    edge = beam.damping[EDGEWISE] * first_edge.frequency / 2
    given = rotor.blade.damping_ratio
    if not any(math.isclose(given, ratio, rel_tol=SAME_DAMPING) for ratio in (flap, edge)):
        message = (
            f"rotor.blade.damping_ratio ({given:g}) does not reach BeamDyn, as `beam.damping` is given, which makes "
            f"about {flap:.2g} flapwise and {edge:.2g} edgewise. Set `beam.damping` to null to use the ratio."
        )
        warnings.warn(message, WtwrapWarning, stacklevel=1)


def refinement(beam: BladeBeam) -> int:
    """Return the intervals of integration between two sections."""
    return math.ceil(FEWEST_INTERVALS / (len(beam.sections) - 1))


def _primary(beam: BladeBeam) -> dict[str, Any]:
    points = _key_points(beam)
    return {
        "refine": refinement(beam),
        "Members": [[1, len(points)]],
        "KeyPoints": points,
        "order_elem": ORDER,
        "BldFile": BLADE_FILE,
        "OutList": list(BEAM_CHANNELS),
    }


def _key_points(beam: BladeBeam) -> FloatArray:
    points = np.column_stack([beam.points, column(beam.axis, "twist")])
    points[0, :2] = 0
    parts = math.ceil((FEWEST_KEY_POINTS - 1) / (len(points) - 1))
    given = np.arange(len(points))
    places = np.arange(parts * given[-1] + 1) / parts
    return np.column_stack([np.interp(places, given, values) for values in points.T])


def _blade(rotor: Rotor, beam: BladeBeam) -> dict[str, Any]:
    damping = beam.damping or _damping_of_ratio(rotor, beam)
    rows = [_row(each.fraction, _not_rigid(each), each.inertia_matrix) for each in beam.sections]
    return {"damp_type": int(any(damping)), "Damping": [list(damping)], "Sections": rows}


def _not_rigid(section: BeamSection) -> FloatArray:
    """Return the stiffness. A shear or a stretch that was made rigid with a huge number would need a tiny step.

    It gets a spring in series, which adds about 0.1 % to the blade's deflection.
    """
    stiffness = section.stiffness_matrix
    greatest = section.inertia[0] * FASTEST_WAVES**2
    rigid = np.flatnonzero(stiffness.diagonal()[: greatest.size] > greatest)
    if not rigid.size:
        return stiffness
    compliance = np.linalg.inv(stiffness)
    compliance[rigid, rigid] += 1 / greatest[rigid]
    return np.asarray(np.linalg.inv(compliance), float)


def _damping_of_ratio(rotor: Rotor, beam: BladeBeam) -> tuple[float, ...]:
    """Give the first flapwise, edgewise and torsional modes the blade's ratio: mu = 2 zeta / omega."""
    first_flap, _, first_edge = blade_modes(rotor)
    frequencies = (first_flap.frequency, first_edge.frequency, torsion_frequency(beam) or math.inf)
    flap, edge, torsion = (float(f"{2 * rotor.blade.damping_ratio / each:.5g}") for each in frequencies)
    return flap, edge, torsion, edge, flap, torsion  # a shear goes with its bending, and the stretch with the torsion


def with_heavier_sections(rows: list[list[float]], factor: float) -> list[list[float]]:
    """Multiply the inertia in each row of BeamDyn's table."""
    heavier = []
    for row in rows:
        stiffness, inertia = np.reshape(row[1:], (2, SIZE, SIZE))
        heavier.append(_row(row[0], stiffness, factor * inertia))
    return heavier


def _row(fraction: float, stiffness: FloatArray, inertia: FloatArray) -> list[float]:
    return [fraction, *stiffness.ravel().tolist(), *_consistent(inertia).ravel().tolist()]


def _consistent(inertia: FloatArray) -> FloatArray:
    """Make the three masses equal, and the polar inertia the sum of the other two, to the last digit written.

    The solver stops if that sum is off by 0.001 kg m. The polar inertia, which sets the torsional frequency, is kept.
    """
    diagonal = inertia.diagonal().copy()
    diagonal[MASS] = diagonal[0]
    both = diagonal[EDGEWISE] + diagonal[FLAPWISE]
    edgewise_share = diagonal[EDGEWISE] / both if both else 0.5
    polar = diagonal[TORSION]
    decimals = INERTIA_DIGITS - math.ceil(math.log10(polar)) if polar else 0
    diagonal[TORSION] = round(polar, decimals)
    diagonal[EDGEWISE] = round(edgewise_share * polar, decimals)
    diagonal[FLAPWISE] = round(diagonal[TORSION] - diagonal[EDGEWISE], decimals)
    consistent = inertia.copy()
    np.fill_diagonal(consistent, diagonal)
    return consistent
