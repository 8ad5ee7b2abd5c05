"""The blade's elastic properties."""

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.model.base import column
from wtwrap.model.blade import Blade
from wtwrap.model.blade_beam import SIZE, BladeBeam
from wtwrap.model.rotor import Rotor
from wtwrap.model.yaml_file import plain_data
from wtwrap.structure.beam_agreement import disagreement
from wtwrap.structure.blade import blade_modes
from wtwrap.structure.blade_sections import structural_stations
from wtwrap.windio import sections
from wtwrap.windio.blade_shape import Axis, Shape
from wtwrap.windio.node import Data, Node, tidy
from wtwrap.windio.sections import EDGEWISE, FLAPWISE, Terms

SHEAR_OVER_STRETCH = 0.1  # as the NREL 5 MW's BeamDyn sections have it
GYRATION = {"i_edge": 0.25, "i_flap": 0.08}  # radii over the chord, of a thin-walled section
OUTBOARD = 0.3  # of the span, beyond which every blade is stiffer edgewise than flapwise
SAME_SECTION = 7  # decimals of a place along the blade
NO_SECTIONS = (
    "wtwrap needs the blade's mass and stiffness, and does not work them out from a layup. Add them, from a section "
    "analysis such as WISDEM's, SONATA or BECAS: K44, K55 and `mass` at least."
)


def read_structure(structure: Node, shape: Shape) -> Data:
    """Return the keys of `rotor.blade` that hold its mass and stiffness."""
    elastic = structure["elastic_properties"]
    if not elastic:
        raise elastic.error(NO_SECTIONS)
    stiffness_node, inertia_node = elastic["stiffness_matrix"], elastic["inertia_matrix"]
    grids = [stiffness_node.curve("K44").grid, inertia_node.curve("mass").grid]
    grid = np.unique(grids[0] if np.array_equal(grids[0], grids[1]) else np.concatenate(grids).round(SAME_SECTION))
    stiffness = _terms(stiffness_node, tuple(sections.STIFFNESS_TERMS), grid)
    inertia = _terms(inertia_node, sections.INERTIA_TERMS, grid)
    for node, values in ((stiffness_node["K44"], stiffness["K44"]), (stiffness_node["K55"], stiffness["K55"])):
        _require_positive(node, values)
    _require_positive(inertia_node["mass"], inertia["mass"])
    _change_over_axes(stiffness_node, grid, stiffness, inertia)

    axis = shape.axis
    arc = np.interp(grid, axis.grid, axis.arc_lengths)
    keys: Data = {"mass_factor": 1.0} | _add_point_masses(elastic["point_mass"], grid, arc, inertia)
    twists = bool((stiffness["K33"] > 0).all() and (stiffness["K66"] > 0).all())
    if twists:
        _complete_shear(stiffness_node, stiffness)
        _complete_inertia(inertia_node, inertia, np.interp(grid, axis.grid, shape.chord))
    else:
        stiffness_node.derive("without K33 and K66 all along it, the blade bends and does not twist")
        stiffness = _only_bending(stiffness)
    beam = _beam(axis, arc / arc[-1], stiffness, inertia)
    damping = elastic["structural_damping.mu"]
    if damping and (values := damping.numbers(SIZE)).any():
        beam["damping"] = values.tolist()
    keys["structure"] = plain_data(structural_stations(elastic.validated(BladeBeam, beam, "rotor", "blade", "beam")))
    return keys | ({"beam": beam} if twists else {})


def read_damping(structure: Node, rotor: Rotor) -> float:
    """windIO's damping is in proportion to the stiffness, which gives a ratio of mu omega / 2."""
    node = structure["elastic_properties.structural_damping.mu"]
    flapwise = node.numbers(SIZE)[FLAPWISE] if node else 0.0
    if flapwise <= 0:
        return node.assume("rotor.blade.damping_ratio", rotor.blade.damping_ratio, "the windIO file gives none")
    node.derive("a blade that only bends has the damping ratio that this gives in its first flapwise mode")
    return float(f"{flapwise * blade_modes(rotor)[0].frequency / 2:.4g}")


def _terms(matrix: Node, names: tuple[str, ...], grid: FloatArray) -> Terms:
    """A term that is absent is zero, and so is the pair of zeros that the schema gives as its default."""
    terms = {name: np.zeros_like(grid) for name in names}
    for name in names:
        if matrix[name] and matrix[name].numbers().any():
            terms[name] = matrix.curve(name).after(grid)
    return terms


def _require_positive(node: Node, values: FloatArray) -> None:
    if (values <= 0).any():
        raise node.error("must be more than 0 from the root to the tip.")


def _change_over_axes(matrix: Node, grid: FloatArray, stiffness: Terms, inertia: Terms) -> None:
    """A file that follows the text of windIO's schema has K44 flapwise, and would be far too stiff downwind."""
    outboard = grid > OUTBOARD
    if np.median(stiffness["K55"][outboard] / stiffness["K44"][outboard]) <= 1:
        return
    couplings = [values for name, values in stiffness.items() if name[1] != name[2]]
    if np.any([*couplings, inertia["cm_x"], inertia["cm_y"], inertia["i_cp"]]):
        raise matrix["K44"].error(
            "is less than K55, as if it were flapwise. Give the sections in BeamDyn's axes, as windIO's examples do: "
            "x towards the suction side, y towards the trailing edge, and K44 edgewise."
        )
    for first, second in (("K11", "K22"), ("K44", "K55")):
        stiffness[first], stiffness[second] = stiffness[second], stiffness[first]
    matrix.caution("K44 is less than K55, so it is taken as flapwise, unlike that of windIO's examples. Check that.")


def _add_point_masses(points: Node, grid: FloatArray, arc: FloatArray, inertia: Terms) -> Data:
    """Share each between the two nearest sections, which keeps its mass. One at the tip stays a point."""
    if not points:
        return {}
    places, masses = points.table("grid", "mass")
    if (masses < 0).any():
        raise points["mass"].error("must not be negative.")
    at_tip = places == 1
    lengths = np.gradient(arc) * np.r_[0.5, np.ones(len(arc) - 2), 0.5]  # that each section stands for
    added = np.zeros_like(grid)
    for section, unit in enumerate(np.eye(len(grid))):
        added[section] = masses[~at_tip] @ np.interp(places[~at_tip], grid, unit) / lengths[section]
    if added.any():
        points.derive("spread over the two nearest sections, on the reference axis")
        for name in ("cm_x", "cm_y"):
            inertia[name] = inertia[name] * inertia["mass"] / (inertia["mass"] + added)
        inertia["mass"] = inertia["mass"] + added
    return {"tip_mass": masses[at_tip].sum()} if masses[at_tip].any() else {}


def _complete_shear(matrix: Node, stiffness: Terms) -> None:
    for name in ("K11", "K22"):
        if not stiffness[name].any():
            how = f"the windIO file has no stiffness in shear, so that is {SHEAR_OVER_STRETCH:g} of the axial one"
            stiffness[name] = matrix.assume(
                "rotor.blade.beam.sections.stiffness", SHEAR_OVER_STRETCH * stiffness["K33"], how
            )


def _complete_inertia(matrix: Node, inertia: Terms, chord: FloatArray) -> None:
    key = "rotor.blade.beam.sections.inertia"
    if not inertia["i_flap"].any() and inertia["i_edge"].any() and np.allclose(inertia["i_cp"], -inertia["i_edge"]):
        # As in several of WISDEM's files, whose terms are one place out of step. No section can have that.
        how = "the windIO file's i_cp repeats its i_edge, so i_cp is taken as 0, and i_flap as i_plr less i_edge"
        inertia["i_flap"] = matrix.assume(key, np.maximum(inertia["i_plr"] - inertia["i_edge"], 0), how)
        inertia["i_cp"] = np.zeros_like(chord)
    for name, offset in (("i_edge", "cm_y"), ("i_flap", "cm_x")):
        if not inertia[name].any():
            about_axis = inertia["mass"] * ((GYRATION[name] * chord) ** 2 + inertia[offset] ** 2)
            inertia[name] = matrix.assume(
                key, about_axis, "the windIO file lacks rotary inertia, so it is by the chord"
            )
    if not inertia["i_plr"].any():
        inertia["i_plr"] = inertia["i_edge"] + inertia["i_flap"]


def _only_bending(stiffness: Terms) -> Terms:
    """Keep what bends the blade. The rest is uncoupled from it, so any positive value will do."""
    kept = ("K44", "K45", "K55", *(("K33", "K34", "K35") if (stiffness["K33"] > 0).all() else ()))
    ones = np.ones_like(stiffness["K44"])
    return {name: values if name in kept else ones * (name[1] == name[2]) for name, values in stiffness.items()}


def _beam(axis: Axis, fractions: FloatArray, stiffness: Terms, inertia: Terms) -> Data:
    stiffnesses = sections.upper_triangles(sections.stiffness_matrices(stiffness))
    inertias = sections.upper_triangles(sections.inertia_matrices(inertia))
    rows = zip(fractions, stiffnesses, inertias, strict=True)
    return tidy(
        {
            "axis": np.column_stack([axis.span, axis.points[:, :2], axis.twist]),
            "sections": [dict(zip(("fraction", "stiffness", "inertia"), row, strict=True)) for row in rows],
        }
    )


def written_elastic_properties(blade: Blade, axis: Axis) -> Data:
    """windIO has the sections in the axes of the aerodynamic twist."""
    beam = blade.beam if blade.beam and not disagreement(blade, blade.beam) else None
    if beam:
        spans = beam.section_spans * blade.length / beam.axis[-1].span
        own_twist = np.interp(beam.section_spans, column(beam.axis, "span"), column(beam.axis, "twist"))
        stiffness = np.array([section.stiffness_matrix for section in beam.sections])
        inertia = np.array([section.inertia_matrix for section in beam.sections])
    else:
        spans = column(blade.structure, "span_fraction") * blade.length
        own_twist = column(blade.structure, "twist")
        stiffness, inertia = np.zeros((2, len(spans), SIZE, SIZE))
        stiffness[:, EDGEWISE, EDGEWISE] = column(blade.structure, "edge_stiffness")
        stiffness[:, FLAPWISE, FLAPWISE] = column(blade.structure, "flap_stiffness")
        length_per_span = np.interp(spans, axis.span, np.gradient(axis.arc_lengths, axis.span))
        mass = blade.structural("mass_per_length", spans) / length_per_span
        inertia[:, :3, :3] = mass[:, None, None] * np.eye(3)
    turn = np.interp(spans, axis.span, axis.twist) - own_twist
    stiffnesses = sections.stiffness_terms(sections.in_turned_axes(stiffness, turn))
    inertias = sections.inertia_terms(sections.in_turned_axes(inertia, turn))
    if not beam:
        stiffnesses = {name: stiffnesses[name] for name in ("K44", "K45", "K55")}
        inertias = {"mass": inertias["mass"]}
    grid = np.interp(spans, axis.span, axis.grid)
    properties = {
        "stiffness_matrix": {"grid": grid, **stiffnesses},
        "inertia_matrix": {"grid": grid, **inertias},
        "structural_damping": {"mu": beam.damping} if beam and beam.damping else {},
    }
    return properties | ({"point_mass": {"grid": [0.0, 1.0], "mass": [0.0, blade.tip_mass]}} if blade.tip_mass else {})
