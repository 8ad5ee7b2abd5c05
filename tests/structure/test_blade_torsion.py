"""The loaded blade against closed forms for a uniform cantilever."""

import numpy as np
import pytest

import wtwrap
from wtwrap.model.blade import Blade
from wtwrap.model.blade_beam import BladeBeam, upper_triangle
from wtwrap.structure.blade_sections import structural_stations, torsion_frequency
from wtwrap.structure.blade_torsion import beam_nodes
from wtwrap.structure.loaded_blade import twist_steadily

LENGTH, MASS, POLAR_INERTIA = 60.0, 300.0, 100.0
STRETCH, EDGE, FLAP, TORSION = 1e10, 8e9, 2e9, 1e8


def uniform_beam(coupling=0.0, centre_behind=0.0, length=LENGTH):
    stiffness = np.diag([1e12, 1e12, STRETCH, EDGE + STRETCH * centre_behind**2, FLAP, TORSION])
    stiffness[4, 5] = coupling
    stiffness[2, 3] = STRETCH * centre_behind
    inertia = np.diag([MASS, MASS, MASS, 50, 50, POLAR_INERTIA])
    section = {"stiffness": upper_triangle(stiffness), "inertia": upper_triangle(inertia)}
    axis = [[span, 0, 0, 0] for span in (0, length / 2, length)]
    return BladeBeam(axis=axis, sections=[section | {"fraction": fraction} for fraction in (0, 1)])


def balanced(beam, ahead=0.0, **at_tip):
    stations = [[span, 2, 0, 0, -ahead, "any"] for span in np.linspace(0, LENGTH, 41)]
    blade = Blade(length=LENGTH, structure=structural_stations(beam), aerodynamics=stations, beam=beam)
    nodes = beam_nodes(blade, beam, hub_radius=0)[None]
    for name, load in at_tip.items():
        nodes[name][0, -1] = load
    for _ in range(40):
        twist_steadily(nodes, np.zeros((1, 3)), np.zeros(1), 0.6)
    return nodes[0, -1]


def test_a_nose_down_moment_twists_towards_feather():
    assert balanced(uniform_beam(), pitching_moment=-1e4)["twist"] == pytest.approx(1e4 * LENGTH / TORSION, rel=1e-4)


def test_lift_ahead_of_the_axis_twists_towards_stall():
    tip = balanced(uniform_beam(), ahead=0.5, normal_force=1e3)
    assert tip["twist"] == pytest.approx(-500 * LENGTH / TORSION, rel=1e-3)
    assert tip["place"][0] == pytest.approx(1e3 * LENGTH**3 / (3 * FLAP), rel=1e-3)
    assert tip["lean"] == pytest.approx(1e3 * LENGTH**2 / (2 * FLAP), rel=1e-3)


def test_coupled_sections_twist_as_they_bend():
    coupling = 1e8
    per_moment = coupling / (FLAP * TORSION - coupling**2)
    tip = balanced(uniform_beam(coupling), normal_force=100)
    assert tip["twist"] == pytest.approx(per_moment * 100 * LENGTH**2 / 2, rel=1e-3)


def test_bending_both_ways_twists_the_blade():
    """The rate is (1/EI_flap - 1/EI_edge) times the two moments, integrated once more, over GJ."""
    beam = uniform_beam()
    force = 2e3
    by_torque = force**2 * (1 / FLAP - 1 / EDGE) * LENGTH**4 / (12 * TORSION)
    by_turning_axes = force**2 * LENGTH**4 / (8 * FLAP * EDGE)
    tip = balanced(beam, normal_force=force, chord_force=force)
    assert abs(abs(tip["twist"]) - by_torque) < 1.1 * by_turning_axes < by_torque / 30


def test_a_blade_that_only_bends_does_so_about_its_elastic_centre():
    root, _ = structural_stations(uniform_beam(centre_behind=0.4))
    assert (root.edge_stiffness, root.flap_stiffness, root.mass_per_length) == pytest.approx((EDGE, FLAP, MASS))


def test_the_torsion_frequency_is_a_rods():
    rod = np.pi / (2 * LENGTH) * np.sqrt(TORSION / POLAR_INERTIA)
    assert torsion_frequency(uniform_beam()) == pytest.approx(rod, rel=1e-4)


def test_a_section_that_is_not_positive_definite_is_refused():
    with pytest.raises(ValueError, match="positive definite"):
        uniform_beam(coupling=1e9)


def test_cambered_blades_that_twist_shed_thrust():
    rigid = wtwrap.load_turbine("nrel5mw-land")
    with pytest.raises(ValueError, match="18,450 kg"):
        rigid.replace(rotor={"blade": {"beam": uniform_beam(length=61.5)}})
    twisting = rigid.replace(rotor={"blade": {"beam": uniform_beam(length=61.5), "mass_factor": 1.1}})
    held = twisting.replace(rotor={"blade": {"torsion": False}})
    thrusts = [wtwrap.curve(turbine, [9]).thrust.item() for turbine in (rigid, held, twisting)]
    assert thrusts[0] == thrusts[1] > thrusts[2]
